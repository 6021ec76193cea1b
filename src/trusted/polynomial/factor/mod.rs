//! Irreducible factors over the integers, with proof.
//!
//! 1. [`local`] factors the polynomial modulo a few primes. Often the degrees alone rule out a proper factor.
//! 2. [`lift`] raises the factors for one prime to a high power of it. Each true factor is a product of some.
//! 3. [`knapsack`] finds out which, and bounds the number of true factors from above.

mod knapsack;
mod lift;
mod local;
#[cfg(test)]
mod tests;

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::integer::{exact_quotient, primitive, size, upper_hull};
use super::modular::Prime;
use super::{Watch, bit_length, square_free};
use crate::trusted::number::{Failure, Meter, Metered};
use knapsack::Knapsack;
use lift::Lifted;
use local::Local;

/// How many primes are compared. Each costs less than the lifting that it may spare.
const PRIMES: usize = 4;

/// The distinct irreducible factors of a polynomial that is not zero, primitive with positive leading terms.
pub(crate) fn irreducible_factors(f: &[IBig], meter: &mut Meter) -> Metered<Vec<Vec<IBig>>> {
    let zeros = f.iter().position(|a| !a.is_zero()).expect("the polynomial is not zero");
    let mut factors = vec![vec![IBig::ZERO, IBig::ONE]; zeros.min(1)];
    let (length, words) = (f.len() as u64, size(f) / 64 / f.len() as u64 + 1);
    meter.gcd(words, words)?;
    meter.charge((length * length).saturating_mul(10 * words))?;
    let parts = primitive(f[zeros..].to_vec(), Watch::UNSTOPPABLE)
        .and_then(|f| square_free::factors(f, Watch::UNSTOPPABLE))
        .or(Err(Failure::TooCostly))?;
    for (part, _) in parts {
        factors.extend(split(part, meter)?);
    }
    Ok(factors)
}

/// For a primitive, square-free `f` with `f(0) != 0`.
fn split(f: Vec<IBig>, meter: &mut Meter) -> Metered<Vec<Vec<IBig>>> {
    if is_eisenstein(f.iter()) || is_eisenstein(f.iter().rev()) {
        return Ok(vec![f]);
    }
    let Some(local) = best_prime(&f, meter)? else { return Ok(vec![f]) };
    let mut lifted = Lifted::new(&f, local.prime(), local.factors(meter)?, meter)?;
    let mut knapsack = Knapsack::new(lifted.count());
    let columns = column_bounds(&f);
    loop {
        lifted.square_modulus(meter)?;
        let room = |bound: usize| knapsack::room(lifted.modulus(), bound);
        if room(columns[0].1) < knapsack.wanted_bits() {
            continue;
        }
        let derivatives = lifted.logarithmic_derivatives(meter)?;
        let mut columns = columns.iter().take_while(|column| room(column.1) >= knapsack::LEAST_BITS);
        let mut tried = None;
        loop {
            // As many proper factors as there can be irreducible ones are those.
            if let Some(groups) = knapsack.groups().filter(|groups| Some(groups.len()) != tried) {
                tried = Some(groups.len());
                if let Some(factors) = true_factors(&f, &lifted, groups, meter)? {
                    return Ok(factors);
                }
            }
            let Some(&(power, bound)) = columns.next() else { break };
            let column = derivatives.iter().map(|derivative| &derivative[power]);
            knapsack.add_column(column, lifted.modulus(), room(bound), meter)?;
        }
    }
}

/// Eisenstein's criterion for the first few primes, which settles many roots of high degree at no cost.
fn is_eisenstein<'a>(f: impl ExactSizeIterator<Item = &'a IBig> + Clone) -> bool {
    [2_u8, 3, 5, 7, 11, 13].into_iter().any(|p| {
        // As the polynomial is primitive, the prime cannot divide its last coefficient too.
        let (mut lower, square) = (f.clone().take(f.len() - 1), IBig::from(p * p));
        lower.clone().all(|a| a.is_multiple_of(&p.into()))
            && lower.next().is_some_and(|a| !a.is_multiple_of(&square))
    })
}

/// The prime with the fewest factors, or `None` if `f` is proved irreducible on the way.
fn best_prime(f: &[IBig], meter: &mut Meter) -> Metered<Option<Local>> {
    let degree = f.len() - 1;
    // The degree of a true factor is a sum of degrees of factors modulo each prime.
    let mut possible = vec![true; degree];
    let (mut prime, mut locals) = (Prime::after(local::LEAST_PRIME), Vec::new());
    while possible[1..].contains(&true) {
        if locals.len() == PRIMES {
            return Ok(locals.into_iter().min_by_key(|local: &Local| local.degrees().count()));
        }
        prime = Prime::after(prime.get());
        let Some(local) = Local::new(f, prime, meter)? else { continue };
        let mut sums = vec![false; degree];
        sums[0] = true;
        for part in local.degrees() {
            (part..degree).rev().for_each(|sum| sums[sum] |= sums[sum - part]);
        }
        possible.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
        locals.push(local);
    }
    Ok(None)
}

/// Pairs `(j, b)`, least `b` first: for each true factor `g`, coefficient `j` of `f g' / g` is below `2^b`.
///
/// `f g' / g` is the sum of `f / (x - z)` over the roots `z` of `g`. Coefficient `j` of that is the sum of
/// `a_i z^(i - j - 1)` over `i > j`, and also minus that over `i <= j`. For any radius `r`, one of the two is at
/// most the sum of all `|a_i| r^(i - j - 1)`. The best `r` puts each term below the hull's height at `j + 1`.
fn column_bounds(f: &[IBig]) -> Vec<(usize, usize)> {
    let mut columns = Vec::new();
    for edge in upper_hull(f).windows(2) {
        let [(left, start), (right, end)] = [edge[0], edge[1]];
        for j in left..right {
            let height = start + ((end - start) * (j + 1 - left)).div_euclid(right - left) + 1;
            columns.push((j as usize, height as usize + 2 * bit_length(f.len())));
        }
    }
    // The last coefficient only gives the degree of `g`.
    columns.pop();
    columns.sort_by_key(|column| column.1);
    columns
}

/// One factor of `f` for each group of lifted factors, if their products are true factors.
fn true_factors(
    f: &[IBig],
    lifted: &Lifted,
    mut groups: Vec<Vec<usize>>,
    meter: &mut Meter,
) -> Metered<Option<Vec<Vec<IBig>>>> {
    // The largest, which would need the longest modulus, is what remains.
    groups.sort_by_key(|group| group.iter().map(|&i| lifted.degree(i)).sum::<usize>());
    groups.pop();
    let (mut rest, mut factors) = (f.to_vec(), Vec::new());
    for group in groups {
        let product = lifted.product(&rest[rest.len() - 1], &group, meter)?;
        let words = lifted.modulus().bit_len() as u64 / 64 + 1;
        meter.gcd(words, words)?;
        let factor = primitive(product, Watch::UNSTOPPABLE).or(Err(Failure::TooCostly))?;
        if factor[0].is_zero() || !rest[0].is_multiple_of(&factor[0]) {
            return Ok(None);
        }
        meter.charge(((rest.len() * factor.len()) as u64).saturating_mul(40 + words * words))?;
        let Ok(Some(cofactor)) = exact_quotient(&rest, &factor, Watch::UNSTOPPABLE) else { return Ok(None) };
        rest = cofactor;
        factors.push(factor);
    }
    factors.push(rest);
    Ok(Some(factors))
}
