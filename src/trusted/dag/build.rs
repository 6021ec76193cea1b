//! The operations on handles. Building decides nothing and never fails.
//!
//! A result takes the cheapest form that it can: a double, a short fraction, or else a node. An operand whose
//! value is known is replaced by that value, so that its history can be freed.

use alloc::sync::Arc;
use core::convert::identity;

use dashu_int::IBig;

use super::node::{Constant, Handle, Kind, MILESTONE, Node, Operand, Outlook};
use crate::error::Error;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::mode::{bits_of, with_default_mode};
use crate::trusted::interval::{Enclosure, Interval, power_of_two};
use crate::trusted::number::{Meter, Number, Rational, ShortFraction};
use crate::trusted::polynomial::IsolatedRoot;

/// It is far more than a predicate takes, and little enough for the graph to be in the processor's cache.
pub(crate) const RIPE_DEPTH: u32 = 64;

impl Handle {
    pub(crate) fn exact(value: Dyadic) -> Self {
        Self::rational(value.into())
    }

    pub(crate) fn integer(value: IBig) -> Self {
        match i64::try_from(&value).ok().and_then(|value| ShortFraction::new(value, 1)) {
            Some(value) => Self::short(value),
            None => Self::exact(Dyadic::from_parts(value, 0)),
        }
    }

    pub(crate) fn rational(value: Rational) -> Self {
        if let Some(value) = value.to_short() {
            return Self::short(value);
        }
        let interval = guarded(|| value.enclosure().to_interval());
        Self::number(Number::Rational(value), interval)
    }

    /// In the default floating-point mode.
    pub(crate) fn from_number(value: Number, meter: &mut Meter) -> Self {
        if let Some(value) = value.as_rational().and_then(Rational::to_short) {
            return Self::short(value);
        }
        let interval = value.enclosure(meter).map_or(Interval::UNKNOWN, Enclosure::to_interval);
        Self::number(value, interval)
    }

    /// `interval` contains the value, or is unknown.
    fn number(value: Number, interval: Interval) -> Self {
        if interval.is_point() {
            Self::double(interval.lo)
        } else {
            Self::constant(Constant::Number(value), interval)
        }
    }

    pub(crate) fn algebraic(root: Arc<IsolatedRoot>) -> Self {
        let interval = guarded(|| {
            let (lo, hi) = root.bracket();
            Enclosure::hull(lo.enclosure(), hi.enclosure()).to_interval()
        });
        Self::constant(Constant::Algebraic(root), interval)
    }

    /// Zero as a leaf of its own, which can be told from every other zero.
    #[cfg(feature = "simba")]
    pub(crate) fn zero_node() -> Self {
        Self::constant(Constant::Number(Number::Rational(Dyadic::zero().into())), Interval::point(0.0))
    }

    /// A value about which every question fails with this error.
    #[cfg_attr(not(feature = "simba"), allow(dead_code, reason = "only that feature makes such values"))]
    pub(crate) fn undefined(cause: Error) -> Self {
        Self::constant(Constant::Undefined(cause), Interval::UNKNOWN)
    }

    #[inline(always)]
    fn operation(kind: Kind, interval: Interval, left: Self, right: Self) -> Self {
        if interval.is_point() { Self::double(interval.lo) } else { Self::node(kind, interval, left, right) }
    }

    #[inline]
    pub(crate) fn sum(self, other: Self) -> Self {
        self.combined(Kind::Add, other, identity)
    }

    #[inline]
    pub(crate) fn difference(self, other: Self) -> Self {
        self.combined(Kind::Sub, other, identity)
    }

    #[inline]
    pub(crate) fn product(self, other: Self) -> Self {
        self.combined(Kind::Mul, other, identity)
    }

    #[inline]
    pub(crate) fn quotient(self, other: Self) -> Self {
        self.combined(Kind::Div, other, identity)
    }

