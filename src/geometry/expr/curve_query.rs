//! The functions that evaluate a curve by its id: `point`, `derivative`, `tangent` and `normal`.

use glam::DVec3;

use crate::geometry::curve::Curve;

/// A quantity that an expression can read from a curve.
#[derive(Clone, Copy, Debug)]
pub enum CurveQuery {
    Point,
    Derivative,
    Tangent,
    Normal,
}

const QUERIES: [(&str, CurveQuery); 4] = [
    ("point", CurveQuery::Point),
    ("derivative", CurveQuery::Derivative),
    ("tangent", CurveQuery::Tangent),
    ("normal", CurveQuery::Normal),
];

impl CurveQuery {
    pub fn from_name(name: &str) -> Option<Self> {
        QUERIES.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        QUERIES.iter().map(|entry| entry.0)
    }

    /// The quantity at `t`. It is not finite where it is undefined.
    pub fn evaluate(self, curve: &dyn Curve, t: f64) -> DVec3 {
        match self {
            Self::Point => curve.eval(t),
            Self::Derivative => curve.derivative(t, 1),
            Self::Tangent => curve.tangent(t).unwrap_or(DVec3::NAN),
            Self::Normal => normal(curve, t).unwrap_or(DVec3::NAN),
        }
    }
}

/// The principal normal of a space curve. For a curve in a plane of constant z, or where the curve
/// is straight, it is the left normal instead. That does not flip at an inflection, so an
/// annotation stays on the same side of the curve.
fn normal(curve: &dyn Curve, t: f64) -> Option<DVec3> {
    /// The z component of a unit tangent up to which it counts as horizontal.
    const MAX_TILT: f64 = 1e-12;
    /// Where in the domain to test the tangent: unevenly, to avoid aliasing with a periodic curve.
    const TEST_FRACTIONS: [f64; 6] = [0.0, 0.19, 0.41, 0.67, 0.87, 1.0];
    /// The curve is straight if its curvature would turn it by fewer radians over the whole domain.
    const MIN_TURN: f64 = 1e-9;

    let tangent = curve.tangent(t)?;
    let (start, end) = curve.domain().into_inner();
    let leaves_plane = |s: f64| {
        let velocity = curve.derivative(start + s * (end - start), 1);
        velocity.z.abs() > MAX_TILT * velocity.length()
    };
    let is_horizontal =
        tangent.z.abs() <= MAX_TILT && !TEST_FRACTIONS.into_iter().any(leaves_plane);
    let curvature = curve.curvature(t).filter(|curvature| {
        !is_horizontal
            && curvature.length() * curve.derivative(t, 1).length() * (end - start) > MIN_TURN
    });
    Some(curvature.unwrap_or(DVec3::Z.cross(tangent)).normalize_or(DVec3::X))
}
