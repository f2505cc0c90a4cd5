//! Tests of the suite with a stub renderer, whose scenes are a grey level and an optional
//! tolerance.

use std::fs;
use std::path::{Path, PathBuf};

use image::{Rgba, RgbaImage};

use super::render::RenderedScene;
use super::{Outcome, Suite};
use crate::base::error::{Diagnostic, Result};
use crate::compare::Tolerance;

fn render(path: &Path, _: Option<&Path>) -> Result<RenderedScene> {
    let text = fs::read_to_string(path).unwrap();
    let mut numbers = text.split(' ').map_while(|word| word.parse().ok());
    let grey = numbers.next().ok_or(Diagnostic::error("no <grey>"))?;
    let image = RgbaImage::from_pixel(4, 3, Rgba([grey, grey, grey, 255]));
    let tolerance = Tolerance { tolerance: numbers.next().unwrap_or(0), ..Tolerance::default() };
    let (warnings, memory) = (Vec::new(), Default::default());
    Ok(RenderedScene { image, dpi: 96.0, is_opaque: true, tolerance, warnings, memory })
}

struct TestProject(tempfile::TempDir);

impl TestProject {
    /// A project with these scenes in `folder`, and matching baselines.
    fn new(folder: &str, scenes: &[&str]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        scenes.iter().for_each(|name| project.write(&format!("{folder}/{name}.toml"), "10"));
        assert!(project.run(&[folder], |suite| suite.update = true).unwrap().is_success());
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn run(&self, paths: &[&str], adjust: impl FnOnce(&mut Suite)) -> Result<Outcome> {
        let paths = paths.iter().map(|path| self.path(path)).collect();
        let mut suite = Suite { paths, baseline: self.path("output"), ..Suite::default() };
        adjust(&mut suite);
        suite.run_with_renderer(render, |done, total| assert!(done <= total))
    }

    fn statuses(&self, paths: &[&str], adjust: impl FnOnce(&mut Suite)) -> Vec<String> {
        let outcome = self.run(paths, adjust).unwrap();
        outcome
            .cases()
            .iter()
            .map(|case| format!("{} {}", case.status.label(), case.name))
            .collect()
    }

    /// A project with one case each that is an error, changed, new, orphaned and passed.
    fn mixed() -> Self {
        let project = Self::new("scenes", &["bad", "moved", "same", "sub/gone"]);
        project.write("scenes/bad.toml", "?");
        project.write("scenes/moved.toml", "12");
        project.write("scenes/fresh.v2.json", "10");
        fs::remove_file(project.path("scenes/sub/gone.toml")).unwrap();
        project
    }
}

#[test]
fn reports_each_status_and_writes_nothing() {
    let project = TestProject::mixed();
    let expected = [
        "error bad.png",
        "changed moved.png",
        "new fresh.v2.png",
        "orphaned sub/gone.png",
        "passed same.png",
    ];
    assert_eq!(project.statuses(&["scenes"], |_| {}), expected);
    assert_eq!(project.statuses(&["scenes"], |_| {}), expected);
}

#[test]
fn updates_only_what_is_named_and_does_not_match() {
    let project = TestProject::mixed();
    // Re-encode a baseline, so that rewriting it would change its bytes.
    let same = project.path("output/same.png");
    image::open(&same).unwrap().into_rgba16().save(&same).unwrap();
    let bytes = fs::read(&same).unwrap();
    let named = ["scenes/moved.toml", "scenes/same.toml", "scenes/../scenes/same.toml"];
    let statuses = project.statuses(&named, |suite| suite.update = true);
    assert_eq!(statuses, ["updated moved.png", "passed same.png"]);
    assert_eq!(fs::read(&same).unwrap(), bytes);
    let summary = project.run(&["scenes"], |_| {}).unwrap().summary();
    assert_eq!(summary, "1 error, 1 new, 1 orphaned, 2 passed");
}

#[test]
fn a_damaged_baseline_is_an_error_until_it_is_updated() {
    let project = TestProject::new("scenes", &["a"]);
    project.write("output/a.png", "version https://git-lfs");
    assert_eq!(project.statuses(&["scenes"], |_| {}), ["error a.png"]);
    assert_eq!(project.statuses(&["scenes"], |suite| suite.update = true), ["updated a.png"]);
}

#[test]
fn a_scene_has_one_baseline_however_it_is_named() {
    for folder in ["scenes", "figures", "docs/figures"] {
        let project = TestProject::new(folder, &["a", "sub/a"]);
        for name in ["sub/a.toml", "sub", "sub/../sub/"] {
            let statuses = project.statuses(&[&format!("{folder}/{name}")], |_| {});
            assert_eq!(statuses, ["passed sub/a.png"], "{folder}/{name}");
        }
        let newcomer = format!("{folder}/other/a.toml");
        project.write(&newcomer, "10");
        assert_eq!(project.statuses(&[&newcomer], |_| {}), ["new other/a.png"]);
    }
}

#[test]
fn a_first_baseline_goes_where_a_full_run_will_look() {
    let project = TestProject(tempfile::tempdir().unwrap());
    for scene in ["scenes/sub/a.toml", "figures/sub/a.toml", "docs/scenes/sub/a.toml"] {
        project.write(scene, "10");
        assert_eq!(project.statuses(&[scene], |_| {}), ["new sub/a.png"]);
    }
    let in_docs = |suite: &mut Suite| suite.scenes = Some(project.path("docs"));
    assert_eq!(project.statuses(&["docs/scenes/sub"], in_docs), ["new scenes/sub/a.png"]);
    assert!(project.run(&["figures"], in_docs).is_err());
}

#[test]
fn two_scenes_may_not_share_a_baseline() {
    let project = TestProject::new("scenes", &["a"]);
    project.write("scenes/a.json", "10");
    assert!(project.run(&["scenes"], |_| {}).unwrap_err().to_string().contains("would share"));
}

#[test]
fn prunes_only_on_a_full_run() {
    let project = TestProject::mixed();
    let prune = |suite: &mut Suite| suite.prune = true;
    project.write("elsewhere/x.toml", "10");
    for part in ["scenes/same.toml", "scenes/sub/../same.toml", "elsewhere"] {
        assert!(project.run(&[part], prune).is_err(), "{part}");
    }
    assert!(project.run(&["scenes"], |s| (s.prune, s.shard) = (true, "1/2".parse().ok())).is_err());
    assert!(project.path("output/sub/gone.png").exists());

    assert!(project.statuses(&["scenes"], prune).contains(&"pruned sub/gone.png".into()));
    assert!(!project.path("output/sub").exists() && project.path("output/bad.png").exists());
}

#[cfg(unix)]
#[test]
fn pruning_does_not_reach_through_a_link() {
    let project = TestProject::new("scenes", &["a"]);
    project.write("photos/cat.png", "");
    std::os::unix::fs::symlink("../photos", project.path("output/photos")).unwrap();
    assert_eq!(project.statuses(&["scenes"], |suite| suite.prune = true), ["passed a.png"]);
}

#[test]
fn finding_no_scene_fails_and_prunes_nothing() {
    let project = TestProject::new("scenes", &["a"]);
    fs::remove_file(project.path("scenes/a.toml")).unwrap();
    assert!(!project.run(&["scenes"], |suite| suite.prune = true).unwrap().is_success());
    assert!(project.path("output/a.png").exists());
    assert!(project.run(&["absent"], |_| {}).is_err());
}

#[test]
fn the_looser_of_the_scene_and_suite_tolerances_applies() {
    let project = TestProject::new("scenes", &["a"]);
    for (scene, run, passes) in [("13 3", 0, true), ("13 0", 3, true), ("13 2", 2, false)] {
        project.write("scenes/a.toml", scene);
        let outcome = project.run(&["scenes"], |suite| suite.tolerance.tolerance = run);
        assert_eq!(outcome.unwrap().is_success(), passes);
    }
}

#[test]
fn shards_partition_the_suite_and_an_empty_one_passes() {
    let project = TestProject::mixed();
    let shard = |index| move |suite: &mut Suite| suite.shard = format!("{index}/9").parse().ok();
    let mut parts: Vec<_> = (1..=9).flat_map(|i| project.statuses(&["scenes"], shard(i))).collect();
    let mut whole = project.statuses(&["scenes"], |_| {});
    parts.sort();
    whole.sort();
    assert_eq!(parts, whole);
    let mut outcomes = (1..=9).map(|index| project.run(&["scenes"], shard(index)).unwrap());
    assert!(outcomes.find(|outcome| outcome.cases().is_empty()).unwrap().is_success());
}

#[cfg(unix)]
#[test]
fn names_are_escaped_in_every_output() {
    let project = TestProject::mixed();
    let name = "<!--<script>&\"\n\u{1b}";
    project.write(&format!("scenes/{name}.toml"), "10");
    let outcome = project.run(&["scenes"], |suite| suite.keep_pictures = true).unwrap();
    assert_eq!(outcome.to_string().lines().count(), 6);

    outcome.save_junit(project.path("junit.xml")).unwrap();
    let xml = fs::read_to_string(project.path("junit.xml")).unwrap();
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| xml.descendants().filter(|node| node.has_tag_name(tag)).count();
    assert_eq!(["testcase", "failure", "error", "skipped"].map(count), [6, 3, 1, 1]);
    assert_eq!(xml.root_element().attribute("failures"), Some("3"));
    let written = name.replace('\u{1b}', "\u{fffd}") + ".png";
    assert!(xml.descendants().any(|node| node.attribute("name") == Some(&written)));

    outcome.save_report(project.path("report")).unwrap();
    let page = fs::read_to_string(project.path("report/index.html")).unwrap();
    assert!(!page.contains("<!--") && !page.contains("<grey>"));
    // Count base64 PNG signatures: three for the changed case, one for each new or orphaned one.
    assert_eq!(page.matches("\"iVBORw0KGgo").count(), 6);
}
