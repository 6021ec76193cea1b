//! An expression in cosines, and its values at the primitive roots of unity modulo a prime.

use alloc::vec::Vec;

use dashu_base::{BitTest, Gcd};
use dashu_int::IBig;

use super::lanes::{Fractions, LANES, Modulus};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::odd_parts;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::polynomial::{prime_divisors, totient};
use crate::trusted::prove::excerpt::Excerpt;
use crate::trusted::tape::{Index, Leaf, Op};

/// With a greater order there would be few primes.
const MAX_HALF_TURN: u128 = 1 << 20;
/// Rough nanoseconds for each root: of an operation or a term, and of its place in the table of cosines.
const TERM_COST: u64 = 2;
const TABLE_COST: u64 = 20;

pub(in crate::trusted::prove) enum Residue {
    /// At every root.
    Zero,
    NotZero,
    /// A divisor vanishes modulo this prime.
    Undefined,
}

enum Step {
    /// An integer, and the exponent of a power of two that multiplies it.
    Binary(IBig, i64),
    /// `cos(k pi / q)`.
    Cosine {
        k: u64,
        q: u64,
    },
    /// `2^twos sqrt(q / 2)`. By Gauss, that root is the sum of `cos(k^2 pi / q)` over the `k` below `q`.
    SquareRoot {
        q: u64,
        twos: i64,
    },
    Same(Index),
    Operation(Op),
}

pub(in crate::trusted::prove) struct Formula {
    steps: Vec<Step>,
    /// A multiple of every `q`.
    half_turn: u64,
}

