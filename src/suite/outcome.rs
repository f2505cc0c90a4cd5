//! The result of a whole run, and its output as text, JSON, HTML and JUnit XML.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::case::{Case, Status, Subject};
use super::{junit, report};
use crate::base::Confinement;
use crate::base::error::Result;
use crate::export::image::write_atomically;

/// The cases of a run. `Display` gives a line for each case that is not [`Status::Passed`], then
/// the summary.
#[derive(Clone, Debug)]
pub struct Outcome {
    cases: Vec<Case>,
    /// Whether the whole suite is empty, which is a failure because it suggests a wrong path. An
    /// empty shard of a non-empty suite is normal.
    found_nothing: bool,
    /// Checks the links through which the results are saved.
    confinement: Confinement,
}

impl Outcome {
    pub(super) fn new(mut cases: Vec<Case>, found_nothing: bool) -> Self {
        cases.sort_by_key(|case| case.status.sort_order());
        Self { cases, found_nothing, confinement: Confinement::default() }
    }

    pub(super) fn confined_to(self, confinement: Confinement) -> Self {
        Self { confinement, ..self }
    }

    /// The cases, with the most severe status first and then in order of path.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// Whether there was something to compare, and no case failed.
    pub fn is_success(&self) -> bool {
        !self.found_nothing && !self.cases.iter().any(|case| case.status.is_failure())
    }

    /// How many cases have each status, such as `1 changed, 40 passed`.
    pub fn summary(&self) -> String {
        let groups = self.cases.chunk_by(|a, b| a.status.sort_order() == b.status.sort_order());
        let counts = groups.map(|group| match (group.len(), &group[0].status) {
            (count @ 2.., Status::Error(_)) => format!("{count} errors"),
            (count, status) => format!("{count} {}", status.label()),
        });
        match (self.found_nothing, self.cases.is_empty()) {
            (true, _) => "found nothing to compare".into(),
            (_, true) => "this shard has no scenes".into(),
            _ => counts.collect::<Vec<_>>().join(", "),
        }
    }

    /// A JSON object with `match`, a list of `images` and, if there are any, a list of `models`.
    ///
    /// Each item has `name` and `status` and, where they apply, `error` or the keys of
    /// [`Statistics::to_json`](crate::compare::Statistics::to_json) or
    /// [`ModelStatistics::to_json`](crate::compare::ModelStatistics::to_json).
    pub fn to_json(&self) -> Value {
        let item = |case: &Case| {
            let statistics = case.statistics.map(|found| found.to_json());
            let statistics = statistics.or(case.model_statistics.map(|found| found.to_json()));
            let mut object = statistics.unwrap_or(json!({}));
            object["name"] = json!(case.name);
            object["status"] = json!(case.status.label());
            if let Status::Error(error) = &case.status {
                object["error"] = json!(error.to_string());
            }
            object
        };
        let (models, images): (Vec<_>, Vec<_>) =
            self.cases.iter().partition(|case| case.subject == Subject::Model);
        let mut json = json!({ "match": self.is_success() });
        json["images"] = images.into_iter().map(item).collect();
        if !models.is_empty() {
            json["models"] = models.into_iter().map(item).collect();
        }
        json
    }

    /// Writes `index.html` in `folder`: one page that needs no other file and no network.
    /// It shows pictures if the run kept them.
    pub fn save_report(&self, folder: impl AsRef<Path>) -> Result<()> {
        let path = folder.as_ref().join("index.html");
        self.save(&path, |out| report::write(out, &self.cases, &self.summary()))
    }

    /// Writes the JUnit XML that CI systems read.
    pub fn save_junit(&self, path: impl AsRef<Path>) -> Result<()> {
        // An empty suite fails, so give the CI system one failed case to show.
        let placeholder = [Case::new(self.summary(), Status::New)];
        let cases = if self.found_nothing { &placeholder[..] } else { &self.cases };
        self.save(path.as_ref(), |out| junit::write(out, cases))
    }

    /// Writes each difference image that the run kept into `folder`. A file has its case's name,
    /// with `.png` appended unless the name already ends in it. A model's has `.model.png` instead
    /// if an image has taken that name.
    pub fn save_pictures(&self, folder: impl AsRef<Path>) -> Result<()> {
        for case in &self.cases {
            let pictures = &case.pictures;
            let Some(png) = pictures.side_by_side.as_ref().or(pictures.difference.as_ref()) else {
                continue;
            };
            let stem = case.name.strip_suffix(".png").unwrap_or(&case.name);
            let mut name = format!("{stem}.png");
            if case.subject == Subject::Model && self.cases.iter().any(|other| other.name == name) {
                name = format!("{stem}.model.png");
            }
            let path = folder.as_ref().join(name);
            self.save(&path, |out| out.write_all(png))?;
        }
        Ok(())
    }

    fn save(
        &self,
        path: &Path,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        self.confinement.check(path)?;
        Ok(write_atomically(path, content)?)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for case in self.cases.iter().filter(|case| case.status != Status::Passed) {
            writeln!(f, "{:8} {case}", case.status.label())?;
        }
        f.write_str(&self.summary())
    }
}
