//! `camera.scale`.

use glam::DVec2;
use kampyle::Format;
use serde_json::{Value, json};

use super::block;
use crate::support::{Picture, assert_near, draw, load, rasterize_export, with};

/// A plate that is 40 mm by 10 mm on a page of 61 mm by 33 mm.
fn plate() -> Value {
    json!({
        "canvas": { "size": ["61mm", "33mm"] },
        "camera": { "view": "front", "scale": "0.5mm" },
        "object": [block([80.0, 30.0, 20.0], [700.0, 5.0, -90.0], "black")],
    })
}

/// The width and height of a black rectangle, along the lines through the middle of the page.
fn measured(picture: &Picture) -> DVec2 {
    let (width, height) = picture.0.dimensions();
    let coverage = |x: u32, y: u32| picture.coverage(DVec2::new(x.into(), y.into()));
    let across = (0..width).map(|x| coverage(x, height / 2)).sum();
    DVec2::new(across, (0..height).map(|y| coverage(width / 2, y)).sum())
}

#[test]
fn a_unit_has_its_length_at_any_dpi() {
    // A flat fill has exact coverage. None of these pages is a whole number of pixels.
    let corners = [[0, 0], [80, 0], [80, 20], [0, 20]];
    let flat = json!({ "type": "polygon", "points": corners, "fill": "black" });
    for dpi in [31.0, 72.0, 96.0, 150.0] {
        let keys =
            json!({ "canvas": { "dpi": dpi }, "camera": { "view": "top" }, "object": [flat] });
        let size = measured(&draw(&with(&plate(), keys)));
        assert_near(size.x, 40.0 / 25.4 * dpi, 0.02);
        assert_near(size.y, 10.0 / 25.4 * dpi, 0.02);
    }
}

#[test]
fn a_unit_has_its_length_in_svg_and_pdf() {
    let scene = load(&with(&plate(), json!({ "canvas": { "dpi": 31 } })));
    for format in [Format::Svg, Format::Pdf] {
        let size = measured(&Picture(rasterize_export(&scene, format, 610, 330)));
        assert_near(size.x, 400.0, 0.3);
        assert_near(size.y, 100.0, 0.3);
        let mut file = Vec::new();
        scene.export(format).to_writer(&mut file).unwrap();
        // 61 mm in points.
        assert!(String::from_utf8_lossy(&file).contains("172.913"), "{format:?}");
    }
}

#[test]
fn the_drawing_is_centred_unless_there_is_a_target() {
    let scene =
        with(&plate(), json!({ "canvas": { "size": [200, 100] }, "camera": { "scale": 1 } }));
    assert_eq!(draw(&scene).extent(), [DVec2::new(60.0, 40.0), DVec2::new(140.0, 60.0)]);
    let aimed = with(&scene, json!({ "camera": { "target": [660, 0, -100] } }));
    assert_eq!(draw(&aimed).extent(), [DVec2::new(100.0, 50.0), DVec2::new(180.0, 70.0)]);
}

#[test]
fn a_drawing_that_does_not_fit_is_a_warning() {
    assert!(load(&plate()).warnings().is_empty());
    let scene = load(&with(&plate(), json!({ "camera": { "scale": "1mm" } })));
    let [warning] = scene.warnings() else { panic!("{:?}", scene.warnings()) };
    assert!(
        warning.message().contains("needs 80.0 × 20.0 mm, and has 61.0 × 33.0 mm"),
        "{warning}"
    );
}

#[test]
fn a_ratio_is_refused_with_the_length_to_write() {
    let scene =
        |scale: &str| json!({ "camera": { "scale": scale }, "object": [{ "type": "box" }] });
    let error = scene("1:2").to_string().parse::<kampyle::Scene>().unwrap_err().to_string();
    assert!(error.contains(r#"write "(1 / 2)mm""#), "{error}");
    assert!(draw(&scene("(1 / 2)mm")).0 == draw(&scene("0.5mm")).0);
}
