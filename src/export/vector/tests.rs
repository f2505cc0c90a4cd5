//! Tests of strokes, labels and pixel marks. SVG is rendered with resvg, and PDF is searched as
//! text.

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

/// A page with a line 8 px wide along y = 48, from x = 20 to x = 76.
fn horizontal_line(
    color: Color,
    cap: LineCap,
    dash: Option<[f64; 2]>,
    dash_offset: f64,
    cut: [bool; 2],
) -> DisplayList {
    let pen = Pen { color, width: 8.0, cap, join: LineJoin::Round, dash: dash.map(Arc::from) };
    page(LayerContent::Marks(Marks {
        items: vec![Mark::Stroke(StrokeMark { pen, lines: 0..1 })],
        lines: vec![StrokePolyline { points: 0..2, closed: false, cut, dash_offset }],
        points: vec![DVec2::new(20.0, 48.0), DVec2::new(76.0, 48.0)],
    }))
}

/// The x coordinates at which paint starts or stops along a red [`horizontal_line`].
fn paint_transitions(list: &DisplayList) -> Vec<u32> {
    let image = render_with_resvg(list, 1);
    let is_painted = |x| image.get_pixel(x, 48)[1] < 128;
    (1..96).filter(|&x| is_painted(x) != is_painted(x - 1)).collect()
}

fn page_with_label(text: &str) -> DisplayList {
    let block = Arc::new(typeset(text, &TextStyle::default()).unwrap());
    let transform =
        DAffine2::from_scale_angle_translation(DVec2::splat(14.0), 0.3, DVec2::splat(20.0));
    let items = vec![Mark::Label(LabelMark { block, transform, color: BLUE })];
    page(LayerContent::Marks(Marks { items, ..Marks::default() }))
}

/// The PDF file as text, followed by the decompressed contents of its streams.
fn pdf_of(list: &DisplayList) -> String {
    let mut bytes = Vec::new();
    pdf::write(list, &mut bytes).unwrap();
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    let mut buffer = vec![0; 1 << 20];
    for start in (0..bytes.len()).filter(|&at| bytes[..at].ends_with(b"stream\n")) {
        let (inflated, _) =
            zlib_rs::decompress_slice(&mut buffer, &bytes[start..], InflateConfig::default());
        text += &String::from_utf8_lossy(inflated);
    }
    text
}

#[test]
fn a_cut_end_has_no_cap() {
    for cap in [LineCap::Round, LineCap::Square] {
        let transitions = |cut| paint_transitions(&horizontal_line(RED, cap, None, 0.0, cut));
        assert_eq!(transitions([false, false]), [16, 80]);
        assert_eq!(transitions([true, false]), [20, 80]);
        assert_eq!(transitions([false, true]), [16, 76]);
    }
}

#[test]
fn dashes_keep_their_offset_and_only_cut_dashes_lose_a_cap() {
    let dashed = |cap| horizontal_line(RED, cap, Some([10.0, 14.0]), 27.0, [true, true]);
    assert_eq!(paint_transitions(&dashed(LineCap::Butt)), [20, 27, 41, 51, 65, 75]);
    assert_eq!(paint_transitions(&dashed(LineCap::Square)), [20, 31, 37, 55, 61, 79]);
    assert!(svg_of(&dashed(LineCap::Butt)).contains(r#"dasharray="10 14" stroke-dashoffset="3""#));
    assert!(pdf_of(&dashed(LineCap::Butt)).contains("[10 14]3 d"));
}

#[test]
fn square_dots_get_a_nonzero_length_in_pdf() {
    let dotted = horizontal_line(RED, LineCap::Square, Some([0.0, 12.0]), 0.0, [false; 2]);
    assert!(pdf_of(&dotted).contains("[0.01 11.99]0 d"));
}

#[test]
fn a_translucent_stroke_is_no_darker_under_its_cap() {
    let color = Color { alpha: 0.5, ..RED };
    let line = horizontal_line(color, LineCap::Round, None, 0.0, [true, false]);
    let image = render_with_resvg(&line, 1);
    assert!((20..79).all(|x| image.get_pixel(x, 48)[1].abs_diff(128) <= 1));
}

#[test]
fn the_page_has_its_physical_size() {
    let list = DisplayList { inches: DVec2::splat(2.5), ..page_with_label("a") };
    assert!(svg_of(&list).contains(r#"width="180pt" height="180pt" viewBox="0 0 96 96""#));
    assert!(pdf_of(&list).contains("/MediaBox[0 0 180 180]"));
}

#[test]
fn a_glyph_is_defined_once() {
    let text = svg_of(&page_with_label("abba ab"));
    let document = roxmltree::Document::parse(&text).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    assert_eq!(named("use").count(), 6);
    assert_eq!(named("path").filter(|path| path.has_attribute("id")).count(), 2);
}

#[test]
fn xml_markup_in_text_is_escaped() {
    let words = "\"/><script>a & b</script> ]]> -->\n(é)";
    let [title, description] = [words, "a\0b"].map(|text| Some(text.to_owned()));
    let text = svg_of(&DisplayList { title, description, ..page_with_label(words) });
    let document = roxmltree::Document::parse(&text).unwrap();
    let find = |name| document.descendants().find(|node| node.has_tag_name(name));
    assert_eq!(find("title").unwrap().text(), Some(words));
    assert_eq!(find("desc").unwrap().text(), Some("a\u{fffd}b"));
    assert!(document.descendants().any(|node| node.attribute("aria-label") == Some(words)));
    assert!(find("script").is_none());
}

#[test]
fn a_pdf_embeds_a_font_subset_with_a_unicode_map() {
    let list = DisplayList { title: Some("Curves".into()), ..page_with_label("QλЖ") };
    let text = pdf_of(&list);
    for expected in ["<0001> <0051>", "<0002> <03BB>", "<0003> <0416>", "/Title(Curves)"] {
        assert!(text.contains(expected), "{expected}");
    }
    assert!(text.len() < 50_000 && text == pdf_of(&list));
}

#[test]
fn aliased_pixels_stay_sharp_squares_at_any_zoom() {
    let mut small = DisplayList { antialias: false, ..page_with_label("Ag") };
    small.background = Color { alpha: 0.2, ..RED };
    let pixels = raster::to_image(&small);
    let mut large =
        page(LayerContent::Magnified { display_list: Box::new(small.clone()), zoom: 3 });
    (large.size, large.inches, large.background) =
        (3 * large.size, 3.0 * large.inches, Color::TRANSPARENT);
    large.layers[0].clip.max *= 3.0;
    for image in [render_with_resvg(&small, 6), render_with_resvg(&large, 2)] {
        for (x, y, pixel) in image.enumerate_pixels() {
            let is_glyph = pixels.get_pixel(x / 6, y / 6)[3] == 255;
            assert_eq!(pixel.0, if is_glyph { [0, 0, 255, 255] } else { [51, 0, 0, 51] });
        }
    }
    assert!(!svg_of(&large).contains("<image"));
}
