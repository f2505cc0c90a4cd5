use std::f64::consts::{PI, TAU};

use glam::{DMat4, DVec3};
use libm::{cos, sin};

use super::measures::*;
use crate::geometry::camera::Projector;
use crate::geometry::expr::testing::formula;
use crate::geometry::mesh::{EdgeChain, EdgeSelection};
use crate::geometry::surface::{
    ClipVolume, Surface, SurfaceArgument, SurfaceError, SurfaceFormula,
};

pub fn graph(
    height: &str,
    half_width: f64,
    samples: Option<[usize; 2]>,
) -> Result<Surface, SurfaceError> {
    let ranges = [[-half_width, half_width]; 2];
    Surface::formula(SurfaceFormula::graph(formula(height, ["x", "y"]), ranges), samples)
}

pub fn parametric(
    coordinates: [&str; 3],
    ranges: [[f64; 2]; 2],
    samples: Option<[usize; 2]>,
) -> Result<Surface, SurfaceError> {
    let coordinates = coordinates.map(|text| formula(text, ["u", "v"]));
    Surface::formula(SurfaceFormula::parametric(coordinates, ranges), samples)
}

/// The lengths of the creases and borders.
pub fn borders(surface: &Surface) -> Vec<f64> {
    let chains = chains(surface, &default_view(), EdgeSelection::Feature);
    chains.iter().filter(|chain| !chain.is_silhouette).map(length).collect()
}

#[test]
fn a_wave_is_within_its_error_bounds_with_and_without_samples() {
    let normal = |p: DVec3| DVec3::new(-cos(p.x) * cos(p.y), sin(p.x) * sin(p.y), 1.0).normalize();
    for (samples, error, tilt) in [(None, 1e-3, 1e-5), (Some([101; 2]), 1e-3, 0.04)] {
        let tessellation =
            graph("sin(x) * cos(y)", 3.0, samples).unwrap().tessellate(&default_view());
        let distance = |p: DVec3| (p.z - sin(p.x) * cos(p.y)) * normal(p).z;
        assert!(worst_error(&tessellation, &default_view(), distance) <= error);
        assert!(corners(&tessellation).all(|(point, found)| found.distance(normal(point)) < tilt));
    }
}

#[test]
fn scaling_the_axes_of_a_plot_changes_no_line() {
    for samples in [None, Some([60; 2])] {
        let lines = |scale: DVec3| {
            let DVec3 { x, y, z } = scale;
            let map = [format!("u * {x}"), format!("v * {y}"), format!("sin(u) * cos(v) * {z}")];
            let matrix = default_view().matrix * DMat4::from_scale(scale.recip());
            let wave =
                parametric(map.each_ref().map(String::as_str), [[-3.0, 3.0]; 2], samples).unwrap();
            let chains =
                chains(&wave, &Projector { matrix, ..default_view() }, EdgeSelection::Feature);
            let segments = chains.iter().flat_map(EdgeChain::segments);
            (chains.len(), segments.map(|[a, b]| ((b - a) / scale).length()).sum::<f64>())
        };
        let (count, length) = lines(DVec3::ONE);
        for scale in [[1.0, 1.0, 1e6], [1.0, 1.0, 1e-6], [1e-4, 1e3, 1.0]] {
            let scaled = lines(scale.into());
            assert_eq!(scaled.0, count);
            assert_ratio(scaled.1, length, 0.002);
        }
    }
}

#[test]
fn bounds_find_a_peak_between_samples() {
    let peak = graph("exp(-9 * ((x - 0.04)^2 + y^2))", 3.0, None).unwrap();
    assert_ratio(peak.bounds().max.z, 1.0, 1e-9);
}

#[test]
fn a_hole_has_a_clean_border() {
    for samples in [None, Some([90; 2])] {
        let dome = graph("sqrt(1 - x^2 - y^2)", 1.3, samples).unwrap();
        assert_ratio(area(&dome.tessellate(&default_view())), TAU, 0.005);
        let borders = borders(&dome);
        assert_eq!(borders.len(), 1);
        assert_ratio(borders[0], TAU, 0.001);
        assert!(dome.bounds().min.z < 1e-3);
    }
}

#[test]
fn a_removable_singularity_leaves_no_hole() {
    let sinc = "sin(sqrt(x^2 + y^2)) / sqrt(x^2 + y^2)";
    for samples in [None, Some([21; 2])] {
        let hat = graph(sinc, 4.0, samples).unwrap();
        assert_eq!(borders(&hat).len(), 1);
        assert_ratio(hat.bounds().max.z, 1.0, 1e-9);
    }
}

#[test]
fn seams_and_poles_close() {
    let ball = ["cos(u) * cos(v)", "sin(u) * cos(v)", "sin(v)"];
    for samples in [None, Some([120, 60])] {
        let ball = parametric(ball, [[0.0, TAU], [-PI / 2.0, PI / 2.0]], samples);
        assert_solid(ball, [4.0 * PI, 4.0 * PI / 3.0]);
    }
}

#[test]
fn a_moebius_strip_has_one_border() {
    let strip = ["(2 + v*cos(u/2)) * cos(u)", "(2 + v*cos(u/2)) * sin(u)", "v * sin(u/2)"];
    for samples in [None, Some([60, 7])] {
        let strip = parametric(strip, [[0.0, TAU], [-0.5, 0.5]], samples).unwrap();
        assert_eq!(borders(&strip).len(), 1);
    }
}

#[test]
fn noise_costs_no_more_than_the_budget() {
    let noise = graph("(1e9 * x * (y + 7)) % 1", 1.0, None).unwrap();
    let tessellation = noise.tessellate_within(&default_view(), &ClipVolume::default());
    assert!(tessellation.is_undersampled && tessellation.mesh.triangles.len() < 2_000_000);
}

#[test]
fn a_table_loses_only_what_touches_a_gap() {
    let row = |y| (0..5).map(|x| DVec3::new(f64::from(x), f64::from(y), 1.0)).collect();
    let mut rows: Vec<Vec<DVec3>> = (0..5).map(row).collect();
    rows[2][2].z = f64::NAN;
    let table = Surface::grid(&rows).unwrap();
    assert_eq!(area(&table.tessellate(&default_view())), 14.0);
    assert_eq!(borders(&table), [16.0, 4.0 * 2.0_f64.sqrt()]);
    assert_ratio(
        table.isolines(&default_view(), [4, 0]).chains.iter().map(length).sum(),
        18.0,
        1e-9,
    );
}

#[test]
fn formula_errors_name_their_argument() {
    assert_eq!(faulty_argument(graph("sqrt(-1 - x^2)", 1.0, None)), SurfaceArgument::Formula);
    assert_eq!(faulty_argument(graph("x", 0.0, None)), SurfaceArgument::Range(0));
    assert_eq!(faulty_argument(graph("x", 1.0, Some([1, 5]))), SurfaceArgument::Samples);
    let error = graph("x", 1.0, Some([2_000_000; 2])).unwrap_err();
    assert!(error.diagnostic.message().contains("limit"));
    assert_eq!(
        faulty_argument(Surface::grid(&[vec![DVec3::ZERO; 2], vec![DVec3::X; 3]])),
        SurfaceArgument::Points
    );
}
