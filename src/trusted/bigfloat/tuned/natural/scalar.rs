//! The quadratic kernel without vectors.
//!
//! The shorter factor is cut into strips of a few limbs. A strip times one limb of the other factor is a
//! *row*, and the top of the sum of the rows stays in registers.

use super::Adx;
use super::linear::{add, carrying, split, wide};
use super::scratch::with_scratch;

/// The longest strips that the registers hold, in plain code and with [`Adx`].
const PLAIN_STRIP: usize = 4;
const ADX_STRIP: usize = 6;

/// Squares of this many limbs compute each cross product once.
const SYMMETRIC_SQUARE: usize = 18;

/// Adds `rows * strip + top` to `out`, which is as long as `rows`, and returns the `N` limbs above it.
/// Unless `ADD`, it takes `out` for zero.
///
/// A step sums at most `(B^N - 1) + (B - 1) + (B - 1)(B^N - 1) < B^(N + 1)`, so no carry is lost.
#[inline(always)]
pub fn add_rows<const N: usize, const ADD: bool>(
    mut top: [u64; N],
    out: &mut [u64],
    rows: &[u64],
    strip: &[u64; N],
) -> [u64; N] {
    for (out, &row) in out.iter_mut().zip(rows) {
        let products = strip.map(|limb| split(wide(row, limb)));
        let mut carry = false;
        for i in 0..N {
            (top[i], carry) = carrying::<false>(top[i], products[i].1, carry);
        }
        let highest = carrying::<false>(products[N - 1].0, 0, carry).0;
        (*out, carry) = if ADD { carrying::<false>(*out, top[0], false) } else { (top[0], false) };
        for i in 1..N {
            (top[i - 1], carry) = carrying::<false>(top[i], products[i - 1].0, carry);
        }
        top[N - 1] = carrying::<false>(highest, 0, carry).0;
    }
    top
}

/// Calls a method with the length of a strip as a constant.
macro_rules! for_length {
    ($len:expr, $self:ident.$method:ident $arguments:tt) => {
        match $len {
            1 => $self.$method::<1> $arguments,
            2 => $self.$method::<2> $arguments,
            3 => $self.$method::<3> $arguments,
            4 => $self.$method::<4> $arguments,
            5 => $self.$method::<5> $arguments,
            _ => $self.$method::<ADX_STRIP> $arguments,
        }
    };
}

/// The choice of inner loop.
#[derive(Clone, Copy, Debug)]
pub struct ScalarKernel(pub Option<Adx>);

impl ScalarKernel {
    fn strip_len(self) -> usize {
        if self.0.is_some() { ADX_STRIP } else { PLAIN_STRIP }
    }

    #[inline(always)]
    fn add_rows<const N: usize, const ADD: bool>(
        self,
        top: [u64; N],
        out: &mut [u64],
        rows: &[u64],
        strip: &[u64],
    ) -> [u64; N] {
        let strip = strip.try_into().expect("the strip has N limbs");
        match self.0 {
            Some(adx) => adx.add_rows::<N, ADD>(top, out, rows, strip),
            None => add_rows::<N, ADD>(top, out, rows, strip),
        }
    }

    /// `out = floor(rows * strip / B^skip)`, modulo its length, for `skip <= min(rows.len(), 8)`. It leaves the
    /// limbs above the product alone.
    fn write_strip<const N: usize>(self, out: &mut [u64], rows: &[u64], strip: &[u64], skip: usize) {
        let (skipped, rows) = rows.split_at(skip);
        let top = self.add_rows::<N, false>([0; N], &mut [0; 8], skipped, strip);
        let (out, above) = out.split_at_mut(rows.len().min(out.len()));
        write_top(above, self.add_rows::<N, false>(top, out, rows, strip));
    }

    /// Adds `rows * strip` to `out`, modulo its length. It takes `out` for zero above the rows.
    fn add_strip<const N: usize>(self, out: &mut [u64], rows: &[u64], strip: &[u64]) {
        let (out, above) = out.split_at_mut(rows.len().min(out.len()));
        write_top(above, self.add_rows::<N, true>([0; N], out, rows, strip));
    }

