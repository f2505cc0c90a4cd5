use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DAffine2, DVec2};
use image::RgbaImage;
use proptest::collection::vec;
use proptest::prelude::*;
use tiny_skia as skia;

use crate::base::color::Color;
use crate::base::testing::seeded;
use crate::base::{clip_to_half_space, nearest_on_segment, unit_vector};
use crate::render::display_list::{
    DisplayList, FillRule, LabelMark, LayerContent, LineCap, LineJoin, Mark, Marks, Pen,
    StrokePolyline,
};
use crate::render::raster::testing::*;
use crate::render::raster::to_image;
use crate::text::{TextStyle, typeset_plain};

fn paint(marks: Marks) -> RgbaImage {
    to_image(&display_list(LayerContent::Marks(marks)))
}

fn dashed(pen: Pen, lengths: &[f64]) -> Pen {
    Pen { dash: Some(lengths.into()), ..pen }
}

/// A point on the page or slightly outside it.
fn point() -> impl Strategy<Value = [f64; 2]> {
    [-20.0..170.0, -20.0..120.0]
}

/// A point that often lies exactly on a pixel centre, or on the border of a pixel, band or page.
fn edge_case_point() -> impl Strategy<Value = [f64; 2]> {
    let coordinates =
        || prop::sample::select(&[-900.0, 0.0, 7.5, 8.0, 32.0, 32.5, 64.0, 101.0, 150.0, 7e3][..]);
    prop_oneof![point(), [coordinates(), coordinates()]]
}

fn signed_area(polygon: &[DVec2]) -> f64 {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(a, b)| a.perp_dot(*b) / 2.0).sum()
}

#[track_caller]
fn assert_area(marks: Marks, expected: f64) {
    let found = area(&paint(marks));
    assert!((found - expected).abs() < 0.004 * expected + 0.03, "{found} ≠ {expected}");
}

/// Asserts that `image` matches tiny-skia's fill of `path`, supersampled 4×4.
#[track_caller]
fn assert_like_skia(image: &RgbaImage, path: Option<skia::Path>, rule: skia::FillRule) {
    let mut mask = skia::Mask::new(4 * SIZE.x, 4 * SIZE.y).unwrap();
    if let Some(path) = path {
        mask.fill_path(&path, rule, true, skia::Transform::from_scale(4.0, 4.0));
    }
    for (x, y) in pixel_coordinates() {
        let fine =
            (0..16).map(|k| mask.data()[((4 * y + k / 4) * 4 * SIZE.x + 4 * x + k % 4) as usize]);
        let (found, expected) = (pixel(image, x, y)[3], fine.map(u32::from).sum::<u32>() / 16);
        assert!(u32::from(found).abs_diff(expected) <= 48, "{found} ≠ {expected} at {x}, {y}");
    }
}

