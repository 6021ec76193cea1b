//! Interval arithmetic in fixed point on integers, which shares no code with the proofs.

use alloc::vec::Vec;

use dashu_base::{Abs, BitTest, DivEuclid};
use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::polynomial::Watch;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

type Ends = [IBig; 2];

/// Bounds on every entry in units of `2^-bits`; none where it could be undefined.
pub(super) struct Oracle {
    ends: Vec<Option<Ends>>,
    bits: usize,
}

/// The least interval that holds the exact values of which these are the floors.
fn around(floors: impl IntoIterator<Item = IBig>) -> Ends {
    let mut floors: Vec<IBig> = floors.into_iter().collect();
    floors.sort();
    [&floors[0] - 1, &floors[floors.len() - 1] + 1]
}

impl Oracle {
    pub(super) fn new(tape: &Tape, bits: usize) -> Self {
        let mut oracle = Self { ends: Vec::new(), bits };
        for &op in &tape.ops {
            let ends = oracle.apply(tape, op);
            oracle.ends.push(ends);
        }
        oracle
    }

    fn apply(&self, tape: &Tape, op: Op) -> Option<Ends> {
        let of = |index: Index| self.ends[index as usize].as_ref();
        let corners = |a, b, f: &dyn Fn(&IBig, &IBig) -> IBig| {
            let (a, b) = (of(a)?, of(b)?);
            Some(around([0, 1, 2, 3].map(|corner| f(&a[corner / 2], &b[corner % 2]))))
        };
        let units = |x: &Dyadic| {
            let (mantissa, exponent) = x.to_parts();
            (mantissa << (self.bits + exponent.max(0) as usize)) >> (-exponent).max(0) as usize
        };
        match op {
            Op::Double(x) => Some(around([units(&Dyadic::from_f64(x))])),
            Op::Leaf(leaf) => Some(match &tape.leaves[leaf as usize] {
                Leaf::Exact(x) => around([units(x)]),
                Leaf::Algebraic(root) => {
                    around([units(&root.approximate(-(self.bits as i64), Watch::UNSTOPPABLE).unwrap())])
                }
                Leaf::Cached(_) => return None,
            }),
            Op::Neg(a) => of(a).map(|[lo, hi]| [-hi, -lo]),
            Op::Abs(a) => of(a).map(|[lo, hi]| [lo.max(&-hi).clone().max(IBig::ZERO), hi.max(&-lo).clone()]),
            Op::Add(a, b) => corners(a, b, &|x, y| x + y),
            Op::Sub(a, b) => corners(a, b, &|x, y| x - y),
            Op::Mul(a, b) => corners(a, b, &|x, y| (x * y) >> self.bits),
            Op::Div(_, b) if self.could_be_zero(b) => None,
            Op::Div(a, b) => corners(a, b, &|x, y| (x << self.bits).div_euclid(y)),
            Op::Root(a, degree) => {
                let (ends, degree) = (of(a)?, degree as usize);
                let root = |x: &IBig| (x << (self.bits * (degree - 1))).nth_root(degree);
                (degree % 2 == 1 || ends[0] >= IBig::ZERO).then(|| around(ends.iter().map(root)))
            }
            Op::InverseRoot(..) => None,
        }
    }

    pub(super) fn is_defined(&self, index: Index) -> bool {
        self.ends[index as usize].is_some()
    }

    pub(super) fn could_be(&self, index: Index, value: &RBig) -> bool {
        let (above, below) = (value.numerator() << self.bits, value.denominator());
        self.ends[index as usize].as_ref().is_none_or(|[lo, hi]| lo * below <= above && above <= hi * below)
    }

    pub(super) fn could_be_zero(&self, index: Index) -> bool {
        self.could_be(index, &RBig::ZERO)
    }

    pub(super) fn could_be_twins(&self, a: Index, b: Index, is_opposite: bool) -> bool {
        let (Some([a, b]), Some([c, d])) = (&self.ends[a as usize], &self.ends[b as usize]) else {
            return true;
        };
        if is_opposite { *a <= -c && -d <= *b } else { a <= d && c <= b }
    }

    /// A little more than the logarithm of the magnitude, if that is certainly not zero.
    pub(super) fn log_magnitude(&self, index: Index) -> Option<f64> {
        let [lo, hi] = self.ends[index as usize].clone().filter(|_| !self.could_be_zero(index))?;
        let size = lo.abs().max(hi.abs());
        let dropped = size.bit_len().saturating_sub(52);
        Some(
            libm::log2(((size >> dropped) + 1_u8).to_f64().value()) + dropped as f64 - self.bits as f64
                + 1e-9,
        )
    }

    pub(super) fn enclosures(&self) -> Vec<Enclosure> {
        let end = |units: &IBig| Dyadic::from_parts(units.clone(), -(self.bits as i64)).enclosure();
        let hull = |ends: &Option<Ends>| ends.as_ref().map(|[lo, hi]| end(lo).hull(end(hi)));
        self.ends.iter().map(|ends| hull(ends).unwrap_or(Enclosure::UNKNOWN)).collect()
    }
}
