//! Parses the geometry statements of an OBJ file.

use std::collections::HashSet;
use std::path::Path;

use glam::Vec3;

use super::materials::MtlLibrary;
use super::statement::{name, statements};
use crate::base::error::{Diagnostic, abbreviate};
use crate::import::access::FileAccess;
use crate::import::model::builder::MeshBuilder;
use crate::import::model::content::{Model, UpAxis};
use crate::import::tokenizer::{TextFile, Tokenizer, parse_number};

pub fn parse(path: &Path, bytes: Vec<u8>, access: &FileAccess) -> Result<Model, Diagnostic> {
    let source = TextFile::new(path, bytes);
    let mut reader = ObjReader::default();
    for (keyword, words) in statements(&source.text) {
        reader.read(&source, keyword, words)?;
    }
    let builder = reader.finish(&source, access)?;
    drop(source);
    builder.finish(path, UpAxis::Y)
}

#[derive(Default)]
struct ObjReader<'a> {
    builder: MeshBuilder,
    /// The vertex indices of the current statement.
    indices: Vec<u32>,
    /// The highest index so far, and its text. A face may precede its vertices, so this is checked
    /// at the end.
    highest: Option<(i64, &'a str)>,
    /// The argument of each `mtllib`.
    libraries: Vec<&'a str>,
    /// Each `usemtl`, with the first face to which it applies.
    materials: Vec<(usize, &'a str)>,
    /// The first keyword of a free-form curve or surface, for a warning.
    free_form: Option<&'a str>,
}

impl<'a> ObjReader<'a> {
    fn read(
        &mut self,
        source: &TextFile,
        keyword: &'a str,
        mut words: Tokenizer<'a>,
    ) -> Result<(), Diagnostic> {
        let added = match keyword {
            "v" | "V" => {
                self.builder.add_vertex(source.read_point(&mut words)?, vertex_color(words))
            }
            "f" | "F" | "fo" => {
                self.read_indices(source, words)?;
                self.builder.add_face(&self.indices, None)
            }
            "l" | "L" => {
                self.read_indices(source, words)?;
                self.builder.add_line(&self.indices)
            }
            "p" | "P" => {
                self.read_indices(source, words)?;
                self.builder.add_points(&self.indices)
            }
            _ => {
                self.read_other_statement(keyword, &words);
                Ok(())
            }
        };
        added.map_err(|error| source.locate(keyword, error))
    }

    fn read_other_statement(&mut self, keyword: &'a str, words: &Tokenizer<'a>) {
        let is = |wanted: &str| keyword.eq_ignore_ascii_case(wanted);
        if is("mtllib") {
            self.libraries.push(name(words));
        } else if is("usemtl") {
            self.materials.push((self.builder.face_count(), name(words)));
        } else if is("curv") || is("surf") {
            self.free_form.get_or_insert(keyword);
        }
    }

    fn read_indices(&mut self, source: &TextFile, words: Tokenizer<'a>) -> Result<(), Diagnostic> {
        self.indices.clear();
        let count = self.builder.vertex_count() as i64;
        for word in words {
            let vertex = &word[..word.bytes().position(|byte| byte == b'/').unwrap_or(word.len())];
            let index = match vertex.parse::<i64>() {
                Ok(number) if number > 0 => number - 1,
                Ok(number) if number < 0 && count + number >= 0 => count + number,
                Ok(_) => return Err(no_such_vertex(source, vertex, count)),
                Err(_) => return Err(source.expected("the number of a vertex", word)),
            };
            if self.highest.is_none_or(|(highest, _)| index > highest) {
                self.highest = Some((index, vertex));
            }
            self.indices.push(index as u32);
        }
        Ok(())
    }

    fn finish(mut self, source: &TextFile, access: &FileAccess) -> Result<MeshBuilder, Diagnostic> {
        let count = self.builder.vertex_count() as i64;
        if let Some((_, word)) = self.highest.filter(|&(index, _)| index >= count) {
            return Err(no_such_vertex(source, word, count));
        }
        let mut materials = MtlLibrary::default();
        let mut seen = HashSet::new();
        for names in self.libraries.into_iter().filter(|&names| seen.insert(names)) {
            materials.load(source, names, access);
        }
        self.materials.push((self.builder.face_count(), ""));
        for &[(start, name), (end, _)] in self.materials.array_windows() {
            if let Some(color) = materials.color(source, name) {
                (start..end).for_each(|face| self.builder.set_face_color(face, color));
            }
        }
        self.builder.warnings = materials.warnings;
        if let Some(keyword) = self.free_form {
            let warning = Diagnostic::warning("free-form curves and surfaces are not drawn")
                .with_help("export them as polygons");
            self.builder.warnings.push(source.locate(keyword, warning));
        }
        if seems_truncated(&source.text) {
            let warning = Diagnostic::warning("the file seems to have been cut short")
                .with_help("export or copy it again");
            self.builder.warnings.push(warning.in_file(source.path));
        }
        Ok(self.builder)
    }
}

/// Whether the file ends in the middle of a face, or in zeros, as a failed copy may. OBJ has no
/// counts or end marker to check.
fn seems_truncated(text: &str) -> bool {
    let mut last_line = Tokenizer(text.rsplit('\n').next().unwrap_or_default());
    let is_in_face = last_line.next() == Some("f") && last_line.nth(2).is_none();
    is_in_face || text.as_bytes().ends_with(&[0; 16])
}

/// Reads the colour that may follow a position. A single number there is a weight, which only
/// free-form geometry uses. A fourth is an opacity. Both are ignored.
fn vertex_color(mut words: Tokenizer) -> Option<Vec3> {
    let mut channel = || Some(parse_number(words.next()?)? as f32);
    Some(Vec3::new(channel()?, channel()?, channel()?))
}

fn no_such_vertex(source: &TextFile, word: &str, count: i64) -> Diagnostic {
    let number = abbreviate(word);
    let error = Diagnostic::error(format!("there is no vertex {number} among the {count} given"))
        .with_help("vertices count from 1, or back from -1; the file may have been cut short");
    source.locate(word, error)
}
