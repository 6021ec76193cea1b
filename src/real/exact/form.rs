//! Sums of rational multiples of roots and cosines, and how a person would write them.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use dashu_base::{Abs, BitTest, Gcd, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::error::{Error, Limit};
use crate::guess::surd::SurdTerm;

/// The most characters in an exact form.
pub(super) const MAX_LENGTH: usize = 1_000_000;
pub(super) const TOO_LONG: Error = Error::Limit(Limit::FormLength(MAX_LENGTH as u64));

/// Coefficients that are not zero, each with the text that it multiplies. An empty text is 1, and comes first.
#[derive(Clone)]
pub(super) struct WrittenForm(Vec<(RBig, String)>);

impl WrittenForm {
    pub(super) fn fraction(x: RBig) -> Self {
        Self::multiple(x, String::new())
    }

    pub(super) fn multiple(coefficient: RBig, factor: String) -> Self {
        Self(if coefficient.is_zero() { vec![] } else { vec![(coefficient, factor)] })
    }

    pub(super) fn of_surds(terms: Vec<SurdTerm>) -> Result<Self, Error> {
        allow_digits(terms.iter().map(|term| term.radicand.bit_len()))?;
        let factor = |term: &SurdTerm| {
            if term.degree == 1 { String::new() } else { root(&term.radicand.to_string(), term.degree) }
        };
        Ok(Self(
            terms
                .into_iter()
                .map(|term| (factor(&term), term))
                .map(|(factor, term)| (term.coefficient, factor))
                .collect(),
        ))
    }

    pub(super) fn plus(mut self, other: Self) -> Self {
        for (coefficient, factor) in other.0 {
            match self.0.iter_mut().find(|term| term.1 == factor) {
                Some(term) => term.0 += coefficient,
                None => {
                    self.0.insert(if factor.is_empty() { 0 } else { self.0.len() }, (coefficient, factor))
                }
            }
        }
        self.0.retain(|term| !term.0.is_zero());
        self
    }

    /// For a factor that is not zero.
    pub(super) fn times(mut self, factor: &RBig) -> Self {
        self.0.iter_mut().for_each(|term| term.0 *= factor);
        self
    }

    /// The common factor of the numerators, over the common denominator if no coefficient is whole. It is positive.
    pub(super) fn content(&self) -> RBig {
        let top = self.0.iter().map(|term| term.0.numerator().unsigned_abs()).reduce(Gcd::gcd);
        let top = IBig::from(top.expect("the form is not zero"));
        if self.0.iter().any(|term| term.0.is_int()) {
            return top.into();
        }
        let bottom = self
            .0
            .iter()
            .map(|term| term.0.denominator())
            .fold(UBig::ONE, |common, bottom| bottom / (&common).gcd(bottom) * common);
        RBig::from_parts(top, bottom)
    }

    pub(super) fn to_text(&self) -> Result<String, Error> {
        allow_digits(
            self.0.iter().map(|term| term.0.numerator().bit_len() + term.0.denominator().bit_len()),
        )?;
        let bottoms = || self.0.iter().map(|term| term.0.denominator());
        let shared = bottoms().max().filter(|most| {
            self.0.len() > 1 && bottoms().all(|bottom| !bottom.is_one() && most.is_multiple_of(bottom))
        });
        allowed(match shared {
            Some(bottom) if self.0.iter().all(|term| term.0.is_negative()) => {
                format!("-({})/{bottom}", self.clone().times(&-RBig::from(bottom.clone())).to_text()?)
            }
            Some(bottom) => format!("({})/{bottom}", self.clone().times(&bottom.clone().into()).to_text()?),
            None => self.term_by_term(),
        })
    }

    /// Of two terms, a positive one leads.
    fn term_by_term(&self) -> String {
        let mut terms: Vec<_> = self.0.iter().collect();
        match &mut terms[..] {
            [] => return "0".into(),
            [a, b] if a.0.is_negative() && !b.0.is_negative() => terms.reverse(),
            _ => {}
        }
        let mut text = String::new();
        for (coefficient, factor) in terms {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            text += &product(&coefficient.clone().abs(), factor);
        }
        text
    }
}

/// `3*factor/2`, without the ones.
pub(super) fn product(coefficient: &RBig, factor: &str) -> String {
    let top = match coefficient.numerator() {
        top if factor.is_empty() => top.to_string(),
        top if top.is_one() => factor.into(),
        top => format!("{top}*{factor}"),
    };
    if coefficient.is_int() { top } else { format!("{top}/{}", coefficient.denominator()) }
}

pub(super) fn root(radicand: &str, degree: u32) -> String {
    match degree {
        2 => format!("sqrt({radicand})"),
        3 => format!("cbrt({radicand})"),
        _ => format!("root({radicand}, {degree})"),
    }
}

/// The real root of `f` that has `index` smaller ones.
pub(super) fn root_of(f: &[IBig], index: usize) -> Result<String, Error> {
    let coefficients: Vec<String> = f.iter().rev().map(IBig::to_string).collect();
    allowed(format!("rootof({}, {})", index + 1, coefficients.join(", ")))
}

/// Fails before integers of these lengths in bits are written, if their digits are certainly too many.
pub(super) fn allow_digits(lengths: impl Iterator<Item = usize>) -> Result<(), Error> {
    let digits: u64 = lengths.map(|bits| bits as u64 * 3 / 10).sum();
    if digits > MAX_LENGTH as u64 { Err(TOO_LONG) } else { Ok(()) }
}

fn allowed(text: String) -> Result<String, Error> {
    if text.len() > MAX_LENGTH { Err(TOO_LONG) } else { Ok(text) }
}
