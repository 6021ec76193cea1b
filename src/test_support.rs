//! Exact arithmetic and random tapes for the unit tests.

use alloc::vec::Vec;
use std::sync::LazyLock;

use dashu_base::{Abs, BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fastrand::Rng;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::{Enclosure, Log};
use crate::trusted::number::Meter;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// Calls `check` with `cases` seeded generators, times the environment's `TRUEREAL_EFFORT` for a longer run.
pub(crate) fn for_seeds(cases: u64, mut check: impl FnMut(&mut Rng)) {
    let effort = std::env::var("TRUEREAL_EFFORT").map_or(1, |effort| effort.parse().expect("a whole number"));
    (0..cases * effort).for_each(|seed| check(&mut Rng::with_seed(seed)));
}

pub(crate) fn unlimited() -> Meter<'static> {
    let mut meter = Meter::new(&|| true);
    meter.allow(u64::MAX);
    meter
}

pub(crate) fn scaled(x: impl Into<IBig>, exponent: i64) -> RBig {
    let shift = exponent.unsigned_abs() as usize;
    if exponent < 0 {
        RBig::from_parts_signed(x.into(), IBig::ONE << shift)
    } else {
        (x.into() << shift).into()
    }
}

pub(crate) fn of_double(x: f64) -> RBig {
    x.try_into().expect("a finite double")
}

pub(crate) fn of_dyadic(x: &Dyadic) -> RBig {
    let (significand, exponent) = x.to_parts();
    scaled(significand, exponent)
}

pub(crate) fn ends(x: Enclosure) -> [RBig; 2] {
    let (interval, exponent) = x.parts();
    [interval.lo, interval.hi].map(|end| of_double(end) * scaled(1, exponent))
}

pub(crate) fn encloses(x: Enclosure, value: &RBig) -> bool {
    let [lo, hi] = ends(x);
    lo <= *value && *value <= hi
}

/// `x^degree` with the sign of `x`, which rises everywhere and so carries bounds on a root to its radicand.
pub(crate) fn signed_power(x: &RBig, degree: u32) -> RBig {
    x.clone().abs().pow((degree - 1) as _) * x
}

/// The value of each entry, or `None` where it is undefined. Every root on the tape must be a fraction.
pub(crate) fn values(tape: &Tape) -> Vec<Option<RBig>> {
    let mut values = Vec::new();
    tape.ops.iter().for_each(|&op| values.push(value(tape, op, &values)));
    values
}

fn value(tape: &Tape, op: Op, values: &[Option<RBig>]) -> Option<RBig> {
    let of = |index: Index| values[index as usize].clone();
    let inverse = |x: RBig| (!x.is_zero()).then(|| RBig::ONE / x);
    let root = |x: RBig, degree: u32| {
        let [top, bottom] = [x.numerator().unsigned_abs(), x.denominator().clone()];
        let size = RBig::from_parts(top.nth_root(degree as usize).into(), bottom.nth_root(degree as usize));
        assert_eq!(signed_power(&size, degree), x.clone().abs(), "the root is irrational");
        if x >= RBig::ZERO { Some(size) } else { (degree % 2 == 1).then(|| -size) }
    };
    Some(match op {
        Op::Double(x) => of_double(x),
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Exact(x) => of_dyadic(x),
            other => panic!("{other:?} has no exact value"),
        },
        Op::Neg(a) => -of(a)?,
        Op::Abs(a) => of(a)?.abs(),
        Op::Add(a, b) => of(a)? + of(b)?,
        Op::Sub(a, b) => of(a)? - of(b)?,
        Op::Mul(a, b) => of(a)? * of(b)?,
        Op::Div(a, b) => of(a)? * inverse(of(b)?)?,
        Op::Root(a, degree) => root(of(a)?, degree)?,
        Op::InverseRoot(a, degree) => inverse(root(of(a)?, degree)?)?,
    })
}

