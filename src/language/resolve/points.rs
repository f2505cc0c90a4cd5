//! Lists of points: written in place, named by a variable, or read from a file.

use std::sync::Arc;

use glam::DVec3;

use super::context::VariableValue;
use super::value_reader::{MAX_MAGNITUDE, ResolveResult, ValueReader};
use crate::import::Files;
use crate::language::syntax::{Array, Node, NodeValue};

impl ValueReader<'_> {
    /// Points, in which a gap is a point that is not finite.
    pub fn points_with_gaps(self) -> ResolveResult<Arc<[DVec3]>> {
        let mismatch = || {
            self.node.mismatch("a list of points", r#"[[0, 0], [1, 2]], or { file = "data.csv" }"#)
        };
        match self.node.value() {
            NodeValue::List(_) => match self.node.as_array().and_then(valid_points) {
                Some(points) => Ok(points.collect()),
                None => self.list(Self::point_or_gap).map(Arc::from),
            },
            NodeValue::Table(_) => {
                let points = self.read_data_file(Files::points)?.data.clone();
                self.check_magnitudes(points.iter().flat_map(DVec3::to_array))?;
                Ok(points)
            }
            NodeValue::Text(name) => {
                let value = self.env.variable_value(name.trim()).transpose();
                match value.map_err(|error| self.node.locate(error))? {
                    Some(VariableValue::Points(points)) => Ok(points),
                    _ => Err(mismatch()),
                }
            }
            _ => Err(mismatch()),
        }
    }

    /// Like [`Self::points_with_gaps`], for points that are joined into a line.
    pub fn line_points(self) -> ResolveResult<Arc<[DVec3]>> {
        if let NodeValue::Table(_) = self.node.value()
            && let Some(warning) = &self.read_data_file(Files::points)?.line_warning
        {
            self.env.context.warnings.add(warning.clone());
        }
        self.points_with_gaps()
    }

    /// Points with no gaps.
    pub fn points(self) -> ResolveResult<Vec<DVec3>> {
        if let Some(points) = self.node.as_array().and_then(valid_points) {
            return Ok(points.collect());
        }
        if self.node.is_list() {
            return self.list(Self::point);
        }
        let points = self.points_with_gaps()?;
        let Some(gap) = points.iter().position(|point| !point.is_finite()) else {
            return Ok(points.to_vec());
        };
        let message = match self.node.as_text() {
            Some(name) => format!("row {} of `{name}` has an empty, null or NaN cell", gap + 1),
            None => format!("row {} of this table's data has a missing value", gap + 1),
        };
        let help = "fill it in or remove the row: only `line` and `points` can have gaps";
        Err(self.node.error(message, help))
    }

    fn point_or_gap(self) -> ResolveResult<DVec3> {
        let coordinates = self.node.children();
        match self.node.value() {
            NodeValue::Null => Ok(DVec3::NAN),
            NodeValue::List(2 | 3) if coordinates.clone().any(Node::is_gap) => {
                let mut others = coordinates.filter(|coordinate| !coordinate.is_gap());
                others.try_for_each(|coordinate| self.env.reader(coordinate).number().map(drop))?;
                Ok(DVec3::NAN)
            }
            _ => self.point(),
        }
    }
}

/// The rows of `array`, if every one is a finite point. This is a fast path: any other array is
/// read row by row, which finds its gaps and errors.
fn valid_points(array: &Array) -> Option<impl Iterator<Item = DVec3>> {
    let &[_, columns @ (2 | 3)] = array.shape() else { return None };
    let point = |row: &[f64]| DVec3::new(row[0], row[1], row.get(2).copied().unwrap_or(0.0));
    let is_valid = array.numbers().iter().all(|number| number.abs() <= MAX_MAGNITUDE);
    is_valid.then(|| array.numbers().chunks_exact(columns).map(point))
}
