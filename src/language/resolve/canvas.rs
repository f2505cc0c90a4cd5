//! `[canvas]`.

use glam::DVec2;

use super::overrides::Overrides;
use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::color::Color;
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::language::schema::document::CANVAS;
use crate::language::schema::keywords::{LOOKS, Look, MODES};
use crate::scene::{Canvas, Mode};

/// Okabe and Ito's colours (2008), the strongest on white paper first.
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

/// The settings of the canvas that decide how objects are dressed.
#[derive(Clone, Debug)]
pub struct Theme {
    pub look: Look,
    /// Never empty.
    pub palette: Vec<Color>,
    /// The colour of what is blank but must still cover: the background, made opaque.
    pub opaque_background: Color,
    pub mode: Mode,
}

impl Theme {
    /// The colour of a frame or a title that was given none: black, or white on dark paper.
    pub fn foreground(&self) -> Color {
        if self.opaque_background.rgb.element_sum() < 1.1 { Color::WHITE } else { Color::BLACK }
    }

    /// The colour that is a `share` of the way from the paper to its contrast.
    pub fn blend_to_foreground(&self, fraction: f32) -> Color {
        Color::from_bytes(
            Color::sample_gradient(&[self.opaque_background, self.foreground()], fraction)
                .to_bytes(),
        )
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
    };
    let mut theme = Theme {
        look: Look::Shaded,
        palette: PALETTE.map(Color::from_bytes).into(),
        opaque_background: Color::WHITE,
        mode: Mode::Smooth,
    };
    if let Some(table) = table {
        for key in CANVAS {
            table.read_or_report(key.name, |value| set(&mut canvas, &mut theme, key.name, value));
        }
        if table.get("zoom").is_none() {
            table
                .env
                .context
                .errors
                .ok_or_report(table.forbid(&["grid", "ideal"], "without `zoom`"));
        }
    }
    canvas.size = overrides.size.unwrap_or(canvas.size);
    canvas.dpi = overrides.dpi.unwrap_or(canvas.dpi);
    canvas.mode = overrides.mode.unwrap_or(canvas.mode);
    theme.mode = canvas.mode;
    theme.look = overrides.look.unwrap_or(theme.look);
    theme.opaque_background.rgb =
        Color::WHITE.rgb.lerp(canvas.background.rgb, canvas.background.alpha);
    (canvas, theme)
}

fn set(
    canvas: &mut Canvas,
    theme: &mut Theme,
    name: &str,
    value: ValueReader,
) -> ResolveResult<()> {
    match name {
        "size" => canvas.size = value.pair(ValueReader::positive_length)?.into(),
        "dpi" => canvas.dpi = value.positive()?,
        "background" => canvas.background = value.color()?,
        "mode" => canvas.mode = value.keyword(&MODES)?,
        "zoom" => canvas.zoom = value.count(1)?.try_into().unwrap_or(u32::MAX),
        "grid" => canvas.grid_color = value.color_or_flag(Color::from_bytes([0xc8; 3]))?,
        "ideal" => canvas.ideal_color = value.color_or_flag(Color::from_bytes(PALETTE[1]))?,
        "trim" => canvas.trim = value.flag()?,
        "margin" => canvas.margin = Some(value.length()?),
        "columns" => canvas.columns = Some(value.count(1)?),
        "look" => theme.look = value.keyword(&LOOKS)?,
        "palette" => theme.palette = value.colors()?,
        _ => unreachable!("every key of the canvas is read"),
    }
    Ok(())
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
