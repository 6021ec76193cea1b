//! What a value is, by integer arithmetic alone: a bracket in fixed point, and the fraction itself while it is short.

use dashu_base::{Abs, BitTest, DivEuclid, DivRemEuclid, Signed};
use dashu_int::IBig;
use dashu_ratio::RBig;

/// A fraction with more bits than this is forgotten.
const EXACT_BITS: usize = 400;

/// The value times `2^point` is within `radius` of `middle`.
#[derive(Clone, Debug)]
pub struct Model {
    middle: IBig,
    radius: IBig,
    point: usize,
    pub exact: Option<RBig>,
}

impl Model {
    pub fn of(x: RBig, point: usize) -> Self {
        let middle = (x.numerator() << point) / x.denominator();
        Self { middle, radius: IBig::ONE, point, exact: Some(x) }
    }

    fn with(&self, middle: IBig, radius: IBig, exact: Option<RBig>) -> Self {
        let exact = exact.filter(|x| x.numerator().bit_len() + x.denominator().bit_len() <= EXACT_BITS);
        Self { middle, radius, point: self.point, exact }
    }

    fn both<'a>(&'a self, other: &'a Self) -> Option<(&'a RBig, &'a RBig)> {
        self.exact.as_ref().zip(other.exact.as_ref())
    }

    /// About the binary logarithm.
    pub fn size(&self) -> i64 {
        self.middle.bit_len() as i64 - self.point as i64
    }

    /// How many of the last bits are wrong.
    pub fn lost_bits(&self) -> usize {
        self.radius.bit_len()
    }

    pub fn is_negative(&self) -> bool {
        self.middle.is_negative()
    }

    pub fn negated(&self) -> Self {
        Self { middle: -&self.middle, exact: self.exact.as_ref().map(|x| -x), ..self.clone() }
    }

    pub fn sum(&self, other: &Self) -> Self {
        let exact = self.both(other).map(|(a, b)| a + b);
        self.with(&self.middle + &other.middle, &self.radius + &other.radius, exact)
    }

    pub fn product(&self, other: &Self) -> Self {
        let spread = self.reach() * &other.radius + other.reach() * &self.radius;
        let exact = self.both(other).map(|(a, b)| a * b);
        self.with((&self.middle * &other.middle) >> self.point, (spread >> self.point) + 2, exact)
    }

    /// For a divisor that is clear of zero.
    pub fn quotient(&self, other: &Self) -> Self {
        let middle = (&self.middle << self.point) / &other.middle;
        let spread = (&self.radius << self.point) + (middle.clone().abs() + 1) * &other.radius;
        self.with(middle, spread / other.clearance() + 2, self.both(other).map(|(a, b)| a / b))
    }

    /// For a positive value that is clear of zero. Roots differ relatively by less than their radicands do.
    pub fn root(&self, degree: u32) -> Self {
        let middle = (&self.middle << (self.point * (degree as usize - 1))).nth_root(degree as usize);
        let radius = (&middle + 1) * &self.radius / self.clearance() + 2;
        self.with(middle, radius, None)
    }

    fn reach(&self) -> IBig {
        self.middle.clone().abs() + &self.radius
    }

    fn clearance(&self) -> IBig {
        let clearance = self.middle.clone().abs() - &self.radius;
        assert!(clearance.is_positive(), "the generator went too near zero");
        clearance
    }

    pub fn ends(&self) -> [Quotient; 2] {
        let end = |top| Quotient(top, IBig::ONE << self.point);
        match &self.exact {
            Some(x) => [x.into(), x.into()],
            None => [end(&self.middle - &self.radius), end(&self.middle + &self.radius)],
        }
    }
}

/// A numerator and a positive denominator. Reducing them would take longer than the questions do.
#[derive(Clone, Debug)]
pub struct Quotient(pub IBig, pub IBig);

impl From<&RBig> for Quotient {
    fn from(x: &RBig) -> Self {
        Self(x.numerator().clone(), x.denominator().clone().into())
    }
}

impl Quotient {
    /// Times `2^exponent`.
    pub fn shifted(&self, exponent: i64) -> Self {
        Self(&self.0 << exponent.max(0) as usize, &self.1 << (-exponent).max(0) as usize)
    }

    pub fn is_at_most(&self, other: &Self) -> bool {
        &self.0 * &other.1 <= &other.0 * &self.1
    }

    pub fn floor(&self) -> IBig {
        (&self.0).div_euclid(&self.1)
    }

    pub fn ceil(&self) -> IBig {
        -(-&self.0).div_euclid(&self.1)
    }

    /// Ties go to even.
    pub fn nearest(&self) -> IBig {
        let (floor, rest) = (&self.0).div_rem_euclid(&self.1);
        let is_up = IBig::from(rest << 1) + u8::from(floor.bit(0)) > self.1;
        floor + u8::from(is_up)
    }

    pub fn to_f64(&self) -> f64 {
        let size = self.0.clone().abs();
        let guess = size.bit_len() as i64 - self.1.bit_len() as i64;
        let is_below = Self(size, self.1.clone()).shifted(-guess).floor().is_zero();
        let shift = (52 - guess + i64::from(is_below)).min(1074);
        let significand = i64::try_from(self.shifted(shift).nearest()).expect("it has 53 bits");
        libm::scalbn(significand as f64, -shift as i32)
    }
}
