use std::f64::consts::{PI, TAU};

use glam::{DMat4, DVec3};
use libm::{cos, exp, sin};

use super::measures::*;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, EdgeSelection};
use crate::geometry::surface::{Surface, SurfaceArgument, SurfaceError};

fn graph(
    height: fn(f64, f64) -> f64,
    half_width: f64,
    samples: Option<[usize; 2]>,
) -> Result<Surface, SurfaceError> {
    Surface::formula(
        move |x, y| DVec3::new(x, y, height(x, y)),
        [[-half_width, half_width]; 2],
        samples,
    )
}

/// The lengths of the creases and borders.
fn borders(surface: &Surface) -> Vec<f64> {
    let chains = chains(surface, &default_view(), EdgeSelection::Feature);
    chains.iter().filter(|chain| !chain.is_silhouette).map(length).collect()
}

#[test]
fn a_wave_is_within_its_error_bounds_with_and_without_samples() {
    let normal = |p: DVec3| DVec3::new(-cos(p.x) * cos(p.y), sin(p.x) * sin(p.y), 1.0).normalize();
    for (samples, error, tilt) in [(None, 1e-3, 1e-5), (Some([101; 2]), 1e-3, 0.04)] {
        let tessellation =
            graph(|x, y| sin(x) * cos(y), 3.0, samples).unwrap().tessellate(&default_view());
        let distance = |p: DVec3| (p.z - sin(p.x) * cos(p.y)) * normal(p).z;
        assert!(worst_error(&tessellation, &default_view(), distance) <= error);
        assert!(corners(&tessellation).all(|(point, found)| found.distance(normal(point)) < tilt));
    }
}

#[test]
fn scaling_the_axes_of_a_plot_changes_no_line() {
    for samples in [None, Some([60; 2])] {
        let lines = |scale: DVec3| {
            let map = move |x, y| DVec3::new(x, y, sin(x) * cos(y)) * scale;
            let matrix = default_view().matrix * DMat4::from_scale(scale.recip());
            let wave = Surface::formula(map, [[-3.0, 3.0]; 2], samples).unwrap();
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
    let peak = graph(|x, y| exp(-9.0 * ((x - 0.04) * (x - 0.04) + y * y)), 3.0, None).unwrap();
    assert_ratio(peak.bounds().max.z, 1.0, 1e-9);
}

#[test]
fn a_hole_has_a_clean_border() {
    for samples in [None, Some([90; 2])] {
        let dome = graph(|x, y| (1.0 - x * x - y * y).sqrt(), 1.3, samples).unwrap();
        assert_ratio(area(&dome.tessellate(&default_view())), TAU, 0.005);
        let borders = borders(&dome);
        assert_eq!(borders.len(), 1);
        assert_ratio(borders[0], TAU, 0.001);
        assert!(dome.bounds().min.z < 1e-3);
    }
}

#[test]
fn a_removable_singularity_leaves_no_hole() {
    let sinc = |x, y| sin(libm::hypot(x, y)) / libm::hypot(x, y);
    for samples in [None, Some([21; 2])] {
        let hat = graph(sinc, 4.0, samples).unwrap();
        assert_eq!(borders(&hat).len(), 1);
        assert_ratio(hat.bounds().max.z, 1.0, 1e-9);
    }
}

#[test]
fn a_pole_leaves_the_bounds_finite() {
    for samples in [None, Some([65; 2])] {
        let funnel = graph(|x, y| 1.0 / (x * x + y * y), 2.0, samples).unwrap();
        assert_eq!(funnel.bounds().max.z, 256.0);
        assert!(funnel.tessellate(&default_view()).positions.iter().all(|point| point.is_finite()));
    }
}

#[test]
fn seams_and_poles_close() {
    let ball = |u, v| DVec3::new(cos(u) * cos(v), sin(u) * cos(v), sin(v));
    for samples in [None, Some([120, 60])] {
        let ball = Surface::formula(ball, [[0.0, TAU], [-PI / 2.0, PI / 2.0]], samples);
        assert_solid(ball, [4.0 * PI, 4.0 * PI / 3.0]);
    }
}

#[test]
fn a_moebius_strip_has_one_border() {
    let strip = |u, v| {
        let radius = 2.0 + v * cos(u / 2.0);
        DVec3::new(radius * cos(u), radius * sin(u), v * sin(u / 2.0))
    };
    for samples in [None, Some([60, 7])] {
        let strip = Surface::formula(strip, [[0.0, TAU], [-0.5, 0.5]], samples).unwrap();
        assert_eq!(borders(&strip).len(), 1);
    }
}

#[test]
fn noise_costs_no_more_than_the_budget() {
    let noise = graph(|x, y| (1e9 * x * (y + 7.0)).fract(), 1.0, None).unwrap();
    assert!(noise.tessellate(&default_view()).triangles.len() < 2_000_000);
}

#[test]
fn a_table_loses_only_what_touches_a_gap() {
    let row = |y| (0..5).map(|x| DVec3::new(f64::from(x), f64::from(y), 1.0)).collect();
    let mut rows: Vec<Vec<DVec3>> = (0..5).map(row).collect();
    rows[2][2].z = f64::NAN;
    let table = Surface::grid(&rows).unwrap();
    assert_eq!(area(&table.tessellate(&default_view())), 14.0);
    assert_eq!(borders(&table), [16.0, 4.0 * 2.0_f64.sqrt()]);
    assert_ratio(table.isolines(&default_view(), [4, 0]).iter().map(length).sum(), 18.0, 1e-9);
}

#[test]
fn formula_errors_name_their_argument() {
    assert_eq!(faulty_argument(graph(|_, _| f64::NAN, 1.0, None)), SurfaceArgument::Formula);
    assert_eq!(faulty_argument(graph(|x, _| x, 0.0, None)), SurfaceArgument::Range(0));
    assert_eq!(faulty_argument(graph(|x, _| x, 1.0, Some([1, 5]))), SurfaceArgument::Samples);
    let error = graph(|x, _| x, 1.0, Some([2_000_000; 2])).unwrap_err();
    assert!(error.diagnostic.message().contains("limit"));
    assert_eq!(
        faulty_argument(Surface::grid(&[vec![DVec3::ZERO; 2], vec![DVec3::X; 3]])),
        SurfaceArgument::Points
    );
}
