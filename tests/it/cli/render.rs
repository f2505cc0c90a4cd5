//! `kampyle render`.

use std::process::Stdio;

use kampyle::Scene;
use serde_json::Value;

use super::run::DISC;
use crate::support::{Folder, Picture};

const ANIMATED: &str = "canvas.size = [40, 30]\nanimation.frames = 3\nobject = [{ type = 'circle', radius = '1 + time' }]";

fn with_disc() -> Folder {
    let folder = Folder::new();
    folder.write("in/disc.toml", DISC);
    folder
}

#[test]
fn files_and_streams_get_the_same_bytes() {
    let folder = with_disc();
    assert_eq!(folder.run("render in/disc.toml", 0), ["", ""]);
    folder.run("render - --threads 3 <in/disc.toml", 0);
    let streamed = folder.command("render - -o - <in/disc.toml").output().unwrap().stdout;
    assert!(streamed == folder.read("disc.png") && streamed == folder.read("stdin.png"));
    assert!(folder.run("render in -o - --format svg", 0)[0].contains("<svg"));
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = with_disc();
    let expected = Picture(DISC.parse::<Scene>().unwrap().render());
    for (name, tolerance) in [("a.PNG", 0), ("a.webp", 0), ("a.gif", 0), ("a.jpg", 24)] {
        folder.run(&format!("render in -o new/{name}"), 0);
        let found = image::open(folder.path("new").join(name)).unwrap().into_rgba8();
        assert!(Picture(found).distance(&expected) <= tolerance, "{name}");
    }
    folder.run("render in -o a.pdf", 0);
    assert!(folder.read("a.pdf").starts_with(b"%PDF-"));
    folder.run("render in -o v1.png/ --format svg", 0);
    assert_eq!(folder.list("v1.png"), ["disc.svg"]);
}

#[test]
fn flags_override_the_scene() {
    let folder = Folder::new();
    let scene = |canvas: &str, camera: &str, height: u32| {
        format!(
            "canvas = {{ {canvas} }}\ncamera = {{ {camera} }}\nvars.h = {height}\nobject = [{{ type = 'cone', height = 'h' }}]"
        )
    };
    folder.write("a.toml", scene("", "", 1));
    let canvas = "size = ['1in', 50], dpi = 192, mode = 'pixel', look = 'line-art'";
    folder.write("b.toml", scene(canvas, "view = 'isometric', vertical = '-y'", 3));
    folder.run("render a.toml --size 1inx50 --dpi 192 --mode pixel --look line-art --view isometric --up -y --set h=1+2", 0);
    folder.run("render b.toml", 0);
    assert!(folder.size("a.png") == (192, 100) && folder.read("a.png") == folder.read("b.png"));
}

#[test]
fn a_folder_is_mirrored_and_one_bad_scene_stops_no_other() {
    let folder = with_disc();
    folder.write("in/deep/v1.2.json", "{}");
    folder.write("in/bad.toml", "\nobject = [{ type = 'circel' }]");
    folder.write("out/bad.png", "older");
    folder.refuses("render in in/disc.toml -o out", "bad.toml:2:");
    assert_eq!(folder.list("out"), ["bad.png", "deep", "disc.png"]);
    assert_eq!(
        (folder.list("out/deep"), folder.read("out/bad.png")),
        (vec!["v1.2.png".into()], b"older".into())
    );
}

#[test]
fn scenes_with_the_same_output_path_are_not_rendered() {
    let folder = with_disc();
    folder.write("in/disc.json", "{}");
    folder.write("in/other.json", "{}");
    folder.refuses("render in -o one.png", "would both be written");
    folder.refuses("render in -o out", "would both be written");
    assert_eq!([folder.list(""), folder.list("out")], [vec!["in", "out"], vec!["other.png"]]);
}

#[test]
fn set_applies_to_the_scenes_that_define_the_variable() {
    let folder = with_disc();
    folder.write("in/wide.toml", "vars.w = 10\ncanvas.size = ['w', 10]");
    folder.write("in/growing.toml", ANIMATED);
    folder.refuses("render in -o out --set w=20 --set x=1", "`x`");
    folder.refuses("render in/disc.toml -o out --set w=20", "`w`");
    assert!(folder.list("out").is_empty());
    folder.run("render in -o out --set w=20 --set time=1", 0);
    assert_eq!([folder.size("out/wide.png"), folder.size("out/disc.png")], [(20, 10), (40, 30)]);
}

#[test]
fn an_animation_is_written_as_numbered_files_or_warns_of_dropped_frames() {
    let folder = Folder::new();
    let scene = Scene::open(folder.write("a.toml", ANIMATED)).unwrap();
    folder.run("render a.toml -o out/f%02d.png", 0);
    folder.run("render a.toml -o out/100%done.png", 0);
    assert_eq!(folder.list("out"), ["100%done.png", "f00.png", "f01.png", "f02.png"]);
    assert!(
        image::open(folder.path("out/f02.png")).unwrap().into_rgba8()
            == scene.render_frame(2).unwrap()
    );
    assert!(folder.run("render a.toml -o a.svg", 0)[1].contains("only its first frame"));
    assert_eq!(folder.run("render a.toml -o a.svg --set time=0.5", 0)[1], "");
}

