//! A curved surface, from its sheets to its triangles.

use std::sync::OnceLock;

use super::extent::SampledExtent;
use super::lattice::Lattice;
use super::parametric_patch::ParametricPatch;
use super::refine;
use super::stitch::{self, EndCap};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Tessellation;

/// Sheets that are joined wherever their borders meet.
#[derive(Debug)]
pub struct PatchSet {
    pub patches: Vec<ParametricPatch>,
    caps: Vec<EndCap>,
    extent: OnceLock<SampledExtent>,
}

impl PatchSet {
    pub fn new(patches: Vec<ParametricPatch>) -> Self {
        Self::with_caps(patches, Vec::new())
    }

    pub fn with_caps(patches: Vec<ParametricPatch>, caps: Vec<EndCap>) -> Self {
        Self { patches, caps, extent: OnceLock::new() }
    }

    pub fn extent(&self) -> &SampledExtent {
        // Not `get_or_init`: a thread that waits for parallel work takes other jobs, which may
        // come here too.
        self.extent.get().unwrap_or_else(|| {
            let extent = SampledExtent::new(&self.patches);
            self.extent.get_or_init(|| extent)
        })
    }

    pub fn tessellate(&self, projector: &Projector) -> Tessellation {
        let (mut lattice, cells) = Lattice::new(&self.patches, self.extent().bounds);
        let leaves = refine::refine(&mut lattice, cells, projector);
        stitch::stitch(lattice, &leaves, &self.caps, projector.axis_scales())
    }
}
