//! Products of powers of generators, each stored once.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_base::Gcd;
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Algebra;
use super::basis::ElementId;
use crate::trusted::bigfloat::gcd_u64;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, MAX_WORDS, Metered, Rational};

/// Something that is raised to a power. The greatest is eliminated first, and is never part of a lesser one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Generator {
    /// A value of which only an enclosure is known. Its powers are whole.
    Opaque(u32),
    /// A root of a polynomial. Its powers are whole, and below the degree.
    Algebraic(u32),
    /// An element of the coprime basis. Its powers lie between 0 and 1.
    Integer(ElementId),
    /// A positive radicand that is not a number. Its powers lie between 0 and 1.
    Nested(u32),
}

impl Generator {
    /// Whether it is positive and takes fractional powers.
    pub(super) fn is_radicand(self) -> bool {
        matches!(self, Self::Integer(_) | Self::Nested(_))
    }
}

/// An exponent in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Power {
    pub(super) numerator: i64,
    pub(super) denominator: i64,
}

impl Power {
    pub(super) const ZERO: Self = Self::whole(0);

    pub(super) const fn whole(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }

    /// The denominator is positive.
    pub(super) fn new(numerator: i128, denominator: i128) -> Metered<Self> {
        let narrow =
            |x: i128| if x.unsigned_abs() <= 1 << 62 { Ok(x as i64) } else { Err(Failure::TooCostly) };
        if denominator == 1 {
            return narrow(numerator).map(Self::whole);
        }
        if let (Ok(numerator), Ok(denominator)) = (narrow(numerator), narrow(denominator)) {
            let common = gcd_u64(numerator.unsigned_abs(), denominator as u64) as i64;
            return Ok(Self { numerator: numerator / common, denominator: denominator / common });
        }
        let common = numerator.unsigned_abs().gcd(denominator as u128) as i128;
        Ok(Self { numerator: narrow(numerator / common)?, denominator: narrow(denominator / common)? })
    }

    fn wide(self) -> (i128, i128) {
        (self.numerator.into(), self.denominator.into())
    }

    fn plus(self, other: Self) -> Metered<Self> {
        let ((a, b), (c, d)) = (self.wide(), other.wide());
        Self::new(a * d + c * b, b * d)
    }

    pub(super) fn minus(self, other: Self) -> Metered<Self> {
        self.plus(other.negated())
    }

    pub(super) fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    pub(super) fn times(self, other: Self) -> Metered<Self> {
        Self::new(self.wide().0 * other.wide().0, self.wide().1 * other.wide().1)
    }

    pub(super) fn over(self, degree: u32) -> Metered<Self> {
        Self::new(self.wide().0, self.wide().1 * i128::from(degree))
    }
}

impl Ord for Power {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.wide().0 * other.wide().1).cmp(&(other.wide().0 * self.wide().1))
    }
}

impl PartialOrd for Power {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(super) type Raised = (Generator, Power);
pub(super) type Factors = SmallVec<[Raised; 8]>;
pub(super) type MonomialId = u32;
/// The empty product.
pub(super) const UNIT: MonomialId = 0;
/// A monomial, and the whole powers of integers that were taken out of it.
pub(super) type ScaledMonomial = (MonomialId, Option<Rc<Rational>>);

/// The table of products is emptied at this size.
const MAX_PRODUCTS: usize = 1 << 19;

struct Monomial {
    /// In the order of the generators.
    factors: Rc<[Raised]>,
    /// The greatest generator whose power is too high, and must be rewritten in lesser terms.
    excess: Option<Raised>,
    enclosure: Option<Enclosure>,
}

pub(super) struct Monomials {
    list: Vec<Monomial>,
    places: HashMap<Rc<[Raised]>, MonomialId>,
    products: HashMap<(MonomialId, MonomialId), ScaledMonomial>,
    words: u64,
}

impl Default for Monomials {
    fn default() -> Self {
        let unit = Monomial { factors: Rc::new([]), excess: None, enclosure: Some(Enclosure::point(1.0)) };
        Self { list: vec![unit], places: HashMap::new(), products: HashMap::new(), words: 0 }
    }
}

impl Algebra<'_> {
    #[inline]
    pub(super) fn factors(&self, monomial: MonomialId) -> &[Raised] {
        &self.tables.monomials.list[monomial as usize].factors
    }

    #[inline]
    pub(super) fn excess(&self, monomial: MonomialId) -> Option<Raised> {
        self.tables.monomials.list[monomial as usize].excess
    }

    pub(super) fn power_in(&self, monomial: MonomialId, generator: Generator) -> Power {
        self.factors(monomial)
            .iter()
            .rfind(|factor| factor.0 == generator)
            .map_or(Power::ZERO, |factor| factor.1)
    }

    /// Whether one of its integers has been split since it was made.
    #[inline]
    pub(super) fn is_stale(&self, monomial: MonomialId) -> bool {
        let basis = &self.tables.splitter.basis;
        let is_split =
            |factor: &Raised| matches!(factor.0, Generator::Integer(b) if !basis.parts(b).is_empty());
        basis.has_splits() && self.factors(monomial).iter().any(is_split)
    }

