//! A font file, with the shaping plans and outlines that have been asked of it so far.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use glam::{DAffine2, DVec2};
use harfrust::font::Blob;
use harfrust::{Buffer, ShapeOptions, ShapePlan, ShaperFont};
use skrifa::instance::{LocationRef, Size};
use skrifa::raw::TableProvider;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};
use tiny_skia::Path;

use super::path;
use super::pen::Pen;
use crate::error::Diagnostic;
use crate::geometry::Rect;

/// A TrueType or OpenType font. Clones are cheap, and equal only to each other.
#[derive(Clone)]
pub struct Font(Arc<Shared>);

/// How a bold or an italic is imitated from a font that has none. All zeros for a true face.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Synthesis {
    /// How far the outline is moved outwards, in em: half the width of the equivalent stroke.
    pub outset: f64,
    /// The shear, as x gained for each unit of y.
    pub slant: f64,
}

impl Synthesis {
    pub(super) const BOLD_OUTSET: f64 = 0.016;
    const ITALIC_SLANT: f64 = 0.2;
}

struct Shared {
    bytes: Blob,
    tables: harfrust::Font,
    synthesis: Synthesis,
    /// The imitated bold, italic and bold italic.
    variants: [OnceLock<Font>; 3],
    plans: RwLock<Vec<Arc<ShapePlan>>>,
    /// In pages, so that a font costs little until its glyphs are used and no lock after that.
    drawings: Vec<OnceLock<Box<Page>>>,
}

const PAGE_GLYPHS: usize = 64;
type Page = [OnceLock<Option<Drawing>>; PAGE_GLYPHS];

struct Drawing {
    path: Path,
    ink: Rect,
}

impl Font {
    /// The glyph that stands in for a character that the font lacks.
    pub(super) const MISSING: u16 = 0;

