//! Items as the operators of a content stream.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine2, DVec2};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, MaskType, TextRenderingMode};
use pdf_writer::{Content, Filter, Name, Rect, Ref, Str, writers};

use super::file::{COMPACT, PdfFile, deflate};
use super::fonts::FontSubsets;
use super::images;
use crate::base::color::Color;
use crate::export::vector::item::{
    self, GroupEffect, VectorFill, VectorGlyphs, VectorImage, VectorItem, VectorStroke,
};
use crate::export::vector::path::{PathElement, VectorPath};
use crate::render::display_list::{FillRule, LineCap, LineJoin, Pen};
use crate::text::FontSynthesis;

/// The content of the page or of a group. Each item sets all the state that it depends on.
pub struct ContentWriter<'a> {
    file: &'a mut PdfFile,
    fonts: &'a mut FontSubsets,
    content: Content,
    resources: PdfResources,
    /// The graphics state for each alpha so far, by its bits.
    alpha_states: BTreeMap<u32, Ref>,
    alpha: f32,
    /// Whether the edges of an image's pixels are to stay sharp.
    is_crisp: bool,
}

/// The objects that a content stream names, by kind. Each is named after its number.
#[derive(Default)]
pub struct PdfResources(BTreeMap<&'static str, BTreeSet<Ref>>);

impl PdfResources {
    fn register(&mut self, kind: &'static str, object: Ref) -> Vec<u8> {
        self.0.entry(kind).or_default().insert(object);
        format!("R{}", object.get()).into_bytes()
    }

    pub fn write(&self, mut resources: writers::Resources<'_>) {
        for (kind, objects) in &self.0 {
            let mut names = resources.insert(Name(kind.as_bytes())).dict();
            for &object in objects {
                names.pair(Name(format!("R{}", object.get()).as_bytes()), object);
            }
        }
    }
}

impl<'a> ContentWriter<'a> {
    pub fn new(file: &'a mut PdfFile, fonts: &'a mut FontSubsets) -> Self {
        let mut content = Content::with_settings(COMPACT);
        content.set_miter_limit(Pen::MITER_LIMIT as f32);
        let (resources, alphas) = Default::default();
        Self { file, fonts, content, resources, alpha_states: alphas, alpha: 1.0, is_crisp: false }
    }

    pub fn scale(&mut self, scale: DVec2) {
        self.content.transform(matrix(DAffine2::from_scale(scale)));
    }

    /// The compressed stream, and what it names.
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
                let (mask, form, state) = (
                    writer.transparency_group(mask),
                    writer.transparency_group(items),
                    writer.file.reserve(),
                );
                writer
                    .file
                    .pdf
                    .ext_graphics(state)
                    .soft_mask()
                    .subtype(MaskType::Luminosity)
                    .group(mask);
                writer.set_alpha(1.0);
                writer.set_state(state);
                writer.draw_xobject(form);
            }),
            GroupEffect::CrispEdges => {
                let was_crisp = std::mem::replace(&mut self.is_crisp, true);
                self.items(items);
                self.is_crisp = was_crisp;
            }
            GroupEffect::Label(_) => self.items(items),
        }
    }

    /// Paints, and then restores the graphics state.
    fn with_saved_state(&mut self, paint: impl FnOnce(&mut Self)) {
        let alpha = self.alpha;
        self.content.save_state();
        paint(self);
        self.content.restore_state();
        self.alpha = alpha;
    }

    /// A transparency group. It is kept tight, since a viewer gives it a bitmap of its own.
    fn transparency_group(&mut self, items: &[VectorItem<'_>]) -> Ref {
        let mut writer =
            ContentWriter { is_crisp: self.is_crisp, ..ContentWriter::new(self.file, self.fonts) };
        writer.items(items);
        let ((stream, resources), id) = (writer.finish(), self.file.reserve());
        let bounds = item::bounds(items).expanded(2.0);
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
        let [r, g, b] = channels(color);
        self.content.set_fill_rgb(r, g, b);
    }

    fn set_pen(&mut self, pen: &Pen, phase: f64) {
        self.set_alpha(pen.color.alpha);
        let [r, g, b] = channels(pen.color);
        // Poppler draws no square cap on a dash of no length.
        let min_dash = if pen.cap == LineCap::Square { 0.01 } else { 0.0 };
        let pairs = pen.dash.iter().flat_map(|dash| dash.as_chunks().0);
        let dash = pairs.flat_map(|&[on, off]| {
            let borrowed = (min_dash - on).max(0.0).min(off);
            [(on + borrowed) as f32, (off - borrowed) as f32]
        });
        self.content.set_stroke_rgb(r, g, b).set_line_width(pen.width as f32);
        self.content.set_dash_pattern(dash, round_to_hundredths(phase));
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
        let mut at = DVec2::ZERO;
        for segment in &path.0 {
            let (operator, points) = match *segment {
                PathElement::MoveTo(_) => ("m", segment.points()),
                PathElement::LineTo(_) => ("l", segment.points()),
                PathElement::QuadTo([a, to]) => {
                    ("c", &[a.lerp(at, 1.0 / 3.0), a.lerp(to, 1.0 / 3.0), to][..])
                }
                PathElement::CubicTo(_) => ("c", segment.points()),
                PathElement::Close => ("h", segment.points()),
            };
            self.content
                .op(operator)
                .operands(points.iter().flat_map(DVec2::to_array).map(round_to_hundredths));
            at = points.last().copied().unwrap_or(at);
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

    fn stroke(&mut self, VectorStroke { path, pen, dash_offset: phase }: &VectorStroke) {
        self.set_pen(pen, *phase);
        self.path(path);
        self.content.stroke();
    }

    fn image(&mut self, VectorImage { pixels, bounds: place }: &VectorImage) {
        let image = images::write(pixels, !self.is_crisp, self.file);
        self.with_saved_state(|writer| {
            writer.set_alpha(1.0);
            let scale = DAffine2::from_scale(place.size());
            writer.content.transform(matrix(DAffine2::from_translation(place.min) * scale));
            writer.draw_xobject(image);
        });
    }

    fn glyphs(&mut self, &VectorGlyphs { run, transform, color, .. }: &VectorGlyphs<'_>) {
        let Some((font, codes)) = self.fonts.encode(run, self.file) else {
            let outlines = run.glyphs.iter().filter_map(|glyph| {
                Some(VectorPath::from_outline(
                    run.font.outline(glyph.id)?,
                    transform * run.glyph_transform(glyph),
                ))
            });
            return self
                .items(&outlines.map(|path| VectorItem::fill(path, color)).collect::<Vec<_>>());
        };
        let FontSynthesis { outset, slant } = run.font.synthesis();
        self.set_fill(color);
        let mut mode = TextRenderingMode::Fill;
        if outset > 0.0 {
            let width = 2.0 * outset * run.size * transform.x_axis.length();
            self.set_pen(
                &Pen { color, width, cap: LineCap::Butt, join: LineJoin::Miter, dash: None },
                0.0,
            );
            mode = TextRenderingMode::FillStroke;
        }
        let shear = DAffine2::from_cols(DVec2::X, DVec2::new(slant, 1.0), DVec2::ZERO);
        let glyphs: Vec<_> = run.glyphs.iter().zip(codes).collect();
        self.content.begin_text().set_text_rendering_mode(mode);
        self.content.set_font(Name(&self.resources.register("Font", font)), 1.0);
        for same_baseline in glyphs.chunk_by(|a, b| a.0.origin.y == b.0.origin.y) {
            self.content.set_text_matrix(matrix(
                transform * run.glyph_transform(same_baseline[0].0) * shear,
            ));
            let mut shown = self.content.show_positioned();
            let (mut shown, mut x) = (shown.items(), same_baseline[0].0.origin.x);
            for (glyph, code) in same_baseline {
                let thousandths = round_to_hundredths((x - glyph.origin.x) / run.size * 1000.0);
                if thousandths != 0.0 {
                    shown.adjust(thousandths);
                }
                shown.show(Str(&code.to_be_bytes()));
                x = glyph.origin.x + run.font.advance(glyph.id) * run.size;
            }
        }
        self.content.end_text();
    }
}

/// To a hundredth.
fn round_to_hundredths(length: f64) -> f32 {
    ((length * 100.0).round() / 100.0) as f32
}

/// To as many places as tell the bytes apart, and never below them: some viewers round down.
fn channels(color: Color) -> [f32; 3] {
    color.to_bytes().map(|byte| (f32::from(byte) / 255.0 * 1000.0).ceil() / 1000.0)
}

fn matrix(transform: DAffine2) -> [f32; 6] {
    transform.to_cols_array().map(|entry| entry as f32)
}
