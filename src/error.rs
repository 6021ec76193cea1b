//! Why a question has no answer.

use core::convert::Infallible;
use core::fmt;

/// Why a question has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A divisor somewhere in the expression is exactly zero.
    DivisionByZero,
    /// An even root somewhere in the expression has a negative argument.
    NegativeRoot,
    /// A root somewhere in the expression has degree zero.
    ZeroDegree,
    /// A float was NaN or infinite.
    NotFinite,
    /// The answer needs more than the [`Evaluator`](crate::Evaluator) allows.
    Limit(Limit),
    /// The progress callback asked to stop.
    Cancelled,
    /// No longer returned: the coefficients of a polynomial may be any real numbers.
    IrrationalCoefficient,
    /// The two ends of an interval are the same irrational number, so it holds no fraction.
    IrrationalPoint,
    /// Every number is a root of the zero polynomial.
    ZeroPolynomial,
    /// The rows of a matrix, or the right-hand side of a system, do not have one entry for each row.
    NotSquare,
    /// A linear system has no solution, or more than one.
    SingularMatrix,
    /// The thread does not round to nearest or flushes subnormal numbers, on a processor other than x86 and
    /// 64-bit ARM. On those two, the library changes the mode for as long as it needs to.
    FloatingPointMode,
    /// The chosen [`Backend`](crate::Backend) contradicts a root of a polynomial that the tuned one found.
    BackendsDisagree,
    /// The expression uses the function or constant of this name, which is not algebraic.
    NotAlgebraic(&'static str),
    /// An algorithm iterates until its error is below a tolerance of zero, which is the default.
    EndlessIteration,
    /// A value could not be shown to be a number of the type that it is converted to.
    NotRepresentable,
}

/// A limit of the [`Evaluator`](crate::Evaluator), with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The most bits in one number.
    Precision(u64),
    /// The largest binary exponent, of either sign.
    Exponent(u64),
    /// The largest degree of a root.
    RootDegree(u64),
    /// The largest degree of a number field, or of a polynomial that is made from a value. It is fixed.
    AlgebraicDegree(u64),
    /// The most characters in an exact form. It is fixed.
    FormLength(u64),
}

impl Error {
    /// Whether the fault lies in the value, so that no question about it has an answer.
    pub(crate) fn is_undefined(self) -> bool {
        use Error::{DivisionByZero, EndlessIteration, NegativeRoot, NotAlgebraic, NotFinite, ZeroDegree};
        matches!(
            self,
            DivisionByZero | NegativeRoot | ZeroDegree | NotFinite | NotAlgebraic(_) | EndlessIteration
        )
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Precision(bits) => write!(f, "the precision limit of {bits} bits is exceeded"),
            Self::Exponent(limit) => {
                write!(f, "the exponent limit is exceeded: a value is outside 2^±{limit}")
            }
            Self::RootDegree(limit) => write!(f, "the root degree limit of {limit} is exceeded"),
            Self::AlgebraicDegree(limit) => write!(f, "the algebraic degree limit of {limit} is exceeded"),
            Self::FormLength(limit) => {
                write!(f, "the exact form's length limit of {limit} characters is exceeded")
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::NegativeRoot => f.write_str("even root of a negative number"),
            Self::ZeroDegree => f.write_str("root of degree zero"),
            Self::NotFinite => f.write_str("NaN and infinities are not real numbers"),
            Self::Limit(limit) => {
                let method = match limit {
                    Limit::Precision(_) => "max_precision",
                    Limit::Exponent(_) => "max_exponent",
                    Limit::RootDegree(_) => "max_root_degree",
                    Limit::AlgebraicDegree(_) | Limit::FormLength(_) => return limit.fmt(f),
                };
                write!(f, "{limit}; raise it with Evaluator::{method}")
            }
            Self::Cancelled => f.write_str("the evaluation was cancelled"),
            Self::IrrationalCoefficient => f.write_str("a polynomial's coefficients must be rational"),
            Self::IrrationalPoint => {
                f.write_str("the interval is a single irrational point, so it holds no fraction")
            }
            Self::ZeroPolynomial => f.write_str("every number is a root of the zero polynomial"),
            Self::NotSquare => f.write_str("each row and the right-hand side need one entry for each row"),
            Self::FloatingPointMode => {
                f.write_str("the floating-point unit must round to nearest and keep subnormal numbers")
            }
            Self::SingularMatrix => f.write_str("the matrix is singular"),
            Self::NotAlgebraic(name) => {
                write!(f, "`{name}` is not algebraic, so a `Real` cannot hold its value")
            }
            Self::EndlessIteration => f.write_str(
                "an iteration towards a tolerance of zero, the default epsilon of exact numbers, never ends; \
                 pass a positive one, or convert to f64",
            ),
            Self::NotRepresentable => f.write_str("the value could not be shown to be a number of that type"),
            Self::BackendsDisagree => {
                f.write_str("two backends disagree about a root of a polynomial, so one of them is faulty")
            }
        }
    }
}

impl core::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// Lets generic code treat conversions that cannot fail like those that can.
impl From<Infallible> for Error {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}
