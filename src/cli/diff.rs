//! `kampyle diff`.

use std::path::{Path, PathBuf};

use kampyle::compare::{Diff, Image};
use kampyle::suite::compare_folders;
use kampyle::{Diagnostic, Result};

use crate::console::{self, Exit};
use crate::tolerance::ToleranceFlags;

const EXAMPLES: &str = "\
Examples:
  kampyle diff before.png after.png -o change.png
  kampyle diff before.png after.jpg --perceptual 0.05 --ignore-aa --max-pixels 0.1%
  kampyle diff old/ new/ --report report

Exits with 0 if the images match, 1 if they differ and 2 on an error.";

/// Compare two images, or two folders of images
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct DiffArguments {
    /// The expected image (PNG, JPEG, WebP or GIF), or a folder of them
    #[arg(value_name = "A")]
    expected: PathBuf,
    /// The image or folder to compare with it
    #[arg(value_name = "B")]
    actual: PathBuf,
    /// If they differ, write a picture of the difference; for folders, a folder of pictures
    #[arg(short, long, value_name = "DIFF.png")]
    output: Option<PathBuf>,
    /// For folders, write DIR/index.html, a page that shows each change
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    tolerance: ToleranceFlags,
}

impl DiffArguments {
    pub fn run(&self) -> Result<Exit> {
        if let Some(output) = &self.output {
            self.check_not_an_input(output)?;
        }
        if self.expected.is_dir() || self.actual.is_dir() || self.report.is_some() {
            self.run_on_folders()
        } else {
            self.run_on_files()
        }
    }

    fn run_on_files(&self) -> Result<Exit> {
        self.output.as_deref().map(check_png).transpose()?;
        let images = rayon::join(|| Image::open(&self.expected), || Image::open(&self.actual));
        let (expected, actual) = (images.0?, images.1?);
        let diff = Diff::new(&expected, &actual, &self.tolerance.to_tolerance());
        let output = self.output.as_ref().filter(|_| !diff.is_match());
        let save = || output.map(|path| diff.save_picture(path)).transpose();
        let (saved, statistics) = rayon::join(save, || diff.statistics());
        console::print(match self.json {
            true => statistics.to_json().to_string(),
            false if diff.is_match() => format!("match: {statistics}"),
            false => format!("different: {statistics}"),
        })?;
        saved.map(|_| Exit::from_match(diff.is_match()))
    }

    fn run_on_folders(&self) -> Result<Exit> {
        let keep_pictures = self.output.is_some() || self.report.is_some();
        let tolerance = self.tolerance.to_tolerance();
        let outcome = compare_folders(&self.expected, &self.actual, &tolerance, keep_pictures)?;
        console::eprint_diagnostics(&outcome);
        if self.json {
            console::print(outcome.to_json())?;
        } else {
            console::print_outcome(&outcome)?;
        }
        self.output.iter().try_for_each(|folder| outcome.save_pictures(folder))?;
        self.report.iter().try_for_each(|folder| outcome.save_report(folder))?;
        Ok(Exit::from_outcome(&outcome))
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
    let is_device = output.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
    if is_device || output.extension().is_some_and(|it| it.eq_ignore_ascii_case("png")) {
        return Ok(());
    }
    Err(Diagnostic::error(format!("`{}` is not the name of a PNG file", output.display()))
        .with_help("the picture of a difference is a PNG: end its name with `.png`"))
}
