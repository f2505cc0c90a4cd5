//! Subsets of fonts, with the maps that take their glyphs back to text.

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

const IDENTITY: SystemInfo<'_> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The fonts that are used so far.
#[derive(Default)]
pub struct FontSubsets(Vec<FontSubset>);

struct FontSubset {
    font: Font,
    /// Nothing for a font that cannot be cut down.
    id: Option<Ref>,
    /// Gives each glyph its number in the subset, which is also its code.
    codes: GlyphRemapper,
    /// The characters that each code first stood for.
    texts: BTreeMap<u16, String>,
}

impl FontSubsets {
    /// The font object and the codes of a run's glyphs. Nothing if they must be drawn as outlines.
    pub fn encode(&mut self, run: &GlyphRun, file: &mut PdfFile) -> Option<(Ref, Vec<u16>)> {
        // An imitated bold or italic has the same file.
        let known = self.0.iter().position(|set| std::ptr::eq(set.font.bytes(), run.font.bytes()));
        let index = known.unwrap_or_else(|| {
            let (font, codes) = (run.font.clone(), GlyphRemapper::new());
            let id = subsetter::subset(font.bytes(), 0, &codes).ok().map(|_| file.reserve());
            self.0.push(FontSubset { font, id, codes, texts: BTreeMap::new() });
            self.0.len() - 1
        });
        let FontSubset { id, codes, texts, .. } = &mut self.0[index];
        let codes = run.glyphs.iter().map(|glyph| {
            let (code, text) = (codes.remap(glyph.id), &run.text[glyph.text.clone()]);
            // Code 0 is the box that stands for any missing character.
            if !text.is_empty() {
                let text = if code == 0 { "\u{fffd}" } else { text };
                texts.entry(code).or_insert_with(|| text.to_owned());
            }
            code
        });
        Some(((*id)?, codes.collect()))
    }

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
        // Six capitals tell this subset from those of other figures in the same document.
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
        font.widths().consecutive(0, advances.map(|em| (em * 1000.0) as f32));
        font.finish();

        let metrics = tables.metrics(Size::new(1000.0), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        let mut descriptor_writer = pdf.font_descriptor(descriptor);
        descriptor_writer.name(name).flags(FontFlags::SYMBOLIC).italic_angle(metrics.italic_angle);
        descriptor_writer.bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max));
        descriptor_writer.ascent(metrics.ascent).descent(metrics.descent).stem_v(0.0);
        descriptor_writer.cap_height((self.font.cap_height() * 1000.0) as f32);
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
