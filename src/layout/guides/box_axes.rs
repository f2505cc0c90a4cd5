//! Axes drawn as a box: a rectangle around a 2D plot, or the three far walls of a 3D one.
//!
//! The far walls are behind everything in the box, so they need no depth test, unless they must be
//! drawn over a fill that lies in one of them.

use glam::{DVec2, DVec3, Vec4Swizzles};

use super::axes_objects::{AnchoredLabel, AxesContext, AxesObjects, with_coordinate};
use super::primitives::{
    line, line_in_space, pixel_center, rectangle, segments, segments_in_space,
};
use super::ticks::TickLayout;
use crate::base::Rect;
use crate::base::color::Color;
use crate::geometry::camera::ViewTransform;
use crate::scene::{GridLines, Shape};

pub fn box_axes_2d(context: &AxesContext, page_axes: [usize; 2]) -> AxesObjects {
    let AxesContext { axes, ranges, project, .. } = *context;
    let rect: Rect = ranges.corners().into_iter().filter_map(project).map(pixel_center).collect();
    if rect.is_empty() {
        return AxesObjects::default();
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
        let tick_layout = TickLayout::for_axis(context, axis, &position, along - 1.0);
        let ticks = tick_layout.place_ticks(&mut label_rects);
        if let Some(style) = context.planar_grid_style() {
            let lines =
                ticks.iter().map(|it| [it.position, it.position + rect.size() * (1.0 - along)]);
            behind.push(segments(lines, &style));
        }
        in_front.extend(tick_layout.objects(ticks, &axes.stroke, axes.axes[axis].label.as_ref()));
    }
    AxesObjects { behind, in_front, ..AxesObjects::default() }
}

pub fn box_axes_3d(context: &AxesContext, view: &ViewTransform) -> AxesObjects {
    let AxesContext { axes, ranges, project, .. } = *context;
    // The corner in which the three far walls meet, and the one opposite.
    let eye = view.to_view.inverse() * view.eye;
    let is_above = (eye.xyz() - ranges.center() * eye.w).cmpge(DVec3::ZERO);
    let (far, near) = (
        DVec3::select(is_above, ranges.min, ranges.max),
        DVec3::select(is_above, ranges.max, ranges.min),
    );
    let span = |from: DVec3, axis: usize| [from, with_coordinate(from, axis, near[axis])];
    let on_page = |[from, to]: [DVec3; 2]| Some([project(from)?, project(to)?]);
    let segment = |from: DVec3, axis: usize| on_page(span(from, axis));

    let (mut grid, mut walls, mut axis_lines, mut label_rects) = (vec![], vec![], vec![], vec![]);
    let (mut objects, mut inner_marks) = (AxesObjects::default(), Vec::new());
    for axis in 0..3 {
        let others = [(axis + 1) % 3, (axis + 2) % 3];
        let wall_edges = others.map(|other| with_coordinate(far, other, near[other]));
        walls.extend([far, wall_edges[0], wall_edges[1]].map(|from| span(from, axis)));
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
        let tick_layout = TickLayout::for_axis(context, axis, &position, outward);
        let ticks = tick_layout.place_ticks(&mut label_rects);
        let starts = ticks.iter().map(|tick| with_coordinate(far, axis, tick.value));
        grid.extend(starts.flat_map(|from| others.map(|other| span(from, other))));
        axis_lines.push(span(wall_edge, axis));

        let labelled = ticks.iter().filter(|tick| tick.label.is_some()).map(|tick| tick.value);
        let values: Vec<_> = labelled.chain([ranges.center()[axis]]).collect();
        let parts = tick_layout.objects(ticks, &axes.stroke, axes.axes[axis].label.as_ref());
        // An eye that looks into the box sees this edge inside its outline, where objects may be in
        // front of it.
        let across = others[chosen];
        if !(ranges.min[across] * eye.w..ranges.max[across] * eye.w).contains(&eye[across]) {
            objects.in_front.extend(parts);
            continue;
        }
        let mut anchors = values.into_iter().map(|value| with_coordinate(wall_edge, axis, value));
        for part in parts {
            match part.shape {
                Shape::Label(label) => objects
                    .anchored_labels
                    .extend(anchors.next().map(|anchor| AnchoredLabel { anchor, label: *label })),
                _ => inner_marks.push(part),
            }
        }
    }
    let grid = match axes.grid {
        GridLines::Always { color, .. } | GridLines::InSpace(color) => Some((grid, color)),
        GridLines::Never => None,
    };
    let color = axes.stroke.pen.color;
    let thin_lines = grid.into_iter().chain([(walls, Color { alpha: 0.3 * color.alpha, ..color })]);
    let thin_lines = thin_lines.map(|(lines, color)| (lines, context.grid_style(color)));

    if (0..3).any(|axis| context.follows_fill_in_plane(axis, far[axis])) {
        objects.in_world = thin_lines
            .map(|(lines, style)| segments_in_space(lines, &style))
            .chain(axis_lines.into_iter().map(|ends| line_in_space(ends, &axes.stroke)))
            .collect();
    } else {
        objects.behind = thin_lines
            .map(|(lines, style)| segments(lines.into_iter().filter_map(on_page), &style))
            .chain(axis_lines.into_iter().filter_map(on_page).map(|ends| line(ends, &axes.stroke)))
            .collect();
    }
    objects.behind.extend(inner_marks);
    objects
}
