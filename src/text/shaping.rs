//! Plain text: shaped one script at a time, with another font for the clusters that one lacks.
//!
//! Hebrew and Arabic words run right to left, but a line as a whole always runs left to right.

use std::ops::Range;

use glam::DVec2;
use harfrust::{Buffer, Script};

use super::font::Font;
use super::line::{RunStyle, TextLine};
use super::style::TextStyle;

/// Appends `text`, which has no line breaks.
pub fn append(text: &str, style: &TextStyle, line: &mut TextLine) {
    let text = text.replace('\t', " ");
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let (script, length) = leading_script(rest);
        shape(&rest[..length], script, style.font(), style, line);
        rest = &rest[length..];
    }
}

/// The script that `text` starts in, and the bytes for which it lasts. Digits count as Latin, and
/// so does the punctuation next to Latin, which keeps both out of a right-to-left run.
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

/// Characters and glyphs that cannot be parted.
struct GlyphCluster {
    text: Range<usize>,
    glyphs: Range<usize>,
    has_all_glyphs: bool,
}

fn shape(text: &str, script: Script, font: &Font, style: &TextStyle, line: &mut TextLine) {
    let mut buffer = Buffer::new();
    buffer.push_str(text);
    buffer.set_script(Some(script));
    buffer.guess_segment_properties();
    font.shape(&mut buffer);
    for group in clusters(&buffer, text.len()).chunk_by(|a, b| a.has_all_glyphs == b.has_all_glyphs)
    {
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
            append_cluster(
                &text[cluster.text.clone()],
                cluster.glyphs.clone(),
                &buffer,
                font,
                line,
            );
        }
    }
}

/// The clusters of a shaped text of `length` bytes, from left to right.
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

/// Adds one cluster. Its glyphs take a character each, and the last takes all that are left.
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
    line.width += 2.0 * font.synthesis().outset;
}
