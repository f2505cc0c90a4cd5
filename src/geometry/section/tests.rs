use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec2, DVec3, Vec3Swizzles};
use proptest::prelude::*;

use super::Section;
use super::formula::{Budget, cut_by_formula};
use super::rim_accuracy::RimTest;
use crate::base::testing::seeded;
use crate::base::{Bounds, Rect, nearest_on_segment};
use crate::geometry::camera::Projector;
use crate::geometry::expr::testing::formula;
use crate::geometry::mesh::testing::{assert_attributes_match_positions, attributed_grid};
use crate::geometry::mesh::{EdgeSelection, Mesh, weld};
use crate::geometry::region::ClipRegion;
use crate::geometry::surface::{ClipVolume, Surface, SurfaceFormula};

const O: DVec3 = DVec3::ZERO;

fn clip(surface: &Surface, region: ClipRegion) -> Surface {
    Surface::derived(Section::new(surface.clone(), region))
}

fn behind(surface: &Surface, at: DVec3, normal: DVec3) -> Surface {
    clip(surface, ClipRegion::behind(at, normal))
}

fn wherever(surface: &Surface, text: &str) -> Surface {
    clip(surface, ClipRegion::formula(formula(text, ["x", "y", "z"])))
}

pub fn cuboid(center: [f64; 3], size: [f64; 3]) -> Surface {
    Surface::cuboid(center.into(), size.into()).unwrap()
}

fn graph(z: &str) -> Surface {
    let formula = SurfaceFormula::graph(formula(z, ["x", "y"]), [[-2.0, 2.0]; 2]);
    Surface::formula(formula, None).unwrap()
}

pub fn mesh_of(surface: &Surface) -> Arc<Mesh> {
    surface.tessellate(&Projector::around(surface.bounds(), 3e-4))
}

/// Joins the meshes of `surfaces` into one model.
pub fn model(surfaces: &[Surface]) -> Mesh {
    let mut model = Mesh::default();
    for mesh in surfaces.iter().map(mesh_of) {
        let first = model.positions.len() as u32;
        model.positions.extend(&mesh.positions);
        model.triangles.extend(mesh.triangles.iter().map(|it| it.map(|vertex| first + vertex)));
    }
    weld(model)
}

fn turned_over(surface: &Surface) -> Surface {
    let mut mesh = Arc::unwrap_or_clone(mesh_of(surface));
    mesh.turn_over(&vec![true; mesh.triangles.len()]);
    Surface::mesh(mesh.into())
}

/// The volume of a mesh that must be closed and face outward.
#[track_caller]
pub fn volume(surface: &Surface) -> f64 {
    let sums = mesh_of(surface).integrals();
    assert!(sums.is_closed());
    sums.volume.faceted
}

pub fn area(surface: &Surface) -> f64 {
    mesh_of(surface).integrals().area.faceted
}

/// The area of the last cap, whose triangles must all face along `normal`.
#[track_caller]
fn cap_area(surface: &Surface, normal: DVec3) -> f64 {
    let (mesh, cap) = (mesh_of(surface), surface.part_count() as u32 - 1);
    let triangles = (0..mesh.object_ids.len()).filter(|&it| mesh.object_ids[it] == cap);
    let areas = triangles.map(|triangle| {
        let [a, b, c] = mesh.corners(triangle);
        (b - a).cross(c - a).dot(normal.normalize()) / 2.0
    });
    let areas = Vec::from_iter(areas);
    assert!(areas.iter().all(|&area| area > 0.0), "the cap folds over, or has a sliver");
    areas.iter().sum()
}

/// The length of the creases and borders.
pub fn edge_length(surface: &Surface) -> f64 {
    let view = Projector::around(surface.bounds(), 3e-4);
    let edges = surface.edges(&surface.tessellate(&view), &view, EdgeSelection::Feature);
    let segments = edges.iter().filter(|it| !it.is_silhouette).flat_map(|chain| chain.segments());
    segments.map(|[a, b]| a.distance(b)).sum()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected}");
}

