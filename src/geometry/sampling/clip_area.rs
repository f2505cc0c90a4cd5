//! Cuts the area of a fill to a region.
//!
//! A formula's region is traced in the plane of the area, as it is seen on the page, and the two
//! are intersected by Clipper2 (Vatti's algorithm, in integers).

use clipper2_rust as clipper;
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec3Swizzles, Vec4Swizzles};

use super::contour::{PlaneSet, trace};
use crate::base::{Bounds, Rect, clip_to_half_space};
use crate::geometry::camera::Projector;
use crate::geometry::region::ClipRegion;

/// The size of the cells in which a boundary is traced for drawing, in pixels.
const CELL_SIZE: f64 = 0.5;

/// The most cells on a boundary that are halved again for drawing.
const MAX_CELLS: usize = 1 << 18;

/// A boundary is undersampled if its cells stay larger than this, in pixels.
const MAX_CELL_SIZE: f64 = 2.0;

/// The size of an area in Clipper2's integer coordinates.
const INTEGER_SIZE: f64 = (1_u64 << 40) as f64;

/// Loops are simplified in runs of this many points, which bounds the depth of the recursion.
const SIMPLIFIED_RUN: usize = 512;

/// An area is flat if its corners are within this fraction of its size from one plane.
const MAX_WARP: f64 = 1e-6;

type Polygons = Vec<Vec<DVec3>>;

/// Returns the part of a polygon whose homogeneous points have no negative product with `plane`.
pub fn clip_polygon_to_plane(polygon: &[DVec3], plane: DVec4) -> Vec<DVec3> {
    // A polygon that lies in the plane is kept, whichever way rounding puts it.
    let region = ClipRegion::HalfSpace(plane);
    if polygon.iter().all(|&corner| region.contains(corner)) {
        return polygon.to_vec();
    }
    clip_to_half_space(polygon, |at| plane.dot(at.extend(1.0)), |a, b, t| a + (b - a) * t)
}

/// Returns the visible part of an area that is in `region`, and whether the budget ran out.
///
/// The area is that of `polygons` under the nonzero rule, unless it `is_even_odd`. The result is
/// the same under both rules, and lies in one plane even if they do not.
pub fn clip_area(
    polygons: &[Vec<DVec3>],
    is_even_odd: bool,
    region: &ClipRegion,
    projector: &Projector,
) -> (Polygons, bool) {
    match AreaView::new(polygons, region, projector) {
        Some(view) => {
            let contours = trace(&view, view.frame, CELL_SIZE, MAX_CELLS);
            let kept = view.intersect(&contours.loops, is_even_odd, projector.tolerance);
            (kept, contours.cell_size > MAX_CELL_SIZE)
        }
        None => Default::default(),
    }
}

/// Like [`clip_area`], with no camera. The boundary of the region is traced in at least `cells`
/// cells, however small it is.
pub fn clip_area_for_bounds(
    polygons: &[Vec<DVec3>],
    is_even_odd: bool,
    region: &ClipRegion,
    cells: usize,
) -> Polygons {
    let view = face_on(polygons).and_then(|projector| AreaView::new(polygons, region, &projector));
    view.map_or_else(Vec::new, |view| {
        let contours = trace(&view, view.frame, 0.0, cells);
        view.intersect(&contours.loops, is_even_odd, contours.cell_size / cells as f64)
    })
}

/// An area on the page, with the way back from the page to its plane.
struct AreaView<'a> {
    region: &'a ClipRegion,
    polygons: Vec<Vec<DVec2>>,
    /// A little larger than the polygons.
    frame: Rect,
    plane: AreaPlane,
    /// From the page to homogeneous coordinates along the plane's two axes.
    to_plane: DMat3,
}

