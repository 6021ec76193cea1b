//! What the parts of the tuned backend promise each other, beyond the contract of a backend.

use alloc::vec;

use dashu_int::IBig;

use super::natural::Kernels;
use super::root::bits_before_step;
use super::seed;
use super::span::{Span, place_of};
use super::sqrt::bits_before;
use crate::trusted::bigfloat::tests::operands::{Exact, Source, at_edges};
use crate::trusted::bigfloat::{Dyadic, RootKind};

/// Whether `y^degree * factor` is at most `target`, and at least `(1 - 2^-precision)^degree` of it.
fn is_just_below(y: &Dyadic, degree: u32, factor: &Exact, target: &Exact, precision: usize) -> bool {
    let power = |x: Exact| x.power(degree, usize::MAX, false);
    let (value, least) =
        (power(Exact::of(y)).times(factor), Exact::ONE.minus(&Exact(IBig::ONE, -(precision as i64))));
    value.compare(target).is_le() && power(least).times(target).compare(&value).is_le()
}

/// The same for an error in either direction.
fn is_near(y: &Dyadic, degree: u32, factor: &Exact, target: &Exact, precision: usize) -> bool {
    let (power, error) =
        (|x: Exact| x.power(degree, usize::MAX, false), Exact(IBig::ONE, -(precision as i64)));
    let value = power(Exact::of(y)).times(factor);
    let [least, most] =
        [Exact::ONE.minus(&error), Exact::ONE.plus(&error)].map(|end| power(end).times(target));
    least.compare(&value).is_le() && value.compare(&most).is_le()
}

/// `y`, too small by nearly all of a relative `2^-bits`, or too large for a negative `sign`.
fn spoilt(y: &Dyadic, sign: i32, bits: usize) -> Dyadic {
    let y = Exact::of(y);
    y.minus(&y.times(&Exact((1023 * sign).into(), -10 - bits as i64))).dyadic()
}

#[test]
fn seeds_stay_just_below_their_roots() {
    at_edges(1000, &[1, 2, 5, 9], |source, x, _, precision| {
        let precision = source.pick(&[precision, 119, 186, 237, 314, 373, 473, seed::MOST_BITS]);
        let one = Exact::ONE;
        let (kind, factor, target) =
            source.pick(&[(RootKind::Direct, &one, &x), (RootKind::Inverse, &x, &one)]);
        let mut limbs = [0; 12];
        seed::write_root(&mut limbs, -64 * 11, Span::of(&x.dyadic()), kind, precision);
        let root = Dyadic::from_limbs(Dyadic::POSITIVE, &limbs, -11);
        assert!(is_just_below(&root, 2, factor, target, precision), "{x:?} to {precision} bits");
    });
}

#[test]
fn inverse_square_roots_stay_just_below() {
    let families = [Kernels::portable(), Kernels::narrow()];
    at_edges(1500, &[3, 5, 10, 12, 14, 16, 20, 24], |source, x, _, precision| {
        let y = source.pick(&families).inverse_sqrt_lower(Span::of(&x.dyadic()), precision);
        assert!(is_just_below(&y, 2, &x, &Exact::ONE, precision), "{x:?} to {precision} bits");
    });
}

/// The steps' usual starts are much better than they need to be, which would hide a missing bit.
#[test]
fn steps_towards_square_roots_hold_from_their_worst_starts() {
    let kernels = Kernels::fastest();
    at_edges(3000, &[1, 2], |source, x, _, known| {
        // This puts the top of the residual near the end of a limb.
        let x = x.scaled((known as i64 + 32) % 64 - 32 - source.below(5) as i64);
        let radicand = x.dyadic();
        let radicand = Span::of(&radicand);
        let start = spoilt(&kernels.inverse_sqrt_lower(radicand, known + 40), 1, known);
        let (start, wanted) = (Span::of(&start), 2 * known - 2);

        let place = place_of(start.exponent() - wanted as i64 - 3);
        let mut y = vec![0; (1 - place) as usize];
        start.extract(&mut y, 64 * place);
        kernels.refine_inverse_sqrt(&mut y, place, 0, radicand, known, wanted);
        let y = Dyadic::from_limbs(Dyadic::POSITIVE, &y, place);
        assert!(is_just_below(&y, 2, &x, &Exact::ONE, wanted), "{x:?} from {known} bits");

        let place = place_of((radicand.exponent() >> 1) - wanted as i64);
        let mut root = vec![0; (1 - place) as usize];
        kernels.sqrt_from_inverse(&mut root, place, radicand, start, known);
        let root = Dyadic::from_limbs(Dyadic::POSITIVE, &root, place);
        assert!(is_just_below(&root, 2, &Exact::ONE, &x, wanted - 2), "{x:?} from {known} bits");
    });
}

