//! The behaviour of the items at the crate's root.

use std::sync::Mutex;
use std::time::Duration;

use kampyle::{
    Axis, DVec3, Diagnostic, Error, Format, Loader, Look, Mode, Scene, Size, Table, Timings, Value,
    View,
};
use serde_json::json;

use crate::support::{
    BLUE, BOX, Folder, RED, RED_THEN_BLUE, WARNING, decode, grey_image, grey_scene, repository,
    sniff,
};

const TRIANGLE_OBJ: &str = "v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3\n";

#[test]
fn every_way_of_loading() {
    let (folder, loader, text) = (Folder::new(), Loader::new(), grey_scene(9));
    let path = folder.write("a.toml", &text);
    let canvas = Table::new().set("size", [10, 10]).set("background", "#090909");
    let table = Table::new().set("canvas", canvas);
    for scene in [
        text.parse(),
        table.to_string().parse(),
        Scene::open(&path),
        loader.open(&path),
        loader.parse(&text),
        loader.read(folder.path("b.toml"), &b"include = 'a.toml'"[..]),
        loader.build(&table),
    ] {
        assert_eq!(scene.unwrap().render(), grey_image(9));
    }
    let model = folder.write("m.obj", TRIANGLE_OBJ);
    for scene in [Scene::open(model), loader.read("stream", TRIANGLE_OBJ.as_bytes())] {
        assert_eq!(scene.unwrap().objects()[0].triangles, Some(1));
    }
    assert_eq!(Loader::default().parse("").unwrap().render().dimensions(), (800, 600));
}

#[test]
fn each_override_is_its_key() {
    let render = |loader: Loader, keys: &str| {
        loader.parse(&format!("canvas.size = [40, 30]\n{keys}\n{BOX}")).unwrap().render()
    };
    let new = Loader::new;
    for (loader, key) in [
        (new().dpi(192.0), "canvas.dpi = 192"),
        (new().mode(Mode::Pixel), "canvas.mode = 'pixel'"),
        (new().look(Look::LineArt), "canvas.look = 'line-art'"),
        (new().view("top".parse().unwrap()), "camera.view = 'top'"),
        (new().view("10,20".parse().unwrap()), "camera.view = { azimuth = 10, elevation = 20 }"),
        (new().up("-y".parse().unwrap()), "camera.vertical = '-y'"),
    ] {
        let overridden = render(loader, "");
        assert!(overridden == render(new(), key) && overridden != render(new(), ""), "{key}");
    }
    assert!(render(new().mode(Mode::Smooth), "canvas.mode = 'pixel'") == render(new(), ""));
    assert!(render(new().look(Look::Shaded), "canvas.look = 'line-art'") == render(new(), ""));
    assert_eq!(render(new().size(Size::new(12.0, 9.0)), "").dimensions(), (12, 9));
}

#[test]
fn variables_inputs_and_root() {
    let scene = Loader::new().set("side", "2 * 4").parse(BOX).unwrap();
    assert_eq!(scene.objects()[0].bounds.unwrap()[1].y, 4.0);
    assert!(Loader::new().set("absent", 1).parse(BOX).is_err());
    let still = Loader::new().set("time", 1).parse(RED_THEN_BLUE).unwrap();
    assert_eq!((still.frame_count(), still.render()[(0, 0)].0), (1, BLUE));

    let folder = Folder::new();
    let path = folder.write("in/a.toml", "include = '../b.toml'\nvars = { z = 1, a = 2 }");
    let (absent, inputs) = Loader::new().open_with_inputs(&path);
    assert!(absent.is_err() && inputs.len() == 2);
    assert!(inputs[0] == path && inputs[1].ends_with("b.toml"));
    folder.write("b.toml", "vars.m = 3");
    assert_eq!(Loader::new().variables(&path).unwrap(), ["a", "m", "z"]);
    assert!(Loader::new().root(folder.path("")).open(&path).is_ok());
    assert!(Loader::new().root(folder.path("in")).open(&path).is_err());
}

