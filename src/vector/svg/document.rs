//! Items as elements.

use std::fmt::Write as _;
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::{DAffine2, DVec2};

use super::syntax::{Decimal, Escaped, Paint, PathData};
use crate::drawing::{Cap, Drawing, FillRule, Join};
use crate::encode::{Compression, PngFormat, write_png};
use crate::geometry::Rect;
use crate::text::Font;
use crate::vector::hash::hash;
use crate::vector::item::{self, Effect, Fill, Glyphs, Image, Item, Stroke};
use crate::vector::lower::lower;
use crate::vector::path::Path;

/// Starts every id until the hash of the whole file takes its place, so that the ids of figures
/// in one page differ. No escaped text holds it.
const PREFIX: char = '\0';

/// The units to an em in which glyphs are defined.
const EM: f64 = 2048.0;

/// Appends to a string, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{ let _ = write!($text, $($format)*); }};
}

/// Writes a drawing as an SVG file.
pub fn write(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let mut document = Document { top: drawing.size.y.into(), ..Document::default() };
    document.items(&lower(drawing))?;

    let [width, height] = (drawing.inches * 72.0).to_array().map(|points| Decimal(points, 4));
    let mut text = String::new();
    put!(
        text,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#
    );
    put!(
        text,
        r#" width="{width}pt" height="{height}pt" viewBox="0 0 {} {}""#,
        drawing.size.x,
        drawing.size.y
    );
    put!(
        text,
        r#" role="graphics-document" fill="none" stroke-linecap="round" stroke-linejoin="round">"#
    );
    text.push('\n');
    for (name, content) in [("title", &drawing.title), ("desc", &drawing.description)] {
        if let Some(content) = content {
            put!(text, "<{name}>{}</{name}>\n", Escaped(content));
        }
    }
    if !document.definitions.is_empty() {
        put!(text, "<defs>\n{}</defs>\n", document.definitions);
    }
    put!(text, "{}</svg>\n", document.body);
    let prefix = format!("k{:08x}", hash(text.as_bytes()) >> 32);
    out.write_all(text.replace(PREFIX, &prefix).as_bytes())
}

#[derive(Default)]
struct Document<'a> {
    /// The height of the page.
    top: f64,
    body: String,
    definitions: String,
    /// The glyphs that are defined. Their places here are their ids.
    glyphs: Vec<(&'a Font, u16)>,
    /// How many clips and masks there are.
    effects: usize,
}

impl<'a> Document<'a> {
    fn items(&mut self, items: &[Item<'a>]) -> io::Result<()> {
        let width = |item: &Item<'_>| match item {
            Item::Stroke(stroke) => Some(stroke.pen.width),
            _ => None,
        };
        for alike in items.chunk_by(|a, b| width(a) == width(b)) {
            let shared = width(&alike[0]).filter(|_| alike.len() > 1);
            if let Some(width) = shared {
                put!(self.body, "<g stroke-width=\"{}\">\n", Decimal::precise(width));
            }
            for item in alike {
                match item {
                    Item::Fill(fill) => self.fill(fill),
                    Item::Stroke(stroke) => self.stroke(stroke, shared.is_none()),
                    Item::Glyphs(glyphs) => self.glyphs(glyphs),
                    Item::Image(image) => self.image(image)?,
                    Item::Group(effect, items) => self.group(effect, items)?,
                }
            }
            if shared.is_some() {
                self.body.push_str("</g>\n");
            }
        }
        Ok(())
    }

