//! Rasterizes the meshes that cannot be written as polygons, at print resolution.

use glam::{DVec2, UVec2, Vec3Swizzles, Vec4};
use image::{Rgba, RgbaImage, imageops};

use crate::base::color::Color;
use crate::base::{Rect, limits};
use crate::export::vector::item::{VectorImage, VectorItem};
use crate::render::display_list::{
    DisplayList, Layer, LayerContent, Lighting, MeshGroup, ProjectedMesh,
};
use crate::render::raster;

/// The resolution that a fallback image should at least have.
const MIN_DPI: f64 = 300.0;

/// The resolution is lowered to keep an image within this many pixels, but never below that of the
/// page.
const MAX_PIXELS: f64 = 1e8;

/// The part of the page that a fallback image covers. Each page pixel becomes `scale` × `scale`
/// image pixels.
pub struct FallbackRegion {
    bounds: Rect,
    scale: f64,
}

impl FallbackRegion {
    /// The region that covers `meshes` within `clip`, or `None` if they lie outside it.
    pub fn around(meshes: &[&ProjectedMesh], clip: Rect, dpi: f64) -> Option<Self> {
        let points = meshes.iter().flat_map(|mesh| &mesh.page);
        let Rect { min, max } = points.map(|point| point.xy()).collect();
        let bounds = Rect::new(min.floor(), max.ceil()).intersection(clip);
        let size = bounds.size();
        let max_scale = (MAX_PIXELS / size.element_product()).sqrt();
        let max_scale = max_scale.min(limits::CANVAS_SIDE.max as f64 / size.max_element());
        // The epsilon stops a rounding error from doubling the scale of a page at exactly
        // `MIN_DPI`.
        let scale = (MIN_DPI / dpi - 1e-9).ceil().min(max_scale.floor()).max(1.0);
        bounds.has_area().then_some(Self { bounds, scale })
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn pixel_count(&self) -> u64 {
        (self.bounds.size() * self.scale).element_product() as u64
    }

    /// Renders `meshes` over a transparent background, to an image of the whole region.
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

    /// Places an image from [`Self::rasterize`] on the page, cropped to the page pixels that it
    /// paints. Returns `None` if the image is fully transparent.
    pub fn image_item(&self, pixels: RgbaImage) -> Option<VectorItem<'static>> {
        let painted = pixels.enumerate_pixels().filter(|(_, _, pixel)| pixel[3] > 0);
        let painted: Rect = painted.map(|(x, y, _)| UVec2::new(x, y).as_dvec2()).collect();
        if painted.is_empty() {
            return None;
        }
        // In page pixels, measured from the region's top-left corner.
        let (from, to) =
            ((painted.min / self.scale).floor(), (painted.max / self.scale).floor() + 1.0);
        let [start, size] = [from, to - from].map(|lengths| (lengths * self.scale).as_uvec2());
        let pixels = imageops::crop_imm(&pixels, start.x, start.y, size.x, size.y).to_image();
        let on_page = |at: DVec2| DVec2::new(self.bounds.min.x + at.x, self.bounds.max.y - at.y);
        let bounds = [from, to].map(on_page).into_iter().collect();
        Some(VectorItem::Image(VectorImage { pixels, bounds, is_pixelated: false }))
    }
}

/// Solves for the image that reproduces `combined` when it is composited over `polygons`.
///
/// The arguments are renderings of all meshes, of the vector meshes and of the rasterized meshes.
/// Treat alpha as the probability that a layer stops a ray. A ray passes every rasterized layer
/// with probability `1 - alpha`, and then sees only the polygons. So, in premultiplied colour and
/// for any order of layers, `combined = alpha * residual + (1 - alpha) * polygons`.
///
/// The result has the alpha of `rasterized`, and is transparent wherever `polygons` is already
/// right.
pub fn residual_image(
    mut combined: RgbaImage,
    polygons: &RgbaImage,
    rasterized: &RgbaImage,
) -> RgbaImage {
    let premultiplied = |pixel: &Rgba<u8>| {
        let channels = Vec4::from(pixel.0.map(f32::from));
        channels * channels.w / 255.0
    };
    let layers = polygons.pixels().zip(rasterized.pixels());
    for (pixel, (beneath, rasterized)) in combined.pixels_mut().zip(layers) {
        let alpha = f32::from(rasterized[3]) / 255.0;
        *pixel = if pixel == beneath || alpha == 0.0 {
            Rgba([0; 4])
        } else {
            let residual = (premultiplied(pixel) - (1.0 - alpha) * premultiplied(beneath)) / alpha;
            let residual = residual.with_w(rasterized[3].into());
            Rgba(residual.to_array().map(|channel| (channel + 0.5) as u8))
        };
    }
    combined
}
