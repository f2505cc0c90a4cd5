//! `[canvas]`.

use glam::DVec2;

use super::overrides::Overrides;
use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::color::Color;
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::language::schema::keywords::{FITS, LOOKS, Look, MODES};
use crate::language::schema::{KeySet, document};
use crate::scene::{Canvas, Fit, Mode};

/// Okabe and Ito's colour-blind-safe palette (2008), with those that show best on white first.
const PALETTE: [[u8; 3]; 8] = [
    [0x00, 0x72, 0xb2],
    [0xd5, 0x5e, 0x00],
    [0x00, 0x9e, 0x73],
    [0xcc, 0x79, 0xa7],
    [0xe6, 0x9f, 0x00],
    [0x56, 0xb4, 0xe9],
    [0x00, 0x00, 0x00],
    [0xf0, 0xe4, 0x42],
];

/// The settings of the canvas that affect the style of objects.
#[derive(Clone, Debug)]
pub struct Theme {
    pub look: Look,
    /// Never empty.
    pub palette: Vec<Color>,
    /// The background composited over white, for blank faces that must hide what is behind them.
    pub opaque_background: Color,
    pub mode: Mode,
}

impl Theme {
    /// The default colour of guides and text: black, or white on a dark background.
    pub fn foreground(&self) -> Color {
        if self.opaque_background.rgb.element_sum() < 1.1 { Color::WHITE } else { Color::BLACK }
    }

    /// The colour that is this `fraction` of the way from the background to the foreground.
    pub fn blend_to_foreground(&self, fraction: f32) -> Color {
        let color = Color::sample_gradient(&[self.opaque_background, self.foreground()], fraction);
        Color::from_bytes(color.to_bytes())
    }
}

/// Errors are reported, and leave the defaults in place.
pub fn read(table: Option<&TableReader>, overrides: &Overrides) -> (Canvas, Theme) {
    let mut canvas = Canvas {
        size: DVec2::new(800.0, 600.0),
        dpi: Canvas::CSS_DPI,
        background: Color::WHITE,
        mode: Mode::Smooth,
        zoom: 1,
        grid_color: None,
        ideal_color: None,
        trim: false,
        margin: None,
        columns: None,
        fit: Fit::Auto,
    };
    let mut theme = Theme {
        look: Look::Shaded,
        palette: PALETTE.map(Color::from_bytes).into(),
        opaque_background: Color::WHITE,
        mode: Mode::Smooth,
    };
    if let Some(table) = table {
        apply_keys(table, &mut canvas, &mut theme);
    }
    canvas.size = overrides.size.unwrap_or(canvas.size);
    canvas.dpi = overrides.dpi.unwrap_or(canvas.dpi);
    canvas.mode = overrides.mode.unwrap_or(canvas.mode);
    theme.mode = canvas.mode;
    theme.look = overrides.look.unwrap_or(theme.look);
    theme.opaque_background = canvas.opaque_background();
    (canvas, theme)
}

fn apply_keys(table: &TableReader, canvas: &mut Canvas, theme: &mut Theme) {
    fn set<T>(setting: &mut T, value: Option<T>) {
        value.into_iter().for_each(|value| *setting = value);
    }
    let keys = document::Canvas::KEYS;
    let size = |size: ValueReader| size.pair(ValueReader::positive_length).map(DVec2::from);
    let zoom = |zoom: ValueReader| zoom.count(1).map(|zoom| zoom.try_into().unwrap_or(u32::MAX));
    let line_color = |key, default| {
        table.read_or_report(key, |it| it.color_or_flag(Color::from_bytes(default))).flatten()
    };
    set(&mut canvas.size, table.read_or_report(keys.size, size));
    set(&mut canvas.dpi, table.read_or_report(keys.dpi, ValueReader::positive));
    set(&mut canvas.background, table.read_or_report(keys.background, ValueReader::color));
    set(&mut canvas.mode, table.read_or_report(keys.mode, |mode| mode.keyword(&MODES)));
    set(&mut canvas.zoom, table.read_or_report(keys.zoom, zoom));
    set(&mut canvas.trim, table.read_or_report(keys.trim, ValueReader::flag));
    set(&mut canvas.fit, table.read_or_report(keys.fit, |fit| fit.keyword(&FITS)));
    set(&mut theme.look, table.read_or_report(keys.look, |look| look.keyword(&LOOKS)));
    set(&mut theme.palette, table.read_or_report(keys.palette, ValueReader::colors));
    canvas.grid_color = line_color(keys.grid, [0xc8; 3]);
    canvas.ideal_color = line_color(keys.ideal, PALETTE[1]);
    canvas.margin = table.read_or_report(keys.margin, ValueReader::length);
    canvas.columns = table.read_or_report(keys.columns, |columns| columns.count(1));
    if table.get(keys.zoom).is_none() {
        let result = table.forbid(&[keys.grid, keys.ideal], "without `zoom`");
        table.env.context.errors.ok_or_report(result);
    }
}

/// Refuses a picture with no pixels, or too many.
pub fn check_size(canvas: &Canvas) -> ResolveResult<()> {
    let pixels = (canvas.size * canvas.dpi / Canvas::CSS_DPI).round();
    if !pixels.cmpge(DVec2::ONE).all() || !(1.0..=limits::DPI.max as f64).contains(&canvas.dpi) {
        limits::DPI.check(canvas.dpi.ceil() as u64)?;
        let message = "the picture needs at least one pixel a side, and one dot an inch";
        return Err(Diagnostic::error(message).with_help("use a larger size or dpi"));
    }
    limits::CANVAS_SIDE.check((pixels.max_element() * f64::from(canvas.zoom)) as u64)
}
