//! Recognises `a + b cos(p pi / q)` and `tan(p pi / q)`.

use alloc::format;
use alloc::vec::Vec;
use core::f64::consts::{PI, TAU};

use dashu_base::{BitTest, Gcd};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::form::{WrittenForm, product};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::guess::surd::Surd;
use crate::real::Real;
use crate::trusted::answer::Solver;
use crate::trusted::polynomial::Angle;
use crate::trusted::polynomial::angle::totient;
use crate::trusted::polynomial::integer::height;

/// Up to 30,000, no number is five times its totient. So no order is ten times the degree of its cosine.
const ORDER_PER_DEGREE: usize = 10;
const MAX_DEGREE: usize = 3000;
/// Far above the error of doubles, and far below the distance between candidates.
const TOLERANCE: f64 = 1e-10;
/// Millions of bits of a cosine would take long, and the form is checked exactly anyway.
const MAX_COMPARED_BITS: i64 = 1 << 16;

impl Evaluator {
    /// A likely form for `x`, whose minimal polynomial `f` has a degree above 2.
    pub(super) fn angle_form(&self, x: &Real, f: &[IBig]) -> Result<Option<WrittenForm>, Error> {
        let degree = f.len() - 1;
        let orders = 5..=(ORDER_PER_DEGREE * degree.min(MAX_DEGREE)) as u32;
        let ratio = |k: usize| RBig::from_parts_signed(f[degree - k].clone(), f[degree].clone());
        // The conjugates' mean and variance must be those of the cosines, after a shift and a scaling.
        let (count, sum) = (RBig::from(degree), -ratio(1));
        let spread = &count * (sum.sqr() - RBig::from(2) * ratio(2)) - sum.sqr();
        if spread <= RBig::ZERO {
            return Ok(None);
        }
        for order in orders.clone().filter(|&order| totient(order) as usize == 2 * degree) {
            let steps = (1..=order / 2).filter(|step| step.gcd(order) == 1);
            let values: Vec<_> =
                steps.map(|k| (k, 2.0 * libm::cos(TAU * f64::from(k) / f64::from(order)))).collect();
            let [first, second] = [1.0, 2.0].map(|power| {
                RBig::from(libm::round(values.iter().map(|value| libm::pow(value.1, power)).sum()) as i64)
            });
            let square = &spread / (&count * second - first.sqr());
            let Some(scale) = self.within_limit(|meter| Surd::root_of(&square, 2, meter))?.into_fraction()
            else {
                continue;
            };
            let shift = (&sum - &scale * first) / &count;
            let y = self.to_f64(&((x - Real::from(shift.clone())) / Real::from(scale.clone())))?;
            if let Some(&(step, _)) = values.iter().find(|value| (value.1 - y).abs() < TOLERANCE) {
                let (angle, is_negative) = Angle::folded((2 * step).into(), order.into());
                let factor = scale * RBig::from(if is_negative { -2 } else { 2 });
                let form = WrittenForm::fraction(shift).plus(cosine(angle).times(&factor));
                if self.looks_like(x, f, &form)? {
                    return Ok(Some(form));
                }
            }
        }
        let value = self.to_f64(x)?;
        let half_turns = libm::atan(value.abs()) / PI;
        for bottom in orders {
            let top = libm::round(half_turns * f64::from(bottom));
            if (half_turns - top / f64::from(bottom)).abs() < TOLERANCE
                && top > 0.0
                && 2.0 * top < f64::from(bottom)
            {
                let text =
                    format!("tan({})", product(&RBig::from_parts((top as u32).into(), bottom.into()), "pi"));
                let form = WrittenForm::multiple(RBig::from(value.signum() as i32), text);
                return Ok(self.looks_like(x, f, &form)?.then_some(form));
            }
        }
        Ok(None)
    }

    /// Whether they agree to far more bits than `f` has, or to very many.
    fn looks_like(&self, x: &Real, f: &[IBig], form: &WrittenForm) -> Result<bool, Error> {
        let Ok(value) = Real::parse_expression(&form.to_text()?) else { return Ok(false) };
        Ok(self.fixed_point(&(x - value), MAX_COMPARED_BITS.min(4 * height(f) as i64 + 256))?.bit_len() <= 1)
    }
}

/// The cosine, or the sine of the complement if that is the simpler fraction.
pub(super) fn cosine(angle: Angle) -> WrittenForm {
    let angle = RBig::from_parts(angle.numerator().into(), angle.denominator().into());
    let complement = RBig::from_parts(IBig::ONE, 2_u8.into()) - &angle;
    let is_sine =
        (complement.denominator(), complement.numerator()) < (angle.denominator(), angle.numerator());
    let (name, angle) = if is_sine { ("sin", complement) } else { ("cos", angle) };
    WrittenForm::multiple(RBig::ONE, format!("{name}({})", product(&angle, "pi")))
}
