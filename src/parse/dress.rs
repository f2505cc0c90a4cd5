//! Style keys, as they pass from the default style through groups and named styles to an object.

use std::sync::Arc;

use super::canvas::Theme;
use super::field::{Field, Reading};
use super::fields::Fields;
use crate::color::Color;
use crate::drawing::{Cap, Join, Pen};
use crate::format::words::{self, Look};
use crate::limits;
use crate::scene::{Arrow, Head, Hidden, Ink, Lettering, Shading};
use crate::surface::Edges;
use crate::text::{Face, TextStyle};

/// The style keys that have been given so far. What is `None` takes the default of the shape.
#[derive(Clone, Debug, Default)]
pub struct Dress {
    pub stroke: Option<Paint>,
    pub fill: Option<Paint>,
    pub opacity: Option<f32>,
    pub width: Option<f64>,
    pub cap: Option<Cap>,
    pub join: Option<Join>,
    pub dash: Option<Dash>,
    pub hidden: Option<Hidden>,
    pub halo: f64,
    pub arrow: Option<[bool; 2]>,
    pub arrow_head: Option<Head>,
    pub arrow_size: Option<f64>,
    pub shading: Option<Shading>,
    pub edges: Option<Edges>,
    pub text: TextStyle,
    pub font_size: Option<f64>,
    pub backing: Option<Color>,
    /// Whether `fill` came from a group or the default style.
    pub is_fill_inherited: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    None,
    Color(Color),
    /// Stands for the next colour of the palette, until an object takes it.
    Palette,
}

#[derive(Clone, Debug)]
pub enum Dash {
    Named(&'static [f64]),
    Lengths(Arc<[f64]>),
}

impl Dress {
    pub const WIDTH: f64 = 1.5;
    const FONT_SIZE: f64 = 15.0;

    /// Takes on the style keys of a table. Errors are reported, and reading carries on.
    pub fn apply(&mut self, fields: &Fields, theme: &Theme) {
        for (name, field) in fields.entries() {
            fields.env.context.errors.attempt(self.set(name, field, theme));
        }
    }

    fn set(&mut self, name: &str, field: Field, theme: &Theme) -> Reading<()> {
        match name {
            "stroke" => self.stroke = Some(Paint::read(field)?),
            "fill" => (self.fill, self.is_fill_inherited) = (Some(Paint::read(field)?), false),
            "opacity" => self.opacity = Some(field.fraction()? as f32),
            "width" => self.width = Some(field.length()?),
            "cap" => self.cap = Some(field.word(&words::CAPS)?),
            "join" => self.join = Some(field.word(&words::JOINS)?),
            "dash" => self.dash = Some(Dash::read(field)?),
            "hidden" => self.hidden = Some(field.word(&words::HIDDEN)?),
            "halo" => self.halo = field.length()?,
            "arrow" => self.arrow = Some(field.word(&words::ARROWS)?),
            "arrow_head" => self.arrow_head = Some(field.word(&words::HEADS)?),
            "arrow_size" => self.arrow_size = Some(field.size()?),
            "shading" => self.shading = Some(field.word(&words::SHADINGS)?),
            "edges" => self.edges = field.word(&words::EDGES)?,
            "font" => self.text.face = face(field)?,
            "font_size" => self.font_size = Some(field.size()?),
            "bold" => self.text.bold = field.flag()?,
            "italic" => self.text.italic = field.flag()?,
            "backing" => self.backing = field.switched_color(theme.paper)?,
            _ => {}
        }
        Ok(())
    }

    /// Only its type, which is all that a frame or a measure inherits.
    pub fn type_only(&self) -> Self {
        Self { text: self.text.clone(), font_size: self.font_size, ..Self::default() }
    }

    /// Replaces `"palette"` with a colour, which is asked for only if it is needed.
    pub fn take_color(&mut self, next: impl FnOnce() -> Color) {
        let paints = [&mut self.stroke, &mut self.fill].map(Option::as_mut).into_iter().flatten();
        let mut paints = paints.filter(|paint| **paint == Paint::Palette).peekable();
        if paints.peek().is_some() {
            let color = next();
            paints.for_each(|paint| *paint = Paint::Color(color));
        }
    }

