use super::arithmetic::{Arithmetic, BinaryOp, UnaryOp};
use super::formula::{Formula, Instruction};

/// A number in a formula that is being built.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Constant(f64),
    Parameter(usize),
    /// The result of a step.
    Temporary(usize),
}

impl Term {
    pub fn constant(self) -> Option<f64> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }
}

/// Records the steps of a formula. Those on constants are done at once instead.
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
            // Intervals know that a square is not negative, but not that a product is a square.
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

    /// Combines `terms`, of which there is at least one, from the left.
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

    /// Constants and parameters are loaded just before each use, so that they tie up no register.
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
