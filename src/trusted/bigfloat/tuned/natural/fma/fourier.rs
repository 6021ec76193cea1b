//! Products by a Fourier transform in doubles, whose errors are too small to survive rounding to integers.
//!
//! The factors are polynomials with signed digits of 16 to 20 bits, modulo `t^2N + 1`. Putting `i` for `t^N`
//! makes them complex and half as long. A *node* is a remainder modulo `t^n - w`, where `|w| = 1`, and splits into
//! those modulo `t^(n/2) ± sqrt(w)`. The four nodes of length `N/4` take one lane each, and are split until
//! their *leaves* have four to seven coefficients. Those are multiplied as they are.
//!
//! # The error
//!
//! With `u = 2^-53`, a complex sum is off by a relative `u`, a complex product by `2u`, and a root by `u`.
//! Splitting is a multiple of a unitary map, so in the Euclidean norm its relative errors add up: those of
//! [`spread`], and `5u` for each split in two or four. A coefficient of a product of leaves is at most their
//! norms multiplied, and off by `(2 * length + 3)u` of that. It reaches each column by one path, which adds `5u`
//! a join. By Cauchy and Schwarz, the mean of those products of norms is at most `|a| |b|`, the norms of the
//! digits multiplied. So a column is off by at most the sum of these errors times `|a| |b|`, which is checked.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use super::columns::LOW_ANCHOR;
use super::complex::Complex;
use super::unity::{self, NodeRoots};
use crate::trusted::bigfloat::tuned::natural::scratch::{assume_written, with_unwritten};

/// The digits of a transform, and its length.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    digit_bits: usize,
    /// `N/4`: a multiple of 16, and `2^levels` times four to seven.
    pub(super) vectors: usize,
    levels: usize,
    /// The first column that is needed: a multiple of 16.
    first: usize,
    /// The most `|a|^2 |b|^2` that keeps the error below 1/2, and the columns below `2^47`.
    pub(super) most: f64,
}

impl Shape {
    /// For a window of a product of these lengths, if random digits would be small enough.
    #[inline(always)]
    pub(super) fn new(
        digit_bits: usize,
        [a_len, b_len]: [usize; 2],
        skip: usize,
        out_len: usize,
    ) -> Option<Self> {
        let (a, b) = (digit_count(a_len, digit_bits), digit_count(b_len, digit_bits));
        let first = (64 * skip).saturating_sub(34) / digit_bits / 16 * 16;
        // The top of the product may wrap around into the columns below `first`.
        let cycle = (a + b - 1 - first).max((64 * (skip + out_len)).div_ceil(digit_bits)).max(a).max(b);
        let least = cycle.div_ceil(8).max(32);
        let vectors = least.next_multiple_of((1 << (least.ilog2() - 2)).max(16));
        let levels = vectors.ilog2() as usize - 2;
        // One more pays for errors of errors, and for rounding in the norms.
        let spreading = 3 * ((a - 1) / vectors + (b - 1) / vectors);
        let error = spreading + 3 * 5 * levels.div_ceil(2) + (2 * (vectors >> levels) + 3) + 5 + 1;
        let most = (1_u128 << 104) as f64 / (error * error) as f64;
        let mean_square = (1_u64 << (2 * digit_bits)) as f64 / 11.0;
        let fits = a as f64 * b as f64 * mean_square * mean_square <= most && levels <= unity::LEVELS;
        fits.then_some(Self { digit_bits, vectors, levels, first, most })
    }
}

/// With room for the top bit to move up.
#[inline(always)]
fn digit_count(limbs: usize, digit_bits: usize) -> usize {
    64 * limbs / digit_bits + 1
}

/// [`Fma::fourier_window`](super::Fma::fourier_window).
#[target_feature(enable = "avx2,fma")]
pub fn window(out: &mut [u64], a: &[u64], b: &[u64], skip: usize) -> bool {
    let (lengths, out_len) = ([a.len(), b.len()], out.len());
    let mut tries = |shape: Option<Shape>| shape.is_some_and(|shape| convolve(shape, out, a, b, skip));
    tries(Shape::new(20, lengths, skip, out_len))
        || tries(Shape::new(18, lengths, skip, out_len))
        || tries(Shape::new(16, lengths, skip, out_len))
}

