//! What a scene can ask of a table.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;

use super::columns::{self, is_index, named_axes};
use super::doubts;
use super::heights::{self, Heights};
use super::numbers::Numbers;
use super::options::{Column, TableOptions};
use super::sheet::Sheet;
use super::survey::{Body, Survey};
use crate::error::Diagnostic;

/// A decoded table.
pub struct Table(Sheet);

/// What was read from a table, and any warnings that it may have been meant otherwise.
#[derive(Debug)]
pub struct Extract<T: ?Sized> {
    pub data: Arc<T>,
    pub doubts: Vec<Diagnostic>,
}

impl Table {
    pub fn parse(path: &Path, bytes: Vec<u8>, options: TableOptions) -> Result<Self, Diagnostic> {
        Sheet::new(path, bytes, options).map(Self)
    }

    /// A point a row, from two or three `columns`, or from the default ones if there are none.
    /// A row with an empty or NaN cell gives `DVec3::NAN`; at least one row does not.
    pub fn points(&self, columns: &[Column]) -> Result<Extract<[DVec3]>, Diagnostic> {
        if !matches!(columns.len(), 0 | 2 | 3) {
            return Err(wrong_count("points need 2 or 3", columns));
        }
        let survey = Survey::new(&self.0)?;
        let (body, mut places) = columns::find(&survey, columns)?;
        if columns.is_empty() {
            places = default_columns(&survey, &body)?;
        }
        let mut points = Vec::new();
        Numbers::new(&survey, &body, &places, body.first)?.for_each(|_, values| {
            let point = DVec3::new(values[0], values[1], values.get(2).copied().unwrap_or(0.0));
            points.push(if point.is_nan() { DVec3::NAN } else { point });
        })?;
        if points.iter().all(|point| point.is_nan()) {
            let help = "one of them is empty: check `columns`";
            return Err(self.0.fault("no row has a number in each of the columns", help));
        }
        Ok(Extract { data: points.into(), doubts: doubts::about_rows(&survey, &body, columns) })
    }

    /// A matrix of heights, or with three `columns`, rows of x, y and z that fill a grid.
    pub fn heights(&self, columns: &[Column]) -> Result<Extract<Heights>, Diagnostic> {
        let survey = Survey::new(&self.0)?;
        if !matches!(columns.len(), 0 | 3) {
            return Err(wrong_count("heights need 3", columns));
        }
        if columns.is_empty()
            && let Some(heights) = heights::from_bordered_matrix(&survey)?
        {
            return Ok(Extract { data: heights.into(), doubts: doubts::about_lines(&survey) });
        }
        let (body, places) = columns::find(&survey, columns)?;
        let heights = match columns {
            [] => heights::from_whole_body(&survey, &body)?,
            _ => heights::from_rows(&survey, &body, &places)?,
        };
        let mut doubts = doubts::about_rows(&survey, &body, columns);
        doubts.extend(doubts::about_first_column(&survey, &body, &heights));
        doubts.extend(doubts::about_border(&survey, &body, &heights));
        Ok(Extract { data: heights.into(), doubts })
    }
}

/// This is the scene's fault, so it has no place in the table.
fn wrong_count(need: &str, columns: &[Column]) -> Diagnostic {
    Diagnostic::error(format!("{need} columns, not {}", columns.len()))
        .with_help("list them in the order x, y, z")
}

/// Those headed x, y and z, or else the columns of numbers if there are just two or three.
fn default_columns(survey: &Survey, body: &Body) -> Result<Vec<usize>, Diagnostic> {
    if let Some(places) = named_axes(body) {
        return Ok(places);
    }
    let mut places = survey.numeric.clone();
    if places.len() > 2 {
        places.retain(|&column| !is_index(body, column));
    }
    let (message, help) = match places.len() {
        2 | 3 => return Ok(places),
        1 => (
            "the table has only one column of numbers".to_owned(),
            "points need two: check the cells, or give the `delimiter`",
        ),
        count => (
            format!("the table has {count} columns of numbers"),
            "choose two or three, as in `columns = [1, 2]`",
        ),
    };
    Err(survey.sheet.fault_at(survey.rows[body.first].line, message, help))
}
