//! Runs a tape on a backend, serially or on rayon. This is the trusted part: whatever the plan, every ball
//! that comes out contains the exact value.

#[cfg(feature = "rayon")]
mod agenda;
mod confirm;
#[cfg(feature = "rayon")]
mod crew;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(feature = "rayon")]
mod partition;
mod pipeline;
#[cfg(feature = "rayon")]
mod pool;
mod registers;
mod serial;
mod step;
mod sweep;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use crate::error::Error;
use crate::trusted::bigfloat::{Arithmetic, Backend, Ball, Bounds, Dyadic, Tolerance};
use crate::trusted::interval::{Enclosure, Log};
use crate::trusted::tape::{Index, Tape};

pub(crate) use pipeline::pipeline;
pub(crate) use sweep::{Interruption, SWEEP_LIMBS, Sweep, Swept};

#[derive(Clone, Copy)]
pub(crate) enum Precision<'a> {
    /// Each operation may err by 2 to its own power.
    Planned(&'a [Log]),
    /// This many bits for every operation, or fewer where its operands' radii make them useless.
    Uniform(u64),
}

impl Precision<'_> {
    /// The bits of mantissa that an entry needs, going by the enclosures.
    #[inline]
    pub(crate) fn mantissa(self, index: usize, tape: &Tape, known: &[Enclosure]) -> u64 {
        match self.tolerance(index) {
            Tolerance::Relative(bits) => bits,
            Tolerance::Absolute(q) => {
                let exponent = if tape.rounds(tape.ops[index]) { known[index].exponent() } else { None };
                exponent.map_or(0, |exponent| exponent.saturating_sub(q).max(0) as u64)
            }
        }
    }

    #[inline]
    fn tolerance(self, index: usize) -> Tolerance {
        match self {
            Self::Planned(errors) => Tolerance::Absolute(errors[index].floor()),
            Self::Uniform(bits) => Tolerance::Relative(bits),
        }
    }
}

pub(crate) struct Job<'a> {
    pub(crate) tape: &'a Tape,
    #[cfg_attr(not(feature = "rayon"), expect(dead_code, reason = "only scheduling needs costs"))]
    pub(crate) known: &'a [Enclosure],
    pub(crate) precision: Precision<'a>,
    /// The most bits that the precision gives any entry.
    #[cfg_attr(not(feature = "rayon"), expect(dead_code, reason = "only scheduling needs costs"))]
    pub(crate) longest: u64,
    pub(crate) bounds: Bounds,
    /// At most this many threads work at once.
    #[cfg_attr(not(feature = "rayon"), expect(dead_code, reason = "everything runs serially"))]
    pub(crate) threads: usize,
    /// The entries whose balls are wanted besides the root's, in increasing order.
    pub(crate) keep: &'a [Index],
    /// Whether every entry's enclosure is wanted.
    pub(crate) enclose: bool,
    /// Hears now and then how many more entries are done, and may cancel.
    pub(crate) watch: &'a (dyn Fn(usize) -> Result<(), Error> + Sync),
}

/// An entry has no ball if a divisor or radicand below it was too coarse, or a radius overflowed.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) root: Option<Ball<Dyadic>>,
    pub(crate) kept: Vec<(Index, Ball<Dyadic>)>,
    pub(crate) enclosures: Vec<(Index, Enclosure)>,
    pub(crate) largest_precision: u64,
    /// How many tasks the tape was cut into, or zero if it ran serially.
    pub(crate) tasks: usize,
}

/// A backend with its number type hidden, so that nothing above this layer is generic.
pub(crate) trait Engine: Send + Sync {
    fn run(&self, job: &Job<'_>) -> Result<Run, Error>;

    /// To this many bits, within the widest bounds.
    fn product(&self, a: &Ball<Dyadic>, b: &Ball<Dyadic>, bits: u64) -> Result<Option<Ball<Dyadic>>, Error>;
}

impl<B: Backend> Engine for B {
    fn run(&self, job: &Job<'_>) -> Result<Run, Error> {
        #[cfg(feature = "rayon")]
        if let Some(partition) = partition::partition(job) {
            return parallel::run(self, job, &partition);
        }
        serial::run(self, job)
    }

    fn product(&self, a: &Ball<Dyadic>, b: &Ball<Dyadic>, bits: u64) -> Result<Option<Ball<Dyadic>>, Error> {
        let [a, b] = [a, b].map(|ball| ball.convert(|midpoint| self.import(midpoint)));
        let product = Arithmetic::new(self, Bounds::WIDEST).mul(&a, &b, Tolerance::Relative(bits))?;
        Ok(product.map(|ball| ball.convert(|midpoint| self.export(midpoint))))
    }
}
