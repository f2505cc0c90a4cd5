//! One solid of a drawing, with the indices that are built if it meets another.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DMat3, DVec3, Vec3};

use super::segments::SegmentSet;
use crate::base::{Bounds, get_or_compute};
use crate::geometry::bvh::Bvh;
use crate::geometry::intersection::face_set::PlacedSurface;
use crate::geometry::intersection::triangle::Triangle;
use crate::geometry::mesh::{CREASE_ANGLE, EdgeChain, Mesh, Normals};

/// A mesh with this many triangles gets its own BVH if it has several neighbours. Any other is
/// scanned for each of them.
const MIN_INDEXED_TRIANGLES: usize = 2048;
const MIN_INDEXED_NEIGHBOURS: usize = 16;

/// A solid as one view draws it.
pub struct JunctionSolid {
    pub placed: PlacedSurface,
    pub mesh: Arc<Mesh>,
    /// The creases and borders that are drawn already, before the transform.
    pub edges: Vec<EdgeChain>,
    pub is_opaque: bool,
    /// Whether it is opaque, and no axes cut it open.
    pub hides_inside: bool,
    /// Whether its lines are drawn where they are hidden too.
    pub shows_hidden: bool,
}

pub struct IndexedSolid<'a> {
    pub solid: &'a JunctionSolid,
    pub bounds: Bounds,
    /// The centre and radius, if it is a sphere.
    pub sphere: Option<(DVec3, f64)>,
    triangles: Option<Bvh>,
    edges: OnceLock<SegmentSet>,
    smooth_normals: OnceLock<Normals>,
}

impl<'a> IndexedSolid<'a> {
    pub fn new(solid: &'a JunctionSolid) -> Self {
        let PlacedSurface { surface, transform } = &solid.placed;
        let sphere = surface.as_sphere().and_then(|(center, radius)| {
            let scale = transform.matrix3.x_axis.length();
            let rotation = transform.matrix3 / scale;
            (rotation.transpose() * rotation)
                .abs_diff_eq(DMat3::IDENTITY, 1e-9)
                .then(|| (transform.transform_point3(center), radius * scale))
        });
        let bounds = match sphere {
            Some((center, radius)) => Bounds { min: center - radius, max: center + radius },
            None => solid.mesh.positions.iter().map(|&it| transform.transform_point3(it)).collect(),
        };
        let (edges, smooth_normals) = Default::default();
        Self { solid, bounds, sphere, triangles: None, edges, smooth_normals }
    }

    /// Builds a BVH of its triangles, if that is worth while for so many neighbours.
    pub fn prepare(&mut self, neighbour_count: impl FnOnce() -> usize) {
        let count = self.solid.mesh.triangles.len();
        if count >= MIN_INDEXED_TRIANGLES && neighbour_count() >= MIN_INDEXED_NEIGHBOURS {
            let bounds = (0..count).map(|triangle| Bounds::from_iter(self.corners(triangle)));
            self.triangles = Some(Bvh::new(bounds, 4));
        }
    }

    fn transform(&self) -> &DAffine3 {
        &self.solid.placed.transform
    }

    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        let [a, b, c] = self.solid.mesh.corners(triangle);
        let place = |corner| self.transform().transform_point3(corner);
        [place(a), place(b), place(c)]
    }

    /// Returns the triangles whose boxes reach into `region`, and how many were looked at.
    pub fn triangles_in(&self, region: Bounds) -> (Vec<usize>, usize) {
        let mesh = &self.solid.mesh;
        if let Some(bvh) = &self.triangles {
            let found = bvh.overlapping(region);
            let count = found.len();
            return (found, count);
        }
        let outcode = |&point: &DVec3| {
            let point = self.transform().transform_point3(point);
            (point.cmplt(region.min).bitmask() | point.cmpgt(region.max).bitmask() << 3) as u8
        };
        let outcodes = Vec::from_iter(mesh.positions.iter().map(outcode));
        let reaches = |&triangle: &usize| {
            let [a, b, c] = mesh.triangles[triangle];
            outcodes[a as usize] & outcodes[b as usize] & outcodes[c as usize] == 0
        };
        ((0..mesh.triangles.len()).filter(reaches).collect(), mesh.triangles.len())
    }

    pub fn edge_segments(&self) -> impl Iterator<Item = [DVec3; 2]> {
        let segments = self.solid.edges.iter().flat_map(EdgeChain::segments);
        segments.map(|ends| ends.map(|end| self.transform().transform_point3(end)))
    }

    pub fn edges(&self) -> &SegmentSet {
        get_or_compute(&self.edges, || SegmentSet::new(self.edge_segments().collect()))
    }

    /// Returns the unit normal of the smooth surface at `point` of a triangle, and the sine of the
    /// greatest angle between that surface and the triangle.
    pub fn normal_and_tilt(&self, index: usize, triangle: &Triangle, point: DVec3) -> (DVec3, f64) {
        let mesh = &self.solid.mesh;
        let normals = match &mesh.normals {
            own if !own.is_empty() => own,
            _ => get_or_compute(&self.smooth_normals, || mesh.smooth_normals(CREASE_ANGLE)),
        };
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = self.transform().matrix3;
        let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        let place = |normal: Vec3| (cofactors * normal.as_dvec3()).normalize_or(triangle.normal);
        let corners = normals.triangle(index).map(place);
        let normal =
            DMat3::from_cols(corners[0], corners[1], corners[2]) * triangle.nearest_weights(point);
        let tilts = corners.map(|corner| corner.cross(triangle.normal).length());
        (normal.normalize_or(triangle.normal), DVec3::from(tilts).max_element())
    }
}
