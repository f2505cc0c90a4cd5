//! Which scene goes to which file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use kampyle::suite::find_scenes;
use kampyle::{Diagnostic, Error, Format};

use crate::overrides::is_stream;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Job {
    pub input: PathBuf,
    pub output: PathBuf,
}

impl Job {
    /// The file for one frame, if the output's name has a place for its number: `%d` or `%04d`.
    pub fn numbered(&self, frame: u32) -> Option<PathBuf> {
        let (before, rest) = self.output.file_name()?.to_str()?.rsplit_once('%')?;
        let (digits, after) = rest.split_once('d')?;
        let width = if digits.is_empty() {
            0
        } else {
            usize::from(digits.strip_prefix('0')?.parse::<u8>().ok()?)
        };
        Some(self.output.with_file_name(format!("{before}{frame:0width$}{after}")))
    }
}

/// The jobs that can be done, and an error for each of the others.
pub fn plan(paths: &[PathBuf], out: Option<&Path>, format: Format) -> (Vec<Job>, Vec<Error>) {
    let (mut jobs, mut errors, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
    let output = |relative: &Path| match out {
        Some(out) if is_stream(out) || Format::of_path(out).is_some() => out.to_owned(),
        _ => out.unwrap_or(Path::new("")).join(relative).with_extension(format.extension()),
    };
    for path in paths {
        if is_stream(path) {
            jobs.push(Job { input: path.clone(), output: output(Path::new("stdin")) });
            continue;
        }
        match find_scenes(path) {
            Ok(found) if found.is_empty() => {
                let message = format!("there is no .toml or .json file in {}", path.display());
                errors.push(
                    Diagnostic::error(message)
                        .with_help("name a model file directly, or another folder")
                        .into(),
                );
            }
            Ok(found) => jobs.extend(
                found.into_iter().map(|it| Job { output: output(&it.relative), input: it.path }),
            ),
            Err(error) => errors.push(error),
        }
    }
    // A scene that is named twice is still one job.
    jobs.retain(|job| {
        seen.insert((job.input.canonicalize().unwrap_or(job.input.clone()), job.output.clone()))
    });

    let mut writers = BTreeMap::<_, Vec<_>>::new();
    jobs.iter()
        .for_each(|job| writers.entry(job.output.clone()).or_default().push(job.input.clone()));
    for (output, inputs) in &writers {
        if let [first, second, ..] = &inputs[..] {
            let [first, second, output] = [first, second, output].map(|path| path.display());
            let error = Diagnostic::error(format!(
                "{first} and {second} would both be written to {output}"
            ));
            errors
                .push(error.with_help("give `-o` a folder, and the scenes different names").into());
        }
    }
    jobs.retain(|job| writers[&job.output].len() == 1);
    (jobs, errors)
}
