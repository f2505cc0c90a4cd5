//! Axes, legends and colour bars.

use std::sync::Arc;

use super::source::Source;
use crate::color::Color;
use crate::document::Value as Raw;
use crate::format::objects::TICKS_BY_AXIS;
use crate::format::words::{FRAMES, POSITIONS};
use crate::parse::canvas::Theme;
use crate::parse::dress::Dress;
use crate::parse::field::{Field, Reading};
use crate::scene::{
    Axes, Axis, ColorBar, Frame, Grid, Ink, Legend, Lettering, Position, Shape, Tick, Ticks,
};
use crate::text::Block;

impl Source<'_> {
    pub fn axes(&self) -> Reading<Shape> {
        let fields = self.fields;
        let frame = fields.word("frame", &FRAMES)?;
        let (ink, lettering) = self.frame_style([false, frame == Frame::Origin])?;
        let labels = self.captions()?;
        if labels.len() > 3 {
            return Err(fields
                .need("labels")?
                .node
                .mismatch("two or three titles", r#"["x", "y"]"#));
        }
        let (ticks, usual) = match fields.get("ticks").map(|ticks| (ticks, ticks.node.value())) {
            None | Some((_, Raw::Flag(true))) => (None, Ticks::Round),
            Some((_, Raw::Flag(false))) => (None, Ticks::At(Vec::new())),
            Some((ticks, _)) => (Some(ticks.table(TICKS_BY_AXIS)?), Ticks::Round),
        };
        let [x, y, z] = [0, 1, 2].map(|index| {
            let name = TICKS_BY_AXIS[index].name;
            let ticks = ticks.as_ref().and_then(|ticks| ticks.get(name));
            Reading::Ok(Axis {
                range: fields.read(name, Field::range)?,
                ticks: ticks.map_or(Ok(usual.clone()), |ticks| self.ticks(ticks))?,
                label: labels.get(index).cloned(),
            })
        });
        let faint = self.theme.tint(0.12);
        let grid = match fields.read("grid", |grid| grid.switched_color(faint))? {
            Some(Some(color)) => Grid::Always(color),
            Some(None) => Grid::Never,
            None => Grid::InSpace(faint),
        };
        let title = fields.read("title", |title| self.caption(title))?;
        Ok(Shape::Axes(Box::new(Axes { frame, axes: [x?, y?, z?], title, grid, ink, lettering })))
    }

    pub fn legend(&self) -> Reading<Shape> {
        self.forbid_placing()?;
        Ok(Shape::Legend(Box::new(Legend {
            labels: self.captions()?,
            position: self.fields.word("position", &POSITIONS)?,
            ..plain_legend(self.dress, self.theme)
        })))
    }

    pub fn color_bar(&self) -> Reading<Shape> {
        let (ink, lettering) = self.frame_style([false; 2])?;
        let ticks = self.fields.or("ticks", |ticks| self.ticks(ticks), Ticks::Round)?;
        let label = self.fields.read("label", |label| self.caption(label))?;
        Ok(Shape::ColorBar(Box::new(ColorBar { ticks, label, ink, lettering })))
    }

    fn forbid_placing(&self) -> Reading<()> {
        let placing = ["transform", "space", "overlay"];
        self.fields.forbid(&placing, "on a frame, which follows the objects")
    }

    fn frame_style(&self, arrow: [bool; 2]) -> Reading<(Ink, Lettering)> {
        self.forbid_placing()?;
        let (width, arrow) = (self.dress.width.or(Some(1.0)), self.dress.arrow.or(Some(arrow)));
        let dress = Dress { width, arrow, ..self.dress.clone() };
        let ink = dress.ink(Some(self.theme.contrast()), self.theme);
        let color = ink.as_ref().map_or(self.theme.contrast(), |ink| ink.pen.color);
        Ok((ink.unwrap_or(Ink::plain(Color::CLEAR, 1.0)), dress.lettering(color)))
    }

    fn ticks(&self, field: Field) -> Reading<Ticks> {
        let tick = |field: Field| match field.node.is_list() {
            true => {
                let [value, text] = field.pair(Ok)?;
                Ok(Tick { value: value.number()?, text: Some(self.caption(text)?) })
            }
            false => Ok(Tick { value: field.number()?, text: None }),
        };
        if field.node.is_list() {
            field.list(tick).map(Ticks::At)
        } else {
            field.positive().map(Ticks::Every)
        }
    }

    fn captions(&self) -> Reading<Vec<Arc<Block>>> {
        self.fields.or("labels", |labels| labels.list(|it| self.caption(it)), Vec::new())
    }

    fn caption(&self, field: Field) -> Reading<Arc<Block>> {
        field.block(&self.dress.text)
    }
}

/// A legend of the objects that have names, wherever there is room.
pub fn plain_legend(dress: &Dress, theme: &Theme) -> Legend {
    let dress = Dress { width: dress.width.or(Some(0.75)), ..dress.clone() };
    Legend {
        labels: Vec::new(),
        position: Position::Auto,
        ink: dress.ink(Some(theme.tint(0.3)), theme),
        backing: dress.color(dress.fill, Some(Color { alpha: 0.9, ..theme.paper })),
        lettering: dress.lettering(dress.faded(theme.contrast())),
    }
}
