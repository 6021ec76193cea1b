//! The three forms of a fraction, against `RBig`.

use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_ratio::RBig;

use super::freely;
use crate::test_support::{for_seeds, of_double, of_dyadic, scaled};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Fraction, Number, Rational, ShortFraction};

fn of_short(x: ShortFraction) -> RBig {
    RBig::from_parts(x.parts().0.into(), x.parts().1.into())
}

fn of_long(x: &Rational) -> RBig {
    of_dyadic(x.top()) / of_dyadic(x.bottom())
}

fn if_it_fits(x: RBig) -> Option<RBig> {
    (x.numerator().bit_len() < 64 && x.denominator().bit_len() < usize::BITS as usize).then_some(x)
}

/// `top / bottom`, with the common factor left in.
fn long(top: i64, bottom: i64) -> Rational {
    Rational::new(Dyadic::from_word(top, 0), Dyadic::from_word(bottom, 0))
}

#[test]
fn a_short_fraction_is_right_and_is_missing_only_if_it_does_not_fit() {
    let near = |bits: u32| [-2, -1, 0, 1, 3].map(|offset| (1_u64 << bits).saturating_add_signed(offset));
    let edges = [1, 31, 32, 53, 63].map(near).concat();
    let mut shorts = Vec::new();
    for top in edges.iter().flat_map(|&size| [size as i64, (size as i64).wrapping_neg()]) {
        for &bottom in edges.iter().filter(|&&bottom| bottom > 0) {
            let (short, value) =
                (ShortFraction::new(top, bottom), RBig::from_parts(top.into(), bottom.into()));
            assert_eq!(short.map(of_short), if_it_fits(value.clone()));
            assert_eq!(Rational::from(&value).to_short().map(of_short), if_it_fits(value.clone()));
            let Some(short) = short else { continue };
            assert!(
                (of_double(short.interval().lo)..=of_double(short.interval().hi)).contains(&value),
                "{value}"
            );
            let nearest = value.to_f64().value();
            assert_eq!(short.to_double(), (of_double(nearest) == value).then_some(nearest));
            let mut long = Rational::from(short);
            freely(|meter| long.reduce(meter));
            assert_eq!(of_long(&long), value);
            shorts.push(short);
        }
    }
    for_seeds(4000, |random| {
        let [x, y] = [(); 2].map(|()| *random.choice(&shorts).unwrap());
        assert_eq!(x.sum(y).map(of_short), if_it_fits(of_short(x) + of_short(y)));
        assert_eq!(x.product(y).map(of_short), if_it_fits(of_short(x) * of_short(y)));
    });
    for value in (-66..66).flat_map(|exponent| [1, -3].map(|odd| scaled(odd, exponent))) {
        assert_eq!(ShortFraction::of_double(value.to_f64().value()).map(of_short), if_it_fits(value.clone()));
        assert_eq!(Rational::from(&value).to_short().map(of_short), if_it_fits(value));
    }
    let straddling = scaled(i64::MAX, -5);
    assert_eq!(Rational::from(&straddling).to_short().map(of_short), Some(straddling));
}

#[test]
fn coefficients_have_their_powers_equals_and_common_measures() {
    let values = [long(2, 3), long(6, 9), long(2, 5), long(-20, 3), long(7, 12), long(1, 1001)];
    for x in &values {
        assert!(x.bits() >= x.top().bit_length().max(x.bottom().bit_length()));
        let mut power = RBig::ONE;
        for exponent in 0..12 {
            let powers = [exponent, -exponent].map(|k| of_long(&freely(|meter| x.whole_power(k, meter))));
            assert_eq!(powers, [power.clone(), RBig::ONE / &power]);
            power *= of_long(x);
        }
        for y in &values {
            assert_eq!(freely(|meter| x.has_value_of(y, meter)), of_long(x) == of_long(y));
            let measure = of_long(&freely(|meter| x.common_measure(y, meter)));
            assert!([x, y].iter().all(|z| (of_long(z) / &measure).denominator().is_one()));
        }
    }
}

#[test]
fn far_powers_of_two_keep_their_place_in_a_quotient() {
    for (up, down) in [(0, 0), (7, -9), (-7, 9), (4990, 5000), (-4990, -5000)] {
        let x = Fraction::centred(Dyadic::from_word(-5, up), Dyadic::from_word(7, down));
        assert_eq!(x.to_rational(), scaled(-5, up) / scaled(7, down));
        assert_eq!(x.span(), up.abs_diff(down) + 3);
    }
}

#[test]
fn a_number_that_returns_to_its_value_stays_short() {
    let factor = Number::Rational(Dyadic::from_word(1_000_003, 0).into());
    let fraction = Number::Rational(long(2, 3));
    for mut x in [freely(|meter| fraction.root(2, meter)).unwrap(), fraction] {
        for _ in 0..100 {
            x = freely(|meter| x.quotient(&factor, meter)?.unwrap().product(&factor, meter));
            freely(|meter| x.tidy(meter));
            assert!(x.bits() < 100);
        }
    }
}
