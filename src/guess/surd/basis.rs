//! Which surds lie in the field of a root of an irreducible polynomial `f`.
//!
//! A sum of surds generates a field that has as many surds as its degree, up to rational factors. Their radicands
//! are made of ramified primes, and modulo those `f` is a power. And if `f` has a root modulo `p`, so has each
//! `x^degree - radicand`: every such `p` gives a linear condition on the radicand's exponents.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::single::{Surd, TRIALS, as_power, power, split};
use crate::guess::integers::words;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::angle::prime_divisors;
use crate::trusted::polynomial::integer::size;
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::polynomial::residue::Ring;

/// After this many conditions in a row that change nothing, what is left is believed.
const CONFIRMATIONS: usize = 16;

/// So many numbers rarely share a factor by chance.
const SURPLUS_TERMS: usize = 4;

const X: [u32; 2] = [0, 1];

pub(crate) enum SurdBasis {
    /// Surds that seem to span the field.
    Found(Vec<Surd>),
    /// The field seems to be spanned by square roots, but their radicands are too long to be factored.
    HiddenSquareRoots,
    Missing,
}

pub(crate) fn surd_basis(f: &[IBig], meter: &mut Meter) -> Metered<SurdBasis> {
    let degree = f.len() as u32 - 1;
    if !has_all_roots_or_none(f, meter)? {
        return Ok(SurdBasis::Missing);
    }
    let mut basis = vec![Surd::from(RBig::ONE)];
    for prime in prime_divisors(degree) {
        let Some(surds) = surds_of_prime_power_degree(f, prime, meter)? else {
            let is_hidden = degree.is_power_of_two() && has_only_quadratic_factors(f, meter)?;
            return Ok(if is_hidden { SurdBasis::HiddenSquareRoots } else { SurdBasis::Missing });
        };
        let pairs = basis.iter().flat_map(|a| surds.iter().map(move |b| (a, b)));
        basis = pairs.map(|(a, b)| a.product(b, meter)).collect::<Metered<_>>()?;
    }
    Ok(SurdBasis::Found(basis))
}

/// All surds whose degree is a power of `prime`, if they are as many as the degree of `f` calls for.
fn surds_of_prime_power_degree(f: &[IBig], prime: u32, meter: &mut Meter) -> Metered<Option<Vec<Surd>>> {
    let wanted = (1..).take_while(|&k| (f.len() - 1).is_multiple_of((prime as usize).pow(k))).count() as u32;
    let bases = suspects(f, prime, meter)?;
    for level in 1..=wanted {
        // The square root of 2 lies among the eighth roots of unity, so from there on it always seems present.
        let has_stranger =
            prime == 2 && level >= 3 && Group::narrowed(f, 2, 1, &bases[..1], 1, meter)?.size == 0;
        let size = wanted + u32::from(has_stranger);
        let group = Group::narrowed(f, prime, level, &bases, size, meter)?;
        // A larger group has passed by chance, and still spans the field.
        if (size..=size + 1).contains(&group.size) {
            let surd = |exponents: &Vec<u32>| {
                let mut factors = bases.iter().zip(exponents);
                let radicand = factors
                    .try_fold(UBig::ONE, |n, (base, &k)| power(base, k.into(), meter).map(|p| n * p))?;
                Surd::root_of(&radicand.into(), group.degree, meter)
            };
            return group.members().iter().map(surd).collect::<Metered<_>>().map(Some);
        }
    }
    Ok(None)
}

/// Coprime numbers of which the radicands of roots of a prime degree may be made. All but the last are primes.
fn suspects(f: &[IBig], prime: u32, meter: &mut Meter) -> Metered<Vec<UBig>> {
    let reversed: Vec<IBig> = f.iter().rev().cloned().collect();
    let (forward, backward) = (power_moduli(f, prime, meter)?, power_moduli(&reversed, prime, meter)?);
    meter.gcd(words(&forward), words(&backward))?;
    let (primes, rough) = split(forward.gcd(backward) * prime, TRIALS, meter)?;
    let degrees = 2 * 3 * 5 * 7 * 11 * 13;
    let rough = Some(as_power(rough, degrees, meter)?.0).filter(|rough| !rough.is_one());
    Ok(primes.into_keys().map(UBig::from).chain(rough).collect())
}

/// A multiple of each other prime modulo which `f` is a constant times a power with this exponent.
fn power_moduli(f: &[IBig], exponent: u32, meter: &mut Meter) -> Metered<UBig> {
    // The series s = (f / f_0)^(1 / exponent) then ends early. With c_k = s_k (f_0 exponent^2)^k, which is whole,
    // k c_k is the sum of ((exponent + 1) i - k exponent) exponent f_i (f_0 exponent^2)^(i - 1) c_(k - i).
    let (degree, e) = (f.len() - 1, i64::from(exponent));
    let (unit, last) = (&f[0] * e * e, degree / exponent as usize);
    let (mut weights, mut scale, mut series) = (Vec::new(), IBig::from(e), vec![IBig::ONE]);
    let mut surplus = Vec::new();
    for k in 1..=degree {
        let length = (words(&unit) + size(f) / 64 / degree as u64) * k as u64;
        meter.multiply(length * k as u64 / 2, length / 2)?;
        weights.push(&f[k] * &scale);
        scale *= &unit;
        let term = |i: usize| &weights[i - 1] * &series[k - i] * ((e + 1) * i as i64 - k as i64 * e);
        series.push((1..=k).map(term).sum::<IBig>() / k);
        if k > last && !series[k].is_zero() {
            meter.gcd(length, length)?;
            surplus.push((&series[k]).unsigned_abs());
        }
        if surplus.len() == SURPLUS_TERMS {
            break;
        }
    }
    // There is such a term, or `f` itself would be a power.
    Ok(surplus.into_iter().reduce(Gcd::gcd).ok_or(Failure::Undecided)? * (&f[0]).unsigned_abs())
}