/// Writes the window, unless the digits are too large.
#[target_feature(enable = "avx2,fma")]
pub(super) fn convolve(shape: Shape, out: &mut [u64], a: &[u64], b: &[u64], skip: usize) -> bool {
    let (Shape { digit_bits, vectors, levels, .. }, square) = (shape, core::ptr::eq(a, b));
    // `work` holds the digits of a factor, and at last the bytes of the product.
    let (parts, work_len) = (if square { 1 } else { 2 }, 8 * vectors + 16);
    with_unwritten::<0, f64, _>(8 * parts * vectors + work_len + 8, |memory| {
        let (work, memory) = memory.split_at_mut(work_len);
        // SAFETY: any bytes, written or not, are a valid `MaybeUninit`.
        let (x, y) = unsafe { memory.align_to_mut::<MaybeUninit<Complex>>() }.1.split_at_mut(vectors);
        let mut load = |node, limbs| {
            let (digits, norm) = write_digits(work, limbs, digit_bits);
            (spread(node, digits), norm)
        };
        let (x, x_norm) = load(x, a);
        let (y, y_norm) = if square { (&mut [][..], x_norm) } else { load(&mut y[..vectors], b) };
        if x_norm * y_norm > shape.most {
            return false;
        }
        let roots = unity::roots(levels);
        if levels % 2 == 1 {
            multiply_halves(x, y, &roots);
        } else {
            multiply(x, y, &roots, 0, 0);
        }
        join_lanes(x);
        write_limbs(shape, out, x, work, skip);
        true
    })
}

/// The digits of `limbs`, with zeros up to a multiple of eight, and the sum of their squares.
#[target_feature(enable = "avx2,fma")]
fn write_digits<'a>(out: &'a mut [MaybeUninit<f64>], limbs: &[u64], digit_bits: usize) -> (&'a [f64], f64) {
    let bytes: &[u8] = bytemuck::cast_slice(limbs);
    // The sixteen bytes from the one below `offset` on.
    let sixteen = |offset: usize| -> __m128i {
        if let Some(bytes) = bytes.get(offset.wrapping_sub(1)..offset + 15) {
            return bytemuck::pod_read_unaligned(bytes);
        }
        bytemuck::cast(if offset == 0 {
            bytemuck::pod_read_unaligned::<u128>(&bytes[..16]) << 8
        } else {
            let beyond = 8 * (offset + 15 - bytes.len()) as u32;
            bytemuck::pod_read_unaligned::<u128>(&bytes[bytes.len() - 16..]).unbounded_shr(beyond)
        })
    };
    // Each lane gets a digit at its top, and the bit below. That bit is added, as its own digit is negative.
    let lanes = |lane: &dyn Fn(i32) -> i32| {
        let lane = |i: i32| lane(7 + i * digit_bits as i32);
        _mm256_broadcastsi128_si256(_mm_setr_epi32(lane(0), lane(1), lane(2), lane(3)))
    };
    let sources = lanes(&|bit| 0x0302_0100 + bit / 8 * 0x0101_0101);
    let (up, down) = (lanes(&|bit| 31 - digit_bits as i32 - bit % 8), lanes(&|_| 31 - digit_bits as i32));
    let out = &mut out[..digit_count(limbs.len(), digit_bits).next_multiple_of(8)];
    let mut squares = [_mm256_setzero_pd(); 2];
    for (index, out) in out.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let (offset, middle) = (index * digit_bits, digit_bits / 2);
        let both = match bytes.get(offset.wrapping_sub(1)..offset + middle + 15) {
            // SAFETY: they are the first and the last sixteen bytes of the slice.
            Some(bytes) => unsafe {
                _mm256_loadu2_m128i(bytes.as_ptr_range().end.sub(16).cast(), bytes.as_ptr().cast())
            },
            None => _mm256_setr_m128i(sixteen(offset), sixteen(offset + middle)),
        };
        let twice = _mm256_srav_epi32(_mm256_sllv_epi32(_mm256_shuffle_epi8(both, sources), up), down);
        let digits = _mm256_srai_epi32::<1>(_mm256_add_epi32(twice, _mm256_set1_epi32(1)));
        let low = _mm256_cvtepi32_pd(_mm256_castsi256_si128(digits));
        let high = _mm256_cvtepi32_pd(_mm256_extracti128_si256::<1>(digits));
        squares = [_mm256_fmadd_pd(low, low, squares[0]), _mm256_fmadd_pd(high, high, squares[1])];
        // SAFETY: the pointer comes from a reference to as many bytes.
        unsafe { out.as_mut_ptr().cast::<[__m256d; 2]>().write_unaligned([low, high]) };
    }
    let [a, b, c, d]: [f64; 4] = bytemuck::cast(_mm256_add_pd(squares[0], squares[1]));
    // SAFETY: the length is a multiple of eight, so the loop wrote everything.
    (unsafe { assume_written(out) }, (a + b) + (c + d))
}