#[test]
fn steps_towards_higher_roots_hold_from_their_worst_starts() {
    let (kernels, one) = (Kernels::fastest(), Exact::ONE);
    at_edges(1500, &[2, 6], |source, x, _, precision| {
        let (degree, radicand) = (source.pick(&[3, 3, 4, 8]), x.dyadic());
        let (root, kind, factor, target) = if source.below(2) == 0 {
            (kernels.root(&radicand, degree, precision), RootKind::Direct, &one, &x)
        } else {
            (kernels.inverse_root(&radicand, degree, precision), RootKind::Inverse, &x, &one)
        };
        let start = spoilt(&root.value, source.pick(&[1, -1]), bits_before_step(degree, precision));
        let y = kernels.newton_step(&start, &radicand, degree, kind, precision);
        assert!(is_near(&y, degree, factor, target, precision), "{x:?} to {precision} bits");
    });
}

#[test]
fn long_division_holds_with_the_worst_reciprocal() {
    let kernels = Kernels::fastest();
    at_edges(300, &[1, 2], |_, a, b, block| {
        let (reciprocal, precision) = (kernels.reciprocal_lower(&b.dyadic(), block + 40), 12 * block);
        let quotient =
            kernels.by_blocks(&a.dyadic(), &b.dyadic(), &spoilt(&reciprocal, 1, block), block, precision);
        assert!(is_near(&quotient, 1, &b, &a, precision), "{a:?} over {b:?} in blocks of {block} bits");
    });
}

#[test]
fn no_step_towards_an_inverse_square_root_gains_more_than_it_can() {
    for precision in (3..5000).step_by(7) {
        assert_eq!(bits_before(0, precision), precision);
        for steps in 0..12 {
            assert!(bits_before(steps, precision) + 2 <= 2 * bits_before(steps + 1, precision));
        }
    }
}

/// The roundings seldom lose what their bounds allow, so a missing guard bit shows in the length alone.
#[test]
fn square_roots_keep_their_guard_bits() {
    let (kernels, x) = (Kernels::portable(), Exact(7.into(), 0).dyadic());
    let bits = |y: Dyadic| (Span::of(&y).exponent() - 64 * y.place()) as usize;
    for precision in 700..764 {
        assert!(bits(kernels.inverse_sqrt_lower(Span::of(&x), precision)) >= precision + 3);
        assert!(bits(kernels.sqrt(&x, precision)) >= precision + 2);
    }
}

/// `x * y^2` is a hair above a whole number of the residual's units, so its window misses a carry.
#[test]
fn a_step_stays_below_where_its_residual_loses_a_unit() {
    let mut source = Source::new(3);
    for kernels in Kernels::variants() {
        for units in 1..40 {
            let start = Exact(source.natural(192).into(), -192);
            let product = (IBig::ONE << 342) - (IBig::from(units) << 150) + IBig::ONE;
            let x = Exact((product << 784) / (&start.0 * &start.0), -742);
            let mut y = [0; 7];
            Span::of(&start.dyadic()).extract(&mut y, -64 * 6);
            kernels.refine_inverse_sqrt(&mut y, -6, 3, Span::of(&x.dyadic()), 100, 189);
            assert!(is_just_below(&Dyadic::from_limbs(Dyadic::POSITIVE, &y, -6), 2, &x, &Exact::ONE, 189));
        }
    }
}

#[test]
fn steps_leave_a_start_that_they_cannot_improve() {
    for gap in [0, 1] {
        let (x, mut y) = (Exact(4.into(), 0).minus(&Exact(gap.into(), -2000)).dyadic(), [0, 0, 0, 1 << 63]);
        Kernels::fastest().refine_inverse_sqrt(&mut y, -4, 2, Span::of(&x), 100, 190);
        assert_eq!(y, [0, 0, 0, 1 << 63]);
    }
}

#[test]
fn reciprocals_stay_just_below() {
    let variants = Kernels::variants();
    at_edges(1500, &[1, 2, 3, 6], |source, x, _, precision| {
        let y = source.pick(&variants).reciprocal_lower(&x.dyadic(), precision);
        assert!(is_just_below(&y, 1, &x, &Exact::ONE, precision), "{x:?} to {precision} bits");
    });
}

#[test]
fn a_power_is_exact_if_it_says_so() {
    let mut source = Source::new(15);
    for _ in 0..Source::effort(500) {
        let (bits, n, precision) = (1 + source.below(70), 1 + source.below(9) as u32, 2 + source.below(300));
        let x = source.positive(bits);
        let (power, expected) =
            (Kernels::fastest().power(&x.dyadic(), n, precision), x.power(n, usize::MAX, false));
        assert!(if power.exact {
            power.value == expected.dyadic()
        } else {
            expected.bit_length() > precision
        });
    }
}

#[test]
fn a_window_is_zero_beyond_both_ends_of_its_product() {
    let (mut out, factor) = ([7; 4], Span { limbs: &[3], place: 1 });
    Kernels::fastest().window_at(&mut out, 0, factor, factor);
    assert_eq!(out, [0, 0, 9, 0]);
}