    /// Reads a font file, or the first font of a collection.
    pub fn new(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Self, Diagnostic> {
        let bytes = match bytes.into() {
            Cow::Borrowed(bytes) => Blob::from(bytes),
            Cow::Owned(bytes) => Blob::from(bytes),
        };
        let refuse = |message| {
            Diagnostic::error(message).with_help("use a whole .ttf or .otf file with outlines")
        };
        let (Ok(file), Some(tables)) =
            (FontRef::from_index(&bytes, 0), harfrust::Font::new(bytes.clone(), 0))
        else {
            return Err(refuse("this is not a TrueType or OpenType font"));
        };
        let mut records = file.table_directory.table_records().iter();
        if records.any(|table| table.offset() as usize + table.length() as usize > bytes.len()) {
            return Err(refuse("the font file is cut short"));
        }
        if !file.head().is_ok_and(|head| head.units_per_em() > 0) || !tables.charmap().has_unicode()
        {
            return Err(refuse("the font has no usable header or Unicode character map"));
        }
        if file.outline_glyphs().format().is_none() {
            return Err(refuse("the font has no outlines"));
        }
        Ok(Self::assemble(bytes, tables, Synthesis::default()))
    }

    fn assemble(bytes: Blob, tables: harfrust::Font, synthesis: Synthesis) -> Self {
        let pages = (tables.num_glyphs() as usize).div_ceil(PAGE_GLYPHS);
        let drawings = (0..pages).map(|_| OnceLock::new()).collect();
        let (variants, plans) = Default::default();
        Self(Arc::new(Shared { bytes, tables, synthesis, variants, plans, drawings }))
    }

    /// This font, thickened or slanted.
    pub(super) fn synthesised(&self, bold: bool, italic: bool) -> &Self {
        let Some(index) = (usize::from(bold) + 2 * usize::from(italic)).checked_sub(1) else {
            return self;
        };
        self.0.variants[index].get_or_init(|| {
            let synthesis = Synthesis {
                outset: Synthesis::BOLD_OUTSET * f64::from(bold),
                slant: Synthesis::ITALIC_SLANT * f64::from(italic),
            };
            Self::assemble(self.0.bytes.clone(), self.0.tables.clone(), synthesis)
        })
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// What [`Self::outline`] does to the glyphs in [`Self::bytes`].
    pub fn synthesis(&self) -> Synthesis {
        self.0.synthesis
    }

    /// The PostScript name, cut down to ASCII letters, digits, `-` and `_`. It need not be unique.
    pub fn name(&self) -> String {
        let names = self.file().map(|file| file.localized_strings(StringId::POSTSCRIPT_NAME));
        let name = names.and_then(|names| names.english_or_first());
        let characters = name.iter().flat_map(|name| name.chars());
        let name: String =
            characters.filter(|&c| c.is_ascii_alphanumeric() || "-_".contains(c)).collect();
        if name.is_empty() { "Unnamed".to_owned() } else { name }
    }

    pub fn units_per_em(&self) -> f64 {
        f64::from(self.0.tables.units_per_em())
    }

    /// A glyph's own advance in em, before kerning and synthesis.
    pub fn advance(&self, glyph: u16) -> f64 {
        f64::from(self.0.tables.glyph_metrics().h_advance(glyph.into())) / self.units_per_em()
    }

    /// A glyph in em with y up, outer contours counter-clockwise. Nothing for a blank one.
    pub fn outline(&self, glyph: u16) -> Option<&Path> {
        self.drawing(glyph).map(|drawing| &drawing.path)
    }

    /// The extent of [`Self::outline`].
    pub(super) fn ink(&self, glyph: u16) -> Rect {
        self.drawing(glyph).map_or(Rect::EMPTY, |drawing| drawing.ink)
    }

    pub(super) fn glyph(&self, character: char) -> Option<u16> {
        let glyph = self.0.tables.charmap().map_unicode(character)?;
        u16::try_from(glyph.to_u32()).ok().filter(|&glyph| glyph != Self::MISSING)
    }

    /// The height of capitals in em. It is measured, since many fonts do not state it.
    pub fn cap_height(&self) -> f64 {
        self.height_of('H').unwrap_or(0.7)
    }

    pub(super) fn x_height(&self) -> f64 {
        self.height_of('x').unwrap_or(0.5)
    }

    fn height_of(&self, letter: char) -> Option<f64> {
        let top = self.ink(self.glyph(letter)?).max.y - self.0.synthesis.outset;
        (top > 0.0).then_some(top)
    }

    /// Replaces the characters in `buffer`, whose script and direction are set, with glyphs.
    pub(super) fn shape(&self, buffer: &mut Buffer) {
        let plan = self.plan(buffer);
        let options = ShapeOptions::new().plan(Some(&plan));
        if harfrust::shape(&ShaperFont::new(&self.0.tables), buffer, options).is_err() {
            // A font whose rules run away counts as having none of these characters.
            let glyphs = buffer.glyph_infos_mut().iter_mut();
            glyphs.for_each(|glyph| glyph.glyph_id = Self::MISSING.into());
        }
    }

    fn plan(&self, buffer: &Buffer) -> Arc<ShapePlan> {
        let plans = self.0.plans.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = plans.iter().find(|plan| plan.script() == buffer.script()) {
            return Arc::clone(plan);
        }
        drop(plans);
        let plan = ShapePlan::new(&self.0.tables, buffer.direction(), buffer.script(), None, &[]);
        let plan = Arc::new(plan);
        self.0.plans.write().unwrap_or_else(PoisonError::into_inner).push(Arc::clone(&plan));
        plan
    }

    fn drawing(&self, glyph: u16) -> Option<&Drawing> {
        let index = usize::from(glyph);
        let page = self.0.drawings.get(index / PAGE_GLYPHS)?;
        let page = page.get_or_init(|| Box::new([const { OnceLock::new() }; PAGE_GLYPHS]));
        page[index % PAGE_GLYPHS].get_or_init(|| self.draw(glyph)).as_ref()
    }

    fn draw(&self, glyph: u16) -> Option<Drawing> {
        let Synthesis { outset, slant } = self.0.synthesis;
        let shear = DAffine2::from_cols(DVec2::X, DVec2::new(slant, 1.0), DVec2::ZERO);
        let mut pen = Pen::new(shear * DAffine2::from_scale(DVec2::ONE / self.units_per_em()));
        let outline = self.file()?.outline_glyphs().get(glyph.into())?;
        outline.draw((Size::unscaled(), LocationRef::default()), &mut pen).ok()?;
        let path = pen.fill(outset)?;
        Some(Drawing { ink: path::extent(&path), path })
    }

    fn file(&self) -> Option<FontRef<'_>> {
        FontRef::from_index(&self.0.bytes, 0).ok()
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Font {}

impl fmt::Debug for Font {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Font").field(&self.name()).field(&self.0.synthesis).finish()
    }
}
