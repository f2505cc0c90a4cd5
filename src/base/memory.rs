//! An error instead of an abort when a picture needs more memory than the system will give.
//!
//! Rust aborts when an allocation fails, and most allocations are made by collections and by other
//! crates. So a stage that is about to use much memory first asks for all of it as one block, and
//! frees that again. The block is never touched, so it costs only a system call.
//!
//! Layout and drawing have no other way to fail, and return no `Result`. They [`cancel`] instead,
//! which unwinds through rayon to the nearest [`catch`], as rustc does with a fatal error.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering};

use super::error::{Diagnostic, Result};

/// Smaller requests are granted without asking the system.
const MIN_CHECKED_BYTES: u64 = 16 << 20;

/// The memory that must stay free for the allocations that are too small to check.
const HEADROOM_BYTES: u64 = 192 << 20;

/// The sum of all [`Reservation`]s.
static RESERVED_BYTES: AtomicU64 = AtomicU64::new(0);

/// A claim on memory, which keeps other threads from counting on the same memory until it is
/// dropped.
#[derive(Debug)]
#[must_use]
pub struct Reservation(u64);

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
    Err(Diagnostic::error(message).with_help(if others == 0 {
        "use a smaller size, dpi or zoom, or fewer objects; a PNG or a JPEG needs the least memory"
    } else {
        "draw fewer pictures at once, or use a smaller size, dpi or zoom, or fewer objects"
    }))
}

/// Like [`reserve`], but [`cancel`]s the work if it fails.
pub fn reserve_or_cancel(bytes: u64) -> Reservation {
    reserve(bytes).unwrap_or_else(|error| cancel(error))
}

/// Abandons the current work, and makes the enclosing [`catch`] return `error`.
pub fn cancel(error: Diagnostic) -> ! {
    // Unlike `panic!`, this prints nothing.
    panic::resume_unwind(Box::new(error))
}

/// Runs `work`, and returns the error with which it was [`cancel`]led, if it was.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    // Cancelled work leaves behind only caches, whose entries are either complete or absent.
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
        Ok(error) => *error,
        Err(payload) => panic::resume_unwind(payload),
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
pub fn format_bytes(bytes: u64) -> String {
    match bytes.div_ceil(1 << 20) {
        mebibytes @ ..1024 => format!("{mebibytes} MiB"),
        mebibytes => format!("{:.1} GiB", mebibytes as f64 / 1024.0),
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn cancelling_on_a_worker_thread_gives_the_error_to_the_caller() {
        let error = Diagnostic::error("too large");
        let work = |index| if index == 77 { cancel(error.clone()) } else { index };
        let sum = |end: u32| catch(|| (0..end).into_par_iter().map(work).sum::<u32>());
        assert_eq!([sum(11), sum(100)], [Ok(55), Err(error.clone())]);
    }

    #[test]
    #[should_panic = "a bug"]
    fn a_panic_is_not_caught() {
        let _ = catch::<()>(|| panic!("a bug"));
    }

    #[test]
    fn an_amount_has_the_unit_that_suits_it() {
        assert_eq!([5 << 20, 3 << 29].map(format_bytes), ["5 MiB", "1.5 GiB"]);
    }
}
