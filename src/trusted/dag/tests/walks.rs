//! Walks and exact evaluations meet each node once, and know which ones the program still holds.

use alloc::vec::Vec;
use core::cell::Cell;
use core::cmp::Ordering;

use dashu_ratio::RBig;

use super::{fraction, lazy, leaf, root_of_two};
use crate::test_support::{for_seeds, of_dyadic, values};
use crate::trusted::bigfloat::{Ball, Bounds, Dyadic};
use crate::trusted::dag::numbering::Numbering;
use crate::trusted::dag::{CachedBall, Evaluation, Fate, Halt, Handle, Operand, Terms};
use crate::trusted::execute::Sweep;
use crate::trusted::number::Meter;
use crate::trusted::tape::{Reuse, record};

fn finished(evaluation: &mut Evaluation<'_>) -> Ordering {
    outcome(evaluation).unwrap()
}

fn outcome(evaluation: &mut Evaluation<'_>) -> Result<Ordering, Halt> {
    let terms = Terms {
        credit: 1 << 40,
        wage: &|_| 0,
        deepest: usize::MAX,
        takes_roots: true,
        heeds_hints: false,
        bounds: Bounds { precision: 1000, exponent: 1000 },
        max_root_degree: 2,
    };
    evaluation.run(&terms, &mut Meter::new(&|| true))
}

#[test]
fn exact_arithmetic_keeps_to_the_exponent_limit() {
    for x in [1e200, 1e-200] {
        let square = Handle::double(x).product(Handle::double(x));
        let mut evaluation = Evaluation::new([square.operand(), Operand::Double(0.0)]);
        assert_eq!(outcome(&mut evaluation), Err(Halt::Refused));
        evaluation.finish(&mut Meter::new(&|| true), |_, _| panic!("it has no result to keep"));
    }
}

#[test]
fn each_node_is_met_once_and_the_held_ones_are_named() {
    for_seeds(40, |random| {
        let mut nodes = Vec::from([(lazy(&Handle::ONE), RBig::ONE)]);
        for _ in 0..random.usize(..50) {
            let ((x, a), (y, b)) = (&nodes[nodes.len() - 1], random.choice(&nodes).unwrap());
            nodes.push(match random.u8(..4) {
                0 => (x.share().negated(), -a),
                1 => (Handle::lazy_difference(y, x), b - a),
                _ => (Handle::lazy_difference(x, y), a - b),
            });
        }
        let (root, value) = (lazy(&nodes[nodes.len() - 1].0), nodes[nodes.len() - 1].1.clone());
        let operations = nodes.len() + 1;
        nodes.retain(|_| random.u8(..4) == 0);

        let recording = record(root.operand(), Reuse::Nothing);
        let found = values(&recording.tape);
        assert_eq!((recording.tape.operators(), recording.held.len()), (operations, nodes.len()));
        for (&(index, node), (x, value)) in recording.held.iter().zip(&nodes) {
            assert!(
                core::ptr::eq(node, x.as_node().unwrap()) && found[index as usize].as_ref() == Some(value)
            );
        }

        let exact = leaf(&value);
        let (mut evaluation, left) = (Evaluation::new([root.operand(), exact.operand()]), Cell::new(0));
        assert_eq!(
            (finished(&mut evaluation), evaluation.operations()),
            (Ordering::Equal, operations as u64)
        );
        evaluation.finish(&mut Meter::new(&|| true), |_, _| {
            left.set(left.get() + 1);
            Fate::Keep
        });
        assert!(left.get() == nodes.len() + 1 && nodes.iter().all(|(x, _)| x.operand().resolved().is_leaf()));
    });
}

/// `(x - 0) - y - x - y - x`, where both are known as one leaf that nothing else refers to.
fn on_one_leaf(leaf: Handle) -> Handle {
    let [x, y] = [leaf.share(), leaf].map(|leaf| {
        let x = lazy(&Handle::ZERO);
        x.as_node().unwrap().remember_value(leaf);
        x
    });
    [&y, &x, &y, &x].into_iter().fold(lazy(&x), |sum, term| Handle::lazy_difference(&sum, term))
}

#[test]
fn a_known_leaf_may_be_used_more_often_than_it_has_references() {
    let sum = on_one_leaf(Handle::algebraic(root_of_two()));
    let mut evaluation = Evaluation::new([sum.operand(), Operand::Double(0.0)]);
    assert_eq!((finished(&mut evaluation), evaluation.operations()), (Ordering::Less, 6));

    let value = fraction(i128::MAX >> 20, 1);
    let sum = on_one_leaf(leaf(&value));
    let sweep = Sweep {
        limbs: 4,
        bounds: Bounds::WIDEST,
        max_root_degree: 2,
        reuses: true,
        accept: &|_, _| None,
        choose: &|_| Vec::new(),
        watch: &|_| Ok(()),
    };
    let ball = sweep.run(sum.as_node().unwrap()).0.ok().unwrap().root;
    assert_eq!(of_dyadic(&ball.midpoint).round(), (value * RBig::from(-3)).round());
}

/// The notes here are false, so a value shows where it came from.
#[test]
fn notes_are_used_unless_a_second_opinion_is_wanted() {
    let [known, cached] = [(); 2].map(|()| lazy(&Handle::ZERO));
    known.as_node().unwrap().remember_value(Handle::double(3.0));
    cached.as_node().unwrap().remember_approximation(CachedBall::new(Ball::exact(Dyadic::one()), 0, 0));
    let x = Handle::lazy_difference(&known, &cached);
    let recorded = |reuse| values(&record(x.operand(), reuse).tape).pop().flatten();
    assert_eq!(
        [Reuse::Nothing, Reuse::Accepted(&|_, _| false)].map(recorded),
        [0, 2].map(|n| Some(RBig::from(n)))
    );

    let [mut trusting, mut doubting] = [(); 2].map(|()| Evaluation::new([x.operand(), Operand::Double(0.0)]));
    doubting.ignore_known_values();
    assert_eq!([finished(&mut trusting), finished(&mut doubting)], [Ordering::Greater, Ordering::Equal]);

    let superseded = || record(x.operand(), Reuse::Accepted(&|_, _| false)).superseded.len();
    let while_held = superseded();
    drop(cached);
    assert_eq!((while_held, superseded()), (0, 1));
}

/// Searching one by one would take minutes.
#[test]
fn two_numberings_of_the_same_nodes_leave_each_other_alone() {
    let handles: Vec<Handle> = (0..100_000).map(|_| lazy(&Handle::ONE)).collect();
    let nodes = || handles.iter().filter_map(Handle::as_node);
    let [mut up, mut down] = [(); 2].map(|()| Numbering::new());
    for (first, last) in nodes().zip(nodes().rev()) {
        assert!(up.find(first).is_none() && down.find(last).is_none());
        up.add(first, ());
        down.add(last, ());
    }
    assert!(nodes().zip(0..).all(|(node, number)| up.find(node) == Some(number)));
    up.release_marks();
    assert!(nodes().zip(0..).all(|(node, number)| up.find(node) == Some(number)));
    assert!(nodes().rev().zip(0..).all(|(node, number)| down.find(node) == Some(number)));
}
