//! Emits the instructions of a formula, folding constants on the way.

use super::arithmetic::{Arithmetic, BinaryOp, UnaryOp};
use super::formula::{Formula, Instruction};

/// A scalar value in a formula that is being built.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Constant(f64),
    Parameter(usize),
    /// The result of the instruction with this index.
    Temporary(usize),
}

impl Term {
    pub fn constant(self) -> Option<f64> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }
}

/// Collects the instructions of a formula. Operations on constants are folded instead of emitted.
#[derive(Default)]
pub struct FormulaBuilder {
    instructions: Vec<Instruction>,
}

impl FormulaBuilder {
    pub fn unary(&mut self, operation: UnaryOp, a: Term) -> Term {
        match a {
            Term::Constant(a) => Term::Constant(a.unary(operation)),
            _ => self.emit([a], |operands| Instruction::Unary(operation, operands)),
        }
    }

    pub fn binary(&mut self, operation: BinaryOp, a: Term, b: Term) -> Term {
        match (operation, a, b) {
            (BinaryOp::Power, _, Term::Constant(exponent)) => {
                self.unary(UnaryOp::Power(exponent), a)
            }
            (_, Term::Constant(a), Term::Constant(b)) => Term::Constant(a.binary(operation, b)),
            // Rewrite x * x as x^2. Interval arithmetic treats the two factors as independent, so
            // only the square is known to be non-negative.
            (BinaryOp::Multiply, ..) if a == b => self.unary(UnaryOp::Power(2.0), a),
            _ => self.emit([a, b], |operands| Instruction::Binary(operation, operands)),
        }
    }

    pub fn select(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        self.emit([condition, then, otherwise], Instruction::Select)
    }

    /// The remainder with the sign of `b`.
    pub fn modulo(&mut self, a: Term, b: Term) -> Term {
        let quotient = self.binary(BinaryOp::Divide, a, b);
        let whole = self.unary(UnaryOp::Floor, quotient);
        let multiple = self.binary(BinaryOp::Multiply, whole, b);
        self.binary(BinaryOp::Subtract, a, multiple)
    }

    /// Left-folds `terms`, which must not be empty, with `operation`.
    pub fn fold(&mut self, operation: BinaryOp, terms: &[Term]) -> Term {
        terms[1..].iter().fold(terms[0], |result, &term| self.binary(operation, result, term))
    }

    pub fn dot(&mut self, a: &[Term], b: &[Term]) -> Term {
        let product = |(&a, &b)| self.binary(BinaryOp::Multiply, a, b);
        let products: Vec<Term> = a.iter().zip(b).map(product).collect();
        self.fold(BinaryOp::Add, &products)
    }

    pub fn length(&mut self, vector: &[Term]) -> Term {
        let square = self.dot(vector, vector);
        self.unary(UnaryOp::Sqrt, square)
    }

    /// The formula that computes `result`.
    pub fn finish<const N: usize>(mut self, result: Term) -> Formula<N> {
        let last = self.materialize(result);
        Formula::new(&self.instructions[..=last])
    }

    fn emit<const K: usize>(
        &mut self,
        operands: [Term; K],
        instruction: impl FnOnce([usize; K]) -> Instruction,
    ) -> Term {
        let operands = operands.map(|term| self.materialize(term));
        Term::Temporary(self.push(instruction(operands)))
    }

    /// The index of an instruction that yields `term`. Constants and parameters are loaded again
    /// just before each use, so that they do not occupy a register in between.
    fn materialize(&mut self, term: Term) -> usize {
        match term {
            Term::Constant(value) => self.push(Instruction::Constant(value)),
            Term::Parameter(index) => self.push(Instruction::Parameter(index)),
            Term::Temporary(index) => index,
        }
    }

    fn push(&mut self, instruction: Instruction) -> usize {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }
}
