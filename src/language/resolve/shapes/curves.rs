//! The curves of geometric design.

use std::sync::Arc;

use super::object_reader::ObjectReader;
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::geometry::curve::{
    BSpline, Bezier, CurveArgument, CurveError, EndTangents, Hermite, Knots, Lagrange, Newton,
    PiecewiseBezier, SplineEnds, Tangents,
};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::{END_TANGENTS, ENDS, KNOTS, TANGENTS};
use crate::scene::{Outline, SampledCurve};

impl ObjectReader<'_> {
    pub fn designed_curve(&self) -> ResolveResult<Option<Outline>> {
        Ok(Some(match self.kind.name {
            "bezier" => Outline::Bezier(self.bezier()?),
            "blend" => Outline::Bezier(self.blend()?),
            "hermite" => Outline::Hermite(Arc::new(self.hermite()?)),
            "spline" => Outline::Hermite(Arc::new(self.spline()?)),
            "bspline" => Outline::BSpline(Arc::new(self.bspline()?)),
            "lagrange" => Outline::Lagrange(SampledCurve::new(
                self.interpolating_curve(Knots::X, Lagrange::new)?,
            )),
            "newton" => Outline::Newton(SampledCurve::new(
                self.interpolating_curve(Knots::Uniform, Newton::new)?,
            )),
            _ => return Ok(None),
        }))
    }

    fn bezier(&self) -> ResolveResult<PiecewiseBezier> {
        let points = self.table.required("points")?.points()?;
        let mut curve = self.locate_curve_error(
            match self.table.read("degree", |degree| degree.count(0))? {
                Some(degree) => PiecewiseBezier::new(&points, degree),
                None => Bezier::new(&points).map(Into::into),
            },
        )?;
        if let Some(weights) = self.table.read("weights", ValueReader::numbers)? {
            curve = self.locate_curve_error(curve.with_weights(&weights))?;
        }
        match self.table.read("domain", ValueReader::range)? {
            Some([start, end]) => self.locate_curve_error(curve.with_domain(start..=end)),
            None => Ok(curve),
        }
    }

    fn blend(&self) -> ResolveResult<PiecewiseBezier> {
        let [from, to] = ["from", "to"].map(|name| self.table.required(name)?.named_curve());
        let orders =
            self.table.read_or("continuity", |it| it.one_or_two(|order| order.count(0)), [1, 1])?;
        let [start, end] = self.table.read_or("domain", ValueReader::range, [0.0, 1.0])?;
        self.locate_curve_error(Bezier::blend(&*from?, &*to?, orders, start..=end)).map(Into::into)
    }

    fn hermite(&self) -> ResolveResult<Hermite> {
        let tangents = |value: ValueReader| {
            let is_variable =
                value.node.as_text().is_some_and(|name| value.env.variable_value(name).is_some());
            match value.node.as_text() {
                Some(_) if !is_variable => value.keyword(&TANGENTS),
                _ => value.points().map(Tangents::Given),
            }
        };
        let tangents = self.table.read_or("tangents", tangents, Tangents::CatmullRom)?;
        let curve = self.interpolating_curve(Knots::Uniform, |points, knots| {
            Hermite::new(points, knots, &tangents)
        })?;
        match self.table.read("end_tangents", end_tangents)? {
            Some(ends) => self.locate_curve_error(curve.with_end_tangents(ends)),
            None => Ok(curve),
        }
    }

    fn spline(&self) -> ResolveResult<Hermite> {
        let tangents = self.table.read("end_tangents", end_tangents)?;
        let ends = match (self.table.read("ends", |ends| ends.keyword(&ENDS))?, tangents) {
            (None | Some(SplineEnds::Clamped(_)), Some(tangents)) => SplineEnds::Clamped(tangents),
            (ends, _) => {
                self.table.forbid(&["end_tangents"], "unless the ends are \"clamped\"")?;
                ends.unwrap_or(SplineEnds::Natural)
            }
        };
        self.interpolating_curve(Knots::Uniform, |points, knots| {
            Hermite::spline(points, knots, ends)
        })
    }

    fn bspline(&self) -> ResolveResult<BSpline> {
        let table = self.table;
        let (points, degree) =
            (table.required("points")?.points()?, table.read_or("degree", |it| it.count(0), 3)?);
        let make = if table.read_or("closed", ValueReader::flag, false)? {
            BSpline::closed
        } else {
            BSpline::new
        };
        let mut curve = self.locate_curve_error(make(&points, degree))?;
        if let Some(knots) = table.read("knots", ValueReader::numbers)? {
            curve = self.locate_curve_error(curve.with_knots(&knots))?;
        }
        if let Some(weights) = table.read("weights", ValueReader::numbers)? {
            curve = self.locate_curve_error(curve.with_weights(&weights))?;
        }
        let insertions =
            table.read("insert", |it| it.check_length(limits::INSERTED_KNOTS)?.items())?;
        for knot in insertions.into_iter().flatten() {
            curve = curve
                .insert_knot(knot.number()?)
                .map_err(|error| knot.node.locate(error.into()))?;
        }
        Ok(curve)
    }

    fn interpolating_curve<T>(
        &self,
        default: Knots,
        make: impl FnOnce(&[glam::DVec3], &Knots) -> Result<T, CurveError>,
    ) -> ResolveResult<T> {
        let knots = |value: ValueReader| match value.node.is_list() {
            true => value.numbers().map(Knots::Explicit),
            false => value.keyword(&KNOTS),
        };
        let points = self.table.required("points")?.points()?;
        self.locate_curve_error(make(&points, &self.table.read_or("knots", knots, default)?))
    }

    /// Points an error at the key, and if it can at the element, that it blames.
    fn locate_curve_error<T>(&self, result: Result<T, CurveError>) -> ResolveResult<T> {
        result.map_err(|error| {
            let name = match error.argument {
                CurveArgument::Points | CurveArgument::Parameter => "points",
                CurveArgument::Knots => "knots",
                CurveArgument::Weights => "weights",
                CurveArgument::Degree => "degree",
                CurveArgument::Tangents => "tangents",
                CurveArgument::EndTangents => "end_tangents",
                CurveArgument::Domain => "domain",
                CurveArgument::Continuity => "continuity",
            };
            let list = self.table.get(name).filter(|value| value.node.is_list());
            match list.zip(error.index).and_then(|(list, index)| list.node.children().nth(index)) {
                Some(element) => element.locate(error.into()),
                None => self.table.locate_at_key(&[name, "points"], Diagnostic::from(error)),
            }
        })
    }
}

fn end_tangents(value: ValueReader) -> ResolveResult<EndTangents> {
    if value.node.is_list() {
        value.pair(ValueReader::point).map(EndTangents::Given)
    } else {
        value.keyword(&END_TANGENTS)
    }
}
