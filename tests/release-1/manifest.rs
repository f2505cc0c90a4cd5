//! The parts of `Cargo.toml` that a dependent crate relies on.

use crate::support::{parse_toml, repository};

fn manifest() -> serde_json::Value {
    parse_toml(&std::fs::read_to_string(repository("Cargo.toml")).unwrap())
}

/// Renaming the feature would also turn off the tests in `cli/`, without any of them failing.
#[test]
fn cli_is_a_default_feature() {
    assert!(manifest()["features"]["default"].as_array().unwrap().contains(&"cli".into()));
}

/// A caller who also depends on one of these crates needs the same major version of it.
#[test]
fn crates_in_public_signatures_keep_their_major_versions() {
    let manifest = manifest();
    for (name, major) in [("glam", "0.34."), ("image", "0.25."), ("serde_json", "1.")] {
        // A dependency is a version or a table, here or in the workspace's list.
        let lists = [&manifest["dependencies"], &manifest["workspace"]["dependencies"]];
        let mut entries = lists.into_iter().flat_map(|list| [&list[name], &list[name]["version"]]);
        let version = entries.find_map(|entry| entry.as_str()).unwrap();
        assert!(format!("{version}.").starts_with(major), "{name} is {version}");
    }
}
