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

/// Replaces the points of a [`horizontal_line`].
fn with_points(mut list: DisplayList, points: Vec<DVec2>, closed: bool) -> DisplayList {
    let LayerContent::Marks(marks) = &mut list.layers[0].content else { unreachable!() };
    (marks.lines[0].points, marks.lines[0].closed) = (0..points.len(), closed);
    marks.points = points;
    list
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
fn the_dots_of_a_pattern_have_a_length() {
    for cap in [LineCap::Round, LineCap::Square] {
        // As in the rasterizer, there is no dot at the very end.
        let dotted = horizontal_line(RED, cap, Some([0.0, 14.0]), 0.0, [false; 2]);
        assert!(pdf_of(&dotted).contains("[0.02 13.98]0 d"));
        assert!(svg_of(&dotted).contains(r#"dasharray=".02 13.98""#));
        assert_eq!(paint_transitions(&dotted), [16, 24, 30, 38, 44, 52, 58, 66]);
    }
}

#[test]
fn a_line_without_length_is_a_dot_that_has_one() {
    let center = DVec2::splat(48.0);
    for (cap, data) in [(LineCap::Round, "m47.99 48.01.02-.02"), (LineCap::Square, "m44 48h8")] {
        for dash in [None, Some([0.0, 12.0])] {
            let nearly = vec![center, center + DVec2::X * 1e-4];
            for (points, closed) in [(vec![center], false), (vec![center], true), (nearly, false)] {
                let list =
                    with_points(horizontal_line(RED, cap, dash, 0.0, [false; 2]), points, closed);
                assert!(svg_of(&list).contains(&format!(r#"d="{data}""#)), "{}", svg_of(&list));
                assert_eq!(paint_transitions(&list), [44, 52]);
            }
        }
    }
}

#[test]
fn a_long_polyline_is_drawn_in_pieces_that_do_not_show() {
    let points = (0..=120_000).map(|k| DVec2::new(20.0 + 56.0 * f64::from(k) / 120_000.0, 48.0));
    let color = Color { alpha: 0.6, ..RED };
    for dash in [None, Some([13.0, 11.0])] {
        let short = horizontal_line(color, LineCap::Square, dash, 0.0, [false; 2]);
        let long = with_points(short.clone(), points.clone().collect(), false);
        assert!(svg_of(&long).matches('m').count() > svg_of(&short).matches('m').count());
        let [short, long] = [short, long].map(|list| render_with_resvg(&list, 8));
        assert!(short.iter().zip(long.iter()).all(|(a, b)| a.abs_diff(*b) <= 40));
    }
}

#[test]
fn a_composed_sign_is_copied_whole_from_a_pdf() {
    let text = pdf_of(&page_with_label(r"$\neq$"));
    assert!(text.contains("/ActualText<FEFF2260>"), "{text}");
    assert!(text.contains("<0338>") && !text.contains("<E020>"));
}

#[test]
fn a_glyph_can_have_two_meanings_in_a_pdf() {
    // A soft hyphen is drawn with the glyph of the space.
    let text = pdf_of(&page_with_label("a\u{ad}b c"));
    assert!(text.contains("<0002> <00AD>") && text.contains("<0002> <0020>"));
    assert_eq!(text.matches("/FontFile2").count(), 1);
}

#[test]
fn only_a_rounded_page_is_stretched() {
    let stretches = |inches| {
        svg_of(&DisplayList { inches, ..page_with_label("a") }).contains("preserveAspectRatio")
    };
    assert!(stretches(DVec2::new(1.002, 1.0)) && !stretches(DVec2::splat(1.002)));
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
