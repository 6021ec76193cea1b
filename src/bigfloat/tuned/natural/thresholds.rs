//! The lengths, in limbs, at which one algorithm takes over from another. `docs/backends.md` says how they
//! were measured.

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
    /// Of the least block of a quotient.
    pub division_block: usize,
}

pub const SCALAR: Thresholds = Thresholds {
    vector: usize::MAX,
    vector_area: usize::MAX,
    karatsuba: 32,
    karatsuba_square: 60,
    mulders: 128,
    transform: 1000,
    division_block: 8,
};

#[cfg(any(test, all(feature = "simd", target_arch = "x86_64")))]
pub const FMA: Thresholds = Thresholds {
    vector: 5,
    vector_area: 200,
    karatsuba: 128,
    karatsuba_square: 240,
    mulders: 480,
    transform: 10000,
    division_block: 24,
};

#[cfg(any(test, all(feature = "simd", target_arch = "x86_64")))]
pub const IFMA: Thresholds = Thresholds {
    vector: 3,
    vector_area: 100,
    karatsuba: 160,
    karatsuba_square: 300,
    mulders: 480,
    transform: 480,
    division_block: 24,
};
