//! A boolean as a surface, which is computed when it is asked for.

use std::sync::{Arc, Mutex, OnceLock, Weak};

use glam::{DAffine3, DVec3};

use super::extent::Extent;
use super::isolines::find_isolines;
use super::tessellate::Tessellator;
use super::tree::{Expression, Leaf, Operation};
use crate::base::{Bounds, Rect, get_or_compute};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::{
    ClipVolume, DerivedSurface, Isolines, ParametricPatch, Surface, Tessellation,
};

/// The tolerance of the mesh from which the extent is found, as a fraction of the result's size.
const EXTENT_TOLERANCE: f64 = 1e-3;

/// A tree of operations on solids.
#[derive(Clone, Debug)]
pub enum CsgTree {
    /// A closed surface, with its transform into the coordinates of the result.
    Leaf(Surface, DAffine3),
    Node(Operation, Vec<CsgTree>),
}

impl CsgTree {
    /// Returns the surface of the result, whose bounds are empty if nothing is left. Its parts are
    /// those of each leaf in turn, depth first.
    pub fn into_surface(self) -> Surface {
        let mut leaves = Vec::new();
        let expression = self.flatten(DAffine3::IDENTITY, &mut leaves);
        let hull = expression.hull(&leaves);
        let (fixed_mesh, extent, latest) = Default::default();
        Surface::derived(Boolean {
            tree: self,
            expression,
            leaves,
            hull,
            fixed_mesh,
            extent,
            latest,
        })
    }

    /// Returns the tree that `surface` was made from, if it is a boolean.
    pub fn of(surface: &Surface) -> Option<&Self> {
        surface.downcast::<Boolean>().map(|boolean| &boolean.tree)
    }

    /// Appends its leaves to `leaves`. One that is itself a boolean adds its own.
    fn flatten(&self, outer: DAffine3, leaves: &mut Vec<Leaf>) -> Expression {
        match self {
            Self::Node(operation, children) => {
                Expression::node(*operation, children.iter().map(|it| it.flatten(outer, leaves)))
            }
            Self::Leaf(surface, transform) => {
                let transform = outer * *transform;
                if let Some(tree) = Self::of(surface) {
                    return tree.flatten(transform, leaves);
                }
                let first_part = part_count(leaves);
                leaves.push(Leaf { surface: surface.outer_sheet(), transform, first_part });
                Expression::Leaf(leaves.len() - 1)
            }
        }
    }
}

fn part_count(leaves: &[Leaf]) -> usize {
    leaves.last().map_or(0, |leaf| leaf.parts().end)
}

#[derive(Debug)]
struct Boolean {
    tree: CsgTree,
    expression: Expression,
    leaves: Vec<Leaf>,
    hull: Bounds,
    /// The result, if no leaf depends on the view.
    fixed_mesh: OnceLock<Tessellation>,
    extent: OnceLock<Extent>,
    latest: LatestMesh,
}

/// The mesh of the latest view, for as long as someone else holds it. Isolines are trimmed to it.
#[derive(Debug, Default)]
struct LatestMesh(Mutex<Option<(Projector, Weak<Mesh>)>>);

impl LatestMesh {
    fn store(&self, projector: &Projector, mesh: &Arc<Mesh>) {
        if let Ok(mut latest) = self.0.lock() {
            *latest = Some((*projector, Arc::downgrade(mesh)));
        }
    }

    fn load(&self, projector: &Projector) -> Option<Arc<Mesh>> {
        let (view, mesh) = self.0.lock().ok()?.clone()?;
        let key = |it: &Projector| (it.matrix, it.region, it.tolerance);
        mesh.upgrade().filter(|_| key(&view) == key(projector))
    }
}

