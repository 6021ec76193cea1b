//! What is refused: work beyond the budget, and results that no memory or exponent holds.

use core::cell::Cell;

use dashu_int::IBig;

use super::{freely, within};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::checked::{plus, product};
use crate::trusted::number::euclid::divide;
use crate::trusted::number::{MAX_WORDS, Meter, Rational};

#[test]
fn a_budget_is_spent_to_its_end_and_no_further() {
    let mut meter = Meter::new(&|| true);
    meter.allow(1000);
    assert!(meter.charge(1000).is_ok() && meter.charge(1).is_err());
    assert!(meter.has_spent(1000) && !meter.has_spent(1001));
    meter.extend(500);
    assert!(meter.charge(501).is_err() && meter.charge(500).is_ok());
    meter.gcd_ended_at(3);
    assert!(meter.spent() < 1500);
    for widen in [Meter::allow, Meter::extend] {
        widen(&mut meter, u64::MAX);
        assert!(meter.charge(u64::MAX).is_err());
    }
}

#[test]
fn long_work_asks_now_and_then_whether_to_go_on() {
    let polls = Cell::new(0);
    let keep_going = || polls.replace(polls.get() + 1) < 3;
    let mut meter = Meter::new(&keep_going);
    meter.allow(u64::MAX);
    assert!((3000..5000).contains(&(0..9000).take_while(|_| meter.charge(1000).is_ok()).count()));
    assert!(meter.has_spent(u64::MAX) && meter.charge(1).is_err() && polls.get() == 4);
}

#[test]
fn no_budget_pays_for_too_long_a_result() {
    assert!(within(u64::MAX, |meter| meter.write(MAX_WORDS)).is_ok());
    assert!(within(u64::MAX, |meter| meter.write(MAX_WORDS + 1)).is_err());
    assert!(within(u64::MAX, |meter| meter.multiply(MAX_WORDS, 1)).is_err());
    assert!(within(u64::MAX, |meter| meter.divide(MAX_WORDS, 1)).is_err());
    let (huge, zero) = (Dyadic::one().scaled(1 << 40), Dyadic::zero());
    assert!(within(u64::MAX, |meter| divide(&huge, &Dyadic::from_word(3, 0), meter)).is_err());
    assert_eq!(freely(|meter| plus(&plus(&zero, &huge, meter)?, &zero, meter)), huge);

    let [top, bottom] = [3, 5].map(|base| Dyadic::from_parts(IBig::from(base).pow(10_000), 0));
    assert!(within(100_000, |meter| Rational::new(top, bottom).to_rbig(meter)).is_err());
}

#[test]
fn squares_are_refused_before_their_exponent_wraps() {
    for first in [1, -1] {
        let square = |x: &Dyadic| within(u64::MAX, |meter| product(x, x, meter)).ok();
        let squares = core::iter::successors(Some(Dyadic::one().scaled(first)), square);
        assert!((28..63).contains(&squares.take(70).count()));
    }
}
