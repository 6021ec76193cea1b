//! The operations whose operands must be known exactly before the result can be built.

use alloc::format;
use core::cmp::Ordering;

use dashu_base::{Inverse, RemEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::code::{ToWhole, Trigonometric};
use super::error::{ErrorKind, ScriptError};
use super::jury::Jury;
use super::symbolic::Symbolic;
use crate::error::Error;
use crate::real::{Real, Sign};

/// `x^exponent`.
pub fn power(jury: Jury, x: &Real, exponent: &Real) -> Result<Real, ScriptError> {
    rational_power(x, &fraction(jury, exponent, "exponent")?)
}

/// `x^(1/degree)`.
pub fn root(jury: Jury, x: &Real, degree: &Real) -> Result<Real, ScriptError> {
    match fraction(jury, degree, "degree")? {
        degree if degree.is_zero() => Err(Error::ZeroDegree.into()),
        degree => rational_power(x, &degree.inv()),
    }
}

/// The `number`-th smallest of the distinct real roots. The coefficients begin with the constant term.
pub fn root_of(jury: Jury, number: &Real, coefficients: &[Real]) -> Result<Real, ScriptError> {
    let number = fraction(jury, number, "root's number")?;
    if !number.is_int() || number < RBig::ONE {
        let message =
            "the first argument of `rootof` numbers the real roots: 1 for the smallest, then 2, 3, ...";
        return Err(ScriptError::new(ErrorKind::Syntax, message));
    }
    let mut roots = jury.evaluator.polynomial_roots(coefficients)?;
    match usize::try_from(number.numerator()) {
        Ok(number) if number <= roots.len() => Ok(roots.swap_remove(number - 1).0),
        _ => {
            let count = roots.len();
            let plural = if count == 1 { "" } else { "s" };
            let message =
                format!("there is no root {number}: the polynomial has {count} distinct real root{plural}");
            Err(ScriptError::new(ErrorKind::Undefined, message))
        }
    }
}

/// The exponent of a symbol.
pub fn natural_exponent(jury: Jury, exponent: &Real) -> Result<u64, ScriptError> {
    let exponent = fraction(jury, exponent, "exponent")?;
    u64::try_from(exponent.numerator()).ok().filter(|_| exponent.is_int()).ok_or_else(|| {
        let message = "a power of pi or of a polynomial's unknown needs one of the exponents 0, 1, 2, ...";
        ScriptError::new(ErrorKind::Syntax, message)
    })
}

pub fn whole(jury: Jury, x: Real, rounding: ToWhole) -> Result<Real, ScriptError> {
    let integer = jury.ask(|evaluator| match rounding {
        ToWhole::Floor => evaluator.floor(&x),
        ToWhole::Ceil => evaluator.ceil(&x),
        ToWhole::Round => evaluator.round(&x),
    });
    Ok(if_defined(integer)?.map_or(x, Real::from))
}

/// `a - b floor(a / b)`.
pub fn remainder(jury: Jury, a: Real, b: &Real) -> Result<Real, ScriptError> {
    let multiple = whole(jury, &a / b, ToWhole::Floor)? * b;
    Ok(a - multiple)
}

/// `a` if it stands in the wanted order to `b`, and else `b`.
pub fn extreme(jury: Jury, a: Real, b: Real, wanted: Ordering) -> Result<Real, ScriptError> {
    Ok(match if_defined(jury.ask(|evaluator| evaluator.compare(&a, &b)))? {
        Some(order) if order == wanted => a,
        Some(_) => b,
        None => a + b,
    })
}

/// An undefined operand makes an undefined result, which is an error only once a question depends on it.
fn if_defined<T>(answer: Result<T, ScriptError>) -> Result<Option<T>, ScriptError> {
    match answer {
        Err(error) if error.kind == ErrorKind::Undefined => Ok(None),
        answer => answer.map(Some),
    }
}

/// A trigonometric function of a polynomial in pi.
pub fn circular(jury: Jury, angle: &Symbolic, function: Trigonometric) -> Result<Real, ScriptError> {
    let not_algebraic = || {
        let message = "this angle is not supported: only a rational multiple of pi, as in cos(pi/7), or of a degree, as \
                       in sin(36°), gives an algebraic number; a transcendental one cannot be compared exactly";
        ScriptError::new(ErrorKind::Syntax, message)
    };
    let mut multiple = RBig::ZERO;
    for (power, coefficient) in angle.terms() {
        if power == 1 {
            multiple = jury.evaluator.to_rational(coefficient)?.ok_or_else(not_algebraic)?;
        } else if jury.ask(|evaluator| evaluator.sign(coefficient))? != Sign::Zero {
            return Err(not_algebraic());
        }
    }
    let Ok(q) = i64::try_from(multiple.denominator()) else {
        let message = "the angle is beyond a fixed limit: as pi*p/q in lowest terms it needs q < 2^63";
        return Err(ScriptError::new(ErrorKind::Limit, message));
    };
    let within_turn = IBig::from((multiple.numerator() + q).rem_euclid(IBig::from(q) * 2_u8)) - q;
    let p = i64::try_from(within_turn).expect("it is from -q to q");
    Ok(match function {
        Trigonometric::Cos => Real::cos_pi(p, q),
        Trigonometric::Sin => Real::sin_pi(p, q),
        Trigonometric::Tan => Real::tan_pi(p, q),
        Trigonometric::Sec => Real::cos_pi(p, q).recip(),
        Trigonometric::Csc => Real::sin_pi(p, q).recip(),
        Trigonometric::Cot => Real::cos_pi(p, q) / Real::sin_pi(p, q),
    })
}

/// `x^(p/q)` is `root(x, q)^p` in lowest terms, so `(-8)^(1/3)` is -2.
fn rational_power(x: &Real, exponent: &RBig) -> Result<Real, ScriptError> {
    let (Ok(p), Ok(q)) = (i64::try_from(exponent.numerator()), u32::try_from(exponent.denominator())) else {
        return Err(out_of_range("exponent"));
    };
    Ok(match (p, q) {
        (_, 1) => x.powi(p),
        (1, _) => x.root(q),
        _ => x.root(q).powi(p),
    })
}

/// The exact value of `x`, which plays `role` in the operation.
fn fraction(jury: Jury, x: &Real, role: &str) -> Result<RBig, ScriptError> {
    // A few leading bits come cheaply, whereas 9^9^9 has a billion in all. Whatever is refused here would
    // not fit `rational_power` either.
    const HUGE: f64 = 1e19;
    let size = jury.ask(|evaluator| evaluator.to_f64(x))?.abs();
    if size > HUGE || (size < 1.0 / HUGE && jury.ask(|evaluator| evaluator.sign(x))? != Sign::Zero) {
        return Err(out_of_range(role));
    }
    jury.evaluator.to_rational(x)?.ok_or_else(|| {
        let message = format!(
            "the {role} must be rational; an irrational one gives a number that as a rule is not algebraic"
        );
        ScriptError::new(ErrorKind::Syntax, message)
    })
}

fn out_of_range(role: &str) -> ScriptError {
    let message = format!(
        "the {role} is beyond a fixed limit: a power x^(p/q) needs |p| < 2^63 and q < 2^32, \
         whatever --max-exponent and --max-root-degree are"
    );
    ScriptError::new(ErrorKind::Limit, message)
}
