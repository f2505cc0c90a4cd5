//! Surfaces as sets of faces, each flat or smooth, with an index of where they are.

use std::rc::Rc;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3};

use super::budget::IntersectionBudget;
use super::patch::{Foot, SampledPatch};
use super::tolerances::{Tolerances, box_around};
use super::triangle::Triangle;
use crate::base::Bounds;
use crate::geometry::bvh::Bvh;
use crate::geometry::camera::Projector;
use crate::geometry::surface::Surface;

/// The tolerance of the mesh that tells which parts of its patches a boolean or a section keeps, as
/// a fraction of [`Tolerances::size`].
const TRIM_TOLERANCE: f64 = 1e-4;

/// A triangle of that mesh belongs to a patch only if the cosine between their normals is above
/// this.
const MIN_TRIM_COSINE: f64 = 0.9;

/// The bounds of a curved surface come from samples, so they are widened by this fraction.
const BOUNDS_MARGIN: f64 = 0.05;

/// A surface, and the transform to the coordinates in which it is intersected.
#[derive(Clone, Debug)]
pub struct PlacedSurface {
    pub surface: Surface,
    pub transform: DAffine3,
}

impl PlacedSurface {
    pub(super) fn scaled(surfaces: &[Self], scale: DVec3) -> Vec<Self> {
        let scale = DAffine3::from_scale(scale);
        surfaces.iter().map(|it| Self { transform: scale * it.transform, ..it.clone() }).collect()
    }

    /// Returns a box around all `surfaces`, which is loose if they are rotated.
    pub(super) fn bounds_of(surfaces: &[Self]) -> Bounds {
        let corners = surfaces.iter().flat_map(|Self { surface, transform }| {
            surface.bounds().corners().map(|corner| transform.transform_point3(corner))
        });
        corners.filter(|corner| corner.is_finite()).collect()
    }
}

/// A triangle on or near a face.
pub struct Element {
    pub triangle: Triangle,
    /// How far the face may be from the triangle.
    pub deviation: f64,
    /// An index of the curved faces, or `None` if the triangle is a face itself.
    patch: Option<u32>,
}

impl Element {
    pub fn bounds(&self, margin: f64) -> Bounds {
        box_around(self.triangle.corners, self.deviation + margin)
    }

    pub fn is_flat(&self) -> bool {
        self.patch.is_none()
    }
}

/// Elements with their hierarchy of boxes.
struct ElementIndex {
    elements: Vec<Element>,
    bvh: Bvh,
}

impl ElementIndex {
    fn new(elements: Vec<Element>) -> Self {
        Self { bvh: Bvh::new(elements.iter().map(|it| it.bounds(0.0)), 4), elements }
    }
}

pub struct CurvedFace {
    pub patch: SampledPatch,
    /// The triangles that cover what is left of the patch, if it may have been cut.
    trim: Option<Rc<ElementIndex>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FaceId {
    Flat(usize),
    Curved(usize),
}

/// A piece of surface with no crease inside it.
#[derive(Clone, Copy)]
pub enum Face<'a> {
    Flat(&'a Triangle),
    Curved(&'a CurvedFace),
}

impl Face<'_> {
    /// Returns the tangent plane nearest to `point`, which continues the face beyond its border.
    pub fn foot(self, point: DVec3, budget: &IntersectionBudget) -> Option<Foot> {
        match self {
            Self::Flat(triangle) => {
                let normal = triangle.normal;
                budget.spend(1);
                Some(Foot { point: point - normal * triangle.height(point), normal })
            }
            Self::Curved(face) => {
                budget.spend(16);
                face.patch.foot(point)
            }
        }
    }

    /// Returns how far `point`, which has this `foot`, lies beyond the face's border.
    pub fn overshoot(self, point: DVec3, foot: Foot) -> DVec3 {
        let sideways = |from: DVec3| (point - from).reject_from_normalized(foot.normal);
        match self {
            Self::Flat(triangle) => sideways(triangle.nearest_point(point)),
            Self::Curved(CurvedFace { trim: None, .. }) => sideways(foot.point),
            Self::Curved(CurvedFace { trim: Some(trim), patch }) => {
                let excess = |index: usize| {
                    let Element { triangle, deviation, .. } = &trim.elements[index];
                    let offset = foot.point - triangle.nearest_point(foot.point);
                    (triangle.normal.dot(foot.normal).abs() > MIN_TRIM_COSINE)
                        .then(|| offset - offset.clamp_length_max(*deviation))
                };
                let nearest = trim.bvh.nearest(
                    |bounds| Some(bounds.clamp(foot.point).distance(foot.point)),
                    |index| excess(index).map(DVec3::length),
                );
                let excess = nearest.and_then(|(index, _)| excess(index));
                sideways(foot.point) + excess.unwrap_or(patch.size * foot.normal)
            }
        }
    }

    /// Returns the longest step along the face that is unlikely to pass over a bump or a hole.
    pub fn max_step(self) -> f64 {
        match self {
            Self::Flat(triangle) => 2.0 * triangle.side_range()[1],
            Self::Curved(CurvedFace { patch, trim: None }) => patch.size / 8.0,
            Self::Curved(CurvedFace { patch, trim: Some(_) }) => patch.size / 128.0,
        }
    }
}

/// The faces of some surfaces that reach into one region.
pub struct FaceSet {
    index: ElementIndex,
    curved: Vec<CurvedFace>,
    /// How far a border of a face may be from the true one. It is zero if none comes from a mesh.
    pub border_error: f64,
}

impl FaceSet {
    /// `bounds` are those of the two things that are intersected, one of which is `surfaces`.
    pub fn new(
        surfaces: &[PlacedSurface],
        bounds: [Bounds; 2],
        budget: &IntersectionBudget,
    ) -> Self {
        let tolerances = Tolerances::new(bounds);
        let widened = |bounds: Bounds| {
            bounds.expanded(BOUNDS_MARGIN * bounds.size() + tolerances.contact_radius)
        };
        let region = widened(bounds[0]).intersection(widened(bounds[1]));
        let mut builder = FaceSetBuilder {
            region,
            size: tolerances.size,
            budget,
            elements: Vec::new(),
            curved: Vec::new(),
            border_error: 0.0,
        };
        for surface in surfaces {
            budget.spend(1);
            let own = widened(PlacedSurface::bounds_of(std::slice::from_ref(surface)));
            if !own.intersection(region).is_empty() && !budget.is_exhausted() {
                builder.add(surface);
            }
        }
        let FaceSetBuilder { elements, curved, border_error, .. } = builder;
        Self { index: ElementIndex::new(elements), curved, border_error }
    }

