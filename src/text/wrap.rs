//! Line breaking: fits a label into a box with as little shrinking as possible.
//!
//! Lines break at spaces, after the hyphen of a compound and between ideographs. They break within a
//! word only if it is far too long, and never within a formula.

use std::ops::Range;

use glam::DVec2;
use harfrust::Script;

use super::block::TextBlock;
use super::layout::{LINE_HEIGHT, typeset};
use super::markup::{self, MarkupPart};
use super::style::{TextAlign, TextStyle};

/// A word is broken if the label would have to shrink below this scale to keep it whole.
const MIN_WHOLE_WORD_SCALE: f64 = 0.7;

/// A word up to this wide, in ems, is never broken. That covers about twenty letters.
const MAX_ORDINARY_WORD: f64 = 11.0;

/// The ratio between the scales that are tried, and their number.
const SCALE_STEP: f64 = 0.95;
const SCALE_COUNT: usize = 120;

/// Typesets `block` again, in the lines that best fit `room`, in ems. The result may still be larger
/// than `room`, and must then be scaled down. It keeps the source text of `block`.
///
/// Returns `None` if the text is not valid markup.
pub fn wrap(block: &TextBlock, room: DVec2, align: TextAlign) -> Option<TextBlock> {
    let style = TextStyle { align, ..block.style.clone() };
    let max_word_width = (room.x / MIN_WHOLE_WORD_SCALE).max(MAX_ORDINARY_WORD);
    let paragraph = Paragraph::new(&block.text, &style, max_word_width)?;
    let rooms = std::iter::successors(Some(room), |room| Some(room / SCALE_STEP));
    let fits = |room: &DVec2| paragraph.break_lines(room.x).size.cmple(*room).all();
    let width = rooms.take(SCALE_COUNT).find(fits).map_or(room.x, |room| room.x);
    let wrapped = typeset(&paragraph.text_with(&paragraph.balanced_lines(width)), &style).ok()?;
    Some(TextBlock { text: block.text.clone(), ..wrapped })
}

/// A label as the pieces between which its lines may break.
struct Paragraph<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
    /// The advance of a space.
    space: f64,
    /// The distance between the boxes of two lines.
    leading: f64,
}

struct Piece {
    span: Range<usize>,
    size: DVec2,
}

struct Lines {
    /// The indices of the pieces before which a line break is added.
    breaks: Vec<usize>,
    /// An estimate, which ignores kerning between pieces.
    size: DVec2,
}

impl<'a> Paragraph<'a> {
    /// Words wider than `max_word_width` are divided into their characters.
    fn new(text: &'a str, style: &TextStyle, max_word_width: f64) -> Option<Self> {
        let measure = |text: &str| Some(typeset(text, style).ok()?.anchor_bounds.size());
        let piece = |span: Range<usize>| Some(Piece { size: measure(&text[span.clone()])?, span });
        let mut pieces = Vec::new();
        for word in atoms(text)?.chunk_by(|a, b| a.end == b.start && !may_break_at(text, b.start)) {
            let whole = piece(word[0].start..word[word.len() - 1].end)?;
            if whole.size.x <= max_word_width {
                pieces.push(whole);
            } else {
                pieces.extend(word.iter().cloned().filter_map(piece));
            }
        }
        let space = measure(" ")?;
        Some(Self { text, pieces, space: space.x, leading: LINE_HEIGHT - space.y })
    }

    /// Returns the byte range of the white space before a piece.
    fn gap_before(&self, index: usize) -> Range<usize> {
        let start = index.checked_sub(1).map_or(0, |previous| self.pieces[previous].span.end);
        start..self.pieces[index].span.start
    }

    /// Fills each line in turn with as many pieces as fit in `width`.
    fn break_lines(&self, width: f64) -> Lines {
        let (mut breaks, mut size, mut line) = (Vec::new(), DVec2::ZERO, DVec2::ZERO);
        for (index, piece) in self.pieces.iter().enumerate() {
            let gap = &self.text[self.gap_before(index)];
            let newlines = gap.matches('\n').count();
            let joined = line.x + gap.len() as f64 * self.space + piece.size.x;
            if newlines == 0 && (joined <= width || index == 0) {
                line = DVec2::new(joined, line.y.max(piece.size.y));
            } else {
                breaks.extend((newlines == 0).then_some(index));
                size.y += line.y + self.leading + newlines.saturating_sub(1) as f64 * LINE_HEIGHT;
                line = piece.size;
            }
            size.x = size.x.max(line.x);
        }
        Lines { breaks, size: size + DVec2::Y * line.y }
    }

