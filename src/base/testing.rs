//! Helpers for the unit tests of every layer.

use fearless_simd::Level;
use proptest::test_runner::{Config as ProptestConfig, RngSeed};

/// Makes a property test try the same `cases` on every run, and leave no files behind.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Every SIMD level that this processor supports.
pub fn simd_levels() -> Vec<Level> {
    let best = Level::new();
    let mut simd_levels = vec![Level::baseline(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    simd_levels.extend(
        best.as_sse4_2().map(Level::Sse4_2).into_iter().chain(best.as_avx2().map(Level::Avx2)),
    );
    simd_levels
}
