//! [`ProjectiveImage`], a surface after a projective map.

use std::sync::{Arc, OnceLock};

use glam::{BVec3, DAffine3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::flatten::ImagePlane;
use super::map::{map_mesh, map_point};
use crate::base::{Bounds, get_or_compute};
use crate::geometry::camera::Projector;
use crate::geometry::section::{Extent, Sides, select_sides};
use crate::geometry::surface::{
    ClipVolume, DerivedSurface, Isolines, ParametricPatch, Surface, Tessellation,
};

// These values of w are fractions of its highest on the surface.
/// A surface that reaches the plane at infinity is drawn as far as this.
const DRAWN_W: f64 = 1e-4;
/// It is framed as far as this.
const FRAMED_W: f64 = 0.25;
/// A curved surface whose samples come this low may reach that plane between them.
const MIN_SAMPLED_W: f64 = 0.01;
/// A vertex that is this low is in that plane, but for rounding.
const MIN_VERTEX_W: f64 = 1e-9;

/// What becomes of the faces that a singular map lays over each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flattening {
    /// They merge into one, which paints evenly and has only an outline.
    Merged,
    /// They keep their edges, for a wireframe.
    Layered,
}

/// The image of the part of a surface on which w is positive.
///
/// Where w falls to zero the image goes to infinity, and is treated like the pole of a formula.
#[derive(Debug)]
pub struct ProjectiveImage {
    source: Surface,
    /// Scaled so that the highest w on the source is 1.
    matrix: DMat4,
    /// The lowest w on the source.
    min_w: f64,
    /// The plane of the image, if the matrix is singular.
    plane: Option<ImagePlane>,
    flattening: Flattening,
    /// The mesh, if it is the same in every view.
    fixed_mesh: OnceLock<Tessellation>,
    extent: OnceLock<Extent>,
    unbounded_sides: OnceLock<Sides>,
}

impl ProjectiveImage {
    /// Returns `None` if w is positive nowhere on `source`.
    pub fn new(source: Surface, matrix: DMat4, flattening: Flattening) -> Option<Self> {
        let w = |point: &DVec3| matrix.row(3).dot(point.extend(1.0));
        let points = source.framing_points();
        let highest = *points.iter().max_by(|a, b| w(a).total_cmp(&w(b)))?;
        // Framing points are only some of the vertices of a large mesh.
        let lowest = |points: &[DVec3]| points.iter().map(w).fold(f64::MAX, f64::min);
        let min_w = match source.is_adaptive() {
            true => lowest(&points),
            false => lowest(&source.tessellate(&Extent::view(source.bounds())).positions),
        };
        let (matrix, min_w) = (matrix / w(&highest), min_w / w(&highest));
        let (fixed_mesh, extent, unbounded_sides) = Default::default();
        (w(&highest) > 0.0 && matrix.is_finite()).then(|| Self {
            plane: ImagePlane::of(matrix, highest),
            source: source.clone(),
            matrix,
            min_w,
            flattening,
            fixed_mesh,
            extent,
            unbounded_sides,
        })
    }

    /// Whether the image is one face, of one part.
    pub fn is_merged(&self) -> bool {
        self.merging_plane().is_some()
    }

    fn merging_plane(&self) -> Option<&ImagePlane> {
        self.plane.as_ref().filter(|_| self.flattening == Flattening::Merged)
    }

    fn is_unbounded(&self) -> bool {
        self.min_w <= if self.source.is_adaptive() { MIN_SAMPLED_W } else { MIN_VERTEX_W }
    }

    /// The part of the source that is mapped: within the bounds of its poles, and with at least this
    /// w if the image is unbounded.
    fn domain(&self, min_w: f64) -> ClipVolume {
        let poles = ClipVolume::new(self.source.pole_cut(self.source.bounds()), DAffine3::IDENTITY);
        let finite = ClipVolume::half_space(self.matrix.row(3) - min_w * DVec4::W);
        if self.is_unbounded() { poles.intersection(&finite) } else { poles }
    }

    fn source_projector(&self, projector: &Projector) -> Projector {
        // An error in depth is weighted by w, so w must not be below the camera's own.
        let lowest = if self.is_unbounded() { FRAMED_W } else { self.min_w };
        let mut rows = (projector.matrix * self.matrix / lowest).transpose();
        // Flatness cannot be judged where a surface folds over itself, so the coordinate that the
        // map loses is restored as depth.
        if let Some(plane) = self.plane {
            let [x, y] = [0, 1].map(|row| rows.col(row).xyz().length());
            rows.z_axis += plane.lost_coordinate * x.max(y)
                / plane.lost_coordinate.xyz().length().max(f64::MIN_POSITIVE);
        }
        Projector { matrix: rows.transpose(), ..*projector }
    }

