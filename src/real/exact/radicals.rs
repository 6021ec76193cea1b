//! Guesses a form in roots from a minimal polynomial. Which form it is depends on the value alone.

use alloc::vec::Vec;

use dashu_base::{Abs, BitTest, Gcd, Inverse};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::form::{WrittenForm, root};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::guess::lattice::{CONFIRMING_BITS, integer_relation};
use crate::guess::surd::{Surd, SurdBasis, SurdSum, surd_basis};
use crate::real::Real;
use crate::real::isolation::value_at;
use crate::real::minimal::{PLAIN_EXPONENT, value_of};
use crate::trusted::answer::Solver;
use crate::trusted::number::{Failure, Meter, Metered};
use crate::trusted::polynomial::Watch;
use crate::trusted::polynomial::integer::{height, primitive};

/// Up to this degree every real conjugate is tried as the other root of a quadratic over a subfield.
const MAX_PAIRED_DEGREE: usize = 16;
/// And up to this product of the degree and the bits of a search. The form would have thousands of digits beyond it.
const MAX_PAIRED_SIZE: usize = 1 << 18;
/// The bits that a search for the coefficients of surds gets, beyond a multiple of the polynomial's.
const RELATION_BITS: usize = 1 << 15;

/// `sqrt(2 + sqrt(2))` reads better than `2*cos(pi/8)`. No cosine of another degree is a sum of surds.
pub(super) fn angles_come_first(degree: u128) -> bool {
    ![1, 2, 4, 8].contains(&degree)
}

impl Evaluator {
    /// A form without `rootof` for `x`, whose minimal polynomial is `f`.
    fn inner_form(&self, x: &Real, f: &[IBig]) -> Result<Option<WrittenForm>, Error> {
        if angles_come_first(f.len() as u128 - 1)
            && let Some(form) = self.angle_form(x, f)?
        {
            return Ok(Some(form));
        }
        self.radical_form(x, f)
    }

    /// The same, for a value that has no [angle form](Self::angle_form) if [those come first](angles_come_first).
    pub(super) fn radical_form(&self, x: &Real, f: &[IBig]) -> Result<Option<WrittenForm>, Error> {
        let degree = f.len() - 1;
        let mean = RBig::from_parts_signed(-&f[degree - 1], &f[degree] * degree);
        if degree == 1 {
            return Ok(Some(WrittenForm::fraction(mean)));
        }
        // The polynomial of y = x - mean is g(y^stride).
        let centred = self.within_limit(|meter| shifted(f, &mean, meter))?;
        let stride = (1..degree).filter(|&k| !centred[k].is_zero()).fold(degree, Gcd::gcd);
        let y = x - Real::from(mean.clone());
        let sign = RBig::from(self.decide_sign(&y.0)? as i8);
        if stride == degree {
            let power = RBig::from_parts_signed(centred[0].clone(), centred[degree].clone());
            let power = power.abs() * sign;
            return self
                .surds_form(|meter| Ok([mean.into(), Surd::root_of(&power, degree as u32, meter)?]))
                .map(Some);
        } else if let Some(form) = self.sum_form(x, f, &mean)? {
            return Ok(Some(form));
        }
        let g: Vec<IBig> = centred.into_iter().step_by(stride).collect();
        let power = if stride > 1 { self.inner_form(&y.powi(stride as i64), &g)? } else { None };
        let nested = match power {
            Some(power) => {
                let magnitude = if stride % 2 == 1 { power.times(&sign) } else { power };
                Some(WrittenForm::fraction(mean).plus(self.root_form(magnitude, stride as u32)?.times(&sign)))
            }
            None if angles_come_first(degree as u128) => None,
            None => match self.angle_form(x, f)? {
                Some(form) => return Ok(Some(form)),
                None => None,
            },
        };
        let can_pair = degree <= MAX_PAIRED_DEGREE && degree.is_multiple_of(2);
        Ok(match (nested, if can_pair { self.paired_form(x, f, &y)? } else { None }) {
            (Some(a), Some(b)) => Some(if b.to_text()?.len() < a.to_text()?.len() { b } else { a }),
            (a, b) => a.or(b),
        })
    }

