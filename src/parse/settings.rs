//! `[[light]]`, `[animation]` and `[test]`.

use super::field::{Field, Reading};
use super::fields::Fields;
use crate::color::Color;
use crate::compare::{Region, Tolerance};
use crate::drawing::{Light, Source};
use crate::format::document::LIGHT;
use crate::limits;
use crate::scene::Canvas;

#[derive(Clone, Copy, Debug)]
pub struct Animation {
    pub frames: u32,
    pub fps: f64,
    is_cyclic: bool,
}

impl Animation {
    pub(super) fn read(fields: &Fields) -> Reading<Self> {
        let count = fields.need("frames")?;
        let frames = count.count(1)?;
        limits::FRAMES.check(frames as u64).map_err(|error| count.node.locate(error))?;
        let rate = |fps: Field| {
            fps.number_where("a rate from 0.01 to 1000", |fps| (0.01..=1e3).contains(&fps))
        };
        let (fps, is_cyclic) =
            (fields.or("fps", rate, 25.0)?, fields.or("cyclic", Field::flag, false)?);
        Ok(Self { frames: frames as u32, fps, is_cyclic })
    }

    /// Refuses too many frames of this size.
    pub(super) fn on(self, canvas: &Canvas, fields: &Fields) -> Reading<Self> {
        let pixels = (canvas.pixels().as_dvec2() * f64::from(canvas.zoom)).element_product();
        // One frame that is too large has an error of its own.
        let all = (pixels as u64).min(limits::PIXELS.most) * u64::from(self.frames);
        limits::PIXELS
            .check_animation(all)
            .map(|()| self)
            .map_err(|it| fields.blame(&["frames"], it))
    }

    pub fn time(&self, frame: u32) -> f64 {
        f64::from(frame) / f64::from((self.frames - u32::from(!self.is_cyclic)).max(1))
    }
}

pub fn light(field: Field) -> Reading<Light> {
    let fields = field.table(LIGHT)?;
    let source = match fields.one_of(&["direction", "position"])? {
        Some(("direction", way)) => Source::Direction(way.direction()?),
        Some((_, place)) => Source::Position(place.point()?),
        None => Source::Ambient,
    };
    let strength =
        |it: Field| it.number_where("a number from 0 to 1000", |n| (0.0..=1e3).contains(&n));
    let (color, intensity) =
        (fields.or("color", Field::color, Color::WHITE)?, fields.or("intensity", strength, 1.0)?);
    Ok(Light { source, color, intensity: intensity as f32 })
}

pub fn tolerance(fields: &Fields) -> Reading<Tolerance> {
    let level =
        |it: Field| it.number_where("a whole number from 0 to 255", |n| n == f64::from(n as u8));
    let region = |it: Field| match it
        .list(|side| side.count(0).map(|n| n.try_into().unwrap_or(u32::MAX)))?[..]
    {
        [x, y, width, height] => Ok(Region { x, y, width, height }),
        _ => Err(it.node.mismatch("a rectangle", "[x, y, width, height]")),
    };
    let max_pixels = |it: Field| {
        let share = it.node.as_text().filter(|text| text.ends_with('%')).map(str::to_owned);
        let text = share.map_or_else(|| it.count(0).map(|count| count.to_string()), Ok)?;
        text.parse().map_err(|_| it.node.mismatch("a share from 0 to 100%", r#""0.5%""#))
    };
    Ok(Tolerance {
        tolerance: fields.or("tolerance", level, 0.0)? as u8,
        perceptual: fields.read("perceptual", Field::fraction)?,
        ignore_aa: fields.or("ignore_aa", Field::flag, false)?,
        ignore: fields.or("ignore", |regions| regions.list(region), Vec::new())?,
        max_pixels: fields.read("max_pixels", max_pixels)?.unwrap_or_default(),
    })
}
