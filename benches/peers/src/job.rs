//! Running programs, and timing them.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

use crate::Result;

/// A command line. Its arguments hold no spaces, since all files are in the current folder.
pub struct Job {
    words: Vec<OsString>,
    status: i32,
}

/// The times of one run, in milliseconds. A stage that the program does not report is NaN.
pub struct Times {
    pub process: f64,
    pub draw: f64,
    pub encode: f64,
}

/// Which build of Kampyle is timed, and how often.
pub struct Bench {
    pub binary: PathBuf,
    pub rounds: usize,
}

impl Job {
    pub fn new(program: impl AsRef<OsStr>, arguments: &str) -> Self {
        let arguments = arguments.split_whitespace().map(OsString::from);
        Self { words: [program.as_ref().into()].into_iter().chain(arguments).collect(), status: 0 }
    }

    /// Sets the expected exit status, which is 0 by default.
    pub fn with_exit_status(self, status: i32) -> Self {
        Self { status, ..self }
    }

    /// Runs to the end, and returns the last line of standard error.
    pub fn run(&self) -> Result<String> {
        let mut command = Command::new(&self.words[0]);
        let output = command.args(&self.words[1..]).output();
        let output = output.map_err(|cause| format!("cannot run {command:?}: {cause}"))?;
        let errors = String::from_utf8_lossy(&output.stderr);
        if output.status.code() != Some(self.status) {
            return Err(format!("{command:?} ended with {}\n{errors}", output.status).into());
        }
        Ok(errors.lines().last().unwrap_or_default().to_owned())
    }

    /// The peak resident memory in MiB, as GNU `time` gives it.
    pub fn peak_memory(mut self) -> Result<f64> {
        self.words.splice(..0, ["time", "--format=%M"].map(OsString::from));
        Ok(self.run()?.parse::<f64>()? / 1024.0)
    }

    fn time(&self) -> Result<Times> {
        let start = Instant::now();
        let last_line = self.run()?;
        let process = start.elapsed().as_secs_f64() * 1e3;
        let stages: Value = serde_json::from_str(&last_line).unwrap_or_default();
        let stage = |key: &str| stages[key].as_f64().unwrap_or(f64::NAN);
        Ok(Times { process, draw: stage("draw_ms"), encode: stage("encode_ms") })
    }
}

impl Bench {
    /// The job in which Kampyle renders a scene to the PNG of the same name.
    pub fn render(&self, scene: &str, options: &str) -> Job {
        Job::new(&self.binary, &format!("render {scene} --timings {options}"))
    }

    /// The median times of some jobs, after a warm-up. The runs are interleaved, so that a slow
    /// period of the machine affects all jobs equally.
    pub fn time_interleaved<const N: usize>(&self, jobs: [Job; N]) -> Result<[Times; N]> {
        let mut runs = [const { Vec::new() }; N];
        for _ in 0..=self.rounds {
            for (job, runs) in jobs.iter().zip(&mut runs) {
                runs.push(job.time()?);
            }
        }
        Ok(runs.map(|runs| {
            let median_of =
                |stage: fn(&Times) -> f64| median(runs[1..].iter().map(stage).collect());
            Times {
                process: median_of(|run| run.process),
                draw: median_of(|run| run.draw),
                encode: median_of(|run| run.encode),
            }
        }))
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
