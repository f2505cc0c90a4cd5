//! Text, the labels of points, angle marks and dimensions.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::object_reader::ObjectReader;
use crate::base::color::Color;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::CurveKeys;
use crate::language::schema::keywords::{ALIGNS, ANCHORS};
use crate::language::schema::{KeyName, KeySet, objects};
use crate::scene::{Anchor, Annotation, HiddenStyle, Label, Measurement, Shape};
use crate::text::{TextAlign, TextBlock, TextStyle, numeral};

impl ObjectReader<'_> {
    pub fn text(&self) -> ResolveResult<Shape> {
        let (table, style, keys) = (self.table, self.style, objects::Label::KEYS);
        let anchor = table.keyword(keys.anchor, &ANCHORS)?;
        let default = match anchor {
            Anchor::At(DVec2 { x: 0.0, .. }) => TextAlign::Left,
            Anchor::At(DVec2 { x: 1.0, .. }) => TextAlign::Right,
            _ => TextAlign::Center,
        };
        let align = table.read_or(keys.align, |align| align.keyword(&ALIGNS), default)?;
        let block =
            table.required(keys.text)?.text_block(&TextStyle { align, ..style.text.clone() })?;
        let color = style
            .color(style.fill.or(style.stroke), Some(self.theme.foreground()))
            .unwrap_or(Color::TRANSPARENT);
        let mut label = self.label(table.required(keys.at)?.point()?, &block, color);
        label.size = table.read_or(keys.size, ValueReader::positive_length, label.size)?;
        label.offset =
            table.read_or(keys.offset, |offset| offset.pair(ValueReader::offset), [0.0; 2])?.into();
        label.hidden = style.hidden.unwrap_or(HiddenStyle::Show);
        Ok(Shape::Label(Box::new(Label {
            anchor,
            ..label.rotated(table.read_or(keys.rotate, ValueReader::number, 0.0)?)
        })))
    }

    /// The labels of `points`. `value` is a list of them, or a letter to number.
    pub fn point_labels(&self, value: ValueReader, points: &[DVec3]) -> ResolveResult<Vec<Shape>> {
        let color = self.style.with_opacity(self.theme.foreground());
        if !value.node.is_list() {
            return self.numbered_labels(value, points, "", color);
        }
        let blocks = value.list(|text| text.text_block(&self.style.text))?;
        if blocks.len() != points.len() {
            let message = format!("there are {} points, but {} labels", points.len(), blocks.len());
            return Err(value
                .node
                .error(message, r#"give one for each point; "" leaves one unlabelled"#));
        }
        Ok(self.auto_placed_labels(points, blocks, color))
    }

    /// The labels of one level of a construction, if `labels` is a letter.
    pub fn level_labels(
        &self,
        points: &[DVec3],
        level: usize,
        color: Color,
    ) -> ResolveResult<Vec<Shape>> {
        match self.table.get(CurveKeys::KEYS.labels).filter(|value| !value.node.is_list()) {
            Some(value) => self.numbered_labels(value, points, &format!("^{{{level}}}"), color),
            None => Ok(Vec::new()),
        }
    }

    fn numbered_labels(
        &self,
        value: ValueReader,
        points: &[DVec3],
        superscript: &str,
        color: Color,
    ) -> ResolveResult<Vec<Shape>> {
        let letter = value.interpolated()?.replace('$', "");
        let block = |index| {
            value.typeset(&format!("${letter}_{{{index}}}{superscript}$"), &self.style.text)
        };
        Ok(self.auto_placed_labels(
            points,
            (0..points.len()).map(block).collect::<ResolveResult<_>>()?,
            color,
        ))
    }

    fn auto_placed_labels(
        &self,
        points: &[DVec3],
        blocks: Vec<Arc<TextBlock>>,
        color: Color,
    ) -> Vec<Shape> {
        let labelled = points
            .iter()
            .zip(blocks)
            .filter(|(at, block)| at.is_finite() && !block.text.is_empty());
        let label = |(&at, block)| Label { anchor: Anchor::Auto, ..self.label(at, &block, color) };
        labelled.map(|point| Shape::Label(Box::new(label(point)))).collect()
    }

    fn label(&self, at: DVec3, block: &Arc<TextBlock>, color: Color) -> Label {
        let backing = self.style.backing.map(|backing| self.style.with_opacity(backing));
        Label { position: at, background: backing, ..self.style.label_style(color).label(block) }
    }

    pub fn angle(&self) -> ResolveResult<Shape> {
        let keys = objects::Angle::KEYS;
        let points = self.distinct_points(keys.points)?;
        let [first, vertex, last] = points;
        let is_right = (first - vertex).normalize().dot((last - vertex).normalize()).abs() < 1e-6;
        let is_square = self.table.read_or(keys.square, ValueReader::flag, is_right)?;
        let radius = self.table.read_or(keys.radius, ValueReader::positive_length, 26.0)?;
        let text = self.table.read(keys.text, |text| text.text_block(&self.style.text))?;
        Ok(self.annotation(Measurement::Angle { points, radius, is_square }, text, [false; 2]))
    }

    pub fn dimension(&self) -> ResolveResult<Shape> {
        let keys = objects::Dimension::KEYS;
        let points: [_; 2] = self.distinct_points(keys.points)?;
        let offset = self.table.read_or(keys.offset, ValueReader::offset, 24.0)?;
        let direction = self.table.read(keys.direction, ValueReader::direction)?;
        let text = match self.table.get(keys.text) {
            Some(text) => text.text_block(&self.style.text)?,
            None => {
                // Rounded to four significant digits.
                let length =
                    format!("{:.3e}", points[0].distance(points[1])).parse().unwrap_or(0.0);
                self.style
                    .label_style(Color::BLACK)
                    .plain_label(&numeral::format(length, None))
                    .block
            }
        };
        Ok(self.annotation(
            Measurement::Length { points, offset, direction },
            Some(text),
            [true; 2],
        ))
    }

    fn annotation(
        &self,
        measurement: Measurement,
        text: Option<Arc<TextBlock>>,
        arrow: [bool; 2],
    ) -> Shape {
        let (width, arrow) = (self.style.width.or(Some(0.9)), self.style.arrow.or(Some(arrow)));
        let style = Style { width, arrow, ..self.style.clone() };
        let stroke = style.stroke_style(Some(self.theme.foreground()), self.theme);
        let label_style =
            style.label_style(stroke.as_ref().map_or(Color::BLACK, |stroke| stroke.pen.color));
        Shape::Annotation(Box::new(Annotation { measurement, text, label_style, stroke }))
    }

    fn distinct_points<const N: usize>(&self, key: KeyName) -> ResolveResult<[DVec3; N]> {
        let value = self.table.required(key)?;
        let points = value.points()?;
        let is_distinct = points.array_windows().all(|[a, b]| a.distance(*b) > 1e-100);
        points.try_into().ok().filter(|_| is_distinct).ok_or_else(|| {
            let message =
                format!("`{}` needs {N} points, each apart from the next", self.object_type.name);
            value.node.error(message, "give just that many, and repeat none")
        })
    }
}
