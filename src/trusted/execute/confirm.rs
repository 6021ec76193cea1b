//! Confirms a ball around a root of a polynomial in another backend's arithmetic.
//!
//! Roots are always refined by the tuned backend. A second opinion must not take its word.

use dashu_int::IBig;

use crate::error::Error;
use crate::trusted::bigfloat::{Arithmetic, Backend, Ball, Bounds, Dyadic, Magnitude, Tolerance};
use crate::trusted::polynomial::{Definition, IsolatedRoot};

/// Cancellation needs room: a sign may take this multiple of the precision limit.
const HEADROOM: u64 = 8;
/// The bits that a sign may take under any limit.
const LEAST_ROOM: u64 = 1 << 13;

pub(super) struct Witness<'a, B> {
    pub(super) backend: &'a B,
    pub(super) bounds: Bounds,
    pub(super) watch: &'a dyn Fn() -> Result<(), Error>,
}

impl<B: Backend> Witness<'_, B> {
    /// The root is the only one in its bracket. So it lies in the ball if the polynomial changes its sign on the
    /// part of the ball that is within the bracket.
    pub(super) fn confirm(&self, root: &IsolatedRoot, ball: &Ball<Dyadic>) -> Result<(), Error> {
        // The tuned backend has no part in a cosine.
        let Definition::Polynomial(f, _) = root.definition() else { return Ok(()) };
        let ((low, high), radius) = (root.bracket(), ball.radius.to_dyadic());
        let (low, high) = (low.max(ball.midpoint.difference(&radius)), high.min(ball.midpoint.sum(&radius)));
        if low < high && self.is_negative(f, &low)? != self.is_negative(f, &high)? {
            Ok(())
        } else {
            Err(Error::BackendsDisagree)
        }
    }

    /// Whether `f(x) < 0`. It is not zero, since `f` has no rational root.
    fn is_negative(&self, f: &[IBig], x: &Dyadic) -> Result<bool, Error> {
        let room = self.bounds.precision.saturating_mul(HEADROOM).clamp(LEAST_ROOM, Bounds::WIDEST.precision);
        let (mut bits, x) = (x.bit_length() + 128, Ball::exact(self.backend.import(x)));
        while bits <= room {
            if let Some(value) = self.horner(f, &x, Tolerance::Relative(bits))?
                && let Some(leading) = self.backend.leading(&value.midpoint)
                && value.radius < Magnitude::of_lower(Some(leading))
            {
                return Ok(leading.negative);
            }
            bits *= 2;
        }
        Err(self.bounds.precision_exceeded().into())
    }

    /// For `f(0) != 0`. It jumps over zero coefficients.
    fn horner(
        &self,
        f: &[IBig],
        x: &Ball<B::Float>,
        tolerance: Tolerance,
    ) -> Result<Option<Ball<B::Float>>, Error> {
        let mut arithmetic = Arithmetic::new(self.backend, Bounds::WIDEST);
        let import = |a: &IBig| Ball::exact(self.backend.import(&Dyadic::from_parts(a.clone(), 0)));
        macro_rules! step {
            ($operation:ident($a:expr, $b:expr)) => {{
                (self.watch)()?;
                let Some(ball) = arithmetic.$operation($a, $b, tolerance)? else { return Ok(None) };
                ball
            }};
        }
        let mut degree = f.len() - 1;
        let mut value = import(&f[degree]);
        for (i, a) in f.iter().enumerate().rev().skip(1).filter(|(_, a)| !a.is_zero()) {
            let (gap, mut power) = (degree - i, x.clone());
            for bit in (0..gap.ilog2()).rev() {
                power = step!(mul(&power, &power));
                if gap >> bit & 1 == 1 {
                    power = step!(mul(&power, x));
                }
            }
            value = step!(mul(&value, &power));
            value = step!(add(&value, &import(a)));
            degree = i;
        }
        Ok(Some(value))
    }
}
