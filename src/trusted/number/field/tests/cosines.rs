//! Cosines of different denominators, and square roots, meet in one field.

use alloc::sync::Arc;

use super::{Exact, assert_tie, int, metered, sqrt};
use crate::trusted::number::Number;
use crate::trusted::polynomial::{Angle, IsolatedRoot};

/// For an angle whose denominator in lowest terms is at least 7.
fn cos(p: u128, q: u128) -> Exact {
    let (angle, is_negative) = Angle::folded(p, q);
    let root = Arc::new(IsolatedRoot::cosine(angle));
    let size = Exact(metered(|meter| Number::polynomial_root(&root, meter)).unwrap());
    if is_negative { -size } else { size }
}

#[test]
fn different_denominators_join_in_the_field_of_their_multiple() {
    let product = cos(1, 7) * cos(2, 9);
    assert_eq!(product.degree(), 18);
    assert_tie(&(product * int(2)), &(cos(23, 63) + cos(5, 63)));
    assert_eq!((cos(20, 180) * cos(40, 180) * cos(80, 180) * int(8) - int(1)).degree(), 1);
    assert_eq!(cos(1, 512).degree(), 256);
}

#[test]
fn square_roots_are_found_among_cosines() {
    let tangent_identity = cos(5, 22) / cos(3, 11) + cos(7, 22) * int(4);
    assert_tie(&tangent_identity, &sqrt(11));
    assert_tie(&(cos(1, 12) * int(4)), &(sqrt(2) + sqrt(6)));
    for (q, radicand, degree) in
        [(180, 60, 48), (180, 10, 48), (15, 45, 4), (21, 21, 6), (7, 7, 6), (15, 3, 8)]
    {
        assert_eq!((cos(1, q) * sqrt(radicand)).degree(), degree, "{q}, {radicand}");
    }
    // The root that was adjoined to the first field is in the common one.
    assert_eq!((cos(1, 7) * sqrt(2) + cos(1, 8)).degree(), 24);
    let (x, y) = (cos(1, 7) * sqrt(2), cos(2, 7) * sqrt(3));
    assert_tie(&(x.clone() + &y - &y), &x);
}

#[test]
fn fields_whose_common_one_is_too_large_still_mix() {
    let (a, b, c) = (cos(1, 7), cos(1, 11), cos(1, 13));
    let product = (a.clone() + &b) * &c;
    assert_eq!(product.degree(), 30 * 6);
    assert_tie(&(product / c - a), &b);
}
