//! Sets a label line by line, then stacks the lines.

use std::ops::Range;

use glam::DVec2;

use super::block::TextBlock;
use super::error::TextError;
use super::line::TextLine;
use super::markup::{self, MarkupPart};
use super::style::{TextAlign, TextStyle};
use super::{maths, shaping};
use crate::base::{Rect, limits};

/// From one baseline to the next, unless the lines would come closer than [`LINE_GAP`].
const LINE_HEIGHT: f64 = 1.25;
const MIN_LINE_GAP: f64 = 0.1;

/// How far maths may rise above the capitals and still be anchored as plain text: enough for
/// an exponent, or an arrow over a capital.
const MAX_OVERHANG_ABOVE: f64 = 0.42;
/// The same below the baseline: enough for a subscript with a descender, but not a denominator.
const MAX_OVERHANG_BELOW: f64 = 0.35;

/// Lays out a label.
///
/// `$...$` is TeX maths and `$$...$$` the same in display style, `\$` is a dollar sign, and a
/// newline outside maths starts a new line.
pub fn typeset(text: &str, style: &TextStyle) -> Result<TextBlock, TextError> {
    limits::LABEL_BYTES.check(text.len() as u64).map_err(|error| {
        TextError::new(0..text.len(), error.message(), limits::LABEL_BYTES.help)
    })?;
    // Macros may not make more of a label than could have been written out.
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

/// Lays out a generated string, such as a tick label, in which only a newline is special.
pub fn typeset_plain(text: &str, style: &TextStyle) -> TextBlock {
    let (mut lines, mut line) = (Vec::new(), TextLine::EMPTY);
    append_lines(text, style, &mut lines, &mut line);
    lines.push(line);
    stack_lines(text, lines, style)
}

fn append_lines(text: &str, style: &TextStyle, finished: &mut Vec<TextLine>, line: &mut TextLine) {
    for (index, part) in text.split('\n').enumerate() {
        if index > 0 {
            finished.push(std::mem::replace(line, TextLine::EMPTY));
        }
        shaping::append(part.trim_end_matches('\r'), style, line);
    }
}

fn stack_lines(text: &str, lines: Vec<TextLine>, style: &TextStyle) -> TextBlock {
    let cap_height = style.font().cap_height();
    let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
    let indent = match style.align {
        TextAlign::Left => 0.0,
        TextAlign::Center => 0.5,
        TextAlign::Right => 1.0,
    };
    let (mut elements, mut missing) = (Vec::new(), Vec::new());
    let (mut anchor_bounds, mut ink_bounds) = (Rect::EMPTY, Rect::EMPTY);
    let (mut baseline, mut depth_above) = (0.0, None);
    for mut line in lines {
        if let Some(depth) = depth_above.replace(line.depth.max(-line.ink_bounds.min.y)) {
            baseline -=
                LINE_HEIGHT.max(depth + MIN_LINE_GAP + line.height.max(line.ink_bounds.max.y));
        }
        let Range { start: bottom, end: top } = anchor_extent(&line, cap_height);
        anchor_bounds = anchor_bounds.including(DVec2::new(0.0, baseline + bottom));
        anchor_bounds = anchor_bounds.including(DVec2::new(width, baseline + top));
        let offset = DVec2::new(indent * (width - line.width), baseline);
        ink_bounds = ink_bounds.union(line.ink_bounds.translated(offset));
        line.elements.iter_mut().for_each(|element| element.translate(offset));
        elements.append(&mut line.elements);
        missing.append(&mut line.missing);
    }
    missing.sort_unstable();
    missing.dedup();
    TextBlock { text: text.to_owned(), anchor_bounds, ink_bounds, elements, missing }
}

/// The heights that a line adds to [`Block::bounds`]. Large maths is held on both sides, so that
/// it is centred as a whole.
fn anchor_extent(line: &TextLine, cap_height: f64) -> Range<f64> {
    let large = line.height > cap_height + MAX_OVERHANG_ABOVE || line.depth > MAX_OVERHANG_BELOW;
    if large { -line.depth..line.height.max(cap_height) } else { 0.0..cap_height }
}
