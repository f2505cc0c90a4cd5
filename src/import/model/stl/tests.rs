use glam::DVec3;
use proptest::prelude::*;

use crate::base::color::Color;
use crate::geometry::mesh::{Mesh, weld};
use crate::import::model::testing::*;
use crate::import::testing::{assert_error, mutated, temp_folder, utf16};
use crate::import::{Files, UpAxis};

const FACET: &str = "facet normal 0 0 1\n outer loop\n  vertex 0 0 0\n  vertex 1 0 0
  vertex 0 1 0\n endloop\nendfacet\n";

fn solid() -> String {
    format!("solid part\n{FACET}endsolid part\n")
}

fn binary(comment: &[u8], count: u32, facets: &[([[f64; 3]; 3], u16)]) -> Vec<u8> {
    let mut bytes = comment.to_vec();
    bytes.resize(80, b' ');
    bytes.extend(count.to_le_bytes());
    for (corners, attributes) in facets {
        let numbers = [f64::NAN; 3].iter().chain(corners.as_flattened());
        bytes.extend(numbers.flat_map(|&number| (number as f32).to_le_bytes()));
        bytes.extend(attributes.to_le_bytes());
    }
    bytes
}

#[test]
fn every_variant_gives_the_same_triangle() {
    let one = [(TRIANGLE, 0xabcd)];
    for (variant, bytes) in [
        ("text", solid().into()),
        ("capitals", solid().to_uppercase().replace('\n', "\r\n").into()),
        ("one line", solid().replace('\n', " ").into()),
        ("UTF-16", utf16(&solid())),
        ("a name with keywords", solid().replace("part", "vertex facet #2").into()),
        ("a bad normal", solid().replace("0 0 1", "nan -1.#IND 0").into()),
        ("split keywords", solid().replace("end", "end ").into()),
        ("binary", binary(b"", 1, &one)),
        ("binary that starts as text", binary(b"solid part\nfacet normal", 1, &one)),
        ("and has bytes after it", [binary(b"solid", 1, &one), b"\r\n".into()].concat()),
        ("no count", binary(b"", 0, &one)),
        ("no area", binary(b"", 2, &[([[1.0; 3]; 3], 0), one[0]])),
    ] {
        let model = read("m.STL", bytes).unwrap();
        assert_eq!((corners(&model), model.up), (vec![TRIANGLE], UpAxis::Z), "{variant}");
        assert!(model.warnings.is_empty() && model.mesh.colors.is_empty(), "{variant}");
    }
}

#[test]
fn several_solids_are_welded_together() {
    let model = read("m.stl", solid() + &solid().replace("vertex 0 0 0", "vertex 1 1 0")).unwrap();
    assert_eq!(model.mesh.triangles, [[0, 1, 2], [3, 1, 2]]);
}

#[test]
fn colours_follow_the_convention_of_their_writer() {
    let magics = &b"COLOR=\x01\x02\x03\xff,MATERIAL="[..];
    let meshlab = b"COLOR=\x7f\x7f\x7f MATERIAL=\x7f\x7f\x7f \x7f\x7f\x7f \x7f\x7f\x7f";
    let (low, high, top, plain) = (31, 31 << 10, 1 << 15, Color::DEFAULT_SOLID.to_bytes());
    for (header, words, expected) in [
        (magics, vec![low, high, top | low], vec![RED, BLUE, [1, 2, 3]]),
        (magics, vec![0], vec![[1, 2, 3]]),
        (meshlab, vec![top | low, top | high, top, !0], vec![RED, BLUE, [0; 3], [255; 3]]),
        (meshlab, vec![top | low], vec![RED]),
        (meshlab, vec![!0], vec![[127; 3]]),
        (b"STL generated with VCG", vec![top | low], vec![BLUE]),
        (b"part", vec![top | low, top | high, 0], vec![BLUE, RED, plain]),
        (b"padding", vec![0xcdcd, 0xcdcd], vec![]),
        (b"stray memory", vec![0xbeef, 0x1234], vec![]),
    ] {
        let facets: Vec<_> = words.iter().map(|&word| (TRIANGLE, word)).collect();
        let model = read("m.stl", binary(header, facets.len() as u32, &facets)).unwrap();
        assert_eq!(first_colors(&model), expected, "{} {words:x?}", header.escape_ascii());
    }
}

#[test]
fn a_colour_stays_with_its_facet_across_chunks() {
    let mut facets = vec![(TRIANGLE, 0); 15_000];
    (facets[7].0, facets[9000].1) = ([[0.0; 3]; 3], 0x8000 | 31);
    let colors = first_colors(&read("m.stl", binary(b"", 15_000, &facets)).unwrap());
    assert_eq!((colors.len(), colors.iter().position(|&it| it == BLUE)), (14_999, Some(8999)));
}

#[test]
fn welding_in_chunks_equals_welding_at_once() {
    let corner = |k: u32| [f64::from(k % 101), f64::from(k % 499), -0.0];
    let facets: Vec<_> = (0..70_000).map(|k| ([k, k + 1, k * 7].map(corner), 0)).collect();
    let positions = facets.iter().flat_map(|(corners, _)| corners.map(DVec3::from)).collect();
    let triangles = (0..70_000).map(|k| [3 * k, 3 * k + 1, 3 * k + 2]).collect();
    let folder = temp_folder(&[("m.stl", &binary(b"", 70_000, &facets))]);
    let model = Files::default().model(&folder.path().join("m.stl")).unwrap();
    assert!(*model.mesh == weld(Mesh::new(positions, triangles)));
}

#[test]
fn the_earliest_error_among_chunks_is_reported() {
    let mut facets = vec![(TRIANGLE, 0); 50_000];
    for index in [37_000, 45_000] {
        facets[index].0[1][2] = f64::INFINITY;
    }
    assert_error(read("m.stl", binary(b"", 50_000, &facets)), &["triangle 37001 "]);
}

#[test]
fn possible_truncation_is_a_warning() {
    let unclosed = read("m.stl", format!("solid\n{FACET}")).unwrap();
    assert_eq!(warnings(&unclosed), ["the file ends without `endsolid`"]);
    let surplus = read("m.stl", binary(b"", 1, &[(TRIANGLE, 0); 2])).unwrap();
    assert_eq!(warnings(&surplus), ["the header claims 1 triangles, but the file has room for 2"]);
}

#[test]
fn errors_name_their_location() {
    let one = [(TRIANGLE, 0)];
    for (bytes, parts) in [
        (binary(b"solid", 2, &one), ["claims 2 triangles", "room for 1"]),
        (binary(b"", u32::MAX, &one), ["claims 4294967295", "limit"]),
        (binary(b"", 2, &[one[0], ([[f64::NAN; 3]; 3], 0)]), ["triangle 2", "not finite"]),
        (b"hello".into(), ["5 bytes", "too few"]),
        (solid().replace("1 0 0", "1 O 0").into(), ["m.stl:5:12", "found `O`"]),
        (solid().replace("  vertex 0 1 0\n", "").into(), ["m.stl:6:2", "expected `vertex`"]),
        (solid().split(" endloop").next().unwrap().into(), ["m.stl:6", "cut short"]),
    ] {
        assert_error(read("m.stl", bytes), &parts);
    }
}

proptest! {
    #![proptest_config(crate::base::testing::seeded(2000))]

    #[test]
    fn mutations_never_panic(
        bytes in mutated(vec![
            solid().repeat(2).into(),
            binary(b"COLOR=1234", 3, &[(TRIANGLE, 9); 3]),
        ])
    ) {
        assert_valid_or_reported("m.stl", &bytes);
    }
}
