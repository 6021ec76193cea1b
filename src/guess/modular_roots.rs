//! Roots of a residue modulo a prime.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;

use dashu_base::{BitTest, ExtendedGcd, RemEuclid};
use dashu_int::modular::Reduced;
use dashu_int::{IBig, UBig};

use crate::trusted::polynomial::prime_divisors;
use crate::trusted::prove::PrimeField;

/// The most candidates for a root that are looked at, and the most that are returned.
const MAX_CANDIDATES: usize = 64;
const MAX_ROOTS: usize = 16;

/// Some roots of a residue that has any.
pub(crate) fn modular_roots<'f>(x: &Reduced<'f>, degree: u32, field: &'f PrimeField) -> Vec<Reduced<'f>> {
    if degree == 2 {
        return square_root(x, field).map_or_else(Vec::new, |root| vec![-&root, root]);
    }
    // The units are a cycle whose length is coprime to the degree, where a power gives the root, times a short
    // one that is searched.
    let (mut powers, mut cycle) = (prime_divisors(degree), field.units().clone());
    powers.retain(|&power| cycle.remove(&power.into()) > Some(0));
    let is_generator = |base: &Reduced| powers.iter().all(|&power| !field.is_power(base, power));
    let step = (2..100).map(|base| field.of(base)).find(is_generator).unwrap_or(field.of(1)).pow(&cycle);
    let count = usize::try_from(field.units() / &cycle).unwrap_or(usize::MAX).min(MAX_CANDIDATES);
    let inverse = UBig::from(degree).gcd_ext(&cycle).1.rem_euclid(IBig::from(cycle));
    let candidates = successors(Some(x.pow(&inverse)), |root| Some(root * &step)).take(count);
    candidates.filter(|root| root.pow(&degree.into()) == *x).take(MAX_ROOTS).collect()
}

/// For `p = 1 (mod 4)` this is Müller's method, whose time does not grow with the power of two in `p - 1`: for half
/// of all `t`, the Lucas sequence of `x t^2 - 2` has `t` times the root at `(p - 1) / 4`.
fn square_root<'f>(x: &Reduced<'f>, field: &'f PrimeField) -> Option<Reduced<'f>> {
    let (quarter, two) = (field.units() >> 2, field.of(2));
    if field.units().bit(1) {
        return Some(x.pow(&(quarter + 1_u8)));
    }
    (1..MAX_CANDIDATES as u32).map(|t| field.of(t)).find_map(|t| {
        let square = t.sqr() * x;
        let first = &square - &two;
        let (term, _) =
            (0..quarter.bit_len()).rev().fold((two.clone(), first.clone()), |(low, high), bit| {
                let middle = &low * &high - &first;
                if quarter.bit(bit) { (middle, high.sqr() - &two) } else { (low.sqr() - &two, middle) }
            });
        (term.sqr() == square).then(|| Some(t.inv()? * term))?
    })
}
