//! Exact arithmetic on long fractions with planted common factors, against `RBig`.

use dashu_base::{Abs, BitTest};
use truereal::{IBig, RBig, Real};

use crate::source::Source;

const LONGEST: usize = 60_000;

/// Every result must come back in lowest terms, and in its place among its neighbours.
pub fn fractions(data: &[u8]) {
    let mut source = Source::new(data);
    let factors = [(); 4].map(|()| {
        let bits = 1 + source.below_any(&[8, 70, 140, 700, 9000]);
        source.positive(bits) << source.below_any(&[1, 1, 130])
    });
    let mut values = Vec::new();
    for _ in 0..3 {
        let mut part = || -> IBig { factors.iter().filter(|_| source.one_in(2)).product() };
        let (top, bottom) = (part(), part());
        let top = top + source.pick(&[0, 0, 1, -1]);
        values.push((Real::from(&top) / Real::from(&bottom), RBig::from_parts_signed(top, bottom)));
    }
    for _ in 0..=source.below(12) {
        let [(x, a), (y, b)] = [(); 2].map(|()| &values[source.below(values.len())]);
        let (real, exact) = match source.below(5) {
            0 => (x + y, a + b),
            1 => (x - y, a - b),
            2 if !b.is_zero() => (x / y, a / b),
            3 => (-x.abs(), -a.clone().abs()),
            _ => (x * y, a * b),
        };
        if exact.numerator().bit_len() + exact.denominator().bit_len() > LONGEST {
            break;
        } else if source.one_in(2) {
            assert_eq!(real.to_rational().as_ref(), Some(&exact));
            assert_eq!((real.cmp(x), real.floor()), (exact.cmp(a), exact.floor()));
            // No other fraction that is as simple is this near.
            let gap = Real::from(exact.denominator().sqr() * 2_u8).recip();
            assert_eq!(Real::simplest_between(&(&real - &gap), &(&real + &gap / 2)), exact);
        }
        values.push((real, exact));
    }
    values.iter().for_each(|(real, exact)| assert_eq!(real.to_rational().as_ref(), Some(exact)));
}
