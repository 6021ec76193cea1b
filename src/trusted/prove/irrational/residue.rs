//! The operations other than roots, modulo an odd prime of any length.

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;

use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Enclosure;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::modular::Prime;
use crate::trusted::tape::{Index, Leaf, Op, Tape};

pub(crate) struct PrimeField {
    ring: ConstDivisor,
    units: UBig,
}

impl PrimeField {
    /// The residues modulo `units + 1`, if that is shown to be a prime above 61.
    ///
    /// From `2^32` on that takes Proth's theorem: `k 2^n + 1` with `k < 2^n` is prime if a number to the power
    /// `units / 2` is -1.
    pub(crate) fn with_units(units: UBig, meter: &mut Meter) -> Metered<Option<Self>> {
        let field = Self { ring: ConstDivisor::new(&units + 1_u8), units };
        field.charge_powers(1, meter)?;
        let is_prime = if let Ok(units) = u32::try_from(&field.units) {
            Prime::new(u64::from(units) + 1).is_some()
        } else {
            let (one, half) = (field.of(1), &field.units >> 1);
            let mut powers = [3, 5, 7, 11, 13].into_iter().map(|base| field.of(base).pow(&half));
            Some(field.units.bit_len().div_ceil(2)) <= field.units.trailing_zeros()
                && powers.find(|power| *power != one) == Some(-one)
        };
        Ok(is_prime.then_some(field))
    }

    /// One less than the prime.
    pub(crate) fn units(&self) -> &UBig {
        &self.units
    }

    pub(crate) fn of(&self, n: u32) -> Reduced<'_> {
        self.ring.reduce(n)
    }

    /// Whether a residue other than zero is a power with this prime exponent.
    pub(crate) fn is_power(&self, x: &Reduced, exponent: u32) -> bool {
        &self.units % exponent != 0 || x.pow(&(&self.units / exponent)).residue().is_one()
    }

    pub(crate) fn charge_powers(&self, count: u64, meter: &mut Meter) -> Metered<()> {
        let bits = self.units.bit_len().max(31) as u64;
        meter.charge(count * bits * (2 + 6 * bits.div_ceil(64).pow(2)))
    }

    /// `None` if a divisor's residue is zero. The enclosures give the signs for absolute values.
    pub(super) fn residue<'f>(
        &'f self,
        (tape, known): (&Tape, &[Enclosure]),
        op: Op,
        residues: &[Reduced<'f>],
        meter: &mut Meter,
    ) -> Metered<Option<Reduced<'f>>> {
        let of = |index: Index| &residues[index as usize];
        meter.charge(15)?;
        Ok(Some(match op {
            Op::Double(x) => self.of_binary(&Dyadic::from_f64(x), meter)?,
            Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
                Leaf::Exact(value) => self.of_binary(value, meter)?,
                _ => return Err(Failure::Undecided),
            },
            Op::Abs(a) if known[a as usize].sign().ok_or(Failure::Undecided)?.is_ge() => of(a).clone(),
            Op::Neg(a) | Op::Abs(a) => -of(a),
            Op::Add(a, b) => of(a) + of(b),
            Op::Sub(a, b) => of(a) - of(b),
            Op::Mul(a, b) => of(a) * of(b),
            Op::Div(a, b) => return self.charge_powers(1, meter).map(|()| Some(of(b).inv()? * of(a))),
            Op::Root(..) | Op::InverseRoot(..) => return Err(Failure::Undecided),
        }))
    }

    fn of_binary(&self, x: &Dyadic, meter: &mut Meter) -> Metered<Reduced<'_>> {
        meter.charge(120 + x.bit_length() / 16)?;
        let (odd, exponent) = x.to_parts();
        let base = if exponent < 0 { self.ring.reduce((&self.units >> 1) + 1_u8) } else { self.of(2) };
        Ok(base.pow(&exponent.unsigned_abs().into()) * self.ring.reduce(odd))
    }
}
