//! The state that the projection of a batch of objects shares.

use super::junctions::FeatureSolid;
use super::outlines::OutlineFlattener;
use crate::geometry::camera::ClippedRun;
use crate::layout::context::PassContext;
use crate::layout::item::PageItem;

pub struct ObjectProjector<'a> {
    pub context: &'a PassContext,
    pub needs_depth: bool,
    pub flattener: OutlineFlattener,
    pub clipped_runs: Vec<ClippedRun>,
    pub items: Vec<PageItem>,
    /// Whether the current object is a solid that ran out of its sampling budget.
    pub is_undersampled: bool,
    /// Whether it is a boolean that could not be completed.
    pub is_incomplete: bool,
    /// The solids so far that have feature edges. `None` if the pass has no two that could meet.
    pub feature_solids: Option<Vec<FeatureSolid>>,
}
