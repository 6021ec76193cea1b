use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use fastrand::Rng;

use super::{Exact, assert_tie, int, metered, roots_of, scaled, sqrt};
use crate::test_support::{ends, for_seeds, scaled as fraction};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::Meter;
use crate::trusted::tape::Tape;

/// The bits after the point in the model. Its values are from `2^-100` to `2^100`, and so it loses under half.
const POINT: usize = 3000;

fn model_root(x: &IBig, degree: u32) -> IBig {
    let root = (x.unsigned_abs() << (POINT * (degree as usize - 1))).nth_root(degree as usize);
    IBig::from_parts(x.sign(), root)
}

/// Values with their models, each made from earlier ones.
fn history(random: &mut Rng) -> Vec<(Exact, IBig)> {
    let whole = |k: i64| (int(k), IBig::from(k) << POINT);
    let mut values: Vec<_> = (0..3).map(|_| whole(random.i64(1..13))).collect();
    values.push(whole(random.i64(1..) >> random.u32(..62) | 1));
    let mut degree = 1;
    for _ in 0..14 {
        let [(x, a), (y, b)] = [0, 1].map(|_| values[random.usize(..values.len())].clone());
        let (value, model) = match random.u8(..7) {
            0 => (x + y, a + b),
            1 => (x - y, a - b),
            2 => (x * y, (a * b) >> POINT),
            3 => (x / y, (a << POINT) / b),
            _ => {
                let root = [2, 2, 2, 3, 4][random.usize(..5)];
                if degree * root > 24 || (root != 3 && a < IBig::ZERO) {
                    continue;
                }
                degree *= root;
                (x.root(root), model_root(&a, root))
            }
        };
        if model.bit_len().abs_diff(POINT) < 100 {
            values.push((value, model));
        }
    }
    values
}

#[test]
fn values_agree_with_a_fixed_point_model() {
    for_seeds(60, |random| {
        for (value, model) in history(random) {
            let bounds = [-1, 1].map(|side| &model + (IBig::from(side) << (POINT / 2)));
            let holds = |x: Enclosure| {
                let ([lo, hi], [low, high]) = (ends(x), bounds.clone().map(|x| fraction(x, -(POINT as i64))));
                lo <= high && low <= hi
            };
            let enclosure = metered(|meter| value.0.enclosure(meter)).unwrap();
            assert!(holds(enclosure) && enclosure.is_tight());
            let mut tape = Tape::default();
            tape.push_number(&value.0);
            assert!(tape.enclosures().pop().is_some_and(|x| x.is_unknown() || holds(x)));
            let orders = bounds.map(|bound| value.compare(&scaled(bound, -(POINT as i64))));
            assert_eq!(orders, [Ordering::Greater, Ordering::Less]);
        }
    });
}

#[test]
fn random_identities_are_ties() {
    for_seeds(40, |random| {
        let values = history(random);
        let [x, y, z] = [0, 1, 2].map(|_| values[random.usize(4..values.len())].0.clone());
        assert_tie(&((x.clone() + &y) * &z), &(z.clone() * &y + x.clone() * &z));
        assert_tie(&(x.clone() / &y * &z), &(z / (y.clone() / &x)));
        let sum = x.clone() + &y;
        let size = if sum.compare(&int(0)).is_lt() { -sum } else { sum };
        assert_tie(&(x.power(2) + int(2) * &x * &y + y.power(2)).root(2), &size);
        assert_tie(&x.power(3).root(3), &x);
    });
}

#[test]
fn a_conjugate_breaks_a_tie() {
    for_seeds(40, |random| {
        let (a, b) = (int(random.i64(50..400)), sqrt(random.i64(2..2000)));
        let [plus, minus] = [a.clone() + &b, a.clone() - &b].map(|x| x.root(2));
        let twice_norm = int(2) * (a.power(2) - b.power(2)).root(2);
        let [sum, difference] = [int(2) * &a + &twice_norm, int(2) * &a - twice_norm].map(|x| x.root(2));
        assert_tie(&(plus.clone() + &minus), &sum);
        assert_tie(&(plus.clone() - &minus), &difference);
        assert_eq!((minus.clone() - &plus).compare(&difference), Ordering::Less);
        assert_eq!((plus + minus).compare(&difference), Ordering::Greater);
    });
}

#[test]
fn the_roots_of_shanks_s_cubics_are_told_apart() {
    for_seeds(10, |random| {
        // The map x -> -1 / (1 + x) takes the least root to the greatest, and that to the middle one.
        let a = random.i64(0..1000);
        let roots = roots_of(&[-1, -a - 3, -a, 1]);
        for (from, to) in [(0, 2), (2, 1), (1, 0)] {
            let image = int(-1) / (int(1) + &roots[from]);
            assert_tie(&image, &roots[to]);
            (0..3).for_each(|k| assert_eq!(roots[k].compare(&image), k.cmp(&to)));
        }
    });
}

#[test]
fn a_refusal_leaves_nothing_wrong_behind() {
    for_seeds(20, |random| {
        let (x, y) = (sqrt(random.i64(2..99)) + int(1), (sqrt(random.i64(2..99)) + int(3)).root(2));
        let square = ((x.clone() + &y).power(2)).0;
        let root = (1..40).find_map(|budget| {
            let mut meter = Meter::new(&|| true);
            meter.allow(random.u64(..1 << budget));
            square.root(2, &mut meter).ok()
        });
        assert_tie(&Exact(root.flatten().unwrap()), &(x + y));
    });
}
