//! Running the binary, and matching its JSON.

use std::fs::File;
use std::process::{Command, Output};

use serde_json::Value;

use crate::support::Folder;

impl Folder {
    /// The binary, to be run in this folder. `line` is split at spaces, and may end in `< FILE`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kampyle"));
        let (arguments, input) = line.split_once(" < ").map_or((line, None), |(a, b)| (a, Some(b)));
        command.current_dir(self.path("")).args(arguments.split_whitespace());
        if let Some(name) = input {
            command.stdin(File::open(self.path(name)).unwrap());
        }
        command
    }

    /// Runs the binary and requires an exit status. An error must come with a message.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> Output {
        let output = self.command(line).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "kampyle {line}\n{errors}");
        assert!(status != 2 || !errors.is_empty(), "kampyle {line}");
        output
    }

    #[track_caller]
    pub fn stdout(&self, line: &str, status: i32) -> String {
        String::from_utf8(self.run(line, status).stdout).unwrap()
    }

    /// Requires standard output to be JSON that has everything in `expected`.
    #[track_caller]
    pub fn assert_json(&self, line: &str, status: i32, expected: Value) -> Value {
        let found: Value = self.stdout(line, status).parse().unwrap();
        assert!(includes(&found, &expected), "kampyle {line}\ngave {found}\nnot  {expected}");
        found
    }
}

/// Equality, except that objects may have more keys and floats may differ by rounding.
/// An integer must stay an integer, since a typed reader would refuse `1.0`.
fn includes(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            expected.iter().all(|(key, value)| found.get(key).is_some_and(|it| includes(it, value)))
        }
        (Value::Array(found), Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| includes(a, b))
        }
        (Value::Number(found), Value::Number(expected)) if expected.is_f64() => {
            (found.as_f64().unwrap() - expected.as_f64().unwrap()).abs() < 1e-9
        }
        _ => found == expected,
    }
}

#[test]
fn json_may_gain_keys_and_change_in_no_other_way() {
    let holds =
        |found: &str| includes(&found.parse().unwrap(), &r#"{"a":[1],"b":null}"#.parse().unwrap());
    assert!(holds(r#"{"a":[1],"b":null,"c":3}"#));
    for found in [r#"{"a":[1]}"#, r#"{"a":[1.0],"b":null}"#, r#"{"a":[1,2],"b":null}"#] {
        assert!(!holds(found), "{found}");
    }
}
