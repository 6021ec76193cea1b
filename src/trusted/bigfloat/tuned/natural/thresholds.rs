//! The lengths, in limbs, at which one algorithm takes over from another.

use core::ops::Range;

use super::transform::LONGEST_PRODUCT;

#[derive(Clone, Debug)]
pub struct Thresholds {
    /// Of the shorter factor, from which the vector kernel repays its change of radix.
    pub vector: usize,
    /// The same, of the two lengths multiplied.
    pub vector_area: usize,
    /// Of the shorter factor, for Karatsuba's method.
    pub karatsuba: usize,
    /// The same for squares.
    pub karatsuba_square: usize,
    /// Of the shorter factor, from which a window is put together from full products.
    pub mulders: usize,
    /// Of the partial products for each limb of a Fourier transform, from which that pays.
    pub fourier: usize,
    /// Of a product, above which it does not.
    pub longest_fourier: usize,
    /// Of the shorter factor, for a number-theoretic transform.
    pub transform: usize,
    /// Of a product, above which it is split before it is transformed.
    pub longest_transform: usize,
    /// Of a quotient, up to which it is computed limb by limb.
    pub schoolbook_quotient: usize,
    /// The same, of a divisor.
    pub schoolbook_divisor: usize,
    /// Of a quotient less twice its divisor, from which it is folded.
    pub folded_quotient: usize,
    /// Of the least block of a quotient.
    pub division_block: usize,
    /// Of the square root of a short number, between which it is found in the vector kernel's digits.
    pub digit_root: Range<usize>,
    /// The same, of the inverse square root of a long number.
    pub long_digit_root: Range<usize>,
    /// Of a quotient and its odd divisor, from which they are divided upwards in blocks.
    pub hensel_blocks: usize,
}

pub const SCALAR: Thresholds = Thresholds {
    vector: usize::MAX,
    vector_area: usize::MAX,
    karatsuba: 38,
    karatsuba_square: 88,
    mulders: 190,
    fourier: usize::MAX,
    longest_fourier: 0,
    transform: 1700,
    longest_transform: LONGEST_PRODUCT,
    schoolbook_quotient: 64,
    schoolbook_divisor: 12,
    folded_quotient: 30,
    division_block: 16,
    digit_root: 0..0,
    long_digit_root: 0..0,
    hensel_blocks: 48,
};

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub const FMA: Thresholds = Thresholds {
    vector: 12,
    vector_area: 560,
    karatsuba: 112,
    karatsuba_square: 240,
    mulders: 380,
    fourier: 33,
    longest_fourier: 15000,
    transform: 240,
    longest_transform: LONGEST_PRODUCT,
    schoolbook_quotient: 54,
    schoolbook_divisor: 24,
    folded_quotient: 30,
    division_block: 24,
    digit_root: 20..450,
    long_digit_root: 20..230,
    hensel_blocks: 40,
};

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub const IFMA: Thresholds = Thresholds {
    vector: 4,
    vector_area: 130,
    karatsuba: 144,
    karatsuba_square: 300,
    mulders: 560,
    fourier: 80,
    longest_fourier: 15000,
    transform: 440,
    longest_transform: LONGEST_PRODUCT,
    schoolbook_quotient: 46,
    schoolbook_divisor: 11,
    folded_quotient: 30,
    division_block: 24,
    digit_root: 0..0,
    long_digit_root: 0..0,
    hensel_blocks: 20,
};

/// Brings every algorithm within reach of short operands, where a missing last place shows.
#[cfg(test)]
pub const EAGER: Thresholds = Thresholds {
    vector: 1,
    vector_area: 1,
    karatsuba: 8,
    karatsuba_square: 10,
    mulders: 12,
    fourier: 12,
    longest_fourier: 150,
    transform: 20,
    longest_transform: 200,
    schoolbook_quotient: 4,
    schoolbook_divisor: 1,
    folded_quotient: 4,
    division_block: 2,
    digit_root: 10..30,
    long_digit_root: 10..20,
    hensel_blocks: 2,
};
