//! Scenes and baselines that were stored with a released format. They are not to be edited.

use kampyle::suite::{Status, Suite};

use crate::support::repository;

#[test]
fn files_of_version_1_open_whole() {
    let mut suite = Suite::default();
    suite.paths = vec![repository("tests/version-1/scenes")];
    suite.baseline = repository("tests/version-1/baselines");
    // Enough for a correction to move edges and shades, and too little to lose an object.
    (suite.tolerance.perceptual, suite.tolerance.ignore_aa) = (Some(0.1), true);
    let outcome = suite.run().unwrap();
    assert_eq!(outcome.cases().len(), 3, "{outcome}");
    for case in outcome.cases() {
        assert!(case.status == Status::Passed && case.warnings.is_empty(), "{outcome}");
    }
}
