//! Compiled expressions: register allocation, and an interpreter that is generic over number types.

use std::array;

use super::arithmetic::{Arithmetic, BinaryOp, UnaryOp};
use super::interval::Interval;
use super::running_error::RunningError;
use super::taylor::Taylor;

/// The highest order of derivative that can be computed.
const MAX_DERIVATIVE_ORDER: usize = 20;

/// Registers kept on the stack. Only an expression nested about this deep needs to allocate more.
const STACK_REGISTERS: usize = 16;

/// One operation of a formula. Operands are indices of earlier instructions while the formula is
/// being built, and register numbers afterwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Constant(f64),
    Parameter(usize),
    Unary(UnaryOp, [usize; 1]),
    Binary(BinaryOp, [usize; 2]),
    Select([usize; 3]),
}

/// A real function of `N` parameters. Where it is undefined, its value is not finite.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula<const N: usize> {
    /// Each instruction with its destination register. The result is left in register 0.
    program: Vec<(Instruction, usize)>,
    registers: usize,
}

impl<const N: usize> Formula<N> {
    pub fn constant(value: f64) -> Self {
        Self::new(&[Instruction::Constant(value)])
    }

    /// The function that returns its parameter number `index`.
    pub fn parameter(index: usize) -> Self {
        Self::new(&[Instruction::Parameter(index)])
    }

    /// Compiles a program that computes the last of `instructions`, with dead code eliminated and
    /// registers allocated.
    pub(super) fn new(instructions: &[Instruction]) -> Self {
        // Linear scan in reverse: a value gets a register at its last use and frees it at its
        // definition. An instruction that has no register when it is reached is unused.
        let mut assigned = vec![None; instructions.len()];
        assigned[instructions.len() - 1] = Some(0);
        let (mut program, mut free, mut registers) = (Vec::new(), Vec::new(), 1);
        for (index, mut instruction) in instructions.iter().copied().enumerate().rev() {
            let Some(destination) = assigned[index] else { continue };
            free.push(destination);
            let operands: &mut [usize] = match &mut instruction {
                Instruction::Constant(_) | Instruction::Parameter(_) => &mut [],
                Instruction::Unary(_, operands) => operands,
                Instruction::Binary(_, operands) => operands,
                Instruction::Select(operands) => operands,
            };
            for operand in operands {
                *operand =
                    *assigned[*operand].get_or_insert_with(|| free.pop().unwrap_or(registers));
                registers = registers.max(*operand + 1);
            }
            program.push((instruction, destination));
        }
        program.reverse();
        Self { program, registers }
    }

    /// A formula with the same zeros, with an outermost `abs` or positive integer power removed.
    ///
    /// Implicit curves are found by sign changes, which g² and |g| do not have but g does.
    pub fn with_simple_zeros(&self) -> Self {
        let mut simpler = self.clone();
        if let Some((Instruction::Unary(operation, _), _)) = simpler.program.last_mut()
            && match *operation {
                UnaryOp::Power(exponent) => exponent > 0.0 && exponent.fract() == 0.0,
                other => other == UnaryOp::Abs,
            }
        {
            // There is no identity operation, and negation preserves the zeros.
            *operation = UnaryOp::Negate;
        }
        simpler
    }

    /// The number of operations in one evaluation.
    pub fn instruction_count(&self) -> usize {
        self.program.len()
    }

    /// Whether some operation has a jump or a pole. If not, the formula is continuous wherever it is
    /// defined.
    pub fn can_break(&self) -> bool {
        use {BinaryOp as B, UnaryOp as U};
        // A constant operand is loaded just before it is used.
        self.program.array_windows().any(
            |&[(before, loaded), (instruction, _)]| match instruction {
                Instruction::Constant(_) | Instruction::Parameter(_) => false,
                Instruction::Unary(U::Power(exponent), _) => exponent < 0.0,
                Instruction::Unary(U::Sign | U::Floor | U::Ceil | U::Round, _) => true,
                Instruction::Unary(U::Ln | U::Log2 | U::Log10 | U::Tan | U::Atanh, _) => true,
                Instruction::Unary(..) => false,
                Instruction::Binary(B::Add | B::Subtract | B::Multiply | B::Min | B::Max, _) => {
                    false
                }
                Instruction::Binary(B::Divide, [_, divisor]) => {
                    !(matches!(before, Instruction::Constant(_)) && loaded == divisor)
                }
                Instruction::Binary(..) | Instruction::Select(_) => true,
            },
        )
    }

