//! Errors in the arguments of a surface, and the checks that raise them.

use crate::base::error::Diagnostic;
use crate::base::limits;

/// Why a surface cannot be made from what was given.
#[derive(Clone, Debug)]
pub struct SurfaceError {
    pub argument: SurfaceArgument,
    pub diagnostic: Diagnostic,
}

/// The argument that caused an error, so that the scene reader can point at its source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SurfaceArgument {
    Size,
    Radius,
    Height,
    TubeRadius,
    Formula,
    /// The range of u (0) or of v (1).
    Range(usize),
    Samples,
    Points,
    Degree,
    Knots,
    Weights,
    Curve,
    Axis,
    Angles,
    Vector,
}

impl SurfaceArgument {
    pub(super) fn error(self, message: impl Into<String>, help: impl Into<String>) -> SurfaceError {
        SurfaceError { argument: self, diagnostic: Diagnostic::error(message).with_help(help) }
    }

    /// Requires a length above zero.
    pub(super) fn require_positive(self, noun: &str, length: f64) -> Result<(), SurfaceError> {
        if length > 0.0 && length.is_finite() {
            return Ok(());
        }
        Err(self.error(format!("{noun} must be positive, but is {length}"), "use a number above 0"))
    }

    /// Requires a grid of `cells`, at two triangles each, to be within the triangle limit.
    pub(super) fn require_within_limit(self, cells: [usize; 2]) -> Result<(), SurfaceError> {
        let triangles = (cells[0] as u64).saturating_mul(cells[1] as u64).saturating_mul(2);
        let checked = limits::TRIANGLES.check(triangles);
        checked.map_err(|exceeded| self.error(exceeded.message(), "use fewer points or samples"))
    }

    /// Requires two or more rows of equal length, at least two. Returns the number of rows and
    /// their length.
    pub(super) fn require_rectangular<T>(
        self,
        rows: &[Vec<T>],
    ) -> Result<[usize; 2], SurfaceError> {
        let (count, length) = (rows.len(), rows.first().map_or(0, Vec::len));
        if let Some(index) = rows.iter().position(|row| row.len() != length) {
            let message = format!(
                "the rows of a grid must be equally long, but row 1 has {length} entries and \
                 row {} has {}",
                index + 1,
                rows[index].len()
            );
            return Err(self.error(message, "give every row the same number of entries"));
        }
        if count.min(length) < 2 {
            let message = format!("a grid must be at least 2 by 2, but is {count} by {length}");
            return Err(self.error(message, "give two or more rows of two or more entries"));
        }
        Ok([count, length])
    }
}

impl From<SurfaceError> for Diagnostic {
    fn from(error: SurfaceError) -> Self {
        error.diagnostic
    }
}
