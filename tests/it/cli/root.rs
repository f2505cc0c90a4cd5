//! `--root`, in a checkout whose links lead out of it.

use std::fs;
use std::os::unix::fs::symlink;

use super::run::DISC;
use crate::support::Folder;

const TEST: &str = "test repo/scenes --baseline repo/output --root repo";

/// A checkout `repo` with the scenes `a` and `sub/a` and these links, beside a folder `private`.
fn checkout(links: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    folder.write("repo/scenes/a.toml", DISC);
    folder.write("repo/scenes/sub/a.toml", DISC);
    folder.write("private/secret.toml", "canvas.size = [7, 7]\ncanvas.background = 'red'");
    folder.run("render private/secret.toml -o private/a.png", 0);
    for (link, target) in links {
        let link = folder.path("repo").join(link);
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        symlink(folder.path(target), link).unwrap();
    }
    folder
}

fn private_files(folder: &Folder) -> Vec<(Vec<u8>, String)> {
    let names = folder.list("private").into_iter();
    names.map(|name| (folder.read(&format!("private/{name}")), name)).collect()
}

#[test]
fn nothing_outside_is_read_or_written_through_a_link() {
    for link in [
        ("output/a.png", "private/a.png"),
        ("output/a.png", "private/absent.png"),
        ("output/sub", "private"),
        ("output/sub", "private/absent"),
        ("output", "private"),
        ("scenes/more", "private"),
        ("report", "private"),
        ("report/index.html", "private/a.png"),
        ("junit.xml", "private/a.png"),
    ] {
        let folder = checkout(&[link]);
        let before = private_files(&folder);
        for flags in ["", "--update --prune"] {
            let line = format!("{TEST} --report repo/report --junit repo/junit.xml {flags}");
            let text = folder.run(&line, 2).concat();
            assert!(text.contains("outside the root"), "{link:?}: {text}");
            assert!(!text.contains("secret") && !text.contains("changed"), "{link:?}: {text}");
            assert!(private_files(&folder) == before, "{link:?}");
        }
    }
}

#[test]
fn an_orphan_outside_is_neither_shown_nor_pruned() {
    let folder = checkout(&[("output/old.png", "private/a.png"), ("output/photos", "private")]);
    folder.run("render private/secret.toml -o repo/output/stale.png", 0);
    symlink(folder.path("repo/output/stale.png"), folder.path("private/back.png")).unwrap();
    assert!(folder.run(&format!("{TEST} --update"), 0)[0].ends_with("1 orphaned, 2 updated\n"));
    assert!(folder.run(&format!("{TEST} --prune"), 0)[0].ends_with("1 pruned, 2 passed\n"));
    assert_eq!(folder.list("private"), ["a.png", "back.png", "secret.toml"]);
}

#[test]
fn links_within_the_root_and_paths_that_the_user_names_still_work() {
    let folder = checkout(&[("output", "repo/pictures")]);
    fs::create_dir(folder.path("repo/pictures")).unwrap();
    folder.run(&format!("{TEST} --update --report report"), 0);
    assert_eq!(folder.list("repo/pictures"), ["a.png", "sub"]);

    let elsewhere = "test repo/scenes --baseline elsewhere --root repo --update";
    folder.run(elsewhere, 0);
    fs::remove_file(folder.path("elsewhere/a.png")).unwrap();
    symlink(folder.path("private/a.png"), folder.path("elsewhere/a.png")).unwrap();
    folder.run(elsewhere, 2);
}

#[test]
fn render_writes_through_no_link_that_leads_outside() {
    let folder = checkout(&[("output/a.png", "private/a.png"), ("output/sub", "private")]);
    let before = private_files(&folder);
    for flags in ["-o repo/output", "-o out --depfile repo/output/a.png"] {
        folder.refuses(&format!("render repo/scenes --root repo {flags}"), "outside the root");
    }
    assert!(private_files(&folder) == before);
}

#[test]
fn a_link_cannot_make_update_replace_another_kind_of_file() {
    let folder = checkout(&[("output/a.png", "repo/notes.txt")]);
    folder.write("repo/notes.txt", "my notes");
    folder.run(&format!("{TEST} --update"), 2);
    assert_eq!(folder.read("repo/notes.txt"), b"my notes");
}
