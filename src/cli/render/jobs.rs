//! Which scene goes to which file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kampyle::suite::find_scenes;
use kampyle::{Error, Format, Result};

use super::output::{Destination, Output};
use crate::console::refusal;
use crate::overrides::is_stream;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Job {
    pub input: PathBuf,
    pub output: Output,
}

/// The paths that were named, and where their pictures are wanted.
pub struct Request {
    pub paths: Vec<PathBuf>,
    pub destination: Destination,
    pub format: Format,
}

impl Request {
    /// The jobs that can be done, and an error for each of the others.
    pub fn jobs(&self) -> (Vec<Job>, Vec<Error>) {
        let (mut jobs, mut errors) = (Vec::new(), Vec::new());
        for path in &self.paths {
            match self.jobs_in(path) {
                Ok(found) => jobs.extend(found),
                Err(error) => errors.push(error),
            }
        }
        // A scene that is named twice is still one job.
        let mut seen = BTreeSet::new();
        jobs.retain(|Job { input, output }| {
            seen.insert((input.canonicalize().unwrap_or_else(|_| input.clone()), output.clone()))
        });

        let mut writers = BTreeMap::<_, Vec<_>>::new();
        for Job { input, output } in jobs.iter().cloned() {
            writers.entry(output).or_default().push(input);
        }
        errors.extend(writers.iter().filter_map(|(output, inputs)| self.collision(output, inputs)));
        jobs.retain(|job| writers[&job.output].len() == 1);
        (jobs, errors)
    }

    fn jobs_in(&self, path: &Path) -> Result<Vec<Job>> {
        let job = |input, relative: &Path| Job {
            input,
            output: self.destination.of(relative, self.format),
        };
        if is_stream(path) {
            return Ok(vec![job(path.to_owned(), Path::new("stdin"))]);
        }
        let found = find_scenes(path)?;
        if found.is_empty() {
            let message = format!("there is no .toml or .json file in `{}`", path.display());
            return Err(refusal(message, "name a model file directly, or another folder"));
        }
        Ok(found.into_iter().map(|scene| job(scene.path, &scene.relative)).collect())
    }

    fn collision(&self, output: &Output, inputs: &[PathBuf]) -> Option<Error> {
        let [first, second] = inputs.first_chunk()?.each_ref().map(|path| path.display());
        let help = match self.destination {
            Destination::One(_) => "give `-o` a folder",
            Destination::Folder(_) => "rename one, or name a folder that holds both",
        };
        Some(refusal(format!("{first} and {second} would both be written to {output}"), help))
    }
}