#[test]
fn a_spherical_cap_has_its_volume_however_shallow() {
    let ball = Surface::sphere(DVec3::X, 2.0).unwrap();
    for (height, normal) in
        [(2.0, DVec3::Z), (3.1, DVec3::ONE), (0.5, DVec3::X), (0.01, DVec3::NEG_ONE)]
    {
        let cap = behind(&ball, DVec3::X + (height - 2.0) * normal.normalize(), normal);
        let disc = PI * height * (4.0 - height);
        assert_near(cap_area(&cap, normal), disc, 3e-3);
        assert_near(edge_length(&cap), 2.0 * (PI * disc).sqrt(), 3e-3);
        assert_near(volume(&cap), PI * height * height * (2.0 - height / 3.0), 0.02);
    }
}

#[test]
fn planes_through_corners_edges_and_faces_of_a_cube_leave_clean_solids() {
    let root = 2.0_f64.sqrt();
    let turn = DAffine3::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.7);
    for turn in [DAffine3::IDENTITY, turn, DAffine3::from_translation(DVec3::splat(1e5)) * turn] {
        let mut cube = model(&[cuboid([0.5; 3], [1.0; 3])]);
        cube.transform(turn);
        let cube = Surface::mesh(cube.into());
        for (at, normal, expected) in [
            (DVec3::X, DVec3::ONE, [1.0 / 6.0, 0.75_f64.sqrt(), 3.0 + 3.0 * root]),
            (DVec3::X, DVec3::new(1.0, 1.0, 0.0), [0.5, root, 7.0 + 2.0 * root]),
            (DVec3::X, DVec3::X, [1.0, 0.0, 12.0]),
            (DVec3::ONE, DVec3::ONE, [1.0, 0.0, 12.0]),
            (DVec3::X, DVec3::NEG_X, [0.0; 3]),
            (DVec3::ONE, DVec3::new(-1.0, -1.0, 0.0), [0.0; 3]),
        ] {
            let normal = turn.transform_vector3(normal);
            let cut = behind(&cube, turn.transform_point3(at), normal);
            let found = [volume(&cut), cap_area(&cut, normal), edge_length(&cut)];
            found
                .into_iter()
                .zip(expected)
                .for_each(|(it, expected)| assert_near(it, expected, 1e-9));
            assert_eq!(cut.bounds().is_empty(), expected[0] == 0.0);
        }
    }
}

#[test]
fn a_flush_face_of_a_single_precision_model_is_kept_and_not_doubled() {
    let top = f64::from(0.1_f32);
    let base = cuboid([0.0, 0.0, top / 2.0], [2.0, 2.0, top]);
    let parts = Surface::mesh(model(&[base, cuboid([3.0, 0.0, 0.5], [1.0; 3])]).into());
    let (lower, upper) =
        (behind(&parts, 0.1 * DVec3::Z, DVec3::Z), behind(&parts, 0.1 * DVec3::Z, -DVec3::Z));
    assert_near(cap_area(&lower, DVec3::Z), 1.0, 1e-12);
    assert_near(area(&lower), 8.8 + 2.4, 1e-12);
    assert_near(area(&upper), 2.0 + 3.6, 1e-12);
}