/// The four nodes of the lanes. A coefficient is a sum of `q <= 8` digits times roots. Against the norm of those
/// digits, it is off by `(sqrt(2) + ... + sqrt(q))u` for the sums and `sqrt(q - 1)u` for the roots: `3(q - 1)u`.
#[target_feature(enable = "avx2,fma")]
fn spread<'a>(out: &'a mut [MaybeUninit<Complex>], digits: &[f64]) -> &'a mut [Complex] {
    let (powers, digits) = (unity::lane_powers(), digits.as_chunks::<4>().0);
    let stride = out.len() / 4;
    for (index, out) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let first = digits.get(index).unwrap_or(&[0.0; 4]);
        let mut sums = [0, 1, 2, 3].map(|i| Complex::splat(first[i], 0.0));
        let mut source = index;
        for &power in &powers[1..] {
            source += stride;
            let Some(digits) = digits.get(source) else { break };
            for (sum, &digit) in sums.iter_mut().zip(digits) {
                *sum = sum.plus_scaled(power, _mm256_set1_pd(digit));
            }
        }
        *out = sums.map(MaybeUninit::new);
    }
    // SAFETY: the length is a multiple of four, so the loop wrote everything.
    unsafe { assume_written(out) }
}

/// [`multiply`] for the lanes' own nodes, if the levels below them are odd in number.
#[target_feature(enable = "avx2,fma")]
fn multiply_halves(x: &mut [Complex], y: &mut [Complex], roots: &[&[NodeRoots]]) {
    let root = roots[0][0][1];
    let [(x0, x1), (y0, y1)] = [x, y].map(|node| node.split_at_mut(node.len() / 2));
    for (low, high) in [(&mut *x0, &mut *x1), (&mut *y0, &mut *y1)] {
        for (low, high) in low.iter_mut().zip(high) {
            (*low, *high) = low.butterfly(high.times(root));
        }
    }
    multiply(x0, y0, roots, 1, 0);
    multiply(x1, y1, roots, 1, 1);
    for (low, high) in x0.iter_mut().zip(x1) {
        let (sum, difference) = low.butterfly(*high);
        (*low, *high) = (sum, difference.over(root));
    }
}

/// Multiplies the node `x` by `y`, or by itself if `y` is empty, and by its number of leaves. Overwrites `y`.
#[target_feature(enable = "avx2,fma")]
fn multiply(x: &mut [Complex], y: &mut [Complex], roots: &[&[NodeRoots]], level: usize, index: usize) {
    let (own, quarter, y_quarter) = (&roots[level][index], x.len() / 4, y.len() / 4);
    for node in [&mut *x, &mut *y] {
        for_quarters(node, |four| Complex::split(four, own));
    }
    let leaves: unsafe fn(&mut [Complex], &[Complex], Complex) = match (quarter, y.is_empty()) {
        (4, false) => multiply_leaves::<4, false>,
        (5, false) => multiply_leaves::<5, false>,
        (6, false) => multiply_leaves::<6, false>,
        (7, false) => multiply_leaves::<7, false>,
        (4, true) => multiply_leaves::<4, true>,
        (5, true) => multiply_leaves::<5, true>,
        (6, true) => multiply_leaves::<6, true>,
        _ => multiply_leaves::<7, true>,
    };
    if quarter < 8 {
        // SAFETY: they need only the processor features that this function has.
        unsafe { leaves(x, y, own[0]) };
    } else {
        for (child, x) in x.chunks_exact_mut(quarter).enumerate() {
            multiply(x, &mut y[child * y_quarter..][..y_quarter], roots, level + 2, 4 * index + child);
        }
    }
    for_quarters(x, |four| Complex::join(four, own));
}

#[inline(always)]
fn for_quarters(node: &mut [Complex], change: impl Fn([Complex; 4]) -> [Complex; 4]) {
    let quarter = node.len() / 4;
    let (low, high) = node.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for i in 0..quarter {
        [a[i], b[i], c[i], d[i]] = change([a[i], b[i], c[i], d[i]]);
    }
}

