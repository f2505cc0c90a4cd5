//! Axes as arrows through the origin, or as near to it as their ranges allow.

use glam::{DVec2, DVec3};

use super::boxed::{Project, grid_ink, moved};
use super::pieces::{beyond, line, sharp, strokes, text};
use super::ruler::{Graduation, Ruler, TICK};
use crate::figure::plot::PlotFrame;
use crate::geometry::Rect;
use crate::scene::{Grid, Hidden, Ink, Label, Object, Outline, Shape};

/// No tick stands this near to the point of an arrow, or to the crossing, in CSS pixels.
const CLEAR: f64 = 14.0;

/// What goes behind the objects, what goes among them in the world, and what in front.
///
/// If the plot `is_hemmed` in by a window, the titles stand beside the arrows and not beyond them.
pub fn axes(frame: &PlotFrame, project: Project, is_hemmed: bool) -> [Vec<Object>; 3] {
    let PlotFrame { axes, ranges, facing } = *frame;
    let origin = DVec3::ZERO.clamp(ranges.min, ranges.max);
    let project = |point| project(point).map(if facing.is_some() { sharp } else { |at| at });
    let (mut behind, mut within, mut in_front) = (Vec::new(), Vec::new(), Vec::new());
    let mut taken = Vec::<Rect>::new();
    let shown = facing.map_or(vec![0, 1, 2], Vec::from);
    for &axis in &shown {
        let (range, own) = ([ranges.min[axis], ranges.max[axis]], &axes.axes[axis]);
        let place = |value| project(moved(origin, axis, value));
        let (Some(start), Some(center), Some(tip)) =
            (place(range[0]), project(origin), place(range[1]))
        else {
            continue;
        };
        let Some(along) = (tip - start).try_normalize() else { continue };
        let outward = along.perp() * -along.perp().element_sum().signum();
        let ruler =
            Ruler { range, place: &place, outward, ticks: &own.ticks, lettering: &axes.lettering };
        let mut graduations = ruler.graduate(&mut taken);

        if let Grid::Always(color) = axes.grid {
            // In space the grid lies in the xy plane.
            let across = shown
                .iter()
                .copied()
                .take(2)
                .find(|&other| other != axis)
                .filter(|_| shown[..2].contains(&axis));
            let lines = graduations.iter().filter_map(|it| {
                let end = |bound: DVec3| {
                    project(moved(moved(origin, axis, it.value), across?, bound[across?]))
                };
                Some([end(ranges.min)?, end(ranges.max)?])
            });
            behind.insert(0, strokes(lines, &grid_ink(color, frame)));
        }
        graduations.retain(|it| it.at.distance(tip) > CLEAR && it.at.distance(center) > CLEAR);
        if facing.is_some() {
            behind.push(line([start, tip], &axes.ink));
            behind.extend(ruler.objects(graduations, &axes.ink, None));
        } else {
            let shaft = Outline::line(range.map(|value| moved(origin, axis, value)));
            within.push(Shape::stroked(shaft, axes.ink.clone()).into());
            within.extend(
                graduations
                    .into_iter()
                    .flat_map(|it| spatial_tick(it, origin, axis, frame, &project)),
            );
        }
        if let Some(label) = own.label.as_ref().map(|block| axes.lettering.label(block)) {
            let way = if is_hemmed || label.block.bounds.size().x > 2.2 && along.x.abs() > 0.9 {
                -outward - along
            } else {
                along
            };
            let gap = if way == along { along * 5.0 } else { -outward * 8.0 - along * 2.0 };
            in_front.push(text(beyond(label, tip + gap, way)));
        }
    }
    [behind, within, in_front]
}

/// A tick and its number in the world, where a solid can hide them.
fn spatial_tick(
    graduation: Graduation,
    origin: DVec3,
    axis: usize,
    frame: &PlotFrame,
    project: Project,
) -> Vec<Object> {
    let (point, across) = (moved(origin, axis, graduation.value), usize::from(axis == 0));
    let step = DVec3::AXES[across] * frame.ranges.size()[across] / 100.0;
    let seen = project(point + step).map_or(0.0, |at: DVec2| at.distance(graduation.at));
    let half = step * (0.7 * TICK / seen).min(5.0);
    let mark = Shape::stroked(
        Outline::line([point - half, point + half]),
        Ink { arrow: None, ..frame.axes.ink.clone() },
    );
    let label = graduation.label.map(|label| {
        let offset = label.at.truncate() + label.offset - graduation.at;
        text(Label { at: point, offset, hidden: Hidden::Hide, ..label })
    });
    [mark.into()].into_iter().chain(label).collect()
}
