//! What is known about a value without asking `truereal`: an exact fraction, or fractions on both sides.

use dashu_base::{Abs, BitTest, Inverse, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// The bits of a bound that is not exact.
pub const BITS: i64 = 448;
/// A longer fraction is replaced by bounds.
const EXACT_BITS: usize = 3000;
/// Nothing is known about a value outside 2 to this power.
const RANGE: i64 = 5000;

#[derive(Clone, Debug)]
pub enum Model {
    /// Defined, and between these two, which may be equal.
    Within(RBig, RBig),
    Undefined,
    /// Perhaps not even defined.
    Unknown,
}

use Model::{Undefined, Unknown, Within};

pub fn power_of_two(exponent: i64) -> RBig {
    let size = RBig::from(UBig::ONE << exponent.unsigned_abs() as usize);
    if exponent < 0 { size.inv() } else { size }
}

/// `floor(log2 |x|)` or one more.
pub fn size(x: &RBig) -> i64 {
    x.numerator().unsigned_abs().bit_len() as i64 - x.denominator().bit_len() as i64
}

/// `floor(x * 2^shift)`.
fn floor_scaled(x: &RBig, shift: i64) -> IBig {
    let (up, down) = (shift.max(0) as usize, (-shift).max(0) as usize);
    dashu_base::DivEuclid::div_euclid(x.numerator() << up, IBig::from(x.denominator() << down))
}

/// The first bits of `x`, rounded down.
pub fn shortened(x: &RBig, bits: i64) -> RBig {
    let shift = bits - size(x);
    RBig::from(floor_scaled(x, shift)) * power_of_two(-shift)
}

/// Bounds on the real root.
fn root(x: &RBig, degree: u32) -> (RBig, RBig) {
    if *x < RBig::ZERO {
        let (lo, hi) = root(&-x, degree);
        return (-hi, -lo);
    }
    let whole = |n: &UBig| Some(n.nth_root(degree as usize)).filter(|root| root.pow(degree as usize) == *n);
    if let Some(bottom) = whole(x.denominator())
        && let Some(top) = whole(&x.numerator().unsigned_abs())
    {
        let exact = RBig::from_parts(top.into(), bottom);
        return (exact.clone(), exact);
    }
    let shift = BITS - size(x) / i64::from(degree);
    let lo = floor_scaled(x, shift * i64::from(degree)).nth_root(degree as usize);
    (RBig::from(lo.clone()) * power_of_two(-shift), RBig::from(lo + 1) * power_of_two(-shift))
}

impl Model {
    pub fn exact(x: RBig) -> Self {
        let length = x.numerator().unsigned_abs().bit_len() + x.denominator().bit_len();
        if length <= EXACT_BITS { Within(x.clone(), x) } else { Self::rounded(&x, &x) }
    }

    fn rounded(lo: &RBig, hi: &RBig) -> Self {
        if size(lo).abs().max(size(hi).abs()) > RANGE {
            return Unknown;
        }
        Within(shortened(lo, BITS), -shortened(&-hi, BITS))
    }

    fn between(lo: RBig, hi: RBig) -> Self {
        if lo == hi { Self::exact(lo) } else { Self::rounded(&lo, &hi) }
    }

    /// For an operation that is monotone in each operand.
    pub fn combine(&self, other: &Self, operation: impl Fn(&RBig, &RBig) -> RBig) -> Self {
        match (self, other) {
            (Undefined, _) | (_, Undefined) => Undefined,
            (Within(a, b), Within(c, d)) if a == b && c == d => Self::exact(operation(a, c)),
            (Within(a, b), Within(c, d)) => {
                let mut corners = [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| operation(x, y));
                corners.sort();
                let [lo, _, _, hi] = corners;
                Self::between(lo, hi)
            }
            _ => Unknown,
        }
    }

    fn map(&self, operation: impl FnOnce(&RBig, &RBig) -> Self) -> Self {
        if let Within(lo, hi) = self { operation(lo, hi) } else { self.clone() }
    }

    pub fn neg(&self) -> Self {
        self.map(|lo, hi| Within(-hi, -lo))
    }

    pub fn abs(&self) -> Self {
        self.map(|lo, hi| Within(lo.clone().max(-hi).max(RBig::ZERO), lo.clone().abs().max(hi.clone().abs())))
    }

    pub fn recip(&self) -> Self {
        self.map(|lo, hi| match () {
            () if lo.is_zero() && hi.is_zero() => Undefined,
            () if *lo <= RBig::ZERO && RBig::ZERO <= *hi => Unknown,
            () => Within(hi.clone().inv(), lo.clone().inv()),
        })
    }

    pub fn root(&self, degree: u32) -> Self {
        let even = degree.is_multiple_of(2);
        self.map(|lo, hi| match () {
            () if degree == 0 || even && *hi < RBig::ZERO => Undefined,
            () if even && *lo < RBig::ZERO => Unknown,
            () => Self::between(root(lo, degree).0, root(hi, degree).1),
        })
    }

    pub fn power(&self, exponent: i64) -> Self {
        let base = if exponent < 0 { self.recip() } else { self.clone() };
        let base = if exponent % 2 == 0 { base.abs() } else { base };
        let times = |a: &Self, b: &Self| a.combine(b, |x, y| x * y);
        let count = exponent.unsigned_abs();
        (0..=count.max(1).ilog2()).rev().fold(base.map(|_, _| Self::exact(RBig::ONE)), |power, bit| {
            let square = times(&power, &power);
            if count >> bit & 1 == 1 { times(&square, &base) } else { square }
        })
    }
}
