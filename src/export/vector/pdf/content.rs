//! Serializes [`VectorItem`]s as the operators of a PDF content stream.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine2, DVec2};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, MaskType, TextRenderingMode};
use pdf_writer::{Content, Filter, Name, Rect, Ref, Str, TextStr, writers};

use super::file::{COMPACT, PdfFile, deflate};
use super::fonts::{FontSubsets, GLYPH_UNITS_PER_EM, GlyphCode};
use super::images;
use crate::base::color::Color;
use crate::export::vector::item::{
    self, ANTIALIAS_MARGIN, GroupEffect, VectorFill, VectorGlyphs, VectorImage, VectorItem,
    VectorStroke,
};
use crate::export::vector::path::{PathElement, VectorPath};
use crate::render::display_list::{FillRule, LineCap, LineJoin, Pen};
use crate::text::FontSynthesis;

/// Writes the content stream of the page or of a transparency group. Each item sets all the
/// graphics state that it depends on.
pub struct ContentWriter<'a> {
    file: &'a mut PdfFile,
    fonts: &'a mut FontSubsets,
    content: Content,
    resources: PdfResources,
    /// The `ExtGState` object for each alpha value used so far, keyed by the value's bits.
    alpha_states: BTreeMap<u32, Ref>,
    /// The alpha of the current graphics state.
    alpha: f32,
}

