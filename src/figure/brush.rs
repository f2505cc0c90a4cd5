//! Items, as they are seen, to the marks of a drawing.

use glam::{DAffine2, DVec2, IVec2, Vec3Swizzles};

use super::item::{Art, Item, Part, Stamp, Strand};
use super::sketch::centered;
use super::stage::Stage;
use super::symbols;
use crate::color::Color;
use crate::drawing::{
    self, Cap, Fill, FillRule, Join, Line, Mark, Marks, Pen, Pixels, Span, Stroke,
};
use crate::geometry::Contours;
use crate::scene::{Label, Marker};
use crate::visibility::{Sight, Wire};

pub struct Brush<'a> {
    stage: &'a Stage,
    marks: Marks,
    /// The rank of the object whose stroke is the last mark, and may still take more lines.
    open_stroke: Option<usize>,
    /// Pixels of one rank and colour that are not yet a mark.
    pixels: Option<(usize, Color, Vec<IVec2>)>,
}

impl<'a> Brush<'a> {
    /// With about the room that `items` need, which saves copying a large drawing as it grows.
    pub fn for_items(stage: &'a Stage, items: &[Item]) -> Self {
        let length =
            |item: &Item| if let Part::Strand(it) = &item.part { it.wire.points.len() } else { 1 };
        let marks = Marks {
            items: Vec::with_capacity(items.len()),
            lines: Vec::with_capacity(items.len()),
            points: Vec::with_capacity(items.iter().map(length).sum()),
        };
        Self { stage, marks, open_stroke: None, pixels: None }
    }

    pub fn finish(mut self) -> Marks {
        self.flush_pixels();
        self.marks
    }

    /// Paints an item, or of a strand only a `run` of its wire.
    pub fn paint(&mut self, item: &Item, run: Option<&Wire>, sight: Sight) {
        match &item.part {
            Part::Strand(strand) => {
                self.strand(strand, run.unwrap_or(&strand.wire), sight, item.rank)
            }
            Part::Stamp(stamp) => self.stamp(stamp, sight),
            Part::Area(fill) => self.push(Mark::Fill(fill.clone())),
            Part::Sheet(_) => {}
        }
    }

    fn strand(&mut self, strand: &Strand, wire: &Wire, sight: Sight, rank: usize) {
        let pen = match sight {
            Sight::Hidden => hidden_pen(&strand.pen, self.stage.unit),
            _ => Pen { color: sight.tint(strand.pen.color), ..strand.pen.clone() },
        };
        if let Some(pixels) = &strand.pixels {
            let start = pixels.partition_point(|pixel| pixel.1 < wire.distance - 1e-3);
            let end = wire.distance + wire.length() + 1e-3;
            let run = pixels[start..].iter().take_while(|pixel| pixel.1 <= end);
            let lit =
                run.filter(|pixel| pen.dash.as_ref().is_none_or(|dash| is_inked(dash, pixel.1)));
            return self.light(lit.map(|pixel| pixel.0), pen.color, rank);
        }
        let points =
            &wire.points[..wire.points.len() - usize::from(wire.closed && wire.points.len() > 1)];
        match (points, sight, &pen.dash) {
            // Hidden edges often coincide, and would fill each other's gaps if out of step.
            (&[a, b], Sight::Hidden, Some(dash)) => {
                let mut ends = [a.xy(), b.xy()];
                ends.sort_by(|a, b| (a.x + 0.618 * a.y).total_cmp(&(b.x + 0.618 * b.y)));
                let phase = ends[0]
                    .dot((ends[1] - ends[0]).normalize_or_zero())
                    .rem_euclid(dash.iter().sum());
                self.line(
                    pen,
                    Some(rank),
                    ends,
                    Line { points: 0..0, closed: false, cut: wire.cut, phase },
                );
            }
            _ => {
                let line =
                    Line { points: 0..0, closed: wire.closed, cut: wire.cut, phase: wire.distance };
                self.line(pen, Some(rank), points.iter().map(|point| point.xy()), line);
            }
        }
    }

