//! A parallel map whose results are consumed in order while later ones are still being computed.
//!
//! Collecting all the results first would leave the other threads idle while they are consumed, and
//! would need twice the memory, all of it newly allocated.

use rayon::prelude::*;

/// The batch size per thread. With smaller batches, threads would spend much of their time waiting
/// for the last job of each.
const JOBS_PER_THREAD: usize = 8;

/// Runs `map` on the jobs in parallel, and passes each result to `consume` in order, on the calling
/// thread. Stops and returns `None` as soon as `consume` does.
pub fn par_map_ordered<J: Sync, T: Send>(
    jobs: &[J],
    map: impl Fn(&J) -> T + Sync,
    mut consume: impl FnMut(&J, T) -> Option<()>,
) -> Option<()> {
    let batch_len = JOBS_PER_THREAD * rayon::current_num_threads();
    let consume = |(job, result)| consume(job, result).ok_or(());
    par_map_batches(jobs.iter(), batch_len, |job| (job, map(job)), consume).ok()
}

/// The general form of [`par_map_ordered`], for jobs that come from a stream.
///
/// While one batch of `batch_len` results is consumed, the next is taken from `jobs` and mapped. So
/// at most two batches are in memory at once. `batch_len` must not be zero.
pub fn par_map_batches<J: Send, T: Send, E>(
    jobs: impl Iterator<Item = J> + Send,
    batch_len: usize,
    map: impl Fn(J) -> T + Sync,
    mut consume: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    debug_assert!(batch_len > 0);
    let (mut jobs, mut ready) = (jobs.fuse(), Vec::new());
    loop {
        let mut mapped = Vec::new();
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                let batch: Vec<J> = jobs.by_ref().take(batch_len).collect();
                mapped = batch.into_par_iter().with_max_len(1).map(&map).collect();
            });
            ready.into_iter().try_for_each(&mut consume)
        })?;
        if mapped.is_empty() {
            return Ok(());
        }
        ready = mapped;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_consumed_in_order_until_the_consumer_stops() {
        let jobs = Vec::from_iter(0..1000);
        for (stop_at, outcome) in [(1000, Some(())), (700, None)] {
            let mut consumed = Vec::new();
            let consume = |&job: &i32, square| (job != stop_at).then(|| consumed.push(square));
            assert_eq!(par_map_ordered(&jobs, |job| job * job, consume), outcome);
            assert!(consumed.into_iter().eq((0..stop_at).map(|job| job * job)));
        }
    }

    #[test]
    fn a_stream_is_read_only_one_batch_ahead() {
        let mut jobs = 0..;
        let consume = |job| if job < 25 { Ok(()) } else { Err(job) };
        assert_eq!(par_map_batches(&mut jobs, 10, |job| job, consume), Err(25));
        assert_eq!(jobs.next(), Some(40));
    }
}
