//! Projects each kind of object, in parallel batches.

use rayon::prelude::*;

use super::junctions::{may_have_junctions, project_junctions};
use super::object_projector::ObjectProjector;
use super::outlines::OutlineFlattener;
use crate::base::error::NodeId;
use crate::geometry::surface::Shortfall;
use crate::layout::context::PassContext;
use crate::layout::item::PageItem;
use crate::layout::memory::MemoryMeter;
use crate::scene::{Object, Shape};

/// Up to this many objects, each is its own parallel job, since one may be most of the work. Their
/// items form a single batch.
const MAX_UNBATCHED_OBJECTS: usize = 512;

/// The items of consecutive objects.
#[derive(Default)]
pub struct ProjectedBatch {
    pub items: Vec<PageItem>,
    /// The objects that could not be drawn in full.
    pub undersampled: Vec<(NodeId, Shortfall)>,
}

/// Returns the items of `objects` in order, in batches, and then the lines on which solids meet.
/// Fills become meshes if the pass `needs_depth`. Objects are left out once `memory` has run out.
pub fn project_objects(
    objects: &[&Object],
    context: &PassContext,
    needs_depth: bool,
    memory: &MemoryMeter,
) -> Vec<ProjectedBatch> {
    let size =
        if objects.len() <= MAX_UNBATCHED_OBJECTS { 1 } else { (objects.len() / 32).min(1024) };
    let has_junctions = needs_depth && may_have_junctions(objects);
    let project_batch = |(index, objects): (usize, &[&Object])| {
        let items = Vec::with_capacity(objects.len());
        let mut batch = ObjectProjector {
            context,
            needs_depth,
            flattener: OutlineFlattener::default(),
            clipped_runs: Vec::new(),
            items,
            is_undersampled: false,
            is_incomplete: false,
            feature_solids: has_junctions.then(Vec::new),
        };
        let mut undersampled = Vec::new();
        for (object_index, object) in (index * size..).zip(objects) {
            if memory.has_run_out() {
                break;
            }
            let first_item = batch.items.len();
            match &object.shape {
                Shape::Outlined(outlined) => batch.project_outlined(outlined, object, object_index),
                Shape::Markers(markers) => batch.project_markers(markers, object, object_index),
                Shape::Solid(solid) => batch.project_solid(solid, object, object_index),
                Shape::Label(label) => batch.project_label(label, object, object_index),
                _ => {}
            }
            memory.add(&batch.items[first_item..], needs_depth);
            if let Some(solid) = batch.feature_solids.as_deref().and_then(<[_]>::last) {
                memory.add_shared_mesh(solid.triangles_made_for(object_index));
            }
            if batch.flattener.take_is_undersampled() | std::mem::take(&mut batch.is_undersampled) {
                undersampled.extend(object.source.zip(Some(Shortfall::Undersampled)));
            }
            if std::mem::take(&mut batch.is_incomplete) {
                undersampled.extend(object.source.zip(Some(Shortfall::IncompleteBoolean)));
            }
        }
        (ProjectedBatch { items: batch.items, undersampled }, batch.feature_solids)
    };
    let batches = objects.par_chunks(size).with_max_len(1).enumerate().map(project_batch);
    let (mut batches, solids): (Vec<_>, Vec<_>) = batches.unzip();
    if has_junctions && !memory.has_run_out() {
        let solids = solids.into_iter().flatten().flatten().collect();
        let (items, first_skipped) = project_junctions(solids, objects, context);
        memory.add(&items, needs_depth);
        let skipped = first_skipped.and_then(|index| objects[index].source);
        let undersampled = Vec::from_iter(skipped.zip(Some(Shortfall::Undersampled)));
        batches.push(ProjectedBatch { items, undersampled });
    }
    if size > 1 {
        return batches;
    }
    let mut all = ProjectedBatch::default();
    for batch in batches {
        all.items.extend(batch.items);
        all.undersampled.extend(batch.undersampled);
    }
    vec![all]
}
