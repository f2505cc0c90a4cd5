//! A parametric patch: a smooth map from a rectangle of (u, v) into space.

use std::fmt;
use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::error::{SurfaceArgument, SurfaceError};
use crate::base::Rect;

/// The number of cells along u and v at which a formula is first sampled.
pub const FORMULA_CELLS: usize = 32;

/// A piece of surface with no crease inside it.
#[derive(Clone)]
pub struct ParametricPatch {
    pub map: Arc<dyn Fn(DVec2) -> DVec3 + Send + Sync>,
    /// The increasing values of u and of v, including the ends, that divide the patch into gently
    /// curved cells.
    pub breaks: [Vec<f64>; 2],
    /// `None` for a patch with no isolines, such as the end of a cylinder.
    pub isolines: Option<IsolineLayout>,
}

/// Where the isolines of a patch go.
#[derive(Clone, Copy, Debug)]
pub struct IsolineLayout {
    /// The parameter domain of the whole surface that the patch belongs to.
    pub whole: Rect,
    /// The default number of strips between isolines, in u and in v.
    pub strips: [usize; 2],
}

impl ParametricPatch {
    /// Makes a patch that is a whole surface, with isolines spread over its own domain.
    pub fn with_isolines(
        map: impl Fn(DVec2) -> DVec3 + Send + Sync + 'static,
        breaks: [Vec<f64>; 2],
        strips: [usize; 2],
    ) -> Self {
        let patch = Self { map: Arc::new(map), breaks, isolines: None };
        Self { isolines: Some(IsolineLayout { whole: patch.domain(), strips }), ..patch }
    }

    /// Makes the patch of a user's formula, checking its ranges and its number of samples.
    pub fn formula(
        map: impl Fn(DVec2) -> DVec3 + Send + Sync + 'static,
        Rect { min, max }: Rect,
        samples: Option<[usize; 2]>,
    ) -> Result<Self, SurfaceError> {
        let ranges = [0, 1].map(|axis| [min[axis], max[axis]]);
        for (axis, [start, end]) in ranges.into_iter().enumerate() {
            if start == end || !(end - start).is_finite() {
                let message = format!("a range must have a length, but runs from {start} to {end}");
                return Err(
                    SurfaceArgument::Range(axis).error(message, "give two different numbers")
                );
            }
        }
        if let Some([u, v]) = samples.filter(|[u, v]| *u.min(v) < 2) {
            let message = format!("a surface needs at least 2 by 2 samples, but has {u} by {v}");
            return Err(SurfaceArgument::Samples.error(message, "use more, or leave `samples` out"));
        }
        let cells = samples.map_or([FORMULA_CELLS; 2], |counts| counts.map(|count| count - 1));
        SurfaceArgument::Samples.require_within_limit(cells)?;
        let breaks = [0, 1].map(|axis| linspace(ranges[axis], cells[axis]));
        Ok(Self::with_isolines(map, breaks, [16, 16]))
    }

    pub fn point(&self, at: DVec2) -> DVec3 {
        (self.map)(at)
    }

    /// Returns the patch whose points are those of this one after `map`.
    pub fn mapped(&self, map: impl Fn(DVec3) -> DVec3 + Send + Sync + 'static) -> Self {
        let inner = self.map.clone();
        Self { map: Arc::new(move |at| map(inner(at))), ..self.clone() }
    }

    pub fn domain(&self) -> Rect {
        let [us, vs] = &self.breaks;
        Rect::new(DVec2::new(us[0], vs[0]), DVec2::new(us[us.len() - 1], vs[vs.len() - 1]))
    }

    pub fn cell_count(&self) -> usize {
        (self.breaks[0].len() - 1) * (self.breaks[1].len() - 1)
    }

    /// Returns the unit normal at `at`, a point of `cell`, to about 1e-5 radians; or zero where the
    /// surface has no area.
    ///
    /// It uses finite differences with growing steps. Where the map is singular, as at a pole or an
    /// apex, the result is the limit from inside the cell. `extent`, the cell's size in space, sets
    /// the level below which a difference is only rounding.
    pub fn normal(&self, at: DVec2, cell: Rect, extent: DVec3) -> DVec3 {
        let inward = cell.size() * (cell.center() - at).signum();
        let by_differences = |at: DVec2, step: DVec2| {
            let point = self.point(at);
            let along = |step: DVec2| {
                let ahead = self.point(at + step) - point;
                if ahead.is_finite() { ahead } else { point - self.point(at - step) }
            };
            let (du, dv) = (along(step.with_y(0.0)), along(step.with_x(0.0)));
            // How far rounding of the coordinates can move each component of the cross product.
            let cross_error = |a: DVec3, b: DVec3| {
                DVec3::new(a.y * b.z + a.z * b.y, a.z * b.x + a.x * b.z, a.x * b.y + a.y * b.x)
            };
            let lengths = du.abs() + dv.abs();
            let noise = f64::EPSILON * cross_error(point.abs().max(extent), lengths).max_element();
            let cross = du.cross(dv) * (step.x * step.y).signum();
            let size = cross.abs().max_element();
            (size > 1e5 * noise).then(|| (cross / size).normalize())
        };
        let attempt =
            |step: DVec2| by_differences(at, step).or_else(|| by_differences(at + step, step));
        let mut steps = [1e-6, 1e-4, 1e-3, 1e-2, 1e-1].into_iter();
        steps.find_map(|fraction| attempt(inward * fraction)).unwrap_or(DVec3::ZERO)
    }
}

impl fmt::Debug for ParametricPatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParametricPatch").field("breaks", &self.breaks).finish_non_exhaustive()
    }
}

/// Divides a range into equal `parts`, and returns their `parts + 1` ends. The first and last are
/// exact.
pub fn linspace([start, end]: [f64; 2], parts: usize) -> Vec<f64> {
    let inner = (0..parts).map(|part| start + (end - start) * part as f64 / parts as f64);
    inner.chain([end]).collect()
}

/// Returns the (u, v) that has the value `along` on `axis`, and `across` on the other axis.
pub fn parameters(axis: usize, along: f64, across: f64) -> DVec2 {
    if axis == 0 { DVec2::new(along, across) } else { DVec2::new(across, along) }
}
