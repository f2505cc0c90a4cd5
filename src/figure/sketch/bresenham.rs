//! Pixel mode: which pixels the integer routines light for a wire, a circle or an ellipse.

use glam::{DMat2, DVec2, DVec3, IVec2, Vec3Swizzles};

use crate::camera::Projector;
use crate::geometry::Rect;
use crate::pixel::{self, Clip, FARTHEST, LARGEST_SEMI_AXIS, Line, Pixel};
use crate::scene::Ellipse;
use crate::visibility::Wire;

/// A point lights the pixel that it lies in, even if rounding has left it a hair short.
fn pixel_of(point: DVec2) -> Pixel {
    (point + 1e-6).floor().as_i64vec2()
}

/// The middle of the pixel that `point` is in, for something `width` pixels wide.
///
/// An even width has no middle row. It leans one way, or its edges would run through centres.
pub fn centered(point: DVec3, width: f64) -> DVec3 {
    let middle = if width.round() % 2.0 == 0.0 { 0.25 } else { 0.5 };
    (pixel_of(point.xy()).as_dvec2() + middle).extend(point.z)
}

/// A few pixels more than can be seen, so that thinning at the border sees what it would unclipped.
fn pixels_round(clip: Rect) -> Clip {
    Clip { min: clip.min.as_i64vec2() - 4, max: clip.max.as_i64vec2() + 4 }
}

/// The pixels of the Bresenham lines from point to point, each with its distance along the line.
pub fn along(wire: &Wire, clip: Rect, is_curved: bool) -> Vec<(IVec2, f64)> {
    let segments = wire.segments();
    let mut pixels = Vec::new();
    // A true corner keeps its pixel, so each smooth stretch is thinned on its own.
    let stretches = segments
        .chunk_by(|a, b| a.direction().dot(b.direction()) > 0.5 || a.length.min(b.length) < 2.0);
    for stretch in stretches {
        let chain = stretch.iter().flat_map(|segment| {
            let [from, to] = segment.flat().map(pixel_of);
            let line = Line::new(from, to);
            let distance =
                move |step| wire.distance + segment.place(step as f64 / line.steps().max(1) as f64);
            line.within(pixels_round(clip)).map(move |(step, pixel)| (pixel, distance(step)))
        });
        let chain = if is_curved { pixel::thin(chain, |link| link.0) } else { chain.collect() };
        pixels.extend(chain.into_iter().map(|(pixel, distance)| (pixel.as_ivec2(), distance)));
    }
    pixels.sort_by(|a, b| a.1.total_cmp(&b.1));
    pixels
}

/// Wires through the centres of the pixels of a conic, if its axes lie along those of the page.
pub fn conic(ellipse: &Ellipse, projector: &Projector) -> Option<Vec<Wire>> {
    let center = projector.homogeneous(ellipse.center);
    let axes = ellipse.axes.map(|axis| projector.matrix * axis.extend(0.0) / center.w);
    let [a, b] = axes.map(|axis| axis.truncate());
    let radii = DVec2::new(libm::hypot(a.x, b.x), libm::hypot(a.y, b.y));
    let is_upright = (a.x * a.y + b.x * b.y).abs() <= 1e-9 * radii.element_product();
    let is_affine = center.w >= Projector::NEAR && axes.iter().all(|axis| axis.w.abs() < 1e-12);
    let center = center.truncate() / center.w;
    let is_in_range = radii.max_element() < LARGEST_SEMI_AXIS as f64
        && center.abs().max_element() < FARTHEST as f64;
    if !(is_upright && is_affine && is_in_range) {
        return None;
    }
    let start = libm::atan2(a.y * radii.x, a.x * radii.y).to_degrees();
    let to_page = DMat2::from_cols(a.xy(), b.xy());
    let angles = ellipse.angles.map(|angle| start + angle * to_page.determinant().signum());
    let (middle, clip) = (pixel_of(center.xy()), pixels_round(projector.region));
    let runs = match (radii + 1e-6).round().as_i64vec2().to_array().map(i64::unsigned_abs) {
        [across, up] if across == up => pixel::circle(middle, across, angles, clip),
        radii => pixel::ellipse(middle, radii, angles, clip),
    };
    // Seen edge on, it has no one depth at a pixel, and its centre's will do.
    let slope =
        Some(to_page.inverse().transpose() * DVec2::new(a.z, b.z)).filter(|it| it.is_finite());
    let place = |pixel: &Pixel| {
        let point = pixel.as_dvec2() + 0.5;
        point.extend(center.z + slope.unwrap_or_default().dot(point - center.xy()))
    };
    let wire = |run: pixel::Run| Wire {
        distance: run.start as f64,
        ..Wire::open(run.pixels.iter().map(place).collect())
    };
    Some(runs.into_iter().map(wire).collect())
}
