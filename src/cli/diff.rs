//! `kampyle diff`.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use kampyle::compare::{Diff, Image, Model, ModelDiff};
use kampyle::suite::{FolderDiff, Status};
use kampyle::{Diagnostic, Format, Result};
use serde_json::Value;

use crate::console::{self, Exit, error_with_help};
use crate::tolerance::ToleranceFlags;

const EXAMPLES: &str = "\
Examples:
  kampyle diff before.png after.png -o change.png
  kampyle diff before.png after.jpg --perceptual 0.05 --ignore-aa --max-pixels 0.1%
  kampyle diff before.stl after.obj -o change.pdf --max-distance 0.01
  kampyle diff old/ new/ --report report --junit junit.xml
  kampyle diff old/ new/ --update --prune

Exits with 0 if they match, 1 if they differ and 2 on an error.";

/// Compare two images, two models, or two folders of them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct DiffArguments {
    /// The expected image (PNG, JPEG, WebP, GIF) or model (STL, OBJ, PLY, glTF), or a folder of them
    #[arg(value_name = "A")]
    expected: PathBuf,
    /// The image, model or folder to compare with it
    #[arg(value_name = "B")]
    actual: PathBuf,
    /// If they differ, write a picture of the difference: a PNG, or for models also an SVG or a
    /// PDF; for folders, a folder of PNGs
    #[arg(short, long, value_name = "PICTURE")]
    output: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Accept models whose surfaces are at most D apart [default: the rounding error of the files]
    #[arg(long, value_name = "D", value_parser = parse_distance)]
    max_distance: Option<f64>,
    #[command(flatten)]
    folders: FolderFlags,
    #[command(flatten)]
    tolerance: ToleranceFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "For folders")]
struct FolderFlags {
    /// Copy to A the files of B that it lacks or that do not match
    #[arg(long)]
    update: bool,
    /// Delete the images and models of A that B lacks
    #[arg(long)]
    prune: bool,
    /// Write DIR/index.html, a page that shows each change
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl FolderFlags {
    /// The name of a flag that was given, if any was.
    fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("--update", self.update),
            ("--prune", self.prune),
            ("--report", self.report.is_some()),
            ("--junit", self.junit.is_some()),
        ];
        flags.into_iter().find_map(|(name, is_given)| is_given.then_some(name))
    }
}

impl DiffArguments {
    pub fn run(&self) -> Result<Exit> {
        if let Some(output) = &self.output {
            self.check_not_an_input(output)?;
        }
        let paths = [&self.expected, &self.actual];
        if paths.iter().any(|path| path.is_dir()) {
            return self.run_on_folders();
        }
        if let Some(flag) = self.folders.first_given() {
            let message = format!("`{}` is not a folder", self.expected.display());
            return Err(error_with_help(message, format!("`{flag}` needs two folders")));
        }
        let (model, other) = match paths.map(Model::is_model_file) {
            [false, false] => return self.run_on_images(),
            [true, true] => return self.run_on_models(),
            [true, false] => (paths[0], paths[1]),
            [false, true] => (paths[1], paths[0]),
        };
        // A file that is absent or of no known kind gets the error of reading it as a model.
        if Format::of_path(other).is_none() && Image::open(other).is_err() {
            return self.run_on_models();
        }
        Err(error_with_help(
            format!("`{}` is a model, and `{}` is a picture", model.display(), other.display()),
            "compare two models or two images; `kampyle render` makes an image of a model",
        ))
    }

    fn run_on_images(&self) -> Result<Exit> {
        self.output.as_deref().map(check_png).transpose()?;
        let images = rayon::join(|| Image::open(&self.expected), || Image::open(&self.actual));
        let (expected, actual) = (images.0?, images.1?);
        if self.max_distance.is_some() {
            let help = "use `--tolerance` or `--perceptual` for images";
            return Err(error_with_help("`--max-distance` is for models, not images", help));
        }
        let diff = Diff::new(&expected, &actual, &self.tolerance.to_tolerance());
        let output = self.output.as_ref().filter(|_| !diff.is_match());
        let save = || output.map(|path| diff.save_picture(path)).transpose();
        let (saved, statistics) = rayon::join(save, || diff.statistics());
        self.print(diff.is_match(), statistics, statistics.to_json())?;
        saved.map(|_| Exit::from_match(diff.is_match()))
    }

