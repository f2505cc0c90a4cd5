//! Pixel mode.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{BLACK, BLUE, Eye, RED, WHITE, assert_near, draw, with};

type Pixels = BTreeSet<(i64, i64)>;

const SIDE: i64 = 60;

fn page(side: i64, object: &Value) -> Value {
    let object = with(&json!({ "space": "pixel", "width": 1 }), object.clone());
    json!({ "canvas": { "size": [side, side], "mode": "pixel" }, "object": [object] })
}

fn black_pixels(scene: &Value) -> Pixels {
    let picture = draw(scene);
    assert!(
        picture.pixels(|color| color != BLACK && color != WHITE).is_empty(),
        "antialiased: {scene}"
    );
    picture.pixels(|color| color == BLACK)
}

fn lit_pixels(object: &Value) -> Pixels {
    black_pixels(&page(SIDE, object))
}

fn on_canvas(pixels: impl IntoIterator<Item = (i64, i64)>) -> Pixels {
    pixels.into_iter().filter(|(x, y)| (0..SIDE).contains(x) && (0..SIDE).contains(y)).collect()
}

/// Bresenham's line algorithm as in the textbook, without clipping.
fn bresenham(a: (i64, i64), b: (i64, i64)) -> Vec<(i64, i64)> {
    let swapped = |(x, y)| (y, x);
    if (b.1 - a.1).abs() > (b.0 - a.0).abs() {
        return bresenham(swapped(a), swapped(b)).into_iter().map(swapped).collect();
    }
    let (start, end) = (a.min(b), a.max(b));
    let (along, across) = (end.0 - start.0, end.1 - start.1);
    let (mut y, mut error) = (start.1, 2 * across.abs() - along);
    let step = |x| {
        let pixel = (x, y);
        if error >= 0 {
            (y, error) = (y + across.signum(), error - 2 * along);
        }
        error += 2 * across.abs();
        pixel
    };
    (start.0..=end.0).map(step).collect()
}

#[test]
fn lines_match_bresenham_in_every_octant_and_from_far_off_the_canvas() {
    let near = [(0, 0), (20, 0), (20, 10), (19, 13), (20, 20), (7, 22), (0, 9)];
    let deltas = near.into_iter().chain([(90_001, 33_333), (4_321, 70_000)]);
    for (x, y) in deltas.flat_map(|(x, y)| [(x, y), (x, -y)]) {
        let (a, b) = ((31 - x / 2, 28 - y / 2), (31 - x / 2 + x, 28 - y / 2 + y));
        for ends in [[a, b], [b, a]] {
            assert_eq!(
                lit_pixels(&json!({ "type": "line", "points": ends })),
                on_canvas(bresenham(a, b)),
                "{ends:?}"
            );
        }
    }
}

#[test]
fn a_circle_takes_the_nearest_pixel_of_each_column() {
    for (cx, cy, radius) in [(3, 5, 10), (30, 30, 1), (30, 30, 7), (28, 33, 25), (-900, 30, 931)] {
        let height = |x: i64| ((radius * radius - x * x) as f64).sqrt().round() as i64;
        let octant = (0..=radius).map(|x| (x, height(x))).filter(|(x, y)| x <= y);
        let quadrant = octant.flat_map(|(x, y)| [(x, y), (y, x)]);
        let all = quadrant.flat_map(|(x, y)| [(x, y), (-x, y), (x, -y), (-x, -y)]);
        let circle = json!({ "type": "circle", "center": [cx, cy], "radius": radius });
        assert_eq!(lit_pixels(&circle), on_canvas(all.map(|(x, y)| (cx + x, cy + y))), "{circle}");
    }
}

#[test]
fn clipping_leaves_the_visible_pixels_unchanged() {
    let control_points = json!([[-35, -20], [150, 10], [-90, 50], [95, 90]]);
    for object in [
        json!({ "type": "bezier", "points": control_points }),
        json!({ "type": "ellipse", "center": [10, 50], "radius": [45, 23] }),
        json!({ "type": "line", "points": [[-37, -11], [93, 70]], "dash": [4, 3] }),
        json!({ "type": "line", "points": [[-37, 80], [93, -9]], "width": 4 }),
        json!({ "type": "polygon", "points": [[-30, -7], [90, 21], [25, 30], [11, 95]], "fill": "black" }),
    ] {
        let moved = with(&object, json!({ "transform": [{ "translate": [100, 100] }] }));
        let whole = black_pixels(&page(260, &moved)).into_iter().map(|(x, y)| (x - 100, y - 100));
        let clipped = lit_pixels(&object);
        assert!(clipped.len() > 20);
        assert_eq!(clipped, on_canvas(whole), "{object}");
    }
}

