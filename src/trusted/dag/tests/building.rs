//! Every operation on every form of operand.

use alloc::sync::Arc;
use alloc::vec::Vec;

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::{fraction, lazy, leaf, root_of_two, value_of};
use crate::test_support::{for_seeds, of_double};
use crate::trusted::dag::{Handle, Kind, Operand};
use crate::trusted::interval::Interval;
use crate::trusted::number::ShortFraction;

#[track_caller]
fn check(x: &Handle, value: Option<RBig>) {
    assert_eq!(value_of(x), value);
    let interval = x.interval();
    if !interval.is_unknown() {
        let value = value.expect("an interval shows that its value is defined");
        assert!(interval.lo == f64::NEG_INFINITY || of_double(interval.lo) <= value);
        assert!(interval.hi == f64::INFINITY || value <= of_double(interval.hi));
    }
    match x.operand() {
        Operand::Double(x) => assert_ne!(x.to_bits(), (-0.0_f64).to_bits()),
        Operand::Node(node) if node.kind() != Kind::Constant => {
            let below = node.operands().map(|x| if let Operand::Node(x) = x { x.depth() } else { 0 });
            assert_eq!(node.depth(), below[0].max(below[1]) + 1);
        }
        _ => {}
    }
}

#[test]
fn a_result_has_the_value_and_an_interval_around_it() {
    let doubles = [-0.0, 1.0, -1.0, 2.0, 0.1, 5e-324, -1e-323, 1e18, f64::MAX].map(of_double);
    let fractions = [fraction(1, 3), fraction(-1 << 61, 7), fraction(i128::MAX, 11)];
    let mut operands: Vec<_> = doubles.into_iter().chain(fractions).map(|x| (leaf(&x), Some(x))).collect();
    operands[0].0 = Handle::double(-0.0);
    let product = |x: f64| Handle::double(x).product(Handle::double(0.3));
    for x in [0.1, -1e-200] {
        operands.push((product(x).quotient(Handle::double(0.3)), Some(of_double(x))));
    }
    for x in [1.0, 5e-324] {
        let known = lazy(&Handle::double(x));
        known.as_node().unwrap().remember_value(Handle::double(x));
        operands.push((known, Some(of_double(x))));
    }
    let zero = product(0.1).difference(product(0.1));
    operands.extend([(Handle::ONE.quotient(zero.share()), None), (zero, Some(RBig::ZERO))]);

    for (x, a) in &operands {
        check(&x.share().negated(), a.clone().map(|a| -a));
        check(&x.share().abs(), a.clone().map(Abs::abs));
        check(&x.share().root(1), a.clone());
        assert!(x.share().root(1).operand().depth() <= x.operand().depth());
        check(&x.share().root(0), None);
        for (y, b) in &operands {
            let both = a.as_ref().zip(b.as_ref());
            let product = x.share().product(y.share());
            assert_eq!(product.interval().is_unknown(), both.is_none());
            check(&product, both.map(|(a, b)| a * b));
            check(&x.share().sum(y.share()), both.map(|(a, b)| a + b));
            check(&x.share().difference(y.share()), both.map(|(a, b)| a - b));
            check(&x.share().quotient(y.share()), both.filter(|(_, b)| !b.is_zero()).map(|(a, b)| a / b));
        }
    }
}

#[test]
fn the_quick_order_of_near_ties_is_right_or_missing() {
    let mut answered = 0;
    for_seeds(4000, |random| {
        let [top, bottom, factor] = [(); 3].map(|()| {
            let bits = random.choice([1, 2, 9, 27, 27, 28, 45, 53, 53, 54, 62]).unwrap();
            random.i64(1 << (bits - 1)..1 << bits)
        });
        let (bottom, sign) = (random.choice([top + 1, bottom]).unwrap(), random.choice([1, -1]).unwrap());
        let factor =
            if top.max(bottom).checked_mul(2 * factor).is_some() && random.bool() { factor } else { 1 };
        let near = (top * factor + random.i64(-1..2), bottom * factor + random.i64(0..2));
        let short = |(top, bottom): (i64, i64)| {
            let x = Handle::short(ShortFraction::new(sign * top, bottom as u64)?);
            Some((x, fraction((sign * top).into(), bottom.into())))
        };
        let rounded = (sign * top) as f64 / bottom as f64;
        let words = [short((top, bottom)), short(near), Some((Handle::double(rounded), of_double(rounded)))];
        for ((x, a), (y, b)) in
            words.iter().flatten().flat_map(|x| words.iter().flatten().map(move |y| (x, y)))
        {
            let order = x.quick_order_of_words(y);
            assert!(order.is_none_or(|order| order == a.cmp(b)), "{a} and {b}");
            answered += u32::from(order.is_some_and(core::cmp::Ordering::is_ne));
        }
    });
    assert!(answered > 1000);
}

#[test]
fn a_graph_lets_go_of_all_that_it_owns() {
    let root = root_of_two();
    let owner = || Handle::algebraic(Arc::clone(&root));
    for_seeds(20, |random| {
        let mut forest: Vec<Handle> = (0..30).map(|_| owner()).collect();
        forest.extend((0..30).map(|_| leaf(&fraction(1 << random.u8(..62), 3))));
        for _ in 0..59 {
            let [a, b] = [(); 2].map(|()| forest.swap_remove(random.usize(..forest.len())));
            let x = Handle::lazy_difference(&a, &b);
            match random.u8(..6) {
                0 => forest.push(a),
                1 => x.as_node().unwrap().remember_value(owner()),
                _ => {}
            }
            forest.push(x);
        }
        drop(forest);
        assert_eq!(Arc::strong_count(&root), 1);
    });
}

#[test]
fn a_node_keeps_its_memory_while_others_come_and_go() {
    for_seeds(3, |random| {
        let (mut living, mut others) = (Vec::new(), Vec::new());
        for round in 0..40 {
            let numbers = (0..3000).map(|k| f64::from(3000 * round + k));
            living.extend(numbers.map(|x| (lazy(&Handle::double(x)), x)));
            let survivors = random.choice([0, 1, 4, 7]).unwrap();
            living.retain(|_| random.u8(..8) < survivors);
            // These overwrite slabs that were freed, and make new ones begin elsewhere.
            others.push(alloc::vec![0xff_u8; random.usize(..100_000)]);
            assert!(living.iter().all(|(node, x)| node.as_node().unwrap().doubles() == Some([*x, 0.0])));
        }
        core::hint::black_box(others);
    });
}

#[test]
fn an_unknown_interval_is_never_published() {
    let undefined = Handle::double(1.0).quotient(lazy(&Handle::ZERO));
    undefined.as_node().unwrap().narrow(Interval::UNKNOWN);
    assert!(undefined.interval().is_unknown());
}