    /// The same product with each generator once, in order, and with no integer that has been split.
    pub(super) fn collected(&mut self, mut pending: Factors) -> Metered<Factors> {
        let mut whole_elements = Factors::new();
        while let Some((generator, power)) = pending.pop() {
            self.meter.charge(50)?;
            match generator {
                Generator::Integer(element) if !self.tables.splitter.basis.parts(element).is_empty() => {
                    for &(part, count) in self.tables.splitter.basis.parts(element) {
                        let (above, below) = power.wide();
                        pending
                            .push((Generator::Integer(part), Power::new(above * i128::from(count), below)?));
                    }
                }
                _ => whole_elements.push((generator, power)),
            }
        }
        whole_elements.sort_unstable_by_key(|factor| factor.0);
        for like in whole_elements.chunk_by(|a, b| a.0 == b.0) {
            let power = like[1..].iter().try_fold(like[0].1, |sum, factor| sum.plus(factor.1))?;
            pending.extend((power.numerator != 0).then_some((like[0].0, power)));
        }
        Ok(pending)
    }

    /// The product of any factors, in which only integers end with a negative power.
    pub(super) fn monomial(&mut self, factors: Factors) -> Metered<ScaledMonomial> {
        let (mut factors, mut scale) = (self.collected(factors)?, None::<Rational>);
        for &mut (generator, ref mut power) in &mut factors {
            let whole = power.numerator.div_euclid(power.denominator);
            if let (Generator::Integer(element), true) = (generator, whole != 0) {
                let taken = self.tables.splitter.basis.number(element).whole_power(whole, &mut self.meter)?;
                scale = Some(match scale {
                    Some(scale) => scale.tidy_product(&taken, &mut self.meter)?,
                    None => taken,
                });
                power.numerator = power.numerator.rem_euclid(power.denominator);
            }
            debug_assert!(power.numerator >= 0);
        }
        factors.retain(|factor| factor.1.numerator != 0);
        Ok((self.intern(&factors)?, scale.map(Rc::new)))
    }

    fn intern(&mut self, factors: &[Raised]) -> Metered<MonomialId> {
        if factors.is_empty() {
            return Ok(UNIT);
        }
        if let Some(&monomial) = self.tables.monomials.places.get(factors) {
            return Ok(monomial);
        }
        self.meter.charge(150)?;
        let is_excess =
            |factor: &&Raised| self.relation(factor.0).is_some_and(|(limit, _)| factor.1 >= limit);
        let excess = factors.iter().rfind(is_excess).copied();
        let table = &mut self.tables.monomials;
        table.words += 16 + 3 * factors.len() as u64;
        if table.words > MAX_WORDS {
            return Err(Failure::TooCostly);
        }
        let (monomial, factors) = (table.list.len() as MonomialId, Rc::<[Raised]>::from(factors));
        table.places.insert(Rc::clone(&factors), monomial);
        table.list.push(Monomial { factors, excess, enclosure: None });
        Ok(monomial)
    }

    #[inline]
    pub(super) fn monomial_product(&mut self, a: MonomialId, b: MonomialId) -> Metered<ScaledMonomial> {
        let key = (a.min(b), a.max(b));
        if key.0 == UNIT {
            return Ok((key.1, None));
        }
        if let Some(product) = self.tables.monomials.products.get(&key) {
            return Ok(product.clone());
        }
        let product = self.monomial(self.factors(a).iter().chain(self.factors(b)).copied().collect())?;
        let products = &mut self.tables.monomials.products;
        if products.len() >= MAX_PRODUCTS {
            products.clear();
        }
        if product.1.as_ref().is_none_or(|scale| scale.size() <= 16) {
            products.insert(key, product.clone());
        }
        Ok(product)
    }

    /// The monomial times one more factor.
    pub(super) fn shifted(&mut self, monomial: MonomialId, by: Raised) -> Metered<ScaledMonomial> {
        self.monomial(self.factors(monomial).iter().copied().chain([by]).collect())
    }

    pub(super) fn monomial_enclosure(&mut self, monomial: MonomialId) -> Metered<Enclosure> {
        if let Some(enclosure) = self.tables.monomials.list[monomial as usize].enclosure {
            return Ok(enclosure);
        }
        self.meter.charge(100 * self.factors(monomial).len() as u64)?;
        let enclosure =
            self.factors(monomial).iter().fold(Enclosure::point(1.0), |product, &(generator, power)| {
                let base = match generator {
                    Generator::Opaque(place) => self.tables.opaque[place as usize],
                    Generator::Algebraic(place) => self.tables.algebraic[place as usize].enclosure,
                    Generator::Integer(element) => self.tables.splitter.basis.number(element).enclosure(),
                    Generator::Nested(place) => self.tables.nested[place as usize].enclosure,
                };
                product * raised(base, power)
            });
        self.tables.monomials.list[monomial as usize].enclosure = Some(enclosure);
        Ok(enclosure)
    }
}

/// A positive power of an enclosure.
pub(super) fn raised(mut base: Enclosure, Power { numerator, mut denominator }: Power) -> Enclosure {
    while denominator % 2 == 0 {
        (base, denominator) = (base.root(2), denominator / 2);
    }
    if denominator > 1 {
        base = u32::try_from(denominator).map_or(Enclosure::UNKNOWN, |degree| base.root(degree));
    }
    (0..numerator.ilog2()).rev().fold(base, |power, bit| {
        let square = power.abs() * power.abs();
        if numerator >> bit & 1 == 1 { square * base } else { square }
    })
}
