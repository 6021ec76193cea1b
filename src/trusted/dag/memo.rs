//! What questions leave behind in a node. All of it is true of the node's value, whoever wrote it and when.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashu_ratio::RBig;
use once_cell::race::OnceBox;
use spin::mutex::SpinMutex;

use super::Node;
use crate::trusted::bigfloat::{Ball, Dyadic};
use crate::trusted::interval::Interval;
use crate::trusted::polynomial::IsolatedRoot;

#[derive(Debug)]
pub(crate) enum Memo {
    Dyadic(Dyadic),
    Rational(RBig),
    Algebraic(Arc<IsolatedRoot>),
    /// The only kind that is ever replaced or forgotten.
    Approximation(CachedBall),
}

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
        size_of::<Memo>() + self.ball.midpoint.heap_bytes()
    }
}

impl Drop for CachedBall {
    fn drop(&mut self) {
        CACHED_BYTES.fetch_sub(self.bytes(), Relaxed);
    }
}

/// One null pointer until a question has something to note. The lock is held only to swap pointers.
#[derive(Default)]
pub(super) struct Notes(OnceBox<SpinMutex<Page>>);

#[derive(Default)]
struct Page {
    memo: Option<Arc<Memo>>,
    /// Nodes that hold the same token have been proved equal.
    class: Option<Arc<()>>,
    /// The token of the nodes that this one was last proved to be below.
    below: Option<Arc<()>>,
}

impl Node {
    fn page(&self) -> &SpinMutex<Page> {
        self.notes.0.get_or_init(Box::default)
    }

    #[inline]
    pub(crate) fn memo(&self) -> Option<Arc<Memo>> {
        self.notes.0.get()?.lock().memo.clone()
    }

    /// Keeps the better of the old memo and this one.
    pub(crate) fn remember(&self, memo: Memo) {
        let mut memo = Some(Arc::new(memo));
        let mut page = self.page().lock();
        let better = match (page.memo.as_deref(), memo.as_deref()) {
            (Some(Memo::Approximation(old)), Some(Memo::Approximation(new))) => {
                new.ball.radius < old.ball.radius
            }
            (None | Some(Memo::Approximation(_)), _) => true,
            _ => false,
        };
        if better {
            core::mem::swap(&mut page.memo, &mut memo);
        }
    }

    pub(crate) fn forget_approximation(&self) {
        if let Some(page) = self.notes.0.get() {
            let _dropped_unlocked = page.lock().memo.take_if(|memo| matches!(**memo, Memo::Approximation(_)));
        }
    }

    /// Tightens the filter with another interval that contains the value. A race may lose some of the gain.
    pub(crate) fn narrow(&self, new: Interval) {
        if !new.is_unknown() {
            let old = self.interval();
            // `max` and `min` pass over the NaN of an unknown interval.
            self.set_interval(Interval { lo: new.lo.max(old.lo), hi: new.hi.min(old.hi) });
        }
    }

    fn class(&self) -> Option<Arc<()>> {
        self.notes.0.get()?.lock().class.clone()
    }

    pub(crate) fn is_proved_equal(&self, other: &Self) -> bool {
        self.class().zip(other.class()).is_some_and(|(a, b)| Arc::ptr_eq(&a, &b))
    }

    pub(crate) fn is_proved_below(&self, other: &Self) -> bool {
        let below = self.notes.0.get().and_then(|page| page.lock().below.clone());
        below.is_some_and(|below| other.class().is_some_and(|class| Arc::ptr_eq(&below, &class)))
    }

    pub(crate) fn remember_below(&self, other: &Self) {
        let class = other.page().lock().class.get_or_insert_default().clone();
        self.page().lock().below = Some(class);
    }

    pub(crate) fn remember_equal(&self, other: &Self) {
        let class = self.class().or_else(|| other.class()).unwrap_or_default();
        for node in [self, other] {
            node.page().lock().class = Some(class.clone());
        }
    }
}
