//! The lengths, in limbs, at which one algorithm takes over from another. `docs/backends.md` says how they
//! were measured.

use super::transform::LONGEST_PRODUCT;

#[derive(Debug)]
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
    /// Of the shorter factor, for a number-theoretic transform.
    pub transform: usize,
    /// Of a product, above which it is split before it is transformed.
    pub longest_transform: usize,
    /// Of a quotient, up to which it is computed limb by limb.
    pub schoolbook_quotient: usize,
    /// The same, of a divisor.
    pub schoolbook_divisor: usize,
    /// Of the least block of a quotient.
    pub division_block: usize,
    /// Of a quotient and its odd divisor, from which they are divided upwards in blocks.
    pub hensel_blocks: usize,
}

pub const SCALAR: Thresholds = Thresholds {
    vector: usize::MAX,
    vector_area: usize::MAX,
    karatsuba: 38,
    karatsuba_square: 88,
    mulders: 190,
    transform: 1700,
    longest_transform: LONGEST_PRODUCT,
    schoolbook_quotient: 64,
    schoolbook_divisor: 12,
    division_block: 16,
    hensel_blocks: 48,
};

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub const FMA: Thresholds = Thresholds {
    vector: 12,
    vector_area: 800,
    karatsuba: 112,
    karatsuba_square: 240,
    mulders: 380,
    transform: 240,
    longest_transform: LONGEST_PRODUCT,
    schoolbook_quotient: 64,
    schoolbook_divisor: 14,
    division_block: 24,
    hensel_blocks: 40,
};

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub const IFMA: Thresholds = Thresholds {
    vector: 4,
    vector_area: 130,
    karatsuba: 144,
    karatsuba_square: 300,
    mulders: 560,
    transform: 440,
    longest_transform: LONGEST_PRODUCT,
    schoolbook_quotient: 46,
    schoolbook_divisor: 5,
    division_block: 24,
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
    transform: 20,
    longest_transform: 200,
    schoolbook_quotient: 4,
    schoolbook_divisor: 1,
    division_block: 2,
    hensel_blocks: 2,
};
