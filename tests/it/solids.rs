//! Areas, volumes and ray casts, against closed forms.

use std::f64::consts::{PI, SQRT_2};

use glam::DVec3;
use kampyle::{Measures, Scene};
use serde_json::{Value, json};

use crate::support::{Folder, assert_near, load, with};

fn measures(object: Value) -> Measures {
    load(&json!({ "object": [object] })).measures()[0]
}

#[track_caller]
fn assert_measures(object: Value, area: f64, volume: Option<f64>, tolerance: f64) {
    let found = measures(object);
    assert_eq!((found.area.is_some(), found.volume.is_some()), (true, volume.is_some()));
    assert_near(found.area.unwrap(), area, tolerance * area);
    if let Some((found, volume)) = found.volume.zip(volume) {
        assert_near(found, volume, tolerance * volume);
    }
}

#[test]
fn flat_faces_are_measured_exactly() {
    let steps = json!([{ "scale": [2, -3, 4] }, { "rotate": 30 }, { "translate": [1e6, 0, 0] }]);
    assert_measures(json!({ "type": "box", "transform": steps }), 52.0, Some(24.0), 1e-9);
    assert_measures(json!({ "type": "box", "size": [2, 3, 0] }), 6.0, None, 0.0);
    let ell = json!([[0, 0], [3, 0], [3, 1], [1, 1], [1, 2], [0, 2], [0, 0]]);
    assert_measures(json!({ "type": "extrude", "points": ell, "by": 2 }), 28.0, Some(8.0), 1e-12);
}

#[test]
fn only_a_closed_and_consistently_wound_mesh_has_a_volume() {
    let vertices = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
    let mesh = |faces: &[[u32; 3]]| json!({ "type": "mesh", "vertices": vertices, "faces": faces });
    let (mut faces, area) = ([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]], 1.5 + 0.75_f64.sqrt());
    assert_measures(mesh(&faces), area, Some(1.0 / 6.0), 1e-15);
    assert_measures(mesh(&faces.map(|[a, b, c]| [a, c, b])), area, Some(1.0 / 6.0), 1e-15);
    assert_measures(mesh(&faces[..3]), 1.5, None, 0.0);
    faces[3].reverse();
    assert_measures(mesh(&faces), area, None, 1e-15);
}

#[test]
fn round_solids_are_exact_and_agree_with_their_meshes() {
    for (solid, area, volume) in [
        (json!({ "type": "sphere", "radius": 2 }), 16.0, 32.0 / 3.0),
        (json!({ "type": "cylinder", "radius": 2, "height": 0.01 }), 8.04, 0.04),
        (json!({ "type": "cone", "radius": 3, "height": 4 }), 24.0, 12.0),
        (json!({ "type": "torus", "radius": 2, "tube_radius": 0.5 }), 4.0 * PI, PI),
    ] {
        // The slightest stretch leaves no closed form, so the mesh is measured.
        for (stretch, tolerance) in [(3.0, 1e-14), (3.000_001, 0.005)] {
            let steps = json!([{ "scale": [-3, 3, stretch] }, { "rotate": 40, "axis": "x" }]);
            let solid = with(&solid, json!({ "transform": steps }));
            assert_measures(solid, 9.0 * PI * area, Some(27.0 * PI * volume), tolerance);
        }
    }
}

#[test]
fn thin_solids_are_within_half_a_percent() {
    let wire = json!({ "type": "tube", "points": [[0, 0, 0], [60, 0, 80]], "radius": 0.001 });
    assert_measures(wire, 0.200_002 * PI, Some(1e-4 * PI), 0.005);
    let ring =
        json!({ "type": "tube", "curve": { "type": "circle", "radius": 1 }, "radius": 0.05 });
    assert_measures(ring, 0.2 * PI * PI, Some(0.005 * PI * PI), 0.005);
    let wall = json!([[1, 0], [1.01, 0], [1.01, 1], [1, 1], [1, 0]]);
    let pipe = json!({ "type": "revolve", "points": wall });
    assert_measures(pipe, 4.0602 * PI, Some(0.0201 * PI), 0.005);
    for (thickness, area) in [(1e-2, 2.001_06), (1e-3, 2.0), (1e-4, 2.0)] {
        let lens = json!({ "type": "sphere", "transform": [{ "scale": [1, 1, thickness] }] });
        assert_measures(lens, area * PI, Some(4.0 / 3.0 * thickness * PI), 0.005);
    }
}

