//! [`Surface`], the common interface of every kind of surface.

use std::any::Any;
use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use glam::{DAffine3, DMat4, DVec3, Vec3Swizzles};

use super::clip_volume::ClipVolume;
use super::derived::DerivedSurface;
use super::error::{SurfaceArgument, SurfaceError};
use super::fixed_mesh::FixedMesh;
use super::formula::Survey;
use super::grid::SampledGrid;
use super::isolines::Isolines;
use super::parametric_patch::ParametricPatch;
use super::patch_set::{PatchSet, Tessellation};
use super::{icosphere, isolines, solids};
use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, Measures, Mesh};

static UNIT_SPHERE: LazyLock<Arc<PatchSet>> = LazyLock::new(|| Arc::new(solids::unit_sphere()));

/// A solid, a mesh or a curved surface. Clones share their data.
#[derive(Clone, Debug)]
pub struct Surface(SurfaceKind);

#[derive(Clone, Debug)]
enum SurfaceKind {
    Faceted(FixedMesh),
    Sampled(Arc<SampledGrid>),
    Curved(Arc<PatchSet>, Placement),
    Derived(Arc<dyn DerivedSurface>),
}

/// A translation and uniform scale. Solids are defined around the origin and then placed, which
/// preserves precision and lets all spheres share one patch set.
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

    fn matrix(self) -> DMat4 {
        DMat4::from_translation(self.center) * DMat4::from_scale([self.scale; 3].into())
    }

    /// Returns the projector for points that have not been placed yet.
    fn local_projector(self, projector: &Projector) -> Projector {
        Projector { matrix: projector.matrix * self.matrix(), ..*projector }
    }
}

impl Surface {
    /// A faceted surface. Faces are adjacent only where they share vertices, so weld the mesh
    /// first.
    pub fn mesh(mesh: Arc<Mesh>) -> Self {
        Self(SurfaceKind::Faceted(FixedMesh::new(mesh)))
    }

    pub fn derived(surface: impl DerivedSurface + 'static) -> Self {
        Self(SurfaceKind::Derived(Arc::new(surface)))
    }

    pub fn sphere(center: DVec3, radius: f64) -> Result<Self, SurfaceError> {
        SurfaceArgument::Radius.require_positive("a radius", radius)?;
        Ok(Self(SurfaceKind::Curved(UNIT_SPHERE.clone(), Placement { center, scale: radius })))
    }

    pub(super) fn sampled(grid: SampledGrid) -> Self {
        Self(SurfaceKind::Sampled(Arc::new(grid)))
    }

    pub(super) fn curved(patch_set: PatchSet, center: DVec3) -> Self {
        Self(SurfaceKind::Curved(Arc::new(patch_set), Placement { center, ..Placement::IDENTITY }))
    }

    /// Returns it without the inner wall that a torus has if its tube crosses the axis.
    pub(in crate::geometry) fn outer_sheet(&self) -> Self {
        if let SurfaceKind::Curved(patch_set, placement) = &self.0
            && let Some(outer) = &patch_set.outer_sheet
        {
            return Self(SurfaceKind::Curved(outer.clone(), *placement));
        }
        self.clone()
    }

    /// Returns the derived surface that it wraps, if that is a `T`.
    pub(in crate::geometry) fn downcast<T: DerivedSurface>(&self) -> Option<&T> {
        let SurfaceKind::Derived(derived) = &self.0 else { return None };
        (&**derived as &dyn Any).downcast_ref()
    }

    fn survey(&self) -> Option<&Survey> {
        match &self.0 {
            SurfaceKind::Faceted(_) | SurfaceKind::Derived(_) => None,
            SurfaceKind::Sampled(grid) => grid.survey.as_ref(),
            SurfaceKind::Curved(patch_set, _) => patch_set.survey.as_deref(),
        }
    }

