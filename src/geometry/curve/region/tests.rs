use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::region_boundary;
use crate::base::testing::seeded;
use crate::geometry::curve::{Curve, PiecewiseBezier};

fn rectangle([x, y, width, height]: [i32; 4], is_reversed: bool) -> Arc<dyn Curve> {
    let corners = [[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]];
    let mut corners = corners.map(|it| DVec2::from(it.map(f64::from)).extend(0.0));
    if is_reversed {
        corners.reverse();
    }
    Arc::new(PiecewiseBezier::new(&corners, 1).unwrap())
}

/// The area inside `loops`, by the shoelace formula on fine polygons. Each must be closed.
fn area(loops: &[Arc<dyn Curve>]) -> f64 {
    let signed = loops.iter().map(|curve| {
        let steps = 500 * *curve.domain().end() as u32;
        let points = Vec::from_iter((0..=steps).map(|step| curve.eval(f64::from(step) / 500.0)));
        assert!(points[0].distance(points[steps as usize]) < 1e-9);
        points.array_windows().map(|[a, b]| a.cross(*b).z / 2.0).sum::<f64>()
    });
    signed.sum::<f64>().abs()
}

#[test]
fn two_discs_give_their_union_or_two_crescents() {
    let circle = |x: f64| PiecewiseBezier::arc(x * DVec3::X, [DVec3::X, DVec3::Y], [10.0, 370.0]);
    let circles = [0.0, 1.0].map(|x| Arc::new(circle(x)) as Arc<dyn Curve>);
    let lens = 2.0 * PI / 3.0 - 3.0_f64.sqrt() / 2.0;
    let union = region_boundary(&circles, |winding| winding != 0).unwrap();
    let crescents = region_boundary(&circles, |winding| winding % 2 != 0).unwrap();
    assert_eq!([union.len(), crescents.len()], [1, 2]);
    assert!((area(&union) - (2.0 * PI - lens)).abs() < 1e-4);
    assert!((area(&crescents) - 2.0 * (PI - lens)).abs() < 1e-4);
}

proptest! {
    #![proptest_config(seeded(64))]

    /// On a coarse grid, sides and corners often coincide.
    #[test]
    fn rectangles_fill_the_cells_that_their_winding_numbers_select(
        rectangles in prop::collection::vec(([0..4, 0..4, 1..4, 1..4], any::<bool>()), 1..5),
        is_even_odd: bool,
    ) {
        let is_filled = |winding: i32| if is_even_odd { winding % 2 != 0 } else { winding != 0 };
        let winding = |cell: i32| rectangles.iter().map(|&([x, y, width, height], is_reversed)| {
            let is_inside = (x..x + width).contains(&(cell % 8)) && (y..y + height).contains(&(cell / 8));
            i32::from(is_inside) * if is_reversed { -1 } else { 1 }
        }).sum();
        let cells = (0..64).filter(|&cell| is_filled(winding(cell))).count();
        let curves = Vec::from_iter(rectangles.iter().map(|&(it, is_reversed)| rectangle(it, is_reversed)));
        prop_assert!((area(&region_boundary(&curves, is_filled).unwrap()) - cells as f64).abs() < 1e-9);
    }
}