    /// A sum, difference, product or quotient. A new node that is deep and has a cheap outlook, or at a milestone, is passed through `ripen`.
    ///
    /// Predicates spend their time here, so all but the common cases are left to a tail call. Those hold in any
    /// floating-point mode. It is inlined into the program, where a thread's pool is one load away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn combined(self, kind: Kind, other: Self, ripen: fn(Self) -> Self) -> Self {
        // Each case has its own ending, in which the compiler knows the operands' forms.
        if let Some((a, b)) = self.as_nodes(&other) {
            let quick = match kind {
                _ if kind == Kind::Add || !core::ptr::eq(a, b) => {
                    quick_interval(kind, a.endpoints(), b.endpoints())
                }
                Kind::Mul => a.endpoints().quick_square(),
                _ => None,
            };
            return self.within(quick, other, kind, ripen);
        }
        let neutral = if matches!(kind, Kind::Mul | Kind::Div) { 1.0 } else { 0.0 };
        match (self.as_node(), self.as_double(), other.as_node(), other.as_double()) {
            (_, Some(a), _, Some(b)) => Self::of_doubles(kind, a, b),
            (Some(a), _, _, Some(b)) if b != neutral => {
                let quick = quick_interval(kind, a.endpoints(), Interval::point(b));
                self.within(quick, other, kind, ripen)
            }
            (_, Some(a), Some(b), _) if a != neutral => {
                let quick = quick_interval(kind, Interval::point(a), b.endpoints());
                self.within(quick, other, kind, ripen)
            }
            (None, _, None, _) => Self::any_binary(self, other, kind),
            _ => self.unusual(other, kind, ripen),
        }
    }

    /// [`Self::combined`] for the doubles of two handles.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of_doubles(kind: Kind, a: f64, b: f64) -> Self {
        let quick = match kind {
            Kind::Mul => match Interval::quick_product_of(a, b) {
                None if bits_of(a).min(bits_of(b)) == 0 => return Self::ZERO,
                quick => quick,
            },
            Kind::Div if is_likely_short(a) && is_likely_short(b) => None,
            Kind::Div => Interval::quick_quotient_of(a, b),
            _ => match Interval::quick_sum_of(a, if kind == Kind::Sub { -b } else { b }) {
                Ok(sum) => return Self::double(sum),
                // Past this it may be an integer, which may be short.
                Err(interval) => interval.filter(|rounded| rounded.hi.abs() < power_of_two(52)),
            },
        };
        let (left, right) = (Self::of_own_double(a), Self::of_own_double(b));
        let made = match quick {
            Some(interval) => Self::quick_node(kind, interval, left, right),
            None => Err((left, right)),
        };
        made.unwrap_or_else(|(left, right)| Self::any_binary(left, right, kind))
    }

    /// The node with this interval, if there is one and nothing stands in the way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn within(self, interval: Option<Interval>, other: Self, kind: Kind, ripen: fn(Self) -> Self) -> Self {
        let made = match interval {
            Some(interval) => Self::quick_node(kind, interval, self, other),
            None => Err((self, other)),
        };
        made.unwrap_or_else(|(left, right)| left.binary(right, kind, ripen))
    }

    /// For a node, and a short fraction or a neutral element.
    #[inline(never)]
    fn unusual(self, other: Self, kind: Kind, ripen: fn(Self) -> Self) -> Self {
        let (left, right) = (self.without_history(), other.without_history());
        match kind {
            Kind::Add | Kind::Sub if right.as_double().is_some_and(|x| bits_of(x) == 0) => left,
            _ => Self::any_binary(left, right, kind).ripened(ripen),
        }
    }

    #[inline(never)]
    fn binary(self, other: Self, kind: Kind, ripen: fn(Self) -> Self) -> Self {
        let (left, right) = (self.without_history(), other.without_history());
        let is_telling = |x: f64| x != 0.0 && x != 1.0;
        let ends = match (left.operand(), right.operand()) {
            (Operand::Node(a), Operand::Node(b)) if !core::ptr::eq(a, b) || a.endpoints().is_unknown() => {
                Some((a.endpoints(), b.endpoints()))
            }
            (Operand::Node(a), Operand::Double(b)) if is_telling(b) => {
                Some((a.endpoints(), Interval::point(b)))
            }
            (Operand::Double(a), Operand::Node(b)) if is_telling(a) => {
                Some((Interval::point(a), b.endpoints()))
            }
            _ => None,
        };
        let quick = ends.and_then(|(x, y)| {
            if x.is_unknown() || y.is_unknown() {
                Some(Interval::UNKNOWN)
            } else {
                quick_interval(kind, x, y)
            }
        });
        match quick {
            Some(interval) => Self::node(kind, interval, left, right),
            None => Self::any_binary(left, right, kind),
        }
        .ripened(ripen)
    }

    #[inline(always)]
    fn ripened(self, ripen: fn(Self) -> Self) -> Self {
        let is_ripe = |node: &Node| {
            node.depth() >= RIPE_DEPTH
                && (node.has_outlook(Outlook::Cheap) || node.depth().is_multiple_of(MILESTONE))
        };
        if self.as_node().is_some_and(is_ripe) { ripen(self) } else { self }
    }

    #[inline(never)]
    fn any_binary(left: Self, right: Self, kind: Kind) -> Self {
        let (a, b) = (left.operand(), right.operand());
        let is = |operand: &Self, x: f64| operand.as_double().is_some_and(|y| bits_of(y) == x.to_bits());
        match kind {
            Kind::Add | Kind::Sub if is(&right, 0.0) => return left,
            Kind::Mul | Kind::Div if is(&right, 1.0) => return left,
            Kind::Mul if is(&right, 0.0) && !a.interval().is_unknown() => return right,
            Kind::Mul if is(&left, 0.0) && !b.interval().is_unknown() => return left,
            Kind::Add if is(&left, 0.0) => return right,
            Kind::Mul if is(&left, 1.0) => return right,
            _ => {}
        }
        if let (Kind::Mul, Operand::Double(x), Operand::Double(y)) = (kind, a, b)
            && let Some(product) = Interval::short_product_of(x, y)
        {
            return Self::double(product);
        }
        if let Some(value) = short_result(kind, a, b) {
            return Self::short(value);
        }
        let (x, y, is_same) = (a.interval(), b.interval(), a.is_same_node(b));
        let quick = if is_same || (x.is_point() && y.is_point()) { None } else { quick_interval(kind, x, y) };
        let careful = move || match kind {
            Kind::Sub if is_same && !x.is_unknown() => Interval::point(0.0),
            Kind::Div if is_same && x.excludes_zero() => Interval::point(1.0),
            Kind::Mul if x.is_point() && y.is_point() => Interval::product_of(x.lo, y.lo),
            Kind::Mul if is_same => x.abs() * x.abs(),
            Kind::Mul => x * y,
            Kind::Div => x / y,
            Kind::Sub => x - y,
            _ => x + y,
        };
        let interval = quick.unwrap_or_else(|| guarded(careful));
        Self::operation(kind, interval, left, right)
    }

    pub(crate) fn negated(self) -> Self {
        let operand = self.without_history();
        match operand.operand() {
            Operand::Short(x) => Self::short(x.negated()),
            x => Self::operation(Kind::Neg, -x.interval(), operand, Self::ZERO),
        }
    }

    pub(crate) fn abs(self) -> Self {
        let operand = self.without_history();
        let x = operand.interval();
        if x.lo > 0.0 {
            operand
        } else if let Operand::Short(x) = operand.operand() {
            Self::short(x.negated())
        } else {
            Self::operation(Kind::Abs, guarded(move || x.abs()), operand, Self::ZERO)
        }
    }

    pub(crate) fn root(self, degree: u32) -> Self {
        let operand = self.without_history();
        if degree == 1 {
            return operand;
        }
        let x = operand.interval();
        Self::operation(Kind::Root, guarded(move || x.root(degree)), operand, Self::double(degree.into()))
    }

    /// By repeated squaring. The power 0 is 1 only where the base is defined.
    pub(crate) fn power(self, exponent: i64) -> Self {
        let size = exponent.unsigned_abs();
        let Some(top_bit) = size.checked_ilog2() else { return self.product(Self::ZERO).sum(Self::ONE) };
        let power = (0..top_bit).rev().fold(self.clone(), |power, bit| {
            let square = power.clone().product(power);
            if size >> bit & 1 == 1 { square.product(self.clone()) } else { square }
        });
        if exponent < 0 { Self::ONE.quotient(power) } else { power }
    }
}

