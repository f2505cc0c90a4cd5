//! Signals during a run.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};

use super::run::{BackgroundProcess, DISC};
use crate::support::Folder;

/// A scene that takes minutes to draw, and gives a warning just before.
const LONG: &str = "canvas.size = [4000, 4000]
animation.frames = 2000
object = [{ type = 'legend' }]";

fn shell(script: &str) -> ExitStatus {
    Command::new("sh").args(["-c", script]).status().unwrap()
}

/// Starts a long render after the shell command `setup`, sends it `signals` in turn, and checks that
/// it leaves the output folder as it was.
fn interrupt(setup: &str, signals: &[&str]) -> ExitStatus {
    let folder = Folder::new();
    folder.write("a.toml", LONG);
    folder.write("out/a.png", "older");
    let command = folder.command_with_setup(setup, "render a.toml -o out --threads 1");
    let mut render = BackgroundProcess::start(command);
    render.await_line("warning");
    for signal in signals {
        assert!(shell(&format!("kill -{signal} {}", render.child.id())).success());
    }
    let status = render.child.wait().unwrap();
    assert_eq!(folder.list("out"), ["a.png"]);
    assert_eq!(folder.read("out/a.png"), b"older");
    status
}

/// Tests that a script starts with `&` inherit an ignored SIGINT, and a shell cannot restore it.
fn is_sigint_ignored() -> bool {
    shell("kill -INT $$").success()
}

#[test]
fn sigint_kills_the_process_so_that_a_shell_stops_too() {
    if is_sigint_ignored() {
        return;
    }
    assert_eq!(interrupt(":", &["INT"]).signal(), Some(2));
    assert_eq!(interrupt("trap '' HUP", &["HUP", "INT"]).signal(), Some(2));

    let folder = Folder::new();
    folder.write("a.toml", DISC);
    let mut watch = BackgroundProcess::start(folder.command("render a.toml --watch"));
    watch.await_line("wrote");
    shell(&format!("kill -INT {}", watch.child.id()));
    assert_eq!(watch.child.wait().unwrap().signal(), Some(2));
}

#[test]
fn sigterm_exits_with_130_and_an_ignored_signal_stays_ignored() {
    assert_eq!(interrupt(":", &["TERM"]).code(), Some(130));
    assert_eq!(interrupt("trap '' INT", &["INT", "TERM"]).code(), Some(130));
    assert_eq!(interrupt("trap '' TERM", &["TERM", "KILL"]).signal(), Some(9));
}
