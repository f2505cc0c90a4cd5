//! The interface of surfaces that are made from others, such as booleans and sections.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use glam::DVec3;

use super::clip_volume::ClipVolume;
use super::isolines::Isolines;
use super::parametric_patch::ParametricPatch;
use super::patch_set::Tessellation;
use crate::base::Bounds;
use crate::geometry::camera::Projector;

/// A surface that is made from others, which it tessellates anew for each view.
///
/// Its faces belong to *parts*, such as the operands of a boolean or the cap of a section. Each
/// method answers for the method of the same name on `Surface`.
pub trait DerivedSurface: Any + Debug + Send + Sync {
    fn bounds(&self) -> Bounds;

    fn framing_points(&self) -> &[DVec3];

    fn triangle_count(&self) -> usize;

    fn is_faceted(&self) -> bool;

    fn is_adaptive(&self) -> bool;

    fn has_fixed_mesh(&self) -> bool {
        !self.is_adaptive()
    }

    fn is_flattened(&self) -> bool {
        false
    }

    fn has_poles(&self) -> bool {
        false
    }

    fn pole_cut(&self, _limits: Bounds) -> Bounds {
        Bounds::EVERYTHING
    }

    fn restricted_to(&self, _region: Bounds) -> Option<Arc<dyn DerivedSurface>> {
        None
    }

    /// The mesh's `object_ids` give the part of each triangle. If they are absent, it is part 0.
    fn tessellate_within(&self, projector: &Projector, volume: &ClipVolume) -> Tessellation;

    /// With no `strips`, each patch has its default number, as for `edges = "all"`.
    fn isolines(&self, projector: &Projector, strips: Option<[usize; 2]>) -> Isolines;

    fn part_count(&self) -> usize;

    fn part_patches(&self, part: usize) -> Vec<ParametricPatch>;

    fn find_opening(&self) -> Option<[DVec3; 2]>;
}
