//! A parsed font, with caches of its shaping plans and glyph outlines.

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

use super::outline::OutlineCollector;
use super::path;
use crate::base::Rect;
use crate::base::error::Diagnostic;

/// A TrueType or OpenType font. Cloning is cheap, and a font is equal only to its clones.
#[derive(Clone)]
pub struct Font(Arc<FontData>);

/// The parameters of synthetic bold and italic, for a font that lacks those faces. Both are zero
/// for a real face.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FontSynthesis {
    /// The distance by which outlines are offset outwards, in em. It is half the width of the
    /// equivalent stroke.
    pub outset: f64,
    /// The horizontal shear: the change in x per unit of y.
    pub slant: f64,
}

impl FontSynthesis {
    pub(super) const BOLD_OUTSET: f64 = 0.016;
    const ITALIC_SLANT: f64 = 0.2;
}

struct FontData {
    bytes: Blob,
    tables: harfrust::Font,
    synthesis: FontSynthesis,
    /// The synthetic bold, italic and bold italic variants, created on demand.
    variants: [OnceLock<Font>; 3],
    /// One shaping plan for each script used so far.
    plans: RwLock<Vec<Arc<ShapePlan>>>,
    /// The outline cache, indexed by glyph id. Pages are allocated on demand, so an unused font
    /// costs little memory, and reading a cached outline takes no lock.
    outline_pages: Vec<OnceLock<Box<OutlinePage>>>,
}

// Typical heights in em, for a font that lacks the letters they are measured from.
const DEFAULT_CAP_HEIGHT: f64 = 0.7;
const DEFAULT_X_HEIGHT: f64 = 0.5;

const GLYPHS_PER_PAGE: usize = 64;
type OutlinePage = [OnceLock<Option<GlyphOutline>>; GLYPHS_PER_PAGE];

struct GlyphOutline {
    path: Path,
    ink_bounds: Rect,
}

impl Font {
    /// The id of `.notdef`, the glyph drawn for characters that the font lacks.
    pub(super) const NOTDEF: u16 = 0;

