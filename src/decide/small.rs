//! Evaluates a small root-free expression exactly, straight from the graph: the degenerate case of a predicate.

use smallvec::SmallVec;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::dag::{Kind, Memo, Node, Operand};
use crate::trusted::number::Fraction;
use crate::trusted::tape::both;

const MAX_DEPTH: u32 = 24;
/// Enough for an in-sphere determinant over constructed points.
const MAX_OPERATIONS: usize = 400;
/// Enough for a determinant of doubles of any exponents that the filter could not separate.
const MAX_SPAN: u64 = 8192;

/// `None` if the expression is too large, has a root, or divides by zero.
pub(super) fn exact_value(root: Operand<'_>) -> Option<Fraction> {
    if root.depth() > MAX_DEPTH {
        return None;
    }
    match evaluate::<Dyadic>(root) {
        Ok(value) => Some(Fraction::whole(value)),
        Err(Some(Kind::Div)) => evaluate::<Fraction>(root).ok(),
        Err(_) => None,
    }
}

trait Exact: Clone {
    fn from_dyadic(x: Dyadic) -> Self;
    fn is_short(&self) -> bool;
    /// A unary operation ignores `other`.
    fn apply(&self, kind: Kind, other: &Self) -> Option<Self>;
}

impl Exact for Dyadic {
    #[inline]
    fn from_dyadic(x: Dyadic) -> Self {
        x
    }

    #[inline]
    fn is_short(&self) -> bool {
        self.bit_length() + self.lowest_exponent().unsigned_abs() <= MAX_SPAN
    }

    #[inline]
    fn apply(&self, kind: Kind, other: &Self) -> Option<Self> {
        Some(match kind {
            Kind::Add => self.sum(other),
            Kind::Sub => self.difference(other),
            Kind::Mul => self.product(other),
            Kind::Abs if !self.is_negative() => self.clone(),
            Kind::Neg | Kind::Abs => self.clone().negated(),
            _ => return None,
        })
    }
}

impl Exact for Fraction {
    fn from_dyadic(x: Dyadic) -> Self {
        Self::whole(x)
    }

    fn is_short(&self) -> bool {
        self.span() <= MAX_SPAN
    }

    fn apply(&self, kind: Kind, other: &Self) -> Option<Self> {
        Some(match kind {
            Kind::Add => self.sum(other),
            Kind::Sub => self.difference(other),
            Kind::Mul => self.product(other),
            Kind::Div if !other.top.is_zero() => self.quotient(other),
            Kind::Neg => self.clone().negated(),
            Kind::Abs => self.clone().abs(),
            _ => return None,
        })
    }
}

/// Fails with the kind of operation that `T` lacks, or with `None` past a size limit.
fn evaluate<T: Exact>(root: Operand<'_>) -> Result<T, Option<Kind>> {
    let root = match root {
        Operand::Double(x) => return Ok(T::from_dyadic(Dyadic::from_f64(x))),
        Operand::Node(node) => node,
    };
    let mut values: SmallVec<[T; 32]> = SmallVec::new();
    let mut shared: SmallVec<[(&Node, usize); 16]> = SmallVec::new();
    // Each node on the path has the position of its left operand's value, once that is there.
    let mut path: SmallVec<[(&Node, Option<usize>); MAX_DEPTH as usize]> = SmallVec::new();
    path.push((root, None));
    let mut returned = None;
    while let Some((node, left)) = path.last_mut() {
        let node = *node;
        if node.kind() == Kind::Root {
            return Err(Some(Kind::Root));
        }
        let operands = node.operands();
        let mut positions = [*left, None];
        let mut descend = None;
        for (side, operand) in operands.into_iter().enumerate() {
            if let (Operand::Node(child), None) = (operand, positions[side]) {
                let seen = || shared.iter().find(|(seen, _)| core::ptr::eq(*seen, child)).map(|seen| seen.1);
                positions[side] = returned.take().or_else(seen);
                if positions[side].is_none() {
                    descend = Some(child);
                    break;
                }
            }
        }
        if let Some(child) = descend {
            *left = positions[0];
            path.push((child, None));
            continue;
        }

        let value = if node.kind() == Kind::Constant {
            match node.memo().as_deref() {
                Some(Memo::Dyadic(value)) if value.is_short() => T::from_dyadic(value.clone()),
                _ => return Err(None),
            }
        } else {
            let mut doubles = [None, None];
            let [x, y] = &mut doubles;
            let [x, y] = both([(0, x), (1, y)], |(side, double)| match operands[side] {
                Operand::Double(x) => &*double.insert(T::from_dyadic(Dyadic::from_f64(x))),
                Operand::Node(_) => &values[positions[side].unwrap_or_default()],
            });
            x.apply(node.kind(), y).ok_or(Some(node.kind()))?
        };
        if !value.is_short() || values.len() == MAX_OPERATIONS {
            return Err(None);
        }
        if node.references() > 1 {
            shared.push((node, values.len()));
        }
        returned = Some(values.len());
        values.push(value);
        path.pop();
    }
    values.pop().ok_or(None)
}
