//! The streaming and parallel parsers, compared with the `toml` crate.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::parallel::parse_chunks;
use super::spanned_tape::SpannedTape;
use super::{fallback, streaming};
use crate::language::syntax::tape::TapeEntry;

/// The value at `index`, with the text that each part of it came from.
fn describe(parsed @ SpannedTape { tape, spans }: &SpannedTape, index: usize) -> String {
    let (TapeEntry::List(children) | TapeEntry::Table(children)) = tape.entries[index] else {
        let value = tape.text(index).map_or(format!("{:?}", tape.entries[index]), str::to_owned);
        return format!("{value} at {:?}", spans[index]);
    };
    let indices = std::iter::successors(Some(index + 1), |&child| {
        (child < children.end as usize).then(|| tape.next_sibling(child))
    });
    let inner = indices.take(children.count as usize).map(|child| describe(parsed, child));
    let kind = if matches!(tape.entries[index], TapeEntry::List(_)) { "list" } else { "table" };
    format!("{kind} [{}] at {}", inner.collect::<Vec<_>>().join(", "), spans[index].start)
}

fn entries(parsed: SpannedTape) -> BTreeSet<[String; 2]> {
    parsed.tape.root_keys().map(|key| [key, key + 1].map(|at| describe(&parsed, at))).collect()
}

fn in_order(parsed: SpannedTape) -> String {
    describe(&parsed, 0)
}

const SCENE: &str = r#"# A café.
canvas.size = [640, 480]
canvas . "dpi" = +1_0
vars = { a.b = -0, a.c = -0.0, 'd' = 1.5E-3, e = [true, 0x1f, inf, 1979-05-27,], }

[[object]] # The first.
text = ['$\alpha$', "\"\u00e9\\", "", """
two lines""", '''it's''']
[[ object.transform ]]
scale = [
    1e2, # Wide.
    [], {},
]
[object.label.font]
[object.label.frame]
[[object]]
"#;

#[test]
fn what_people_and_programs_write_takes_the_fast_path() {
    for text in [SCENE, &SCENE.replace('\n', "\r\n"), SCENE.trim_end(), ""] {
        assert_eq!(streaming::parse(text).map(in_order), fallback::parse(text).ok().map(in_order));
        assert!(streaming::parse(text).is_some());
    }
}

#[test]
fn a_byte_order_mark_is_no_part_of_a_value() {
    let text = "dpi = \u{feff}96";
    assert!(streaming::parse(text).is_none() && fallback::parse(text).is_err());
}

#[test]
fn a_list_of_objects_between_other_tables_is_split() {
    let text = "a = 'é'\n[[object]]\nb = [1]\n[[object]]\n[[object.object]]\n[c]\n[[object]]";
    assert_eq!(
        entries(parse_chunks(text, 5).unwrap()),
        entries(fallback::parse(text).ok().unwrap())
    );
}

#[rustfmt::skip]
const LINES: [&str; 24] = [
    "[[object]]", "[[object]]", "[[object]]", "[[object]] # c\r", "[[object.object]]", "[object.a]",
    "[object]", "object = [{}]", "[[panel]]", "[b]", "[b.c]", "[b.c.d]", "[[b.c]]", "[c]", "a = 1",
    "b = {}", "c.d = 'x'", "c.e.f = 2", "c = { d.e = 1, d.f = 2 }", "'a' = 2", "e = '''", "'''",
    "f = [", "]",
];

fn check_streaming(text: &str) -> Result<(), TestCaseError> {
    if let Some(parsed) = streaming::parse(text) {
        prop_assert_eq!(
            Some(in_order(parsed)),
            fallback::parse(text).ok().map(in_order),
            "{}",
            text
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(crate::base::testing::seeded(4000))]

    #[test]
    fn tables_are_read_as_by_the_crate_or_not_at_all(
        lines in vec(select(&LINES[..]), 0..9),
        bytes in 1..30_usize,
    ) {
        let text = lines.join("\n");
        check_streaming(&text)?;
        if let Some(parsed) = parse_chunks(&text, bytes) {
            prop_assert_eq!(Some(entries(parsed)), fallback::parse(&text).ok().map(entries));
        }
    }

    #[test]
    fn values_are_read_as_by_the_crate_or_not_at_all(number in "[-+]?[0-9_]{0,3}[.]?[0-9]{0,2}([eE][-+]?[0-9]{0,3})?", string in r#"["'\\n\n\t#]{2,8}"#) {
        check_streaming(&format!("a = {number}"))?;
        check_streaming(&format!("a = [{string}]"))?;
    }

    #[test]
    fn a_scene_with_a_typo_is_read_as_by_the_crate_or_not_at_all(
        place: Index,
        removed in 0..3_usize,
        typed in "[\\[\\]{}\"'\\\\#=,. \n\r\t\0\x7f\x0c0ae_é\u{feff}-]{0,2}",
    ) {
        let start = SCENE.floor_char_boundary(place.index(SCENE.len()));
        let end = SCENE.ceil_char_boundary(start + removed);
        check_streaming(&[&SCENE[..start], &typed, &SCENE[end..]].concat())?;
    }
}
