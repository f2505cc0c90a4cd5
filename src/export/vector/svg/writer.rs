//! Serializes [`VectorItem`]s as SVG elements.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::{DAffine2, DVec2};

use super::syntax::{PaintAttributes, PathData, SvgNumber, XmlEscaped};
use super::{split, tiles};
use crate::base::Rect;
use crate::base::color::Color;
use crate::base::memory::Reservation;
use crate::export::vector::hash::fnv1a;
use crate::export::vector::item::{
    self, ANTIALIAS_MARGIN, GroupEffect, POINTS_PER_INCH, VectorFill, VectorGlyphs, VectorImage,
    VectorItem, VectorStroke,
};
use crate::export::vector::lower::lower;
use crate::export::vector::path::VectorPath;
use crate::render::display_list::{DisplayList, FillRule, LineCap, LineJoin};
use crate::text::Font;

/// A placeholder at the start of every id. It is finally replaced by a hash of the whole file, so
/// that figures inlined in one HTML page have distinct ids. Escaped text never contains it.
const ID_PLACEHOLDER: char = '\0';

/// The scale at which glyph outlines are defined. Their coordinates are rounded to integers.
const UNITS_PER_EM: f64 = 2048.0;

/// The most path data or base64 in one attribute.
const MAX_ATTRIBUTE_BYTES: usize = 8_000_000;

/// libxml2 empties its input buffer only when it is near the buffer's end, and between elements.
/// In a file of long elements that may never happen. So after this many bytes comes [`PADDING`].
const MAX_UNPADDED_BYTES: usize = 1_000_000;

/// A number of spaces that exceeds the 4,000 bytes that libxml2 reads at a time.
const PADDING: usize = 8192;

/// `write!` to a `String`, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{ let _ = write!($text, $($format)*); }};
}

