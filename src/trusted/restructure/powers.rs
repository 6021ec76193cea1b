//! Rectangular splitting. A long polynomial in one value, with short coefficients, takes one long product for each
//! term, whether it is written by Horner's rule or term by term. With a table of the first `m` powers it takes one
//! for each block of `m` terms, and the rest are linear passes.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::Rewritten;
use super::sum::SignedSum;
use crate::trusted::tape::{Index, Leaf, NOWHERE, Op, Tape};

/// Fewer short terms than this do not repay the table.
pub(super) const LEAST_TERMS: usize = 16;
/// The table of one value should stay in the processor's cache.
const MAX_BLOCK: u64 = 64;
/// Long coefficients wait in memory until their polynomial is written.
const MAX_WAITING_BITS: u64 = 1 << 27;
/// Higher powers count as values of their own, so that sums of degrees cannot wrap.
const MAX_DEGREE: u32 = 1 << 30;

/// `±coefficient * x^degree`. No coefficient is one.
#[derive(Clone, Copy)]
struct Term {
    coefficient: Option<Index>,
    degree: u64,
    is_negative: bool,
}

struct Polynomial {
    root: Index,
    x: Index,
    terms: Vec<Term>,
}

struct Finder<'a> {
    tape: &'a Tape,
    is_shared: Vec<bool>,
    /// Each entry as a power of an earlier one, or as the first power of itself.
    powers: Vec<(Index, u32)>,
    /// How many products have a power of each entry as a factor.
    products: Vec<u32>,
    precision: u64,
}

/// The tape with its long polynomials split, if it has any. The entries in `keep` are not taken apart.
pub(super) fn split(tape: &Tape, keep: impl Iterator<Item = Index>, precision: u64) -> Option<Rewritten> {
    let (mut powers, mut products) = (Vec::<(Index, u32)>::with_capacity(tape.len()), vec![0u32; tape.len()]);
    for (&op, index) in tape.ops.iter().zip(0..) {
        let mut power = (index, 1);
        if let Op::Mul(a, b) = op {
            let ((x, i), (y, j)) = (powers[a as usize], powers[b as usize]);
            for base in [x, y].into_iter().filter(|&base| !tape.is_constant(base)) {
                products[base as usize] = products[base as usize].saturating_add(1);
            }
            if x == y && i + j <= MAX_DEGREE {
                power = (x, i + j);
            }
        }
        powers.push(power);
    }
    if products.iter().all(|&count| (count as usize) < LEAST_TERMS) {
        return None;
    }
    let finder = Finder { tape, is_shared: super::shared_entries(tape, keep), powers, products, precision };
    let mut is_inner = vec![false; tape.len()];
    let roots = (0..=tape.root())
        .rev()
        .filter_map(|root| if is_inner[root as usize] { None } else { finder.expand(root, &mut is_inner) });
    let found: Vec<Polynomial> = roots.collect();
    (!found.is_empty()).then(|| finder.rewrite(found))
}