    /// Parses a font file, or the first font of a collection.
    pub fn new(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Self, Diagnostic> {
        let bytes = match bytes.into() {
            Cow::Borrowed(bytes) => Blob::from(bytes),
            Cow::Owned(bytes) => Blob::from(bytes),
        };
        let invalid = |message| {
            Diagnostic::error(message).with_help("use a complete .ttf or .otf file with outlines")
        };
        let (Ok(file), Some(tables)) =
            (FontRef::from_index(&bytes, 0), harfrust::Font::new(bytes.clone(), 0))
        else {
            return Err(invalid("this is not a TrueType or OpenType font"));
        };
        let mut records = file.table_directory.table_records().iter();
        if records.any(|table| table.offset() as usize + table.length() as usize > bytes.len()) {
            return Err(invalid("the font file is truncated"));
        }
        if !file.head().is_ok_and(|head| head.units_per_em() > 0) || !tables.charmap().has_unicode()
        {
            return Err(invalid("the font has no usable header or Unicode character map"));
        }
        if file.outline_glyphs().format().is_none() {
            return Err(invalid("the font has no glyph outlines"));
        }
        Ok(Self::from_parts(bytes, tables, FontSynthesis::default()))
    }

    fn from_parts(bytes: Blob, tables: harfrust::Font, synthesis: FontSynthesis) -> Self {
        let pages = (tables.num_glyphs() as usize).div_ceil(GLYPHS_PER_PAGE);
        let outline_pages = (0..pages).map(|_| OnceLock::new()).collect();
        let (variants, plans) = Default::default();
        Self(Arc::new(FontData { bytes, tables, synthesis, variants, plans, outline_pages }))
    }

    /// Returns this font with synthetic bold or italic applied.
    pub(super) fn with_synthesis(&self, bold: bool, italic: bool) -> &Self {
        let Some(index) = (usize::from(bold) + 2 * usize::from(italic)).checked_sub(1) else {
            return self;
        };
        self.0.variants[index].get_or_init(|| {
            let synthesis = FontSynthesis {
                outset: FontSynthesis::BOLD_OUTSET * f64::from(bold),
                slant: FontSynthesis::ITALIC_SLANT * f64::from(italic),
            };
            Self::from_parts(self.0.bytes.clone(), self.0.tables.clone(), synthesis)
        })
    }

    /// The contents of the font file.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// The synthesis that [`Self::outline`] applies to the glyphs stored in [`Self::bytes`].
    pub fn synthesis(&self) -> FontSynthesis {
        self.0.synthesis
    }

    /// The PostScript name, keeping only ASCII letters, digits, `-` and `_`. It need not be unique.
    pub fn name(&self) -> String {
        let names = self.font_ref().map(|file| file.localized_strings(StringId::POSTSCRIPT_NAME));
        let name = names.and_then(|names| names.english_or_first());
        let characters = name.iter().flat_map(|name| name.chars());
        let name: String =
            characters.filter(|&c| c.is_ascii_alphanumeric() || "-_".contains(c)).collect();
        if name.is_empty() { "Unnamed".to_owned() } else { name }
    }

    pub fn units_per_em(&self) -> f64 {
        f64::from(self.0.tables.units_per_em())
    }

    /// A glyph's advance width in em, before kerning and synthesis.
    pub fn advance(&self, glyph: u16) -> f64 {
        f64::from(self.0.tables.glyph_metrics().h_advance(glyph.into())) / self.units_per_em()
    }

    /// A glyph's outline in em units, with y up and outer contours counter-clockwise. Returns
    /// `None` for a blank glyph.
    pub fn outline(&self, glyph: u16) -> Option<&Path> {
        self.cached_outline(glyph).map(|outline| &outline.path)
    }

    /// The tight bounds of [`Self::outline`].
    pub(super) fn ink_bounds(&self, glyph: u16) -> Rect {
        self.cached_outline(glyph).map_or(Rect::EMPTY, |outline| outline.ink_bounds)
    }

    /// Looks up `character` in the font's character map.
    pub(super) fn glyph_id(&self, character: char) -> Option<u16> {
        let glyph = self.0.tables.charmap().map_unicode(character)?;
        u16::try_from(glyph.to_u32()).ok().filter(|&glyph| glyph != Self::NOTDEF)
    }

    /// The cap height in em. It is measured from the letter H, since many fonts do not declare it.
    pub fn cap_height(&self) -> f64 {
        self.height_of('H').unwrap_or(DEFAULT_CAP_HEIGHT)
    }

    /// The x-height in em, measured from the letter x.
    pub(super) fn x_height(&self) -> f64 {
        self.height_of('x').unwrap_or(DEFAULT_X_HEIGHT)
    }

    fn height_of(&self, letter: char) -> Option<f64> {
        let top = self.ink_bounds(self.glyph_id(letter)?).max.y - self.0.synthesis.outset;
        (top > 0.0).then_some(top)
    }

    /// Shapes `buffer`, replacing its characters with glyphs. Its script and direction must be set.
    pub(super) fn shape(&self, buffer: &mut Buffer) {
        let plan = self.shape_plan(buffer);
        let options = ShapeOptions::new().plan(Some(&plan));
        if harfrust::shape(&ShaperFont::new(&self.0.tables), buffer, options).is_err() {
            // The font's rules exceeded the shaper's limits. Treat every character as missing, so
            // that a fallback font is used.
            let glyphs = buffer.glyph_infos_mut().iter_mut();
            glyphs.for_each(|glyph| glyph.glyph_id = Self::NOTDEF.into());
        }
    }

    fn shape_plan(&self, buffer: &Buffer) -> Arc<ShapePlan> {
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

    fn cached_outline(&self, glyph: u16) -> Option<&GlyphOutline> {
        let index = usize::from(glyph);
        let page = self.0.outline_pages.get(index / GLYPHS_PER_PAGE)?;
        let page = page.get_or_init(|| Box::new([const { OnceLock::new() }; GLYPHS_PER_PAGE]));
        page[index % GLYPHS_PER_PAGE].get_or_init(|| self.load_outline(glyph)).as_ref()
    }

    fn load_outline(&self, glyph: u16) -> Option<GlyphOutline> {
        let FontSynthesis { outset, slant } = self.0.synthesis;
        let shear = DAffine2::from_cols(DVec2::X, DVec2::new(slant, 1.0), DVec2::ZERO);
        let mut collector =
            OutlineCollector::new(shear * DAffine2::from_scale(DVec2::ONE / self.units_per_em()));
        let outline = self.font_ref()?.outline_glyphs().get(glyph.into())?;
        outline.draw((Size::unscaled(), LocationRef::default()), &mut collector).ok()?;
        let path = collector.finish(outset)?;
        Some(GlyphOutline { ink_bounds: path::tight_bounds(&path), path })
    }

    fn font_ref(&self) -> Option<FontRef<'_>> {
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