    pub fn faded(&self, color: Color) -> Color {
        Color { alpha: color.alpha * self.opacity.unwrap_or(1.0), ..color }
    }

    /// A paint's colour with the opacity applied, or `default` if it was not given.
    pub fn color(&self, paint: Option<Paint>, default: Option<Color>) -> Option<Color> {
        let color = match paint {
            Some(Paint::None) => None,
            Some(Paint::Color(color)) => Some(color),
            Some(Paint::Palette) | None => default,
        };
        color.map(|color| self.faded(color)).filter(|color| color.alpha > 0.0)
    }

    /// How lines are drawn, if at all, where `color` is theirs by default.
    pub fn ink(&self, color: Option<Color>, theme: &Theme) -> Option<Ink> {
        let color = self.color(self.stroke, color)?;
        let width = Some(self.width.unwrap_or(Self::WIDTH)).filter(|&width| width > 0.0)?;
        let (cap, join) = (self.cap.unwrap_or(Cap::Round), self.join.unwrap_or(Join::Round));
        let dash = self.dash.as_ref().and_then(|dash| dash.lengths(width, cap));
        let arrow = self.arrow.filter(|ends| ends.contains(&true)).map(|ends| Arrow {
            ends,
            head: self.arrow_head.unwrap_or(Head::Stealth),
            length: self.arrow_size.unwrap_or(Arrow::length_for(width)),
        });
        let usual = if theme.look == Look::LineArt { Hidden::Dashed } else { Hidden::Hide };
        let pen = Pen { color, width, cap, join, dash };
        Some(Ink { pen, hidden: self.hidden.unwrap_or(usual), halo: self.halo, arrow })
    }

    pub fn lettering(&self, color: Color) -> Lettering {
        Lettering {
            style: self.text.clone(),
            size: self.font_size.unwrap_or(Self::FONT_SIZE),
            color,
        }
    }
}

impl Paint {
    fn read(field: Field) -> Reading<Self> {
        match field.lookup(&[("palette", Self::Palette)]) {
            Some(palette) => Ok(palette),
            None => Ok(field.paint()?.map_or(Self::None, Self::Color)),
        }
    }
}

impl Dash {
    fn read(field: Field) -> Reading<Self> {
        if !field.node.is_list() {
            return field.word(&words::DASHES).map(Self::Named);
        }
        let lengths = field.no_longer_than(limits::DASH_LENGTHS)?.list(Field::length)?;
        if !lengths.is_empty() && lengths.iter().all(|&length| length == 0.0) {
            let help = r#"make one of them longer, or write "solid""#;
            return Err(field.node.error("the lengths of a dash pattern cannot all be 0", help));
        }
        // As in SVG, an odd number of lengths is used twice.
        Ok(Self::Lengths(lengths.repeat(1 + lengths.len() % 2).into()))
    }

    fn lengths(&self, width: f64, cap: Cap) -> Option<Arc<[f64]>> {
        let lengths = match self {
            Self::Lengths(lengths) => lengths.clone(),
            Self::Named(pattern) => {
                let (unit, caps) = (width.max(1.0), if cap == Cap::Butt { 0.0 } else { width });
                pattern
                    .as_chunks()
                    .0
                    .iter()
                    .flat_map(|[on, off]| [on * unit - caps, off * unit + caps])
                    .collect()
            }
        };
        (!lengths.is_empty()).then_some(lengths)
    }
}

fn face(field: Field) -> Reading<Face> {
    if let Some(face) = field.lookup(&words::FACES) {
        return Ok(face);
    }
    let path = field.path()?;
    if path.extension().is_none() {
        let help = r#"write "sans", "serif", or the path of a .ttf or .otf file"#;
        return Err(field
            .node
            .error("fonts are not looked up by name, so that every machine agrees", help));
    }
    field.env.context.font(&path).map(Face::Custom).map_err(|error| field.node.locate(error))
}
