//! Lays out one formula with ratex, and appends its glyphs and shapes to a line.

use std::sync::{Arc, Once};

use glam::{DAffine2, DVec2, Vec3};
use ratex_font::FontId;
use ratex_layout::LayoutOptions;
use ratex_parser::parse_node::ParseNode;
use ratex_types::color::Color as TexColor;
use ratex_types::display_item::{DisplayItem, DisplayList};
use ratex_types::math_style::MathStyle;

use super::{errors, fonts, shapes, transcript, unicode, validate};
use crate::base::Rect;
use crate::base::color::Color;
use crate::text::error::TextError;
use crate::text::font::{Font, FontSynthesis};
use crate::text::line::{RunStyle, TextLine};
use crate::text::markup::MathsMarkup;
use crate::text::outline::OutlineCollector;
use crate::text::style::TextStyle;

/// A sentinel for the label's own colour. No `\color` command can produce its negative alpha, so an
/// explicit `\color{black}` stays black.
const INHERITED: TexColor = TexColor::new(0.0, 0.0, 0.0, -1.0);

/// The furthest that a formula may extend from its origin, in em.
const MAX_EXTENT: f64 = 1000.0;

/// Appends a `formula` of `text` to `line`, and deducts its number of glyphs and shapes from
/// `item_budget`.
pub fn append(
    text: &str,
    formula: &MathsMarkup,
    style: &TextStyle,
    item_budget: &mut usize,
    line: &mut TextLine,
) -> Result<(), TextError> {
    let too_large = || errors::too_large(formula.span.clone());
    let nodes = parse(text, formula)?;
    let mut list = lay_out(&nodes, text, formula, style)?;
    *item_budget = item_budget.checked_sub(list.items.len()).ok_or_else(too_large)?;

    // ratex's origin is at the top left of the formula, with y down.
    let size = fonts::computer_modern_scale(style.font());
    let top_left = DVec2::new(line.width, list.height * size);
    let to_line = DAffine2::from_cols(DVec2::X * size, DVec2::NEG_Y * size, top_left);
    line.transcript = transcript::transcribe(&nodes)
        .filter(|transcript| !spells(&list.items, transcript))
        .map(Arc::from);
    move_slashes_last(&mut list.items);
    append_anchor(list.items.first(), line.width, style, line);
    list.items.iter().for_each(|item| append_item(item, to_line, style, line));
    append_anchor(list.items.last(), line.width + list.width * size, style, line);
    line.transcript = None;

    let Rect { min, max } = line.ink_bounds.translated(DVec2::NEG_X * line.width);
    let extents = [list.width.abs(), list.height.abs(), list.depth.abs(), max.x, max.y];
    let negative_extents = [-line.ink_bounds.min.x, -min.y];
    if !extents.into_iter().chain(negative_extents).all(|extent| extent <= MAX_EXTENT) {
        return Err(too_large());
    }
    line.width += list.width * size;
    line.height = line.height.max(list.height * size);
    line.depth = line.depth.max(list.depth * size);
    Ok(())
}

fn parse(text: &str, formula: &MathsMarkup) -> Result<Vec<ParseNode>, TextError> {
    warm_symbol_table();
    validate::check_environments(text, formula.span.clone())?;
    (ratex_parser::Parser::new(&text[formula.span.clone()]).parse())
        .map_err(|error| errors::from_parse_error(&error, text, formula.span.clone()))
}

fn lay_out(
    nodes: &[ParseNode],
    text: &str,
    formula: &MathsMarkup,
    style: &TextStyle,
) -> Result<DisplayList, TextError> {
    let options = LayoutOptions {
        style: if formula.display { MathStyle::Display } else { MathStyle::Text },
        color: INHERITED,
        ..LayoutOptions::default()
    };
    let metrics = Arc::new(fonts::fallback_metrics(&text[formula.span.clone()], style));
    let tree = ratex_layout::layout_with_fallback_metrics(nodes, &options, metrics);
    ratex_layout::validate_layout(&tree).map_err(|_| errors::too_large(formula.span.clone()))?;
    Ok(ratex_layout::to_display_list(&tree))
}

/// Starts building ratex's symbol table on another thread.
///
/// ratex builds its macro, function and symbol tables on first use, which takes much of the time of
/// a small scene. An idle thread can build the last while this thread builds the other two.
fn warm_symbol_table() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| rayon::spawn(|| _ = ratex_font::get_symbol("x", ratex_font::Mode::Math)));
}

