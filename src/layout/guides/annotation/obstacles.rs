//! What is on the page already, for annotations to keep clear of.
//!
//! A part counts as its convex hull, since a draughtsman keeps out of its holes and notches too.

use std::collections::BTreeMap;

use glam::DVec2;

use super::convex::{Convex, Footprint};
use super::projection::CanvasProjection;
use crate::base::Rect;
use crate::scene::{Anchor, BoundsAccuracy, Label, Object, Outline, Outlined, Shape};

/// More obstacles of one kind than this are merged, in a grid with this many columns and rows.
const MAX_UNMERGED: usize = 1024;
const MERGE_GRID: usize = 16;

/// A curve is covered by the hulls of at most this many stretches of it.
const MAX_STRETCHES: usize = 32;

/// Longer lists of points are thinned.
const MAX_POINTS: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ObstacleKind {
    /// A solid or a filled shape.
    Surface,
    /// The blank inside of a closed curve.
    Interior,
    /// A stretch of a curve, or a marker.
    Curve,
    /// A line that is no part of the subject, such as that of a dimension.
    Line,
    Text,
}

pub struct Obstacle {
    pub kind: ObstacleKind,
    pub shape: Convex,
}

pub struct Obstacles {
    pub all: Vec<Obstacle>,
    /// Labels outside this make the picture smaller.
    pub room: Rect,
    /// Labels outside this are cut off.
    pub limits: Rect,
    /// The outline of a detail view, outside which the subject is not drawn.
    pub frame: Option<Convex>,
}

impl ObstacleKind {
    /// Whether it belongs to what is annotated.
    pub fn is_subject(self) -> bool {
        matches!(self, Self::Surface | Self::Interior | Self::Curve)
    }
}

impl Obstacles {
    /// Adds an object. One that is not part of the `subject` blocks only where it has lines or text.
    pub fn add_object(&mut self, object: &Object, projection: CanvasProjection, is_subject: bool) {
        let mut points = Vec::new();
        object.visit_bounding_points(BoundsAccuracy::Framing, |point| {
            points.extend(projection.point(point));
        });
        if points.len() > MAX_POINTS {
            points = points.iter().copied().step_by(points.len().div_ceil(MAX_POINTS)).collect();
        }
        let Some(&first) = points.first() else { return };
        let curve_kind = if is_subject { ObstacleKind::Curve } else { ObstacleKind::Line };
        match &object.shape {
            Shape::Solid(_) if is_subject => self.add(ObstacleKind::Surface, Convex::hull(&points)),
            Shape::Outlined(outlined) => {
                if is_closed(outlined) {
                    points.push(first);
                }
                let is_painted = outlined.fill.is_some() || outlined.hatch.is_some();
                if is_subject && is_painted {
                    self.add(ObstacleKind::Surface, Convex::hull(&points));
                }
                if outlined.stroke.is_none() {
                    return;
                }
                if is_subject && !is_painted && points[points.len() - 1].distance(first) < 1e-6 {
                    self.add(ObstacleKind::Interior, Convex::hull(&points));
                }
                let length = points.len().div_ceil(MAX_STRETCHES);
                for start in (0..points.len() - 1).step_by(length) {
                    let stretch = &points[start..points.len().min(start + length + 1)];
                    self.add(curve_kind, Convex::hull(stretch));
                }
            }
            Shape::Markers(markers) => {
                let marker = Footprint::disc(markers.outset());
                points.iter().for_each(|&point| self.add_rect(curve_kind, marker.bounds(point)));
            }
            Shape::Label(label) if label.anchor != Anchor::Auto => {
                let placed = Label { position: first.extend(0.0), ..Label::clone(label) };
                self.add(ObstacleKind::Text, Convex::of_label(&placed, 0.0));
            }
            _ => {}
        }
    }

