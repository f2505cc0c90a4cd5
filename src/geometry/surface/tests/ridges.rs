//! The lines of a model: shallow ridges, facets of round parts, and T-junctions.

use std::sync::Arc;

use glam::{DQuat, DVec2, DVec3};
use proptest::prelude::*;

use super::measures::*;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::geometry::mesh::{CREASE_ANGLE, EdgeSelection, Mesh, weld};
use crate::geometry::surface::Surface;

fn model(faces: impl IntoIterator<Item = Vec<DVec3>>) -> Mesh {
    let mut mesh = Mesh::default();
    for face in faces {
        let first = mesh.positions.len() as u32;
        mesh.positions.extend(face);
        mesh.add_polygon(&Vec::from_iter(first..mesh.positions.len() as u32));
    }
    weld(Mesh::new(mesh.positions, mesh.triangles))
}

/// A sheet one unit high, of panels that each turn by an angle and have a width. Each panel is cut
/// into its own number of `rows`.
fn sheet(panels: &[(f64, f64)], rows: impl Fn(usize) -> u32) -> Mesh {
    let (mut from, mut heading, mut faces) = (DVec2::ZERO, 0.0, Vec::new());
    for (index, &(turn, width)) in panels.iter().enumerate() {
        heading += turn;
        let (to, rows) = (from + width * unit_vector(heading), rows(index));
        for row in 0..rows {
            let [low, high] = [row, row + 1].map(|k| f64::from(k) / f64::from(rows));
            faces.push(vec![from.extend(low), to.extend(low), to.extend(high), from.extend(high)]);
        }
        from = to;
    }
    model(faces)
}

fn crease_length(mesh: Mesh) -> f64 {
    let chains = chains(&Surface::mesh(Arc::new(mesh)), &default_view(), EdgeSelection::Feature);
    chains.iter().filter(|chain| !chain.is_silhouette).map(length).sum()
}

/// The length of the lines inside the border of a mesh that was made by [`sheet`].
fn inner_length(panels: &[(f64, f64)], mesh: Mesh) -> f64 {
    crease_length(mesh) - 2.0 - 2.0 * panels.iter().map(|panel| panel.1).sum::<f64>()
}

/// Rotates and moves a mesh, and rounds it to single precision.
fn exported(mut mesh: Mesh, rotation: [f64; 3]) -> Mesh {
    let rotation = DQuat::from_scaled_axis(rotation.into());
    for point in &mut mesh.positions {
        *point = (rotation * *point + 20.0).as_vec3().as_dvec3();
    }
    mesh
}

/// Sheets, each with its number of ridges.
fn examples() -> Vec<(Vec<(f64, f64)>, f64)> {
    let fillet = [(7.5, 0.05), (15.0, 0.05), (15.0, 0.05), (15.0, 0.05), (7.5, 2.0)];
    vec![
        (vec![(0.0, 2.0), (2.0, 1.0)], 1.0),
        (vec![(0.0, 1.0), (10.0, 1.0), (10.0, 1.0)], 2.0),
        (vec![(0.0, 2.0), (25.0, 0.05), (25.0, 2.0)], 2.0),
        ([(20.0, 0.5), (-20.0, 0.5)].repeat(5), 9.0),
        ([&[(0.0, 1.0), (12.0, 2.0)], &fillet[..]].concat(), 1.0),
        (vec![(0.0, 2.0), (15.0, 0.2), (30.0, 0.2), (15.0, 2.0)], 0.0),
        (vec![(22.5, 0.4); 4], 0.0),
        (vec![(30.0, 0.5); 11], 0.0),
        (vec![(1.0, 0.02); 300], 0.0),
    ]
}