#[test]
fn round_solids_are_cut_through_their_axes_and_along_tangents() {
    let (rod, ring) =
        (Surface::cylinder(O, 1.0, 2.0).unwrap(), Surface::torus(O, 2.0, 1.0).unwrap());
    let villarceau = DVec3::new(0.5, 0.0, 0.75_f64.sqrt());
    // Two circles of radius 2, whose centres are 2 apart, less twice their overlap.
    let crescents = 8.0 * PI - 2.0 * (8.0 * PI / 3.0 - 12.0_f64.sqrt());
    for (solid, at, normal, expected) in [
        (&rod, O, DVec3::Y, [4.0, 12.0 + 2.0 * PI - 4.0]),
        (&rod, O, DVec3::new(1.0, 0.3, 0.0), [4.0, 8.0 + 2.0 * PI]),
        (&rod, DVec3::X, DVec3::X, [0.0, 4.0 * PI]),
        (&ring, O, DVec3::Z, [8.0 * PI, 8.0 * PI]),
        (&ring, O, DVec3::X, [2.0 * PI, 4.0 * PI]),
        (&ring, DVec3::Z, DVec3::Z, [0.0, 0.0]),
        (&ring, O, villarceau, [crescents, 8.0 * PI]),
    ] {
        let cut = behind(solid, at, normal);
        assert_near(cap_area(&cut, normal), expected[0], 3e-3);
        assert_near(edge_length(&cut), expected[1], 5e-3);
        assert!(volume(&cut) > 0.0);
    }
}

#[test]
fn cavities_stay_open_and_islands_are_filled_whatever_the_winding() {
    let cubes = [5.0, 3.0, 1.0].map(|size| cuboid([0.0; 3], [size; 3]));
    for turned in 0..8 {
        let shell =
            |k: usize| if turned >> k & 1 == 1 { turned_over(&cubes[k]) } else { cubes[k].clone() };
        let mut nested = model(&[0, 1, 2].map(shell));
        if turned == 5 {
            (0..36).step_by(5).for_each(|triangle| nested.reverse_winding(triangle));
        }
        let half = behind(&Surface::mesh(nested.into()), O, DVec3::Z);
        assert_near(cap_area(&half, DVec3::Z), 25.0 - 9.0 + 1.0, 1e-12);
        assert_near(volume(&half), (125.0 - 27.0 + 1.0) / 2.0, 1e-12);
    }
}

#[test]
fn shells_that_touch_or_overlap_are_capped_and_open_ones_are_not() {
    let cube = cuboid([0.0; 3], [2.0; 3]);
    for (other, expected) in [
        (cuboid([2.0, 0.0, 0.0], [2.0; 3]), 8.0),
        (cuboid([2.0, 2.0, 0.0], [2.0; 3]), 8.0),
        (cuboid([0.0; 3], [1.0, 1.0, 3.0]), 5.0),
        (cuboid([2.0, 1.0, 0.0], [2.0, 0.0, 2.0]), 4.0),
    ] {
        let half = behind(&Surface::mesh(model(&[cube.clone(), other]).into()), O, DVec3::Z);
        assert_near(cap_area(&half, DVec3::Z), expected, 1e-12);
    }
    let bowl = behind(&graph("x^2 + y^2"), DVec3::Z, DVec3::Z);
    assert_near(area(&bowl), PI / 6.0 * (5.0 * 5.0_f64.sqrt() - 1.0), 3e-3);
    assert_eq!(bowl.bounds(), Bounds { min: DVec3::new(-1.0, -1.0, 0.0), max: DVec3::ONE });
}

#[test]
fn a_wall_that_crosses_itself_leaves_its_hollow_open() {
    // The corners of the cavity come through the sides of the solid.
    let mut cavity = model(&[turned_over(&cuboid([0.0; 3], [1.6, 1.6, 1.0]))]);
    cavity.transform(DAffine3::from_rotation_z(PI / 4.0));
    let hollow = model(&[cuboid([0.0; 3], [2.0; 3]), Surface::mesh(cavity.into())]);
    let half = behind(&Surface::mesh(hollow.into()), O, DVec3::Z);
    assert_near(volume(&half), 4.0 - 1.28, 1e-12);
    let tips = 4.0 * (1.28_f64.sqrt() - 1.0) * (1.28_f64.sqrt() - 1.0);
    let walls = 4.0 + 8.0 + 2.56 + 3.2;
    assert_near(area(&half) - walls, 4.0 - 2.56 + 2.0 * tips, 1e-12);
}

