//! The part of an object that is hatched.

use std::sync::Arc;

use glam::DVec3;

use super::hatch::Hatch;
use super::object::{BoundsAccuracy, Object, Shape, bounding_polylines, polylines_at};
use super::outline::Outline;
use super::solid::Solid;
use super::world::WorldSolid;

/// The border of a solid's cut faces is found to this fraction of the solid's size.
const TOLERANCE: f64 = 2e-3;

/// The side from which a flat shape is taken to be seen: from above, or else the front or the right.
const TOWARD_VIEWER: DVec3 = DVec3::new(1e-4, -1e-2, 1.0);

/// A piece of the border of a hatched region, in world coordinates.
#[derive(Clone, Copy, Debug)]
pub struct BorderSegment {
    pub ends: [DVec3; 2],
    /// The unit normal of the region there, on the side from which its hatching is seen.
    pub normal: DVec3,
}

impl Object {
    /// Returns the hatch of its fill, or of each of its cut parts.
    pub fn hatches(&self) -> impl Iterator<Item = &Arc<Hatch>> {
        let (own, parts) = match &self.shape {
            Shape::Outlined(outlined) => (outlined.hatch.as_ref(), &[][..]),
            Shape::Solid(solid) => (None, &solid.parts[..]),
            _ => (None, &[][..]),
        };
        own.into_iter().chain(parts.iter().filter_map(|part| part.drawn_hatch()))
    }

    /// Like [`Self::hatches`].
    pub fn hatches_mut(&mut self) -> impl Iterator<Item = &mut Hatch> {
        let (own, parts) = match &mut self.shape {
            Shape::Outlined(outlined) => (outlined.hatch.as_mut(), &mut [][..]),
            Shape::Solid(solid) => (None, &mut solid.parts[..]),
            _ => (None, &mut [][..]),
        };
        let cut = parts.iter_mut().filter(|part| part.is_cut);
        own.into_iter().chain(cut.filter_map(|part| part.hatch.as_mut())).map(Arc::make_mut)
    }

    /// Returns roughly the border of the region that its [`Self::hatches`] cover.
    pub fn hatched_border(&self) -> Vec<BorderSegment> {
        let mut border = match &self.shape {
            Shape::Outlined(outlined) => self.area_border(&outlined.outline),
            Shape::Solid(solid) => self.cut_border(solid).unwrap_or_default(),
            _ => Vec::new(),
        };
        border.retain(|segment| segment.ends.iter().all(|end| end.is_finite()));
        border
    }

    fn area_border(&self, outline: &Outline) -> Vec<BorderSegment> {
        let (transform, mut sides) = (self.transform(), Vec::new());
        let polylines = match outline {
            Outline::Modified(_) => bounding_polylines(outline),
            _ => polylines_at(outline, BoundsAccuracy::Framing),
        };
        for mut corners in polylines {
            let (Some(&first), Some(&last)) = (corners.first(), corners.last()) else { continue };
            corners.extend(outline.closing_corners([last, first]).into_iter().chain([first]));
            let in_world = |ends: &[DVec3; 2]| ends.map(|end| transform.transform_point3(end));
            sides.extend(corners.array_windows().map(in_world));
        }
        let origin = sides.first().map_or(DVec3::ZERO, |side| side[0]);
        let area = |&[a, b]: &[DVec3; 2]| {
            let area = (a - origin).cross(b - origin);
            area * area.dot(TOWARD_VIEWER).signum()
        };
        let normal = sides.iter().map(area).sum::<DVec3>().normalize_or(DVec3::Z);
        sides.into_iter().map(|ends| BorderSegment { ends, normal }).collect()
    }

    fn cut_border(&self, solid: &Solid) -> Option<Vec<BorderSegment>> {
        let size = self.bounds(BoundsAccuracy::Hull).size().max_element();
        let mesh = WorldSolid::new(self).filter(|_| size > 0.0)?.mesh(TOLERANCE * size);
        let piece_of = |triangle| solid.parts[mesh.part_of(triangle)].drawn_hatch().map(|_| 0);
        let hatched = (*mesh).clone().split(1, piece_of).pop()?;
        let segment = |(triangle, ends): (usize, [u32; 2])| {
            let [a, b, c] = hatched.corners(triangle);
            let ends = ends.map(|vertex| hatched.positions[vertex as usize]);
            BorderSegment { ends, normal: (b - a).cross(c - a).normalize_or(DVec3::Z) }
        };
        Some(hatched.border().into_iter().map(segment).collect())
    }
}