impl Formula {
    /// For a defined expression. It fails on all roots but cosines and the square roots of short binary numbers.
    pub(in crate::trusted::prove) fn new(Excerpt { tape, known, .. }: &Excerpt) -> Metered<Self> {
        let mut half_turn = 2_u128;
        let mut admit = |q: u128| {
            half_turn = half_turn / half_turn.gcd(q) * q;
            if half_turn <= MAX_HALF_TURN { Ok(q as u64) } else { Err(Failure::Undecided) }
        };
        let binary = |(odd, twos)| Ok(Step::Binary(odd, twos));
        let step = |&op: &Op| match op {
            Op::Double(x) => binary(Dyadic::from_f64(x).to_parts()),
            Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
                Leaf::Exact(x) => binary(x.to_parts()),
                Leaf::Algebraic(root) => {
                    let angle = root.angle().ok_or(Failure::Undecided)?;
                    Ok(Step::Cosine { q: admit(angle.denominator())?, k: angle.numerator() as u64 })
                }
                Leaf::Cached(_) => Err(Failure::Undecided),
            },
            Op::Root(a, 2) => {
                let Op::Double(x @ f64::MIN_POSITIVE..) = tape.op(a) else { return Err(Failure::Undecided) };
                let (odd, twos) = odd_parts(x);
                Ok(Step::SquareRoot { q: admit((2 * odd as u128) << (twos & 1))?, twos: (twos >> 1).into() })
            }
            Op::Abs(a) if known[a as usize].sign().ok_or(Failure::Undecided)?.is_ge() => Ok(Step::Same(a)),
            Op::Abs(a) => Ok(Step::Operation(Op::Neg(a))),
            Op::Neg(_) | Op::Add(..) | Op::Sub(..) | Op::Mul(..) | Op::Div(..) => Ok(Step::Operation(op)),
            Op::Root(..) | Op::InverseRoot(..) => Err(Failure::Undecided),
        };
        let steps = tape.ops.iter().map(step).collect::<Metered<_>>()?;
        Ok(Self { steps, half_turn: half_turn as u64 })
    }

    /// Of the root of unity whose field holds the value.
    pub(super) fn order(&self) -> u64 {
        2 * self.half_turn
    }

    /// Of one prime.
    pub(super) fn cost(&self) -> u64 {
        let batches = u64::from(totient(self.order() as u32) / 2).div_ceil(LANES as u64);
        self.cost_of_a_batch().saturating_mul(batches).saturating_add(self.cost_of_preparing())
    }

    fn cost_of_preparing(&self) -> u64 {
        let cost =
            |step: &Step| if let Step::Binary(odd, _) = step { 100 + odd.bit_len() as u64 / 16 } else { 0 };
        2000 + TABLE_COST * self.order() + self.steps.iter().map(cost).sum::<u64>()
    }

    fn cost_of_a_batch(&self) -> u64 {
        let terms = |step: &Step| if let Step::SquareRoot { q, .. } = step { *q } else { 1 };
        TERM_COST * LANES as u64 * self.steps.iter().map(terms).sum::<u64>()
    }

    /// For a prime below `2^31` that is 1 modulo the order.
    pub(in crate::trusted::prove) fn modulo(&self, prime: Prime, meter: &mut Meter) -> Metered<Residue> {
        meter.hold((self.steps.len() * LANES) as u64)?;
        meter.charge(self.cost_of_preparing())?;
        let (order, modulus, cost) = (self.order(), Modulus::new(prime), self.cost_of_a_batch());
        let cosines = twice_cosines(prime, order as u32);
        let factors: Vec<u32> = self.steps.iter().map(|step| binary_factor(step, prime)).collect();
        // A root and its inverse give the same cosines.
        let powers: Vec<u64> = (1..self.half_turn).filter(|&power| power.gcd(order) == 1).collect();
        let mut values: Vec<Fractions> = Vec::with_capacity(self.steps.len());
        for powers in powers.chunks(LANES) {
            meter.charge(cost)?;
            let powers: [u64; LANES] = core::array::from_fn(|lane| powers[lane % powers.len()]);
            let twice_cosine = |k: u64, power: u64| cosines[(k * power % order) as usize];
            values.clear();
            for (step, &factor) in self.steps.iter().zip(&factors) {
                let of = |index: Index| &values[index as usize];
                values.push(match *step {
                    Step::Binary(..) => Fractions::over([factor; LANES], 1),
                    Step::Cosine { k, q } => {
                        Fractions::over(powers.map(|power| twice_cosine(k * (self.half_turn / q), power)), 2)
                    }
                    Step::SquareRoot { q, .. } => {
                        let twice_root = |power| {
                            let term = |k| twice_cosine(k * k * (self.half_turn / q), power);
                            (0..q).fold(0, |sum, k| prime.multiply_add(term(k), factor, sum))
                        };
                        Fractions::over(powers.map(twice_root), 2)
                    }
                    Step::Same(a) => *of(a),
                    Step::Operation(Op::Neg(a)) => modulus.negative(of(a)),
                    Step::Operation(Op::Add(a, b)) => modulus.sum(of(a), of(b)),
                    Step::Operation(Op::Sub(a, b)) => modulus.sum(of(a), &modulus.negative(of(b))),
                    Step::Operation(Op::Mul(a, b)) => modulus.product(of(a), of(b)),
                    Step::Operation(Op::Div(a, b)) => modulus.product(of(a), &of(b).inverse()),
                    Step::Operation(_) => unreachable!("leaves and roots have steps of their own"),
                });
            }
            let Fractions { tops, bottoms } = values[values.len() - 1];
            if bottoms.contains(&0) {
                return Ok(Residue::Undefined);
            } else if tops != [0; LANES] {
                return Ok(Residue::NotZero);
            }
        }
        Ok(Residue::Zero)
    }
}

fn binary_factor(step: &Step, prime: Prime) -> u32 {
    let power_of_two = |twos: i64| prime.power(2, twos.rem_euclid(i64::from(prime.get()) - 1) as u32);
    match *step {
        Step::Binary(ref odd, twos) => prime.multiply_add(prime.residue(odd), power_of_two(twos), 0),
        Step::SquareRoot { twos, .. } => power_of_two(twos),
        _ => 1,
    }
}

/// `w^k + w^-k` for each `k` up to the order, where `w` has exactly that order.
fn twice_cosines(prime: Prime, order: u32) -> Vec<u32> {
    let divisors = prime_divisors(order);
    let is_primitive = |&root: &u32| divisors.iter().all(|divisor| prime.power(root, order / divisor) != 1);
    let mut roots = (2..prime.get()).map(|base| prime.power(base, (prime.get() - 1) / order));
    let root = roots.find(is_primitive).expect("the units are cyclic");
    let powers = core::iter::successors(Some(1), |&power| Some(prime.multiply_add(power, root, 0)));
    let powers: Vec<u32> = powers.take(order as usize + 1).collect();
    powers.iter().zip(powers.iter().rev()).map(|(a, b)| (a + b) % prime.get()).collect()
}
