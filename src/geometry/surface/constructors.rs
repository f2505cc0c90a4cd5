//! Makes each kind of [`Surface`] from its arguments, which it checks.

use std::sync::Arc;

use glam::DVec3;

use super::error::{SurfaceArgument, SurfaceError};
use super::formula::{SurfaceFormula, Survey};
use super::grid::SampledGrid;
use super::parametric_patch::ParametricPatch;
use super::patch_set::PatchSet;
use super::shape::Surface;
use super::spline_patch::SplinePatch;
use super::{solids, sweep, tube};
use crate::geometry::curve::Curve;

impl Surface {
    /// A box. One of its sides may be zero, which leaves a rectangle.
    pub fn cuboid(center: DVec3, size: DVec3) -> Result<Self, SurfaceError> {
        Ok(Self::mesh(Arc::new(solids::cuboid(center, size)?)))
    }

    /// A closed cylinder along z, with `center` half way up.
    pub fn cylinder(center: DVec3, radius: f64, height: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::cylinder(radius, height)?, center))
    }

    /// A closed cone that points along z, with `center` half way up.
    pub fn cone(center: DVec3, radius: f64, height: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::cone(radius, height)?, center))
    }

    /// A closed cylinder between the centres of its ends.
    pub fn cylinder_between(ends: [DVec3; 2], radius: f64) -> Result<Self, SurfaceError> {
        Self::along(ends, |length| solids::cylinder(radius, length))
    }

    /// A closed cone from the centre of its base to its tip.
    pub fn cone_between(ends: [DVec3; 2], radius: f64) -> Result<Self, SurfaceError> {
        Self::along(ends, |length| solids::cone(radius, length))
    }

    /// A solid arrow from its tail to its tip. `radius` is that of the shaft.
    pub fn arrow(ends: [DVec3; 2], radius: f64) -> Result<Self, SurfaceError> {
        Self::along(ends, |length| solids::arrow(radius, length))
    }

    /// Lays a solid between two points. `upright` makes it along z, centred on the origin.
    fn along(
        [from, to]: [DVec3; 2],
        upright: impl FnOnce(f64) -> Result<PatchSet, SurfaceError>,
    ) -> Result<Self, SurfaceError> {
        let axis = sweep::require_direction(to - from, SurfaceArgument::Vector, "the axis")?;
        let solid = upright((to - from).dot(axis))?.rotated(solids::frame(axis));
        Ok(Self::curved(solid, from.midpoint(to)))
    }

    /// A torus around the z axis. `radius` is that of the tube's centre line.
    pub fn torus(center: DVec3, radius: f64, tube_radius: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::torus(radius, tube_radius)?, center))
    }

    /// The surface of `formula`, with holes where it is not finite, and broken at its jumps and poles.
    ///
    /// With `samples`, it is a fixed grid with that many points in u and v, independent of the
    /// view.
    pub fn formula(
        formula: SurfaceFormula,
        samples: Option<[usize; 2]>,
    ) -> Result<Self, SurfaceError> {
        let patch = |samples| {
            let map = formula.clone();
            ParametricPatch::formula(move |at| map.point(at), formula.domain(), samples)
        };
        let (grid, patch) = (samples.map(|_| patch(samples)).transpose()?, patch(None)?);
        let survey = Survey::new(formula, &patch);
        let surface = match grid {
            Some(grid) => Self::sampled(SampledGrid::from_formula(grid, survey)),
            None => Self::curved(PatchSet::from_formula(patch, survey), DVec3::ZERO),
        };
        surface.require_points(
            SurfaceArgument::Formula,
            "choose ranges in which the formula is defined",
        )
    }

    /// The surface through rows of points, with holes where they are not finite.
    pub fn grid(rows: &[Vec<DVec3>]) -> Result<Self, SurfaceError> {
        let surface = Self::sampled(SampledGrid::from_points(rows)?);
        surface.require_points(SurfaceArgument::Points, "give values at three corners of some cell")
    }

    /// Bezier and B-spline patches, joined wherever they share a side.
    pub fn patches(patches: &[SplinePatch]) -> Result<Self, SurfaceError> {
        let pieces =
            patches.iter().map(SplinePatch::bezier_patches).collect::<Result<Vec<_>, _>>()?;
        let patch_set = PatchSet::new(pieces.into_iter().flatten().collect());
        Self::curved(patch_set, DVec3::ZERO)
            .require_points(SurfaceArgument::Points, "give at least one patch")
    }

    /// A surface of revolution: `curves` rotated around the line through `about` along `axis`,
    /// between two `angles` in degrees. The angle is u, and v runs along each curve. Part of a turn
    /// is capped as in [`Self::extrude`].
    pub fn revolve(
        curves: &[Arc<dyn Curve>],
        about: DVec3,
        axis: DVec3,
        angles: [f64; 2],
    ) -> Result<Self, SurfaceError> {
        Self::swept(sweep::revolve(curves, about, axis, angles)?)
    }

    /// An extrusion of `curves` along `vector`. The parameter u runs along each curve.
    ///
    /// Those that are closed and planar bound the caps. Several must lie in one plane and not cross,
    /// and a hole must run the other way from its outline.
    pub fn extrude(curves: &[Arc<dyn Curve>], vector: DVec3) -> Result<Self, SurfaceError> {
        Self::swept(sweep::extrude(curves, vector)?)
    }

    /// A circular tube around each curve, mitred at corners and capped at open ends. The angle is u.
    pub fn tube(curves: &[Arc<dyn Curve>], radius: f64) -> Result<Self, SurfaceError> {
        Self::swept(tube::tubes(curves, radius)?)
    }

    fn swept(patch_set: PatchSet) -> Result<Self, SurfaceError> {
        let help = "use a curve that is defined, and is more than a point";
        Self::curved(patch_set, DVec3::ZERO).require_points(SurfaceArgument::Curve, help)
    }

    fn require_points(self, argument: SurfaceArgument, help: &str) -> Result<Self, SurfaceError> {
        if self.bounds().is_empty() {
            return Err(argument.error("this surface has no points to draw", help));
        }
        Ok(self)
    }
}