#[test]
fn a_curve_is_one_chain_with_no_doubled_corner() {
    for object in [
        json!({ "type": "bezier", "points": [[2, 3], [15, 110], [40, -50], [57, 55]] }),
        json!({ "type": "function", "y": "30 + 20 * sin(x / 8)", "x": [2, 57] }),
    ] {
        let pixels = lit_pixels(&object);
        let neighbours = |&(x, y): &(i64, i64)| {
            pixels.iter().filter(|pixel| (pixel.0 - x).abs().max((pixel.1 - y).abs()) == 1).count()
        };
        let others: Vec<_> = pixels.iter().map(neighbours).filter(|&count| count != 2).collect();
        assert_eq!(others, [1, 1], "{object}");
    }
}

#[test]
fn dashes_and_widths_are_whole_pixels() {
    let line = json!({ "type": "line", "points": [[5, 20], [54, 20]], "cap": "butt" });
    let dashes = (5..=54).filter(|x| (x - 5) % 7 < 4).map(|x| (x, 20));
    assert_eq!(lit_pixels(&with(&line, json!({ "dash": [4, 3] }))), dashes.collect());
    for width in 2..=5 {
        let pixels = lit_pixels(&with(&line, json!({ "width": width })));
        assert!(
            (6..54).all(|x| pixels.iter().filter(|pixel| pixel.0 == x).count() == width),
            "{width}"
        );
    }
}

#[test]
fn fills_that_share_an_edge_neither_overlap_nor_leave_a_gap() {
    let filled = |points: &[[i32; 2]]| {
        lit_pixels(&json!({ "type": "polygon", "points": points, "fill": "black" }))
    };
    let [a, b, c, d] = [[5, 5], [45, 5], [45, 35], [5, 35]];
    let (lower, upper, whole) = (filled(&[a, b, c]), filled(&[a, c, d]), filled(&[a, b, c, d]));
    assert!(lower.is_disjoint(&upper) && &lower | &upper == whole);
    assert_eq!(whole.len(), 40 * 30);
    assert_near(filled(&[a, b, c, [25, 15], d]).len() as f64, 800.0, 20.0);
}

#[test]
fn lines_and_solids_are_ordered_by_depth() {
    let ball = json!({ "type": "sphere", "fill": "blue", "shading": "none" });
    let line = |y, z| json!({ "type": "line", "points": [[-1.5, y, z], [1.5, y, z]], "stroke": "red", "width": 1 });
    let scene = Eye::ABOVE.scene(json!([line(0.505, 2), ball, line(-0.495, -2)]));
    let picture = draw(&with(&scene, json!({ "canvas": { "mode": "pixel" } })));
    assert!(picture.pixels(|color| ![RED, BLUE, WHITE].contains(&color)).is_empty());
    assert!((51..349).all(|x| picture.rgb(x, 250) == RED));
    assert_eq!([100, 200, 300].map(|x| picture.rgb(x, 150)), [RED, BLUE, RED]);
}

#[test]
fn zoom_magnifies_the_same_pixels() {
    let disc = json!({ "type": "circle", "center": [30, 25], "radius": 21, "fill": "gold", "stroke": "navy" });
    for mode in ["pixel", "smooth"] {
        let scene = with(&page(SIDE, &disc), json!({ "canvas": { "mode": mode } }));
        let (small, large) =
            (draw(&scene).0, draw(&with(&scene, json!({ "canvas": { "zoom": 7 } }))).0);
        assert_eq!(large.dimensions(), (420, 420));
        assert!(
            large.enumerate_pixels().all(|(x, y, pixel)| pixel == small.get_pixel(x / 7, y / 7))
        );
    }
}
