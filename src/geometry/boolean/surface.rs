//! A boolean as a surface, which is computed when it is asked for.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::assemble::assemble;
use super::evaluate::Evaluator;
use super::extent::Extent;
use super::frame::Frame;
use super::operand::{Operand, Operands};
use super::tree::{Expression, Leaf, Operation};
use crate::base::{Bounds, get_or_compute};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::{
    ClipVolume, DerivedSurface, Isolines, ParametricPatch, Surface, Tessellation,
};

/// The tolerance of the mesh from which the extent is found, as a fraction of the result's size.
const EXTENT_TOLERANCE: f64 = 1e-3;

/// The most triangles for all the curved operands together. Beyond it they are made coarser.
const MAX_CURVED_TRIANGLES: usize = 3_000_000;

/// How many times the tolerance may be doubled to keep within that.
const MAX_COARSENINGS: u32 = 16;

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
        let (fixed_mesh, extent) = Default::default();
        Surface::derived(Boolean { tree: self, expression, leaves, hull, fixed_mesh, extent })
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
                leaves.push(Leaf { surface: surface.clone(), transform, first_part });
                Expression::Leaf(leaves.len() - 1)
            }
        }
    }
}

fn part_count(leaves: &[Leaf]) -> usize {
    leaves.last().map_or(0, |leaf| leaf.first_part + leaf.surface.part_count())
}

#[derive(Debug)]
struct Boolean {
    tree: CsgTree,
    expression: Expression,
    leaves: Vec<Leaf>,
    hull: Bounds,
    /// The result, and whether it is incomplete, if no leaf depends on the view.
    fixed_mesh: OnceLock<(Arc<Mesh>, bool)>,
    extent: OnceLock<Extent>,
}

impl Boolean {
    fn compute(&self, projector: &Projector) -> Tessellation {
        if !self.hull.is_finite() {
            return Arc::new(Mesh::default()).into();
        }
        let frame = Frame::around(self.hull);
        let (meshes, is_coarse) = self.tessellate_leaves(projector);
        let needs_normals = !self.is_faceted();
        let operand = |(leaf, mesh)| Operand::new(leaf, mesh, projector, frame, needs_normals);
        let operands: Vec<_> = self.leaves.par_iter().zip(meshes).map(operand).collect();
        let is_incomplete = operands.iter().any(Option::is_none);
        let operands = Operands(operands.into_iter().map(Option::unwrap_or_default).collect());
        let value = Evaluator { operands: &operands }.evaluate(&self.expression);
        Tessellation {
            mesh: Arc::new(assemble(&value.mesh, &operands, &value.findings, frame)),
            is_undersampled: is_coarse || is_incomplete || value.findings.is_incomplete,
        }
    }

    /// Returns the mesh of each leaf, and whether any is coarser than the tolerance.
    fn tessellate_leaves(&self, projector: &Projector) -> (Vec<Arc<Mesh>>, bool) {
        let attempt = |coarsening: u32| {
            let tolerance = projector.tolerance * f64::from(1 << coarsening);
            let (projector, count) = (Projector { tolerance, ..*projector }, AtomicUsize::new(0));
            let tessellate = |leaf: &Leaf| {
                let tessellation = self.tessellate_leaf(leaf, &projector);
                let added =
                    tessellation.mesh.triangles.len() * usize::from(leaf.surface.is_adaptive());
                let total = count.fetch_add(added, Ordering::Relaxed) + added;
                (total <= MAX_CURVED_TRIANGLES || coarsening == MAX_COARSENINGS)
                    .then_some(tessellation)
            };
            let all: Vec<_> = self.leaves.par_iter().map(tessellate).collect::<Option<_>>()?;
            let is_coarse = coarsening > 0 || all.iter().any(|it| it.is_undersampled);
            Some((all.into_iter().map(|it| it.mesh).collect(), is_coarse))
        };
        (0..=MAX_COARSENINGS).find_map(attempt).unwrap_or_default()
    }

    /// A leaf that is out of view, or apart from the result, changes nothing that can be seen.
    fn tessellate_leaf(&self, leaf: &Leaf, projector: &Projector) -> Tessellation {
        let hull = leaf.hull();
        let margin = DVec3::splat(1e-6 * hull.size().max_element());
        let relevant = hull.expanded(margin).intersection(self.hull);
        if !relevant.is_finite()
            || relevant.is_empty()
            || !projector.may_be_visible(relevant.corners())
        {
            return Arc::new(Mesh::default()).into();
        }
        leaf.surface.tessellate_within(&leaf.local_projector(projector), &ClipVolume::default())
    }

    fn fixed_mesh(&self) -> Tessellation {
        let (mesh, is_undersampled) = get_or_compute(&self.fixed_mesh, || {
            let result = self.compute(&Projector::around(self.hull, EXTENT_TOLERANCE));
            (result.mesh, result.is_undersampled)
        });
        Tessellation { mesh: mesh.clone(), is_undersampled: *is_undersampled }
    }

    fn extent(&self) -> &Extent {
        get_or_compute(&self.extent, || {
            if !self.is_adaptive() {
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
            let mesh = self.compute(&Projector::around(self.hull, tolerance)).mesh;
            Extent::of_points(&mesh.positions, 2.0 * tolerance * size(self.hull), self.hull)
        };
        let extent = sample(EXTENT_TOLERANCE);
        let share = size(extent.bounds) / size(self.hull);
        if share > 0.25 { extent } else { sample(EXTENT_TOLERANCE * share.max(0.05)) }
    }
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

    fn tessellate_within(&self, projector: &Projector, _: &ClipVolume) -> Tessellation {
        if self.is_adaptive() { self.compute(projector) } else { self.fixed_mesh() }
    }

    fn isolines(&self, _: &Projector, _: Option<[usize; 2]>) -> Isolines {
        Isolines::default()
    }

    fn part_count(&self) -> usize {
        part_count(&self.leaves)
    }

    fn part_patches(&self, part: usize) -> Vec<ParametricPatch> {
        let before = &self.leaves[..self.leaves.partition_point(|leaf| leaf.first_part <= part)];
        let Some(&Leaf { ref surface, transform, first_part }) = before.last() else {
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
