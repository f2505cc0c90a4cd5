//! Runs the binary in a temporary folder.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use crate::support::Folder;

/// A small scene with one variable.
pub const DISC: &str =
    "canvas.size = [40, 30]\nvars.r = 1\nobject = [{ type = 'circle', radius = 'r' }]";

impl Folder {
    /// The command that runs the binary with the arguments in `line`. A final `<name` redirects
    /// standard input from that file.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kampyle"));
        let (arguments, input) = line.split_once('<').unwrap_or((line, ""));
        if !input.is_empty() {
            command.stdin(File::open(self.path(input)).unwrap());
        }
        command.current_dir(self.path("")).args(arguments.split_whitespace());
        command
    }

    /// Like [`Self::command`], but started by a shell that first runs `setup`.
    #[cfg(unix)]
    pub fn command_with_setup(&self, setup: &str, line: &str) -> Command {
        let (mut shell, script) = (Command::new("sh"), format!("{setup}; exec \"$0\" {line}"));
        shell.current_dir(self.path("")).args(["-c", &script, env!("CARGO_BIN_EXE_kampyle")]);
        shell
    }

    /// Runs the binary, asserts that it exits with `status`, and returns its stdout and stderr.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> [String; 2] {
        let output = self.command(line).output().unwrap();
        let text = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert_eq!(output.status.code(), Some(status), "{line}: {text:?}");
        text
    }

    /// Asserts that a run exits with status 2 and prints nothing to stdout, and that its error
    /// message contains `words` and no ANSI escapes.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &str) {
        let [output, errors] = self.run(line, 2);
        assert!(output.is_empty() && errors.contains(words), "{line}: {errors}");
        assert!(!errors.contains('\u{1b}'));
    }

    /// The sorted names in a sub-folder, including hidden ones.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn size(&self, name: &str) -> (u32, u32) {
        image::image_dimensions(self.path(name)).unwrap()
    }
}

/// Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

pub struct BackgroundProcess {
    pub child: Child,
    lines: Receiver<String>,
}

impl BackgroundProcess {
    pub fn start(mut command: Command) -> Self {
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let (errors, (sender, lines)) = (BufReader::new(child.stderr.take().unwrap()), channel());
        thread::spawn(move || {
            errors.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { child, lines }
    }

    #[track_caller]
    pub fn await_line(&self, words: &str) {
        while !self.lines.recv_timeout(TIMEOUT).expect(words).contains(words) {}
    }
}

impl Drop for BackgroundProcess {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
