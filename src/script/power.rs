//! The operations whose operands must be known exactly before the result can be built.

use alloc::format;
use dashu_base::Inverse;
use dashu_ratio::RBig;

use super::Settings;
use super::error::{ErrorKind, ScriptError};
use crate::error::Error;
use crate::real::{Real, Sign};

/// `x^exponent`.
pub fn power(settings: &Settings, x: &Real, exponent: &Real) -> Result<Real, ScriptError> {
    rational_power(x, &fraction(settings, exponent, "exponent")?)
}

/// `x^(1/degree)`.
pub fn root(settings: &Settings, x: &Real, degree: &Real) -> Result<Real, ScriptError> {
    match fraction(settings, degree, "degree")? {
        degree if degree.is_zero() => Err(Error::ZeroDegree.into()),
        degree => rational_power(x, &degree.inv()),
    }
}

/// The `number`-th smallest of the distinct real roots. The coefficients begin with the constant term.
pub fn root_of(settings: &Settings, number: &Real, coefficients: &[Real]) -> Result<Real, ScriptError> {
    let number = fraction(settings, number, "root's number")?;
    if !number.is_int() || number < RBig::ONE {
        let message =
            "the first argument of `rootof` numbers the real roots: 1 for the smallest, then 2, 3, ...";
        return Err(ScriptError::new(ErrorKind::Syntax, message));
    }
    let mut roots = settings.evaluator.polynomial_roots(coefficients)?;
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
fn fraction(settings: &Settings, x: &Real, role: &str) -> Result<RBig, ScriptError> {
    // A few leading bits come cheaply, whereas 9^9^9 has a billion in all. Whatever is refused here would
    // not fit `rational_power` either.
    const HUGE: f64 = 1e19;
    let size = settings.ask(|evaluator| evaluator.to_f64(x))?.abs();
    if size > HUGE || (size < 1.0 / HUGE && settings.ask(|evaluator| evaluator.sign(x))? != Sign::Zero) {
        return Err(out_of_range(role));
    }
    settings.evaluator.to_rational(x)?.ok_or_else(|| {
        let message = format!("the {role} must be rational, and this one is not known to be");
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
