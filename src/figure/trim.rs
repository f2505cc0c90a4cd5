//! Cropping the canvas to its content.

use std::convert::Infallible;

use glam::DVec2;

use super::compose::draw;
use super::framing::{Framing, merged};
use super::stage::Target;
use crate::drawing::{Content, Drawing, Mark, Marks};
use crate::geometry::Rect;
use crate::scene::Still;

/// The margin of a trimmed canvas that names none, in CSS pixels.
const MARGIN: f64 = 2.0;

impl Framing {
    /// The framing that suits each of `count` frames, cropped to their ink if the canvas says so.
    pub fn of<S: AsRef<Still>, E: Send>(
        count: u32,
        frame: &(impl Fn(u32) -> Result<S, E> + Sync),
    ) -> Result<Self, E> {
        let framing = Self::untrimmed(count, frame)?;
        if frame(0)?.as_ref().canvas.trim { trimmed(framing, count, frame) } else { Ok(framing) }
    }

    pub fn of_one(still: &Still) -> Self {
        let Ok(framing) = Self::of(1, &|_| Ok::<_, Infallible>(still));
        framing
    }
}

fn trimmed<S: AsRef<Still>, E: Send>(
    mut framing: Framing,
    count: u32,
    frame: &(impl Fn(u32) -> Result<S, E> + Sync),
) -> Result<Framing, E> {
    let crops = merged(count, frame, Rect::union, |still| {
        let (canvas, drawing) = (&still.canvas, draw(still, &framing, Target::Pixels));
        let (ink, scale) = (inked(&drawing), drawing.size.as_dvec2() / canvas.size);
        let page = Rect::new(DVec2::ZERO, canvas.size);
        let ink = if ink.is_empty() { page } else { Rect::new(ink.min / scale, ink.max / scale) };
        let crop = ink.expanded(canvas.margin.unwrap_or(MARGIN));
        vec![Rect::new(crop.min.floor(), crop.max.ceil()).intersection(page)]
    })?;
    framing.crop = crops.first().copied();
    Ok(framing)
}

fn inked(drawing: &Drawing) -> Rect {
    let layers = drawing.layers.iter().map(|layer| {
        layer.clip.intersection(match &layer.content {
            Content::Marks(marks) => {
                marks.items.iter().map(|mark| extent(mark, marks)).fold(Rect::EMPTY, Rect::union)
            }
            Content::Surfaces(all) => {
                all.sheets.iter().flat_map(|sheet| &sheet.page).map(|at| at.truncate()).collect()
            }
            Content::Cells { drawing, zoom } => {
                let Rect { min, max } = inked(drawing);
                Rect::new(min * f64::from(*zoom), max * f64::from(*zoom))
            }
        })
    });
    layers.filter(|rect| !rect.is_empty()).fold(Rect::EMPTY, Rect::union)
}

fn extent(mark: &Mark, marks: &Marks) -> Rect {
    match mark {
        Mark::Stroke(stroke) => {
            let points = marks.lines[stroke.lines.clone()]
                .iter()
                .flat_map(|line| &marks.points[line.points.clone()]);
            points.copied().collect::<Rect>().expanded(stroke.pen.reach())
        }
        Mark::Fill(fill) => fill.contours.points().iter().copied().collect(),
        Mark::Label(label) if label.block.ink.is_empty() => Rect::EMPTY,
        Mark::Label(label) => label
            .block
            .ink
            .corners()
            .map(|it| label.transform.transform_point2(it))
            .into_iter()
            .collect(),
        Mark::Pixels(pixels) => {
            let corners = pixels
                .spans
                .iter()
                .flat_map(|span| [(span.x.start, span.y), (span.x.end, span.y + 1)]);
            corners.map(|(x, y)| DVec2::new(x.into(), y.into())).collect()
        }
    }
}
