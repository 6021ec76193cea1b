//! The reference backend: dashu-float, with nothing clever on top.

use dashu_base::{Approximation, BitTest, UnsignedAbs};
use dashu_float::round::Round;
use dashu_float::round::mode::{Down, Up, Zero};
use dashu_float::{Context, FBig, FpResult, Repr};
use dashu_int::{IBig, Sign};

use super::{Backend, Dyadic, Leading, Rounded};

type Float = Repr<2>;

/// dashu's own root works on `degree * precision` bits, so larger degrees use Newton's method.
const LARGEST_DIRECT_DEGREE: u32 = 8;

/// The reference [`Backend`], on dashu-float. It is slower than [`Tuned`](super::Tuned) and shares no
/// arithmetic with it, so it serves as a second opinion.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dashu;

impl Backend for Dashu {
    type Float = Repr<2>;

    fn import(&self, x: &Dyadic) -> Float {
        let (significand, exponent) = x.to_parts();
        Repr::new(significand, exponent.try_into().expect("the exponent is within the backend's range"))
    }

    fn export(&self, x: &Float) -> Dyadic {
        Dyadic::from_parts(x.significand().clone(), x.exponent() as i64)
    }

    fn leading(&self, x: &Float) -> Option<Leading> {
        let magnitude = x.significand().unsigned_abs();
        let length = magnitude.bit_len();
        let bits = u64::try_from(magnitude << 64 >> length).ok().filter(|&bits| bits != 0)?;
        let exponent = x.exponent() as i64 + length as i64 - 64;
        Some(Leading { negative: x.sign() == Sign::Negative, bits, exponent })
    }

    fn neg(&self, x: Float) -> Float {
        let (significand, exponent) = x.into_parts();
        Repr::new(-significand, exponent)
    }

    fn add(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(context(precision).add(a, b))
    }

    fn sub(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(context(precision).sub(a, b))
    }

    fn mul(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(context(precision).mul(a, b))
    }

    fn div(&self, a: &Float, b: &Float, precision: usize) -> Rounded<Float> {
        rounded(context(precision).div(a, b))
    }

    fn root(&self, x: &Float, degree: u32, precision: usize) -> Rounded<Float> {
        match degree {
            2 => rounded(context(precision).sqrt(x)),
            ..=LARGEST_DIRECT_DEGREE => rounded(context(precision).nth_root(degree as usize, x)),
            _ => high_root(x, degree, precision),
        }
    }
}

/// Truncation to `precision + 1` bits loses less than `2^-precision` of the value.
fn context(precision: usize) -> Context<Zero> {
    Context::new(precision + 1)
}

fn rounded<R: Round>(result: FpResult<FBig<R, 2>>) -> Rounded<Float> {
    let result = result.expect("the operands are finite and within the operation's domain");
    let exact = matches!(result, Approximation::Exact(_));
    let value = result.value().into_repr();
    // dashu has a negative zero, which the trait has not.
    Rounded { value: if value.significand().is_zero() { Repr::zero() } else { value }, exact }
}

/// `x^n` for `x > 0`, with every product rounded as `R` says.
fn power<R: Round>(x: &Float, n: u32, precision: usize) -> Rounded<Float> {
    let context = Context::<R>::new(precision);
    let mut result = Rounded { value: x.clone(), exact: true };
    for bit in (0..n.ilog2()).rev() {
        let square = rounded(context.mul(&result.value, &result.value));
        let exact = result.exact && square.exact;
        result = if n >> bit & 1 == 1 { rounded(context.mul(&square.value, x)) } else { square };
        result.exact &= exact;
    }
    result
}

/// Newton's method, until powers rounded outwards prove that the root is close enough.
fn high_root(x: &Float, degree: u32, precision: usize) -> Rounded<Float> {
    // The guard bits keep the rounding errors far below the width of the interval that is tested.
    let working = precision + 64;
    let value = |result: Rounded<Float>| result.value;
    let mut y = estimate_root(x, degree);
    loop {
        let candidate = value(Dashu.add(&y, &Repr::zero(), precision + 8));
        let nearest_power = power::<Down>(&candidate, degree, working);
        if nearest_power.exact && nearest_power.value == *x {
            return Rounded { value: candidate, exact: true };
        }
        // A root r with |y - r| <= e*y/2 has y <= 2r, so |y - r| <= e*r.
        let margin =
            Repr::new(candidate.significand().clone(), candidate.exponent() - precision as isize - 1);
        let low = value(rounded(Context::<Up>::new(working).sub(&candidate, &margin)));
        let high = value(rounded(Context::<Down>::new(working).add(&candidate, &margin)));
        if power::<Up>(&low, degree, working).value <= *x && *x <= power::<Down>(&high, degree, working).value
        {
            return Rounded { value: candidate, exact: false };
        }
        // y += y * (x / y^d - 1) / d
        let ratio = value(Dashu.div(x, &power::<Down>(&y, degree, working).value, working));
        let excess = value(Dashu.sub(&ratio, &Repr::one(), working));
        let step = value(Dashu.div(&excess, &Repr::new(IBig::from(degree), 0), working));
        y = value(Dashu.add(&y, &value(Dashu.mul(&y, &step, working)), working));
    }
}

/// The root to about 50 bits, which is far within the `1/degree` that Newton's method needs.
fn estimate_root(x: &Float, degree: u32) -> Float {
    let leading = Dashu.leading(x).expect("the radicand is positive");
    let (exponent, divisor) = (leading.exponent + 63, i64::from(degree));
    let logarithm = exponent.rem_euclid(divisor) as f64 + libm::log2(libm::ldexp(leading.bits as f64, -63));
    let fraction = libm::exp2(logarithm / f64::from(degree));
    Dashu.import(&Dyadic::from_f64(fraction).scaled(exponent.div_euclid(divisor)))
}
