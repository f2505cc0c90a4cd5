//! The steps of `transform`.

use glam::{DAffine3, DMat3, DVec3, DVec4, Vec4Swizzles};

use super::field::{Field, LARGEST, Reading};
use super::fields::Fields;
use crate::expr::Value;
use crate::format::objects::{SHEAR, STEP};
use crate::format::words::MIRRORS;
use crate::geometry::direction;

/// The steps, first to last, and then `outer`.
pub fn compose(steps: Field, outer: DAffine3) -> Reading<DAffine3> {
    let own = steps.list(step)?.into_iter().fold(DAffine3::IDENTITY, |so_far, step| step * so_far);
    let whole = outer * own;
    if whole.to_cols_array().iter().all(|entry| entry.abs() <= LARGEST) {
        return Ok(whole);
    }
    Err(steps.node.error("this transform is past the limit of 1e100", "use smaller numbers"))
}

fn step(step: Field) -> Reading<DAffine3> {
    let fields = step.table(STEP)?;
    let kinds = ["translate", "scale", "rotate", "mirror", "shear", "matrix"];
    let given = fields.one_of(&kinds).map_err(|error| {
        error.with_help("give each its own step, as in [{ rotate = 90 }, { translate = [1, 0] }]")
    })?;
    let Some((kind, value)) = given else {
        return Err(step
            .node
            .error("this step does nothing", format!("give one of: {}", kinds.join(", "))));
    };
    if kind != "rotate" {
        fields.forbid(&["axis"], "without `rotate`")?;
    }
    let matrix = match kind {
        "translate" => DAffine3::from_translation(value.point()?),
        "scale" => DAffine3::from_scale(scales(value)?),
        "rotate" => rotation(fields.or("axis", Field::direction, DVec3::Z)?, value.number()?),
        "mirror" => DAffine3::from_scale(1.0 - 2.0 * DVec3::AXES[value.word(&MIRRORS)?]),
        "shear" => shear(&value.table(SHEAR)?)?,
        _ => matrix(value)?,
    };
    let about = fields.or("about", Field::point, DVec3::ZERO)?;
    Ok(DAffine3::from_translation(about) * matrix * DAffine3::from_translation(-about))
}

/// Two factors leave z alone, where a point would have z = 0.
fn scales(field: Field) -> Reading<DVec3> {
    let is_spatial = field.node.children().len() == 3;
    Ok(match field.point_or_number()? {
        Value::Number(factor) => DVec3::splat(factor),
        Value::Point(factors) if factors.z == 0.0 && !is_spatial => factors.with_z(1.0),
        Value::Point(factors) => factors,
    })
}

/// Rodrigues's formula, exact for quarter turns and along the axis itself.
fn rotation(axis: DVec3, degrees: f64) -> DAffine3 {
    let turn = direction(degrees);
    let [x, y, z] = DVec3::AXES.map(|vector| {
        let along = axis * axis.dot(vector);
        along + (vector - along) * turn.x + axis.cross(vector) * turn.y
    });
    DAffine3::from_mat3(DMat3::from_cols(x, y, z))
}

fn shear(fields: &Fields) -> Reading<DAffine3> {
    let mut matrix = DMat3::IDENTITY;
    for key in SHEAR {
        let [changed, by] = [0, 1].map(|letter| usize::from(key.name.as_bytes()[letter] - b'x'));
        matrix.col_mut(by)[changed] = fields.or(key.name, Field::number, 0.0)?;
    }
    Ok(DAffine3::from_mat3(matrix))
}

fn matrix(field: Field) -> Reading<DAffine3> {
    let rows = field.list(Field::numbers)?;
    let rows: Vec<&[f64]> = rows.iter().map(Vec::as_slice).collect();
    let [x, y, z, last] = match rows[..] {
        [&[a, b, c], &[d, e, f], &[g, h, w]] => {
            [[a, b, 0.0, c], [d, e, 0.0, f], [0.0, 0.0, w, 0.0], [g, h, 0.0, w]].map(DVec4::from)
        }
        [x, y, z, last] if rows.iter().all(|row| row.len() == 4) => {
            [x, y, z, last].map(DVec4::from_slice)
        }
        _ => return Err(field.node.mismatch("a 3×3 or 4×4 matrix", "a list of rows, each a list")),
    };
    if last.xyz() != DVec3::ZERO || last.w == 0.0 {
        return Err(field.node.error(
            "a matrix must be affine: its last row all zeros but for the last number",
            "3×3 is for the plane, with the shift in the last column; for space write 4×4",
        ));
    }
    let linear = DMat3::from_cols(x.xyz(), y.xyz(), z.xyz()).transpose();
    Ok(DAffine3::from_mat3_translation(linear / last.w, DVec3::new(x.w, y.w, z.w) / last.w))
}
