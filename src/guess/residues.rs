//! A quick sign that a polynomial has no root in a number field, which spares a lattice reduction.
//!
//! Simple roots of a tower's rules modulo a prime map its elements to residues, and so a root to a root.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::number::field::{Element, Field, Whole};
use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::modular::Prime;

/// Each prime under which the field has a map exposes a missing root about every other time.
const TELLING_PRIMES: usize = 6;

/// The residues of a tower's basis under one map.
type Reduction = Vec<u32>;

/// False if a monic polynomial over the field has been seen to have no root there.
pub(crate) fn may_have_root(field: &Field, monic: &[Element], meter: &mut Meter) -> Metered<bool> {
    let (mut prime, mut passed) = (Prime::after(0), 0);
    // A field with many symmetries has maps for only one prime in `degree`.
    for _ in 0..(4 * field.degree()).clamp(16, 64) {
        let maps = maps(field, prime, meter)?;
        for map in maps.iter().take(2) {
            let image: Option<Vec<u32>> = monic.iter().map(|a| residue_of(a, map, prime)).collect();
            meter.charge(8 * monic.iter().map(Element::words).sum::<u64>())?;
            if let Some(image) = image
                && roots(&image, prime, meter)?.is_empty()
            {
                return Ok(false);
            }
        }
        passed += usize::from(!maps.is_empty());
        if passed == TELLING_PRIMES {
            break;
        }
        prime = Prime::after(prime.get());
    }
    Ok(true)
}

fn maps(field: &Field, prime: Prime, meter: &mut Meter) -> Metered<Vec<Reduction>> {
    let Some(step) = field.last_step() else { return Ok(vec![vec![1]]) };
    let (block, mut all) = (step.below().degree(), Vec::new());
    for lower in maps(step.below(), prime, meter)? {
        meter.charge(8 * step.rule().iter().map(Whole::words).sum::<u64>())?;
        let mut equation: Vec<u32> = step.rule().chunks(block).map(|a| apply(&lower, a, prime)).collect();
        equation.resize(step.power(), 0);
        equation.push(prime.get() - 1);
        let slope: Vec<u32> = (1..).zip(&equation[1..]).map(|(k, &a)| prime.multiply_add(k, a, 0)).collect();
        for root in roots(&equation, prime, meter)? {
            if prime.evaluate(&slope, root) != 0 {
                meter.charge(5 * field.degree() as u64)?;
                let mut map = lower.clone();
                (0..field.degree() - block).for_each(|i| map.push(prime.multiply_add(map[i], root, 0)));
                all.push(map);
            }
        }
    }
    Ok(all)
}

fn roots(f: &[u32], prime: Prime, meter: &mut Meter) -> Metered<Vec<u32>> {
    meter.charge(5 * u64::from(prime.get()) * f.len() as u64)?;
    Ok((0..prime.get()).filter(|&x| prime.evaluate(f, x) == 0).collect())
}

fn residue_of(x: &Element, map: &[u32], prime: Prime) -> Option<u32> {
    let bottom = residue(x.bottom(), prime);
    (bottom != 0).then(|| prime.multiply_add(apply(map, x.top(), prime), prime.inverse(bottom), 0))
}

fn apply(map: &[u32], vector: &[Whole], prime: Prime) -> u32 {
    vector.iter().zip(map).fold(0, |sum, (a, &basis)| prime.multiply_add(residue(a, prime), basis, sum))
}

fn residue(a: &Whole, prime: Prime) -> u32 {
    if let Some(a) = a.short() {
        return a.rem_euclid(prime.get().into()) as u32;
    }
    let (odd, twos) = a.to_dyadic().to_parts();
    prime.multiply_add(prime.residue(&odd), prime.power(2, (twos % i64::from(prime.get() - 1)) as u32), 0)
}
