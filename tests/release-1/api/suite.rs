//! The behaviour of `kampyle::suite`. The tests of `kampyle test` and `kampyle diff` have more.

use std::path::Path;
use std::sync::Mutex;

use kampyle::Diagnostic;
use kampyle::compare::Tolerance;
use kampyle::suite::{Outcome, Shard, Status, Suite, compare_folders, find_scenes};

use crate::support::{Folder, WARNING, grey_image, grey_scene};

fn suite(folder: &Folder) -> Suite {
    let mut suite = Suite::default();
    (suite.scenes, suite.baseline) = (Some(folder.path("scenes")), folder.path("output"));
    suite
}

fn run(folder: &Folder, adjust: impl FnOnce(&mut Suite)) -> Outcome {
    let mut suite = suite(folder);
    adjust(&mut suite);
    suite.run().unwrap()
}

fn statuses(outcome: &Outcome) -> Vec<(&str, &str)> {
    outcome.cases().iter().map(|case| (&*case.name, case.status.label())).collect()
}

#[test]
fn the_default_is_exact_and_writes_nothing() {
    let suite = Suite::default();
    assert_eq!((&*suite.baseline, suite.tolerance), (Path::new("output"), Tolerance::default()));
    assert_eq!((suite.paths, suite.scenes, suite.root, suite.shard), (vec![], None, None, None));
    assert!(!suite.update && !suite.prune && !suite.keep_pictures);
}

#[test]
fn labels_and_failures() {
    for (status, label, is_failure) in [
        (Status::Error(Diagnostic::error("bad").into()), "error", true),
        (Status::Changed, "changed", true),
        (Status::New, "new", true),
        (Status::Missing, "missing", true),
        (Status::Orphaned, "orphaned", false),
        (Status::Updated, "updated", false),
        (Status::Pruned, "pruned", false),
        (Status::Passed, "passed", false),
    ] {
        assert_eq!((status.label(), status.is_failure()), (label, is_failure));
    }
}

#[test]
fn cases_come_most_severe_first() {
    let folder = Folder::with_suite();
    folder.write("scenes/error.toml", "?");
    folder.write("scenes/new.toml", WARNING);
    let calls = Mutex::new(Vec::new());
    let record = |done, total| calls.lock().unwrap().push((done, total));
    let outcome = suite(&folder).run_with_progress(record).unwrap();
    calls.lock().unwrap().sort();
    assert_eq!(*calls.lock().unwrap(), [(1, 4), (2, 4), (3, 4), (4, 4)]);

    let [error, changed, new, orphaned, passed] = outcome.cases() else { panic!("{outcome}") };
    assert!(outcome.cases().iter().all(|it| it.name == format!("{}.png", it.status.label())));
    assert!(matches!(&error.status, Status::Error(error) if !error.diagnostics().is_empty()));
    assert_eq!((changed.statistics.unwrap().max_delta, passed.statistics), (10, None));
    assert_eq!((new.warnings.len(), &orphaned.status), (1, &Status::Orphaned));
    assert!(!outcome.is_success() && outcome.summary().contains("1 changed"));
    assert!(changed.to_string().contains("changed.png"));
    assert!(outcome.to_string().contains(&changed.to_string()));
}

#[test]
fn each_field_of_a_suite() {
    let folder = Folder::with_suite();
    let loose = run(&folder, |suite| {
        (suite.paths, suite.tolerance.tolerance) = (vec![folder.path("scenes/changed.toml")], 10);
    });
    assert!(loose.is_success() && statuses(&loose) == [("changed.png", "passed")]);

    let shards = ["1/2", "2/2"].map(|shard| run(&folder, |it| it.shard = shard.parse().ok()));
    assert_eq!(shards[0].cases().len() + shards[1].cases().len(), 4);
    assert!("0/2".parse::<Shard>().is_err());

    let accepted = run(&folder, |suite| (suite.update, suite.prune) = (true, true));
    let labels: Vec<_> = statuses(&accepted).into_iter().map(|(_, label)| label).collect();
    assert_eq!(labels, ["updated", "updated", "pruned", "passed"]);
    assert_eq!(folder.image("output/changed.png"), grey_image(110));
    assert!(accepted.is_success() && !folder.has("output/orphaned.png"));

    folder.write("outside.toml", grey_scene(100));
    folder.write("scenes/passed.toml", "include = '../outside.toml'");
    assert!(run(&folder, |_| {}).is_success());
    let confined = run(&folder, |suite| suite.root = Some(folder.path("scenes")));
    assert_eq!(statuses(&confined)[0], ("passed.png", "error"));
}

#[test]
fn saved_forms() {
    let folder = Folder::with_suite();
    for keep in [false, true] {
        let outcome = run(&folder, |suite| suite.keep_pictures = keep);
        outcome.save_pictures(folder.path("pictures")).unwrap();
        assert_eq!(folder.has("pictures/changed.png"), keep);
        outcome.save_report(folder.path("report")).unwrap();
        outcome.save_junit(folder.path("junit.xml")).unwrap();
        assert!(folder.text("report/index.html").contains("changed.png"));
        assert!(folder.text("junit.xml").contains("<testsuite"));
        assert_eq!(outcome.to_json()["images"][0]["name"], "changed.png");
    }
}

#[test]
fn folders_of_images() {
    let folder = Folder::with_image_pairs();
    for keep in [false, true] {
        let (a, b) = (folder.path("a"), folder.path("b"));
        let outcome = compare_folders(a, b, &Tolerance::default(), keep).unwrap();
        let expected = [
            ("sub/changed.png", "changed"),
            ("new.png", "new"),
            ("missing.png", "missing"),
            ("passed.png", "passed"),
        ];
        assert_eq!(statuses(&outcome), expected);
        outcome.save_pictures(folder.path("pictures")).unwrap();
        assert_eq!(folder.has("pictures/sub/changed.png"), keep);
    }
}

#[test]
fn finding_scenes() {
    let folder = Folder::new();
    let [json, toml, model, _] =
        ["in/a/b.json", "in/z.toml", "in/m.obj", "in/.hidden.toml"].map(|it| folder.write(it, ""));
    let find = |path: &Path| -> Vec<_> {
        find_scenes(path).unwrap().into_iter().map(|it| (it.path, it.relative)).collect()
    };
    assert_eq!(find(&folder.path("in")), [(json, "a/b.json".into()), (toml, "z.toml".into())]);
    assert_eq!(find(&model), [(model, "m.obj".into())]);
}
