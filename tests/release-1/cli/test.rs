//! `kampyle test`.

use std::collections::BTreeMap;
use std::fs;

use crate::support::{Folder, dotted_image, edge_image, grey_image, grey_scene};

/// For each test case of a JUnit file, its name and its child element's `tag type`, if it has one.
fn junit_cases(xml: &str) -> BTreeMap<String, String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
    let describe = |case: roxmltree::Node| {
        assert_eq!(case.attribute("classname"), Some("kampyle"));
        let result = case.first_element_child().map(|child| {
            assert!(child.has_attribute("message") && child.text().is_some());
            format!("{} {}", child.tag_name().name(), child.attribute("type").unwrap())
        });
        (case.attribute("name").unwrap().to_owned(), result.unwrap_or_default())
    };
    cases.map(describe).collect()
}

#[test]
fn exit_statuses() {
    let folder = Folder::with_suite();
    folder.write("empty/readme.txt", "");
    folder.write("bad/a.toml", "?");
    for (arguments, status) in [
        ("scenes/passed.toml", 0),
        ("scenes/passed.toml scenes/changed.toml", 1),
        ("scenes/new.toml", 1),
        ("", 1),
        ("empty", 1),
        ("bad", 2),
        ("absent", 2),
        ("scenes/passed.toml --prune", 2),
        ("--shard 1/2 --prune", 2),
        ("--shard 3/2", 2),
    ] {
        folder.run(&format!("test {arguments}"), status);
    }
    assert!(!folder.has("output/new.png") && folder.has("output/orphaned.png"));
    assert_eq!(folder.image("output/changed.png"), grey_image(100));
}

#[test]
fn update_and_prune() {
    let folder = Folder::with_suite();
    let passed = folder.read("output/passed.png");
    folder.run("test scenes/changed.toml --update", 0);
    assert!(folder.image("output/changed.png") == grey_image(110) && !folder.has("output/new.png"));
    folder.run("test --update", 0);
    // An orphan fails nothing, and a baseline that matches keeps its bytes.
    folder.run("test", 0);
    assert!(folder.has("output/orphaned.png") && folder.read("output/passed.png") == passed);
    folder.run("test --prune --junit junit.xml", 0);
    assert!(!folder.has("output/orphaned.png") && folder.has("output/new.png"));
    assert_eq!(junit_cases(&folder.text("junit.xml"))["orphaned.png"], "skipped pruned");
}

#[test]
fn baselines_mirror_the_scene_folder() {
    let folder = Folder::new();
    folder.write("docs/figures/a.toml", grey_scene(9));
    folder.run("test docs/figures --baseline one --update", 0);
    folder.run("test docs/figures --baseline two --scenes docs --update", 0);
    assert!(folder.has("one/a.png") && folder.has("two/figures/a.png"));
}

#[test]
fn junit_and_report() {
    let folder = Folder::with_suite();
    folder.write("scenes/error.toml", "?");
    folder.run("test --junit junit.xml --report report", 2);
    assert!(folder.text("report/index.html").contains("changed.png"));

    let xml = folder.text("junit.xml");
    let expected = [
        ("changed.png", "failure changed"),
        ("error.png", "error error"),
        ("new.png", "failure new"),
        ("orphaned.png", "skipped orphaned"),
        ("passed.png", ""),
    ];
    assert_eq!(junit_cases(&xml), expected.map(|(a, b)| (a.to_owned(), b.to_owned())).into());
    let document = roxmltree::Document::parse(&xml).unwrap();
    let suites = document.root_element();
    let suite = suites.first_element_child().unwrap();
    assert!(suites.has_tag_name("testsuites") && suite.has_tag_name("testsuite"));
    for (name, value) in [("name", "kampyle"), ("tests", "5"), ("failures", "2"), ("errors", "1")] {
        assert_eq!([suites.attribute(name), suite.attribute(name)], [Some(value); 2]);
    }
    assert_eq!(suite.attribute("skipped"), Some("1"));
}

/// Shards of one suite may run on different releases, so the split must not move.
#[test]
fn a_shard_is_chosen_by_the_crc32_of_the_baseline_name() {
    let folder = Folder::with_suite();
    for index in 1..=3 {
        folder.run(&format!("test --shard {index}/3 --junit junit.xml --update"), 0);
        let found: Vec<_> = junit_cases(&folder.text("junit.xml")).into_keys().collect();
        let mut expected = vec!["changed.png", "new.png", "orphaned.png", "passed.png"];
        expected.retain(|name| zlib_rs::crc32::crc32(0, name.as_bytes()) % 3 + 1 == index);
        assert_eq!(found, expected);
    }
}

#[test]
fn each_tolerance_works_as_a_flag_and_as_a_key() {
    let white = grey_scene(255);
    let hard_edge = "canvas = { size = [10, 10], mode = 'pixel' }
        object = [{ type = 'polygon', space = 'pixel', fill = 'black', points = [[-5, -5], [3.5, -5], [3.5, 15], [-5, 15]] }]\n";
    for (scene, baseline, flag, key) in [
        (&*white, dotted_image(250), "--tolerance 5", "tolerance = 5"),
        (&white, dotted_image(250), "--perceptual 0.05", "perceptual = 0.05"),
        (&white, dotted_image(0), "--ignore 7,2,1,1", "ignore = [[7, 2, 1, 1]]"),
        (&white, dotted_image(0), "--max-pixels 1", "max_pixels = 1"),
        (&white, dotted_image(0), "--max-pixels 1%", "max_pixels = '1%'"),
        (hard_edge, edge_image(99), "--ignore-aa", "ignore_aa = true"),
    ] {
        let folder = Folder::new();
        let path = folder.write("scenes/a.toml", scene);
        folder.write_image("output/a.png", &baseline);
        folder.run("test", 1);
        folder.run(&format!("test {flag}"), 0);
        fs::write(path, format!("{scene}test.{key}")).unwrap();
        // A flag cannot tighten a scene's own tolerance.
        folder.run("test --tolerance 0 --max-pixels 0", 0);
    }
}
