//! Ball arithmetic on the worst backend that the contract allows, from two bits up.

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::magnitudes::exactly;
use crate::error::Limit;
use crate::test_support::{encloses, ends, for_seeds, of_dyadic, scaled, signed_power};
use crate::trusted::bigfloat::arithmetic::BallResult;
use crate::trusted::bigfloat::{
    Arithmetic, Backend, Ball, Bounds, Dyadic, Leading, Magnitude, RootKind, Rounded, Tolerance,
};
use crate::trusted::interval::{Enclosure, Interval};

/// Fractions that err by all that is permitted: downwards for -1, upwards for 1, and not at all for 0.
struct Leaning(i8);

impl Leaning {
    fn err(&self, value: RBig, scale: RBig, precision: usize) -> Rounded<RBig> {
        assert!(precision >= 2);
        Rounded { value: value + scale * scaled(self.0, -(precision as i64)), exact: self.0 == 0 }
    }

    /// The integer root is right to 150 bits more than the error, which leaves it room.
    fn err_in_root(&self, x: &RBig, degree: u32, precision: usize) -> Rounded<RBig> {
        let (degree, shift) = (degree as usize, precision + 150 + x.denominator().bit_len());
        let radicand = (x * scaled(1, (degree * shift) as i64)).floor();
        let root = scaled(radicand.nth_root(degree), -(shift as i64));
        Rounded { exact: false, ..self.err(root.clone(), &root - &root * scaled(1, -100), precision) }
    }
}

impl Backend for Leaning {
    type Float = RBig;

    fn import(&self, x: &Dyadic) -> RBig {
        of_dyadic(x)
    }

    fn export(&self, _: &RBig) -> Dyadic {
        unreachable!("ball arithmetic exports nothing")
    }

    fn leading(&self, x: &RBig) -> Option<Leading> {
        let (top, bottom) = (x.numerator().unsigned_abs(), x.denominator());
        let shift = bottom.bit_len() + 64;
        let long = (top << shift) / bottom;
        let dropped = long.bit_len().checked_sub(64)?;
        let (bits, exponent) = ((long >> dropped).try_into().unwrap(), dropped as i64 - shift as i64);
        Some(Leading { negative: *x < RBig::ZERO, bits, exponent })
    }

    fn neg(&self, x: RBig) -> RBig {
        -x
    }

    fn add(&self, a: &RBig, b: &RBig, precision: usize) -> Rounded<RBig> {
        self.err(a + b, a.clone().abs() + b.clone().abs(), precision)
    }

    fn sub(&self, a: &RBig, b: &RBig, precision: usize) -> Rounded<RBig> {
        self.add(a, &-b, precision)
    }

    fn mul(&self, a: &RBig, b: &RBig, precision: usize) -> Rounded<RBig> {
        self.err(a * b, a * b, precision)
    }

    fn div(&self, a: &RBig, b: &RBig, precision: usize) -> Rounded<RBig> {
        self.err(a / b, a / b, precision)
    }

    fn root(&self, x: &RBig, degree: u32, precision: usize) -> Rounded<RBig> {
        self.err_in_root(x, degree, precision)
    }

    fn inverse_root(&self, x: &RBig, degree: u32, precision: usize) -> Rounded<RBig> {
        self.err_in_root(&(RBig::ONE / x), degree, precision)
    }
}

/// Exact, narrow, or reaching to about zero.
fn ball(random: &mut Rng) -> Ball<Dyadic> {
    let random_bits = random.i128(..);
    let significand = random.choice([0, 1, -1, i128::MAX, (1 << 60) + 1, random_bits >> 90]).unwrap();
    let significand = IBig::from(if random.bool() { significand } else { random_bits });
    let size = random.choice([0, 0, 0, 60, -300, 300]).unwrap() + random.i64(-2..3);
    let exponent = size - (&significand).unsigned_abs().bit_len() as i64;
    let midpoint = Dyadic::from_parts(significand, exponent);
    let radius = match random.u8(..8) {
        0 | 1 => Magnitude::ZERO,
        2 if midpoint.bit_length() <= 53 => Magnitude::of_lower(midpoint.leading()),
        2..4 => Magnitude::new(1.0 + random.f64(), size - random.i64(0..5)),
        _ => Magnitude::new(1.0 + random.f64(), size - random.i64(0..150)),
    };
    Ball { midpoint, radius }
}

