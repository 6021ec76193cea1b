//! Separating roots by multiplicity, with Yun's algorithm over a modular greatest common divisor.

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::Gcd;
use dashu_int::IBig;

use super::Watch;
use super::integer::{derivative, difference, exact_quotient, primitive, size};
use super::modular::Prime;
use crate::error::Error;
use crate::guess::remainders::Remainders;

/// The coprime, square-free, primitive factors of a primitive `f`, each with its exponent.
pub(super) fn factors(f: Vec<IBig>, watch: Watch) -> Result<Vec<(Vec<IBig>, usize)>, Error> {
    let mut factors = Vec::new();
    let slope = derivative(&f);
    let mut split = Split::new(f, slope, watch)?;
    // With f = prod p_k^k, round i starts from first = prod p_k and second = sum (k - i + 1) p_k' first / p_k
    // over k >= i. Subtracting first' removes the one term that p_i does not divide.
    for multiplicity in 1.. {
        if split.first.len() == 1 {
            break;
        }
        let rest = difference(split.second, &derivative(&split.first));
        split = Split::new(split.first, rest, watch)?;
        if split.common.len() > 1 {
            factors.push((split.common, multiplicity));
        }
    }
    Ok(factors)
}

/// Two polynomials, written as `common * first` and `common * second` with coprime `first` and `second`.
struct Split {
    common: Vec<IBig>,
    first: Vec<IBig>,
    second: Vec<IBig>,
}

impl Split {
    /// `f` is primitive. One prime is nearly always enough to show that `f` and `g` are coprime.
    fn new(f: Vec<IBig>, g: Vec<IBig>, watch: Watch) -> Result<Self, Error> {
        let (Some(f_lead), Some(g_lead)) = (f.last(), g.last()) else {
            return Ok(Self { common: f, first: vec![IBig::ONE], second: g });
        };
        watch.allow_gcd(f_lead, g_lead)?;
        // The divisor's leading coefficient divides this, so its multiple that leads with this is integral.
        let lead = IBig::from(f_lead.gcd(g_lead));
        let mut prime = Prime::after(1 << 31);
        let mut guess = Remainders::new(f.len() + 1);
        loop {
            watch.check()?;
            watch.allow_bits(size(&guess.values))?;
            prime = Prime::after(prime.get());
            if prime.residue(f_lead) == 0 || prime.residue(g_lead) == 0 {
                continue;
            }
            // The true divisor keeps its degree modulo this prime and divides the image. So no image is too
            // short, and a common divisor that is as long as one of them is the greatest.
            let image = prime.gcd(prime.residues(&f), prime.residues(&g), watch)?;
            if image.len() == 1 {
                return Ok(Self { common: vec![IBig::ONE], first: f, second: g });
            }
            if image.len() < guess.values.len() {
                guess = Remainders::new(image.len());
            }
            if image.len() > guess.values.len() || guess.absorb(&image, prime.residue(&lead), prime) {
                continue;
            }
            let common = primitive(guess.values.clone(), watch)?;
            if common.len() == image.len()
                && let Some(first) = exact_quotient(&f, &common, watch)?
                && let Some(second) = exact_quotient(&g, &common, watch)?
            {
                return Ok(Self { common, first, second });
            }
        }
    }
}
