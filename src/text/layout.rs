//! Label layout: typesets each line, then aligns and stacks the lines.

use std::ops::Range;

use glam::DVec2;

use super::block::TextBlock;
use super::error::TextError;
use super::line::TextLine;
use super::markup::{self, MarkupPart};
use super::style::{TextAlign, TextStyle};
use super::{maths, shaping};
use crate::base::{Rect, limits};

/// The distance between baselines in em. It increases if needed to keep [`MIN_LINE_GAP`].
pub const LINE_HEIGHT: f64 = 1.25;
/// The minimum clearance between the contents of two lines, in em.
const MIN_LINE_GAP: f64 = 0.1;

/// How far maths may extend above the cap height, in em, and still be anchored like plain text.
/// This allows an exponent, or an arrow over a capital.
const MAX_OVERHANG_ABOVE: f64 = 0.42;
/// How far maths may extend below the baseline, in em, and still be anchored like plain text. This
/// allows a subscript with a descender, but not a denominator.
const MAX_OVERHANG_BELOW: f64 = 0.35;

/// Typesets a label.
///
/// `$...$` is inline TeX maths, `$$...$$` is display-style maths, and `\$` is a dollar sign. A
/// newline outside maths starts a new line.
pub fn typeset(text: &str, style: &TextStyle) -> Result<TextBlock, TextError> {
    limits::LABEL_BYTES.check(text.len() as u64).map_err(|error| {
        TextError::new(0..text.len(), error.message(), limits::LABEL_BYTES.help)
    })?;
    // Macro expansion may not produce more glyphs and shapes than the longest label has bytes.
    let mut item_budget = limits::LABEL_BYTES.max as usize;
    let (mut lines, mut line) = (Vec::new(), TextLine::EMPTY);
    for part in markup::split(text)? {
        match part {
            MarkupPart::Plain(text) => append_lines(&text, style, &mut lines, &mut line),
            MarkupPart::Maths(formula) => {
                maths::append(text, &formula, style, &mut item_budget, &mut line)?;
            }
        }
    }
    lines.push(line);
    Ok(stack_lines(text, lines, style))
}

/// Typesets text without markup, such as a generated tick label. Only newlines are special.
pub fn typeset_plain(text: &str, style: &TextStyle) -> TextBlock {
    let (mut lines, mut line) = (Vec::new(), TextLine::EMPTY);
    append_lines(text, style, &mut lines, &mut line);
    lines.push(line);
    stack_lines(text, lines, style)
}

/// Appends plain text to `line`. At each newline, the line is moved to `finished`.
fn append_lines(text: &str, style: &TextStyle, finished: &mut Vec<TextLine>, line: &mut TextLine) {
    for (index, part) in text.split('\n').enumerate() {
        if index > 0 {
            finished.push(std::mem::replace(line, TextLine::EMPTY));
        }
        shaping::append(part.trim_end_matches('\r'), style, line);
    }
}

/// Aligns `lines` and stacks them downwards from the first baseline.
fn stack_lines(text: &str, lines: Vec<TextLine>, style: &TextStyle) -> TextBlock {
    let cap_height = style.font().cap_height();
    let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
    let align_factor = match style.align {
        TextAlign::Left => 0.0,
        TextAlign::Center => 0.5,
        TextAlign::Right => 1.0,
    };
    let (mut elements, mut missing) = (Vec::new(), Vec::new());
    let (mut anchor_bounds, mut ink_bounds) = (Rect::EMPTY, Rect::EMPTY);
    let (mut baseline, mut previous_depth) = (0.0, None);
    for mut line in lines {
        if let Some(depth) = previous_depth.replace(line.depth.max(-line.ink_bounds.min.y)) {
            baseline -=
                LINE_HEIGHT.max(depth + MIN_LINE_GAP + line.height.max(line.ink_bounds.max.y));
        }
        let Range { start: bottom, end: top } = anchor_extent(&line, cap_height);
        anchor_bounds = anchor_bounds.including(DVec2::new(0.0, baseline + bottom));
        anchor_bounds = anchor_bounds.including(DVec2::new(width, baseline + top));
        let offset = DVec2::new(align_factor * (width - line.width), baseline);
        ink_bounds = ink_bounds.union(line.ink_bounds.translated(offset));
        line.elements.iter_mut().for_each(|element| element.translate(offset));
        elements.append(&mut line.elements);
        missing.append(&mut line.missing);
    }
    missing.sort_unstable();
    missing.dedup();
    TextBlock {
        text: text.to_owned(),
        style: style.clone(),
        anchor_bounds,
        ink_bounds,
        elements,
        missing,
    }
}

/// The vertical range, relative to its baseline, that a line contributes to
/// [`TextBlock::anchor_bounds`]. Maths that is too large on either side is included on both sides,
/// so that it is centred as a whole.
fn anchor_extent(line: &TextLine, cap_height: f64) -> Range<f64> {
    let is_large = line.height > cap_height + MAX_OVERHANG_ABOVE || line.depth > MAX_OVERHANG_BELOW;
    if is_large { -line.depth..line.height.max(cap_height) } else { 0.0..cap_height }
}