/// About `size` steps in any shape from a chain to a dense graph, all below the root. Roots are of squares.
pub(crate) fn random_tape(random: &mut Rng, size: usize, leaf: fn(&mut Rng) -> f64) -> Tape {
    let (mut tape, mut values) = (Tape::default(), Vec::new());
    let (sharing, branching) = (random.choice([0, 0, 1, 4]).unwrap(), random.choice([0, 1, 4]).unwrap());
    let [quotients, roots] = [(); 2].map(|()| random.choice([0, 0, 1, 4]).unwrap());
    let root_of_square = |tape: &mut Tape, a: Index| {
        let square = tape.push(Op::Mul(a, a));
        tape.push(Op::Root(square, 2))
    };
    let mut tops = Vec::from([tape.push(Op::Double(leaf(random)))]);
    for step in 0.. {
        if step >= size && tops.len() == 1 {
            break;
        }
        if step < size && random.u8(..8) < branching {
            tops.push(tape.push(Op::Double(leaf(random))));
        }
        (values.len()..tape.len()).for_each(|index| values.push(value(&tape, tape.ops[index], &values)));
        // Sharing doubles lengths.
        let is_short = |index: Index| {
            let length = |x: &RBig| x.numerator().bit_len() + x.denominator().bit_len();
            values[index as usize].as_ref().is_none_or(|x| length(x) < 1500)
        };
        let (a, earlier) = (tops.pop().unwrap(), random.u32(..tape.len() as Index));
        let op = match random.u8(..20) {
            0 => Op::Neg(a),
            1 => Op::Abs(a),
            2 => Op::Add(a, a),
            3 if sharing > 0 => Op::Root(tape.push(Op::Mul(a, a)), 2),
            _ => {
                let b = match tops.pop_if(|_| random.u8(..3) == 0) {
                    Some(top) => top,
                    None if random.u8(..8) < sharing && is_short(earlier) => earlier,
                    None => {
                        let mut fresh = tape.push(Op::Double(leaf(random)));
                        if random.u8(..4) < quotients {
                            let divisor = tape.push(Op::Double(leaf(random)));
                            fresh = tape.push(Op::Div(fresh, divisor));
                        }
                        if random.u8(..4) < roots { root_of_square(&mut tape, fresh) } else { fresh }
                    }
                };
                let (a, b) = if random.bool() { (a, b) } else { (b, a) };
                random.choice([Op::Add(a, b), Op::Sub(a, b), Op::Mul(a, b), Op::Div(a, b)]).unwrap()
            }
        };
        tops.push(tape.push(op));
    }
    tape
}

/// Sums of products of six roots. Most products recur, and the factors may differ much in size.
pub(crate) fn random_inner_products(random: &mut Rng) -> Tape {
    let mut tape = Tape::default();
    let factors: [Index; 6] = core::array::from_fn(|_| {
        let root = f64::from(random.i16(1..)) * random.choice([1.0, 4096.0 * 4096.0]).unwrap();
        let square = tape.push(Op::Double(root * root));
        tape.push(Op::Root(square, 2))
    });
    (0..40).fold(factors[0], |mut sum, _| {
        let operation = random.choice([Op::Add, Op::Sub]).unwrap();
        for pair in factors.chunks(2) {
            let other = if random.u8(..8) == 0 { random.u32(..=factors[5]) } else { pair[1] };
            let product = tape.push(Op::Mul(pair[0], other));
            sum = tape.push(operation(sum, product));
        }
        if random.bool() { tape.push(Op::Abs(sum)) } else { sum }
    });
    tape
}

const BITS: usize = 100;

/// `2^log` from below and from above, to about 90 bits, by nothing but integer square roots.
pub(crate) fn powers(log: Log) -> [RBig; 2] {
    /// At most `2^(2^-j)` for `j` from 1, and less than two units below it.
    static ROOTS: LazyLock<Vec<UBig>> = LazyLock::new(|| {
        let roots = core::iter::successors(Some(UBig::ONE << (BITS + 1)), |x| Some((x << BITS).sqrt()));
        roots.skip(1).take(Log::FRACTION_BITS as usize).collect()
    });
    let factors = ROOTS.iter().rev().enumerate().filter(|(bit, _)| log.units() >> bit & 1 == 1);
    let slack = 8 * factors.clone().count();
    let lower = factors.fold(UBig::ONE << BITS, |product, (_, root)| (product * root) >> BITS);
    [lower.clone(), lower + slack].map(|power| scaled(power, log.floor() - BITS as i64))
}

pub(crate) fn power_lower(log: Log) -> RBig {
    let [lower, _] = powers(log);
    lower
}

pub(crate) fn power_upper(log: Log) -> RBig {
    let [_, upper] = powers(log);
    upper
}
