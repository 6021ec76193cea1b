//! Random identities of the kinds that factoring, grouping and symmetry are for, and their corruptions.

use alloc::vec::Vec;

use dashu_int::IBig;
use fastrand::Rng;

use super::expression::{Expression, Sheet};
use super::oracle::Oracle;
use super::{AMPLE, METHODS, Method, checked, findings, seeds};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::Meter;
use crate::trusted::prove::facts::Facts;
use crate::trusted::prove::symmetry::{Tester, least_magnitude};
use crate::trusted::tape::{Leaf, Op, Tape};

const BITS: usize = 1500;

fn sum<'a>(terms: impl IntoIterator<Item = Expression<'a>>) -> Expression<'a> {
    terms.into_iter().reduce(|sum, term| sum + term).unwrap()
}

fn product<'a>(factors: impl IntoIterator<Item = Expression<'a>>) -> Expression<'a> {
    factors.into_iter().reduce(|product, factor| product * factor).unwrap()
}

fn conjugate_products<'a>(sheet: &'a Sheet, rng: &mut Rng) -> Expression<'a> {
    let mut pairs: Vec<_> =
        (0..5).map(|_| [rng.i32(2..300), rng.i32(300..70_000)].map(|k| sheet.double(k))).collect();
    let sums = product(pairs.iter().map(|&[a, b]| (a.root(2) + b.root(2)) / (a - b)));
    rng.shuffle(&mut pairs);
    sums - sheet.double(1) / product(pairs.iter().map(|&[a, b]| a.root(2) - b.root(2)))
}

/// Archimedes' two ways to halve an angle, from any chord of the unit circle.
fn halved_angles<'a>(sheet: &'a Sheet, rng: &mut Rng) -> Expression<'a> {
    let [two, four] = [2, 4].map(|k| sheet.double(k));
    let mut side = sheet.double(rng.i32(1..8)) / four;
    let (mut outer, mut inner) = (two * side / (four - side * side).root(2), side);
    for _ in 0..rng.usize(1..5) {
        side = (two - (four - side * side).root(2)).root(2);
        outer = outer * inner / (outer + inner);
        inner = (outer * inner / two).root(2);
    }
    side - inner
}

fn shuffled_triples<'a>(sheet: &'a Sheet, rng: &mut Rng) -> Expression<'a> {
    let triple = |_| {
        let [a, b, two] = [rng.i32(50..400), rng.i32(2..2000), 2].map(|k| sheet.double(k));
        [(a + b.root(2)).root(2), (a - b.root(2)).root(2), -(two * (a + (a * a - b).root(2))).root(2)]
    };
    let mut terms: Vec<_> = (0..3).flat_map(triple).collect();
    rng.shuffle(&mut terms);
    sum(terms)
}

/// The roots of `3 (x - 10)(x - 20)... + k`, which are all real, and its coefficients.
fn all_roots<'a>(
    sheet: &'a Sheet,
    rng: &mut Rng,
    degree: usize,
) -> (Vec<Expression<'a>>, Vec<Expression<'a>>) {
    let mut polynomial = alloc::vec![IBig::from(3)];
    for root in (1..=degree).map(|i| 10 * i) {
        polynomial.insert(0, IBig::ZERO);
        (1..polynomial.len()).for_each(|i| polynomial[i - 1] = &polynomial[i - 1] - &polynomial[i] * root);
    }
    polynomial[0] += [1, -1, 7, -11, 13][rng.usize(..5)];
    let mut roots: Vec<_> = (0..degree).map(|rank| sheet.root_from_top(&polynomial, rank)).collect();
    rng.shuffle(&mut roots);
    (roots, polynomial.into_iter().map(|c| sheet.binary(c, 0)).collect())
}

fn symmetric_functions<'a>(sheet: &'a Sheet, rng: &mut Rng) -> Expression<'a> {
    let n = rng.usize(3..6);
    let ((roots, c), [one, two]) = (all_roots(sheet, rng, n), [1, 2].map(|k| sheet.double(k)));
    let all = || roots.iter().copied();
    let horner =
        |x, coefficients: Vec<_>| coefficients.into_iter().rev().reduce(|sum, c| sum * x + c).unwrap();
    match rng.u8(..5) {
        0 => sum(all().map(|x| one / x)) + c[1] / c[0],
        1 => (sum(all()) * c[n]).root(3) + c[n - 1].root(3),
        2 => product(all().map(|x| two.root(2) - x)) * c[n] - horner(two.root(2), c.clone()),
        3 => sum((1..n).map(|i| roots[i] * sum(all().take(i)))) - c[n - 2] / c[n],
        _ => {
            let derivative = (1..=n).map(|i| c[i] * sheet.double(i as u32)).collect();
            product(all().skip(1).map(|x| roots[0] - x)) * c[n] - horner(roots[0], derivative)
        }
    }
}

type Family = for<'a> fn(&'a Sheet, &mut Rng) -> Expression<'a>;
const FAMILIES: [(Family, Method); 4] = [
    (conjugate_products, Method::Factoring),
    (halved_angles, Method::Factoring),
    (shuffled_triples, Method::Groups),
    (symmetric_functions, Method::Symmetry),
];

/// Enclosures that are true, but make every sum that may be zero, and the root, look as if it were.
fn tempting(oracle: &Oracle) -> Vec<Enclosure> {
    let mut known = oracle.enclosures();
    if let Some(root) = known.last_mut().filter(|root| !root.is_unknown()) {
        *root = root.hull(-*root);
    }
    known
}

