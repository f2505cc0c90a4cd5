//! Angle marks, dimensions and centre marks.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::object_reader::{ObjectReader, ObjectShapes};
use crate::base::color::Color;
use crate::geometry::curve::Curve;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{Env, LoopCounter, ResolveResult, ValueReader};
use crate::language::schema::keywords::DIMENSION_KINDS;
use crate::language::schema::style::StyleGroup;
use crate::language::schema::{KeyName, KeySet, objects};
use crate::scene::{
    Annotation, Dimension, DimensionKind, DimensionOffset, DimensionSubject, Measurement, Object,
    RoundFeature, Shape, StrokeStyle,
};
use crate::text::{TextBlock, numeral, typeset_plain};

/// The name by which the text of a dimension refers to what it measures.
const VALUE_NAME: &str = "value";

impl ObjectReader<'_> {
    pub fn angle(&self) -> ResolveResult<Shape> {
        let keys = objects::Angle::KEYS;
        let points = self.distinct_points(keys.points)?;
        let [first, vertex, last] = points;
        let is_right = (first - vertex).normalize().dot((last - vertex).normalize()).abs() < 1e-6;
        let is_square = self.table.read_or(keys.square, ValueReader::flag, is_right)?;
        let radius = self.table.read_or(keys.radius, ValueReader::positive_length, 26.0)?;
        let text = self.table.read(keys.text, |text| text.text_block(&self.style.text))?;
        let arrow = self.style.arrow.unwrap_or([false; 2]);
        Ok(self.annotation(Measurement::Angle { points, radius, is_square }, text, arrow))
    }

    pub fn dimension(&self) -> ResolveResult<Shape> {
        let (table, keys) = (self.table, objects::Dimension::KEYS);
        let given_kind = table.read(keys.kind, |kind| kind.keyword(&DIMENSION_KINDS))?;
        let along = table.read(keys.along, ValueReader::direction)?;
        let direction = table.read(keys.direction, ValueReader::direction)?;
        let [_, id] = table.one_of([keys.points, keys.of])?;
        let (kind, subject) = match id {
            Some(id) => round_subject(id, given_kind)?,
            None => (
                given_kind.unwrap_or(DimensionKind::Length),
                DimensionSubject::Points(self.distinct_points(keys.points)?),
            ),
        };
        if kind == DimensionKind::Radius {
            table.forbid(&[keys.along, keys.direction], "on a radius")?;
        }
        let offset = match table.get(keys.offset) {
            Some(offset) if is_auto(offset) => DimensionOffset::Auto,
            Some(offset) => DimensionOffset::Given(offset.offset()?),
            None if given_kind.is_none() && along.is_none() && id.is_none() => {
                DimensionOffset::Unspecified
            }
            None => DimensionOffset::Auto,
        };
        let dimension = Dimension { kind, subject, along, offset, direction };
        let text = self.dimension_text(kind, self.measured_value(&dimension)?)?;
        let arrow = self.style.arrow.unwrap_or([true; 2]);
        Ok(self.annotation(Measurement::Dimension(dimension), Some(text), arrow))
    }

    pub fn center_mark(&self) -> ResolveResult<ObjectShapes> {
        let (table, keys) = (self.table, objects::CenterMark::KEYS);
        self.warn_unused_styles(&[StyleGroup::Arrow, StyleGroup::Font], "on `center-mark`");
        let round = match table.get(keys.of) {
            Some(id) => {
                let round = id.named_round_feature()?;
                let others = [keys.center, keys.radius, keys.normal, keys.from, keys.to];
                table.forbid(&others, "together with `of`").map(|()| round)?
            }
            None => self.described_round_feature()?,
        };
        let measurement =
            Measurement::CenterMark { round, has_own_dash: self.style.dash.is_some() };
        Ok(self.annotation(measurement, None, [false; 2]).into())
    }

    /// The thin line of an annotation, with these arrowheads. `color` is its default colour.
    pub fn annotation_stroke(&self, color: Color, arrow: [bool; 2]) -> Option<StrokeStyle> {
        let width = self.style.width.or(Some(0.9));
        Style { width, arrow: Some(arrow), ..self.style.clone() }
            .stroke_style(Some(color), self.theme)
    }

    /// Warns of the object's own style keys of these `groups`, which its family takes but which
    /// have no effect in this `situation`.
    pub fn warn_unused_styles(&self, groups: &[StyleGroup], situation: &str) {
        let unused = StyleGroup::all().filter(|(group, _)| groups.contains(group));
        for key in unused.flat_map(|(_, keys)| keys) {
            if let Some(value) = self.table.get(key.name) {
                let message = format_args!("`{}` has no effect {situation}", key.name);
                self.table.env.context.warn(value.node, message, "remove it");
            }
        }
    }

    /// The circle or cylinder that the keys of a centre mark describe.
    fn described_round_feature(&self) -> ResolveResult<RoundFeature> {
        let (table, keys) = (self.table, objects::CenterMark::KEYS);
        let radius = table.read(keys.radius, ValueReader::positive)?;
        let mut center = table.read_or(keys.center, ValueReader::point, DVec3::ZERO)?;
        let mut normal = table.read_or(keys.normal, ValueReader::direction, DVec3::Z)?;
        let [from, to] = [keys.from, keys.to].map(|key| table.read(key, ValueReader::point));
        let mut half_length = 0.0;
        if from?.or(to?).is_some() {
            table.forbid(&[keys.center, keys.normal], "together with `from` and `to`")?;
            let (from, end) = (table.required(keys.from)?.point()?, table.required(keys.to)?);
            let to = end.point()?;
            normal = (to - from).try_normalize().ok_or_else(|| {
                end.node
                    .error("`from` and `to` are the same point", "give the two ends of the axis")
            })?;
            (center, half_length) = (from.midpoint(to), from.distance(to) / 2.0);
        }
        let radius = radius.unwrap_or(if half_length > 0.0 { 0.0 } else { 1.0 });
        let first = if normal.x.abs() > 1.0 - 1e-12 { DVec3::Y } else { DVec3::X };
        let first = first.reject_from_normalized(normal).normalize();
        Ok(RoundFeature { half_length, ..RoundFeature::circle(center, radius, first, normal) })
    }

    /// The length in the object's own coordinates. Refuses directions that do not suit it.
    fn measured_value(&self, dimension: &Dimension) -> ResolveResult<f64> {
        let keys = objects::Dimension::KEYS;
        let refusal = |key, message: &str, help: &str| -> ResolveResult<f64> {
            Err(self.table.required(key)?.node.error(message, help))
        };
        if let (Some(along), Some(direction)) = (dimension.along, dimension.direction)
            && along.dot(direction).abs() > 1e-6
        {
            let message = "the extension lines are not perpendicular to `along`";
            return refusal(keys.direction, message, "use a direction that is, or remove this");
        }
        match (dimension.subject, dimension.along) {
            (DimensionSubject::Points([a, b]), None) => Ok(a.distance(b)),
            (DimensionSubject::Points([a, b]), Some(along)) => {
                let length = (b - a).dot(along).abs();
                if length > 1e-9 * a.distance(b) {
                    return Ok(length);
                }
                let message = "the two points are no distance apart in this direction";
                refusal(keys.along, message, "measure along another one")
            }
            (DimensionSubject::Round(round), Some(along))
                if along.dot(round.normal()).abs() > 1e-6 =>
            {
                let message = "the circle has no diameter in this direction";
                refusal(keys.along, message, "use one that is perpendicular to its axis")
            }
            (DimensionSubject::Round(round), _) => {
                Ok(round.radius * if dimension.kind == DimensionKind::Radius { 1.0 } else { 2.0 })
            }
        }
    }

    fn dimension_text(&self, kind: DimensionKind, value: f64) -> ResolveResult<Arc<TextBlock>> {
        let Some(text) = self.table.get(objects::Dimension::KEYS.text) else {
            let prefix = match kind {
                DimensionKind::Length => "",
                DimensionKind::Radius => "R",
                DimensionKind::Diameter => "⌀",
            };
            let text = prefix.to_owned() + &numeral::format(rounded(value), None);
            return Ok(Arc::new(typeset_plain(&text, &self.style.text)));
        };
        // A variable of the scene's own with the same name comes first.
        let is_taken = text.env.context.variables.contains_key(VALUE_NAME)
            || text.env.counters().any(|counter| counter.name == VALUE_NAME);
        // The bare name reads as the default text does. A formula of it gets all the digits.
        let is_bare = text.text()?.contains(&format!("#{{{VALUE_NAME}}}"));
        let value = if is_bare { rounded(value) } else { value };
        let value = LoopCounter::new(VALUE_NAME, value, text.env);
        let env = if is_taken { text.env } else { Env { counter: Some(&value), ..text.env } };
        env.reader(text.node).text_block(&self.style.text)
    }

    fn annotation(
        &self,
        measurement: Measurement,
        text: Option<Arc<TextBlock>>,
        arrow: [bool; 2],
    ) -> Shape {
        let stroke = self.annotation_stroke(self.theme.foreground(), arrow);
        let color = stroke.as_ref().map_or(Color::BLACK, |stroke| stroke.pen.color);
        let label = text.map(|block| self.style.label_style(color).label(&block));
        Shape::Annotation(Box::new(Annotation { measurement, label, stroke }))
    }

    fn distinct_points<const N: usize>(&self, key: KeyName) -> ResolveResult<[DVec3; N]> {
        let value = self.table.required(key)?;
        let points = value.points()?;
        let is_distinct = points.array_windows().all(|[a, b]| a.distance(*b) > 1e-100);
        points.try_into().ok().filter(|_| is_distinct).ok_or_else(|| {
            let message =
                format!("`{}` needs {N} points, each apart from the next", self.object_type.name);
            value.node.error(message, "give just that many, and repeat none")
        })
    }
}

