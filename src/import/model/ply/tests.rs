use glam::DVec3;
use proptest::prelude::*;

use crate::import::UpAxis;
use crate::import::model::testing::*;
use crate::import::testing::{assert_error, mutated, utf16};

const VERTICES: &str = "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n";
const POSITIONS: &str = "0 0 0\n1 0 0\n0 1 0\n";
const FACE: &str = "element face 1\nproperty list uchar int vertex_indices\n";

fn text(header: &str, data: &str) -> String {
    format!("ply\nformat ascii 1.0\n{header}end_header\n{data}")
}

fn triangle() -> String {
    text(&format!("{VERTICES}{FACE}"), &format!("{POSITIONS}3 0 1 2"))
}

/// A triangle whose values are of several types and in an unusual order.
fn binary(order: &str, line_end: &str) -> Vec<u8> {
    let header = format!(
        "ply\nformat binary_{order}_endian 1.0\ncomment end_header\nelement vertex 3\n\
         property char flags\nproperty double y\nproperty short z\nproperty float x\n\
         element face 1\nproperty list ushort float uv\nproperty list uchar uint vertex_index\n\
         end_header\n"
    );
    let mut bytes = Vec::from(header.replace('\n', line_end));
    let mut write = |little: &[u8]| match order {
        "little" => bytes.extend(little),
        _ => bytes.extend(little.iter().rev()),
    };
    for [x, y, _] in TRIANGLE {
        // The data may itself start with a line feed.
        let values: [&[u8]; 4] = [b"\n", &y.to_le_bytes(), &[0; 2], &(x as f32).to_le_bytes()];
        values.into_iter().for_each(&mut write);
    }
    [&[1, 0][..], &[9; 4], &[3]].into_iter().for_each(&mut write);
    (0..3_u32).for_each(|index| write(&index.to_le_bytes()));
    bytes
}

#[test]
fn a_colour_may_be_packed_in_one_word() {
    let header = format!("{VERTICES}property float rgb\n");
    let words = [0xff80_0001_u32, 0x0000_ff00, 0xff00_00ff];
    let mut binary = Vec::from(text(&header, "").replace("ascii", "binary_little_endian"));
    binary.extend(
        words.iter().flat_map(|word| [[0; 4], [0; 4], [0; 4], word.to_le_bytes()]).flatten(),
    );
    let spelled = format!(
        "0 0 0 {}\n1 0 0 {:e}\n0 1 0 {}",
        words[0],
        f32::from_bits(words[1]),
        words[2] as i32
    );
    for bytes in [binary, text(&header, &spelled).into()] {
        let colors = read("m.ply", bytes).unwrap().point_colors;
        assert_eq!(colors, [[128, 0, 1], [0, 255, 0], [0, 0, 255]]);
    }
}

#[test]
fn every_variant_gives_the_same_triangle() {
    let extras = "element note 1\nproperty list int int x\nelement nothing 99999999\n";
    for (variant, bytes) in [
        ("text", triangle().into()),
        ("UTF-16", utf16(&triangle())),
        ("spaces and CRLF", triangle().replace('\n', "  \r\n").into()),
        ("sized types", triangle().replace("float", "float32").replace("uchar", "uint8").into()),
        ("a stray line", triangle().replace("1.0\n", "1.0\nMade by hand\nobj_info x\n").into()),
        (
            "faces first",
            text(&format!("{FACE}{VERTICES}"), &format!("3 0 1 2\n{POSITIONS}")).into(),
        ),
        (
            "other elements",
            text(&format!("{extras}{VERTICES}{FACE}"), &format!("2 7 7\n{POSITIONS}3 0 1 2"))
                .into(),
        ),
        (
            "normals that Windows could not print",
            text(
                &format!("{VERTICES}property float nx\n{FACE}"),
                "0 0 0 -nan(ind)\n1 0 0 -1.#IND00\n0 1 0 1.#QNAN\n3 0 1 2",
            )
            .into(),
        ),
        ("little-endian", binary("little", "\n")),
        ("big-endian", binary("big", "\n")),
        ("binary after CRLF", binary("little", "\r\n")),
    ] {
        let model = read("m.ply", bytes).unwrap();
        assert_eq!(corners(&model), [TRIANGLE], "{variant}");
        assert!(model.warnings.is_empty() && model.mesh.colors.is_empty(), "{variant}");
    }
}

