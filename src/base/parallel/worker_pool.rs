//! Sharing jobs among threads that each keep their buffers from one job to the next.
//!
//! rayon's `map_init` makes new state for every split of the work, and fresh memory costs more
//! than a small picture takes to draw.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// A worker for each thread of the current pool. Each is made when it is first given a job.
pub struct WorkerPool<W>(Vec<Option<W>>);

impl<W: Send> WorkerPool<W> {
    pub fn new() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| None).collect())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Gives out the jobs in order, each to whichever worker is free.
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
