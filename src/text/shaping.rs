//! Text shaping with HarfRust: script itemization, and font fallback per cluster.
//!
//! Hebrew and Arabic runs are shaped right to left, but the runs of a line are always placed left
//! to right. The Unicode bidirectional algorithm is not applied.

use std::ops::Range;

use glam::DVec2;
use harfrust::{Buffer, Script};

use super::font::Font;
use super::line::{RunStyle, TextLine};
use super::style::TextStyle;

/// Shapes `text`, which must have no line breaks, and appends it to `line`.
pub fn append(text: &str, style: &TextStyle, line: &mut TextLine) {
    let text = text.replace('\t', " ");
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let (script, length) = leading_script(rest);
        shape(&rest[..length], script, style.font(), style, line);
        rest = &rest[length..];
    }
}

/// Returns the script of the first run of `text`, and the run's length in bytes.
///
/// Digits count as Latin, as does punctuation next to Latin text. This keeps both out of
/// right-to-left runs.
fn leading_script(text: &str) -> (Script, usize) {
    let (mut current, mut last_letter_end) = (None, 0);
    for (at, character) in text.char_indices() {
        let script = match character {
            '0'..='9' => Script::LATIN,
            _ => harfrust::unicode::script(character.into()),
        };
        match (script, current) {
            (Script::COMMON | Script::UNKNOWN, _) => continue,
            (Script::INHERITED, _) => {}
            (_, None) if script != Script::LATIN && at > 0 => return (Script::LATIN, at),
            (_, None) => current = Some(script),
            (_, Some(current)) if current == script => {}
            (Script::LATIN, Some(current)) => return (current, last_letter_end),
            (_, Some(current)) => return (current, at),
        }
        last_letter_end = at + character.len_utf8();
    }
    (current.unwrap_or(Script::LATIN), text.len())
}

/// A shaping cluster: a range of text bytes and the range of glyphs that represents it, neither of
/// which can be split.
struct GlyphCluster {
    text: Range<usize>,
    glyphs: Range<usize>,
    has_all_glyphs: bool,
}

/// Shapes a run of one script. Clusters that `font` lacks a glyph for are shaped again with the
/// next fallback font.
fn shape(text: &str, script: Script, font: &Font, style: &TextStyle, line: &mut TextLine) {
    let mut buffer = Buffer::new();
    buffer.push_str(text);
    buffer.set_script(Some(script));
    buffer.guess_segment_properties();
    font.shape(&mut buffer);
    let clusters = clusters(&buffer, text.len());
    for group in clusters.chunk_by(|a, b| a.has_all_glyphs == b.has_all_glyphs) {
        let (first, last) = (&group[0].text, &group[group.len() - 1].text);
        let characters = &text[first.start.min(last.start)..first.end.max(last.end)];
        if !group[0].has_all_glyphs {
            if let Some(fallback) = style.fallback(font) {
                shape(characters, script, fallback, style, line);
                continue;
            }
            line.missing.extend(characters.chars().filter(|&c| font.glyph_id(c).is_none()));
        }
        for cluster in group {
            let cluster_text = &text[cluster.text.clone()];
            append_cluster(cluster_text, cluster.glyphs.clone(), &buffer, font, line);
        }
    }
}

/// Returns the clusters of a shaped buffer from left to right. `length` is that of its text, in
/// bytes.
fn clusters(buffer: &Buffer, length: usize) -> Vec<GlyphCluster> {
    let glyphs = buffer.glyph_infos();
    let mut starts: Vec<_> = glyphs.iter().map(|glyph| glyph.cluster as usize).collect();
    starts.sort_unstable();
    let mut next_glyph = 0;
    let cluster = |members: &[harfrust::GlyphInfo]| {
        let start = members[0].cluster as usize;
        let end = starts.get(starts.partition_point(|&other| other <= start)).unwrap_or(&length);
        next_glyph += members.len();
        let has_all_glyphs = members.iter().all(|glyph| glyph.glyph_id != u32::from(Font::NOTDEF));
        GlyphCluster {
            text: start..*end,
            glyphs: next_glyph - members.len()..next_glyph,
            has_all_glyphs,
        }
    };
    glyphs.chunk_by(|a, b| a.cluster == b.cluster).map(cluster).collect()
}

/// Appends the glyphs of one cluster. Each glyph is assigned one character of `text`, and the last
/// glyph all that remain.
fn append_cluster(
    mut text: &str,
    glyphs: Range<usize>,
    buffer: &Buffer,
    font: &Font,
    line: &mut TextLine,
) {
    let run_style = RunStyle { font, size: 1.0, color: None };
    let to_em = |x: i32, y: i32| DVec2::new(x.into(), y.into()) / font.units_per_em();
    for index in glyphs.clone() {
        let is_last = index + 1 == glyphs.end;
        let length = if is_last { text.len() } else { text.ceil_char_boundary(1) };
        let position = buffer.glyph_positions().get(index).copied().unwrap_or_default();
        let at = DVec2::X * line.width + to_em(position.x_offset, position.y_offset);
        line.add_glyph(run_style, buffer.glyph_infos()[index].glyph_id as u16, at, &text[..length]);
        line.width += to_em(position.x_advance, 0).x;
        text = &text[length..];
    }
    // Synthetic bold widens the outline on both sides.
    line.width += 2.0 * font.synthesis().outset;
}
