//! The stack machine that makes values from compiled code.

use alloc::{borrow::Cow, boxed::Box, format, vec::Vec};
use core::cmp::Ordering;

use super::characters::{lowered, plain};
use super::code::{Instruction, Opcode};
use super::error::{ErrorKind, ScriptError, quote};
use super::jury::Jury;
use super::operations;
use super::symbolic::Symbolic;
use crate::decide::Evaluator;
use crate::real::{ParseRealError, Real};

/// A literal of up to this many bytes is read at once, whatever the limits.
const SHORT_LITERAL: usize = 1000;

const MISPLACED_SYMBOL: &str = "pi and a polynomial's unknown can be added, multiplied and divided by numbers, \
                                but cannot stand in a divisor, an exponent, a root or a remainder";

enum Stacked {
    Number(Real),
    Symbolic(Box<Symbolic>),
}

impl Stacked {
    fn into_symbolic(self) -> Symbolic {
        match self {
            Self::Number(x) => Symbolic::term(x, 0),
            Self::Symbolic(polynomial) => *polynomial,
        }
    }
}

pub struct Builder<'a> {
    text: &'a str,
    jury: Jury<'a>,
    stack: Vec<Stacked>,
    /// How many entries of the stack are symbolic.
    symbolic_count: usize,
    /// The value of each name.
    pub values: Vec<Option<Real>>,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, jury: Jury<'a>, values: Vec<Option<Real>>) -> Self {
        Self { text, jury, stack: Vec::new(), symbolic_count: 0, values }
    }

    /// Carries out an instruction. One that prints only empties the stack.
    pub fn build(&mut self, Instruction { op, offset }: Instruction) -> Result<(), ScriptError> {
        const BOUND: &str = "the parser refuses names that are not bound";
        if self.symbolic_count > 0
            && let Some(polynomial) = self.symbolic_result(op)?
        {
            self.push_symbolic(polynomial);
            return Ok(());
        }
        let jury = self.jury;
        let value = match op {
            Opcode::Literal(length) => {
                literal(jury.evaluator, &self.text[offset as usize..][..length as usize])?
            }
            Opcode::Load(name) => self.values[name as usize].clone().expect(BOUND),
            Opcode::Take(name) => self.values[name as usize].take().expect(BOUND),
            Opcode::Neg => -self.pop_number()?,
            Opcode::Abs => self.pop_number()?.abs(),
            Opcode::Radical(degree) => self.pop_number()?.root(degree),
            Opcode::Add => self.binary(|a, b| a + b)?,
            Opcode::Sub => self.binary(|a, b| a - b)?,
            Opcode::Mul => self.binary(|a, b| a * b)?,
            Opcode::Div => self.binary(|a, b| a / b)?,
            Opcode::Remainder => self.binary(|a, b| operations::remainder(jury, a, &b))??,
            Opcode::Power => self.binary(|x, exponent| operations::power(jury, &x, &exponent))??,
            Opcode::Root => self.binary(|x, degree| operations::root(jury, &x, &degree))??,
            Opcode::Whole(rounding) => operations::whole(jury, self.pop_number()?, rounding)?,
            Opcode::Min(arguments) => self.extreme(arguments, Ordering::Less)?,
            Opcode::Max(arguments) => self.extreme(arguments, Ordering::Greater)?,
            Opcode::Circular(ratio) => operations::circular(jury, &self.pop().into_symbolic(), ratio)?,
            Opcode::RootOf(arguments) => {
                let coefficients = self.pop_coefficients(arguments - 1)?;
                operations::root_of(jury, &self.pop_number()?, &coefficients)?
            }
            Opcode::Symbol { times, over } => {
                self.push_symbolic(Symbolic::term(Real::from(times) / over, 1));
                return Ok(());
            }
            Opcode::Store(name) => {
                self.values[name as usize] = Some(self.pop_number()?);
                return Ok(());
            }
            Opcode::Discard | Opcode::Print | Opcode::Compare(_) | Opcode::PrintRoots(_) => {
                self.stack.clear();
                self.symbolic_count = 0;
                return Ok(());
            }
        };
        self.stack.push(Stacked::Number(value));
        Ok(())
    }

    /// A number that is undefined exactly if the result of the last instruction is.
    pub fn latest(&self) -> Option<Real> {
        self.stack.last().map(|top| match top {
            Stacked::Number(x) => x.clone(),
            Stacked::Symbolic(polynomial) => polynomial.value_at_one(),
        })
    }

    #[inline]
    pub fn pop_number(&mut self) -> Result<Real, ScriptError> {
        match self.pop() {
            Stacked::Number(x) => Ok(x),
            Stacked::Symbolic(_) => Err(ScriptError::new(ErrorKind::Syntax, MISPLACED_SYMBOL)),
        }
    }

    /// A polynomial, constant term first. It is one argument, or a list that begins with the leading coefficient.
    pub fn pop_coefficients(&mut self, arguments: u32) -> Result<Vec<Real>, ScriptError> {
        if arguments == 1 {
            return self.pop().into_symbolic().coefficients(self.jury.evaluator);
        }
        (0..arguments).map(|_| self.pop_number()).collect()
    }

    /// The result of an operation that has a symbolic operand and can take one.
    fn symbolic_result(&mut self, op: Opcode) -> Result<Option<Symbolic>, ScriptError> {
        use Stacked::Symbolic as Poly;
        let polynomial = match (op, &self.stack[..]) {
            (Opcode::Neg, [.., Poly(_)]) => self.pop().into_symbolic().map(|a| -a),
            (Opcode::Add | Opcode::Sub | Opcode::Mul, [.., Poly(_), _] | [.., Poly(_)]) => {
                let (right, left) = (self.pop().into_symbolic(), self.pop().into_symbolic());
                match op {
                    Opcode::Add => left.sum(right),
                    Opcode::Sub => left.sum(right.map(|a| -a)?),
                    _ => left.product(&right),
                }
            }
            (Opcode::Div, [.., Poly(_), _]) => {
                let divisor = self.pop_number()?;
                self.pop().into_symbolic().map(|a| a / &divisor)
            }
            (Opcode::Power, [.., Poly(_), _]) => {
                let exponent = operations::natural_exponent(self.jury, &self.pop_number()?)?;
                self.pop().into_symbolic().power(exponent)
            }
            _ => return Ok(None),
        };
        polynomial.map(Some)
    }

    fn extreme(&mut self, arguments: u32, wanted: Ordering) -> Result<Real, ScriptError> {
        let last = self.pop_number()?;
        (1..arguments)
            .try_fold(last, |best, _| operations::extreme(self.jury, self.pop_number()?, best, wanted))
    }

    fn push_symbolic(&mut self, polynomial: Symbolic) {
        self.symbolic_count += 1;
        self.stack.push(Stacked::Symbolic(polynomial.into()));
    }

    #[inline]
    fn pop(&mut self) -> Stacked {
        let top = self.stack.pop().expect("the parser emits operands before their operator");
        self.symbolic_count -= usize::from(matches!(top, Stacked::Symbolic(_)));
        top
    }

    #[inline]
    fn binary<T>(&mut self, operation: impl FnOnce(Real, Real) -> T) -> Result<T, ScriptError> {
        let right = self.pop_number()?;
        Ok(operation(self.pop_number()?, right))
    }
}

