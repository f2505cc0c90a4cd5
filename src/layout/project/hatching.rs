//! Hatching: parallel lines on the page, cut to polygons by a scanline algorithm.
//!
//! The lines keep the depth of their polygons, and so are hidden like any other stroke.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::object_projector::ObjectProjector;
use super::strokes::StrokeProjector;
use crate::base::unit_vector;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::render::display_list::FillRule;
use crate::render::visibility::DepthPolyline;
use crate::scene::{Hatch, StrokeStyle};

/// At a resolution that would put lines closer than this many pixels, fewer and wider ones give the
/// same tone.
const MIN_PIXEL_SPACING: f64 = 0.5;

/// Spans are joined across a gap of up to this many pixels, and a shorter line is dropped.
const MAX_GAP: f64 = 0.05;

/// A length or a depth of up to this many pixels is only rounding error.
const ROUNDING_ERROR: f64 = 1e-6;

/// In pixel mode a line stops this many pixels short, or its last pixel could lie outside the outline.
const PIXEL_MODE_INSET: f64 = 0.75;

/// The lines of one hatch, within the polygons that have been added. Points are on the page.
pub struct HatchLines {
    style: StrokeStyle,
    direction: DVec2,
    /// In pixels.
    spacing: f64,
    /// A point of line 0. It is the centre of a CSS pixel, so that level lines are sharp.
    origin: DVec2,
    /// The number of a line, and the ends of a part of it, in the order of `direction`.
    spans: Vec<(i32, [DVec3; 2])>,
    /// Scratch space.
    crossings: Vec<Crossing>,
}

/// A point at which a line crosses a side of a polygon.
struct Crossing {
    line: i32,
    point: DVec3,
    /// The change in the winding number.
    winding: i32,
}

impl HatchLines {
    pub fn new(hatch: &Hatch, pixel_ratio: f64) -> Self {
        let (mut style, spacing) = (hatch.stroke_style(), hatch.spacing * pixel_ratio);
        let coarsening = (MIN_PIXEL_SPACING / spacing).max(1.0);
        style.pen.width *= coarsening;
        Self {
            style,
            direction: unit_vector(hatch.angle.rem_euclid(180.0)),
            spacing: spacing * coarsening,
            origin: DVec2::splat(0.5 * pixel_ratio),
            spans: Vec::new(),
            crossings: Vec::new(),
        }
    }

    /// Adds each triangle of `mesh`, whose vertices lie at `page`.
    pub fn add_triangles(&mut self, mesh: &Mesh, page: &[DVec3]) {
        for triangle in &mesh.triangles {
            self.add_polygons([&triangle.map(|it| page[it as usize])[..]], FillRule::NonZero);
        }
    }

    /// Adds the area that `polygons` enclose together.
    pub fn add_polygons<'a>(
        &mut self,
        polygons: impl IntoIterator<Item = &'a [DVec3]>,
        rule: FillRule,
    ) {
        for corners in polygons {
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            sides.for_each(|(&from, &to)| self.add_crossings(from, to));
        }
        let along = |crossing: &Crossing| crossing.point.xy().dot(self.direction);
        self.crossings.sort_by(|a, b| a.line.cmp(&b.line).then(along(a).total_cmp(&along(b))));
        let is_inside = |winding| rule.covers(winding);
        // The winding number is zero again at the end of each line.
        let (mut winding, mut start) = (0, DVec3::ZERO);
        for Crossing { line, point, winding: change } in self.crossings.drain(..) {
            match [winding, winding + change].map(is_inside) {
                [false, true] => start = point,
                [true, false] => self.spans.push((line, [start, point])),
                _ => {}
            }
            winding += change;
        }
    }

    /// A side includes its lower end only, so that a line through a corner crosses just once.
    fn add_crossings(&mut self, from: DVec3, to: DVec3) {
        let level = |point: DVec3| self.direction.perp_dot(point.xy() - self.origin) / self.spacing;
        let (first, last) = (level(from), level(to));
        let winding = if first < last { 1 } else { -1 };
        for line in first.min(last).ceil() as i32..first.max(last).ceil() as i32 {
            let point = from.lerp(to, (f64::from(line) - first) / (last - first));
            self.crossings.push(Crossing { line, point, winding });
        }
    }

    /// Joins the spans that meet, so that a line runs unbroken across adjacent polygons.
    fn polylines(&mut self) -> Vec<Vec<DVec3>> {
        let along = |point: DVec3| point.xy().dot(self.direction);
        self.spans.sort_by(|a, b| a.0.cmp(&b.0).then(along(a.1[0]).total_cmp(&along(b.1[0]))));
        let mut polylines = Vec::new();
        for spans in self.spans.chunk_by(|a, b| a.0 == b.0) {
            // There are several where faces overlap on the page.
            let mut open = Vec::<Vec<DVec3>>::new();
            for &(_, [start, end]) in spans {
                let last = |points: &[DVec3]| points[points.len() - 1];
                let is_passed = |points: &mut Vec<_>| along(start - last(points)) > MAX_GAP;
                polylines.extend(open.extract_if(.., is_passed));
                if along(end - start) <= ROUNDING_ERROR {
                    continue;
                }
                match open.iter_mut().find(|points| last(points).distance(start) <= MAX_GAP) {
                    Some(points) => extend(points, end),
                    None => open.push(vec![start, end]),
                }
            }
            polylines.append(&mut open);
        }
        polylines.retain(|points| along(points[points.len() - 1] - points[0]) > MAX_GAP);
        polylines
    }
}

