//! Every method is checked against an [`oracle`], and against the others, on random [`identities`].

mod bookkeeping;
mod cases;
mod expression;
mod families;
mod identities;
mod irrationality;
mod oracle;
mod residues;
mod separation_bound;
mod text;
mod traps;

use alloc::format;
use alloc::vec::Vec;

use dashu_ratio::RBig;

use super::{
    Cancel, Claim, Factoring, Facts, Finding, Prover, Separation, Standing, Sweep, Symmetry, Unity,
    separation,
};
use crate::decide::{Groups, LocalPass, rational_value};
use crate::test_support::{of_dyadic, unlimited};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::{Op, Tape};
use expression::Sheet;
use identities::{Laws, identity};
use oracle::Oracle;

const AMPLE: u64 = 5_000_000;
/// Far more than any nudge, so that the oracle sees it.
const ORACLE_BITS: usize = 640;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Cancel,
    Algebra,
    Local,
    Separation,
    Factoring,
    Groups,
    Symmetry,
    Unity,
}

impl Method {
    fn needs_digits(self) -> bool {
        matches!(self, Self::Separation | Self::Symmetry)
    }
}

const METHODS: [Method; 8] = [
    Method::Cancel,
    Method::Algebra,
    Method::Local,
    Method::Separation,
    Method::Factoring,
    Method::Groups,
    Method::Symmetry,
    Method::Unity,
];

