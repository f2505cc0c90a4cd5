//! Expressions, and the variables and curves that they name.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use glam::{DAffine3, DVec3, DVec4};

use super::context::VariableValue;
use super::ids::{IdTable, IdTarget};
use super::named_objects::{CommonPoints, NamedObject};
use super::value_reader::{Env, ResolveResult, ValueReader};
use crate::base::error::{Diagnostic, abbreviate, did_you_mean};
use crate::base::limits;
use crate::geometry::curve::Curve;
use crate::geometry::expr::{EvalError, ExprScope, ExprValue, Expression, Formula};
use crate::language::syntax::Node;
use crate::scene::Object;

type Lookup = fn(&mut IdTable, &str) -> Option<IdTarget>;

impl ValueReader<'_> {
    /// The value of the expression in some bytes of this string.
    pub fn evaluate(self, part: Range<usize>) -> ResolveResult<ExprValue> {
        self.with_expression(part, |expression| expression.evaluate(&self.env))
    }

    /// A function of `parameters`, which may be a plain number.
    pub fn formula<const N: usize>(self, parameters: [&str; N]) -> ResolveResult<Formula<N>> {
        match self.node.as_text() {
            Some(text) => {
                self.with_expression(0..text.len(), |it| it.compile(parameters, &self.env))
            }
            None => self.number().map(Formula::constant),
        }
    }

    /// The curve whose id this is, in the enclosing group's coordinates.
    pub fn named_curve(self) -> ResolveResult<Arc<dyn Curve>> {
        let curve = self
            .env
            .curve(&self.interpolated()?)
            .map_err(|error| self.locate_if_reported(error))?;
        curve.ok_or_else(|| {
            self.unknown_name("curve", self.env.curve_ids().iter().map(String::as_str))
        })
    }

    /// The object whose id this is, with a transform to the enclosing group's coordinates.
    pub fn named_object(self) -> ResolveResult<Object> {
        let object = self.named(IdTable::find)?.object.clone();
        let Some(to_group) = self.env.world_to_group().filter(|it| it.row(3) == DVec4::W) else {
            let message = "this id cannot be used in a group that is flattened or projective";
            return Err(self.node.error(message, "use it outside the group"));
        };
        let transform = DAffine3::from_mat4(to_group) * object.transform();
        Ok(Object { transform: Some(Arc::new(transform)), ..object })
    }

    /// The object or the whole group whose id this is, in world coordinates.
    pub fn named_with_members(self) -> ResolveResult<Rc<NamedObject>> {
        self.named(IdTable::find_with_members)
    }

    fn named(self, find: Lookup) -> ResolveResult<Rc<NamedObject>> {
        let named = self.env.look_up(&self.interpolated()?, find);
        named
            .map_err(|error| self.locate_if_reported(error))?
            .ok_or_else(|| self.unknown_name("id", self.env.curve_ids().iter().map(String::as_str)))
    }

    /// The value of this entry of `[vars]`.
    pub fn variable_value(self) -> ResolveResult<VariableValue> {
        let first = self.node.children().find(|child| !child.is_gap());
        let is_point =
            |node: Node| node.as_text().is_some() && self.env.reader(node).point().is_ok();
        if self.node.is_table() || first.is_some_and(|first| first.is_list() || is_point(first)) {
            return self.points_with_gaps().map(VariableValue::Points);
        }
        let length = self.with_unit().map(|length| length.map(ExprValue::Number));
        length.unwrap_or_else(|| self.point_or_number()).map(VariableValue::Value)
    }

    fn with_expression<T>(
        self,
        part: Range<usize>,
        work: impl FnOnce(&Expression) -> Result<T, EvalError<Diagnostic>>,
    ) -> ResolveResult<T> {
        let text = self.text()?;
        let parsed = match self.env.counter {
            Some(_) => self.env.context.repeated_expression(self.node, part.clone()),
            None => Expression::parse(&text[part.clone()]).map(Rc::new),
        };
        if let Ok(expression) = &parsed
            && !self.env.context.variable_stack.borrow().is_empty()
        {
            // Evaluate the variables first. Doing so from deep inside the expression would multiply
            // its depth by the length of the chain of variables, and overflow the stack. Their
            // errors are cached, and surface when the expression uses them.
            expression.names().into_iter().for_each(|name| drop(self.env.variable_value(name)));
        }
        let result = parsed.map_err(EvalError::Expression).and_then(|parsed| work(&parsed));
        result.map_err(|error| match error {
            EvalError::Scope(error) => self.locate_if_reported(error),
            EvalError::Expression(error) => {
                let span = part.start + error.span.start..part.start + error.span.end;
                let error = Diagnostic::error(error.message).with_help(error.help);
                if self.is_error_list_full() { error } else { self.node.locate_within(span, error) }
            }
        })
    }

    fn locate_if_reported(self, error: Diagnostic) -> Diagnostic {
        if self.is_error_list_full() { error } else { self.node.locate(error) }
    }

    /// Locating an error scans the file, which is wasted once no more errors will be shown.
    fn is_error_list_full(self) -> bool {
        self.env.context.errors.is_full()
    }
}

