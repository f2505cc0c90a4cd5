//! Reads diffuse colours from MTL files. Every problem here is a warning, so the model is still
//! drawn.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use glam::Vec3;

use super::statement::{name, statements};
use crate::base::error::{Diagnostic, abbreviate};
use crate::import::access::FileAccess;
use crate::import::model::color_scale::scale_diffuse_colors;
use crate::import::model::side_files::{self, texture_warning};
use crate::import::tokenizer::{TextFile, Tokenizer, parse_number};

/// The most warnings to report. A model may refer to thousands of missing materials.
const MAX_WARNINGS: usize = 5;

#[derive(Clone, Copy, Default)]
struct MtlMaterial {
    diffuse: Option<Vec3>,
    is_textured: bool,
}

/// The materials of one model.
#[derive(Default)]
pub struct MtlLibrary {
    by_name: HashMap<String, MtlMaterial>,
    /// The fallback for a name that differs in letter case.
    by_lower_case_name: HashMap<String, MtlMaterial>,
    files: HashSet<PathBuf>,
    /// Whether a file could not be read. Missing materials then get no further warnings.
    is_incomplete: bool,
    has_reported_texture: bool,
    pub warnings: Vec<Diagnostic>,
}

impl MtlLibrary {
    /// Reads the files that a `mtllib` statement of `model` names.
    pub fn load(&mut self, model: &TextFile, names: &str, access: &FileAccess) {
        for name in file_names(names) {
            if let Err(diagnostic) = self.load_file(model, name, access) {
                self.is_incomplete = true;
                self.warn(|| {
                    let message = format!("materials are ignored: {}", diagnostic.message());
                    let help = "put the material file beside the model, or give the mesh a `fill`";
                    model.locate(name, Diagnostic::warning(message).with_help(help))
                });
            }
        }
    }

    fn load_file(
        &mut self,
        model: &TextFile,
        file: &str,
        access: &FileAccess,
    ) -> Result<(), Diagnostic> {
        let file = side_files::find(model.path, file, access)?;
        if !self.files.insert(file.canonical.clone()) {
            return Ok(());
        }
        let source = TextFile::new(&file.path, file.read()?);
        let mut defined: Vec<(&str, MtlMaterial)> = Vec::new();
        for (keyword, words) in statements(&source.text) {
            match (keyword.to_ascii_lowercase().as_str(), defined.last_mut()) {
                ("newmtl", _) => defined.push((name(&words), MtlMaterial::default())),
                ("kd", Some((_, material))) => {
                    material.diffuse = parse_color(words);
                    if material.diffuse.is_none() {
                        let diagnostic =
                            Diagnostic::warning("this colour is not valid, and is ignored")
                                .with_help("give red, green and blue, each from 0 to 1");
                        self.warn(|| source.locate(keyword, diagnostic));
                    }
                }
                ("map_kd", Some((_, material))) => material.is_textured |= !name(&words).is_empty(),
                _ => {}
            }
        }
        let mut colors: Vec<_> = defined.iter().filter_map(|(_, it)| it.diffuse).collect();
        scale_diffuse_colors(&mut colors);
        let diffuse = defined.iter_mut().filter_map(|(_, it)| it.diffuse.as_mut());
        diffuse.zip(colors).for_each(|(diffuse, scaled)| *diffuse = scaled);
        for &(name, material) in &defined {
            self.by_lower_case_name.entry(name.to_lowercase()).or_insert(material);
        }
        // The format searches files in order, so an earlier file wins. Within one file, a later
        // definition replaces an earlier one.
        for (name, material) in defined.into_iter().rev() {
            self.by_name.entry(name.to_owned()).or_insert(material);
        }
        Ok(())
    }

    /// Returns the colour of the material that a `usemtl` statement of `model` names.
    pub fn color(&mut self, model: &TextFile, name: &str) -> Option<Vec3> {
        let known =
            self.by_name.get(name).or_else(|| self.by_lower_case_name.get(&name.to_lowercase()));
        let Some(&material) = known else {
            // Exporters write these where a face has no material.
            let is_placeholder =
                ["", "(null)", "none", "default"].iter().any(|n| name.eq_ignore_ascii_case(n));
            if !(is_placeholder || self.is_incomplete || self.files.is_empty()) {
                let diagnostic =
                    Diagnostic::warning(format!("no material is called `{}`", abbreviate(name)))
                        .with_help(
                            "add it to the material file; its faces have the default colour",
                        );
                self.warn(|| model.locate(name, diagnostic));
            }
            self.by_name.insert(name.to_owned(), MtlMaterial::default());
            return None;
        };
        if material.is_textured && !std::mem::replace(&mut self.has_reported_texture, true) {
            self.warnings.push(model.locate(name, texture_warning()));
        }
        // In a textured material, pure black or white is a placeholder and not a real colour.
        let is_placeholder = |color: &Vec3| [Vec3::ZERO, Vec3::ONE].contains(color);
        material.diffuse.filter(|color| !(material.is_textured && is_placeholder(color)))
    }

    fn warn(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning());
        }
    }
}

/// Splits the argument of `mtllib` into file names. Spaces both separate names and occur in them,
/// so a name ends only at `.mtl`.
fn file_names(names: &str) -> Vec<&str> {
    let lower_case = names.to_ascii_lowercase();
    let ends = lower_case.match_indices(".mtl").map(|(at, extension)| at + extension.len());
    let ends = ends.filter(|&end| names[end..].starts_with([' ', '\t', '"']));
    let mut start = 0;
    let parts =
        ends.chain([names.len()]).map(|end| &names[std::mem::replace(&mut start, end)..end]);
    let parts = parts.map(|part| part.trim_matches([' ', '\t', '"']));
    parts.take_while(|part| !part.starts_with("# ")).filter(|part| !part.is_empty()).collect()
}

/// Parses red, green and blue, or a single grey level.
fn parse_color(words: Tokenizer) -> Option<Vec3> {
    let channels: Option<Vec<f32>> = words.map(|word| Some(parse_number(word)? as f32)).collect();
    match channels?[..] {
        [grey] => Some(Vec3::splat(grey)),
        [red, green, blue, ..] => Some(Vec3::new(red, green, blue)),
        _ => None,
    }
}