proptest! {
    #![proptest_config(seeded(16))]

    /// Panels with different numbers of rows meet in T-junctions.
    #[test]
    fn ridges_are_drawn_and_facets_are_not_however_the_faces_are_cut(
        rows in prop::collection::vec(1..6_u32, 1..4),
        rotation in [-2.0..2.0, -2.0..2.0, -2.0..2.0],
    ) {
        for (panels, ridges) in examples() {
            let mesh = exported(sheet(&panels, |index| rows[index % rows.len()]), rotation);
            let found = inner_length(&panels, mesh);
            prop_assert!((found - ridges).abs() < 1e-3, "{found} in {panels:?}");
        }
    }

    #[test]
    fn a_sliver_makes_no_line_and_hides_none(rotation in [-2.0..2.0, -2.0..2.0, -2.0..2.0]) {
        for (turn, lines) in [(0.0, 0.0), (10.0, 1.0), (90.0, 1.0)] {
            let panels = [(0.0, 1.0), (turn, 1.0)];
            let mut mesh = sheet(&panels, |index| [1, 2][index]);
            let vertex = |z: f64| mesh.positions.iter().position(|&it| it == DVec3::X.with_z(z));
            let sliver = [1.0, 0.0, 0.5].map(|z| vertex(z).unwrap() as u32);
            mesh.triangles.push(sliver);
            for mesh in [exported(mesh.clone(), rotation), mesh] {
                prop_assert!((inner_length(&panels, mesh) - lines).abs() < 1e-3);
            }
        }
    }
}

#[test]
fn a_ridge_is_found_in_a_mesh_of_many_triangles() {
    let panels = [&[(0.0, 0.01); 200][..], &[(5.0, 1.0)]].concat();
    assert_ratio(inner_length(&panels, sheet(&panels, |_| 60)), 1.0, 1e-9);
}

#[test]
fn a_low_pyramid_has_ridges_and_a_low_cone_has_none() {
    for (sides, ridges) in [(4, 4.0), (6, 6.0), (24, 0.0)] {
        let rim = |k: u32| unit_vector(360.0 * f64::from(k) / f64::from(sides)).extend(0.0);
        let mesh = model((0..sides).map(|k| vec![rim(k), rim(k + 1), 0.2 * DVec3::Z]));
        let expected = f64::from(sides) * rim(0).distance(rim(1)) + ridges * 1.04_f64.sqrt();
        assert_ratio(crease_length(mesh), expected, 1e-9);
    }
}

#[test]
fn a_coarse_ball_has_no_ridges() {
    for scale in [2.0, 6.0, 30.0] {
        let view = parallel(OBLIQUE, DVec3::ZERO, scale);
        let ball = Surface::sphere(DVec3::ZERO, 1.0).unwrap().tessellate(&view);
        assert_eq!(crease_length(Mesh::new(ball.positions.clone(), ball.triangles.clone())), 0.0);
    }
}

#[test]
fn faces_that_share_no_vertex_join_where_they_touch_and_not_across_a_gap() {
    let rectangle = |[left, right]: [f64; 2], [bottom, top]: [f64; 2]| {
        let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
        Vec::from(corners.map(|[x, y]| DVec3::new(x, y, 0.0)))
    };
    for (gap, outline) in [(0.0, 10.0), (0.01, 12.0)] {
        let stem = rectangle([1.0, 2.0], [1.0 + gap, 2.0 + gap]);
        let mesh = model([rectangle([0.0, 3.0], [0.0, 1.0]), stem]);
        assert_ratio(crease_length(mesh), outline, 1e-9);
    }
}

#[test]
fn shading_is_sharp_at_a_ridge_and_smooth_across_a_t_junction() {
    let ramp = sheet(&[(0.0, 2.0), (10.0, 1.0)], |_| 1);
    let ramp = Mesh { normals: ramp.smooth_normals(CREASE_ANGLE), ..ramp };
    let faces = triangles(&ramp).flat_map(|[a, b, c]| [(b - a).cross(c - a).normalize(); 3]);
    assert!(corners(&ramp).zip(faces).all(|((_, normal), face)| normal.distance(face) < 1e-6));

    // A whole rod, whose axis is the mean of its corners.
    let rod = sheet(&[(15.0, 0.25); 24], |index| [1, 2][index % 2]);
    let axis = rod.positions.iter().sum::<DVec3>() / rod.positions.len() as f64;
    let rod = Mesh { normals: rod.smooth_normals(CREASE_ANGLE), ..rod };
    for (point, normal) in corners(&rod) {
        assert!(normal.distance((point - axis).with_z(0.0).normalize()) < 1e-5, "at {point}");
    }
}
