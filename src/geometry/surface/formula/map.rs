//! The map from (u, v) into space, evaluated at points and over rectangles.

use glam::{BVec3, DVec2, DVec3};

use crate::base::{Bounds, Rect};
use crate::geometry::expr::{Formula, Interval};
use crate::geometry::surface::holes;
use crate::geometry::surface::side::Side;

/// How far inside the border the limit of a formula is taken, as a fraction of the domain.
const BORDER_INSET: f64 = 1e-9;

/// A surface whose coordinates are formulas. It has holes where they are not finite.
#[derive(Clone, Debug)]
pub struct SurfaceFormula {
    coordinates: [Formula<2>; 3],
    domain: Rect,
    /// Whether x and y are the parameters themselves.
    is_graph: bool,
    /// Whether some operation can make a jump or a pole.
    can_break: bool,
}

/// What interval arithmetic proves about a surface over a rectangle of parameters.
#[derive(Clone, Copy)]
pub struct Enclosure {
    pub bounds: Bounds,
    /// Which coordinates are defined and continuous throughout.
    pub continuous: BVec3,
}

impl Enclosure {
    pub fn is_continuous(self) -> bool {
        self.continuous.all()
    }

    /// Whether there may be a pole.
    pub fn is_unbounded(self) -> bool {
        !self.bounds.is_empty() && !self.bounds.is_finite()
    }
}

impl SurfaceFormula {
    /// The graph of `z` over `ranges` of x and y.
    pub fn graph(z: Formula<2>, ranges: [[f64; 2]; 2]) -> Self {
        let coordinates = [Formula::parameter(0), Formula::parameter(1), z];
        Self { is_graph: true, ..Self::parametric(coordinates, ranges) }
    }

    pub fn parametric(coordinates: [Formula<2>; 3], [u, v]: [[f64; 2]; 2]) -> Self {
        let domain = Rect::from_iter([0, 1].map(|end| DVec2::new(u[end], v[end])));
        let can_break = coordinates.iter().any(Formula::can_break);
        Self { coordinates, domain, is_graph: false, can_break }
    }

    pub fn domain(&self) -> Rect {
        self.domain
    }

    pub fn can_break(&self) -> bool {
        self.can_break
    }

    /// Returns the part of a graph that is over `region`, if that is less than all of it.
    pub fn restricted_to(&self, region: Rect) -> Option<Self> {
        let domain = self.domain.intersection(region);
        (self.is_graph && domain != self.domain && domain.has_area())
            .then(|| Self { domain, ..self.clone() })
    }

    /// Returns the sides toward which the surface can have peaks and poles.
    pub fn sides(&self) -> impl Iterator<Item = Side> + Clone {
        Side::all().filter(|side| side.axis == 2 || !self.is_graph)
    }

    pub fn point(&self, at: DVec2) -> DVec3 {
        let point = holes::point_or_limit(&|at| self.eval(at), at, self.domain.size());
        match self.inset(at).filter(|_| self.can_break) {
            Some(step) => self.limit_from_inside(at, step, point),
            None => point,
        }
    }

    /// If `at` is on the border of the domain, returns a tiny step inward from it.
    fn inset(&self, at: DVec2) -> Option<DVec2> {
        let Rect { min, max } = self.domain;
        let inward = DVec2::from(at.cmpeq(min)) - DVec2::from(at.cmpeq(max));
        (inward != DVec2::ZERO).then(|| BORDER_INSET * (max - min) * inward)
    }

    fn eval(&self, at: DVec2) -> DVec3 {
        if self.is_graph {
            return at.extend(self.coordinates[2].eval(at.into()));
        }
        self.coordinates.each_ref().map(|formula| formula.eval(at.into())).into()
    }

    /// Undoes a jump that lies exactly on the border, as that of floor(x) does if x ends at a whole
    /// number. The value beyond it belongs to no area, and must not count toward the bounds.
    fn limit_from_inside(&self, at: DVec2, step: DVec2, point: DVec3) -> DVec3 {
        let [near, far] = [at + step, at + 2.0 * step].map(|at| self.eval(at));
        let smooth_change = 1e3 * (near - far).abs() + BORDER_INSET * point.abs();
        DVec3::select((point - near).abs().cmpgt(smooth_change), 2.0 * near - far, point)
    }

    /// Returns bounds on one coordinate.
    pub fn range(&self, axis: usize, rect: Rect) -> Interval {
        // The points on the border may have been taken from just inside it.
        let inner = [rect.min, rect.max].map(|at| self.inset(at).map_or(at, |step| at + step));
        let parameters = intervals(inner.into_iter().fold(rect, Rect::including));
        match parameters.get(axis).filter(|_| self.is_graph) {
            Some(&parameter) => parameter,
            None => self.coordinates[axis].bounds(parameters),
        }
    }

    /// Returns an upper bound on the height toward `side`.
    pub fn max_height(&self, side: Side, rect: Rect) -> f64 {
        let range = self.range(side.axis, rect);
        if side.sign > 0.0 { range.high } else { -range.low }
    }

    pub fn enclose(&self, rect: Rect) -> Enclosure {
        let ranges = [0, 1, 2].map(|axis| self.range(axis, rect));
        let (min, max) = (ranges.map(|it| it.low).into(), ranges.map(|it| it.high).into());
        Enclosure {
            bounds: Bounds { min, max },
            continuous: ranges.map(|it| it.is_continuous).into(),
        }
    }

    /// Returns bounds on the partial derivatives of one coordinate, where it is continuous.
    pub fn slopes(&self, axis: usize, rect: Rect) -> [Interval; 2] {
        self.coordinates[axis].gradient_bounds(intervals(rect))
    }

    /// Returns the change in each coordinate that rounding alone could explain. It is large near a
    /// removable singularity, such as that of (1 − cos x)/x².
    pub fn noise(&self, at: DVec2) -> DVec3 {
        let errors = self.coordinates.each_ref().map(|formula| formula.rounding_error(at.into()));
        errors.map(|error| if error.is_finite() { 8.0 * error } else { 0.0 }).into()
    }
}

fn intervals(Rect { min, max }: Rect) -> [Interval; 2] {
    [Interval::new(min.x, max.x), Interval::new(min.y, max.y)]
}
