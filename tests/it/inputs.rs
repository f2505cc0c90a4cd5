//! Input files: encodings, formats, includes, `root`, and errors.

use kampyle::{DVec3, Loader, Scene};

use crate::support::{BLUE, Folder, Picture, RED};

const ZIGZAG: &str =
    "# Καμπύλη\n[[object]]\ntype = 'line'\npoints = [[0, 1], [2.5, -3], [4, 0.75]]\n";
const FROM_TABLE: &str =
    "[[object]]\ntype = 'line'\npoints = { file = 'data.csv', columns = ['x', 'y'] }";

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_scene_may_be_utf16_or_have_a_bom_but_not_a_legacy_encoding() {
    let (folder, expected) = (Folder::new(), ZIGZAG.parse::<Scene>().unwrap().render());
    let windows = ZIGZAG.replace('\n', "\r\n");
    for bytes in [format!("\u{feff}{windows}").into_bytes(), utf16(&windows)] {
        assert!(Scene::open(folder.write("Σχήμα 2.TOML", bytes)).unwrap().render() == expected);
    }
    let error = Scene::open(folder.write("old.toml", b"# \xca\xe1\xec\n")).unwrap_err();
    assert!(error.to_string().contains("UTF-8"), "{error}");
}

#[test]
fn a_table_may_combine_encodings_delimiters_and_headers() {
    let (folder, expected) = (Folder::new(), ZIGZAG.parse::<Scene>().unwrap().render());
    let scene = folder.write("sub/scene.toml", FROM_TABLE);
    for bytes in [
        b"x,y\n0,1\n2.5,-3\n4,0.75".to_vec(),
        "\u{feff}Y (m);X (m)\r\n1;0\r\n-3;2,5\r\n\r\n0,75;4\r\n".into(),
        utf16("Run 7\n\nwho\tx\ty\nÅsa\t0\t1\nBo\t2.5\t\u{2212}3\nCy\t4\t7.5e-1\n"),
        b"# x y\n0   1\n2.5 -3\n4   .75\n".to_vec(),
    ] {
        folder.write("sub/data.csv", bytes);
        assert!(Scene::open(&scene).unwrap().render() == expected);
    }
}

#[test]
fn a_two_sided_face_shows_the_colour_of_its_visible_side() {
    let folder = Folder::new();
    folder.write("a.mtl", "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1");
    let corners = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0";
    folder.write(
        "a.obj",
        format!("mtllib a.mtl\n{corners}\nusemtl red\nf 1 2 3 4\nusemtl blue\nf 4 3 2 1"),
    );
    let scene =
        folder.write("a.toml", "object = [{ type = 'mesh', file = 'a.obj', shading = 'none' }]");
    for (view, color) in [("top", RED), ("bottom", BLUE)] {
        let picture =
            Picture(Loader::new().view(view.parse().unwrap()).open(&scene).unwrap().render());
        assert_eq!(picture.rgb(400, 300), color);
    }
}

#[test]
fn a_model_format_is_detected_from_its_extension_or_content() {
    let corners = [[0.0f32, 0.0, 0.0], [2.0, 0.0, 1.0], [0.0, 3.0, 1.0]];
    let lines = |start: &str| corners.map(|[x, y, z]| format!("{start}{x} {y} {z}\n")).concat();
    let ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n\
               property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n";
    let facet = format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet", lines("vertex "));
    let binary = [
        &[0; 80][..],
        &[1, 0, 0, 0],
        &[0; 12],
        corners.map(|corner| corner.map(f32::to_le_bytes)).as_flattened().as_flattened(),
        &[0; 2],
    ]
    .concat();
    let (folder, loader) = (Folder::new(), Loader::new().dpi(24.0));
    for (name, bytes) in [
        ("a.obj", format!("{}f 1 2 -1\n", lines("v ")).into_bytes()),
        ("a.PLY", format!("{ply}{}3 0 1 2\n", lines("")).into_bytes()),
        ("text.stl", format!("solid a\n{facet}\nendsolid a\n").into_bytes()),
        ("binary.stl", binary),
    ] {
        for scene in [loader.open(folder.write(name, &bytes)), loader.read("pipe", &bytes[..])] {
            let scene = scene.unwrap();
            let [model] = &scene.objects()[..] else { panic!("{name} is not one object") };
            assert_eq!(
                (model.triangles, model.bounds),
                (Some(1), Some([DVec3::ZERO, DVec3::new(2.0, 3.0, 1.0)]))
            );
            assert!(Picture(scene.render()).area() > 20.0, "{name} is blank");
        }
    }
}

