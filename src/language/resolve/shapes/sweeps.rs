//! Surfaces that a curve sweeps out: `revolve`, `extrude` and `tube`.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DMat4, DVec3};

use super::dispatch::TypeReader;
use super::object_reader::{ObjectReader, checked_type};
use crate::geometry::curve::{Curve, region_boundary};
use crate::geometry::expr::ExprValue;
use crate::geometry::surface::Surface;
use crate::language::resolve::transform;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::{CurveKeys, ObjectKeys, TYPE_KEY};
use crate::language::schema::keywords::FILL_RULES;
use crate::language::schema::objects::{Extrude, Revolve, Tube};
use crate::language::schema::{KeyName, KeySet};
use crate::render::display_list::FillRule;
use crate::scene::modifiers::Placement;
use crate::scene::{Outline, Outlined, Shape, TransformedCurve, is_loop};

impl ObjectReader<'_> {
    pub fn revolve(&self) -> ResolveResult<Shape> {
        let (table, keys) = (self.table, Revolve::KEYS);
        let curves = self.profile(keys.curve, keys.points)?;
        let axis = table.read(keys.axis, ValueReader::direction)?;
        let about = table.read_or(keys.about, ValueReader::point, DVec3::ZERO)?;
        let angles = table.read_or(keys.angles, |it| it.pair(ValueReader::number), [0.0, 360.0])?;
        if angles[0] == angles[1] && !table.env.is_read_once() {
            return Ok(self.empty_solid());
        }
        let curves = if axis.is_none() { xy_to_xz(curves) } else { curves };
        self.adaptive_solid(Surface::revolve(&curves, about, axis.unwrap_or(DVec3::Z), angles))
    }

    pub fn extrude(&self) -> ResolveResult<Shape> {
        let keys = Extrude::KEYS;
        let curves = self.profile(keys.curve, keys.points)?;
        let vector = match self.table.read(keys.by, ValueReader::point_or_number)? {
            Some(ExprValue::Point(vector)) => vector,
            Some(ExprValue::Number(height)) => DVec3::Z * height,
            None => DVec3::Z,
        };
        self.adaptive_solid(Surface::extrude(&curves, vector))
    }

    pub fn tube(&self) -> ResolveResult<Shape> {
        let keys = Tube::KEYS;
        let (value, SweptOutline { open, closed, fill_rule }) =
            self.swept_outline(keys.curve, keys.points)?;
        if fill_rule.is_some() && value.node.is_table() {
            value.any_table()?.forbid(&[CurveKeys::KEYS.fill_rule], "on the curve of a tube")?;
        }
        let radius = self.table.read_or(keys.radius, ValueReader::number, 0.1)?;
        self.adaptive_solid(Surface::tube(&[closed, open].concat(), radius))
    }

    /// The curves that sweep a surface. Those that are closed go round the area of a fill.
    fn profile(&self, curve: KeyName, points: KeyName) -> ResolveResult<Vec<Arc<dyn Curve>>> {
        let (value, SweptOutline { open, mut closed, fill_rule }) =
            self.swept_outline(curve, points)?;
        if closed.len() > 1 || (fill_rule.is_some() && !closed.is_empty()) {
            let is_filled = |winding| fill_rule.unwrap_or(FillRule::NonZero).covers(winding);
            closed =
                region_boundary(&closed, is_filled).map_err(|error| value.node.locate(error))?;
        }
        Ok([closed, open].concat())
    }

    /// Reads what is swept: an id, an object written in place, or a polyline.
    fn swept_outline(
        &self,
        curve: KeyName,
        points: KeyName,
    ) -> ResolveResult<(ValueReader<'_>, SweptOutline)> {
        let (value, outline) = match self.table.one_of([curve, points])? {
            [_, Some(points)] => {
                (points, self.polyline(points, false)?.curve().map(SweptOutline::from))
            }
            _ => match self.table.required(curve)? {
                object if object.node.is_table() => (object, self.inline_outline(object)?),
                id => (id, Some(SweptOutline::named(id)?)),
            },
        };
        let help = "use a line, path, arc, spline or formula in one piece";
        let outline =
            outline.ok_or_else(|| value.node.error("this is not one parametric curve", help))?;
        if outline.open.iter().chain(&outline.closed).any(|curve| curve.meets_infinity()) {
            let help = "sweep a part of it that is on one side of the plane that is sent there";
            return Err(value.node.error("a projective step sends this curve to infinity", help));
        }
        Ok((value, outline))
    }

    /// The outline of an object that is not itself drawn, after its transform. A solid has none.
    fn inline_outline(&self, object: ValueReader) -> ResolveResult<Option<SweptOutline>> {
        let (table, transform_key) = (&object.any_table()?, ObjectKeys::KEYS.transform);
        let object_type = checked_type(table)?;
        let placement =
            table.read(transform_key, |steps| transform::before(steps, &Placement::default()))?;
        let fill_rule = table.read(CurveKeys::KEYS.fill_rule, |rule| rule.keyword(&FILL_RULES))?;
        let outline = match TypeReader::of(object_type.kind) {
            Some(TypeReader::Outline(read)) => {
                let reader = ObjectReader { table, object_type, ..*self };
                SweptOutline::new(&read(&reader)?, reader.asks_to_close()?, fill_rule)
            }
            _ => None,
        };
        let used = object_type.keys.iter().map(|key| key.name).chain([
            TYPE_KEY.name,
            transform_key,
            CurveKeys::KEYS.closed,
            CurveKeys::KEYS.fill_rule,
        ]);
        let is_unused = |name: &str| used.clone().all(|key| name != key);
        table.forbid_where(is_unused, "on a curve that is not drawn")?;
        Ok(outline.map(|outline| outline.transformed(placement.unwrap_or_default().matrix())))
    }
}

