//! The lines on which two surfaces meet.

use std::rc::Rc;

use super::object_reader::ObjectReader;
use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::intersection::SurfaceIntersection;
use crate::language::resolve::named_objects::NamedObject;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::KeySet;
use crate::language::schema::objects::IntersectionCurve;
use crate::scene::{Outline, Subpath};

impl ObjectReader<'_> {
    pub fn intersection_curve(&self) -> ResolveResult<Outline> {
        let ids = self.table.required(IntersectionCurve::KEYS.of)?;
        let (env, context) = (ids.env, ids.env.context);
        // Both are looked up before either fails, so that one more pass finds both.
        let [first, second] = ids.pair(|id| Ok(named_surface(id)))?;
        let pair = [first?, second?];
        if Rc::ptr_eq(&pair[0], &pair[1]) {
            return Err(ids.node.error("these ids name the same object", "name two objects"));
        }
        let found = context.ids.borrow().intersector.surfaces(&pair);
        let found = found.map_err(|error| ids.node.locate(error))?;
        if found.curves.is_empty() {
            let (message, help) = describe_absence(&found);
            context.warn(ids.node, message, help);
        }
        let to_group = env.world_to_group();
        let subpath = |curve: &PiecewiseBezier| {
            let closed = curve.eval(0.0) == curve.eval(1.0);
            Some(Subpath { curve: curve.clone().transformed(to_group?)?, closed })
        };
        let subpaths =
            found.curves.iter().map(subpath).collect::<Option<_>>().ok_or_else(|| {
                let message =
                    "this curve cannot be drawn in a group whose transform has no inverse";
                ids.node.error(message, "move it out of the group")
            })?;
        Ok(Outline::Path(subpaths))
    }
}

fn named_surface(id: ValueReader) -> ResolveResult<Rc<NamedObject>> {
    let named = id.named_with_members()?;
    if named.surfaces().map_err(|error| id.node.locate(error))?.is_empty() {
        let help = "name a solid, a surface, a plane or a filled shape; \
                    for the point where a curve meets one, write `intersect(id, id)`";
        return Err(id.node.error(format!("`{}` has no surface", id.interpolated()?), help));
    }
    Ok(named)
}

/// Returns the warning, and its help, for surfaces that meet in no curve.
fn describe_absence(found: &SurfaceIntersection) -> (&'static str, &'static str) {
    if found.is_coincident {
        ("these surfaces coincide, so there is no curve to draw", "move one of them")
    } else if found.points.is_empty() {
        ("these surfaces do not meet, so there is no curve to draw", "move or enlarge one of them")
    } else {
        let help = "for a point where they touch, write `intersect(id, id)`";
        ("these surfaces only touch, so there is no curve to draw", help)
    }
}
