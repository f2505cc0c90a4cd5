//! The Unicode text of TeX's signs, where KaTeX's fonts and symbol table do not give it.

use ratex_font::FontId;

/// The combining long solidus overlay, which negates the sign before it.
pub const NEGATION: char = '\u{338}';

/// The private code of the slash that `\not` draws.
pub const NOT_SLASH: char = '\u{e020}';

/// The text that `character` stands for when it is set in `font`.
///
/// Bold, italic and sans-serif letters stay ASCII, so that a search finds them.
pub fn glyph_text(character: char, font: Option<FontId>) -> String {
    match misplaced(character) {
        Some(text) => text.to_owned(),
        None => font.and_then(|font| alphabet(character, font)).unwrap_or(character).to_string(),
    }
}

/// The meaning of a glyph that KaTeX's fonts have at a private code, or at a look-alike's.
fn misplaced(character: char) -> Option<&'static str> {
    Some(match character {
        '┌' => "⌜",
        '┐' => "⌝",
        '└' => "⌞",
        '┘' => "⌟",
        '\u{e006}' => "∤",
        '\u{e007}' => "∦",
        '\u{e00c}' => "≨",
        '\u{e00d}' => "≩",
        '\u{e00e}' => "≧\u{338}",
        '\u{e00f}' => "⩾\u{338}",
        '\u{e010}' => "⩽\u{338}",
        '\u{e011}' => "≦\u{338}",
        '\u{e016}' => "⫅\u{338}",
        '\u{e017}' => "⫋",
        '\u{e018}' => "⫆\u{338}",
        '\u{e019}' => "⫌",
        '\u{e01a}' => "⊊",
        '\u{e01b}' => "⊋",
        NOT_SLASH => "\u{338}",
        '\u{e131}' => "ı",
        '\u{e237}' => "ȷ",
        '\u{e258}' => "≘",
        '\u{e25e}' => "≞",
        _ => return None,
    })
}

/// The double-struck, script or Fraktur letter that `font` has in the place of an ASCII one.
fn alphabet(letter: char, font: FontId) -> Option<char> {
    use FontId::{AmsRegular, CaligraphicRegular, FrakturBold, FrakturRegular, ScriptRegular};
    // Each alphabet runs from A to z, with gaps for the letters that Unicode encoded earlier.
    let (first, gaps, earlier) = match (font, letter) {
        (AmsRegular, 'A'..='Z' | 'k') => ('𝔸', "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
        (CaligraphicRegular | ScriptRegular, 'A'..='Z') => ('𝒜', "BEFHILMR", "ℬℰℱℋℐℒℳℛ"),
        (FrakturRegular | FrakturBold, 'A'..='Z' | 'a'..='z') => ('𝔄', "CHIRZ", "ℭℌℑℜℨ"),
        _ => return None,
    };
    match gaps.find(letter) {
        Some(gap) => earlier.chars().nth(gap),
        None => (first..).nth(('A'..='Z').chain('a'..='z').position(|it| it == letter)?),
    }
}

/// The combining mark of an accent command.
pub fn accent(command: &str) -> Option<char> {
    Some(match command.strip_prefix('\\')? {
        "grave" | "`" => '\u{300}',
        "acute" | "'" => '\u{301}',
        "hat" | "widehat" | "^" => '\u{302}',
        "tilde" | "widetilde" | "~" => '\u{303}',
        "bar" | "=" => '\u{304}',
        "overline" | "overlinesegment" => '\u{305}',
        "breve" | "u" => '\u{306}',
        "dot" | "." => '\u{307}',
        "ddot" | "\"" => '\u{308}',
        "mathring" | "r" => '\u{30a}',
        "H" => '\u{30b}',
        "check" | "widecheck" | "v" => '\u{30c}',
        "overgroup" => '\u{311}',
        "c" => '\u{327}',
        "undergroup" => '\u{32e}',
        "utilde" => '\u{330}',
        "underlinesegment" => '\u{332}',
        "slashed" | "centernot" => NEGATION,
        "underleftrightarrow" => '\u{34d}',
        "overleftharpoon" => '\u{20d0}',
        "overrightharpoon" => '\u{20d1}',
        "overleftarrow" => '\u{20d6}',
        "vec" | "overrightarrow" | "Overrightarrow" => '\u{20d7}',
        "dddot" => '\u{20db}',
        "ddddot" => '\u{20dc}',
        "textcircled" => '\u{20dd}',
        "overleftrightarrow" => '\u{20e1}',
        "underleftarrow" => '\u{20ee}',
        "underrightarrow" => '\u{20ef}',
        _ => return None,
    })
}

/// The character of a command that the symbol table lacks, or gives a look-alike for.
pub fn sign(command: &str) -> Option<char> {
    if command == "|" {
        return Some('|');
    }
    Some(match command.strip_prefix('\\')? {
        "vert" | "lvert" | "rvert" => '|',
        "|" | "Vert" | "lVert" | "rVert" => '‖',
        "oiint" => '∯',
        "oiiint" => '∰',
        "xleftarrow" => '←',
        "xrightarrow" => '→',
        "xleftrightarrow" => '↔',
        "xLeftarrow" => '⇐',
        "xRightarrow" => '⇒',
        "xLeftrightarrow" => '⇔',
        "xhookleftarrow" => '↩',
        "xhookrightarrow" => '↪',
        "xtwoheadleftarrow" => '↞',
        "xtwoheadrightarrow" => '↠',
        "xmapsto" => '↦',
        "xleftharpoonup" => '↼',
        "xleftharpoondown" => '↽',
        "xrightharpoonup" => '⇀',
        "xrightharpoondown" => '⇁',
        "xleftrightharpoons" => '⇋',
        "xrightleftharpoons" | "xrightequilibrium" | "xleftequilibrium" => '⇌',
        "xrightleftarrows" | "xtofrom" => '⇄',
        "xlongequal" => '=',
        _ => return None,
    })
}

/// The character that KaTeX's macros imitate by overlapping or stacking `parts`.
pub fn assembled_sign(parts: &str) -> Option<char> {
    Some(match parts {
        "[[" => '⟦',
        "]]" => '⟧',
        "{[" => '⦃',
        "]}" => '⦄',
        "!!" => '‼',
        "=∧" => '≙',
        "=∨" => '≚',
        "=⋆" => '≛',
        "=def" => '≝',
        "=?" => '≟',
        _ => return None,
    })
}

/// The precomposed character for `base` with a combining `mark`, if there is one.
pub fn compose(base: char, mark: char) -> Option<char> {
    match (base, mark) {
        ('c', '\u{20dd}') => Some('©'),
        ('R', '\u{20dd}') => Some('®'),
        // TeX puts accents on a dotless i, and Unicode on a dotted one.
        ('ı', _) => compose('i', mark),
        _ => harfrust::unicode::compose(base.into(), mark.into()).and_then(char::from_u32),
    }
}