#[inline(always)]
fn quick_interval(kind: Kind, a: Interval, b: Interval) -> Option<Interval> {
    match kind {
        Kind::Add => a.quick_add(b),
        Kind::Sub => a.quick_add(-b),
        Kind::Mul => a.quick_mul(b),
        _ => a.quick_div(b),
    }
}

#[inline(always)]
fn guarded(interval: impl FnOnce() -> Interval) -> Interval {
    with_default_mode(interval).unwrap_or(Interval::UNKNOWN)
}

#[inline(always)]
fn is_likely_short(x: f64) -> bool {
    x.to_bits() as u32 & 0x1f_ffff == 0 || (x as i64) as f64 == x
}

/// The result in machine words, if the operands are worth trying and it fits.
///
/// Two doubles are tried if they are integers, or have few bits and are divided. Measured data has all 53 bits,
/// outgrows the words at the next step, and is better off without the gcd.
#[inline(always)]
fn short_result(kind: Kind, a: Operand<'_>, b: Operand<'_>) -> Option<ShortFraction> {
    let (a, b) = match (a, b) {
        (Operand::Short(a), Operand::Short(b)) => (a, b),
        (Operand::Short(a), Operand::Double(b)) => (a, ShortFraction::of_double(b)?),
        (Operand::Double(a), Operand::Short(b)) => (ShortFraction::of_double(a)?, b),
        (Operand::Double(a), Operand::Double(b)) => {
            if !(is_likely_short(a) && is_likely_short(b)) {
                return None;
            }
            let is_plain = |x: &ShortFraction| x.parts().1 == 1 || (kind == Kind::Div && x.is_small());
            (ShortFraction::of_double(a).filter(is_plain)?, ShortFraction::of_double(b).filter(is_plain)?)
        }
        _ => return None,
    };
    match kind {
        Kind::Add => a.sum(b),
        Kind::Sub => a.sum(b.negated()),
        Kind::Mul => a.product(b),
        _ => a.quotient(b),
    }
}