/// The four leaves whose `w` are `root`, its negative, and `i` times those, by Horner's rule. A coefficient is
/// rounded in at most `2 * LEN` multiply-adds, and once multiplied by `w`.
#[target_feature(enable = "avx2,fma")]
fn multiply_leaves<const LEN: usize, const SQUARE: bool>(x: &mut [Complex], y: &[Complex], root: Complex) {
    let moduli = [root, root.turned().turned(), root.turned(), root.turned().turned().turned()];
    let others = y.as_chunks::<LEN>().0;
    for (leaf, (x, &w)) in x.as_chunks_mut::<LEN>().0.iter_mut().zip(&moduli).enumerate() {
        let y = if SQUARE { &*x } else { &others[leaf] };
        let mut sums = [Complex::splat(0.0, 0.0); LEN];
        macro_rules! unrolled {
            ($($i:literal)*) => {$(
                if let Some(&factor) = x.get($i) {
                    if $i + 1 < LEN {
                        sums[$i] = sums[$i].times(w);
                    }
                    let twice = if SQUARE { factor.butterfly(factor).0 } else { factor };
                    for j in 0..if SQUARE { $i + 1 } else { LEN } {
                        let sum = &mut sums[($i + j) % LEN];
                        *sum = sum.plus_product(if j == $i { factor } else { twice }, y[j]);
                    }
                }
            )*};
        }
        unrolled!(6 5 4 3 2 1 0);
        *x = sums;
    }
}

/// Joins the lanes' nodes. Then `x[16g + 4q + j]` has the coefficients `16g + qN/4 + j`, and 4, 8 and 12 more.
#[target_feature(enable = "avx2,fma")]
fn join_lanes(x: &mut [Complex]) {
    let powers = unity::lane_powers();
    let roots = [1, 2, 3].map(|i| powers[i].first_lane());
    for group in x.as_chunks_mut::<16>().0 {
        for_quarters(group, |four| Complex::join(Complex::transposed(four), &roots));
    }
}

/// Rounds the columns, and adds them up, four to a lane.
#[target_feature(enable = "avx2,fma")]
fn write_limbs(shape: Shape, out: &mut [u64], x: &[Complex], work: &mut [MaybeUninit<f64>], skip: usize) {
    let Shape { digit_bits, vectors, levels, first, .. } = shape;
    let wanted = 8 * skip - first * digit_bits / 8..8 * (skip + out.len()) - first * digit_bits / 8;
    let groups = wanted.end.div_ceil(2 * digit_bits);
    assert!(2 * digit_bits * groups + 16 <= size_of_val(work));
    // Each column borrows from the next, to be positive. Unless the first one is paid back, the total is too
    // small by less than two loans, whatever was left out: 2^33 units at most, or half of the window's.
    let loan = 1 << (48 - digit_bits);
    let mut carry: u64 = if first == 0 { loan } else { 0 };
    let offset = _mm256_set1_epi64x(((1 << 48) - loan).wrapping_sub(LOW_ANCHOR.to_bits()) as i64);
    let scale = _mm256_set1_pd(1.0 / (4 << levels) as f64);
    let digits = |count: usize| _mm256_set1_epi64x((count * digit_bits) as i64);
    let (bytes, mut position) = (work.as_mut_ptr().cast::<u8>(), 0);
    let (mut part, mut start) = (first / vectors, first % vectors);
    let x: &[__m256d] = bytemuck::cast_slice(x);
    for _ in 0..groups {
        let four = &x[2 * (start + 4 * (part % 4)) + part / 4..][..7];
        let column = |j: usize| {
            let rounded = _mm256_fmadd_pd(four[2 * j], scale, _mm256_set1_pd(LOW_ANCHOR));
            _mm256_add_epi64(_mm256_castpd_si256(rounded), offset)
        };
        let (mut low, mut high) = (column(0), column(0));
        for j in 1..4 {
            low = _mm256_add_epi64(low, _mm256_sllv_epi64(column(j), digits(j)));
            high = _mm256_add_epi64(column(j), _mm256_srlv_epi64(high, digits(1)));
        }
        high = _mm256_srlv_epi64(high, _mm256_sub_epi64(_mm256_set1_epi64x(64), digits(3)));
        let [low, high]: &[[u64; 4]; 2] = &core::hint::black_box(bytemuck::cast([low, high]));
        for (&low, &high) in low.iter().zip(high) {
            let (low, overflow) = low.overflowing_add(carry);
            let high = high + u64::from(overflow);
            // SAFETY: the assertion above leaves room. The next lane overwrites the bytes that are carried.
            unsafe { bytes.add(position).cast::<[u64; 2]>().write_unaligned([low, high]) };
            (carry, position) = (high >> (4 * digit_bits - 64), position + digit_bits / 2);
        }
        (part, start) = if start + 16 == vectors { (part + 1, 0) } else { (part, start + 16) };
    }
    // SAFETY: the groups wrote all bytes up to `wanted.end`.
    let window = unsafe { core::slice::from_raw_parts(bytes.add(wanted.start), wanted.len()) };
    bytemuck::cast_slice_mut(out).copy_from_slice(window);
}
