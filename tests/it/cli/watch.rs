//! `kampyle render --watch`, and signals during a render.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use std::{fs, thread};

use super::run::DISC;
use crate::support::Folder;

/// Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

struct BackgroundProcess {
    child: Child,
    lines: Receiver<String>,
}

impl BackgroundProcess {
    fn start(mut command: Command) -> Self {
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let (errors, (sender, lines)) = (BufReader::new(child.stderr.take().unwrap()), channel());
        thread::spawn(move || {
            errors.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { child, lines }
    }

    #[track_caller]
    fn await_line(&self, words: &str) {
        while !self.lines.recv_timeout(TIMEOUT).expect(words).contains(words) {}
    }
}

impl Drop for BackgroundProcess {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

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

#[cfg(unix)]
#[test]
fn a_signal_keeps_the_old_file_and_leaves_no_temporary_file() {
    let folder = Folder::new();
    folder.write("a.toml", "canvas.size = [4000, 4000]\nanimation.frames = 2000");
    folder.write("out/a.png", "older");
    // A process started with `&` in a script inherits an ignored SIGINT, which the second case
    // imitates. The test runner may ignore SIGINT too, so the test sends SIGTERM.
    for setup in [":", "trap '' INT"] {
        let mut render = BackgroundProcess::start(
            folder.command_with_setup(setup, "render a.toml -o out --threads 1"),
        );
        while folder.list("out").len() < 2 {
            assert!(render.child.try_wait().unwrap().is_none());
            thread::sleep(Duration::from_millis(5));
        }
        let signal = format!("kill -TERM {}", render.child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        assert_eq!(render.child.wait().unwrap().code(), Some(130));
        assert_eq!(folder.list("out"), ["a.png"]);
        assert_eq!(folder.read("out/a.png"), b"older");
    }
}