impl Env<'_> {
    /// The value of the entry of `[vars]` with this name, if there is one. It is evaluated once.
    pub fn variable_value(&self, name: &str) -> Option<ResolveResult<VariableValue>> {
        let (context, variable) = (self.context, self.context.variables.get(name)?);
        if let Some(known) = variable.value.borrow().as_ref() {
            if variable.is_deferred.get() {
                context.count_unresolved_reference();
            }
            return Some(known.clone());
        }
        if let Err(error) = check_chain(&context.variable_stack.borrow(), name) {
            return Some(Err(error));
        }
        context.variable_stack.borrow_mut().push(name.to_owned());
        let unresolved_before = context.unresolved_references.get();
        let value = Env::top_level(context).reader(variable.node).variable_value();
        context.variable_stack.borrow_mut().pop();
        let has_unresolved = context.unresolved_references.get() > unresolved_before;
        variable.is_deferred.set(value.is_err() && has_unresolved);
        variable.value.replace(Some(value.clone()));
        Some(value)
    }

    /// Returns `None` for an id that is not defined, or not yet.
    fn look_up(&self, id: &str, find: Lookup) -> ResolveResult<Option<Rc<NamedObject>>> {
        match find(&mut self.context.ids.borrow_mut(), id) {
            Some(IdTarget::Object(named)) => Ok(Some(named)),
            Some(IdTarget::Failed(error)) => Err(error),
            Some(IdTarget::Deferred) => {
                self.context.count_unresolved_reference();
                Err(Diagnostic::error(format!("`{id}` is waiting for another object"))
                    .with_help("look for a cycle of ids, or declare each object before its users"))
            }
            None => {
                self.context.count_unresolved_reference();
                Ok(None)
            }
        }
    }

    /// The object that an argument of `intersect` names.
    fn intersectable(&self, id: &str) -> ResolveResult<Rc<NamedObject>> {
        let name = abbreviate(id);
        let Some(named) = self.look_up(id, IdTable::find_with_members)? else {
            let help = did_you_mean(id, self.curve_ids().iter().map(String::as_str))
                .unwrap_or_else(|| format!("give an object `id = \"{name}\"`"));
            return Err(Diagnostic::error(format!("no object has the id `{name}`")).with_help(help));
        };
        if !named.has_surface() && named.curves().is_empty() {
            return Err(Diagnostic::error(format!(
                "`{name}` has no curve or surface to intersect"
            ))
            .with_help("name a line, a curve, a solid or a surface"));
        }
        Ok(named)
    }
}

fn without_inverse(id: &str) -> Diagnostic {
    Diagnostic::error(format!("`{id}` cannot be used in a group whose transform has no inverse"))
        .with_help("use it outside the group")
}

/// Refuses a cycle of variables, or too long a chain.
fn check_chain(stack: &[String], name: &str) -> ResolveResult<()> {
    if let Some(start) = stack.iter().position(|other| other == name) {
        let cycle = stack[start..].join("` uses `");
        let message = format!("these variables form a cycle: `{cycle}` uses `{name}`");
        return Err(Diagnostic::error(message).with_help("give one of them a value of its own"));
    }
    limits::VARIABLE_DEPTH.check(stack.len() as u64 + 1)
}

impl ExprScope for Env<'_> {
    type Error = Diagnostic;

    fn variable(&self, name: &str) -> ResolveResult<Option<ExprValue>> {
        if let Some(counter) = self.counters().find(|counter| counter.name == name) {
            return Ok(Some(ExprValue::Number(counter.read())));
        }
        match self.variable_value(name).transpose()? {
            Some(VariableValue::Value(value)) => Ok(Some(value)),
            Some(VariableValue::Points(_)) => {
                Err(Diagnostic::error(format!("`{name}` is a list of points"))
                    .with_help(format!("it can only stand alone, as in points = \"{name}\"")))
            }
            None if name == "time" => {
                self.context.was_time_read.set(true);
                Ok(self.context.time.map(ExprValue::Number))
            }
            None => Ok(None),
        }
    }

    fn curve(&self, id: &str) -> ResolveResult<Option<Arc<dyn Curve>>> {
        let Some(named) = self.look_up(id, IdTable::find)? else { return Ok(None) };
        let curve = named.curve().ok_or_else(|| {
            Diagnostic::error(format!("`{id}` is not one parametric curve"))
                .with_help("name a line, arc, spline or formula that is in one piece")
        })?;
        self.curve_in_group(curve).ok_or_else(|| without_inverse(id)).map(Some)
    }

    fn common_points(&self, ids @ [a, b]: [&str; 2]) -> ResolveResult<Rc<[DVec3]>> {
        // Both are looked up before either fails, so that one more pass finds both.
        let [first, second] = ids.map(|id| self.intersectable(id));
        let found = self.context.ids.borrow().intersector.points(&[first?, second?])?;
        let refusal = |relation: &str, help: &str| {
            let message = format!("`{a}` and `{b}` {relation}, and not in single points");
            Err(Diagnostic::error(message).with_help(help))
        };
        match found {
            CommonPoints::Points(points)
                if self.group_transform.is_none() && self.group_map.is_none() =>
            {
                Ok(points)
            }
            CommonPoints::Points(points) => {
                let to_group = self.world_to_group().ok_or_else(|| without_inverse(a))?;
                Ok(points.iter().map(|&point| to_group.project_point3(point)).collect())
            }
            CommonPoints::Curve => refusal(
                "meet along a curve",
                "intersect something that crosses it; an `intersection-curve` draws that of two surfaces",
            ),
            CommonPoints::Area => refusal("meet over an area", "move one of them"),
        }
    }

    fn variable_names(&self) -> Vec<String> {
        let counters = self.counters().map(|counter| counter.name);
        counters.chain(self.context.variables.keys().copied()).map(str::to_owned).collect()
    }

    fn curve_ids(&self) -> Vec<String> {
        self.context.ids.borrow().names().take(200).map(str::to_owned).collect()
    }
}
