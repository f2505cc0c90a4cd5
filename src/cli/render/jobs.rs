//! Pairing each input scene with its output.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kampyle::suite::find_scenes;
use kampyle::{Error, Format, Result};

use super::output::{Destination, JobOutput};
use crate::console::error_with_help;
use crate::scene_flags::is_stdio;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RenderJob {
    pub input: PathBuf,
    pub output: JobOutput,
}

/// The input paths and the output location from the command line.
pub struct RenderRequest {
    pub paths: Vec<PathBuf>,
    pub destination: Destination,
    pub format: Format,
}

impl RenderRequest {
    /// The valid jobs, and an error for each path that cannot be searched and each output that
    /// several scenes share.
    pub fn jobs(&self) -> (Vec<RenderJob>, Vec<Error>) {
        let (mut jobs, mut errors) = (Vec::new(), Vec::new());
        for path in &self.paths {
            match self.jobs_in(path) {
                Ok(found) => jobs.extend(found),
                Err(error) => errors.push(error),
            }
        }
        // A scene that is named twice is still one job.
        let mut seen = BTreeSet::new();
        jobs.retain(|RenderJob { input, output }| {
            seen.insert((input.canonicalize().unwrap_or_else(|_| input.clone()), output.clone()))
        });

        let mut writers = BTreeMap::<_, Vec<_>>::new();
        for RenderJob { input, output } in jobs.iter().cloned() {
            writers.entry(output).or_default().push(input);
        }
        errors.extend(
            writers.iter().filter_map(|(output, inputs)| self.collision_error(output, inputs)),
        );
        jobs.retain(|job| writers[&job.output].len() == 1);
        (jobs, errors)
    }

    fn jobs_in(&self, path: &Path) -> Result<Vec<RenderJob>> {
        let job = |input, relative: &Path| RenderJob {
            input,
            output: self.destination.output_for(relative, self.format),
        };
        if is_stdio(path) {
            return Ok(vec![job(path.to_owned(), Path::new("stdin"))]);
        }
        let found = find_scenes(path)?;
        if found.is_empty() {
            let message = format!("there is no .toml or .json file in `{}`", path.display());
            return Err(error_with_help(message, "name a model file directly, or another folder"));
        }
        Ok(found.into_iter().map(|scene| job(scene.path, &scene.relative)).collect())
    }

    fn collision_error(&self, output: &JobOutput, inputs: &[PathBuf]) -> Option<Error> {
        let [first, second] = inputs.first_chunk()?.each_ref().map(|path| path.display());
        let help = match self.destination {
            Destination::One(_) => "give `-o` a folder",
            Destination::Folder(_) => "rename one, or name a folder that holds both",
        };
        Some(error_with_help(
            format!("{first} and {second} would both be written to {output}"),
            help,
        ))
    }
}
