//! Tests of typesetting, against the fonts' own tables, TeX's rules and areas known in closed form.

use glam::{DAffine2, DVec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::error::TextError;
use super::*;
use crate::base::Rect;
use crate::base::color::Color;

fn typeset_default(text: &str) -> TextBlock {
    typeset(text, &TextStyle::default()).unwrap()
}

fn typeset_error(text: &str) -> TextError {
    typeset(text, &TextStyle::default()).unwrap_err()
}

fn styled(typeface: Typeface, bold: bool, italic: bool) -> TextStyle {
    TextStyle { typeface, bold, italic, ..TextStyle::default() }
}

/// A custom font that covers little more than ASCII.
fn typewriter() -> Typeface {
    let bytes = ratex_katex_fonts::ttf_bytes("KaTeX_Typewriter-Regular.ttf").unwrap();
    Typeface::Custom(Font::new(bytes.to_vec()).unwrap())
}

fn runs(block: &TextBlock) -> impl Iterator<Item = &GlyphRun> {
    block
        .elements
        .iter()
        .filter_map(|element| if let TextElement::Run(run) = element { Some(run) } else { None })
}

fn origin_of(block: &TextBlock, characters: &str) -> DVec2 {
    let mut glyphs = runs(block).flat_map(|run| run.glyphs.iter().map(move |glyph| (run, glyph)));
    glyphs.find(|(run, glyph)| &run.text[glyph.text.clone()] == characters).unwrap().1.origin
}

/// The signed area of each contour, in square em.
fn areas(block: &TextBlock) -> Vec<f64> {
    let area = |points: &[DVec2]| {
        let edges = points.iter().zip(points.iter().cycle().skip(1));
        edges.map(|(a, b)| a.perp_dot(*b) / 2.0).sum()
    };
    let layers = block.flatten(DAffine2::IDENTITY, 1e-5);
    layers.iter().flat_map(|layer| layer.contours.iter().map(area)).collect()
}

fn flattened_bounds(block: &TextBlock) -> Rect {
    let layers = block.flatten(DAffine2::IDENTITY, 1e-4);
    layers.iter().flat_map(|layer| layer.contours.points().iter().copied()).collect()
}

#[test]
fn a_block_can_be_sent_between_threads() {
    let block = std::sync::Arc::new(typeset_default("$x$"));
    assert_eq!(std::thread::spawn(move || block.text.clone()).join().unwrap(), "$x$");
}

#[test]
fn kerning_narrows_a_pair() {
    let width = |text| typeset_default(text).anchor_bounds.size().x;
    assert_eq!(width("A"), 1401.0 / 2048.0);
    assert!(width("AV") < width("A") + width("V") - 0.05);
}

#[test]
fn glyphs_keep_their_characters() {
    let block = typeset_default("fix\u{302} e\u{301}\\$");
    let run = runs(&block).next().unwrap();
    let parts: Vec<_> = run.glyphs.iter().map(|glyph| &run.text[glyph.text.clone()]).collect();
    assert_eq!(parts, ["fi", "x", "\u{302}", " ", "e\u{301}", "$"]);
    assert_eq!(run.font.name(), "DejaVuSans");
    assert_eq!(run.font.advance(run.glyphs[1].id), 1212.0 / 2048.0);
}

#[test]
fn hebrew_is_right_to_left_within_latin_text() {
    let block = typeset_default("a אב 12");
    let positions = ["a", "ב", "א", "1", "2"].map(|character| origin_of(&block, character).x);
    assert!(positions.is_sorted(), "{positions:?}");
}

#[test]
fn small_labels_share_anchor_bounds_that_centre_digits() {
    for typeface in [Typeface::Sans, Typeface::Serif] {
        let style = styled(typeface, false, false);
        for text in ["a", "g", "É", "1", "$P_0$", "$P_{i,j}$", "$f(x^2)$", r"$\vec{F}$", ""] {
            let bounds = typeset(text, &style).unwrap().anchor_bounds;
            assert_eq!((bounds.min.y, bounds.max.y), (0.0, 1493.0 / 2048.0), "{text}");
        }
    }
    let zero = typeset_default("0");
    assert!(zero.ink_bounds.center().distance(zero.anchor_bounds.center()) < 0.005);
}

#[test]
fn a_fraction_stacks_inside_its_bounds() {
    let block = typeset_default(r"$\frac{1}{2}$");
    let (above, below) = (origin_of(&block, "1"), origin_of(&block, "2"));
    assert!((above.x - below.x).abs() < 1e-9 && above.y > 0.3 && below.y < -0.3);
    assert_eq!(
        block.anchor_bounds.expanded(0.02).union(block.ink_bounds),
        block.anchor_bounds.expanded(0.02)
    );
    assert!(
        typeset_default(r"$$\frac{1}{2}$$").ink_bounds.size().y > 1.5 * block.ink_bounds.size().y
    );
}

#[test]
fn maths_sits_on_the_baseline_of_the_text() {
    let block = typeset_default(r"a $b \text{ if $c$}$ d");
    for letter in ["a", "b", "c", "d"] {
        assert!(origin_of(&block, letter).y.abs() < 1e-12);
    }
    assert_eq!(typeset_default("$α$").ink_bounds, typeset_default(r"$\alpha$").ink_bounds);
}

#[test]
fn a_rule_has_the_requested_area() {
    let block = typeset_default(r"$\rule{2em}{0.5em}$");
    let em = block.anchor_bounds.size().x / 2.0;
    assert!((areas(&block)[0] - em * em).abs() < 1e-6);
}

#[test]
fn outer_contours_all_run_counter_clockwise() {
    let block = typeset_default(
        r"l$\sqrt{x}\overline{1}\widehat{xyz}\vec{v}\cancel{1}\overrightarrow{xy}$",
    );
    assert!(areas(&block).iter().all(|&area| area > 0.0), "{:?}", areas(&block));
    assert_eq!(areas(&typeset_default("o")).iter().filter(|&&area| area < 0.0).count(), 1);
}

#[test]
fn flattening_keeps_its_tolerance() {
    let polygon = |tolerance| {
        typeset_default("S").flatten(DAffine2::from_scale(DVec2::splat(200.0)), tolerance)
    };
    let (coarse, fine) = (polygon(0.25), polygon(1e-3));
    let corners = coarse[0].contours.points();
    for point in fine[0].contours.points() {
        let distances = corners.windows(2).map(|ends| {
            let [point, a, b] = [*point, ends[0], ends[1]].map(|point| point.extend(0.0));
            point.distance(a.lerp(b, crate::base::nearest_on_segment(point, a, b)))
        });
        assert!(distances.fold(f64::INFINITY, f64::min) <= 0.25);
    }
}

#[test]
fn lines_are_aligned_and_tall_lines_do_not_overlap() {
    let aligned =
        |align| typeset("mmm\r\ni", &TextStyle { align, ..TextStyle::default() }).unwrap();
    let spare_width =
        typeset_default("mmm").anchor_bounds.max.x - typeset_default("i").anchor_bounds.max.x;
    for (align, x) in [
        (TextAlign::Left, 0.0),
        (TextAlign::Center, spare_width / 2.0),
        (TextAlign::Right, spare_width),
    ] {
        assert_eq!(origin_of(&aligned(align), "i"), DVec2::new(x, -1.25));
        assert_eq!(aligned(align).anchor_bounds.min.y, -1.25);
    }
    let tall = r"$\dfrac{1}{\dfrac{2}{3}}$";
    let second_line = origin_of(&typeset_default(&format!("{tall}\nH")), "H").y;
    assert!(
        second_line + typeset_default("H").ink_bounds.max.y
            < typeset_default(tall).ink_bounds.min.y
    );
}

#[test]
fn only_coloured_maths_has_a_colour() {
    let block = typeset_default(r"a$\frac{b}{c}\textcolor{red}{d}\color{black}e$");
    let colors: Vec<_> =
        block.flatten(DAffine2::IDENTITY, 0.1).iter().map(|layer| layer.color).collect();
    assert_eq!(colors, [None, Some(Color::from_bytes([255, 0, 0])), Some(Color::BLACK)]);
}

#[test]
fn missing_characters_are_listed_and_drawn_as_boxes() {
    for text in ["字漢字", r"$\text{漢}字字$"] {
        assert_eq!(typeset_default(text).missing, ['字', '漢']);
        assert_eq!(areas(&typeset_default(text)).len(), 6);
    }
    assert!(typeset_default(r"Καμπύλη Кривая −1 $\text{Καμπύλη Кривой} ≤ ℝ$").missing.is_empty());
}

#[test]
fn a_custom_font_falls_back_by_cluster() {
    let block = typeset("aжb", &styled(typewriter(), false, false)).unwrap();
    let names: Vec<_> = runs(&block).map(|run| run.font.name()).collect();
    assert_eq!(names, ["KaTeX_Typewriter-Regular", "DejaVuSans", "KaTeX_Typewriter-Regular"]);
    assert!(block.missing.is_empty());
}

#[test]
fn bold_and_italic_change_every_face() {
    let weight = |text, style| areas(&typeset(text, &style).unwrap()).iter().sum::<f64>();
    for typeface in [Typeface::Sans, Typeface::Serif, typewriter()] {
        let style = |bold, italic| styled(typeface.clone(), bold, italic);
        for text in ["Ho", "$x$"] {
            assert!(weight(text, style(true, false)) > 1.25 * weight(text, style(false, false)));
        }
        let width = |italic| typeset_plain("I", &style(false, italic)).ink_bounds.size().x;
        assert!(width(true) > width(false) + 0.08);
    }
}

#[test]
fn invalid_font_files_are_rejected() {
    let whole = dejavu::serif::regular();
    for (bytes, cause) in
        [(&b""[..], "not a"), (b"wOF2 and so on", "not a"), (&whole[..9000], "truncated")]
    {
        assert!(Font::new(bytes).unwrap_err().message().contains(cause));
    }
}

#[test]
fn errors_point_at_their_cause() {
    for (text, cause, message) in [
        ("é costs $5", "$", "this `$` is never closed"),
        (r"é $α + \alhpa$", r"\alhpa", r"`\alhpa` is not a maths command"),
        (r"$\frak{a$", r"\frak{a", "the maths ends where a `}` or an argument is needed"),
        ("$a}$", "}", "this `}` has no matching `{`"),
        ("$x^1^2$", "^", "bad maths: double superscript"),
        ("$5%$", "%", "`%` would hide the rest of the formula as a comment"),
    ] {
        let error = typeset_error(text);
        assert_eq!((&text[error.span], error.message.as_str()), (cause, message));
    }
    assert_eq!(
        typeset_error("$").help,
        r"end the maths with another `$`, or write `\$` for a dollar sign"
    );
    assert_eq!(runs(&typeset_plain("$", &TextStyle::default())).next().unwrap().text, "$");
}

#[test]
fn oversized_maths_is_rejected() {
    assert!(!typeset_default(r"$\begin{alignedat}{2}a&b\end{alignedat}$").ink_bounds.is_empty());
    let nested = |open: &str, close: &str| format!("${}x{}$", open.repeat(500), close.repeat(500));
    let tenfold = |name, part: &str| format!(r"\def\{name}{{{}}}", part.repeat(10));
    let thousand = tenfold("a", "xxxxxxxxxx") + &tenfold("b", r"\a") + r"\b";
    for text in [
        nested("{", "}"),
        nested(r"\sqrt{", "}"),
        nested("x^{", "}"),
        nested(r"\left(", r"\right)"),
        r"$\def\a{\a\a}\a$".to_owned(),
        r"$\def\a#1{\a{#1#1}}\a x$".to_owned(),
        format!("${thousand}$ ").repeat(20),
        format!(r"$\begin{{matrix}}{}{}\end{{matrix}}$", "&".repeat(3000), r"x\\".repeat(2000)),
        r"$\begin{alignedat}{99999999999}x\end{alignedat}$".to_owned(),
        r"$\def\e{edat}\begin{align\e}{99999999999}x\end{align\e}$".to_owned(),
        r"$\left(\rule{1em}{99999999999em}\right\}$".to_owned(),
        r"$\smash{\raisebox{-99999em}{x}}y$".to_owned(),
        format!(r"$\kern{}em x$", "9".repeat(400)),
        "x".repeat(10_001),
    ] {
        assert!(typeset(&text, &TextStyle::default()).is_err(), "{text}");
    }
}

fn random_maths() -> impl Strategy<Value = String> {
    const WORDS: &str = r"x 1 é ж 漢 א ́ ^ _ { } {y} {yg} & \\ $ ' \frac \sqrt \vec \widehat \sum \left(
        \right| \text \color{red} \kern-2em \overbrace \boxed \cancel \not \big \mathbb \char
        \begin{pmatrix} \end{pmatrix} \xrightarrow \smash \llap \tiny";
    let word = prop::sample::select(WORDS.split_whitespace().collect::<Vec<_>>());
    prop::collection::vec(word, 0..7).prop_map(|words| words.join(" "))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn ink_bounds_are_tight_or_the_error_has_a_valid_span(plain in "\\PC{0,4}", maths in random_maths(), bold: bool) {
        let text = format!("I{plain}\n${maths}$");
        match typeset(&text, &styled(Typeface::Serif, bold, false)) {
            Ok(block) => {
                let drawn = flattened_bounds(&block);
                prop_assert!(drawn.min.abs_diff_eq(block.ink_bounds.min, 2e-4), "{drawn:?}");
                prop_assert!(drawn.max.abs_diff_eq(block.ink_bounds.max, 2e-4), "{drawn:?}");
            }
            Err(error) => prop_assert!(text.get(error.span).is_some_and(|cause| !cause.is_empty())),
        }
    }
}
