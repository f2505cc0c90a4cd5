//! Which panels share one scale if the scene does not say.
//!
//! As in a technical drawing, parallel views of the same objects do, whatever notes each adds. Views
//! along an axis are also centred on those objects, so that they line up.

use glam::{DVec2, DVec3};

use super::planar::page_axes;
use super::plot::Plot;
use crate::base::Bounds;
use crate::geometry::camera::{Aspect, Camera, PaddedBounds, Viewpoint};
use crate::scene::{
    BoundsAccuracy, CoordinateSpace, Fit, Object, Outlined, Panel, ResolvedScene, Shape,
};

/// What a panel adds to the objects that all panels show.
#[derive(Clone, Copy, Debug)]
pub struct PanelAdditions {
    kind: AdditionKind,
    /// The bounds of its own objects and of the common ones, if it adds construction lines.
    own: Bounds,
    common: Bounds,
}

/// In order of how much they make a panel a figure of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum AdditionKind {
    /// Text and measures.
    Notes,
    /// Lines, points and flat shapes that explain the common objects, such as a centre line.
    Construction,
    Content,
}

impl PanelAdditions {
    pub fn measure_all(scene: &ResolvedScene) -> Vec<Self> {
        let mut views =
            scene.panels.iter().map(|panel| &panel.camera).filter(|it| it.is_parallel());
        let direction = |camera: &Camera| (camera.viewpoint, camera.projection, camera.vertical);
        let first = views.next().map(direction);
        let views_differ = views.any(|camera| Some(direction(camera)) != first);
        let has_solid = scene.panels.len() > 1
            && scene.objects.iter().any(|it| matches!(it.shape, Shape::Solid(_)));
        // Panels with one view usually compare their own curves, which are then their content.
        let kind_of = |object: &Object| match &object.shape {
            _ if object.kind.is_none() => AdditionKind::Notes,
            Shape::Label(_) | Shape::Annotation(_) | Shape::Group(_) => AdditionKind::Notes,
            Shape::Solid(_) | Shape::Axes(_) => AdditionKind::Content,
            _ if views_differ || (has_solid && is_dashed(object)) => AdditionKind::Construction,
            _ => AdditionKind::Content,
        };
        // A section is centred on the whole part, as is a view with construction lines.
        let least_kind = |panel: &Panel| match panel.inherited.as_deref() {
            None => AdditionKind::Notes,
            Some([]) => AdditionKind::Content,
            Some(_) => AdditionKind::Construction,
        };
        let kind_of_panel =
            |panel: &Panel| panel.objects.iter().map(kind_of).fold(least_kind(panel), Ord::max);
        let mut common = None;
        let measure = |panel: &Panel| match kind_of_panel(panel) {
            kind @ AdditionKind::Construction => {
                let common = *common.get_or_insert_with(|| world_bounds(&scene.objects));
                Self { kind, own: world_bounds(&panel.objects), common }
            }
            kind => Self { kind, own: Bounds::EMPTY, common: Bounds::EMPTY },
        };
        scene.panels.iter().map(measure).collect()
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            kind: self.kind.max(other.kind),
            own: self.own.union(other.own),
            common: self.common.union(other.common),
        }
    }

    /// Whether the panel's own objects are no farther from the common ones than those are long.
    /// Otherwise a shared scale would shrink the other panels to no purpose.
    fn is_near_common(self) -> bool {
        let reach = self.common.size().max_element();
        let near = self.common.expanded(DVec3::splat(reach));
        !self.common.is_empty() && near.union(self.own) == near
    }
}

pub struct ScaleSharing {
    is_included: Vec<bool>,
    /// The bounds of the common objects, if construction lines may have moved a camera's target off
    /// their centre. Otherwise empty.
    common: Bounds,
}

impl ScaleSharing {
    pub fn new(plots: &[Plot], additions: impl Fn(&Plot) -> PanelAdditions, fit: Fit) -> Self {
        let mut sharing = Self { is_included: Vec::new(), common: Bounds::EMPTY };
        let may_share = fit == Fit::Auto && plots.len() > 1;
        for plot @ Plot { panel, camera, view, axes, .. } in plots {
            let additions = additions(plot);
            let has_own_scale = view.window.is_some()
                || camera.scale().is_some()
                || panel.viewport.is_some()
                || camera.viewport.is_some()
                || camera.aspect == Aspect::Stretch;
            let is_view_of_common = match additions.kind {
                AdditionKind::Notes => true,
                AdditionKind::Construction => axes.is_none() && additions.is_near_common(),
                AdditionKind::Content => false,
            };
            let is_included =
                may_share && camera.is_parallel() && !has_own_scale && is_view_of_common;
            sharing.is_included.push(is_included);
            if is_included {
                sharing.common = sharing.common.union(additions.common);
            }
        }
        sharing
    }

    pub fn includes(&self, index: usize) -> bool {
        self.is_included[index]
    }

    /// Returns the `bounds` of a panel, made symmetric about the common objects if its view must
    /// line up with the others.
    pub fn centered_bounds(
        &self,
        index: usize,
        Plot { camera, view, axes, .. }: &Plot,
        bounds: &[PaddedBounds],
    ) -> Vec<PaddedBounds> {
        let is_axis_aligned = axes.is_none()
            && camera.target.is_none()
            && matches!(camera.viewpoint, Some(Viewpoint::Angles { .. }))
            && page_axes(view, camera, false).is_some();
        if !(is_axis_aligned && self.includes(index)) {
            return bounds.to_vec();
        }
        let common = Some(self.common).filter(|it| !it.is_empty());
        let center = common.and_then(|it| view.project_to_plane(it.center()));
        let mirrored = bounds.iter().map(|it| it.mirrored(center.unwrap_or(DVec2::ZERO)));
        bounds.iter().copied().chain(mirrored).collect()
    }
}

fn is_dashed(object: &Object) -> bool {
    matches!(&object.shape, Shape::Outlined(Outlined { stroke: Some(it), .. }) if it.pen.dash.is_some())
}

fn world_bounds(objects: &[Object]) -> Bounds {
    let in_world = objects.iter().filter(|object| object.space == CoordinateSpace::World);
    in_world.map(|object| object.bounds(BoundsAccuracy::Framing)).fold(Bounds::EMPTY, Bounds::union)
}
