use std::f64::consts::{FRAC_1_SQRT_2, PI};

use glam::DVec3;
use proptest::collection::vec;
use proptest::prelude::*;

use super::measures::*;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::geometry::curve::testing::point;
use crate::geometry::curve::{Bezier, Curve};
use crate::geometry::mesh::EdgeSelection;
use crate::geometry::surface::{SplinePatch, Surface, SurfaceArgument};

/// The unit sphere as a circle of nine control points times a half circle of five.
fn nurbs_sphere() -> SplinePatch {
    let weight = |k: i32| if k % 2 == 0 { 1.0 } else { FRAC_1_SQRT_2 };
    let control = |k: i32| unit_vector(45.0 * f64::from(k)) / weight(k);
    let point = |i, j| (control(i) * control(j).x).extend(control(j).y);
    let knots =
        |quarters: i32| (-1..2 * quarters + 3).map(move |k| f64::from((k / 2).min(quarters)));
    SplinePatch {
        points: (0..9).map(|i| (-2..3).map(|j| point(i, j)).collect()).collect(),
        weights: Some((0..9).map(|i| (-2..3).map(|j| weight(i) * weight(j)).collect()).collect()),
        degrees: Some([2, 2]),
        knots: [4, 2].map(|quarters| Some(knots(quarters).collect())),
    }
}

#[test]
fn a_nurbs_sphere_is_a_sphere() {
    let ball = Surface::patches(&[nurbs_sphere()]);
    let tessellation = ball.as_ref().unwrap().tessellate(&default_view());
    assert!(worst_error(&tessellation, &default_view(), |point| point.length() - 1.0) <= 1e-3);
    assert!(corners(&tessellation).all(|(point, normal)| point.distance(normal) < 1e-3));
    assert_eq!(chains(ball.as_ref().unwrap(), &default_view(), EdgeSelection::Feature).len(), 1);
    assert_solid(ball, [4.0 * PI, 4.0 * PI / 3.0]);
}

#[test]
fn the_control_net_is_the_rows_and_the_columns() {
    let lengths: Vec<_> = nurbs_sphere().control_net().iter().map(Vec::len).collect();
    assert_eq!(lengths, [[5; 9].as_slice(), &[9; 5]].concat());
}

#[test]
fn patch_errors_name_their_argument() {
    let broken = |change: fn(&mut SplinePatch)| {
        let mut patch = nurbs_sphere();
        change(&mut patch);
        faulty_argument(Surface::patches(&[patch]))
    };
    assert_eq!(broken(|patch| patch.points[3].truncate(4)), SurfaceArgument::Points);
    assert_eq!(broken(|patch| patch.knots[0] = Some(vec![0.0, 1.0])), SurfaceArgument::Knots);
    assert_eq!(
        broken(|patch| patch.weights = Some(vec![vec![1.0; 5]; 8])),
        SurfaceArgument::Weights
    );
    assert_eq!(
        broken(|patch| patch.weights = Some(vec![vec![0.0; 5]; 9])),
        SurfaceArgument::Weights
    );
    assert_eq!(broken(|patch| patch.degrees = Some([2, 0])), SurfaceArgument::Degree);
    assert_eq!(faulty_argument(Surface::patches(&[])), SurfaceArgument::Points);
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn patches_that_share_a_side_have_no_crack(rows in vec(vec(point(), 4), 6)) {
        // The second patch has a different degree, and runs the opposite way along the shared side.
        let reversed = |row: &Vec<DVec3>| row.iter().rev().copied().collect();
        let nets = [rows[..4].to_vec(), rows[3..].iter().map(reversed).collect()];
        let projector = parallel(OBLIQUE, DVec3::ZERO, 4.0);
        let mesh = Surface::patches(&nets.map(SplinePatch::bezier)).unwrap().tessellate(&projector);
        let sides = mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let mut edges: Vec<_> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        let border = edges.chunk_by(PartialEq::eq).filter(|sides| sides.len() == 1).count();
        edges.dedup();
        // Euler's formula for a disc, whose border meets each of its vertices once.
        prop_assert_eq!(mesh.positions.len() + mesh.triangles.len(), edges.len() + 1);
        prop_assert_eq!(2 * mesh.positions.len(), mesh.triangles.len() + border + 2);
    }

    #[test]
    fn a_patch_is_a_curve_of_curves(rows in vec(vec(point(), 3), 5)) {
        let eval = |points: &[DVec3], t| Bezier::new(points).unwrap().eval(t);
        let column: Vec<DVec3> = rows.iter().map(|row| eval(row, 0.75)).collect();
        let tessellation = Surface::patches(&[SplinePatch::bezier(rows)]).unwrap().tessellate(&parallel(OBLIQUE, DVec3::ZERO, 10.0));
        prop_assert!(tessellation.positions.iter().any(|point| point.distance(eval(&column, 0.25)) < 1e-12));
    }
}