fn extremes(x: &Ball<RBig>) -> [RBig; 2] {
    [&x.midpoint - exactly(x.radius), &x.midpoint + exactly(x.radius)]
}

fn holds(x: &Ball<RBig>, value: RBig) -> bool {
    (value - &x.midpoint).abs() <= exactly(x.radius)
}

fn tolerance(random: &mut Rng) -> Tolerance {
    let bits = if random.bool() { random.u64(..6) } else { random.u64(..200) };
    if random.bool() { Tolerance::Relative(bits) } else { Tolerance::Absolute(3 - bits as i64) }
}

type Operation = fn(&mut Arithmetic<'_, Leaning>, &Ball<RBig>, &Ball<RBig>, Tolerance) -> BallResult<RBig>;
type ExactTwin = fn(&RBig, &RBig) -> RBig;

const OPERATIONS: [(Operation, ExactTwin); 4] = [
    (|on, x, y, tolerance| on.add(x, y, tolerance), |x, y| x + y),
    (|on, x, y, tolerance| on.sub(x, y, tolerance), |x, y| x - y),
    (|on, x, y, tolerance| on.mul(x, y, tolerance), |x, y| x * y),
    (|on, x, y, tolerance| on.div(x, y, tolerance), |x, y| x / y),
];

#[test]
fn arithmetic_holds_every_corner() {
    for_seeds(1500, |random| {
        let (backend, tolerance) = (Leaning(random.i8(-1..2)), tolerance(random));
        let [x, y] = [(); 2].map(|()| ball(random).convert(of_dyadic));
        // Under the narrow bounds, some results underflow into their radius, and some are refused.
        let narrow = random.u8(..4) == 0;
        let bounds = if narrow { Bounds { exponent: 250, ..Bounds::WIDEST } } else { Bounds::WIDEST };
        let mut arithmetic = Arithmetic::new(&backend, bounds);
        let (xs, ys, context) = (extremes(&x), extremes(&y), (&x, &y, tolerance));
        for (which, (operation, exact)) in OPERATIONS.into_iter().enumerate() {
            let Ok(Some(result)) = operation(&mut arithmetic, &x, &y, tolerance) else {
                assert!(narrow || (which == 3 && holds(&y, RBig::ZERO)), "{which} {context:?}");
                continue;
            };
            assert!(which < 3 || !holds(&y, RBig::ZERO), "{context:?}");
            let corners = xs.iter().flat_map(|x| ys.iter().map(move |y| exact(x, y)));
            let centre = exact(&x.midpoint, &y.midpoint);
            assert!(corners.clone().all(|corner| holds(&result, corner)), "{which} {context:?}");
            let is_exact = backend.0 == 0 && x.radius.is_zero() && y.radius.is_zero();
            assert!(!is_exact || result.radius.is_zero(), "{which} {context:?}");
            if let (Tolerance::Absolute(q), false) = (tolerance, narrow) {
                let spread = corners.map(|corner| (corner - &centre).abs()).max().unwrap();
                let allowed = (spread + scaled(1, q)) * (RBig::ONE + scaled(1, -31));
                assert!(exactly(result.radius) <= allowed, "{which} {context:?}");
            }
        }
        for end in xs {
            assert!(holds(&arithmetic.neg(x.clone()), -&end) && holds(&arithmetic.abs(x.clone()), end.abs()));
        }
    });
}

#[test]
fn roots_hold_both_ends_and_prove_themselves_defined() {
    for_seeds(4000, |random| {
        let (backend, x) = (Leaning(random.i8(-1..2)), ball(random).convert(of_dyadic));
        let inverse = random.bool();
        let degree = random.u32(2 - u32::from(inverse)..6);
        let kind = if inverse { RootKind::Inverse } else { RootKind::Direct };
        let root = Arithmetic::new(&backend, Bounds::WIDEST).root(&x, degree, kind, tolerance(random));
        let [lo, hi] = extremes(&x);
        let defined = lo > RBig::ZERO
            || (hi < RBig::ZERO && degree % 2 == 1)
            || (lo.is_zero() && hi.is_zero() && !inverse);
        let (root, context) = (root.unwrap(), (&x, degree, inverse));
        assert_eq!(root.is_some(), defined, "{context:?}");
        if let Some(root) = root {
            let [least, most] = extremes(&root).map(|end| signed_power(&end, degree));
            for end in [lo, hi].map(|end| if inverse { RBig::ONE / end } else { end }) {
                assert!(least <= end && end <= most, "{context:?}");
            }
        }
    });
}

#[test]
fn limits_are_named() {
    let mut arithmetic = Arithmetic::new(&Leaning(1), Bounds { precision: 100, exponent: 500 });
    let mut square = |exponent, bits| {
        let x = Ball::exact(scaled(3, exponent));
        arithmetic.mul(&x, &x, Tolerance::Relative(bits)).err()
    };
    assert_eq!([square(240, 100), square(-240, 100)], [None; 2]);
    assert_eq!([square(260, 100), square(-260, 100)], [Some(Limit::Exponent(500)); 2]);
    assert_eq!(square(0, 101), Some(Limit::Precision(100)));
}

/// Each turn takes the radius further below the midpoint, which itself stays in range.
#[test]
fn a_shrinking_radius_never_wraps() {
    let backend = crate::trusted::bigfloat::Tuned::new();
    let (mut arithmetic, bits) = (Arithmetic::new(&backend, Bounds::WIDEST), Tolerance::Relative(100));
    let (one, tiny) = (Dyadic::one(), Ball::exact(Dyadic::one().scaled(9 - Bounds::WIDEST.exponent)));
    let mut x = Ball { midpoint: one.clone(), radius: Magnitude::power_of_two(-9) };
    for _ in 0..40 {
        let product = arithmetic.mul(&x, &tiny, bits).unwrap().unwrap();
        let zero = arithmetic.sub(&product, &tiny, bits).unwrap().unwrap();
        x = arithmetic.add(&zero, &Ball::exact(one.clone()), bits).unwrap().unwrap();
        assert!(!x.radius.is_zero() && x.radius < Magnitude::power_of_two(-90));
    }
    let least = Ball { midpoint: one.clone(), radius: Magnitude::new(1.5, -2 * Bounds::WIDEST.exponent) };
    assert!(arithmetic.add(&least, &Ball::exact(one), bits).unwrap().unwrap().radius >= least.radius);
    let zero = Ball { midpoint: Dyadic::zero(), radius: Magnitude::power_of_two(-9) };
    let power = (0..200).fold(zero, |x, _| arithmetic.mul(&x, &x, bits).unwrap().unwrap());
    assert!(!power.radius.is_zero() && power.radius < Magnitude::power_of_two(-90));
}

#[test]
fn balls_and_enclosures_contain_each_other() {
    for_seeds(1500, |random| {
        let x = ball(random);
        let (fraction, coarse) = (x.convert(of_dyadic), x.coarse());
        let (on_backend, again) = (fraction.enclosure(&Leaning(0)), Ball::around(coarse).convert(of_dyadic));
        assert!(extremes(&fraction).iter().all(|end| encloses(coarse, end) && encloses(on_backend, end)));
        assert!(ends(coarse).into_iter().all(|end| holds(&again, end)), "{x:?}");
        if let Some(bits @ 1..) = x.accurate_bits() {
            assert!(exactly(x.radius) * scaled(1, bits as i64 - 1) <= fraction.midpoint.abs(), "{x:?}");
        }
    });
    assert!(Ball::around(Enclosure::new(Interval::point(3.0), -5000)).radius.is_zero());
    for (significand, fits) in [((1u64 << 53) - 1, true), ((1 << 53) + 1, false)] {
        let x = Ball::exact(Dyadic::from_parts(significand.into(), 0));
        assert_eq!(x.coarse().to_interval().is_point(), fits);
    }
}
