//! Surfaces that a curve sweeps out: `revolve`, `extrude` and `tube`.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use super::dispatch::TypeReader;
use super::object_reader::{ObjectReader, checked_type};
use crate::geometry::curve::Curve;
use crate::geometry::expr::ExprValue;
use crate::geometry::surface::Surface;
use crate::language::resolve::transform;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::{CurveKeys, ObjectKeys, TYPE_KEY};
use crate::language::schema::objects::{Extrude, Revolve, Tube};
use crate::language::schema::{KeyName, KeySet};
use crate::scene::{Shape, TransformedCurve};

impl ObjectReader<'_> {
    pub fn revolve(&self) -> ResolveResult<Shape> {
        let (table, keys) = (self.table, Revolve::KEYS);
        let curve = self.profile(keys.curve, keys.points)?;
        let axis = table.read(keys.axis, ValueReader::direction)?;
        let about = table.read_or(keys.about, ValueReader::point, DVec3::ZERO)?;
        let angles = table.read_or(keys.angles, |it| it.pair(ValueReader::number), [0.0, 360.0])?;
        let curve = if axis.is_none() { xy_to_xz(curve) } else { curve };
        self.adaptive_solid(Surface::revolve(curve, about, axis.unwrap_or(DVec3::Z), angles))
    }

    pub fn extrude(&self) -> ResolveResult<Shape> {
        let keys = Extrude::KEYS;
        let curve = self.profile(keys.curve, keys.points)?;
        let vector = match self.table.read(keys.by, ValueReader::point_or_number)? {
            Some(ExprValue::Point(vector)) => vector,
            Some(ExprValue::Number(height)) => DVec3::Z * height,
            None => DVec3::Z,
        };
        self.adaptive_solid(Surface::extrude(curve, vector))
    }

    pub fn tube(&self) -> ResolveResult<Shape> {
        let keys = Tube::KEYS;
        let curve = self.profile(keys.curve, keys.points)?;
        let radius = self.table.read_or(keys.radius, ValueReader::number, 0.1)?;
        self.adaptive_solid(Surface::tube(curve, radius))
    }

    /// The curve that is swept: an id, an object written in place, or a polyline.
    fn profile(&self, curve: KeyName, points: KeyName) -> ResolveResult<Arc<dyn Curve>> {
        let (value, curve) = match self.table.one_of([curve, points])? {
            [_, Some(points)] => (points, self.polyline(points, false)?.curve()),
            _ => match self.table.required(curve)? {
                object if object.node.is_table() => (object, self.inline_curve(object)?),
                id => return id.named_curve(),
            },
        };
        curve.ok_or_else(|| {
            let help = "use a line, path, arc, spline or formula in one piece";
            value.node.error("this is not one parametric curve", help)
        })
    }

    /// The curve of an object that is not itself drawn, after its transform. A solid has none.
    fn inline_curve(&self, object: ValueReader) -> ResolveResult<Option<Arc<dyn Curve>>> {
        let (table, transform_key) = (&object.any_table()?, ObjectKeys::KEYS.transform);
        let object_type = checked_type(table)?;
        let transform =
            table.read(transform_key, |steps| transform::compose(steps, DAffine3::IDENTITY))?;
        let curve = match TypeReader::of(object_type.kind) {
            Some(TypeReader::Outline(read)) => {
                let reader = ObjectReader { table, object_type, ..*self };
                let outline = read(&reader)?;
                if reader.asks_to_close()? { outline.closed_curve() } else { outline.curve() }
            }
            _ => None,
        };
        let used = object_type.keys.iter().map(|key| key.name).chain([
            TYPE_KEY.name,
            transform_key,
            CurveKeys::KEYS.closed,
        ]);
        let is_unused = |name: &str| used.clone().all(|key| name != key);
        table.forbid_where(is_unused, "on a curve that is not drawn")?;
        let transform = transform.unwrap_or_default();
        Ok(curve.map(|curve| Arc::new(TransformedCurve { curve, transform }) as _))
    }
}

/// Turns a curve of the xy plane into the xz plane. Any other curve is returned as it is.
fn xy_to_xz(curve: Arc<dyn Curve>) -> Arc<dyn Curve> {
    let (start, end) = curve.domain().into_inner();
    let samples = (0..=64).map(|step| start + (end - start) * f64::from(step) / 64.0);
    if samples.chain(curve.breakpoints()).any(|t| curve.eval(t).z.abs() > 0.0) {
        return curve;
    }
    let transform = DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y));
    Arc::new(TransformedCurve { curve, transform })
}