impl ValueReader<'_> {
    /// The circle, arc or cylinder whose id this is, in the enclosing group's coordinates.
    fn named_round_feature(self) -> ResolveResult<RoundFeature> {
        let object = self.named_object()?;
        let round = cylinder_of(&object).or_else(|| {
            let curve = object.curve()?;
            let (start, end) = curve.domain().into_inner();
            circle_along(|fraction| curve.eval(start + (end - start) * fraction))
        });
        round.map(|round| RoundFeature { is_named: true, ..round }).ok_or_else(|| {
            let help = "name a circle, a circular arc or a cylinder that no transform distorts";
            self.node.error("this object has no one radius", help)
        })
    }
}

/// What a dimension of the object `id` measures. By default that is the diameter, or the radius of
/// an arc.
fn round_subject(
    id: ValueReader,
    kind: Option<DimensionKind>,
) -> ResolveResult<(DimensionKind, DimensionSubject)> {
    let round = id.named_round_feature()?;
    let default = if round.is_full() { DimensionKind::Diameter } else { DimensionKind::Radius };
    match kind.unwrap_or(default) {
        DimensionKind::Length if round.half_length == 0.0 => Err(id
            .node
            .error("a circle has no length to measure", r#"use kind = "radius" or "diameter""#)),
        kind @ DimensionKind::Length => {
            Ok((kind, DimensionSubject::Points(round.ends().map(|end| end.center))))
        }
        kind => Ok((kind, DimensionSubject::Round(round))),
    }
}

/// Returns the shape of a `cylinder`, unless its transform distorts it.
fn cylinder_of(object: &Object) -> Option<RoundFeature> {
    let Shape::Solid(solid) = &object.shape else { return None };
    let is_cylinder = object.kind == Some("cylinder");
    let wall = is_cylinder.then(|| solid.surface.part_patches(0))?.into_iter().next()?;
    let (domain, transform) = (wall.domain(), object.transform());
    let point = |at: DVec2| transform.transform_point3(wall.point(domain.min + domain.size() * at));
    let [start, end] = [0.0, 1.0].map(|v| circle_along(|u| point(DVec2::new(u, v))));
    let (start, end) = (start?, end?);
    let (axis, length) = (end.center - start.center).normalize_and_length();
    let is_right = axis.cross(start.normal()).length() < 1e-6
        && (end.radius - start.radius).abs() < 1e-6 * start.radius;
    let center = start.center.midpoint(end.center);
    is_right.then_some(RoundFeature { center, half_length: length / 2.0, ..start })
}

/// Returns the arc that `point` follows as its argument goes from 0 to 1, if it is circular.
fn circle_along(point: impl Fn(f64) -> DVec3) -> Option<RoundFeature> {
    // An odd count keeps the samples from being just the corners of a regular polygon.
    const STEPS: u32 = 37;
    let start = point(0.0);
    let [a, b] = [point(1.0 / 3.0) - start, point(2.0 / 3.0) - start];
    let normal = a.cross(b).try_normalize()?;
    let to_center = (b * a.length_squared() - a * b.length_squared()).cross(normal)
        / (2.0 * a.cross(b).length());
    let (center, radius) = (start + to_center, to_center.length());
    let circle = RoundFeature::circle(center, radius, -to_center / radius, normal);
    let (mut last, mut sweep) = (DVec2::X, 0.0);
    for step in 1..=STEPS {
        let spoke = (point(f64::from(step) / f64::from(STEPS)) - center) / radius;
        let next = DVec2::from(circle.axes.map(|axis| axis.dot(spoke)));
        if !((next.length() - 1.0).abs() < 1e-3 && spoke.dot(normal).abs() < 1e-3) {
            return None;
        }
        sweep += libm::atan2(last.perp_dot(next), last.dot(next)).to_degrees();
        last = next;
    }
    Some(RoundFeature { angles: [sweep.min(0.0), sweep.max(0.0)], ..circle })
}

/// Whether this is the keyword `"auto"`, and not a variable of that name.
fn is_auto(value: ValueReader) -> bool {
    value.find_keyword(&[("auto", ())]).is_some()
        && value.node.as_text().is_some_and(|name| !value.env.context.variables.contains_key(name))
}

/// Rounds a length to four significant digits, but keeps its whole part, and its hundredths if it
/// ends there.
fn rounded(length: f64) -> f64 {
    let hundredths = (100.0 * length).round() / 100.0;
    if (length - hundredths).abs() <= 1e-9 * length {
        hundredths
    } else if length >= 1000.0 {
        length.round()
    } else {
        format!("{length:.3e}").parse().unwrap_or(length)
    }
}

#[test]
fn lengths_lose_only_digits_that_nobody_typed() {
    let lengths = [0.1 + 0.2, 2.0_f64.sqrt(), 100.25, 12_345.0, 12_345.678, 0.000_123_456];
    assert_eq!(lengths.map(rounded), [0.3, 1.414, 100.25, 12_345.0, 12_346.0, 0.000_123_5]);
}
