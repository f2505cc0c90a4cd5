//! `kampyle test`.

use std::path::PathBuf;

use kampyle::Result;
use kampyle::suite::{Outcome, Shard, Status, Suite};

use crate::console::{self, DelayedProgressBar, Exit, parse_flag};
use crate::tolerance::ToleranceFlags;

const EXAMPLES: &str = "\
Examples:
  kampyle test                                 compare scenes/ with output/
  kampyle test --report report                 and show what changed
  kampyle test scenes/wing.toml --update       accept one change
  kampyle test --update --prune                accept all, and delete stale baselines
  kampyle test --shard 2/4 --junit junit.xml   run a quarter, for a CI system

Exits with 0 if all match, 1 if a picture is changed or new or no scene is found, and 2 on an error.";

/// Render scenes and compare each with its baseline
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct TestArguments {
    /// Scenes, or folders of scenes [default: scenes]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder of accepted pictures
    #[arg(long, value_name = "DIR", default_value_os_t = Suite::default().baseline)]
    baseline: PathBuf,
    /// The folder that the baselines mirror [default: inferred from PATH]
    #[arg(long, value_name = "DIR")]
    scenes: Option<PathBuf>,
    /// Write the baselines that are absent or do not match
    #[arg(long)]
    update: bool,
    /// Delete the baselines that have no scene; only on a run of every scene
    #[arg(long)]
    prune: bool,
    /// Write DIR/index.html, a page that shows each change
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N", value_parser = parse_flag::<Shard>)]
    shard: Option<Shard>,
    /// Let scenes read only files within DIR, and let no link in it lead outside
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    #[command(flatten)]
    tolerance: ToleranceFlags,
}

impl TestArguments {
    pub fn run(self) -> Result<Exit> {
        let mut suite = Suite::default();
        (suite.paths, suite.scenes, suite.baseline) = (self.paths, self.scenes, self.baseline);
        (suite.update, suite.prune) = (self.update, self.prune);
        (suite.shard, suite.root) = (self.shard, self.root);
        suite.tolerance = self.tolerance.to_tolerance();
        suite.keep_pictures = self.report.is_some();

        let progress = DelayedProgressBar::new();
        let outcome = suite.run_with_progress(|done, total| progress.set(done, total))?;
        drop(progress);

        console::eprint_diagnostics(&outcome);
        console::print_outcome(&outcome)?;
        self.junit.iter().try_for_each(|path| outcome.save_junit(path))?;
        if let Some(folder) = &self.report {
            outcome.save_report(folder)?;
            console::eprint(format_args!("report: {}", folder.join("index.html").display()));
        }
        print_hints(&outcome, self.report.is_some());
        Ok(Exit::from_outcome(&outcome))
    }
}

fn print_hints(outcome: &Outcome, has_report: bool) {
    let has = |status| outcome.cases().iter().any(|case| case.status == status);
    if has(Status::Changed) || has(Status::New) {
        let report_hint = if has_report { "" } else { "`--report DIR` shows the changes, and " };
        console::eprint(format_args!("help: {report_hint}`--update` accepts the new pictures"));
    }
    if has(Status::Orphaned) {
        console::eprint("help: `--prune` deletes the baselines that have no scene");
    }
    if outcome.cases().is_empty() && !outcome.is_success() {
        console::eprint("help: a scene is a `.toml` or `.json` file; name a folder that has some");
    }
}
