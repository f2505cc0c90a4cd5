//! Which baseline belongs to which scene.
//!
//! The baselines mirror a scene folder. A scene must have the same baseline however it is named,
//! so that folder is worked out for each path rather than taken to be the path itself.

use std::collections::{BTreeMap, HashSet};
use std::path::{Component, Path, PathBuf};

use super::discover::{Found, SCENE_EXTENSIONS, find, unreadable};
use crate::error::Diagnostic;

pub const DEFAULT_SCENES: &str = "scenes";
pub const DEFAULT_BASELINE: &str = "output";

/// The scenes that a run names, and the baselines that it leaves over.
#[derive(Debug)]
pub struct Layout {
    pub scenes: Vec<Member>,
    /// `None` if the run covers only part of a scene folder, and so cannot tell.
    pub orphans: Option<Vec<Found>>,
}

#[derive(Debug)]
pub struct Member {
    pub scene: PathBuf,
    /// The scene folder.
    pub folder: PathBuf,
    pub baseline: Found,
}

impl Layout {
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
        let pictures = if baseline.is_dir() { find(baseline, &["png"])? } else { Vec::new() };
        let whole = [folder.unwrap_or(DEFAULT_SCENES.as_ref()).to_owned()];
        let (paths, folder) =
            if paths.is_empty() { (&whole[..], Some(&*whole[0])) } else { (paths, folder) };

        let mut members = BTreeMap::new();
        let mut is_full = true;
        for path in paths {
            let place = locate(path)?;
            let top = match folder {
                Some(folder) => enclosing(&place, folder).ok_or_else(|| outside(path, folder))?,
                None => guess_folder(&place, baseline, &pictures),
            };
            is_full &= top == place;
            let listed = if path.is_dir() { &place } else { place.parent().unwrap_or(top) };
            let prefix = listed.strip_prefix(top).unwrap_or(listed);
            for scene in find(path, &SCENE_EXTENSIONS)? {
                let relative = prefix.join(scene.relative).with_extension("png");
                let baseline = Found { path: baseline.join(&relative), relative };
                let member = Member { scene: scene.path, folder: shortened(top), baseline };
                admit(&mut members, member)?;
            }
        }
        let scenes: Vec<Member> = members.into_values().collect();
        let orphans = is_full.then(|| unclaimed(pictures, &scenes, baseline));
        Ok(Self { scenes, orphans })
    }
}

/// The absolute form of a path that exists. Links stay, since a linked scene belongs where its
/// link is.
fn locate(path: &Path) -> Result<PathBuf, Diagnostic> {
    let fault = |cause| unreadable(path, &cause).with_help("name a scene, or a folder of scenes");
    path.symlink_metadata().map_err(fault)?;
    let mut place = PathBuf::new();
    for part in std::path::absolute(path).map_err(fault)?.components() {
        match part {
            Component::ParentDir => _ = place.pop(),
            _ => place.push(part),
        }
    }
    Ok(place)
}

/// From the current folder, if it lies there.
fn shortened(place: &Path) -> PathBuf {
    match place.strip_prefix(std::env::current_dir().unwrap_or_default()) {
        Ok(rest) if rest.as_os_str().is_empty() => ".".into(),
        rest => rest.unwrap_or(place).to_owned(),
    }
}

fn is_same(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// The start of `place` that is `folder`.
fn enclosing<'a>(place: &'a Path, folder: &Path) -> Option<&'a Path> {
    place.ancestors().find(|around| around.is_dir() && is_same(around, folder))
}

/// `scenes` beside the baselines; or the folder that most of them mirror; or, while none does, a
/// named folder itself and for a file the outermost folder of its project.
fn guess_folder<'a>(place: &'a Path, baseline: &Path, pictures: &[Found]) -> &'a Path {
    let project = std::path::absolute(baseline).unwrap_or_default().with_file_name("");
    let mirrored = || {
        let matches = |folder: &Path| {
            let has_scene = |picture: &&Found| {
                let stem = folder.join(&picture.relative);
                SCENE_EXTENSIONS.iter().any(|extension| stem.with_extension(extension).exists())
            };
            pictures.iter().filter(has_scene).count()
        };
        let counted = place.ancestors().map(|folder| (matches(folder), folder));
        counted.filter(|&(count, _)| count > 0).max_by_key(|&(count, _)| count).map(|best| best.1)
    };
    let is_outermost = |folder: &&Path| {
        let is_project = |above| is_same(above, &project) || is_same(above, ".".as_ref());
        folder.ends_with(DEFAULT_SCENES) || folder.parent().is_some_and(is_project)
    };
    enclosing(place, &project.join(DEFAULT_SCENES))
        .or_else(mirrored)
        .or(place.is_dir().then_some(place))
        .or_else(|| place.ancestors().skip(1).find(is_outermost))
        .or(place.parent())
        .unwrap_or(place)
}

fn outside(path: &Path, folder: &Path) -> Diagnostic {
    let (path, folder) = (path.display(), folder.display());
    Diagnostic::error(format!("`{path}` is not in the scene folder `{folder}`"))
        .with_help("give `--scenes` a folder that holds every scene named")
}

/// A scene that is named twice runs once.
fn admit(members: &mut BTreeMap<PathBuf, Member>, member: Member) -> Result<(), Diagnostic> {
    let (scene, key) = (member.scene.clone(), member.baseline.relative.clone());
    let first = members.entry(key).or_insert(member);
    if first.scene == scene || is_same(&first.scene, &scene) {
        return Ok(());
    }
    let [a, b, shared] = [&first.scene, &scene, &first.baseline.path].map(|path| path.display());
    Err(Diagnostic::error(format!("`{a}` and `{b}` would share the baseline `{shared}`"))
        .with_help("rename one of them"))
}

/// Goes by the files and not their names, so that neither a link nor a file system that ignores
/// case can make a baseline in use, or a picture kept elsewhere, pass for an orphan.
fn unclaimed(mut pictures: Vec<Found>, scenes: &[Member], baseline: &Path) -> Vec<Found> {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let claimed: HashSet<PathBuf> = scenes.iter().map(|m| real(&m.baseline.path)).collect();
    let top = real(baseline);
    pictures.retain(|picture| {
        let file = real(&picture.path);
        file.starts_with(&top) && !claimed.contains(&file)
    });
    pictures
}
