use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::DVec3;
use proptest::prelude::*;

use super::measures::*;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::geometry::curve::PiecewiseBezier;
use crate::geometry::curve::testing::point;
use crate::geometry::mesh::{EdgeChain, EdgeSelection};
use crate::geometry::surface::Surface;

const O: DVec3 = DVec3::ZERO;

#[test]
fn a_box_has_twelve_straight_edges() {
    let cube = Surface::cuboid(O, DVec3::ONE).unwrap();
    for which in [EdgeSelection::Feature, EdgeSelection::All] {
        let chains = chains(&cube, &default_view(), which);
        assert_eq!(chains.iter().map(length).collect::<Vec<_>>(), [1.0; 12]);
    }
}

#[test]
fn a_silhouette_along_a_seam_is_whole() {
    let meridian = Arc::new(PiecewiseBezier::arc(O, [DVec3::X, DVec3::Z], [-90.0, 90.0]));
    for toward_eye in DVec3::AXES {
        let ball = Surface::revolve(&[meridian.clone() as _], O, DVec3::Z, [0.0, 360.0]).unwrap();
        let chains = chains(&ball, &parallel(toward_eye, O, 300.0), EdgeSelection::Feature);
        assert!(matches!(chains[..], [EdgeChain { is_closed: true, is_silhouette: true, .. }]));
        assert_ratio(length(&chains[0]), TAU, 1e-3);
    }
}

#[test]
fn a_cylinder_has_two_rims_and_two_sides_unless_seen_from_above() {
    let rod = Surface::cylinder(O, 1.0, 3.0).unwrap();
    for (toward_eye, count) in [(OBLIQUE, 4), (DVec3::Y, 4), (DVec3::Z, 2)] {
        let chains = chains(&rod, &parallel(toward_eye, O, 100.0), EdgeSelection::Feature);
        assert_eq!(chains.len(), count);
        for chain in &chains {
            assert_eq!(chain.is_closed, !chain.is_silhouette);
            assert_ratio(length(chain), if chain.is_closed { TAU } else { 3.0 }, 1e-3);
        }
    }
}

#[test]
fn the_sides_of_a_cone_run_straight_to_its_tip() {
    for toward_eye in [OBLIQUE, DVec3::Y] {
        let cone = Surface::cone(O, 3.0, 4.0).unwrap();
        let chains = chains(&cone, &parallel(toward_eye, O, 100.0), EdgeSelection::Feature);
        let sides: Vec<_> = chains.iter().filter(|chain| chain.is_silhouette).collect();
        assert_eq!(chains.len() - sides.len(), 1);
        assert_ratio(sides.iter().copied().map(length).sum(), 10.0, 3e-3);
        assert!(sides.len() <= 2);
    }
}

#[test]
fn a_joint_of_a_sampled_curve_is_drawn_only_where_it_is_the_outline() {
    let corners: Vec<_> =
        (0..=120).map(|k| unit_vector(3.0 * f64::from(k)).extend(0.0).into()).collect();
    let prism = Surface::extrude(&[polyline(&corners)], DVec3::Z).unwrap();
    let chains = chains(&prism, &default_view(), EdgeSelection::Feature);
    let sides: Vec<_> = chains.iter().filter(|chain| chain.is_silhouette).map(length).collect();
    assert_eq!((chains.len(), sides), (4, vec![1.0; 2]));
}

#[test]
fn isolines_are_meridians_and_parallels() {
    let lines = Surface::sphere(DVec3::X, 2.0).unwrap().isolines(&default_view(), [6, 2]).chains;
    assert!(
        lines
            .iter()
            .flat_map(|line| &line.points)
            .all(|p| (p.distance(DVec3::X) - 2.0).abs() < 1e-12)
    );
    assert_ratio(lines.iter().map(length).sum(), 2.0 * (6.0 * PI + TAU), 1e-3);
    assert!(lines.len() == 4 && lines.iter().all(|line| line.is_closed));
}

#[test]
fn all_edges_draw_no_line_twice() {
    let chains =
        chains(&Surface::cylinder(O, 1.0, 3.0).unwrap(), &default_view(), EdgeSelection::All);
    assert_eq!(chains.len(), 2 + 2 + 24);
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_outline_of_a_sphere_is_its_circle_of_tangency(heading in point(), reach in 1.5..9.0, scale in 30.0..300.0) {
        let eye = heading.normalize() * reach;
        let chains = chains(&Surface::sphere(O, 1.0).unwrap(), &perspective(eye, O, scale), EdgeSelection::Feature);
        prop_assert!(chains.len() == 1 && chains[0].is_closed);
        for point in &chains[0].points {
            prop_assert!((point.length() - 1.0).abs() * scale < 0.005);
            prop_assert!((point.dot(eye) - 1.0).abs() / reach * scale < 0.15);
        }
    }
}
