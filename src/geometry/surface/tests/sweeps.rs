use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::DVec3;
use proptest::prelude::*;

use super::measures::*;
use crate::base::testing::seeded;
use crate::geometry::curve::testing::points;
use crate::geometry::curve::{BSpline, Bezier, Curve};
use crate::geometry::mesh::EdgeSelection;
use crate::geometry::surface::{Surface, SurfaceArgument};

const O: DVec3 = DVec3::ZERO;
const X: DVec3 = DVec3::X;
const Y: DVec3 = DVec3::Y;
const Z: DVec3 = DVec3::Z;

fn square() -> Arc<dyn Curve> {
    polyline(&[[0., 0., 0.], [2., 0., 0.], [2., 2., 0.], [0., 2., 0.], [0., 0., 0.]])
}

#[test]
fn revolutions_follow_pappus() {
    let ring = |angles| Surface::revolve(&[circle(3.0 * X, [0.5 * X, 0.5 * Z])], X, Z, angles);
    assert_solid(ring([10.0, 370.0]), [4.0 * PI * PI, PI * PI]);
    assert_solid(ring([0.0, -90.0]), [PI * PI + PI / 2.0, PI * PI / 4.0]);
}

#[test]
fn a_side_on_the_axis_sweeps_nothing_and_corners_make_creases() {
    let drum = Surface::revolve(&[square()], O, -Y, [0.0, 360.0]);
    let chains = chains(drum.as_ref().unwrap(), &default_view(), EdgeSelection::Feature);
    let creases: Vec<_> = chains.iter().filter(|chain| !chain.is_silhouette).collect();
    assert_eq!(creases.len(), 2);
    creases.iter().for_each(|crease| assert_ratio(length(crease), 2.0 * TAU, 0.001));
    assert_ratio(volume(&drum.unwrap().tessellate(&default_view())).abs(), 8.0 * PI, 0.002);
}

#[test]
fn extrusions_of_closed_plane_curves_are_capped() {
    assert_solid(Surface::extrude(&[circle(O, [X, Y])], 3.0 * Z), [8.0 * PI, 3.0 * PI]);
    let ell = [[0., 0.], [1., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.], [0., 0.]];
    assert_solid(Surface::extrude(&[polyline(&ell.map(|[x, y]| [x, y, 0.0]))], Z), [14.0, 3.0]);
    let block = Surface::extrude(&[square()], Z).unwrap();
    assert_eq!(
        [EdgeSelection::Feature, EdgeSelection::All]
            .map(|e| chains(&block, &default_view(), e).len()),
        [12, 12]
    );

    let skew = polyline(&[[0., 0., 0.], [1., 0., 1.], [1., 1., 0.], [0., 1., 1.], [0., 0., 0.]]);
    assert_ratio(
        area(&Surface::extrude(&[skew], Z).unwrap().tessellate(&default_view())),
        4.0,
        1e-12,
    );
}

#[test]
fn a_tube_has_the_volume_of_its_length() {
    assert_solid(Surface::tube(&[circle(O, [2.0 * X, 2.0 * Z])], 0.5), [4.0 * PI * PI, PI * PI]);
    assert_solid(Surface::tube(&[square()], 0.5), [8.0 * PI, 2.0 * PI]);
    let bent = polyline(&[[0., 0., 0.], [2., 0., 0.], [2., 3., 0.], [2., 3., 0.], [2., 6., 4.]]);
    assert_solid(Surface::tube(&[bent], 0.5), [10.5 * PI, 2.5 * PI]);
}

#[test]
fn a_line_across_the_axis_sweeps_a_double_cone() {
    for top in [1.0, 1.7] {
        let cone =
            Surface::revolve(&[polyline(&[[-1., 0., -1.], [top, 0., top]])], O, Z, [0.0, 360.0]);
        let mesh = cone.unwrap().tessellate(&default_view());
        assert_ratio(area(&mesh), PI * 2.0_f64.sqrt() * (1.0 + top * top), 0.002);
    }
}

#[test]
fn a_cusp_is_a_corner() {
    let controls = [O, 3.0 * (X + Y), 3.0 * Y, 3.0 * X];
    let whole = Bezier::new(&controls).unwrap();
    for curve in [whole.split(0.8).0, whole] {
        let tube = Surface::tube(&[Arc::new(curve)], 0.1).unwrap();
        let chains = chains(&tube, &default_view(), EdgeSelection::Feature);
        let rims = chains.iter().filter(|chain| !chain.is_silhouette);
        assert_ratio(rims.map(length).sum(), 3.0 * 0.1 * TAU, 0.003);
    }
}

#[test]
fn sweep_errors_name_their_argument() {
    let (upright, dot) = (polyline(&[[0.; 3], [0., 0., 1.]]), polyline(&[[1.; 3]; 2]));
    assert_eq!(
        faulty_argument(Surface::revolve(&[upright], O, Z, [0.0, 360.0])),
        SurfaceArgument::Axis
    );
    assert_eq!(
        faulty_argument(Surface::revolve(&[square()], O, O, [0.0, 360.0])),
        SurfaceArgument::Axis
    );
    assert_eq!(
        faulty_argument(Surface::revolve(&[square()], O, Y, [5.0, 5.0])),
        SurfaceArgument::Angles
    );
    assert_eq!(faulty_argument(Surface::extrude(&[square()], O)), SurfaceArgument::Vector);
    assert_eq!(
        faulty_argument(Surface::extrude(std::slice::from_ref(&dot), Z)),
        SurfaceArgument::Curve
    );
    assert_eq!(faulty_argument(Surface::tube(&[dot], 1.0)), SurfaceArgument::Curve);
    assert_eq!(faulty_argument(Surface::tube(&[square()], -1.0)), SurfaceArgument::Radius);
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn any_tube_is_watertight(points in points(4..8), degree in 1..4_usize, is_closed: bool) {
        let spline = if is_closed { BSpline::closed } else { BSpline::new };
        let tube = Surface::tube(&[Arc::new(spline(&points, degree).unwrap())], 0.1).unwrap();
        prop_assert!(is_watertight(&tube.tessellate(&parallel(OBLIQUE, O, 10.0))));
    }
}
