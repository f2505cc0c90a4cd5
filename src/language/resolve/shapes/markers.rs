//! `points`: a marker at each point.

use std::sync::Arc;

use glam::DVec3;

use super::object_reader::{ObjectReader, ObjectShapes};
use crate::base::color::Color;
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::{PaintSpec, Style};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::KeySet;
use crate::language::schema::keywords::MARKER_SHAPES;
use crate::language::schema::objects::Points;
use crate::scene::{HiddenStyle, MarkerShape, Markers, Mode, Shape};

impl ObjectReader<'_> {
    pub fn markers(&self) -> ResolveResult<ObjectShapes> {
        let (table, keys) = (self.table, Points::KEYS);
        let mut points = table.required(keys.points)?.points_with_gaps()?;
        let over = table.read_or(keys.labels, |it| self.point_labels(it, &points), Vec::new())?;
        if !points.iter().all(|point| point.is_finite()) {
            points = points.iter().copied().filter(|point| point.is_finite()).collect();
        }
        let marker = table.keyword(keys.marker, &MARKER_SHAPES)?;
        let default_size = if self.theme.mode == Mode::Pixel { 1.0 } else { 6.0 };
        let size = table.read_or(keys.size, ValueReader::positive_length, default_size)?;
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
