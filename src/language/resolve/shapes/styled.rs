//! Dressing outlines and markers.

use std::sync::Arc;

use glam::DVec3;

use super::object_reader::{ObjectReader, ObjectShapes};
use crate::base::color::Color;
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::{PaintSpec, Style};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::{FILL_RULES, Look, MARKERS};
use crate::scene::{HiddenStyle, MarkerShape, Markers, Mode, Outline, Outlined, Shape};

impl ObjectReader<'_> {
    pub fn flat(&self, outline: Outline) -> ResolveResult<ObjectShapes> {
        let (style, is_line_art) = (self.style, self.theme.look == Look::LineArt);
        let is_area = style.fill.is_some() && is_area(&outline);
        let fill = style.color(style.fill.filter(|_| is_area || !style.is_fill_inherited), None);
        let is_unstroked = is_area && style.fill != Some(PaintSpec::None) && !is_line_art;
        let stroke = style.stroke_style((!is_unstroked).then_some(Color::BLACK), self.theme);
        let fill = match fill {
            Some(color) if is_line_art => {
                (color.alpha >= 1.0).then_some(self.theme.opaque_background)
            }
            fill => fill,
        };
        let rule = self.table.keyword("fill_rule", &FILL_RULES)?;
        let flat = Outlined { outline, stroke, fill: fill.map(|color| (color, rule)) };
        let (under, over) = self.constructions(&flat)?;
        Ok(ObjectShapes { under, main: Shape::Outlined(flat), over })
    }

    pub fn markers(&self) -> ResolveResult<ObjectShapes> {
        let mut points = self.table.required("points")?.points_with_breaks()?;
        let over = self.point_labels(&points)?;
        if !points.iter().all(|point| point.is_finite()) {
            points = points.iter().copied().filter(|point| point.is_finite()).collect();
        }
        let default = if self.theme.mode == Mode::Pixel { 1.0 } else { 6.0 };
        let (marker, size) = (
            self.table.keyword("marker", &MARKERS)?,
            self.table.read_or("size", ValueReader::positive_length, default)?,
        );
        let markers = styled_markers(points, marker, size, self.style, self.theme);
        Ok(ObjectShapes { over, ..Shape::Markers(Box::new(markers)).into() })
    }
}

pub fn styled_markers(
    points: Arc<[DVec3]>,
    marker: MarkerShape,
    size: f64,
    style: &Style,
    theme: &Theme,
) -> Markers {
    let is_hollow = style.fill == Some(PaintSpec::None);
    let outline =
        style.fill.and_then(|_| style.stroke_style(is_hollow.then_some(Color::BLACK), theme));
    Markers {
        points,
        colors: Arc::default(),
        marker,
        size,
        fill: style.color(style.fill.or(style.stroke), Some(Color::BLACK)),
        outline: outline.map(|stroke| stroke.pen),
        hidden: style.hidden.unwrap_or(HiddenStyle::Hide),
    }
}

/// Whether it is a shape with an inside, and not a line that merely could be filled.
fn is_area(outline: &Outline) -> bool {
    match outline {
        Outline::Ellipse(_) | Outline::Path(_) | Outline::Polyline { closed: true, .. } => true,
        Outline::Graph(_) | Outline::Implicit(_) => false,
        _ => outline.curve().is_some_and(|curve| {
            let (start, end) = curve.domain().into_inner();
            let [first, inner, last] =
                [start, start + 0.382 * (end - start), end].map(|t| curve.eval(t));
            first.distance(last) <= 1e-9 * first.distance(inner)
        }),
    }
}
