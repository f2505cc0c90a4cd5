//! `[[light]]`, `[animation]` and `[test]`.

use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::color::Color;
use crate::base::limits;
use crate::compare::{Region, Tolerance};
use crate::language::schema::{KeySet, document};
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
        let keys = document::Animation::KEYS;
        let count = table.required(keys.frames)?;
        let frames = count.count(1)?;
        limits::FRAMES.check(frames as u64).map_err(|error| count.node.locate(error))?;
        let rate = |fps: ValueReader| {
            fps.number_where("a rate from 0.01 to 1000", |fps| (0.01..=1e3).contains(&fps))
        };
        let fps = table.read_or(keys.fps, rate, 25.0)?;
        let is_cyclic = table.read_or(keys.cyclic, ValueReader::flag, false)?;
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
        let locate = |error| table.locate_at_key(&[document::Animation::KEYS.frames], error);
        limits::PIXELS.check_animation(all).map(|()| self).map_err(locate)
    }

    /// The value of `time` in a frame.
    pub fn time(&self, frame: u32) -> f64 {
        f64::from(frame) / f64::from((self.frames - u32::from(!self.is_cyclic)).max(1))
    }
}

pub fn light(value: ValueReader) -> ResolveResult<Light> {
    let (table, keys) = (value.table::<document::Light>()?, document::Light::KEYS);
    let source = match table.one_of([keys.direction, keys.position])? {
        [Some(direction), _] => LightSource::Directional(direction.direction()?),
        [_, Some(position)] => LightSource::Point(position.point()?),
        [None, None] => LightSource::Ambient,
    };
    let intensity =
        |it: ValueReader| it.number_where("a number from 0 to 1000", |n| (0.0..=1e3).contains(&n));
    Ok(Light {
        source,
        color: table.read_or(keys.color, ValueReader::color, Color::WHITE)?,
        intensity: table.read_or(keys.intensity, intensity, 1.0)? as f32,
    })
}

pub fn tolerance(table: &TableReader) -> ResolveResult<Tolerance> {
    let level = |it: ValueReader| {
        it.number_where("a whole number from 0 to 255", |n| n == f64::from(n as u8))
    };
    let pixels = |it: ValueReader| it.count(0).map(|count| count.try_into().unwrap_or(u32::MAX));
    let region = |it: ValueReader| match it.list(pixels)?[..] {
        [x, y, width, height] => Ok(Region { x, y, width, height }),
        _ => Err(it.node.mismatch("a rectangle", "[x, y, width, height]")),
    };
    let max_pixels = |it: ValueReader| {
        let percentage = it.node.as_text().filter(|text| text.ends_with('%')).map(str::to_owned);
        let text = percentage.map_or_else(|| it.count(0).map(|count| count.to_string()), Ok)?;
        text.parse().map_err(|_| it.node.mismatch("a percentage from 0 to 100%", r#""0.5%""#))
    };
    let keys = document::TestTolerance::KEYS;
    Ok(Tolerance {
        tolerance: table.read_or(keys.tolerance, level, 0.0)? as u8,
        perceptual: table.read(keys.perceptual, ValueReader::fraction)?,
        ignore_aa: table.read_or(keys.ignore_aa, ValueReader::flag, false)?,
        ignore: table.read_or(keys.ignore, |regions| regions.list(region), Vec::new())?,
        max_pixels: table.read(keys.max_pixels, max_pixels)?.unwrap_or_default(),
    })
}
