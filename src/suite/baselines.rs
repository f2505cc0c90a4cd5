//! The mapping from scenes to their baselines.
//!
//! The baseline folder mirrors a scene folder. A scene must get the same baseline whether the user
//! names the file, a sub-folder or the whole scene folder, so the scene folder is inferred for each
//! path and is not simply the path itself.

use std::collections::{BTreeMap, HashSet};
use std::path::{Component, Path, PathBuf};

use super::discover::{Found, SCENE_EXTENSIONS, find_files, read_error};
use crate::base::Confinement;
use crate::base::error::Diagnostic;

pub const DEFAULT_SCENES: &str = "scenes";
pub const DEFAULT_BASELINE: &str = "output";

/// The scenes of a run with their baselines, and the baselines that have no scene.
#[derive(Debug)]
pub struct BaselineMap {
    pub scenes: Vec<SceneEntry>,
    /// `None` if the run covers only part of a scene folder, in which case orphans are unknown.
    pub orphans: Option<Vec<Found>>,
}

#[derive(Debug)]
pub struct SceneEntry {
    pub scene: PathBuf,
    /// The folder that the baselines mirror.
    pub scene_folder: PathBuf,
    pub baseline: Found,
}

impl BaselineMap {
    /// `folder` is the scene folder, if the user has named it.
    pub fn new(
        paths: &[PathBuf],
        folder: Option<&Path>,
        baseline: &Path,
        confinement: &Confinement,
    ) -> Result<Self, Diagnostic> {
        if baseline.exists() && !baseline.is_dir() {
            let message = format!("the baseline path `{}` is not a folder", baseline.display());
            return Err(Diagnostic::error(message).with_help("give `--baseline` a folder"));
        }
        let mut pictures = match baseline.is_dir() {
            true => find_files(baseline, &["png"], confinement)?,
            false => Vec::new(),
        };
        pictures.retain(|picture| confinement.check(&picture.path).is_ok());
        let whole = [folder.unwrap_or(DEFAULT_SCENES.as_ref()).to_owned()];
        let (paths, folder) =
            if paths.is_empty() { (&whole[..], Some(&*whole[0])) } else { (paths, folder) };

        let mut entries = BTreeMap::new();
        let mut is_full_run = true;
        for path in paths {
            let absolute = absolute_path(path)?;
            let root = match folder {
                Some(folder) => matching_ancestor(&absolute, folder)
                    .ok_or_else(|| outside_folder_error(path, folder))?,
                None => infer_scene_folder(&absolute, baseline, &pictures),
            };
            is_full_run &= root == absolute;
            let listed = if path.is_dir() { &absolute } else { absolute.parent().unwrap_or(root) };
            let prefix = listed.strip_prefix(root).unwrap_or(listed);
            for scene in find_files(path, &SCENE_EXTENSIONS, confinement)? {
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
        let orphans = is_full_run.then(|| find_orphans(pictures, &scenes, baseline));
        Ok(Self { scenes, orphans })
    }
}

/// The absolute form of an existing path. Symbolic links are not resolved, because a linked scene's
/// baseline follows the location of the link.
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

/// `absolute` relative to the current folder if it lies inside that, and unchanged otherwise.
fn relative_to_current_dir(absolute: &Path) -> PathBuf {
    match absolute.strip_prefix(std::env::current_dir().unwrap_or_default()) {
        Ok(rest) if rest.as_os_str().is_empty() => ".".into(),
        rest => rest.unwrap_or(absolute).to_owned(),
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// The ancestor of `absolute`, or `absolute` itself, that is the same directory as `folder`.
fn matching_ancestor<'a>(absolute: &'a Path, folder: &Path) -> Option<&'a Path> {
    absolute.ancestors().find(|ancestor| ancestor.is_dir() && is_same_file(ancestor, folder))
}

/// Infers the scene folder of the path `absolute`. The first of these that applies is used:
///
/// 1. `scenes` beside the baseline folder, if the path is inside it.
/// 2. The ancestor whose scenes match the most baselines.
/// 3. The path itself, if it is a folder.
/// 4. The nearest ancestor that is called `scenes`, is in the current folder or is beside the
///    baseline folder.
/// 5. The file's own folder.
fn infer_scene_folder<'a>(absolute: &'a Path, baseline: &Path, pictures: &[Found]) -> &'a Path {
    let project = std::path::absolute(baseline).unwrap_or_default().with_file_name("");
    let best_match = || {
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
    let is_top_level = |folder: &&Path| {
        let is_project = |above| is_same_file(above, &project) || is_same_file(above, ".".as_ref());
        folder.ends_with(DEFAULT_SCENES) || folder.parent().is_some_and(is_project)
    };
    matching_ancestor(absolute, &project.join(DEFAULT_SCENES))
        .or_else(best_match)
        .or(absolute.is_dir().then_some(absolute))
        .or_else(|| absolute.ancestors().skip(1).find(is_top_level))
        .or(absolute.parent())
        .unwrap_or(absolute)
}

fn outside_folder_error(path: &Path, folder: &Path) -> Diagnostic {
    let (path, folder) = (path.display(), folder.display());
    Diagnostic::error(format!("`{path}` is not in the scene folder `{folder}`"))
        .with_help("give `--scenes` a folder that contains every scene you name")
}

/// Adds a scene unless it is already there. Two different scenes with one baseline are an error.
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

/// The `pictures` that no scene uses. Paths are compared in canonical form, so that a symbolic link
/// or a case-insensitive file system cannot make an orphan of a baseline in use or of a file
/// outside the baseline folder.
fn find_orphans(mut pictures: Vec<Found>, scenes: &[SceneEntry], baseline: &Path) -> Vec<Found> {
    let canonical = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let in_use: HashSet<PathBuf> = scenes.iter().map(|it| canonical(&it.baseline.path)).collect();
    let root = canonical(baseline);
    pictures.retain(|picture| {
        let file = canonical(&picture.path);
        // Pruning deletes a link and not its target, so the link must be in the folder too.
        let folder = picture.path.parent().map(canonical).unwrap_or_default();
        file.starts_with(&root) && folder.starts_with(&root) && !in_use.contains(&file)
    });
    pictures
}