    fn stamp(&mut self, stamp: &Stamp, sight: Sight) {
        let seen = |color: Color| match sight {
            Sight::Hidden => Color { alpha: 0.4 * color.alpha, ..color },
            _ => sight.tint(color),
        };
        let width = if let Art::Marker { size, .. } = stamp.art { size.max(1.0) } else { 1.0 };
        let anchor =
            if self.stage.is_aliased { centered(stamp.anchor, width) } else { stamp.anchor }.xy();
        match &stamp.art {
            Art::Marker { marker, size, fill, outline } => {
                let corners =
                    || symbols::outline(*marker, *size).into_iter().map(|corner| anchor + corner);
                match (fill.map(seen), marker) {
                    (Some(color), Marker::Circle) => {
                        let pen = Pen {
                            color,
                            width: *size,
                            cap: Cap::Round,
                            join: Join::Round,
                            dash: None,
                        };
                        self.shape(pen, [anchor], false);
                    }
                    (Some(color), _) => self.fill(corners(), color),
                    (None, _) => {}
                }
                if let Some(pen) = outline {
                    self.shape(Pen { color: seen(pen.color), ..pen.clone() }, corners(), true);
                }
            }
            Art::Head { points, pen, is_filled: true } => {
                self.fill(points.iter().copied(), seen(pen.color))
            }
            Art::Head { points, pen, .. } => {
                self.shape(
                    Pen { color: seen(pen.color), ..pen.clone() },
                    points.iter().copied(),
                    false,
                );
            }
            Art::Label(label) => self.label(label, anchor, seen),
        }
    }

    fn label(&mut self, label: &Label, anchor: DVec2, seen: impl Fn(Color) -> Color) {
        let transform = DAffine2::from_translation(anchor) * label.placement();
        if let Some(backing) = label.backing {
            self.fill(
                label.extent().corners().map(|corner| transform.transform_point2(corner)),
                seen(backing),
            );
        }
        self.push(Mark::Label(drawing::Label {
            block: label.block.clone(),
            transform,
            color: seen(label.color),
        }));
    }

    fn fill(&mut self, corners: impl IntoIterator<Item = DVec2>, color: Color) {
        let mut contours = Contours::default();
        contours.add(corners);
        self.push(Mark::Fill(Fill { contours, rule: FillRule::NonZero, color }));
    }

    fn shape(&mut self, pen: Pen, points: impl IntoIterator<Item = DVec2>, closed: bool) {
        self.line(pen, None, points, Line { points: 0..0, closed, cut: [false; 2], phase: 0.0 });
    }

    /// Lines of one `rank` and pen make one stroke, which does not darken where they overlap.
    fn line(
        &mut self,
        pen: Pen,
        rank: Option<usize>,
        points: impl IntoIterator<Item = DVec2>,
        line: Line,
    ) {
        self.flush_pixels();
        let Marks { items, lines, points: all } = &mut self.marks;
        let start = all.len();
        all.extend(points);
        lines.push(Line { points: start..all.len(), ..line });
        match items.last_mut() {
            Some(Mark::Stroke(last))
                if rank.is_some() && rank == self.open_stroke && last.pen == pen =>
            {
                last.lines.end += 1;
            }
            _ => items.push(Mark::Stroke(Stroke { pen, lines: lines.len() - 1..lines.len() })),
        }
        self.open_stroke = rank;
    }

    fn light(&mut self, pixels: impl Iterator<Item = IVec2>, color: Color, rank: usize) {
        if self.pixels.as_ref().is_some_and(|open| (open.0, open.1) != (rank, color)) {
            self.flush_pixels();
        }
        self.pixels.get_or_insert((rank, color, Vec::new())).2.extend(pixels);
    }

    fn flush_pixels(&mut self) {
        let Some((_, color, mut pixels)) = self.pixels.take() else { return };
        pixels.sort_unstable_by_key(|pixel| (pixel.y, pixel.x));
        let rows = pixels.chunk_by(|a, b| a.y == b.y && b.x <= a.x + 1);
        let spans =
            rows.map(|row| Span { y: row[0].y, x: row[0].x..row[row.len() - 1].x + 1 }).collect();
        self.marks.items.push(Mark::Pixels(Pixels { spans, color }));
    }

    fn push(&mut self, mark: Mark) {
        self.flush_pixels();
        self.marks.items.push(mark);
    }
}

/// The draughtsman's convention: thinner than a seen line, in short dashes.
fn hidden_pen(pen: &Pen, unit: f64) -> Pen {
    let dash = [3.0 * unit + 1.8 * pen.width, 2.0 * unit + 1.2 * pen.width].map(|it| it.max(1.0));
    Pen { width: 0.6 * pen.width, cap: Cap::Butt, dash: Some(dash.into()), ..*pen }
}

/// Whether the pixel at `distance` along a line is in a dash. Even the shortest lights one.
fn is_inked(dash: &[f64], distance: f64) -> bool {
    let mut left = (distance + 1e-6).rem_euclid(dash.iter().sum());
    dash.as_chunks().0.iter().any(|&[on, off]| {
        let is_inside = (0.0..on.max(1.0)).contains(&left);
        left -= on + off;
        is_inside
    })
}
