//! What the tests of all modules share.

use proptest::test_runner::{Config as ProptestConfig, RngSeed};

/// Makes a property test try the same `cases` on every run, and leave no files behind.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}
