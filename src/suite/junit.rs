//! JUnit XML output. A difference is a `failure`, an error an `error`, and an orphan `skipped`.

use std::io::{self, Write};

use super::case::{Case, Status};

pub fn write(out: &mut dyn Write, cases: &[Case]) -> io::Result<()> {
    let count = |tag| cases.iter().filter(|case| element_name(&case.status) == Some(tag)).count();
    let [failures, errors, skipped] = ["failure", "error", "skipped"].map(count);
    let tests = cases.len();
    let totals =
        format!(r#"name="kampyle" tests="{tests}" failures="{failures}" errors="{errors}""#);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, "<testsuites {totals}>\n  <testsuite {totals} skipped=\"{skipped}\">")?;
    for case in cases {
        write!(out, r#"    <testcase classname="kampyle" name="{}">"#, escape_xml(&case.name))?;
        if let Some(tag) = element_name(&case.status) {
            let (label, reason) = (case.status.label(), case.reason().unwrap_or_default());
            let detail = match (&case.status, &case.accept_command) {
                (Status::Error(error), _) => error.to_string(),
                (_, Some(command)) => format!("{reason}\nTo accept: {command}"),
                _ => reason.clone(),
            };
            let [reason, detail] = [reason, detail].map(|text| escape_xml(&text));
            write!(out, r#"<{tag} type="{label}" message="{label}: {reason}">{detail}</{tag}>"#)?;
        }
        writeln!(out, "</testcase>")?;
    }
    writeln!(out, "  </testsuite>\n</testsuites>")
}

fn element_name(status: &Status) -> Option<&'static str> {
    match status {
        Status::Error(_) => Some("error"),
        Status::Orphaned | Status::Pruned => Some("skipped"),
        _ => status.is_failure().then_some("failure"),
    }
}

/// Escapes text for element content or an attribute value. XML 1.0 cannot represent most control
/// characters, so they become U+FFFD.
fn escape_xml(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' | '>' | '&' | '"' | '\t' | '\n' | '\r' => escaped += &format!("&#{};", c as u32),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}
