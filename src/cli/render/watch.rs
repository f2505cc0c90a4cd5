//! Drawing each scene again when a file that went into it changes.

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

/// Shows errors and carries on, until the process is interrupted.
pub fn watch(request: &RenderRequest, batch: &RenderBatch, depfile_path: Option<&Path>) -> ! {
    let (mut known, mut known_errors) =
        (BTreeMap::<RenderJob, (FileSnapshot, JobResult)>::new(), Vec::new());
    console::eprint("watching for changes; Ctrl-C stops");
    loop {
        // Folders are searched each time, since a scene may have been added.
        let (jobs, errors) = request.jobs();
        errors.iter().filter(|it| !known_errors.contains(*it)).for_each(console::eprint_paragraph);
        known_errors = errors;
        known.retain(|job, _| jobs.contains(job));
        let is_multi_scene = jobs.len() > 1;
        let if_stale = |job: RenderJob| {
            let now = match known.get(&job) {
                Some((previous, _)) => Some(previous.refreshed()).filter(|now| now != previous)?,
                None => FileSnapshot::of(&job.input),
            };
            Some((job, now))
        };
        let (stale, before): (Vec<_>, Vec<_>) = jobs.into_iter().filter_map(if_stale).unzip();
        let start = SystemTime::now();
        // An editor may be part-way through saving, so wait, and go on only if all is quiet.
        thread::sleep(POLL_INTERVAL);
        if stale.is_empty() || before.iter().any(|previous| previous.refreshed() != *previous) {
            continue;
        }
        let done = batch.run(&stale, is_multi_scene);
        // Taken first, so that a save which answers a message is seen as a change.
        let snapshots: Vec<_> = before
            .iter()
            .zip(&done)
            .map(|(it, done)| it.after_reading(&done.inputs, start))
            .collect();
        done.iter().for_each(JobResult::print_messages);
        batch.print_timings(&done);
        for ((job, snapshot), done) in stale.into_iter().zip(snapshots).zip(done) {
            if !done.has_failed {
                console::eprint(format_args!("wrote {}", job.output));
            }
            known.insert(job, (snapshot, done));
        }
        if let Some(path) = depfile_path {
            depfile::write(path, known.values().map(|(_, done)| done))
                .unwrap_or_else(console::eprint);
        }
    }
}