    fn group(&mut self, effect: &Effect<'a>, items: &[Item<'a>]) -> io::Result<()> {
        let attributes = match effect {
            Effect::Clip(path) => {
                let id = self.new_id();
                put!(self.body, "<clipPath id=\"{id}\">");
                self.path(path, "");
                self.body.push_str("</clipPath>\n");
                format!(r#"clip-path="url(#{id})""#)
            }
            Effect::Mask(mask) => {
                let (id, place) = (self.new_id(), self.place(item::bounds(mask).expanded(2.0)));
                put!(self.body, "<mask id=\"{id}\" maskUnits=\"userSpaceOnUse\" {place}>\n");
                self.items(mask)?;
                self.body.push_str("</mask>\n");
                format!(r#"mask="url(#{id})""#)
            }
            Effect::Opacity(alpha) => format!(r#"opacity="{}""#, Decimal((*alpha).into(), 4)),
            // Browsers take the style, and other readers the attribute.
            Effect::Crisp => concat!(
                r#"shape-rendering="crispEdges" image-rendering="optimizeSpeed""#,
                r#" style="image-rendering:pixelated""#
            )
            .to_owned(),
            Effect::Label(text) => format!(r#"role="img" aria-label="{}""#, Escaped(text)),
        };
        put!(self.body, "<g {attributes}>\n");
        self.items(items)?;
        self.body.push_str("</g>\n");
        Ok(())
    }

    fn new_id(&mut self) -> String {
        self.effects += 1;
        format!("{PREFIX}-{}", self.effects)
    }

    /// The attributes of a rectangle.
    fn place(&self, rect: Rect) -> String {
        let [x, y, width, height] =
            [rect.min.x, self.top - rect.max.y, rect.size().x, rect.size().y]
                .map(|length| Decimal(length, 3));
        format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }

    /// Writes a `path` element with these `attributes`.
    fn path(&mut self, path: &Path, attributes: &str) {
        put!(
            self.body,
            "<path{attributes} d=\"{}\"/>\n",
            PathData { path, top: self.top, places: 2 }
        );
    }

    fn fill(&mut self, Fill { path, rule, color }: &Fill) {
        let rule = if *rule == FillRule::EvenOdd { r#" fill-rule="evenodd""# } else { "" };
        self.path(path, &format!("{}{rule}", Paint("fill", *color)));
    }

    fn stroke(&mut self, Stroke { path, pen, phase }: &Stroke, needs_width: bool) {
        let mut attributes = Paint("stroke", pen.color).to_string();
        if needs_width {
            put!(attributes, r#" stroke-width="{}""#, Decimal::precise(pen.width));
        }
        attributes.push_str(match pen.cap {
            Cap::Butt => r#" stroke-linecap="butt""#,
            Cap::Round => "",
            Cap::Square => r#" stroke-linecap="square""#,
        });
        // SVG's default mitre limit is the pen's.
        attributes.push_str(match pen.join {
            Join::Miter => r#" stroke-linejoin="miter""#,
            Join::Round => "",
            Join::Bevel => r#" stroke-linejoin="bevel""#,
        });
        if let Some(dash) = &pen.dash {
            let lengths: Vec<_> = dash.iter().map(|&at| Decimal::precise(at).to_string()).collect();
            put!(attributes, r#" stroke-dasharray="{}""#, lengths.join(" "));
        }
        if *phase > 0.0 {
            put!(attributes, r#" stroke-dashoffset="{}""#, Decimal(*phase, 2));
        }
        self.path(path, &attributes);
    }

    fn glyphs(&mut self, &Glyphs { run, transform, color, .. }: &Glyphs<'a>) {
        let Some(first) = run.glyphs.first() else { return };
        // Both the page and the glyphs are turned over.
        let placed = transform * run.placement(first);
        let (right, up) = (placed.x_axis / EM, placed.y_axis / EM);
        let [a, b, c, d] = [right.x, -right.y, -up.x, up.y].map(Decimal::precise);
        let [e, f] =
            [placed.translation.x, self.top - placed.translation.y].map(|at| Decimal(at, 2));
        put!(
            self.body,
            r#"<g{} transform="matrix({a} {b} {c} {d} {e} {f})">"#,
            Paint("fill", color)
        );
        for glyph in &run.glyphs {
            let Some(id) = self.define(&run.font, glyph.id) else { continue };
            put!(self.body, r##"<use xlink:href="#{PREFIX}{id}""##);
            let offset = ((glyph.at - first.at) / run.size * EM).round();
            for (name, length) in [("x", offset.x), ("y", -offset.y)] {
                if length != 0.0 {
                    put!(self.body, r#" {name}="{length}""#);
                }
            }
            self.body.push_str("/>");
        }
        self.body.push_str("</g>\n");
    }

    /// The id of a glyph's outline. Nothing for a blank glyph.
    fn define(&mut self, font: &'a Font, glyph: u16) -> Option<usize> {
        let outline = font.outline(glyph)?;
        self.glyphs.iter().position(|known| *known == (font, glyph)).or_else(|| {
            let id = self.glyphs.len();
            let path = &Path::from_outline(outline, DAffine2::from_scale(DVec2::splat(EM)));
            let data = PathData { path, top: 0.0, places: 0 };
            put!(self.definitions, "<path id=\"{PREFIX}{id}\" d=\"{data}\"/>\n");
            self.glyphs.push((font, glyph));
            Some(id)
        })
    }

    fn image(&mut self, Image { pixels, place }: &Image) -> io::Result<()> {
        let mut png = Vec::new();
        let (width, height) = pixels.dimensions();
        let (dpi, compression) = (96.0 * f64::from(width) / place.size().x, Compression::Fast);
        write_png(
            &mut png,
            PngFormat { width, height, dpi, is_opaque: false, compression },
            pixels,
        )?;
        let place = self.place(*place);
        put!(
            self.body,
            r#"<image {place} preserveAspectRatio="none" xlink:href="data:image/png;base64,"#
        );
        STANDARD.encode_string(png, &mut self.body);
        self.body.push_str("\"/>\n");
        Ok(())
    }
}
