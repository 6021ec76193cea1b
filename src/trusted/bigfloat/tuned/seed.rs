//! Square roots and their inverses of up to ten limbs, or more for a radicand of one, in fixed point with every length known to the compiler.
//!
//! An array of `N` limbs is a fraction in units `u = B^-N`. For `X` in `[1/4, 1)`, each function returns `Y`
//! with `Y = Z * (1 - d)` for `Z = 1 / (2 * sqrt(X))`, which is in `(1/2, 1]`, and a small `d > 0`.

use super::natural::linear::{carrying, split, wide};
use super::span::Span;
use crate::trusted::bigfloat::RootKind;

/// The most bits that [`write_root`] delivers.
pub const MOST_BITS: usize = 629;

/// Writes `y / 2^unit`, rounded down, to the zeroed `out`. Here `y` is below `sqrt(x)`, or `1 / sqrt(x)` if
/// `inverse`, by at most `2^-precision` of it.
pub fn write_root(out: &mut [u64], unit: i64, x: Span, kind: RootKind, precision: usize) {
    let inverse = kind == RootKind::Inverse;
    debug_assert!(precision <= MOST_BITS);
    let job = SeedJob { out, unit, x, inverse };
    // The bits of each length follow from the bounds of `step` and `run`, starting from 60 bits in one limb.
    match precision {
        ..=119 => job.run(two),
        120..=186 => job.run(three),
        187..=237 => job.run(|x| step::<2, 4>(x, two(x))),
        238..=314 => job.run(five),
        315..=373 => job.run(|x| step::<3, 6>(x, three(x))),
        374..=473 => job.run(|x| step::<4, 8>(x, step::<2, 4>(x, two(x)))),
        _ => job.run(|x| step::<5, 10>(x, five(x))),
    }
}

struct SeedJob<'a> {
    out: &'a mut [u64],
    unit: i64,
    x: Span<'a>,
    inverse: bool,
}

impl SeedJob<'_> {
    #[inline(always)]
    fn run<const N: usize>(self, newton: impl Fn(&[u64]) -> [u64; N]) {
        // x = X * 4^half
        let half = (self.x.exponent() >> 1) + 1;
        let mut fraction = [0; N];
        self.x.extract(&mut fraction, 2 * half - 64 * N as i64);
        let y = newton(&fraction);
        // sqrt(X) = 2 * X * Z. The product is at least 1/4 and loses (N + 2)u, which adds 4(N + 2)u to `d`.
        let (root, exponent) =
            if self.inverse { (y, 1 - half) } else { (columns(&fraction, &y, N, N - 1), 1 + half) };
        Span { limbs: &root, place: -(N as i64) }.extract(self.out, self.unit - exponent);
    }
}

/// Defines `Y` for an `X` of one limb at each length, by a step from a shorter one.
macro_rules! for_one_limb {
    ($($name:ident: $limbs:literal from $shorter:ident $half:literal,)*) => {
        $(
            #[inline(never)]
            fn $name(x: u64) -> [u64; $limbs] {
                const { assert!($limbs < 2 * $half) };
                step::<$half, $limbs>(&[x], $shorter(x))
            }
        )*

        /// `Y` for `X = x / B`, and a bound on `d` in units. The length is 2, or one of those listed below.
        ///
        /// No step doubles the length, so `3d^2/2` stays below a unit.
        #[inline(always)]
        pub fn of_one_limb<const N: usize>(x: u64) -> ([u64; N], f64) {
            let resized = |y: &[u64]| y.try_into().expect("it has this length");
            match N {
                2 => (resized(&limbs_2(x)), 512.0),
                $($limbs => (resized(&$name(x)), (2 * $limbs + 2 * $half + 11) as f64),)*
                _ => unreachable!("there is no code for this length"),
            }
        }
    };
}

for_one_limb! {
    limbs_3: 3 from limbs_2 2,
    limbs_4: 4 from limbs_3 3,
    limbs_5: 5 from limbs_3 3,
    limbs_6: 6 from limbs_4 4,
    limbs_8: 8 from limbs_5 5,
    limbs_9: 9 from limbs_5 5,
    limbs_11: 11 from limbs_6 6,
    limbs_13: 13 from limbs_8 8,
    limbs_14: 14 from limbs_8 8,
    limbs_17: 17 from limbs_9 9,
    limbs_20: 20 from limbs_11 11,
    limbs_24: 24 from limbs_13 13,
}

#[inline(always)]
fn limbs_2(x: u64) -> [u64; 2] {
    two(&[x])
}

