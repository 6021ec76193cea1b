//! Fixed balls against exact fractions, at the ends of their operands and at every length that a sweep uses.

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign};
use dashu_ratio::RBig;
use fastrand::Rng;

use super::magnitudes::exactly;
use super::operands::natural;
use crate::test_support::{for_seeds, of_double, of_dyadic, scaled, signed_power};
use crate::trusted::bigfloat::{Ball, Dyadic, FixedBall, Magnitude, Word};

fn ends(ball: &Ball<Dyadic>) -> [RBig; 2] {
    let (midpoint, radius) = (of_dyadic(&ball.midpoint), exactly(ball.radius));
    [&midpoint - &radius, midpoint + radius]
}

/// Runs of ones and zeros make carries and cancellation, and so does being near the other operand.
fn ball<const N: usize>(random: &mut Rng, near: Option<&Dyadic>) -> Ball<Dyadic> {
    let style = random.u8(..3);
    let limbs: alloc::vec::Vec<u64> = (0..random.choice([0, 1, N, N, N, N + 1]).unwrap())
        .map(|_| {
            if style == 0 {
                random.u64(..)
            } else {
                random.choice([0, 1, 1 << 63, u64::MAX, u64::MAX]).unwrap()
            }
        })
        .collect();
    let significand: IBig = IBig::from(natural(&limbs)) * random.choice([1, -1]).unwrap();
    let size = random.choice([0, 0, 0, 62, 64, 128, 64 * N as i64, 2000]).unwrap() + random.i64(-2..3);
    let exponent = -((&significand).unsigned_abs().bit_len() as i64);
    let (midpoint, size) = match near.filter(|_| random.u8(..3) == 0) {
        Some(near) => {
            (near.sum(&Dyadic::from_parts(significand, exponent - random.i64(0..64 * N as i64 + 9))), 0)
        }
        None => (Dyadic::from_parts(significand, exponent + size), size),
    };
    let radius = match random.u8(..4) {
        0 | 1 => Magnitude::ZERO,
        2 => Magnitude::new(1.0 + random.f64(), size - 64 * N as i64 + random.i64(-2..20)),
        _ => Magnitude::new(1.0 + random.f64(), size - random.i64(0..6) - (64 * N as i64 - 900).max(0)),
    };
    Ball { midpoint, radius }
}

#[track_caller]
fn assert_holds<const N: usize>(result: Option<FixedBall<N>>, value: impl FnOnce() -> RBig) -> u32 {
    let Some([low, high]) = result.map(|ball| ends(&ball.exported())) else { return 0 };
    assert!((low..=high).contains(&value()));
    1
}

fn operations_contain_their_values<const N: usize>() {
    let mut checked = 0;
    for_seeds(2400 / N as u64, |random| {
        let a = ball::<N>(random, None);
        let b = ball::<N>(random, Some(&a.midpoint));
        let (Some(x), Some(y)) = (FixedBall::<N>::of_ball(&a), FixedBall::<N>::of_ball(&b)) else { return };
        // Operations answer for the whole of these balls, which leaves their own roundings no room to hide in.
        let [u, v] = [(&a, x), (&b, y)].map(|(given, fixed)| {
            let ([least, most], ends) = (ends(given), ends(&fixed.exported()));
            assert!(ends[0] <= least && most <= ends[1]);
            random.choice(ends).unwrap()
        });
        let double =
            random.choice([0.0, 1.0, 5e-324, -f64::MAX, 1.0 - f64::EPSILON, random.clone().f64()]).unwrap();
        let integer =
            random.choice([1, -1, i64::MIN, i64::MAX, (1 << 62) + 1023, random.clone().i64(..)]).unwrap();
        let (word, exact_word) = if random.bool() {
            (Word::of_double(double), of_double(double))
        } else {
            (Word::of_integer(integer), integer.into())
        };
        checked += assert_holds(x.sum(Sign::Positive, &y), || &u + &v)
            + assert_holds(x.sum(Sign::Negative, &y), || &u - &v)
            + assert_holds(x.sum(Sign::Negative, &word.into()), || &u - &exact_word)
            + assert_holds(x.product(&y), || &u * &v)
            + assert_holds(x.quotient(&y), || &u / &v)
            + assert_holds(x.times(word), || &u * &exact_word)
            + assert_holds(x.times(word).and_then(|x| x.sum(Sign::Positive, &y)), || &u * &exact_word + &v)
            + assert_holds(x.over(word), || &u / &exact_word)
            + assert_holds(Some(x.negated().abs()), || u.clone().abs());
        let near_powers = [1.0, 1.0 - f64::EPSILON / 2.0, 0.25 + f64::EPSILON / 4.0, 2.0, 5e-324, f64::MAX];
        let radicand = if random.bool() { random.f64() + 0.1 } else { random.choice(near_powers).unwrap() };
        let [low, high] =
            ends(&FixedBall::<N>::inverse_sqrt_of(Word::of_double(radicand)).unwrap().exported());
        assert!((low.sqr()..=high.sqr()).contains(&(RBig::ONE / of_double(radicand))));
        let degree = random.choice([2, 2, 2, 3, 4]).unwrap();
        if let Some([low, high]) = x.root(degree).map(|root| ends(&root.exported())) {
            assert!(degree % 2 == 1 || u > RBig::ZERO);
            assert!((signed_power(&low, degree)..=signed_power(&high, degree)).contains(&u));
        }
    });
    assert!(checked > 5 * 2400 / N as u32, "{checked}");

    // Each operation loses only a few bits.
    let [x, y] =
        [-3, 7].map(|k| FixedBall::<N>::from(Word::of_integer(k)).over(Word::of_integer(11)).unwrap());
    let value =
        x.product(&y).unwrap().sum(Sign::Negative, &y).unwrap().quotient(&x).unwrap().root(2).unwrap();
    assert!(exactly(value.exported().radius) < scaled(1, 9 - 64 * N as i64));
    let value = x.root(3).unwrap().times(Word::of_integer(5)).unwrap();
    assert!(exactly(value.exported().radius) < scaled(1, 5 - 64 * N as i64));
    // What is left after a limb has cancelled can still be divided by, and a ball around zero is taken in.
    let one = FixedBall::<N>::from(Word::of_integer(1));
    for lost in 60..68 {
        let near = FixedBall::of_dyadic(&Dyadic::from_i128((1 << lost) + 1).scaled(-lost));
        let inverse = one.quotient(&near.sum(Sign::Negative, &one).unwrap());
        assert_eq!(assert_holds(inverse, || scaled(1, lost)), 1);
    }
    assert!(
        FixedBall::<N>::of_ball(&Ball { midpoint: Dyadic::zero(), radius: Magnitude::power_of_two(0) })
            .is_some()
    );
}

#[test]
fn fixed_balls_contain_their_values() {
    macro_rules! at_lengths {
        ($($limbs:literal)*) => {
            assert_eq!([$($limbs),*], crate::trusted::execute::SWEEP_LIMBS);
            $(operations_contain_their_values::<$limbs>();)*
        };
    }
    at_lengths!(2 3 4 6 8 11 14 17 20 24);
}
