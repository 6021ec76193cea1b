//! Small subsets of numbers that seem to add up to zero, found by meeting in the middle.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::SmallVec;

use super::likeness::is_narrow;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{MAX_WORDS, Meter, Metered};

/// Among larger subsets, too many would vanish by chance at the precision of a double.
const MAX_SIZE: usize = 8;
/// What listing or looking up a subset costs, in rough nanoseconds.
const SUBSET_COST: u64 = 40;

pub(crate) type Subset = SmallVec<[usize; MAX_SIZE]>;

pub(crate) struct VanishingSubsets {
    /// They are disjoint, and hold places in the list of values.
    pub(crate) subsets: Vec<Subset>,
    /// Whether a larger allowance would find no more.
    pub(crate) is_complete: bool,
}

#[derive(Clone, Copy)]
struct Addend {
    place: usize,
    value: f64,
    error: f64,
}

/// Searches the smallest subsets first. The last few values are left over, even if they vanish too.
pub(crate) fn vanishing_subsets(
    values: &[Enclosure],
    meter: &mut Meter,
    mut allowance: u64,
) -> Metered<VanishingSubsets> {
    let top = values.iter().filter_map(|value| value.exponent()).max().unwrap_or(0);
    let addend = |(place, value): (usize, &Enclosure)| {
        let (interval, exponent) = value.parts();
        let scaled = |x: f64| libm::scalbn(x, (exponent - top).clamp(-4000, 4000) as i32);
        let (lo, hi) = (scaled(interval.lo), scaled(interval.hi));
        let error = (hi - lo) / 2.0 + 2.0 * f64::EPSILON * lo.abs();
        (is_narrow(*value) && lo.is_normal()).then_some(Addend { place, value: lo.midpoint(hi), error })
    };
    let mut addends: Vec<Addend> = values.iter().enumerate().filter_map(addend).collect();
    let mut subsets = Vec::new();
    for size in 2..=MAX_SIZE {
        if addends.len() < 2 * size {
            break;
        }
        let [listed, looked_up] = [size / 2, size.div_ceil(2)].map(|size| binomial(addends.len(), size));
        if listed > MAX_WORDS / 4 {
            break;
        }
        let cost = looked_up.saturating_add(2 * listed).saturating_mul(SUBSET_COST);
        let Some(left) = allowance.checked_sub(cost) else {
            return Ok(VanishingSubsets { subsets, is_complete: false });
        };
        allowance = left;
        let is_taken = search(&addends, size, &mut subsets, meter)?;
        addends = addends.into_iter().zip(is_taken).filter(|pair| !pair.1).map(|pair| pair.0).collect();
    }
    Ok(VanishingSubsets { subsets, is_complete: true })
}

/// Adds disjoint subsets of one size, and says which addends they took.
fn search(addends: &[Addend], size: usize, found: &mut Vec<Subset>, meter: &mut Meter) -> Metered<Vec<bool>> {
    let total =
        |subset: &[usize], part: fn(&Addend) -> f64| subset.iter().map(|&i| part(&addends[i])).sum::<f64>();
    let mut halves: Vec<(f64, [u32; MAX_SIZE / 2])> = Vec::new();
    for_subsets(addends.len(), size / 2, |half| {
        let members = core::array::from_fn(|i| half.get(i).map_or(0, |&member| member as u32));
        halves.push((total(half, |x| x.value), members));
        meter.charge(2 * SUBSET_COST)
    })?;
    halves.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

    let mut is_taken = vec![false; addends.len()];
    for_subsets(addends.len(), size.div_ceil(2), |half| {
        meter.charge(SUBSET_COST)?;
        if half.iter().any(|&i| is_taken[i]) {
            return Ok(());
        }
        // The other half's errors are not known yet; they are mostly like these.
        let (wanted, reach) = (-total(half, |x| x.value), 16.0 * total(half, |x| x.error));
        let from = halves.partition_point(|other| other.0 < wanted - reach);
        for (sum, members) in halves[from..].iter().take_while(|other| other.0 <= wanted + reach) {
            meter.charge(SUBSET_COST)?;
            let mut subset: Subset = members[..size / 2].iter().map(|&i| i as usize).collect();
            if subset.iter().any(|i| is_taken[*i] || half.contains(i)) {
                continue;
            }
            subset.extend_from_slice(half);
            if (sum - wanted).abs() <= total(&subset, |x| x.error) {
                subset.iter().for_each(|&i| is_taken[i] = true);
                found.push(subset.iter().map(|&i| addends[i].place).collect());
                break;
            }
        }
        Ok(())
    })?;
    Ok(is_taken)
}

/// Visits the subsets of `0..count` that have this size, which is at most `count`.
fn for_subsets(count: usize, size: usize, mut visit: impl FnMut(&[usize]) -> Metered<()>) -> Metered<()> {
    let mut subset: Vec<usize> = (0..size).collect();
    loop {
        visit(&subset)?;
        let Some(last) = (0..size).rfind(|&i| subset[i] < count - size + i) else { return Ok(()) };
        let next = subset[last] + 1;
        subset[last..].iter_mut().zip(next..).for_each(|(member, value)| *member = value);
    }
}

/// It may saturate.
fn binomial(count: usize, size: usize) -> u64 {
    (0..size as u64).fold(1u64, |product, i| product.saturating_mul(count as u64 - i) / (i + 1))
}
