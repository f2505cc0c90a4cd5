//! Values that are strings: colours, paths and labels.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use super::field::{Field, Reading};
use crate::color::Color;
use crate::document::Value as Raw;
use crate::error::{Diagnostic, abridged, closest};
use crate::expr::Value;
use crate::limits;
use crate::text::{Block, TextStyle, numeral, typeset};

impl<'a> Field<'a> {
    /// The string, with each `#{expression}` or `#{expression:decimals}` replaced by its value.
    pub fn interpolated(self) -> Reading<Cow<'a, str>> {
        let text = self.text()?;
        let (mut result, mut done) = (String::new(), 0);
        while let Some(open) = text[done..].find("#{").map(|at| done + at) {
            let Some(close) = text[open..].find('}').map(|at| open + at) else {
                let error = Diagnostic::error("this `#{` is never closed").with_help("add a `}`");
                return Err(self.node.locate_within(open..open + 2, error));
            };
            let decimals = text[open..close].rsplit_once(':');
            let decimals =
                decimals.and_then(|(head, tail)| Some((head.len(), tail.parse::<u8>().ok()?)));
            let end = decimals.map_or(close, |(length, _)| open + length);
            let spelled = |number| numeral::plain(number, decimals.map(|(_, count)| count.into()));
            result += &text[done..open];
            result += &match self.evaluate(open + 2..end)? {
                Value::Number(number) => spelled(number),
                Value::Point(point) => {
                    let coordinates = &point.to_array()[..if point.z == 0.0 { 2 } else { 3 }];
                    format!(
                        "({})",
                        coordinates.iter().copied().map(spelled).collect::<Vec<_>>().join(", ")
                    )
                }
            };
            done = close + 1;
        }
        Ok(if done == 0 { text.into() } else { (result + &text[done..]).into() })
    }

    pub fn path(self) -> Reading<PathBuf> {
        Ok(self.node.resolve_path(&self.interpolated()?))
    }

    /// A CSS colour, rounded to bytes so that every format of output has the same. `None` is "none".
    pub fn paint(self) -> Reading<Option<Color>> {
        let example = r##"a CSS colour such as "crimson", "#1f77b4" or "rgb(0 0 0 / 50%)""##;
        self.node.as_text().ok_or_else(|| self.node.mismatch("a colour", example))?;
        let text = self.interpolated()?;
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(None);
        }
        let parsed = csscolorparser::parse(&text).map_err(|_| {
            let names = csscolorparser::NAMED_COLORS.keys().map(|name| name.as_str());
            let help = closest(&text, names.chain(["none"])).map_or_else(
                || format!("write {example}"),
                |name| format!("did you mean `{name}`?"),
            );
            self.node.error(format!("unknown colour `{}`", abridged(&text)), help)
        })?;
        let [red, green, blue, _] = parsed.clamp().to_rgba8();
        let alpha = if parsed.a >= 0.0 { parsed.a.min(1.0) } else { 0.0 };
        Ok(Some(Color { alpha, ..Color::from_bytes([red, green, blue]) }))
    }

    pub fn color(self) -> Reading<Color> {
        Ok(self.paint()?.unwrap_or(Color::CLEAR))
    }

    /// One or more colours.
    pub fn colors(self) -> Reading<Vec<Color>> {
        let colors = self.list(Self::color)?;
        if colors.is_empty() {
            return Err(self.node.mismatch("one or more colours", r#"["navy", "white"]"#));
        }
        Ok(colors)
    }

    /// A colour, or `true` for the `usual` one, or `false` for none.
    pub fn switched_color(self, usual: Color) -> Reading<Option<Color>> {
        match self.node.value() {
            Raw::Flag(is_on) => Ok(is_on.then_some(usual)),
            _ => self.paint(),
        }
    }

    pub fn block(self, style: &TextStyle) -> Reading<Arc<Block>> {
        self.typeset(&self.interpolated()?, style)
    }

    /// Sets `text`, which this value is or gave rise to, and warns of glyphs that no font has.
    pub fn typeset(self, text: &str, style: &TextStyle) -> Reading<Arc<Block>> {
        limits::TEXT_BYTES.check(text.len() as u64).map_err(|error| self.node.locate(error))?;
        let block = typeset(text, style).map_err(|error| {
            let fault = Diagnostic::error(error.message).with_help(error.help);
            match self.node.as_text() == Some(text) {
                true => self.node.locate_within(error.span, fault),
                false => self.node.locate(fault),
            }
        })?;
        if !block.missing.is_empty() {
            self.warn_of_glyphs(&block.missing);
        }
        Ok(Arc::new(block))
    }

    fn warn_of_glyphs(self, missing: &[char]) {
        let name = |&c: &char| format!("`{}` (U+{:04X})", c.escape_debug(), u32::from(c));
        let names: Vec<_> = missing.iter().take(12).map(name).collect();
        let help = match missing.iter().any(|c| c.is_control()) {
            true => r"if this is TeX, put it in single quotes or double each backslash",
            false => "name a font file that has it with `font`",
        };
        let message = format!("no font has a glyph for {}", names.join(", "));
        self.env.context.warn(self.node, message, help);
    }
}
