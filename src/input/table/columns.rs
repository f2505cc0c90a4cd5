//! Finds the columns that a scene asks for.

use super::cell::narrow;
use super::options::Column;
use super::survey::{Body, Survey};
use crate::error::{Diagnostic, abridged, closest};

/// The body of the table, and where `columns` are in it, counted from 0.
pub fn find<'a>(
    survey: &Survey<'a>,
    columns: &[Column],
) -> Result<(Body<'a>, Vec<usize>), Diagnostic> {
    let sheet = survey.sheet;
    let names = || {
        columns.iter().filter_map(|column| match column {
            Column::Name(name) => Some(name),
            Column::Number(_) => None,
        })
    };
    let found = |body: &Body| names().filter(|name| !matches(&body.names, name).is_empty()).count();
    let mut headed = survey.headed_bodies().filter(|_| sheet.options.header != Some(false));
    let body = match names().count() {
        0 => survey.body()?,
        wanted => match headed.find(|body| found(body) == wanted) {
            Some(body) => body,
            None => survey.body()?,
        },
    };
    let width = survey.rows[body.first..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let place = |column: &Column| match *column {
        Column::Name(ref name) => place_of(survey, &body, name),
        Column::Number(number) if (1..=width).contains(&number) => Ok(number - 1),
        Column::Number(number) => Err(sheet.fault_at(
            survey.rows[body.first].line,
            format!("there is no column {number} among the {width} of this table"),
            "columns count from 1; if the rows are split wrongly, give the `delimiter`",
        )),
    };
    let places = columns.iter().map(place).collect::<Result<_, _>>()?;
    Ok((body, places))
}

/// The columns headed x, y and perhaps z.
pub fn named_axes(body: &Body) -> Option<Vec<usize>> {
    let only = |name| Some(matches(&body.names, name)).filter(|found| found.len() == 1);
    let places: Vec<usize> = ["x", "y", "z"].into_iter().map_while(only).flatten().collect();
    (places.len() >= 2).then_some(places)
}

/// Whether `column` numbers the rows, which pandas and R do under an empty heading.
pub fn is_index(body: &Body, column: usize) -> bool {
    column == 0 && body.names.first().is_some_and(|name| name.is_empty())
}

/// The headings that best match `name`: as written, or else in any case and spacing, or else
/// without a unit in brackets.
fn matches(headings: &[&str], name: &str) -> Vec<usize> {
    let forms: [fn(&str) -> String; 3] = [
        |name| name.replace("\"\"", "\""),
        loosely,
        |name| loosely(name).split(['(', '[']).next().unwrap_or_default().to_owned(),
    ];
    let wanted = [name.to_owned(), loosely(name), loosely(name)];
    let matching = |(form, wanted): (fn(&str) -> String, String)| {
        let places = (0..headings.len()).filter(|&k| form(headings[k]) == wanted);
        Some(places.collect::<Vec<_>>()).filter(|places| !places.is_empty())
    };
    forms.into_iter().zip(wanted).find_map(matching).unwrap_or_default()
}

fn loosely(name: &str) -> String {
    let letters = name.chars().map(narrow).filter(|&c| !c.is_whitespace() && !"_-".contains(c));
    letters.flat_map(char::to_lowercase).collect()
}

fn place_of(survey: &Survey, body: &Body, name: &str) -> Result<usize, Diagnostic> {
    let (sheet, shown) = (survey.sheet, abridged(name));
    let missing = format!("there is no column `{shown}`");
    match (&matches(&body.names, name)[..], body.names.first()) {
        (&[place], _) => Ok(place),
        (&[first, second, ..], _) => Err(sheet.fault_at(
            body.names[second],
            format!("`{shown}` could be column {} or column {}", first + 1, second + 1),
            "give the column's number in `columns`",
        )),
        ([], _) if name.parse::<usize>().is_ok() => Err(sheet.fault_at(
            survey.rows[body.first].line,
            missing,
            "to give a column by its place, leave out the quotes, as in `columns = [1, 2]`",
        )),
        ([], Some(heading)) => Err(sheet.fault_at(heading, missing, advice(survey, body, name))),
        ([], None) => Err(sheet.fault_at(
            survey.rows[body.first].line,
            missing + ": the table has no header with a name for each column",
            "give the columns by number, as in `columns = [1, 2]`",
        )),
    }
}

fn advice(survey: &Survey, body: &Body, name: &str) -> String {
    let headings = || body.names.iter().copied().filter(|heading| !heading.is_empty());
    let listed: Vec<String> = headings().take(12).map(|h| format!("`{}`", abridged(h))).collect();
    let more = if headings().count() > listed.len() { " and more" } else { "" };
    let may_be_garbled = !name.is_ascii() && !headings().all(str::is_ascii);
    match closest(name, headings()).filter(|_| name.chars().count() > 2) {
        _ if may_be_garbled && survey.sheet.options.encoding.is_none() => format!(
            "the columns are {}{more}; if those are garbled, name the file's code page, as in \
             `encoding = \"windows-1251\"`",
            listed.join(", ")
        ),
        Some(heading) => format!("did you mean `{}`?", abridged(heading)),
        None => format!("the columns are {}{more}", listed.join(", ")),
    }
}
