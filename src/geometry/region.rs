//! [`ClipRegion`], the part of space that a clip keeps.

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4, Vec4Swizzles};

use super::expr::{Formula, Interval};
use crate::base::Bounds;

/// The error in a point's height above a plane, as a fraction of the point's largest coordinate.
pub const PLANE_ROUNDING: f64 = 64.0 * f64::EPSILON;

/// The most times that [`ClipRegion::spans`] halves parts of one segment.
const MAX_SPLITS: usize = 1 << 14;

/// A set of points. Clones share their data.
#[derive(Clone, Debug)]
pub enum ClipRegion {
    /// The points whose homogeneous dot product with this is not negative.
    HalfSpace(DVec4),
    Formula(Arc<Condition>),
}

/// A formula that holds where it is finite and not zero.
#[derive(Debug)]
pub struct Condition {
    formula: Arc<Formula<3>>,
    /// From a point to the formula's x, y and z.
    matrix: DMat4,
}

impl ClipRegion {
    /// All but the side of a plane that `normal` points to.
    pub fn behind(at: DVec3, normal: DVec3) -> Self {
        // Scaling first keeps the squared length from overflowing or underflowing.
        let normal = (normal / normal.abs().max_element()).normalize_or_zero();
        Self::HalfSpace((-normal).extend(normal.dot(at)))
    }

    /// The points at which `formula`, a function of x, y and z, is finite and not zero.
    pub fn formula(formula: Formula<3>) -> Self {
        Self::Formula(Arc::new(Condition { formula: Arc::new(formula), matrix: DMat4::IDENTITY }))
    }

    /// Returns the points that `matrix` maps into the region. This means nothing for a point that
    /// it does not give a positive w.
    pub fn preimage(&self, matrix: DMat4) -> Self {
        match self {
            Self::HalfSpace(plane) => Self::HalfSpace(matrix.transpose() * *plane),
            Self::Formula(it) => {
                let (formula, matrix) = (it.formula.clone(), it.matrix * matrix);
                Self::Formula(Arc::new(Condition { formula, matrix }))
            }
        }
    }

    /// A half-space contains the points of its plane, however they are rounded.
    pub fn contains(&self, point: DVec3) -> bool {
        match self {
            Self::HalfSpace(plane) => heights(*plane, [point])[0] >= 0.0,
            Self::Formula(condition) => condition.holds_at(point),
        }
    }

    /// Returns whether all of `bounds` is inside or all is outside, if either can be proved.
    pub fn classify(&self, bounds: Bounds) -> Option<bool> {
        match self {
            Self::HalfSpace(plane) => {
                let heights = heights(*plane, bounds.corners());
                [true, false].into_iter().find(|&is_inside| {
                    heights.iter().all(|&it| if is_inside { it >= 0.0 } else { it < 0.0 })
                })
            }
            Self::Formula(condition) => condition.holds_over(bounds),
        }
    }

    /// Returns the fraction of the way from a point `inside` to one `outside` at which the segment
    /// leaves the region, by bisection. If it leaves several times, this is one of them.
    pub fn exit(&self, inside: DVec3, outside: DVec3) -> f64 {
        let mut bracket = [0.0_f64, 1.0];
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = bracket[0].midpoint(bracket[1]);
            bracket[usize::from(!self.contains(inside + (outside - inside) * middle))] = middle;
        }
        bracket[0]
    }

    /// Returns the parts of a segment that are inside, as increasing ranges of its parameter from 0
    /// to 1. A part or a gap that is shorter than `resolution` may be missed.
    pub fn spans(&self, [start, end]: [DVec3; 2], resolution: f64) -> Vec<[f64; 2]> {
        let mut spans = Vec::<[f64; 2]>::new();
        let mut keep = |[from, to]: [f64; 2]| match spans.last_mut() {
            Some(last) if last[1] == from => last[1] = to,
            _ if from < to => spans.push([from, to]),
            _ => {}
        };
        if let Self::HalfSpace(plane) = self {
            let [a, b] = heights(*plane, [start, end]);
            if a >= 0.0 || b >= 0.0 {
                keep([(a, 0.0), (b, 1.0)].map(|(own, t)| if own >= 0.0 { t } else { a / (a - b) }));
            }
            return spans;
        }
        let (mut stack, mut splits) = (vec![[0.0_f64, 1.0]], 0);
        while let Some(range @ [from, to]) = stack.pop() {
            let ends @ [a, b] = range.map(|t| start + (end - start) * t);
            let is_inside = self.classify(Bounds::from_iter(ends));
            if is_inside.is_none() && to - from > resolution && splits < MAX_SPLITS {
                splits += 1;
                stack.extend([[from.midpoint(to), to], [from, from.midpoint(to)]]);
                continue;
            }
            match ends.map(|point| is_inside.unwrap_or_else(|| self.contains(point))) {
                [true, true] => keep(range),
                [true, false] => keep([from, from + (to - from) * self.exit(a, b)]),
                [false, true] => keep([to - (to - from) * self.exit(b, a), to]),
                [false, false] => {}
            }
        }
        spans
    }
}

