//! Pixel mode: the pixels that the integer algorithms give for a polyline, a circle or an ellipse.

use glam::{DMat2, DVec2, DVec3, IVec2, Vec3Swizzles};

use crate::base::Rect;
use crate::geometry::camera::Projector;
use crate::render::bresenham::{
    self, BresenhamLine, MAX_COORDINATE, MAX_SEMI_AXIS, PixelClip, PixelCoord,
};
use crate::render::visibility::DepthPolyline;
use crate::scene::Ellipse;

/// Returns the pixel that contains `point`, allowing for rounding that leaves it just below a
/// boundary.
fn pixel_of(point: DVec2) -> PixelCoord {
    (point + 1e-6).floor().as_i64vec2()
}

/// Moves `point` to the centre of its pixel, for a shape that is `width` pixels wide.
///
/// An even width is offset by a quarter of a pixel, or its edges would run through pixel centres.
pub fn snap_to_center(point: DVec3, width: f64) -> DVec3 {
    let middle = if width.round() % 2.0 == 0.0 { 0.25 } else { 0.5 };
    (pixel_of(point.xy()).as_dvec2() + middle).extend(point.z)
}

/// Widens the clip rectangle by a few pixels, so that clipping does not change thinning at the
/// border.
fn padded_clip(clip: Rect) -> PixelClip {
    PixelClip { min: clip.min.as_i64vec2() - 4, max: clip.max.as_i64vec2() + 4 }
}

/// Returns the pixels of the Bresenham line of each segment, with their distances along the
/// polyline.
pub fn polyline_pixels(polyline: &DepthPolyline, clip: Rect, is_curved: bool) -> Vec<(IVec2, f64)> {
    let segments = polyline.segments();
    let mut pixels = Vec::new();
    // A real corner must keep its pixel, so each smooth run is thinned separately.
    let smooth_runs = segments
        .chunk_by(|a, b| a.direction().dot(b.direction()) > 0.5 || a.length.min(b.length) < 2.0);
    for smooth_run in smooth_runs {
        let chain = smooth_run.iter().flat_map(|segment| {
            let [from, to] = segment.ends_2d().map(pixel_of);
            let line = BresenhamLine::new(from, to);
            let distance = move |step| {
                polyline.start_length + segment.arc_length(step as f64 / line.steps().max(1) as f64)
            };
            line.pixels_in(padded_clip(clip)).map(move |(step, pixel)| (pixel, distance(step)))
        });
        let chain =
            if is_curved { bresenham::thin_chain(chain, |link| link.0) } else { chain.collect() };
        pixels.extend(chain.into_iter().map(|(pixel, distance)| (pixel.as_ivec2(), distance)));
    }
    pixels.sort_by(|a, b| a.1.total_cmp(&b.1));
    pixels
}

/// Returns polylines through the centres of an ellipse's pixels, or `None` unless it projects to an
/// axis-aligned ellipse.
pub fn conic_polylines(ellipse: &Ellipse, projector: &Projector) -> Option<Vec<DepthPolyline>> {
    let center = projector.homogeneous(ellipse.center);
    let axes = ellipse.axes.map(|axis| projector.matrix * axis.extend(0.0) / center.w);
    let [a, b] = axes.map(|axis| axis.truncate());
    let radii = DVec2::new(libm::hypot(a.x, b.x), libm::hypot(a.y, b.y));
    let is_axis_aligned = (a.x * a.y + b.x * b.y).abs() <= 1e-9 * radii.element_product();
    let is_affine = center.w >= Projector::MIN_W && axes.iter().all(|axis| axis.w.abs() < 1e-12);
    let center = center.truncate() / center.w;
    let is_in_range = radii.max_element() < MAX_SEMI_AXIS as f64
        && center.abs().max_element() < MAX_COORDINATE as f64;
    if !(is_axis_aligned && is_affine && is_in_range) {
        return None;
    }
    let start = libm::atan2(a.y * radii.x, a.x * radii.y).to_degrees();
    let to_page = DMat2::from_cols(a.xy(), b.xy());
    let angles = ellipse.angles.map(|angle| start + angle * to_page.determinant().signum());
    let (middle, clip) = (pixel_of(center.xy()), padded_clip(projector.region));
    let runs = match (radii + 1e-6).round().as_i64vec2().to_array().map(i64::unsigned_abs) {
        [across, up] if across == up => bresenham::circle(middle, across, angles, clip),
        radii => bresenham::ellipse(middle, radii, angles, clip),
    };
    // Seen edge-on, the ellipse has no single depth at a pixel, so that of its centre is used.
    let slope =
        Some(to_page.inverse().transpose() * DVec2::new(a.z, b.z)).filter(|it| it.is_finite());
    let page_point = |pixel: &PixelCoord| {
        let point = pixel.as_dvec2() + 0.5;
        point.extend(center.z + slope.unwrap_or_default().dot(point - center.xy()))
    };
    let polyline = |run: bresenham::OutlineRun| DepthPolyline {
        start_length: run.start as f64,
        ..DepthPolyline::open(run.pixels.iter().map(page_point).collect())
    };
    Some(runs.into_iter().map(polyline).collect())
}
