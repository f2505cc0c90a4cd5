//! Running render jobs and collecting their results.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use kampyle::{Confinement, Diagnostic, Export, Format, Loader, Result, Timings};
use rayon::prelude::*;

use super::jobs::RenderJob;
use super::output::{FramePattern, JobOutput};
use crate::console::{self, DelayedProgressBar};
use crate::scene_flags::{SceneFlags, load};

/// The number of progress bar steps for each scene.
const PROGRESS_STEPS: usize = 1000;

/// The settings that all jobs share.
pub struct RenderBatch {
    /// Has every override except those in `scene_flags`.
    pub loader: Loader,
    pub scene_flags: SceneFlags,
    /// Checks the links through which outputs are written.
    pub confinement: Confinement,
    pub format: Format,
    pub is_compact: bool,
    pub is_timed: bool,
    pub is_watched: bool,
}

/// The result of one job.
#[derive(Default)]
pub struct JobResult {
    pub inputs: Vec<PathBuf>,
    pub outputs: Vec<PathBuf>,
    pub has_failed: bool,
    load_time: Duration,
    timings: Vec<Timings>,
    /// Warnings and any error, kept so that they are shown in the order of the scenes.
    messages: Vec<String>,
}

impl JobResult {
    pub fn print_messages(&self) {
        self.messages.iter().for_each(console::eprint_paragraph);
    }
}

impl RenderBatch {
    /// Runs the jobs in parallel.
    ///
    /// `is_multi_scene` says whether the command covers several scenes, even if `--watch` is
    /// redrawing only one. Each scene then takes only the `--set` variables that it declares.
    pub fn run(&self, jobs: &[RenderJob], is_multi_scene: bool) -> Vec<JobResult> {
        let (bar, all_steps) = (DelayedProgressBar::new(), AtomicUsize::new(0));
        let run_job = |job: &RenderJob| {
            let job_steps = AtomicUsize::new(0);
            let progress = |fraction: f64| {
                let steps = (fraction.min(1.0) * PROGRESS_STEPS as f64) as usize;
                let added = steps.saturating_sub(job_steps.fetch_max(steps, Ordering::Relaxed));
                let done = all_steps.fetch_add(added, Ordering::Relaxed) + added;
                bar.set(done, PROGRESS_STEPS * jobs.len());
            };
            #[expect(clippy::disallowed_methods, reason = "the command line has a clock")]
            let start = Instant::now();
            let loader =
                self.scene_flags.apply(self.loader.clone(), is_multi_scene.then_some(&*job.input));
            let (scene, inputs) = load(&loader, &job.input);
            let mut result =
                JobResult { inputs, load_time: start.elapsed(), ..JobResult::default() };
            let written = scene.and_then(|scene| {
                result.messages.extend(scene.warnings().iter().map(ToString::to_string));
                if jobs.len() == 1 && !self.is_watched {
                    // A warning that the scene is very large is of most use before it is drawn.
                    result.messages.drain(..).for_each(console::eprint_paragraph);
                }
                let (sender, warnings) = mpsc::channel();
                let warn = |warning: Diagnostic| _ = sender.send(warning.to_string());
                let export = scene.export(self.format).compact(self.is_compact).on_warning(&warn);
                let written = self.write(export, scene.frame_count(), job, &progress, &mut result);
                // Frames are drawn in any order, and tend to give the same warnings.
                result.messages.extend(BTreeSet::from_iter(warnings.try_iter()));
                if !is_multi_scene && !self.is_watched {
                    // Freeing a large scene takes milliseconds, and the process is about to end.
                    std::mem::forget(scene);
                }
                written
            });
            if let Err(error) = written {
                result.messages.push(error.to_string());
                result.has_failed = true;
            }
            progress(1.0);
            result
        };
        jobs.par_iter().map(run_job).collect()
    }

    /// Writes the total time of each stage to standard error as JSON, if `--timings` was given.
    pub fn print_timings(&self, results: &[JobResult]) {
        let exports = || results.iter().flat_map(|result| &result.timings);
        let [load, draw, encode] = [
            results.iter().map(|result| result.load_time).sum(),
            exports().map(|it| it.draw).sum(),
            exports().map(|it| it.encode).sum(),
        ]
        .map(|total: Duration| total.as_secs_f64() * 1e3);
        if self.is_timed {
            console::eprint(format_args!(
                r#"{{"load_ms": {load:.3}, "draw_ms": {draw:.3}, "encode_ms": {encode:.3}}}"#
            ));
        }
    }

    fn write(
        &self,
        export: Export,
        count: u32,
        job: &RenderJob,
        progress: &(dyn Fn(f64) + Sync),
        result: &mut JobResult,
    ) -> Result<()> {
        if count > 1 && !self.format.is_animated() && !matches!(job.output, JobOutput::Frames(_)) {
            let (input, extension) = (job.input.display(), self.format.extension());
            result.messages.push(format!(
                "warning: {input} is animated, and a .{extension} file holds only its first frame\n  \
                 = help: choose another with --set time=0.5, or write them all with -o %03d.{extension}"
            ));
        }
        match &job.output {
            JobOutput::Stdout => {
                let written =
                    export.on_progress(progress).to_writer(io::BufWriter::new(io::stdout()));
                result.timings.extend(console::ignore_broken_pipe(written)?);
            }
            JobOutput::File(path) => {
                self.confinement.check(path)?;
                result.timings.push(export.on_progress(progress).to_file(path)?);
                result.outputs.push(path.clone());
            }
            JobOutput::Frames(pattern) => {
                (0..count).try_for_each(|frame| self.confinement.check(&pattern.path(frame)))?;
                (result.outputs, result.timings) = write_frames(export, count, pattern, progress)?;
            }
        }
        Ok(())
    }
}

fn write_frames(
    export: Export,
    count: u32,
    pattern: &FramePattern,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<(Vec<PathBuf>, Vec<Timings>)> {
    let written = AtomicUsize::new(0);
    let write = |frame| {
        let path = pattern.path(frame);
        let timings = export.frame(frame).to_file(&path)?;
        progress((written.fetch_add(1, Ordering::Relaxed) + 1) as f64 / f64::from(count));
        Ok((path, timings))
    };
    (0..count).into_par_iter().map(write).collect()
}
