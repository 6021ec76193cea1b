//! Where to cut a bracket, by quadratic interval refinement (Abbott 2006).
//!
//! A step divides the interval into about `2^gain` pieces and tries the one at which the secant points. Success
//! doubles the gain and failure halves it, down to bisection.

use dashu_int::IBig;

use crate::error::Error;
use crate::trusted::bigfloat::{Backend, Dyadic, Tuned};
use crate::trusted::polynomial::Watch;
use crate::trusted::polynomial::bracket::{Bracket, rounded};
use crate::trusted::polynomial::evaluate::exponent;

/// Bits of a value beyond those that the secant needs. They make it rare that a sign needs a second try.
const GUARD_BITS: i64 = 24;

/// Removes at least a quarter of the interval, on the way to a width below `2^target`.
pub(crate) fn refine(bracket: &mut Bracket, f: &[IBig], target: i64, watch: Watch) -> Result<(), Error> {
    let missing = bracket.width_exponent() - target + 1;
    // Gains of g, 2g, 4g, ... that end on the target, so that no long step is spent on a few bits.
    let mut parts = 1;
    while parts * bracket.gain < missing {
        parts = 2 * parts + 1;
    }
    let gain = (missing + parts - 1) / parts;
    let next_gain = (missing - gain).min(bracket.gain + gain);

    let [low, high] = bracket.values().map(exponent);
    let error = low.max(high) - gain;
    bracket.sharpen_values(f, error - 4, error - GUARD_BITS, watch)?;
    let piece = Dyadic::from_parts(IBig::ONE, bracket.width_exponent() - gain);
    let guess = secant(bracket, &piece, gain as usize + 8);
    let error = error - next_gain - GUARD_BITS;
    let is_above = bracket.cut(f, guess.clone(), error, watch)?;
    if bracket.width() > piece {
        bracket.cut(f, if is_above { guess.sum(&piece) } else { guess.difference(&piece) }, error, watch)?;
    }
    bracket.gain = if bracket.width() > piece { (gain / 2).max(1) } else { bracket.gain + gain };
    Ok(())
}

/// The secant's zero, moved to a whole number of pieces from an end, and at least one from both.
fn secant(bracket: &Bracket, piece: &Dyadic, precision: usize) -> Dyadic {
    let (backend, [low, high], (from, to)) = (Tuned::new(), bracket.values(), bracket.ends());
    let fraction = backend.div(low, &backend.sub(low, high, precision).value, precision).value;
    let offset = backend.mul(&fraction, &bracket.width(), precision).value;
    from.sum(&rounded(&offset, exponent(piece)).max(piece.clone())).min(to.difference(piece))
}
