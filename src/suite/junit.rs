//! JUnit XML: a difference is a `failure`, a fault an `error`, and an orphan is `skipped`.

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

/// For content and attributes alike. XML has no way to write most control characters.
fn escape_xml(text: &str) -> String {
    let mut escape_xml = String::new();
    for c in text.chars() {
        match c {
            '<' | '>' | '&' | '"' | '\t' | '\n' | '\r' => escape_xml += &format!("&#{};", c as u32),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escape_xml.push(char::REPLACEMENT_CHARACTER),
            _ => escape_xml.push(c),
        }
    }
    escape_xml
}
