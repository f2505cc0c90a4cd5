//! Axes drawn as a box: a rectangle around a 2D plot, or the three far walls of a 3D one.
//!
//! The far walls are behind everything in the box, so they need no depth test.

use glam::{DVec2, DVec3, Vec4Swizzles};

use super::primitives::{line, pixel_center, rectangle, segments};
use super::ticks::TickLayout;
use crate::base::Rect;
use crate::base::color::Color;
use crate::geometry::camera::ViewTransform;
use crate::layout::plot::AxesLayout;
use crate::scene::{GridLines, Object, StrokeStyle};

/// Maps a world point to CSS pixels, or to `None` if it is behind the eye.
pub type ProjectFn<'a> = &'a dyn Fn(DVec3) -> Option<DVec2>;

/// Returns `point` with one coordinate replaced.
pub fn with_coordinate(mut point: DVec3, axis: usize, value: f64) -> DVec3 {
    point[axis] = value;
    point
}

pub fn grid_style(color: Color, layout: &AxesLayout) -> StrokeStyle {
    StrokeStyle::solid(color, layout.axes.stroke.pen.width.min(1.0))
}

/// Returns the parts of a 2D plot's axes that go behind its objects, and those that go in front.
pub fn box_axes_2d(
    layout: &AxesLayout,
    page_axes: [usize; 2],
    project: ProjectFn,
) -> [Vec<Object>; 2] {
    let AxesLayout { axes, ranges, .. } = *layout;
    let rect: Rect = ranges.corners().into_iter().filter_map(project).map(pixel_center).collect();
    if rect.is_empty() {
        return Default::default();
    }
    let (mut behind, mut in_front) = (Vec::new(), vec![rectangle(rect, Some(&axes.stroke), None)]);
    let mut label_rects = Vec::new();
    for (side, axis) in page_axes.into_iter().enumerate() {
        let along = DVec2::AXES[side];
        let position = |value| {
            Some(
                pixel_center(project(with_coordinate(ranges.min, axis, value))?) * along
                    + rect.min * (1.0 - along),
            )
        };
        let tick_layout = TickLayout::for_axis(layout, axis, &position, along - 1.0);
        let ticks = tick_layout.place_ticks(&mut label_rects);
        if let GridLines::Always(color) = axes.grid {
            let lines =
                ticks.iter().map(|it| [it.position, it.position + rect.size() * (1.0 - along)]);
            behind.push(segments(lines, &grid_style(color, layout)));
        }
        in_front.extend(tick_layout.objects(ticks, &axes.stroke, axes.axes[axis].label.as_ref()));
    }
    [behind, in_front]
}

/// Returns the parts of a 3D plot's axes that go behind its objects, and those that go in front.
pub fn box_axes_3d(
    layout: &AxesLayout,
    view: &ViewTransform,
    project: ProjectFn,
) -> [Vec<Object>; 2] {
    let AxesLayout { axes, ranges, .. } = *layout;
    // The corner in which the three far walls meet, and the one opposite.
    let eye = view.to_view.inverse() * view.eye;
    let is_above = (eye.xyz() - ranges.center() * eye.w).cmpge(DVec3::ZERO);
    let (far, near) = (
        DVec3::select(is_above, ranges.min, ranges.max),
        DVec3::select(is_above, ranges.max, ranges.min),
    );
    let segment = |from: DVec3, axis: usize| {
        Some([project(from)?, project(with_coordinate(from, axis, near[axis]))?])
    };

    let (mut grid, mut walls, mut axis_lines, mut in_front, mut label_rects) =
        (vec![], vec![], vec![], vec![], vec![]);
    for axis in 0..3 {
        let others = [(axis + 1) % 3, (axis + 2) % 3];
        let wall_edges = others.map(|other| with_coordinate(far, other, near[other]));
        walls.extend(
            [far, wall_edges[0], wall_edges[1]].into_iter().filter_map(|from| segment(from, axis)),
        );
        let (Some(first), Some(second)) =
            (segment(wall_edges[0], axis), segment(wall_edges[1], axis))
        else {
            continue;
        };
        let along = first[1] - first[0];
        if along.length() < 2.0 * axes.label_style.size {
            continue;
        }
        // Tick labels go on the lower of the two edges, or on the left one if the axis is nearly
        // vertical.
        let side = usize::from(along.x.abs() > 0.25 * along.y.abs());
        let chosen = usize::from((second[0] + second[1])[side] < (first[0] + first[1])[side]);
        let (wall_edge, edge) = (wall_edges[chosen], [first, second][chosen]);
        let away = edge[0].midpoint(edge[1]) - project(ranges.center()).unwrap_or(edge[0]);
        let normal = along.perp().normalize() * along.perp().dot(away).signum();
        let extended = segment(with_coordinate(far, axis, ranges.center()[axis]), others[chosen])
            .map(|[from, to]| (to - from).normalize_or_zero());
        let outward =
            extended.filter(|direction| side == 1 && direction.dot(normal) > 0.4).unwrap_or(normal);

        let position = |value| project(with_coordinate(wall_edge, axis, value));
        let tick_layout = TickLayout::for_axis(layout, axis, &position, outward);
        let ticks = tick_layout.place_ticks(&mut label_rects);
        let starts = ticks.iter().map(|tick| with_coordinate(far, axis, tick.value));
        grid.extend(starts.flat_map(|from| others.map(|other| segment(from, other))).flatten());
        axis_lines.push(line(edge, &axes.stroke));
        in_front.extend(tick_layout.objects(ticks, &axes.stroke, axes.axes[axis].label.as_ref()));
    }
    let mut behind = Vec::new();
    if let GridLines::Always(color) | GridLines::InSpace(color) = axes.grid {
        behind.push(segments(grid, &grid_style(color, layout)));
    }
    let color = axes.stroke.pen.color;
    behind.push(segments(walls, &grid_style(Color { alpha: 0.3 * color.alpha, ..color }, layout)));
    behind.extend(axis_lines);
    [behind, in_front]
}