#[test]
fn settings_parse_as_a_scene_spells_them() {
    assert_eq!("800x600".parse(), Ok(Size::new(800.0, 600.0)));
    assert_eq!("2inx9px".parse(), Ok(Size::new(192.0, 9.0)));
    assert_eq!(["smooth", "pixel"].map(str::parse), [Mode::Smooth, Mode::Pixel].map(Ok));
    assert_eq!(["shaded", "line-art"].map(str::parse), [Look::Shaded, Look::LineArt].map(Ok));
    assert_eq!("+X".parse::<Axis>().unwrap(), "x".parse().unwrap());
    assert!("?".parse::<Size>().is_err() && "?".parse::<View>().is_err());
    assert!("?".parse::<Mode>().is_err() && "?".parse::<Look>().is_err());
    assert!("?".parse::<Axis>().is_err() && "?".parse::<Format>().is_err());
}

#[test]
fn formats() {
    let (folder, scene) = (Folder::new(), grey_scene(9).parse::<Scene>().unwrap());
    assert_eq!(Format::default(), Format::Png);
    for (format, extensions, is_animated) in [
        (Format::Png, &["png", "apng", "PNG"][..], true),
        (Format::Svg, &["svg"], false),
        (Format::Pdf, &["pdf"], false),
        (Format::Gif, &["gif"], true),
        (Format::Jpeg, &["jpg", "jpeg"], false),
        (Format::WebP, &["webp"], false),
    ] {
        let mut bytes = Vec::new();
        scene.export(format).to_writer(&mut bytes).unwrap();
        assert_eq!([sniff(&bytes), format.extension()], [extensions[0]; 2]);
        assert_eq!(format.is_animated(), is_animated);
        for extension in extensions {
            let name = format!("new/a.{extension}");
            assert_eq!((extension.parse(), Format::of_path(&name)), (Ok(format), Some(format)));
            scene.save(folder.path(&name)).unwrap();
            assert_eq!(folder.read(&name), bytes);
        }
    }
    assert!(Format::of_path("a.toml").is_none() && scene.save(folder.path("a.toml")).is_err());
}

#[test]
fn export_options() {
    let (folder, scene) = (Folder::new(), BOX.parse::<Scene>().unwrap());
    let reported = Mutex::new(Vec::new());
    let progress = |fraction| reported.lock().unwrap().push(fraction);
    let export = scene.export(Format::Png);
    let timings = export.on_progress(&progress).to_file(folder.path("fast")).unwrap();
    assert!(timings.draw + timings.encode > Duration::ZERO);
    assert_eq!(Timings::default().draw + Timings::default().encode, Duration::ZERO);
    let reported = reported.lock().unwrap();
    assert!(reported.contains(&1.0) && reported.iter().all(|it| (0.0..=1.0).contains(it)));

    export.compact(true).to_file(folder.path("small")).unwrap();
    assert!(folder.read("small").len() < folder.read("fast").len());
    assert!(folder.image("small") == scene.render() && folder.image("fast") == scene.render());
}

#[test]
fn frames() {
    let scene: Scene = RED_THEN_BLUE.parse().unwrap();
    assert_eq!((scene.frame_count(), scene.render()[(0, 0)].0), (2, RED));
    assert_eq!(scene.render_frame(1).unwrap()[(0, 0)].0, BLUE);
    assert!(scene.render_frame(2).is_err());
    let mut bytes = Vec::new();
    scene.export(Format::Png).frame(1).to_writer(&mut bytes).unwrap();
    assert_eq!(decode(&bytes)[(0, 0)].0, BLUE);
}

/// The keys whose effect a baseline, which is only a first frame, cannot show.
#[test]
fn metadata_and_animation_keys() {
    let scene = Scene::open(repository("tests/version-1/scenes/metadata.json")).unwrap();
    let export = |format| {
        let mut bytes = Vec::new();
        scene.export(format).to_writer(&mut bytes).unwrap();
        bytes
    };
    let svg = String::from_utf8(export(Format::Svg)).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let text = |tag| svg.descendants().find(|node| node.has_tag_name(tag)).unwrap().text();
    assert_eq!(["title", "desc"].map(text), [Some("A title"), Some("A description")]);

    // The background's red is 200 × `time`, which in 4 cyclic frames ends at 3/4.
    assert_eq!(scene.render_frame(3).unwrap()[(0, 0)][0], 150);
    let gif = export(Format::Gif);
    let mut frames = gif::Decoder::new(&gif[..]).unwrap();
    assert_eq!(frames.read_next_frame().unwrap().unwrap().delay, 100 / 5);
}

