//! Style keys, as they pass from the default style through groups and named styles to an object.

use std::sync::Arc;

use super::canvas::Theme;
use super::hatch::HatchSpec;
use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::color::Color;
use crate::base::limits;
use crate::geometry::mesh::EdgeSelection;
use crate::language::schema::KeySet;
use crate::language::schema::keywords::{self, Look};
use crate::language::schema::style::StyleKeys;
use crate::render::display_list::{LineCap, LineJoin, Pen};
use crate::scene::{Arrow, ArrowHead, Hatch, HiddenStyle, LabelStyle, Shading, StrokeStyle};
use crate::text::{TextStyle, Typeface};

/// The style keys that have been given so far. For `None`, the shape has its own default.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub stroke: Option<PaintSpec>,
    pub fill: Option<PaintSpec>,
    pub hatch: Option<HatchSpec>,
    pub occludes: Option<bool>,
    pub opacity: Option<f32>,
    pub width: Option<f64>,
    pub cap: Option<LineCap>,
    pub join: Option<LineJoin>,
    pub dash: Option<DashSpec>,
    pub hidden: Option<HiddenStyle>,
    pub halo: f64,
    pub arrow: Option<[bool; 2]>,
    pub arrow_head: Option<ArrowHead>,
    pub arrow_size: Option<f64>,
    pub shading: Option<Shading>,
    pub edges: Option<EdgeSelection>,
    pub crease: Option<f64>,
    pub back_fill: Option<Color>,
    pub text: TextStyle,
    pub font_size: Option<f64>,
    pub backing: Option<Color>,
    /// Whether `fill` came from a group or the default style.
    pub is_fill_inherited: bool,
    /// The same for `hatch`.
    pub is_hatch_inherited: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PaintSpec {
    None,
    Color(Color),
    /// The next colour of the palette. It becomes a `Color` when an object is built.
    Palette,
}

#[derive(Clone, Debug)]
pub enum DashSpec {
    /// A pattern in line widths, which includes the caps.
    Named(&'static [f64]),
    Lengths(Arc<[f64]>),
}

impl Style {
    pub const DEFAULT_WIDTH: f64 = 1.5;
    const DEFAULT_FONT_SIZE: f64 = 15.0;

    /// Applies the style keys of a table, and skips its other keys. Errors are reported.
    pub fn apply(&mut self, table: &TableReader, theme: &Theme) {
        for (name, value) in table.entries() {
            table.env.context.errors.ok_or_report(self.set(name, value, table, theme));
        }
    }

    fn set(
        &mut self,
        name: &str,
        value: ValueReader,
        table: &TableReader,
        theme: &Theme,
    ) -> ResolveResult<()> {
        let keys = StyleKeys::KEYS;
        match name {
            _ if name == keys.stroke => self.stroke = Some(PaintSpec::read(value)?),
            _ if name == keys.fill => {
                (self.fill, self.is_fill_inherited) = (Some(PaintSpec::read(value)?), false)
            }
            _ if name == keys.hatch => {
                (self.hatch, self.is_hatch_inherited) = (HatchSpec::read(value, table)?, false)
            }
            _ if name == keys.occludes => self.occludes = Some(value.flag()?),
            _ if name == keys.opacity => self.opacity = Some(value.fraction()? as f32),
            _ if name == keys.width => self.width = Some(value.length()?),
            _ if name == keys.cap => self.cap = Some(value.keyword(&keywords::CAPS)?),
            _ if name == keys.join => self.join = Some(value.keyword(&keywords::JOINS)?),
            _ if name == keys.dash => self.dash = Some(DashSpec::read(value)?),
            _ if name == keys.hidden => self.hidden = Some(value.keyword(&keywords::HIDDEN)?),
            _ if name == keys.halo => self.halo = value.length()?,
            _ if name == keys.arrow => self.arrow = Some(value.keyword(&keywords::ARROWS)?),
            _ if name == keys.arrow_head => {
                self.arrow_head = Some(value.keyword(&keywords::HEADS)?)
            }
            _ if name == keys.arrow_size => self.arrow_size = Some(value.positive_length()?),
            _ if name == keys.shading => self.shading = Some(value.keyword(&keywords::SHADINGS)?),
            _ if name == keys.edges => self.edges = value.keyword(&keywords::EDGES)?,
            _ if name == keys.crease => {
                let is_valid = |angle| (0.0..=180.0).contains(&angle);
                self.crease = Some(value.number_where("an angle from 0 to 180", is_valid)?)
            }
            _ if name == keys.back_fill => self.back_fill = Some(value.color()?),
            _ if name == keys.font => self.text.typeface = typeface(value)?,
            _ if name == keys.font_size => self.font_size = Some(value.positive_length()?),
            _ if name == keys.bold => self.text.bold = value.flag()?,
            _ if name == keys.italic => self.text.italic = value.flag()?,
            _ if name == keys.backing => {
                self.backing = value.color_or_flag(theme.opaque_background)?
            }
            _ => {}
        }
        Ok(())
    }

    /// Notes that the keys so far are those of a group or the default style.
    pub fn mark_inherited(&mut self) {
        (self.is_fill_inherited, self.is_hatch_inherited) = (true, true);
    }

    /// A style with this one's font, and defaults for everything else.
    pub fn font_only(&self) -> Self {
        Self { text: self.text.clone(), font_size: self.font_size, ..Self::default() }
    }

