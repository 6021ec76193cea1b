//! Guesses that are false, and the towers that arise where a guess has missed a root.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{Exact, assert_tie, int, isolated, metered, roots_of, scaled, sqrt};
use crate::trusted::number::Number;
use crate::trusted::number::field::integer::zeros;
use crate::trusted::number::field::isolated::is_scaled_root;
use crate::trusted::number::field::radical::confirmed_radical;
use crate::trusted::number::field::tower::Adjunction;
use crate::trusted::number::field::{Element, Field, Origin, Whole};
use crate::trusted::polynomial::IsolatedRoot;

const CUBIC: [i64; 4] = [1, -4, 0, 1];

fn element(x: &Exact) -> Element {
    x.0.to_element().into_owned()
}

fn cubic() -> [Whole; 4] {
    CUBIC.map(|a| Whole::new(a.into()))
}

/// A second generator for `value`, above the field that holds it.
fn adjoined_again(value: &Exact, adjunction: Adjunction) -> Exact {
    let enclosure = metered(|meter| value.0.enclosure(meter)).unwrap();
    Exact(Number::Algebraic(Element::generator(
        &element(value).field().extended(adjunction, enclosure).unwrap(),
    )))
}

#[test]
fn a_guess_for_a_radical_needs_its_power_and_its_field() {
    let root = sqrt(2) + int(1);
    let square = element(&root.power(2));
    let confirmed = |field: &Field, guess: Exact| {
        metered(|meter| confirmed_radical(field, element(&guess), &square, 2, meter)).unwrap()
    };
    let field = element(&root).field().clone();
    assert_tie(&Exact(Number::Algebraic(confirmed(&field, -root.clone()).unwrap())), &root);
    assert!(confirmed(&field, root.clone() - int(2)).is_none());
    assert!(confirmed(&Field::RATIONALS, root).is_none());
}

#[test]
fn a_guess_for_a_root_needs_its_equation_and_its_position() {
    for (i, root) in isolated(&CUBIC).iter().enumerate() {
        let passes = |guess: &Exact| {
            metered(|meter| is_scaled_root(&element(guess), root, &Whole::ONE, &cubic(), meter)).unwrap()
        };
        for (j, guess) in roots_of(&CUBIC).into_iter().enumerate() {
            assert_eq!(passes(&guess), i == j);
            assert!(!passes(&(guess + scaled(1, -900))));
        }
    }
}

#[test]
fn steps_are_shared_only_if_all_of_their_parts_agree() {
    let roots = isolated(&CUBIC);
    let of_root = |root: &Arc<IsolatedRoot>, scale| Origin::Isolated {
        root: Arc::clone(root),
        scale: Whole::new(scale),
        monic: cubic().into(),
    };
    let mut steps = Vec::new();
    for origin in [Origin::Radical, of_root(&roots[0], 1), of_root(&roots[0], 2), of_root(&roots[1], 1)] {
        steps.extend([(2, 5), (3, 5), (2, 7)].map(|(power, constant)| Adjunction {
            origin: origin.clone(),
            power,
            rule: [Whole::new(constant)].into_iter().collect(),
        }));
    }
    for (i, step) in steps.iter().enumerate() {
        steps.iter().enumerate().for_each(|(j, other)| assert_eq!(step.is(other), i == j));
    }
}

#[test]
fn a_missed_radical_is_split_even_if_both_factors_are_tiny() {
    let tiny = (sqrt(2) - int(1)).power(200);
    let rule = element(&tiny.power(2)).top().iter().cloned().collect();
    let twin = adjoined_again(&tiny, Adjunction { origin: Origin::Radical, power: 2, rule });
    assert_tie(&(tiny.clone() * int(2) / (twin.clone() + &tiny)), &int(1));
    let Exact(mut zero) = twin - &tiny;
    assert!(metered(|meter| zero.sign(meter)).unwrap().is_eq() && zero.as_rational().is_some());
}

#[test]
fn a_missed_root_is_divided_out_once() {
    let roots = roots_of(&CUBIC);
    let origin = element(&roots[0]).field().last_step().unwrap().origin().clone();
    // Over the three places of the first step, t^3 = 4t - 1.
    let mut rule = zeros(4);
    (rule[0], rule[3]) = (Whole::new(-1), Whole::new(4));
    let twice = adjoined_again(&roots[0], Adjunction { origin, power: 3, rule }) + &roots[0];
    assert_tie(&(twice + &roots[1]), &(roots[0].clone() - &roots[2]));
}