    fn surds_form<I: IntoIterator<Item = Surd>>(
        &self,
        surds: impl FnOnce(&mut Meter) -> Metered<I>,
    ) -> Result<WrittenForm, Error> {
        WrittenForm::of_surds(
            self.within_limit(|meter| SurdSum::default().plus(surds(meter)?, meter)?.to_terms(meter))?,
        )
    }

    /// A sum of surds. One that cannot be found is refused, because an expression for it would have given it away.
    fn sum_form(&self, x: &Real, f: &[IBig], mean: &RBig) -> Result<Option<WrittenForm>, Error> {
        let basis = match self.within_limit(|meter| surd_basis(f, meter))? {
            SurdBasis::Found(basis) => basis,
            SurdBasis::HiddenSquareRoots if f.len() == 5 => return self.biquadratic_form(x, f, mean),
            SurdBasis::HiddenSquareRoots if self.roots_over_integers(f)?.len() == f.len() - 1 => {
                return Err(self.too_costly());
            }
            _ => return Ok(None),
        };
        let terms = self.within_limit(|meter| {
            basis.iter().map(|surd| surd.to_term(usize::MAX, meter)).collect::<Metered<Vec<_>>>()
        })?;
        let longest = terms.iter().map(|term| term.radicand.bit_len()).fold(0, usize::max);
        let enough = (terms.len() + 1) * (2 * height(f) + 2 * longest + terms.len()) + 2 * CONFIRMING_BITS;
        let bits = enough.min(RELATION_BITS + 16 * height(f)) as i64;
        let values = terms.iter().map(value_of).chain([x.clone()]);
        let values = values.map(|value| self.fixed_point(&value, bits)).collect::<Result<Vec<_>, _>>()?;
        let relation = self.within_limit(|meter| integer_relation(&values, meter))?;
        let Some((divisor, factors)) =
            relation.as_deref().and_then(<[_]>::split_last).filter(|(last, _)| !last.is_zero())
        else {
            return if bits as usize == enough { Ok(None) } else { Err(self.too_costly()) };
        };
        let surds = |meter: &mut Meter| {
            let scaled = |(surd, factor): (Surd, &IBig)| {
                surd.scaled(&RBig::from_parts_signed(-factor, divisor.clone()), meter)
            };
            basis.into_iter().zip(factors).map(scaled).collect::<Metered<Vec<_>>>()
        };
        self.surds_form(surds).map(Some)
    }

    /// The mean of `x` and one conjugate keeps one of the three square roots, however long their radicands are.
    fn biquadratic_form(&self, x: &Real, f: &[IBig], mean: &RBig) -> Result<Option<WrittenForm>, Error> {
        let (conjugates, scale) = (self.other_conjugates(x, f)?, &f[4] * 4_u8);
        if conjugates.len() < 3 {
            return Ok(None);
        }
        let signed_square = |y: Real| {
            let whole = ((x + y) / 2 - Real::from(mean.clone())) * Real::from(scale.clone());
            Ok(RBig::from_parts((self.fixed_point(&(&whole * whole.abs()), 4)? + 8_u8) >> 4, scale.sqr()))
        };
        let squares = conjugates.into_iter().map(signed_square).collect::<Result<Vec<_>, Error>>()?;
        let surds = |meter: &mut Meter| {
            squares
                .iter()
                .map(|square| Surd::root_of(square, 2, meter))
                .chain([Ok(mean.clone().into())])
                .collect::<Metered<Vec<_>>>()
        };
        self.surds_form(surds).map(Some)
    }

