//! Pairwise coprime integers, of whose powers every radicand is a product. They come from gcds alone.
//!
//! When two elements share a factor they are split, and remember their parts. A proof relies only on each
//! element being the product of its parts; coprimality is what makes equal values look equal. Keeping all
//! elements coprime would take quadratic time, so past the first few that waits until a form needs it.

mod integer;
mod small_primes;
mod tree;

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::UBig;
use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use crate::trusted::number::{Meter, Metered, Rational};
use integer::{gcd, remove, words};
use small_primes::PRIMES;
use tree::ProductTree;

pub(super) use integer::{exact_root, least_prime_factor, odd_part};

pub(super) type ElementId = u32;
/// Elements with their exponents.
pub(super) type Parts = SmallVec<[(ElementId, u64); 2]>;

/// The small primes are the first elements.
pub(super) const TWO: ElementId = 0;
/// This many radicands are made coprime as they arrive.
const EAGER_ARRIVALS: usize = 32;

struct BasisElement {
    value: UBig,
    /// Empty until it is split.
    parts: Parts,
}

pub(super) struct Basis {
    elements: Vec<BasisElement>,
    /// The element that each radicand became, once rid of its small primes.
    arrivals: HashMap<UBig, ElementId>,
    /// The first arrival of each square class.
    square_classes: HashMap<u64, ElementId>,
    first_arrivals: ProductTree,
    /// The prime factors of the degrees seen. No element that is whole is a power of one of them.
    degrees: Vec<u32>,
    has_splits: bool,
}

impl Default for Basis {
    fn default() -> Self {
        Self {
            elements: PRIMES.map(|prime| BasisElement { value: prime.into(), parts: Parts::new() }).into(),
            arrivals: HashMap::new(),
            square_classes: HashMap::new(),
            first_arrivals: ProductTree::default(),
            degrees: vec![2],
            has_splits: false,
        }
    }
}

impl Basis {
    pub(super) fn number(&self, element: ElementId) -> Rational {
        Rational::binary(self.value(element).clone(), 0)
    }

    fn value(&self, element: ElementId) -> &UBig {
        &self.elements[element as usize].value
    }

    #[inline]
    pub(super) fn parts(&self, element: ElementId) -> &[(ElementId, u64)] {
        &self.elements[element as usize].parts
    }

    pub(super) fn has_splits(&self) -> bool {
        self.has_splits
    }

    /// A positive integer as a product of elements, which may be split ones.
    pub(super) fn factor(&mut self, mut integer: UBig, meter: &mut Meter) -> Metered<Parts> {
        let mut parts = small_primes::divide_out(&mut integer, meter)?;
        if !integer.is_one() {
            parts.push((self.element_for(integer, meter)?, 1));
        }
        Ok(parts)
    }

    /// A positive integer as the square of a positive number times a product of elements.
    pub(super) fn factor_up_to_squares(
        &mut self,
        mut integer: UBig,
        meter: &mut Meter,
    ) -> Metered<(Rational, Parts)> {
        if let Some(root) = exact_root(&integer, 2, meter)? {
            return Ok((Rational::binary(root, 0), Parts::new()));
        }
        let mut parts = small_primes::divide_out(&mut integer, meter)?;
        let class = small_primes::square_class(&integer, meter)?;
        let known = self.square_classes.get(&class).copied();
        // With the other member of its class, integer = (sqrt(integer other) / other)^2 other.
        let other = known.map_or(UBig::ONE, |element| self.value(element).clone());
        meter.multiply(words(&integer), words(&other))?;
        if let Some(root) = exact_root(&(&integer * &other), 2, meter)? {
            parts.extend(known.map(|element| (element, 1)));
            return Ok((Rational::binary(root, 0).quotient(&Rational::binary(other, 0), meter)?, parts));
        }
        let element = self.element_for(integer, meter)?;
        if class != 0 {
            self.square_classes.entry(class).or_insert(element);
        }
        parts.push((element, 1));
        Ok((Rational::binary(1, 0), parts))
    }

    /// Whether all whole elements are coprime.
    pub(super) fn is_coprime(&self) -> bool {
        self.arrivals.len() <= EAGER_ARRIVALS
    }