/// Writes a display list as an SVG file.
pub fn write(list: &DisplayList, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = SvgWriter { page_height: list.size.y.into(), ..SvgWriter::default() };
    let mut memory = Reservation::default();
    writer.items(&lower(list, &mut memory).map_err(io::Error::other)?)?;

    let [width, height] =
        (list.inches * POINTS_PER_INCH).to_array().map(|points| SvgNumber(points, 4));
    let mut text = String::new();
    put!(
        text,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#
    );
    put!(
        text,
        r#" width="{width}pt" height="{height}pt" viewBox="0 0 {} {}""#,
        list.size.x,
        list.size.y
    );
    // A side may have been rounded to whole pixels. Keeping the aspect ratio would then leave a
    // transparent strip.
    let dpi = list.size.as_dvec2() / list.inches;
    if (dpi.x / dpi.y - 1.0).abs() > 1e-9 {
        text.push_str(r#" preserveAspectRatio="none""#);
    }
    put!(
        text,
        r#" role="graphics-document" fill="none" stroke-linecap="round" stroke-linejoin="round">"#
    );
    text.push('\n');
    for (name, content) in [("title", &list.title), ("desc", &list.description)] {
        if let Some(content) = content {
            put!(text, "<{name}>{}</{name}>\n", XmlEscaped(content));
        }
    }
    if !writer.definitions.is_empty() {
        put!(text, "<defs>\n{}</defs>\n", writer.definitions);
    }
    put!(text, "{}</svg>\n", writer.body);
    let prefix = format!("k{:08x}", fnv1a(text.as_bytes()) >> 32);
    out.write_all(text.replace(ID_PLACEHOLDER, &prefix).as_bytes())
}

#[derive(Default)]
struct SvgWriter<'a> {
    /// Used to flip y, which points down in SVG.
    page_height: f64,
    body: String,
    definitions: String,
    /// The glyphs in `definitions`. A glyph's index here is its id.
    glyphs: Vec<(&'a Font, u16)>,
    /// The number of clip paths and masks so far, from which their ids are made.
    effect_count: usize,
    /// The length of `body` when it was last padded.
    padded_length: usize,
}

impl<'a> SvgWriter<'a> {
    fn items(&mut self, items: &[VectorItem<'a>]) -> io::Result<()> {
        let width = |item: &VectorItem<'_>| match item {
            VectorItem::Stroke(stroke) => Some(stroke.pen.width),
            _ => None,
        };
        // Consecutive strokes of equal width inherit it from a group, which makes the file smaller.
        for same_width in items.chunk_by(|a, b| width(a) == width(b)) {
            let shared_width = width(&same_width[0]).filter(|_| same_width.len() > 1);
            if let Some(width) = shared_width {
                put!(self.body, "<g stroke-width=\"{}\">\n", SvgNumber::precise(width));
            }
            for item in same_width {
                match item {
                    VectorItem::Fill(fill) => self.fill(fill),
                    VectorItem::Stroke(stroke) => self.stroke(stroke, shared_width.is_none()),
                    VectorItem::Glyphs(glyphs) => self.glyphs(glyphs),
                    VectorItem::Image(image) => self.image(image)?,
                    VectorItem::Group(effect, items) => self.group(effect, items)?,
                }
            }
            if shared_width.is_some() {
                self.body.push_str("</g>\n");
            }
        }
        Ok(())
    }

    fn group(&mut self, effect: &GroupEffect<'a>, items: &[VectorItem<'a>]) -> io::Result<()> {
        let attributes = match effect {
            GroupEffect::Clip(path) => {
                let id = self.new_id();
                put!(self.body, "<clipPath id=\"{id}\">");
                for data in split::fill_data(self.path_data(path), MAX_ATTRIBUTE_BYTES) {
                    self.path(data, "");
                }
                self.body.push_str("</clipPath>\n");
                format!(r#"clip-path="url(#{id})""#)
            }
            GroupEffect::Mask(mask) => {
                let id = self.new_id();
                let rect = self.rect_attributes(item::bounds(mask).expanded(ANTIALIAS_MARGIN));
                put!(self.body, "<mask id=\"{id}\" maskUnits=\"userSpaceOnUse\" {rect}>\n");
                self.items(mask)?;
                self.body.push_str("</mask>\n");
                format!(r#"mask="url(#{id})""#)
            }
            GroupEffect::Opacity(alpha) => {
                format!(r#"opacity="{}""#, SvgNumber((*alpha).into(), 4))
            }
            GroupEffect::ActualText(_) => return self.items(items),
            GroupEffect::Label(text) => format!(r#"role="img" aria-label="{}""#, XmlEscaped(text)),
        };
        put!(self.body, "<g {attributes}>\n");
        self.items(items)?;
        self.body.push_str("</g>\n");
        Ok(())
    }

    fn new_id(&mut self) -> String {
        self.effect_count += 1;
        format!("{ID_PLACEHOLDER}-{}", self.effect_count)
    }

    /// Formats the `x`, `y`, `width` and `height` attributes of a rectangle.
    fn rect_attributes(&self, rect: Rect) -> String {
        let [x, y, width, height] =
            [rect.min.x, self.page_height - rect.max.y, rect.size().x, rect.size().y]
                .map(|length| SvgNumber(length, 3));
        format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }

    fn path_data<'p>(&self, path: &'p VectorPath) -> PathData<'p> {
        PathData { path, page_height: self.page_height, decimals: 2 }
    }

    /// Writes a `path` element. `attributes` must be empty or start with a space.
    fn path(&mut self, data: impl Display, attributes: &str) {
        put!(self.body, "<path{attributes} d=\"{data}\"/>\n");
        self.pad();
    }

    /// Writes [`PADDING`] if it is due. Call this after each element that may be long.
    fn pad(&mut self) {
        if self.body.len() - self.padded_length > MAX_UNPADDED_BYTES {
            put!(self.body, "{:PADDING$}\n", "");
            self.padded_length = self.body.len();
        }
    }

    fn fill(&mut self, VectorFill { path, rule, color }: &VectorFill) {
        let rule = if *rule == FillRule::EvenOdd { r#" fill-rule="evenodd""# } else { "" };
        let parts = split::fill_data(self.path_data(path), MAX_ATTRIBUTE_BYTES);
        if let [data] = &parts[..] {
            return self.path(data, &format!("{}{rule}", PaintAttributes("fill", *color)));
        }
        // The parts overlap, so they are painted opaque and made translucent as a group.
        let paint = PaintAttributes("fill", Color { alpha: 1.0, ..*color });
        put!(self.body, "<g{paint}{rule} opacity=\"{}\">\n", SvgNumber(color.alpha.into(), 4));
        parts.iter().for_each(|data| self.path(data, ""));
        self.body.push_str("</g>\n");
    }

    fn stroke(
        &mut self,
        VectorStroke { path, pen, dash_offset }: &VectorStroke,
        needs_width: bool,
    ) {
        let mut attributes = PaintAttributes("stroke", pen.color).to_string();
        if needs_width {
            put!(attributes, r#" stroke-width="{}""#, SvgNumber::precise(pen.width));
        }
        // Round caps and joins are inherited from the root element.
        attributes.push_str(match pen.cap {
            LineCap::Butt => r#" stroke-linecap="butt""#,
            LineCap::Round => "",
            LineCap::Square => r#" stroke-linecap="square""#,
        });
        // SVG's default miter limit equals `Pen::MITER_LIMIT`, so it need not be written.
        attributes.push_str(match pen.join {
            LineJoin::Miter => r#" stroke-linejoin="miter""#,
            LineJoin::Round => "",
            LineJoin::Bevel => r#" stroke-linejoin="bevel""#,
        });
        if let Some(dash) = &pen.dash {
            let lengths: Vec<_> =
                dash.iter().map(|&length| SvgNumber::precise(length).to_string()).collect();
            put!(attributes, r#" stroke-dasharray="{}""#, lengths.join(" "));
        }
        if *dash_offset > 0.0 {
            put!(attributes, r#" stroke-dashoffset="{}""#, SvgNumber(*dash_offset, 2));
        }
        self.path(self.path_data(path), &attributes);
    }

    fn glyphs(&mut self, &VectorGlyphs { run, transform, color, .. }: &VectorGlyphs<'a>) {
        let mut inked = run.glyphs.iter().filter(|glyph| run.font.outline(glyph.id).is_some());
        let Some(first) = inked.next() else { return };
        // y is flipped both on the page and in the glyph definitions.
        let to_page = transform * run.glyph_transform(first);
        let (right, up) = (to_page.x_axis / UNITS_PER_EM, to_page.y_axis / UNITS_PER_EM);
        let [a, b, c, d] = [right.x, -right.y, -up.x, up.y].map(SvgNumber::precise);
        let [e, f] = [to_page.translation.x, self.page_height - to_page.translation.y]
            .map(|at| SvgNumber(at, 2));
        put!(
            self.body,
            r#"<g{} transform="matrix({a} {b} {c} {d} {e} {f})">"#,
            PaintAttributes("fill", color)
        );
        for glyph in &run.glyphs {
            let Some(id) = self.define_glyph(&run.font, glyph.id) else { continue };
            put!(self.body, r##"<use xlink:href="#{ID_PLACEHOLDER}{id}""##);
            let offset = ((glyph.origin - first.origin) / run.size * UNITS_PER_EM).round();
            for (name, length) in [("x", offset.x), ("y", -offset.y)] {
                if length != 0.0 {
                    put!(self.body, r#" {name}="{length}""#);
                }
            }
            self.body.push_str("/>");
        }
        self.body.push_str("</g>\n");
    }

    /// Returns the id of a glyph's outline, adding it to the definitions on first use. Returns
    /// `None` for a blank glyph.
    fn define_glyph(&mut self, font: &'a Font, glyph: u16) -> Option<usize> {
        let outline = font.outline(glyph)?;
        self.glyphs.iter().position(|known| *known == (font, glyph)).or_else(|| {
            let id = self.glyphs.len();
            let scale = DAffine2::from_scale(DVec2::splat(UNITS_PER_EM));
            let path = &VectorPath::from_outline(outline, scale);
            let data = PathData { path, page_height: 0.0, decimals: 0 };
            put!(self.definitions, "<path id=\"{ID_PLACEHOLDER}{id}\" d=\"{data}\"/>\n");
            self.glyphs.push((font, glyph));
            Some(id)
        })
    }

    fn image(&mut self, image: &VectorImage) -> io::Result<()> {
        // Browsers honour the `style`, and other readers the `image-rendering` attribute.
        let rendering = match image.is_pixelated {
            true => r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#,
            false => "",
        };
        // Base64 turns three bytes into four.
        for tile in tiles::encode(image, MAX_ATTRIBUTE_BYTES / 4 * 3)? {
            let rect = self.rect_attributes(tile.bounds);
            put!(self.body, r#"<image {rect} preserveAspectRatio="none"{rendering}"#);
            self.body.push_str(r#" xlink:href="data:image/png;base64,"#);
            STANDARD.encode_string(tile.png, &mut self.body);
            self.body.push_str("\"/>\n");
            self.pad();
        }
        Ok(())
    }
}
