//! Bezier curves, splines and interpolating polynomials.

use std::sync::Arc;

use glam::DVec3;

use super::object_reader::ObjectReader;
use crate::base::limits;
use crate::geometry::curve::{
    BSpline, Bezier, CurveArgument, CurveError, EndTangents, Hermite, Knots, Lagrange, Newton,
    PiecewiseBezier, SplineEnds, Tangents,
};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::{END_TANGENTS, ENDS, KNOTS, TANGENTS};
use crate::language::schema::{KeyName, KeySet, objects};
use crate::scene::{Outline, SampledCurve};

impl ObjectReader<'_> {
    pub fn bezier(&self) -> ResolveResult<Outline> {
        let (table, keys) = (self.table, objects::Bezier::KEYS);
        let points = table.required(keys.points)?.points()?;
        let curve = match table.read(keys.degree, |degree| degree.count(0))? {
            Some(degree) => PiecewiseBezier::new(&points, degree),
            None => Bezier::new(&points).map(Into::into),
        };
        let mut curve = self.locate_curve_error(curve)?;
        if let Some(weights) = table.read(keys.weights, ValueReader::numbers)? {
            curve = self.locate_curve_error(curve.with_weights(&weights))?;
        }
        if let Some([start, end]) = table.read(keys.domain, ValueReader::range)? {
            curve = self.locate_curve_error(curve.with_domain(start..=end))?;
        }
        Ok(Outline::Bezier(curve))
    }

    pub fn blend(&self) -> ResolveResult<Outline> {
        let (table, keys) = (self.table, objects::Blend::KEYS);
        // Both ids are looked up before either can fail, so that the next pass knows of both.
        let [from, to] = [keys.from, keys.to].map(|key| table.required(key)?.named_curve());
        let orders = table.read_or(keys.continuity, |it| it.one_or_two(|n| n.count(0)), [1, 1])?;
        let [start, end] = table.read_or(keys.domain, ValueReader::range, [0.0, 1.0])?;
        let curve = self.locate_curve_error(Bezier::blend(&*from?, &*to?, orders, start..=end))?;
        Ok(Outline::Bezier(curve.into()))
    }

    pub fn hermite(&self) -> ResolveResult<Outline> {
        let (table, keys) = (self.table, objects::Hermite::KEYS);
        let tangents = table.read_or(keys.tangents, tangents, Tangents::CatmullRom)?;
        let (points, knots) = self.points_and_knots(keys.points, keys.knots, Knots::Uniform)?;
        let mut curve = self.locate_curve_error(Hermite::new(&points, &knots, &tangents))?;
        if let Some(ends) = table.read(keys.end_tangents, end_tangents)? {
            curve = self.locate_curve_error(curve.with_end_tangents(ends))?;
        }
        Ok(Outline::Hermite(Arc::new(curve)))
    }

    pub fn spline(&self) -> ResolveResult<Outline> {
        let (table, keys) = (self.table, objects::Spline::KEYS);
        let tangents = table.read(keys.end_tangents, end_tangents)?;
        let ends = match (table.read(keys.ends, |ends| ends.keyword(&ENDS))?, tangents) {
            (None | Some(SplineEnds::Clamped(_)), Some(tangents)) => SplineEnds::Clamped(tangents),
            (ends, _) => {
                table.forbid(&[keys.end_tangents], "unless the ends are \"clamped\"")?;
                ends.unwrap_or(SplineEnds::Natural)
            }
        };
        let (points, knots) = self.points_and_knots(keys.points, keys.knots, Knots::Uniform)?;
        let curve = self.locate_curve_error(Hermite::spline(&points, &knots, ends))?;
        Ok(Outline::Hermite(Arc::new(curve)))
    }

    pub fn lagrange(&self) -> ResolveResult<Outline> {
        let keys = objects::Lagrange::KEYS;
        let (points, knots) = self.points_and_knots(keys.points, keys.knots, Knots::X)?;
        let curve = self.locate_curve_error(Lagrange::new(&points, &knots))?;
        Ok(Outline::Lagrange(SampledCurve::new(curve)))
    }

    pub fn newton(&self) -> ResolveResult<Outline> {
        let keys = objects::Newton::KEYS;
        let (points, knots) = self.points_and_knots(keys.points, keys.knots, Knots::Uniform)?;
        let curve = self.locate_curve_error(Newton::new(&points, &knots))?;
        Ok(Outline::Newton(SampledCurve::new(curve)))
    }

    pub fn bspline(&self) -> ResolveResult<Outline> {
        let (table, keys) = (self.table, objects::BSpline::KEYS);
        let points = table.required(keys.points)?.points()?;
        let degree = table.read_or(keys.degree, |degree| degree.count(0), 3)?;
        let new = if self.asks_to_close()? { BSpline::closed } else { BSpline::new };
        let mut curve = self.locate_curve_error(new(&points, degree))?;
        if let Some(knots) = table.read(keys.knots, ValueReader::numbers)? {
            curve = self.locate_curve_error(curve.with_knots(&knots))?;
        }
        if let Some(weights) = table.read(keys.weights, ValueReader::numbers)? {
            curve = self.locate_curve_error(curve.with_weights(&weights))?;
        }
        let insertions =
            table.read(keys.insert, |it| it.check_length(limits::INSERTED_KNOTS)?.items())?;
        for knot in insertions.into_iter().flatten() {
            let refined = curve.insert_knot(knot.number()?);
            curve = refined.map_err(|error| knot.node.locate(error.into()))?;
        }
        Ok(Outline::BSpline(Arc::new(curve)))
    }

    /// The data of an interpolating curve.
    fn points_and_knots(
        &self,
        points: KeyName,
        knots: KeyName,
        default: Knots,
    ) -> ResolveResult<(Vec<DVec3>, Knots)> {
        let read_knots = |value: ValueReader| match value.node.is_list() {
            true => value.numbers().map(Knots::Explicit),
            false => value.keyword(&KNOTS),
        };
        Ok((
            self.table.required(points)?.points()?,
            self.table.read_or(knots, read_knots, default)?,
        ))
    }

    /// Locates an error at the key that caused it, and at the list element if that is known.
    fn locate_curve_error<T>(&self, result: Result<T, CurveError>) -> ResolveResult<T> {
        result.map_err(|error| {
            // Every type spells each argument in the same way, so any one's key will do.
            let (bezier, hermite) = (objects::Bezier::KEYS, objects::Hermite::KEYS);
            let key = match error.argument {
                CurveArgument::Points | CurveArgument::Parameter => bezier.points,
                CurveArgument::Weights => bezier.weights,
                CurveArgument::Degree => bezier.degree,
                CurveArgument::Domain => bezier.domain,
                CurveArgument::Knots => hermite.knots,
                CurveArgument::Tangents => hermite.tangents,
                CurveArgument::EndTangents => hermite.end_tangents,
                CurveArgument::Continuity => objects::Blend::KEYS.continuity,
            };
            let list = self.table.get(key).filter(|value| value.node.is_list());
            match list.zip(error.index).and_then(|(list, index)| list.node.children().nth(index)) {
                Some(element) => element.locate(error.into()),
                None => self.table.locate_at_key(&[key, bezier.points], error.into()),
            }
        })
    }
}

/// A string names a rule, unless a variable has that name.
fn tangents(value: ValueReader) -> ResolveResult<Tangents> {
    match value.node.as_text() {
        Some(name) if value.env.variable_value(name).is_none() => value.keyword(&TANGENTS),
        _ => value.points().map(Tangents::Given),
    }
}

fn end_tangents(value: ValueReader) -> ResolveResult<EndTangents> {
    if value.node.is_list() {
        value.pair(ValueReader::point).map(EndTangents::Given)
    } else {
        value.keyword(&END_TANGENTS)
    }
}
