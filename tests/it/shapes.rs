//! Planes, polyhedra, solids between two points, and sweeps with holes and caps, against closed
//! forms.

use std::f64::consts::PI;

use glam::DVec3;
use kampyle::Scene;
use serde_json::{Value, json};

use crate::support::{assert_near, draw, load, with};

fn scene(object: Value) -> Scene {
    load(&json!({ "object": [object] }))
}

#[track_caller]
fn assert_volume(object: Value, volume: f64, tolerance: f64) {
    assert_near(scene(object).measures()[0].volume.unwrap(), volume, tolerance * volume);
}

#[test]
fn platonic_solids_have_their_textbook_volumes() {
    let (root_3, root_5) = (3.0_f64.sqrt(), 5.0_f64.sqrt());
    for (name, volume) in [
        ("tetrahedron", 8.0 / (9.0 * root_3)),
        ("cube", 8.0 / (3.0 * root_3)),
        ("octahedron", 4.0 / 3.0),
        ("dodecahedron", 2.0 * (5.0 + root_5) / (3.0 * root_3)),
        ("icosahedron", (40.0 + 8.0 * root_5).sqrt() / 3.0),
    ] {
        let solid = json!({ "type": "polyhedron", "name": name, "center": [5, 0, 1], "radius": 2 });
        assert_volume(solid, 8.0 * volume, 1e-12);
    }
}

#[test]
fn the_dodecahedron_cuts_the_faces_of_its_dual_in_the_middle() {
    // With one midsphere, the two have an icosidodecahedron in common. Here its edges are 1 long.
    let root_5 = 5.0_f64.sqrt();
    let golden = (1.0 + root_5) / 2.0;
    let duals = [("icosahedron", (golden + 2.0).sqrt()), ("dodecahedron", 3.0_f64.sqrt())]
        .map(|(name, radius)| json!({ "type": "polyhedron", "name": name, "radius": radius }));
    let common = json!({ "type": "intersection", "object": duals });
    assert_volume(common, (45.0 + 17.0 * root_5) / 6.0, 1e-6);
}

#[test]
fn a_projected_wire_polyhedron_keeps_its_edges() {
    // The roof has a ridge that is far too shallow to be a crease by default.
    let base = [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0]];
    let points = [&base[..], &[[0.0, -1.0, 0.1], [0.0, 1.0, 0.1]]].concat();
    let roof =
        json!({ "type": "polyhedron", "points": points, "fill": "none", "edges": "feature" });
    let flat = with(&roof, json!({ "transform": [{ "project": { "direction": "z" } }] }));
    let page = json!({ "canvas": { "size": [120, 120] }, "camera": { "view": "top" } });
    let [a, b] = [&flat, &roof].map(|it| draw(&with(&page, json!({ "object": [it] }))).area());
    assert_near(a, b, 0.05 * b);
}

#[test]
fn a_repeat_leaves_out_a_zero_arrow_and_a_zero_turn() {
    let page = json!({ "canvas": { "size": [120, 120] } });
    for solid in [
        json!({ "type": "arrow", "from": ["i", 0, 0], "to": ["i", 0, "i"] }),
        json!({ "type": "revolve", "points": [[1, 0], [1, 1]], "angles": [0, "90 * i"] }),
    ] {
        let [a, b] = [0, 1].map(|first| {
            let copies = with(&solid, json!({ "repeat": { "i": [first, 2] } }));
            draw(&with(&page, json!({ "object": [copies] }))).area()
        });
        assert!(a > 0.0);
        assert_near(a, b, 1e-9);
    }
}

#[test]
fn the_hull_of_a_lattice_is_drawn_as_a_box() {
    let lattice = Vec::from_iter((0..36).map(|k| [k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1]));
    let hull = json!({ "type": "polyhedron", "points": lattice });
    let cuboid = json!({ "type": "box", "center": [0, 0, 0.5], "size": [2, 2, 3] });
    let page = json!({ "canvas": { "size": [120, 120], "look": "line-art" } });
    let [a, b] = [&hull, &cuboid].map(|it| draw(&with(&page, json!({ "object": [it] }))).area());
    assert_near(a, b, 0.05 * b);
    assert_volume(hull, 12.0, 1e-12);
}

