//! Tests of the text that formulas are copied as, against the Unicode code charts.

use skrifa::{FontRef, MetadataProvider};

use super::unicode::glyph_text;
use crate::text::{TextElement, TextStyle, typeset};

/// The transcript of a formula, if it has one, and the text of its glyphs.
fn texts(source: &str) -> (Option<String>, String) {
    let block = typeset(&format!("${source}$"), &TextStyle::default()).unwrap();
    let glyphs = block.elements.iter().map(|element| match element {
        TextElement::Run(run) => run.text.trim(),
        TextElement::Shape(_) => "",
    });
    (block.elements[0].transcript().map(|text| text.to_string()), glyphs.collect())
}

#[test]
fn assembled_and_drawn_signs_are_transcribed() {
    let cases = [
        (r"x \neq y", "x ≠ y"),
        (r"a \notin B \not\subset \mathbb{R}", "a ∉ B ⊄ ℝ"),
        (r"a \not\perp b", "a ⊥\u{338} b"),
        (r"a \centernot\implies b", "a ⟹\u{338} b"),
        (r"\not", "/"),
        (r"a := \|b\| + \cos 30^\circ", "a := ‖b‖ + cos 30°"),
        (r"f \coloneqq -x", "f ≔ −x"),
        (r"⟦a⟧ ≟ ©", "⟦a⟧ ≟ ©"),
        (r"\hat a \vec v \dot{\bar x}", "âv\u{20d7}x\u{304}\u{307}"),
        (r"\text{Poincaré, naïve}", "Poincaré, naïve"),
        (r"\overrightarrow{AB}", "(AB)\u{20d7}"),
        (r"A \xrightarrow{f} B", "A → f B"),
        (r"\oiint_S \big| x \big|", "∯S |x|"),
        (r"\frac{\pi}{2} + \frac{a+b}{\sqrt{2}}", "π/2 + (a + b)/√2"),
        (r"\begin{pmatrix} a & b \\ c & d \\ e & f \end{pmatrix}", "(a b; c d; e f)"),
        (r"\left\{ x \rule{0em}{5em} \right.", "{x"),
    ];
    let transcripts = cases.map(|(source, _)| texts(source).0.unwrap_or_default());
    assert_eq!(transcripts, cases.map(|(_, expected)| expected));
}

#[test]
fn glyphs_that_spell_their_formula_need_no_transcript() {
    for (source, expected) in [
        (r"V = \pi r^2 h", "V=πr2h"),
        (r"\sin(-x) \mapsto \mathbf{y} \longrightarrow \imath", "sin(−x)↦y⟶ı"),
        (r"\mathbb{ABCZ1} \Bbbk ℝ", "𝔸𝔹ℂℤ1𝕜ℝ"),
        (r"\mathcal{AL} \mathscr{Z} \mathfrak{gHz}", "𝒜ℒ𝒵𝔤ℌ𝔷"),
        (r"\ulcorner \varsubsetneq \nleqslant", "⌜⊊⩽\u{338}"),
    ] {
        assert_eq!(texts(source), (None, expected.to_owned()), "{source}");
    }
}

#[test]
fn a_slash_follows_the_glyph_that_it_negates() {
    assert_eq!(texts(r"x \neq y").1, "x=\u{338}y");
}

#[test]
fn every_private_code_of_a_symbol_has_a_meaning() {
    let is_private = |character: &char| ('\u{e000}'..='\u{f8ff}').contains(character);
    let mut count = 0;
    for name in ["AMS-Regular", "Main-Regular", "Math-Italic"] {
        let bytes = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{name}.ttf")).unwrap();
        let charmap = FontRef::new(&bytes).unwrap().charmap();
        for code in charmap.mappings().filter_map(|(code, _)| char::from_u32(code)) {
            if is_private(&code) && ratex_font::get_math_symbol(&code.to_string()).is_some() {
                assert!(!glyph_text(code, None).chars().any(|it| is_private(&it)), "{code:?}");
                count += 1;
            }
        }
    }
    assert_eq!(count, 17);
}
