//! Compares the scenes with their baselines, as `kampyle test` does.

use kampyle::suite::{Status, Suite};

use super::{SCENES, feature_scenes};
use crate::support::repository;

const BASELINES: &str = "tests/features/baselines";

#[test]
fn every_scene_matches_its_baseline_and_every_baseline_has_a_scene() {
    let mut suite = Suite::default();
    suite.scenes = Some(repository(SCENES));
    suite.baseline = repository(BASELINES);
    let outcome = suite.run().unwrap();
    for case in outcome.cases() {
        assert!(
            case.status == Status::Passed,
            "{outcome}\nTo see the changes, run:\n\
             cargo run -- test --scenes {SCENES} --baseline {BASELINES} --report target/report"
        );
        assert!(case.warnings.is_empty(), "{}: {}", case.name, case.warnings[0]);
    }
    assert_eq!(outcome.cases().len(), feature_scenes().len());
}
