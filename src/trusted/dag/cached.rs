//! The ball that a question leaves in a node, and the count of all such balls' memory.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::trusted::bigfloat::{Ball, Dyadic};

#[derive(Debug)]
pub(crate) struct CachedBall {
    ball: Ball<Dyadic>,
    lost_bits: u64,
    question_lost_bits: u64,
}

/// The memory of all approximations in the process.
static CACHED_BYTES: AtomicUsize = AtomicUsize::new(0);
/// Beyond this, only the values that were asked about keep their approximations.
const MAX_CACHED_BYTES: usize = 256 << 20;

impl CachedBall {
    pub(crate) fn new(ball: Ball<Dyadic>, lost_bits: u64, question_lost_bits: u64) -> Self {
        let approximation = Self { ball, lost_bits, question_lost_bits };
        CACHED_BYTES.fetch_add(approximation.bytes(), Relaxed);
        approximation
    }

    pub(crate) fn has_room() -> bool {
        CACHED_BYTES.load(Relaxed) < MAX_CACHED_BYTES
    }

    pub(crate) fn ball(&self) -> &Ball<Dyadic> {
        &self.ball
    }

    /// About how many bits an evaluation from the leaves loses on its way here.
    pub(crate) fn lost_bits(&self) -> u64 {
        self.lost_bits
    }

    /// The same for the value that was asked about, if that is more.
    pub(crate) fn question_lost_bits(&self) -> u64 {
        self.question_lost_bits
    }

    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + self.ball.midpoint.heap_bytes()
    }
}

impl Drop for CachedBall {
    fn drop(&mut self) {
        CACHED_BYTES.fetch_sub(self.bytes(), Relaxed);
    }
}