#[test]
fn colours_of_any_type_on_points_and_faces() {
    for (scalar, prefix, full) in [
        ("uchar", "", 255),
        ("float", "", 1),
        ("float", "diffuse_", 255),
        ("ushort", "", 65535),
        ("ushort", "", 255),
    ] {
        let channels = ["blue", "green", "red"].map(|c| format!("property {scalar} {prefix}{c}\n"));
        let (channels, blue) = (channels.concat(), format!(" {full} 0 0\n"));
        let cloud = text(&format!("{VERTICES}{channels}"), &POSITIONS.replace('\n', &blue));
        assert_eq!(read("m.ply", cloud).unwrap().point_colors, [BLUE; 3]);
        let face =
            text(&format!("{VERTICES}{FACE}{channels}"), &format!("{POSITIONS}3 0 1 2{blue}"));
        assert_eq!(first_colors(&read("m.ply", face).unwrap()), [BLUE]);
    }
}

#[test]
fn white_vertices_hide_neither_a_cloud_nor_the_colour_of_a_face() {
    let channels = ["red", "green", "blue"].map(|name| format!("property uchar {name}\n")).concat();
    let white = POSITIONS.replace('\n', " 255 255 255\n");
    let cloud = read("m.ply", text(&format!("{VERTICES}{channels}"), &white)).unwrap();
    assert!(cloud.point_colors.is_empty());
    let face = text(&format!("{VERTICES}{channels}{FACE}{channels}"), &(white + "3 0 1 2 255 0 0"));
    assert_eq!(first_colors(&read("m.ply", face).unwrap()), [RED]);
}

#[test]
fn records_that_the_header_does_not_count_are_a_warning() {
    for bytes in [(triangle() + "\n3 2 1 0").into(), [binary("big", "\n"), vec![3]].concat()] {
        let model = read("m.ply", bytes).unwrap();
        assert_eq!(warnings(&model), ["the file holds more than its header describes"]);
    }
}

#[test]
fn strips_and_edges() {
    let header = VERTICES.replace('3', "4")
        + "element tristrips 1\nproperty list int int vertex_indices\n\
           element edge 1\nproperty int vertex1\nproperty int vertex2\n";
    let data = format!("{POSITIONS}1 1 0\n8 0 1 2 3 -1 2 1 0\n1 2\n");
    let model = read("m.ply", text(&header, &data)).unwrap();
    assert_eq!(doubled_areas(&model), [1.0, 1.0, -1.0]);
    assert_eq!(model.lines, [[DVec3::X, DVec3::Y]]);
}

#[test]
fn a_scan_loses_only_its_missing_points() {
    let header = format!("comment TextureFile scan.png\n{VERTICES}element face 0\n");
    let model = read("m.ply", text(&header, "1 0 0\nnan nan nan\n0 1 0")).unwrap();
    assert_eq!(model.points, [DVec3::X, DVec3::Y]);
    assert_eq!(
        warnings(&model),
        ["textures are not drawn", "vertex 2 is not finite, or is too large"]
    );
}

#[test]
fn up_is_y_unless_the_model_stands_on_z() {
    for (data, up) in [("0 -1 0\n0 1 0\n0 0 3", UpAxis::Z), ("0 0 -1\n0 0 1\n0 3 0", UpAxis::Y)] {
        assert_eq!(read("m.ply", text(VERTICES, data)).unwrap().up, up);
    }
}

#[test]
fn errors_name_their_location() {
    for (from, to, parts) in [
        ("ply", "plx", ["m.ply:1:1", "expected `ply`"]),
        ("vertex 3", "vertex 3000", ["claims 3000 vertex records", "cut short"]),
        ("vertex 3", "vertex 3000000000", ["m.ply:3:16", "limit"]),
        ("float y", "real y", ["m.ply:5:10", "found `real`"]),
        ("float y", "float v", ["m.ply:9:1", "no property `y`"]),
        ("end_header", "", ["expected `end_header`", "cut short"]),
        ("1 0 0", "1 0 0 255", ["m.ply:11:5", "vertex 2 of 3: the record ends here"]),
        ("3 0 1 2", "3 0 1 3", ["m.ply:13:7", "face 1 of 1: there is no vertex 3"]),
        ("3 0 1 2", "4000000000 0 1 2", ["m.ply:13", "ends too soon"]),
        ("3 0 1 2", "-3 0 1 2", ["m.ply:13:1", "cannot have -3"]),
    ] {
        assert_error(read("m.ply", triangle().replace(from, to)), &parts);
    }
    let bytes = binary("big", "\n");
    assert_error(read("m.ply", &bytes[..bytes.len() - 1]), &["face 1 of 1", "ends too soon"]);
}

proptest! {
    #![proptest_config(crate::base::testing::seeded(3000))]

    #[test]
    fn mutations_never_panic(bytes in mutated(vec![
        triangle().into(),
        triangle().replace("face", "tristrips").into(),
        binary("little", "\n"),
    ])) {
        assert_valid_or_reported("m.ply", &bytes);
    }
}
