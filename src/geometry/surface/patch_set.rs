//! A curved surface as a set of parametric patches.

use std::sync::{Arc, OnceLock};

use glam::{BVec2, DMat3};

use super::clip_volume::ClipVolume;
use super::end_cap::EndCap;
use super::extent::SampledExtent;
use super::formula::Survey;
use super::lattice::Lattice;
use super::parametric_patch::ParametricPatch;
use super::refine;
use super::stitch;
use crate::base::get_or_compute;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Measures, Mesh};

/// The mesh of a surface for one view.
#[derive(Clone, Debug)]
pub struct Tessellation {
    pub mesh: Arc<Mesh>,
    /// Whether the budget of triangles ran out before the mesh was within the tolerance.
    pub is_undersampled: bool,
    /// Whether a step of a boolean failed, so that some of its solids are missing.
    pub is_incomplete: bool,
}

/// How the picture of an object falls short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shortfall {
    Undersampled,
    IncompleteBoolean,
}

impl From<Arc<Mesh>> for Tessellation {
    fn from(mesh: Arc<Mesh>) -> Self {
        Self { mesh, is_undersampled: false, is_incomplete: false }
    }
}

/// Patches that are joined wherever their borders meet, and any flat caps that close them.
#[derive(Debug)]
pub struct PatchSet {
    pub patches: Vec<ParametricPatch>,
    /// The area and volume, if there are formulas for them.
    pub exact_measures: Option<Measures>,
    /// The survey of the only patch, if that is a user's formula.
    pub survey: Option<Box<Survey>>,
    /// The part that is seen from outside, if the rest lies within it.
    pub outer_sheet: Option<Arc<PatchSet>>,
    caps: Vec<EndCap>,
    /// For each patch, whether its borders at the lowest u and at the lowest v are creases whatever
    /// their angle. It may be empty.
    creases: Vec<BVec2>,
    extent: OnceLock<SampledExtent>,
}

impl PatchSet {
    pub fn new(patches: Vec<ParametricPatch>) -> Self {
        Self::with_caps(patches, Vec::new())
    }

    pub fn with_caps(patches: Vec<ParametricPatch>, caps: Vec<EndCap>) -> Self {
        Self {
            patches,
            exact_measures: None,
            survey: None,
            outer_sheet: None,
            caps,
            creases: Vec::new(),
            extent: OnceLock::new(),
        }
    }

    pub fn with_creases(self, creases: Vec<BVec2>) -> Self {
        Self { creases, ..self }
    }

    pub fn from_formula(patch: ParametricPatch, survey: Survey) -> Self {
        Self { survey: Some(Box::new(survey)), ..Self::new(vec![patch]) }
    }

    pub fn with_measures(self, area: f64, volume: f64) -> Self {
        Self { exact_measures: Some(Measures { area: Some(area), volume: Some(volume) }), ..self }
    }

    /// Returns it turned about the origin.
    pub fn rotated(self, rotation: DMat3) -> Self {
        let patches = self.patches.iter().map(|patch| patch.mapped(move |point| rotation * point));
        Self { patches: patches.collect(), outer_sheet: None, extent: OnceLock::new(), ..self }
    }

    pub fn has_caps(&self) -> bool {
        !self.caps.is_empty()
    }

    /// Returns the bounds and framing points, which are sampled on first use.
    pub fn extent(&self) -> &SampledExtent {
        match &self.survey {
            Some(survey) => &survey.extent,
            None => get_or_compute(&self.extent, || SampledExtent::new(&self.patches)),
        }
    }

    pub fn tessellate(&self, projector: &Projector, volume: &ClipVolume) -> Tessellation {
        let (mut lattice, cells) = Lattice::new(&self.patches, self.extent().bounds);
        lattice.survey = self.survey.as_deref();
        let leaves = refine::refine(&mut lattice, cells, projector, volume);
        let mesh =
            stitch::stitch(lattice, &leaves, &self.caps, &self.creases, projector.axis_scales());
        let is_undersampled = leaves.iter().any(|leaf| leaf.is_undersampled);
        Tessellation { is_undersampled, ..mesh.into() }
    }
}
