//! Marks, checked by drawing their SVG with resvg and by reading their PDF.

use std::sync::Arc;

use glam::{DAffine2, DVec2};
use zlib_rs::InflateConfig;

use super::pdf;
use super::testing::{BLUE, RED, page, render_with_resvg, svg_of};
use crate::base::color::Color;
use crate::render::display_list::{
    DisplayList, LabelMark, LayerContent, LineCap, LineJoin, Mark, Marks, Pen, StrokeMark,
    StrokePolyline,
};
use crate::render::raster;
use crate::text::{TextStyle, typeset};

/// A line 8 wide along y = 48, from x = 20 to 76.
fn horizontal_line(
    color: Color,
    cap: LineCap,
    dash: Option<[f64; 2]>,
    phase: f64,
    cut: [bool; 2],
) -> DisplayList {
    let pen = Pen { color, width: 8.0, cap, join: LineJoin::Round, dash: dash.map(Arc::from) };
    page(LayerContent::Marks(Marks {
        items: vec![Mark::Stroke(StrokeMark { pen, lines: 0..1 })],
        lines: vec![StrokePolyline { points: 0..2, closed: false, cut, dash_offset: phase }],
        points: vec![DVec2::new(20.0, 48.0), DVec2::new(76.0, 48.0)],
    }))
}

/// Where paint starts and stops along the middle of a red [`rule`].
fn paint_transitions(drawing: &DisplayList) -> Vec<u32> {
    let image = render_with_resvg(drawing, 1);
    let is_painted = |x| image.get_pixel(x, 48)[1] < 128;
    (1..96).filter(|&x| is_painted(x) != is_painted(x - 1)).collect()
}

fn labelled(text: &str) -> DisplayList {
    let block = Arc::new(typeset(text, &TextStyle::default()).unwrap());
    let transform =
        DAffine2::from_scale_angle_translation(DVec2::splat(14.0), 0.3, DVec2::splat(20.0));
    let items = vec![Mark::Label(LabelMark { block, transform, color: BLUE })];
    page(LayerContent::Marks(Marks { items, ..Marks::default() }))
}

/// The file, and then each of its streams unpacked.
fn pdf_of(drawing: &DisplayList) -> String {
    let mut bytes = Vec::new();
    pdf::write(drawing, &mut bytes).unwrap();
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    let mut buffer = vec![0; 1 << 20];
    for start in (0..bytes.len()).filter(|&at| bytes[..at].ends_with(b"stream\n")) {
        let (plain, _) =
            zlib_rs::decompress_slice(&mut buffer, &bytes[start..], InflateConfig::default());
        text += &String::from_utf8_lossy(plain);
    }
    text
}

#[test]
fn a_cut_end_has_no_cap() {
    for cap in [LineCap::Round, LineCap::Square] {
        assert_eq!(
            paint_transitions(&horizontal_line(RED, cap, None, 0.0, [false, false])),
            [16, 80]
        );
        assert_eq!(
            paint_transitions(&horizontal_line(RED, cap, None, 0.0, [true, false])),
            [20, 80]
        );
        assert_eq!(
            paint_transitions(&horizontal_line(RED, cap, None, 0.0, [false, true])),
            [16, 76]
        );
    }
}

#[test]
fn dashes_keep_their_phase_and_only_cut_ones_lose_a_cap() {
    let dashed = |cap| horizontal_line(RED, cap, Some([10.0, 14.0]), 27.0, [true, true]);
    assert_eq!(paint_transitions(&dashed(LineCap::Butt)), [20, 27, 41, 51, 65, 75]);
    assert_eq!(paint_transitions(&dashed(LineCap::Square)), [20, 31, 37, 55, 61, 79]);
    assert!(svg_of(&dashed(LineCap::Butt)).contains(r#"dasharray="10 14" stroke-dashoffset="3""#));
    assert!(pdf_of(&dashed(LineCap::Butt)).contains("[10 14]3 d"));
}

#[test]
fn square_dots_have_a_length_in_a_pdf() {
    let dotted = horizontal_line(RED, LineCap::Square, Some([0.0, 12.0]), 0.0, [false; 2]);
    assert!(pdf_of(&dotted).contains("[0.01 11.99]0 d"));
}

#[test]
fn a_translucent_stroke_is_no_darker_under_its_cap() {
    let image = render_with_resvg(
        &horizontal_line(Color { alpha: 0.5, ..RED }, LineCap::Round, None, 0.0, [true, false]),
        1,
    );
    assert!((20..79).all(|x| image.get_pixel(x, 48)[1].abs_diff(128) <= 1));
}

#[test]
fn the_page_has_its_physical_size() {
    let drawing = DisplayList { inches: DVec2::splat(2.5), ..labelled("a") };
    assert!(svg_of(&drawing).contains(r#"width="180pt" height="180pt" viewBox="0 0 96 96""#));
    assert!(pdf_of(&drawing).contains("/MediaBox[0 0 180 180]"));
}

#[test]
fn a_glyph_is_defined_once() {
    let text = svg_of(&labelled("abba ab"));
    let document = roxmltree::Document::parse(&text).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    assert_eq!(named("use").count(), 6);
    assert_eq!(named("path").filter(|path| path.has_attribute("id")).count(), 2);
}

#[test]
fn markup_in_text_stays_text() {
    let words = "\"/><script>a & b</script> ]]> -->\n(é)";
    let [title, description] = [words, "a\0b"].map(|text| Some(text.to_owned()));
    let text = svg_of(&DisplayList { title, description, ..labelled(words) });
    let document = roxmltree::Document::parse(&text).unwrap();
    let find = |name| document.descendants().find(|node| node.has_tag_name(name));
    assert_eq!(find("title").unwrap().text(), Some(words));
    assert_eq!(find("desc").unwrap().text(), Some("a\u{fffd}b"));
    assert!(document.descendants().any(|node| node.attribute("aria-label") == Some(words)));
    assert!(find("script").is_none());
}

#[test]
fn a_pdf_maps_a_small_font_back_to_its_text() {
    let drawing = DisplayList { title: Some("Curves".into()), ..labelled("QλЖ") };
    let text = pdf_of(&drawing);
    for expected in ["<0001> <0051>", "<0002> <03BB>", "<0003> <0416>", "/Title(Curves)"] {
        assert!(text.contains(expected), "{expected}");
    }
    assert!(text.len() < 50_000 && text == pdf_of(&drawing));
}

#[test]
fn pixels_are_whole_cells_at_any_zoom() {
    let mut small = DisplayList { antialias: false, ..labelled("Ag") };
    small.background = Color { alpha: 0.2, ..RED };
    let pixels = raster::to_image(&small);
    let mut large =
        page(LayerContent::Magnified { display_list: Box::new(small.clone()), zoom: 3 });
    (large.size, large.inches, large.background) =
        (3 * large.size, 3.0 * large.inches, Color::TRANSPARENT);
    large.layers[0].clip.max *= 3.0;
    for image in [render_with_resvg(&small, 6), render_with_resvg(&large, 2)] {
        for (x, y, pixel) in image.enumerate_pixels() {
            let is_ink = pixels.get_pixel(x / 6, y / 6)[3] == 255;
            assert_eq!(pixel.0, if is_ink { [0, 0, 255, 255] } else { [51, 0, 0, 51] });
        }
    }
    assert!(!svg_of(&large).contains("<image"));
}
