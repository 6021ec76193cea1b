//! Factors modulo a power of a prime, each lifted on its own by Newton's iteration (Hensel's lemma).

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::trusted::number::{Meter, Metered};
use crate::trusted::polynomial::integer::{derivative, difference, least_remainder};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::polynomial::residue::Ring;

/// All irreducible factors of `f` over the p-adic integers, known modulo `modulus`.
pub(super) struct Lifted<'a> {
    f: &'a [IBig],
    modulus: Modulus,
    factors: Vec<Factor>,
}

struct Factor {
    monic: Vec<IBig>,
    /// One over `f / monic`, modulo `monic` and at least the square root of the modulus.
    inverse: Vec<IBig>,
}

impl<'a> Lifted<'a> {
    pub(super) fn new(f: &'a [IBig], prime: Prime, factors: Vec<Ring>, meter: &mut Meter) -> Metered<Self> {
        let integers = |residues: &[u32]| residues.iter().map(|&a| a.into()).collect();
        let residues = prime.residues(f);
        let factors = factors.iter().map(|ring| {
            let cofactor = ring.divide(&ring.divide(&residues, meter)?.0, meter)?.1;
            Ok(Factor { monic: integers(ring.modulus()), inverse: integers(&ring.inverse(cofactor, meter)?) })
        });
        Ok(Self { f, modulus: Modulus(prime.get().into()), factors: factors.collect::<Metered<_>>()? })
    }

    pub(super) fn count(&self) -> usize {
        self.factors.len()
    }

    pub(super) fn degree(&self, index: usize) -> usize {
        self.factors[index].monic.len() - 1
    }

    pub(super) fn modulus(&self) -> &IBig {
        &self.modulus.0
    }

    pub(super) fn square_modulus(&mut self, meter: &mut Meter) -> Metered<()> {
        meter.write(2 * self.modulus.words() * (self.f.len() * self.count()) as u64)?;
        let (old, new) = (&self.modulus, Modulus(self.modulus.0.sqr().into()));
        let f = new.reduced(self.f.to_vec(), meter)?;
        for Factor { monic, inverse } in &mut self.factors {
            // With f = q g + m r, the factor is g + m (r / q mod g) modulo m^2.
            let (cofactor, rest) = new.divide(f.clone(), monic, meter)?;
            let cofactor = old.divide(old.reduced(cofactor, meter)?, monic, meter)?.1;
            let correction =
                difference(vec![IBig::from(2)], &old.product_modulo(inverse, &cofactor, monic, meter)?);
            *inverse = old.product_modulo(inverse, &correction, monic, meter)?;
            let rest: Vec<IBig> = rest.iter().map(|a| a / &old.0).collect();
            let step = old.product_modulo(&rest, inverse, monic, meter)?;
            monic.iter_mut().zip(step).for_each(|(a, step)| *a += step * &old.0);
        }
        self.modulus = new;
        Ok(())
    }

    /// `f g' / g` for each factor `g`. Products of factors turn into sums of these.
    pub(super) fn logarithmic_derivatives(&self, meter: &mut Meter) -> Metered<Vec<Vec<IBig>>> {
        let f = self.modulus.reduced(self.f.to_vec(), meter)?;
        let derivatives = self.factors.iter().map(|Factor { monic, .. }| {
            let (cofactor, rest) = self.modulus.divide(f.clone(), monic, meter)?;
            assert!(rest.iter().all(IBig::is_zero), "a lifted factor divides the polynomial");
            self.modulus.product(&cofactor, &derivative(monic), meter)
        });
        derivatives.collect()
    }

    /// `lead` times some of the factors, with coefficients of least magnitude.
    pub(super) fn product(&self, lead: &IBig, group: &[usize], meter: &mut Meter) -> Metered<Vec<IBig>> {
        let times =
            |product: Vec<IBig>, &i: &usize| self.modulus.product(&product, &self.factors[i].monic, meter);
        let product = group.iter().try_fold(vec![lead.clone()], times)?;
        Ok(product.into_iter().map(|a| least_remainder(a, self.modulus())).collect())
    }
}

/// Arithmetic on polynomials modulo an integer. Residues have either sign, and leading ones may be zero.
struct Modulus(IBig);

impl Modulus {
    fn words(&self) -> u64 {
        self.0.bit_len() as u64 / 64 + 1
    }

    /// Charges for some products of residues.
    fn charge(&self, products: usize, meter: &mut Meter) -> Metered<()> {
        let words = self.words();
        meter.charge((products as u64).saturating_mul(50 + words * words.min(6 * words.isqrt())))
    }

    fn reduced(&self, mut f: Vec<IBig>, meter: &mut Meter) -> Metered<Vec<IBig>> {
        for a in &mut f {
            meter.multiply(a.bit_len() as u64 / 64 + 1, self.words())?;
            *a %= &self.0;
        }
        Ok(f)
    }

    fn product(&self, f: &[IBig], g: &[IBig], meter: &mut Meter) -> Metered<Vec<IBig>> {
        let mut sums = vec![IBig::ZERO; (f.len() + g.len()).saturating_sub(1)];
        for (i, a) in f.iter().enumerate() {
            self.charge(g.len(), meter)?;
            sums[i..].iter_mut().zip(g).for_each(|(sum, b)| *sum += a * b);
        }
        self.reduced(sums, meter)
    }

    fn product_modulo(
        &self,
        f: &[IBig],
        g: &[IBig],
        monic: &[IBig],
        meter: &mut Meter,
    ) -> Metered<Vec<IBig>> {
        Ok(self.divide(self.product(f, g, meter)?, monic, meter)?.1)
    }

    /// The quotient and the remainder.
    fn divide(&self, mut f: Vec<IBig>, monic: &[IBig], meter: &mut Meter) -> Metered<(Vec<IBig>, Vec<IBig>)> {
        let degree = monic.len() - 1;
        let mut quotient = vec![IBig::ZERO; f.len().saturating_sub(degree)];
        for (i, digit) in quotient.iter_mut().enumerate().rev() {
            self.charge(degree + 2, meter)?;
            *digit = mem::take(&mut f[i + degree]) % &self.0;
            f[i..i + degree].iter_mut().zip(monic).for_each(|(a, b)| *a -= &*digit * b);
        }
        f.truncate(degree);
        Ok((quotient, self.reduced(f, meter)?))
    }
}