impl Boolean {
    fn tessellator(&self, projector: &Projector) -> Tessellator<'_> {
        let projector = cropped(projector, self.hull);
        Tessellator {
            expression: &self.expression,
            leaves: &self.leaves,
            hull: self.hull,
            projector,
        }
    }

    fn fixed_mesh(&self) -> Tessellation {
        let compute = || self.tessellator(&Projector::around(self.hull, EXTENT_TOLERANCE)).rough();
        get_or_compute(&self.fixed_mesh, compute).clone()
    }

    fn extent(&self) -> &Extent {
        get_or_compute(&self.extent, || {
            if self.has_fixed_mesh() {
                return Extent::of_points(&self.fixed_mesh().mesh.positions, 0.0, self.hull);
            }
            Extent::of_expression(&self.expression, &self.leaves)
                .unwrap_or_else(|| self.sampled_extent())
        })
    }

    /// Measures a coarse result. One that is far smaller than the hull needs a second look.
    fn sampled_extent(&self) -> Extent {
        let size = |bounds: Bounds| bounds.size().max_element();
        let sample = |tolerance: f64| {
            let mesh = self.tessellator(&Projector::around(self.hull, tolerance)).rough().mesh;
            Extent::of_points(&mesh.positions, 2.0 * tolerance * size(self.hull), self.hull)
        };
        let extent = sample(EXTENT_TOLERANCE);
        let share = size(extent.bounds) / size(self.hull);
        if share > 0.25 { extent } else { sample(EXTENT_TOLERANCE * share.max(0.05)) }
    }
}

/// Narrows the view to where `bounds` are on the page, so that a large cutter is coarse elsewhere.
fn cropped(projector: &Projector, bounds: Bounds) -> Projector {
    let corners = bounds.corners().into_iter().map(|it| Some(projector.project(it)?.truncate()));
    let Some(outline) = corners.collect::<Option<Rect>>() else { return *projector };
    let margin = 0.02 * outline.size().max_element() + 20.0 * projector.tolerance;
    let region = projector.region.intersection(outline.expanded(margin));
    if region.has_area() { Projector { region, ..*projector } } else { *projector }
}

impl DerivedSurface for Boolean {
    fn bounds(&self) -> Bounds {
        self.extent().bounds
    }

    fn framing_points(&self) -> &[DVec3] {
        &self.extent().points
    }

    fn triangle_count(&self) -> usize {
        self.leaves.iter().map(|leaf| leaf.surface.triangle_count()).sum()
    }

    fn is_faceted(&self) -> bool {
        self.leaves.iter().all(|leaf| leaf.surface.is_faceted())
    }

    fn is_adaptive(&self) -> bool {
        self.leaves.iter().any(|leaf| leaf.surface.is_adaptive())
    }

    fn has_fixed_mesh(&self) -> bool {
        self.leaves.iter().all(|leaf| leaf.surface.has_fixed_mesh())
    }

    fn tessellate_within(&self, projector: &Projector, volume: &ClipVolume) -> Tessellation {
        if self.has_fixed_mesh() {
            return self.fixed_mesh();
        }
        let result = self.tessellator(projector).refined(volume);
        if !volume.has_sizing() {
            self.latest.store(projector, &result.mesh);
        }
        result
    }

    fn isolines(&self, projector: &Projector, strips: Option<[usize; 2]>) -> Isolines {
        if self.is_faceted() {
            return Isolines::default();
        }
        let tessellate = || self.tessellate_within(projector, &ClipVolume::default()).mesh;
        let mesh = self.latest.load(projector).unwrap_or_else(tessellate);
        find_isolines(&mesh, &self.leaves, projector, strips)
    }

    fn part_count(&self) -> usize {
        part_count(&self.leaves)
    }

    fn part_patches(&self, part: usize) -> Vec<ParametricPatch> {
        let Some(&Leaf { ref surface, transform, first_part }) =
            Leaf::with_part(&self.leaves, part)
        else {
            return Vec::new();
        };
        let place =
            |patch: &ParametricPatch| patch.mapped(move |it| transform.transform_point3(it));
        surface.part_patches(part - first_part).iter().map(place).collect()
    }

    fn find_opening(&self) -> Option<[DVec3; 2]> {
        None
    }
}
