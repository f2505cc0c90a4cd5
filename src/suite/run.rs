//! Running a suite: rendering each scene and comparing it with its baseline.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::baselines::{BaselineMap, DEFAULT_BASELINE, DEFAULT_SCENES, SceneEntry};
use super::case::{Case, Status};
use super::discover::{Found, delete_file, slash_path};
use super::outcome::Outcome;
use super::render::{RenderFn, RenderedScene, render};
use super::shard::Shard;
use super::shell::shell_quote;
use crate::base::Confinement;
use crate::base::error::{Diagnostic, Error, Result};
use crate::compare::{Image, Tolerance};
use crate::export::image::{Compression, PngFormat, write_atomically, write_png};

/// The settings of a test run. The default compares all of `scenes` with `output` exactly, and
/// writes nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suite {
    /// The scenes and folders of scenes to test. If empty, the whole scene folder is tested.
    pub paths: Vec<PathBuf>,
    /// The folder that the baselines mirror. By default it is inferred from `paths`.
    pub scenes: Option<PathBuf>,
    /// The folder of baselines.
    pub baseline: PathBuf,
    /// If set, scenes may read only files inside this folder. No baseline or report is read or
    /// written through a symbolic link that leads out of both it and the folder of baselines.
    pub root: Option<PathBuf>,
    /// Combined with each scene's own tolerance, by taking the looser value of each field.
    pub tolerance: Tolerance,
    /// Runs only this part of the scenes.
    pub shard: Option<Shard>,
    /// Writes the baselines that are absent, unreadable or do not match.
    pub update: bool,
    /// Deletes the baselines that have no scene. Refused unless the run covers every scene.
    pub prune: bool,
    /// Keeps the pictures of the failures, for [`Outcome::save_report`].
    pub keep_pictures: bool,
}

impl Default for Suite {
    fn default() -> Self {
        Self {
            paths: Vec::new(),
            scenes: None,
            baseline: DEFAULT_BASELINE.into(),
            root: None,
            tolerance: Tolerance::default(),
            shard: None,
            update: false,
            prune: false,
            keep_pictures: false,
        }
    }
}

impl Suite {
    /// Renders and compares the scenes in parallel. An error in one scene gives a case with
    /// [`Status::Error`], not an `Err`.
    pub fn run(&self) -> Result<Outcome> {
        self.run_with_progress(|_, _| {})
    }

    /// Like [`Self::run`], but calls `progress(done, total)` after each scene, from any thread.
    pub fn run_with_progress(&self, progress: impl Fn(usize, usize) + Sync) -> Result<Outcome> {
        self.run_with_renderer(render, progress)
    }

