//! Counts work in rough nanoseconds, before it is done. No clock is read, so every run takes the same path.

/// Why an operation gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// It needs more time or memory than it may have.
    TooCostly,
    /// It needs a sign that is not known.
    Undecided,
}

pub(crate) type Metered<T> = Result<T, Failure>;

/// The most 64-bit words in one result, and in all the results held at one time.
pub(crate) const MAX_WORDS: u64 = 1 << 23;
const POLL_INTERVAL: u64 = 1 << 20;

pub(crate) struct Meter<'a> {
    spent: u64,
    limit: u64,
    next_poll: u64,
    is_stopped: bool,
    keep_going: &'a dyn Fn() -> bool,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(keep_going: &'a dyn Fn() -> bool) -> Self {
        Self { spent: 0, limit: 0, next_poll: POLL_INTERVAL, is_stopped: false, keep_going }
    }

    /// Lets the work from here on cost this much.
    pub(crate) fn allow(&mut self, cost: u64) {
        self.limit = self.spent.saturating_add(cost).min(u64::MAX - 1);
    }

    /// Lets it cost this much more.
    #[inline]
    pub(crate) fn extend(&mut self, cost: u64) {
        self.limit = self.limit.saturating_add(cost).min(u64::MAX - 1);
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn has_spent(&self, budget: u64) -> bool {
        self.is_stopped || self.spent >= budget
    }

    #[inline]
    pub(crate) fn charge(&mut self, cost: u64) -> Metered<()> {
        let spent = self.spent.saturating_add(cost);
        if spent > self.limit {
            return Err(Failure::TooCostly);
        }
        self.spent = spent;
        if spent >= self.next_poll { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Metered<()> {
        self.is_stopped = self.is_stopped || !(self.keep_going)();
        if self.is_stopped {
            return Err(Failure::TooCostly);
        }
        self.next_poll = self.spent.saturating_add(POLL_INTERVAL);
        Ok(())
    }

    /// Refuses a result that is too large for any budget.
    #[inline]
    pub(crate) fn hold(&self, words: u64) -> Metered<()> {
        if words > MAX_WORDS { Err(Failure::TooCostly) } else { Ok(()) }
    }

    /// Charges for writing a result of this many words.
    #[inline]
    pub(crate) fn write(&mut self, words: u64) -> Metered<()> {
        self.hold(words)?;
        self.charge(20 + words)
    }

    /// Charges for a product of integers of these lengths.
    #[inline]
    pub(crate) fn multiply(&mut self, a: u64, b: u64) -> Metered<()> {
        if a | b < 16 { self.charge(10 + a * b / 2) } else { self.long_products(1, a, b) }
    }

    /// Charges for a quotient of this length by a divisor of that.
    #[inline]
    pub(crate) fn divide(&mut self, quotient: u64, divisor: u64) -> Metered<()> {
        if quotient | divisor < 16 {
            self.charge(15 + quotient * (2 + divisor / 2))
        } else {
            self.long_products(2, quotient, divisor)
        }
    }

    #[inline(never)]
    fn long_products(&mut self, count: u64, a: u64, b: u64) -> Metered<()> {
        self.hold(a.saturating_add(b))?;
        self.charge(30 + count * product_cost(a.max(b), a.min(b)))
    }

    /// Charges for a greatest common divisor and the divisions by it. Lehmer's method is quadratic.
    #[inline]
    pub(crate) fn gcd(&mut self, a: u64, b: u64) -> Metered<()> {
        self.multiply(a, b)?;
        self.charge(2 * a.max(b) + lehmer_cost(a.min(b)))
    }

    /// Takes back the steps that a gcd was spared by ending at this length.
    #[inline]
    pub(crate) fn gcd_ended_at(&mut self, words: u64) {
        self.spent = self.spent.saturating_sub(lehmer_cost(words - 1));
    }
}

/// Between the vector kernels and the portable ones: quadratic, then Karatsuba's method, then transforms.
fn product_cost(long: u64, short: u64) -> u64 {
    long * match short {
        ..64 => 1 + short / 6,
        64..1024 => 3 * short.isqrt() / 2,
        _ => 5 * u64::from(short.ilog2()),
    }
}

#[inline]
fn lehmer_cost(words: u64) -> u64 {
    words * (100 + 2 * words)
}
