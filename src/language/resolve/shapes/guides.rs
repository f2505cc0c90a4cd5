//! Axes, legends and colour bars.

use std::sync::Arc;

use super::object_reader::ObjectReader;
use crate::base::color::Color;
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::{FRAMES, POSITIONS};
use crate::language::schema::objects::TICKS_BY_AXIS;
use crate::language::syntax::NodeValue as Raw;
use crate::scene::{
    Axes, AxesStyle, AxisSettings, ColorBar, GridLines, LabelStyle, Legend, LegendPosition, Shape,
    StrokeStyle, Tick, Ticks,
};
use crate::text::TextBlock;

impl ObjectReader<'_> {
    pub fn axes(&self) -> ResolveResult<Shape> {
        let table = self.table;
        let frame = table.keyword("frame", &FRAMES)?;
        let (stroke, label_style) = self.guide_style([false, frame == AxesStyle::Origin])?;
        let labels = self.captions()?;
        if labels.len() > 3 {
            return Err(table
                .required("labels")?
                .node
                .mismatch("two or three titles", r#"["x", "y"]"#));
        }
        let (ticks, default) = match table.get("ticks").map(|ticks| (ticks, ticks.node.value())) {
            None | Some((_, Raw::Flag(true))) => (None, Ticks::Auto),
            Some((_, Raw::Flag(false))) => (None, Ticks::At(Vec::new())),
            Some((ticks, _)) => (Some(ticks.table(TICKS_BY_AXIS)?), Ticks::Auto),
        };
        let [x, y, z] = [0, 1, 2].map(|index| {
            let name = TICKS_BY_AXIS[index].name;
            let ticks = ticks.as_ref().and_then(|ticks| ticks.get(name));
            ResolveResult::Ok(AxisSettings {
                range: table.read(name, ValueReader::range)?,
                ticks: ticks.map_or(Ok(default.clone()), |ticks| self.ticks(ticks))?,
                label: labels.get(index).cloned(),
            })
        });
        let faint = self.theme.blend_to_foreground(0.12);
        let grid = match table.read("grid", |grid| grid.color_or_flag(faint))? {
            Some(Some(color)) => GridLines::Always(color),
            Some(None) => GridLines::Never,
            None => GridLines::InSpace(faint),
        };
        let title = table.read("title", |title| self.caption(title))?;
        Ok(Shape::Axes(Box::new(Axes {
            style: frame,
            axes: [x?, y?, z?],
            title,
            grid,
            stroke,
            label_style,
        })))
    }

    pub fn legend(&self) -> ResolveResult<Shape> {
        self.forbid_placement()?;
        Ok(Shape::Legend(Box::new(Legend {
            labels: self.captions()?,
            position: self.table.keyword("position", &POSITIONS)?,
            ..default_legend(self.style, self.theme)
        })))
    }

    pub fn color_bar(&self) -> ResolveResult<Shape> {
        let (stroke, label_style) = self.guide_style([false; 2])?;
        let ticks = self.table.read_or("ticks", |ticks| self.ticks(ticks), Ticks::Auto)?;
        let label = self.table.read("label", |label| self.caption(label))?;
        Ok(Shape::ColorBar(Box::new(ColorBar { ticks, label, stroke, label_style })))
    }

    fn forbid_placement(&self) -> ResolveResult<()> {
        let placement = ["transform", "space", "overlay"];
        self.table.forbid(&placement, "on a frame, which follows the objects")
    }

    fn guide_style(&self, arrow: [bool; 2]) -> ResolveResult<(StrokeStyle, LabelStyle)> {
        self.forbid_placement()?;
        let (width, arrow) = (self.style.width.or(Some(1.0)), self.style.arrow.or(Some(arrow)));
        let style = Style { width, arrow, ..self.style.clone() };
        let stroke = style.stroke_style(Some(self.theme.foreground()), self.theme);
        let color = stroke.as_ref().map_or(self.theme.foreground(), |stroke| stroke.pen.color);
        Ok((
            stroke.unwrap_or(StrokeStyle::solid(Color::TRANSPARENT, 1.0)),
            style.label_style(color),
        ))
    }

    fn ticks(&self, field: ValueReader) -> ResolveResult<Ticks> {
        let tick = |field: ValueReader| match field.node.is_list() {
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

    fn captions(&self) -> ResolveResult<Vec<Arc<TextBlock>>> {
        self.table.read_or("labels", |labels| labels.list(|it| self.caption(it)), Vec::new())
    }

    fn caption(&self, value: ValueReader) -> ResolveResult<Arc<TextBlock>> {
        value.text_block(&self.style.text)
    }
}

/// A legend of the objects that have names, wherever there is room.
pub fn default_legend(style: &Style, theme: &Theme) -> Legend {
    let style = Style { width: style.width.or(Some(0.75)), ..style.clone() };
    Legend {
        labels: Vec::new(),
        position: LegendPosition::Auto,
        stroke: style.stroke_style(Some(theme.blend_to_foreground(0.3)), theme),
        background: style.color(style.fill, Some(Color { alpha: 0.9, ..theme.opaque_background })),
        label_style: style.label_style(style.with_opacity(theme.foreground())),
    }
}