#[test]
fn solids_between_two_points_end_at_those_points() {
    let (from, to) = (DVec3::new(1.0, -2.0, 0.5), DVec3::new(3.0, 1.0, 6.5));
    let head = PI * 0.25 * 1.4 / 3.0;
    for (kind, volume) in
        [("cylinder", 0.28 * PI), ("cone", 0.28 * PI / 3.0), ("arrow", 0.04 * PI * 5.6 + head)]
    {
        let solid =
            json!({ "type": kind, "from": from.to_array(), "to": to.to_array(), "radius": 0.2 });
        assert_volume(solid.clone(), volume, 0.005);
        let (scene, aside) = (scene(solid), DVec3::new(3e-6, -2e-6, 0.0));
        for (end, other) in [(from, to), (to, from)] {
            let hit = scene.cast_ray(2.0 * end - other + aside, other - end).unwrap();
            assert!(hit.point.distance(end) < 1e-3, "{kind}: {hit:?}");
        }
    }
}

#[test]
fn a_plane_faces_its_normal() {
    let plane =
        json!({ "type": "plane", "center": [0, 0, 1], "normal": [0, 3, 4], "size": [2, 5] });
    let scene = scene(plane);
    assert_near(scene.measures()[0].area.unwrap(), 10.0, 1e-12);
    let hit = scene.cast_ray(DVec3::new(0.9, -1.6, 9.0), DVec3::NEG_Z).unwrap();
    assert_near(hit.point.z, 2.2, 1e-12);
    assert!(scene.cast_ray(DVec3::new(1.1, 0.0, 9.0), DVec3::NEG_Z).is_none());
}

#[test]
fn a_sweep_has_the_holes_that_a_fill_would() {
    let (outer, inner, reversed) = ("M1 0H5V3H1Z", "M2 1H3V2H2Z", "M2 1V2H3V1Z");
    for (d, rule, area, moment) in [
        (format!("{outer} {inner}"), "evenodd", 11.0, 33.5),
        (format!("{outer} {inner}"), "nonzero", 12.0, 36.0),
        (format!("{reversed} {outer}"), "nonzero", 11.0, 33.5),
        (format!("{outer} M4 1H7V2H4Z"), "nonzero", 14.0, 48.0),
        (format!("{outer} M4 1H7V2H4Z"), "evenodd", 13.0, 43.5),
        (
            format!("{outer} M2 1.5A1 1 0 0 0 4 1.5A1 1 0 0 0 2 1.5Z"),
            "evenodd",
            12.0 - PI,
            36.0 - 3.0 * PI,
        ),
    ] {
        let curve = json!({ "type": "path", "d": d, "fill_rule": rule });
        assert_volume(json!({ "type": "extrude", "curve": curve, "by": -2 }), 2.0 * area, 0.005);
        let named =
            json!([with(&curve, json!({ "id": "a" })), { "type": "extrude", "curve": "a" }]);
        assert_near(load(&json!({ "object": named })).measures()[1].volume.unwrap(), area, 0.05);
        // By Pappus's theorem.
        for turn in [90.0, 360.0_f64] {
            let ring = json!({ "type": "revolve", "curve": curve, "angles": [0, turn] });
            assert_volume(ring, turn.to_radians() * moment, 0.005);
        }
    }
}

#[test]
fn only_a_closed_profile_gets_caps_even_if_it_runs_along_the_axis() {
    let half_disc = json!({ "type": "arc", "angles": [-90, 90] });
    let wedge = |curve| json!({ "type": "revolve", "curve": curve, "angles": [30, 300] });
    assert_volume(wedge(with(&half_disc, json!({ "closed": true }))), PI, 0.005);
    assert_eq!(scene(wedge(half_disc)).measures()[0].volume, None);
}
