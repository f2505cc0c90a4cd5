//! A convex volume to which a surface and its lines are cut.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::flatness::CellSamples;
use super::side::Side;
use super::sizing::{Sizing, SizingFunction};
use crate::base::{Bounds, Rect, clip_segment_to_half_space, clip_to_half_space};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, Mesh, clip_mesh, join_segments};
use crate::geometry::region::ClipRegion;

/// An intersection of half-spaces. The default is all of space.
#[derive(Clone, Debug, Default)]
pub struct ClipVolume {
    /// A homogeneous point's dot product with each is negative outside.
    planes: Vec<DVec4>,
    /// Where a surface in it is to be tessellated more finely. These cut nothing.
    sizings: Vec<Sizing>,
}

fn distance(plane: DVec4, point: DVec3) -> f64 {
    plane.dot(point.extend(1.0))
}

impl ClipVolume {
    /// The points that `transform` maps into `bounds`, whose sides may be infinite.
    pub fn new(bounds: Bounds, transform: DAffine3) -> Self {
        let plane = |side: Side| {
            let (row, height) = (DMat4::from(transform).row(side.axis), side.height_of(bounds));
            height.is_finite().then(|| DVec4::W * height - row * side.sign)
        };
        Self { planes: Side::all().filter_map(plane).collect(), ..Self::default() }
    }

    /// The points whose homogeneous dot product with `plane` is not negative.
    pub fn half_space(plane: DVec4) -> Self {
        Self { planes: vec![plane], ..Self::default() }
    }

    /// Asks for cells that are fine enough to be cut along the border of `region`.
    pub fn with_section(mut self, region: ClipRegion) -> Self {
        self.sizings.push(Sizing::Section(region));
        self
    }

    /// Multiplies the tolerance of each cell by what `function` gives for its bounds, at most 1.
    pub fn with_sizing(mut self, function: SizingFunction) -> Self {
        self.sizings.push(Sizing::Function(function, DMat4::IDENTITY));
        self
    }

    /// Returns all of space, with the same requests for finer cells.
    pub fn sizing_only(&self) -> Self {
        Self { planes: Vec::new(), sizings: self.sizings.clone() }
    }

    pub(in crate::geometry) fn has_sizing(&self) -> bool {
        !self.sizings.is_empty()
    }

    /// See [`Sizing::factor`].
    pub(super) fn tolerance_factor(&self, cell: &CellSamples, scales: DVec3) -> f64 {
        self.sizings.iter().map(|sizing| sizing.factor(cell, scales)).fold(1.0, f64::min)
    }

    /// Returns the points that `matrix` maps into the volume, of those that it gives a positive w.
    pub fn preimage(&self, matrix: DMat4) -> Self {
        Self {
            planes: self.planes.iter().map(|&plane| matrix.transpose() * plane).collect(),
            sizings: self.sizings.iter().map(|sizing| sizing.preimage(matrix)).collect(),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            planes: [&self.planes[..], &other.planes].concat(),
            sizings: [&self.sizings[..], &other.sizings].concat(),
        }
    }

    pub fn contains(&self, point: DVec3) -> bool {
        self.planes.iter().all(|&plane| distance(plane, point) >= 0.0)
    }

    /// Whether `is_outside` holds for some plane. It is given the signed distance from that plane.
    pub(super) fn any_plane(&self, is_outside: impl Fn(&dyn Fn(DVec3) -> f64) -> bool) -> bool {
        self.planes.iter().any(|&plane| is_outside(&|point| distance(plane, point)))
    }

    /// Whether all of `bounds`, whose sides may be infinite, is outside one plane.
    pub fn excludes(&self, bounds: Bounds) -> bool {
        self.planes.iter().any(|&plane| {
            let innermost = DVec3::select(plane.xyz().cmpgt(DVec3::ZERO), bounds.max, bounds.min);
            let is_parallel = plane.xyz().cmpeq(DVec3::ZERO);
            distance(plane, DVec3::select(is_parallel, DVec3::ZERO, innermost)) < 0.0
        })
    }

