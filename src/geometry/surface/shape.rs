//! The one type that stands for every kind of surface.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use glam::{DMat4, DVec2, DVec3};

use super::error::{SurfaceArgument, SurfaceError};
use super::grid::SampledGrid;
use super::parametric_patch::ParametricPatch;
use super::patch_set::PatchSet;
use super::spline_patch::SplinePatch;
use super::{extent, icosphere, isolines, solids, sweep, tube};
use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::curve::Curve;
use crate::geometry::mesh::{EdgeChain, EdgeSelection, Mesh, Tessellation, edges};

static UNIT_SPHERE: LazyLock<Arc<PatchSet>> = LazyLock::new(|| Arc::new(solids::unit_sphere()));

/// A solid, a mesh or a curved sheet. Clones share their data.
#[derive(Clone, Debug)]
pub struct Surface(SurfaceKind);

#[derive(Clone, Debug)]
enum SurfaceKind {
    Faceted(Arc<Mesh>),
    Sampled(Arc<SampledGrid>),
    Curved(Arc<PatchSet>, Placement),
}

/// Solids are described about the origin, which keeps their digits and lets spheres share all.
#[derive(Clone, Copy, Debug)]
struct Placement {
    center: DVec3,
    scale: f64,
}

impl Placement {
    const IDENTITY: Self = Self { center: DVec3::ZERO, scale: 1.0 };

    fn apply(self, point: DVec3) -> DVec3 {
        self.center + self.scale * point
    }

    fn local_projector(self, projector: &Projector) -> Projector {
        let place =
            DMat4::from_translation(self.center) * DMat4::from_scale([self.scale; 3].into());
        Projector { matrix: projector.matrix * place, ..*projector }
    }
}

impl Surface {
    /// The triangles as they are. Faces are neighbours only where they share vertices.
    pub fn mesh(mesh: Arc<Mesh>) -> Self {
        Self(SurfaceKind::Faceted(mesh))
    }

    /// A box. One of its sides may be zero, which leaves a rectangle.
    pub fn cuboid(center: DVec3, size: DVec3) -> Result<Self, SurfaceError> {
        Ok(Self::mesh(Arc::new(solids::cuboid(center, size)?)))
    }

    pub fn sphere(center: DVec3, radius: f64) -> Result<Self, SurfaceError> {
        SurfaceArgument::Radius.require_positive("a radius", radius)?;
        Ok(Self(SurfaceKind::Curved(UNIT_SPHERE.clone(), Placement { center, scale: radius })))
    }

