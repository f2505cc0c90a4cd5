//! `kampyle test`, through the binary. The suite's rules have their tests beside its code.
#![cfg(feature = "cli")]

use std::fs;
use std::process::Command;

struct Project(tempfile::TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        fs::create_dir_all(project.0.path().join("scenes/sub")).unwrap();
        project.draw("a", "", "black");
        project.draw("sub/a", "[canvas]\nbackground = 'none'\ndpi = 48", "black");
        project
    }

    fn draw(&self, name: &str, tables: &str, stroke: &str) {
        let line = "[[object]]\ntype = 'line'\npoints = [[0, 0], [1, 1], [2, 0]]";
        let path = self.0.path().join(format!("scenes/{name}.toml"));
        fs::write(path, format!("{tables}\n{line}\nstroke = '{stroke}'\n")).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kampyle"));
        let output = command.current_dir(&self.0).args(arguments.split(' ')).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }
}

#[test]
fn a_change_fails_until_its_command_accepts_it() {
    let project = Project::new();
    assert!(project.run("test", 1).ends_with("2 new\n"));
    project.run("test --update", 0);
    project.draw("sub/a", "", "red");
    assert!(project.run("test --junit junit.xml", 1).ends_with("1 changed, 1 passed\n"));
    let command = "test scenes/sub/a.toml --update";
    assert!(String::from_utf8(project.read("junit.xml")).unwrap().contains(command));
    project.run(command, 0);
    assert_eq!(project.run("test", 0), "2 passed\n");
}

#[test]
fn an_update_writes_the_bytes_of_a_render() {
    let project = Project::new();
    project.run("test --update", 0);
    project.run("render scenes -o rendered", 0);
    for name in ["a.png", "sub/a.png"] {
        assert!(
            project.read(&format!("output/{name}")) == project.read(&format!("rendered/{name}"))
        );
    }
}

#[test]
fn a_scene_has_its_own_tolerance_and_stays_in_the_root() {
    let project = Project::new();
    project.run("test --update", 0);
    project.draw("a", "[test]\ntolerance = 1", "#030303");
    project.run("test", 1);
    project.draw("a", "[test]\ntolerance = 4", "#030303");
    project.run("test", 0);
    assert!(project.run("test --root scenes/sub", 2).ends_with("1 error, 1 passed\n"));
}
