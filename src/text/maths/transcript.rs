//! The transcript of a formula: one line of Unicode text, for a reader to search and copy.
//!
//! The glyphs alone do not always spell it. TeX builds some signs from several glyphs, such as `≠`
//! from `=` and a slash, and draws others as paths, such as tall delimiters and wide accents. So
//! the transcript is made from the parse tree.

use ratex_font::FontId;
use ratex_parser::parse_node::{ArrayTag, AtomFamily, Mode, ParseNode};

use super::unicode::{self, NEGATION};

/// Returns `None` for a commutative diagram or a proof tree, which has no linear form.
pub fn transcribe(nodes: &[ParseNode]) -> Option<String> {
    let mut transcriber = Transcriber::default();
    transcriber.nodes(nodes)?;
    if transcriber.negates_next {
        transcriber.text.push('/');
    }
    // Spaces are added before it is known what follows them.
    let unspaced = [" )", " ]", " ,", " ;", ": =", "= :"];
    let tidy = |text: String, spaced: &str| text.replace(spaced, &spaced.replace(' ', ""));
    Some(unspaced.into_iter().fold(transcriber.text, tidy).trim_matches(' ').to_owned())
}

#[derive(Default)]
struct Transcriber {
    text: String,
    /// The current font, if it is one whose letters have characters of their own.
    font: Option<FontId>,
    /// Whether a `\not` awaits its sign. TeX puts the slash first, and Unicode puts it last.
    negates_next: bool,
    /// Whether this is within a script, where TeX puts no space around operators.
    is_script: bool,
    /// The length of `text` after the last operator. Another that starts there is unary.
    operator_end: usize,
}

