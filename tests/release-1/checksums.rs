//! Detects edits to the stored scenes, their baselines, the list of keys and the example programs.

use std::fs;

use crate::support::{files_under, repository};

/// Each line is a CRC-32 and a path under `tests/`.
const CHECKSUMS: &str = include_str!("checksums.txt");

fn checksum(name: &str) -> String {
    let bytes = fs::read(repository("tests").join(name)).unwrap_or_else(|e| panic!("{name}: {e}"));
    format!("{:08x}", zlib_rs::crc32::crc32(0, &bytes))
}

/// Whether `name` is a baseline that the changelog names, on one line with its new checksum.
/// The checksum keeps one entry from excusing every later change to the same file.
fn is_corrected(name: &str, checksum: &str, changelog: &str) -> bool {
    name.strip_prefix("version-1/baselines/").is_some_and(|baseline| {
        let quoted = format!("`{baseline}`");
        changelog.lines().any(|line| line.contains(&quoted) && line.contains(checksum))
    })
}

#[test]
fn no_stored_file_is_edited() {
    let changelog = fs::read_to_string(repository("CHANGELOG.md")).unwrap();
    let edited: Vec<_> = CHECKSUMS
        .lines()
        .map(|line| line.split_once(' ').unwrap())
        .map(|(stored, name)| (name, stored, checksum(name)))
        .filter(|(name, stored, now)| stored != now && !is_corrected(name, now, &changelog))
        .map(|(name, _, now)| format!("{name} is now {now}"))
        .collect();
    assert!(
        edited.is_empty(),
        "{edited:#?}\nRestore them. For a corrected baseline, see docs/compatibility.md."
    );
}

#[test]
fn every_stored_file_has_a_checksum() {
    let tests = repository("tests");
    let unlisted: Vec<_> = ["version-1", "release-1/examples"]
        .iter()
        .flat_map(|folder| files_under(&tests.join(folder)))
        .map(|path| path.strip_prefix(&tests).unwrap().to_str().unwrap().replace('\\', "/"))
        .filter(|name| !name.contains("/.") && !CHECKSUMS.contains(&format!(" {name}\n")))
        .map(|name| format!("{} {name}", checksum(&name)))
        .collect();
    assert!(unlisted.is_empty(), "add to checksums.txt:\n{}", unlisted.join("\n"));
}

#[test]
fn the_changelog_excuses_only_one_version_of_one_baseline() {
    let changelog = "- `a.png` (0123abcd), `a.toml`: the arrow was too short.";
    assert!(is_corrected("version-1/baselines/a.png", "0123abcd", changelog));
    assert!(!is_corrected("version-1/baselines/a.png", "ffffffff", changelog));
    assert!(!is_corrected("version-1/baselines/b.png", "0123abcd", changelog));
    assert!(!is_corrected("version-1/scenes/a.toml", "0123abcd", changelog));
}
