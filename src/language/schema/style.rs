//! The style keys, in the groups that apply to the same shapes.

use super::key::ValueKind::{Color, Either, Flag, Length, List, Number, Text, Word};
use super::key::{Key, key};
use super::keywords;

#[rustfmt::skip]
pub const PAINT: &[Key] = &[
    key("stroke", Color, "The colour of lines, `\"none\"`, or `\"palette\"` for the next of the canvas's palette. Default black; a filled shape has no outline unless given one"),
    key("opacity", Number, "From 0 to 1. Default 1"),
];

#[rustfmt::skip]
pub const FILL: &[Key] = &[
    key("fill", Color, "The colour of an area, solid, marker or text, `\"none\"` or `\"palette\"`. Open lines do not inherit it"),
];

#[rustfmt::skip]
pub const PEN: &[Key] = &[
    key("width", Length, "The width of lines. Default 1.5"),
    key("cap", Word(&keywords::CAPS), "The ends of lines and dashes"),
    key("join", Word(&keywords::JOINS), "The corners of lines. A mitre longer than four widths becomes a bevel"),
    key("dash", Either(&[Word(&keywords::DASHES), List(&Length)]), "Lengths that are drawn and skipped in turn, or a pattern that scales with `width`"),
];

#[rustfmt::skip]
pub const DEPTH: &[Key] = &[
    key("hidden", Word(&keywords::HIDDEN), "What becomes of a line, marker or text behind an opaque surface. Text defaults to `\"show\"`; `\"dashed\"` makes markers and text faint"),
];

#[rustfmt::skip]
pub const HALO: &[Key] = &[
    key("halo", Length, "A gap of this length each side, cut from strokes that pass behind this one"),
];

#[rustfmt::skip]
pub const ARROW: &[Key] = &[
    key("arrow", Word(&keywords::ARROWS), "Which ends of a line have a head"),
    key("arrow_head", Word(&keywords::HEADS), "The shape of the heads"),
    key("arrow_size", Length, "The length of the heads. Default 6 plus three widths"),
];

#[rustfmt::skip]
pub const SOLID: &[Key] = &[
    key("shading", Word(&keywords::SHADINGS), "How a solid is lit. Creases stay sharp; `\"none\"` is exactly `fill`"),
    key("edges", Word(&keywords::EDGES), "The lines of a solid: `\"feature\"` is silhouettes, creases and borders, and `\"all\"` the faces' own edges"),
];

#[rustfmt::skip]
pub const FONT: &[Key] = &[
    key("font", Text, "`\"sans\"` (default), `\"serif\"`, or the path of a TrueType or OpenType file"),
    key("font_size", Length, "The size of text. Default 15"),
    key("bold", Flag, "Bold text and maths"),
    key("italic", Flag, "Italic text"),
];

#[rustfmt::skip]
pub const BACKING: &[Key] = &[
    key("backing", Either(&[Flag, Color]), "A patch behind text that keeps it legible over lines: a colour, or `true` for the background's"),
];

pub const ALL: [&[Key]; 9] = [PAINT, FILL, PEN, DEPTH, HALO, ARROW, SOLID, FONT, BACKING];
