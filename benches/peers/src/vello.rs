//! The curves workload in vello_cpu. It runs as a child process, to be timed as Kampyle is.

use std::fs;
use std::time::Instant;

use vello_cpu::color::AlphaColor;
use vello_cpu::color::palette::css::WHITE;
use vello_cpu::kurbo::{BezPath, Rect, Stroke};
use vello_cpu::{Pixmap, RasterizerSettings, RenderContext, RenderMode, RenderSettings, Resources};

use crate::Result;
use crate::inputs::CANVAS;

/// The first argument that makes this program the peer.
pub const FLAG: &str = "--as-vello";

/// Strokes a table of curves to a PNG, and reports the time from parsed numbers to pixels.
pub fn draw(table: &str, picture: &str) -> Result<()> {
    let text = fs::read_to_string(table)?;
    let numbers = text.split_ascii_whitespace().map(str::parse);
    let numbers = numbers.collect::<std::result::Result<Vec<f64>, _>>()?;

    let start = Instant::now();
    let pixmap = stroke(numbers.as_chunks().0);
    eprintln!(r#"{{"draw_ms": {}}}"#, start.elapsed().as_secs_f64() * 1e3);
    Ok(fs::write(picture, pixmap.into_png()?)?)
}

fn stroke(curves: &[[f64; 13]]) -> Pixmap {
    let [width, height] = CANVAS;
    let two_threads = RenderSettings { num_threads: 2, ..Default::default() };
    let mut context = RenderContext::new_with(width, height, two_threads);
    let page = Rect::new(0.0, 0.0, width.into(), height.into());
    context.set_paint(WHITE);
    context.fill_rect(&page);

    context.set_stroke(Stroke::new(curves[0][12]));
    let mut path = BezPath::new();
    for &[x0, y0, x1, y1, x2, y2, x3, y3, red, green, blue, alpha, _] in curves {
        // Kampyle's y points up.
        let down = |x, y| (x, page.y1 - y);
        path.truncate(0);
        path.move_to(down(x0, y0));
        path.curve_to(down(x1, y1), down(x2, y2), down(x3, y3));
        context.set_paint(AlphaColor::from_rgba8(red as u8, green as u8, blue as u8, alpha as u8));
        context.stroke_path(&path);
    }
    context.flush();

    let mut pixmap = Pixmap::new(width, height);
    let fastest =
        RasterizerSettings { render_mode: RenderMode::OptimizeSpeed, ..Default::default() };
    context.render_with(&mut pixmap, &mut Resources::new(), fastest);
    pixmap
}
