//! The stack machine that runs a defined function: exact on exact numbers, rounding on floats.

use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use crate::base::bounds::{DEFINITION_BITS, DEFINITION_WORK};
use crate::weight::Weight;

#[derive(Clone, Debug)]
pub(super) enum Number {
    Exact(RBig),
    /// A weight of `real`, or the `inf` of `tropical`.
    Float(f64),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Min,
    Max,
    /// Gives 1 where the test holds for how the operands compare, else 0.
    Compare(fn(Ordering) -> bool),
}

#[derive(Clone, Debug)]
pub(super) enum Instruction {
    Constant(Number),
    Argument(usize),
    Apply(Operator),
    Abs,
    Jump(usize),
    JumpIfZero(usize),
}

pub(super) struct Program(pub(super) Vec<Instruction>);

type Fault = &'static str;
const DIVISION_BY_ZERO: Fault = "division by zero";
const TOO_LARGE: Fault = "a number in it has more than 2^20 bits";

impl Program {
    pub(super) fn run(&self, arguments: &[Weight]) -> Result<Weight, Fault> {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<Number>| stack.pop().expect("the compiler pushes every operand");
        let (mut next, mut work) = (0, 0);
        while let Some(instruction) = self.0.get(next) {
            next += 1;
            match instruction {
                Instruction::Constant(number) => stack.push(number.clone()),
                Instruction::Argument(index) => stack.push(Number::of(&arguments[*index])?),
                Instruction::Apply(operator) => {
                    let (right, left) = (pop(&mut stack), pop(&mut stack));
                    work += left.cost() + right.cost();
                    if work > DEFINITION_WORK {
                        return Err("its numbers are too large for so many steps");
                    }
                    stack.push(operator.apply(left, right)?);
                }
                Instruction::Abs => {
                    let value = pop(&mut stack);
                    let negated = Operator::Subtract.apply(Number::from(false), value.clone())?;
                    stack.push(Operator::Max.apply(value, negated)?);
                }
                Instruction::Jump(target) => next = *target,
                Instruction::JumpIfZero(target) => {
                    if pop(&mut stack).is_zero() {
                        next = *target;
                    }
                }
            }
        }
        Ok(match pop(&mut stack) {
            Number::Exact(value) if value.is_int() => Weight::Integer(value.into_parts().0),
            Number::Exact(value) => Weight::Rational(value),
            Number::Float(value) => Weight::Real(value),
        })
    }
}

impl From<bool> for Number {
    fn from(truth: bool) -> Self {
        Number::Exact(u8::from(truth).into())
    }
}

impl Number {
    fn of(weight: &Weight) -> Result<Self, Fault> {
        match weight {
            Weight::Bool(truth) => Ok((*truth).into()),
            Weight::Real(value) => Ok(Number::Float(*value)),
            Weight::NegativeInfinity => Ok(Number::Float(f64::NEG_INFINITY)),
            Weight::Infinity => Ok(Number::Float(f64::INFINITY)),
            _ => weight.to_rational().map(Number::Exact).ok_or("an argument is not a number"),
        }
    }

    /// Rough word operations of a step on this number. Reducing a fraction is quadratic.
    fn cost(&self) -> u64 {
        let Number::Exact(value) = self else { return 0 };
        let words = bits(value) as u64 / 64;
        words * if value.is_int() { words.isqrt() } else { words }
    }

    fn is_zero(&self) -> bool {
        self.compare(&false.into()).is_eq()
    }

    /// Rounds an exact number to a finite float, so that it stays below `inf`.
    fn float(&self) -> f64 {
        match self {
            Number::Exact(value) => value.to_f64().value().clamp(f64::MIN, f64::MAX),
            Number::Float(value) => *value + 0.0,
        }
    }

    fn compare(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Number::Exact(left), Number::Exact(right)) => left.cmp(right),
            _ => self.float().total_cmp(&other.float()),
        }
    }
}

impl Operator {
    fn apply(self, left: Number, right: Number) -> Result<Number, Fault> {
        match (self, &left, &right) {
            (Operator::Min, ..) => Ok(std::cmp::min_by(left, right, Number::compare)),
            (Operator::Max, ..) => Ok(std::cmp::max_by(left, right, Number::compare)),
            (Operator::Compare(test), ..) => Ok(test(left.compare(&right)).into()),
            (Operator::Divide | Operator::Remainder, ..) if right.is_zero() => Err(DIVISION_BY_ZERO),
            (_, Number::Exact(left), Number::Exact(right)) => self.exactly(left, right).map(Number::Exact),
            _ => Some(self.rounding(left.float(), right.float()))
                .filter(|result| !result.is_nan())
                .map(Number::Float)
                .ok_or("a step of it is not a number"),
        }
    }

    fn exactly(self, left: &RBig, right: &RBig) -> Result<RBig, Fault> {
        let result = match self {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Remainder => left - right * RBig::from((left / right).floor()),
            _ => power(left, right)?,
        };
        if bits(&result) > DEFINITION_BITS { Err(TOO_LARGE) } else { Ok(result) }
    }

    fn rounding(self, left: f64, right: f64) -> f64 {
        match self {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Remainder => left - right * (left / right).floor(),
            _ => left.powf(right),
        }
    }
}

fn bits(value: &RBig) -> usize {
    value.numerator().bit_len().max(value.denominator().bit_len())
}

fn power(base: &RBig, exponent: &RBig) -> Result<RBig, Fault> {
    if !exponent.is_int() {
        return Err("an exponent is not an integer");
    }
    let exponent = isize::try_from(exponent.numerator()).map_err(|_| TOO_LARGE)?;
    if (bits(base) - 1).saturating_mul(exponent.unsigned_abs()) > DEFINITION_BITS {
        return Err(TOO_LARGE);
    }
    let power = RBig::from_parts(
        base.numerator().pow(exponent.unsigned_abs()),
        base.denominator().pow(exponent.unsigned_abs()),
    );
    match exponent {
        0.. => Ok(power),
        _ if power.is_zero() => Err(DIVISION_BY_ZERO),
        _ => Ok(RBig::ONE / power),
    }
}
