use glam::DVec3;

use crate::geometry::curve::Curve;

/// What an expression can ask of a named curve.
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

    /// The answer at `t`, which is not finite if there is none.
    pub fn evaluate(self, curve: &dyn Curve, t: f64) -> DVec3 {
        match self {
            Self::Point => curve.eval(t),
            Self::Derivative => curve.derivative(t, 1),
            Self::Tangent => curve.tangent(t).unwrap_or(DVec3::NAN),
            Self::Normal => normal(curve, t).unwrap_or(DVec3::NAN),
        }
    }
}

/// The principal normal in space. In a level plane it is the left normal, which does not flip at
/// an inflection, so that an annotation stays on its side.
fn normal(curve: &dyn Curve, t: f64) -> Option<DVec3> {
    let tangent = curve.tangent(t)?;
    let (start, end) = curve.domain().into_inner();
    let leaves_plane = |s: f64| {
        let velocity = curve.derivative(start + s * (end - start), 1);
        velocity.z.abs() > 1e-12 * velocity.length()
    };
    let is_horizontal = tangent.z.abs() <= 1e-12
        && ![0.0, 0.19, 0.41, 0.67, 0.87, 1.0].into_iter().any(leaves_plane);
    let curvature = curve.curvature(t).filter(|curvature| {
        !is_horizontal
            && curvature.length() * curve.derivative(t, 1).length() * (end - start) > 1e-9
    });
    Some(curvature.unwrap_or(DVec3::Z.cross(tangent)).normalize_or(DVec3::X))
}
