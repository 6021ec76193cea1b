//! One surd, with as much taken from under its root as can be found without factoring long numbers.

use alloc::collections::BTreeMap;

use dashu_base::{BitTest, Gcd, Inverse, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::guess::integers::{exact_root, words};
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::angle::prime_divisors;

/// Primes up to this are always found. The rest of a number is its *rough* part.
const SMALL_PRIMES: u32 = 1 << 12;
/// The trial divisions that the terms of one sum share. They take some tens of milliseconds.
pub(super) const TRIALS: u32 = 1 << 22;
/// Numbers beyond this many words are only searched for small primes.
const SEARCHED_WORDS: u64 = 64;
/// No radicand that is longer can be written out.
const MAX_RADICAND_BITS: u64 = 1 << 22;

/// Primes with their exponents.
pub(super) type SurdPowers = BTreeMap<u32, u64>;

/// `coefficient * (primes * rough)^(1 / degree)`, with the least degree that can be had.
#[derive(Clone)]
pub(crate) struct Surd {
    pub(super) coefficient: RBig,
    pub(super) degree: u32,
    /// The exponents are positive and below the degree.
    pub(super) primes: SurdPowers,
    pub(super) rough: UBig,
}

/// `coefficient * radicand^(1 / degree)`, in a form that depends only on that value and on the size of its sum.
pub(crate) struct SurdTerm {
    pub(crate) coefficient: RBig,
    pub(crate) radicand: UBig,
    pub(crate) degree: u32,
}

impl From<RBig> for Surd {
    fn from(coefficient: RBig) -> Self {
        Self { coefficient, degree: 1, primes: SurdPowers::new(), rough: UBig::ONE }
    }
}

impl Surd {
    /// The real root of a fraction; for a negative one, minus that of its magnitude.
    pub(crate) fn root_of(x: &RBig, degree: u32, meter: &mut Meter) -> Metered<Self> {
        Self::searched_root(x, degree, SMALL_PRIMES, meter)
    }

    fn searched_root(x: &RBig, degree: u32, bound: u32, meter: &mut Meter) -> Metered<Self> {
        if x.is_zero() || degree == 1 {
            return Ok(x.clone().into());
        }
        let mut root = |n: UBig| {
            let (primes, rough) = split(n, bound, meter)?;
            Self { coefficient: RBig::ONE, degree, primes, rough }.normalised(meter)
        };
        let (top, bottom) = (root(x.numerator().unsigned_abs())?, root(x.denominator().clone())?);
        top.product(&bottom.inverse(meter)?, meter)?.scaled(&x.signum(), meter)
    }

    pub(crate) fn into_fraction(self) -> Option<RBig> {
        (self.degree == 1).then_some(self.coefficient)
    }

    pub(super) fn root(&self, degree: u32, meter: &mut Meter) -> Metered<Self> {
        let whole = self.degree.checked_mul(degree).ok_or(Failure::TooCostly)?;
        let radical = Self { coefficient: RBig::ONE, degree: whole, ..self.clone() }.normalised(meter)?;
        Self::root_of(&self.coefficient, degree, meter)?.product(&radical, meter)
    }

    pub(crate) fn scaled(mut self, factor: &RBig, meter: &mut Meter) -> Metered<Self> {
        meter.charge(100)?;
        meter.gcd(fraction_words(&self.coefficient), fraction_words(factor))?;
        self.coefficient *= factor;
        Ok(self)
    }

    pub(super) fn product(&self, other: &Self, meter: &mut Meter) -> Metered<Self> {
        if self.degree == 1 || other.degree == 1 {
            let (radical, fraction) = if self.degree == 1 { (other, self) } else { (self, other) };
            return radical.clone().scaled(&fraction.coefficient, meter);
        }
        let degree = (self.degree / self.degree.gcd(other.degree)).checked_mul(other.degree);
        let mut product =
            Self { degree: degree.ok_or(Failure::TooCostly)?, ..self.coefficient.clone().into() };
        for factor in [self, other] {
            let times = u64::from(product.degree / factor.degree);
            factor
                .primes
                .iter()
                .for_each(|(&p, exponent)| *product.primes.entry(p).or_default() += exponent * times);
            product.rough *= power(&factor.rough, times, meter)?;
        }
        product.scaled(&other.coefficient, meter)?.normalised(meter)
    }

    /// For a surd that is not zero.
    pub(super) fn inverse(&self, meter: &mut Meter) -> Metered<Self> {
        let degree = u64::from(self.degree);
        let below = self.primes.keys().fold(self.rough.clone(), |product, &p| product * p);
        let primes = self.primes.iter().map(|(&p, exponent)| (p, degree - exponent)).collect();
        let (coefficient, rough) = (self.coefficient.clone().inv(), power(&self.rough, degree - 1, meter)?);
        Self { coefficient, degree: self.degree, primes, rough }
            .scaled(&RBig::from(below).inv(), meter)?
            .normalised(meter)
    }

    fn normalised(mut self, meter: &mut Meter) -> Metered<Self> {
        meter.charge(500 + 100 * self.primes.len() as u64)?;
        let (base, mut times) = as_power(self.rough.clone(), self.degree, meter)?;
        let degree = u64::from(self.degree);
        let mut whole = power(&base, times / degree, meter)?;
        times %= degree;
        for (&p, exponent) in &mut self.primes {
            whole *= power(&p.into(), *exponent / degree, meter)?;
            *exponent %= degree;
        }
        self.primes.retain(|_, exponent| *exponent > 0);
        let common = self.primes.values().fold(degree.gcd(times), |common, &exponent| common.gcd(exponent));
        self.primes.values_mut().for_each(|exponent| *exponent /= common);
        (self.degree, self.rough) = ((degree / common) as u32, power(&base, times / common, meter)?);
        self.scaled(&whole.into(), meter)
    }

    pub(super) fn radicand(&self, meter: &mut Meter) -> Metered<UBig> {
        self.primes.iter().try_fold(self.rough.clone(), |product, (&p, &exponent)| {
            let factor = power(&p.into(), exponent, meter)?;
            meter.multiply(words(&product), words(&factor))?;
            Ok(product * factor)
        })
    }

    /// Its form as one of `count` terms. A rough part may hide a power, so all then starts from the surd's own.
    pub(crate) fn to_term(&self, count: usize, meter: &mut Meter) -> Metered<SurdTerm> {
        let surd = if self.rough.is_one() {
            self.clone()
        } else {
            let (top, bottom) = (self.coefficient.numerator().unsigned_abs(), self.coefficient.denominator());
            let top = power(&top, self.degree.into(), meter)? * self.radicand(meter)?;
            let bottom = power(bottom, self.degree.into(), meter)?;
            meter.gcd(words(&top), words(&bottom))?;
            let own_power = RBig::from_parts(top * self.coefficient.sign(), bottom);
            let bound = (TRIALS as usize / count).max(SMALL_PRIMES as usize) as u32;
            Self::searched_root(&own_power, self.degree, bound, meter)?
        };
        Ok(SurdTerm { radicand: surd.radicand(meter)?, coefficient: surd.coefficient, degree: surd.degree })
    }
}

/// Whether trial division factors a positive number.
pub(crate) fn is_smooth(n: &UBig, meter: &mut Meter) -> Metered<bool> {
    Ok(split(n.clone(), TRIALS, meter)?.1.is_one())
}

/// The primes up to `bound` in a positive number, and the rest of it.
pub(super) fn split(mut n: UBig, bound: u32, meter: &mut Meter) -> Metered<(SurdPowers, UBig)> {
    let mut primes = SurdPowers::new();
    for trial in [2, 3].into_iter().chain((5..=bound).step_by(6).flat_map(|k| [k, k + 2])) {
        let short = u64::try_from(&n).ok();
        if trial > bound || trial > SMALL_PRIMES && words(&n) > SEARCHED_WORDS {
            break;
        } else if let Some(last) = short.filter(|&n| n < u64::from(trial).pow(2)) {
            if (2..=bound.into()).contains(&last) {
                primes.insert(last as u32, 1);
                n = UBig::ONE;
            }
            break;
        }
        meter.charge(if short.is_some() { 10 } else { 20 + 3 * words(&n) })?;
        if short.map_or_else(|| &n % trial == 0, |n| n.is_multiple_of(trial.into())) {
            meter.multiply(words(&n), if trial == 2 { 1 } else { words(&n) })?;
            primes.extend(n.remove(&trial.into()).map(|exponent| (trial, exponent as u64)));
        }
    }
    Ok((primes, n))
}

/// `(b, e)` with `n = b^e`, where `b` is no power to a divisor of `degree`. For 1 the exponent is 0.
pub(super) fn as_power(mut n: UBig, degree: u32, meter: &mut Meter) -> Metered<(UBig, u64)> {
    if n.is_one() {
        return Ok((n, 0));
    }
    let mut exponent = 1;
    for prime in prime_divisors(degree) {
        while let Some(root) = exact_root(&n, prime, meter)? {
            (n, exponent) = (root, exponent * u64::from(prime));
        }
    }
    Ok((n, exponent))
}

pub(super) fn power(base: &UBig, exponent: u64, meter: &mut Meter) -> Metered<UBig> {
    if base.is_one() {
        return Ok(UBig::ONE);
    }
    let bits = exponent.saturating_mul(base.bit_len() as u64);
    if bits > MAX_RADICAND_BITS {
        return Err(Failure::TooCostly);
    }
    meter.multiply(bits / 64, bits / 64)?;
    Ok(base.pow(exponent as usize))
}

pub(super) fn fraction_words(x: &RBig) -> u64 {
    words(x.numerator()) + words(x.denominator())
}
