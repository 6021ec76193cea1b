//! Products with their factors collected, and roots undone by their own degree.
//!
//! A negative exponent only ever comes from a division that is defined, so its class is not zero.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::Allowance;
use super::classes::{Class, ClassId, Classes, Multiple, ONE};
use super::scale::{Multiplier, without_common_factor};

/// A product being gathered. Its buffers serve one product after another.
#[derive(Default)]
pub(super) struct Product {
    /// The newest class is opened first, when all its occurrences have been counted.
    factors: BinaryHeap<(ClassId, i64)>,
    integers: Vec<(i64, i64)>,
    collected: Vec<(ClassId, i64)>,
    power_of_two: i128,
    is_negative: bool,
    is_zero: bool,
}

impl Product {
    #[inline]
    pub(super) fn multiply(&mut self, Multiple { class, scale }: Multiple, power: i64) {
        self.is_zero |= scale.is_zero();
        self.is_negative ^= scale.is_negative() && power % 2 != 0;
        self.power_of_two += i128::from(scale.exponent) * i128::from(power);
        if scale.numerator.abs() > 1 {
            self.integers.push((scale.numerator.abs(), power));
        }
        if scale.denominator > 1 {
            self.integers.push((scale.denominator, -power));
        }
        if class != ONE {
            self.factors.push((class, power));
        }
    }

    /// The product, unless an exponent is too large.
    pub(super) fn finish(&mut self, classes: &mut Classes, allowance: &mut Allowance) -> Option<Multiple> {
        let value = if self.is_zero { Some(Multiple::ZERO) } else { self.collect(classes, allowance) };
        self.factors.clear();
        self.integers.clear();
        self.collected.clear();
        (self.power_of_two, self.is_negative, self.is_zero) = (0, false, false);
        value
    }

    fn collect(&mut self, classes: &mut Classes, allowance: &mut Allowance) -> Option<Multiple> {
        while let Some((class, mut power)) = self.factors.pop() {
            while let Some(&(_, more)) = self.factors.peek().filter(|next| next.0 == class) {
                power = bounded(power.checked_add(more))?;
                self.factors.pop();
            }
            let rest = if power == 0 { 0 } else { self.open(classes.get(class), power, allowance)? };
            if rest != 0 {
                self.collected.push((class, rest));
            }
        }
        let (numerator, denominator) = self.collect_integers(classes)?;
        let scale =
            Multiplier::new(numerator.into(), denominator, self.power_of_two)?.negated_if(self.is_negative);
        let class = match self.collected[..] {
            [] => ONE,
            [(class, 1)] => class,
            _ => classes.intern(Class::Product(self.collected[..].into())),
        };
        Some(Multiple { class, scale })
    }

    /// Replaces as much of a power as possible by what its class is made of. Returns the exponent left.
    fn open(&mut self, class: &Class, power: i64, allowance: &mut Allowance) -> Option<i64> {
        match *class {
            Class::Integer(integer) => self.integers.push((integer, power)),
            Class::Product(ref factors) if allowance.take(factors.len()) => {
                for &(class, exponent) in factors.iter() {
                    self.factors.push((class, bounded(exponent.checked_mul(power))?));
                }
            }
            Class::Root(radicand, degree) if power.abs() >= i64::from(degree) => {
                self.multiply(radicand, power / i64::from(degree));
                return Some(power % i64::from(degree));
            }
            Class::Abs(inner) if power.abs() >= 2 => {
                self.factors.push((inner, power - power % 2));
                return Some(power % 2);
            }
            _ => return Some(power),
        }
        Some(0)
    }

    /// The integers as one fraction if that fits; otherwise they become factors.
    fn collect_integers(&mut self, classes: &mut Classes) -> Option<(i64, i64)> {
        self.integers.sort_unstable();
        let powers = || {
            let equals = self.integers.chunk_by(|a, b| a.0 == b.0);
            equals.map(|equals| (equals[0].0, equals.iter().map(|x| i128::from(x.1)).sum::<i128>()))
        };
        let fraction = powers().try_fold((1i64, 1i64), |(above, below), (integer, power)| {
            let factor = integer.checked_pow(power.unsigned_abs().try_into().ok()?)?;
            let (same, other) = if power > 0 { (above, below) } else { (below, above) };
            let (factor, other) = without_common_factor(factor, other);
            let same = same.checked_mul(factor)?;
            Some(if power > 0 { (same, other) } else { (other, same) })
        });
        if fraction.is_none() {
            for (integer, power) in powers().filter(|factor| factor.1 != 0) {
                self.collected
                    .push((classes.intern(Class::Integer(integer)), bounded(power.try_into().ok())?));
            }
            self.collected.sort_unstable_by(|a, b| b.cmp(a));
        }
        fraction.or(Some((1, 1)))
    }

    /// The root of a power of its own degree, such as `sqrt(4 x^2 / y^6)`.
    pub(super) fn undo_power(
        &mut self,
        Multiple { class, scale }: Multiple,
        degree: u32,
        classes: &mut Classes,
        allowance: &mut Allowance,
    ) -> Option<Multiple> {
        let Class::Product(factors) = classes.get(class).clone() else { return None };
        let (d, exponent) = (i64::from(degree), i64::from(scale.exponent));
        let is_plain = scale.numerator.abs() == 1 && scale.denominator == 1 && exponent % d == 0;
        if !is_plain || !allowance.take(factors.len()) || factors.iter().any(|factor| factor.1 % d != 0) {
            return None;
        }
        self.multiply(Multiple::number(Multiplier { exponent: (exponent / d) as i32, ..scale }), 1);
        for &(class, power) in factors.iter() {
            let base = if d % 2 == 0 { abs(Multiple::of(class), classes) } else { Multiple::of(class) };
            self.multiply(base, power / d);
        }
        self.finish(classes, allowance)
    }
}

pub(super) fn abs(Multiple { class, scale }: Multiple, classes: &mut Classes) -> Multiple {
    match classes.witness(class).and_then(|witness| witness.is_negative) {
        Some(is_negative) => Multiple { class, scale: scale.abs().negated_if(is_negative) },
        None => match classes.get(class) {
            Class::Abs(_) | Class::Integer(_) => Multiple { class, scale: scale.abs() },
            _ => Multiple { class: classes.intern(Class::Abs(class)), scale: scale.abs() },
        },
    }
}

/// Keeps exponents where negating them is safe.
fn bounded(power: Option<i64>) -> Option<i64> {
    power.filter(|power| power.unsigned_abs() <= 1 << 62)
}