    /// Adds `rows * strip` to `out`, which is at least as long. Returns the carry.
    #[inline(always)]
    pub fn accumulate<const N: usize>(self, out: &mut [u64], rows: &[u64], strip: &[u64]) -> bool {
        let (out, above) = out.split_at_mut(rows.len());
        add(above, &self.add_rows::<N, true>([0; N], out, rows, strip))
    }

    /// [`Kernels::add_product`](super::Kernels::add_product).
    #[inline]
    pub fn add_product(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        for (index, strip) in short.chunks(self.strip_len()).enumerate() {
            for_length!(strip.len(), self.accumulate(&mut out[index * self.strip_len()..], long, strip));
        }
    }

    /// `out = long * short`, modulo its length, which is at most the product's.
    #[inline]
    pub fn product(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        if is_symmetric(long, short) {
            out.fill(0);
            return self.square_columns(out, long, 0);
        }
        let mut done = short.len().min(self.strip_len());
        for_length!(done, self.write_strip(out, long, &short[..done], 0));
        while done < short.len().min(out.len()) {
            let strip = &short[done..short.len().min(done + self.strip_len())];
            for_length!(strip.len(), self.add_strip(&mut out[done..], long, strip));
            done += strip.len();
        }
    }

    /// [`Kernels::window`](super::Kernels::window) within the product's length.
    pub fn window(self, out: &mut [u64], long: &[u64], short: &[u64], skip: usize) {
        // The columns below `skip - 2` sum to less than `(short.len() + 1) * B^(skip - 1)`. The rows that
        // reach that column start up to a strip lower.
        let base = skip.saturating_sub(short.len().min(self.strip_len()) + 1);
        if skip == 0 {
            self.product(out, long, short);
        } else if short.len() <= self.strip_len() && skip <= long.len() {
            for_length!(short.len(), self.write_strip(out, &long[base..], short, skip - base));
        } else {
            with_scratch(skip - base + out.len(), |columns| {
                self.columns(columns, long, short, base);
                out.copy_from_slice(&columns[skip - base..]);
            });
        }
    }

    /// Sums in the zeroed `out` the rows of `long * short` that start at or above limb `base`.
    #[inline(always)]
    fn columns(self, out: &mut [u64], long: &[u64], short: &[u64], base: usize) {
        if is_symmetric(long, short) {
            return self.square_columns(out, long, base);
        }
        // Each strip's rows end where the sum of the strips before it does.
        for (index, strip) in short.chunks(self.strip_len()).enumerate() {
            self.add_strip_at(out, long, strip, index * self.strip_len(), base);
        }
    }

    /// Twice the products of different strips, and the square of each strip.
    #[inline(never)]
    fn square_columns(self, out: &mut [u64], a: &[u64], base: usize) {
        with_scratch(out.len(), |cross| {
            for (index, strip) in a.chunks(self.strip_len()).enumerate() {
                let offset = index * self.strip_len();
                self.add_strip_at(out, strip, strip, 2 * offset, base);
                self.add_strip_at(cross, &a[..offset], strip, offset, base);
            }
            add(out, cross);
            add(out, cross);
        });
    }

    /// Adds the rows of `rows * strip * B^offset` that start at or above limb `base`, where `out` starts.
    #[inline(always)]
    fn add_strip_at(self, out: &mut [u64], rows: &[u64], strip: &[u64], offset: usize, base: usize) {
        if let (Some(out @ [_, ..]), Some(rows @ [_, ..])) =
            (out.get_mut(offset.saturating_sub(base)..), rows.get(base.saturating_sub(offset)..))
        {
            for_length!(strip.len(), self.add_strip(out, rows, strip));
        }
    }
}

#[inline(always)]
fn is_symmetric(a: &[u64], b: &[u64]) -> bool {
    core::ptr::eq(a, b) && a.len() >= SYMMETRIC_SQUARE
}

/// Writes as much of `top` as `out` has room for.
#[inline(always)]
fn write_top<const N: usize>(out: &mut [u64], top: [u64; N]) {
    for (i, limb) in top.into_iter().enumerate() {
        if let Some(out) = out.get_mut(i) {
            *out = limb;
        }
    }
}
