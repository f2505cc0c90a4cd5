//! `kampyle diff` on two models.

use image::RgbImage;
use kampyle::DVec3;
use serde_json::{Value, json};

use crate::support::Folder;

/// The faces of a box, each cut into `n` by `n` rectangles.
fn cuboid(min: DVec3, max: DVec3, n: u32) -> Vec<[DVec3; 4]> {
    let cell = |index: u32| {
        let (face, i, j) = (index / (n * n), index % n, index / n % n);
        let [normal, u, v] = [0, 1, 2].map(|step| DVec3::AXES[(face as usize / 2 + step) % 3]);
        [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| {
            let on_face = (u * f64::from(i) + v * f64::from(j)) / f64::from(n);
            min + (max - min) * (normal * f64::from(face % 2) + on_face)
        })
    };
    (0..6 * n * n).map(cell).collect()
}

fn obj(faces: &[[DVec3; 4]]) -> String {
    let vertex = |at: DVec3| format!("v {} {} {}\n", at.x, at.y, at.z);
    faces.iter().map(|face| face.map(vertex).concat() + "f -4 -3 -2 -1\n").collect()
}

fn binary_stl(faces: &[[DVec3; 4]]) -> Vec<u8> {
    let mut bytes = [&[0; 80][..], &(2 * faces.len() as u32).to_le_bytes()].concat();
    for corners in faces.iter().flat_map(|&[a, b, c, d]| [[a, b, d], [b, c, d]]) {
        bytes.extend([0; 12]);
        bytes.extend(
            corners.iter().flat_map(|it| it.as_vec3().to_array()).flat_map(f32::to_le_bytes),
        );
        bytes.extend([0; 2]);
    }
    bytes
}

/// A box from the origin to (4, 3, `height`), as OBJ.
pub fn block(height: f64, n: u32) -> String {
    obj(&cuboid(DVec3::ZERO, DVec3::new(4.0, 3.0, height), n))
}

fn with_blocks() -> Folder {
    let folder = Folder::new();
    folder.write("low.obj", block(2.0, 1));
    folder.write("high.obj", block(2.25, 2));
    folder
}

/// How many pixels are orange, and how many blue, in each view of one row of a picture.
fn colored_pixels(picture: &RgbImage, row: u32) -> [[usize; 2]; 3] {
    [0, 1, 2].map(|column| {
        let points =
            (40..440).flat_map(|y| (0..520).map(move |x| (520 * column + x, 480 * row + y)));
        let warmth = points.map(|at| i32::from(picture[at][0]) - i32::from(picture[at][2]));
        [warmth.clone().filter(|&it| it > 60).count(), warmth.filter(|&it| it < -60).count()]
    })
}

#[test]
fn reports_the_distance_as_text_and_as_json() {
    let folder = with_blocks();
    let [line, errors] = folder.run("diff low.obj high.obj", 1);
    assert!(line.starts_with("different: the surfaces are up to 0.25 apart"), "{line}");
    assert_eq!(errors, "");
    let found: Value = folder.run("diff low.obj high.obj --json", 1)[0].parse().unwrap();
    assert_eq!([&found["match"], &found["max_distance"]], [&json!(false), &json!(0.25)]);
    let zero = [0.0; 3];
    assert_eq!(found["bounds"], json!([[zero, [4.0, 3.0, 2.0]], [zero, [4.0, 3.0, 2.25]]]));
    assert_eq!(found["farthest_point"][2], 2.25);
    folder.run("diff low.obj high.obj --max-distance 0.25", 0);
    folder.run("diff low.obj high.obj --max-distance 0.2499", 1);
}

#[test]
fn rounding_is_allowed_for_only_in_a_file_that_has_it() {
    let folder = Folder::new();
    for offset in [0.1, 1000.1, 300_000.1] {
        let (min, max) = (DVec3::splat(offset), offset + DVec3::new(4.0, 3.0, 2.0));
        folder.write("double.obj", obj(&cuboid(min, max, 3)));
        folder.write("single.stl", binary_stl(&cuboid(min, max, 2)));
        folder.write("moved.obj", obj(&cuboid(min, max + 1e-3 * DVec3::Z, 1)));
        folder.run("diff double.obj single.stl -o none.png", 0);
        folder.run("diff double.obj moved.obj", 1);
    }
    folder.run("diff double.obj single.stl --max-distance 0", 1);
    assert!(!folder.path("none.png").exists());
}

