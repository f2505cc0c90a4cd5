//! Axes as a box: a rectangle round a flat plot, or the three far walls of one in space.
//!
//! The far walls are behind all that the box holds, so they need no test of depth.

use glam::{DVec2, DVec3, Vec4Swizzles};

use super::pieces::{line, rectangle, sharp, strokes};
use super::ruler::Ruler;
use crate::camera::View;
use crate::color::Color;
use crate::figure::plot::PlotFrame;
use crate::geometry::Rect;
use crate::scene::{Grid, Ink, Object};

/// From the world to CSS pixels, unless a point is behind the eye.
pub type Project<'a> = &'a dyn Fn(DVec3) -> Option<DVec2>;

/// `point`, with one coordinate changed.
pub fn moved(mut point: DVec3, axis: usize, value: f64) -> DVec3 {
    point[axis] = value;
    point
}

pub fn grid_ink(color: Color, frame: &PlotFrame) -> Ink {
    Ink::plain(color, frame.axes.ink.pen.width.min(1.0))
}

/// What goes behind the objects of a flat plot, and what in front.
pub fn flat(frame: &PlotFrame, facing: [usize; 2], project: Project) -> [Vec<Object>; 2] {
    let PlotFrame { axes, ranges, .. } = *frame;
    let rect: Rect = ranges.corners().into_iter().filter_map(project).map(sharp).collect();
    if rect.is_empty() {
        return Default::default();
    }
    let (mut behind, mut in_front) = (Vec::new(), vec![rectangle(rect, Some(&axes.ink), None)]);
    let mut taken = Vec::new();
    for (side, axis) in facing.into_iter().enumerate() {
        let along = DVec2::AXES[side];
        let place = |value| {
            Some(sharp(project(moved(ranges.min, axis, value))?) * along + rect.min * (1.0 - along))
        };
        let (range, own) = ([ranges.min[axis], ranges.max[axis]], &axes.axes[axis]);
        let ruler = Ruler {
            range,
            place: &place,
            outward: along - 1.0,
            ticks: &own.ticks,
            lettering: &axes.lettering,
        };
        let graduations = ruler.graduate(&mut taken);
        if let Grid::Always(color) = axes.grid {
            let lines = graduations.iter().map(|it| [it.at, it.at + rect.size() * (1.0 - along)]);
            behind.push(strokes(lines, &grid_ink(color, frame)));
        }
        in_front.extend(ruler.objects(graduations, &axes.ink, own.label.as_ref()));
    }
    [behind, in_front]
}

/// The same for a plot in space.
pub fn spatial(frame: &PlotFrame, view: &View, project: Project) -> [Vec<Object>; 2] {
    let PlotFrame { axes, ranges, .. } = *frame;
    // The corner in which the three far walls meet, and the one opposite.
    let eye = view.to_view.inverse() * view.eye;
    let is_above = (eye.xyz() - ranges.center() * eye.w).cmpge(DVec3::ZERO);
    let (far, near) = (
        DVec3::select(is_above, ranges.min, ranges.max),
        DVec3::select(is_above, ranges.max, ranges.min),
    );
    let segment =
        |from: DVec3, axis: usize| Some([project(from)?, project(moved(from, axis, near[axis]))?]);

    let (mut grid, mut walls, mut rulers, mut in_front, mut taken) =
        (vec![], vec![], vec![], vec![], vec![]);
    for axis in 0..3 {
        let others = [(axis + 1) % 3, (axis + 2) % 3];
        let rims = others.map(|other| moved(far, other, near[other]));
        walls.extend([far, rims[0], rims[1]].into_iter().filter_map(|from| segment(from, axis)));
        let (Some(first), Some(second)) = (segment(rims[0], axis), segment(rims[1], axis)) else {
            continue;
        };
        let along = first[1] - first[0];
        if along.length() < 2.0 * axes.lettering.size {
            continue;
        }
        // Numbers go on the lower rim, or on the left one of an upright axis.
        let side = usize::from(along.x.abs() > 0.25 * along.y.abs());
        let chosen = usize::from((second[0] + second[1])[side] < (first[0] + first[1])[side]);
        let (rim, edge) = (rims[chosen], [first, second][chosen]);
        let away = edge[0].midpoint(edge[1]) - project(ranges.center()).unwrap_or(edge[0]);
        let normal = along.perp().normalize() * along.perp().dot(away).signum();
        let extended = segment(moved(far, axis, ranges.center()[axis]), others[chosen])
            .map(|[from, to]| (to - from).normalize_or_zero());
        let outward = extended.filter(|way| side == 1 && way.dot(normal) > 0.4).unwrap_or(normal);

        let place = |value| project(moved(rim, axis, value));
        let (range, own) = ([ranges.min[axis], ranges.max[axis]], &axes.axes[axis]);
        let ruler =
            Ruler { range, place: &place, outward, ticks: &own.ticks, lettering: &axes.lettering };
        let graduations = ruler.graduate(&mut taken);
        let starts = graduations.iter().map(|graduation| moved(far, axis, graduation.value));
        grid.extend(starts.flat_map(|from| others.map(|other| segment(from, other))).flatten());
        rulers.push(line(edge, &axes.ink));
        in_front.extend(ruler.objects(graduations, &axes.ink, own.label.as_ref()));
    }
    let mut behind = Vec::new();
    if let Grid::Always(color) | Grid::InSpace(color) = axes.grid {
        behind.push(strokes(grid, &grid_ink(color, frame)));
    }
    let color = axes.ink.pen.color;
    behind.push(strokes(walls, &grid_ink(Color { alpha: 0.3 * color.alpha, ..color }, frame)));
    behind.extend(rulers);
    [behind, in_front]
}
