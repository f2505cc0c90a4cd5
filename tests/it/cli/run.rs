//! Running the binary in a folder.

use std::fs::{self, File};
use std::process::Command;

use crate::support::Folder;

/// A small scene with one variable.
pub const DISC: &str =
    "canvas.size = [40, 30]\nvars.r = 1\nobject = [{ type = 'circle', radius = 'r' }]";

impl Folder {
    /// A last argument such as `<name` gives that file as standard input.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kampyle"));
        let (arguments, input) = line.split_once('<').unwrap_or((line, ""));
        if !input.is_empty() {
            command.stdin(File::open(self.path(input)).unwrap());
        }
        command.current_dir(self.path("")).args(arguments.split_whitespace());
        command
    }

    /// The same, started by a shell once that has run `setting`.
    #[cfg(unix)]
    pub fn after(&self, setting: &str, line: &str) -> Command {
        let (mut shell, script) = (Command::new("sh"), format!("{setting}; exec \"$0\" {line}"));
        shell.current_dir(self.path("")).args(["-c", &script, env!("CARGO_BIN_EXE_kampyle")]);
        shell
    }

    /// Standard output and standard error, of a run that must exit with `status`.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> [String; 2] {
        let output = self.command(line).output().unwrap();
        let text =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        assert_eq!(output.status.code(), Some(status), "{line}: {text:?}");
        text
    }

    /// Asserts that a run is an error which holds `words`, in plain text, and gives no results.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &str) {
        let [output, errors] = self.run(line, 2);
        assert!(output.is_empty() && errors.contains(words), "{line}: {errors}");
        assert!(!errors.contains('\u{1b}'));
    }

    /// The names in a sub-folder, hidden ones too, in order.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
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
