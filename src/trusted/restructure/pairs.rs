//! Winograd's inner products: `ab + cd = (a + d)(c + b) - ac - bd`.
//!
//! In linear algebra `a` and `c` are neighbours in a row, and `b` and `d` in a column. The last two products, and
//! their sums, then serve many inner products, and half of all long products become sums.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::Rewritten;
use super::sum::{self, Signed, SignedSum, SumTree};
use crate::trusted::interval::Enclosure;
use crate::trusted::tape::{Index, NOWHERE, Op, Tape};

/// Neighbours must meet in this many inner products to repay their own.
const LEAST_MEETINGS: u32 = 5;
/// All that is lost to cancellation on one path stays below this part of the precision.
const LOSS_PART: u64 = 8;

/// The factors `[a, b, c, d]`, and whether the pair is subtracted.
type Pair = ([Index; 4], bool);

/// How often two old entries are neighbours, and the place of their product once it has one.
type Neighbours = HashMap<[Index; 2], (u32, Index)>;

struct Sum {
    root: Index,
    pairs: Vec<Pair>,
    others: Vec<Signed>,
    /// The entries that only stand for parts of it.
    inner: Vec<Index>,
}

struct Writer<'a> {
    known: &'a [Enclosure],
    out: Tape,
    moved: Vec<Index>,
    neighbours: Neighbours,
    /// Sums of such products, by their operands.
    running_sums: HashMap<[Signed; 2], Signed>,
}

/// The tape with its products paired, if it has any that pay. The entries in `keep` stay.
pub(crate) fn pair_products(
    tape: &Tape,
    known: &[Enclosure],
    keep: impl Iterator<Item = Index>,
    precision: u64,
) -> Option<Rewritten> {
    let is_shared = super::shared_entries(tape, keep);
    let mut sums: Vec<Sum> =
        sum::trees(tape, &is_shared).filter_map(|tree| paired(tape, tree, &is_shared)).collect();
    let mut neighbours = HashMap::new();
    for &([a, b, c, d], _) in sums.iter().flat_map(|sum| &sum.pairs) {
        [key(a, c), key(b, d)]
            .into_iter()
            .for_each(|key| neighbours.entry(key).or_insert((0, NOWHERE)).0 += 1);
    }
    sums.retain(|sum| sum.pairs.iter().any(|pair| is_common(&neighbours, pair.0)));
    sums.first()?;
    let mut is_inner = vec![false; tape.len()];
    sums.iter().flat_map(|sum| &sum.inner).for_each(|&index| is_inner[index as usize] = true);

    let moved = vec![NOWHERE; tape.len()];
    let mut writer = Writer { known, out: Tape::default(), moved, neighbours, running_sums: HashMap::new() };
    let mut losses: Vec<u64> = Vec::with_capacity(tape.len());
    for (&op, index) in tape.ops.iter().zip(0..) {
        let mut loss = op.children().map(|child| losses[child as usize]).max().unwrap_or(0);
        if let Some(sum) = sums.pop_if(|next| next.root == index) {
            let (place, lost) = writer.write(sum, (precision / LOSS_PART).saturating_sub(loss));
            (writer.moved[index as usize], loss) = (place, loss + lost);
        } else if !is_inner[index as usize] {
            writer.moved[index as usize] =
                writer.out.push_from(tape, op, |child| writer.moved[child as usize]);
        }
        losses.push(loss);
    }
    writer.out.end_with(writer.moved[tape.root() as usize]);
    Some(Rewritten { tape: writer.out, moved: writer.moved })
}

fn key(a: Index, b: Index) -> [Index; 2] {
    [a.min(b), a.max(b)]
}

fn is_common(neighbours: &Neighbours, [a, b, c, d]: [Index; 4]) -> bool {
    neighbours[&key(a, c)].0.min(neighbours[&key(b, d)].0) >= LEAST_MEETINGS
}

/// The sum with neighbouring products of shared factors in pairs, if it is mostly those. Its other terms wait in
/// memory until the root.
fn paired(tape: &Tape, SumTree { root, terms, inner }: SumTree, is_shared: &[bool]) -> Option<Sum> {
    let is_factor = |index: Index| is_shared[index as usize] && !tape.is_constant(index);
    let (mut sum, mut single) = (Sum { root, pairs: Vec::new(), others: Vec::new(), inner }, None);
    for (index, minus) in terms {
        match tape.op(index) {
            Op::Mul(c, d) if !is_shared[index as usize] && c != d && is_factor(c) && is_factor(d) => {
                match single.replace(((index, minus), c, d)) {
                    Some(((first, sign), a, b)) if sign == minus => {
                        single = None;
                        sum.inner.extend([first, index]);
                        sum.pairs.push(([a, b, c, d], minus));
                    }
                    unpaired => sum.others.extend(unpaired.map(|term| term.0)),
                }
            }
            _ => sum.others.push((index, minus)),
        }
    }
    sum.others.extend(single.map(|term| term.0));
    (!sum.pairs.is_empty() && sum.others.len() <= sum.pairs.len() + 2).then_some(sum)
}

impl Writer<'_> {
    /// The sum's place, and the bits that it loses, which are at most `allowed`.
    fn write(&mut self, Sum { pairs, others, .. }: Sum, allowed: u64) -> (Index, u64) {
        let (mut sum, mut corrections, mut lost) = (SignedSum::default(), [None; 2], 0);
        others
            .into_iter()
            .for_each(|(index, minus)| sum.add(&mut self.out, (self.moved[index as usize], minus)));
        for (old @ [a, b, c, d], minus) in pairs {
            let keys = [key(a, c), key(b, d)];
            let is_common = is_common(&self.neighbours, old);
            let [a, b, c, d] = old.map(|index| self.moved[index as usize]);
            let Some(loss) = self.loss(old).filter(|&loss| is_common && loss <= allowed) else {
                for product in [Op::Mul(a, b), Op::Mul(c, d)] {
                    let product = self.out.push(product);
                    sum.add(&mut self.out, (product, minus));
                }
                continue;
            };
            lost = lost.max(loss);
            let (left, right) = (self.out.push(Op::Add(a, d)), self.out.push(Op::Add(c, b)));
            let product = self.out.push(Op::Mul(left, right));
            sum.add(&mut self.out, (product, minus));
            for (correction, key) in corrections.iter_mut().zip(keys) {
                let term = (self.product_of(key), !minus);
                *correction = Some(correction.map_or(term, |so_far| self.running_sum(so_far, term)));
            }
        }
        corrections.into_iter().flatten().for_each(|term| sum.add(&mut self.out, term));
        (sum.finish(&mut self.out), lost)
    }

    /// About how many bits larger the new product is than the old ones, and two for the further paths of errors.
    fn loss(&self, factors: [Index; 4]) -> Option<u64> {
        let [a, b, c, d] = factors.map(|index| self.known[index as usize].exponent().map(i128::from));
        let (a, b, c, d) = (a?, b?, c?, d?);
        u64::try_from(a.max(d) + c.max(b) - (a + b).max(c + d) + 2).ok()
    }

    fn product_of(&mut self, key: [Index; 2]) -> Index {
        let place = &mut self.neighbours.get_mut(&key).expect("all neighbours were counted").1;
        if *place == NOWHERE {
            *place = self.out.push(Op::Mul(self.moved[key[0] as usize], self.moved[key[1] as usize]));
        }
        *place
    }

    fn running_sum(&mut self, so_far: Signed, term: Signed) -> Signed {
        *self.running_sums.entry([so_far, term]).or_insert_with(|| sum::add(&mut self.out, so_far, term))
    }
}
