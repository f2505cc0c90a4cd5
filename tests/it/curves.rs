//! Curves and surfaces defined in a scene: their values, and where they are drawn.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use kampyle::curve::{Continuity, Curve};
use serde_json::{Value, json};

use crate::support::{Eye, assert_near, draw, load, on_page, steps, with};

fn curve(keys: &Value) -> Box<dyn Curve> {
    load(&json!({ "object": [with(keys, json!({ "id": "c" }))] })).curve("c").unwrap()
}

#[test]
fn each_curve_type_matches_a_worked_example() {
    let runge: Vec<_> = steps(-1.0, 1.0, 10).map(|x| [x, 1.0 / (1.0 + 25.0 * x * x)]).collect();
    let hermite = json!({ "type": "hermite", "points": [[0, 0], [3, 2], [6, 1], [10, 2]], "tangents": [[1, 1], [2, 1], [1, 0], [1, -1]] });
    let spline = json!({ "type": "spline", "points": [[0, 0], [1, 1], [2, -1], [3, 0]] });
    let bezier = json!({ "type": "bezier", "points": [[0, 0], [2, 2], [6, 4], [8, 2]] });
    let bspline = json!({ "type": "bspline", "points": [[-1, 0], [0, 1], [1, 0], [1, 2], [2, 1]] });
    for (keys, t, order, expected) in [
        (bezier.clone(), 0.25, 0, [1.8125, 1.4375]),
        (with(&bezier, json!({ "domain": [1, 5] })), 2.0, 1, [2.0625, 1.3125]),
        (
            with(&bezier, json!({ "transform": [{ "rotate": 90 }, { "translate": [9, 9] }] })),
            0.25,
            1,
            [-5.25, 8.25],
        ),
        (hermite.clone(), 1.5, 0, [4.625, 1.625]),
        (with(&hermite, json!({ "knots": "chord" })), 1.5, 0, [0.908361, 0.897562]),
        (
            json!({ "type": "hermite", "points": [[0, 2], [1, 5], [2, 14], [3, 29]], "tangents": "fmill" }),
            2.0,
            1,
            [2.0, 24.0],
        ),
        (json!({ "type": "lagrange", "points": runge }), 0.9, 0, [0.9, 1.578721]),
        (json!({ "type": "newton", "points": runge, "knots": "x" }), 0.9, 0, [0.9, 1.578721]),
        (json!({ "type": "spline", "points": runge, "knots": "x" }), 0.9, 0, [0.9, 0.047617]),
        (with(&spline, json!({ "ends": "natural" })), 0.5, 0, [0.5, 0.875]),
        (with(&spline, json!({ "end_tangents": [[1, 1], [1, 1]] })), 0.5, 0, [0.5, 0.725]),
        (
            json!({ "type": "spline", "points": [[0, -1], [1, 0], [0, 1], [-1, 0], [0, -1]], "ends": "cyclic" }),
            0.5,
            0,
            [0.6875, -0.6875],
        ),
        (bspline.clone(), 0.5, 0, [0.75, 0.75]),
        (
            with(&bspline, json!({ "knots": [0, 0, 0, 0, 0.8, 1, 1, 1, 1] })),
            0.5,
            0,
            [0.533203, 0.673828],
        ),
        (json!({ "type": "function", "y": "x^3", "x": [0, 3] }), 2.0, 2, [0.0, 12.0]),
    ] {
        let found = curve(&keys).derivative(t, order);
        assert!(found.distance(DVec2::from(expected).extend(0.0)) < 2e-6, "{found} from {keys}");
    }
}

#[test]
fn interpolants_reproduce_a_polynomial_on_uneven_knots() {
    let parabola = |t: f64| DVec3::new(t, t * t - 1.0, 3.0 * t - 0.5 * t * t);
    let knots = [0.0, 0.5, 2.0, 2.25, 4.0];
    let data = json!({ "points": knots.map(|t| parabola(t).to_array()), "knots": knots });
    for keys in [
        json!({ "type": "lagrange" }),
        json!({ "type": "newton" }),
        json!({ "type": "spline", "ends": "not-a-knot" }),
        json!({ "type": "hermite", "tangents": "bessel" }),
        json!({ "type": "hermite", "tangents": "catmull-rom" }),
    ] {
        let curve = curve(&with(&data, keys));
        steps(0.0, 4.0, 13)
            .for_each(|t| assert_near(curve.eval(t).distance(parabola(t)), 0.0, 1e-12));
    }
}

#[test]
fn knots_set_the_domain_and_cyclic_ends_match_derivatives() {
    let spline =
        json!({ "type": "spline", "points": [[0, 0, 0], [0, 4, 0], [9, 4, 0], [9, 4, 16]] });
    for (knots, end) in [("uniform", 3.0), ("chord", 29.0), ("centripetal", 9.0)] {
        for (ends, sign) in [("cyclic", 1.0), ("anticyclic", -1.0)] {
            let curve = curve(&with(&spline, json!({ "knots": knots, "ends": ends })));
            assert_eq!(curve.domain(), 0.0..=end);
            for order in [1, 2] {
                assert_near(
                    curve.derivative(0.0, order).distance(sign * curve.derivative(end, order)),
                    0.0,
                    1e-11,
                );
            }
        }
    }
}

