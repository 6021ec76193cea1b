//! The shared, immutable graph: nodes, handles to them, and what questions leave behind in them.

mod memo;
mod node;
mod numbering;
mod pool;

use alloc::sync::Arc;

use dashu_int::IBig;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Interval;
use crate::trusted::polynomial::IsolatedRoot;

pub(crate) use memo::{CachedBall, Memo};
pub(crate) use node::{Handle, Kind, Node, Operand};
pub(crate) use numbering::Numbering;

/// Building decides nothing and never fails. A result that the filter shows to be a double needs no node.
impl Handle {
    pub(crate) fn exact(value: Dyadic) -> Self {
        Self::constant(value.enclosure().to_interval(), Memo::Dyadic(value))
    }

    pub(crate) fn algebraic(root: Arc<IsolatedRoot>) -> Self {
        let (lo, hi) = root.bracket();
        Self::constant(lo.enclosure().hull(hi.enclosure()).to_interval(), Memo::Algebraic(root))
    }

    fn constant(interval: Interval, value: Memo) -> Self {
        let handle = Self::operation(Kind::Constant, interval, Self::double(0.0), Self::double(0.0));
        if let Operand::Node(node) = handle.operand() {
            node.remember(value);
        }
        handle
    }

    #[inline(always)]
    fn operation(kind: Kind, interval: Interval, left: Self, right: Self) -> Self {
        if interval.is_point() { Self::double(interval.lo) } else { Self::node(kind, interval, left, right) }
    }

    // Predicates spend their time in the next three. Each leaves all but its common case to a tail call. They are
    // `inline` so that they are compiled into the program, where a thread's pool is one load away.

    #[inline]
    pub(crate) fn sum(self, other: Self) -> Self {
        self.signed_sum::<false>(other)
    }

    #[inline]
    pub(crate) fn difference(self, other: Self) -> Self {
        self.signed_sum::<true>(other)
    }

    #[inline]
    pub(crate) fn product(self, other: Self) -> Self {
        let quick = match (self.operand(), other.operand()) {
            (Operand::Double(a), Operand::Double(b)) => match Interval::quick_product_of(a, b) {
                Some(interval) => return Self::node(Kind::Mul, interval, self, other),
                None => None,
            },
            (a, b) if a.is_same_node(b) => None,
            (a, b) => a.endpoints().quick_mul(b.endpoints()),
        };
        match quick {
            Some(interval) => Self::node(Kind::Mul, interval, self, other),
            None => self.careful(Kind::Mul, other),
        }
    }

    #[inline(always)]
    fn signed_sum<const MINUS: bool>(self, other: Self) -> Self {
        let kind = if MINUS { Kind::Sub } else { Kind::Add };
        let quick = match (self.operand(), other.operand()) {
            (Operand::Double(a), Operand::Double(b)) => {
                let b = if MINUS { -b } else { b };
                match (Interval::exact_sum_of(a, b), Interval::around(a + b)) {
                    (Some(sum), _) => return Self::double(sum),
                    (None, Some(interval)) => return Self::node(kind, interval, self, other),
                    (None, None) => None,
                }
            }
            (a, b) => a.endpoints().quick_add(if MINUS { -b.endpoints() } else { b.endpoints() }),
        };
        match quick {
            Some(interval) => Self::node(kind, interval, self, other),
            None => self.careful(kind, other),
        }
    }

    /// Any sum, difference or product.
    #[inline(never)]
    fn careful(self, kind: Kind, other: Self) -> Self {
        let (a, b) = (self.interval(), other.interval());
        let interval = match kind {
            Kind::Mul if a.is_point() && b.is_point() => Interval::product_of(a.lo, b.lo),
            Kind::Mul if self.operand().is_same_node(other.operand()) => a.abs() * a.abs(),
            Kind::Mul => a * b,
            Kind::Sub => a - b,
            _ => a + b,
        };
        Self::operation(kind, interval, self, other)
    }

    pub(crate) fn quotient(self, other: Self) -> Self {
        Self::operation(Kind::Div, self.interval() / other.interval(), self, other)
    }

    pub(crate) fn negated(self) -> Self {
        Self::operation(Kind::Neg, -self.interval(), self, Self::double(0.0))
    }

    pub(crate) fn abs(self) -> Self {
        let interval = self.interval();
        if interval.lo >= 0.0 {
            self
        } else {
            Self::operation(Kind::Abs, interval.abs(), self, Self::double(0.0))
        }
    }

    pub(crate) fn root(self, degree: u32) -> Self {
        if degree == 1 {
            return self;
        }
        Self::operation(Kind::Root, self.interval().root(degree), self, Self::double(degree.into()))
    }

    pub(crate) fn integer(value: IBig) -> Self {
        Self::exact(Dyadic::from_parts(value, 0))
    }

    /// By repeated squaring. The power 0 is 1 only where the base is defined.
    pub(crate) fn power(self, exponent: i64) -> Self {
        let size = exponent.unsigned_abs();
        let Some(top_bit) = size.checked_ilog2() else {
            return self.product(Self::double(0.0)).sum(Self::double(1.0));
        };
        let power = (0..top_bit).rev().fold(self.clone(), |power, bit| {
            let square = power.clone().product(power);
            if size >> bit & 1 == 1 { square.product(self.clone()) } else { square }
        });
        if exponent < 0 { Self::double(1.0).quotient(power) } else { power }
    }

    #[inline]
    pub(crate) fn interval(&self) -> Interval {
        self.operand().interval()
    }
}

impl Operand<'_> {
    #[inline(always)]
    pub(crate) fn interval(self) -> Interval {
        match self {
            Self::Double(x) => Interval::point(x),
            Self::Node(node) => node.interval(),
        }
    }

    #[inline(always)]
    fn endpoints(self) -> Interval {
        match self {
            Self::Double(x) => Interval::point(x),
            Self::Node(node) => node.endpoints(),
        }
    }

    /// The length of the longest path to a leaf, or `u32::MAX` if that is less.
    #[inline(always)]
    pub(crate) fn depth(self) -> u32 {
        match self {
            Self::Double(_) => 0,
            Self::Node(node) => node.depth(),
        }
    }

    #[inline(always)]
    pub(crate) fn is_same_node(self, other: Operand<'_>) -> bool {
        matches!((self, other), (Self::Node(a), Operand::Node(b)) if core::ptr::eq(a, b))
    }
}
