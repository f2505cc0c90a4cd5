//! A pass: objects that are drawn together, and so can hide one another.

use glam::{DVec2, Vec4Swizzles};
use rayon::prelude::*;

use super::context::PassContext;
use super::item::PageItem;
use super::memory::MemoryMeter;
use super::project::project_objects;
use crate::base::error::{Diagnostic, NodeId};
use crate::geometry::surface::Shortfall;
use crate::scene::{BoundsAccuracy, HiddenStyle, Object, Outlined, Shape};

pub struct Pass {
    pub context: PassContext,
    /// Whether visibility needs depth tests. If not, the pass is flat: each object is wholly in
    /// front of or behind every other, and the items are in back-to-front order.
    pub needs_depth: bool,
    /// The items, in batches that a flat pass paints in parallel. No object spans two batches.
    pub batches: Vec<Vec<PageItem>>,
    /// The objects that ran out of their sampling budget.
    pub undersampled: Vec<(NodeId, Shortfall)>,
    /// The bytes that the items need. If they are not available, some items are missing.
    pub memory: Result<u64, Diagnostic>,
}

impl Pass {
    pub fn new(objects: &[&Object], context: PassContext) -> Self {
        let ordered = painters_order(objects, &context);
        let needs_depth = ordered.is_none();
        let (objects, meter) = (ordered.as_deref().unwrap_or(objects), MemoryMeter::default());
        let batches = project_objects(objects, &context, needs_depth, &meter);
        let undersampled = batches.iter().flat_map(|batch| &batch.undersampled).copied().collect();
        let batches = batches.into_iter().map(|batch| batch.items).collect();
        Self { context, needs_depth, batches, undersampled, memory: meter.total() }
    }

    pub fn items(&self) -> impl Iterator<Item = &PageItem> {
        self.batches.iter().flatten()
    }
}

/// Sorts the objects from back to front, or returns `None` if the painter's algorithm is not enough
/// to draw them correctly.
pub fn painters_order<'a>(
    objects: &[&'a Object],
    context: &PassContext,
) -> Option<Vec<&'a Object>> {
    let [depth, weight] = [2, 3].map(|row| context.to_page.row(row));
    let looks_along_z = depth.xy() == DVec2::ZERO && weight.xy() == DVec2::ZERO;
    if !looks_along_z {
        return None;
    }
    let depth_sign = (depth.z * weight.w - depth.w * weight.z).signum();
    let depth_of = |&object: &&'a Object| {
        if matches!(object.shape, Shape::Solid(_)) || overrides_occlusion(object) {
            return None;
        }
        let bounds = object.bounds(BoundsAccuracy::Hull);
        // Adding zero turns -0 into 0, which `total_cmp` would otherwise tell apart.
        let depth = if bounds.is_empty() { 0.0 } else { depth_sign * bounds.min.z + 0.0 };
        (bounds.min.z >= bounds.max.z).then_some((depth, object))
    };
    let mut depths: Vec<_> =
        objects.par_iter().with_min_len(1024).map(depth_of).collect::<Option<_>>()?;
    depths.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut ordered: Vec<_> = depths.into_iter().map(|(_, object)| object).collect();

    // Labels that are never hidden move above the last fill. Anything else that must show through a
    // fill needs depth tests.
    let is_filled =
        |object: &&Object| matches!(object.shape, Shape::Outlined(Outlined { fill: Some(_), .. }));
    let covered = ordered.iter().rposition(is_filled).map_or(0, |last| last + 1);
    ordered[..covered].sort_by_key(|object| object.is_always_visible_label());
    let last = ordered.iter().rposition(is_filled).unwrap_or(0);
    (!ordered[..last].iter().any(|object| shows_through(object))).then_some(ordered)
}

/// Whether an object's fill hides lines although it is translucent, or shows them although it is
/// opaque. Painting in order can do neither.
pub fn overrides_occlusion(object: &Object) -> bool {
    let Shape::Outlined(Outlined { fill: Some(color), occludes, .. }) = &object.shape else {
        return false;
    };
    *occludes == Some(color.alpha < 1.0)
}

/// Whether an object is still drawn, dashed or whole, where something covers it.
pub fn shows_through(object: &Object) -> bool {
    let hidden = match &object.shape {
        Shape::Outlined(outlined) => outlined.stroke.as_ref().map(|style| style.hidden),
        Shape::Markers(markers) => Some(markers.hidden),
        Shape::Label(label) => Some(label.hidden),
        _ => None,
    };
    hidden.is_some_and(|hidden| hidden != HiddenStyle::Hide)
}
