//! Paths for the parts of a formula that are not glyphs, in ratex's coordinates.

use ratex_types::path_command::PathCommand;
use tiny_skia::{Path, PathBuilder, Rect};

use crate::text::path;

/// TeX's default rule thickness in em, used for stroked paths. ratex does not specify their width.
const STROKE_WIDTH: f32 = 0.04;

/// A rule: a rectangle with a corner at the origin. A dashed rule starts and ends with a dash.
/// Returns `None` if the rule has no area.
pub fn rule(width: f64, height: f64, dashed: bool) -> Option<Path> {
    const DASH_PER_THICKNESS: f64 = 4.0;
    const MAX_DASHES: f64 = 100.0;
    let dash_count = (width / (2.0 * DASH_PER_THICKNESS * height)).ceil().clamp(1.0, MAX_DASHES);
    let count = if dashed { dash_count } else { 1.0 };
    let dash = (width / (2.0 * count - 1.0)) as f32;
    let mut builder = PathBuilder::new();
    for index in 0..count as u16 {
        let left = 2.0 * dash * f32::from(index);
        builder.push_rect(Rect::from_xywh(left, 0.0, dash, height as f32)?);
    }
    builder.finish().filter(|_| width > 0.0 && height > 0.0)
}

/// Converts `commands` to an outline: the path itself if `fill`, and otherwise its stroke.
pub fn outline(commands: &[PathCommand], fill: bool) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for command in commands {
        match *command {
            PathCommand::MoveTo { x, y } => builder.move_to(x as f32, y as f32),
            PathCommand::LineTo { x, y } => builder.line_to(x as f32, y as f32),
            PathCommand::QuadTo { x1, y1, x, y } => {
                builder.quad_to(x1 as f32, y1 as f32, x as f32, y as f32);
            }
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => {
                builder.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32);
            }
            PathCommand::Close => builder.close(),
        }
    }
    let outline = builder.finish()?;
    if fill { Some(outline) } else { path::stroke(&outline, STROKE_WIDTH) }
}
