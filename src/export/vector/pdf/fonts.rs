//! Font subsetting and embedding.
//!
//! Each font is written as a composite (Type 0) font that contains only the glyphs in use, with a
//! `ToUnicode` CMap that maps them back to text.

use std::collections::BTreeMap;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Rect, Ref, Str};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider, Tag};
use subsetter::GlyphRemapper;

use super::file::{PdfFile, deflate};
use crate::export::vector::hash::fnv1a;
use crate::text::{Font, GlyphRun};

/// PDF measures glyph metrics in thousandths of an em.
pub const GLYPH_UNITS_PER_EM: f64 = 1000.0;

const IDENTITY: SystemInfo<'_> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The fonts used so far, with the glyphs used from each.
#[derive(Default)]
pub struct FontSubsets(Vec<FontSubset>);

struct FontSubset {
    font: Font,
    /// The font's PDF object, or `None` if the font cannot be subsetted.
    id: Option<Ref>,
    /// Maps glyph ids to their ids in the subset, which are also their character codes.
    codes: GlyphRemapper,
    /// For each code, the text that it represented when first used.
    texts: BTreeMap<u16, String>,
}

impl FontSubsets {
    /// Adds a run's glyphs to its font's subset, and returns the font object and the glyphs' codes.
    ///
    /// Returns `None` if the font cannot be subsetted. The glyphs must then be drawn as outlines.
    pub fn encode(&mut self, run: &GlyphRun, file: &mut PdfFile) -> Option<(Ref, Vec<u16>)> {
        // Compare font files, so that synthetic bold and italic share the original's subset.
        let known =
            self.0.iter().position(|subset| std::ptr::eq(subset.font.bytes(), run.font.bytes()));
        let index = known.unwrap_or_else(|| {
            let (font, codes) = (run.font.clone(), GlyphRemapper::new());
            let id = subsetter::subset(font.bytes(), 0, &codes).ok().map(|_| file.reserve());
            self.0.push(FontSubset { font, id, codes, texts: BTreeMap::new() });
            self.0.len() - 1
        });
        let FontSubset { id, codes, texts, .. } = &mut self.0[index];
        let codes = run.glyphs.iter().map(|glyph| {
            let (code, text) = (codes.remap(glyph.id), &run.text[glyph.text.clone()]);
            if !text.is_empty() {
                // Code 0 is `.notdef`, which is shared by all missing characters.
                let text = if code == 0 { "\u{fffd}" } else { text };
                texts.entry(code).or_insert_with(|| text.to_owned());
            }
            code
        });
        Some(((*id)?, codes.collect()))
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
        let Some(id) = self.id else { return Ok(()) };
        let [descendant, descriptor, program, to_unicode] = [(); 4].map(|()| file.reserve());
        let bytes = subsetter::subset(self.font.bytes(), 0, &self.codes)?;
        let tables = FontRef::from_index(&bytes, 0)?;
        let cff_table = tables.table_data(Tag::new(b"CFF "));
        // A subset's name starts with a tag of six capital letters. Deriving it from the content
        // keeps it distinct from the subsets of other figures included in the same document.
        let tag = fnv1a(&bytes).to_be_bytes().map(|byte| char::from(b'A' + byte % 26));
        let name = format!("{}+{}", String::from_iter(&tag[..6]), self.font.name());
        let (name, pdf) = (Name(name.as_bytes()), &mut file.pdf);

        let mut font = pdf.type0_font(id);
        font.base_font(name).encoding_predefined(Name(b"Identity-H"));
        font.descendant_font(descendant).to_unicode(to_unicode);
        font.finish();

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

        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.texts.iter().for_each(|(&code, text)| map.pair_with_multiple(code, text.chars()));
        pdf.stream(to_unicode, &deflate(&map.finish())).filter(Filter::FlateDecode);
        Ok(())
    }
}
