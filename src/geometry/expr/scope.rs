use std::sync::Arc;

use glam::DVec3;

use crate::geometry::curve::Curve;

/// What an expression stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprValue {
    Number(f64),
    Point(DVec3),
}

/// The names that an expression may use. A lookup gives `None` if there is no such name.
pub trait ExprScope {
    /// Why a name that exists has no value, as when its definition is circular.
    type Error;

    fn variable(&self, name: &str) -> Result<Option<ExprValue>, Self::Error>;

    fn curve(&self, id: &str) -> Result<Option<Arc<dyn Curve>>, Self::Error>;

    /// For hints.
    fn variable_names(&self) -> Vec<String>;

    /// For hints.
    fn curve_ids(&self) -> Vec<String>;
}