/// The text that an item stands for. It is empty for a shape.
fn item_text(item: &DisplayItem) -> String {
    let DisplayItem::GlyphPath { font, char_code, .. } = item else { return String::new() };
    let character = char::from_u32(*char_code).unwrap_or(char::REPLACEMENT_CHARACTER);
    unicode::glyph_text(character, FontId::parse(font))
}

/// Whether the glyphs among `items` have the characters of `transcript` in order, spaces aside.
fn spells(items: &[DisplayItem], transcript: &str) -> bool {
    let drawn: String = items.iter().map(item_text).collect();
    let is_visible = |character: &char| !character.is_whitespace();
    drawn.chars().filter(is_visible).eq(transcript.chars().filter(is_visible))
}

/// Moves the slash of each `\not` after the glyph that it strikes through, as Unicode orders them.
/// A PDF reader that ignores the transcript then still copies the negated sign.
fn move_slashes_last(items: &mut [DisplayItem]) {
    for index in (1..items.len()).rev() {
        if let [
            DisplayItem::GlyphPath { char_code, color, .. },
            DisplayItem::GlyphPath { color: next_color, .. },
        ] = items[index - 1..=index]
            && char_code == u32::from(unicode::NOT_SLASH)
            && color == next_color
        {
            items.swap(index - 1, index);
        }
    }
}

/// Appends a blank glyph at one end of a formula that has a transcript, in the colour of the `item`
/// there. A PDF reader places the transcript by the first and last glyphs, and the formula's own
/// may be off the baseline, or absent.
fn append_anchor(item: Option<&DisplayItem>, x: f64, style: &TextStyle, line: &mut TextLine) {
    let Some(item) = item.filter(|_| line.transcript.is_some()) else { return };
    let (DisplayItem::GlyphPath { color, .. }
    | DisplayItem::Line { color, .. }
    | DisplayItem::Rect { color, .. }
    | DisplayItem::Path { color, .. }) = *item;
    let fonts::MathsGlyph { font, glyph, .. } =
        fonts::select_glyph(FontId::MainRegular.as_str(), ' ', style);
    let run_style = RunStyle { font, size: 1.0, color: explicit_color(color) };
    // The glyph stays within the formula.
    let x = (x - font.advance(glyph)).max(line.width);
    line.add_glyph(run_style, glyph, DVec2::X * x, " ");
}

/// Appends one glyph or shape. `to_line` maps ratex's coordinates to those of the line.
fn append_item(item: &DisplayItem, to_line: DAffine2, style: &TextStyle, line: &mut TextLine) {
    let (x, y, path, color) = match *item {
        DisplayItem::GlyphPath { x, y, scale, ref font, char_code, color } => {
            let character = char::from_u32(char_code).unwrap_or(char::REPLACEMENT_CHARACTER);
            let fonts::MathsGlyph { font, glyph, size } =
                fonts::select_glyph(font, character, style);
            if glyph == Font::NOTDEF {
                line.missing.push(character);
            }
            let run_style = RunStyle {
                font,
                size: size * scale * to_line.x_axis.x,
                color: explicit_color(color),
            };
            let at = to_line.transform_point2(DVec2::new(x, y));
            return line.add_glyph(run_style, glyph, at, &item_text(item));
        }
        DisplayItem::Line { x, y, width, thickness, color, dashed } => {
            (x, y - thickness / 2.0, shapes::rule(width, thickness, dashed), color)
        }
        DisplayItem::Rect { x, y, width, height, color } => {
            (x, y, shapes::rule(width, height, false), color)
        }
        DisplayItem::Path { x, y, ref commands, fill, color } => {
            (x, y, shapes::outline(commands, fill), color)
        }
    };
    let mut collector =
        OutlineCollector::new(to_line * DAffine2::from_translation(DVec2::new(x, y)));
    path.inspect(|path| collector.add_path(path));
    let outset = if style.bold { FontSynthesis::BOLD_OUTSET * to_line.x_axis.x } else { 0.0 };
    if let Some(path) = collector.finish(outset) {
        line.add_shape(path, explicit_color(color));
    }
}

/// The colour that the markup gives to an item, or `None` if it inherits the label's.
fn explicit_color(color: TexColor) -> Option<Color> {
    let rgb = Vec3::new(color.r, color.g, color.b).clamp(Vec3::ZERO, Vec3::ONE);
    (color != INHERITED).then_some(Color { rgb, alpha: color.a })
}