/// The tape with its root moved, or one square root negated, or one root of a polynomial put for another.
fn corrupted(tape: &Tape, rng: &mut Rng) -> Tape {
    let is_root = |op: &Op| match *op {
        Op::Leaf(leaf) => matches!(tape.leaves[leaf as usize], Leaf::Algebraic(_)),
        _ => matches!(op, Op::Root(_, 2)),
    };
    let roots: Vec<usize> = (0..tape.len()).filter(|&index| is_root(&tape.ops[index])).collect();
    let [changed, other] = [(); 2].map(|()| roots[rng.usize(..roots.len())]);
    let (nudged, is_nudge) = (rng.usize(..tape.len()), rng.bool());
    let (mut new, mut moved) = (Tape::default(), Vec::new());
    for (index, &op) in tape.ops.iter().enumerate() {
        let is_changed = !is_nudge && index == changed;
        let swapped = matches!((op, tape.ops[other]), (Op::Leaf(_), Op::Leaf(_))) && is_changed;
        let mut place =
            new.push_from(tape, if swapped { tape.ops[other] } else { op }, |child| moved[child as usize]);
        if is_changed && !swapped {
            place = new.push(Op::Neg(place));
        } else if is_nudge && index == nudged {
            let nudge = new.push(Op::Double(libm::scalbn(1.0, -rng.i32(60..600))));
            place = new.push(Op::Add(place, nudge));
        }
        moved.push(place);
    }
    new
}

#[test]
fn each_family_is_proved_and_no_method_proves_a_corruption() {
    let mut refuted = 0;
    for seed in seeds(64) {
        let (rng, (family, method)) = (&mut Rng::with_seed(seed), FAMILIES[seed as usize % 4]);
        let tape = family(&Sheet::default(), rng).tape();
        let oracle = Oracle::new(&tape, BITS);
        assert!(checked(method, &tape, &oracle.enclosures(), &oracle, 10 * AMPLE), "seed {seed}");

        let tape = corrupted(&tape, rng);
        let oracle = Oracle::new(&tape, BITS);
        for known in [tempting(&oracle), tempting(&Oracle::new(&tape, 56))] {
            METHODS.into_iter().for_each(|method| _ = checked(method, &tape, &known, &oracle, AMPLE / 5));
        }
        refuted += usize::from(!oracle.could_be_zero(tape.root()));
    }
    assert!(refuted > 32, "{refuted}");
}

#[test]
fn no_family_hides_a_division_by_zero() {
    for seed in seeds(16) {
        let sheet = Sheet::default();
        let zero = FAMILIES[seed as usize % 4].0(&sheet, &mut Rng::with_seed(seed));
        let tape = (sheet.double(1) / zero * zero - zero / zero).tape();
        let oracle = Oracle::new(&tape, BITS);
        for method in METHODS {
            let (found, enclosures, _) = findings(method, &tape, &oracle.enclosures(), AMPLE / 5);
            assert!(
                found.iter().all(|finding| oracle.is_defined(finding.index)),
                "{method:?} with seed {seed}"
            );
            assert!(enclosures[tape.root() as usize].is_unknown(), "{method:?} with seed {seed}");
        }
    }
}

/// The bound of a sum is its height to the power of its degree, so it shows which degree was taken.
#[test]
fn only_true_symmetries_lower_the_degree() {
    let sheet = Sheet::default();
    let r = all_roots(&sheet, &mut Rng::with_seed(1), 5).0;
    let degree = |x: Expression| {
        let tape = x.tape();
        let (known, mut meter) = (tape.enclosures(), Meter::new(&|| true));
        meter.allow(AMPLE);
        let mut tester = Tester { meter: &mut meter, budget: AMPLE, keep_going: &|| true };
        let least = least_magnitude(&Facts::new(&tape, &known), tape.root(), &mut tester).unwrap().unwrap();
        let mut sizes = Vec::new();
        for &op in &tape.ops {
            sizes.push(crate::trusted::prove::sizes::Sizes::of(&tape, op, |child| sizes[child as usize]));
        }
        (1..500).find(|&degree| sizes[tape.root() as usize].unwrap().least_by_height(degree) == least)
    };
    let all = sum(r.iter().copied());
    assert_eq!(degree(all), Some(1));
    assert_eq!(degree(all + r[0]), Some(5));
    assert_eq!(degree(r[0] + r[1]), Some(10));
    assert_eq!(degree(r[0] - r[1]), Some(20));
    assert_eq!(degree((r[0] - r[1]) * (r[0] - r[1])), Some(10));
    assert_eq!(degree(r[0] * r[1] + r[2] * r[3]), Some(30));
    assert_eq!(degree(all.root(3) + all), Some(3));
    assert_eq!(degree(r[0].root(2) + all), Some(10));
    assert_eq!(degree((r[0] - r[1]).abs() + all), Some(20));
    assert_eq!(degree(all + sheet.cosine(1, 7)), Some(3));
    assert_eq!(degree(sheet.binary(3, 70) * r[0] + r[1] * sheet.binary(1, 70) * sheet.double(3)), Some(10));
    // It is symmetric to the eye, and in all but the radicand.
    assert_eq!(degree((all + r[0] * sheet.binary(1, -200)).root(2) + all), Some(10));
    // It is symmetric at these roots only, whose sum is 150.
    assert_eq!(degree((all - sheet.double(150)) * r[0] + all), Some(5));
}