impl<'a> AreaView<'a> {
    /// Returns `None` if the area is out of view or is seen edge-on.
    fn new(polygons: &[Vec<DVec3>], region: &'a ClipRegion, projector: &Projector) -> Option<Self> {
        let plane = AreaPlane::through(polygons)?;
        let [u, v] = plane.axes.map(|axis| (projector.matrix * axis.extend(0.0)).xyw());
        let to_page = DMat3::from_cols(u, v, projector.homogeneous(plane.origin).xyw());
        let to_plane = to_page.try_inverse()?;
        let on_page = |polygon: &Vec<DVec3>| {
            let corners = Vec::from_iter(polygon.iter().map(|&at| projector.homogeneous(at)));
            projector.clip_polygon(&corners).into_iter().map(|corner| corner.xy()).collect()
        };
        let polygons: Vec<Vec<DVec2>> = polygons.iter().map(on_page).collect();
        let bounds: Rect = polygons.iter().flatten().copied().collect();
        let frame = bounds.expanded(1e-3 * bounds.size().max_element());
        (bounds.has_area() && to_plane.is_finite()).then_some(Self {
            region,
            polygons,
            frame,
            plane,
            to_plane,
        })
    }

    /// Returns the point of the plane that is seen at a page point, unless it is behind the eye.
    fn unproject(&self, point: DVec2) -> Option<DVec3> {
        let (along, [u, v]) = (self.to_plane * point.extend(1.0), self.plane.axes);
        (along.z > 0.0).then(|| self.plane.origin + (u * along.x + v * along.y) / along.z)
    }

    /// Returns the part of the area within `loops`, which are first simplified to `tolerance`.
    fn intersect(&self, loops: &[Vec<DVec2>], is_even_odd: bool, tolerance: f64) -> Polygons {
        let (origin, scale) = (self.frame.min, INTEGER_SIZE / self.frame.size().max_element());
        let to_path = |points: &[DVec2]| -> clipper::Path64 {
            let rounded = points.iter().map(|&point| ((point - origin) * scale).round());
            rounded.map(|it| clipper::Point64::new(it.x as i64, it.y as i64)).collect()
        };
        let simplify = |run| clipper::ramer_douglas_peucker(&to_path(run), tolerance * scale);
        let subject = self.polygons.iter().map(|polygon| to_path(polygon)).collect();
        let clip = loops.iter().map(|it| it.chunks(SIMPLIFIED_RUN).flat_map(simplify).collect());
        let rule =
            if is_even_odd { clipper::FillRule::EvenOdd } else { clipper::FillRule::NonZero };
        let to_point = |point: clipper::Point64| {
            self.unproject(origin + DVec2::new(point.x as f64, point.y as f64) / scale)
        };
        let paths = clipper::intersect_64(&subject, &clip.collect(), rule);
        paths.into_iter().map(|path| path.into_iter().filter_map(to_point).collect()).collect()
    }
}

impl PlaneSet for AreaView<'_> {
    fn contains(&self, point: DVec2) -> bool {
        self.unproject(point).is_some_and(|point| self.region.contains(point))
    }

    fn classify(&self, rect: Rect) -> Option<bool> {
        let corners = rect.corners().map(|corner| self.unproject(corner));
        match corners.iter().flatten().count() {
            0 => Some(false),
            4 => self.region.classify(corners.into_iter().flatten().collect()),
            _ => None,
        }
    }
}

/// The plane of an area, or one that fits it if it is not flat.
#[derive(Clone, Copy)]
struct AreaPlane {
    origin: DVec3,
    axes: [DVec3; 2],
    /// The factors that make the bounds of the area a unit cube, or a unit square if it is level. A
    /// plot's axes may differ in scale a millionfold, so lengths are compared only after these.
    scales: DVec3,
}

impl AreaPlane {
    fn through(polygons: &[Vec<DVec3>]) -> Option<Self> {
        let corners = || polygons.iter().flatten().copied();
        let size = Bounds::from_iter(corners()).size();
        let is_level = size.cmple(DVec3::splat(1e-14 * size.max_element()));
        let scales = DVec3::select(is_level, DVec3::ZERO, size.recip());
        // The corner nearest to zero loses the least precision when the others are near a pole.
        let origin = corners().min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        let farthest = |measure: &dyn Fn(DVec3) -> DVec3| {
            let length = |offset: &DVec3| measure(*offset * scales).length_squared();
            corners().map(|it| it - origin).max_by(|a, b| length(a).total_cmp(&length(b)))
        };
        let u = farthest(&|offset| offset)?;
        let v = farthest(&|offset| offset.cross(u * scales))?;
        let plane = Self { origin, axes: [u, v], scales };
        let normal = (u * scales).cross(v * scales).try_normalize()?;
        let is_flat = corners().all(|it| normal.dot((it - origin) * scales).abs() < MAX_WARP);
        Some(if is_flat { plane } else { plane.fitted_to(polygons).unwrap_or(plane) })
    }