impl Transcriber {
    fn nodes<'a>(&mut self, nodes: impl IntoIterator<Item = &'a ParseNode>) -> Option<()> {
        nodes.into_iter().try_for_each(|node| self.node(node))
    }

    fn node(&mut self, node: &ParseNode) -> Option<()> {
        use ParseNode::*;
        match node {
            Atom { family, text, mode, .. } => {
                let start = self.text.len();
                self.symbol(text, *mode);
                self.space_atom(start, *family);
            }
            MathOrd { text, mode, .. }
            | TextOrd { text, mode, .. }
            | OpToken { text, mode, .. }
            | AccentToken { text, mode, .. } => self.symbol(text, *mode),
            Verb { body, .. } => self.push(body),
            DelimSizing { delim, .. } | Middle { delim, .. } => self.delimiter(delim),
            LeftRight { left, body, right, .. } => {
                self.delimiter(left);
                self.nodes(body)?;
                self.delimiter(right);
            }
            Accent { label, base, .. }
            | AccentUnder { label, base, .. }
            | Enclose { label, body: base, .. } => self.accent(label, base)?,
            Overline { body, .. } => self.accent(r"\overline", body)?,
            SupSub { base, sub, sup, .. } => {
                self.nodes(base.as_deref())?;
                self.scripts([sub.as_deref(), sup.as_deref()])?;
                if matches!(base.as_deref(), Some(Op { .. })) || sub.is_some() && sup.is_some() {
                    self.space();
                }
            }
            XArrow { label, body, below, .. } => {
                self.space();
                self.symbol(label, Mode::Math);
                self.space();
                self.scripts([Some(body), below.as_deref()])?;
            }
            GenFrac { numer, denom, has_bar_line, left_delim, right_delim, .. } => {
                self.delimiter(left_delim.as_deref().unwrap_or("."));
                self.separate();
                self.operand(numer)?;
                self.push(if *has_bar_line { "/" } else { " " });
                self.operand(denom)?;
                self.space();
                self.delimiter(right_delim.as_deref().unwrap_or("."));
            }
            Sqrt { body, index, .. } => {
                self.nodes(index.as_deref())?;
                self.push("√");
                self.operand(body)?;
            }
            Op { symbol: true, name: Some(name), .. } => self.symbol(name, Mode::Math),
            Op { body: Some(body), .. } => self.nodes(body)?,
            Op { name: Some(name), .. } => {
                self.separate();
                self.push(name.trim_start_matches('\\'));
                self.space();
            }
            OperatorName { body, .. } => {
                self.separate();
                self.nodes(body)?;
                self.space();
            }
            MClass { mclass, body, .. } => self.class(mclass, body)?,
            Font { font, body, .. } => {
                let outer = std::mem::replace(&mut self.font, alphabet_font(font));
                self.node(body)?;
                self.font = outer;
            }
            Array { is_cd: Some(true), .. } | ProofTree { .. } => return None,
            Array { body, tags, .. } => self.array(body, tags.as_deref().unwrap_or_default())?,
            Tag { body, tag, .. } => {
                self.nodes(body)?;
                self.space();
                self.nodes(tag)?;
            }
            // KaTeX's macros give the meaning of an assembled sign in their MathML branch, and its
            // spacing in the other.
            HtmlMathMl { html, mathml, .. } => match &html[..] {
                [MClass { mclass, .. }] => self.class(mclass, mathml)?,
                _ => self.nodes(mathml)?,
            },
            MathChoice { text: body, .. }
            | OrdGroup { body, .. }
            | Text { body, .. }
            | Color { body, .. }
            | Styling { body, .. }
            | Sizing { body, .. }
            | Href { body, .. }
            | HBox { body, .. }
            | Pmb { body, .. }
            | Html { body, .. } => self.nodes(body)?,
            HorizBrace { base: body, .. }
            | Underline { body, .. }
            | Smash { body, .. }
            | Lap { body, .. }
            | RaiseBox { body, .. }
            | VCenter { body, .. } => self.node(body)?,
            SpacingNode { text, .. } if text.ends_with("break") => {}
            SpacingNode { .. } | Cr { .. } => self.space(),
            Kern { dimension, .. } if dimension.number > 0.0 => self.space(),
            _ => {}
        }
        Some(())
    }

    /// Appends a symbol, which is named by a command or by itself.
    fn symbol(&mut self, name: &str, mode: Mode) {
        let mode = if mode == Mode::Math { ratex_font::Mode::Math } else { ratex_font::Mode::Text };
        // The table may give a look-alike, such as the R of the AMS font for `ℝ`.
        let from_table = || ratex_font::get_symbol(name, mode).filter(|_| name.is_ascii());
        let character = unicode::sign(name).or_else(|| from_table()?.codepoint);
        let font = self.font;
        let text = |character| unicode::glyph_text(character, font);
        self.push(&character.map_or_else(|| name.chars().map(text).collect(), text));
    }

    fn delimiter(&mut self, name: &str) {
        match name {
            "." => {}
            "<" | r"\lt" => self.push("⟨"),
            ">" | r"\gt" => self.push("⟩"),
            _ => self.symbol(name, Mode::Math),
        }
    }

    fn accent(&mut self, command: &str, base: &ParseNode) -> Option<()> {
        let start = self.text.len();
        self.node(base)?;
        let Some(mark) = unicode::accent(command) else { return Some(()) };
        match self.text[start..].trim().chars().filter(|&it| !is_mark(it)).count() {
            // A mark that stands alone is put on a no-break space.
            0 => self.text.push('\u{a0}'),
            1 => {}
            _ => self.parenthesize(start),
        }
        self.push_mark(mark);
        Some(())
    }

    /// Appends the scripts of a base. They are not marked as such, as in a PDF from TeX.
    fn scripts(&mut self, scripts: [Option<&ParseNode>; 2]) -> Option<()> {
        let is_spaced = self.text.ends_with(' ');
        let was_script = std::mem::replace(&mut self.is_script, true);
        for (index, script) in scripts.into_iter().flatten().enumerate() {
            if index > 0 {
                self.space();
            }
            let start = self.text.len();
            self.node(script)?;
            if &self.text[start..] == "∘" {
                self.text.replace_range(start.., "°");
            }
        }
        self.is_script = was_script;
        if is_spaced {
            self.space();
        }
        Some(())
    }

    /// Appends a part of a fraction or a root, in parentheses unless it is one number or word.
    fn operand(&mut self, node: &ParseNode) -> Option<()> {
        let start = self.text.len();
        self.node(node)?;
        let is_simple = |it: char| it.is_alphanumeric() || is_mark(it) || ".∂√′".contains(it);
        let operand = self.text[start..].trim();
        if operand.chars().count() > 1 && !operand.chars().all(is_simple) {
            self.parenthesize(start);
        }
        Some(())
    }

    /// Appends the body of a command such as `\mathrel`.
    fn class(&mut self, class: &str, body: &[ParseNode]) -> Option<()> {
        let start = self.text.len();
        self.nodes(body)?;
        let is_assembled =
            body.iter().any(|it| matches!(it, ParseNode::Kern { .. } | ParseNode::SupSub { .. }));
        if is_assembled
            && let Some(sign) = unicode::assembled_sign(&self.text[start..].replace(' ', ""))
        {
            self.text.truncate(start);
            self.text.push(sign);
        }
        match class {
            "mrel" => self.space_atom(start, AtomFamily::Rel),
            "mbin" => self.space_atom(start, AtomFamily::Bin),
            _ => {}
        }
        Some(())
    }

    /// Appends cells with spaces between them, and rows with semicolons between them.
    fn array(&mut self, rows: &[Vec<ParseNode>], tags: &[ArrayTag]) -> Option<()> {
        for (index, row) in rows.iter().enumerate() {
            if index > 0 {
                self.text.push_str("; ");
            }
            for (column, cell) in row.iter().enumerate() {
                if column > 0 {
                    self.space();
                }
                self.operator_end = self.text.len();
                self.node(cell)?;
            }
            if let Some(ArrayTag::Explicit(tag)) = tags.get(index) {
                self.space();
                self.nodes(tag)?;
            }
        }
        Some(())
    }

    /// Puts spaces where TeX would, around the atom from the byte `start` onwards.
    fn space_atom(&mut self, start: usize, family: AtomFamily) {
        let before = &self.text[..start];
        let is_infix = match family {
            AtomFamily::Rel => !before.is_empty(),
            AtomFamily::Bin => {
                start != self.operator_end && !before.ends_with(['(', '[', '{', '/'])
            }
            _ => false,
        };
        if self.is_script || !is_infix && family != AtomFamily::Punct {
            return;
        }
        if is_infix && !before.ends_with(' ') && !self.text[start..].starts_with(' ') {
            self.text.insert(start, ' ');
        }
        self.space();
        self.operator_end = self.text.len();
    }

    fn parenthesize(&mut self, start: usize) {
        let inner = self.text.split_off(start);
        self.text.extend(["(", inner.trim(), ")"]);
    }

    /// Keeps what follows from running into a word or number.
    fn separate(&mut self) {
        if self.text.ends_with(char::is_alphanumeric) {
            self.space();
        }
    }

    fn space(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }

    fn push(&mut self, text: &str) {
        if text.chars().eq([NEGATION]) {
            self.negates_next = true;
            return;
        }
        self.text.push_str(text);
        if !text.trim().is_empty() && std::mem::take(&mut self.negates_next) {
            self.push_mark(NEGATION);
        }
    }

    /// Applies a combining mark to the last character other than a space.
    fn push_mark(&mut self, mark: char) {
        let end = self.text.trim_end_matches(' ').len();
        let base = self.text[..end].char_indices().next_back();
        match base.and_then(|(at, base)| Some((at, unicode::compose(base, mark)?))) {
            Some((at, composed)) => self.text.replace_range(at..end, &composed.to_string()),
            None => self.text.insert(end, mark),
        }
    }
}

/// The font that a command selects, if its letters have characters of their own.
fn alphabet_font(command: &str) -> Option<FontId> {
    match command.trim_start_matches('\\') {
        "mathbb" => Some(FontId::AmsRegular),
        "mathcal" | "mathscr" => Some(FontId::ScriptRegular),
        "mathfrak" => Some(FontId::FrakturRegular),
        _ => None,
    }
}

fn is_mark(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}' | '\u{20d0}'..='\u{20ff}')
}
