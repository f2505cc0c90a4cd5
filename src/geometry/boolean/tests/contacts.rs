//! Faces that are flush, coincident or tangent leave no skins and no stray lines.

use std::f64::consts::{PI, SQRT_2, TAU};

use glam::{DAffine3, DVec3, DVec4};

use super::solids::*;
use crate::base::Bounds;
use crate::geometry::boolean::CsgTree;
use crate::geometry::region::ClipRegion;
use crate::geometry::section::Section;
use crate::geometry::surface::Surface;

/// The perimeter of an ellipse whose semi-axes are 1 and √2.
const ELLIPSE: f64 = 7.640_395_578;

fn cube() -> CsgTree {
    block([-1.0; 3], [1.0; 3])
}

/// The measures of a cylinder of unit radius.
fn drum(height: f64) -> [f64; 3] {
    [PI * height, TAU * (1.0 + height), 2.0 * TAU]
}

#[test]
fn a_pocket_that_is_flush_only_to_rounding_is_open() {
    let pocket = block([0.25, 0.25, 0.1], [0.75, 0.75, 0.3]);
    assert_measures(
        difference([block([0.0; 3], [1.0, 1.0, 0.1 + 0.2]), pocket]),
        [0.25, 3.6, 14.0],
    );
}

#[test]
fn blocks_side_by_side_become_one() {
    let blocks = [[0.0, 0.3], [0.1 + 0.2, 0.7], [0.5, 1.0]];
    let blocks = blocks.map(|[from, to]| block([from, 0.0, 0.0], [to, 1.0, 1.0]));
    assert_measures(union(blocks), [1.0, 6.0, 12.0]);
}

#[test]
fn a_notch_may_share_three_faces() {
    assert_measures(difference([cube(), block([0.0; 3], [1.0; 3])]), [7.0, 24.0, 30.0]);
}

#[test]
fn blocks_that_only_touch_share_nothing() {
    let lid = || block([-0.5, -0.5, 1.0], [0.5, 0.5, 2.0]);
    assert_measures(intersection([cube(), lid()]), [0.0; 3]);
    let marked = placed(difference([cube(), lid()]), oblique()).into_surface();
    assert!(closed_mesh(&marked, &view(O, 1.0)).object_ids.iter().all(|&part| part == 0));
}

#[test]
fn equal_operands_give_the_operand_or_nothing() {
    let mirror = DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0));
    let ring = leaf(Surface::torus(O, 0.5, 0.25));
    for (solid, measures) in [
        (cube(), [8.0, 24.0, 24.0]),
        (rod(-Z, Z, 1.0), drum(2.0)),
        (ball(O, 0.5), [PI / 6.0, PI, 0.0]),
        (ring, [PI * PI / 16.0, PI * PI / 2.0, 0.0]),
    ] {
        for twin in [solid.clone(), placed(solid.clone(), mirror)] {
            let pair = [solid.clone(), twin];
            assert_measures(union(pair.clone()), measures);
            assert_measures(intersection(pair.clone()), measures);
            assert_measures(difference(pair), [0.0; 3]);
        }
    }
}

#[test]
fn a_ball_coincides_with_itself_turned() {
    let turned = placed(ball(O, 1.0), DAffine3::from_mat3(oblique().matrix3));
    assert_measures(difference([ball(O, 1.0), turned]), [0.0; 3]);
}

#[test]
fn a_pin_fills_its_hole() {
    let drilled = difference([cube(), rod(-2.0 * Z, 2.0 * Z, 0.5)]);
    assert_measures(union([drilled.clone(), rod(-Z, Z, 0.5)]), [8.0, 24.0, 24.0]);
    let proud = union([drilled.clone(), rod(2.0 * Z, -Z, 0.5)]);
    assert_measures(proud, [8.0 + PI / 4.0, 24.0 + PI, 24.0 + TAU]);
    assert_measures(intersection([drilled, rod(-Z, 1.5 * Z, 0.5)]), [0.0; 3]);
}

