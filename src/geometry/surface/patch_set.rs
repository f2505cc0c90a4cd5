//! A curved surface as a set of parametric patches.

use std::sync::{Arc, OnceLock};

use super::extent::SampledExtent;
use super::lattice::Lattice;
use super::parametric_patch::ParametricPatch;
use super::refine;
use super::stitch::{self, EndCap};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;

/// Patches that are joined wherever their borders meet, and any flat caps that close them.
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

    /// Returns the bounds and framing points, which are sampled on first use.
    pub fn extent(&self) -> &SampledExtent {
        // Computing inside `get_or_init` could deadlock: a rayon thread that waits for parallel
        // work runs other jobs meanwhile, and one of those may call this too.
        self.extent.get().unwrap_or_else(|| {
            let extent = SampledExtent::new(&self.patches);
            self.extent.get_or_init(|| extent)
        })
    }

    pub fn tessellate(&self, projector: &Projector) -> Arc<Mesh> {
        let (mut lattice, cells) = Lattice::new(&self.patches, self.extent().bounds);
        let leaves = refine::refine(&mut lattice, cells, projector);
        stitch::stitch(lattice, &leaves, &self.caps, projector.axis_scales())
    }
}
