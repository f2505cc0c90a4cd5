//! The lines of the operands, trimmed to the faces that remain.

use glam::DVec3;
use rayon::prelude::*;

use super::prism::Prism;
use super::tree::Leaf;
use crate::base::Bounds;
use crate::geometry::bvh::Bvh;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{
    CreaseAngles, EdgeChain, EdgeSelection, Mesh, PartEdges, join_segments,
};
use crate::geometry::surface::Isolines;

/// How far a line may reach sideways past a triangle, as a fraction of how far it may be above it.
/// This closes the gaps between the triangles of a convex surface.
const MARGIN: f64 = 0.25;

/// Returns the isolines of the `leaves` that lie on `result`, which is their mesh for `projector`.
///
/// With no `strips`, these are the lines that `edges = "all"` adds to the feature edges.
pub fn find_isolines(
    result: &Mesh,
    leaves: &[Leaf],
    projector: &Projector,
    strips: Option<[usize; 2]>,
) -> Isolines {
    let trimmer = Trimmer::new(result, projector);
    let of_leaf = |leaf: &Leaf| {
        let drawn = if strips.is_none() { sharp_edges(leaf) } else { Vec::new() };
        let mut lines =
            leaf.surface.parameter_lines(&leaf.local_projector(projector), strips, &drawn);
        for point in lines.chains.iter_mut().flat_map(|chain| &mut chain.points) {
            *point = leaf.transform.transform_point3(*point);
        }
        let chains = lines.chains.iter().flat_map(|chain| trimmer.trim(chain, leaf)).collect();
        Isolines { chains, ..lines }
    };
    let mut all = Isolines::default();
    for lines in leaves.par_iter().map(of_leaf).collect::<Vec<_>>() {
        all.chains.extend(lines.chains);
        all.is_undersampled |= lines.is_undersampled;
    }
    if strips.is_none() {
        all.chains.extend(smooth_facet_edges(result, leaves));
    }
    all
}

/// Returns the edges between the patches of a curved leaf that are drawn as features.
fn sharp_edges(leaf: &Leaf) -> Vec<EdgeChain> {
    if !leaf.surface.is_adaptive() || leaf.surface.bounds().is_empty() {
        return Vec::new();
    }
    let coarse = Projector::around(leaf.surface.bounds(), 0.1);
    let features = Some(PartEdges { selection: EdgeSelection::Feature, stroke: 0 });
    let (mesh, parts) = (leaf.surface.tessellate(&coarse), vec![features; leaf.parts().len()]);
    leaf.surface.edges_by_stroke(&mesh, &coarse, &parts, &CreaseAngles::default()).concat()
}

/// Returns the edges of the faceted leaves' polygons that are not creases.
fn smooth_facet_edges(result: &Mesh, leaves: &[Leaf]) -> Vec<EdgeChain> {
    let is_edge = |side: usize| {
        let (triangle, k) = (side / 3, side % 3);
        !result.diagonals.contains(triangle, k)
            && !result.creases.contains(triangle, k)
            && Leaf::with_part(leaves, result.object_ids[triangle] as usize)
                .is_some_and(|leaf| leaf.surface.is_faceted())
    };
    let ends = |side: usize| [side % 3, (side + 1) % 3].map(|k| result.triangles[side / 3][k]);
    let sides = (0..3 * result.triangles.len()).filter(|&side| is_edge(side)).map(ends);
    join_segments(&result.positions, &Vec::from_iter(sides.filter(|[a, b]| a < b)), false)
}

struct Trimmer<'a> {
    mesh: &'a Mesh,
    /// How far a flattened line may be from the surface.
    line_error: f64,
    bvh: Bvh,
}

impl<'a> Trimmer<'a> {
    fn new(mesh: &'a Mesh, projector: &Projector) -> Self {
        let line_error = 2.0 * projector.tolerance / projector.axis_scales().min_element();
        let bounds = (0..mesh.triangles.len()).map(|triangle| {
            let reach = DVec3::splat(reach(mesh, triangle, line_error));
            Bounds::from_iter(mesh.corners(triangle)).expanded(reach)
        });
        Self { mesh, line_error, bvh: Bvh::new(bounds, 4) }
    }

    /// Returns the parts of a line of `leaf` that lie over that leaf's triangles.
    fn trim(&self, chain: &EdgeChain, leaf: &Leaf) -> Vec<EdgeChain> {
        let mut parts = Vec::<Vec<DVec3>>::new();
        for segment @ [start, end] in chain.segments() {
            for range in self.covered_ranges(segment, leaf) {
                let [from, to] = range.map(|t| if t == 1.0 { end } else { start.lerp(end, t) });
                match parts.last_mut().filter(|part| part.last() == Some(&from)) {
                    Some(part) => part.push(to),
                    None => parts.push(vec![from, to]),
                }
            }
        }
        let into_chain = |mut points: Vec<DVec3>| {
            let is_closed = points.len() > 3 && points.first() == points.last();
            points.truncate(points.len() - usize::from(is_closed));
            EdgeChain { points, is_closed, is_silhouette: false }
        };
        // A line that only touches the leaf's faces would leave a dot.
        let is_line = |points: &Vec<DVec3>| {
            points.iter().any(|point| point.distance(points[0]) > 4.0 * self.line_error)
        };
        parts.into_iter().filter(is_line).map(into_chain).collect()
    }

    /// Returns the disjoint ranges of a segment, as fractions of it, that lie over the leaf.
    fn covered_ranges(&self, segment: [DVec3; 2], leaf: &Leaf) -> Vec<[f64; 2]> {
        let range_over = |triangle: usize| {
            let corners @ [a, b, c] = self.mesh.corners(triangle);
            let (up, reach) = (
                (b - a).cross(c - a).try_normalize()?,
                reach(self.mesh, triangle, self.line_error),
            );
            Prism::new(corners, up, MARGIN * reach, reach).clip_segment(segment)
        };
        let near = self.bvh.overlapping(Bounds::from_iter(segment)).into_iter();
        let own = near.filter(|&it| leaf.parts().contains(&(self.mesh.object_ids[it] as usize)));
        let mut ranges = Vec::from_iter(own.filter_map(range_over));
        ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
        ranges.dedup_by(|next, last| {
            let overlaps = next[0] <= last[1];
            last[1] = if overlaps { last[1].max(next[1]) } else { last[1] };
            overlaps
        });
        ranges
    }
}

/// Returns how far above or below a triangle the lines on it may be.
fn reach(mesh: &Mesh, triangle: usize, line_error: f64) -> f64 {
    line_error + mesh.deviation.get(triangle).copied().map_or(0.0, f64::from)
}
