//! `info`, `eval`, `continuity`, `new`, `schema` and `completions`.

use serde_json::{Value, json};

use crate::support::Folder;

const CURVES: &str = "object = [
    { id = 'a', type = 'bezier', points = [[0, 0], [2, 2], [4, 0]], domain = [-1, 1] },
    { id = 'b', type = 'line', points = [[4, 0], [5, -1]] },
    { id = 'c', type = 'box', size = 2, transform = [{ translate = [1, 0, 0] }] },
]";

fn with_curves() -> Folder {
    let folder = Folder::new();
    folder.write("s.toml", CURVES);
    folder
}

fn run_json(line: &str) -> Value {
    with_curves().run(&format!("{line} --json"), 0)[0].parse().unwrap()
}

#[test]
fn info_gives_each_key_where_it_applies() {
    let objects = &run_json("info s.toml")["objects"];
    assert_eq!(objects[0]["domain"], json!([-1.0, 1.0]));
    assert_eq!(objects[0]["control_points"][1], json!([2.0, 2.0, 0.0]));
    let bounds = [[0.0, -1.0, -1.0], [2.0, 1.0, 1.0]];
    let cube = json!({
        "id": "c", "type": "box", "bounds": bounds, "triangles": 12, "area": 24.0, "volume": 8.0,
    });
    assert_eq!(objects[2], cube);
    assert_eq!(objects[0].get("area"), None);
    let [text, _] = with_curves().run("info - <s.toml", 0);
    assert!(text.contains("(0, 0, 0) to (4, 1, 0)") && text.ends_with("3 objects\n"), "{text}");
}

#[test]
fn eval_gives_points_and_derivatives() {
    assert_eq!(
        run_json("eval s.toml a --at=-1,0"),
        json!({ "points": [[0.0, 0.0, 0.0], [2.0, 1.0, 0.0]] })
    );
    let [table, _] = with_curves().run("eval s.toml a --at -0.5 --derivative 1", 0);
    assert_eq!(table, "   t  x'  y'  z'\n-0.5   2   1   0\n");
}

#[test]
fn continuity_gives_both_orders_or_null() {
    assert_eq!(run_json("continuity s.toml a b"), json!({ "parametric": 0, "geometric": 1 }));
    assert_eq!(run_json("continuity s.toml b a"), json!({ "parametric": null, "geometric": null }));
}

#[test]
fn an_invalid_query_is_an_error() {
    let folder = with_curves();
    folder.refuses("eval s.toml a --at=0,2", "outside the curve's domain");
    folder.refuses("eval s.toml c --at=0", "not one parametric curve");
    folder.refuses("continuity s.toml a nothing", "no object has the id");
    folder.refuses("info absent.toml", "absent.toml");
    folder.refuses("paint", "Usage");
}

#[test]
fn each_template_renders_without_warnings_and_new_never_overwrites() {
    let folder = Folder::new();
    for name in ["plot", "curve", "solid"] {
        folder.run(&format!("new figures/{name} --template {name}"), 0);
    }
    assert_eq!(folder.run("render figures -o out", 0), ["", ""]);
    assert_eq!(folder.list("out"), ["curve.png", "plot.png", "solid.png"]);
    folder.write("mine.toml", "mine");
    folder.refuses("new mine.toml", "exists already");
    assert_eq!(folder.read("mine.toml"), b"mine");
}

#[test]
fn schema_and_completions_are_printed() {
    let folder = Folder::new();
    assert_eq!(folder.run("schema", 0)[0].trim_end(), kampyle::schema().trim_end());
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}"), 0)[0].contains("depfile"));
    }
}
