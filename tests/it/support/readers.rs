//! Rasterizes SVG with resvg and PDF with hayro, neither of which shares Kampyle's rasterizer.
//!
//! Every image here has premultiplied alpha.

use hayro::hayro_syntax::Pdf;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use kampyle::{Format, RgbaImage, Scene};
use resvg::{tiny_skia, usvg};

/// The pixels of the scene's PNG.
pub fn render_premultiplied(scene: &Scene) -> RgbaImage {
    let mut image = scene.render();
    for pixel in image.pixels_mut().filter(|pixel| pixel[3] < 255) {
        let alpha = u32::from(pixel[3]);
        for channel in &mut pixel.0[..3] {
            *channel = ((u32::from(*channel) * alpha + 127) / 255) as u8;
        }
    }
    image
}

/// Exports the scene's first frame as SVG or PDF, and rasterizes the whole page to this size.
pub fn rasterize_export(scene: &Scene, format: Format, width: u32, height: u32) -> RgbaImage {
    let mut file = Vec::new();
    scene.export(format).frame(0).to_writer(&mut file).unwrap();
    match format {
        Format::Svg => rasterize_svg(&file, width, height),
        Format::Pdf => rasterize_pdf(file, width, height),
        _ => panic!("{format:?} is not a vector format"),
    }
}

fn rasterize_svg(file: &[u8], width: u32, height: u32) -> RgbaImage {
    let tree = usvg::Tree::from_data(file, &Default::default(), &Default::default()).unwrap();
    let [x, y] = [width as f32 / tree.size().width(), height as f32 / tree.size().height()];
    let mut pixmap = tiny_skia::Pixmap::new(width, height).unwrap();
    resvg::render(&tree, tiny_skia::Transform::from_scale(x, y), &mut pixmap.as_mut());
    RgbaImage::from_raw(width, height, pixmap.take()).unwrap()
}

fn rasterize_pdf(file: Vec<u8>, width: u32, height: u32) -> RgbaImage {
    let pdf = Pdf::new(file).unwrap();
    assert_eq!(pdf.pages().len(), 1);
    let page = &pdf.pages()[0];
    let (page_width, page_height) = page.render_dimensions();
    // hayro truncates the scaled page, so the quotient must not be rounded down. It must not be
    // any larger either, since hayro rounds the size of an embedded image up.
    let scale = |pixels: u32, length: f32| {
        let scale = pixels as f32 / length;
        if scale * length < pixels as f32 { scale.next_up() } else { scale }
    };
    let size = PixmapSettings {
        x_scale: scale(width, page_width),
        y_scale: scale(height, page_height),
        ..Default::default()
    };
    // Hinting and the glyph cache both move outlines onto the pixel grid.
    let settings = RenderSettings { hinting: false, glyph_caching: false, ..Default::default() };
    let pixmap = hayro::render(page, &RenderCache::new(), &Default::default(), &settings, &size);
    RgbaImage::from_raw(width, height, pixmap.data_as_u8_slice().to_vec()).unwrap()
}

/// Shrinks the image by a whole `factor` of at most 16, with a box filter.
pub fn downsample(image: &RgbaImage, factor: u32) -> RgbaImage {
    let (width, height) = (image.width() / factor, image.height() / factor);
    let (stride, area) = (image.width() as usize, (factor * factor) as u16);
    let (pixels, _) = image.as_chunks::<4>();
    RgbaImage::from_fn(width, height, |x, y| {
        let mut sum = [area / 2; 4];
        for row in y * factor..(y + 1) * factor {
            let start = row as usize * stride + (x * factor) as usize;
            for &[red, green, blue, alpha] in &pixels[start..start + factor as usize] {
                sum[0] += u16::from(red);
                sum[1] += u16::from(green);
                sum[2] += u16::from(blue);
                sum[3] += u16::from(alpha);
            }
        }
        sum.map(|total| (total / area) as u8).into()
    })
}
