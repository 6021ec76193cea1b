//! Keeps the elements of a [`Basis`] pairwise coprime, by gcds alone.
//!
//! When two elements share a factor they are split. Keeping all elements coprime would take quadratic time, so past
//! the first few that waits until a form needs it.

mod tree;

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::UBig;
use hashbrown::HashMap;
use smallvec::smallvec;

use super::integers::{exact_root, gcd, remove, words};
use super::small_primes::{self, PRIMES};
use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::prime_divisors;
use crate::trusted::prove::{Basis, ElementId, Parts};
use tree::ProductTree;

/// This many radicands are made coprime as they arrive.
const EAGER_ARRIVALS: usize = 32;

pub(crate) struct Splitter {
    /// The small primes are its first elements.
    pub(crate) basis: Basis,
    /// The element that each radicand became, once rid of its small primes.
    arrivals: HashMap<UBig, ElementId>,
    /// The first arrival of each square class.
    square_classes: HashMap<u64, ElementId>,
    first_arrivals: ProductTree,
    /// The prime factors of the degrees seen. No element that is whole is a power of one of them.
    degrees: Vec<u32>,
}

impl Default for Splitter {
    fn default() -> Self {
        Self {
            basis: Basis::new(&PRIMES[1..]),
            arrivals: HashMap::new(),
            square_classes: HashMap::new(),
            first_arrivals: ProductTree::default(),
            degrees: vec![2],
        }
    }
}

impl Splitter {
    /// A positive integer as a product of elements, which may be split ones.
    pub(crate) fn factor(&mut self, mut integer: UBig, meter: &mut Meter) -> Metered<Parts> {
        let mut parts = small_primes::divide_out(&mut integer, meter)?;
        if !integer.is_one() {
            parts.push((self.element_for(integer, meter)?, 1));
        }
        Ok(parts)
    }

    /// A positive integer as the square of a fraction, with this numerator and denominator, times a product of elements.
    pub(crate) fn factor_up_to_squares(
        &mut self,
        mut integer: UBig,
        meter: &mut Meter,
    ) -> Metered<([UBig; 2], Parts)> {
        if let Some(root) = exact_root(&integer, 2, meter)? {
            return Ok(([root, UBig::ONE], Parts::new()));
        }
        let mut parts = small_primes::divide_out(&mut integer, meter)?;
        if integer.is_one() || self.arrivals.contains_key(&integer) {
            parts.extend(self.arrivals.get(&integer).map(|&element| (element, 1)));
            return Ok(([UBig::ONE; 2], parts));
        }
        let class = small_primes::square_class(&integer, meter)?;
        let known = self.square_classes.get(&class).copied();
        // With the other member of its class, integer = (sqrt(integer other) / other)^2 other.
        let other = known.map_or(UBig::ONE, |element| self.basis.value(element).clone());
        meter.multiply(words(&integer), words(&other))?;
        if let Some(root) = exact_root(&(&integer * &other), 2, meter)? {
            parts.extend(known.map(|element| (element, 1)));
            return Ok(([root, other], parts));
        }
        let element = self.element_for(integer, meter)?;
        if class != 0 {
            self.square_classes.entry(class).or_insert(element);
        }
        parts.push((element, 1));
        Ok(([UBig::ONE; 2], parts))
    }

    /// Whether all whole elements are coprime.
    pub(crate) fn is_coprime(&self) -> bool {
        self.arrivals.len() <= EAGER_ARRIVALS
    }

    /// Splits these elements until their parts are coprime.
    pub(crate) fn make_coprime(&mut self, mut elements: Vec<ElementId>, meter: &mut Meter) -> Metered<()> {
        elements.retain(|&element| element as usize >= PRIMES.len());
        elements.sort_unstable();
        elements.dedup();
        let mut tree = ProductTree::default();
        elements.into_iter().try_for_each(|element| self.admit(element, &mut tree, meter))
    }

