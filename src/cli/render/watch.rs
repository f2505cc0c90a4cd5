//! `--watch`: rendering a scene again whenever a file that it reads changes.

use std::collections::BTreeMap;
use std::path::Path;
use std::thread;
use std::time::{Duration, SystemTime};

use super::batch::{JobResult, RenderBatch};
use super::depfile;
use super::jobs::{RenderJob, RenderRequest};
use super::snapshot::FileSnapshot;
use crate::console;

const POLL_INTERVAL: Duration = Duration::from_millis(80);

/// Runs until the process is interrupted. Errors are printed and do not end the loop.
pub fn watch(request: &RenderRequest, batch: &RenderBatch, depfile_path: Option<&Path>) -> ! {
    let mut last_runs = BTreeMap::<RenderJob, (FileSnapshot, JobResult)>::new();
    let mut last_errors = Vec::new();
    console::eprint("watching for changes; Ctrl-C stops");
    loop {
        // Folders are searched each time, since a scene may have been added.
        let (jobs, errors) = request.jobs();
        errors.iter().filter(|it| !last_errors.contains(*it)).for_each(console::eprint_paragraph);
        last_errors = errors;
        last_runs.retain(|job, _| jobs.contains(job));
        let is_multi_scene = jobs.len() > 1;
        let if_stale = |job: RenderJob| {
            let now = match last_runs.get(&job) {
                Some((previous, _)) => Some(previous.refreshed()).filter(|now| now != previous)?,
                None => FileSnapshot::of(&job.input),
            };
            Some((job, now))
        };
        let (stale, before): (Vec<_>, Vec<_>) = jobs.into_iter().filter_map(if_stale).unzip();
        #[expect(clippy::disallowed_methods, reason = "the command line has a clock")]
        let start = SystemTime::now();
        // Debounce: an editor may still be saving, so wait and continue only if nothing changed.
        thread::sleep(POLL_INTERVAL);
        if stale.is_empty() || before.iter().any(|previous| previous.refreshed() != *previous) {
            continue;
        }
        let results = batch.run(&stale, is_multi_scene);
        // Take the snapshots before printing, so that a save in response to a message is seen.
        let snapshots: Vec<_> = before
            .iter()
            .zip(&results)
            .map(|(snapshot, result)| snapshot.after_reading(&result.inputs, start))
            .collect();
        results.iter().for_each(JobResult::print_messages);
        batch.print_timings(&results);
        for ((job, snapshot), result) in stale.into_iter().zip(snapshots).zip(results) {
            if !result.has_failed {
                console::eprint(format_args!("wrote {}", job.output));
            }
            last_runs.insert(job, (snapshot, result));
        }
        if let Some(path) = depfile_path {
            depfile::write(path, last_runs.values().map(|(_, result)| result))
                .unwrap_or_else(console::eprint);
        }
    }
}
