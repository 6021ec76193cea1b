//! Slow, exact answers to compare with.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::examples::{monomial, product};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::polynomial::Watch;
use crate::trusted::polynomial::integer::{derivative, difference, primitive, sign_changes};

pub(super) fn rational(x: &Dyadic) -> RBig {
    let (mantissa, exponent) = x.to_parts();
    RBig::from_parts(mantissa << exponent.max(0) as usize, UBig::ONE << (-exponent).max(0) as usize)
}

pub(super) fn exact_sign(f: &[IBig], x: &RBig) -> IBig {
    let (mut value, mut scale) = (IBig::ZERO, UBig::ONE);
    for a in f.iter().rev() {
        value = value * x.numerator() + a * &scale;
        scale *= x.denominator();
    }
    value.signum()
}

/// The number of distinct real roots, by Sturm's theorem.
pub(super) fn sturm_count(f: &[IBig]) -> usize {
    let mut chain = vec![f.to_vec(), derivative(f)];
    while let [.., dividend, divisor] = &chain[..]
        && let Some(lead) = divisor.last()
    {
        let mut rest = dividend.clone();
        while rest.len() >= divisor.len() {
            let term = monomial(&rest[rest.len() - 1] * lead.signum(), rest.len() - divisor.len());
            rest = difference(product(&rest, &[lead * lead.signum()]), &product(divisor, &term));
        }
        let sign = rest.last().map_or(IBig::ONE, |a| -a.signum());
        chain.push(primitive(rest, Watch::UNSTOPPABLE).unwrap().into_iter().map(|a| a * &sign).collect());
    }
    chain.pop();
    let changes_at_infinity = |side: IBig| {
        sign_changes(&chain.iter().map(|g| &g[g.len() - 1] * side.pow(g.len() - 1)).collect::<Vec<_>>())
    };
    changes_at_infinity(IBig::NEG_ONE) - changes_at_infinity(IBig::ONE)
}

pub(super) fn exact_value(f: &[IBig], x: &RBig) -> RBig {
    f.iter().rev().fold(RBig::ZERO, |value, a| value * x + a)
}

pub(super) fn power_of_two(exponent: i64) -> RBig {
    rational(&Dyadic::from_parts(IBig::ONE, exponent))
}