impl Condition {
    /// The number of operations in one evaluation.
    pub fn instruction_count(&self) -> usize {
        self.formula.instruction_count()
    }

    fn holds_at(&self, point: DVec3) -> bool {
        let image = self.matrix * point.extend(1.0);
        let value = self.formula.eval((image.xyz() / image.w).to_array());
        value.is_finite() && value != 0.0
    }

    fn holds_over(&self, mut bounds: Bounds) -> Option<bool> {
        if self.matrix != DMat4::IDENTITY {
            let corners = bounds.corners().map(|corner| self.matrix * corner.extend(1.0));
            if !corners.iter().all(|corner| corner.w > 0.0) {
                return None;
            }
            bounds = corners.iter().map(|corner| corner.xyz() / corner.w).collect();
        }
        let ranges = [0, 1, 2].map(|axis| Interval::new(bounds.min[axis], bounds.max[axis]));
        let values = self.formula.bounds(ranges);
        if values.is_empty() || (values.low == 0.0 && values.high == 0.0) {
            return Some(false);
        }
        // The bounds leave out the points at which the formula is undefined.
        (values.is_continuous && !values.contains(0.0)).then_some(true)
    }
}

/// Returns multiples of the points' heights above `plane`, with rounding errors turned to zero.
fn heights<const N: usize>(plane: DVec4, points: [DVec3; N]) -> [f64; N] {
    let magnitude = points.iter().map(|point| point.abs().max_element()).fold(0.0, f64::max);
    let error = PLANE_ROUNDING * magnitude * plane.xyz().abs().max_element();
    points
        .map(|point| plane.dot(point.extend(1.0)))
        .map(|it| if it.abs() <= error { 0.0 } else { it })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::expr::testing::formula;

    fn region(text: &str) -> ClipRegion {
        ClipRegion::formula(formula(text, ["x", "y", "z"]))
    }

    #[test]
    fn a_segment_is_cut_at_every_crossing() {
        let segment = [DVec3::ZERO, 10.0 * DVec3::X];
        for (region, expected) in [
            (ClipRegion::behind(DVec3::X, DVec3::new(2.0, 2.0, 0.0)), &[[0.0, 0.1]][..]),
            (ClipRegion::behind(DVec3::ZERO, DVec3::Y), &[[0.0, 1.0]]),
            (ClipRegion::behind(DVec3::ZERO, DVec3::X), &[]),
            (region("abs(x - 3) > 0.001"), &[[0.0, 0.2999], [0.3001, 1.0]]),
            (region("sqrt(x - 2) < 2"), &[[0.2, 0.6]]),
            (region("1 < x < 2").preimage(DMat4::from_scale(DVec3::splat(0.5))), &[[0.2, 0.4]]),
        ] {
            let spans = region.spans(segment, 1e-5);
            assert_eq!(spans.len(), expected.len(), "{region:?}");
            for (found, expected) in spans.as_flattened().iter().zip(expected.as_flattened()) {
                assert!((found - expected).abs() < 1e-12, "{spans:?}");
            }
        }
    }

    #[test]
    fn a_box_is_inside_only_if_the_formula_is_defined_all_over_it() {
        let bounds = Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE };
        for (text, expected) in [
            ("x < 2", Some(true)),
            ("x > 2", Some(false)),
            ("x < 0", None),
            ("sqrt(x) < 2", None),
            ("ln(x - 2) < 2", Some(false)),
        ] {
            assert_eq!(region(text).classify(bounds), expected, "{text}");
        }
    }
}
