//! The steps of `transform`.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::value_reader::{Env, MAX_MAGNITUDE, ResolveResult, ValueReader};
use crate::base::limits::Limit;
use crate::base::unit_vector;
use crate::geometry::curve::Curve;
use crate::geometry::expr::ExprValue;
use crate::language::schema::keywords::MIRRORS;
use crate::language::schema::subtables::{PlaneProjection, Shear, Transform};
use crate::language::schema::{KeyName, KeySet};
use crate::scene::TransformedCurve;
use crate::scene::modifiers::{Placement, ProjectiveMap};

/// Each can split an outline in two, at the plane that it sends to infinity.
const MAPS: Limit = Limit {
    max: 6,
    unit: "projective steps on one object, with those of its groups,",
    help: "use fewer; `matrix` steps count as one unless a `clip` or a `project` is between them",
};

/// An angle, in radians, or a relative distance that is zero but for rounding.
const ROUNDING: f64 = 1e-12;

enum Step {
    Affine(DAffine3),
    /// A homogeneous matrix that is not affine, or that flattens space.
    Projective(DMat4),
    /// A matrix that gives a positive weight to what the rays from its centre reach.
    Central(DMat4),
}

/// The placement that applies `steps` in order, and then `outer`.
pub fn before(steps: ValueReader, outer: &Placement) -> ResolveResult<Placement> {
    let all = steps.list(step)?;
    let mut placement = outer.clone();
    for run in all.chunk_by(|a, b| a.affine().and(b.affine()).is_some()).rev() {
        placement = match run[0] {
            Step::Projective(matrix) => placement.after_map(ProjectiveMap::new(matrix)),
            Step::Central(matrix) => placement.after_map(ProjectiveMap::one_sided(matrix)),
            Step::Affine(_) => {
                let steps = run.iter().filter_map(Step::affine);
                placement.after_transform(steps.fold(DAffine3::IDENTITY, |sum, step| step * sum))
            }
        };
        MAPS.check(placement.map_count() as u64).map_err(|error| steps.node.locate(error))?;
    }
    let entries = placement.matrix().to_cols_array();
    if !entries.iter().all(|entry| entry.abs() <= MAX_MAGNITUDE) {
        let message = "this transform is past the limit of 1e100";
        return Err(steps.node.error(message, "use smaller numbers"));
    }
    Ok(placement)
}

/// Whether any of `steps` is of a kind that can be projective.
pub fn may_be_projective(steps: ValueReader) -> bool {
    let keys = [Transform::KEYS.matrix, Transform::KEYS.project];
    steps.node.children().any(|step| keys.iter().any(|key| step.get(key.as_str()).is_some()))
}

impl Step {
    fn affine(&self) -> Option<DAffine3> {
        if let Self::Affine(transform) = *self { Some(transform) } else { None }
    }

    /// The same step, moved so that it treats `point` as it did the origin.
    fn about(self, point: DVec3) -> Self {
        let [there, back] = [point, -point].map(DAffine3::from_translation);
        match self {
            Self::Affine(transform) => Self::Affine(there * transform * back),
            Self::Projective(matrix) => Self::Projective(there * matrix * back),
            Self::Central(matrix) => Self::Central(there * matrix * back),
        }
    }
}

impl Env<'_> {
    /// The homogeneous matrix from the world to the enclosing group's coordinates, if there is one.
    pub fn world_to_group(&self) -> Option<DMat4> {
        let inverse = match (self.group_map, self.group_transform) {
            (Some(map), _) => {
                // The determinant of a projection is zero only to within rounding.
                let inverse = map.try_inverse()?;
                let terms = map.abs() * inverse.abs();
                (0..4).all(|index| terms.col(index)[index] < 1e12).then_some(inverse)?
            }
            (None, Some(transform)) => transform.inverse().into(),
            (None, None) => DMat4::IDENTITY,
        };
        inverse.is_finite().then_some(inverse)
    }

    /// A curve of the world in the enclosing group's coordinates, if that has an inverse.
    pub fn curve_in_group(&self, curve: TransformedCurve) -> Option<Arc<dyn Curve>> {
        Some(Arc::new(curve.projected(self.world_to_group()?)))
    }
}

fn step(step: ValueReader) -> ResolveResult<Step> {
    let (table, keys) = (step.table::<Transform>()?, Transform::KEYS);
    let kinds = [
        keys.translate,
        keys.scale,
        keys.rotate,
        keys.mirror,
        keys.shear,
        keys.matrix,
        keys.project,
    ];
    let given = table.one_of(kinds).map_err(|error| {
        error.with_help("give each its own step, as in [{ rotate = 90 }, { translate = [1, 0] }]")
    })?;
    if table.get(keys.rotate).is_none() && given.iter().any(Option::is_some) {
        table.forbid(&[keys.axis], "without `rotate`")?;
    }
    let at_origin = match given {
        [Some(vector), ..] => Step::Affine(DAffine3::from_translation(vector.point()?)),
        [_, Some(factors), ..] => Step::Affine(DAffine3::from_scale(scales(factors)?)),
        [_, _, Some(degrees), ..] => {
            let axis = table.read_or(keys.axis, ValueReader::direction, DVec3::Z)?;
            Step::Affine(rotation(axis, degrees.number()?))
        }
        [_, _, _, Some(plane), ..] => {
            Step::Affine(DAffine3::from_scale(1.0 - 2.0 * DVec3::AXES[plane.keyword(&MIRRORS)?]))
        }
        [.., Some(factors), _, _] => Step::Affine(shear(factors)?),
        [.., Some(rows), _] => matrix(rows)?,
        [.., Some(rays)] => projection(rays)?,
        _ => {
            let help = format!("give one of: {}", kinds.map(KeyName::as_str).join(", "));
            return Err(step.node.error("this step does nothing", help));
        }
    };
    Ok(at_origin.about(table.read_or(keys.about, ValueReader::point, DVec3::ZERO)?))
}