/// The resource dictionary of a content stream: the objects that it refers to, by category.
#[derive(Default)]
pub struct PdfResources(BTreeMap<&'static str, BTreeSet<Ref>>);

impl PdfResources {
    /// Adds `object` to the category `kind`, and returns the name by which the stream refers to it.
    fn register(&mut self, kind: &'static str, object: Ref) -> Vec<u8> {
        self.0.entry(kind).or_default().insert(object);
        Self::name(object)
    }

    fn name(object: Ref) -> Vec<u8> {
        format!("R{}", object.get()).into_bytes()
    }

    pub fn write(&self, mut resources: writers::Resources<'_>) {
        for (kind, objects) in &self.0 {
            let mut names = resources.insert(Name(kind.as_bytes())).dict();
            for &object in objects {
                names.pair(Name(&Self::name(object)), object);
            }
        }
    }
}

impl<'a> ContentWriter<'a> {
    pub fn new(file: &'a mut PdfFile, fonts: &'a mut FontSubsets) -> Self {
        let mut content = Content::with_settings(COMPACT);
        content.set_miter_limit(Pen::MITER_LIMIT as f32);
        let (resources, alpha_states) = Default::default();
        Self { file, fonts, content, resources, alpha_states, alpha: 1.0 }
    }

    pub fn scale(&mut self, scale: DVec2) {
        self.content.transform(matrix(DAffine2::from_scale(scale)));
    }

    /// Returns the compressed stream and its resources.
    pub fn finish(self) -> (Vec<u8>, PdfResources) {
        (deflate(&self.content.finish()), self.resources)
    }

    pub fn items(&mut self, items: &[VectorItem<'_>]) {
        for item in items {
            match item {
                VectorItem::Fill(fill) => self.fill(fill),
                VectorItem::Stroke(stroke) => self.stroke(stroke),
                VectorItem::Glyphs(glyphs) => self.glyphs(glyphs),
                VectorItem::Image(image) => self.image(image),
                VectorItem::Group(effect, items) => self.group(effect, items),
            }
        }
    }

    fn group(&mut self, effect: &GroupEffect<'_>, items: &[VectorItem<'_>]) {
        match effect {
            GroupEffect::Clip(path) => self.with_saved_state(|writer| {
                writer.path(path);
                writer.content.clip_nonzero().end_path();
                writer.items(items);
            }),
            GroupEffect::Opacity(alpha) => {
                let form = self.transparency_group(items);
                self.set_alpha(*alpha);
                self.draw_xobject(form);
            }
            GroupEffect::Mask(mask) => self.with_saved_state(|writer| {
                let mask = writer.transparency_group(mask);
                let form = writer.transparency_group(items);
                let state = writer.file.reserve();
                let pdf = &mut writer.file.pdf;
                pdf.ext_graphics(state).soft_mask().subtype(MaskType::Luminosity).group(mask);
                writer.set_alpha(1.0);
                writer.set_state(state);
                writer.draw_xobject(form);
            }),
            GroupEffect::Label(_) => self.items(items),
            GroupEffect::ActualText(text) => {
                let mut span = self.content.begin_marked_content_with_properties(Name(b"Span"));
                span.properties().actual_text(TextStr(text));
                drop(span);
                self.items(items);
                self.content.end_marked_content();
            }
        }
    }

    /// Runs `paint` between a save and a restore of the graphics state.
    fn with_saved_state(&mut self, paint: impl FnOnce(&mut Self)) {
        let alpha = self.alpha;
        self.content.save_state();
        paint(self);
        self.content.restore_state();
        self.alpha = alpha;
    }

    /// Writes `items` as an isolated transparency group, and returns its form XObject. The bounding
    /// box is kept tight, because viewers allocate a bitmap of that size.
    fn transparency_group(&mut self, items: &[VectorItem<'_>]) -> Ref {
        let mut writer = ContentWriter::new(self.file, self.fonts);
        writer.items(items);
        let ((stream, resources), id) = (writer.finish(), self.file.reserve());
        let bounds = item::bounds(items).expanded(ANTIALIAS_MARGIN);
        let (low, high) = (bounds.min.floor().as_vec2(), bounds.max.ceil().as_vec2());
        let mut form = self.file.pdf.form_xobject(id, &stream);
        form.bbox(Rect::new(low.x, low.y, high.x, high.y)).filter(Filter::FlateDecode);
        form.group().transparency().isolated(true).color_space().device_rgb();
        resources.write(form.resources());
        id
    }

    fn draw_xobject(&mut self, object: Ref) {
        self.content.x_object(Name(&self.resources.register("XObject", object)));
    }

    fn set_state(&mut self, state: Ref) {
        self.content.set_parameters(Name(&self.resources.register("ExtGState", state)));
    }

    fn set_alpha(&mut self, alpha: f32) {
        if std::mem::replace(&mut self.alpha, alpha) != alpha {
            let state = *self.alpha_states.entry(alpha.to_bits()).or_insert_with(|| {
                let state = self.file.reserve();
                self.file.pdf.ext_graphics(state).stroking_alpha(alpha).non_stroking_alpha(alpha);
                state
            });
            self.set_state(state);
        }
    }

    fn set_fill(&mut self, color: Color) {
        self.set_alpha(color.alpha);
        let [r, g, b] = rgb_components(color);
        self.content.set_fill_rgb(r, g, b);
    }

    fn set_pen(&mut self, pen: &Pen, dash_offset: f64) {
        self.set_alpha(pen.color.alpha);
        let [r, g, b] = rgb_components(pen.color);
        let dash = pen.dash.iter().flat_map(|dash| dash.iter().map(|&length| length as f32));
        self.content.set_stroke_rgb(r, g, b).set_line_width(pen.width as f32);
        self.content.set_dash_pattern(dash, round_to_hundredths(dash_offset));
        self.content.set_line_cap(match pen.cap {
            LineCap::Butt => LineCapStyle::ButtCap,
            LineCap::Round => LineCapStyle::RoundCap,
            LineCap::Square => LineCapStyle::ProjectingSquareCap,
        });
        self.content.set_line_join(match pen.join {
            LineJoin::Miter => LineJoinStyle::MiterJoin,
            LineJoin::Round => LineJoinStyle::RoundJoin,
            LineJoin::Bevel => LineJoinStyle::BevelJoin,
        });
    }

    fn path(&mut self, path: &VectorPath) {
        let mut current = DVec2::ZERO;
        let rounded = |point: DVec2| point.to_array().map(round_to_hundredths);
        for element in &path.0 {
            let (operator, points) = match *element {
                PathElement::MoveTo(_) => ("m", element.points()),
                PathElement::LineTo(to) if rounded(to) == rounded(current) => continue,
                PathElement::LineTo(_) => ("l", element.points()),
                // PDF has no quadratic curves, so elevate the degree.
                PathElement::QuadTo([a, to]) => {
                    ("c", &[a.lerp(current, 1.0 / 3.0), a.lerp(to, 1.0 / 3.0), to][..])
                }
                PathElement::CubicTo(_) => ("c", element.points()),
                PathElement::Close => ("h", element.points()),
            };
            self.content.op(operator).operands(points.iter().copied().flat_map(rounded));
            current = points.last().copied().unwrap_or(current);
        }
    }

    fn fill(&mut self, VectorFill { path, rule, color }: &VectorFill) {
        self.set_fill(*color);
        self.path(path);
        match rule {
            FillRule::NonZero => self.content.fill_nonzero(),
            FillRule::EvenOdd => self.content.fill_even_odd(),
        };
    }

    fn stroke(&mut self, VectorStroke { path, pen, dash_offset }: &VectorStroke) {
        self.set_pen(pen, *dash_offset);
        self.path(path);
        self.content.stroke();
    }

    fn image(&mut self, VectorImage { pixels, bounds, is_pixelated }: &VectorImage) {
        let image = images::write(pixels, !is_pixelated, self.file);
        self.with_saved_state(|writer| {
            writer.set_alpha(1.0);
            let scale = DAffine2::from_scale(bounds.size());
            writer.content.transform(matrix(DAffine2::from_translation(bounds.min) * scale));
            writer.draw_xobject(image);
        });
    }

    fn glyphs(&mut self, &VectorGlyphs { run, transform, color, .. }: &VectorGlyphs<'_>) {
        let mut glyphs = Vec::new();
        for glyph in &run.glyphs {
            if let Some(code) = self.fonts.encode(run, glyph, self.file) {
                glyphs.push((glyph, code));
            } else if let Some(outline) = run.font.outline(glyph.id) {
                let to_page = transform * run.glyph_transform(glyph);
                self.items(&[VectorItem::fill(VectorPath::from_outline(outline, to_page), color)]);
            }
        }
        if glyphs.is_empty() {
            return;
        }
        // The embedded font is the original, so reproduce synthetic bold by stroking the glyphs and
        // synthetic italic by shearing them.
        let FontSynthesis { outset, slant } = run.font.synthesis();
        self.set_fill(color);
        let mut mode = TextRenderingMode::Fill;
        if outset > 0.0 {
            let width = 2.0 * outset * run.size * transform.x_axis.length();
            let pen = Pen { color, width, cap: LineCap::Butt, join: LineJoin::Miter, dash: None };
            self.set_pen(&pen, 0.0);
            mode = TextRenderingMode::FillStroke;
        }
        let shear = DAffine2::from_cols(DVec2::X, DVec2::new(slant, 1.0), DVec2::ZERO);
        self.content.begin_text().set_text_rendering_mode(mode);
        for segment in glyphs.chunk_by(|a, b| (a.0.origin.y, a.1.font) == (b.0.origin.y, b.1.font))
        {
            let (first, GlyphCode { font, .. }) = segment[0];
            self.content.set_font(Name(&self.resources.register("Font", font)), 1.0);
            self.content.set_text_matrix(matrix(transform * run.glyph_transform(first) * shear));
            let mut text = self.content.show_positioned();
            let (mut text, mut x) = (text.items(), first.origin.x);
            for (glyph, GlyphCode { code, .. }) in segment {
                // The `TJ` operator moves a glyph left of where the previous advance put it.
                let adjustment =
                    round_to_hundredths((x - glyph.origin.x) / run.size * GLYPH_UNITS_PER_EM);
                if adjustment != 0.0 {
                    text.adjust(adjustment);
                }
                text.show(Str(&code.to_be_bytes()));
                x = glyph.origin.x + run.font.advance(glyph.id) * run.size;
            }
        }
        self.content.end_text();
    }
}

fn round_to_hundredths(length: f64) -> f32 {
    ((length * 100.0).round() / 100.0) as f32
}

/// Converts a colour to components with three decimals, enough to distinguish all 8-bit values.
/// They are rounded up, because some viewers truncate when converting back to 8 bits.
fn rgb_components(color: Color) -> [f32; 3] {
    color.to_bytes().map(|byte| (f32::from(byte) / 255.0 * 1000.0).ceil() / 1000.0)
}

fn matrix(transform: DAffine2) -> [f32; 6] {
    transform.to_cols_array().map(|entry| entry as f32)
}
