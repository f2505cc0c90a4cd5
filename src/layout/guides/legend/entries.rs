//! The entries of a legend, and the sample of its object that each shows.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec2;

use crate::base::Rect;
use crate::base::color::Color;
use crate::layout::guides::primitives::{line, rectangle};
use crate::scene::{
    Anchor, BaseColor, Hatch, Label, Legend, Markers, Object, Outlined, Shape, StrokeStyle,
};

/// The text of an entry is smaller than the legend's font by this factor.
const TEXT_SCALE: f64 = 0.93;

#[derive(Clone)]
pub struct Entry<'a> {
    pub swatch: Option<Swatch<'a>>,
    pub label: Label,
}

impl<'a> Entry<'a> {
    pub fn new(swatch: Option<Swatch<'a>>, label: Label) -> Self {
        let anchor = Anchor::At(DVec2::new(0.0, 0.5));
        Self { swatch, label: Label { anchor, size: TEXT_SCALE * label.size, ..label } }
    }
}

/// Returns the entries for `objects`. Those with the same name and look, such as the copies that a
/// `repeat` makes, share one.
pub fn entries<'a>(legend: &'a Legend, objects: &[&'a Object]) -> Vec<Entry<'a>> {
    let (mut names, mut seen) = (legend.labels.iter(), BTreeSet::new());
    let entry = |object: &'a Object| {
        let (name, swatch) = (object.legend.as_ref().or_else(|| names.next())?, Swatch::of(object));
        (!name.text.is_empty() && seen.insert((&name.text, swatch.map(Swatch::look))))
            .then(|| Entry::new(swatch, legend.label_style.label(name)))
    };
    objects.iter().copied().filter(|it| it.can_have_legend_entry()).filter_map(entry).collect()
}

#[derive(Clone, Copy)]
pub enum Swatch<'a> {
    Line(&'a StrokeStyle),
    Patch { fill: Option<Color>, outline: Option<&'a StrokeStyle>, hatch: Option<&'a Hatch> },
    Marker(&'a Markers),
}

/// What tells two swatches apart. Sizes do not, since they may vary within one series.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Look {
    Line { color: ColorKey, dash: Vec<u64> },
    Patch { fill: Option<ColorKey>, outline: Option<ColorKey>, hatch: Option<(ColorKey, [u64; 2])> },
    Marker { shape: u8, fill: Option<ColorKey>, outline: Option<ColorKey> },
}

type ColorKey = ([u8; 3], u32);

impl<'a> Swatch<'a> {
    fn of(object: &'a Object) -> Option<Self> {
        let hatch = object.hatches().next().map(|hatch| &**hatch);
        Some(match &object.shape {
            Shape::Outlined(Outlined { stroke, fill: Some(color), .. }) => {
                Self::Patch { fill: Some(*color), outline: stroke.as_ref(), hatch }
            }
            Shape::Outlined(outlined) => Self::Line(outlined.stroke.as_ref()?),
            Shape::Markers(markers) => Self::Marker(markers),
            Shape::Solid(solid) => {
                let fill = solid.material.as_ref().map(|material| {
                    let color = match &material.base_color {
                        BaseColor::Uniform(color) => *color,
                        BaseColor::FromModel => Color::DEFAULT_SOLID,
                        BaseColor::Scale(scale) => Color::sample_gradient(&scale.colors, 0.5),
                    };
                    Color { alpha: material.opacity, ..color }
                });
                Self::Patch { fill, outline: solid.edges.and(solid.stroke.as_ref()), hatch }
            }
            _ => return None,
        })
    }

    /// Returns the sample as an object between two `ends`.
    pub fn object(self, ends: [DVec2; 2], em: f64) -> Object {
        let limit_width = |style: &StrokeStyle| {
            let mut style = StrokeStyle { halo: 0.0, ..style.clone() };
            style.pen.width = style.pen.width.min(0.6 * em);
            style
        };
        match self {
            Self::Line(style) => line(ends, &limit_width(style)),
            Self::Patch { fill, outline, hatch } => {
                let half = DVec2::Y * 0.35 * em;
                let patch = Rect::new(ends[0] - half, ends[1] + half);
                let fill = fill.or(hatch.and(Some(Color::TRANSPARENT)));
                let mut object = rectangle(patch, outline.map(limit_width).as_ref(), fill);
                if let (Shape::Outlined(outlined), Some(hatch)) = (&mut object.shape, hatch) {
                    // A wider spacing could leave the patch between two lines.
                    let spacing = hatch.spacing.min(0.65 * em);
                    outlined.hatch = Some(Arc::new(Hatch { spacing, ..hatch.clone() }));
                }
                object
            }
            Self::Marker(markers) => {
                let (points, size) =
                    ([ends[0].midpoint(ends[1]).extend(0.0)].into(), markers.size.min(em));
                Shape::Markers(Box::new(Markers { points, size, ..markers.clone() })).into()
            }
        }
    }

    fn look(self) -> Look {
        let key = |color: Color| (color.to_bytes(), color.alpha.to_bits());
        match self {
            Self::Line(StrokeStyle { pen, .. }) => Look::Line {
                color: key(pen.color),
                dash: pen.dash.iter().flat_map(|dash| dash.iter()).map(|it| it.to_bits()).collect(),
            },
            Self::Patch { fill, outline, hatch } => Look::Patch {
                fill: fill.map(key),
                outline: outline.map(|it| key(it.pen.color)),
                hatch: hatch.map(|it| (key(it.color), [it.angle, it.spacing].map(f64::to_bits))),
            },
            Self::Marker(markers) => Look::Marker {
                shape: markers.marker as u8,
                fill: markers.fill.map(key),
                outline: markers.outline.as_ref().map(|pen| key(pen.color)),
            },
        }
    }
}