#[test]
fn an_open_surface_has_only_an_area() {
    let graph = |z: &str| json!({ "type": "surface", "z": z, "x": [-1, 1], "y": [-1, 1] });
    assert_measures(graph("cosh(x)"), 4.0 * libm::sinh(1.0), None, 0.005);
    assert_measures(graph("abs(x - 0.1)"), 4.0 * SQRT_2, None, 0.005);
    assert_measures(graph("sqrt(0.64 - x^2 - y^2)"), 1.28 * PI, None, 0.005);
    // A fixed grid is measured as it is drawn: here, as two flat strips.
    assert_measures(with(&graph("x^2"), json!({ "samples": 3 })), 4.0 * SQRT_2, None, 1e-14);
    assert_eq!(measures(graph("1 / (x^2 + y^2)")), Measures::default(), "its area is infinite");
}

#[test]
fn a_group_has_the_sums_of_its_solids() {
    let line = json!({ "type": "line", "points": [[0, 0], [1, 1]] });
    let boxes = json!([{ "type": "box" }, line, { "type": "box", "size": 2 }]);
    let scene = load(&json!({ "object": [{ "type": "group", "id": "g", "object": boxes }] }));
    let found = Vec::from_iter(scene.measures().into_iter().map(|it| it.area.zip(it.volume)));
    assert_eq!(found, [Some((30.0, 9.0)), Some((6.0, 1.0)), None, Some((24.0, 8.0))]);
    let huge = json!({ "type": "sphere", "radius": 1e60, "transform": [{ "scale": 1e60 }] });
    assert_eq!(measures(huge).volume, None, "it overflows");
}

#[test]
fn a_ray_meets_a_sphere_at_its_radius() {
    let center = DVec3::new(1e5, 2.0, 3.0);
    let sphere = json!({ "type": "sphere", "center": center.to_array(), "fill": "none" });
    let scene = load(&json!({ "object": [sphere] }));
    for outward in [DVec3::X, DVec3::new(0.6, 0.0, -0.8), DVec3::new(2.0, -3.0, 6.0) / 7.0] {
        let outside = scene.cast_ray(center + 5.0 * outward, -3.0 * outward).unwrap();
        let inside = scene.cast_ray(center, outward).unwrap();
        assert_near(outside.distance, 4.0, 2e-4);
        assert_near(inside.distance, 1.0, 2e-4);
        assert!(outside.point.abs_diff_eq(center + outward, 2e-4));
        assert!(outside.normal.abs_diff_eq(outward, 1e-4));
        assert!(inside.normal.abs_diff_eq(-outward, 1e-4));
        assert_eq!(scene.cast_ray(center + 5.0 * outward, outward), None);
    }
    assert_eq!(scene.cast_ray(center, DVec3::ZERO), None);
}

#[test]
fn a_hit_names_the_object_as_it_is_listed() {
    let folder = Folder::new();
    folder.write("flag.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 -1 0\nf 1 2 3\nl 1 4\n");
    folder.write(
        "scene.toml",
        "object = [
            { type = 'mesh', id = 'flag', file = 'flag.obj' },
            { type = 'circle', center = [5, 0, 2], radius = 1, fill = 'red' },
            { type = 'group', id = 'pair', object = [
                { type = 'box', id = 'first', center = [5, 0, 0] },
                { type = 'box', id = 'second', center = [5, 0, 0] },
            ] },
        ]",
    );
    let scene = Scene::open(folder.path("scene.toml")).unwrap();
    let below = |x: f64| {
        let hit = scene.cast_ray(DVec3::new(x, 0.25, 9.0), DVec3::NEG_Z)?;
        Some((scene.objects()[hit.object].id.clone()?, hit.point.z))
    };
    assert_eq!(below(0.25), Some(("flag".into(), 0.0)));
    assert_eq!(below(5.0), Some(("second".into(), 0.5)));
    assert_eq!(below(3.0), None);
    assert_eq!(scene.measures()[0].area, Some(0.5));
}
