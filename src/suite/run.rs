//! Rendering the scenes of a suite and holding each to its baseline.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::case::{Case, Status};
use super::discover::{Found, portable};
use super::layout::{DEFAULT_BASELINE, DEFAULT_SCENES, Layout, Member};
use super::outcome::Outcome;
use super::render::{Rendered, Renderer, render};
use super::shard::Shard;
use super::shell::quoted;
use crate::compare::{Image, Tolerance};
use crate::encode::{Compression, PngFormat, write_atomically, write_png};
use crate::error::{Diagnostic, Result};

/// What to test and how. The default holds all of `scenes` to `output` exactly, and writes nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suite {
    /// Scenes and folders of scenes. None means the whole scene folder.
    pub paths: Vec<PathBuf>,
    /// The folder that the baselines mirror. By default it is worked out from `paths`.
    pub scenes: Option<PathBuf>,
    /// The folder of baselines.
    pub baseline: PathBuf,
    /// Confines what the scenes may read.
    pub root: Option<PathBuf>,
    /// Joined with each scene's own: the looser of the two in each field.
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
    /// Renders the scenes in parallel. A fault in one scene is a case, and not an `Err`.
    pub fn run(&self) -> Result<Outcome> {
        self.run_with_progress(|_, _| {})
    }

    /// Also calls `progress` after each scene, with how many are done and how many there are.
    pub fn run_with_progress(&self, progress: impl Fn(usize, usize) + Sync) -> Result<Outcome> {
        self.run_through(render, progress)
    }

    pub(super) fn run_through(
        &self,
        render: Renderer,
        progress: impl Fn(usize, usize) + Sync,
    ) -> Result<Outcome> {
        let layout = Layout::new(&self.paths, self.scenes.as_deref(), &self.baseline)?;
        if layout.scenes.is_empty() {
            return Ok(Outcome::new(Vec::new(), true));
        }
        if self.prune {
            self.check_pruning(&layout)?;
        }
        let is_ours = |of: &Found| self.shard.is_none_or(|s| s.holds(&portable(&of.relative)));
        let members: Vec<_> = layout.scenes.iter().filter(|m| is_ours(&m.baseline)).collect();
        let done = AtomicUsize::new(0);
        let test = |member: &&Member| {
            let name = portable(&member.baseline.relative);
            let case = render(&member.scene, self.root.as_deref())
                .and_then(|rendered| self.hold(name.clone(), member, rendered));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, members.len());
            case.unwrap_or_else(|error| Case::new(name, Status::Error(error)))
        };
        let mut cases: Vec<Case> = members.par_iter().with_max_len(1).map(test).collect();
        let orphans = layout.orphans.iter().flatten().filter(|orphan| is_ours(orphan));
        cases.extend(orphans.map(|orphan| self.orphan(orphan)));
        Ok(Outcome::new(cases, false))
    }

    fn check_pruning(&self, layout: &Layout) -> Result<(), Diagnostic> {
        let (Some(orphans), None) = (&layout.orphans, self.shard) else {
            return Err(Diagnostic::error("`--prune` needs a run of every scene")
                .with_help("name the whole scene folder, and no `--shard`"));
        };
        let is_guessed = self.scenes.is_none() && !self.paths.is_empty();
        let has_baseline = |member: &Member| member.baseline.path.exists();
        if is_guessed && !orphans.is_empty() && !layout.scenes.iter().any(has_baseline) {
            let message = format!("`--prune` would empty `{}`", self.baseline.display());
            return Err(Diagnostic::error(message)
                .with_help("if these are its scenes, name their folder with `--scenes`"));
        }
        Ok(())
    }

    fn hold(&self, name: String, member: &Member, rendered: Rendered) -> Result<Case> {
        let Rendered { image, dpi, is_opaque, tolerance, warnings } = rendered;
        let (path, (width, height)) = (&member.baseline.path, image.dimensions());
        let expected = match path.exists().then(|| Image::open_frames(path, 1)).transpose() {
            Err(_) if self.update && path.is_file() => None,
            expected => expected?,
        };
        let actual = Image::from(image);
        let tolerance = self.tolerance.loosened(&tolerance, u64::from(width) * u64::from(height));
        let images = [expected.as_ref(), Some(&actual)];
        let mut case = Case::judge(name, images, &tolerance, self.keep_pictures);
        case.warnings = warnings;
        if case.status.is_failure() && self.update {
            let format =
                PngFormat { width, height, dpi, is_opaque, compression: Compression::Fast };
            write_atomically(path, |out| write_png(out, format, &actual.bytes()))?;
            case.status = Status::Updated;
        } else if case.status.is_failure() {
            case.accept = Some(self.accept(member));
        }
        Ok(case)
    }

    fn accept(&self, member: &Member) -> String {
        let mut command = format!("kampyle test {} --update", quoted(&member.scene));
        let is_usual = member.folder == Path::new(DEFAULT_SCENES)
            && self.baseline == Path::new(DEFAULT_BASELINE);
        if !is_usual {
            let (scenes, baseline) = (quoted(&member.folder), quoted(&self.baseline));
            command += &format!(" --scenes {scenes} --baseline {baseline}");
        }
        if let Some(root) = &self.root {
            command += &format!(" --root {}", quoted(root));
        }
        command
    }

    fn orphan(&self, Found { path, relative }: &Found) -> Case {
        let image = self.keep_pictures.then(|| Image::open_frames(path, 1).ok()).flatten();
        let case = Case::judge(portable(relative), [image.as_ref(), None], &self.tolerance, true);
        if !self.prune {
            let accept = Some(format!("rm {}", quoted(path)));
            return Case { status: Status::Orphaned, accept, ..case };
        }
        if let Err(cause) = fs::remove_file(path) {
            let fault = Diagnostic::error(format!("cannot delete `{}`: {cause}", path.display()));
            return Case { status: Status::Error(fault.into()), ..case };
        }
        for folder in relative.ancestors().skip(1).filter(|folder| folder.file_name().is_some()) {
            // Only an empty folder can be removed.
            let _ = fs::remove_dir(self.baseline.join(folder));
        }
        Case { status: Status::Pruned, ..case }
    }
}
