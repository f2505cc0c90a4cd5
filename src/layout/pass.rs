//! Objects that are drawn together, and so can hide one another.

use glam::Vec4Swizzles;
use rayon::prelude::*;

use super::context::PassContext;
use super::item::PageItem;
use super::project::project_objects;
use crate::scene::{BoundsAccuracy, HiddenStyle, Object, Outlined, Shape};

pub struct Pass {
    pub context: PassContext,
    /// If not, each object is wholly in front of or behind any other, and the items are in order.
    pub needs_depth: bool,
    /// No object is split between two, and a flat pass paints each on a thread of its own.
    pub batches: Vec<Vec<PageItem>>,
}

impl Pass {
    pub fn new(objects: &[&Object], context: PassContext) -> Self {
        let ordered = painters_order(objects, &context);
        let needs_depth = ordered.is_none();
        Self {
            context,
            needs_depth,
            batches: project_objects(ordered.as_deref().unwrap_or(objects), &context, needs_depth),
        }
    }

    pub fn items(&self) -> impl Iterator<Item = &PageItem> {
        self.batches.iter().flatten()
    }
}

/// The objects from back to front, if painting them so is all that visibility asks.
pub fn painters_order<'a>(
    objects: &[&'a Object],
    context: &PassContext,
) -> Option<Vec<&'a Object>> {
    let [depth, weight] = [2, 3].map(|row| context.to_page.row(row));
    let looks_down = depth.xy() == glam::DVec2::ZERO && weight.xy() == glam::DVec2::ZERO;
    if !looks_down {
        return None;
    }
    let depth_sign = (depth.z * weight.w - depth.w * weight.z).signum();
    let level = |&object: &&'a Object| {
        let bounds = object.bounds(BoundsAccuracy::Hull);
        let is_level = bounds.min.z >= bounds.max.z && !matches!(object.shape, Shape::Solid(_));
        // Adding zero makes -0 the same level as 0.
        is_level.then_some((
            if bounds.is_empty() { 0.0 } else { depth_sign * bounds.min.z + 0.0 },
            object,
        ))
    };
    let mut levels: Vec<_> =
        objects.par_iter().with_min_len(1024).map(level).collect::<Option<_>>()?;
    levels.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut ordered: Vec<_> = levels.into_iter().map(|(_, object)| object).collect();

    // What is to show through a fill is under it only in name.
    let is_filled =
        |object: &&Object| matches!(object.shape, Shape::Outlined(Outlined { fill: Some(_), .. }));
    let covered = ordered.iter().rposition(is_filled).map_or(0, |last| last + 1);
    ordered[..covered].sort_by_key(|object| object.is_always_visible_label());
    let last = ordered.iter().rposition(is_filled).unwrap_or(0);
    (!ordered[..last].iter().any(|object| shows_through(object))).then_some(ordered)
}

fn shows_through(object: &Object) -> bool {
    let hidden = match &object.shape {
        Shape::Outlined(flat) => flat.stroke.as_ref().map(|ink| ink.hidden),
        Shape::Markers(markers) => Some(markers.hidden),
        Shape::Label(label) => Some(label.hidden),
        _ => None,
    };
    hidden.is_some_and(|hidden| hidden != HiddenStyle::Hide)
}
