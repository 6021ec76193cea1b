//! Whatever is called, and in whatever order, the tapes keep their value and all that is known stays true.

use alloc::vec::Vec;

use dashu_base::Abs;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::{Evidence, Orders, Stage, Storing};
use crate::error::{Error, Limit};
use crate::test_support::{encloses, for_seeds, of_dyadic, random_inner_products, random_tape, values};
use crate::trusted::bigfloat::Bounds;
use crate::trusted::dag::Handle;
use crate::trusted::execute::Precision;
use crate::trusted::number::Meter;
use crate::trusted::prove::{Cancel, Sweep};
use crate::trusted::restructure::Restructuring;
use crate::trusted::tape::{Op, Tape};

fn run(evidence: &mut Evidence, held: usize) -> Result<(), Error> {
    evidence.survey()?;
    let orders = Orders {
        precision: Precision::Uniform(100),
        longest: 100,
        threads: 1,
        keep: &mut (0..held).rev(),
        enclose: true,
        is_enough: &|_| false,
        watch: &|_| Ok(()),
    };
    evidence.run(None, orders).map(drop)
}

fn call_any(evidence: &mut Evidence, held: usize, random: &mut Rng) -> Result<(), Error> {
    match random.u8(..10) {
        0 | 1 => _ = evidence.fold(0..held, 400),
        2 => {
            evidence.survey()?;
            evidence.pair_products((0..held).step_by(2), 400);
        }
        3 => evidence.rebalance(Restructuring::Count)?,
        4 => {
            evidence.survey()?;
            evidence.prune();
        }
        5 => _ = evidence.merge(),
        6 => evidence.attempt(|attempt| {
            if attempt.standing(0).is_none() {
                attempt.run::<Cancel>(0, 100_000, &|| true);
                attempt.run::<Sweep>(1, 100_000, &|| true);
            }
        })?,
        7 => _ = evidence.apply_findings(Storing::OnNodes),
        8 => evidence.return_to_base(),
        _ => run(evidence, held)?,
    }
    Ok(())
}

#[track_caller]
fn assert_true(Stage { tape, known, .. }: &Stage, root: Option<&RBig>) {
    let values = values(tape);
    assert_eq!(values[values.len() - 1].as_ref(), root);
    for (&known, value) in known.iter().zip(&values).filter(|(known, _)| !known.is_unknown()) {
        assert!(encloses(known, value.as_ref().expect("an enclosure shows that its entry is defined")));
    }
}

#[test]
fn any_sequence_of_calls_keeps_the_evidence_true() {
    let mut balls = 0;
    for_seeds(250, |random| {
        let tape = match random.u8(..8) {
            0 => random_inner_products(random),
            _ => random_tape(random, 14, |random| random.choice([0.0, 0.1, 0.1, 3.0, 3.0, -7.0]).unwrap()),
        };
        let (exact, odds) = (values(&tape), if tape.len() > 200 { 20 } else { 3 });
        let root = exact[exact.len() - 1].as_ref();
        // The nodes only stand for the entries.
        let handles: Vec<_> =
            exact.iter().map(|_| Handle::lazy_difference(&Handle::ONE, &Handle::ONE)).collect();
        let nodes: Vec<_> = handles.iter().filter_map(Handle::as_node).collect();
        let held: Vec<_> = (0..).zip(nodes.iter().copied()).filter(|_| random.u8(..odds) == 0).collect();
        let count = held.len();
        let mut evidence = Evidence::new(nodes[nodes.len() - 1], tape, held, Bounds::WIDEST);
        let outcome = (0..10).try_for_each(|_| call_any(&mut evidence, count, random));
        if outcome.and_then(|()| run(&mut evidence, count)).is_err() {
            return assert_eq!(root, None);
        }
        assert_true(evidence.base(), root);
        assert_true(evidence.stage(), root);

        for (node, ball) in evidence.into_balls().1 {
            let index = nodes.iter().position(|&other| core::ptr::eq(node, other)).unwrap();
            let error = (of_dyadic(&ball.midpoint) - exact[index].as_ref().unwrap()).abs();
            assert!(error <= of_dyadic(&ball.radius.to_dyadic()));
            balls += 1;
        }
        let mut meter = Meter::new(&|| true);
        meter.allow(1 << 40);
        for (x, value) in handles.iter().zip(&exact) {
            let known = x.operand().known_fraction().map(|known| known.to_rbig(&mut meter).unwrap());
            assert!(known.is_none() || known == *value);
        }
    });
    assert!(balls > 500, "{balls}");
}

/// `0.1 * 0.3 - 0.1 * 0.3`, with each product written out.
fn unseen_zero() -> Tape {
    let ops = [Op::Double(0.1), Op::Double(0.3), Op::Mul(0, 1), Op::Mul(0, 1), Op::Sub(2, 3)];
    Tape { ops: ops.into(), ..Tape::default() }
}

#[test]
fn merging_shows_that_equal_parts_cancel() {
    let root = Handle::lazy_difference(&Handle::ONE, &Handle::ONE);
    let mut evidence = Evidence::new(root.as_node().unwrap(), unseen_zero(), Vec::new(), Bounds::WIDEST);
    assert!(evidence.merge() && !evidence.merge());
    evidence.survey().unwrap();
    assert!(evidence.stage().root().is_zero());
}

#[test]
fn a_value_out_of_range_is_refused_but_a_mere_bound_is_not() {
    let scaled = |mut tape: Tape, factor: f64| {
        let (value, factor) = (tape.root(), tape.push(Op::Double(factor)));
        (0..2).fold(value, |x, _| tape.push(Op::Mul(x, factor)));
        let mut stage = Stage::new(tape);
        stage.survey(Bounds { exponent: 1000, ..Bounds::WIDEST })?;
        stage.narrow([]);
        Ok(stage.root().is_unknown())
    };
    for factor in [1e200, 1e-200] {
        let one = Tape { ops: [Op::Double(1.0)].into(), ..Tape::default() };
        assert_eq!(scaled(one, factor), Err(Error::Limit(Limit::Exponent(1000))));
        assert_eq!(scaled(unseen_zero(), factor), Ok(factor > 1.0));
    }
}