    pub fn elements(&self) -> &[Element] {
        &self.index.elements
    }

    /// Returns the indices of the elements whose faces may reach into `bounds`.
    pub fn elements_in(&self, bounds: Bounds) -> Vec<usize> {
        let mut found = self.index.bvh.overlapping(bounds);
        found.retain(|&it| !self.elements()[it].bounds(0.0).intersection(bounds).is_empty());
        found
    }

    pub fn face_id(&self, element: usize) -> FaceId {
        let patch = self.elements()[element].patch;
        patch.map_or(FaceId::Flat(element), |patch| FaceId::Curved(patch as usize))
    }

    pub fn face(&self, id: FaceId) -> Face<'_> {
        match id {
            FaceId::Flat(element) => Face::Flat(&self.elements()[element].triangle),
            FaceId::Curved(patch) => Face::Curved(&self.curved[patch]),
        }
    }

    /// Returns the faces that may pass within `distance` of `point`.
    pub fn faces_near(&self, point: DVec3, distance: f64) -> Vec<FaceId> {
        let near = self.elements_in(box_around([point], distance)).into_iter().filter(|&index| {
            let Element { triangle, deviation, .. } = &self.elements()[index];
            triangle.nearest_point(point).distance(point) <= deviation + distance
        });
        let mut faces = Vec::from_iter(near.map(|element| self.face_id(element)));
        faces.sort_unstable();
        faces.dedup();
        faces
    }
}

struct FaceSetBuilder<'a> {
    region: Bounds,
    size: f64,
    budget: &'a IntersectionBudget,
    elements: Vec<Element>,
    curved: Vec<CurvedFace>,
    border_error: f64,
}

impl FaceSetBuilder<'_> {
    fn add(&mut self, placed: &PlacedSurface) {
        let PlacedSurface { surface, transform } = placed;
        if surface.is_only_patches() {
            return self.add_patches(placed, 0, None);
        }
        let view = box_around([self.region.center()], self.size / 2.0);
        let mut projector = Projector::around(view, TRIM_TOLERANCE);
        projector.matrix *= DMat4::from(*transform);
        let mut mesh = surface.tessellate(&projector);
        if *transform != DAffine3::IDENTITY {
            Arc::make_mut(&mut mesh).transform(*transform);
        }
        self.budget.spend(mesh.triangles.len());
        let tolerance = TRIM_TOLERANCE * self.size;
        let has_patches = Vec::from_iter(
            (0..surface.part_count()).map(|it| !surface.part_patches(it).is_empty()),
        );
        let mut trims = Vec::from_iter(has_patches.iter().map(|_| Vec::new()));
        for index in 0..mesh.triangles.len() {
            let part = mesh.object_ids.get(index).map_or(0, |&part| part as usize);
            let deviation = mesh.deviation.get(index).map_or(0.0, |&it| f64::from(it));
            let Some(triangle) = Triangle::new(mesh.corners(index)) else { continue };
            if deviation > 1e-8 * tolerance && has_patches.get(part) == Some(&true) {
                let deviation = 1.25 * deviation + 0.25 * tolerance;
                self.keep(Element { triangle, deviation, patch: None }, &mut trims[part]);
            } else if self.reaches(triangle.bounds()) {
                self.elements.push(Element { triangle, deviation: 0.0, patch: None });
            }
        }
        if surface.is_adaptive() {
            self.border_error = 2.0 * tolerance;
        }
        for (part, trim) in trims.into_iter().enumerate().filter(|(_, trim)| !trim.is_empty()) {
            self.add_patches(placed, part, Some(Rc::new(ElementIndex::new(trim))));
        }
    }

    fn add_patches(&mut self, placed: &PlacedSurface, part: usize, trim: Option<Rc<ElementIndex>>) {
        let transform = placed.transform;
        for patch in placed.surface.part_patches(part) {
            let patch = patch.mapped(move |point| transform.transform_point3(point));
            let patch = SampledPatch::new(patch, self.budget);
            let (index, count) = (Some(self.curved.len() as u32), self.elements.len());
            for sample in &patch.triangles {
                let element = Element {
                    triangle: sample.triangle,
                    deviation: sample.deviation,
                    patch: index,
                };
                let bounds = element.bounds(0.0);
                if self.reaches(bounds) && trim.as_ref().is_none_or(|it| it.bvh.overlaps(bounds)) {
                    self.elements.push(element);
                }
            }
            if self.elements.len() > count {
                self.curved.push(CurvedFace { patch, trim: trim.clone() });
            }
        }
    }

    fn keep(&self, element: Element, list: &mut Vec<Element>) {
        list.extend(self.reaches(element.bounds(0.0)).then_some(element));
    }

    fn reaches(&self, bounds: Bounds) -> bool {
        !bounds.intersection(self.region).is_empty()
    }
}