fn skia_path(points: &[[f64; 2]], closed: bool) -> skia::Path {
    let mut builder = skia::PathBuilder::new();
    builder.move_to(points[0][0] as f32, points[0][1] as f32);
    points[1..].iter().for_each(|&[x, y]| builder.line_to(x as f32, y as f32));
    if closed {
        builder.close();
    }
    builder.finish().unwrap()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn each_pixel_of_a_triangle_has_its_exact_area(corners in [edge_case_point(), edge_case_point(), edge_case_point()]) {
        let image = paint(fill(&corners, FillRule::NonZero, Color::BLACK));
        for (x, y) in pixel_coordinates() {
            let corner = DVec2::new(x.into(), y.into());
            let mut part = corners.map(|point| DVec2::from(point) - corner).to_vec();
            for axis in 0..2 {
                part = clip_to_half_space(&part, |point| point[axis], DVec2::lerp);
                part = clip_to_half_space(&part, |point| 1.0 - point[axis], DVec2::lerp);
            }
            let error = f64::from(pixel(&image, x, y)[3]) - 255.0 * signed_area(&part).abs();
            prop_assert!(error.abs() < 0.6, "{error} at {x}, {y}");
        }
    }

    #[test]
    fn self_intersecting_fills_follow_the_fill_rule(points in vec(edge_case_point(), 4..9)) {
        let rules = [(FillRule::NonZero, skia::FillRule::Winding), (FillRule::EvenOdd, skia::FillRule::EvenOdd)];
        for (rule, skia_rule) in rules {
            let image = paint(fill(&points, rule, Color::BLACK));
            assert_like_skia(&image, Some(skia_path(&points, true)), skia_rule);
        }
    }

    #[test]
    fn caps_joins_and_dashes_match_tiny_skia(
        points in vec(point(), 3..6),
        closed: bool,
        width in 0.5..12.0,
        (cap, join) in (0..3_usize, 0..3_usize),
        dash in prop::option::of([4.0..40.0, 2.0..20.0]),
    ) {
        let caps = [(LineCap::Butt, skia::LineCap::Butt), (LineCap::Round, skia::LineCap::Round), (LineCap::Square, skia::LineCap::Square)];
        let joins = [(LineJoin::Miter, skia::LineJoin::Miter), (LineJoin::Round, skia::LineJoin::Round), (LineJoin::Bevel, skia::LineJoin::Bevel)];
        let ((cap, line_cap), (join, line_join)) = (caps[cap], joins[join]);
        let pen = Pen { dash: dash.map(Arc::from).map(|dash: Arc<[f64; 2]>| dash as _), ..pen(width, cap, join) };
        let mut path = Some(skia_path(&points, closed));
        if let Some(dash) = dash {
            let dash = skia::StrokeDash::new(dash.map(|length| length as f32).into(), 0.0).unwrap();
            path = path.and_then(|path| path.dash(&dash, 16.0));
        }
        let skia_style = skia::Stroke { width: width as f32, line_cap, line_join, ..Default::default() };
        let outline = path.and_then(|path| path.stroke(&skia_style, 16.0));
        assert_like_skia(&paint(stroke(&points, closed, pen)), outline, skia::FillRule::Winding);
    }

    #[test]
    fn self_overlap_bounds_miss_no_overlap(
        turns in vec((-100.0..100.0, 0.3..14.0), 2..24),
        width in 0.3..9.0,
        closed: bool,
    ) {
        let walk = turns.iter().scan((PAGE.center(), 0.0), |(at, heading), (turn, length)| {
            *heading += turn;
            *at += unit_vector(*heading) * length;
            Some(at.to_array())
        });
        let alone = stroke(&walk.collect::<Vec<_>>(), closed, pen(width, LineCap::Round, LineJoin::Round));
        // A second polyline, even one off the page, forces winding samples in every row.
        let mut sampled = alone.clone();
        let start = sampled.points.len();
        sampled.points.extend([DVec2::new(-50.0, 0.0), DVec2::new(-50.0, 200.0)]);
        sampled.lines.push(StrokePolyline { points: start..start + 2, ..sampled.lines[0].clone() });
        let Mark::Stroke(both) = &mut sampled.items[0] else { unreachable!() };
        both.lines.end = 2;
        prop_assert!(max_difference(&paint(alone), &paint(sampled)) <= 1);
    }

    #[test]
    fn round_pen_paints_points_within_its_radius_once(
        steps in vec([-9.0..9.0, -9.0..9.0], 1..80),
        closed: bool,
        radius in 1.0..40.0,
    ) {
        let walk = steps.iter().scan(PAGE.center(), |at, &step| {
            *at += DVec2::from(step);
            Some(at.to_array())
        });
        let points: Vec<[f64; 2]> = walk.collect();
        let color = Color { alpha: 0.4, ..Color::BLACK };
        let image = paint(stroke(&points, closed, Pen { color, ..pen(2.0 * radius, LineCap::Round, LineJoin::Round) }));
        let mut path: Vec<_> = points.iter().map(|&point| DVec2::from(point).extend(0.0)).collect();
        path.push(path[if closed { 0 } else { path.len() - 1 }]);
        for (x, y) in pixel_coordinates() {
            let center = (DVec2::new(x.into(), y.into()) + 0.5).extend(0.0);
            let nearest = path.windows(2).map(|ends| ends[0].lerp(ends[1], nearest_on_segment(center, ends[0], ends[1])));
            let outside = nearest.map(|point| point.distance(center)).fold(f64::MAX, f64::min) - radius;
            let allowed = if outside > 0.8 { 0..=0 } else if outside < -0.8 { 102..=102 } else { 0..=102 };
            prop_assert!(allowed.contains(&pixel(&image, x, y)[3]), "at {x}, {y}");
        }
    }
}

#[test]
fn stroke_area_is_correct_at_every_width() {
    for width in [0.1, 0.3, 1.0, 1.5, 7.0, 30.0] {
        let caps = [(LineCap::Butt, 0.0), (LineCap::Round, PI / 4.0), (LineCap::Square, 1.0)];
        for (cap, cap_area) in caps {
            let line =
                stroke(&[[30.2, 25.1], [90.2, 70.1]], false, pen(width, cap, LineJoin::Round));
            assert_area(line, 75.0 * width + cap_area * width * width);
            let dot = stroke(&[[50.3, 63.9]; 40], false, pen(width, cap, LineJoin::Round));
            assert_area(dot, cap_area * width * width);
        }
    }
}

#[test]
fn closed_polyline_has_a_join_at_every_vertex() {
    let square =
        [[20.5, 20.5], [80.5, 20.5], [80.5, 20.5], [80.5, 80.5], [20.5, 80.5], [20.5, 20.5]];
    for (join, corner) in
        [(LineJoin::Miter, 1.0), (LineJoin::Round, PI / 4.0), (LineJoin::Bevel, 0.5)]
    {
        let expected = 240.0 * 20.0 - 400.0 * (1.0 - corner);
        assert_area(stroke(&square, true, pen(20.0, LineCap::Square, join)), expected);
    }
    let ring: Vec<_> = (0..360).map(|k| (unit_vector(k.into()) * 40.0 + 50.0).to_array()).collect();
    assert_area(stroke(&ring, true, pen(0.5, LineCap::Butt, LineJoin::Round)), 40.0 * PI);
}

