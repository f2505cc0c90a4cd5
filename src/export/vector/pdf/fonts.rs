//! Font subsetting and embedding.
//!
//! Each font is written as a composite (Type 0) font that contains only the glyphs in use, with a
//! `ToUnicode` CMap that maps them back to text. A CMap gives a glyph only one meaning, but a glyph
//! can have several: the blank one also stands for a soft hyphen, and `(` for `)` in Hebrew. So
//! several Type 0 fonts may share one subset.

use std::collections::BTreeMap;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Rect, Ref, Str};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider, Tag};
use subsetter::GlyphRemapper;

use super::file::{PdfFile, deflate};
use crate::export::vector::hash::fnv1a;
use crate::text::{Font, Glyph, GlyphRun};

/// PDF measures glyph metrics in thousandths of an em.
pub const GLYPH_UNITS_PER_EM: f64 = 1000.0;

const IDENTITY: SystemInfo<'_> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The fonts used so far, with the glyphs used from each.
#[derive(Default)]
pub struct FontSubsets(Vec<FontSubset>);

struct FontSubset {
    font: Font,
    /// Whether the font can be subsetted.
    is_embeddable: bool,
    /// Maps glyph ids to their ids in the subset, which are also their character codes.
    codes: GlyphRemapper,
    /// Each Type 0 font's object, and the text of its codes.
    encodings: Vec<(Ref, BTreeMap<u16, String>)>,
}

/// A glyph as a content stream names it.
#[derive(Clone, Copy)]
pub struct GlyphCode {
    pub font: Ref,
    pub code: u16,
}

impl FontSubsets {
    /// Adds a glyph of `run` to its font's subset.
    ///
    /// Returns `None` if the font cannot be subsetted, or if the glyph has no text to be copied as.
    /// It must then be drawn as an outline.
    pub fn encode(
        &mut self,
        run: &GlyphRun,
        glyph: &Glyph,
        file: &mut PdfFile,
    ) -> Option<GlyphCode> {
        let subset = self.subset_of(&run.font);
        let text = &run.text[glyph.text.clone()];
        if !subset.is_embeddable || text.is_empty() {
            return None;
        }
        let (code, encodings) = (subset.codes.remap(glyph.id), &mut subset.encodings);
        // Code 0 is `.notdef`, which is shared by all missing characters.
        let text = if code == 0 { "\u{fffd}" } else { text };
        let known =
            encodings.iter().position(|(_, texts)| texts.get(&code).is_none_or(|it| it == text));
        let index = known.unwrap_or_else(|| {
            encodings.push((file.reserve(), BTreeMap::new()));
            encodings.len() - 1
        });
        let (font, texts) = &mut encodings[index];
        texts.entry(code).or_insert_with(|| text.to_owned());
        Some(GlyphCode { font: *font, code })
    }

    fn subset_of(&mut self, font: &Font) -> &mut FontSubset {
        // Compare font files, so that synthetic bold and italic share the original's subset.
        let known = self.0.iter().position(|it| std::ptr::eq(it.font.bytes(), font.bytes()));
        let index = known.unwrap_or_else(|| {
            let (font, codes) = (font.clone(), GlyphRemapper::new());
            let is_embeddable = subsetter::subset(font.bytes(), 0, &codes).is_ok();
            self.0.push(FontSubset { font, is_embeddable, codes, encodings: Vec::new() });
            self.0.len() - 1
        });
        &mut self.0[index]
    }

    /// Writes all the subsets. Call this after the last [`Self::encode`].
    pub fn write(&self, file: &mut PdfFile) -> io::Result<()> {
        self.0.iter().try_for_each(|subset| {
            subset.write(file).map_err(|cause| {
                io::Error::other(format!("the font {} is damaged: {cause}", subset.font.name()))
            })
        })
    }
}

impl FontSubset {
    fn write(&self, file: &mut PdfFile) -> Result<(), Box<dyn std::error::Error>> {
        if self.encodings.is_empty() {
            return Ok(());
        }
        let [descendant, descriptor, program] = [(); 3].map(|()| file.reserve());
        let bytes = subsetter::subset(self.font.bytes(), 0, &self.codes)?;
        let tables = FontRef::from_index(&bytes, 0)?;
        let cff_table = tables.table_data(Tag::new(b"CFF "));
        // A subset's name starts with a tag of six capital letters. Deriving it from the content
        // keeps it distinct from the subsets of other figures included in the same document.
        let tag = fnv1a(&bytes).to_be_bytes().map(|byte| char::from(b'A' + byte % 26));
        let name = format!("{}+{}", String::from_iter(&tag[..6]), self.font.name());
        let (name, pdf) = (Name(name.as_bytes()), &mut file.pdf);

        let mut font = pdf.cid_font(descendant);
        font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        match cff_table {
            Some(_) => font.subtype(CidFontType::Type0),
            None => font.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity")),
        };
        let advances = self.codes.remapped_gids().map(|glyph| self.font.advance(glyph));
        font.widths().consecutive(0, advances.map(|em| (em * GLYPH_UNITS_PER_EM) as f32));
        font.finish();

        let metrics = tables.metrics(Size::new(GLYPH_UNITS_PER_EM as f32), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        let mut descriptor_writer = pdf.font_descriptor(descriptor);
        descriptor_writer.name(name).flags(FontFlags::SYMBOLIC).italic_angle(metrics.italic_angle);
        descriptor_writer.bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max));
        descriptor_writer.ascent(metrics.ascent).descent(metrics.descent).stem_v(0.0);
        descriptor_writer.cap_height((self.font.cap_height() * GLYPH_UNITS_PER_EM) as f32);
        match cff_table {
            Some(_) => descriptor_writer.font_file3(program),
            None => descriptor_writer.font_file2(program),
        };
        descriptor_writer.finish();

        let compressed = deflate(cff_table.map_or(&bytes, |table| table.as_bytes()));
        let mut stream = pdf.stream(program, &compressed);
        match cff_table {
            Some(_) => stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C")),
            None => stream.pair(Name(b"Length1"), bytes.len() as i32),
        };
        stream.filter(Filter::FlateDecode);
        stream.finish();

        for (id, texts) in &self.encodings {
            let to_unicode = file.reserve();
            let mut font = file.pdf.type0_font(*id);
            font.base_font(name).encoding_predefined(Name(b"Identity-H"));
            font.descendant_font(descendant).to_unicode(to_unicode);
            font.finish();

            let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
            texts.iter().for_each(|(&code, text)| map.pair_with_multiple(code, text.chars()));
            file.pdf.stream(to_unicode, &deflate(&map.finish())).filter(Filter::FlateDecode);
        }
        Ok(())
    }
}
