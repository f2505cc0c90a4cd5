//! `kampyle test`. Its detailed rules have unit tests in `src/suite`.

use crate::support::Folder;

fn project() -> Folder {
    let project = Folder::new();
    add_scene(&project, "a", "", "black");
    add_scene(&project, "sub/a", "[canvas]\nbackground = 'none'\ndpi = 48", "black");
    project
}

fn add_scene(project: &Folder, name: &str, tables: &str, stroke: &str) {
    let line = "[[object]]\ntype = 'line'\npoints = [[0, 0], [1, 1], [2, 0]]";
    project
        .write(&format!("scenes/{name}.toml"), format!("{tables}\n{line}\nstroke = '{stroke}'\n"));
}

#[test]
fn a_change_fails_until_the_suggested_command_accepts_it() {
    let project = project();
    assert!(project.run("test", 1)[0].ends_with("2 new\n"));
    project.run("test --update", 0);
    add_scene(&project, "sub/a", "", "red");
    assert!(project.run("test --junit junit.xml", 1)[0].ends_with("1 changed, 1 passed\n"));
    let command = "test scenes/sub/a.toml --update";
    assert!(String::from_utf8(project.read("junit.xml")).unwrap().contains(command));
    project.run(command, 0);
    assert_eq!(project.run("test", 0)[0], "2 passed\n");
}

#[test]
fn update_writes_the_same_bytes_as_render() {
    let project = project();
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
    let project = project();
    project.run("test --update", 0);
    add_scene(&project, "a", "[test]\ntolerance = 1", "#030303");
    project.run("test", 1);
    add_scene(&project, "a", "[test]\ntolerance = 4", "#030303");
    project.run("test", 0);
    project.write("look.toml", "");
    add_scene(&project, "a", "include = '../look.toml'", "black");
    project.run("test --root .", 0);
    assert!(project.run("test --root scenes", 2)[0].ends_with("1 error, 1 passed\n"));
}
