//! What provers keep between runs and hand on, and conjectures that are false.

use alloc::vec::Vec;

use super::oracle::Oracle;
use super::text::tape_of;
use super::{AMPLE, ORACLE_BITS};
use crate::trusted::interval::Enclosure;
use crate::trusted::prove::{
    Cancel, Claim, Conjecture, Facts, Prefix, Prover, Separation, Sweep, Symmetry, Workbench,
};
use crate::trusted::tape::{Index, Op};

#[test]
fn a_paused_prover_goes_on_and_findings_come_once_and_in_order() {
    let tape =
        tape_of("x = sqrt(2); y = sqrt(3); (x*y - sqrt(6)) + (x + y - x - y) + 1/(x*y + 2^-90 - sqrt(6))");
    let (known, mut bench) = (tape.enclosures(), Workbench::default());
    bench.attempt(&tape, &known, |attempt| {
        assert!(attempt.run::<Sweep>(1, 1, &|| true).is_midway && !attempt.facts().has_zero());
        assert!(attempt.run::<Cancel>(0, AMPLE, &|| false).ran_short && attempt.standing(1).is_some());
        // Plans that were made for the old operations are dropped.
        assert!(!attempt.run::<Cancel>(0, AMPLE, &|| true).ran_short && attempt.standing(1).is_none());
        assert!(attempt.facts().has_zero() && !attempt.facts().has_root());
        assert!(attempt.run::<Separation>(2, 0, &|| true).lacked_signs);
        attempt.dismiss(2);
        assert!(attempt.standing(2).is_none());
    });
    let mut step = || {
        bench.attempt(&tape, &known, |attempt| {
            attempt.want_root();
            attempt.run::<Sweep>(1, 1, &|| true)
        })
    };
    let last = (0..tape.len()).map(|_| step()).find(|standing| !standing.is_midway).unwrap();
    assert!(!last.ran_short && bench.attempt(&tape, &known, |attempt| attempt.facts().has_root()));
    let found: Vec<Index> = bench.into_findings().iter().map(|finding| finding.index).collect();
    assert!(found.is_sorted_by(|a, b| a < b) && found.last() == Some(&tape.root()), "{found:?}");
}

#[test]
fn each_entry_keeps_its_own_bound() {
    let tape = tape_of("(3 - (3 - 2^-60))*(5 - 5)");
    let [tiny, zero] = tape.op(tape.root()).operands().map(|index| index.unwrap() as usize);
    let mut known = Oracle::new(&tape, ORACLE_BITS).enclosures();
    let mut symmetry = Symmetry::default();
    for _ in 0..2 {
        let mut facts = Facts::new(&tape, &known);
        symmetry.run(&mut facts, AMPLE, &|| true);
        assert!(facts.enclosures()[zero].is_zero() && !facts.enclosures()[tiny].is_zero());
        known[tiny] = known[tiny].hull(Enclosure::ZERO);
    }
}

#[test]
fn only_a_true_conjecture_is_recorded() {
    // The verdicts are on being equal, opposite and zero. The last divisor has no sign, so its quotient is unknown.
    for (text, truths) in [
        ("(x + 1)*(x - 1) * (x*x - 1)", [true, false, false]),
        ("(x + 1)*(x - 1) * (1 - x*x)", [false, true, false]),
        ("(x + 1) * (x*(x + 1) - x*x - x)", [false, false, true]),
        ("(x + 1) * (x + 1 + 2^-70)", [false; 3]),
        ("(x + 1) * (x + 1 + 1/(x + 2^-70 - x))", [false; 3]),
    ] {
        let tape = tape_of(&alloc::format!("x = cbrt(5); {text}"));
        let [of, last] = tape.op(tape.root()).operands().map(Option::unwrap);
        let mut known = tape.enclosures();
        known[last as usize] =
            known[last as usize].intersect(Enclosure::point(1e30).hull(Enclosure::point(-1e30)));
        let is_open = |index| !matches!(tape.op(index), Op::Root(..) | Op::Div(..));
        let conjectures = [Conjecture::Equal(of), Conjecture::Opposite(of), Conjecture::Zero];
        for (kind, (conjecture, is_true)) in conjectures.into_iter().zip(truths).enumerate() {
            let (mut facts, mut prefix) = (Facts::new(&tape, &known), Prefix::default());
            while prefix.extend(&mut facts) < last {}
            prefix.test(&mut facts, conjecture, is_open, (AMPLE, &|| true));
            let found = facts.findings().iter().map(|finding| match finding.claim {
                Claim::Twin { is_opposite, .. } => usize::from(is_opposite),
                Claim::Number(_) => 2,
            });
            assert!(found.eq(is_true.then_some(kind)), "{text}, {kind}");
            prefix.extend(&mut facts);
            let is_replaced =
                prefix.ops()[last as usize] == Op::Neg(of) || prefix.ops().last() == Some(&Op::Mul(of, of));
            assert_eq!(is_replaced, is_true && kind < 2, "{text}, {kind}");
        }
    }
}