#[inline(always)]
fn two(x: &[u64]) -> [u64; 2] {
    // The truncation of X and the three roundings come to less than 2^-50, so the factor puts Y below Z.
    let top = (x[x.len() - 1] >> 11) as i64 as f64;
    const SCALE: f64 = (1.0 - 1.0 / (1_u64 << 49) as f64) * (1_u128 << 89) as f64;
    // Z * 2^63 = 2^89 / sqrt(2 * top)
    let estimate = SCALE / libm::sqrt(2.0 * top);
    step::<1, 2>(x, step::<1, 1>(x, [estimate as i64 as u64 * 2]))
}

#[inline(always)]
fn three(x: &[u64]) -> [u64; 3] {
    step::<2, 3>(x, two(x))
}

#[inline(always)]
fn five(x: &[u64]) -> [u64; 5] {
    step::<3, 5>(x, three(x))
}

/// Newton's step `Y + 2Y * (1/4 - X * Y^2)` from `H` limbs to `N <= 2H`, for `d < B^(1 - H) / 2`.
///
/// Exactly, it would turn `d` into `3d^2/2 - d^3/2`. The bracket is too small by at most `(N + 3)u`, which costs
/// `2(N + 3)u` of `Z`, and the last product by `(H + 2)u`. So the new `d` is below `3d^2/2 + (2N + 2H + 10)u`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn step<const H: usize, const N: usize>(x: &[u64], y: [u64; H]) -> [u64; N] {
    // The bracket is below d/2, so twice it has only these limbs and a clear top bit.
    let (len, x) = (N - H + 1, &x[x.len().saturating_sub(N)..]);
    let (mut square, mut bracket) = ([0; N], [0; N]);
    let square = &mut square[..N.min(len + x.len())];
    columns_into(square, &y, &y, 2 * H - N, 0);
    columns_into(&mut bracket[..len], x, square, x.len(), x.len() - 1);
    // The product is too small by less than N + 1 units, and the truncations of its factors by 2.
    let mut borrow = false;
    for (i, limb) in bracket[..len].iter_mut().enumerate() {
        let quarter = if i == N - 1 { 1 << 62 } else { 0 };
        let minuend = if i == 0 { (N as u64 + 3).wrapping_neg() } else { u64::MAX };
        (*limb, borrow) = carrying::<true>(minuend.wrapping_add(quarter), *limb, borrow);
    }
    let mut result = [0; N];
    result[N - H..].copy_from_slice(&y);
    if bracket[len - 1] >> 63 == 1 {
        // The bracket is within its margin of zero, so `y` is good enough as it is.
        return result;
    }
    for i in (0..len).rev() {
        bracket[i] = bracket[i] << 1 | if i > 0 { bracket[i - 1] >> 63 } else { 0 };
    }
    let mut correction = [0; N];
    columns_into(&mut correction[..len], &y, &bracket[..len], H, H - 1);
    let mut carry = false;
    for (limb, &correction) in result.iter_mut().zip(&correction) {
        (*limb, carry) = carrying::<false>(*limb, correction, carry);
    }
    result
}

#[inline(always)]
pub fn columns<const N: usize>(a: &[u64], b: &[u64], skip: usize, first: usize) -> [u64; N] {
    let mut out = [0; N];
    columns_into(&mut out, a, b, skip, first);
    out
}

/// The limbs from `skip` on of the sum of the columns from `first` on of `a * b`.
/// Inlining it in debug builds too would slow their compilation.
#[cfg_attr(not(debug_assertions), inline(always))]
fn columns_into(out: &mut [u64], a: &[u64], b: &[u64], skip: usize, first: usize) {
    let mut sum = [0; 3];
    // The compiler does not unroll triangular loops itself.
    macro_rules! unrolled {
        ($($offset:literal)*) => {$(
            let column = first + $offset;
            if column < skip + out.len() {
                for i in (column + 1).saturating_sub(b.len())..a.len().min(column + 1) {
                    let (high, low) = split(wide(a[i], b[column - i]));
                    let mut carry = false;
                    for (limb, term) in sum.iter_mut().zip([low, high, 0]) {
                        (*limb, carry) = carrying::<false>(*limb, term, carry);
                    }
                }
                let shifted = [sum[1], sum[2], 0];
                let [limb, ..] = core::mem::replace(&mut sum, shifted);
                if column >= skip {
                    out[column - skip] = limb;
                }
            }
        )*};
    }
    debug_assert!(skip + out.len() - first <= 16);
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}