#[test]
fn objects_and_curves() {
    let text = "object = [
        { type = 'group', id = 'g', object = [{ type = 'box', size = [2, 4, 6] }] },
        { type = 'group', transform = [{ translate = [0, 0, 1] }], object = [
            { type = 'bezier', id = 'arch', points = [[0, 0], [2, 2], [4, 0]], domain = [1, 3] },
        ] },
    ]";
    let scene: Scene = text.parse().unwrap();
    let [group, solid, arch] = &scene.objects()[..] else { panic!() };
    assert_eq!([group.kind, solid.kind, arch.kind], ["group", "box", "bezier"]);
    assert_eq!((group.id.as_deref(), solid.id.as_deref()), (Some("g"), None));
    let corner = DVec3::new(1.0, 2.0, 3.0);
    assert_eq!((solid.bounds, solid.triangles), (Some([-corner, corner]), Some(12)));
    assert_eq!((&solid.domain, &solid.knots, arch.triangles), (&None, &None, None));
    assert_eq!((&arch.domain, &arch.knots), (&Some(1.0..=3.0), &Some(vec![1.0, 3.0])));
    assert_eq!(arch.control_points.as_ref().unwrap()[1], DVec3::new(2.0, 2.0, 1.0));

    assert_eq!(scene.curve("arch").unwrap().eval(2.0), DVec3::new(2.0, 1.0, 1.0));
    assert!(scene.curve("g").is_err() && scene.curve("absent").is_err());
}

#[test]
fn a_table_displays_as_json() {
    let table = Table::object("line")
        .set("replaced", 1)
        .set("replaced", true)
        .set("single", 1)
        .push("single", 2)
        .push("list", Table::new())
        .set("floats", [Value::from(0.5_f32), 0.25_f64.into(), DVec3::X.into()])
        .set("integers", vec![Value::from(-1_i64), 2_u32.into(), 3_u64.into(), 4_usize.into()])
        .set("collected", ["a"].into_iter().map(String::from).collect::<Value>());
    let expected = json!({
        "type": "line",
        "replaced": true,
        "single": [1, 2],
        "list": [{}],
        "floats": [0.5, 0.25, [1.0, 0.0, 0.0]],
        "integers": [-1, 2, 3, 4],
        "collected": ["a"],
    });
    assert_eq!(table.to_string().parse::<serde_json::Value>().unwrap(), expected);
    assert_eq!(Table::default(), Table::new());
}

#[test]
fn diagnostics() {
    let plain = Diagnostic::error("cause");
    assert_eq!((plain.help(), plain.file(), plain.position()), (None, None, None));
    let helped = plain.with_help("remedy");
    assert_eq!((helped.message(), helped.help()), ("cause", Some("remedy")));
    let error = Error::from(helped.clone());
    assert!(error.to_string().contains("cause") && error.to_string().contains("remedy"));
    assert_eq!(error.diagnostics(), [helped]);

    let text = "[[object]]\ntype = 'box'\n  nonsense = 1\n[[object]]\ntype = 'nonsense'";
    let path = Folder::new().path("bad.toml");
    let error = Loader::new().read(&path, text.as_bytes()).unwrap_err();
    let places: Vec<_> = error.diagnostics().iter().map(|it| (it.file(), it.position())).collect();
    assert_eq!(places, [(Some(&*path), Some((3, 3))), (Some(&*path), Some((5, 8)))]);

    let scene: Scene = WARNING.parse().unwrap();
    assert!(matches!(scene.warnings(), [warning] if warning.position().unwrap().0 == 3));
    assert!("version = 1000".parse::<Scene>().is_err());
}