    fn run_on_models(&self) -> Result<Exit> {
        if let Some(flag) = self.tolerance.first_given() {
            let help = "use `--max-distance` for models";
            return Err(error_with_help(format!("`{flag}` is for images, not models"), help));
        }
        let format = self.output.as_deref().map(picture_format).transpose()?;
        let models = rayon::join(|| Model::open(&self.expected), || Model::open(&self.actual));
        let (expected, actual) = (models.0?, models.1?);
        expected.warnings().iter().chain(actual.warnings()).for_each(console::eprint_paragraph);
        let diff = ModelDiff::new(&expected, &actual, self.max_distance)?;
        self.print(diff.is_match(), diff.statistics(), diff.statistics().to_json())?;
        if let Some((path, format)) = self.output.as_ref().zip(format).filter(|_| !diff.is_match())
        {
            diff.picture()?.export(format).to_file(path)?;
        }
        Ok(Exit::from_match(diff.is_match()))
    }

    fn run_on_folders(&self) -> Result<Exit> {
        let FolderFlags { update, prune, report, junit } = &self.folders;
        let mut diff = FolderDiff::new(&self.expected, &self.actual);
        (diff.tolerance, diff.max_distance) = (self.tolerance.to_tolerance(), self.max_distance);
        (diff.update, diff.prune) = (*update, *prune);
        diff.keep_pictures = self.output.is_some() || report.is_some();
        let outcome = diff.run()?;
        console::eprint_diagnostics(&outcome);
        if self.json {
            console::print(outcome.to_json())?;
        } else {
            console::print_outcome(&outcome)?;
        }
        junit.iter().try_for_each(|path| outcome.save_junit(path))?;
        self.output.iter().try_for_each(|folder| outcome.save_pictures(folder))?;
        report.iter().try_for_each(|folder| outcome.save_report(folder))?;
        if outcome.cases().iter().any(|case| case.status == Status::Orphaned) {
            console::eprint(match prune {
                true => "help: nothing was pruned, because of the errors",
                false => "help: `--prune` deletes the files that the second folder does not have",
            });
        }
        Ok(Exit::from_outcome(&outcome))
    }

    fn print(&self, is_match: bool, summary: impl Display, json: Value) -> Result<()> {
        console::print(match self.json {
            true => json.to_string(),
            false if is_match => format!("match: {summary}"),
            false => format!("different: {summary}"),
        })
    }

    fn check_not_an_input(&self, output: &Path) -> Result<(), Diagnostic> {
        let Ok(target) = output.canonicalize() else { return Ok(()) };
        let is_target = |input: &PathBuf| input.canonicalize().is_ok_and(|input| input == target);
        if !is_target(&self.expected) && !is_target(&self.actual) {
            return Ok(());
        }
        Err(Diagnostic::error(format!("`{}` is being compared", output.display()))
            .with_help("give `-o` another name, so that it is not overwritten"))
    }
}

fn check_png(output: &Path) -> Result<(), Diagnostic> {
    if is_device(output) || output.extension().is_some_and(|it| it.eq_ignore_ascii_case("png")) {
        return Ok(());
    }
    Err(Diagnostic::error(format!("`{}` is not the name of a PNG file", output.display()))
        .with_help("the picture of how images differ is a PNG: end its name with `.png`"))
}

fn picture_format(output: &Path) -> Result<Format> {
    Format::of_path(output).or(is_device(output).then_some(Format::Png)).ok_or_else(|| {
        let message = format!("`{}` is not the name of a picture", output.display());
        error_with_help(message, "end it with `.png`, `.svg` or `.pdf`")
    })
}

fn is_device(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

fn parse_distance(text: &str) -> Result<f64, &'static str> {
    let distance = text.parse().ok().filter(|distance| (0.0..f64::INFINITY).contains(distance));
    distance.ok_or("give a number from 0 up, in the models' units, such as 0.01")
}
