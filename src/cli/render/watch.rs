//! Drawing each scene again when a file that went into it changes.

use std::collections::BTreeMap;
use std::path::Path;
use std::thread;
use std::time::{Duration, SystemTime};

use super::batch::{Batch, Done};
use super::depfile;
use super::jobs::{Job, Request};
use super::snapshot::Snapshot;
use crate::console;

const INTERVAL: Duration = Duration::from_millis(80);

/// Shows errors and carries on, until the process is interrupted.
pub fn watch(request: &Request, batch: &Batch, rules: Option<&Path>) -> ! {
    let (mut known, mut known_errors) = (BTreeMap::<Job, (Snapshot, Done)>::new(), Vec::new());
    console::note("watching for changes; Ctrl-C stops");
    loop {
        // Folders are searched each time, since a scene may have been added.
        let (jobs, errors) = request.jobs();
        errors.iter().filter(|it| !known_errors.contains(*it)).for_each(console::note_apart);
        known_errors = errors;
        known.retain(|job, _| jobs.contains(job));
        let several = jobs.len() > 1;
        let if_stale = |job: Job| {
            let now = match known.get(&job) {
                Some((then, _)) => Some(then.retaken()).filter(|now| now != then)?,
                None => Snapshot::of(&job.input),
            };
            Some((job, now))
        };
        let (stale, before): (Vec<_>, Vec<_>) = jobs.into_iter().filter_map(if_stale).unzip();
        let start = SystemTime::now();
        // An editor may be part-way through saving, so wait, and go on only if all is quiet.
        thread::sleep(INTERVAL);
        if stale.is_empty() || before.iter().any(|then| then.retaken() != *then) {
            continue;
        }
        let done = batch.draw(&stale, several);
        // Taken first, so that a save which answers a message is seen as a change.
        let snapshots: Vec<_> = before
            .iter()
            .zip(&done)
            .map(|(it, done)| it.after_reading(&done.inputs, start))
            .collect();
        done.iter().for_each(Done::note_messages);
        batch.note_timings(&done);
        for ((job, snapshot), done) in stale.into_iter().zip(snapshots).zip(done) {
            if !done.has_failed {
                console::note(format_args!("wrote {}", job.output));
            }
            known.insert(job, (snapshot, done));
        }
        if let Some(path) = rules {
            depfile::write(path, known.values().map(|(_, done)| done))
                .unwrap_or_else(console::note);
        }
    }
}
