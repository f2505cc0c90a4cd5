use glam::{DVec2, DVec3, DVec4, UVec2};

use super::testing::*;
use super::{Level, Rasterizer, to_image};
use crate::base::color::Color;
use crate::base::testing::simd_levels;
use crate::base::{Rect, unit_vector};
use crate::render::display_list::{
    DisplayList, FillRule, Layer, LayerContent, LineCap, LineJoin, Mark, Marks, PixelMark,
    PixelSpan, SurfacePaint,
};

fn page_fill(color: Color) -> LayerContent {
    LayerContent::Marks(fill(
        &PAGE.expanded(9.0).corners().map(Into::into),
        FillRule::NonZero,
        color,
    ))
}

/// Three overlapping layers: a fill, opaque and translucent triangles, and a stroke.
fn mixed_layers() -> DisplayList {
    let spoke = |k: i32| unit_vector(f64::from(k) * 67.3) * f64::from(20 + k % 50) + PAGE.center();
    let points: Vec<[f64; 2]> = (0..90).map(|k| spoke(k).into()).collect();
    let triangle = |k: i32| {
        let corners = [k, k + 1, k + 3].map(|k| spoke(k).extend(f64::from(k * k % 41)));
        let shrunk =
            corners.map(|corner| corners[0].lerp(corner, if k % 4 == 0 { 0.1 } else { 1.0 }));
        let mut triangle =
            projected_mesh(&[shrunk], Color { alpha: if k % 3 == 0 { 1.0 } else { 0.5 }, ..RED });
        triangle.material.lit = true;
        if k % 2 == 0 {
            triangle.material.paint =
                SurfacePaint::Ramp { colors: [RED, BLUE].into(), value: DVec4::Y / 99.0 };
        }
        triangle
    };
    let contents = [
        LayerContent::Marks(fill(&points[..9], FillRule::EvenOdd, Color { alpha: 0.3, ..BLUE })),
        surfaces((0..40).map(triangle).collect()),
        LayerContent::Marks(stroke(&points, true, pen(0.7, LineCap::Round, LineJoin::Round))),
    ];
    let layers = contents.map(|content| Layer { clip: PAGE, content }).into();
    DisplayList { layers, ..display_list(page_fill(RED)) }
}

#[test]
fn output_is_independent_of_simd_level_and_thread_count() {
    for antialias in [true, false] {
        let mixed = DisplayList { antialias, ..mixed_layers() };
        let expected = to_image(&mixed);
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for level in simd_levels() {
                let image = pool.install(|| Rasterizer::new(&mixed, level).to_image());
                assert!(image == expected, "{level:?} {threads}");
            }
        }
    }
}

#[test]
fn row_ranges_match_the_whole_page() {
    let mixed = mixed_layers();
    let (whole, rasterizer) = (to_image(&mixed).into_raw(), Rasterizer::new(&mixed, Level::new()));
    let (mut paint, stride) = (rasterizer.row_painter(), 4 * SIZE.x as usize);
    for rows in [0..SIZE.y, 40..41, 3..77, SIZE.y - 32..SIZE.y] {
        let mut bytes = vec![0; stride * rows.len()];
        paint(rows.clone(), &mut bytes);
        assert!(bytes == whole[stride * rows.start as usize..stride * rows.end as usize]);
    }
}

#[test]
fn clipping_leaves_the_pixels_inside_unchanged() {
    let (mut clipped, clip) =
        (mixed_layers(), Rect::new(DVec2::new(61.0, 37.0), DVec2::new(99.0, 70.0)));
    clipped.layers.iter_mut().for_each(|layer| layer.clip = clip);
    let mut expected = to_image(&mixed_layers());
    for (x, y) in
        pixel_coordinates().filter(|&(x, y)| !clip.contains(DVec2::new(x.into(), y.into()) + 0.5))
    {
        expected[(x, SIZE.y - 1 - y)].0 = [0; 4];
    }
    let premultiplied = |mut image: image::RgbaImage| {
        for image::Rgba([r, g, b, a]) in image.pixels_mut() {
            [*r, *g, *b] = [*r, *g, *b].map(|c| (u32::from(c) * u32::from(*a) / 255) as u8);
        }
        image
    };
    assert!(max_difference(&premultiplied(to_image(&clipped)), &premultiplied(expected)) <= 2);
}

#[test]
fn faint_layers_accumulate_without_rounding_loss() {
    let layers =
        vec![Layer { clip: PAGE, content: page_fill(Color { alpha: 0.001, ..Color::BLACK }) }; 500];
    let image = to_image(&DisplayList { layers, background: Color::WHITE, ..mixed_layers() });
    // 255 * 0.999^500 = 154.6
    assert!(image.pixels().all(|pixel| pixel.0 == [155, 155, 155, 255]));
}

#[test]
fn edges_on_a_transparent_page_keep_their_colour() {
    let (color, corners) =
        (Color::from_bytes([250, 128, 3]), [[9.3, 7.1], [140.0, 30.7], [50.5, 95.0]]);
    let solid = projected_mesh(&[corners.map(|[x, y]| DVec3::new(x, y, 0.0))], color);
    for content in
        [LayerContent::Marks(fill(&corners, FillRule::NonZero, color)), surfaces(vec![solid])]
    {
        let image = to_image(&display_list(content));
        assert!(image.pixels().any(|pixel| (1..64).contains(&pixel[3])));
        assert!(
            image.pixels().all(|pixel| matches!(pixel.0, [0, 0, 0, 0] | [250, 128, 3, 1..=255]))
        );
    }
}

#[test]
fn magnified_layer_enlarges_each_pixel() {
    let spans = (-2..50).map(|y| PixelSpan { y, x: y - 3..y + 1 }).collect();
    let marks =
        Marks { items: vec![Mark::Pixels(PixelMark { spans, color: RED })], ..Marks::default() };
    let inner = DisplayList {
        size: UVec2::new(40, 33),
        background: BLUE,
        ..display_list(LayerContent::Marks(marks))
    };
    let image =
        to_image(&display_list(LayerContent::Magnified { display_list: Box::new(inner), zoom: 3 }));
    for (x, y) in pixel_coordinates() {
        let expected = match (x / 3, y / 3) {
            (40.., _) | (_, 33..) => [0; 4],
            (x, y) if (x..x + 4).contains(&y) => [255, 0, 0, 255],
            _ => [0, 0, 255, 255],
        };
        assert_eq!(pixel(&image, x, y), expected, "at {x}, {y}");
    }
}
