//! Measuring elapsed time. The library reads the clock only here.

use std::time::{Duration, Instant};

/// `wasm32-unknown-unknown` has no clock, and `Instant::now` panics there.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// Measures the time since it was started. On a target without a clock it always reads zero.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch(Option<Instant>);

impl Stopwatch {
    #[expect(clippy::disallowed_methods, reason = "guarded by `HAS_CLOCK`")]
    pub fn start() -> Self {
        Self(HAS_CLOCK.then(Instant::now))
    }

    pub fn elapsed(self) -> Duration {
        self.0.map_or(Duration::ZERO, |start| start.elapsed())
    }
}
