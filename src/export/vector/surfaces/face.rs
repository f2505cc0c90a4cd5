//! The triangles that the BSP works on, each with three edge lines, a depth plane and one colour.
//!
//! Depth is in pixels, and increases towards the viewer.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::line::{LineSide, SplitLine};
use crate::base::color::Color;
use crate::render::display_list::{Lighting, ProjectedMesh};

/// Depths that differ by less than this many pixels are treated as equal.
const DEPTH_TOLERANCE: f64 = 1e-3;

/// A triangle narrower than this many pixels is edge-on, and has no meaningful depth plane.
const MIN_WIDTH: f64 = 1e-6;

pub struct BspFace {
    /// The corners on the page, in counter-clockwise order.
    pub corners: [DVec2; 3],
    /// The lines along the edges, each with the face on its left.
    pub edges: [SplitLine; 3],
    /// `None` for a face of a rasterized mesh, which acts only as an opaque occluder.
    pub color: Option<Color>,
    /// The depth of the corner nearest to the viewer.
    pub nearest_depth: f64,
    /// The depth at `corners[0]`.
    depth: f64,
    depth_gradient: DVec2,
    /// Breaks depth ties: the face of the later mesh is in front.
    mesh_index: usize,
}

impl BspFace {
    /// Returns `None` if the triangle has no area on the page.
    pub fn new(corners: [DVec3; 3], color: Option<Color>, mesh_index: usize) -> Option<Self> {
        let [a, b, c] = counter_clockwise(corners);
        let normal = (b - a).cross(c - a);
        let (corners, nearest_depth) = ([a, b, c].map(DVec3::xy), a.z.max(b.z).max(c.z));
        (normal.z > MIN_WIDTH * ((b - a).xy().length() + (c - a).xy().length())).then(|| {
            let edges = [0, 1, 2].map(|k| SplitLine::between(corners[k], corners[(k + 1) % 3]));
            Self {
                corners,
                edges,
                color,
                nearest_depth,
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

    /// Tests the face against a convex polygon. Returns `Some(true)` if it covers the whole
    /// polygon, `None` if one of its edges separates the two, and `Some(false)` otherwise.
    pub fn covers(&self, polygon: &[DVec2]) -> Option<bool> {
        self.edges.iter().try_fold(true, |covers, edge| match edge.side_of(polygon) {
            LineSide::Left => Some(covers),
            LineSide::Both => Some(false),
            LineSide::Right => None,
        })
    }

    /// Whether this face's plane is behind that of `other` throughout a convex polygon.
    pub fn is_behind(&self, other: &Self, polygon: &[DVec2]) -> bool {
        let mut differences = polygon.iter().map(|&at| self.depth_at(at) - other.depth_at(at));
        differences.clone().all(|difference| difference <= DEPTH_TOLERANCE)
            && (self.mesh_index <= other.mesh_index
                || differences.any(|difference| difference < -DEPTH_TOLERANCE))
    }

    /// The line on the page where the two faces' planes intersect, if it crosses the convex
    /// polygon.
    pub fn intersection_line(&self, other: &Self, polygon: &[DVec2]) -> Option<SplitLine> {
        if self.is_behind(other, polygon) || other.is_behind(self, polygon) {
            return None;
        }
        let difference = self.depth_at(polygon[0]) - other.depth_at(polygon[0]);
        SplitLine::zero_of(polygon[0], difference, self.depth_gradient - other.depth_gradient)
            .filter(|line| line.side_of(polygon) == LineSide::Both)
    }
}

/// Orders a triangle's corners counter-clockwise on the page.
pub fn counter_clockwise([a, b, c]: [DVec3; 3]) -> [DVec3; 3] {
    if (b - a).xy().perp_dot((c - a).xy()) < 0.0 { [a, c, b] } else { [a, b, c] }
}

/// The shaded colour at a triangle's centroid.
pub fn centroid_color(mesh: &ProjectedMesh, triangle: usize, lighting: &Lighting) -> Color {
    let centroid = mesh.corners(triangle).into_iter().sum::<DVec3>() / 3.0;
    mesh.color_at(triangle, centroid.xy(), lighting)
}

/// Whether every triangle has a uniform colour: at each corner, within 1/255 of that at its
/// centroid.
pub fn is_flat_shaded(mesh: &ProjectedMesh, lighting: &Lighting) -> bool {
    (0..mesh.mesh.triangles.len()).all(|triangle| {
        let channels = |color: Color| color.rgb.extend(color.alpha);
        let at_centroid = channels(centroid_color(mesh, triangle, lighting));
        mesh.corners(triangle).iter().all(|corner| {
            let color = mesh.color_at(triangle, corner.xy(), lighting);
            channels(color).abs_diff_eq(at_centroid, 1.0 / 255.0)
        })
    })
}
