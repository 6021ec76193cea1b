//! Symbols for the numbers that are no sums of roots of unity. All that is used of a radical is its power.

use alloc::vec::Vec;

use super::quotient::UnityQuotient;
use super::sum::{MAX_SYMBOLS, UnitySum};
use crate::trusted::number::{Failure, Meter, Metered};

/// Twice this fits the exponent of a symbol.
const MAX_DEGREE: u32 = 32;

/// For each symbol, the power that can be rewritten and what it equals, which has only earlier symbols.
#[derive(Default)]
pub(super) struct Symbols(Vec<Option<(u32, UnitySum)>>);

impl Symbols {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A number of which nothing is known.
    pub(super) fn opaque(&mut self) -> Metered<UnityQuotient> {
        self.add(None).map(Into::into)
    }

    /// A root of `top / bottom` is `t / bottom`, where `t^degree = top bottom^(degree - 1)`.
    pub(super) fn root(
        &mut self,
        radicand: UnityQuotient,
        degree: u32,
        meter: &mut Meter,
    ) -> Metered<UnityQuotient> {
        if !(1..=MAX_DEGREE).contains(&degree) {
            return self.opaque();
        }
        let power = self.reduced_sum(radicand.cleared(degree, meter)?, meter)?;
        Ok(UnityQuotient { top: self.add(Some((degree, power)))?, bottom: radicand.bottom })
    }

    /// The same value, with every radical below its degree.
    pub(super) fn reduced(&self, value: UnityQuotient, meter: &mut Meter) -> Metered<UnityQuotient> {
        let bottom = value.bottom.map(|sum| self.reduced_sum(sum, meter)).transpose()?;
        Ok(UnityQuotient { top: self.reduced_sum(value.top, meter)?, bottom })
    }

    fn reduced_sum(&self, mut sum: UnitySum, meter: &mut Meter) -> Metered<UnitySum> {
        for (symbol, rule) in self.0.iter().enumerate().rev() {
            while let Some((degree, power)) = rule
                && let Some(cofactor) = sum.take_multiples(symbol, *degree, meter)?
            {
                sum = sum.sum(cofactor.product(power, meter)?, meter)?;
            }
        }
        Ok(sum)
    }

    fn add(&mut self, rule: Option<(u32, UnitySum)>) -> Metered<UnitySum> {
        if self.0.len() == MAX_SYMBOLS {
            return Err(Failure::Undecided);
        }
        self.0.push(rule);
        Ok(UnitySum::symbol(self.0.len() - 1))
    }
}