    /// Tessellates the [`Self::domain`] and maps it, without merging its layers.
    fn mapped(&self, view: &Projector, volume: &ClipVolume, min_w: f64) -> Tessellation {
        let domain = self.domain(min_w);
        let mut tessellation = self.source.tessellate_within(view, &volume.intersection(&domain));
        tessellation.mesh = domain.clip_mesh(tessellation.mesh);
        let mesh = Arc::make_mut(&mut tessellation.mesh);
        let wireframe = self.plane.filter(|_| self.flattening == Flattening::Layered);
        if wireframe.is_some() && mesh.normals.is_empty() {
            // Its creases cannot be found once it is flat.
            mesh.bake_smooth_normals();
        }
        if self.plane.is_some() {
            (mesh.normals, mesh.deviation) = Default::default();
        }
        map_mesh(self.matrix, mesh);
        if let Some(plane) = wireframe {
            mesh.normals = plane.normals_of(mesh);
        }
        tessellation
    }

    /// Returns the image of a coarse mesh, as far as `min_w`.
    fn coarse_points(&self, min_w: f64) -> Vec<DVec3> {
        let view = Extent::view(self.source.bounds());
        Arc::unwrap_or_clone(self.mapped(&view, &ClipVolume::default(), min_w).mesh).positions
    }

    fn extent(&self) -> &Extent {
        get_or_compute(&self.extent, || {
            let coarse = Extent::of_points(&self.coarse_points(FRAMED_W));
            if self.has_fixed_mesh() {
                return coarse;
            }
            Extent::measure(coarse.bounds, |view| {
                self.mapped(&self.source_projector(view), &ClipVolume::default(), FRAMED_W).mesh
            })
        })
    }
}

impl DerivedSurface for ProjectiveImage {
    fn bounds(&self) -> Bounds {
        self.extent().bounds
    }

    fn framing_points(&self) -> &[DVec3] {
        &self.extent().points
    }

    fn triangle_count(&self) -> usize {
        self.source.triangle_count()
    }

    fn is_faceted(&self) -> bool {
        self.source.is_faceted() || self.plane.is_some()
    }

    fn is_adaptive(&self) -> bool {
        self.source.is_adaptive()
    }

    fn has_fixed_mesh(&self) -> bool {
        self.source.has_fixed_mesh()
    }

    fn is_flattened(&self) -> bool {
        self.plane.is_some() || self.source.is_flattened()
    }

    fn has_poles(&self) -> bool {
        self.is_unbounded()
    }

    /// An endless shadow is not cut, since it hides nothing and would stop short on its floor.
    fn pole_cut(&self, limits: Bounds) -> Bounds {
        let sides = get_or_compute(&self.unbounded_sides, || {
            if !self.is_unbounded() || self.is_flattened() {
                return [BVec3::FALSE; 2];
            }
            let reach = Bounds::from_iter(self.coarse_points(DRAWN_W));
            let near = self.bounds().expanded(self.bounds().size());
            [reach.min.cmplt(near.min), reach.max.cmpgt(near.max)]
        });
        select_sides(*sides, limits, Bounds::EVERYTHING)
    }

    fn tessellate_within(&self, projector: &Projector, volume: &ClipVolume) -> Tessellation {
        let tessellate = || {
            let volume = volume.preimage(self.matrix);
            let mut tessellation = self.mapped(&self.source_projector(projector), &volume, DRAWN_W);
            if let Some(plane) = self.merging_plane() {
                tessellation.mesh = plane.union(&tessellation.mesh, self.framing_points()).into();
            }
            tessellation
        };
        if self.has_fixed_mesh() {
            return get_or_compute(&self.fixed_mesh, tessellate).clone();
        }
        tessellate()
    }

    fn isolines(&self, projector: &Projector, strips: Option<[usize; 2]>) -> Isolines {
        let mut lines = self.source.parameter_lines(&self.source_projector(projector), strips, &[]);
        let domain = self.domain(DRAWN_W);
        lines.chains =
            lines.chains.into_iter().flat_map(|chain| domain.clip_chain(chain)).collect();
        for point in lines.chains.iter_mut().flat_map(|chain| &mut chain.points) {
            *point = map_point(self.matrix, *point);
        }
        lines
    }

    fn part_count(&self) -> usize {
        if self.is_merged() { 1 } else { self.source.part_count() }
    }

    fn part_patches(&self, part: usize) -> Vec<ParametricPatch> {
        let matrix = self.matrix;
        let patches = self.source.part_patches(part).into_iter().filter(|_| self.plane.is_none());
        patches.map(|patch| patch.mapped(move |point| map_point(matrix, point))).collect()
    }

    fn find_opening(&self) -> Option<[DVec3; 2]> {
        if self.plane.is_none() && !self.is_unbounded() && !self.source.has_poles() {
            return Some(self.source.find_opening()?.map(|end| map_point(self.matrix, end)));
        }
        let view = Extent::view(self.bounds());
        self.tessellate_within(&view, &ClipVolume::default()).mesh.find_opening()
    }
}
