//! Renders the scenes that were stored with a released format, and compares them with their
//! baselines exactly. `tests/release-1` checks that they use every key and are not edited.

use kampyle::suite::{Status, Suite};

use crate::support::repository;

#[test]
fn scenes_of_version_1_draw_their_baselines() {
    let mut suite = Suite::default();
    suite.paths = vec![repository("tests/version-1/scenes")];
    suite.baseline = repository("tests/version-1/baselines");
    let outcome = suite.run().unwrap();
    assert!(outcome.is_success(), "{outcome}");
    for case in outcome.cases() {
        assert_eq!((&case.status, &case.warnings[..]), (&Status::Passed, &[][..]), "{case}");
    }
}
