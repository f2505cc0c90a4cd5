//! `info`, `eval`, `continuity`, `new`, `schema`, `completions`, and the help.

use kampyle::Scene;
use serde_json::json;

use crate::support::Folder;

const COMMANDS: [&str; 9] =
    ["render", "info", "eval", "continuity", "diff", "test", "new", "schema", "completions"];

/// A folder whose `in/a.toml` includes these objects from outside `in/`.
fn curves() -> Folder {
    let text = "vars = { top = 2, drop = -1 }
    object = [
        { id = 'a', type = 'bezier', points = [[0, 0], [2, 'top'], [4, 0]], domain = [-1, 1] },
        { id = 'b', type = 'line', points = [[0, 0], [1, 'drop']], transform = [{ translate = [4, 0] }] },
        { type = 'box', size = [2, 4, 6] },
    ]";
    let folder = Folder::new();
    folder.write("curves.toml", text);
    folder.write("in/a.toml", "include = '../curves.toml'");
    folder
}

#[test]
fn info() {
    let folder = curves();
    let expected = json!({ "objects": [
        {
            "id": "a",
            "type": "bezier",
            "bounds": [[0.0, 0.0, 0.0], [4.0, 1.0, 0.0]],
            "domain": [-1.0, 1.0],
            "knots": [-1.0, 1.0],
            "control_points": [[0.0, 0.0, 0.0], [2.0, 2.0, 0.0], [4.0, 0.0, 0.0]],
        },
        { "id": "b", "type": "line", "bounds": [[4.0, -1.0, 0.0], [5.0, 0.0, 0.0]] },
        { "type": "box", "bounds": [[-1.0, -2.0, -3.0], [1.0, 2.0, 3.0]], "triangles": 12 },
    ] });
    folder.assert_json("info - --json < curves.toml", 0, expected.clone());
    let found = folder.assert_json("info curves.toml --json", 0, expected);
    // A key that does not apply is left out, and is not null.
    assert!(found["objects"][2].get("id").is_none() && found["objects"][2].get("domain").is_none());

    let raised = json!({ "objects": [{ "bounds": [[0.0, 0.0, 0.0], [4.0, 3.0, 0.0]] }, {}, {}] });
    folder.assert_json("info curves.toml --set top=6 --json", 0, raised);
    folder.write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3\n");
    let model = json!({ "objects": [{ "type": "mesh", "triangles": 1 }] });
    folder.assert_json("info m.obj --json", 0, model);
    assert!(folder.stdout("info curves.toml", 0).contains("bezier"));
    folder.run("info absent.toml", 2);
}

#[test]
fn eval() {
    let folder = curves();
    for (arguments, points) in [
        (
            "curves.toml a --at -1,-0.5 --at=1",
            json!([[0.0, 0.0, 0.0], [1.0, 0.75, 0.0], [4.0, 0.0, 0.0]]),
        ),
        ("curves.toml a --at=-0.5 --derivative 1", json!([[2.0, 1.0, 0.0]])),
        ("curves.toml a --at=0 --derivative 1000", json!([[0.0, 0.0, 0.0]])),
        ("curves.toml a --at=0 --set top=6", json!([[2.0, 3.0, 0.0]])),
        ("- b --at=1 < curves.toml", json!([[5.0, -1.0, 0.0]])),
    ] {
        folder.assert_json(&format!("eval --json {arguments}"), 0, json!({ "points": points }));
    }
    assert!(folder.stdout("eval curves.toml a --at=-0.5", 0).contains("0.75"));
    for arguments in ["a --at=2", "absent --at=0", "a"] {
        folder.run(&format!("eval curves.toml {arguments}"), 2);
    }
}

#[test]
fn continuity() {
    let folder = curves();
    for (arguments, parametric, geometric) in [
        ("curves.toml a b", Some(0), Some(1)),
        ("curves.toml a b --set drop=1", Some(0), Some(0)),
        ("- b a < curves.toml", None, None),
    ] {
        let expected = json!({ "parametric": parametric, "geometric": geometric });
        folder.assert_json(&format!("continuity --json {arguments}"), 0, expected);
    }
    assert!(folder.stdout("continuity curves.toml a b", 0).contains("G1"));
    folder.run("continuity curves.toml a absent", 2);
}

#[test]
fn root_confines_every_command_that_reads_a_scene() {
    let folder = curves();
    for line in [
        "render in/a.toml --size 8x6",
        "info in/a.toml",
        "eval in/a.toml a --at=0",
        "continuity in/a.toml a b",
        "test in --update",
    ] {
        folder.run(&format!("{line} --root ."), 0);
        folder.run(&format!("{line} --root in"), 2);
    }
}

#[test]
fn new() {
    let folder = Folder::new();
    for (arguments, name, kind) in [
        ("a", "a.toml", "axes"),
        ("b.toml --template plot", "b.toml", "axes"),
        ("sub/c.toml --template curve", "sub/c.toml", "bezier"),
        ("d.toml -t solid", "d.toml", "sphere"),
    ] {
        folder.run(&format!("new {arguments}"), 0);
        let objects = Scene::open(folder.path(name)).unwrap().objects();
        assert!(objects.iter().any(|object| object.kind == kind), "{arguments}");
    }
    folder.run("new a.toml -t solid", 2);
    assert_eq!(folder.text("a.toml"), folder.text("b.toml"));
}

#[test]
fn schema() {
    Folder::new().assert_json("schema", 0, kampyle::schema().parse().unwrap());
}

#[test]
fn completions() {
    let folder = Folder::new();
    for (shell, registration) in [
        ("bash", "complete -F"),
        ("zsh", "#compdef kampyle"),
        ("fish", "complete -c kampyle"),
        ("powershell", "Register-ArgumentCompleter"),
        ("elvish", "edit:completion:arg-completer"),
    ] {
        let script = folder.stdout(&format!("completions {shell}"), 0);
        assert!(script.contains(registration) && script.contains("depfile"), "{shell}");
    }
}

#[test]
fn help_version_and_usage_errors() {
    let folder = Folder::new();
    for flag in ["--help", "-h", "help"] {
        let help = folder.stdout(flag, 0);
        assert!(COMMANDS.iter().all(|command| help.contains(command)), "{help}");
    }
    for command in COMMANDS {
        for line in
            [format!("{command} --help"), format!("{command} -h"), format!("help {command}")]
        {
            assert!(folder.stdout(&line, 0).contains(&format!("kampyle {command}")), "{line}");
        }
        folder.run(&format!("{command} --nonsense"), 2);
    }
    for flag in ["--version", "-V"] {
        assert_eq!(folder.stdout(flag, 0), concat!("kampyle ", env!("CARGO_PKG_VERSION"), "\n"));
    }
    folder.run("", 2);
    folder.run("nonsense", 2);
}
