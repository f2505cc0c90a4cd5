//! Tests that the parts of a large image or fill paint what the whole does.

use glam::DVec2;
use image::{Rgba, RgbaImage};
use resvg::{tiny_skia, usvg};

use super::syntax::PathData;
use super::{split, tiles};
use crate::base::{Rect, unit_vector};
use crate::export::vector::fit;
use crate::export::vector::hash::fnv1a;
use crate::export::vector::item::VectorImage;

#[test]
fn tiles_are_small_and_composite_to_the_image() {
    const MAX_BYTES: usize = 150_000;
    let pixels = RgbaImage::from_fn(500, 400, |x, y| {
        let [r, g, b, alpha, ..] = fnv1a(format!("{x} {y}").as_bytes()).to_le_bytes();
        Rgba([r, g, b, if x % 2 == 0 { 255 } else { alpha }])
    });
    let bounds = Rect::from_ranges([10.0, 260.0], [20.0, 220.0]);
    let image = VectorImage { pixels, bounds, is_pixelated: false };
    assert_eq!(tiles::encode(&image, usize::MAX).unwrap().len(), 1);

    let mut alphas = vec![[0.0; 500]; 400];
    for tile in tiles::encode(&image, MAX_BYTES).unwrap() {
        assert!(tile.png.len() <= MAX_BYTES);
        let pixels = image::load_from_memory(&tile.png).unwrap().into_rgba8();
        let [left, top] = [tile.bounds.min.x - 10.0, 220.0 - tile.bounds.max.y]
            .map(|offset| (2.0 * offset).round() as u32);
        for (x, y, pixel) in pixels.enumerate_pixels() {
            assert_eq!(pixel.0[..3], image.pixels[(left + x, top + y)].0[..3]);
            let alpha = &mut alphas[(top + y) as usize][(left + x) as usize];
            *alpha += f64::from(pixel[3]) * (1.0 - *alpha / 255.0);
        }
    }
    for (x, y, pixel) in image.pixels.enumerate_pixels() {
        assert!((alphas[y as usize][x as usize] - f64::from(pixel[3])).abs() <= 1.5, "{x}, {y}");
    }
}

#[test]
fn the_parts_of_a_fill_cover_the_same_area() {
    // A star that winds twice, with a circle across it.
    let star = (0..2000)
        .map(|k| unit_vector(f64::from(k) * 720.0 / 2000.0) * f64::from(60 + k % 2 * 5 + k / 100));
    let circle = (0..360).map(|k| DVec2::splat(20.0) + unit_vector(f64::from(k)) * 50.0);
    let contours = [star.collect::<Vec<_>>(), circle.collect()];
    let path = fit::polygons(contours.iter().map(Vec::as_slice));
    let data = PathData { path: &path, page_height: 0.0, decimals: 2 };
    let parts = split::fill_data(data, 3000);
    assert!(parts.len() > 3 && parts.iter().all(|part| part.len() <= 3000));

    for rule in ["nonzero", "evenodd"] {
        let render = |parts: &[String]| {
            let paths: String = parts.iter().map(|data| format!("<path d='{data}'/>")).collect();
            let svg = format!(
                "<svg xmlns='http://www.w3.org/2000/svg' width='400' height='400' \
                 viewBox='-100 -100 200 200' fill-rule='{rule}' shape-rendering='crispEdges'>\
                 {paths}</svg>"
            );
            let tree = usvg::Tree::from_str(&svg, &Default::default(), &Default::default());
            let mut pixmap = tiny_skia::Pixmap::new(400, 400).unwrap();
            resvg::render(&tree.unwrap(), Default::default(), &mut pixmap.as_mut());
            pixmap.take()
        };
        let (whole, joined) = (render(&[data.to_string()]), render(&parts));
        let area = whole.iter().filter(|&&byte| byte > 0).count();
        let differences = whole.iter().zip(&joined).filter(|(a, b)| a != b).count();
        // Only pixels whose centres are on an edge can differ.
        assert!(area > 10_000 && differences < 200, "{rule}: {differences} of {area}");
    }
}
