//! The legend.

use glam::DVec2;

use super::primitives::{line, pixel_center, rectangle, text};
use crate::base::Rect;
use crate::base::color::Color;
use crate::scene::{
    Anchor, BaseColor, Label, Legend, LegendPosition, Markers, Object, Outlined, Shape, StrokeStyle,
};

/// The length of a sample line, the padding inside the box and the inset of the box, in ems.
const SWATCH_LENGTH: f64 = 2.0;
const PADDING: f64 = 0.6;
const INSET: f64 = 0.7;

/// A legend whose size is known, and whose position may still be open.
pub struct LegendLayout<'a> {
    legend: &'a Legend,
    entries: Vec<(&'a Object, Label)>,
    /// The possible positions of its box, in order of preference.
    candidates: Vec<Rect>,
}

impl<'a> LegendLayout<'a> {
    /// Lays out the legend of `objects`, or returns `None` if it has no entries. It goes inside
    /// `plot`, or outside with its left side at `outside_left`.
    pub fn new(
        legend: &'a Legend,
        objects: &[&'a Object],
        plot: Rect,
        outside_left: f64,
    ) -> Option<Self> {
        let mut names = legend.labels.iter();
        let entry = |&object: &&'a Object| {
            let label = legend.label_style.label(object.legend.as_ref().or_else(|| names.next())?);
            let anchor = Anchor::At(DVec2::new(0.0, 0.5));
            (!label.block.text.is_empty())
                .then_some((object, Label { anchor, size: 0.93 * label.size, ..label }))
        };
        let entries: Vec<_> = objects
            .iter()
            .filter(|object| object.can_have_legend_entry())
            .filter_map(entry)
            .collect();
        let em = legend.label_style.size;
        let width = entries.iter().map(|(_, label)| label.box_size().x).reduce(f64::max)?;
        let height: f64 = entries.iter().map(|(_, label)| row_height(label)).sum();
        let size =
            DVec2::new(width + (SWATCH_LENGTH + 3.0 * PADDING) * em, height + PADDING * em).ceil();

        let inner = plot.expanded(-INSET * em);
        let inside = |fractions: DVec2| inner.min + (inner.size() - size) * fractions;
        let corners = match legend.position {
            LegendPosition::Inside(fractions) => vec![inside(fractions)],
            LegendPosition::Outside => vec![DVec2::new(outside_left, plot.max.y - size.y)],
            LegendPosition::Auto => [
                [1.0, 1.0],
                [0.0, 1.0],
                [1.0, 0.0],
                [0.0, 0.0],
                [0.5, 1.0],
                [0.5, 0.0],
                [1.0, 0.5],
                [0.0, 0.5],
            ]
            .map(|fractions| inside(fractions.into()))
            .into(),
        };
        let candidates = corners
            .into_iter()
            .map(pixel_center)
            .map(|corner| Rect::new(corner, corner + size))
            .collect();
        Some(Self { legend, entries, candidates })
    }

    /// Whether its position depends on what the plot draws.
    pub fn has_auto_position(&self) -> bool {
        self.candidates.len() > 1
    }

    /// Returns the legend's objects, at the candidate position with the lowest `cost`.
    pub fn place(&self, cost: impl Fn(Rect) -> f64) -> Vec<Object> {
        let costs = self.candidates.iter().map(|&rect| (cost(rect.expanded(4.0)), rect));
        let Some((_, rect)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Vec::new() };
        let em = self.legend.label_style.size;
        let mut objects =
            vec![rectangle(rect, self.legend.stroke.as_ref(), self.legend.background)];
        let (left, mut top) = (rect.min.x + PADDING * em, rect.max.y - PADDING * em / 2.0);
        for (object, label) in &self.entries {
            let start = pixel_center(DVec2::new(left, top - row_height(label) / 2.0));
            objects.extend(swatch(object, [start, start + DVec2::X * SWATCH_LENGTH * em], em));
            objects.push(text(Label {
                position: (start + DVec2::X * (SWATCH_LENGTH + PADDING) * em).extend(0.0),
                ..label.clone()
            }));
            top -= row_height(label);
        }
        objects
    }
}

fn row_height(label: &Label) -> f64 {
    label.box_size().y + 0.75 * label.size
}

/// Returns an object's sample between two `ends`: a short line, a marker or a patch of colour.
fn swatch(object: &Object, ends: [DVec2; 2], em: f64) -> Option<Object> {
    let limit_width = |style: &StrokeStyle| {
        let mut style = StrokeStyle { halo: 0.0, ..style.clone() };
        style.pen.width = style.pen.width.min(0.6 * em);
        style
    };
    let patch = Rect::new(ends[0] - DVec2::Y * 0.35 * em, ends[1] + DVec2::Y * 0.35 * em);
    Some(match &object.shape {
        Shape::Outlined(Outlined { stroke, fill: Some((color, _)), .. }) => {
            rectangle(patch, stroke.as_ref().map(limit_width).as_ref(), Some(*color))
        }
        Shape::Outlined(outlined) => line(ends, &limit_width(outlined.stroke.as_ref()?)),
        Shape::Markers(markers) => {
            let (points, size) =
                ([ends[0].midpoint(ends[1]).extend(0.0)].into(), markers.size.min(em));
            Shape::Markers(Box::new(Markers { points, size, ..Markers::clone(markers) })).into()
        }
        Shape::Solid(solid) => {
            let color = solid.material.as_ref().map(|material| {
                let color = match &material.base_color {
                    BaseColor::Uniform(color) => *color,
                    BaseColor::FromModel => Color::DEFAULT_SOLID,
                    BaseColor::Scale(scale) => Color::sample_gradient(&scale.colors, 0.5),
                };
                Color { alpha: material.opacity, ..color }
            });
            rectangle(
                patch,
                solid.edges.and(solid.stroke.as_ref()).map(limit_width).as_ref(),
                color,
            )
        }
        _ => return None,
    })
}
