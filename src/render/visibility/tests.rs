use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3Swizzles};
use proptest::prelude::*;

use super::*;
use crate::base::Rect;
use crate::base::color::Color;
use crate::base::testing::seeded;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::render::display_list::{
    Lighting, NormalSource, ProjectedMesh, ShadingMaterial, SurfacePaint,
};

const PAGE: Rect = Rect::new(DVec2::ZERO, DVec2::splat(100.0));
const RED: Color = Color::from_bytes([255, 0, 0]);

fn polyline(points: &[[f64; 3]]) -> DepthPolyline {
    DepthPolyline::open(points.iter().map(|&point| point.into()).collect())
}

/// Cuts a polyline of rank 1 against red triangles of the given `opacity` and `rank`. Arc lengths
/// are rounded to hundredths.
fn runs(
    triangles: &[[DVec3; 3]],
    opacity: f32,
    rank: usize,
    polyline: &DepthPolyline,
) -> Vec<([f64; 2], Visibility)> {
    let projector =
        Projector { matrix: DMat4::IDENTITY, region: PAGE, tolerance: 0.1, measures_depth: true };
    let corners = (0..triangles.len() as u32).map(|index| [0, 1, 2].map(|k| 3 * index + k));
    let mesh =
        Mesh { positions: triangles.concat(), triangles: corners.collect(), ..Mesh::default() };
    let material = ShadingMaterial {
        paint: SurfacePaint::Solid(RED),
        opacity,
        lit: false,
        is_flat_fill: false,
        is_turned_away: false,
        occludes: None,
    };
    let projected = ProjectedMesh::new(
        Arc::new(mesh),
        NormalSource::Faces,
        &projector,
        DMat4::IDENTITY,
        material,
    );
    let occluders = [Occluder { mesh: &projected, projector: &projector, rank }];
    let lighting = Lighting::studio(DVec4::Z);
    let runs = HiddenLineCutter::new(&occluders, &lighting, &[polyline], PAGE)
        .cut(polyline, OcclusionQuery { rank: 1, depth_tolerance: 0.0 });
    let rounded = |arc_length: f64| (arc_length * 100.0).round() / 100.0;
    runs.into_iter()
        .map(|(run, visibility)| ([run.start, run.end].map(rounded), visibility))
        .collect()
}

/// A square from 20 to 60 in x and y, at depth 0.
fn square() -> [[DVec3; 3]; 2] {
    let [a, b, c, d] = Rect::new(DVec2::splat(20.0), DVec2::splat(60.0)).corners();
    [[a, b, c], [a, c, d]].map(|corners| corners.map(|corner| corner.extend(0.0)))
}

/// Whether the ray from `point` toward the eye hits a triangle.
fn is_occluded(point: DVec3, [a, b, c]: [DVec3; 3]) -> bool {
    let system = glam::DMat3::from_cols(b - a, c - a, -DVec3::Z);
    let [u, v, distance] = (system.inverse() * (point - a)).to_array();
    u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance > 0.0
}

fn point() -> impl Strategy<Value = DVec3> {
    [0.0..100.0, 0.0..100.0, -50.0..50.0].prop_map(DVec3::from)
}

