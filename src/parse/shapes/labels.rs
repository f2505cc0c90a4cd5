//! Text, the labels of points, angle marks and dimensions.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::source::Source;
use crate::color::Color;
use crate::format::words::{ALIGNS, ANCHORS};
use crate::parse::dress::Dress;
use crate::parse::field::{Field, Reading};
use crate::scene::{Anchor, Annotation, Hidden, Label, Measure, Shape};
use crate::text::{Align, Block, TextStyle, numeral};

impl Source<'_> {
    pub fn text(&self) -> Reading<Shape> {
        let (fields, dress) = (self.fields, self.dress);
        let anchor = fields.word("anchor", &ANCHORS)?;
        let usual = match anchor {
            Anchor::At(DVec2 { x: 0.0, .. }) => Align::Left,
            Anchor::At(DVec2 { x: 1.0, .. }) => Align::Right,
            _ => Align::Center,
        };
        let align = fields.or("align", |align| align.word(&ALIGNS), usual)?;
        let block = fields.need("text")?.block(&TextStyle { align, ..dress.text.clone() })?;
        let color = dress
            .color(dress.fill.or(dress.stroke), Some(self.theme.contrast()))
            .unwrap_or(Color::CLEAR);
        let mut label = self.label(fields.need("at")?.point()?, &block, color);
        label.size = fields.or("size", Field::size, label.size)?;
        label.offset = fields.or("offset", |offset| offset.pair(Field::offset), [0.0; 2])?.into();
        label.hidden = dress.hidden.unwrap_or(Hidden::Show);
        Ok(Shape::Label(Box::new(Label {
            anchor,
            ..label.rotated(fields.or("rotate", Field::number, 0.0)?)
        })))
    }

    /// What `labels` asks for at these points.
    pub fn point_labels(&self, points: &[DVec3]) -> Reading<Vec<Shape>> {
        let Some(field) = self.fields.get("labels") else { return Ok(Vec::new()) };
        let color = self.dress.faded(self.theme.contrast());
        if !field.node.is_list() {
            return self.numbered(field, points, "", color);
        }
        let blocks = field.list(|text| text.block(&self.dress.text))?;
        if blocks.len() != points.len() {
            let message = format!("there are {} points, but {} labels", points.len(), blocks.len());
            return Err(field.node.error(message, r#"give one for each point; "" leaves it bare"#));
        }
        Ok(self.beside(points, blocks, color))
    }

    /// The labels of one level of a construction, if `labels` is a letter.
    pub fn level_labels(
        &self,
        points: &[DVec3],
        level: usize,
        color: Color,
    ) -> Reading<Vec<Shape>> {
        match self.fields.get("labels").filter(|field| !field.node.is_list()) {
            Some(field) => self.numbered(field, points, &format!("^{{{level}}}"), color),
            None => Ok(Vec::new()),
        }
    }

    fn numbered(
        &self,
        field: Field,
        points: &[DVec3],
        superscript: &str,
        color: Color,
    ) -> Reading<Vec<Shape>> {
        let letter = field.interpolated()?.replace('$', "");
        let block = |index| {
            field.typeset(&format!("${letter}_{{{index}}}{superscript}$"), &self.dress.text)
        };
        Ok(self.beside(points, (0..points.len()).map(block).collect::<Reading<_>>()?, color))
    }

    fn beside(&self, points: &[DVec3], blocks: Vec<Arc<Block>>, color: Color) -> Vec<Shape> {
        let labelled = points
            .iter()
            .zip(blocks)
            .filter(|(at, block)| at.is_finite() && !block.text.is_empty());
        let label = |(&at, block)| Label { anchor: Anchor::Auto, ..self.label(at, &block, color) };
        labelled.map(|point| Shape::Label(Box::new(label(point)))).collect()
    }

    fn label(&self, at: DVec3, block: &Arc<Block>, color: Color) -> Label {
        let backing = self.dress.backing.map(|backing| self.dress.faded(backing));
        Label { at, backing, ..self.dress.lettering(color).label(block) }
    }

    pub fn angle(&self) -> Reading<Shape> {
        let points = self.distinct_points()?;
        let [first, vertex, last] = points;
        let is_right = (first - vertex).normalize().dot((last - vertex).normalize()).abs() < 1e-6;
        let is_square = self.fields.or("square", Field::flag, is_right)?;
        let radius = self.fields.or("radius", Field::size, 26.0)?;
        let text = self.fields.read("text", |text| text.block(&self.dress.text))?;
        Ok(self.annotation(Measure::Angle { points, radius, is_square }, text, [false; 2]))
    }

    pub fn dimension(&self) -> Reading<Shape> {
        let points: [_; 2] = self.distinct_points()?;
        let offset = self.fields.or("offset", Field::offset, 24.0)?;
        let direction = self.fields.read("direction", Field::direction)?;
        let text = match self.fields.get("text") {
            Some(text) => text.block(&self.dress.text)?,
            None => {
                let length =
                    format!("{:.3e}", points[0].distance(points[1])).parse().unwrap_or(0.0);
                self.dress.lettering(Color::BLACK).plain(&numeral::plain(length, None)).block
            }
        };
        Ok(self.annotation(Measure::Length { points, offset, direction }, Some(text), [true; 2]))
    }

    fn annotation(&self, measure: Measure, text: Option<Arc<Block>>, arrow: [bool; 2]) -> Shape {
        let (width, arrow) = (self.dress.width.or(Some(0.9)), self.dress.arrow.or(Some(arrow)));
        let dress = Dress { width, arrow, ..self.dress.clone() };
        let ink = dress.ink(Some(self.theme.contrast()), self.theme);
        let lettering = dress.lettering(ink.as_ref().map_or(Color::BLACK, |ink| ink.pen.color));
        Shape::Annotation(Box::new(Annotation { measure, text, lettering, ink }))
    }

    fn distinct_points<const N: usize>(&self) -> Reading<[DVec3; N]> {
        let field = self.fields.need("points")?;
        let points = field.points()?;
        let is_distinct = points.array_windows().all(|[a, b]| a.distance(*b) > 1e-100);
        points.try_into().ok().filter(|_| is_distinct).ok_or_else(|| {
            let message =
                format!("`{}` needs {N} points, each apart from the next", self.kind.name);
            field.node.error(message, "give just that many, and repeat none")
        })
    }
}
