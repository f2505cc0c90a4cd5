//! `kampyle render`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use kampyle::{Axis, Diagnostic, Format, Loader, Look, Mode, Result, Scene, Size, Timings, View};
use rayon::prelude::*;

use crate::console::{self, Exit, Progress};
use crate::depfile;
use crate::jobs::{Job, plan};
use crate::overrides::{SceneFlags, is_stream, load};
use crate::tolerance::parsed;
use crate::watch::{INTERVAL, Snapshot};

const EXAMPLES: &str = "\
Examples:
  kampyle render wing.toml                        writes wing.png
  kampyle render wing.toml -o wing.pdf            or .svg, .gif, .jpg, .webp
  kampyle render scenes -o output                 a whole folder, in parallel
  kampyle render wing.toml --set span=12 --dpi 300
  kampyle render part.stl --view front --look line-art
  kampyle render spin.toml -o frames/%03d.png     an animation as numbered files";

/// The steps of the progress bar that one scene is worth.
const STEPS: usize = 1000;

/// Draw scenes or models
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Scenes, folders of scenes or model files; - is standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// An image file, a folder, or - for standard output [default: <stem>.png]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format for a folder or standard output: png, svg, pdf, gif, jpg or webp [default: png]
    #[arg(long, value_parser = parsed::<Format>)]
    format: Option<Format>,
    /// The size of the canvas, as in 800x600 or 12cmx9cm
    #[arg(long, value_name = "WxH", value_parser = parsed::<Size>)]
    size: Option<Size>,
    /// Dots an inch; every length scales with it
    #[arg(long, value_name = "N")]
    dpi: Option<f64>,
    /// smooth, or pixel for integer Bresenham routines
    #[arg(long, value_parser = parsed::<Mode>)]
    mode: Option<Mode>,
    /// shaded, or line-art for a drawing with dashed hidden lines
    #[arg(long, value_parser = parsed::<Look>)]
    look: Option<Look>,
    /// front, back, left, right, top, bottom, isometric, three-quarter, or AZIMUTH,ELEVATION
    #[arg(long, allow_hyphen_values = true, value_parser = parsed::<View>)]
    view: Option<View>,
    /// The axis that points up: x, y, z, -x, -y or -z
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true, value_parser = parsed::<Axis>)]
    up: Option<Axis>,
    #[command(flatten)]
    scene: SceneFlags,
    /// Make smaller PNGs, more slowly
    #[arg(long)]
    compact: bool,
    /// How many threads to use; the picture is the same [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// End standard error with load_ms, draw_ms and encode_ms as JSON
    #[arg(long)]
    timings: bool,
    /// Draw again whenever a scene or a file that it reads is saved
    #[arg(long)]
    watch: bool,
    /// Write the files that each output depends on, for make or ninja
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
}

