//! Long sequences of questions about a pool of values that are built on each other, and outlive many questions.
//!
//! An episode depends on its seed alone, but for the timing of its threads.

mod ask;
mod build;
mod model;
mod summary;
mod value;

use fastrand::Rng;
use truereal::{Dashu, Evaluator, Real, Strategy, Tuned};

pub use summary::Summary;
use value::Value;

/// The accuracy of questions and the distance of near ties. Short ones come more often, since they are quick.
const BITS: [usize; 16] = [30, 30, 30, 50, 50, 60, 60, 100, 100, 120, 120, 200, 250, 500, 1000, 2000];
/// The models have this many bits more.
const GUARD_BITS: usize = 192;
const POOL: usize = 24;
const QUESTIONS: usize = 2000;
/// Ends the search for a zero that no proof sees.
const MAX_PRECISION: u64 = 1 << 15;

#[derive(Clone)]
struct Episode {
    random: Rng,
    evaluator: Evaluator,
    bits: usize,
    has_roots: bool,
    /// Results of single operations that are deeper than this are not kept.
    deepest: u32,
    pool: Vec<Value>,
    /// Long chains, each with an equal one.
    twins: Vec<(Value, Real)>,
    summary: Summary,
}

/// Runs one episode, of two thousand questions. If the seed is a multiple of 8, two threads share them.
///
/// # Panics
/// If an answer is wrong.
pub fn soak(seed: u64) -> Summary {
    let mut episode = Episode::new(seed);
    if !seed.is_multiple_of(8) {
        return episode.run(QUESTIONS);
    }
    let other = Episode { random: episode.random.fork(), ..episode.clone() };
    std::thread::scope(|scope| {
        let other = scope.spawn(|| other.run(QUESTIONS / 2));
        let both = episode.run(QUESTIONS / 2) + other.join().expect("the other thread failed");
        both.on_two_threads()
    })
}

impl Episode {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let (bits, has_roots) = (BITS[random.usize(..BITS.len())], random.bool());
        let (evaluator, summary) = (Evaluator::new().max_precision(MAX_PRECISION), Summary::default());
        let (deepest, pool, twins) = (random.u32(3..12), Vec::new(), Vec::new());
        let mut episode = Self { random, evaluator, bits, has_roots, deepest, pool, twins, summary };
        episode.pool = (0..POOL).map(|_| episode.constant()).collect();
        // Even so, long chains on roots take half of the time.
        if episode.random.u8(..if has_roots { 24 } else { 6 }) == 0 {
            let operations = episode.pick(&[100, 100, 200, 200, 400, 700, 1500, 3000]);
            for _ in 0..2 {
                let (value, twin) = episode.chain(operations);
                if Self::is_usable(&value) {
                    episode.deepest = episode.deepest.max(value.depth + 6);
                    episode.keep(value.clone());
                    episode.twins.push((value, twin));
                }
            }
        }
        episode
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn any_value(&mut self) -> Value {
        self.pool[self.random.usize(..POOL)].clone()
    }

    /// Values early in the pool are seldom replaced.
    fn keep(&mut self, value: Value) {
        let place = self.random.usize(..POOL).max(self.random.usize(..POOL));
        let is_kept = Self::is_usable(&value) && value.depth <= self.deepest;
        self.pool[place] = if is_kept { value } else { self.constant() };
    }

    fn run(mut self, questions: usize) -> Summary {
        let usual = self.evaluator.clone();
        for _ in 0..questions {
            if self.random.u8(..3) == 0 {
                let value = self.operation();
                self.keep(value);
            }
            self.evaluator = match self.random.u8(..128) {
                0 => usual.clone().caching(false),
                1 => usual.clone().backend(Dashu),
                2 => usual.clone().backend(Tuned::portable()),
                3 => usual.clone().strategy(self.pick(&Strategy::PRESETS)),
                _ => usual.clone(),
            };
            self.ask();
        }
        self.summary
    }

    fn ask(&mut self) {
        let chain = self.twins.get(self.random.usize(..40)).cloned();
        let x = chain.as_ref().map_or_else(|| self.any_value(), |chain| chain.0.clone());
        if self.random.u8(..3) > 0 {
            let verdict = self.ask_plainly(&x);
            return self.summary.count(verdict, &x, self.bits, None);
        }
        let twin = chain.map_or_else(|| self.twin(&x), |(_, real)| Value { real, ..x.clone() });
        let nudge = self.nudge();
        let is_tie = nudge.is_zero();
        let verdict = self.ask_at_a_tie(&x.real, &twin.real, nudge);
        self.summary.count(verdict, &twin, self.bits, Some(is_tie));
        if self.random.u8(..16) == 0 {
            self.keep(twin);
        }
    }
}