impl Finder<'_> {
    fn is_short(&self, coefficient: Index) -> bool {
        let is_short = |index: Index| match self.tape.op(index) {
            Op::Double(_) => true,
            Op::Leaf(leaf) => {
                matches!(&self.tape.leaves[leaf as usize], Leaf::Exact(x) if x.bit_length() <= (self.precision / 16).max(128))
            }
            _ => false,
        };
        match self.tape.op(coefficient) {
            Op::Div(top, bottom) => is_short(top) && is_short(bottom),
            _ => is_short(coefficient),
        }
    }

    /// The sum at `root` as a polynomial, if that is worth splitting. It marks the entries that it looked into.
    fn expand(&self, root: Index, is_inner: &mut [bool]) -> Option<Polynomial> {
        if !matches!(self.tape.op(root), Op::Add(..) | Op::Sub(..)) {
            return None;
        }
        let (mut x, mut terms, mut open) = (None, Vec::new(), vec![(root, 0, false)]);
        while let Some((index, degree, is_negative)) = open.pop() {
            let (base, power) = self.powers[index as usize];
            if x == Some(base) || (x.is_none() && power > 1 && self.is_common_factor(base)) {
                x = Some(base);
                terms.push(Term { coefficient: None, degree: degree + u64::from(power), is_negative });
                continue;
            }
            let op = self.tape.op(index);
            let is_own = index == root || !self.is_shared[index as usize];
            match (op, self.factors(op, x)) {
                (Op::Add(a, b) | Op::Sub(a, b), _) if is_own => open.extend([
                    (a, degree, is_negative),
                    (b, degree, is_negative != matches!(op, Op::Sub(..))),
                ]),
                (Op::Neg(a), _) if is_own => open.push((a, degree, !is_negative)),
                (_, Some(((base, power), rest))) if is_own => {
                    x = Some(base);
                    open.push((rest, degree + u64::from(power), is_negative));
                }
                _ => {
                    terms.push(Term { coefficient: Some(index), degree, is_negative });
                    continue;
                }
            }
            is_inner[index as usize] = true;
        }
        let products = || terms.iter().filter(|term| term.degree > 0);
        let short = products().filter(|term| term.coefficient.is_none_or(|c| self.is_short(c))).count();
        let degree = products().map(|term| term.degree).max()?;
        let long = terms.iter().filter(|term| term.coefficient.is_some_and(|c| !self.is_short(c))).count();
        let pays = long as u64 * self.precision <= MAX_WAITING_BITS
            && short >= LEAST_TERMS.max(4 * (products().count() - short))
            && (LEAST_TERMS as u64..=8 * short as u64).contains(&degree);
        pays.then_some(Polynomial { root, x: x?, terms })
    }

    fn is_common_factor(&self, base: Index) -> bool {
        self.products[base as usize] as usize >= LEAST_TERMS
    }

    /// A product's power of `x`, or of a likely `x` if there is none yet, and its other factor.
    fn factors(&self, op: Op, x: Option<Index>) -> Option<((Index, u32), Index)> {
        let Op::Mul(a, b) = op else { return None };
        let choices = [(self.powers[a as usize], b), (self.powers[b as usize], a)].into_iter();
        choices
            .filter(|&((base, _), _)| x.map_or(self.is_common_factor(base), |x| x == base))
            .max_by_key(|&((base, _), _)| self.products[base as usize])
    }

    /// Every coefficient and `x` itself are still evaluated, so what was undefined stays so.
    fn rewrite(&self, mut found: Vec<Polynomial>) -> Rewritten {
        let (mut out, mut moved) = (Tape::default(), vec![NOWHERE; self.tape.len()]);
        let mut tables = HashMap::<Index, Vec<Index>>::new();
        for (&op, index) in self.tape.ops.iter().zip(0..) {
            moved[index as usize] = match found.pop_if(|next| next.root == index) {
                Some(Polynomial { x, terms, .. }) => {
                    let table = tables.entry(x).or_insert_with(|| vec![moved[x as usize]]);
                    self.write(&mut out, &moved, terms, table)
                }
                None => out.push_from(self.tape, op, |child| moved[child as usize]),
            };
        }
        Rewritten { tape: out, moved }.pruned()
    }

    /// Horner's rule in `x^block`. The table holds the powers from the first on.
    fn write(&self, out: &mut Tape, moved: &[Index], mut terms: Vec<Term>, table: &mut Vec<Index>) -> Index {
        terms.sort_by_key(|term| core::cmp::Reverse(term.degree));
        let block = terms[0].degree.isqrt().min(MAX_BLOCK);
        while table.len() < block as usize {
            let half = table.len() / 2;
            table.push(out.push(Op::Mul(table[half], table[table.len() - 1 - half])));
        }
        let (mut sum, mut level) = (SignedSum::default(), terms[0].degree / block);
        let mut terms = terms.into_iter().peekable();
        loop {
            // Blocks are summed apart from the others, so threads can work ahead.
            let mut own = SignedSum::default();
            while let Some(term) = terms.next_if(|term| term.degree / block == level) {
                let power = (term.degree % block).checked_sub(1).map(|place| table[place as usize]);
                let value = match (term.coefficient, power) {
                    (None, power) => power.unwrap_or_else(|| out.push(Op::Double(1.0))),
                    (Some(coefficient), None) => moved[coefficient as usize],
                    (Some(coefficient), Some(power)) => match self.tape.op(coefficient) {
                        Op::Div(top, bottom) if self.is_short(coefficient) => {
                            let product = out.push(Op::Mul(power, moved[top as usize]));
                            out.push(Op::Div(product, moved[bottom as usize]))
                        }
                        _ => out.push(Op::Mul(power, moved[coefficient as usize])),
                    },
                };
                own.add(out, (value, term.is_negative));
            }
            own.into_term().into_iter().for_each(|term| sum.add(out, term));
            let Some(lower) = level.checked_sub(1) else { return sum.finish(out) };
            sum.map(|sum| out.push(Op::Mul(sum, table[block as usize - 1])));
            level = lower;
        }
    }
}
