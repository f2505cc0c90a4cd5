//! The objects that an id names, and where they meet those of another id.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use glam::DVec3;

use crate::base::error::Diagnostic;
use crate::geometry::curve::Curve;
use crate::geometry::intersection::{
    CurveIntersection, IntersectionBudget, PlacedSurface, SurfaceIntersection, intersect_curves,
    intersect_curves_with_surfaces, intersect_surfaces,
};
use crate::scene::{Object, Shape, TransformedCurve};

/// An object in world coordinates, with its members if it is a group.
pub struct NamedObject {
    pub object: Object,
    /// `None` for a group whose members have not been kept.
    members: Option<Vec<Object>>,
    curve: OnceCell<Option<TransformedCurve>>,
    curves: OnceCell<Vec<Arc<dyn Curve>>>,
    surfaces: OnceCell<Result<Vec<PlacedSurface>, Diagnostic>>,
}

impl NamedObject {
    /// `following` are the objects after it, which start with the members of a group. A group may
    /// be huge, so they are copied only if it `keeps_members`.
    pub fn new(object: &Object, following: &[Object], keeps_members: bool) -> Self {
        let members = match object.shape {
            Shape::Group(count) => keeps_members.then(|| {
                following.iter().take(count).filter(|it| it.kind.is_some()).cloned().collect()
            }),
            _ => Some(Vec::new()),
        };
        let (curve, curves, surfaces) = Default::default();
        Self { object: object.clone(), members, curve, curves, surfaces }
    }

    pub fn lacks_members(&self) -> bool {
        self.members.is_none()
    }

    pub fn curve(&self) -> Option<TransformedCurve> {
        self.curve.get_or_init(|| self.object.curve()).clone()
    }

    /// Returns the curves of all its outlines.
    pub fn curves(&self) -> &[Arc<dyn Curve>] {
        self.curves.get_or_init(|| self.all().flat_map(Object::curves).collect())
    }

    /// Whether it is or holds a solid or a filled shape.
    pub fn has_surface(&self) -> bool {
        self.all().any(Object::has_surface)
    }

    /// Returns its surfaces. A closed outline counts as its area, but in a group only if filled.
    pub fn surfaces(&self) -> Result<&[PlacedSurface], Diagnostic> {
        let surfaces = self.surfaces.get_or_init(|| {
            let members = self.members.iter().flatten().filter(|it| it.has_surface());
            let objects = [&self.object].into_iter().chain(members);
            objects.filter_map(|it| it.placed_surface().transpose()).collect()
        });
        surfaces.as_deref().map_err(Clone::clone)
    }

    fn clips_away(&self, point: DVec3) -> bool {
        let mut shapes = self.all().filter(|it| !matches!(it.shape, Shape::Group(_)));
        shapes.all(|it| it.clips_away(point))
    }

    fn all(&self) -> impl Iterator<Item = &Object> {
        [&self.object].into_iter().chain(self.members.iter().flatten())
    }
}

/// What two objects have in common, for one who asks for points.
#[derive(Clone)]
pub enum CommonPoints {
    Points(Rc<[DVec3]>),
    Curve,
    Area,
}

pub type NamedPair = [Rc<NamedObject>; 2];

/// One way to take two objects, such as a curve and a surface.
type Attempt<'a> = &'a dyn Fn() -> Result<CommonPoints, Diagnostic>;

/// Finds intersections within one budget, each only once however often a repeat asks for it.
#[derive(Default)]
pub struct Intersector {
    budget: IntersectionBudget,
    curves: PairCache<Rc<SurfaceIntersection>>,
    points: PairCache<CommonPoints>,
}

impl Intersector {
    pub fn surfaces(&self, pair: &NamedPair) -> Result<Rc<SurfaceIntersection>, Diagnostic> {
        self.curves.get_or_compute(pair, || {
            intersect_surfaces([pair[0].surfaces()?, pair[1].surfaces()?], &self.budget)
                .map(Rc::new)
        })
    }

    /// A filled shape is first taken as its outline, and as an area only if that meets nothing.
    pub fn points(&self, pair @ [a, b]: &NamedPair) -> Result<CommonPoints, Diagnostic> {
        self.points.get_or_compute(pair, || {
            let [first, second] = [a.curves(), b.curves()];
            let pierce = |curves: &[_], other: &NamedObject| {
                intersect_curves_with_surfaces(curves, other.surfaces()?, &self.budget)
                    .map(Into::into)
            };
            let attempts: [(bool, Attempt); 4] = [
                (!first.is_empty() && !second.is_empty(), &|| {
                    intersect_curves(first, second, &self.budget).map(Into::into)
                }),
                (!first.is_empty() && b.has_surface(), &|| pierce(first, b)),
                (!second.is_empty() && a.has_surface(), &|| pierce(second, a)),
                (a.has_surface() && b.has_surface(), &|| Ok((&*self.surfaces(pair)?).into())),
            ];
            for (index, (_, attempt)) in attempts.iter().filter(|it| it.0).enumerate() {
                match attempt()? {
                    CommonPoints::Points(points) => {
                        let is_kept = |point: &DVec3| !pair.iter().any(|it| it.clips_away(*point));
                        let points: Rc<[_]> = points.iter().copied().filter(is_kept).collect();
                        if !points.is_empty() {
                            return Ok(CommonPoints::Points(points));
                        }
                    }
                    // One shape that lies within another does not meet it.
                    CommonPoints::Curve | CommonPoints::Area if index > 0 => {}
                    found => return Ok(found),
                }
            }
            Ok(CommonPoints::Points(Rc::default()))
        })
    }
}

impl From<CurveIntersection> for CommonPoints {
    fn from(found: CurveIntersection) -> Self {
        match found {
            CurveIntersection::Points(points) => Self::Points(points.into()),
            CurveIntersection::Overlap => Self::Curve,
        }
    }
}

impl From<&SurfaceIntersection> for CommonPoints {
    fn from(found: &SurfaceIntersection) -> Self {
        match found {
            _ if found.is_coincident => Self::Area,
            _ if !found.curves.is_empty() => Self::Curve,
            _ => Self::Points(found.points[..].into()),
        }
    }
}

type PairAddress = [*const NamedObject; 2];

/// Results by the addresses of two objects. Each entry keeps its objects alive, so that no others
/// can take their addresses.
struct PairCache<T>(RefCell<BTreeMap<PairAddress, (NamedPair, T)>>);

impl<T> Default for PairCache<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> PairCache<T> {
    fn get_or_compute(
        &self,
        pair: &NamedPair,
        compute: impl FnOnce() -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let address = pair.each_ref().map(Rc::as_ptr);
        if let Some((_, known)) = self.0.borrow().get(&address) {
            return Ok(known.clone());
        }
        let result = compute()?;
        self.0.borrow_mut().insert(address, (pair.clone(), result.clone()));
        Ok(result)
    }
}
