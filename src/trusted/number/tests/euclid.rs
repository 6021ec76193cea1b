//! Quotients, Euclid's steps down to a floor, and the simplest fraction of an interval.

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::freely;
use crate::test_support::{for_seeds, of_dyadic};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::euclid::{SLACK_BITS, divide, reduce, size};
use crate::trusted::number::{Rational, Simplest};

/// An integer of this many bits, which may begin with a long run of zeros or ones.
fn integer(random: &mut Rng, bits: usize) -> Dyadic {
    let free = if random.bool() { bits - 1 } else { random.usize(..bits) };
    let limbs = (0..=free / 64).fold(IBig::ZERO, |x, _| (x << 64) + random.u64(..));
    let rest = limbs >> (64 - free % 64);
    Dyadic::from_parts(
        if random.bool() { (IBig::ONE << (bits - 1)) + rest } else { (IBig::ONE << bits) - 1 - rest },
        0,
    )
}

#[test]
fn quotients_are_right_at_and_beside_a_multiple() {
    for_seeds(300, |random| {
        let longest = random.choice([70, 300, 300, 3000, 12_000]).unwrap();
        let [quotient, divisor] =
            [random.usize(1..longest), random.usize(1..longest)].map(|bits| integer(random, bits));
        for rest in [Dyadic::zero(), divisor.difference(&Dyadic::one())] {
            let dividend = quotient.product(&divisor).sum(&rest);
            assert_eq!(freely(|meter| divide(&dividend, &divisor, meter)), (quotient.clone(), rest));
        }
    });
}

#[test]
fn steps_end_close_to_their_floor_and_never_pass_it() {
    for_seeds(300, |random| {
        // At whole limbs, the leading parts have no bit to spare.
        let bits = 64 * random.choice([2, 5, 66, 70, 90]).unwrap();
        let shorter = if random.bool() { bits } else { random.usize(1..bits) };
        let mut before = [bits, shorter].map(|bits| integer(random, bits));
        random.shuffle(&mut before);
        let floors = [bits - 32 * random.usize(2..=4), bits - 64, random.usize(..bits), shorter];
        let floor = random.choice(floors).unwrap() as u64;
        let (mut after, least) = (before.clone(), Dyadic::one().scaled(floor as i64));
        if let Some(steps) = freely(|meter| reduce(&mut after, floor, meter)) {
            assert!(after.iter().all(|x| *x >= least));
            assert_eq!(freely(|meter| steps.undone(after.each_ref(), meter)), before);
        }
        after.sort();
        let [small, large] = &after;
        assert!(*small < least || size(large) <= floor + SLACK_BITS || large.difference(small) < least);
    });
}

#[test]
fn the_simplest_fraction_is_that_of_dashu_or_an_end() {
    for_seeds(6000, |random| {
        let places = random.choice([0, 2, 5, 130, 160, 200, 300]).unwrap();
        let lengths = [places + random.usize(1..4), random.usize(1..=places + 2)];
        let [low, width] = lengths.map(|bits| integer(random, bits).scaled(-(places as i64)));
        let low = low.scaled(-random.i64(0..2));
        let high = low.sum(&width);
        let found = Rational::from(freely(|meter| Simplest::between(&low, &high, meter)));
        let (low, high) = (of_dyadic(&low), of_dyadic(&high));
        let inside = RBig::simplest_in(low.clone(), high.clone());
        let expected = [&low, &inside, &high].into_iter().min_by_key(|&x| (x.denominator(), x));
        assert_eq!(Some(&(of_dyadic(found.top()) / of_dyadic(found.bottom()))), expected, "{low} to {high}");
    });
}