/// Continues a polyline that is straight on the page. It gains a corner only if it bends in depth.
fn extend(points: &mut Vec<DVec3>, end: DVec3) {
    if let [.., before, last] = points[..] {
        let fraction = before.xy().distance(last.xy()) / before.xy().distance(end.xy());
        if (before.lerp(end, fraction).z - last.z).abs() <= ROUNDING_ERROR {
            points.pop();
        }
    }
    points.push(end);
}

impl ObjectProjector<'_> {
    pub fn add_hatch(
        &mut self,
        mut lines: HatchLines,
        projector: &Projector,
        depth_tolerance: f64,
        object_index: usize,
    ) {
        let (context, polylines, style) = (self.context, lines.polylines(), &lines.style);
        let strokes = StrokeProjector { context, projector, style, object_index, depth_tolerance };
        for mut line in polylines.into_iter().map(DepthPolyline::open) {
            if context.is_aliased {
                let inner = PIXEL_MODE_INSET..line.length() - PIXEL_MODE_INSET;
                let Some(inner) = line.slices((!inner.is_empty()).then_some(inner)).pop() else {
                    continue;
                };
                line = inner;
            }
            self.items.push(strokes.stroke_item(line, false));
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::color::Color;
    use crate::base::testing::seeded;

    fn lines(angle: f64, spacing: f64) -> HatchLines {
        let (color, has_given_angle, has_given_spacing) = (Color::BLACK, true, true);
        let (stroke_width, source) = (1.0, None);
        let hatch = Hatch {
            angle,
            spacing,
            has_given_angle,
            has_given_spacing,
            color,
            stroke_width,
            source,
        };
        HatchLines::new(&hatch, 1.0)
    }

    /// A square in a tilted plane.
    fn square(low: f64, high: f64) -> [DVec3; 4] {
        let corners = [[low, low], [high, low], [high, high], [low, high]];
        corners.map(|[x, y]| DVec3::new(x, y, 2.0 * x - y))
    }

    proptest! {
        #![proptest_config(seeded(30))]

        #[test]
        fn length_times_spacing_is_the_area(angle in -360.0..360.0) {
            for (rule, area) in [(FillRule::NonZero, 160_000.0), (FillRule::EvenOdd, 120_000.0)] {
                let mut lines = lines(angle, 1.0);
                lines.add_polygons([&square(0.0, 400.0)[..], &square(100.0, 300.0)], rule);
                let polylines = lines.polylines().into_iter().map(DepthPolyline::open);
                let length: f64 = polylines.map(|polyline| polyline.length()).sum();
                prop_assert!((length / area - 1.0).abs() < 0.005, "{length}");
            }
        }

        #[test]
        fn triangles_give_the_lines_of_their_union(angle in 0.0..180.0, x in 1.0..99.0) {
            let page = [&square(0.0, 100.0)[..], &[DVec3::new(x, 30.5, 2.0 * x - 30.5)]].concat();
            let fan = Mesh::new(Vec::new(), (0..4).map(|k| [k, (k + 1) % 4, 4]).collect());
            let (mut whole, mut cut) = (lines(angle, 10.0), lines(angle, 10.0));
            whole.add_polygons([&page[..4]], FillRule::NonZero);
            cut.add_triangles(&fan, &page);
            let [whole, cut] = [whole, cut].map(|mut lines| lines.polylines().concat());
            prop_assert_eq!(whole.len(), cut.len());
            prop_assert!(whole.iter().zip(cut).all(|(a, b)| a.abs_diff_eq(b, 1e-5)));
        }
    }
}
