//! An error instead of an abort when a picture needs more memory than the system will give.
//!
//! Rust aborts when an allocation fails, and most allocations are made by collections and by other
//! crates. So a stage that is about to use much memory first asks for all of it as one block, and
//! frees that again. The block is never touched, so it costs only a system call.

use std::sync::atomic::{AtomicU64, Ordering};

use super::error::Diagnostic;
use super::limits;

/// A picture whose objects need more than this gets a warning.
const LARGE_BYTES: u64 = 1 << 30;

/// Smaller requests are granted without asking the system.
const MIN_CHECKED_BYTES: u64 = 16 << 20;

/// The memory that must stay free for the allocations that are too small to check.
const HEADROOM_BYTES: u64 = 64 << 20;

/// A growing total is checked each time that it passes a multiple of this.
const GROWTH_STEP_BYTES: u64 = 4 << 20;

/// About the most that the sampling budgets let one curved solid or formula take.
const MAX_NEXT_OBJECT_BYTES: u64 = 128 << 20;

/// The sum of all [`Reservation`]s.
static RESERVED_BYTES: AtomicU64 = AtomicU64::new(0);

/// A claim on memory, which keeps other threads from counting on the same memory until it is
/// dropped.
#[derive(Debug, Default)]
#[must_use]
pub struct Reservation(u64);

impl Reservation {
    /// Claims `bytes` more, as [`reserve`] does.
    pub fn grow(&mut self, bytes: u64) -> Result<(), Diagnostic> {
        self.0 += std::mem::take(&mut reserve(bytes)?.0);
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        RESERVED_BYTES.fetch_sub(self.0, Ordering::Relaxed);
    }
}

/// Claims `bytes` that are about to be allocated, or fails if the system would refuse them.
pub fn reserve(bytes: u64) -> Result<Reservation, Diagnostic> {
    if bytes < MIN_CHECKED_BYTES {
        return Ok(Reservation(0));
    }
    let others = RESERVED_BYTES.fetch_add(bytes, Ordering::Relaxed);
    let reservation = Reservation(bytes);
    if can_allocate(bytes.saturating_add(others).saturating_add(HEADROOM_BYTES)) {
        return Ok(reservation);
    }
    let message = format!("out of memory: the picture needs about {} more", format_bytes(bytes));
    Err(Diagnostic::error(message).with_help(
        "use fewer objects, or a smaller size or dpi; PNG and JPEG need the least memory",
    ))
}

/// Checks a `total` that has just grown by `added`, for memory that is allocated object by object.
/// About half of the total must be for later stages, and not allocated yet.
pub fn check_growth(total: u64, added: u64) -> Result<(), Diagnostic> {
    if total / GROWTH_STEP_BYTES == (total - added) / GROWTH_STEP_BYTES {
        return Ok(());
    }
    limits::MEMORY.check(total >> 20)?;
    // Each thread may be at work on an object like the last.
    let next_objects = added.min(MAX_NEXT_OBJECT_BYTES) * rayon::current_num_threads() as u64;
    reserve(total / 2 + next_objects + MIN_CHECKED_BYTES).map(drop)
}

/// The warning for a picture whose objects need `bytes`, if that is very much.
pub fn large_scene_warning(bytes: u64) -> Option<Diagnostic> {
    (bytes > LARGE_BYTES).then(|| {
        let message = format!("the objects need more than {} GiB of memory", bytes >> 30);
        Diagnostic::warning(message).with_help(limits::MEMORY.help)
    })
}

fn can_allocate(bytes: u64) -> bool {
    let mut block = Vec::<u8>::new();
    let is_granted =
        usize::try_from(bytes).is_ok_and(|bytes| block.try_reserve_exact(bytes).is_ok());
    // The optimizer would otherwise remove the allocation, and assume that it succeeds.
    std::hint::black_box(&block);
    is_granted
}

/// An amount of memory, for a message.
fn format_bytes(bytes: u64) -> String {
    match bytes.div_ceil(1 << 20) {
        mebibytes @ ..1024 => format!("{mebibytes} MiB"),
        mebibytes => format!("{:.1} GiB", mebibytes as f64 / 1024.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_total_that_passes_a_step_is_checked() {
        let past_limit = (limits::MEMORY.max << 20) + GROWTH_STEP_BYTES;
        assert!(check_growth(past_limit, 1).unwrap_err().message().contains("past the limit"));
        assert!(check_growth(past_limit + 1, 1).is_ok());
    }

    #[test]
    fn an_amount_has_the_unit_that_suits_it() {
        assert_eq!([5 << 20, 3 << 29].map(format_bytes), ["5 MiB", "1.5 GiB"]);
    }
}
