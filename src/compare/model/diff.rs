//! The comparison of two models, which supplies both the statistics and the changed regions.

use std::fmt;

use glam::DVec3;

use super::changes::Changes;
use super::file::Model;
use super::rounding::rounding_error;
use super::statistics::ModelStatistics;
use super::viewpoint::Viewpoint;
use crate::base::error::{Diagnostic, Result};
use crate::base::{Bounds, memory};
use crate::geometry::distance::{Accuracy, NOISE, Simplex, SimplexSet, hausdorff};
use crate::import::UpAxis;

const RELATIVE_ACCURACY: f64 = 1e-4;

/// The memory for a simplex, its share of the BVH, and what is needed to build that.
const BYTES_PER_SIMPLEX: u64 = 320;

/// A comparison of two models as surfaces. How they are cut into triangles does not matter, and
/// nor do their colours or the winding of their faces.
///
/// ```
/// use kampyle::compare::{Model, ModelDiff};
///
/// # let folder = tempfile::tempdir()?;
/// # let [flat, roof, change] = ["a.obj", "b.obj", "c.svg"].map(|it| folder.path().join(it));
/// let corners = "v 0 0 0\nv 4 0 0\nv 0 4 0\n";
/// std::fs::write(&flat, format!("{corners}f 1 2 3"))?;
/// std::fs::write(&roof, format!("{corners}v 1 1 0.5\nf 1 2 4\nf 2 3 4\nf 3 1 4"))?;
///
/// let diff = ModelDiff::new(&Model::open(flat)?, &Model::open(roof)?, None)?;
/// assert!(!diff.is_match());
/// assert_eq!(diff.statistics().max_distance, 0.5);
/// diff.picture()?.save(change)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ModelDiff {
    statistics: ModelStatistics,
    /// The two models, normalized. So are the fields below.
    sets: [SimplexSet; 2],
    allowed_distance: f64,
    /// The farthest point and its distance, unless the models match.
    farthest: Option<(DVec3, f64)>,
    up: UpAxis,
}

impl ModelDiff {
    /// Measures the distance between two models. They match if it is at most `max_distance`, which
    /// by default is the error that rounding has left in their files.
    pub fn new(expected: &Model, actual: &Model, max_distance: Option<f64>) -> Result<Self> {
        if let Some(distance) = max_distance.filter(|it| !(0.0..f64::INFINITY).contains(it)) {
            let error = Diagnostic::error(format!("{distance} is not a distance"));
            return Err(error.with_help("give a number from 0 up, in the models' units").into());
        }
        let models = [expected, actual];
        let count = |it: &Model| it.content.mesh.triangles.len().max(it.vertices().count()) as u64;
        let _memory = memory::reserve(BYTES_PER_SIMPLEX * (count(expected) + count(actual)))
            .map_err(|_| {
                Diagnostic::error("out of memory: the models are too large to compare")
                    .with_help("compare coarser models, or their parts")
            })?;

        let bounds = models.map(Model::bounds);
        let frame = Normalization::new(bounds[0].union(bounds[1]));
        let roundings = [0, 1].map(|side| {
            let size = frame.apply(bounds[side].min).distance(frame.apply(bounds[side].max));
            rounding_error(models[side].vertices(), size / frame.scale) * frame.scale
        });
        let index = |side: usize| frame.index(models[side], 2.0 * roundings[side]);
        let sets = <[_; 2]>::from(rayon::join(|| index(0), || index(1)));

        let rounding = roundings[0] + roundings[1];
        let allowed = max_distance.map_or(rounding, |distance| distance * frame.scale);
        let accuracy =
            Accuracy { relative: RELATIVE_ACCURACY, absolute: rounding, threshold: allowed };
        let found = hausdorff(sets.each_ref(), accuracy);
        let farthest = (found.distance > allowed + NOISE).then_some((found.point, found.distance));
        let statistics = ModelStatistics {
            bounds: bounds.map(|it| [it.min, it.max]),
            max_distance: found.distance / frame.scale,
            farthest_point: farthest.map(|(point, _)| point / frame.scale + frame.center),
            allowed_distance: max_distance.unwrap_or(rounding / frame.scale),
        };
        let up = expected.content.up;
        Ok(Self { statistics, sets, allowed_distance: allowed + NOISE, farthest, up })
    }

    /// Whether the models have the same surface, to within the allowed distance.
    pub fn is_match(&self) -> bool {
        self.statistics.is_match()
    }

    /// How far apart the surfaces are, and where.
    pub fn statistics(&self) -> ModelStatistics {
        self.statistics
    }

    /// Finds what has changed, and a direction from which that can be seen.
    pub(crate) fn changes(&self) -> (Changes<'_>, Viewpoint) {
        let changes = Changes::new(&self.sets, self.allowed_distance, self.farthest);
        let viewpoint = Viewpoint::showing(&changes, self.up);
        (changes, viewpoint)
    }
}

impl fmt::Debug for ModelDiff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModelDiff").field("statistics", &self.statistics).finish_non_exhaustive()
    }
}

/// Moves a box to the origin, and scales it to between 1 and 2 units across.
struct Normalization {
    center: DVec3,
    /// A power of two, so that scaling is exact.
    scale: f64,
}

impl Normalization {
    fn new(bounds: Bounds) -> Self {
        // Halving first keeps the sum and the difference from overflowing.
        let (min, max) = (bounds.min / 2.0, bounds.max / 2.0);
        let exponent = libm::frexp((max - min).max_element()).1.clamp(-1000, 1000);
        Self { center: min + max, scale: libm::scalbn(1.0, -exponent) }
    }

    fn apply(&self, point: DVec3) -> DVec3 {
        (point - self.center) * self.scale
    }

    fn index(&self, model: &Model, flatness: f64) -> SimplexSet {
        let content = &model.content;
        let positions = Vec::from_iter(content.mesh.positions.iter().map(|&it| self.apply(it)));
        let ends = content.lines.iter().flat_map(|line| line.windows(2));
        let segments = ends.map(|it| Simplex::Segment([it[0], it[1]].map(|it| self.apply(it))));
        let points = content.points.iter().map(|&point| Simplex::Point(self.apply(point)));
        SimplexSet::new(&positions, &content.mesh.triangles, segments.chain(points), flatness)
    }
}
