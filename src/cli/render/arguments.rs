//! The flags of `kampyle render`, and the checks that can be made before loading a scene.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use kampyle::{Axis, Format, Loader, Look, Mode, Result, Size, View};

use super::batch::{JobResult, RenderBatch};
use super::depfile;
use super::jobs::RenderRequest;
use super::output::{Destination, JobOutput};
use super::watch::watch;
use crate::console::{self, Exit, error_with_help, parse_flag};
use crate::scene_flags::{SceneFlags, is_stdio};
use crate::threads;

const EXAMPLES: &str = "\
Examples:
  kampyle render wing.toml                        writes wing.png
  kampyle render wing.toml -o wing.pdf            or .svg, .gif, .jpg, .webp
  kampyle render scenes -o output                 a whole folder, in parallel
  kampyle render wing.toml --set span=12 --dpi 300
  kampyle render part.stl --view front --look line-art
  kampyle render spin.toml -o frames/%03d.png     an animation as numbered files";

/// Draw scenes or models
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct RenderArguments {
    /// Scenes, folders of scenes or model files; - is standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// An image file, a folder, or - for standard output [default: <stem>.png]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format for a folder or standard output: png, svg, pdf, gif, jpg or webp [default: png]
    #[arg(long, value_parser = parse_flag::<Format>)]
    format: Option<Format>,
    /// The size of the canvas, as in 800x600 or 12cmx9cm
    #[arg(long, value_name = "WxH", value_parser = parse_flag::<Size>)]
    size: Option<Size>,
    /// Dots per inch; every length scales with it
    #[arg(long, value_name = "N")]
    dpi: Option<f64>,
    /// smooth, or pixel for integer Bresenham routines
    #[arg(long, value_parser = parse_flag::<Mode>)]
    mode: Option<Mode>,
    /// shaded, or line-art for a drawing with dashed hidden lines
    #[arg(long, value_parser = parse_flag::<Look>)]
    look: Option<Look>,
    /// front, back, left, right, top, bottom, isometric, three-quarter, or AZIMUTH,ELEVATION
    #[arg(long, allow_hyphen_values = true, value_parser = parse_flag::<View>)]
    view: Option<View>,
    /// The axis that points up: x, y, z, -x, -y or -z
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true, value_parser = parse_flag::<Axis>)]
    up: Option<Axis>,
    #[command(flatten)]
    scene: SceneFlags,
    /// Make smaller PNGs, more slowly
    #[arg(long)]
    compact: bool,
    /// How many threads to use; the picture is the same [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print load_ms, draw_ms and encode_ms as JSON on the last line of standard error
    #[arg(long)]
    timings: bool,
    /// Draw again whenever a scene or a file that it reads is saved
    #[arg(long)]
    watch: bool,
    /// Write the files that each output depends on, for make or ninja
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
}

impl RenderArguments {
    pub fn run(self) -> Result<Exit> {
        let destination = Destination::new(self.output.as_deref().unwrap_or(Path::new("")))?;
        let (format, loader) = (self.checked_format(&destination)?, self.loader());
        threads::start_pool(self.threads)?;
        let request = RenderRequest { paths: self.paths, destination, format };
        let batch = RenderBatch {
            loader,
            confinement: self.scene.confinement(),
            scene_flags: self.scene,
            format,
            is_compact: self.compact,
            is_timed: self.timings,
            is_watched: self.watch,
        };

        self.depfile.iter().try_for_each(|path| batch.confinement.check(path))?;
        let (jobs, errors) = request.jobs();
        let is_multi_scene = jobs.len() > 1;
        if is_multi_scene {
            batch.scene_flags.check_variables(jobs.iter().map(|job| &*job.input))?;
        }
        if self.watch {
            watch(&request, &batch, self.depfile.as_deref());
        }
        errors.iter().for_each(console::eprint_paragraph);
        let results = batch.run(&jobs, is_multi_scene);
        results.iter().for_each(JobResult::print_messages);
        self.depfile.iter().try_for_each(|path| depfile::write(path, &results))?;
        batch.print_timings(&results);
        let has_failed = !errors.is_empty() || results.iter().any(|result| result.has_failed);
        Ok(if has_failed { Exit::Error } else { Exit::Success })
    }

    fn checked_format(&self, destination: &Destination) -> Result<Format> {
        let format = destination.format().or(self.format).unwrap_or_default();
        let is_to_stdout = matches!(destination, Destination::One(JobOutput::Stdout));
        let uses_stdio = is_to_stdout || self.paths.iter().any(|path| is_stdio(path));
        let (message, help) = if uses_stdio && (self.watch || self.depfile.is_some()) {
            ("`--watch` and `--depfile` need files, not `-`", "name the scene and the output")
        } else if self.format.is_some_and(|given| given != format) {
            ("`--format` does not match the output's extension", "leave it out")
        } else if is_to_stdout && format != Format::Svg && io::stdout().is_terminal() {
            ("an image would garble the terminal", "pipe it somewhere, or name a file")
        } else if self.compact && format != Format::Png {
            ("`--compact` is only for PNG", "leave it out")
        } else {
            return Ok(format);
        };
        Err(error_with_help(message, help))
    }

    fn loader(&self) -> Loader {
        let loader = self.size.into_iter().fold(Loader::new(), Loader::size);
        let loader = self.dpi.into_iter().fold(loader, Loader::dpi);
        let loader = self.mode.into_iter().fold(loader, Loader::mode);
        let loader = self.look.into_iter().fold(loader, Loader::look);
        let loader = self.view.into_iter().fold(loader, Loader::view);
        self.up.into_iter().fold(loader, Loader::up)
    }
}
