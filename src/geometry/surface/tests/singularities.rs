//! Formulas with narrow peaks, jumps and poles.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};
use proptest::prelude::*;

use super::formulas::{borders, graph, parametric};
use super::measures::*;
use crate::base::Bounds;
use crate::base::testing::seeded;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::{ClipVolume, Surface};

fn mesh_bounds(mesh: &Mesh) -> Bounds {
    mesh.positions.iter().copied().collect()
}

/// The volume between two heights.
fn slab(low: f64, high: f64) -> ClipVolume {
    let Bounds { min, max } = Bounds::EVERYTHING;
    ClipVolume::new(Bounds { min: min.with_z(low), max: max.with_z(high) }, DAffine3::IDENTITY)
}

fn isoline_length(surface: &Surface, strips: [usize; 2]) -> f64 {
    surface.isolines(&default_view(), strips).chains.iter().map(length).sum()
}

#[test]
fn a_jump_is_no_wall() {
    // Each is flat but for its jumps, so its area is that of the domain times that of its slope.
    for (height, slope) in [
        ("floor(x) + floor(y)", 1.0),
        ("sign(x)", 1.0),
        ("x / abs(x)", 1.0),
        ("round(x * y)", 1.0),
        ("if(x < y, 0, 2)", 1.0),
        ("if(x + y < 0.3, 0, 2)", 1.0),
        ("x^2 + y^2 < 1", 1.0),
        ("(x + 0.1) % 0.7", 2.0_f64.sqrt()),
    ] {
        let mesh = graph(height, 2.0, None).unwrap().tessellate(&default_view());
        assert_ratio(area(&mesh), 16.0 * slope, 0.002);
        let is_like_the_slope = |normal: DVec3| (normal.z * slope - 1.0).abs() < 1e-3;
        assert!(corners(&mesh).all(|(_, normal)| is_like_the_slope(normal)), "{height}");
        let grid = graph(height, 2.0, Some([60; 2])).unwrap().tessellate(&default_view());
        assert!((0.93..1.001).contains(&(area(&grid) / (16.0 * slope))), "{height}");
    }
}

#[test]
fn each_side_of_a_jump_has_a_clean_border() {
    let mut lengths = borders(&graph("if(x^2 + y^2 < 1, 1, 0)", 2.0, None).unwrap());
    lengths.sort_by(f64::total_cmp);
    assert_eq!(lengths.len(), 3);
    for (found, expected) in lengths.into_iter().zip([TAU, TAU, 16.0]) {
        assert_ratio(found, expected, 0.001);
    }
}

#[test]
fn a_jump_on_the_border_is_left_out_of_the_bounds() {
    let Bounds { min, max } = graph("floor(x) + ceil(y)", 2.0, None).unwrap().bounds();
    assert_eq!([min.z, max.z], [-3.0, 3.0]);
}

#[test]
fn a_branch_cut_opens_into_a_helicoid() {
    let ramp = parametric(["u", "v", "atan2(v, u)"], [[-2.0, -1.0], [-1.0, 1.1]], None).unwrap();
    assert_eq!(borders(&ramp).len(), 2);
    let mesh = graph("atan2(y, x)", 1.0, None).unwrap().tessellate(&default_view());
    let is_near_axis = |point: &DVec3| point.truncate().length() < 0.03;
    let spans_cut = |[a, b, c]: &[DVec3; 3]| a.z.max(b.z).max(c.z) - a.z.min(b.z).min(c.z) > PI;
    assert!(triangles(&mesh).filter(spans_cut).all(|corners| corners.iter().all(is_near_axis)));
}

#[test]
fn what_is_continuous_stays_whole() {
    for height in [
        "tanh(1e6 * (x - 0.3))",
        "cbrt(x - 0.3)",
        "if(x < 0.3, 0, sqrt(x - 0.3))",
        "abs((x + 0.1) % 1 - 0.5)",
        "(x^2 + y^2) * sin(3 * atan2(y, x))",
        "(x^2 - y^2) / (x - y)",
        "(1 - cos(x)) / x^2",
    ] {
        let surface = graph(height, 1.0, None).unwrap();
        assert!(!surface.has_poles(), "{height}");
        assert_eq!(surface.isolines(&default_view(), [0, 3]).chains.len(), 4, "{height}");
        assert_eq!(borders(&surface).len(), 1, "{height}");
    }
}

#[test]
fn isolines_break_at_jumps_and_climb_peaks() {
    let steps = graph("floor(x + 0.3) + sign(y)", 2.0, None).unwrap();
    // The line y = 0 is on neither side of its jump.
    assert_ratio(isoline_length(&steps, [0, 2]), 8.0, 1e-4);
    let fence = graph("exp(-1e8 * (x - 0.123)^2)", 2.0, None).unwrap();
    assert_ratio(isoline_length(&fence, [0, 1]), 2.0 * (4.0 + 2.0), 0.003);
}

