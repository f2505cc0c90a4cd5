//! Computes a boolean for one view.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::DVec3;
use rayon::prelude::*;

use super::assemble::assemble;
use super::contact::Findings;
use super::evaluate::{Evaluator, Value};
use super::frame::Frame;
use super::operand::{Operand, Operands};
use super::sizing::{keep_seams, refine_at};
use super::tree::{Expression, Leaf};
use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::{ClipVolume, Tessellation};

/// The most triangles for all the curved operands together. Beyond it they are made coarser.
const MAX_CURVED_TRIANGLES: usize = 3_000_000;

/// How many times the tolerance may be doubled to keep within that.
const MAX_COARSENINGS: u32 = 16;

pub struct Tessellator<'a> {
    pub expression: &'a Expression,
    pub leaves: &'a [Leaf],
    /// A box around the result.
    pub hull: Bounds,
    pub projector: Projector,
}

impl Tessellator<'_> {
    /// Returns a mesh that is within the tolerance, though its shallow seams may not be.
    pub fn rough(&self) -> Tessellation {
        self.finish(self.evaluate(&vec![ClipVolume::default(); self.leaves.len()]))
    }

    /// Returns a mesh whose seams are within the tolerance too, and that is finer where `volume`
    /// asks. Only a result with shallow seams is computed twice.
    pub fn refined(&self, volume: &ClipVolume) -> Tessellation {
        let local = |leaf: &Leaf| volume.sizing_only().preimage(leaf.transform.into());
        let mut volumes = Vec::from_iter(self.leaves.iter().map(local));
        let (mut value, operands) = self.evaluate(&volumes);
        let mut crossings = std::mem::take(&mut value.findings.crossings);
        keep_seams(&mut crossings, &value.mesh, &operands);
        if crossings.is_empty() || value.findings.is_incomplete || value.findings.is_coarse {
            return self.finish((value, operands));
        }
        drop((value, operands));
        refine_at(&crossings, self.leaves, self.frame(), &mut volumes);
        self.finish(self.evaluate(&volumes))
    }

    fn frame(&self) -> Frame {
        Frame::around(self.hull)
    }

    fn evaluate(&self, volumes: &[ClipVolume]) -> (Value, Operands) {
        let (meshes, is_coarse) = self.tessellate_leaves(volumes);
        let needs_normals = !self.leaves.iter().all(|leaf| leaf.surface.is_faceted());
        let operand =
            |(leaf, mesh)| Operand::new(leaf, mesh, &self.projector, self.frame(), needs_normals);
        let operands: Vec<_> = self.leaves.par_iter().zip(meshes).map(operand).collect();
        let is_any_left_out = operands.iter().any(Option::is_none);
        let operands = Operands(operands.into_iter().map(Option::unwrap_or_default).collect());
        let mut value = Evaluator { operands: &operands }.evaluate(self.expression);
        value.findings.is_incomplete |= is_any_left_out;
        value.findings.is_coarse = is_coarse;
        (value, operands)
    }

    fn finish(&self, (value, operands): (Value, Operands)) -> Tessellation {
        let mesh = Arc::new(assemble(&value.mesh, &operands, &value.findings, self.frame()));
        let Findings { is_coarse, is_incomplete, .. } = value.findings;
        Tessellation { mesh, is_undersampled: is_coarse, is_incomplete }
    }

    /// Returns the mesh of each leaf, and whether any is coarser than the tolerance.
    fn tessellate_leaves(&self, volumes: &[ClipVolume]) -> (Vec<Arc<Mesh>>, bool) {
        let attempt = |coarsening: u32| {
            let tolerance = self.projector.tolerance * f64::from(1 << coarsening);
            let (projector, count) =
                (Projector { tolerance, ..self.projector }, AtomicUsize::new(0));
            let tessellate = |(leaf, volume): (&Leaf, &ClipVolume)| {
                if !self.may_be_seen(leaf) {
                    return Some(Arc::new(Mesh::default()).into());
                }
                let result =
                    leaf.surface.tessellate_within(&leaf.local_projector(&projector), volume);
                let added = result.mesh.triangles.len() * usize::from(leaf.surface.is_adaptive());
                let total = count.fetch_add(added, Ordering::Relaxed) + added;
                (total <= MAX_CURVED_TRIANGLES || coarsening == MAX_COARSENINGS).then_some(result)
            };
            let all: Vec<Tessellation> =
                self.leaves.par_iter().zip(volumes).map(tessellate).collect::<Option<_>>()?;
            let is_coarse = coarsening > 0 || all.iter().any(|it| it.is_undersampled);
            Some((all.into_iter().map(|it| it.mesh).collect(), is_coarse))
        };
        (0..=MAX_COARSENINGS).find_map(attempt).unwrap_or_default()
    }

    /// A leaf that is out of view, or apart from the result, changes nothing that can be seen.
    fn may_be_seen(&self, leaf: &Leaf) -> bool {
        let hull = leaf.hull();
        let margin = DVec3::splat(1e-6 * hull.size().max_element());
        let shared = hull.expanded(margin).intersection(self.hull);
        shared.is_finite() && !shared.is_empty() && self.projector.may_be_visible(shared.corners())
    }
}
