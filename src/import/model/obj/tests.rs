use std::sync::Arc;

use glam::DVec3;
use proptest::prelude::*;

use crate::base::color::Color;
use crate::import::model::testing::*;
use crate::import::testing::{assert_error, mutated, temp_folder, utf16};
use crate::import::{Files, Model, UpAxis};

const VERTICES: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

fn obj(after_vertices: &str) -> Model {
    read("m.obj", format!("{VERTICES}{after_vertices}")).unwrap()
}

fn with_materials(statements: &str, libraries: &[(&str, &[u8])]) -> Arc<Model> {
    let text = format!("{VERTICES}{statements}");
    let folder = temp_folder(&[&[("m.obj", text.as_bytes())], libraries].concat());
    Files::default().model(&folder.path().join("m.obj")).unwrap()
}

#[test]
fn every_variant_gives_the_same_triangle() {
    for (variant, text) in [
        ("slashes", format!("{VERTICES}vt 0 0\nvn 0 0 1\nf 1/1 2//1 3/1/1")),
        ("negative indices", format!("v 9 9 9\n{VERTICES}f -3 -2 -1\nv 8 8 8")),
        ("face first", format!("f 1 2 3\n{VERTICES}")),
        ("continued", format!("{VERTICES}f 1 \\\r\n 2\\\n 3")),
        ("comments", format!("# C:\\models\\\n{VERTICES}  # note\nf 1 2 3# end")),
        ("unknown statements", format!("{VERTICES}s off\nt crease 2/1 1 2\ncsh ls\nf 1 2 3")),
        ("weights, spelling", "v 0 -0 .0 1\nv\t+1. 0e0 0 1\nv 0 .1E+1 0 1\nf 1 2 3".into()),
        ("decimal commas", "v 0,0 0 0\nv 1,0 0 0\nv 0 1,0 0\nf 1 2 3".into()),
        (
            "capitals, old line ends",
            format!("{VERTICES}f 1 2 3").to_uppercase().replace('\n', "\r"),
        ),
        ("a face without area", format!("{VERTICES}f 1 1 2\nf 1 2 3")),
    ] {
        for bytes in [utf16(&text), text.into()] {
            let model = read("m.obj", bytes).unwrap();
            assert_eq!((corners(&model), model.up), (vec![TRIANGLE], UpAxis::Y), "{variant}");
            assert!(model.warnings.is_empty() && model.mesh.colors.is_empty(), "{variant}");
        }
    }
}

#[test]
fn a_concave_face_keeps_its_area_and_winding() {
    let model = read("m.obj", "v 4 0 0\nv 1 1 0\nv 0 4 0\nv 0 0 0\nf 1 2 3 4").unwrap();
    assert_eq!(doubled_areas(&model), [4.0, 4.0]);
}

#[test]
fn seams_are_welded() {
    let model = obj("v 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 4 5 6");
    assert_eq!(model.mesh.triangles, [[0, 1, 2], [1, 3, 2]]);
}

#[test]
fn lines_points_and_clouds() {
    let [o, x, y] = TRIANGLE.map(DVec3::from);
    let model = obj("l 1/1 2/2 3/3\nf 3 1\np 2 -1");
    assert_eq!((model.lines, model.points), (vec![vec![o, x, y], vec![y, o]], vec![x, y]));
    assert_eq!(obj("vn 0 0 1").points, [o, x, y]);
}

#[test]
fn vertex_colours_may_be_fractions_bytes_or_missing() {
    let plain = Color::DEFAULT_SOLID.to_bytes();
    for (colors, expected) in [
        (["1 0 0", "0 0 1 0.5", "0.2 0.2 0.2"], [RED, BLUE, [51; 3]]),
        (["255 0 0", "0 0 255", "1 1 1"], [RED, BLUE, [1; 3]]),
        (["1 0 0", "0.2 0.2 0.2", "0 0 40"], [RED, [51; 3], BLUE]),
        (["", "nan nan nan", "1.01 -0.1 0"], [plain, plain, RED]),
    ] {
        let vertices: String =
            VERTICES.lines().zip(colors).map(|(v, c)| format!("{v} {c}\n")).collect();
        assert_eq!(read("m.obj", &vertices).unwrap().point_colors, expected);
        assert_eq!(read("m.obj", vertices + "f 1 2 3").unwrap().mesh.colors[..], [expected]);
    }
}

