//! Sets a label line by line, then stacks the lines.

use std::ops::Range;

use glam::DVec2;

use super::block::Block;
use super::error::TextError;
use super::line::Line;
use super::markup::{self, Piece};
use super::style::{Align, TextStyle};
use super::{maths, plain};
use crate::geometry::Rect;
use crate::limits;

/// From one baseline to the next, unless the lines would come closer than [`LINE_GAP`].
const LINE_PITCH: f64 = 1.25;
const LINE_GAP: f64 = 0.1;

/// How far maths may rise above the capitals and still be anchored as plain text: enough for
/// an exponent, or an arrow over a capital.
const OVERHANG_ABOVE: f64 = 0.42;
/// The same below the baseline: enough for a subscript with a descender, but not a denominator.
const OVERHANG_BELOW: f64 = 0.35;

/// Lays out a label.
///
/// `$...$` is TeX maths and `$$...$$` the same in display style, `\$` is a dollar sign, and a
/// newline outside maths starts a new line.
pub fn typeset(text: &str, style: &TextStyle) -> Result<Block, TextError> {
    limits::TEXT_BYTES.check(text.len() as u64).map_err(|refusal| {
        TextError::new(0..text.len(), refusal.message(), limits::TEXT_BYTES.remedy)
    })?;
    // Macros may not make more of a label than could have been written out.
    let mut allowance = limits::TEXT_BYTES.most as usize;
    let (mut lines, mut line) = (Vec::new(), Line::EMPTY);
    for piece in markup::split(text)? {
        match piece {
            Piece::Plain(text) => append_lines(&text, style, &mut lines, &mut line),
            Piece::Maths(formula) => {
                maths::append(text, &formula, style, &mut allowance, &mut line)?;
            }
        }
    }
    lines.push(line);
    Ok(stack(text, lines, style))
}

/// Lays out a generated string, such as a tick label, in which only a newline is special.
pub fn typeset_plain(text: &str, style: &TextStyle) -> Block {
    let (mut lines, mut line) = (Vec::new(), Line::EMPTY);
    append_lines(text, style, &mut lines, &mut line);
    lines.push(line);
    stack(text, lines, style)
}

fn append_lines(text: &str, style: &TextStyle, finished: &mut Vec<Line>, line: &mut Line) {
    for (index, part) in text.split('\n').enumerate() {
        if index > 0 {
            finished.push(std::mem::replace(line, Line::EMPTY));
        }
        plain::append(part.trim_end_matches('\r'), style, line);
    }
}

fn stack(text: &str, lines: Vec<Line>, style: &TextStyle) -> Block {
    let cap_height = style.font().cap_height();
    let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
    let indent = match style.align {
        Align::Left => 0.0,
        Align::Center => 0.5,
        Align::Right => 1.0,
    };
    let (mut marks, mut missing) = (Vec::new(), Vec::new());
    let (mut bounds, mut ink) = (Rect::EMPTY, Rect::EMPTY);
    let (mut baseline, mut depth_above) = (0.0, None);
    for mut line in lines {
        if let Some(depth) = depth_above.replace(line.depth.max(-line.ink.min.y)) {
            baseline -= LINE_PITCH.max(depth + LINE_GAP + line.height.max(line.ink.max.y));
        }
        let Range { start: bottom, end: top } = anchored_heights(&line, cap_height);
        bounds = bounds.including(DVec2::new(0.0, baseline + bottom));
        bounds = bounds.including(DVec2::new(width, baseline + top));
        let offset = DVec2::new(indent * (width - line.width), baseline);
        ink = ink.union(line.ink.translated(offset));
        line.marks.iter_mut().for_each(|mark| mark.translate(offset));
        marks.append(&mut line.marks);
        missing.append(&mut line.missing);
    }
    missing.sort_unstable();
    missing.dedup();
    Block { text: text.to_owned(), bounds, ink, marks, missing }
}

/// The heights that a line adds to [`Block::bounds`]. Large maths is held on both sides, so that
/// it is centred as a whole.
fn anchored_heights(line: &Line, cap_height: f64) -> Range<f64> {
    let large = line.height > cap_height + OVERHANG_ABOVE || line.depth > OVERHANG_BELOW;
    if large { -line.depth..line.height.max(cap_height) } else { 0.0..cap_height }
}
