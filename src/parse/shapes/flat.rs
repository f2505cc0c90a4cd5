//! Dressing outlines and markers.

use std::sync::Arc;

use glam::DVec3;

use super::source::{Parts, Source};
use crate::color::Color;
use crate::format::words::{FILL_RULES, Look, MARKERS};
use crate::parse::canvas::Theme;
use crate::parse::dress::{Dress, Paint};
use crate::parse::field::{Field, Reading};
use crate::scene::{Flat, Hidden, Marker, Markers, Mode, Outline, Shape};

impl Source<'_> {
    pub fn flat(&self, outline: Outline) -> Reading<Parts> {
        let (dress, is_line_art) = (self.dress, self.theme.look == Look::LineArt);
        let is_area = dress.fill.is_some() && is_area(&outline);
        let fill = dress.color(dress.fill.filter(|_| is_area || !dress.is_fill_inherited), None);
        let is_bare = is_area && dress.fill != Some(Paint::None) && !is_line_art;
        let ink = dress.ink((!is_bare).then_some(Color::BLACK), self.theme);
        let fill = match fill {
            Some(color) if is_line_art => (color.alpha >= 1.0).then_some(self.theme.paper),
            fill => fill,
        };
        let rule = self.fields.word("fill_rule", &FILL_RULES)?;
        let flat = Flat { outline, ink, fill: fill.map(|color| (color, rule)) };
        let (under, over) = self.aids(&flat)?;
        Ok(Parts { under, main: Shape::Flat(flat), over })
    }

    pub fn markers(&self) -> Reading<Parts> {
        let mut points = self.fields.need("points")?.points_with_breaks()?;
        let over = self.point_labels(&points)?;
        if !points.iter().all(|point| point.is_finite()) {
            points = points.iter().copied().filter(|point| point.is_finite()).collect();
        }
        let usual = if self.theme.mode == Mode::Pixel { 1.0 } else { 6.0 };
        let (marker, size) =
            (self.fields.word("marker", &MARKERS)?, self.fields.or("size", Field::size, usual)?);
        let markers = dress_markers(points, marker, size, self.dress, self.theme);
        Ok(Parts { over, ..Shape::Markers(Box::new(markers)).into() })
    }
}

pub fn dress_markers(
    points: Arc<[DVec3]>,
    marker: Marker,
    size: f64,
    dress: &Dress,
    theme: &Theme,
) -> Markers {
    let is_hollow = dress.fill == Some(Paint::None);
    let outline = dress.fill.and_then(|_| dress.ink(is_hollow.then_some(Color::BLACK), theme));
    Markers {
        points,
        colors: Arc::default(),
        marker,
        size,
        fill: dress.color(dress.fill.or(dress.stroke), Some(Color::BLACK)),
        outline: outline.map(|ink| ink.pen),
        hidden: dress.hidden.unwrap_or(Hidden::Hide),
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