    /// Splits these elements until their parts are coprime.
    pub(super) fn make_coprime(&mut self, mut elements: Vec<ElementId>, meter: &mut Meter) -> Metered<()> {
        elements.retain(|&element| element as usize >= PRIMES.len());
        elements.sort_unstable();
        elements.dedup();
        let mut tree = ProductTree::default();
        elements.into_iter().try_for_each(|element| self.admit(element, &mut tree, meter))
    }

    /// Makes sure that no element hides a power that a root of this degree would undo.
    pub(super) fn expect_degree(&mut self, mut degree: u32, meter: &mut Meter) -> Metered<()> {
        while degree > 1 {
            let prime = least_prime_factor(degree.into(), meter)? as u32;
            degree /= prime;
            meter.charge(self.degrees.len() as u64)?;
            if !self.degrees.contains(&prime) {
                self.degrees.push(prime);
                for element in PRIMES.len()..self.elements.len() {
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
        let arrival = self.push(integer.clone());
        self.take_roots(arrival, meter)?;
        if self.first_arrivals.len() < EAGER_ARRIVALS {
            let mut tree = core::mem::take(&mut self.first_arrivals);
            let admitted = self.admit(arrival, &mut tree, meter);
            self.first_arrivals = tree;
            admitted?;
        }
        self.arrivals.insert(integer, arrival);
        Ok(arrival)
    }

    /// Adds an element to a tree whose leaves have coprime parts, and keeps it so.
    fn admit(&mut self, arrival: ElementId, tree: &mut ProductTree, meter: &mut Meter) -> Metered<()> {
        let integer = self.value(arrival).clone();
        let mut coprime = self.whole_parts(tree.sharing_a_factor(&integer, meter)?, meter)?;
        let mut pending = self.whole_parts(vec![arrival], meter)?;
        pending.retain(|element| !coprime.contains(element));
        'pending: while let Some(x) = pending.pop() {
            for place in 0..coprime.len() {
                let common = gcd(self.value(x), self.value(coprime[place]), meter)?;
                if common.is_one() {
                    continue;
                }
                let pair = [coprime.swap_remove(place), x];
                let whole = pair.into_iter().find(|&element| *self.value(element) == common);
                let divisor = whole.unwrap_or_else(|| self.push(common.clone()));
                for element in pair.into_iter().filter(|&element| element != divisor) {
                    let mut rest = self.value(element).clone();
                    let mut parts: Parts = smallvec![(divisor, remove(&mut rest, &common, meter)?)];
                    if !rest.is_one() {
                        parts.push((self.push(rest), 1));
                        pending.push(parts[1].0);
                    }
                    self.split(element, parts);
                }
                pending.push(divisor);
                continue 'pending;
            }
            coprime.push(self.take_roots(x, meter)?);
        }
        tree.add_leaf(arrival, integer, meter)
    }

    /// The distinct whole elements that these are made of.
    fn whole_parts(&self, mut elements: Vec<ElementId>, meter: &mut Meter) -> Metered<Vec<ElementId>> {
        let mut whole = Vec::new();
        while let Some(element) = elements.pop() {
            meter.charge(20)?;
            match self.parts(element) {
                [] => whole.push(element),
                parts => elements.extend(parts.iter().map(|part| part.0)),
            }
        }
        whole.sort_unstable();
        whole.dedup();
        Ok(whole)
    }

    fn push(&mut self, value: UBig) -> ElementId {
        self.elements.push(BasisElement { value, parts: Parts::new() });
        self.elements.len() as ElementId - 1
    }

    fn split(&mut self, element: ElementId, parts: Parts) {
        self.elements[element as usize].parts = parts;
        self.has_splits = true;
    }

    /// Replaces a whole element by its root for as long as it is a power. Returns the last root.
    fn take_roots(&mut self, mut element: ElementId, meter: &mut Meter) -> Metered<ElementId> {
        for place in 0..self.degrees.len() {
            let degree = self.degrees[place];
            meter.charge(5)?;
            while self.parts(element).is_empty()
                && let Some(root) = exact_root(self.value(element), degree, meter)?
            {
                let root = self.push(root);
                self.split(element, smallvec![(root, degree.into())]);
                element = root;
            }
        }
        Ok(element)
    }
}
