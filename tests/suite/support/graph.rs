//! Seeded random graphs with sharing and cancellation, whose exact values are known.

use dashu_base::{Abs, BitTest};
use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::Real;

use super::oracle::binade;
use super::{fraction, hidden_zero, power_of_two};

/// No value has more bits than this, so that exact arithmetic stays quick.
const MAX_BITS: usize = 2500;

#[derive(Clone, Debug)]
enum Step {
    Leaf(RBig),
    Neg(usize),
    Abs(usize),
    Add(usize, usize),
    Sub(usize, usize),
    Mul(usize, usize),
    Div(usize, usize),
    RootOfPower(usize, u32),
    PowerOfRoot(usize, u32),
    PlusHiddenZero(usize),
}

/// A recipe that can be built again and again, each time with nothing cached.
pub struct Graph {
    steps: Vec<Step>,
    pub values: Vec<RBig>,
}

impl Graph {
    /// About `size` steps, of which up to `radicals` are identities with roots.
    /// Unless that is zero, some fresh operands are roots of squares too.
    pub fn random(random: &mut Rng, size: usize, mut radicals: usize) -> Self {
        let mut graph = Self { steps: Vec::new(), values: Vec::new() };
        // From a chain with fresh operands to a graph in which everything is shared.
        let (sharing, branching) = (random.choice([0, 1, 4, 8]).unwrap(), random.choice([0, 0, 2]).unwrap());
        let root_operands = if radicals > 0 { random.choice([0, 0, 1, 4]).unwrap() } else { 0 };
        let mut tops = vec![graph.push(Step::Leaf(leaf(random)))];
        while graph.steps.len() < size || tops.len() > 1 {
            if graph.steps.len() < size && random.u8(..8) < branching {
                tops.push(graph.push(Step::Leaf(leaf(random))));
            }
            let a = tops.pop().unwrap();
            let step = match random.u8(..24) {
                0 => Step::Neg(a),
                1 => Step::Abs(a),
                2 => Step::Sub(a, graph.push(Step::Leaf(nearly(&graph.values[a], random)))),
                3 | 4 if radicals > 0 => {
                    radicals -= 1;
                    let degree = random.choice([2, 2, 3, 5]).unwrap();
                    match random.u8(..3) {
                        0 => Step::RootOfPower(a, degree),
                        1 if degree > 2 => Step::PowerOfRoot(a, degree),
                        1 => Step::PowerOfRoot(graph.push(Step::Abs(a)), degree),
                        _ => Step::PlusHiddenZero(a),
                    }
                }
                _ => {
                    let b = if !tops.is_empty() && random.u8(..4) == 0 {
                        tops.pop().unwrap()
                    } else if random.u8(..8) < sharing {
                        random.usize(..graph.steps.len())
                    } else if random.u8(..4) < root_operands {
                        let operand = graph.push(Step::Leaf(leaf(random)));
                        graph.push(Step::RootOfPower(operand, 2))
                    } else {
                        graph.push(Step::Leaf(leaf(random)))
                    };
                    let (a, b) = if random.bool() { (a, b) } else { (b, a) };
                    match random.u8(..4) {
                        0 => Step::Add(a, b),
                        1 => Step::Mul(a, b),
                        2 if !graph.values[b].is_zero() => Step::Div(a, b),
                        _ => Step::Sub(a, b),
                    }
                }
            };
            let top = graph.push(step);
            let value = &graph.values[top];
            if value.numerator().bit_len() + value.denominator().bit_len() > MAX_BITS {
                // Start again from a leaf that is known to be this value's equal.
                let (same, fresh) =
                    (graph.push(Step::Leaf(value.clone())), graph.push(Step::Leaf(leaf(random))));
                let zero = graph.push(Step::Sub(top, same));
                tops.push(graph.push(Step::Add(zero, fresh)));
            } else {
                tops.push(top);
            }
        }
        graph
    }

    fn push(&mut self, step: Step) -> usize {
        let of = |index: usize| &self.values[index];
        let value = match step {
            Step::Leaf(ref value) => value.clone(),
            Step::Neg(a) => -of(a),
            Step::Abs(a) | Step::RootOfPower(a, 2) => of(a).clone().abs(),
            Step::Add(a, b) => of(a) + of(b),
            Step::Sub(a, b) => of(a) - of(b),
            Step::Mul(a, b) => of(a) * of(b),
            Step::Div(a, b) => of(a) / of(b),
            Step::RootOfPower(a, _) | Step::PowerOfRoot(a, _) | Step::PlusHiddenZero(a) => of(a).clone(),
        };
        self.steps.push(step);
        self.values.push(value);
        self.steps.len() - 1
    }

    pub fn value(&self) -> &RBig {
        self.values.last().unwrap()
    }

    /// A handle for every step.
    pub fn build_all(&self) -> Vec<Real> {
        let mut reals: Vec<Real> = Vec::new();
        for step in &self.steps {
            reals.push(match *step {
                Step::Leaf(ref value) => value.clone().into(),
                Step::Neg(a) => -&reals[a],
                Step::Abs(a) => reals[a].abs(),
                Step::Add(a, b) => &reals[a] + &reals[b],
                Step::Sub(a, b) => &reals[a] - &reals[b],
                Step::Mul(a, b) => &reals[a] * &reals[b],
                Step::Div(a, b) => &reals[a] / &reals[b],
                Step::RootOfPower(a, degree) => reals[a].powi(degree.into()).root(degree),
                Step::PowerOfRoot(a, degree) => reals[a].root(degree).powi(degree.into()),
                Step::PlusHiddenZero(a) => &reals[a] + hidden_zero(),
            });
        }
        reals
    }

    /// The last step, with no other handle into its graph.
    pub fn build(&self) -> Real {
        self.build_all().pop().unwrap()
    }
}

fn leaf(random: &mut Rng) -> RBig {
    match random.u8(..24) {
        0 => RBig::from(IBig::from(random.i128(..))),
        1 => fraction(random.i64(-9..10), 1) * power_of_two(random.choice([-1074, -300, 300, 1021]).unwrap()),
        2..8 => fraction(random.i64(-3..4), 1),
        8..14 => fraction(random.i64(-1 << 53..1 << 53), 1) * power_of_two(random.i64(-60..-45)),
        _ => fraction(random.i64(-50..50), random.i64(1..50)),
    }
}

/// The value itself or its first bits, so that the difference cancels.
fn nearly(value: &RBig, random: &mut Rng) -> RBig {
    if value.is_zero() || random.u8(..4) == 0 {
        return value.clone();
    }
    let unit = power_of_two(binade(value) - random.i64(20..300));
    (value / &unit).floor() * unit
}