fn literal(evaluator: &Evaluator, spelling: &str) -> Result<Real, ScriptError> {
    if let Ok(integer) = spelling.parse::<u32>() {
        return Ok(integer.into());
    }
    let ascii: Cow<str> = if spelling.is_ascii() {
        spelling.into()
    } else {
        spelling.chars().map(|c| lowered(c).unwrap_or(plain(c))).collect()
    };
    // Converting the digits cannot be interrupted, so too many are refused first. Each has over three bits.
    if ascii.len() > SHORT_LITERAL {
        let digits = ascii.trim_matches(['0', '.']).bytes().filter(u8::is_ascii_hexdigit).count();
        evaluator.allow_precision(3 * digits as u64)?;
    }
    ascii.parse().map_err(|cause: ParseRealError| {
        let number = quote(spelling);
        if cause.is_limit() {
            let message = format!("the exponent of {number} is beyond any limit that --max-exponent can set");
            ScriptError::new(ErrorKind::Limit, message)
        } else if ascii.ends_with("..") {
            let message =
                format!("{number} is not a number: write a repeating decimal as a fraction, such as 1/3");
            ScriptError::new(ErrorKind::Syntax, message)
        } else {
            ScriptError::new(ErrorKind::Syntax, format!("{number} is not a number: {cause}"))
        }
    })
}