/// What came of one job.
#[derive(Default)]
struct Done {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
    load: Duration,
    timings: Timings,
    /// Warnings and any error, kept so that they are shown in the order of the scenes.
    messages: Vec<String>,
    has_failed: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Exit> {
        let format = self.checked_format()?;
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
            pool.map_err(|cause| {
                refusal(&format!("cannot start the threads: {cause}"), "ask for fewer")
            })?;
        }
        if self.watch {
            return self.watch(format);
        }
        let (jobs, errors) = plan(&self.paths, self.output.as_deref(), format);
        errors.iter().for_each(|error| console::note(format_args!("{error}\n\n")));
        let done = self.draw_all(&jobs, format);
        self.write_depfile(done.iter())?;
        self.note_timings(&done);
        Ok(if errors.is_empty() && done.iter().all(|it| !it.has_failed) {
            Exit::Success
        } else {
            Exit::Error
        })
    }

    fn watch(&self, format: Format) -> Result<Exit> {
        let (mut known, mut known_errors) = (BTreeMap::<Job, (Snapshot, Done)>::new(), Vec::new());
        console::note("watching for changes; Ctrl-C stops");
        loop {
            let (mut jobs, errors) = plan(&self.paths, self.output.as_deref(), format);
            errors.iter().filter(|it| !known_errors.contains(*it)).for_each(console::note);
            known_errors = errors;
            known.retain(|job, _| jobs.contains(job));
            jobs.retain(|job| {
                known.get(job).is_none_or(|(snapshot, _)| snapshot.retaken() != *snapshot)
            });
            let now = |job: &Job| match known.get(job) {
                Some((snapshot, _)) => snapshot.retaken(),
                None => Snapshot::default().of(std::slice::from_ref(&job.input)),
            };
            let before: Vec<_> = jobs.iter().map(now).collect();
            // An editor may be part-way through saving, so wait, and go on only if all is quiet.
            std::thread::sleep(INTERVAL);
            if jobs.is_empty() || before.iter().any(|snapshot| snapshot.retaken() != *snapshot) {
                continue;
            }
            let done = self.draw_all(&jobs, format);
            self.note_timings(&done);
            for ((job, before), done) in jobs.into_iter().zip(before).zip(done) {
                if !done.has_failed {
                    console::note(format_args!("wrote {}", job.output.display()));
                }
                known.insert(job, (before.of(&done.inputs), done));
            }
            self.write_depfile(known.values().map(|(_, done)| done)).unwrap_or_else(console::note);
        }
    }

    fn checked_format(&self) -> Result<Format> {
        let is_to_stream = self.output.as_deref().is_some_and(is_stream);
        let is_streamed = is_to_stream || self.paths.iter().any(|path| is_stream(path));
        if is_streamed && (self.watch || self.depfile.is_some()) {
            return Err(refusal(
                "`--watch` and `--depfile` need files, not `-`",
                "name the scene and the output",
            ));
        }
        let format = match (self.output.as_deref().and_then(Format::of_path), self.format) {
            (Some(named), Some(given)) if named != given => {
                return Err(refusal(
                    "`--format` is not the one that the output's extension names",
                    "leave it out",
                ));
            }
            (named, given) => named.or(given).unwrap_or_default(),
        };
        if is_to_stream && format != Format::Svg && io::stdout().is_terminal() {
            return Err(refusal(
                "an image would garble the terminal",
                "pipe it somewhere, or name a file",
            ));
        }
        if self.compact && format != Format::Png {
            return Err(refusal("`--compact` has no effect but on PNG", "leave it out"));
        }
        Ok(format)
    }

    fn loader(&self) -> Loader {
        let loader = self.size.into_iter().fold(self.scene.loader(), Loader::size);
        let loader = self.dpi.into_iter().fold(loader, Loader::dpi);
        let loader = self.mode.into_iter().fold(loader, Loader::mode);
        let loader = self.look.into_iter().fold(loader, Loader::look);
        let loader = self.view.into_iter().fold(loader, Loader::view);
        self.up.into_iter().fold(loader, Loader::up)
    }

    fn draw_all(&self, jobs: &[Job], format: Format) -> Vec<Done> {
        let (loader, bar, total) = (self.loader(), Progress::new(), AtomicUsize::new(0));
        let draw = |job: &Job| {
            let own = AtomicUsize::new(0);
            let progress = |fraction: f64| {
                let steps = (fraction.min(1.0) * STEPS as f64) as usize;
                let gain = steps.saturating_sub(own.fetch_max(steps, Ordering::Relaxed));
                bar.set(total.fetch_add(gain, Ordering::Relaxed) + gain, STEPS * jobs.len());
            };
            let start = Instant::now();
            let (scene, inputs) = load(&loader, &job.input);
            let mut done = Done { inputs, load: start.elapsed(), ..Done::default() };
            if let Err(error) =
                scene.and_then(|scene| self.write(&scene, job, format, &progress, &mut done))
            {
                done.messages.push(error.to_string());
                done.has_failed = true;
            }
            progress(1.0);
            done
        };
        let done: Vec<_> = jobs.par_iter().map(draw).collect();
        drop(bar);
        done.iter()
            .flat_map(|done| &done.messages)
            .for_each(|message| console::note(format_args!("{message}\n\n")));
        done
    }

    fn write(
        &self,
        scene: &Scene,
        job: &Job,
        format: Format,
        progress: &(dyn Fn(f64) + Sync),
        done: &mut Done,
    ) -> Result<()> {
        done.messages.extend(scene.warnings().iter().map(ToString::to_string));
        let (export, count) = (scene.export(format).compact(self.compact), scene.frame_count());
        if let Some(paths) = (0..count).map(|frame| job.numbered(frame)).collect::<Option<Vec<_>>>()
        {
            let written = AtomicUsize::new(0);
            let frames = paths.par_iter().zip(0..count).map(|(path, frame)| {
                progress(written.fetch_add(1, Ordering::Relaxed) as f64 / f64::from(count));
                export.frame(frame).to_file(path)
            });
            frames
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .for_each(|timings| done.timings += timings);
            done.outputs = paths;
            return Ok(());
        }
        if count > 1 && !format.is_animated() {
            let (input, extension) = (job.input.display(), format.extension());
            done.messages.push(format!(
                "warning: {input} is animated, and a .{extension} file holds only its first frame\n  \
                 = help: choose another with --set time=0.5, or write them all with -o %03d.{extension}"
            ));
        }
        let export = export.on_progress(progress);
        done.timings = match is_stream(&job.output) {
            true => (export.to_writer(io::BufWriter::new(io::stdout()))).map_err(|cause| {
                refusal(&format!("cannot write to standard output: {cause}"), "check what reads it")
            })?,
            false => export.to_file(&job.output)?,
        };
        done.outputs.push(job.output.clone());
        Ok(())
    }

    fn write_depfile<'a>(&self, done: impl Iterator<Item = &'a Done>) -> Result<()> {
        let Some(path) = &self.depfile else { return Ok(()) };
        let rules = depfile::rules(done.map(|done| (&done.outputs[..], &done.inputs[..])));
        if rules.is_empty() {
            return Ok(());
        }
        Ok(kampyle::write_atomically(path, |out| out.write_all(rules.as_bytes()))?)
    }

    fn note_timings(&self, done: &[Done]) {
        let total = |part: fn(&Done) -> Duration| {
            done.iter().map(part).sum::<Duration>().as_secs_f64() * 1e3
        };
        let [load, draw, encode] =
            [total(|it| it.load), total(|it| it.timings.draw), total(|it| it.timings.encode)];
        if self.timings {
            console::note(format_args!(
                r#"{{"load_ms": {load:.3}, "draw_ms": {draw:.3}, "encode_ms": {encode:.3}}}"#
            ));
        }
    }
}

fn refusal(message: &str, help: &str) -> kampyle::Error {
    Diagnostic::error(message).with_help(help).into()
}