#[test]
fn coaxial_rods_of_one_radius_have_one_wall() {
    let (low, high) = (rod(-2.0 * Z, Z, 1.0), rod(2.0 * Z, O, 1.0));
    assert_measures(union([low.clone(), high.clone()]), drum(4.0));
    assert_measures(intersection([low.clone(), high.clone()]), drum(1.0));
    assert_measures(difference([low, high]), drum(2.0));
}

#[test]
fn rods_end_to_end_have_no_seam() {
    let stack = [-2.0, -1.1, 0.0, 0.3, 1.5, 2.0];
    assert_measures(union(stack.array_windows().map(|[a, b]| rod(a * Z, b * Z, 1.0))), drum(4.0));
}

#[test]
fn sweeps_coincide_with_a_cylinder() {
    let revolved = turned(&[[0.0, 0.0], [1.0, 0.0], [1.0, 2.0], [0.0, 2.0]]);
    let extruded = leaf(Surface::extrude(&[circle(O, [X, Y])], 2.0 * Z));
    for sweep in [revolved, extruded] {
        assert_measures(difference([rod(-Z, Z, 1.0), sweep.clone()]), drum(1.0));
        assert_measures(union([sweep, rod(-Z, Z, 1.0)]), drum(3.0));
    }
}

#[test]
fn a_counterbore_has_a_clean_floor() {
    let bored = difference([rod(-Z, Z, 2.0), rod(-Z, O, 0.5), rod(O, Z, 1.0)]);
    assert_measures(bored, [6.75 * PI, 18.5 * PI, 7.0 * TAU]);
}

#[test]
fn balls_end_a_rod_smoothly() {
    let parts = [rod(-Z, Z, 1.0), ball(Z, 1.0), ball(-Z, 1.0)];
    assert_measures(union(parts.clone()), [10.0 / 3.0 * PI, 8.0 * PI, 0.0]);
    assert_measures(union(parts.into_iter().rev()), [10.0 / 3.0 * PI, 8.0 * PI, 0.0]);
}

#[test]
fn a_ball_in_a_rod_stays_inside() {
    let pair = [rod(-2.0 * Z, 2.0 * Z, 1.0), ball(O, 1.0)];
    assert_measures(union(pair.clone()), drum(4.0));
    assert_measures(intersection(pair.clone()), [4.0 / 3.0 * PI, 4.0 * PI, 0.0]);
    assert_measures(difference(pair), [8.0 / 3.0 * PI, 14.0 * PI, 2.0 * TAU]);
}

#[test]
fn a_ball_in_a_cone_stays_inside() {
    // A triangle with sides of 3, 2.5 and 2.5 has an incircle of radius 0.75.
    let pair = [leaf(Surface::cone(Z, 1.5, 2.0)), ball(0.75 * Z, 0.75)];
    assert_measures(difference(pair), [(1.5 - 0.5625) * PI, 8.25 * PI, 3.0 * PI]);
}

#[test]
fn a_hole_may_touch_the_faces() {
    let drilled = difference([cube(), rod(-Z, Z, 1.0)]);
    assert_measures(drilled, [8.0 - TAU, 24.0 + TAU, 24.0 + 2.0 * TAU]);
}

#[test]
fn rods_round_the_ends_of_a_bar() {
    let bar = union([cube(), rod(X - Z, X + Z, 1.0), rod(Z - X, -Z - X, 1.0)]);
    assert_measures(bar, [8.0 + TAU, 16.0 + 3.0 * TAU, 8.0 + 2.0 * TAU]);
}

#[test]
fn a_corner_can_be_filleted() {
    let corner = difference([block([0.0, 0.0, -1.0], [1.0; 3]), rod(-Z, Z, 1.0)]);
    assert_measures(difference([cube(), corner]), [6.0 + PI / 2.0, 18.0 + 1.5 * PI, 18.0 + PI]);
}

#[test]
fn a_ball_makes_an_elbow() {
    let elbow = union([rod(O, 2.0 * X, 1.0), rod(O, 2.0 * Y, 1.0), ball(O, 1.0)]);
    let (volume, area) = (4.0 * PI - 4.0 / 3.0 + PI / 3.0, 11.0 * PI - 4.0);
    assert_measures(elbow, [volume, area, 2.0 * TAU + ELLIPSE / 2.0]);
}