#[test]
fn open_meshes_and_point_clouds_are_measured_inside_their_gaps() {
    let folder = with_blocks();
    folder.write("open.obj", obj(&cuboid(DVec3::ZERO, DVec3::new(4.0, 3.0, 2.0), 1)[..5]));
    folder.write("corners", block(2.0, 1).replace("f -4 -3 -2 -1\n", ""));
    for (name, distance) in [("open.obj", 1.5), ("corners", 2.5)] {
        let found: Value =
            folder.run(&format!("diff {name} low.obj --json"), 1)[0].parse().unwrap();
        assert!((found["max_distance"].as_f64().unwrap() / distance - 1.0).abs() < 1e-4, "{found}");
    }
}

#[test]
fn the_picture_shows_a_change_on_the_back_or_inside() {
    let folder = with_blocks();
    let with_part = |min: [f64; 3], side: f64| {
        block(2.0, 1) + &obj(&cuboid(min.into(), DVec3::from(min) + side, 1))
    };
    folder.write("inside.obj", with_part([1.5, 1.0, 0.5], 1.0));
    folder.write("behind.obj", with_part([1.5, 3.0, 0.2], 0.02));
    let picture = |models: &str| {
        folder.run(&format!("diff {models} -o change.png"), 1);
        image::open(folder.path("change.png")).unwrap().into_rgb8()
    };
    let [old, new, both] = colored_pixels(&picture("inside.obj low.obj"), 0);
    assert!(old[0] > 5000 && both[0] > 5000, "{old:?} {both:?}");
    assert_eq!([old[1], new[0], new[1], both[1]], [0; 4]);

    let [old, new, both] = colored_pixels(&picture("low.obj behind.obj"), 1);
    assert!(new[1] > 5000 && both[1] > 5000, "{new:?} {both:?}");
    assert_eq!([old[0], old[1], new[0], both[0]], [0; 4]);
}

#[test]
fn vector_pictures_do_not_depend_on_the_threads() {
    let folder = with_blocks();
    for (name, start) in [("change.svg", "<"), ("change.pdf", "%PDF")] {
        let [one, three] = ["1", "3"].map(|threads| {
            let mut command = folder.command(&format!("diff low.obj high.obj -o {name}"));
            assert_eq!(
                command.env("RAYON_NUM_THREADS", threads).output().unwrap().status.code(),
                Some(1)
            );
            folder.read(name)
        });
        assert!(one == three && one.starts_with(start.as_bytes()));
    }
}

#[test]
fn bad_arguments_give_an_error_with_a_remedy() {
    let folder = with_blocks();
    RgbImage::new(2, 2).save(folder.path("a.png")).unwrap();
    folder.write("empty.stl", "");
    folder.write("broken.obj", "v 0 0 0\nf 1 2 3");
    folder.write("part.step", "ISO-10303-21;");
    for (arguments, words) in [
        ("low.obj absent.stl", "cannot find `absent.stl`"),
        ("empty.stl empty.stl", "this file is empty"),
        ("low.obj broken.obj", "broken.obj:2"),
        ("part.step low.obj", "STEP models are not supported"),
        ("a.png low.obj", "`low.obj` is a model, and `a.png` is a picture"),
        ("low.obj high.obj --tolerance 0", "`--tolerance` is for images"),
        ("low.obj high.obj --ignore-aa", "`--ignore-aa` is for images"),
        ("a.png a.png --max-distance 1", "`--max-distance` is for models"),
        ("low.obj high.obj --max-distance=-1", "from 0 up"),
        ("low.obj high.obj --junit j.xml", "`--junit` needs two folders"),
        ("low.obj high.obj -o change.stl", "`.svg` or `.pdf`"),
        ("low.obj high.obj -o high.obj", "is being compared"),
    ] {
        folder.refuses(&format!("diff {arguments}"), words);
    }
}