    /// Makes sure that no element hides a power that a root of this degree would undo.
    pub(crate) fn expect_degree(&mut self, degree: u32, meter: &mut Meter) -> Metered<()> {
        meter.charge(u64::from(degree.isqrt()) * 4)?;
        for prime in prime_divisors(degree) {
            meter.charge(self.degrees.len() as u64)?;
            if !self.degrees.contains(&prime) {
                self.degrees.push(prime);
                for element in PRIMES.len()..self.basis.len() {
                    self.take_roots(element as ElementId, meter)?;
                }
            }
        }
        Ok(())
    }

    fn element_for(&mut self, integer: UBig, meter: &mut Meter) -> Metered<ElementId> {
        if let Some(&element) = self.arrivals.get(&integer) {
            return Ok(element);
        }
        let arrival = self.basis.push(integer.clone());
        self.take_roots(arrival, meter)?;
        if self.arrivals.len() < EAGER_ARRIVALS {
            let mut tree = core::mem::take(&mut self.first_arrivals);
            let admitted = self.admit(arrival, &mut tree, meter);
            self.first_arrivals = tree;
            admitted?;
        }
        self.arrivals.insert(integer, arrival);
        Ok(arrival)
    }

    /// Makes an element's parts coprime to those of a tree's leaves. Only new parts become leaves, so that a factor
    /// that many elements share is found in one place.
    fn admit(&mut self, arrival: ElementId, tree: &mut ProductTree, meter: &mut Meter) -> Metered<()> {
        let sharing = tree.sharing_a_factor(self.basis.value(arrival), meter)?;
        let mut coprime = self.whole_parts(sharing.clone(), meter)?;
        let mut pending = self.whole_parts(vec![arrival], meter)?;
        pending.retain(|element| !coprime.contains(element));
        'pending: while let Some(x) = pending.pop() {
            for place in 0..coprime.len() {
                let common = gcd(self.basis.value(x), self.basis.value(coprime[place]), meter)?;
                if common.is_one() {
                    continue;
                }
                let pair = [coprime.swap_remove(place), x];
                let whole = pair.into_iter().find(|&element| *self.basis.value(element) == common);
                let divisor = whole.unwrap_or_else(|| self.basis.push(common.clone()));
                for element in pair.into_iter().filter(|&element| element != divisor) {
                    let mut rest = self.basis.value(element).clone();
                    let mut parts: Parts = smallvec![(divisor, remove(&mut rest, &common, meter)?)];
                    if !rest.is_one() {
                        parts.push((self.basis.push(rest), 1));
                        pending.push(parts[1].0);
                    }
                    self.basis.split(element, parts)?;
                }
                pending.push(divisor);
                continue 'pending;
            }
            coprime.push(self.take_roots(x, meter)?);
        }
        let old = self.whole_parts(sharing, meter)?;
        let mut new = self
            .whole_parts(vec![arrival], meter)?
            .into_iter()
            .filter(|part| old.binary_search(part).is_err());
        new.try_for_each(|part| tree.add_leaf(part, self.basis.value(part).clone(), meter))
    }

    /// The distinct whole elements that these are made of.
    fn whole_parts(&self, mut elements: Vec<ElementId>, meter: &mut Meter) -> Metered<Vec<ElementId>> {
        let mut whole = Vec::new();
        while let Some(element) = elements.pop() {
            meter.charge(20)?;
            match self.basis.parts(element) {
                [] => whole.push(element),
                parts => elements.extend(parts.iter().map(|part| part.0)),
            }
        }
        whole.sort_unstable();
        whole.dedup();
        Ok(whole)
    }

    /// Replaces a whole element by its root for as long as it is a power. Returns the last root.
    fn take_roots(&mut self, mut element: ElementId, meter: &mut Meter) -> Metered<ElementId> {
        for place in 0..self.degrees.len() {
            let degree = self.degrees[place];
            meter.charge(5)?;
            while self.basis.parts(element).is_empty()
                && let Some(root) = exact_root(self.basis.value(element), degree, meter)?
            {
                let root = self.basis.push(root);
                self.basis.split(element, smallvec![(root, degree.into())])?;
                element = root;
            }
        }
        Ok(element)
    }
}