#[test]
fn the_ellipses_of_a_steinmetz_solid_are_whole() {
    let tree = intersection([rod(-2.0 * X, 2.0 * X, 1.0), rod(-2.11 * Y, 2.0 * Y, 1.0)]);
    assert_measures(tree.clone(), [16.0 / 3.0, 16.0, 2.0 * ELLIPSE]);
    let (surface, projector) = (tree.into_surface(), view(O, 400.0));
    let chains = creases(&surface, &surface.tessellate(&projector), &projector);
    for point in chains.iter().flat_map(|chain| &chain.points) {
        let pixels = 400.0 * (point.x.abs() - point.y.abs()).abs() / SQRT_2;
        assert!(pixels < 0.5, "{point} is {pixels} pixels from the ellipses");
    }
}

#[test]
fn a_shallow_seam_is_a_crease() {
    let slope = 0.05;
    let taper = turned(&[[0.0, 0.0], [1.0, 0.0], [1.0 - slope, 1.0], [0.0, 1.0]]);
    let volume = PI * (2.0 - slope + slope * slope / 3.0);
    let area = PI * (3.0 + 0.9025 + 1.95 * libm::hypot(1.0, slope));
    assert_measures(union([rod(-Z, O, 1.0), taper]), [volume, area, 2.95 * TAU]);
}

#[test]
fn a_rounded_box_has_no_lines() {
    let corners = Bounds { min: DVec3::splat(-0.5), max: DVec3::splat(0.5) }.corners();
    let slabs = DVec3::AXES.map(|axis| leaf(Surface::cuboid(O, DVec3::ONE + axis)));
    let edges = corners.iter().flat_map(|&from| DVec3::AXES.map(|axis| [from, from + axis]));
    let rods = edges.filter(|[_, to]| to.max_element() < 1.0).map(|[from, to]| rod(from, to, 0.5));
    let tree = union(slabs.into_iter().chain(corners.map(|it| ball(it, 0.5))).chain(rods));
    let surface = tree.into_surface();
    for projector in [40.0, 100.0].map(|scale| view(O, scale)) {
        let mesh = closed_mesh(&surface, &projector);
        assert_eq!(creases(&surface, &mesh, &projector), []);
        let expected = 4.0 + 0.75 * PI + PI / 6.0;
        assert!((mesh.integrals().volume.faceted / expected - 1.0).abs() < 0.005);
    }
}

#[test]
fn a_wall_thinner_than_the_tolerance_is_kept() {
    let cylinder = |radius| leaf(Surface::cylinder(O, radius, 2.0));
    let pipe = difference([cylinder(1.0), cylinder(0.9999)]);
    let shell = difference([ball(O, 1.0), ball(O, 0.9999)]);
    for tree in [pipe, shell] {
        let found = volume(tree, 100.0);
        assert!((found / (4e-4 * PI) - 1.0).abs() < 0.02, "{found}");
    }
}

/// Keeps what is below an oblique plane through the origin.
fn halved(tree: CsgTree) -> CsgTree {
    let region = ClipRegion::HalfSpace(DVec4::new(0.0, 0.6, -0.8, 0.0));
    leaf(Ok(Surface::derived(Section::new(tree.into_surface(), region))))
}

#[test]
fn the_caps_of_clipped_operands_merge() {
    let balls = union([halved(ball(O, 1.0)), halved(ball(X, 1.0))]);
    let lines = 8.0 / 3.0 * PI + 0.75_f64.sqrt() * PI;
    assert_measures(balls, [1.125 * PI, 3.0 * PI + 4.0 / 3.0 * PI + 0.75_f64.sqrt(), lines]);
    let rods = union([halved(rod(-X, 0.7 * X, 1.0)), halved(rod(X, O, 1.0))]);
    assert_measures(rods, [PI, 3.0 * PI + 4.0, TAU + 8.0]);
}
