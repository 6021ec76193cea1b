//! The lookup tables behind [`Log`](super::Log), computed at compile time in integers rounded up.

pub(super) const INDEX_BITS: u32 = 8;
const STEPS: usize = 1 << INDEX_BITS;
/// Numbers near 1 are in units of `2^-ONE_BITS`.
pub(super) const ONE_BITS: u32 = 62;
const ONE: u128 = 1 << ONE_BITS;
const LOG_BITS: u32 = super::Log::FRACTION_BITS;

/// At least `log2(1 + i/STEPS)` in a logarithm's units, and less than two units more.
pub(super) static LOG2: [u64; STEPS + 1] = {
    let mut table = [0; STEPS + 1];
    let mut i = 1;
    while i < STEPS {
        table[i] = log2(ONE + i as u128 * (ONE >> INDEX_BITS));
        i += 1;
    }
    table[STEPS] = 1 << LOG_BITS;
    table
};

/// At least the slope of `log2` at `1 + i/STEPS`, in a logarithm's units.
pub(super) static LOG2_SLOPE: [u64; STEPS] = {
    // ln 2 is the sum of 1/(k·2^k); fewer terms, each rounded down, give a lower bound.
    let (mut ln2, mut k) = (0, 1);
    while k < ONE_BITS {
        ln2 += (ONE >> k) / k as u128;
        k += 1;
    }
    let mut table = [0; STEPS];
    let mut i = 0;
    while i < STEPS {
        table[i] = (ONE << (LOG_BITS + INDEX_BITS)).div_ceil(ln2 * (STEPS + i) as u128) as u64;
        i += 1;
    }
    table
};

/// At least `2^(-i/STEPS)`, in units of `2^-ONE_BITS`.
pub(super) static EXP2: [u64; STEPS + 1] = {
    let (mut step, mut halvings) = (ONE / 2, 0);
    while halvings < INDEX_BITS {
        step = (step * ONE).isqrt() + 1;
        halvings += 1;
    }
    let mut table = [ONE as u64; STEPS + 1];
    let mut i = 1;
    while i <= STEPS {
        table[i] = (table[i - 1] as u128 * step).div_ceil(ONE) as u64;
        i += 1;
    }
    table
};

/// Squaring `x` in `[1, 2)` doubles its logarithm, which so comes out a bit at a time.
const fn log2(mut x: u128) -> u64 {
    let (mut log, mut bits) = (0, 0);
    while bits < LOG_BITS {
        x = (x * x).div_ceil(ONE);
        log *= 2;
        if x >= 2 * ONE {
            x = x.div_ceil(2);
            log += 1;
        }
        bits += 1;
    }
    log + 1
}