#[test]
fn a_formula_keeps_its_area_and_outline_on_two_triangles() {
    let square = cuboid([0.0; 3], [4.0, 4.0, 0.0]);
    for (text, expected) in [
        ("x^2 + y^2 < 1", [PI, 2.0 * PI]),
        ("x < 0", [8.0, 12.0]),
        ("x <= y", [8.0, 8.0 + 32.0_f64.sqrt()]),
        ("max(abs(x - 0.1), abs(y)) < 0.7", [1.96, 5.6]),
        ("(x > 0) * (y > 0) * (x^2 + y^2 < 1)", [PI / 4.0, 2.0 + PI / 2.0]),
        ("(x - 1.1)^2 + (y + 0.3)^2 > 0.02^2", [16.0 - 4e-4 * PI, 16.0 + 0.04 * PI]),
        ("(x - 1.1)^2 + (y + 0.3)^2 < 0.002^2", [4e-6 * PI, 0.004 * PI]),
        ("sqrt(1 - x^2 - y^2) < 0.8", [0.64 * PI, 3.2 * PI]),
        ("1 / x > 1", [4.0, 10.0]),
    ] {
        let part = wherever(&square, text);
        assert_near(area(&part), expected[0], 2e-3);
        assert_near(edge_length(&part), expected[1], 2e-3);
    }
}

#[test]
fn a_rim_is_within_the_tolerance_at_any_zoom() {
    let spot = DVec3::new(0.6, 0.8, 0.0);
    for surface in [cuboid([0.0; 3], [4.0, 4.0, 0.0]), graph("0")] {
        for scale in [100.0, 1e4, 1e7] {
            let view = Projector {
                matrix: DMat4::from_scale(DVec3::splat(scale)) * DMat4::from_translation(-spot),
                region: Rect::from_ranges([-200.0, 200.0], [-200.0, 200.0]),
                tolerance: 0.1,
                measures_depth: true,
            };
            let disc = wherever(&surface, "x^2 + y^2 < 1");
            let mesh = disc.tessellate(&view);
            assert!(mesh.triangles.len() < 2000);
            let edges = disc.edges(&mesh, &view, EdgeSelection::Feature);
            let nearest = |[a, b]: [DVec3; 2]| a.lerp(b, nearest_on_segment(spot, a, b));
            let rim = edges.iter().flat_map(|chain| chain.segments()).map(nearest);
            let seen = Vec::from_iter(rim.filter(|it| it.distance(spot) * scale < 200.0));
            assert!(
                !seen.is_empty() && seen.iter().all(|it| (it.length() - 1.0).abs() * scale < 0.11)
            );
        }
    }
}

#[test]
fn a_formula_with_endless_detail_runs_out_of_budget_and_leaves_no_crack() {
    let square = mesh_of(&cuboid([0.0; 3], [4.0, 4.0, 0.0]));
    let view = Projector::around(Bounds { min: -DVec3::ONE, max: DVec3::ONE }, 1e-5);
    let cut = |text, budget| {
        let region = ClipRegion::formula(formula(text, ["x", "y", "z"]));
        cut_by_formula(&square, RimTest::new(&region, &view, &ClipVolume::default()), budget)
    };
    for (vertices, cells) in [(500, 1 << 20), (1 << 20, 500)] {
        let noise = cut("sin(1e9 * x * y) > 0", Budget { vertices, cells });
        assert!(noise.is_undersampled && noise.mesh.triangles.len() < 5000);
    }
    // Interval arithmetic cannot prove that this holds everywhere.
    let whole = cut("x - x < 1e-9", Budget { vertices: 100, cells: 50_000 });
    assert!(whole.is_undersampled);
    assert_near(edge_length(&Surface::mesh(whole.mesh)), 16.0, 1e-12);
}

#[test]
fn attributes_follow_the_cut() {
    let grid = Surface::mesh(attributed_grid(|| O).into());
    let triangle = behind(&grid, 2.5 * DVec3::X, DVec3::ONE);
    assert_near(assert_attributes_match_positions(&mesh_of(&triangle)), 3.125, 1e-12);
}

