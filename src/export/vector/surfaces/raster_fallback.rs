//! Sheets as an image that is fine enough to print.

use glam::{DVec2, UVec2, Vec3Swizzles, Vec4};
use image::{Rgba, RgbaImage, imageops};

use crate::base::color::Color;
use crate::base::{Rect, limits};
use crate::export::vector::item::{VectorImage, VectorItem};
use crate::render::display_list::{
    DisplayList, Layer, LayerContent, Lighting, MeshGroup, ProjectedMesh,
};
use crate::render::raster;

const MIN_DPI: f64 = 300.0;

/// An image is made coarser, down to the drawing's own pixels, rather than have more than this.
const MAX_PIXELS: f64 = 1e8;

/// A part of the page, with each of its pixels cut into `scale` by `scale`.
pub struct FallbackRegion {
    bounds: Rect,
    scale: f64,
}

impl FallbackRegion {
    /// Nothing if the sheets are not within `clip`.
    pub fn around(meshes: &[&ProjectedMesh], clip: Rect, dpi: f64) -> Option<Self> {
        let points = meshes.iter().flat_map(|mesh| &mesh.page);
        let Rect { min, max } = points.map(|point| point.xy()).collect();
        let bounds = Rect::new(min.floor(), max.ceil()).intersection(clip);
        let size = bounds.size();
        let max_scale = (MAX_PIXELS / size.element_product()).sqrt();
        let max_scale = max_scale.min(limits::CANVAS_SIDE.max as f64 / size.max_element());
        // The margin keeps rounding from doubling a drawing of just the right resolution.
        let scale = (MIN_DPI / dpi - 1e-9).ceil().min(max_scale.floor()).max(1.0);
        bounds.has_area().then_some(Self { bounds, scale })
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn rasterize(&self, meshes: &[&ProjectedMesh], lighting: &Lighting) -> RgbaImage {
        let enlarged = meshes.iter().map(|&mesh| {
            let mut mesh = mesh.clone();
            for point in &mut mesh.page {
                *point = (*point - self.bounds.min.extend(0.0)) * self.scale;
            }
            mesh
        });
        let surfaces = MeshGroup { meshes: enlarged.collect(), lighting: lighting.clone() };
        let size = self.bounds.size() * self.scale;
        let clip = Rect::new(DVec2::ZERO, size);
        raster::to_image(&DisplayList {
            size: size.as_uvec2(),
            inches: size / MIN_DPI,
            background: Color::TRANSPARENT,
            antialias: true,
            title: None,
            description: None,
            layers: vec![Layer { clip, content: LayerContent::Surfaces(surfaces) }],
        })
    }

    /// The frame's pixels on the page, cropped to whole pixels of it. Nothing if all are clear.
    pub fn image_item(&self, pixels: RgbaImage) -> Option<VectorItem<'static>> {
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
        Some(VectorItem::Image(VectorImage {
            pixels,
            bounds: [from, to].map(on_page).into_iter().collect(),
        }))
    }
}

/// What gives the `whole` when painted over the `polygons`, and has no more alpha than `shaded`.
///
/// Take each alpha as the chance that a layer stops a ray. A ray that no shaded layer would stop
/// sees just the polygons, so the other rays account for the rest, in whatever order layers lie.
pub fn residual_image(mut whole: RgbaImage, polygons: &RgbaImage, shaded: &RgbaImage) -> RgbaImage {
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
