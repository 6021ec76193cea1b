//! Pairwise coprime integers, of whose powers every radicand is a product. They come from gcds alone.
//!
//! When a new radicand shares a factor with an element, that element is split, and remembers its parts.
//! A proof relies only on each element being the product of its parts; coprimality is what makes equal
//! values look equal.

use alloc::vec;
use alloc::vec::Vec;

use dashu_int::UBig;
use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::meter::{Meter, Work};
use super::number::{gcd, words};

pub(super) type ElementId = u32;
/// Elements with their exponents.
pub(super) type Parts = SmallVec<[(ElementId, u64); 2]>;

/// The first elements. Trial division by them spares most splits.
const SMALL_PRIMES: [u8; 54] = {
    let (mut primes, mut count, mut candidate) = ([0; 54], 0, 1u8);
    while count < primes.len() {
        candidate += 1;
        let mut tried = 0;
        while tried < count && !candidate.is_multiple_of(primes[tried]) {
            tried += 1;
        }
        if tried == count {
            primes[count] = candidate;
            count += 1;
        }
    }
    primes
};
pub(super) const TWO: ElementId = 0;
/// How many nodes of the product tree make one node of the next level.
const FAN_OUT: usize = 8;

struct Element {
    value: UBig,
    /// Empty until it is split.
    parts: Parts,
}

pub(super) struct Basis {
    elements: Vec<Element>,
    /// The element that each radicand became, once rid of its small primes.
    arrivals: HashMap<UBig, ElementId>,
    /// The same elements in order, which are the leaves of `products`.
    leaves: Vec<ElementId>,
    /// A product tree, level by level. It finds the elements that share a factor without trying each.
    products: Vec<Vec<UBig>>,
    /// The prime factors of the degrees seen. No element that is whole is a power of one of them.
    degrees: Vec<u32>,
    has_splits: bool,
}

impl Default for Basis {
    fn default() -> Self {
        let elements =
            SMALL_PRIMES.iter().map(|&p| Element { value: p.into(), parts: Parts::new() }).collect();
        let (leaves, products) = (Vec::new(), Vec::new());
        Self { elements, arrivals: HashMap::new(), leaves, products, degrees: vec![2], has_splits: false }
    }
}

impl Basis {
    pub(super) fn value(&self, element: ElementId) -> &UBig {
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
    pub(super) fn factor(&mut self, mut integer: UBig, meter: &mut Meter) -> Work<Parts> {
        let mut parts = Parts::new();
        for (first, primes) in (0..).step_by(8).zip(SMALL_PRIMES.chunks(8)) {
            if integer.is_one() {
                return Ok(parts);
            }
            meter.charge(50 + 3 * words(&integer))?;
            let remainder = &integer % primes.iter().map(|&p| u64::from(p)).product::<u64>();
            for (element, &prime) in
                (first..).zip(primes).filter(|(_, p)| remainder.is_multiple_of((**p).into()))
            {
                parts.push((element, remove(&mut integer, &prime.into(), meter)?));
            }
        }
        if !integer.is_one() {
            let known = self.arrivals.get(&integer).copied();
            parts.push((known.map_or_else(|| self.admit(integer, meter), Ok)?, 1));
        }
        Ok(parts)
    }

    /// Makes sure that no element hides a power that a root of this degree would undo.
    pub(super) fn expect_degree(&mut self, mut degree: u32, meter: &mut Meter) -> Work<()> {
        let mut prime = 2;
        while degree > 1 {
            while !degree.is_multiple_of(prime) {
                meter.charge(3)?;
                prime = if prime > degree / prime { degree } else { prime + 1 };
            }
            degree /= prime;
            meter.charge(self.degrees.len() as u64)?;
            if !self.degrees.contains(&prime) {
                self.degrees.push(prime);
                for element in SMALL_PRIMES.len()..self.elements.len() {
                    self.take_roots(element as ElementId, meter)?;
                }
            }
        }
        Ok(())
    }

    fn admit(&mut self, integer: UBig, meter: &mut Meter) -> Work<ElementId> {
        let mut coprime = self.sharing_a_factor(&integer, meter)?;
        let arrival = self.push(integer.clone());
        let mut pending = vec![arrival];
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
        self.arrivals.insert(integer.clone(), arrival);
        self.add_leaf(arrival, integer, meter)?;
        Ok(arrival)
    }

    fn push(&mut self, value: UBig) -> ElementId {
        self.elements.push(Element { value, parts: Parts::new() });
        self.elements.len() as ElementId - 1
    }

    fn split(&mut self, element: ElementId, parts: Parts) {
        self.elements[element as usize].parts = parts;
        self.has_splits = true;
    }

    /// Replaces a whole element by its root for as long as it is a power. Returns the last root.
    fn take_roots(&mut self, mut element: ElementId, meter: &mut Meter) -> Work<ElementId> {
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

    /// The whole elements that are not coprime to an integer.
    fn sharing_a_factor(&self, integer: &UBig, meter: &mut Meter) -> Work<Vec<ElementId>> {
        let mut nodes: Vec<(usize, usize)> = Vec::new();
        for (level, products) in self.products.iter().enumerate() {
            nodes.extend((products.len() / FAN_OUT * FAN_OUT..products.len()).map(|place| (level, place)));
        }
        let (mut suspects, mut found) = (Vec::new(), Vec::new());
        while let Some((level, place)) = nodes.pop() {
            if gcd(&self.products[level][place], integer, meter)?.is_one() {
                continue;
            }
            match level.checked_sub(1) {
                Some(below) => nodes.extend((0..FAN_OUT).map(|child| (below, FAN_OUT * place + child))),
                None => suspects.push(self.leaves[place]),
            }
        }
        while let Some(element) = suspects.pop() {
            meter.charge(10 + found.len() as u64)?;
            match self.parts(element) {
                [] if found.contains(&element) || gcd(self.value(element), integer, meter)?.is_one() => {}
                [] => found.push(element),
                parts => suspects.extend(parts.iter().map(|part| part.0)),
            }
        }
        Ok(found)
    }

    fn add_leaf(&mut self, element: ElementId, mut product: UBig, meter: &mut Meter) -> Work<()> {
        self.leaves.push(element);
        let mut cost = 0;
        for level in 0.. {
            if level == self.products.len() {
                self.products.push(Vec::new());
            }
            let nodes = &mut self.products[level];
            nodes.push(product);
            if !nodes.len().is_multiple_of(FAN_OUT) {
                break;
            }
            product = nodes[nodes.len() - FAN_OUT..].iter().product();
            cost = words(&product) / 2;
        }
        // Charged afterwards, because the tree must not be left half built.
        meter.multiply(cost, cost)
    }
}

/// Divides out a divisor as often as possible, and counts how often.
fn remove(integer: &mut UBig, divisor: &UBig, meter: &mut Meter) -> Work<u64> {
    meter.multiply(words(integer), words(integer))?;
    Ok(integer.remove(divisor).unwrap_or(0) as u64)
}

/// The root of an integer above 1, if it is an integer too.
pub(super) fn exact_root(integer: &UBig, degree: u32, meter: &mut Meter) -> Work<Option<UBig>> {
    let length = words(integer);
    if u64::from(degree) >= 64 * length {
        return Ok(None);
    }
    // Newton's method takes a step for each doubling of the length, and up to `degree` steps to start.
    for _ in 0..if degree == 2 { 2 } else { degree.saturating_add(20) } {
        meter.multiply(length, length)?;
    }
    let root = integer.nth_root(degree as usize);
    Ok((root.pow(degree as usize) == *integer).then_some(root))
}