    pub(super) fn run_with_renderer(
        &self,
        render: RenderFn,
        progress: impl Fn(usize, usize) + Sync,
    ) -> Result<Outcome> {
        let confinement = Confinement::new(self.root.as_deref()).including(&self.baseline)?;
        let map =
            BaselineMap::new(&self.paths, self.scenes.as_deref(), &self.baseline, &confinement)?;
        if map.scenes.is_empty() {
            return Ok(Outcome::new(Vec::new(), true).confined_to(confinement));
        }
        if self.prune {
            self.check_pruning(&map)?;
        }
        let is_in_shard = |baseline: &Found| {
            self.shard.is_none_or(|shard| shard.contains(&slash_path(&baseline.relative)))
        };
        let entries: Vec<_> = map.scenes.iter().filter(|it| is_in_shard(&it.baseline)).collect();
        let done = AtomicUsize::new(0);
        let test = |entry: &&SceneEntry| {
            let name = slash_path(&entry.baseline.relative);
            let case = (confinement.check(&entry.baseline.path))
                .map_err(Error::from)
                .and_then(|()| render(&entry.scene, self.root.as_deref()))
                .and_then(|rendered| self.check_scene(name.clone(), entry, rendered));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, entries.len());
            case.unwrap_or_else(|error| Case::new(name, Status::Error(error)))
        };
        let mut cases: Vec<Case> = entries.par_iter().with_max_len(1).map(test).collect();
        let orphans = map.orphans.iter().flatten().filter(|orphan| is_in_shard(orphan));
        cases.extend(orphans.map(|orphan| self.handle_orphan(orphan)));
        Ok(Outcome::new(cases, false).confined_to(confinement))
    }

    fn check_pruning(&self, map: &BaselineMap) -> Result<(), Diagnostic> {
        let (Some(orphans), None) = (&map.orphans, self.shard) else {
            return Err(Diagnostic::error("`--prune` needs a run of every scene")
                .with_help("name the whole scene folder, and do not use `--shard`"));
        };
        let is_inferred = self.scenes.is_none() && !self.paths.is_empty();
        let has_baseline = |entry: &SceneEntry| entry.baseline.path.exists();
        if is_inferred && !orphans.is_empty() && !map.scenes.iter().any(has_baseline) {
            let message = format!("`--prune` would empty `{}`", self.baseline.display());
            return Err(Diagnostic::error(message)
                .with_help("if that is intended, name the scene folder with `--scenes`"));
        }
        Ok(())
    }

    fn check_scene(
        &self,
        name: String,
        entry: &SceneEntry,
        rendered: RenderedScene,
    ) -> Result<Case> {
        let RenderedScene { image, dpi, is_opaque, tolerance, warnings, memory: _memory } =
            rendered;
        let (path, (width, height)) = (&entry.baseline.path, image.dimensions());
        // A stranger's link could otherwise replace any file in the root, such as `.git/config`.
        let is_replaceable = path.is_file() && !(self.root.is_some() && path.is_symlink());
        let expected = match path.exists().then(|| Image::open_frames(path, 1)).transpose() {
            Err(_) if self.update && is_replaceable => None,
            expected => expected?,
        };
        let actual = Image::from(image);
        let tolerance = self.tolerance.union(&tolerance, u64::from(width) * u64::from(height));
        let images = [expected.as_ref(), Some(&actual)];
        let mut case = Case::compare(name, images, &tolerance, self.keep_pictures);
        case.warnings = warnings;
        if case.status.is_failure() && self.update {
            let format =
                PngFormat { width, height, dpi, is_opaque, compression: Compression::Fast };
            write_atomically(path, |out| write_png(out, format, &actual.to_rgba8()))?;
            case.status = Status::Updated;
        } else if case.status.is_failure() {
            case.accept_command = Some(self.accept_command(entry));
        }
        Ok(case)
    }

    fn accept_command(&self, entry: &SceneEntry) -> String {
        let mut command = format!("kampyle test {} --update", shell_quote(&entry.scene));
        let uses_default_folders = entry.scene_folder == Path::new(DEFAULT_SCENES)
            && self.baseline == Path::new(DEFAULT_BASELINE);
        if !uses_default_folders {
            let (scenes, baseline) =
                (shell_quote(&entry.scene_folder), shell_quote(&self.baseline));
            command += &format!(" --scenes {scenes} --baseline {baseline}");
        }
        if let Some(root) = &self.root {
            command += &format!(" --root {}", shell_quote(root));
        }
        command
    }

    fn handle_orphan(&self, Found { path, relative }: &Found) -> Case {
        let image = self.keep_pictures.then(|| Image::open_frames(path, 1).ok()).flatten();
        let case =
            Case::compare(slash_path(relative), [image.as_ref(), None], &self.tolerance, true);
        if !self.prune {
            let accept_command = Some(format!("rm {}", shell_quote(path)));
            return Case { status: Status::Orphaned, accept_command, ..case };
        }
        match delete_file(&self.baseline, relative) {
            Ok(()) => Case { status: Status::Pruned, ..case },
            Err(error) => Case { status: Status::Error(error.into()), ..case },
        }
    }
}