#[test]
fn a_pole_is_cut_off_near_the_rest_of_the_surface() {
    for (height, lowest, highest) in [
        ("1 / (x^2 + y^2)", 0.124..0.126, 1.0..5.0),
        ("1 / ((x - 0.31)^2 + (y + 0.17)^2)", 0.09..0.11, 1.0..5.0),
        ("ln(x^2 + y^2)", -4.0..-1.0, 2.07..2.09),
        ("1 / (x*y + 0.3)", -7.0..-2.0, 2.0..7.0),
        ("tan(x * y)", -7.0..-2.0, 2.0..7.0),
        ("1 / (x^2 - 2*x + 1)", 0.11..0.12, 2.0..20.0),
    ] {
        let surface = graph(height, 2.0, None).unwrap();
        let Bounds { min, max } = surface.bounds();
        assert!(lowest.contains(&min.z) && highest.contains(&max.z), "{height}: {min}, {max}");
        let drawn = mesh_bounds(&surface.tessellate(&default_view()));
        assert!(drawn.min.abs_diff_eq(min, 1e-3) && drawn.max.abs_diff_eq(max, 1e-3), "{height}");
        let fixed = graph(height, 2.0, Some([65; 2])).unwrap().bounds();
        assert!(fixed.min.z >= min.z && fixed.max.z <= max.z, "{height}");
    }
}

#[test]
fn a_pole_is_found_where_interval_bounds_are_loose() {
    for height in [
        "1 / hypot(x^2 - y^2 + x + 1, 2*x*y + y)",
        "-ln(hypot(x^2 - y^2 + x + 1, 2*x*y + y))",
        "1 / hypot(x^3 - 3*x*y^2 - 1, 3*x^2*y - y^3)",
        "1 / (x^2 + y^2 - 0.6*x + 0.09)",
    ] {
        let surface = graph(height, 2.0, None).unwrap();
        assert!(surface.has_poles() && surface.bounds().max.z < 10.0, "{height}");
    }
    let peak = graph("1 / (x^2 + y^2 - 0.6*x + 0.091)", 2.0, None).unwrap();
    assert_ratio(peak.bounds().max.z, 1000.0, 1e-3);
}

#[test]
fn a_finite_peak_is_kept_beside_a_pole() {
    let height = "1 / ((x + 1)^2 + y^2) + 40 * exp(-1e6 * ((x - 1)^2 + (y - 0.01)^2))";
    assert_ratio(graph(height, 2.0, None).unwrap().bounds().max.z, 40.25, 1e-3);
}

#[test]
fn the_rim_of_a_cut_pole_is_a_level_curve() {
    let (surface, volume) = (graph("1 / (x*y + 0.3)", 2.0, None).unwrap(), slab(-5.0, 5.0));
    let tessellation = surface.tessellate_within(&default_view(), &volume);
    assert!(!tessellation.is_undersampled && tessellation.mesh.triangles.len() < 100_000);
    let rims = volume.rims(&tessellation.mesh);
    assert_eq!(rims.len(), 4);
    for point in rims.iter().flat_map(|rim| &rim.points) {
        let distance = (point.x * point.y + 0.3 - point.z.recip()) / point.truncate().length();
        assert!((point.z.abs() - 5.0).abs() < 1e-9 && distance.abs() < 2e-3, "{point}");
    }
}

#[test]
fn what_is_cut_off_is_not_refined() {
    let waves = graph("x^4 * (2 + sin(40 * x) * sin(40 * y))", 2.0, None).unwrap();
    let tessellation = waves.tessellate_within(&default_view(), &slab(0.0, 0.001));
    assert!(!tessellation.is_undersampled && tessellation.mesh.triangles.len() < 100_000);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn no_triangle_joins_the_two_sides_of_a_pole(offset in 0.1..1.5, samples in prop::option::of(9_usize..70)) {
        let surface = graph(&format!("1 / (x*y + {offset})"), 2.0, samples.map(|it| [it; 2])).unwrap();
        let mesh = surface.tessellate_within(&default_view(), &slab(-3.0, 3.0)).mesh;
        assert!(triangles(&mesh).all(|[a, b, c]| a.z * b.z > 0.0 && b.z * c.z > 0.0));
    }

    #[test]
    fn a_narrow_peak_or_pit_is_in_the_bounds_and_the_mesh(
        x in -0.9..0.9,
        y in -0.9..0.9,
        sharpness in 2..9,
        height in prop::sample::select(vec![-3.0, 3.0]),
    ) {
        let bump = format!("{height} * exp(-1e{sharpness} * ((x - {x})^2 + (y - {y})^2))");
        let surface = graph(&format!("0.3 * x + {bump}"), 1.0, None).unwrap();
        for Bounds { min, max } in [surface.bounds(), mesh_bounds(&surface.tessellate(&default_view()))] {
            assert_ratio(if height > 0.0 { max.z } else { min.z }, 0.3 * x + height, 0.003);
        }
    }
}
