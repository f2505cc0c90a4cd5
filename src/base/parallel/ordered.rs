//! Making things on every thread, while one thread takes them in order.
//!
//! Making all first and then joining them would leave the other threads idle during the joining,
//! and would need twice the memory, all of it fresh.

use rayon::prelude::*;

/// With fewer, threads would spend much of each round waiting for its last job.
const JOBS_PER_THREAD: usize = 8;

/// Has this thread `take` what `make` makes of each job, in order, until it gives `None`.
pub fn par_map_ordered<J: Sync, T: Send>(
    jobs: &[J],
    map: impl Fn(&J) -> T + Sync,
    mut consume: impl FnMut(&J, T) -> Option<()>,
) -> Option<()> {
    let mut ready = Vec::new();
    for batch in jobs.chunks(JOBS_PER_THREAD * rayon::current_num_threads()).chain([&[][..]]) {
        let mut mapped = Vec::new();
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                mapped = batch.par_iter().with_max_len(1).map(|job| (job, map(job))).collect()
            });
            ready.drain(..).try_for_each(|(job, result)| consume(job, result))
        })?;
        ready = mapped;
    }
    Some(())
}

#[test]
fn things_are_taken_in_order_until_one_is_refused() {
    let jobs = Vec::from_iter(0..1000);
    for (refused, outcome) in [(1000, Some(())), (700, None)] {
        let mut taken = Vec::new();
        let consume = |&job: &i32, square| (job != refused).then(|| taken.push(square));
        assert_eq!(par_map_ordered(&jobs, |job| job * job, consume), outcome);
        assert!(taken.into_iter().eq((0..refused).map(|job| job * job)));
    }
}
