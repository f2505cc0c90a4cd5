//! `kampyle render`.

use kampyle::compare::Image;
use kampyle::{Loader, RgbaImage, Size};
use serde_json::Value;

use crate::support::{
    BLUE, BOX, Folder, RED, RED_THEN_BLUE, WARNING, decode, grey_image, grey_scene, sniff,
};

#[test]
fn inputs_and_outputs() {
    let folder = Folder::new();
    folder.write("in/a.toml", grey_scene(9));
    folder
        .write("in/sub/b.json", r##"{ "canvas": { "size": [10, 10], "background": "#090909" } }"##);
    folder.write("in/.hidden.toml", "?");
    for (arguments, outputs) in [
        ("in/a.toml", &["a.png"][..]),
        ("- < in/a.toml", &["stdin.png"]),
        ("in/a.toml -o new/short.png", &["new/short.png"]),
        ("in/a.toml --output long.png", &["long.png"]),
        ("in -o mirror", &["mirror/a.png", "mirror/sub/b.png"]),
        ("in/a.toml in/sub/b.json -o flat", &["flat/a.png", "flat/b.png"]),
    ] {
        assert_eq!(folder.stdout(&format!("render {arguments}"), 0), "");
        assert!(outputs.iter().all(|name| folder.image(name) == grey_image(9)), "{arguments}");
    }
    assert_eq!(decode(&folder.run("render in/a.toml -o -", 0).stdout), grey_image(9));

    folder.write("model.obj", "v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3\n");
    folder.run("render model.obj --size 40x30", 0);
    assert!(folder.image("model.png").pixels().any(|pixel| pixel.0 != [255; 4]));
    let piped = folder.run("render - --size 40x30 -o - < model.obj", 0);
    assert_eq!(piped.stdout, folder.read("model.png"));
}

#[test]
fn formats() {
    let folder = Folder::new();
    folder.write("a.toml", grey_scene(9));
    let usual = ["png", "svg", "pdf", "gif", "jpg", "webp"].map(|name| (name, name));
    for (name, format) in usual.into_iter().chain([("jpeg", "jpg"), ("apng", "png")]) {
        folder.run(&format!("render a.toml -o b.{name}"), 0);
        folder.run(&format!("render a.toml -o {name} --format {name}"), 0);
        let piped = folder.run(&format!("render a.toml -o - --format {name}"), 0).stdout;
        assert_eq!(sniff(&piped), format);
        assert_eq!(folder.read(&format!("b.{name}")), piped);
        assert_eq!(folder.read(&format!("{name}/a.{format}")), piped);
    }
}

#[test]
fn animations() {
    let folder = Folder::new();
    folder.write("a.toml", RED_THEN_BLUE);
    for output in ["a.png", "a.gif", "%d.png", "f/%03d.png", "first.webp", "last.png --set time=1"]
    {
        folder.run(&format!("render a.toml -o {output}"), 0);
    }
    // The frames of an animation are read one below another.
    for (name, height) in [("a.png", 12), ("a.gif", 12), ("first.webp", 6), ("last.png", 6)] {
        assert_eq!(Image::open(folder.path(name)).unwrap().size(), [8, height], "{name}");
    }
    let names = ["0.png", "1.png", "f/000.png", "f/001.png", "first.webp", "last.png"];
    assert_eq!(names.map(|name| folder.image(name)[(0, 0)].0), [RED, BLUE, RED, BLUE, RED, BLUE]);
}

#[test]
fn each_override_is_its_key() {
    let folder = Folder::new();
    let from_text = |text: &str| -> RgbaImage {
        Loader::new().size(Size::new(40.0, 30.0)).parse(text).unwrap().render()
    };
    // The scene starts with another value of the key, so that an ignored flag is noticed.
    let check = |flag: &str, key: &str, start: &str, value: &str| {
        folder.write("a.toml", format!("{key} = {start}\n{BOX}"));
        let found =
            decode(&folder.run(&format!("render a.toml -o - --size 40x30 {flag}"), 0).stdout);
        assert!(found == from_text(&format!("{key} = {value}\n{BOX}")), "{flag}");
        assert!(found != from_text(&folder.text("a.toml")), "{flag}");
    };
    check("--dpi 144.5", "canvas.dpi", "96", "144.5");
    check("--view -10,20", "camera.view", "'top'", "{ azimuth = -10, elevation = 20 }");
    for (flag, key, words) in [
        ("--mode", "canvas.mode", "smooth pixel"),
        ("--look", "canvas.look", "shaded line-art"),
        ("--view", "camera.view", "front back left right top bottom isometric three-quarter"),
        ("--up", "camera.vertical", "x y z -x -y -z"),
    ] {
        let words: Vec<_> = words.split(' ').collect();
        for (word, next) in words.iter().zip(words.iter().cycle().skip(1)) {
            check(&format!("{flag} {word}"), key, &format!("'{next}'"), &format!("'{word}'"));
        }
    }
    folder.run("render a.toml --size 1inx1.27cm", 0);
    assert_eq!(folder.image("a.png").dimensions(), (96, 48));
}

#[test]
fn set_takes_every_kind_of_value() {
    let folder = Folder::new();
    let scene = |variables: &str| {
        format!(
            "canvas.size = [40, 30]
            vars = {{ {variables} }}
            object = [
                {{ type = 'circle', radius = 'r', center = 'C', width = 'pen' }},
                {{ type = 'line', points = 'P' }},
            ]"
        )
    };
    folder.write("a.toml", scene("r = 1, C = [0, 0], pen = 1, P = [[0, 0], [1, 1]]"));
    folder.write("b.toml", scene("r = 6, C = [4, 1], pen = '1mm', P = [[0, 0], [9, 2]]"));
    folder.write("other.toml", grey_scene(9));
    let flags = "--set r=2*3 --set C=[4,1] --set pen=1mm --set P=[[0,0],[9,2]]";
    folder.run(&format!("render a.toml other.toml {flags}"), 0);
    folder.run("render b.toml", 0);
    assert_eq!(folder.read("a.png"), folder.read("b.png"));
    folder.run("render a.toml other.toml --set absent=1", 2);
}

#[test]
fn compact_and_threads_change_no_pixel() {
    let folder = Folder::new();
    folder.write("a.toml", BOX);
    let [usual, one, three, compact] = ["", "--threads 1", "--threads 3", "--compact"]
        .map(|flag| folder.run(&format!("render a.toml -o - --size 300x300 {flag}"), 0).stdout);
    assert!(one == usual && three == usual);
    assert!(compact.len() < usual.len() && decode(&compact) == decode(&usual));
    folder.run("render a.toml --threads 0", 2);
}

#[test]
fn timings_end_standard_error() {
    let folder = Folder::new();
    folder.write("a.toml", WARNING);
    let errors = String::from_utf8(folder.run("render a.toml --timings", 0).stderr).unwrap();
    let timings: Value = errors.lines().last().unwrap().parse().unwrap();
    for key in ["load_ms", "draw_ms", "encode_ms"] {
        assert!(timings[key].as_f64().unwrap() > 0.0, "{errors}");
    }
    assert!(errors.contains("shading"), "a warning is shown and fails nothing");
}

#[test]
fn depfile() {
    let folder = Folder::new();
    folder.write("a.toml", "include = 'my $1#.toml'");
    folder.write("my $1#.toml", grey_scene(9));
    folder.run("render a.toml -o a.pdf --depfile a.d", 0);
    assert_eq!(folder.text("a.d"), "a.pdf: a.toml my\\ $$1\\#.toml\nmy\\ $$1\\#.toml:\n");
}

#[test]
fn an_error_exits_with_2_and_harms_no_other_file() {
    let folder = Folder::new();
    folder.write("good.toml", grey_scene(9));
    folder.write("bad.toml", "nonsense = 1");
    folder.write("bad.png", "older");
    assert_eq!(folder.stdout("render bad.toml good.toml", 2), "");
    assert!(folder.text("bad.png") == "older" && folder.has("good.png"));
    for arguments in ["", "absent.toml", "good.toml --size 0x0", "good.toml -o a.svg --format pdf"]
    {
        folder.run(&format!("render {arguments}"), 2);
    }
}

#[test]
fn a_reader_that_leaves_changes_no_status() {
    let folder = Folder::new();
    folder.write("a.toml", grey_scene(9));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = folder.command("render a.toml -o -").stdout(writer).status().unwrap();
    assert_eq!(status.code(), Some(0));
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_written_in_place() {
    let folder = Folder::new();
    folder.write("a.toml", grey_scene(9));
    let pipe = folder.path("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = std::thread::spawn(|| std::fs::read(pipe).unwrap());
    folder.run("render a.toml -o pipe --format pdf", 0);
    // Checked first, because the reader would wait for ever on a pipe that had been replaced.
    assert!(!folder.path("pipe").is_file() && !folder.path("pipe").is_dir());
    assert_eq!(sniff(&reader.join().unwrap()), "pdf");
}

#[cfg(unix)]
#[test]
fn watch_redraws_until_a_signal_ends_it_with_130() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    use std::time::Duration;

    let folder = Folder::new();
    folder.write("a.toml", "include = 'b.toml'");
    let mut child = folder.command("render a.toml --watch").stderr(Stdio::null()).spawn().unwrap();
    let redraws = [9, 200].map(|level| {
        folder.write("b.toml", grey_scene(level));
        (0..3000).any(|_| {
            std::thread::sleep(Duration::from_millis(20));
            folder.has("a.png") && folder.image("a.png") == grey_image(level)
        })
    });
    let shell = |script: &str| Command::new("sh").args(["-c", script]).status().unwrap();
    // A test that a script starts in the background inherits an ignored SIGINT.
    let signal = if shell("kill -INT $$").success() { "TERM" } else { "INT" };
    shell(&format!("kill -{signal} {}", child.id()));
    let status = child.wait().unwrap();
    let as_a_shell_sees_it = status.code().or(status.signal().map(|number| 128 + number));
    assert_eq!((redraws, as_a_shell_sees_it), ([true; 2], Some(130)));
}
