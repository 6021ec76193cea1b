//! The three primes and their constants, computed by the compiler.

/// Every prime has roots of unity of order `2^MOST_LEVELS`.
pub const MOST_LEVELS: usize = 22;

/// The three largest primes below `2^50` that are 1 modulo `2^22`, in ascending order.
pub const MODULI: [u64; 3] = [0x3_ffff_f540_0001, 0x3_ffff_fac0_0001, 0x3_ffff_fb80_0001];

/// The constants of a prime, for a field whose products are divided by `R`. Each is a least residue.
pub struct TransformPrime {
    pub forward: UnitRoots,
    pub inverse: UnitRoots,
    /// `R / 2`.
    pub half: u64,
    /// Entry `j` is `R^4 / 2^j`.
    pub scales: [u64; MOST_LEVELS + 1],
    /// Entry `i` is `R / MODULI[i]`, for the smaller primes.
    pub reciprocals: [u64; 2],
}

/// Roots of unity, times `R`.
pub struct UnitRoots {
    /// Entry `j` has order `2^(j + 2)`, and is the square of entry `j + 1`.
    pub by_level: [u64; MOST_LEVELS - 1],
    /// The first *twiddles*. Twiddle `i` is the product of the roots of the levels whose bits are set in `i`.
    pub twiddles: [u64; 8],
}

const fn product(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

const fn power(mut base: u64, mut exponent: u64, p: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        power = if exponent & 1 == 1 { product(power, base, p) } else { power };
        (base, exponent) = (product(base, base, p), exponent / 2);
    }
    power
}

/// `1/p mod 2^64`. A prime is `1 + x` with `x^3 = 0`, so this is `1 - x + x^2`.
pub const fn limb_inverse(p: u64) -> u64 {
    (p - 1).wrapping_mul(p - 2).wrapping_add(1)
}

impl TransformPrime {
    /// For `R = 2^radix_bits`.
    pub const fn all(radix_bits: u64) -> [Self; 3] {
        [Self::new(MODULI[0], radix_bits), Self::new(MODULI[1], radix_bits), Self::new(MODULI[2], radix_bits)]
    }

    const fn new(p: u64, radix_bits: u64) -> Self {
        // A number that is no square has the full power of two in its order.
        let mut generator = 2;
        while power(generator, p / 2, p) == 1 {
            generator += 1;
        }
        let (root, radix) = (power(generator, p >> MOST_LEVELS, p), power(2, radix_bits, p));
        let mut scales = [power(radix, 4, p); MOST_LEVELS + 1];
        let mut j = 0;
        while j < MOST_LEVELS {
            scales[j + 1] = product(scales[j], p.div_ceil(2), p);
            j += 1;
        }
        Self {
            forward: UnitRoots::new(root, radix, p),
            inverse: UnitRoots::new(power(root, p - 2, p), radix, p),
            half: product(radix, p.div_ceil(2), p),
            scales,
            reciprocals: [
                product(radix, power(MODULI[0], p - 2, p), p),
                product(radix, power(MODULI[1], p - 2, p), p),
            ],
        }
    }
}

impl UnitRoots {
    const fn new(mut root: u64, radix: u64, p: u64) -> Self {
        let mut roots = Self { by_level: [0; MOST_LEVELS - 1], twiddles: [radix; 8] };
        let mut level = MOST_LEVELS - 1;
        while level > 0 {
            level -= 1;
            roots.by_level[level] = product(root, radix, p);
            let mut i = 1 << level;
            while i < 8 {
                roots.twiddles[i] = product(roots.twiddles[i], root, p);
                i = (i + 1) | 1 << level;
            }
            root = product(root, root, p);
        }
        roots
    }
}
