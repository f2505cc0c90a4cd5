//! Items as the operators of a content stream.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine2, DVec2};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, MaskType, TextRenderingMode};
use pdf_writer::writers;
use pdf_writer::{Content, Filter, Name, Rect, Ref, Str};

use super::file::{COMPACT, File, deflate};
use super::fonts::Fonts;
use super::images;
use crate::color::Color;
use crate::drawing::{Cap, FillRule, Join, Pen};
use crate::text::Synthesis;
use crate::vector::item::{self, Effect, Fill, Glyphs, Image, Item, Stroke};
use crate::vector::path::{Path, Segment};

/// The content of the page or of a group. Each item sets all the state that it depends on.
pub struct Canvas<'a> {
    file: &'a mut File,
    fonts: &'a mut Fonts,
    content: Content,
    resources: Resources,
    /// The graphics state for each alpha so far, by its bits.
    alphas: BTreeMap<u32, Ref>,
    alpha: f32,
    /// Whether the edges of an image's pixels are to stay sharp.
    is_crisp: bool,
}

/// The objects that a content stream names, by kind. Each is named after its number.
#[derive(Default)]
pub struct Resources(BTreeMap<&'static str, BTreeSet<Ref>>);

impl Resources {
    fn name(&mut self, kind: &'static str, object: Ref) -> Vec<u8> {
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

impl<'a> Canvas<'a> {
    pub fn new(file: &'a mut File, fonts: &'a mut Fonts) -> Self {
        let mut content = Content::with_settings(COMPACT);
        content.set_miter_limit(Pen::MITER_LIMIT as f32);
        let (resources, alphas) = Default::default();
        Self { file, fonts, content, resources, alphas, alpha: 1.0, is_crisp: false }
    }

    pub fn scale(&mut self, scale: DVec2) {
        self.content.transform(matrix(DAffine2::from_scale(scale)));
    }

    /// The compressed stream, and what it names.
    pub fn finish(self) -> (Vec<u8>, Resources) {
        (deflate(&self.content.finish()), self.resources)
    }

    pub fn items(&mut self, items: &[Item<'_>]) {
        for item in items {
            match item {
                Item::Fill(fill) => self.fill(fill),
                Item::Stroke(stroke) => self.stroke(stroke),
                Item::Glyphs(glyphs) => self.glyphs(glyphs),
                Item::Image(image) => self.image(image),
                Item::Group(effect, items) => self.group(effect, items),
            }
        }
    }

    fn group(&mut self, effect: &Effect<'_>, items: &[Item<'_>]) {
        match effect {
            Effect::Clip(path) => self.apart(|canvas| {
                canvas.path(path);
                canvas.content.clip_nonzero().end_path();
                canvas.items(items);
            }),
            Effect::Opacity(alpha) => {
                let form = self.form(items);
                self.set_alpha(*alpha);
                self.show(form);
            }
            Effect::Mask(mask) => self.apart(|canvas| {
                let (mask, form, state) =
                    (canvas.form(mask), canvas.form(items), canvas.file.reserve());
                canvas
                    .file
                    .pdf
                    .ext_graphics(state)
                    .soft_mask()
                    .subtype(MaskType::Luminosity)
                    .group(mask);
                canvas.set_alpha(1.0);
                canvas.set_state(state);
                canvas.show(form);
            }),
            Effect::Crisp => {
                let was_crisp = std::mem::replace(&mut self.is_crisp, true);
                self.items(items);
                self.is_crisp = was_crisp;
            }
            Effect::Label(_) => self.items(items),
        }
    }

    /// Paints, and then restores the graphics state.
    fn apart(&mut self, paint: impl FnOnce(&mut Self)) {
        let alpha = self.alpha;
        self.content.save_state();
        paint(self);
        self.content.restore_state();
        self.alpha = alpha;
    }

    /// A transparency group. It is kept tight, since a viewer gives it a bitmap of its own.
    fn form(&mut self, items: &[Item<'_>]) -> Ref {
        let mut canvas = Canvas { is_crisp: self.is_crisp, ..Canvas::new(self.file, self.fonts) };
        canvas.items(items);
        let ((stream, resources), id) = (canvas.finish(), self.file.reserve());
        let bounds = item::bounds(items).expanded(2.0);
        let (low, high) = (bounds.min.floor().as_vec2(), bounds.max.ceil().as_vec2());
        let mut form = self.file.pdf.form_xobject(id, &stream);
        form.bbox(Rect::new(low.x, low.y, high.x, high.y)).filter(Filter::FlateDecode);
        form.group().transparency().isolated(true).color_space().device_rgb();
        resources.write(form.resources());
        id
    }

    fn show(&mut self, object: Ref) {
        self.content.x_object(Name(&self.resources.name("XObject", object)));
    }

    fn set_state(&mut self, state: Ref) {
        self.content.set_parameters(Name(&self.resources.name("ExtGState", state)));
    }

    fn set_alpha(&mut self, alpha: f32) {
        if std::mem::replace(&mut self.alpha, alpha) != alpha {
            let state = *self.alphas.entry(alpha.to_bits()).or_insert_with(|| {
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
        let shortest = if pen.cap == Cap::Square { 0.01 } else { 0.0 };
        let pairs = pen.dash.iter().flat_map(|dash| dash.as_chunks().0);
        let dash = pairs.flat_map(|&[on, off]| {
            let borrowed = (shortest - on).max(0.0).min(off);
            [(on + borrowed) as f32, (off - borrowed) as f32]
        });
        self.content.set_stroke_rgb(r, g, b).set_line_width(pen.width as f32);
        self.content.set_dash_pattern(dash, rounded(phase));
        self.content.set_line_cap(match pen.cap {
            Cap::Butt => LineCapStyle::ButtCap,
            Cap::Round => LineCapStyle::RoundCap,
            Cap::Square => LineCapStyle::ProjectingSquareCap,
        });
        self.content.set_line_join(match pen.join {
            Join::Miter => LineJoinStyle::MiterJoin,
            Join::Round => LineJoinStyle::RoundJoin,
            Join::Bevel => LineJoinStyle::BevelJoin,
        });
    }

    fn path(&mut self, path: &Path) {
        let mut at = DVec2::ZERO;
        for segment in &path.0 {
            let (operator, points) = match *segment {
                Segment::Move(_) => ("m", segment.points()),
                Segment::Line(_) => ("l", segment.points()),
                Segment::Quad([a, to]) => {
                    ("c", &[a.lerp(at, 1.0 / 3.0), a.lerp(to, 1.0 / 3.0), to][..])
                }
                Segment::Cubic(_) => ("c", segment.points()),
                Segment::Close => ("h", segment.points()),
            };
            self.content
                .op(operator)
                .operands(points.iter().flat_map(DVec2::to_array).map(rounded));
            at = points.last().copied().unwrap_or(at);
        }
    }

    fn fill(&mut self, Fill { path, rule, color }: &Fill) {
        self.set_fill(*color);
        self.path(path);
        match rule {
            FillRule::NonZero => self.content.fill_nonzero(),
            FillRule::EvenOdd => self.content.fill_even_odd(),
        };
    }

    fn stroke(&mut self, Stroke { path, pen, phase }: &Stroke) {
        self.set_pen(pen, *phase);
        self.path(path);
        self.content.stroke();
    }

    fn image(&mut self, Image { pixels, place }: &Image) {
        let image = images::write(pixels, !self.is_crisp, self.file);
        self.apart(|canvas| {
            canvas.set_alpha(1.0);
            let scale = DAffine2::from_scale(place.size());
            canvas.content.transform(matrix(DAffine2::from_translation(place.min) * scale));
            canvas.show(image);
        });
    }

    fn glyphs(&mut self, &Glyphs { run, transform, color, .. }: &Glyphs<'_>) {
        let Some((font, codes)) = self.fonts.encode(run, self.file) else {
            let outlines = run.glyphs.iter().filter_map(|glyph| {
                Some(Path::from_outline(
                    run.font.outline(glyph.id)?,
                    transform * run.placement(glyph),
                ))
            });
            return self.items(&outlines.map(|path| Item::fill(path, color)).collect::<Vec<_>>());
        };
        let Synthesis { outset, slant } = run.font.synthesis();
        self.set_fill(color);
        let mut mode = TextRenderingMode::Fill;
        if outset > 0.0 {
            let width = 2.0 * outset * run.size * transform.x_axis.length();
            self.set_pen(&Pen { color, width, cap: Cap::Butt, join: Join::Miter, dash: None }, 0.0);
            mode = TextRenderingMode::FillStroke;
        }
        let shear = DAffine2::from_cols(DVec2::X, DVec2::new(slant, 1.0), DVec2::ZERO);
        let glyphs: Vec<_> = run.glyphs.iter().zip(codes).collect();
        self.content.begin_text().set_text_rendering_mode(mode);
        self.content.set_font(Name(&self.resources.name("Font", font)), 1.0);
        for level in glyphs.chunk_by(|a, b| a.0.at.y == b.0.at.y) {
            self.content.set_text_matrix(matrix(transform * run.placement(level[0].0) * shear));
            let mut shown = self.content.show_positioned();
            let (mut shown, mut x) = (shown.items(), level[0].0.at.x);
            for (glyph, code) in level {
                let thousandths = rounded((x - glyph.at.x) / run.size * 1000.0);
                if thousandths != 0.0 {
                    shown.adjust(thousandths);
                }
                shown.show(Str(&code.to_be_bytes()));
                x = glyph.at.x + run.font.advance(glyph.id) * run.size;
            }
        }
        self.content.end_text();
    }
}

/// To a hundredth.
fn rounded(length: f64) -> f32 {
    ((length * 100.0).round() / 100.0) as f32
}

/// To as many places as tell the bytes apart, and never below them: some viewers round down.
fn channels(color: Color) -> [f32; 3] {
    color.to_bytes().map(|byte| (f32::from(byte) / 255.0 * 1000.0).ceil() / 1000.0)
}

fn matrix(transform: DAffine2) -> [f32; 6] {
    transform.to_cols_array().map(|entry| entry as f32)
}