    /// Returns the plane through the mean of the corners that has Newell's normal.
    fn fitted_to(self, polygons: &[Vec<DVec3>]) -> Option<Self> {
        let corners = polygons.iter().flatten();
        let origin = corners.clone().sum::<DVec3>() / corners.count() as f64;
        let sides = polygons.iter().flat_map(|it| it.iter().zip(it.iter().cycle().skip(1)));
        let areas =
            sides.map(|(a, b)| ((a - origin) * self.scales).cross((b - origin) * self.scales));
        let normal = areas.sum::<DVec3>().try_normalize()?;
        let axes = self.axes.map(|it| (it * self.scales).reject_from(normal) / self.scales);
        axes.iter().all(|axis| axis.is_finite()).then_some(Self { origin, axes, ..self })
    }
}

/// Returns a view of all of an area, along the coordinate axis that is nearest to its normal.
fn face_on(polygons: &[Vec<DVec3>]) -> Option<Projector> {
    let AreaPlane { origin, axes: [u, v], scales } = AreaPlane::through(polygons)?;
    let depth = (u * scales).cross(v * scales).abs().max_position();
    let [across, up] = [1, 2].map(|turn| (DVec3::AXES[(depth + turn) % 3] * scales).extend(0.0));
    Some(Projector {
        matrix: DMat4::from_cols(across, up, DVec4::ZERO, DVec4::W).transpose()
            * DMat4::from_translation(-origin),
        region: Rect::from_ranges([-2.0, 2.0], [-2.0, 2.0]),
        tolerance: 0.0,
        measures_depth: false,
    })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::geometry::curve::testing::plane_points;
    use crate::geometry::expr::testing::formula;

    fn square(half: i32) -> Vec<DVec3> {
        plane_points(&[[-half, -half], [half, -half], [half, half], [-half, half]])
    }

    fn kept_area(polygons: &[Vec<DVec3>], is_even_odd: bool, condition: &str) -> f64 {
        let region = ClipRegion::formula(formula(condition, ["x", "y", "z"]));
        let kept = clip_area_for_bounds(polygons, is_even_odd, &region, 1024);
        let sides = kept.iter().flat_map(|it| it.iter().zip(it.iter().cycle().skip(1)));
        sides.map(|(a, b)| a.cross(*b)).sum::<DVec3>().length() / 2.0
    }

    #[test]
    fn what_is_left_of_a_square_has_its_analytic_area() {
        for (condition, expected) in [
            ("x^2 + y^2 < 1", PI),
            ("1 < x^2 + y^2 < 4", 3.0 * PI),
            ("(x - 0.3)^2 + y^2 < 1e-8", PI * 1e-8),
            ("abs(x) + abs(y) < 1", 2.0),
            ("max(abs(x), abs(y)) <= 2", 16.0),
            ("x % 1 < 0.25", 4.0),
            ("y > sqrt(x)", 4.0 - 4.0 / 3.0 * 2_f64.sqrt()),
            ("0 < y < 1 / x", 1.0 + 2.0 * std::f64::consts::LN_2),
        ] {
            let area = kept_area(&[square(2)], false, condition);
            assert!((area / expected - 1.0).abs() < 2e-3, "{condition}: {area}");
        }
    }

    #[test]
    fn the_fill_rule_decides_whether_there_is_a_hole() {
        let nested = [square(2), square(1)];
        assert!((kept_area(&nested, false, "x > 0") - 8.0).abs() < 1e-6);
        assert!((kept_area(&nested, true, "x > 0") - 6.0).abs() < 1e-6);
    }

    #[test]
    fn a_saddle_is_cut_in_its_mean_plane() {
        let saddle = square(2).into_iter().map(|it| it.with_z(it.x * it.y / 8.0)).collect();
        assert!((kept_area(&[saddle], false, "x^2 + y^2 + z^2 < 1") - PI).abs() < 2e-3);
    }

    #[test]
    fn a_ball_leaves_a_disc_of_a_tilted_plane() {
        let tilted = square(2).into_iter().map(|it| it.with_z(it.x + 2.0 * it.y)).collect();
        assert!((kept_area(&[tilted], false, "x^2 + y^2 + z^2 < 1") - PI).abs() < 2e-3);
    }
}