#[test]
fn a_blend_has_the_lowest_degree_for_its_continuity() {
    let from = json!({ "id": "p", "type": "bezier", "points": [[3, 5], [1, 4], [0, 2], [2, 0]] });
    let to = json!({ "id": "q", "type": "bezier", "points": [[8, 0], [11, 1], [10, 5]] });
    for [start, end] in [[0, 0], [1, 1], [2, 1], [0, 2]] {
        let blend = json!({ "id": "r", "type": "blend", "from": "p", "to": "q", "continuity": [start, end] });
        let scene = load(&json!({ "object": [blend, from, to] }));
        let order = |a, b| {
            Continuity::between(&*scene.curve(a).unwrap(), &*scene.curve(b).unwrap())
                .unwrap()
                .parametric
        };
        assert_eq!([order("p", "r"), order("r", "q")], [start, end]);
        assert_eq!(
            scene.objects()[0].control_points.as_ref().unwrap().len() as f64,
            (start + end + 2) as f64
        );
    }
}

#[test]
fn a_join_reports_parametric_and_geometric_continuity() {
    let first = curve(&json!({ "type": "bezier", "points": [[0, 0], [0, 4], [4, 8], [6, 6]] }));
    for (points, expected) in [
        ([[6, 7], [8, 4], [8, 2]], None),
        ([[6, 6], [6, 4], [8, 2]], Some((0, 0))),
        ([[6, 6], [7, 5], [8, 1]], Some((0, 1))),
        // The speed halves, but the curvature is -sqrt(2) / 3 on both sides.
        ([[6, 6], [7, 5], [8, 2]], Some((0, 2))),
        ([[6, 6], [8, 4], [8, 2]], Some((1, 1))),
        ([[6, 6], [8, 4], [8, -4]], Some((2, 2))),
    ] {
        let second = curve(
            &json!({ "type": "bezier", "points": [points[0], points[1], points[2], [12, 3]] }),
        );
        let join = Continuity::between(&*first, &*second);
        assert_eq!(join.map(|join| (join.parametric, join.geometric)), expected, "{points:?}");
    }
}

#[test]
fn five_object_types_draw_the_same_circle() {
    let square = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1], [1, 0]];
    let weights = square.map(|[x, y]| if x * y == 0 { "1" } else { "sqrt(2) / 2" });
    for keys in [
        json!({ "type": "circle" }),
        json!({ "type": "bspline", "points": square, "weights": weights, "degree": 2, "knots": [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4] }),
        json!({ "type": "parametric", "x": "cos(t)", "y": "sin(t)", "t": [0, "tau"] }),
        json!({ "type": "implicit", "f": "hypot(x, y) - 1", "x": [-3, 2], "y": [-2, 2] }),
        json!({ "type": "path", "d": "M 1 0 A 1 1 0 0 1 -1 0 A 1 1 0 0 1 1 0 Z" }),
    ] {
        let picture = draw(&Eye::ABOVE.scene(json!([with(&keys, json!({ "width": 4 }))])));
        picture.assert_stroke(
            steps(0.0, TAU, 6000).map(|angle| Eye::pixel(DVec2::from_angle(angle))),
            4.0,
        );
    }
}

#[test]
fn a_curve_in_perspective_is_drawn_where_its_points_project() {
    let points = [
        [-1.0, 0.2, -1.0],
        [1.2, -1.0, 0.4],
        [0.3, 1.1, 1.0],
        [-1.2, -0.6, 0.9],
        [0.8, 0.9, -0.7],
        [1.0, -1.0, 0.0],
    ];
    let eye = Eye([2.0, -2.5, 1.0]);
    for kind in ["bezier", "spline", "hermite", "bspline", "newton"] {
        let keys = json!({ "type": kind, "points": points, "width": 4 });
        let curve = curve(&keys);
        let path =
            steps(0.0, *curve.domain().end(), 30_000).map(|t| eye.perspective(curve.eval(t)));
        draw(&eye.perspective_scene(json!([keys]))).assert_stroke(path, 4.0);
    }
}

#[test]
fn a_graph_breaks_at_a_pole() {
    let graph =
        json!({ "type": "function", "y": "100 + 400 / (x - 100.3)", "x": [0, 200], "width": 4 });
    let offsets = steps(2.0, 100.0, 30_000).flat_map(|offset| [-offset, offset]);
    let path = offsets.map(|offset| DVec2::new(100.3 + offset, 100.0 + 400.0 / offset));
    draw(&on_page(json!([graph]))).assert_stroke(path, 4.0);
}

#[test]
fn surfaces_have_the_right_projected_area() {
    let net: Vec<_> =
        (0..3).map(|x| [[x - 1, 0, 0], [x - 1, 5, if x == 1 { 3 } else { 1 }]]).collect();
    for (keys, area) in [
        (json!({ "type": "sphere", "radius": 1.5 }), 2.25 * PI),
        (json!({ "type": "cone", "height": 3 }), 3.0),
        (json!({ "type": "torus", "tube_radius": 0.5 }), 2.0 + 0.25 * PI),
        (json!({ "type": "revolve", "points": [[1, -1], [0.5, 1]] }), 3.0),
        (json!({ "type": "extrude", "curve": { "type": "circle" }, "by": 1.5 }), 3.0),
        (
            json!({ "type": "tube", "curve": { "type": "circle", "normal": "y" }, "radius": 0.25 }),
            PI,
        ),
        (json!({ "type": "surface", "z": "y * (1 - x^2)", "x": [-1, 1], "y": [0, 1] }), 4.0 / 3.0),
        (json!({ "type": "patch", "points": net }), 10.0 / 3.0),
    ] {
        let solid = with(&keys, json!({ "fill": "black", "shading": "none" }));
        assert_near(
            draw(&Eye([0.0, -10.0, 0.0]).scene(json!([solid]))).area() / 1e4 / area,
            1.0,
            0.004,
        );
    }
}
