//! Which baseline belongs to which scene.
//!
//! The baselines mirror a scene folder. A scene must have the same baseline however it is named,
//! so that folder is worked out for each path rather than taken to be the path itself.

use std::collections::{BTreeMap, HashSet};
use std::path::{Component, Path, PathBuf};

use super::discover::{Found, SCENE_EXTENSIONS, find_files, read_error};
use crate::base::error::Diagnostic;

pub const DEFAULT_SCENES: &str = "scenes";
pub const DEFAULT_BASELINE: &str = "output";

/// The scenes that a run names, and the baselines that it leaves over.
#[derive(Debug)]
pub struct BaselineMap {
    pub scenes: Vec<SceneEntry>,
    /// `None` if the run covers only part of a scene folder, and so cannot tell.
    pub orphans: Option<Vec<Found>>,
}

#[derive(Debug)]
pub struct SceneEntry {
    pub scene: PathBuf,
    /// The scene folder.
    pub scene_folder: PathBuf,
    pub baseline: Found,
}

impl BaselineMap {
    /// `folder` is the scene folder, if the user has named it.
    pub fn new(
        paths: &[PathBuf],
        folder: Option<&Path>,
        baseline: &Path,
    ) -> Result<Self, Diagnostic> {
        if baseline.exists() && !baseline.is_dir() {
            let message = format!("the baselines' place `{}` is not a folder", baseline.display());
            return Err(Diagnostic::error(message).with_help("give `--baseline` a folder"));
        }
        let pictures = if baseline.is_dir() { find_files(baseline, &["png"])? } else { Vec::new() };
        let whole = [folder.unwrap_or(DEFAULT_SCENES.as_ref()).to_owned()];
        let (paths, folder) =
            if paths.is_empty() { (&whole[..], Some(&*whole[0])) } else { (paths, folder) };

        let mut entries = BTreeMap::new();
        let mut is_full = true;
        for path in paths {
            let absolute = absolute_path(path)?;
            let root = match folder {
                Some(folder) => matching_ancestor(&absolute, folder)
                    .ok_or_else(|| outside_folder_error(path, folder))?,
                None => infer_scene_folder(&absolute, baseline, &pictures),
            };
            is_full &= root == absolute;
            let listed = if path.is_dir() { &absolute } else { absolute.parent().unwrap_or(root) };
            let prefix = listed.strip_prefix(root).unwrap_or(listed);
            for scene in find_files(path, &SCENE_EXTENSIONS)? {
                let relative = prefix.join(scene.relative).with_extension("png");
                let baseline = Found { path: baseline.join(&relative), relative };
                let entry = SceneEntry {
                    scene: scene.path,
                    scene_folder: relative_to_current_dir(root),
                    baseline,
                };
                insert_unique(&mut entries, entry)?;
            }
        }
        let scenes: Vec<SceneEntry> = entries.into_values().collect();
        let orphans = is_full.then(|| find_orphans(pictures, &scenes, baseline));
        Ok(Self { scenes, orphans })
    }
}

/// The absolute form of a path that exists. Links stay, since a linked scene belongs where its
/// link is.
fn absolute_path(path: &Path) -> Result<PathBuf, Diagnostic> {
    let to_diagnostic =
        |cause| read_error(path, &cause).with_help("name a scene, or a folder of scenes");
    path.symlink_metadata().map_err(to_diagnostic)?;
    let mut absolute = PathBuf::new();
    for part in std::path::absolute(path).map_err(to_diagnostic)?.components() {
        match part {
            Component::ParentDir => _ = absolute.pop(),
            _ => absolute.push(part),
        }
    }
    Ok(absolute)
}

/// From the current folder, if it lies there.
fn relative_to_current_dir(absolute: &Path) -> PathBuf {
    match absolute.strip_prefix(std::env::current_dir().unwrap_or_default()) {
        Ok(rest) if rest.as_os_str().is_empty() => ".".into(),
        rest => rest.unwrap_or(absolute).to_owned(),
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// The start of `place` that is `folder`.
fn matching_ancestor<'a>(absolute: &'a Path, folder: &Path) -> Option<&'a Path> {
    absolute.ancestors().find(|ancestor| ancestor.is_dir() && is_same_file(ancestor, folder))
}

/// `scenes` beside the baselines; or the folder that most of them mirror; or, while none does, a
/// named folder itself and for a file the outermost folder of its project.
fn infer_scene_folder<'a>(absolute: &'a Path, baseline: &Path, pictures: &[Found]) -> &'a Path {
    let project = std::path::absolute(baseline).unwrap_or_default().with_file_name("");
    let mirrored = || {
        let matches = |folder: &Path| {
            let has_scene = |picture: &&Found| {
                let stem = folder.join(&picture.relative);
                SCENE_EXTENSIONS.iter().any(|extension| stem.with_extension(extension).exists())
            };
            pictures.iter().filter(has_scene).count()
        };
        let counted = absolute.ancestors().map(|folder| (matches(folder), folder));
        counted.filter(|&(count, _)| count > 0).max_by_key(|&(count, _)| count).map(|best| best.1)
    };
    let is_outermost = |folder: &&Path| {
        let is_project = |above| is_same_file(above, &project) || is_same_file(above, ".".as_ref());
        folder.ends_with(DEFAULT_SCENES) || folder.parent().is_some_and(is_project)
    };
    matching_ancestor(absolute, &project.join(DEFAULT_SCENES))
        .or_else(mirrored)
        .or(absolute.is_dir().then_some(absolute))
        .or_else(|| absolute.ancestors().skip(1).find(is_outermost))
        .or(absolute.parent())
        .unwrap_or(absolute)
}

fn outside_folder_error(path: &Path, folder: &Path) -> Diagnostic {
    let (path, folder) = (path.display(), folder.display());
    Diagnostic::error(format!("`{path}` is not in the scene folder `{folder}`"))
        .with_help("give `--scenes` a folder that holds every scene named")
}

/// A scene that is named twice runs once.
fn insert_unique(
    entries: &mut BTreeMap<PathBuf, SceneEntry>,
    entry: SceneEntry,
) -> Result<(), Diagnostic> {
    let (scene, key) = (entry.scene.clone(), entry.baseline.relative.clone());
    let first = entries.entry(key).or_insert(entry);
    if first.scene == scene || is_same_file(&first.scene, &scene) {
        return Ok(());
    }
    let [a, b, shared] = [&first.scene, &scene, &first.baseline.path].map(|path| path.display());
    Err(Diagnostic::error(format!("`{a}` and `{b}` would share the baseline `{shared}`"))
        .with_help("rename one of them"))
}

/// Goes by the files and not their names, so that neither a link nor a file system that ignores
/// case can make a baseline in use, or a picture kept elsewhere, pass for an orphan.
fn find_orphans(mut pictures: Vec<Found>, scenes: &[SceneEntry], baseline: &Path) -> Vec<Found> {
    let canonical = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let in_use: HashSet<PathBuf> = scenes.iter().map(|m| canonical(&m.baseline.path)).collect();
    let root = canonical(baseline);
    pictures.retain(|picture| {
        let file = canonical(&picture.path);
        file.starts_with(&root) && !in_use.contains(&file)
    });
    pictures
}