#[test]
fn materials_are_found_by_any_name() {
    let library =
        b"newmtl Material #1\nKd 1 0 0\nnewmtl Material #2\n\tkd 0 0 1\nnewmtl Grey\nKd .2";
    let faces =
        "f 1 2 3\nusemtl Material #2 \nf 1 2 3\nusemtl Material #1\nf 1 2 3\nusemtl GREY\nf 1 2 3";
    let names = [
        "my parts.mtl",
        "\"my parts.mtl\"",
        ".\\my parts.mtl",
        "C:\\Users\\me\\my parts.mtl",
        "My Parts.MTL",
        "my\\ parts.mtl",
    ];
    for name in names.into_iter().chain(["sub\\empty.MTL my parts.mtl # both"]) {
        let libraries: [(_, &[u8]); 2] = [("my parts.mtl", library), ("sub/empty.MTL", b"")];
        let model = with_materials(&format!("{faces}\nmtllib {name}"), &libraries);
        assert_eq!(
            first_colors(&model),
            [Color::DEFAULT_SOLID.to_bytes(), BLUE, RED, [51; 3]],
            "{name}"
        );
        assert_eq!(warnings(&model), [""; 0], "{name}");
    }
}

#[test]
fn each_library_has_its_own_scale_and_the_first_wins() {
    let libraries: [(_, &[u8]); 2] = [
        ("a.mtl", b"newmtl body\nKd 1 0 0\nnewmtl lamp\nKd 30 30 30\nnewmtl TRIM\nKd 0 1 0"),
        ("b.mtl", b"newmtl body\nKd 0 0 255\nnewmtl trim\nKd 51 102 0"),
    ];
    let faces = ["body", "lamp", "trim"].map(|name| format!("usemtl {name}\nf 1 2 3\n")).concat();
    for (names, body) in [("a.mtl b.mtl", RED), ("a.mtl\nmtllib b.mtl", RED), ("b.mtl a.mtl", BLUE)]
    {
        let model = with_materials(&format!("mtllib {names}\n{faces}"), &libraries);
        assert_eq!(first_colors(&model), [body, [255; 3], [51, 102, 0]], "{names}");
    }
}

#[test]
fn ignored_content_is_a_warning() {
    let library = b"newmtl a\nKd 0 0 0\nmap_Kd wood.png\nnewmtl b\nKd 1 0 0\nmap_Kd wood.png";
    for (statements, warning) in [
        ("mtllib gone.mtl\nusemtl a", "cannot find"),
        ("mtllib m.mtl\nusemtl b\nusemtl a", "textures are not drawn"),
        ("mtllib m.mtl\nusemtl c\nusemtl (null)\nusemtl c", "no material is called `c`"),
        ("mtllib odd.mtl", "colour is not valid"),
        ("surf 0 1 0 1 1 2 3", "free-form"),
    ] {
        let libraries: [(_, &[u8]); 2] = [("m.mtl", library), ("odd.mtl", b"newmtl a\nKd red")];
        let model = with_materials(&format!("{statements}\nf 1 2 3"), &libraries);
        assert!(matches!(warnings(&model)[..], [only] if only.contains(warning)), "{model:?}");
        assert!(model.warnings[0].position().is_some() && model.mesh.colors.is_empty());
    }
}

#[test]
fn possible_truncation_is_a_warning() {
    for end in ["f 3 2", &"\0".repeat(99)] {
        let model = obj(&format!("f 1 2 3\n{end}"));
        assert_eq!(warnings(&model), ["the file seems to have been cut short"]);
    }
}

#[test]
fn errors_name_their_line() {
    for (statement, place, cause) in [
        ("f 1 2 9", "m.obj:4:7", "no vertex 9 among the 3"),
        ("f 1 2 4294967297", "m.obj:4:7", "no vertex 4294967297"),
        ("f 0 1 2", "m.obj:4:3", "count from 1"),
        ("l -4 1", "m.obj:4:3", "no vertex -4"),
        ("f 1 \\\n two 3", "m.obj:5:2", "found `two`"),
        ("v 1 2", "m.obj:4:6", "cut short"),
        ("v 1 inf 2", "m.obj:4:5", "finite"),
        (&format!("f{}", " 1 2 3".repeat(10_000)), "m.obj:4:1", "limit"),
    ] {
        assert_error(read("m.obj", format!("{VERTICES}{statement}")), &[place, cause]);
    }
}

#[test]
fn other_file_types_are_identified() {
    for (content, cause) in [
        ("", "empty"),
        ("# nothing\n", "no faces"),
        ("\n<!DOCTYPE html>", "web page"),
        ("ply\nformat ascii 1.0\n", "is PLY, not OBJ"),
        ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ] {
        assert_error(read("m.obj", content), &[cause]);
    }
    let folder = temp_folder(&[("m.FBX", b"v 0 0 0")]);
    assert_error(Files::default().model(&folder.path().join("m.FBX")), &["FBX", "export"]);
}

proptest! {
    #![proptest_config(crate::base::testing::seeded(2000))]

    #[test]
    fn mutations_never_panic(bytes in mutated(vec![format!(
        "mtllib a.mtl b.mtl\n{VERTICES}v .2 .2 0 1 0 0\nusemtl a\n\
         f 1/1 2/2 \\\n 4 3\nf -1 -2 -3\nl 1 2 3\np 4"
    ).into()])) {
        assert_valid_or_reported("m.obj", &bytes);
    }
}