    pub fn eval(&self, at: [f64; N]) -> f64 {
        self.run(at)
    }

    /// An estimate of the absolute rounding error in [`Self::eval`].
    pub fn rounding_error(&self, at: [f64; N]) -> f64 {
        self.run(at.map(RunningError::constant)).error
    }

    /// The partial derivatives.
    pub fn gradient(&self, at: [f64; N]) -> [f64; N] {
        self.partials(at)
    }

    /// Bounds on the value over a box of parameters.
    pub fn bounds(&self, over: [Interval; N]) -> Interval {
        self.run(over)
    }

    /// Bounds on the partial derivatives over a box. They are valid only if [`Self::bounds`]
    /// reports that the formula is continuous there.
    pub fn gradient_bounds(&self, over: [Interval; N]) -> [Interval; N] {
        self.partials(over)
    }

    /// Forward-mode automatic differentiation with dual numbers, one pass per parameter.
    fn partials<T: Arithmetic>(&self, at: [T; N]) -> [T; N] {
        array::from_fn(|axis| {
            self.run(array::from_fn(|i| Taylor::<T, 2>::linear(at[i], f64::from(i == axis)))).0[1]
        })
    }

    fn run<T: Arithmetic>(&self, parameters: [T; N]) -> T {
        let (mut on_stack, mut on_heap) = ([parameters[0]; STACK_REGISTERS], Vec::new());
        let registers = on_stack.get_mut(..self.registers).unwrap_or_else(|| {
            on_heap.resize(self.registers, parameters[0]);
            &mut on_heap
        });
        for &(instruction, destination) in &self.program {
            registers[destination] = match instruction {
                Instruction::Constant(value) => T::constant(value),
                Instruction::Parameter(index) => parameters[index],
                Instruction::Unary(operation, [a]) => registers[a].unary(operation),
                Instruction::Binary(operation, [a, b]) => {
                    registers[a].binary(operation, registers[b])
                }
                Instruction::Select([c, a, b]) => registers[c].select(registers[a], registers[b]),
            };
        }
        registers[0]
    }
}

impl Formula<1> {
    /// The derivative of the given order at `t`, by automatic differentiation. NaN if the order is
    /// above [`MAX_DERIVATIVE_ORDER`].
    pub fn derivative(&self, t: f64, order: usize) -> f64 {
        let value = self.eval([t]);
        let coefficient = match order {
            0 => return value,
            _ if order > MAX_DERIVATIVE_ORDER || !value.is_finite() => return f64::NAN,
            1 | 2 => self.run([Taylor::<f64, 3>::linear(t, 1.0)]).0[order],
            _ => self.run([Taylor::<f64, { MAX_DERIVATIVE_ORDER + 1 }>::linear(t, 1.0)]).0[order],
        };
        // A Taylor coefficient is the derivative divided by `order` factorial.
        (2..=order).fold(coefficient, |product, k| product * k as f64)
    }
}

#[cfg(test)]
mod tests {
    use crate::geometry::expr::testing::formula;

    #[test]
    fn constants_are_folded_and_dead_code_is_removed() {
        assert_eq!(formula("[sin(x), (r + 1)^2 * x].y", ["x"]), formula("9 * x", ["x"]));
    }

    #[test]
    fn two_parameters_have_a_gradient() {
        let saddle = formula("u^2 * v - 3*v", ["u", "v"]);
        assert_eq!((saddle.eval([2.0, 5.0]), saddle.gradient([2.0, 5.0])), (5.0, [20.0, 1.0]));
    }

    #[test]
    fn the_rounding_error_covers_a_cancellation() {
        let half = formula("(1 - cos(x)) / x^2", ["x"]);
        assert!(half.rounding_error([1.0]) < 1e-15);
        assert!(((half.eval([1e-7]) - 0.5).abs()..0.1).contains(&half.rounding_error([1e-7])));
    }

    #[test]
    fn long_and_deep_formulas_run() {
        let long = formula(&["2*x"; 100_000].join(" + "), ["x"]);
        assert_eq!((long.eval([1.5]), long.registers), (300_000.0, 3));
        let deep = formula(&format!("{}x{}", "2*x + (".repeat(99), ")".repeat(99)), ["x"]);
        assert_eq!(deep.derivative(1.0, 1), 199.0);
    }
}
