//! Axes, legends and colour bars.

use std::sync::Arc;

use super::object_reader::ObjectReader;
use crate::base::color::Color;
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::ObjectKeys;
use crate::language::schema::keywords::{AXES_STYLES, POSITIONS};
use crate::language::schema::subtables::AxisTicks;
use crate::language::schema::{KeyName, KeySet, objects};
use crate::language::syntax::NodeValue;
use crate::scene::{
    Axes, AxesStyle, AxisSettings, ColorBar, GridLines, LabelStyle, Legend, LegendPosition, Shape,
    StrokeStyle, Tick, Ticks,
};
use crate::text::TextBlock;

impl ObjectReader<'_> {
    pub fn axes(&self) -> ResolveResult<Shape> {
        let (table, keys) = (self.table, objects::Axes::KEYS);
        let frame = table.keyword(keys.frame, &AXES_STYLES)?;
        let (stroke, label_style) = self.guide_style([false, frame == AxesStyle::Origin])?;
        let labels = self.captions(keys.labels)?;
        if let Some(value) = table.get(keys.labels).filter(|_| labels.len() > 3) {
            return Err(value.node.mismatch("two or three titles", r#"["x", "y"]"#));
        }
        let (ticks, default) = match table.get(keys.ticks).map(|ticks| (ticks, ticks.node.value()))
        {
            None | Some((_, NodeValue::Flag(true))) => (None, Ticks::Auto),
            Some((_, NodeValue::Flag(false))) => (None, Ticks::At(Vec::new())),
            Some((ticks, _)) => (Some(ticks.table::<AxisTicks>()?), Ticks::Auto),
        };
        let range_keys = [keys.x, keys.y, keys.z];
        let tick_keys = [AxisTicks::KEYS.x, AxisTicks::KEYS.y, AxisTicks::KEYS.z];
        let [x, y, z] = [0, 1, 2].map(|index| {
            let ticks = ticks.as_ref().and_then(|ticks| ticks.get(tick_keys[index]));
            ResolveResult::Ok(AxisSettings {
                range: table.read(range_keys[index], ValueReader::range)?,
                ticks: ticks.map_or(Ok(default.clone()), |ticks| self.ticks(ticks))?,
                label: labels.get(index).cloned(),
            })
        });
        let faint = self.theme.blend_to_foreground(0.12);
        let grid = match table.read(keys.grid, |grid| grid.color_or_flag(faint))? {
            // A translucent grey looks the same on the background, shows on light and dark fills,
            // and does not break the lines that it crosses.
            Some(Some(color)) if color == faint => GridLines::Always {
                color,
                over_fill: Color { alpha: 0.24, ..self.theme.blend_to_foreground(0.5) },
            },
            Some(Some(color)) => GridLines::Always { color, over_fill: color },
            Some(None) => GridLines::Never,
            None => GridLines::InSpace(faint),
        };
        let title = table.read(keys.title, |title| self.caption(title))?;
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
        let keys = objects::Legend::KEYS;
        Ok(Shape::Legend(Box::new(Legend {
            labels: self.captions(keys.labels)?,
            position: self.table.keyword(keys.position, &POSITIONS)?,
            ..default_legend(self.style, self.theme)
        })))
    }

    pub fn color_bar(&self) -> ResolveResult<Shape> {
        let (stroke, label_style) = self.guide_style([false; 2])?;
        let keys = objects::ColorBar::KEYS;
        let ticks = self.table.read_or(keys.ticks, |ticks| self.ticks(ticks), Ticks::Auto)?;
        let label = self.table.read(keys.label, |label| self.caption(label))?;
        Ok(Shape::ColorBar(Box::new(ColorBar { ticks, label, stroke, label_style })))
    }

    fn forbid_placement(&self) -> ResolveResult<()> {
        let keys = ObjectKeys::KEYS;
        let situation = "on axes, a legend or a colour bar, which are placed automatically";
        self.table.forbid(&[keys.transform, keys.clip, keys.space, keys.overlay], situation)
    }

    /// `arrow` says which ends have an arrowhead by default.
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

    fn ticks(&self, entry: ValueReader) -> ResolveResult<Ticks> {
        let tick = |entry: ValueReader| match entry.node.is_list() {
            true => {
                let [value, text] = entry.pair(Ok)?;
                Ok(Tick { value: value.number()?, text: Some(self.caption(text)?) })
            }
            false => Ok(Tick { value: entry.number()?, text: None }),
        };
        if entry.node.is_list() {
            entry.list(tick).map(Ticks::At)
        } else {
            entry.positive().map(Ticks::Every)
        }
    }

    fn captions(&self, key: KeyName) -> ResolveResult<Vec<Arc<TextBlock>>> {
        self.table.read_or(key, |labels| labels.list(|it| self.caption(it)), Vec::new())
    }

    fn caption(&self, value: ValueReader) -> ResolveResult<Arc<TextBlock>> {
        value.text_block(&self.style.text)
    }
}

/// The legend of a scene that names objects but has no `legend` object.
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
