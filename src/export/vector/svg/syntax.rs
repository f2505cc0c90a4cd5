//! Compact SVG syntax for numbers, colours, text and path data.

use std::fmt::{self, Display, Formatter, Write};

use glam::{DVec2, I64Vec2};

use crate::base::color::Color;
use crate::export::vector::path::{PathElement, VectorPath};

/// A number and its maximum count of decimal places. It is displayed without leading or trailing
/// zeros.
pub struct SvgNumber(pub f64, pub usize);

impl SvgNumber {
    /// Keeps about five significant digits, using up to 12 decimal places.
    pub fn precise(value: f64) -> Self {
        let magnitudes =
            std::iter::successors(Some(value.abs()), |magnitude| Some(magnitude * 10.0));
        Self(value, magnitudes.take(12).take_while(|&magnitude| magnitude < 1e4).count())
    }
}

impl Display for SvgNumber {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(value, decimals) = *self;
        let digits = format!("{:.decimals$}", value.abs());
        let digits = if decimals > 0 { digits.trim_end_matches('0') } else { &digits };
        match digits.trim_start_matches('0').trim_end_matches('.') {
            "" => out.write_char('0'),
            digits => write!(out, "{}{digits}", if value < 0.0 { "-" } else { "" }),
        }
    }
}

/// Displays the colour and opacity attributes of a `fill` or a `stroke`, after a space.
pub struct PaintAttributes(pub &'static str, pub Color);

impl Display for PaintAttributes {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(name, color) = *self;
        match color.to_bytes() {
            // A multiple of 17 (0x11) has two equal hex digits, which allows the short form `#rgb`.
            [r, g, b] if [r, g, b].iter().all(|byte| byte % 17 == 0) => {
                write!(out, r##" {name}="#{:x}{:x}{:x}""##, r / 17, g / 17, b / 17)?;
            }
            [r, g, b] => write!(out, r##" {name}="#{r:02x}{g:02x}{b:02x}""##)?,
        }
        if color.alpha < 1.0 {
            write!(out, r#" {name}-opacity="{}""#, SvgNumber(color.alpha.into(), 4))?;
        }
        Ok(())
    }
}

/// Text escaped for XML content or a quoted attribute. Characters that XML forbids become U+FFFD.
pub struct XmlEscaped<'a>(pub &'a str);

impl Display for XmlEscaped<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(out, "&#{};", u32::from(character)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    }
}

/// Displays a path's `d` attribute in relative commands. Points are rounded before they are
/// subtracted, so that rounding errors do not accumulate.
#[derive(Clone, Copy)]
pub struct PathData<'a> {
    pub path: &'a VectorPath,
    /// The y coordinate that maps to 0, since y points down in SVG.
    pub page_height: f64,
    pub decimals: u32,
}

impl Display for PathData<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let steps = f64::from(10_u32.pow(self.decimals));
        let round =
            |p: &DVec2| (DVec2::new(p.x, self.page_height - p.y) * steps).round().as_i64vec2();
        let (mut current, mut start) = (I64Vec2::ZERO, I64Vec2::ZERO);
        let (mut implicit_command, mut after_fraction) = (None, false);
        for element in &self.path.0 {
            let end = element.points().last().map_or(start, round);
            let (command, axes) = match element {
                PathElement::MoveTo(_) => ('m', 0..2),
                PathElement::LineTo(_) if end == current => continue,
                PathElement::LineTo(_) if end.y == current.y => ('h', 0..1),
                PathElement::LineTo(_) if end.x == current.x => ('v', 1..2),
                PathElement::LineTo(_) => ('l', 0..2),
                PathElement::QuadTo(_) => ('q', 0..2),
                PathElement::CubicTo(_) => ('c', 0..2),
                PathElement::Close => ('z', 0..0),
            };
            // A repeated command letter may be omitted, and so may `l` after `m`.
            let mut after_number = implicit_command == Some(command);
            if !after_number {
                out.write_char(command)?;
            }
            for offset in element.points().iter().map(|point| round(point).saturating_sub(current))
            {
                for axis in axes.clone() {
                    let number =
                        SvgNumber(offset[axis] as f64 / steps, self.decimals as usize).to_string();
                    // A minus sign, or a second decimal point, starts a new number without a space.
                    let is_self_delimiting =
                        number.starts_with('-') || after_fraction && number.starts_with('.');
                    if after_number && !is_self_delimiting {
                        out.write_char(' ')?;
                    }
                    out.write_str(&number)?;
                    (after_number, after_fraction) = (true, number.contains('.'));
                }
            }
            if command == 'm' {
                start = end;
            }
            (current, implicit_command) = (end, Some(if command == 'm' { 'l' } else { command }));
        }
        Ok(())
    }
}
