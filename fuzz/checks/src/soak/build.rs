//! Makes values: constants, single operations, long chains, and the same value in another way.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use truereal::Real;

use super::value::Value;
use super::{Episode, GUARD_BITS};

/// A value outside 2 to this power is not kept, so all kept values are clear of zero.
const RANGE: i64 = 24;

impl Episode {
    pub(super) fn fraction(&self, x: impl Into<RBig>) -> Value {
        Value::fraction(x.into(), self.bits + GUARD_BITS)
    }

    fn ratio(&mut self, bits: u32) -> Value {
        let [top, bottom] = [(); 2].map(|()| self.random.u128(1 << (bits - 1)..=2 << bits));
        self.fraction(RBig::from_parts(top.into(), bottom.into()))
    }

    /// A positive number.
    pub(super) fn constant(&mut self) -> Value {
        let bits = self.pick(&[2, 2, 4, 4, 15, 30, 62, 100]);
        match self.random.u8(..6) {
            0 => {
                let x = self.random.f64() + 0.5;
                Value {
                    real: x.try_into().expect("finite"),
                    ..self.fraction(RBig::try_from(x).expect("finite"))
                }
            }
            1 | 2 if self.has_roots => {
                let radicand = self.pick(&[2, 2, 3, 5, 6, 8]);
                self.fraction(radicand).root(2)
            }
            _ => self.ratio(bits),
        }
    }

    pub(super) fn is_usable(value: &Value) -> bool {
        value.model.size().abs() <= RANGE && value.model.lost_bits() <= GUARD_BITS / 2
    }

    /// One operation on values of the pool.
    pub(super) fn operation(&mut self) -> Value {
        let x = self.any_value();
        let y = if self.random.bool() { self.any_value() } else { self.constant() };
        match self.random.u8(..20) {
            0 if self.has_roots => x.root(self.pick(&[2, 2, 2, 2, 3])),
            1 => x.abs(),
            choice => [Value::plus, Value::minus, Value::times, Value::over][choice as usize % 4](&x, &y),
        }
    }

    /// A recurrence of about this many operations, which loses few bits. Its twin is built apart, and otherwise.
    pub(super) fn chain(&mut self, operations: u32) -> (Value, Real) {
        let (mut x, c, one) =
            (self.any_value().abs(), self.constant().plus(&self.fraction(1)), self.fraction(1));
        let (mut twin, kind) = (x.real.clone(), self.random.u8(..if self.has_roots { 5 } else { 4 }));
        let (end, mut terms) = (x.depth + operations, Vec::new());
        while x.depth < end {
            let bits = self.pick(&[2, 4, 9]);
            let term = self.ratio(bits);
            match kind {
                0 => {
                    let term = term.times(&c);
                    x = x.plus(&term);
                    terms.push(term.real);
                }
                1 => (x, twin) = (x.over(&c).plus(&term), &term.real + twin / &c.real),
                2 => (x, twin) = (one.over(&x.plus(&c)), (&c.real + twin).recip()),
                // It comes back to its start, so its exact form stays short.
                3 => (x, twin) = (x.times(&c).plus(&term).over(&c).minus(&term.over(&c)), twin),
                _ => (x, twin) = (x.plus(&c).root(2), (&c.real + twin).sqrt()),
            }
            if !Self::is_usable(&x) {
                break;
            }
        }
        (x, terms.into_iter().rev().fold(twin, |sum, term| sum + term))
    }

    /// The same value by an identity.
    pub(super) fn twin(&mut self, value: &Value) -> Value {
        let other = if self.random.bool() { self.any_value() } else { self.constant() };
        let (x, y, choice) = (&value.real, &other.real, self.random.u8(..if self.has_roots { 9 } else { 6 }));
        let signed = |size: Real| if value.model.is_negative() { -size } else { size };
        let real = match (choice, &value.model.exact) {
            (0 | 1, Some(exact)) => exact.into(),
            (0 | 2, _) => x + y - y,
            (1 | 3, _) => x * y / y,
            (4, _) => (x + 1) * (y + 1) - x * y - y - 1,
            (5, _) => ((x + y).powi(2) - (x - y).powi(2)) / (y * 4),
            (6, _) => signed((x * x).sqrt()),
            (7, _) => signed(x.abs().sqrt().powi(2)),
            _ => signed((x * x * y.abs()).sqrt() / y.abs().sqrt()),
        };
        let twin = value.joined(&other, real, value.model.clone());
        Value { has_roots: twin.has_roots || choice >= 6, ..twin }
    }

    /// Zero half of the time, and else about 2 to the minus the episode's bits, of either sign.
    pub(super) fn nudge(&mut self) -> RBig {
        if self.random.bool() {
            return RBig::ZERO;
        }
        let bottom = UBig::from(self.pick(&[1_u8, 1, 3, 7])) << (self.bits - self.random.usize(..8));
        RBig::from_parts(IBig::from(self.pick(&[-1, 1])), bottom)
    }
}
