//! Giving each real root an interval of its own.
//!
//! The sizes of the coefficients name the few binades that can hold a root. Each is subdivided until the
//! polynomial is, on every part, either free of roots or monotone.

use alloc::vec::Vec;

use dashu_int::IBig;

use super::Watch;
use super::bracket::Bracket;
use super::cell::Cell;
use super::evaluate::exponent;
use super::fixed::Shape;
use super::integer::{mirrored, sign_changes, upper_hull};
use super::sparse::Sparse;
use crate::error::Error;

/// Every bracket is narrower than `2^-RELATIVE_BITS` times its root.
const RELATIVE_BITS: i64 = 62;

/// Up to this many possible roots, the signs at powers of two are tried before subdividing.
const FEW_ROOTS: usize = 4;

/// A bracket for each real root, in increasing order. `f` is square-free and has no rational root.
/// `multiple` is a multiple of it with few terms, if one is known.
pub(super) fn all_roots(f: &[IBig], multiple: Option<&Sparse>, watch: Watch) -> Result<Vec<Bracket>, Error> {
    let positive = positive_roots(f, multiple, watch)?;
    let mirror = mirrored(f);
    let negative = if mirror == f {
        positive.clone()
    } else {
        positive_roots(&mirror, multiple.map(Sparse::mirrored).as_ref(), watch)?
    };
    Ok(negative.iter().rev().map(Bracket::mirrored).chain(positive).collect())
}

fn positive_roots(f: &[IBig], multiple: Option<&Sparse>, watch: Watch) -> Result<Vec<Bracket>, Error> {
    let most = sign_changes(f);
    if most == 0 {
        return Ok(Vec::new());
    }
    let binades = binades_near_ties(f);
    let mut brackets = Vec::new();
    if most <= FEW_ROOTS {
        for &binade in &binades {
            brackets.extend(Bracket::new(f, Cell::binade(binade).ends(), watch)?);
        }
    }
    // As many sign changes as there can be roots hold one root each. That settles most sparse polynomials.
    if brackets.len() < most {
        brackets = subdivide(f, multiple, &binades, most, watch)?;
    }
    for bracket in &mut brackets {
        bracket.narrow(f, exponent(bracket.ends().0) - RELATIVE_BITS, watch)?;
    }
    Ok(brackets)
}

/// The roots in the binades, in increasing order. There are no more than `most`.
fn subdivide(
    f: &[IBig],
    multiple: Option<&Sparse>,
    binades: &[i64],
    most: usize,
    watch: Watch,
) -> Result<Vec<Bracket>, Error> {
    let mut pending: Vec<Cell> = binades.iter().rev().copied().map(Cell::binade).collect();
    let mut brackets = Vec::new();
    while brackets.len() < most
        && let Some(mut cell) = pending.pop()
    {
        watch.check()?;
        let shape = match multiple.map(|multiple| multiple.shape(cell.ends())) {
            None | Some(Shape::Unknown) => cell.shape(f, watch)?,
            Some(shape) => shape,
        };
        match shape {
            Shape::NoRoot => {}
            Shape::Monotone => brackets.extend(Bracket::new(f, cell.ends(), watch)?),
            Shape::Unknown => match cell.jump_to_cluster(watch)? {
                Some(parts) => pending.extend(parts.into_iter().rev()),
                None => pending.extend([cell.upper_half(watch)?, cell.lower_half()]),
            },
        }
    }
    Ok(brackets)
}

/// In increasing order, exponents `e` such that every positive root lies in some `[2^e, 2^(e + 1)]`.
///
/// Take the upper hull of the points `(i, l_i)`, where `2^(l_i - 1) <= |a_i| < 2^l_i`. The terms at the ends of
/// an edge tie when `log x` is minus its slope. If `log x` is at least 3 from every tie, there is a corner `k`
/// with `|a_i| x^i < 2 |a_k| x^k / 8^|i - k|` for all `i`. The others then sum to under 4/7 of term `k`.
fn binades_near_ties(f: &[IBig]) -> Vec<i64> {
    let hull = upper_hull(f);
    let ties = hull.windows(2).map(|edge| (edge[0].1 - edge[1].1).div_euclid(edge[1].0 - edge[0].0));
    let mut binades: Vec<i64> = ties.flat_map(|floor| floor - 3..=floor + 3).collect();
    binades.sort_unstable();
    binades.dedup();
    binades
}
