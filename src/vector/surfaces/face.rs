//! Triangles as the partition sees them: three lines, a plane of depth and one colour.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::line::{Line, Side};
use crate::color::Color;
use crate::drawing::{Lighting, Sheet};

/// Depths that differ by less than this many pixels are equal.
const TIE: f64 = 1e-3;

/// A triangle that is narrower than this is seen edge-on, and its plane means nothing.
const NARROWEST: f64 = 1e-6;

pub struct Face {
    /// Counter-clockwise.
    pub corners: [DVec2; 3],
    /// Each has the face on its left.
    pub sides: [Line; 3],
    /// Nothing for a part of the image, which is opaque.
    pub color: Option<Color>,
    /// The depth of its nearest corner.
    pub nearest: f64,
    /// The depth of its first corner.
    depth: f64,
    slope: DVec2,
    /// The place of its sheet, which settles ties.
    rank: usize,
}

impl Face {
    /// Nothing for a triangle that has no area on the page.
    pub fn new(corners: [DVec3; 3], color: Option<Color>, rank: usize) -> Option<Self> {
        let [a, b, c] = counter_clockwise(corners);
        let normal = (b - a).cross(c - a);
        let (corners, nearest) = ([a, b, c].map(DVec3::xy), a.z.max(b.z).max(c.z));
        (normal.z > NARROWEST * ((b - a).xy().length() + (c - a).xy().length())).then(|| {
            let sides = [0, 1, 2].map(|k| Line::between(corners[k], corners[(k + 1) % 3]));
            Self {
                corners,
                sides,
                color,
                nearest,
                depth: a.z,
                slope: -normal.xy() / normal.z,
                rank,
            }
        })
    }

    pub fn is_opaque(&self) -> bool {
        self.color.is_none_or(|color| color.alpha >= 1.0)
    }

    pub fn depth_at(&self, point: DVec2) -> f64 {
        self.depth + self.slope.dot(point - self.corners[0])
    }

    /// Whether it covers the whole of a convex polygon. Nothing if one of its sides parts them.
    pub fn covers(&self, polygon: &[DVec2]) -> Option<bool> {
        self.sides.iter().try_fold(true, |covers, side| match side.side_of(polygon) {
            Side::Left => Some(covers),
            Side::Both => Some(false),
            Side::Right => None,
        })
    }

    /// Whether its plane is behind the other's throughout a convex polygon.
    pub fn is_behind(&self, other: &Self, polygon: &[DVec2]) -> bool {
        let mut leads = polygon.iter().map(|&at| self.depth_at(at) - other.depth_at(at));
        leads.clone().all(|lead| lead <= TIE)
            && (self.rank <= other.rank || leads.any(|lead| lead < -TIE))
    }

    /// The line along which the two planes meet, if it crosses a convex polygon.
    pub fn crossing(&self, other: &Self, polygon: &[DVec2]) -> Option<Line> {
        if self.is_behind(other, polygon) || other.is_behind(self, polygon) {
            return None;
        }
        let lead = self.depth_at(polygon[0]) - other.depth_at(polygon[0]);
        Line::zero_of(polygon[0], lead, self.slope - other.slope)
            .filter(|line| line.side_of(polygon) == Side::Both)
    }
}

pub fn counter_clockwise([a, b, c]: [DVec3; 3]) -> [DVec3; 3] {
    if (b - a).xy().perp_dot((c - a).xy()) < 0.0 { [a, c, b] } else { [a, b, c] }
}

/// The colour in the middle of a triangle.
pub fn color_of(sheet: &Sheet, triangle: usize, lighting: &Lighting) -> Color {
    let middle = sheet.corners(triangle).into_iter().sum::<DVec3>() / 3.0;
    sheet.color_at(triangle, middle.xy(), lighting)
}

/// Whether each of a sheet's triangles has one colour, to within a step of a byte.
pub fn is_faceted(sheet: &Sheet, lighting: &Lighting) -> bool {
    (0..sheet.mesh.triangles.len()).all(|triangle| {
        let channels = |color: Color| color.rgb.extend(color.alpha);
        let middle = channels(color_of(sheet, triangle, lighting));
        sheet.corners(triangle).iter().all(|corner| {
            let color = sheet.color_at(triangle, corner.xy(), lighting);
            channels(color).abs_diff_eq(middle, 1.0 / 255.0)
        })
    })
}
