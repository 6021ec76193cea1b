//! The parameters of the BFMSS\[2\] bound (Burnikel, Funke, Mehlhorn, Schirra and Schmitt; Pion and Yap).
//!
//! A defined expression is `2^v U / L`, where `U` and `L` are algebraic integers whose conjugates are at most
//! `u` and `l` in modulus.

use dashu_base::BitTest;

use crate::trusted::interval::{Log, odd_parts};
use crate::trusted::polynomial::Definition;
use crate::trusted::polynomial::integer::root_exponent_bound;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

/// `u` and `l` are logarithms in the units of [`Log`], rounded up.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    v: i64,
    u: u64,
    l: u64,
}

impl Sizes {
    pub(super) const ZERO: Self = Self { v: 0, u: 0, l: 0 };

    /// What does not fit gives no bound: it would ask for more than `2^32` bits.
    fn new(v: i128, u: Log, l: Log) -> Option<Self> {
        Some(Self { v: v.try_into().ok()?, u: u.units().try_into().ok()?, l: l.units().try_into().ok()? })
    }

    fn parts(self) -> (i128, Log, Log) {
        (self.v.into(), Log::from_units(self.u.into()), Log::from_units(self.l.into()))
    }

    /// At most the magnitude of a value other than zero, where `U` has at most this degree.
    ///
    /// The norm of `U` is at least 1, so the value is at least `2^v / (l u^(degree - 1))`.
    pub(super) fn least_by_norm(self, degree: u64) -> Option<Log> {
        let (v, _, l) = self.parts();
        Some(whole(v) - l - Log::from_units(i128::from(self.u).checked_mul((degree - 1).into())?))
    }

    /// The same where only the value itself is known to have at most this degree.
    ///
    /// The absolute Weil height of `U / L` is at most `max(u, l)`, and a number of height `H` is at least
    /// `H^-degree` (Liouville).
    pub(super) fn least_by_height(self, degree: u32) -> Log {
        whole(self.v.into()) - Log::from_units(i128::from(self.u.max(self.l)) * i128::from(degree))
    }

    /// Every conjugate of `U` is below 2 to this power.
    pub(super) fn numerator_bits(self) -> u64 {
        (self.u >> Log::FRACTION_BITS) + 1
    }

    pub(super) fn of_root(tape: &Tape) -> Option<Self> {
        let sizes = tape.bottom_up(|index, [left, right]: [Option<Option<Self>>; 2]| {
            let op = tape.ops[index];
            Self::of(tape, op, |child| if op.operands()[0] == Some(child) { left? } else { right? })
        });
        sizes[tape.root() as usize]
    }

    /// Those of an operation, from those of the entries before it.
    #[inline]
    pub(super) fn of(tape: &Tape, op: Op, of: impl Fn(Index) -> Option<Self>) -> Option<Self> {
        let ((v1, u1, l1), (v2, u2, l2)) = match op {
            Op::Double(x) => return Some(Self::of_double(x)),
            Op::Leaf(leaf) => return Self::of_leaf(&tape.leaves[leaf as usize]),
            Op::Neg(a) | Op::Abs(a) => return of(a),
            Op::Root(a, degree) => return of(a)?.root(degree),
            Op::InverseRoot(..) => return None,
            Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) | Op::Div(a, b) => (of(a)?.parts(), of(b)?.parts()),
        };
        match op {
            Op::Mul(..) => Self::new(v1 + v2, u1 + u2, l1 + l2),
            Op::Div(..) => Self::new(v1 - v2, u1 + l2, l1 + u2),
            _ => {
                let v = v1.min(v2);
                Self::new(v, (whole(v1 - v) + u1 + l2).sum(whole(v2 - v) + u2 + l1), l1 + l2)
            }
        }
    }

    fn of_double(x: f64) -> Self {
        if x == 0.0 {
            return Self::ZERO;
        }
        let (significand, v) = odd_parts(x);
        Self { v: v.into(), u: Log::of(significand.unsigned_abs() as f64).units() as u64, l: 0 }
    }

    fn of_leaf(leaf: &Leaf) -> Option<Self> {
        match leaf {
            Leaf::Exact(value) => {
                Self::new(value.lowest_exponent().into(), whole(value.bit_length().into()), Log::ZERO)
            }
            Leaf::Algebraic(root) => {
                let Definition::Polynomial(polynomial, _) = root.definition() else {
                    // Twice a cosine is an algebraic integer, whose conjugates are such too.
                    return Self::new(-1, whole(1), Log::ZERO);
                };
                // The leading coefficient times a root is an algebraic integer.
                let l = whole(polynomial.last()?.bit_len() as i128);
                Self::new(0, l + whole(root_exponent_bound(polynomial) as i128), l)
            }
            Leaf::Cached(_) => None,
        }
    }

    fn root(self, degree: u32) -> Option<Self> {
        let ((v1, u1, l1), d) = (self.parts(), i128::from(degree));
        // The logarithm of (2^spare once often^(d - 1))^(1/d). Every part is at least zero.
        let mean = |spare: i128, once: Log, often: Log| {
            Log::from_units(((whole(spare) + once).units() + often.units() * (d - 1) + d - 1) / d)
        };
        // Either rule is sound: one moves the root into the numerator, the other into the denominator.
        if whole(v1) + u1 >= l1 {
            Self::new(v1.div_euclid(d), mean(v1.rem_euclid(d), u1, l1), l1)
        } else {
            Self::new(-(-v1).div_euclid(d), u1, mean((-v1).rem_euclid(d), l1, u1))
        }
    }
}

fn whole(exponent: i128) -> Log {
    Log::from_units(exponent << Log::FRACTION_BITS)
}
