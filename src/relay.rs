//! Making things on every thread, while one thread takes them in order.
//!
//! Making all first and then joining them would leave the other threads idle during the joining,
//! and would need twice the memory, all of it fresh.

use rayon::prelude::*;

/// With fewer, threads would spend much of each round waiting for its last job.
const JOBS_A_THREAD: usize = 8;

/// Has this thread `take` what `make` makes of each job, in order, until it gives `None`.
pub fn relay<J: Sync, T: Send>(
    jobs: &[J],
    make: impl Fn(&J) -> T + Sync,
    mut take: impl FnMut(&J, T) -> Option<()>,
) -> Option<()> {
    let mut ready = Vec::new();
    for round in jobs.chunks(JOBS_A_THREAD * rayon::current_num_threads()).chain([&[][..]]) {
        let mut made = Vec::new();
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                made = round.par_iter().with_max_len(1).map(|job| (job, make(job))).collect()
            });
            ready.drain(..).try_for_each(|(job, thing)| take(job, thing))
        })?;
        ready = made;
    }
    Some(())
}

#[test]
fn things_are_taken_in_order_until_one_is_refused() {
    let jobs = Vec::from_iter(0..1000);
    for (refused, outcome) in [(1000, Some(())), (700, None)] {
        let mut taken = Vec::new();
        let take = |&job: &i32, square| (job != refused).then(|| taken.push(square));
        assert_eq!(relay(&jobs, |job| job * job, take), outcome);
        assert!(taken.into_iter().eq((0..refused).map(|job| job * job)));
    }
}
