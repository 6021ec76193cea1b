//! Roots of polynomials as [`Real`]s.

use alloc::vec::Vec;

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Real;
use super::allowance::degree_bound;
use super::isolation::as_reals;
use super::questions::DEFAULT;
use crate::decide::{Evaluator, Progress, in_default_mode};
use crate::error::Error;
use crate::trusted::answer::{Solver, roots};
use crate::trusted::polynomial::Watch;
use crate::trusted::tape::{Reuse, record};

impl Real {
    /// All distinct real roots of `coefficients[0] + coefficients[1] * x + ...` in increasing order, each with
    /// its multiplicity. They take part in arithmetic and exact comparison like any other `Real`.
    ///
    /// ```
    /// use truereal::Real;
    ///
    /// // (x - 1)^2 (x^2 - 2)
    /// let roots = Real::polynomial_roots(&[-2, 4, -1, -2, 1].map(Real::from))?;
    /// let sqrt2 = Real::from(2).sqrt();
    /// assert_eq!(roots, [(-&sqrt2, 1), (Real::from(1), 2), (sqrt2, 1)]);
    /// # Ok::<(), truereal::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Evaluator::polynomial_roots`], with the default limits.
    pub fn polynomial_roots(coefficients: &[Self]) -> Result<Vec<(Self, usize)>, Error> {
        DEFAULT.polynomial_roots(coefficients)
    }
}

impl Evaluator {
    /// All distinct real roots of `coefficients[0] + coefficients[1] * x + ...` in increasing order, each with
    /// its multiplicity. Leading coefficients may be zero. See [`Real::polynomial_roots`] for an example.
    ///
    /// # Errors
    /// - If a coefficient is undefined.
    /// - [`Error::ZeroPolynomial`] if no coefficient is other than zero.
    /// - [`Error::Limit`] if the degree is above [`max_root_degree`](Self::max_root_degree), or the size above
    ///   [`max_precision`](Self::max_precision). The size counts, for each non-zero coefficient, its bits over
    ///   the common denominator plus the degree of the polynomial. That limit also bounds intermediate
    ///   results, such as what is left after dividing out a rational root, and gcds of very long coefficients.
    ///   Above degree two, irrational coefficients must lie in a number field of degree at most 256, and that
    ///   times the polynomial's degree must be at most 1,024.
    /// - [`Error::Cancelled`] if the progress callback says so.
    pub fn polynomial_roots(&self, coefficients: &[Real]) -> Result<Vec<(Real, usize)>, Error> {
        in_default_mode(|| {
            let Some(fractions) = self.fractions(coefficients)? else {
                let coefficients: Vec<_> = coefficients.iter().map(|a| a.0.clone()).collect();
                return roots::over_reals(self, &coefficients).map(as_reals);
            };
            self.roots_over_integers(&self.watched(|watch| self.clear_denominators(&fractions, watch))?)
        })
    }

    /// The coefficients up to the last that is not zero, if all are fractions.
    fn fractions(&self, coefficients: &[Real]) -> Result<Option<Vec<RBig>>, Error> {
        let (mut fractions, mut bits) = (Vec::new(), 0);
        for (degree, coefficient) in coefficients.iter().enumerate() {
            self.report(&Progress::default())?;
            let has_roots = || degree_bound(&record(coefficient.0.operand(), Reuse::Nothing).tape) > 1;
            let fraction = match self.to_rational(coefficient) {
                Ok(Some(fraction)) => fraction,
                Ok(None) => return Ok(None),
                // The roots can be found without knowing.
                Err(Error::Limit(_)) if has_roots() => return Ok(None),
                Err(error) => return Err(error),
            };
            if !fraction.is_zero() {
                self.allow_root_degree(degree as u64)?;
                bits += fraction.numerator().bit_len().max(fraction.denominator().bit_len()) as u64;
                self.allow_precision(bits)?;
                fractions.resize(degree, RBig::ZERO);
                fractions.push(fraction);
            }
        }
        if fractions.is_empty() { Err(Error::ZeroPolynomial) } else { Ok(Some(fractions)) }
    }

    /// An integer multiple of the polynomial, unless that is too large to work on.
    fn clear_denominators(&self, fractions: &[RBig], watch: Watch) -> Result<Vec<IBig>, Error> {
        let terms = || fractions.iter().filter(|a| !a.is_zero());
        let (count, degree) = (terms().count() as u64, fractions.len() as u64 - 1);
        let numerators: u64 = terms().map(|a| a.numerator().bit_len() as u64).sum();
        let denominators: u64 = terms().map(|a| a.denominator().bit_len() as u64).sum();
        let mut common = UBig::ONE;
        for denominator in terms().map(RBig::denominator) {
            self.report(&Progress::default())?;
            watch.allow_gcd(common.as_ibig(), denominator.as_ibig())?;
            common *= denominator / (&common).gcd(denominator);
            // Moving the origin makes each term longer by up to a bit for each degree.
            let size = count.saturating_mul(common.bit_len() as u64 + degree).saturating_add(numerators);
            self.allow_precision(size.saturating_sub(denominators))?;
        }
        let scaled =
            |a: &RBig| if a.is_zero() { IBig::ZERO } else { a.numerator() * (&common / a.denominator()) };
        Ok(fractions.iter().map(scaled).collect())
    }
}