    /// Replaces `"palette"` with a colour. `next` is called only if one is needed.
    pub fn assign_palette_color(&mut self, next: impl FnOnce() -> Color) {
        let paints = [&mut self.stroke, &mut self.fill].map(Option::as_mut).into_iter().flatten();
        let mut paints = paints.filter(|paint| **paint == PaintSpec::Palette).peekable();
        if paints.peek().is_some() {
            let color = next();
            paints.for_each(|paint| *paint = PaintSpec::Color(color));
        }
    }

    pub fn with_opacity(&self, color: Color) -> Color {
        Color { alpha: color.alpha * self.opacity.unwrap_or(1.0), ..color }
    }

    /// A paint's colour with the opacity applied, or `default` if it was not given.
    pub fn color(&self, paint: Option<PaintSpec>, default: Option<Color>) -> Option<Color> {
        let color = match paint {
            Some(PaintSpec::None) => None,
            Some(PaintSpec::Color(color)) => Some(color),
            Some(PaintSpec::Palette) | None => default,
        };
        color.map(|color| self.with_opacity(color)).filter(|color| color.alpha > 0.0)
    }

    /// How lines are drawn, or `None` if they are not. `color` is their default colour.
    pub fn stroke_style(&self, color: Option<Color>, theme: &Theme) -> Option<StrokeStyle> {
        let color = self.color(self.stroke, color)?;
        let width = Some(self.width.unwrap_or(Self::DEFAULT_WIDTH)).filter(|&width| width > 0.0)?;
        let (cap, join) =
            (self.cap.unwrap_or(LineCap::Round), self.join.unwrap_or(LineJoin::Round));
        let dash = self.dash.as_ref().and_then(|dash| dash.lengths(width, cap));
        let arrow = self.arrow.filter(|ends| ends.contains(&true)).map(|ends| Arrow {
            ends,
            head: self.arrow_head.unwrap_or(ArrowHead::Stealth),
            length: self.arrow_size.unwrap_or(Arrow::default_length(width)),
        });
        let default =
            if theme.look == Look::LineArt { HiddenStyle::Dashed } else { HiddenStyle::Hide };
        let pen = Pen { color, width, cap, join, dash };
        Some(StrokeStyle { pen, hidden: self.hidden.unwrap_or(default), halo: self.halo, arrow })
    }

    /// How areas are hatched. `color` is the default colour of lines.
    ///
    /// An object with no outline, by `stroke = "none"` or a `width` of 0, is hatched all the same.
    pub fn hatch(&self, color: Color) -> Option<Arc<Hatch>> {
        let HatchSpec { angle, spacing, source } = self.hatch?;
        Some(Arc::new(Hatch {
            angle: angle.unwrap_or(Hatch::DEFAULT_ANGLE),
            spacing: spacing.unwrap_or(Hatch::DEFAULT_SPACING),
            has_given_angle: angle.is_some(),
            has_given_spacing: spacing.is_some(),
            color: self.color(self.stroke.filter(|&it| it != PaintSpec::None), Some(color))?,
            stroke_width: self.width.filter(|&width| width > 0.0).unwrap_or(Self::DEFAULT_WIDTH),
            source,
        }))
    }

    pub fn label_style(&self, color: Color) -> LabelStyle {
        LabelStyle {
            style: self.text.clone(),
            size: self.font_size.unwrap_or(Self::DEFAULT_FONT_SIZE),
            color,
        }
    }
}

impl PaintSpec {
    fn read(value: ValueReader) -> ResolveResult<Self> {
        match value.find_keyword(&[("palette", Self::Palette)]) {
            Some(palette) => Ok(palette),
            None => Ok(value.paint()?.map_or(Self::None, Self::Color)),
        }
    }
}

impl DashSpec {
    fn read(value: ValueReader) -> ResolveResult<Self> {
        if !value.node.is_list() {
            return value.keyword(&keywords::DASHES).map(Self::Named);
        }
        let lengths = value.check_length(limits::DASH_LENGTHS)?.list(ValueReader::length)?;
        if !lengths.is_empty() && lengths.iter().all(|&length| length == 0.0) {
            let help = r#"make one of them longer, or write "solid""#;
            return Err(value.node.error("the lengths of a dash pattern cannot all be 0", help));
        }
        // As in SVG, an odd number of lengths is used twice.
        Ok(Self::Lengths(lengths.repeat(1 + lengths.len() % 2).into()))
    }

    fn lengths(&self, width: f64, cap: LineCap) -> Option<Arc<[f64]>> {
        let lengths = match self {
            Self::Lengths(lengths) => lengths.clone(),
            Self::Named(pattern) => {
                let (unit, caps) = (width.max(1.0), if cap == LineCap::Butt { 0.0 } else { width });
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

fn typeface(value: ValueReader) -> ResolveResult<Typeface> {
    if let Some(typeface) = value.find_keyword(&keywords::TYPEFACES) {
        return Ok(typeface);
    }
    let path = value.path()?;
    if path.extension().is_none() {
        let help = r#"write "sans", "serif", or the path of a .ttf or .otf file"#;
        return Err(value
            .node
            .error("fonts are not looked up by name, so that every machine agrees", help));
    }
    value.env.context.font(&path).map(Typeface::Custom).map_err(|error| value.node.locate(error))
}