fn stroke_run(source: usize, points: &[DVec3], halo: f64) -> StrokeRun {
    StrokeRun {
        polyline: DepthPolyline::open(points.to_vec()),
        source,
        visibility: Visibility::VISIBLE,
        color: Some(Color::from_bytes([source as u8; 3])),
        radius: 0.5,
        halo,
        depth_tolerance: 0.0,
        is_atomic: false,
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn runs_agree_with_ray_casting(
        triangles in prop::collection::vec([point(), point(), point()], 1..40),
        points in prop::collection::vec(point(), 2..5),
    ) {
        let polyline = DepthPolyline::open(points);
        let runs = runs(&triangles, 1.0, 0, &polyline);
        let at = |arc_length: f64| polyline.slices(Some(arc_length..arc_length + 1.0))[0].points[0];
        let is_hidden = |arc_length: f64| triangles.iter().any(|&t| is_occluded(at(arc_length), t));
        for ([start, end], visibility) in runs {
            let arc_lengths = (1..20).map(|step| start + (end - start) * f64::from(step) / 20.0);
            // A very short run may be merged into a neighbour, so any of three nearby points may
            // agree.
            for arc_length in arc_lengths.filter(|&arc_length| arc_length > start + 0.9 && arc_length < end - 0.9) {
                let found = [-0.85, 0.0, 0.85].map(|shift| is_hidden(arc_length + shift));
                prop_assert!(found.contains(&(visibility == Visibility::Hidden)), "at {arc_length}");
            }
        }
    }

    #[test]
    fn the_nearer_line_is_painted_later_at_every_crossing(
        lines in prop::collection::vec([point(), point()], 2..7),
    ) {
        let runs: Vec<_> = lines.iter().enumerate().map(|(i, ends)| stroke_run(i, ends, 0.0)).collect();
        let segments: Vec<_> = runs.iter().map(|run| run.polyline.segments()[0]).collect();
        let painted = sort_for_painting(runs, PAGE);
        for (a, b) in (0..lines.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let approach = segments[a].closest_approach(&segments[b]);
            let [on_a, on_b] = [(a, 0), (b, 1)].map(|(i, k)| segments[i].point(approach.fractions[k]));
            let passes_crossing = |run: &&StrokeRun| {
                let dot = DepthPolyline::open(vec![on_a]).segments()[0];
                run.polyline.segments()[0].closest_approach(&dot).distance < 1e-6
            };
            let is_crowded = segments.iter().filter(|segment| {
                segment.closest_approach(&DepthPolyline::open(vec![on_a]).segments()[0]).distance < 4.0
            }).count() > 2;
            if approach.distance == 0.0 && !is_crowded {
                let top = painted.iter().rfind(passes_crossing).map(|run| run.source);
                prop_assert_eq!(top, Some(if on_a.z > on_b.z { a } else { b }));
            }
        }
    }
}

#[test]
fn line_is_cut_where_it_pierces_a_face_and_where_it_emerges() {
    let piercing = polyline(&[[0.0, 30.0, 4.0], [100.0, 30.0, -6.0]]);
    let expected = [
        ([0.0, 40.0], Visibility::VISIBLE),
        ([40.0, 60.0], Visibility::Hidden),
        ([60.0, 100.0], Visibility::VISIBLE),
    ];
    assert_eq!(runs(&square(), 1.0, 0, &piercing), expected);
}

#[test]
fn coplanar_face_hides_a_line_only_with_higher_rank_and_on_both_sides() {
    let inside = polyline(&[[30.0, 40.0, 0.0], [50.0, 40.0, 0.0]]);
    let boundary = polyline(&[[30.0, 20.0, 0.0], [50.0, 20.0, 0.0]]);
    for (line, rank, visibility) in [
        (&inside, 1, Visibility::VISIBLE),
        (&inside, 2, Visibility::Hidden),
        (&boundary, 2, Visibility::VISIBLE),
    ] {
        assert_eq!(runs(&square(), 1.0, rank, line), [([0.0, 20.0], visibility)]);
    }
}

#[test]
fn a_translucent_face_tints_once_even_along_its_diagonal() {
    let diagonal = polyline(&[[30.0, 30.0, -1.0], [50.0, 50.0, -1.0]]);
    let [(_, visibility)] = runs(&square(), 0.25, 0, &diagonal)[..] else { panic!("not one run") };
    assert_eq!(visibility.apparent_color(Color::BLACK).to_bytes(), [64, 0, 0]);
}

#[test]
fn halo_cuts_lines_behind_it_but_not_lines_that_meet_it() {
    let line = |source, from: [f64; 3], to: [f64; 3], halo| {
        stroke_run(source, &[from.into(), to.into()], halo)
    };
    let runs = vec![
        line(0, [10.0, 50.0, 9.0], [90.0, 50.0, 9.0], 3.0),
        line(1, [50.0, 0.0, 0.0], [50.0, 100.0, 0.0], 0.0),
        line(2, [10.0, 50.0, 9.0], [12.0, 60.0, -90.0], 0.0),
    ];
    let remaining = cut_halos(runs, PAGE, false);
    let heights = |run: &StrokeRun| [0, 1].map(|end| run.polyline.points[end].xy().y);
    let expected = [[50.0, 50.0], [0.0, 46.5], [53.5, 100.0], [50.0, 60.0]];
    assert_eq!(remaining.iter().map(heights).collect::<Vec<_>>(), expected);
}

#[test]
fn hidden_line_is_dropped_where_a_visible_one_coincides() {
    let line =
        |from: f64, to: f64| stroke_run(0, &[from, to].map(|x| DVec3::new(x, 50.0, 0.0)), 0.0);
    let remaining = drop_coincident_hidden(
        vec![StrokeRun { visibility: Visibility::Hidden, ..line(0.0, 90.0) }, line(0.0, 60.0)],
        PAGE,
    );
    let ends = |run: &StrokeRun| [0, 1].map(|end| run.polyline.points[end].x.round());
    assert_eq!(remaining.iter().map(ends).collect::<Vec<_>>(), [[60.0, 90.0], [0.0, 60.0]]);
}

#[test]
fn haloed_loop_cuts_itself_where_it_passes_behind() {
    let points = [[0.0, 50.0, 0.0], [80.0, 50.0, 0.0], [40.0, 90.0, 9.0], [40.0, 0.0, 9.0]];
    let remaining = cut_halos(vec![stroke_run(0, &points.map(DVec3::from), 2.0)], PAGE, false);
    let starts: Vec<f64> = remaining.iter().map(|run| run.polyline.start_length).collect();
    assert_eq!((starts, remaining[0].polyline.length()), (vec![0.0, 42.5], 37.5));
}

#[test]
fn halo_of_a_line_with_thousands_of_points_in_each_pixel_cuts_the_same_gap() {
    let points = (0..=100_000).map(|k| DVec3::new(45.0 + 1e-4 * f64::from(k), 50.0, 9.0));
    let behind = [DVec3::new(50.0, 0.0, 0.0), DVec3::new(50.0, 100.0, 0.0)];
    let runs = vec![stroke_run(0, &Vec::from_iter(points), 3.0), stroke_run(1, &behind, 0.0)];
    let remaining = cut_halos(runs, PAGE, false);
    let lengths = remaining.iter().map(|run| (10.0 * run.polyline.length()).round());
    assert_eq!(Vec::from_iter(lengths), [100.0, 465.0, 465.0]);
}
