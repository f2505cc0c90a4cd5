use glam::{DVec2, DVec3, DVec4, UVec2};

use super::testing::*;
use super::{Level, Raster, to_image};
use crate::color::Color;
use crate::drawing::{
    Cap, Content, Drawing, FillRule, Join, Layer, Mark, Marks, Paint, Pixels, Span,
};
use crate::geometry::{Rect, direction};
use crate::testing::levels;

fn cover(color: Color) -> Content {
    Content::Marks(fill(&PAGE.expanded(9.0).corners().map(Into::into), FillRule::NonZero, color))
}

/// A little of everything, all overlapping.
fn medley() -> Drawing {
    let spoke = |k: i32| direction(f64::from(k) * 67.3) * f64::from(20 + k % 50) + PAGE.center();
    let points: Vec<[f64; 2]> = (0..90).map(|k| spoke(k).into()).collect();
    let shard = |k: i32| {
        let corners = [k, k + 1, k + 3].map(|k| spoke(k).extend(f64::from(k * k % 41)));
        let shrunk =
            corners.map(|corner| corners[0].lerp(corner, if k % 4 == 0 { 0.1 } else { 1.0 }));
        let mut shard =
            sheet(&[shrunk], Color { alpha: if k % 3 == 0 { 1.0 } else { 0.5 }, ..RED });
        shard.material.lit = true;
        if k % 2 == 0 {
            shard.material.paint =
                Paint::Ramp { colors: [RED, BLUE].into(), value: DVec4::Y / 99.0 };
        }
        shard
    };
    let contents = [
        Content::Marks(fill(&points[..9], FillRule::EvenOdd, Color { alpha: 0.3, ..BLUE })),
        surfaces((0..40).map(shard).collect()),
        Content::Marks(stroke(&points, true, pen(0.7, Cap::Round, Join::Round))),
    ];
    let layers = contents.map(|content| Layer { clip: PAGE, content }).into();
    Drawing { layers, ..drawing(cover(RED)) }
}

#[test]
fn bytes_depend_on_neither_level_nor_threads() {
    for antialias in [true, false] {
        let drawing = Drawing { antialias, ..medley() };
        let expected = to_image(&drawing);
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for level in levels() {
                let image = pool.install(|| Raster::new(&drawing, level).to_image());
                assert!(image == expected, "{level:?} {threads}");
            }
        }
    }
}

#[test]
fn any_rows_are_those_of_the_whole_page() {
    let drawing = medley();
    let (whole, raster) = (to_image(&drawing).into_raw(), Raster::new(&drawing, Level::new()));
    let (mut paint, stride) = (raster.painter(), 4 * SIZE.x as usize);
    for rows in [0..SIZE.y, 40..41, 3..77, SIZE.y - 32..SIZE.y] {
        let mut bytes = vec![0; stride * rows.len()];
        paint(rows.clone(), &mut bytes);
        assert!(bytes == whole[stride * rows.start as usize..stride * rows.end as usize]);
    }
}

#[test]
fn a_clip_moves_no_pixel() {
    let (mut clipped, clip) = (medley(), Rect::new(DVec2::new(61.0, 37.0), DVec2::new(99.0, 70.0)));
    clipped.layers.iter_mut().for_each(|layer| layer.clip = clip);
    let mut expected = to_image(&medley());
    for (x, y) in places().filter(|&(x, y)| !clip.contains(DVec2::new(x.into(), y.into()) + 0.5)) {
        expected[(x, SIZE.y - 1 - y)].0 = [0; 4];
    }
    let premultiplied = |mut image: image::RgbaImage| {
        for image::Rgba([r, g, b, a]) in image.pixels_mut() {
            [*r, *g, *b] = [*r, *g, *b].map(|c| (u32::from(c) * u32::from(*a) / 255) as u8);
        }
        image
    };
    assert!(difference(&premultiplied(to_image(&clipped)), &premultiplied(expected)) <= 2);
}

#[test]
fn faint_layers_add_up() {
    let layers =
        vec![Layer { clip: PAGE, content: cover(Color { alpha: 0.001, ..Color::BLACK }) }; 500];
    let image = to_image(&Drawing { layers, background: Color::WHITE, ..medley() });
    // 255 * 0.999^500 = 154.6
    assert!(image.pixels().all(|pixel| pixel.0 == [155, 155, 155, 255]));
}

#[test]
fn edges_on_a_transparent_page_keep_their_colour() {
    let (color, corners) =
        (Color::from_bytes([250, 128, 3]), [[9.3, 7.1], [140.0, 30.7], [50.5, 95.0]]);
    let solid = sheet(&[corners.map(|[x, y]| DVec3::new(x, y, 0.0))], color);
    for content in [Content::Marks(fill(&corners, FillRule::NonZero, color)), surfaces(vec![solid])]
    {
        let image = to_image(&drawing(content));
        assert!(image.pixels().any(|pixel| (1..64).contains(&pixel[3])));
        assert!(
            image.pixels().all(|pixel| matches!(pixel.0, [0, 0, 0, 0] | [250, 128, 3, 1..=255]))
        );
    }
}

#[test]
fn cells_magnify_spans_of_pixels() {
    let spans = (-2..50).map(|y| Span { y, x: y - 3..y + 1 }).collect();
    let marks =
        Marks { items: vec![Mark::Pixels(Pixels { spans, color: RED })], ..Marks::default() };
    let inner =
        Drawing { size: UVec2::new(40, 33), background: BLUE, ..drawing(Content::Marks(marks)) };
    let image = to_image(&drawing(Content::Cells { drawing: Box::new(inner), zoom: 3 }));
    for (x, y) in places() {
        let expected = match (x / 3, y / 3) {
            (40.., _) | (_, 33..) => [0; 4],
            (x, y) if (x..x + 4).contains(&y) => [255, 0, 0, 255],
            _ => [0, 0, 255, 255],
        };
        assert_eq!(pixel(&image, x, y), expected, "at {x}, {y}");
    }
}
