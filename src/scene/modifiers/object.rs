//! Applies a clip or a projective map to each kind of shape.

use glam::{DMat4, DVec3, Vec4Swizzles};

use crate::base::color::Color;
use crate::geometry::region::ClipRegion;
use crate::scene::markers::Markers;
use crate::scene::object::{Object, Shape};
use crate::scene::outline::ModifiedOutline;
use crate::scene::transformed_curve::weight_range;

/// A weight that is this small, beside the terms that it is the sum of, is zero but for rounding.
const WEIGHT_ROUNDING: f64 = 1e-12;

/// What is kept of an object.
#[derive(Clone, Debug)]
pub struct Clip {
    pub region: ClipRegion,
    /// The colour of the caps that a plane leaves on a solid, if not the solid's own.
    pub cap_fill: Option<Color>,
}

/// A map that is given by a homogeneous matrix. It may flatten space onto a plane.
#[derive(Clone, Copy, Debug)]
pub struct ProjectiveMap {
    pub(super) matrix: DMat4,
    /// Whether only the points that get a positive weight have an image.
    pub(super) is_one_sided: bool,
}

impl ProjectiveMap {
    /// The map of `matrix`, which is the same for any multiple of it.
    pub fn new(matrix: DMat4) -> Self {
        let leading = matrix.row(3).to_array().into_iter().rfind(|&entry| entry != 0.0);
        Self { is_one_sided: false, ..Self::one_sided(matrix * leading.map_or(1.0, f64::signum)) }
    }

    /// The map of `matrix` on the points to which it gives a positive weight.
    pub fn one_sided(matrix: DMat4) -> Self {
        let largest = matrix.row(3).abs().max_element();
        Self { matrix: if largest > 0.0 { matrix / largest } else { matrix }, is_one_sided: true }
    }

    /// Returns the homogeneous weight of the image of `point`, or `None` if it has no image.
    fn weight(&self, point: DVec3) -> Option<f64> {
        let terms = self.matrix.row(3) * point.extend(1.0);
        let weight = terms.element_sum();
        let margin = if self.is_one_sided { weight } else { weight.abs() };
        (margin > WEIGHT_ROUNDING * terms.abs().element_sum()).then_some(weight)
    }

    fn image(&self, point: DVec3) -> Option<DVec3> {
        let weight = self.weight(point)?;
        Some((self.matrix * point.extend(1.0)).xyz() / weight).filter(|it| it.is_finite())
    }

    /// Whether all of `points` have an image, and so do the segments between them.
    fn is_finite_between(&self, points: &[DVec3]) -> bool {
        let side = |&point: &DVec3| self.weight(point).map(|weight| weight > 0.0);
        [true, false].into_iter().any(|it| points.iter().all(|point| side(point) == Some(it)))
    }

    /// Returns the matrix, with the sign that gives a positive weight to most of the hull of
    /// `points`.
    fn matrix_facing(&self, points: &[DVec3]) -> DMat4 {
        let weights = points.iter().map(|point| self.matrix.row(3).dot(point.extend(1.0)));
        let [low, high] = weight_range(weights);
        if self.is_one_sided || high >= -low { self.matrix } else { -self.matrix }
    }
}

impl Object {
    /// Removes what is outside `clip`, which is in the coordinates after its transform.
    ///
    /// A marker, label or annotation goes with the points that it marks.
    pub fn clip(&mut self, clip: &Clip) {
        let region = clip.region.preimage(self.transform().into());
        let is_removed = |points: &[DVec3]| !points.iter().all(|&point| region.contains(point));
        match &mut self.shape {
            Shape::Outlined(outlined) => ModifiedOutline::clip(outlined, &region),
            Shape::Solid(solid) => **solid = solid.clipped(&region, clip.cap_fill),
            Shape::Markers(markers) => {
                filter_map_markers(markers, |point| region.contains(point).then_some(point));
            }
            Shape::Label(label) if is_removed(&[label.position]) => self.shape = Shape::EMPTY,
            Shape::Annotation(it) if !it.measurement.is_kept_by(|point| region.contains(point)) => {
                self.shape = Shape::EMPTY;
            }
            Shape::Label(_) | Shape::Annotation(_) => {}
            Shape::Group(_) | Shape::Axes(_) | Shape::Legend(_) | Shape::ColorBar(_) => {}
        }
    }

    /// Applies its transform and then `map` to its shape. It has no transform afterwards.
    pub(super) fn map(&mut self, outer: &ProjectiveMap) {
        let map = ProjectiveMap { matrix: outer.matrix * DMat4::from(self.transform()), ..*outer };
        self.transform = None;
        match &mut self.shape {
            Shape::Outlined(outlined) => {
                ModifiedOutline::map(outlined, map.matrix, map.is_one_sided, outer.matrix.row(3));
            }
            Shape::Solid(solid) => {
                **solid = solid.projected(map.matrix_facing(&solid.surface.framing_points()));
            }
            Shape::Markers(markers) => filter_map_markers(markers, |point| map.image(point)),
            Shape::Label(label) => match map.image(label.position) {
                Some(image) => label.position = image,
                None => self.shape = Shape::EMPTY,
            },
            Shape::Annotation(it) if map.is_finite_between(&it.measurement.points()) => {
                **it = it.mapped(|point| map.matrix.project_point3(point));
            }
            Shape::Annotation(_) => self.shape = Shape::EMPTY,
            Shape::Group(_) | Shape::Axes(_) | Shape::Legend(_) | Shape::ColorBar(_) => {}
        }
    }
}

/// Moves each marker to the `image` of its point, and drops those that have none.
fn filter_map_markers(markers: &mut Markers, image: impl Fn(DVec3) -> Option<DVec3>) {
    let (mut points, mut colors) = (Vec::new(), Vec::new());
    for (index, &point) in markers.points.iter().enumerate() {
        if let Some(image) = image(point) {
            points.push(image);
            colors.extend(markers.colors.get(index));
        }
    }
    (markers.points, markers.colors) = (points.into(), colors.into());
}
