//! Runs jobs in parallel on workers that keep their buffers from one job to the next.
//!
//! rayon's `map_init` creates new state for every split of the work, and allocating that memory
//! takes longer than drawing a small picture.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// One worker's state for each thread of the current rayon pool. Each is created on its first job.
pub struct WorkerPool<W>(Vec<Option<W>>);

impl<W: Send> WorkerPool<W> {
    pub fn new() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| None).collect())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Runs `work` on every job. Jobs start in order, each on whichever worker is free.
    pub fn for_each<J>(
        &mut self,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, J) + Sync,
    ) {
        let queue = Mutex::new(jobs);
        let next_job = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.0.par_iter_mut().for_each(|worker| {
            while let Some(job) = next_job() {
                work(worker.get_or_insert_with(&new_worker), job);
            }
        });
    }
}
