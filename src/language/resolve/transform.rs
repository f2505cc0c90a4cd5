//! The steps of `transform`.

use glam::{DAffine3, DMat3, DVec3, DVec4, Vec4Swizzles};

use super::value_reader::{MAX_MAGNITUDE, ResolveResult, ValueReader};
use crate::base::unit_vector;
use crate::geometry::expr::ExprValue;
use crate::language::schema::keywords::MIRRORS;
use crate::language::schema::subtables::{Shear, Transform};
use crate::language::schema::{KeyName, KeySet};

/// The transform that applies `steps` in order, and then `outer`.
pub fn compose(steps: ValueReader, outer: DAffine3) -> ResolveResult<DAffine3> {
    let own = steps.list(step)?.into_iter().fold(DAffine3::IDENTITY, |so_far, step| step * so_far);
    let whole = outer * own;
    if whole.to_cols_array().iter().all(|entry| entry.abs() <= MAX_MAGNITUDE) {
        return Ok(whole);
    }
    Err(steps.node.error("this transform is past the limit of 1e100", "use smaller numbers"))
}

fn step(step: ValueReader) -> ResolveResult<DAffine3> {
    let (table, keys) = (step.table::<Transform>()?, Transform::KEYS);
    let kinds = [keys.translate, keys.scale, keys.rotate, keys.mirror, keys.shear, keys.matrix];
    let given = table.one_of(kinds).map_err(|error| {
        error.with_help("give each its own step, as in [{ rotate = 90 }, { translate = [1, 0] }]")
    })?;
    if table.get(keys.rotate).is_none() && given.iter().any(Option::is_some) {
        table.forbid(&[keys.axis], "without `rotate`")?;
    }
    let matrix = match given {
        [Some(vector), ..] => DAffine3::from_translation(vector.point()?),
        [_, Some(factors), ..] => DAffine3::from_scale(scales(factors)?),
        [_, _, Some(degrees), ..] => {
            rotation(table.read_or(keys.axis, ValueReader::direction, DVec3::Z)?, degrees.number()?)
        }
        [.., Some(plane), _, _] => {
            DAffine3::from_scale(1.0 - 2.0 * DVec3::AXES[plane.keyword(&MIRRORS)?])
        }
        [.., Some(factors), _] => shear(factors)?,
        [.., Some(rows)] => matrix(rows)?,
        _ => {
            let help = format!("give one of: {}", kinds.map(KeyName::as_str).join(", "));
            return Err(step.node.error("this step does nothing", help));
        }
    };
    let about = table.read_or(keys.about, ValueReader::point, DVec3::ZERO)?;
    Ok(DAffine3::from_translation(about) * matrix * DAffine3::from_translation(-about))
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

fn matrix(value: ValueReader) -> ResolveResult<DAffine3> {
    let rows = value.list(ValueReader::numbers)?;
    let rows: Vec<&[f64]> = rows.iter().map(Vec::as_slice).collect();
    let [x, y, z, last] = match rows[..] {
        [&[a, b, c], &[d, e, f], &[g, h, w]] => {
            [[a, b, 0.0, c], [d, e, 0.0, f], [0.0, 0.0, w, 0.0], [g, h, 0.0, w]].map(DVec4::from)
        }
        [x, y, z, last] if rows.iter().all(|row| row.len() == 4) => {
            [x, y, z, last].map(DVec4::from_slice)
        }
        _ => return Err(value.node.mismatch("a 3×3 or 4×4 matrix", "a list of rows, each a list")),
    };
    if last.xyz() != DVec3::ZERO || last.w == 0.0 {
        return Err(value.node.error(
            "a matrix must be affine: its last row all zeros but for the last number",
            "3×3 is for the plane, with the shift in the last column; for space write 4×4",
        ));
    }
    let linear = DMat3::from_cols(x.xyz(), y.xyz(), z.xyz()).transpose();
    Ok(DAffine3::from_mat3_translation(linear / last.w, DVec3::new(x.w, y.w, z.w) / last.w))
}