    /// Adds the objects that draw an annotation.
    pub fn add_drawn(&mut self, objects: &[Object]) {
        for object in objects {
            match &object.shape {
                // A list of separate segments has gaps, which must not be bridged.
                Shape::Outlined(Outlined { outline: Outline::Polyline { points, .. }, .. }) => {
                    for ends in points.array_windows::<2>().filter(|[a, b]| (a + b).is_finite()) {
                        self.add_line(ends.map(|end| end.truncate()));
                    }
                }
                _ => self.add_object(object, CanvasProjection(glam::DMat4::IDENTITY), false),
            }
        }
    }

    pub fn add_line(&mut self, ends: [DVec2; 2]) {
        self.add(ObstacleKind::Line, Convex::polygon(ends.into()));
    }

    /// Cuts the subject down to the `frame` of a detail view, which becomes an obstacle itself.
    pub fn set_frame(&mut self, frame: Convex) {
        self.all.retain_mut(|it| {
            !it.kind.is_subject()
                || it.shape.intersection(&frame).map(|cut| it.shape = cut).is_some()
        });
        for (&start, &end) in frame.corners.iter().zip(frame.corners.iter().cycle().skip(1)) {
            self.add_line([start, end]);
        }
        self.frame = Some(frame);
    }

    /// Whether a point of the subject is in the picture.
    pub fn shows(&self, point: DVec2) -> bool {
        self.limits.contains(point)
            && self.frame.as_ref().is_none_or(|frame| frame.clip([point; 2], 0.0).is_some())
    }

    /// Returns the part of a line that is within the frame, if there is one.
    pub fn framed(&self, [start, end]: [DVec2; 2]) -> Option<[DVec2; 2]> {
        let Some(frame) = &self.frame else { return Some([start, end]) };
        Some(frame.clip([start, end], 0.0)?.map(|distance| start.move_towards(end, distance)))
    }

    /// Bounds the number of obstacles, and so the time that each annotation takes to place.
    pub fn merge_if_many(&mut self) {
        let mut counts = BTreeMap::<_, usize>::new();
        self.all.iter().for_each(|it| *counts.entry(it.kind).or_default() += 1);
        let centers: Rect = self.all.iter().map(|it| it.shape.bounds.center()).collect();
        let cell_size = (centers.size() + 1.0) / MERGE_GRID as f64;
        let mut cells = BTreeMap::<_, Vec<DVec2>>::new();
        for obstacle in self.all.extract_if(.., |it| counts[&it.kind] > MAX_UNMERGED) {
            let cell = ((obstacle.shape.bounds.center() - centers.min) / cell_size).as_uvec2();
            cells
                .entry((obstacle.kind, cell.x, cell.y))
                .or_default()
                .extend(obstacle.shape.corners);
        }
        cells.into_iter().for_each(|((kind, ..), corners)| self.add(kind, Convex::hull(&corners)));
    }

    pub fn subject(&self) -> impl Iterator<Item = &Convex> {
        self.all.iter().filter(|it| it.kind.is_subject()).map(|it| &it.shape)
    }

    /// Returns the kinds of the obstacles that overlap `shape`.
    pub fn under<'a>(&'a self, shape: &'a Convex) -> impl Iterator<Item = ObstacleKind> + 'a {
        self.all.iter().filter(|it| it.shape.overlaps(shape)).map(|it| it.kind)
    }

    /// Returns what it costs for a label at `bounds` to stick out, as a length of leader.
    pub fn overflow_cost(&self, bounds: Rect) -> f64 {
        let overflow = |area: Rect| (area.union(bounds).size() - area.size()).element_sum();
        let cut_off = overflow(self.limits);
        1.5 * overflow(self.room) + if cut_off > 1e-3 { 2e4 + 100.0 * cut_off } else { 0.0 }
    }

    fn add_rect(&mut self, kind: ObstacleKind, rect: Rect) {
        self.add(kind, Convex::polygon(rect.corners().into()));
    }

    fn add(&mut self, kind: ObstacleKind, shape: Convex) {
        self.all.push(Obstacle { kind, shape });
    }
}

pub fn is_closed(outlined: &Outlined) -> bool {
    match &outlined.outline {
        Outline::Polyline { closed: true, .. } => true,
        Outline::Path(subpaths) if subpaths.iter().all(|it| it.closed) => true,
        _ => outlined.is_closed,
    }
}
