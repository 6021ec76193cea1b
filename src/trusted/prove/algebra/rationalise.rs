//! Inverses of forms that need no denominator.

use super::Algebra;
use super::form::{Form, Join};
use super::monomial::{Generator, Power};
use super::tower::Separated;
use crate::trusted::number::Metered;

/// A denominator is rationalised only while it and its cofactor have at most this many terms.
const MAX_RATIONALISED_TERMS: usize = 32;
/// Each step can double the length of the coefficients.
const MAX_RATIONALISING_STEPS: usize = 10;

impl Algebra<'_> {
    /// Multiplies by conjugates until one term is left. Where a root lies in the field below it, a conjugate
    /// can be zero; then nothing is left, and there is no result.
    pub(super) fn rationalised_inverse(&mut self, form: &Form) -> Metered<Option<Form>> {
        if let Some(number) = form.as_number() {
            self.meter.write(number.size())?;
            return Ok(Some(Form::number(number.inverse())));
        }
        // Throughout, form * cofactor = rest.
        let (mut cofactor, mut rest) = (Form::one(), self.refreshed(form.clone())?);
        for _ in 0..MAX_RATIONALISING_STEPS {
            if let [term] = &rest.terms[..]
                && self.generators(&rest).all(|generator| matches!(generator, Generator::Integer(_)))
            {
                let factors =
                    self.factors(term.monomial).iter().map(|&(g, power)| (g, power.negated())).collect();
                let inverse = self.single_term(term.coefficient.inverse(), factors)?;
                return self.product(&cofactor, &inverse).map(Some);
            }
            if rest.len().max(cofactor.len()) > MAX_RATIONALISED_TERMS
                || self.generators(&rest).any(|generator| !generator.is_radicand())
            {
                break;
            }
            let Some(split) = self.split(&rest)? else { break };
            let Some(conjugate) = self.conjugate(split)? else { break };
            (cofactor, rest) = (self.product(&cofactor, &conjugate)?, self.product(&rest, &conjugate)?);
        }
        Ok(None)
    }

    /// A factor that lowers the degree of the root by which a form was split.
    fn conjugate(
        &mut self,
        Separated { common: (generator, least), prime, parts }: Separated,
    ) -> Metered<Option<Form>> {
        let conjugate = match &parts[..] {
            [_] => Form::one(),
            [u, v] if prime == 2 => self.sum(u.clone(), v, Join::Minus)?,
            // u^2 + v^2 + w^2 - uv - vw - wu, where w may be missing.
            _ if prime == 3 => {
                let mut conjugate = Form::default();
                for (place, u) in parts.iter().enumerate() {
                    let factor = parts[..place]
                        .iter()
                        .try_fold(u.clone(), |rest, v| self.sum(rest, v, Join::Minus))?;
                    let product = self.product(u, &factor)?;
                    conjugate = self.sum(conjugate, &product, Join::Plus)?;
                }
                conjugate
            }
            _ => return Ok(None),
        };
        if least == Power::ZERO {
            return Ok(Some(conjugate));
        }
        let complement = self.power_of((generator, Power::whole(1).minus(least)?))?;
        self.product(&conjugate, &complement).map(Some)
    }
}