/// The curves of an outline.
#[derive(Default)]
struct SweptOutline {
    open: Vec<Arc<dyn Curve>>,
    closed: Vec<Arc<dyn Curve>>,
    /// If the scene gives one.
    fill_rule: Option<FillRule>,
}

impl From<Arc<dyn Curve>> for SweptOutline {
    fn from(curve: Arc<dyn Curve>) -> Self {
        Self::from_iter([curve])
    }
}

impl FromIterator<Arc<dyn Curve>> for SweptOutline {
    fn from_iter<T: IntoIterator<Item = Arc<dyn Curve>>>(curves: T) -> Self {
        let (closed, open) = curves.into_iter().partition(|curve| is_loop(&**curve));
        Self { open, closed, fill_rule: None }
    }
}

impl SweptOutline {
    /// Returns `None` if the outline has no parametric form.
    fn new(outline: &Outline, is_closed: bool, fill_rule: Option<FillRule>) -> Option<Self> {
        let curve = |it: &Outline| if is_closed { it.closed_curve() } else { it.curve() };
        let curves: Option<Self> = match outline {
            Outline::Path(parts) if !parts.is_empty() => {
                parts.iter().map(|part| curve(&Outline::Path(vec![part.clone()]))).collect()
            }
            _ => curve(outline).map(Self::from),
        };
        Some(Self { fill_rule, ..curves? })
    }

    fn named(id: ValueReader) -> ResolveResult<Self> {
        let error = match id.named_curve() {
            Ok(curve) => return Ok(curve.into()),
            Err(error) => error,
        };
        let Ok(object) = id.named_object() else { return Err(error) };
        match &object.shape {
            Shape::Outlined(Outlined { outline: Outline::Path(_), fill_rule, .. }) => {
                Ok(Self { fill_rule: Some(*fill_rule), ..object.curves().into_iter().collect() })
            }
            _ => Err(error),
        }
    }

    fn transformed(self, matrix: DMat4) -> Self {
        let [open, closed] = [self.open, self.closed].map(|curves| transform_all(curves, matrix));
        Self { open, closed, ..self }
    }
}

fn transform_all(curves: Vec<Arc<dyn Curve>>, matrix: DMat4) -> Vec<Arc<dyn Curve>> {
    let map = |curve| TransformedCurve { curve, transform: DAffine3::IDENTITY }.projected(matrix);
    curves.into_iter().map(|curve| Arc::new(map(curve)) as _).collect()
}

/// Turns curves of the xy plane into the xz plane. Any others are returned as they are.
fn xy_to_xz(curves: Vec<Arc<dyn Curve>>) -> Vec<Arc<dyn Curve>> {
    let leaves_the_plane = |curve: &Arc<dyn Curve>| {
        let (start, end) = curve.domain().into_inner();
        let samples = (0..=64).map(|step| start + (end - start) * f64::from(step) / 64.0);
        samples.chain(curve.breakpoints()).any(|t| curve.eval(t).z.abs() > 0.0)
    };
    if curves.iter().any(leaves_the_plane) {
        return curves;
    }
    transform_all(curves, DMat4::from_mat3(DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y)))
}
