//! The typed builders, against the same scenes written in TOML and JSON.

use std::path::Path;

use kampyle::builder::*;
use kampyle::{Array, DVec2, DVec3, Look, Scene, Table, Value};
use serde_json::json;

/// The JSON of a builder, with every number as a float so that `1` equals `1.0`.
fn json_of(builder: impl Into<Table>) -> serde_json::Value {
    with_floats(serde_json::from_str(&builder.into().to_string()).unwrap())
}

fn with_floats(value: serde_json::Value) -> serde_json::Value {
    use serde_json::Value::{Array, Number, Object};
    match value {
        Number(number) => number.as_f64().into(),
        Array(items) => items.into_iter().map(with_floats).collect(),
        Object(entries) => entries.into_iter().map(|(key, it)| (key, with_floats(it))).collect(),
        other => other,
    }
}

#[track_caller]
fn assert_key(builder: impl Into<Table>, key: &str, expected: serde_json::Value) {
    assert_eq!(json_of(builder)[key], with_floats(expected));
}

#[test]
fn a_built_scene_draws_as_its_scene_file_does() {
    let text = r##"
        vars = { r = 0.3, P = [0, 0, 1] }
        style.thin = { width = "0.5pt", stroke = "#cc0000" }
        canvas = { size = [160, 120], look = "shaded" }
        camera = { projection = "perspective", view = { azimuth = 30, elevation = 20 } }
        light = [{ direction = [1, 1, 2] }, { intensity = 0.2 }]
        object = [
            { type = "sphere", center = "P", radius = "r", fill = "teal", edges = "feature" },
            { type = "spline", points = [[-1, 0], [0, 1], [1, 0]], knots = "chord", style = "thin" },
            { type = "tube", radius = 0.05, curve = { type = "circle", normal = "x" } },
            { type = "group", repeat = { i = [0, 1] }, transform = [{ rotate = "90 * i" }], object = [
                { type = "text", at = [1, 0], text = "$x_#{i}$", anchor = "top-left" },
            ] },
        ]
    "##;
    let label = Label::new(DVec2::X, "$x_#{i}$").anchor(Anchor::TopLeft);
    let turn = Transform::new().rotate("90 * i");
    let built = SceneBuilder::new()
        .vars(("r", 0.3))
        .vars(("P", DVec3::Z))
        .style(("thin", Style::new().width("0.5pt").stroke([0xcc, 0, 0])))
        .canvas(Canvas::new().size([160, 120]).look(Look::Shaded))
        .camera(Camera::new().projection(Projection::Perspective).view(ViewAngles::new(30, 20)))
        .light([Light::new().direction([1, 1, 2]), Light::new().intensity(0.2)])
        .object(Sphere::new().center("P").radius("r").fill("teal").edges(EdgeSelection::Feature))
        .object(Spline::new([(-1, 0), (0, 1), (1, 0)]).knots(KnotRule::Chord).style("thin"))
        .object(Tube::new().radius(0.05).curve(Circle::new().normal(AxisDirection::X)))
        .object(Group::new().repeat(("i", [0, 1])).transform(turn).object(label));
    let picture = built.build().unwrap().render();
    assert!(picture == text.parse::<Scene>().unwrap().render());
    assert!(picture == built.as_ref().to_string().parse::<Scene>().unwrap().render());
    assert!(picture.pixels().any(|pixel| pixel.0 != [255; 4]));
}

#[test]
fn the_arguments_of_new_are_all_that_a_type_needs() {
    let points = [[0.0, 0.0], [1.0, 2.0], [2.0, -1.0], [3.0, 1.0]];
    let objects: Vec<Table> = vec![
        Line::new(points).id("a").into(),
        Polygon::new(points).into(),
        Ellipse::new([2, 1]).into(),
        EllipticArc::new([0, 90]).id("b").into(),
        SvgPath::new("M 0 0 L 1 1").into(),
        Bezier::new(points).into(),
        Hermite::new(points).into(),
        Spline::new(points).into(),
        Lagrange::new(points).into(),
        Newton::new(points).into(),
        BSpline::new(points).into(),
        Blend::new("a", "b").into(),
        Function::new("sin(x)", (0, "pi")).into(),
        Parametric::new("cos(t)", "t", [0, 1]).into(),
        Implicit::new("x^2 + y^2 - 1", [-2, 2], [-2, 2]).into(),
        Points::new(points).into(),
        Label::new([0, 0], "text").into(),
        Angle::new(&points[..3]).into(),
        Dimension::new(&points[..2]).into(),
    ];
    let count = objects.len();
    assert_eq!(SceneBuilder::new().object(objects).build().unwrap().objects().len(), count);
}