    /// Whether it goes to infinity, as a formula or a projective image may.
    pub fn has_poles(&self) -> bool {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.has_poles(),
            _ => self.survey().is_some_and(Survey::has_poles),
        }
    }

    /// Returns the sides of `limits` toward which there are poles, and infinity for the others.
    pub fn pole_cut(&self, limits: Bounds) -> Bounds {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.pole_cut(limits),
            _ => self.survey().map_or(Bounds::EVERYTHING, |survey| survey.pole_cut(limits)),
        }
    }

    /// If this is an adaptive graph that reaches beyond the x and y of `region`, returns the part
    /// that does not. That part has its own poles, and its own height at which to cut them off.
    pub fn restricted_to(&self, region: Bounds) -> Option<Self> {
        if let SurfaceKind::Derived(derived) = &self.0 {
            return derived.restricted_to(region).map(|part| Self(SurfaceKind::Derived(part)));
        }
        let formula = &self.survey().filter(|_| self.is_adaptive())?.formula;
        Self::formula(formula.restricted_to(Rect::new(region.min.xy(), region.max.xy()))?, None)
            .ok()
    }

    /// Whether the triangles are the surface itself, as for a box or a model, and not an
    /// approximation.
    pub fn is_faceted(&self) -> bool {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.is_faceted(),
            kind => matches!(kind, SurfaceKind::Faceted(_)),
        }
    }

    /// Whether its mesh is the same in every view. Besides an adaptive surface, a mesh with a curved
    /// rim has none.
    pub fn has_fixed_mesh(&self) -> bool {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.has_fixed_mesh(),
            _ => !self.is_adaptive(),
        }
    }

    /// Whether a singular map has laid it in a plane, as a shadow on a floor.
    pub fn is_flattened(&self) -> bool {
        matches!(&self.0, SurfaceKind::Derived(derived) if derived.is_flattened())
    }

    /// Whether its faces are tessellated to a tolerance.
    pub fn is_adaptive(&self) -> bool {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.is_adaptive(),
            kind => matches!(kind, SurfaceKind::Curved(..)),
        }
    }

    pub fn is_derived(&self) -> bool {
        matches!(self.0, SurfaceKind::Derived(_))
    }

    /// Whether it is exactly its [`Self::part_patches`], with no flat cap and nothing cut away.
    pub fn is_only_patches(&self) -> bool {
        matches!(&self.0, SurfaceKind::Curved(patch_set, _) if !patch_set.has_caps())
            && !self.has_poles()
    }

    /// Returns its centre and radius, if it is a sphere.
    pub fn as_sphere(&self) -> Option<(DVec3, f64)> {
        let SurfaceKind::Curved(patch_set, placement) = &self.0 else { return None };
        Arc::ptr_eq(patch_set, &UNIT_SPHERE).then_some((placement.center, placement.scale))
    }

    /// Counts its parts, each of which can have its own style. Only a derived surface has several.
    pub fn part_count(&self) -> usize {
        if let SurfaceKind::Derived(derived) = &self.0 { derived.part_count() } else { 1 }
    }

    /// Returns the whole smooth patches on which the curved faces of a part lie. Its other faces are
    /// flat, so their triangles are exact.
    pub fn part_patches(&self, part: usize) -> Vec<ParametricPatch> {
        match &self.0 {
            SurfaceKind::Faceted(_) | SurfaceKind::Sampled(_) => Vec::new(),
            &SurfaceKind::Curved(ref patch_set, placement) => {
                let place = |patch: &ParametricPatch| patch.mapped(move |it| placement.apply(it));
                patch_set.patches.iter().map(place).collect()
            }
            SurfaceKind::Derived(derived) => derived.part_patches(part),
        }
    }

    /// Returns the ends of an edge on its border, or `None` if it is closed.
    pub fn find_opening(&self) -> Option<[DVec3; 2]> {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.find_opening(),
            _ if self.exact_measures().is_some() => None,
            _ => self.tessellate(&Projector::around(self.bounds(), 1e-2)).find_opening(),
        }
    }

    /// Returns the area and volume of a sphere, cylinder, cone or torus, from their formulas.
    pub fn exact_measures(&self) -> Option<Measures> {
        let SurfaceKind::Curved(patch_set, placement) = &self.0 else { return None };
        Some(patch_set.exact_measures?.scaled(placement.scale))
    }

    /// Returns the number of triangles. For a curved surface, this is the number before refinement.
    pub fn triangle_count(&self) -> usize {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.triangle_count(),
            SurfaceKind::Faceted(fixed) => fixed.mesh.triangles.len(),
            SurfaceKind::Sampled(grid) => grid.tessellation.mesh.triangles.len(),
            SurfaceKind::Curved(patch_set, _) => {
                2 * patch_set.patches.iter().map(ParametricPatch::cell_count).sum::<usize>()
            }
        }
    }

    /// Returns the bounding box. That of a curved surface is found by sampling and local search,
    /// and cuts off a formula's poles a little outside the range where most of it lies.
    pub fn bounds(&self) -> Bounds {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.bounds(),
            SurfaceKind::Faceted(fixed) => fixed.bounds(),
            SurfaceKind::Sampled(grid) => grid.tessellation.bounds().intersection(grid.pole_cut()),
            SurfaceKind::Curved(patch_set, placement) => {
                let Bounds { min, max } = patch_set.extent().bounds;
                Bounds { min: placement.apply(min), max: placement.apply(max) }
            }
        }
    }

    /// Returns at most a few thousand points of the surface, whose outline in any view is within
    /// about one per cent of the surface's own.
    pub fn framing_points(&self) -> Cow<'_, [DVec3]> {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.framing_points().into(),
            SurfaceKind::Faceted(fixed) => fixed.extreme_points(),
            SurfaceKind::Sampled(grid) => {
                let (points, cut) = (grid.tessellation.extreme_points(), grid.pole_cut());
                if self.has_poles() {
                    points.iter().map(|&it| cut.clamp(it)).collect()
                } else {
                    points
                }
            }
            SurfaceKind::Curved(patch_set, placement) => {
                patch_set.extent().points.iter().map(|&point| placement.apply(point)).collect()
            }
        }
    }

    /// Like [`Self::tessellate_within`], for the whole surface, with its poles cut off at its bounds.
    pub fn tessellate(&self, projector: &Projector) -> Arc<Mesh> {
        let cut = match self.survey() {
            Some(survey) => survey.pole_cut(survey.extent.bounds),
            None if self.has_poles() => self.pole_cut(self.bounds()),
            None => Bounds::EVERYTHING,
        };
        let volume = ClipVolume::new(cut, DAffine3::IDENTITY);
        volume.clip_mesh(self.tessellate_within(projector, &volume).mesh)
    }

    /// Returns a crack-free mesh that is within the projector's tolerance wherever it is in view and
    /// in `volume`. It is not clipped to either.
    ///
    /// The error in depth always counts, whatever `measures_depth` says. A surface that would need
    /// more than about a million triangles gets a coarser mesh.
    pub fn tessellate_within(&self, projector: &Projector, volume: &ClipVolume) -> Tessellation {
        match &self.0 {
            SurfaceKind::Derived(derived) => derived.tessellate_within(projector, volume),
            SurfaceKind::Faceted(fixed) => fixed.mesh.clone().into(),
            SurfaceKind::Sampled(grid) => grid.tessellation.mesh.clone().into(),
            SurfaceKind::Curved(patch_set, placement) => {
                let projector = placement.local_projector(projector);
                let volume = &volume.preimage(placement.matrix());
                let cached = (Arc::ptr_eq(patch_set, &UNIT_SPHERE) && !volume.has_sizing())
                    .then(|| icosphere::tessellate(&projector));
                let mut tessellation = cached
                    .flatten()
                    .map_or_else(|| patch_set.tessellate(&projector, volume), Tessellation::from);
                let mesh = Arc::make_mut(&mut tessellation.mesh);
                mesh.positions.iter_mut().for_each(|point| *point = placement.apply(*point));
                mesh.deviation.iter_mut().for_each(|bound| *bound *= placement.scale as f32);
                tessellation
            }
        }
    }

    /// Returns the lines of constant u, and of constant v, that divide each range into equal
    /// `strips`, including the borders.
    ///
    /// A count of zero gives no lines in that direction. A faceted surface has no isolines.
    pub fn isolines(&self, projector: &Projector, strips: [usize; 2]) -> Isolines {
        self.parameter_lines(projector, Some(strips), &[])
    }

    pub(in crate::geometry) fn parameter_lines(
        &self,
        projector: &Projector,
        strips: Option<[usize; 2]>,
        drawn: &[EdgeChain],
    ) -> Isolines {
        let (patches, bounds, placement) = match &self.0 {
            SurfaceKind::Derived(derived) => return derived.isolines(projector, strips),
            SurfaceKind::Faceted(_) => return Isolines::default(),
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
        let mut lines = isolines::find_isolines(
            patches,
            self.survey(),
            bounds,
            &placement.local_projector(projector),
            strips,
            &drawn,
        );
        for point in lines.chains.iter_mut().flat_map(|chain| &mut chain.points) {
            *point = placement.apply(*point);
        }
        lines
    }
}