#[test]
fn an_included_file_gives_defaults_and_is_listed_as_an_input() {
    let folder = Folder::new();
    let base = folder
        .write("look/base.toml", "canvas = { size = [50, 40], dpi = 48 }\nvars = { a = 1, b = 2 }");
    let path = folder
        .write("scene.toml", "include = 'look/base.toml'\ncanvas.dpi = 192\nvars.c = 'a + b'");
    let (scene, inputs) = Loader::new().open_with_inputs(&path);
    assert_eq!(scene.unwrap().render().dimensions(), (100, 80));
    assert_eq!(Loader::new().variables(&path).unwrap(), ["a", "b", "c"]);
    assert_eq!(inputs, [path, base]);
}

#[test]
fn a_root_confines_what_a_scene_reads() {
    let folder = Folder::new();
    folder.write("data.csv", "x,y\n0,0\n1,1");
    let scene = folder.write("inner/scene.toml", FROM_TABLE.replace("data", "../data"));
    assert!(Loader::new().root(folder.path("")).open(&scene).is_ok());
    assert!(Loader::new().root(folder.path("inner")).open(&scene).is_err());
}

#[cfg(unix)]
#[test]
fn a_scene_may_be_outside_the_root_but_a_symlink_may_not_leave_it() {
    let folder = Folder::new();
    let (outside, link) = (folder.write("a.toml", ZIGZAG), folder.path("inner/link.toml"));
    let inside = folder.write("inner/b.toml", ZIGZAG);
    std::os::unix::fs::symlink(&outside, &link).unwrap();
    let loader = Loader::new().root(folder.path("inner"));
    assert_eq!([inside, outside, link].map(|path| loader.open(path).is_ok()), [true, true, false]);
}

#[test]
fn independent_errors_are_reported_together_with_positions() {
    let text =
        format!("{ZIGZAG}widht = 2\n[[object]]\ntype = 'text'\nat = [0, 0]\ntext = '$\\frac{{1$'");
    let error = text.parse::<Scene>().unwrap_err();
    let [key, maths] = error.diagnostics() else { panic!("{error}") };
    assert_eq!((key.position(), key.help()), (Some((5, 1)), Some("did you mean `width`?")));
    assert_eq!(maths.position().unwrap().0, 9);
}

#[test]
fn an_invalid_scene_gives_a_short_error_that_names_the_cause() {
    let folder = Folder::new();
    folder.write("cut.stl", [&[0; 80][..], &[0xff; 4], &[0; 60]].concat());
    folder.write("stray.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 4\n");
    let object = |keys: &str| format!("object = [{{ {keys} }}]");
    for (text, cause) in [
        ("canvas.size = [1e6, 10]".to_owned(), "limit"),
        ("version = 2".to_owned(), "newer"),
        ("vars = { hen = 'egg', egg = 'hen' }".to_owned(), "egg"),
        ("include = 'scene.toml'".to_owned(), "cycle"),
        (format!("camera = {{ eye = [1, 2, 3], target = [1, 2, 3] }}\n{ZIGZAG}"), "target"),
        (format!("{ZIGZAG}repeat.i = [1, 1e11]"), "limit"),
        (format!("{ZIGZAG}width = '{}1'", "(".repeat(50_000)), "limit"),
        (object("type = 'surface', z = 0, x = [0, 1], y = [0, 1], samples = 1e6"), "limit"),
        (object("type = 'sphere', radius = inf"), "finite"),
        (object("type = 'mesh', file = 'cut.stl'"), "cut.stl"),
        (object("type = 'mesh', file = 'stray.obj'"), "stray.obj"),
        (
            object("type = 'bspline', points = [[0, 0], [1, 1]], degree = 1, knots = [0, 1]"),
            "4 knots",
        ),
    ] {
        let message = Scene::open(folder.write("scene.toml", text)).unwrap_err().to_string();
        assert!(message.contains(cause) && message.len() < 1000, "{cause}: {message}");
    }
}
