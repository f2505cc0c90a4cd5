//! Writes the report page for the cases of a run.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::suite::case::{Case, Status, Subject};

/// The most PNG data to embed, so that a browser can still open the page. A case that would exceed
/// it is listed without pictures.
const PICTURE_BUDGET: usize = 200 << 20;

/// The page's JavaScript modules, each after those that it imports.
const MODULES: [&str; 11] = [
    include_str!("dom.js"),
    include_str!("address.js"),
    include_str!("details.js"),
    include_str!("list.js"),
    include_str!("png.js"),
    include_str!("picture.js"),
    include_str!("viewer.js"),
    include_str!("gestures.js"),
    include_str!("readout.js"),
    include_str!("stage.js"),
    include_str!("page.js"),
];

pub fn write(out: &mut dyn Write, cases: &[Case], summary: &str) -> io::Result<()> {
    out.write_all(include_bytes!("page.html"))?;
    writeln!(out, "<style>\n{}</style>", include_str!("page.css"))?;
    write_data(out, "summary", &json!(summary))?;
    let mut budget = PICTURE_BUDGET;
    for case in cases {
        write_data(out, "case", &case_to_json(case, &mut budget))?;
    }
    write_script(out)
}

/// Joins the modules into one, since an embedded module cannot import another. So each `import`
/// must fit on one line, and no two modules may declare the same name.
fn write_script(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<script type="module">"#)?;
    let lines = MODULES.iter().flat_map(|module| module.lines());
    for line in lines.filter(|line| !line.starts_with("import ")) {
        writeln!(out, "{line}")?;
    }
    writeln!(out, "</script>")
}

/// Embeds JSON in a `<script>` element. Every `<` is escaped, so the data cannot close the element.
fn write_data(out: &mut dyn Write, class: &str, data: &Value) -> io::Result<()> {
    let data = data.to_string().replace('<', r"\u003c");
    writeln!(out, r#"<script type="application/json" class="{class}">{data}</script>"#)
}

fn case_to_json(case: &Case, budget: &mut usize) -> Value {
    let pictures = [&case.pictures.expected, &case.pictures.actual, &case.pictures.difference];
    let bytes = pictures.into_iter().flatten().map(Vec::len).sum();
    let remaining = budget.checked_sub(bytes);
    *budget = remaining.unwrap_or(*budget);
    let [expected, actual, difference] =
        pictures.map(|png| remaining.and(png.as_ref()).map(|png| BASE64_STANDARD.encode(png)));

    let mut notes: Vec<String> = case.warnings.iter().map(ToString::to_string).collect();
    if let Status::Error(error) = &case.status {
        notes.insert(0, error.to_string());
    }
    if remaining.is_none() {
        notes.push("No pictures: the report is at its size limit. Run fewer cases.".into());
    }
    let (reason, accept) = match case.status {
        Status::Passed => (Some("it matches, so its pictures are not kept".into()), None),
        _ => (case.reason(), case.accept_command.as_ref()),
    };
    json!({
        "name": case.name,
        "status": case.status.label(),
        "isFailure": case.status.is_failure(),
        "isModel": case.subject == Subject::Model,
        "reason": reason,
        "bounds": case.statistics.and_then(|s| s.bounds).map(|b| [b.x, b.y, b.width, b.height]),
        "notes": notes,
        "accept": accept,
        "pictures": { "expected": expected, "actual": actual, "difference": difference },
    })
}