    pub fn clip_segment(&self, ends: [DVec3; 2]) -> Option<[DVec3; 2]> {
        self.planes.iter().try_fold(ends, |ends, &plane| {
            clip_segment_to_half_space(ends, |end| distance(plane, end), interpolate)
        })
    }

    pub fn clip_polygon(&self, corners: Vec<DVec3>) -> Vec<DVec3> {
        self.planes.iter().fold(corners, |corners, &plane| {
            clip_to_half_space(&corners, |corner| distance(plane, corner), interpolate)
        })
    }

    pub fn clip_mesh(&self, mesh: Arc<Mesh>) -> Arc<Mesh> {
        self.planes.iter().fold(mesh, |mesh, &plane| {
            if mesh.positions.iter().all(|&point| distance(plane, point) >= 0.0) {
                return mesh;
            }
            // A view whose left side is the plane, and whose other sides are out of reach.
            let view = Projector {
                matrix: DMat4::from_cols(plane, DVec4::ZERO, DVec4::ZERO, DVec4::W).transpose(),
                region: Rect::from_ranges([0.0, f64::MAX], [-1.0, 1.0]),
                tolerance: 0.0,
                measures_depth: false,
            };
            Arc::new(clip_mesh(&mesh, &view, &view).mesh)
        })
    }

    /// Returns the parts of `chain` that are inside.
    pub fn clip_chain(&self, chain: EdgeChain) -> Vec<EdgeChain> {
        if chain.points.iter().all(|&point| self.contains(point)) {
            return vec![chain];
        }
        let mut parts = Vec::<EdgeChain>::new();
        for [start, end] in chain.segments().filter_map(|ends| self.clip_segment(ends)) {
            match parts.last_mut().filter(|part| part.points.last() == Some(&start)) {
                Some(part) => part.points.push(end),
                None if start == end => {}
                None => {
                    parts.push(EdgeChain { points: vec![start, end], is_closed: false, ..chain })
                }
            }
        }
        parts
    }

    /// Returns the lines along which the volume cuts `mesh`.
    pub fn rims(&self, mesh: &Mesh) -> Vec<EdgeChain> {
        let mut rims = Vec::new();
        for index in 0..self.planes.len() {
            let mut others = self.clone();
            let lines = section(mesh, others.planes.remove(index));
            rims.extend(lines.into_iter().flat_map(|line| others.clip_chain(line)));
        }
        rims
    }
}

/// Unlike `lerp`, this keeps a coordinate that the two ends share.
fn interpolate(from: DVec3, to: DVec3, t: f64) -> DVec3 {
    from + (to - from) * t
}

/// Returns the lines in which `plane` meets `mesh`.
fn section(mesh: &Mesh, plane: DVec4) -> Vec<EdgeChain> {
    let is_inside = Vec::from_iter(mesh.positions.iter().map(|&it| distance(plane, it) >= 0.0));
    let (mut points, mut indices, mut links) = (Vec::new(), HashMap::new(), Vec::new());
    for &[a, b, c] in &mesh.triangles {
        let sides = [[a, b], [b, c], [c, a]].into_iter();
        let crossed = sides.filter(|&[a, b]| is_inside[a as usize] != is_inside[b as usize]);
        let mut crossings = crossed.filter_map(|[a, b]| {
            let edge = if is_inside[a as usize] { [a, b] } else { [b, a] };
            let ends = edge.map(|vertex| mesh.positions[vertex as usize]);
            let [_, cut] = clip_segment_to_half_space(ends, |it| distance(plane, it), interpolate)?;
            Some(*indices.entry(edge).or_insert_with(|| {
                points.push(cut);
                points.len() as u32 - 1
            }))
        });
        links.extend(crossings.next().zip(crossings.next()).map(<[u32; 2]>::from));
    }
    join_segments(&points, &links, false)
}
