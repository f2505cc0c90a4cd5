//! Sheets as an image that is fine enough to print.

use glam::{DVec2, UVec2, Vec3Swizzles, Vec4};
use image::{Rgba, RgbaImage, imageops};

use crate::color::Color;
use crate::drawing::{Content, Drawing, Layer, Lighting, Sheet, Surfaces};
use crate::geometry::Rect;
use crate::vector::item::{Image, Item};
use crate::{limits, raster};

const LEAST_DPI: f64 = 300.0;

/// An image is made coarser, down to the drawing's own pixels, rather than have more than this.
const MOST_PIXELS: f64 = 1e8;

/// A part of the page, with each of its pixels cut into `scale` by `scale`.
pub struct Frame {
    bounds: Rect,
    scale: f64,
}

impl Frame {
    /// Nothing if the sheets are not within `clip`.
    pub fn around(sheets: &[&Sheet], clip: Rect, dpi: f64) -> Option<Self> {
        let points = sheets.iter().flat_map(|sheet| &sheet.page);
        let Rect { min, max } = points.map(|point| point.xy()).collect();
        let bounds = Rect::new(min.floor(), max.ceil()).intersection(clip);
        let size = bounds.size();
        let finest = (MOST_PIXELS / size.element_product()).sqrt();
        let finest = finest.min(limits::SIDE.most as f64 / size.max_element());
        // The margin keeps rounding from doubling a drawing of just the right resolution.
        let scale = (LEAST_DPI / dpi - 1e-9).ceil().min(finest.floor()).max(1.0);
        bounds.has_area().then_some(Self { bounds, scale })
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn draw(&self, sheets: &[&Sheet], lighting: &Lighting) -> RgbaImage {
        let enlarged = sheets.iter().map(|&sheet| {
            let mut sheet = sheet.clone();
            for point in &mut sheet.page {
                *point = (*point - self.bounds.min.extend(0.0)) * self.scale;
            }
            sheet
        });
        let surfaces = Surfaces { sheets: enlarged.collect(), lighting: lighting.clone() };
        let size = self.bounds.size() * self.scale;
        let clip = Rect::new(DVec2::ZERO, size);
        raster::to_image(&Drawing {
            size: size.as_uvec2(),
            inches: size / LEAST_DPI,
            background: Color::CLEAR,
            antialias: true,
            title: None,
            description: None,
            layers: vec![Layer { clip, content: Content::Surfaces(surfaces) }],
        })
    }

    /// The frame's pixels on the page, cropped to whole pixels of it. Nothing if all are clear.
    pub fn place(&self, pixels: RgbaImage) -> Option<Item<'static>> {
        let painted = pixels.enumerate_pixels().filter(|(_, _, pixel)| pixel[3] > 0);
        let painted: Rect = painted.map(|(x, y, _)| UVec2::new(x, y).as_dvec2()).collect();
        if painted.is_empty() {
            return None;
        }
        // These count from the top left.
        let (from, to) =
            ((painted.min / self.scale).floor(), (painted.max / self.scale).floor() + 1.0);
        let [start, size] = [from, to - from].map(|lengths| (lengths * self.scale).as_uvec2());
        let pixels = imageops::crop_imm(&pixels, start.x, start.y, size.x, size.y).to_image();
        let on_page = |at: DVec2| DVec2::new(self.bounds.min.x + at.x, self.bounds.max.y - at.y);
        Some(Item::Image(Image { pixels, place: [from, to].map(on_page).into_iter().collect() }))
    }
}

/// What gives the `whole` when painted over the `polygons`, and has no more alpha than `shaded`.
///
/// Take each alpha as the chance that a layer stops a ray. A ray that no shaded layer would stop
/// sees just the polygons, so the other rays account for the rest, in whatever order layers lie.
pub fn remainder(mut whole: RgbaImage, polygons: &RgbaImage, shaded: &RgbaImage) -> RgbaImage {
    let premultiplied = |pixel: &Rgba<u8>| {
        let channels = Vec4::from(pixel.0.map(f32::from));
        channels * channels.w / 255.0
    };
    for ((pixel, beneath), shaded) in whole.pixels_mut().zip(polygons.pixels()).zip(shaded.pixels())
    {
        let alpha = f32::from(shaded[3]) / 255.0;
        *pixel = if pixel == beneath || alpha == 0.0 {
            Rgba([0; 4])
        } else {
            let rest = (premultiplied(pixel) - (1.0 - alpha) * premultiplied(beneath)) / alpha;
            Rgba(rest.with_w(shaded[3].into()).to_array().map(|channel| (channel + 0.5) as u8))
        };
    }
    whole
}
