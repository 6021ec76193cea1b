//! Approximate polynomials in fixed point, which stand for an exact function on the interval `[0, 1]`.

use alloc::vec::Vec;
use core::mem;

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Watch;
use super::integer::{shift_by_one, size};
use crate::error::Error;

/// Integer coefficients, and a bound on how far they are from the function.
///
/// On `[0, 1]` the value errs by at most `error` and the slope by at most `n * error`, where `n` is the degree of
/// the polynomial whose roots are sought. Changing a coefficient by 1 adds at most 1 to `error`, and stretching
/// a part of the interval to the whole adds nothing. High coefficients that round to nothing are dropped, so the
/// degree falls as the interval narrows.
#[derive(Default)]
pub(super) struct Fixed {
    pub(super) coefficients: Vec<IBig>,
    pub(super) error: u64,
}

/// A step of Horner's rule: multiply by `start / 2^start_shift + t / 2^slope_shift`, then add.
pub(super) struct HornerStep {
    pub(super) start_shift: usize,
    pub(super) slope_shift: usize,
    pub(super) addend: IBig,
}

/// What a polynomial is proved to do on `[0, 1]`.
pub(super) enum Shape {
    NoRoot,
    Monotone,
    Unknown,
}

impl Fixed {
    /// Runs Horner's rule. The resulting `error` only counts the roundings: the caller answers for their growth.
    pub(super) fn horner(
        steps: impl Iterator<Item = HornerStep>,
        start: &IBig,
        watch: Watch,
    ) -> Result<Self, Error> {
        let mut result = Self::default();
        for HornerStep { start_shift, slope_shift, addend: mut carry } in steps {
            watch.check()?;
            for b in &mut result.coefficients {
                carry += (&*b * start) >> start_shift;
                *b >>= slope_shift;
                mem::swap(b, &mut carry);
                result.error += 2;
            }
            result.coefficients.push(carry);
            result.trim();
            watch.allow_bits(size(&result.coefficients))?;
        }
        Ok(result)
    }

    /// Takes coefficients that were each rounded by at most 1, on top of an earlier error.
    fn from_rounded(coefficients: Vec<IBig>, error: u64) -> Self {
        let mut result = Self { error: error + coefficients.len() as u64, coefficients };
        result.trim();
        result
    }

    fn trim(&mut self) {
        while self.coefficients.pop_if(|a| a.is_zero() || *a == IBig::NEG_ONE).is_some() {
            self.error += 1;
        }
    }

    /// How many bits of a coefficient lie above the error.
    pub(super) fn bits_above_error(&self, coefficient: &IBig) -> usize {
        coefficient.bit_len().saturating_sub((u64::BITS - self.error.leading_zeros()) as usize)
    }

    /// How many bits of the largest coefficient lie above the error.
    pub(super) fn accuracy(&self) -> usize {
        self.coefficients.iter().map(|a| self.bits_above_error(a)).max().unwrap_or(0)
    }

    /// Substitutes `t / 2`.
    pub(super) fn lower_half(&self) -> Self {
        Self::from_rounded(self.coefficients.iter().enumerate().map(|(i, a)| a >> i).collect(), self.error)
    }

    /// Substitutes `(1 + t) / 2`, by additions alone.
    pub(super) fn upper_half(&self, watch: Watch) -> Result<Self, Error> {
        let length = self.coefficients.len();
        let mut exact: Vec<IBig> =
            self.coefficients.iter().enumerate().map(|(i, a)| a << (length - i)).collect();
        shift_by_one(&mut exact, watch)?;
        Ok(Self::from_rounded(exact.into_iter().map(|a| a >> length).collect(), self.error))
    }

    /// Substitutes `u = start / 2^depth + t / 2^narrowing`.
    ///
    /// Every rounding error is later multiplied by a power of `u`. So if `u` leaves `[0, 1]`, the result's
    /// `error` still bounds the error of its value wherever `|t| <= 1` and `0 <= u <= 1`, but nothing more.
    pub(super) fn substitute(
        &self,
        start: &IBig,
        depth: usize,
        narrowing: usize,
        watch: Watch,
    ) -> Result<Self, Error> {
        let step = |a: &IBig| HornerStep { start_shift: depth, slope_shift: narrowing, addend: a.clone() };
        let mut result = Self::horner(self.coefficients.iter().rev().map(step), start, watch)?;
        result.error += self.error;
        Ok(result)
    }

    /// Whether term `k` outweighs all others and the error at `|t| = 2^-narrowing`.
    ///
    /// Divided by `|t|^k`, their sum is convex in `log |t|`. So if this holds at two radii, it holds between
    /// them, and no root lies there.
    pub(super) fn dominates(&self, k: usize, narrowing: usize) -> bool {
        let term = |i: usize| (&self.coefficients[i]).unsigned_abs() >> i.saturating_mul(narrowing);
        let others: UBig = (0..self.coefficients.len()).filter(|&i| i != k).map(|i| term(i) + 1_u8).sum();
        term(k) > others + self.error
    }

    /// Reads signs off the Bernstein coefficients, between whose extremes a polynomial stays on `[0, 1]`.
    /// `degree` is at least the `n` of the error bound.
    pub(super) fn shape(&self, degree: usize, watch: Watch) -> Result<Shape, Error> {
        // (1 + x)^m q(1 / (1 + x)) has the coefficients binomial(m, i) b_i, in reverse order.
        let mut bernstein: Vec<IBig> = self.coefficients.iter().rev().cloned().collect();
        shift_by_one(&mut bernstein, watch)?;
        let m = bernstein.len() - 1;
        let mut binomial = IBig::ONE;
        for (i, b) in bernstein.iter_mut().enumerate() {
            *b /= &binomial;
            binomial = binomial * (m - i) / (i + 1);
        }
        // Each division erred by less than 1.
        if keep_clear(bernstein.iter().cloned(), &(UBig::from(self.error) + 1_u8)) {
            return Ok(Shape::NoRoot);
        }
        // The derivative has the Bernstein coefficients m (b_(i+1) - b_i) and an error of degree * error.
        let slopes = bernstein.windows(2).map(|pair| (&pair[1] - &pair[0]) * m);
        let monotone = m > 0 && keep_clear(slopes, &(UBig::from(self.error) * degree + 2 * m));
        Ok(if monotone { Shape::Monotone } else { Shape::Unknown })
    }
}

/// Whether all values are above `margin`, or all below `-margin`.
fn keep_clear(mut values: impl Iterator<Item = IBig>, margin: &UBig) -> bool {
    let mut side: Option<Sign> = None;
    values.all(|value| {
        let (sign, magnitude) = value.into_parts();
        magnitude > *margin && *side.get_or_insert(sign) == sign
    })
}
