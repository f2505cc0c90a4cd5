//! `[[light]]`, `[animation]` and `[test]`.

use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::color::Color;
use crate::base::limits;
use crate::compare::{Region, Tolerance};
use crate::language::schema::document::LIGHT;
use crate::render::display_list::{Light, LightSource};
use crate::scene::Canvas;

#[derive(Clone, Copy, Debug)]
pub struct Animation {
    pub frames: u32,
    pub fps: f64,
    is_cyclic: bool,
}

impl Animation {
    pub(super) fn read(table: &TableReader) -> ResolveResult<Self> {
        let count = table.required("frames")?;
        let frames = count.count(1)?;
        limits::FRAMES.check(frames as u64).map_err(|error| count.node.locate(error))?;
        let rate = |fps: ValueReader| {
            fps.number_where("a rate from 0.01 to 1000", |fps| (0.01..=1e3).contains(&fps))
        };
        let (fps, is_cyclic) =
            (table.read_or("fps", rate, 25.0)?, table.read_or("cyclic", ValueReader::flag, false)?);
        Ok(Self { frames: frames as u32, fps, is_cyclic })
    }

    /// Refuses too many frames of this size.
    pub(super) fn check_total_pixels(
        self,
        canvas: &Canvas,
        table: &TableReader,
    ) -> ResolveResult<Self> {
        let pixels = (canvas.pixel_size().as_dvec2() * f64::from(canvas.zoom)).element_product();
        // One frame that is too large has an error of its own.
        let all = (pixels as u64).min(limits::PIXELS.max) * u64::from(self.frames);
        limits::PIXELS
            .check_animation(all)
            .map(|()| self)
            .map_err(|it| table.locate_at_key(&["frames"], it))
    }

    pub fn time(&self, frame: u32) -> f64 {
        f64::from(frame) / f64::from((self.frames - u32::from(!self.is_cyclic)).max(1))
    }
}

pub fn light(value: ValueReader) -> ResolveResult<Light> {
    let table = value.table(LIGHT)?;
    let source = match table.one_of(&["direction", "position"])? {
        Some(("direction", vector)) => LightSource::Directional(vector.direction()?),
        Some((_, place)) => LightSource::Point(place.point()?),
        None => LightSource::Ambient,
    };
    let strength =
        |it: ValueReader| it.number_where("a number from 0 to 1000", |n| (0.0..=1e3).contains(&n));
    let (color, intensity) = (
        table.read_or("color", ValueReader::color, Color::WHITE)?,
        table.read_or("intensity", strength, 1.0)?,
    );
    Ok(Light { source, color, intensity: intensity as f32 })
}

pub fn tolerance(table: &TableReader) -> ResolveResult<Tolerance> {
    let level = |it: ValueReader| {
        it.number_where("a whole number from 0 to 255", |n| n == f64::from(n as u8))
    };
    let region = |it: ValueReader| match it
        .list(|side| side.count(0).map(|n| n.try_into().unwrap_or(u32::MAX)))?[..]
    {
        [x, y, width, height] => Ok(Region { x, y, width, height }),
        _ => Err(it.node.mismatch("a rectangle", "[x, y, width, height]")),
    };
    let max_pixels = |it: ValueReader| {
        let percentage = it.node.as_text().filter(|text| text.ends_with('%')).map(str::to_owned);
        let text = percentage.map_or_else(|| it.count(0).map(|count| count.to_string()), Ok)?;
        text.parse().map_err(|_| it.node.mismatch("a share from 0 to 100%", r#""0.5%""#))
    };
    Ok(Tolerance {
        tolerance: table.read_or("tolerance", level, 0.0)? as u8,
        perceptual: table.read("perceptual", ValueReader::fraction)?,
        ignore_aa: table.read_or("ignore_aa", ValueReader::flag, false)?,
        ignore: table.read_or("ignore", |regions| regions.list(region), Vec::new())?,
        max_pixels: table.read("max_pixels", max_pixels)?.unwrap_or_default(),
    })
}
