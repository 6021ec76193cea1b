//! Composes maps whose entries are single words, in place and without allocating: the lowest levels of a
//! product tree, where bookkeeping would cost more than arithmetic.

use super::map::Map;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::restructure::mobius::Step;

/// The most digits of a block's entries. Past this, balanced products are cheaper than linear passes.
const DIGITS: usize = 16;

/// The matrix `[A, B, C, D]`, with entries below `2^bits` in magnitude.
#[derive(Clone, Copy, Debug)]
pub(super) struct WordMap {
    entries: [i64; 4],
    pub(super) bits: u64,
}

impl WordMap {
    /// With this, two products of an entry and a digit, and a carry, stay well within an `i128`.
    pub(super) const MAX_BITS: u64 = 62;
    const IDENTITY: Self = Self { entries: [1, 0, 0, 1], bits: 0 };

    /// The step whose other operand is `f/g`, where both are below `2^bits`.
    #[inline]
    pub(super) fn step(step: Step, (f, g): (i64, i64), bits: u64) -> Self {
        debug_assert!(bits <= Self::MAX_BITS);
        // A table, since a branch on the step would often be mispredicted.
        let (zero, top, minus_top, bottom, minus_bottom) = (0, 1, 2, 3, 4);
        let positions: [u8; 4] = match step {
            Step::Add => [bottom, top, zero, bottom],
            Step::Sub => [bottom, minus_top, zero, bottom],
            Step::SubFrom => [minus_bottom, top, zero, bottom],
            Step::Mul => [top, zero, zero, bottom],
            Step::Div => [bottom, zero, zero, top],
            Step::DivInto => [zero, top, bottom, zero],
        };
        let value = |entry: usize| [0, f, -f, g, -g][usize::from(positions[entry])];
        Self { entries: [value(0), value(1), value(2), value(3)], bits }
    }

    /// `X -> self(inner(X))`, if its entries are sure to fit.
    #[inline]
    fn after(self, inner: Self) -> Option<Self> {
        (self.bits + inner.bits < Self::MAX_BITS).then(|| {
            let ([p, q, r, s], [a, b, c, d]) = (self.entries, inner.entries);
            let entries = [p * a + q * c, p * b + q * d, r * a + s * c, r * b + s * d];
            let all = entries.iter().fold(0, |all, entry| all | entry.unsigned_abs());
            Self { entries, bits: u64::from(64 - all.leading_zeros()) }
        })
    }
}

/// A composition of word maps.
pub(super) struct Block {
    /// The outermost maps, for as long as their composition fits words.
    outer: WordMap,
    /// The matrix of the others in base `2^64`, lowest first. Digits are signed, so entries need no sign.
    digits: [[i64; 4]; DIGITS + 1],
    /// The digits in use; zero if there are no such maps.
    len: usize,
    is_triangular: bool,
}

impl Default for Block {
    fn default() -> Self {
        Self { outer: WordMap::IDENTITY, digits: [[0; 4]; DIGITS + 1], len: 0, is_triangular: true }
    }
}

impl Block {
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.len >= DIGITS
    }

    /// Puts a map on the outside of a block that is not full.
    #[inline]
    pub(super) fn push(&mut self, map: WordMap) {
        self.outer = match map.after(self.outer) {
            Some(both) => both,
            None => {
                self.absorb_outer();
                map
            }
        };
    }

    /// Multiplies the digits by the outer map, which adds at most one digit.
    #[inline]
    fn absorb_outer(&mut self) {
        let [p, q, r, s] = self.outer.entries;
        if self.len == 0 {
            (self.digits[0], self.len, self.is_triangular) = ([p, q, r, s], 1, r == 0);
            return;
        }
        self.is_triangular &= r == 0;
        let times = |x: i64, y: i64| i128::from(x) * i128::from(y);
        if self.is_triangular {
            self.pass(|[a, b, _, d]| [times(p, a), times(p, b) + times(q, d), 0, times(s, d)]);
        } else {
            let dot = |w, x, y, z| times(w, x) + times(y, z);
            self.pass(|[a, b, c, d]| [dot(p, a, q, c), dot(p, b, q, d), dot(r, a, s, c), dot(r, b, s, d)]);
        }
    }

    #[inline(always)]
    fn pass(&mut self, products: impl Fn([i64; 4]) -> [i128; 4]) {
        let mut carries = [0; 4];
        for digits in &mut self.digits[..self.len] {
            let products = products(*digits);
            for entry in 0..4 {
                let sum = products[entry] + i128::from(carries[entry]);
                digits[entry] = sum as i64;
                // A negative digit has borrowed 2^64.
                carries[entry] = (sum >> 64) as i64 - (digits[entry] >> 63);
            }
        }
        self.digits[self.len] = carries;
        self.len += usize::from(carries.iter().fold(0, |all, carry| all | carry) != 0);
    }

    /// Empties the block, and returns its composition if it held anything.
    #[inline]
    pub(super) fn take(&mut self) -> Option<Map> {
        if self.outer.bits == 0 {
            return None;
        }
        self.absorb_outer();
        let [a, b, c, d] = [0, 1, 2, 3].map(|entry| self.entry(entry));
        (self.outer, self.len) = (WordMap::IDENTITY, 0);
        Some(Map { a, b, c, d })
    }

    fn entry(&self, entry: usize) -> Dyadic {
        let digits = self.digits[..self.len].iter().map(|digits| digits[entry]);
        // All lower digits together are less than one unit of the highest.
        let Some(highest) = digits.clone().rfind(|&digit| digit != 0) else { return Dyadic::zero() };
        let (mut limbs, mut borrow) = ([0; DIGITS + 1], 0);
        for (limb, digit) in limbs.iter_mut().zip(digits.map(i128::from)) {
            let sum = borrow + if highest < 0 { -digit } else { digit };
            (*limb, borrow) = (sum as u64, sum >> 64);
        }
        Dyadic::from_limbs(highest < 0, &limbs[..self.len], 0)
    }
}
