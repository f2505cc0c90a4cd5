//! The curves of geometric design.

use std::sync::Arc;

use super::source::Source;
use crate::curve::{
    Argument, BSpline, Bezier, CurveError, EndTangents, Hermite, Knots, Lagrange, Newton,
    PiecewiseBezier, SplineEnds, Tangents,
};
use crate::error::Diagnostic;
use crate::format::words::{END_TANGENTS, ENDS, KNOTS, TANGENTS};
use crate::limits;
use crate::parse::field::{Field, Reading};
use crate::scene::Outline;

impl Source<'_> {
    pub fn designed_curve(&self) -> Reading<Option<Outline>> {
        Ok(Some(match self.kind.name {
            "bezier" => Outline::Bezier(self.bezier()?),
            "blend" => Outline::Bezier(self.blend()?),
            "hermite" => Outline::Hermite(Arc::new(self.hermite()?)),
            "spline" => Outline::Hermite(Arc::new(self.spline()?)),
            "bspline" => Outline::BSpline(Arc::new(self.bspline()?)),
            "lagrange" => {
                Outline::Lagrange(Arc::new(self.through_points(Knots::X, Lagrange::new)?))
            }
            "newton" => {
                Outline::Newton(Arc::new(self.through_points(Knots::Uniform, Newton::new)?))
            }
            _ => return Ok(None),
        }))
    }

    fn bezier(&self) -> Reading<PiecewiseBezier> {
        let points = self.fields.need("points")?.points()?;
        let mut curve =
            self.made(match self.fields.read("degree", |degree| degree.count(0))? {
                Some(degree) => PiecewiseBezier::new(&points, degree),
                None => Bezier::new(&points).map(Into::into),
            })?;
        if let Some(weights) = self.fields.read("weights", Field::numbers)? {
            curve = self.made(curve.with_weights(&weights))?;
        }
        match self.fields.read("domain", Field::range)? {
            Some([start, end]) => self.made(curve.with_domain(start..=end)),
            None => Ok(curve),
        }
    }

    fn blend(&self) -> Reading<PiecewiseBezier> {
        let [from, to] = ["from", "to"].map(|name| self.fields.need(name)?.named_curve());
        let orders =
            self.fields.or("continuity", |it| it.one_or_two(|order| order.count(0)), [1, 1])?;
        let [start, end] = self.fields.or("domain", Field::range, [0.0, 1.0])?;
        self.made(Bezier::blend(&*from?, &*to?, orders, start..=end)).map(Into::into)
    }

    fn hermite(&self) -> Reading<Hermite> {
        let tangents = |field: Field| {
            let is_variable =
                field.node.as_text().is_some_and(|name| field.env.definition(name).is_some());
            match field.node.as_text() {
                Some(_) if !is_variable => field.word(&TANGENTS),
                _ => field.points().map(Tangents::Given),
            }
        };
        let tangents = self.fields.or("tangents", tangents, Tangents::CatmullRom)?;
        let curve = self.through_points(Knots::Uniform, |points, knots| {
            Hermite::new(points, knots, &tangents)
        })?;
        match self.fields.read("end_tangents", end_tangents)? {
            Some(ends) => self.made(curve.with_end_tangents(ends)),
            None => Ok(curve),
        }
    }

    fn spline(&self) -> Reading<Hermite> {
        let tangents = self.fields.read("end_tangents", end_tangents)?;
        let ends = match (self.fields.read("ends", |ends| ends.word(&ENDS))?, tangents) {
            (None | Some(SplineEnds::Clamped(_)), Some(tangents)) => SplineEnds::Clamped(tangents),
            (ends, _) => {
                self.fields.forbid(&["end_tangents"], "unless the ends are \"clamped\"")?;
                ends.unwrap_or(SplineEnds::Natural)
            }
        };
        self.through_points(Knots::Uniform, |points, knots| Hermite::spline(points, knots, ends))
    }

    fn bspline(&self) -> Reading<BSpline> {
        let fields = self.fields;
        let (points, degree) =
            (fields.need("points")?.points()?, fields.or("degree", |it| it.count(0), 3)?);
        let make =
            if fields.or("closed", Field::flag, false)? { BSpline::closed } else { BSpline::new };
        let mut curve = self.made(make(&points, degree))?;
        if let Some(knots) = fields.read("knots", Field::numbers)? {
            curve = self.made(curve.with_knots(&knots))?;
        }
        if let Some(weights) = fields.read("weights", Field::numbers)? {
            curve = self.made(curve.with_weights(&weights))?;
        }
        let insertions =
            fields.read("insert", |it| it.no_longer_than(limits::INSERTED_KNOTS)?.items())?;
        for knot in insertions.into_iter().flatten() {
            curve = curve
                .insert_knot(knot.number()?)
                .map_err(|error| knot.node.locate(error.into()))?;
        }
        Ok(curve)
    }

    fn through_points<T>(
        &self,
        usual: Knots,
        make: impl FnOnce(&[glam::DVec3], &Knots) -> Result<T, CurveError>,
    ) -> Reading<T> {
        let knots = |field: Field| match field.node.is_list() {
            true => field.numbers().map(Knots::Explicit),
            false => field.word(&KNOTS),
        };
        let points = self.fields.need("points")?.points()?;
        self.made(make(&points, &self.fields.or("knots", knots, usual)?))
    }

    /// Points an error at the key, and if it can at the element, that it blames.
    fn made<T>(&self, result: Result<T, CurveError>) -> Reading<T> {
        result.map_err(|error| {
            let name = match error.argument {
                Argument::Points | Argument::Parameter => "points",
                Argument::Knots => "knots",
                Argument::Weights => "weights",
                Argument::Degree => "degree",
                Argument::Tangents => "tangents",
                Argument::EndTangents => "end_tangents",
                Argument::Domain => "domain",
                Argument::Continuity => "continuity",
            };
            let list = self.fields.get(name).filter(|field| field.node.is_list());
            match list.zip(error.index).and_then(|(list, index)| list.node.children().nth(index)) {
                Some(element) => element.locate(error.into()),
                None => self.fields.blame(&[name, "points"], Diagnostic::from(error)),
            }
        })
    }
}

fn end_tangents(field: Field) -> Reading<EndTangents> {
    if field.node.is_list() {
        field.pair(Field::point).map(EndTangents::Given)
    } else {
        field.word(&END_TANGENTS)
    }
}