fn seeds(count: u64) -> core::ops::Range<u64> {
    0..count * std::env::var("TRUEREAL_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

/// What one method finds on its own, the enclosures that it leaves, and where it stands.
fn findings(
    method: Method,
    tape: &Tape,
    known: &[Enclosure],
    budget: u64,
) -> (Vec<Finding>, Vec<Enclosure>, Standing) {
    fn to_the_end<P: Prover>(facts: &mut Facts, budget: u64) -> Standing {
        let mut prover = P::new(facts);
        core::iter::repeat_with(|| prover.run(facts, budget, &|| true)).find(|now| !now.is_midway).unwrap()
    }
    let mut facts = Facts::new(tape, known);
    facts.wants_root = true;
    let standing = match method {
        Method::Cancel => to_the_end::<Cancel>(&mut facts, budget),
        Method::Algebra => to_the_end::<Sweep>(&mut facts, budget),
        Method::Local => to_the_end::<LocalPass>(&mut facts, budget),
        Method::Factoring => to_the_end::<Factoring>(&mut facts, budget),
        Method::Groups => to_the_end::<Groups>(&mut facts, budget),
        Method::Symmetry => to_the_end::<Symmetry>(&mut facts, budget),
        Method::Separation => to_the_end::<Separation>(&mut facts, budget),
        Method::Unity => to_the_end::<Unity>(&mut facts, budget),
    };
    let rewired = Tape { ops: facts.ops().to_vec(), ..tape.clone() }.enclosures();
    assert!(rewired.iter().zip(known).all(|(&new, &old)| !(new - old).excludes_zero()), "{:?}", facts.ops());
    (facts.findings().to_vec(), facts.enclosures().to_vec(), standing)
}

/// Checks all that a method claims, and says whether it finds the root to be zero.
fn checked(method: Method, tape: &Tape, known: &[Enclosure], oracle: &Oracle, budget: u64) -> bool {
    let (found, enclosures, _) = findings(method, tape, known, budget);
    for Finding { index, claim, .. } in found {
        let is_possible = match &claim {
            Claim::Number(value) => {
                oracle.could_be(index, &value.as_rational().unwrap().to_rbig(&mut unlimited()).unwrap())
            }
            Claim::Twin { of, is_opposite } => oracle.could_be_twins(index, *of, *is_opposite),
        };
        assert!(is_possible, "{method:?} takes entry {index} for {claim:?} in {:?}", tape.ops);
    }
    for (index, (own, true_one)) in enclosures.iter().zip(oracle.enclosures()).enumerate() {
        assert!(!(*own - true_one).excludes_zero(), "{method:?} misplaces entry {index} in {:?}", tape.ops);
    }
    enclosures[tape.root() as usize].is_zero()
}

/// What a round at 100 bits would leave: signs for the divisors, but no sight of a nudge.
fn blurred(tape: &Tape) -> Vec<Enclosure> {
    Oracle::new(tape, 100).enclosures()
}

/// How many of the identities a method proves.
fn proved(method: Method, laws: Laws, steps: usize) -> usize {
    let is_proved = |&seed: &u64| {
        let tape = identity(&Sheet::default(), seed, laws, steps, None).tape();
        checked(method, &tape, &Oracle::new(&tape, 300).enclosures(), &Oracle::new(&tape, ORACLE_BITS), AMPLE)
    };
    (0..100).filter(is_proved).count()
}

#[test]
fn each_method_proves_the_identities_that_it_is_meant_for() {
    let counts = [
        proved(Method::Cancel, Laws::Order, 1),
        proved(Method::Algebra, Laws::Field, 4),
        proved(Method::Algebra, Laws::Polynomials, 2),
        proved(Method::Local, Laws::Polynomials, 2),
    ];
    assert_eq!(counts, [100; 4]);
}

#[test]
fn the_separation_bound_confirms_what_the_algebra_proves() {
    let (mut by_bound, mut by_algebra) = (0, 0);
    for seed in seeds(150) {
        let tape = identity(&Sheet::default(), seed, Laws::Polynomials, 1 + seed as usize % 2, None).tape();
        let bound = separation::of_entries(&tape)[tape.root() as usize];
        let Some(bits) = bound.map(|bound| bound.floor().unsigned_abs()).filter(|&bits| bits < 4000) else {
            continue;
        };
        let oracle = Oracle::new(&tape, bits as usize + 300);
        assert!(checked(Method::Separation, &tape, &oracle.enclosures(), &oracle, 0), "seed {seed}");
        by_bound += 1;
        by_algebra += usize::from(checked(Method::Algebra, &tape, &blurred(&tape), &oracle, AMPLE));
    }
    // The algebra cannot eliminate every root of degree five.
    assert!(by_bound > 75 && by_algebra >= by_bound - by_bound / 100, "{by_algebra} of {by_bound}");
}

#[test]
fn no_method_is_misled_by_a_nudge_or_a_small_budget() {
    let mut near_misses = 0;
    for seed in seeds(300) {
        let laws = [Laws::Order, Laws::Field, Laws::Radicals, Laws::Polynomials][seed as usize / 2 % 4];
        let nudge = (seed % 5 > 0).then_some(105 + (seed % 97) as i64);
        let tape = identity(&Sheet::default(), seed, laws, 1 + seed as usize % 7, nudge).tape();
        let (oracle, budget) = (Oracle::new(&tape, ORACLE_BITS), [2_000, 30_000, 500_000][seed as usize % 3]);
        let known = if seed % 11 < 4 { tape.enclosures() } else { blurred(&tape) };
        for method in METHODS {
            checked(method, &tape, &known, &oracle, budget);
        }
        near_misses +=
            usize::from(known[tape.root() as usize].contains_zero() && !oracle.could_be_zero(tape.root()));
    }
    assert!(near_misses > 150, "{near_misses}");
}

#[test]
fn no_method_gives_an_undefined_value_a_value() {
    for seed in seeds(60) {
        let sheet = Sheet::default();
        let zero = identity(&sheet, seed, Laws::Polynomials, 1 + seed as usize % 2, None);
        let (nothing, one, tiny) = (sheet.double(0), sheet.double(1), sheet.binary(1, -200));
        let (infinite, imaginary) = (one / zero, (zero - tiny).root(2));
        let undefined = [
            zero / zero - one,
            zero * infinite - one,
            nothing * infinite,
            one / infinite,
            infinite - infinite,
            imaginary * imaginary - (zero - tiny),
            imaginary + one - imaginary - one,
            (-tiny - zero).root(4) * nothing,
        ];
        let tape = undefined[seed as usize % undefined.len()].tape();
        let (known, oracle) = (tape.enclosures(), Oracle::new(&tape, ORACLE_BITS));
        for method in METHODS {
            let (found, enclosures, _) = findings(method, &tape, &known, AMPLE);
            let context = format!("{method:?} with seed {seed}");
            assert!(found.iter().all(|finding| oracle.is_defined(finding.index)), "{context}");
            assert!(enclosures[tape.root() as usize].is_unknown(), "{context}");
        }
    }
}

#[test]
fn an_identity_plus_a_fraction_is_that_fraction() {
    let value = |seed| {
        let sheet = Sheet::default();
        let zero = identity(&sheet, seed, Laws::Polynomials, 1, None);
        let tape = (zero - sheet.double(22) / sheet.double(7)).tape();
        let (value, _) = rational_value(&tape, &blurred(&tape), AMPLE, &|| true)?;
        Some(of_dyadic(value.top()) / of_dyadic(value.bottom()))
    };
    // The others do not show in the normal form, and are left to digits and a proof of equality.
    let values: Vec<RBig> = seeds(60).filter_map(value).collect();
    assert!(values.len() >= 50 && values.iter().all(|value| *value == RBig::from(-22) / RBig::from(7)));
}

#[test]
fn merging_keeps_every_value() {
    let ops = [Op::Double(2.0), Op::Double(3.0), Op::Double(2.0), Op::Double(-2.0)].into_iter().chain(
        [(0, 1), (1, 2), (2, 1), (3, 1)].into_iter().flat_map(|(a, b)| {
            [
                Op::Add(a, b),
                Op::Sub(a, b),
                Op::Mul(a, b),
                Op::Div(a, b),
                Op::Root(a, 3),
                Op::Root(a, 5),
                Op::InverseRoot(a, 1),
                Op::InverseRoot(a, 3),
                Op::Neg(a),
                Op::Abs(a),
            ]
        }),
    );
    let tape = Tape { ops: ops.collect(), ..Tape::default() };
    let ((merged, moved), before) = (super::merge(&tape), tape.enclosures());
    let after = merged.enclosures();
    assert!(before.iter().zip(&moved).all(|(&old, &place)| (old - after[place as usize]).contains_zero()));
    // The second 2, the sum and product of 3 and 2, and all ten operations on the second 2 and 3.
    assert_eq!(tape.len() - merged.len(), 1 + 2 + 10);
}

#[test]
fn numbers_are_merged_exactly_if_they_are_equal() {
    let longest = (1 << 53) - 1;
    let doubles =
        [(0, 0), (1, 53), (1, -1074), (1, -1073), (1, -70), (1, 1023), (longest, 971), (-longest, -1074)];
    let others = [(longest + 2, 0), (1, -1075), (3, -1075), (1, 1024), (1, 1025), (3, 1023)];
    let mut tape = Tape { ops: [Op::Double(-0.0)].into(), ..Tape::default() };
    tape.ops.extend(doubles.map(|(odd, twos)| Op::Double(libm::scalbn(odd as f64, twos))));
    for (odd, twos) in [&doubles[..], &others, &others].concat() {
        tape.push_exact(Dyadic::from_word(odd, twos.into()));
    }
    // The root is kept though it is a repeat.
    let (merged, moved) = super::merge(&tape);
    assert_eq!((merged.len(), moved.last()), (doubles.len() + others.len() + 1, Some(&merged.root())));
}
