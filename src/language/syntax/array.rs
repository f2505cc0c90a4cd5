//! Arrays of numbers, which enter a scene without passing through text.

use std::fmt;
use std::sync::Arc;

use crate::base::error::{Diagnostic, Result};

const MAX_AXES: usize = 8;

/// A rectangular array of numbers in row-major order, such as points, faces or heights.
///
/// It can stand wherever a scene has nested lists of numbers. Clones share the numbers, and a
/// scene reads them where they are. NaN is a gap in a `line`, in `points` and in `heights`.
///
/// ```
/// use kampyle::{Array, Loader, Table};
///
/// let heights = Array::new([2, 3], vec![0.0, 1.0, 0.0, 1.0, 5.0, 1.0])?;
/// let scene = Table::new().push("object", Table::object("surface").set("heights", heights));
/// let [_, max] = Loader::new().build(&scene)?.objects()[0].bounds.unwrap();
/// assert_eq!(max.to_array(), [2.0, 1.0, 5.0]);
/// # Ok::<(), kampyle::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Array {
    shape: Box<[usize]>,
    // Unlike an `Arc<[f64]>`, this takes over the caller's buffer without a copy.
    numbers: Arc<Vec<f64>>,
}

impl Array {
    /// Creates an array with the given length along each axis. The last axis varies fastest.
    ///
    /// It is an error if the count of `numbers` is not the product of `shape`, if there are no axes
    /// or more than eight, or if any axis but the first is empty.
    pub fn new(shape: impl Into<Vec<usize>>, numbers: impl Into<Vec<f64>>) -> Result<Self> {
        let (shape, numbers) = (shape.into(), numbers.into());
        let error = |cause: &str, help: &str| {
            let message = format!("an array of shape {shape:?} {cause}");
            Err(Diagnostic::error(message).with_help(help).into())
        };
        if !(1..=MAX_AXES).contains(&shape.len()) {
            return error("has an unsupported number of axes", "give it from 1 to 8");
        }
        // Otherwise an array with no numbers could claim any number of rows.
        if shape[1..].contains(&0) {
            return error("has empty rows", "use the shape [0] for an empty list");
        }
        let count = shape.iter().try_fold(1, |count: usize, &length| count.checked_mul(length));
        if count != Some(numbers.len()) {
            let cause = format!("cannot hold {} numbers", numbers.len());
            return error(&cause, "make the product of the shape equal to the count of numbers");
        }
        Ok(Self::with_shape(shape, numbers))
    }

    /// Like [`Self::new`], for a `shape` that was measured from `numbers`.
    pub(crate) fn with_shape(shape: Vec<usize>, numbers: Vec<f64>) -> Self {
        debug_assert_eq!(shape.iter().product::<usize>(), numbers.len());
        Self { shape: shape.into(), numbers: Arc::new(numbers) }
    }

    /// The length along each axis.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The numbers, in row-major order.
    pub fn numbers(&self) -> &[f64] {
        &self.numbers
    }
}

/// Shows only the shape, since there may be millions of numbers.
impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<array of shape {:?}>", self.shape)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shape_must_describe_the_numbers() {
        assert_eq!(Array::new([0, 3], []).unwrap().shape(), [0, 3]);
        for (shape, count, cause) in [
            (&[2, 3][..], 5, "cannot hold 5 numbers"),
            (&[usize::MAX / 2 + 1, 2], 0, "cannot hold 0 numbers"),
            (&[usize::MAX, 0], 0, "has empty rows"),
            (&[], 1, "number of axes"),
            (&[1; 9], 1, "number of axes"),
        ] {
            let error = Array::new(shape, vec![0.0; count]).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
