//! `kampyle render --watch`.

use std::fs;

use super::run::{BackgroundProcess, DISC};
use crate::support::Folder;

#[test]
fn watch_follows_every_file_through_errors_and_replacements() {
    let folder = Folder::new();
    let scene =
        "include = '../look.toml'\nobject = [{ type = 'line', points.file = '../data.csv' }]";
    folder.write("in/a.toml", scene);
    folder.write("look.toml", "canvas.size = [30, 20]");
    let watch = BackgroundProcess::start(folder.command("render in --watch"));
    watch.await_line("cannot find");

    // Save as many editors do, by renaming a new file over the old one.
    let save = |name: &str, text: &str, expected_line: &str| {
        fs::rename(folder.write("draft", text), folder.path(name)).unwrap();
        watch.await_line(expected_line);
        folder.read("a.png")
    };
    let first = save("data.csv", "0,0\n1,1", "wrote a.png");
    let second = save("data.csv", "0,0\n1,1\n2,0", "wrote a.png");
    assert!(first != second && second == save("look.toml", "canvas.sise = 1", "sise"));
    save("look.toml", "canvas.size = [300, 20]", "wrote a.png");
    assert_eq!(folder.size("a.png"), (300, 20));
    save("in/a.toml", DISC, "wrote a.png");
    assert_eq!(folder.size("a.png"), (40, 30));
    save("in/b.toml", DISC, "wrote b.png");
}