    /// Returns as many lines as `width` needs, made as narrow as possible by bisection, so that the
    /// last is not much shorter than the rest.
    fn balanced_lines(&self, width: f64) -> Lines {
        let mut best = self.break_lines(width);
        let (mut low, mut high) = (0.0, width);
        for _ in 0..12 {
            let middle = f64::midpoint(low, high);
            let lines = self.break_lines(middle);
            if lines.breaks.len() <= best.breaks.len() {
                (best, high) = (lines, middle);
            } else {
                low = middle;
            }
        }
        best
    }

    /// Returns the text with a newline in place of the white space at each break.
    fn text_with(&self, lines: &Lines) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for gap in lines.breaks.iter().map(|&index| self.gap_before(index)) {
            text.extend([&self.text[done..gap.start], "\n"]);
            done = gap.end;
        }
        text + &self.text[done..]
    }
}

/// Returns the byte ranges that no line may break within, without the white space between them:
/// formulas, escaped dollar signs, and characters with their combining marks.
fn atoms(text: &str) -> Option<Vec<Range<usize>>> {
    let formulas = markup::split(text).ok()?.into_iter().filter_map(|part| match part {
        MarkupPart::Maths(formula) => Some(formula.outer_span()),
        MarkupPart::Plain(_) => None,
    });
    let (mut formulas, mut atoms, mut start) = (formulas.peekable(), Vec::<Range<usize>>::new(), 0);
    while let Some(character) = text[start..].chars().next() {
        let end = match formulas.next_if(|formula| formula.start == start) {
            Some(formula) => formula.end,
            None if text[start..].starts_with(r"\$") => start + 2,
            None => start + character.len_utf8(),
        };
        match atoms.last_mut() {
            _ if character.is_ascii_whitespace() => {}
            Some(base) if script(character) == Script::INHERITED => base.end = end,
            _ => atoms.push(start..end),
        }
        start = end;
    }
    Some(atoms)
}

/// Whether a line may break at a byte offset, though there is no space there.
fn may_break_at(text: &str, offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    let is_ideograph = |it| matches!(script(it), Script::HAN | Script::HIRAGANA | Script::KATAKANA);
    let follows_hyphen =
        before.strip_suffix(['-', '–', '—']).is_some_and(|it| it.ends_with(char::is_alphabetic));
    after.starts_with(is_ideograph) || (follows_hyphen && after.starts_with(char::is_alphabetic))
}

fn script(character: char) -> Script {
    harfrust::unicode::script(character.into())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    fn width(text: &str) -> f64 {
        typeset(text, &TextStyle::default()).unwrap().anchor_bounds.size().x
    }

    fn lines(text: &str, width: f64) -> Vec<String> {
        let paragraph = Paragraph::new(text, &TextStyle::default(), width).unwrap();
        let wrapped = paragraph.text_with(&paragraph.balanced_lines(width));
        wrapped.lines().map(str::to_owned).collect()
    }

    #[test]
    fn lines_are_balanced() {
        assert_eq!(lines("aa aa aa aa", width("aa aa aa a")), ["aa aa", "aa aa"]);
    }

    #[test]
    fn given_line_breaks_are_kept() {
        assert_eq!(lines("a\n\nbb bb", width("bb b")), ["a", "", "bb", "bb"]);
    }

    #[test]
    fn a_formula_stays_whole_and_keeps_its_punctuation() {
        assert_eq!(
            lines("if $a + b = c$, then", width("$a + b = c$,.")),
            ["if", "$a + b = c$,", "then"]
        );
        assert_eq!(lines(r"$a + \text{b $c$ d}$", 1.0), [r"$a + \text{b $c$ d}$"]);
    }

    #[test]
    fn a_compound_breaks_after_its_hyphen_but_a_number_keeps_its_sign() {
        assert_eq!(lines("well-known", width("known.")), ["well-", "known"]);
        assert_eq!(lines("at -500", width("at -50")), ["at", "-500"]);
    }

    #[test]
    fn a_long_word_breaks_between_whole_characters() {
        assert_eq!(lines("e\u{301}\\$e\u{301}", 0.7), ["e\u{301}", r"\$", "e\u{301}"]);
    }

    #[test]
    fn only_a_word_that_is_far_too_long_is_broken() {
        let is_broken = |word: &str, share: f64| {
            let block = typeset(word, &TextStyle::default()).unwrap();
            let room = DVec2::new(share * width(word), 10.0);
            wrap(&block, room, TextAlign::Left).unwrap().anchor_bounds != block.anchor_bounds
        };
        assert!(!is_broken("concentration", 0.4));
        assert!(!is_broken(&"concentration".repeat(3), 0.8));
        assert!(is_broken(&"concentration".repeat(3), 0.4));
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn lines_fit_and_lose_nothing(text in "[a-zé -]{1,80}[a-z]", limit in 1.2..20.0) {
            let lines = lines(text.trim(), limit);
            prop_assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
            prop_assert!(lines.iter().all(|line| width(line) <= 1.05 * limit), "{:?}", lines);
        }
    }
}
