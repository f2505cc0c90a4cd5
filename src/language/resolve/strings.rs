//! Values that are strings: colours, paths and labels.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use super::value_reader::{ResolveResult, ValueReader};
use crate::base::color::Color;
use crate::base::error::{Diagnostic, abbreviate, did_you_mean};
use crate::base::limits;
use crate::geometry::expr::ExprValue;
use crate::language::syntax::NodeValue;
use crate::text::{TextBlock, TextStyle, numeral, typeset};

impl<'a> ValueReader<'a> {
    /// The string, with each `#{expression}` or `#{expression:decimals}` replaced by its value.
    pub fn interpolated(self) -> ResolveResult<Cow<'a, str>> {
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
            let format_number =
                |number| numeral::format(number, decimals.map(|(_, count)| count.into()));
            result += &text[done..open];
            result += &match self.evaluate(open + 2..end)? {
                ExprValue::Number(number) => format_number(number),
                ExprValue::Point(point) => {
                    let coordinates = &point.to_array()[..if point.z == 0.0 { 2 } else { 3 }];
                    let numerals: Vec<_> = coordinates.iter().copied().map(format_number).collect();
                    format!("({})", numerals.join(", "))
                }
            };
            done = close + 1;
        }
        Ok(if done == 0 { text.into() } else { (result + &text[done..]).into() })
    }

    pub fn path(self) -> ResolveResult<PathBuf> {
        Ok(self.node.resolve_path(&self.interpolated()?))
    }

    /// A CSS colour, rounded to bytes so that every output format gets the same one. "none" gives
    /// `None`.
    pub fn paint(self) -> ResolveResult<Option<Color>> {
        let example = r##"a CSS colour such as "crimson", "#1f77b4" or "rgb(0 0 0 / 50%)""##;
        self.node.as_text().ok_or_else(|| self.node.mismatch("a colour", example))?;
        let text = self.interpolated()?;
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(None);
        }
        let parsed = csscolorparser::parse(&text).map_err(|_| {
            let names = csscolorparser::NAMED_COLORS.keys().map(|name| name.as_str());
            let help = did_you_mean(&text, names.chain(["none"]));
            let help = help.unwrap_or_else(|| format!("write {example}"));
            self.node.error(format!("unknown colour `{}`", abbreviate(&text)), help)
        })?;
        let [red, green, blue, _] = parsed.clamp().to_rgba8();
        let alpha = if parsed.a >= 0.0 { parsed.a.min(1.0) } else { 0.0 };
        Ok(Some(Color { alpha, ..Color::from_bytes([red, green, blue]) }))
    }

    pub fn color(self) -> ResolveResult<Color> {
        Ok(self.paint()?.unwrap_or(Color::TRANSPARENT))
    }

    /// One or more colours.
    pub fn colors(self) -> ResolveResult<Vec<Color>> {
        let colors = self.list(Self::color)?;
        if colors.is_empty() {
            return Err(self.node.mismatch("one or more colours", r#"["navy", "white"]"#));
        }
        Ok(colors)
    }

    /// A colour, or `true` for the `default` one, or `false` for none.
    pub fn color_or_flag(self, default: Color) -> ResolveResult<Option<Color>> {
        match self.node.value() {
            NodeValue::Flag(is_on) => Ok(is_on.then_some(default)),
            _ => self.paint(),
        }
    }

    pub fn text_block(self, style: &TextStyle) -> ResolveResult<Arc<TextBlock>> {
        self.typeset(&self.interpolated()?, style)
    }

    /// Typesets `text`, which is this value or was made from it, and warns of missing glyphs.
    pub fn typeset(self, text: &str, style: &TextStyle) -> ResolveResult<Arc<TextBlock>> {
        limits::LABEL_BYTES.check(text.len() as u64).map_err(|error| self.node.locate(error))?;
        let text_block = typeset(text, style).map_err(|error| {
            let diagnostic = Diagnostic::error(error.message).with_help(error.help);
            match self.node.as_text() == Some(text) {
                true => self.node.locate_within(error.span, diagnostic),
                false => self.node.locate(diagnostic),
            }
        })?;
        if !text_block.missing.is_empty() {
            self.warn_missing_glyphs(&text_block.missing);
        }
        Ok(Arc::new(text_block))
    }

    fn warn_missing_glyphs(self, missing: &[char]) {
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
