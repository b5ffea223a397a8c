//! Integers of 64 bits: what can be computed and compared, and how that can go wrong.

use smallvec::SmallVec;

use super::store::{Id, Make};

/// Holds a term while a rule is matched.
pub type Register = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// Why a sum or a comparison has no value.
#[derive(Clone, Copy)]
pub enum Fault {
    Overflow(i64, Operator, i64),
    ByZero(i64, Operator),
    /// The sign of the operator or relation, and what stood on its two sides.
    NoInteger(Value, &'static str, Value),
}

#[derive(Clone, Copy)]
pub enum Value {
    Term(Id),
    Number(i64),
}

/// A term in a register, or arithmetic on such terms, operands first.
pub struct Sum(pub Vec<Instruction>);

#[derive(Clone, Copy)]
pub enum Instruction {
    Load(Register),
    Apply(Operator),
}

impl Operator {
    pub fn sign(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Modulo => "mod",
        }
    }

    /// Division rounds down, so a remainder has the sign of the divisor.
    pub fn apply(self, left: Value, right: Value, terms: &impl Make) -> Result<i64, Fault> {
        let (a, b) = integers(left, self.sign(), right, terms)?;
        let rounds = || a.wrapping_rem(b) != 0 && (a < 0) != (b < 0);
        let result = match self {
            Operator::Add => a.checked_add(b),
            Operator::Subtract => a.checked_sub(b),
            Operator::Multiply => a.checked_mul(b),
            Operator::Divide | Operator::Modulo if b == 0 => return Err(Fault::ByZero(a, self)),
            Operator::Divide => a.checked_div(b).map(|quotient| quotient - i64::from(rounds())),
            Operator::Modulo => Some(a.wrapping_rem(b) + if rounds() { b } else { 0 }),
        };
        result.ok_or(Fault::Overflow(a, self, b))
    }
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Relation::Equal => "=",
            Relation::Unequal => "!=",
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
        }
    }

    pub fn holds(self, left: Value, right: Value, terms: &impl Make) -> Result<bool, Fault> {
        let is_same = || match (left, right) {
            (Value::Term(a), Value::Term(b)) => a == b,
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Term(term), Value::Number(number))
            | (Value::Number(number), Value::Term(term)) => terms.is_integer(term, number),
        };
        let order = || integers(left, self.sign(), right, terms).map(|(a, b)| a.cmp(&b));
        Ok(match self {
            Relation::Equal => is_same(),
            Relation::Unequal => !is_same(),
            Relation::Less => order()?.is_lt(),
            Relation::AtMost => order()?.is_le(),
            Relation::Greater => order()?.is_gt(),
            Relation::AtLeast => order()?.is_ge(),
        })
    }
}

fn integers(
    left: Value,
    sign: &'static str,
    right: Value,
    terms: &impl Make,
) -> Result<(i64, i64), Fault> {
    left.integer(terms).zip(right.integer(terms)).ok_or(Fault::NoInteger(left, sign, right))
}

impl Value {
    pub fn integer(self, terms: &impl Make) -> Option<i64> {
        match self {
            Value::Term(term) => terms.value(term),
            Value::Number(number) => Some(number),
        }
    }
}

impl Sum {
    pub fn evaluate(&self, registers: &[Id], terms: &impl Make) -> Result<Value, Fault> {
        let mut stack: SmallVec<[Value; 4]> = SmallVec::new();
        for instruction in &self.0 {
            match *instruction {
                Instruction::Load(at) => stack.push(Value::Term(registers[at as usize])),
                Instruction::Apply(operator) => {
                    let left = stack.len() - 2;
                    stack[left] =
                        Value::Number(operator.apply(stack[left], stack[left + 1], terms)?);
                    stack.truncate(left + 1);
                }
            }
        }
        Ok(stack[0])
    }
}
