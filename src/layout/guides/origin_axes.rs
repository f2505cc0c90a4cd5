//! Axes drawn as arrows through the origin, or as near to it as their ranges allow.

use glam::{DVec2, DVec3};

use super::box_axes::{ProjectFn, grid_style, with_coordinate};
use super::primitives::{label_beside, line, pixel_center, segments, text};
use super::ticks::{PlacedTick, TICK_LENGTH, TickLayout};
use crate::base::Rect;
use crate::layout::plot::AxesLayout;
use crate::scene::{GridLines, HiddenStyle, Label, Object, Outline, Shape, StrokeStyle};

/// No tick is drawn within this many CSS pixels of an arrow's tip or of the origin.
const TICK_CLEARANCE: f64 = 14.0;

/// Returns the parts of the axes that go behind the objects, among them in the world, and in front.
///
/// If the plot `has_window`, there is no space past the tips, so the titles go beside the arrows.
pub fn axes(layout: &AxesLayout, project: ProjectFn, has_window: bool) -> [Vec<Object>; 3] {
    let AxesLayout { axes, ranges, page_axes } = *layout;
    let origin = DVec3::ZERO.clamp(ranges.min, ranges.max);
    let project =
        |point| project(point).map(if page_axes.is_some() { pixel_center } else { |at| at });
    let (mut behind, mut in_world, mut in_front) = (Vec::new(), Vec::new(), Vec::new());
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
        let tick_layout = TickLayout::for_axis(layout, axis, &position, outward);
        let mut ticks = tick_layout.place_ticks(&mut label_rects);

        if let GridLines::Always(color) = axes.grid {
            // In 3D, the grid lies in the xy plane.
            let across = shown
                .iter()
                .copied()
                .take(2)
                .find(|&other| other != axis)
                .filter(|_| shown[..2].contains(&axis));
            let lines = ticks.iter().filter_map(|it| {
                let end = |bound: DVec3| {
                    project(with_coordinate(
                        with_coordinate(origin, axis, it.value),
                        across?,
                        bound[across?],
                    ))
                };
                Some([end(ranges.min)?, end(ranges.max)?])
            });
            behind.insert(0, segments(lines, &grid_style(color, layout)));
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
            in_world.push(Shape::stroked(shaft, axes.stroke.clone()).into());
            in_world.extend(
                ticks.into_iter().flat_map(|it| world_tick(it, origin, axis, layout, &project)),
            );
        }
        if let Some(label) = settings.label.as_ref().map(|block| axes.label_style.label(block)) {
            let direction =
                if has_window || label.block.anchor_bounds.size().x > 2.2 && along.x.abs() > 0.9 {
                    -outward - along
                } else {
                    along
                };
            let gap = if direction == along { along * 5.0 } else { -outward * 8.0 - along * 2.0 };
            in_front.push(text(label_beside(label, tip + gap, direction)));
        }
    }
    [behind, in_world, in_front]
}

/// Returns a tick mark and its label in world coordinates, so that solids can hide them.
fn world_tick(
    tick: PlacedTick,
    origin: DVec3,
    axis: usize,
    layout: &AxesLayout,
    project: ProjectFn,
) -> Vec<Object> {
    let (point, across) = (with_coordinate(origin, axis, tick.value), usize::from(axis == 0));
    let step = DVec3::AXES[across] * layout.ranges.size()[across] / 100.0;
    let page_length = project(point + step).map_or(0.0, |at: DVec2| at.distance(tick.position));
    let half = step * (0.7 * TICK_LENGTH / page_length).min(5.0);
    let mark = Shape::stroked(
        Outline::line([point - half, point + half]),
        StrokeStyle { arrow: None, ..layout.axes.stroke.clone() },
    );
    let label = tick.label.map(|label| {
        let offset = label.position.truncate() + label.offset - tick.position;
        text(Label { position: point, offset, hidden: HiddenStyle::Hide, ..label })
    });
    [mark.into()].into_iter().chain(label).collect()
}
