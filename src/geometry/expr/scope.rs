use std::rc::Rc;
use std::sync::Arc;

use glam::DVec3;

use crate::geometry::curve::Curve;

/// The value of an expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprValue {
    Number(f64),
    Point(DVec3),
}

/// Supplies the variables and curves that an expression refers to. A lookup returns `Ok(None)` for
/// an unknown name.
pub trait ExprScope {
    /// The error for a name that exists but cannot be evaluated, such as a circular definition.
    type Error;

    fn variable(&self, name: &str) -> Result<Option<ExprValue>, Self::Error>;

    fn curve(&self, id: &str) -> Result<Option<Arc<dyn Curve>>, Self::Error>;

    /// The points in which the objects with two ids meet, in order along the first curve. It is an
    /// error if an id is unknown, or if they share more than points.
    fn common_points(&self, ids: [&str; 2]) -> Result<Rc<[DVec3]>, Self::Error>;

    /// All variable names, for "did you mean" suggestions.
    fn variable_names(&self) -> Vec<String>;

    /// All curve ids, for "did you mean" suggestions.
    fn curve_ids(&self) -> Vec<String>;
}
