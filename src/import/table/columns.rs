//! Finds the columns that a scene asks for.

use super::cell::to_half_width;
use super::options::Column;
use super::structure::{TableBody, TableStructure};
use crate::base::error::{Diagnostic, abbreviate, did_you_mean};

/// Returns the body of the table, and the index of each of `columns`, counted from 0.
pub fn find<'a>(
    structure: &TableStructure<'a>,
    columns: &[Column],
) -> Result<(TableBody<'a>, Vec<usize>), Diagnostic> {
    let text = structure.text;
    let names = || {
        columns.iter().filter_map(|column| match column {
            Column::Name(name) => Some(name),
            Column::Number(_) => None,
        })
    };
    let found = |body: &TableBody| {
        names().filter(|name| !matching_columns(&body.names, name).is_empty()).count()
    };
    let mut headed = structure.candidate_bodies().filter(|_| text.options.header != Some(false));
    let body = match names().count() {
        0 => structure.detect_body()?,
        wanted => match headed.find(|body| found(body) == wanted) {
            Some(body) => body,
            None => structure.detect_body()?,
        },
    };
    let width =
        structure.rows[body.first_row..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let index = |column: &Column| match *column {
        Column::Name(ref name) => index_of_name(structure, &body, name),
        Column::Number(number) if (1..=width).contains(&number) => Ok(number - 1),
        Column::Number(number) => Err(text.error_at(
            structure.rows[body.first_row].line,
            format!("there is no column {number} in this table, which has {width}"),
            "columns count from 1; if the rows are split wrongly, give the `delimiter`",
        )),
    };
    let indices = columns.iter().map(index).collect::<Result<_, _>>()?;
    Ok((body, indices))
}

/// The indices of the columns named x, y and, if there is one, z.
pub fn named_axes(body: &TableBody) -> Option<Vec<usize>> {
    let only = |name| Some(matching_columns(&body.names, name)).filter(|found| found.len() == 1);
    let indices: Vec<usize> = ["x", "y", "z"].into_iter().map_while(only).flatten().collect();
    (indices.len() >= 2).then_some(indices)
}

/// The indices of the headings that match `name`. Three comparisons are tried in turn until one
/// finds a match: exact, ignoring case and spacing, and also ignoring a unit in brackets.
fn matching_columns(headings: &[&str], name: &str) -> Vec<usize> {
    let forms: [fn(&str) -> String; 3] = [
        |name| name.replace("\"\"", "\""),
        normalize_name,
        |name| normalize_name(name).split(['(', '[']).next().unwrap_or_default().to_owned(),
    ];
    let wanted = [name.to_owned(), normalize_name(name), normalize_name(name)];
    let matching = |(form, wanted): (fn(&str) -> String, String)| {
        let indices = (0..headings.len()).filter(|&k| form(headings[k]) == wanted);
        Some(indices.collect::<Vec<_>>()).filter(|indices| !indices.is_empty())
    };
    forms.into_iter().zip(wanted).find_map(matching).unwrap_or_default()
}

/// Converts a name to lower case and half width, and removes spaces, `_` and `-`.
fn normalize_name(name: &str) -> String {
    let letters =
        name.chars().map(to_half_width).filter(|&c| !c.is_whitespace() && !"_-".contains(c));
    letters.flat_map(char::to_lowercase).collect()
}

fn index_of_name(
    structure: &TableStructure,
    body: &TableBody,
    name: &str,
) -> Result<usize, Diagnostic> {
    let (text, shown) = (structure.text, abbreviate(name));
    let missing = format!("there is no column `{shown}`");
    match (&matching_columns(&body.names, name)[..], body.names.first()) {
        (&[index], _) => Ok(index),
        (&[first, second, ..], _) => Err(text.error_at(
            body.names[second],
            format!("`{shown}` could be column {} or column {}", first + 1, second + 1),
            "give the column's number in `columns`",
        )),
        ([], _) if name.parse::<usize>().is_ok() => Err(text.error_at(
            structure.rows[body.first_row].line,
            missing,
            "to select a column by number, leave out the quotes, as in `columns = [1, 2]`",
        )),
        ([], Some(heading)) => {
            Err(text.error_at(heading, missing, missing_column_help(structure, body, name)))
        }
        ([], None) => Err(text.error_at(
            structure.rows[body.first_row].line,
            missing + ": the table has no header with a name for each column",
            "give the columns by number, as in `columns = [1, 2]`",
        )),
    }
}

fn missing_column_help(structure: &TableStructure, body: &TableBody, name: &str) -> String {
    let headings = || body.names.iter().copied().filter(|heading| !heading.is_empty());
    let listed: Vec<String> = headings().take(12).map(|h| format!("`{}`", abbreviate(h))).collect();
    let more = if headings().count() > listed.len() { " and more" } else { "" };
    let may_be_garbled = !name.is_ascii() && !headings().all(str::is_ascii);
    match did_you_mean(name, headings()).filter(|_| name.chars().count() > 2) {
        _ if may_be_garbled && structure.text.options.encoding.is_none() => format!(
            "the columns are {}{more}; if those are garbled, name the file's code page, as in \
             `encoding = \"windows-1251\"`",
            listed.join(", ")
        ),
        Some(hint) => hint,
        None => format!("the columns are {}{more}", listed.join(", ")),
    }
}
