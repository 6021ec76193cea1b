//! Exact arithmetic on polynomials. Results have no leading zeros, and the zero polynomial is empty.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use dashu_base::{BitTest, DivRem, Gcd, Sign};
use dashu_int::IBig;

use super::Watch;
use crate::error::Error;

pub(super) fn trimmed(mut f: Vec<IBig>) -> Vec<IBig> {
    while f.pop_if(|a| a.is_zero()).is_some() {}
    f
}

/// The bits of all coefficients together.
pub(crate) fn size(f: &[IBig]) -> u64 {
    f.iter().map(|a| a.bit_len() as u64).sum()
}

/// The multiple of `f` with coprime coefficients and a positive leading one.
pub(crate) fn primitive(f: Vec<IBig>, watch: Watch) -> Result<Vec<IBig>, Error> {
    let mut f = trimmed(f);
    let Some(shortest) = f.iter().filter(|a| !a.is_zero()).min_by_key(|a| a.bit_len()) else {
        return Ok(f);
    };
    let mut content = shortest.clone();
    for a in &f {
        watch.check()?;
        watch.allow_gcd(&content, a)?;
        content = (&content).gcd(a).into();
    }
    content *= f.last().map_or(Sign::Positive, IBig::sign);
    if !content.is_one() {
        for a in &mut f {
            watch.check()?;
            *a /= &content;
        }
    }
    Ok(f)
}

pub(super) fn derivative(f: &[IBig]) -> Vec<IBig> {
    f.iter().enumerate().skip(1).map(|(i, a)| a * i).collect()
}

pub(super) fn difference(mut f: Vec<IBig>, g: &[IBig]) -> Vec<IBig> {
    f.resize(f.len().max(g.len()), IBig::ZERO);
    for (a, b) in f.iter_mut().zip(g) {
        *a -= b;
    }
    trimmed(f)
}

/// `f(-x)`.
pub(super) fn mirrored(f: &[IBig]) -> Vec<IBig> {
    f.iter().enumerate().map(|(i, a)| if i % 2 == 0 { a.clone() } else { -a }).collect()
}

/// `f / g` if that is a polynomial with integer coefficients. `g` is not zero.
pub(super) fn exact_quotient(f: &[IBig], g: &[IBig], watch: Watch) -> Result<Option<Vec<IBig>>, Error> {
    let (lead, tail) = g.split_last().expect("the divisor is not zero");
    let mut remainder = f.to_vec();
    let mut quotient = vec![IBig::ZERO; f.len().saturating_sub(tail.len())];
    // The quotient of a sparse polynomial can be dense. This counts it and the remainder.
    let mut bits = size(f);
    for (i, slot) in quotient.iter_mut().enumerate().rev() {
        watch.check()?;
        let top = mem::take(&mut remainder[i + tail.len()]);
        bits -= top.bit_len() as u64;
        let (digit, rest) = top.div_rem(lead);
        bits += digit.bit_len() as u64;
        if !rest.is_zero() {
            return Ok(None);
        }
        if !digit.is_zero() {
            for (a, b) in remainder[i..].iter_mut().zip(tail) {
                bits -= a.bit_len() as u64;
                *a -= &digit * b;
                bits += a.bit_len() as u64;
                watch.allow_bits(bits)?;
            }
        }
        *slot = digit;
    }
    Ok(remainder.iter().take(tail.len()).all(IBig::is_zero).then_some(quotient))
}

/// Replaces `f(x)` by `f(x + 1)`.
pub(super) fn shift_by_one(f: &mut [IBig], watch: Watch) -> Result<(), Error> {
    for start in (1..f.len()).rev() {
        watch.check()?;
        for i in start..f.len() {
            let (low, high) = f.split_at_mut(i);
            low[i - 1] += &high[0];
        }
    }
    Ok(())
}

/// How often the coefficients change sign. By Descartes' rule, there are no more positive roots than this.
pub(super) fn sign_changes(f: &[IBig]) -> usize {
    let signs = || f.iter().filter(|a| !a.is_zero()).map(IBig::sign);
    signs().zip(signs().skip(1)).filter(|(a, b)| a != b).count()
}

/// An `e >= 0` such that every root is below `2^e` in magnitude.
pub(crate) fn root_exponent_bound(f: &[IBig]) -> usize {
    // If |a_i / a_n| <= r^(n - i) for all i, the leading term outweighs the others from |x| = 2r on.
    let n = f.len() - 1;
    let exponent = |i: usize| (f[i].bit_len() + 1).saturating_sub(f[n].bit_len()).div_ceil(n - i);
    1 + (0..n).map(exponent).max().unwrap_or(0)
}

/// The corners of the upper hull of the points `(i, bit length of f[i])`, from left to right.
pub(super) fn upper_hull(f: &[IBig]) -> Vec<(i64, i64)> {
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (i, a) in (0..).zip(f).filter(|(_, a)| !a.is_zero()) {
        let length = a.bit_len() as i64;
        while let [.., (i0, l0), (i1, l1)] = hull[..]
            && (l1 - l0) * (i - i0) <= (length - l0) * (i1 - i0)
        {
            hull.pop();
        }
        hull.push((i, length));
    }
    hull
}

/// The remainder of least magnitude.
pub(super) fn least_remainder(a: IBig, modulus: &IBig) -> IBig {
    let rest = a % modulus;
    let excess = (&rest << 1) / modulus;
    rest - excess * modulus
}

/// The bits of the longest coefficient.
pub(crate) fn height(f: &[IBig]) -> usize {
    f.iter().map(IBig::bit_len).fold(0, usize::max)
}