    /// A closed cylinder along z, with `center` half way up.
    pub fn cylinder(center: DVec3, radius: f64, height: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::cylinder(radius, height)?, center))
    }

    /// A closed cone that points along z, with `center` half way up.
    pub fn cone(center: DVec3, radius: f64, height: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::cone(radius, height)?, center))
    }

    /// A ring about z, whose tube's centre line has the given `radius`.
    pub fn torus(center: DVec3, radius: f64, tube_radius: f64) -> Result<Self, SurfaceError> {
        Ok(Self::curved(solids::torus(radius, tube_radius)?, center))
    }

    /// The points `map(u, v)` over the two `ranges`, with holes where they are not finite.
    ///
    /// With `samples` it is a fixed grid of so many points each way, whatever the view.
    pub fn formula(
        map: impl Fn(f64, f64) -> DVec3 + Send + Sync + 'static,
        ranges: [[f64; 2]; 2],
        samples: Option<[usize; 2]>,
    ) -> Result<Self, SurfaceError> {
        let patch = ParametricPatch::formula(move |at: DVec2| map(at.x, at.y), ranges, samples)?;
        let surface = match samples {
            Some(_) => Self(SurfaceKind::Sampled(Arc::new(SampledGrid::from_formula(patch)))),
            None => Self::curved(PatchSet::new(vec![patch]), DVec3::ZERO),
        };
        surface.require_points(
            SurfaceArgument::Formula,
            "choose ranges in which the formula is defined",
        )
    }

    /// The surface through rows of points, with holes where they are not finite.
    pub fn grid(rows: &[Vec<DVec3>]) -> Result<Self, SurfaceError> {
        let surface = Self(SurfaceKind::Sampled(Arc::new(SampledGrid::from_points(rows)?)));
        surface.require_points(SurfaceArgument::Points, "give values at three corners of some cell")
    }

    /// Bezier and B-spline patches, joined wherever they share a side.
    pub fn patches(patches: &[SplinePatch]) -> Result<Self, SurfaceError> {
        let sheets =
            patches.iter().map(SplinePatch::bezier_patches).collect::<Result<Vec<_>, _>>()?;
        let patch_set = PatchSet::new(sheets.into_iter().flatten().collect());
        Self::curved(patch_set, DVec3::ZERO)
            .require_points(SurfaceArgument::Points, "give at least one patch")
    }

    /// What `curve` sweeps as it turns about the line along `axis` through `about`, from one of
    /// the `angles` to the other, in degrees. The angle is u, and v runs along the curve.
    pub fn revolve(
        curve: Arc<dyn Curve>,
        about: DVec3,
        axis: DVec3,
        angles: [f64; 2],
    ) -> Result<Self, SurfaceError> {
        Self::swept(sweep::revolve(&curve, about, axis, angles)?)
    }

    /// What `curve` sweeps as it moves along `vector`, capped if the curve is closed and planar.
    /// The parameter u runs along the curve.
    pub fn extrude(curve: Arc<dyn Curve>, vector: DVec3) -> Result<Self, SurfaceError> {
        Self::swept(sweep::extrude(&curve, vector)?)
    }

    /// A round tube, mitred at corners and capped if the curve is open. The angle is u.
    pub fn tube(curve: Arc<dyn Curve>, radius: f64) -> Result<Self, SurfaceError> {
        Self::swept(tube::tube(&curve, radius)?)
    }

    fn curved(patch_set: PatchSet, center: DVec3) -> Self {
        Self(SurfaceKind::Curved(Arc::new(patch_set), Placement { center, ..Placement::IDENTITY }))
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

    /// Whether flat faces are the surface itself, as for a box or a model.
    pub fn is_faceted(&self) -> bool {
        matches!(self.0, SurfaceKind::Faceted(_))
    }

    /// The number of triangles. For a curved surface, the number before a view adds any.
    pub fn triangle_count(&self) -> usize {
        match &self.0 {
            SurfaceKind::Faceted(mesh) => mesh.triangles.len(),
            SurfaceKind::Sampled(grid) => grid.tessellation.mesh.triangles.len(),
            SurfaceKind::Curved(patch_set, _) => {
                2 * patch_set.patches.iter().map(ParametricPatch::cell_count).sum::<usize>()
            }
        }
    }

    /// The smallest box that holds the surface. That of a formula comes from samples.
    pub fn bounds(&self) -> Bounds {
        match &self.0 {
            SurfaceKind::Faceted(mesh) => extent::bounds(&mesh.positions),
            SurfaceKind::Sampled(grid) => extent::bounds(&grid.tessellation.mesh.positions),
            SurfaceKind::Curved(patch_set, placement) => {
                let Bounds { min, max } = patch_set.extent().bounds;
                Bounds { min: placement.apply(min), max: placement.apply(max) }
            }
        }
    }

    /// Points of the surface, a few thousand at most, whose outline in any view is within about
    /// one per cent of the surface's own.
    pub fn framing_points(&self) -> Cow<'_, [DVec3]> {
        match &self.0 {
            SurfaceKind::Faceted(mesh) => extent::extreme_points(&mesh.positions),
            SurfaceKind::Sampled(grid) => extent::extreme_points(&grid.tessellation.mesh.positions),
            SurfaceKind::Curved(patch_set, placement) => {
                patch_set.extent().points.iter().map(|&point| placement.apply(point)).collect()
            }
        }
    }

    /// Triangles without cracks, within the projector's tolerance wherever they can be seen.
    ///
    /// Depth always counts. A surface that would need more than about a million gets coarser ones.
    pub fn tessellate(&self, projector: &Projector) -> Tessellation {
        match &self.0 {
            SurfaceKind::Faceted(mesh) => {
                Tessellation { mesh: mesh.clone(), ..Tessellation::default() }
            }
            SurfaceKind::Sampled(grid) => grid.tessellation.clone(),
            SurfaceKind::Curved(patch_set, placement) => {
                let projector = placement.local_projector(projector);
                let cached =
                    Arc::ptr_eq(patch_set, &UNIT_SPHERE).then(|| icosphere::tessellate(&projector));
                let mut tessellation =
                    cached.flatten().unwrap_or_else(|| patch_set.tessellate(&projector));
                for position in &mut Arc::make_mut(&mut tessellation.mesh).positions {
                    *position = placement.apply(*position);
                }
                tessellation
                    .deviation
                    .iter_mut()
                    .for_each(|bound| *bound *= placement.scale as f32);
                tessellation
            }
        }
    }

    /// The lines of `skin`, which is this surface tessellated for `projector`.
    pub fn edges(
        &self,
        tessellation: &Tessellation,
        projector: &Projector,
        selection: EdgeSelection,
    ) -> Vec<EdgeChain> {
        if !matches!(self.0, SurfaceKind::Curved(..)) {
            return edges::find_edges(tessellation, projector, selection, false);
        }
        let mut chains = edges::find_edges(tessellation, projector, EdgeSelection::Feature, true);
        if selection == EdgeSelection::All {
            chains.extend(self.parameter_lines(projector, None, &chains));
        }
        chains
    }

    /// The lines of constant u, and of constant v, that cut those ranges into so many equal
    /// `strips`, borders included. Zero gives none that way, and a faceted surface has none at all.
    pub fn isolines(&self, projector: &Projector, strips: [usize; 2]) -> Vec<EdgeChain> {
        self.parameter_lines(projector, Some(strips), &[])
    }

    fn parameter_lines(
        &self,
        projector: &Projector,
        strips: Option<[usize; 2]>,
        drawn: &[EdgeChain],
    ) -> Vec<EdgeChain> {
        let (sheets, bounds, placement) = match &self.0 {
            SurfaceKind::Faceted(_) => return Vec::new(),
            SurfaceKind::Sampled(grid) => {
                (std::slice::from_ref(&grid.patch), self.bounds(), Placement::IDENTITY)
            }
            SurfaceKind::Curved(patch_set, placement) => {
                (&patch_set.patches[..], patch_set.extent().bounds, *placement)
            }
        };
        let drawn =
            drawn.iter().filter(|chain| !chain.is_silhouette).flat_map(EdgeChain::match_points);
        let drawn: Vec<_> =
            drawn.map(|point| (point - placement.center) / placement.scale).collect();
        let mut chains = isolines::find_isolines(
            sheets,
            bounds,
            &placement.local_projector(projector),
            strips,
            &drawn,
        );
        for point in chains.iter_mut().flat_map(|chain| &mut chain.points) {
            *point = placement.apply(*point);
        }
        chains
    }
}