/// Modulo a few primes that have the roots of unity, as it is for a sum of surds. Most polynomials fail at once.
fn has_all_roots_or_none(f: &[IBig], meter: &mut Meter) -> Metered<bool> {
    let mut primes = Primes::new(f, f.len() as u32 - 1);
    for _ in 0..CONFIRMATIONS {
        let (p, ring) = primes.next(meter)?;
        if ![0, ring.degree()].contains(&count_roots(p, &ring, meter)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn count_roots(p: Prime, ring: &Ring, meter: &mut Meter) -> Metered<usize> {
    let moved = ring.difference(&ring.power(&X, p.get(), meter)?, &X);
    Ok(ring.gcd(moved, meter)?.len() - 1)
}

/// Whether it is so modulo many primes, as it is for a sum of square roots.
fn has_only_quadratic_factors(f: &[IBig], meter: &mut Meter) -> Metered<bool> {
    let mut primes = Primes::new(f, 2);
    for _ in 0..4 * CONFIRMATIONS {
        let (p, ring) = primes.next(meter)?;
        if ring.power(&ring.power(&X, p.get(), meter)?, p.get(), meter)? != X {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The primes that are 1 modulo `stride`, and modulo which `f` keeps its degree and has no repeated root.
struct Primes<'a> {
    f: &'a [IBig],
    stride: u32,
    last: Prime,
}

impl<'a> Primes<'a> {
    fn new(f: &'a [IBig], stride: u32) -> Self {
        Self { f, stride, last: Prime::after(1 << 14) }
    }

    fn next(&mut self, meter: &mut Meter) -> Metered<(Prime, Ring)> {
        loop {
            meter.charge(2000)?;
            self.last = Prime::after(self.last.get().next_multiple_of(self.stride));
            if self.last.get() % self.stride == 1
                && let Some(ring) = Ring::square_free(self.f, self.last, meter)?
            {
                return Ok((self.last, ring));
            }
        }
    }
}

/// A subgroup of the exponent vectors modulo a power of a prime.
struct Group {
    prime: u32,
    degree: u32,
    generators: Vec<Vec<u32>>,
    /// The logarithm of the number of members, to the base `prime`.
    size: u32,
}

impl Group {
    /// The products of the bases whose root of degree `prime^level` seems to lie in the field. It gives up once
    /// the size is below `least`.
    fn narrowed(
        f: &[IBig],
        prime: u32,
        level: u32,
        bases: &[UBig],
        least: u32,
        meter: &mut Meter,
    ) -> Metered<Self> {
        let count = bases.len();
        let generators = (0..count).map(|i| (0..count).map(|j| u32::from(i == j)).collect()).collect();
        let mut group = Self { prime, degree: prime.pow(level), generators, size: level * count as u32 };
        let (mut primes, mut confirmations) = (Primes::new(f, group.degree), 0);
        while group.size >= least && confirmations < CONFIRMATIONS {
            let (p, ring) = primes.next(meter)?;
            let residues: Vec<u32> = bases.iter().map(|base| base % p.get()).collect();
            if !residues.contains(&0) && count_roots(p, &ring, meter)? > 0 {
                confirmations = if group.restrict(p, &residues) { 0 } else { confirmations + 1 };
            }
        }
        Ok(group)
    }

    /// Keeps the members whose radicand is a power modulo `p`. Says whether any went.
    fn restrict(&mut self, p: Prime, residues: &[u32]) -> bool {
        let symbols: Vec<u32> = residues.iter().map(|&base| p.power(base, p.get() / self.degree)).collect();
        let symbol = |exponents: &Vec<u32>| {
            symbols
                .iter()
                .zip(exponents)
                .fold(1, |product, (&s, &k)| p.multiply_add(product, p.power(s, k), 0))
        };
        // The symbols are roots of unity. One of the highest order has all others among its powers.
        let level = |s: u32| (0..).take_while(|&k| p.power(s, self.prime.pow(k)) != 1).count() as u32;
        let values: Vec<u32> = self.generators.iter().map(symbol).collect();
        let Some(pivot) = (0..values.len()).filter(|&i| values[i] != 1).max_by_key(|&i| level(values[i]))
        else {
            return false;
        };
        let (chosen, lost) = (self.generators[pivot].clone(), level(values[pivot]));
        for (generator, value) in self.generators.iter_mut().zip(&values) {
            let times = (0..self.degree).find(|&k| p.multiply_add(*value, p.power(values[pivot], k), 0) == 1);
            let times = times.expect("the roots of unity are cyclic");
            generator.iter_mut().zip(&chosen).for_each(|(a, b)| *a = (*a + times * b) % self.degree);
        }
        self.size -= lost;
        true
    }

    fn members(&self) -> BTreeSet<Vec<u32>> {
        self.generators.iter().fold(BTreeSet::from([vec![0; self.generators.len()]]), |members, generator| {
            let moved = |member: &Vec<u32>, k| {
                member.iter().zip(generator).map(|(a, b)| (a + k * b) % self.degree).collect()
            };
            members.iter().flat_map(|member| (0..self.degree).map(move |k| moved(member, k))).collect()
        })
    }
}