#[test]
fn points_come_from_slices_iterators_arrays_variables_and_files() {
    let expected = || json!([[0, 1, 0], [2, 3, 0]]);
    let vectors = vec![DVec2::new(0.0, 1.0), DVec2::new(2.0, 3.0)];
    assert_key(Line::new(&vectors), "points", expected());
    assert_key(Line::new(&vectors[..]), "points", expected());
    assert_key(Line::new(vectors.iter().map(|it| it.extend(0.0).as_vec3())), "points", expected());
    assert_key(Line::new([0, 2].into_iter().zip([1.0_f32, 3.0])), "points", expected());
    assert_key(Line::new(Array::new([1, 2], [4.0, 5.0]).unwrap()), "points", json!([[4, 5]]));
    assert_key(Line::new("data"), "points", json!("data"));
    let file = DataFile::new(Path::new("a.csv")).columns(["t", "v"]);
    assert_key(Line::new(file), "points", json!({ "file": "a.csv", "columns": ["t", "v"] }));
}

#[test]
fn lists_take_expressions_and_nested_lists_take_arrays() {
    let curve = Bezier::new(["P", "[i, 0]"]).weights(["1", "sqrt(2)"]);
    assert_key(curve.clone(), "points", json!(["P", "[i, 0]"]));
    assert_key(curve, "weights", json!(["1", "sqrt(2)"]));
    assert_key(SceneBuilder::new().vars(("P", ["a", "b"])), "vars", json!({ "P": ["a", "b"] }));
    assert_key(SceneBuilder::new().vars(("Q", [[1, 2]])), "vars", json!({ "Q": [[1, 2, 0]] }));
    let ones = |shape: &[usize]| Array::new(shape, vec![1.0; shape.iter().product()]).unwrap();
    let patch = Patch::new().points(ones(&[1, 1, 2])).weights(ones(&[1, 1]));
    assert_key(patch.clone(), "points", json!([[[1, 1]]]));
    assert_key(patch, "weights", json!([[1]]));
}

#[test]
fn rows_may_differ_in_length() {
    let faces = [vec![0, 1, 2], vec![0, 2, 3, 4]];
    assert_key(Mesh::new().faces(&faces), "faces", json!(faces));
    assert_key(Mesh::new().faces([[0, 1, 2]]), "faces", json!([[0, 1, 2]]));
    let heights = [vec![0.0, 1.0], vec![2.0, f64::NAN]];
    assert_key(Surface::new().heights(&heights), "heights", json!([[0, 1], [2, null]]));
}

#[test]
fn a_glam_matrix_is_written_by_rows() {
    let shift = Transform::new().matrix(glam::DMat3::from_translation(DVec2::new(5.0, 6.0)));
    assert_key(shift, "matrix", json!([[1, 0, 5], [0, 1, 6], [0, 0, 1]]));
}

#[test]
fn a_key_of_several_kinds_takes_each() {
    let line = || Line::new("data");
    assert_key(line().dash(DashPattern::LongDash), "dash", json!("long-dash"));
    assert_key(line().dash([4, 2]), "dash", json!([4, 2]));
    assert_key(line().labels("P"), "labels", json!("P"));
    assert_key(line().labels(["a", "b"]), "labels", json!(["a", "b"]));
    assert_key(line().show([ShowWithCurve::Hull]), "show", json!(["hull"]));
    assert_key(line().show(ShowOptions::new().split(0.5)), "show", json!({ "split": 0.5 }));
    assert_key(Cuboid::new().size(2), "size", json!(2));
    assert_key(Cuboid::new().size(DVec3::ONE), "size", json!([1, 1, 1]));
    assert_key(Cuboid::new().colormap(Colormap::RedBlue), "colormap", json!("red-blue"));
    assert_key(Cuboid::new().colormap(["navy", "white"]), "colormap", json!(["navy", "white"]));
    assert_key(Surface::new().x([0.0, 1.5]), "x", json!([0, 1.5]));
    assert_key(Surface::new().x("cos(u)"), "x", json!("cos(u)"));
    assert_key(ColorBar::new().ticks([(0, "low")]), "ticks", json!([[0, "low"]]));
    assert_key(Axes::new().ticks(AxisTicks::new().x(0.5)), "ticks", json!({ "x": 0.5 }));
    assert_key(Axes::new().grid(true), "grid", json!(true));
}

#[test]
fn lists_of_tables_accumulate_and_other_keys_are_replaced() {
    let step = |factor: i32| Transform::new().scale(factor);
    let sphere = Sphere::new().radius(1).radius(2).transform(step(2)).transform([3, 4].map(step));
    assert_key(sphere.clone(), "radius", json!(2));
    assert_key(sphere, "transform", json!([{ "scale": 2 }, { "scale": 3 }, { "scale": 4 }]));
}

#[test]
fn builders_and_tables_mix() {
    let from_builder = Table::new().push("object", Value::from(Sphere::new()));
    assert_eq!(SceneBuilder::new().object(Table::object("sphere")).as_ref(), &from_builder);
}

#[test]
fn a_bad_value_gets_the_message_of_a_scene_file() {
    let built = SceneBuilder::new().object(Sphere::new().fill("teel")).build().unwrap_err();
    assert_eq!(built.diagnostics()[0].help(), Some("did you mean `teal`?"));
}