#[test]
fn a_cut_end_has_no_cap() {
    let mut marks =
        stroke(&[[20.0, 30.0], [120.0, 30.0]], false, pen(10.0, LineCap::Square, LineJoin::Round));
    marks.lines[0].cut = [false, true];
    let image = paint(marks);
    assert_eq!([14, 15, 119, 120].map(|x| pixel(&image, x, 33)[3]), [0, 255, 255, 0]);
}

#[test]
fn a_line_that_doubles_back_is_no_bolder() {
    for (width, end) in [(1.0, [130.0, 20.0]), (0.5, [130.0, 77.0]), (3.0, [40.0, 90.0])] {
        let pen = pen(width, LineCap::Butt, LineJoin::Bevel);
        let once = paint(stroke(&[[20.0, 20.0], end], false, pen.clone()));
        let [twice, often] = [3, 300].map(|count| {
            paint(stroke(&[[20.0, 20.0], end].repeat(150)[..count], false, pen.clone()))
        });
        assert!((area(&twice) / area(&once) - 1.0).abs() < 0.05, "{width}");
        // In a pixel where the line misses every sample, the overlap cannot be detected.
        assert!(max_difference(&often, &once) <= 64, "{width}");
    }
}

#[test]
fn dash_offset_is_exact_far_along_a_line() {
    let pen = dashed(pen(2.0, LineCap::Butt, LineJoin::Round), &[6.0, 4.0]);
    for (start, dash_offset) in [(0.0, 3.0), (-1e12, 3.0), (-1.0, 1e12 + 2.0)] {
        let mut marks = stroke(&[[start, 32.0], [1e12, 32.0]], false, pen.clone());
        marks.lines[0].dash_offset = dash_offset;
        let image = paint(marks);
        for x in 0..SIZE.x {
            assert_eq!(pixel(&image, x, 31)[3], if (x + 3) % 10 < 6 { 255 } else { 0 }, "{x}");
        }
    }
}

#[test]
fn dashes_are_independent_of_subdivision() {
    let along = |t: f64| [10.0 + 130.0 * t * t, 5.0 + 90.0 * t * t];
    let pen = dashed(pen(3.0, LineCap::Round, LineJoin::Round), &[9.0, 7.0, 0.0, 7.0]);
    let [coarse, fine] = [1, 500].map(|count| {
        let points: Vec<_> = (0..=count).map(|k| along(f64::from(k) / f64::from(count))).collect();
        paint(stroke(&points, false, pen.clone()))
    });
    assert!(max_difference(&coarse, &fine) <= 1);
}

#[test]
fn degenerate_dash_patterns_have_the_right_area() {
    let line = |cap, lengths: &[f64]| {
        stroke(
            &[[20.0, 50.0], [119.0, 50.0]],
            false,
            dashed(pen(4.0, cap, LineJoin::Round), lengths),
        )
    };
    assert_area(line(LineCap::Round, &[0.0, 10.0]), 40.0 * PI);
    assert_area(line(LineCap::Butt, &[0.0, 10.0]), 0.0);
    assert_area(line(LineCap::Butt, &[0.25, 0.0]), 396.0);
    assert_area(line(LineCap::Butt, &[Pen::MIN_MEAN_DASH; 2]), 198.0);
    assert_area(line(LineCap::Butt, &[f64::MAX; 4]), 396.0);
}

#[test]
fn a_pen_of_any_width_can_cover_the_page() {
    for width in [1e3, 1e7, 1e300] {
        let marks = stroke(
            &[[5.0, 5.0], [9.0, 7.0], [2.0, 8.0]],
            false,
            pen(width, LineCap::Round, LineJoin::Round),
        );
        assert_eq!(area(&paint(marks)), f64::from(SIZE.element_product()));
    }
}

#[test]
fn aliased_fill_follows_the_top_left_rule() {
    let marks = fill(&[[2.5, 30.5], [6.5, 30.5], [6.5, 33.5], [2.5, 33.5]], FillRule::EvenOdd, RED);
    let image =
        to_image(&DisplayList { antialias: false, ..display_list(LayerContent::Marks(marks)) });
    for (x, y) in pixel_coordinates() {
        let is_inside = (2..6).contains(&x) && (31..34).contains(&y);
        assert_eq!(pixel(&image, x, y), if is_inside { [255, 0, 0, 255] } else { [0; 4] });
    }
}

#[test]
fn a_label_has_the_area_of_its_outline() {
    let block = Arc::new(typeset_plain("Bézier", &TextStyle::default()));
    let transform =
        DAffine2::from_scale_angle_translation(DVec2::splat(30.0), 0.5, DVec2::splat(20.0));
    let outline = block.flatten(transform, 0.01).remove(0).contours;
    let label = Mark::Label(LabelMark { block, transform, color: Color { alpha: 0.6, ..RED } });
    let expected = 0.6 * outline.iter().map(signed_area).sum::<f64>().abs();
    assert_area(Marks { items: vec![label], ..Marks::default() }, expected);
}