#[test]
fn a_coarse_model_keeps_its_smooth_shading_and_its_edges() {
    let rod = Surface::cylinder(O, 1.0, 2.0).unwrap();
    let rod = rod.tessellate(&Projector::around(rod.bounds(), 0.01));
    let rod = Surface::mesh(Mesh::new(rod.positions.clone(), rod.triangles.clone()).into());
    let drilled = wherever(&rod, "x^2 + z^2 > 0.01");
    let mesh = mesh_of(&drilled);
    for triangle in 0..mesh.triangles.len() {
        for (point, normal) in mesh.corners(triangle).iter().zip(mesh.normals.triangle(triangle)) {
            assert!(normal.z.abs() > 0.999 || normal.as_dvec3().distance(point.with_z(0.0)) < 1e-3);
        }
    }
    assert_near(edge_length(&drilled), edge_length(&rod) + 0.4 * PI, 2e-3);
}

#[test]
fn isolines_end_at_the_rim() {
    let disc = wherever(&graph("x * y"), "x^2 + y^2 < 2.25");
    let lines = disc.isolines(&Projector::around(disc.bounds(), 1e-3), [4, 4]).chains;
    assert_eq!(lines.len(), 6);
    for line in lines {
        let ends = [line.points[0], line.points[line.points.len() - 1]];
        ends.iter().for_each(|end| assert_near(end.xy().distance(DVec2::ZERO), 1.5, 1e-12));
    }
    let half = behind(&Surface::cylinder(O, 1.0, 2.0).unwrap(), O, -DVec3::X);
    assert_eq!(half.isolines(&Projector::around(half.bounds(), 1e-3), [0, 2]).chains.len(), 3);
}

#[test]
fn a_pole_remains_only_if_the_clip_keeps_it() {
    let funnel = graph("1 / (x^2 + y^2)");
    let top = funnel.bounds().max.z;
    for (part, has_poles, expected) in [
        (wherever(&funnel, "x^2 + y^2 < 3"), true, top),
        (behind(&funnel, O, DVec3::X), true, top),
        (wherever(&funnel, "x^2 + y^2 > 0.25"), false, 4.0),
        (behind(&funnel, 3.0 * top * DVec3::Z, DVec3::Z), false, 3.0 * top),
    ] {
        assert_eq!(part.has_poles(), has_poles);
        assert_near(part.bounds().max.z, expected, 5e-3);
        assert_near(Bounds::from_iter(mesh_of(&part).positions.clone()).max.z, expected, 5e-3);
    }
}

/// Vectors on a coarse grid, which put planes through corners, edges and faces.
fn on_grid() -> impl Strategy<Value = DVec3> {
    [-2..=2, -2..=2, -2..=2].prop_map(|it: [i32; 3]| DVec3::from(it.map(f64::from)) / 2.0)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn what_is_kept_and_what_is_removed_make_the_whole(
        planes in prop::collection::vec((on_grid(), on_grid()), 1..4),
        kind in 0..3_usize,
    ) {
        let hollow = [cuboid([0.0; 3], [3.0; 3]), turned_over(&cuboid([0.5, 0.0, 0.0], [1.0; 3]))];
        let coarse = |it: Surface| it.tessellate(&Projector::around(it.bounds(), 0.01));
        let mut solid = Surface::mesh(match kind {
            0 => model(&hollow).into(),
            1 => coarse(Surface::torus(O, 1.0, 0.5).unwrap()),
            _ => coarse(Surface::cone(O, 1.0, 2.0).unwrap()),
        });
        for (at, normal) in planes.into_iter().filter(|plane| plane.1 != O) {
            let [kept, removed] = [normal, -normal].map(|normal| behind(&solid, at, normal));
            prop_assert!((volume(&kept) + volume(&removed) - volume(&solid)).abs() < 1e-9);
            prop_assert!((cap_area(&kept, normal) - cap_area(&removed, -normal)).abs() < 1e-9);
            solid = kept;
        }
    }
}