/// Two factors leave z unchanged. Read as a point, they would scale z by 0.
fn scales(value: ValueReader) -> ResolveResult<DVec3> {
    let is_spatial = value.node.children().len() == 3;
    Ok(match value.point_or_number()? {
        ExprValue::Number(factor) => DVec3::splat(factor),
        ExprValue::Point(factors) if factors.z == 0.0 && !is_spatial => factors.with_z(1.0),
        ExprValue::Point(factors) => factors,
    })
}

/// Rodrigues' rotation formula, in a form that is exact for quarter turns and along the axis.
fn rotation(axis: DVec3, degrees: f64) -> DAffine3 {
    let turn = unit_vector(degrees);
    let [x, y, z] = DVec3::AXES.map(|vector| {
        let along = axis * axis.dot(vector);
        along + (vector - along) * turn.x + axis.cross(vector) * turn.y
    });
    DAffine3::from_mat3(DMat3::from_cols(x, y, z))
}

fn shear(value: ValueReader) -> ResolveResult<DAffine3> {
    let (table, keys) = (value.table::<Shear>()?, Shear::KEYS);
    let [xy, xz, yx, yz, zx, zy] = [keys.xy, keys.xz, keys.yx, keys.yz, keys.zx, keys.zy]
        .map(|key| table.read_or(key, ValueReader::number, 0.0));
    let rows = [[1.0, xy?, xz?], [yx?, 1.0, yz?], [zx?, zy?, 1.0]];
    Ok(DAffine3::from_mat3(DMat3::from_cols_array_2d(&rows).transpose()))
}

fn matrix(value: ValueReader) -> ResolveResult<Step> {
    let rows = value.list(ValueReader::numbers)?;
    let rows: Vec<&[f64]> = rows.iter().map(Vec::as_slice).collect();
    let [x, y, z, last] = match rows[..] {
        [&[a, b, c], &[d, e, f], &[g, h, w]] => {
            // Heights are scaled by an entry of the last row, so that any multiple of the matrix is
            // the same map of space too.
            let z = [w, h].into_iter().find(|&entry| entry != 0.0).unwrap_or(g);
            [[a, b, 0.0, c], [d, e, 0.0, f], [0.0, 0.0, z, 0.0], [g, h, 0.0, w]].map(DVec4::from)
        }
        [x, y, z, last] if rows.iter().all(|row| row.len() == 4) => {
            [x, y, z, last].map(DVec4::from_slice)
        }
        _ => return Err(value.node.mismatch("a 3×3 or 4×4 matrix", "a list of rows, each a list")),
    };
    if last == DVec4::ZERO {
        return Err(value.node.error(
            "the last row of this matrix is zero, so it sends every point to infinity",
            "end the last row with 1; 3×3 is for the plane, and 4×4 for space",
        ));
    } else if last.xyz() != DVec3::ZERO {
        return Ok(Step::Projective(DMat4::from_cols(x, y, z, last).transpose()));
    }
    let linear = DMat3::from_cols(x.xyz(), y.xyz(), z.xyz()).transpose();
    let shift = DVec3::new(x.w, y.w, z.w);
    Ok(Step::Affine(DAffine3::from_mat3_translation(linear / last.w, shift / last.w)))
}

fn projection(value: ValueReader) -> ResolveResult<Step> {
    let (table, keys) = (value.table::<PlaneProjection>()?, PlaneProjection::KEYS);
    let at = table.read_or(keys.at, ValueReader::point, DVec3::ZERO)?;
    let normal = table.read_or(keys.normal, ValueReader::direction, DVec3::Z)?;
    let plane = normal.extend(-normal.dot(at));
    match table.one_of([keys.from, keys.direction])? {
        [Some(value), _] => {
            let from = value.point()?;
            if normal.dot(from - at).abs() <= ROUNDING * normal.abs().dot(from.abs() + at.abs()) {
                let message = "this point lies in the plane, so its rays never cross it";
                return Err(value.node.error(message, "move it off the plane"));
            }
            Ok(Step::Central(projection_matrix(from.extend(1.0), plane)))
        }
        [_, Some(value)] => {
            let direction = value.direction()?;
            if normal.dot(direction).abs() <= ROUNDING {
                let message = "this direction is parallel to the plane, so its rays never cross it";
                return Err(value.node.error(message, "turn it toward the plane, or give `normal`"));
            }
            Ok(Step::Projective(projection_matrix(direction.extend(0.0), plane)))
        }
        [None, None] => Err(value.node.error(
            "`project` needs `from` or `direction`",
            "give from = [x, y, z] for rays from a point, or direction = [x, y, z] for parallel rays",
        )),
    }
}

/// The projection onto `plane` from a homogeneous `center`. The points of the plane keep weight 1.
fn projection_matrix(center: DVec4, plane: DVec4) -> DMat4 {
    let along = center / plane.dot(center);
    let [x, y, z, w] = [0, 1, 2, 3].map(|axis| DVec4::AXES[axis] - along * plane[axis]);
    DMat4::from_cols(x, y, z, w)
}
