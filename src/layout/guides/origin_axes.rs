//! Axes drawn as arrows through the origin, or as near to it as their ranges allow.

use glam::{DVec2, DVec3};

use super::axes_objects::{AnchoredLabel, AxesContext, AxesObjects, ProjectFn, with_coordinate};
use super::primitives::{
    label_beside, label_bounds, line, pixel_center, segments, segments_in_space, text,
};
use super::ticks::{PlacedTick, TICK_LENGTH, TickLayout};
use crate::base::Rect;
use crate::scene::{HiddenStyle, Label, Object, Outline, Shape, StrokeStyle};

/// No tick is drawn within this many CSS pixels of an arrow's tip or of the origin.
const TICK_CLEARANCE: f64 = 14.0;

/// If the plot `has_window`, there is no space past the tips, so the titles go beside the arrows.
pub fn axes(context: &AxesContext, page_axes: Option<[usize; 2]>, has_window: bool) -> AxesObjects {
    let AxesContext { axes, ranges, project, room, .. } = *context;
    let origin = DVec3::ZERO.clamp(ranges.min, ranges.max);
    let project =
        |point| project(point).map(if page_axes.is_some() { pixel_center } else { |at| at });
    let mut objects = AxesObjects::default();
    let AxesObjects { behind, in_world, in_front, anchored_labels, world_label_bounds } =
        &mut objects;
    let is_grid_in_world = page_axes.is_none() && context.follows_fill_in_plane(2, origin.z);
    let mut label_rects = Vec::<Rect>::new();
    let shown = page_axes.map_or(vec![0, 1, 2], Vec::from);
    for &axis in &shown {
        let (range, settings) = ([ranges.min[axis], ranges.max[axis]], &axes.axes[axis]);
        let position = |value| project(with_coordinate(origin, axis, value));
        let (Some(start), Some(center), Some(tip)) =
            (position(range[0]), project(origin), position(range[1]))
        else {
            continue;
        };
        let Some(along) = (tip - start).try_normalize() else { continue };
        let outward = along.perp() * -along.perp().element_sum().signum();
        let tick_layout = TickLayout::for_axis(context, axis, &position, outward);
        let mut ticks = tick_layout.place_ticks(&mut label_rects);

        if let Some(style) = context.planar_grid_style() {
            // In 3D, the grid lies in the xy plane.
            let across = shown
                .iter()
                .copied()
                .take(2)
                .find(|&other| other != axis)
                .filter(|_| shown[..2].contains(&axis));
            let lines = ticks.iter().filter_map(|it| {
                let (point, across) = (with_coordinate(origin, axis, it.value), across?);
                Some(
                    [ranges.min, ranges.max].map(|end| with_coordinate(point, across, end[across])),
                )
            });
            if is_grid_in_world {
                in_world.insert(0, segments_in_space(lines, &style));
            } else {
                let lines = lines.filter_map(|[from, to]| Some([project(from)?, project(to)?]));
                behind.insert(0, segments(lines, &style));
            }
        }
        ticks.retain(|it| {
            it.position.distance(tip) > TICK_CLEARANCE
                && it.position.distance(center) > TICK_CLEARANCE
        });
        if page_axes.is_some() {
            behind.push(line([start, tip], &axes.stroke));
            behind.extend(tick_layout.objects(ticks, &axes.stroke, None));
        } else {
            let shaft = Outline::line(range.map(|value| with_coordinate(origin, axis, value)));
            world_label_bounds.extend(ticks.iter().flat_map(|it| &it.label).map(label_bounds));
            in_world.push(Shape::stroked(shaft, axes.stroke.clone()).into());
            in_world.extend(
                ticks.into_iter().flat_map(|it| world_tick(it, origin, axis, context, &project)),
            );
        }
        if let Some(label) = settings.label.as_ref().map(|block| axes.label_style.label(block)) {
            // A word would need much space past the tip of a level axis. In 3D it would lie on the
            // objects instead, which is worse once it has several lines.
            let is_inward = label.block.anchor_bounds.size().x > 2.2
                && along.x.abs() > 0.9
                && (page_axes.is_some() || !room.is_limited());
            let direction = if has_window || is_inward { -outward - along } else { along };
            let gap = if direction == along { along * 5.0 } else { -outward * 8.0 - along * 2.0 };
            let place = |label| label_beside(label, tip + gap, direction);
            let label = match page_axes {
                Some(_) => {
                    let frame = ranges.corners().into_iter().filter_map(project).collect();
                    room.fit_in_frame(label, frame, place)
                }
                None => place(room.fit_upright(label)),
            };
            if page_axes.is_some() || axes.stroke.hidden == HiddenStyle::Hide {
                let anchor = with_coordinate(origin, axis, range[1]);
                anchored_labels.push(AnchoredLabel { anchor, label });
            } else {
                in_front.push(text(label));
            }
        }
    }
    objects
}

/// Returns a tick mark and its label in world coordinates, so that solids can hide them.
fn world_tick(
    tick: PlacedTick,
    origin: DVec3,
    axis: usize,
    context: &AxesContext,
    project: ProjectFn,
) -> Vec<Object> {
    let (point, across) = (with_coordinate(origin, axis, tick.value), usize::from(axis == 0));
    let step = DVec3::AXES[across] * context.ranges.size()[across] / 100.0;
    let page_length = project(point + step).map_or(0.0, |at: DVec2| at.distance(tick.position));
    let half = step * (0.7 * TICK_LENGTH / page_length).min(5.0);
    let mark = Shape::stroked(
        Outline::line([point - half, point + half]),
        StrokeStyle { arrow: None, ..context.axes.stroke.clone() },
    );
    let label = tick.label.map(|label| {
        let offset = label.position.truncate() + label.offset - tick.position;
        text(Label { position: point, offset, hidden: HiddenStyle::Hide, ..label })
    });
    [mark.into()].into_iter().chain(label).collect()
}