    /// If `x` and `y` are the roots of a quadratic over a subfield, then `2x = (x + y) ± sqrt((x - y)^2)`.
    fn paired_form(&self, x: &Real, f: &[IBig], centred: &Real) -> Result<Option<WrittenForm>, Error> {
        let half = f.len() / 2;
        // The heights of a sum and of a squared difference of conjugates, with room for multiples of lower degree.
        let bits = (half + 1) * (2 * height(f) + 4 * f.len()) + 2 * CONFIRMING_BITS;
        if bits.saturating_mul(f.len() - 1) > MAX_PAIRED_SIZE {
            return Ok(None);
        }
        let mut best = None;
        for y in self.other_conjugates(x, f)? {
            let (sum, square) = (x + &y, (x - &y).powi(2));
            // A rational sum is twice the mean, and has been tried already.
            if self.fixed_point(&(centred * 2 - x + &y), bits as i64)?.bit_len() > 1
                && let Some(g) = self.likely_polynomial(&sum, half, bits)?
                && let Some(h) = self.likely_polynomial(&square, half, bits)?
            {
                let cost = (g.len() + h.len(), height(&g) + height(&h));
                if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                    best = Some((cost, (y, sum, g, square, h)));
                }
            }
        }
        let Some((_, (y, sum, g, square, h))) = best else { return Ok(None) };
        let Some(sum) = self.inner_form(&sum, &g)? else { return Ok(None) };
        let Some(square) = self.inner_form(&square, &h)? else { return Ok(None) };
        let difference = self.root_form(square, 2)?.times(&RBig::from(self.compare(x, &y)? as i8));
        Ok(Some(sum.plus(difference).times(&RBig::from(2).inv())))
    }

    fn likely_polynomial(&self, x: &Real, degree: usize, bits: usize) -> Result<Option<Vec<IBig>>, Error> {
        // The scaling of a very large or small number adds to the height.
        let scale = Some(self.exponent(x)?.abs()).filter(|&scale| scale > PLAIN_EXPONENT).unwrap_or(0);
        let bits = bits + degree * degree * scale as usize;
        for f in self.guess_polynomials(x, degree, bits, self.last_budget())?.ok_or(self.too_costly())? {
            if self.fixed_point(&value_at(&f, x), 2 * bits as i64)?.bit_len() <= 1 {
                return Ok(Some(f));
            }
        }
        Ok(None)
    }

    /// The root of a positive form, with common factors taken out.
    fn root_form(&self, radicand: WrittenForm, degree: u32) -> Result<WrittenForm, Error> {
        let content = radicand.content();
        let term = self.within_limit(|meter| Surd::root_of(&content, degree, meter)?.to_term(1, meter))?;
        let remaining = RBig::from(term.radicand.pow((degree / term.degree) as usize)) / content;
        Ok(WrittenForm::multiple(term.coefficient, root(&radicand.times(&remaining).to_text()?, degree)))
    }

    fn other_conjugates(&self, x: &Real, f: &[IBig]) -> Result<Vec<Real>, Error> {
        let mut roots = self.roots_over_integers(f)?;
        roots.remove(self.place_among(x, &roots)?);
        Ok(roots.into_iter().map(|(root, _)| root).collect())
    }
}

/// The primitive multiple of `f(y + by)`.
fn shifted(f: &[IBig], by: &RBig, meter: &mut Meter) -> Metered<Vec<IBig>> {
    if by.is_zero() {
        return Ok(f.to_vec());
    }
    let (top, bottom) = (by.numerator(), by.denominator().as_ibig());
    let step = (top.bit_len() + bottom.bit_len()) as u64;
    let words = (height(f) as u64 + step * f.len() as u64) / 64 + 1;
    let (mut g, mut scale) = (Vec::<IBig>::new(), IBig::ONE);
    for a in f.iter().rev() {
        // Horner's rule with the factor bottom * y + top.
        meter.multiply((words + 20) * 2 * g.len() as u64, step / 64 + 1)?;
        let raised = [a * &scale].into_iter().chain(g.iter().map(|b| b * bottom));
        g = raised.enumerate().map(|(k, b)| g.get(k).map_or(IBig::ZERO, |c| c * top) + b).collect();
        scale *= bottom;
    }
    meter.gcd(words, words)?;
    primitive(g, Watch::UNSTOPPABLE).or(Err(Failure::TooCostly))
}