#[test]
fn timings_are_the_last_line_of_standard_error() {
    let [_, errors] = with_disc().run("render in absent.toml --timings", 2);
    let timings: Value = errors.lines().last().unwrap().parse().unwrap();
    assert!(
        ["load_ms", "draw_ms", "encode_ms"].iter().all(|key| timings[key].as_f64().unwrap() >= 0.0)
    );
}

#[test]
fn a_depfile_lists_every_input() {
    let folder = Folder::new();
    folder.write("my data.csv", "0,0\n1,1");
    folder.write("look.toml", "canvas.dpi = 9");
    folder.write(
        "a.toml",
        "include = 'look.toml'\nobject = [{ type = 'line', points.file = 'my data.csv' }]",
    );
    folder.run("render a.toml -o $.png --depfile deps/a.d", 0);
    let rules = b"$$.png: a.toml look.toml my\\ data.csv\nlook.toml:\nmy\\ data.csv:\n";
    assert_eq!(folder.read("deps/a.d"), rules);
    folder.write("a.toml", "oops");
    folder.run("render a.toml -o $.png --depfile deps/a.d", 2);
    assert_eq!(folder.read("deps/a.d"), rules);
}

#[test]
fn invalid_arguments_write_nothing() {
    let folder = with_disc();
    folder.write("none/empty.txt", "");
    for (arguments, words) in [
        ("absent.toml", "cannot find `absent.toml`"),
        ("none", "no .toml or .json"),
        ("- <none/empty.txt", "nothing to read"),
        ("in -o a.eps", "not a kind of image"),
        ("in -o in/disc.toml", "not a kind of image"),
        ("in -o a.png --format svg", "`--format`"),
        ("in -o - --watch", "need files"),
        ("in --size 800", "WIDTHxHEIGHT"),
        ("in --dpi 0", "dpi"),
        ("in --set r", "NAME=VALUE"),
        ("in --set r=1+", "--set r"),
    ] {
        folder.refuses(&format!("render {arguments}"), words);
    }
    assert_eq!(folder.list(""), ["in", "none"]);
}

#[test]
fn a_broken_pipe_is_not_an_error() {
    let folder = with_disc();
    folder.run("render in -o output", 0);
    folder.run("render in -o other.png --size 9x9", 0);
    let devices = [
        ("render in -o /dev/stdout", 0),
        ("render in -o /dev/stdout --format gif", 0),
        ("render in -o /dev/stdout --format jpg", 0),
        ("render in --depfile /dev/stdout", 0),
        ("test in --junit /dev/stdout", 0),
        ("diff output/disc.png other.png -o /dev/stdout", 1),
    ];
    let commands = ["render in -o -", "info in/disc.toml", "schema", "--help"].map(|it| (it, 0));
    for (line, status) in commands.into_iter().chain(devices.into_iter().filter(|_| cfg!(unix))) {
        let closed = Stdio::from(std::io::pipe().unwrap().1);
        let output = folder.command(line).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), vec![]), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn standard_output_may_be_named_when_it_is_a_file() {
    let folder = with_disc();
    folder.run("render in", 0);
    let mut command = folder.command_with_setup(":", "render in -o /dev/stdout > copy.png");
    assert!(command.status().unwrap().success());
    assert!(folder.read("copy.png") == folder.read("disc.png"));
}

#[test]
fn a_limit_of_the_format_gives_one_warning() {
    let folder = Folder::new();
    folder.write("a.toml", format!("{ANIMATED}\nanimation.fps = 60"));
    let warnings = |flags| folder.run(&format!("render a.toml {flags}"), 0)[1].clone();
    assert!(warnings("-o a.gif").contains("slowed to 50"));
    assert_eq!(warnings("-o %d.pdf --size 201inx1in").matches("14472 by 72 pt").count(), 1);
    for flags in ["-o a.png", "-o %d.gif", "-o %d.pdf --size 200inx1in --dpi 72"] {
        assert_eq!(warnings(flags), "", "{flags}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = with_disc();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    assert_eq!(
        folder.command("render in -o -").stdout(full).output().unwrap().status.code(),
        Some(2)
    );
    folder.refuses("render in -o /dev/full", "free some space");
}

#[cfg(unix)]
#[test]
fn exceeding_the_file_size_limit_leaves_no_file() {
    let folder = with_disc();
    let output = folder
        .command_with_setup("ulimit -f 1", "render in -o out --size 900x900")
        .output()
        .unwrap();
    assert_eq!((output.status.code(), folder.list("out")), (Some(2), vec![]));
}

#[test]
fn an_image_too_large_for_webp_is_an_error() {
    with_disc().refuses("render in -o a.webp --size 30000x30000", "limit of 16383");
}
