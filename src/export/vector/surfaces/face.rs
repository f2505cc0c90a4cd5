//! Triangles as the partition sees them: three lines, a plane of depth and one colour.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::line::{LineSide, SplitLine};
use crate::base::color::Color;
use crate::render::display_list::{Lighting, ProjectedMesh};

/// Depths that differ by less than this many pixels are equal.
const DEPTH_TOLERANCE: f64 = 1e-3;

/// A triangle that is narrower than this is seen edge-on, and its plane means nothing.
const MIN_WIDTH: f64 = 1e-6;

pub struct BspFace {
    /// Counter-clockwise.
    pub corners: [DVec2; 3],
    /// Each has the face on its left.
    pub edges: [SplitLine; 3],
    /// Nothing for a part of the image, which is opaque.
    pub color: Option<Color>,
    /// The depth of its nearest corner.
    pub nearest_depth: f64,
    /// The depth of its first corner.
    depth: f64,
    depth_gradient: DVec2,
    /// The place of its sheet, which settles ties.
    mesh_index: usize,
}

impl BspFace {
    /// Nothing for a triangle that has no area on the page.
    pub fn new(corners: [DVec3; 3], color: Option<Color>, mesh_index: usize) -> Option<Self> {
        let [a, b, c] = counter_clockwise(corners);
        let normal = (b - a).cross(c - a);
        let (corners, nearest) = ([a, b, c].map(DVec3::xy), a.z.max(b.z).max(c.z));
        (normal.z > MIN_WIDTH * ((b - a).xy().length() + (c - a).xy().length())).then(|| {
            let sides = [0, 1, 2].map(|k| SplitLine::between(corners[k], corners[(k + 1) % 3]));
            Self {
                corners,
                edges: sides,
                color,
                nearest_depth: nearest,
                depth: a.z,
                depth_gradient: -normal.xy() / normal.z,
                mesh_index,
            }
        })
    }

    pub fn is_opaque(&self) -> bool {
        self.color.is_none_or(|color| color.alpha >= 1.0)
    }

    pub fn depth_at(&self, point: DVec2) -> f64 {
        self.depth + self.depth_gradient.dot(point - self.corners[0])
    }

    /// Whether it covers the whole of a convex polygon. Nothing if one of its sides parts them.
    pub fn covers(&self, polygon: &[DVec2]) -> Option<bool> {
        self.edges.iter().try_fold(true, |covers, side| match side.side_of(polygon) {
            LineSide::Left => Some(covers),
            LineSide::Both => Some(false),
            LineSide::Right => None,
        })
    }

    /// Whether its plane is behind the other's throughout a convex polygon.
    pub fn is_behind(&self, other: &Self, polygon: &[DVec2]) -> bool {
        let mut differences = polygon.iter().map(|&at| self.depth_at(at) - other.depth_at(at));
        differences.clone().all(|difference| difference <= DEPTH_TOLERANCE)
            && (self.mesh_index <= other.mesh_index
                || differences.any(|difference| difference < -DEPTH_TOLERANCE))
    }

    /// The line along which the two planes meet, if it crosses a convex polygon.
    pub fn intersection_line(&self, other: &Self, polygon: &[DVec2]) -> Option<SplitLine> {
        if self.is_behind(other, polygon) || other.is_behind(self, polygon) {
            return None;
        }
        let difference = self.depth_at(polygon[0]) - other.depth_at(polygon[0]);
        SplitLine::zero_of(polygon[0], difference, self.depth_gradient - other.depth_gradient)
            .filter(|line| line.side_of(polygon) == LineSide::Both)
    }
}

pub fn counter_clockwise([a, b, c]: [DVec3; 3]) -> [DVec3; 3] {
    if (b - a).xy().perp_dot((c - a).xy()) < 0.0 { [a, c, b] } else { [a, b, c] }
}

/// The colour in the middle of a triangle.
pub fn centroid_color(mesh: &ProjectedMesh, triangle: usize, lighting: &Lighting) -> Color {
    let middle = mesh.corners(triangle).into_iter().sum::<DVec3>() / 3.0;
    mesh.color_at(triangle, middle.xy(), lighting)
}

/// Whether each of a sheet's triangles has one colour, to within a step of a byte.
pub fn is_flat_shaded(mesh: &ProjectedMesh, lighting: &Lighting) -> bool {
    (0..mesh.mesh.triangles.len()).all(|triangle| {
        let channels = |color: Color| color.rgb.extend(color.alpha);
        let middle = channels(centroid_color(mesh, triangle, lighting));
        mesh.corners(triangle).iter().all(|corner| {
            let color = mesh.color_at(triangle, corner.xy(), lighting);
            channels(color).abs_diff_eq(middle, 1.0 / 255.0)
        })
    })
}
