//! The portable quadratic kernel.
//!
//! One factor is cut into strips of up to [`STRIP`] limbs. A strip slides along the other factor, and each
//! column of their product is summed in three registers by a loop of fixed length.

use super::linear::{add, carrying, split, wide};
use super::scratch::with_scratch;

pub const STRIP: usize = 8;

/// Squares of this many limbs compute each cross product once.
const SYMMETRIC_SQUARE: usize = 24;

/// The running sum of a column, with the carry from the columns below.
#[derive(Default)]
pub struct Column(u64, u64, u64);

impl Column {
    #[inline(always)]
    pub fn add_product(&mut self, a: u64, b: u64) {
        let (high, low) = split(wide(a, b));
        let mut carry;
        (self.0, carry) = self.0.overflowing_add(low);
        (self.1, carry) = carrying::<false>(self.1, high, carry);
        self.2 = self.2.wrapping_add(u64::from(carry));
    }

    /// Adds a limb to a fresh column, whose second register is still small.
    #[inline(always)]
    fn add_limb(&mut self, limb: u64) {
        let carry;
        (self.0, carry) = self.0.overflowing_add(limb);
        self.1 = self.1.wrapping_add(u64::from(carry));
    }

    /// Returns the column's limb and moves on to the next column.
    #[inline(always)]
    pub fn advance(&mut self) -> u64 {
        let limb = self.0;
        *self = Self(self.1, self.2, 0);
        limb
    }
}

/// Calls `$function::<N>` with `N` the length of the strip.
macro_rules! by_length {
    ($len:expr, $function:ident $arguments:tt) => {
        match $len {
            1 => $function::<1> $arguments,
            2 => $function::<2> $arguments,
            3 => $function::<3> $arguments,
            4 => $function::<4> $arguments,
            5 => $function::<5> $arguments,
            6 => $function::<6> $arguments,
            7 => $function::<7> $arguments,
            _ => $function::<STRIP> $arguments,
        }
    };
}

/// Runs `$body` for each `$index` below `$end <= 8`. The compiler does not unroll triangular loops itself.
macro_rules! unrolled {
    ($index:ident < $end:expr, $body:block) => {
        unrolled!($index < $end, $body, 0 1 2 3 4 5 6 7)
    };
    ($index:ident < $end:expr, $body:block, $($value:literal)*) => {
        $(let $index: usize = $value; if $index < $end $body)*
    };
}

/// `out = long * strip`, for `long` no shorter than the strip of `N` limbs.
fn set_strip<const N: usize>(out: &mut [u64], long: &[u64], strip: &[u64]) {
    let (strip, head, tail) = (&strip[..N], &long[..N], &long[long.len() - N..]);
    let (out, out_tail) = out.split_at_mut(long.len());
    let out_tail = &mut out_tail[..N];
    let mut sum = Column::default();
    unrolled!(column < N - 1, {
        (0..column + 1).for_each(|i| sum.add_product(strip[i], head[column - i]));
        out[column] = sum.advance();
    });
    for (out, part) in out[N - 1..].iter_mut().zip(long.windows(N)) {
        (0..N).for_each(|i| sum.add_product(strip[i], part[N - 1 - i]));
        *out = sum.advance();
    }
    unrolled!(column < N, {
        (column + 1..N).for_each(|i| sum.add_product(strip[i], tail[N + column - i]));
        out_tail[column] = sum.advance();
    });
}

/// Adds the columns `first..first + out.len()` of `long * strip` to `out`, and drops the carry out of the
/// last of them or of the product's top limb. `long` is no shorter than the strip of `N` limbs.
fn add_strip<const N: usize>(out: &mut [u64], long: &[u64], strip: &[u64], first: usize) {
    let (strip, head, tail) = (&strip[..N], &long[..N], &long[long.len() - N..]);
    let mut sum = Column::default();
    unrolled!(column < N - 1, {
        if let Some(out) = out.get_mut(column.wrapping_sub(first)) {
            sum.add_limb(*out);
            (0..column + 1).for_each(|i| sum.add_product(strip[i], head[column - i]));
            *out = sum.advance();
        }
    });
    let start = first.max(N - 1);
    if let (Some(out), Some(long)) = (out.get_mut(start - first..), long.get(start - (N - 1)..)) {
        for (out, part) in out.iter_mut().zip(long.windows(N)) {
            sum.add_limb(*out);
            (0..N).for_each(|i| sum.add_product(strip[i], part[N - 1 - i]));
            *out = sum.advance();
        }
    }
    unrolled!(column < N, {
        if let Some(out) = out.get_mut((long.len() + column).wrapping_sub(first)) {
            sum.add_limb(*out);
            (column + 1..N).for_each(|i| sum.add_product(strip[i], tail[N + column - i]));
            *out = sum.advance();
        }
    });
}

/// Adds the columns from `first` on of `long * strip * B^offset` to `out`.
#[inline]
fn add_strip_at(out: &mut [u64], long: &[u64], strip: &[u64], offset: usize, first: usize) {
    if let Some(out) = out.get_mut(offset.saturating_sub(first)..) {
        by_length!(strip.len(), add_strip(out, long, strip, first.saturating_sub(offset)));
    }
}

/// `out = long * short` for `1 <= short.len() <= STRIP`.
#[inline(always)]
pub fn strip_product(out: &mut [u64], long: &[u64], short: &[u64]) {
    by_length!(short.len(), set_strip(out, long, short));
}

/// `out = long * short`.
pub fn product(out: &mut [u64], long: &[u64], short: &[u64]) {
    if core::ptr::eq(long, short) && long.len() >= SYMMETRIC_SQUARE {
        out.fill(0);
        return square_columns(out, long, 0);
    }
    let odd = (short.len() - 1) % STRIP + 1;
    let (low, high) = out.split_at_mut(long.len() + odd);
    strip_product(low, long, &short[..odd]);
    high.fill(0);
    // The strips so far make a product that ends where this strip's does, so no carry is dropped.
    for offset in (odd..short.len()).step_by(STRIP) {
        add_strip::<STRIP>(&mut out[offset..], long, &short[offset..], 0);
    }
}

/// [`Kernels::window`](super::Kernels::window) within the product's length.
pub fn window(out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
    // The columns below `skip - 2` sum to less than `(short.len() + 1) * B^(skip - 1)`.
    let first = skip.saturating_sub(2);
    with_scratch(skip - first + out.len(), |columns| {
        if core::ptr::eq(long, short) && long.len() >= SYMMETRIC_SQUARE {
            square_columns(columns, long, first);
        } else {
            for (index, strip) in short.chunks(STRIP).enumerate() {
                add_strip_at(columns, long, strip, index * STRIP, first);
            }
        }
        out.copy_from_slice(&columns[skip - first..]);
    });
}

/// Writes the columns from `first` on of `a^2` to the zeroed `out`: twice the products of different strips,
/// and the square of each strip.
fn square_columns(out: &mut [u64], a: &[u64], first: usize) {
    with_scratch(out.len(), |cross| {
        for (index, strip) in a.chunks(STRIP).enumerate() {
            let offset = index * STRIP;
            add_strip_at(out, strip, strip, 2 * offset, first);
            if index > 0 {
                add_strip_at(cross, &a[..offset], strip, offset, first);
            }
        }
        add(out, cross);
        add(out, cross);
    });
}
