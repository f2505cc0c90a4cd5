use super::arithmetic::{Arithmetic, Binary, Unary};
use super::formula::{Formula, Step};

/// A number in a formula that is being built.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Constant(f64),
    Parameter(usize),
    /// The result of a step.
    Step(usize),
}

impl Term {
    pub fn constant(self) -> Option<f64> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }
}

/// Records the steps of a formula. Those on constants are done at once instead.
#[derive(Default)]
pub struct Builder {
    steps: Vec<Step>,
}

impl Builder {
    pub fn unary(&mut self, operation: Unary, a: Term) -> Term {
        match a {
            Term::Constant(a) => Term::Constant(a.unary(operation)),
            _ => self.record([a], |operands| Step::Unary(operation, operands)),
        }
    }

    pub fn binary(&mut self, operation: Binary, a: Term, b: Term) -> Term {
        match (operation, a, b) {
            (Binary::Power, _, Term::Constant(exponent)) => self.unary(Unary::Power(exponent), a),
            (_, Term::Constant(a), Term::Constant(b)) => Term::Constant(a.binary(operation, b)),
            // Intervals know that a square is not negative, but not that a product is a square.
            (Binary::Multiply, ..) if a == b => self.unary(Unary::Power(2.0), a),
            _ => self.record([a, b], |operands| Step::Binary(operation, operands)),
        }
    }

    pub fn select(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        self.record([condition, then, otherwise], Step::Select)
    }

    /// The remainder with the sign of `b`.
    pub fn modulo(&mut self, a: Term, b: Term) -> Term {
        let quotient = self.binary(Binary::Divide, a, b);
        let whole = self.unary(Unary::Floor, quotient);
        let multiple = self.binary(Binary::Multiply, whole, b);
        self.binary(Binary::Subtract, a, multiple)
    }

    /// Combines `terms`, of which there is at least one, from the left.
    pub fn fold(&mut self, operation: Binary, terms: &[Term]) -> Term {
        terms[1..].iter().fold(terms[0], |result, &term| self.binary(operation, result, term))
    }

    pub fn dot(&mut self, a: &[Term], b: &[Term]) -> Term {
        let product = |(&a, &b)| self.binary(Binary::Multiply, a, b);
        let products: Vec<Term> = a.iter().zip(b).map(product).collect();
        self.fold(Binary::Add, &products)
    }

    pub fn length(&mut self, vector: &[Term]) -> Term {
        let square = self.dot(vector, vector);
        self.unary(Unary::Sqrt, square)
    }

    pub fn finish<const N: usize>(mut self, result: Term) -> Formula<N> {
        let last = self.step_of(result);
        Formula::new(&self.steps[..=last])
    }

    fn record<const K: usize>(
        &mut self,
        operands: [Term; K],
        step: impl FnOnce([usize; K]) -> Step,
    ) -> Term {
        let operands = operands.map(|term| self.step_of(term));
        Term::Step(self.push(step(operands)))
    }

    /// Constants and parameters are loaded just before each use, so that they tie up no register.
    fn step_of(&mut self, term: Term) -> usize {
        match term {
            Term::Constant(value) => self.push(Step::Constant(value)),
            Term::Parameter(index) => self.push(Step::Parameter(index)),
            Term::Step(index) => index,
        }
    }

    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }
}
