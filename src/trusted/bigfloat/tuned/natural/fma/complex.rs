//! Four complex numbers in two vectors.

use core::arch::x86_64::*;

use super::unity::NodeRoots;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Complex {
    pub re: __m256d,
    pub im: __m256d,
}

// SAFETY: it is two vectors without padding, of which every pattern of bits is valid.
unsafe impl bytemuck::Zeroable for Complex {}
// SAFETY: as above.
unsafe impl bytemuck::Pod for Complex {}

impl Complex {
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn splat(re: f64, im: f64) -> Self {
        Self { re: _mm256_set1_pd(re), im: _mm256_set1_pd(im) }
    }

    /// The first number in every lane.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn first_lane(self) -> Self {
        Self::splat(_mm256_cvtsd_f64(self.re), _mm256_cvtsd_f64(self.im))
    }

    /// `i * self`.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn turned(self) -> Self {
        Self { re: _mm256_xor_pd(self.im, _mm256_set1_pd(-0.0)), im: self.re }
    }

    /// The sum and the difference.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn butterfly(self, other: Self) -> (Self, Self) {
        (
            Self { re: _mm256_add_pd(self.re, other.re), im: _mm256_add_pd(self.im, other.im) },
            Self { re: _mm256_sub_pd(self.re, other.re), im: _mm256_sub_pd(self.im, other.im) },
        )
    }

    /// `self + i * other` and `self - i * other`.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn turned_butterfly(self, other: Self) -> (Self, Self) {
        let (sum, difference) = self.butterfly(Self { re: other.im, im: other.re });
        (Self { re: difference.re, im: sum.im }, Self { re: sum.re, im: difference.im })
    }

    /// `self + x * real`, rounded once.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn plus_scaled(self, x: Self, real: __m256d) -> Self {
        Self { re: _mm256_fmadd_pd(x.re, real, self.re), im: _mm256_fmadd_pd(x.im, real, self.im) }
    }

    /// `self + x * y`, rounded twice.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn plus_product(self, x: Self, y: Self) -> Self {
        let Self { re, im } = self.plus_scaled(x, y.re);
        Self { re: _mm256_fnmadd_pd(x.im, y.im, re), im: _mm256_fmadd_pd(x.re, y.im, im) }
    }

    /// `self * root`, rounded twice.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn times(self, root: Self) -> Self {
        Self {
            re: _mm256_fnmadd_pd(self.im, root.im, _mm256_mul_pd(self.re, root.re)),
            im: _mm256_fmadd_pd(self.re, root.im, _mm256_mul_pd(self.im, root.re)),
        }
    }

    /// `self` times the conjugate of `root`, rounded twice.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn over(self, root: Self) -> Self {
        let Self { re, im } = Self { re: self.im, im: self.re }.times(root);
        Self { re: im, im: re }
    }

    /// The values of the cubic with these coefficients at `r`, `-r`, `ir` and `-ir`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn split([a, b, c, d]: [Self; 4], [r, square, cube]: &NodeRoots) -> [Self; 4] {
        let (even, odd) = (a.butterfly(c.times(*square)), b.times(*r).butterfly(d.times(*cube)));
        let (real, turned) = (even.0.butterfly(odd.0), even.1.turned_butterfly(odd.1));
        [real.0, real.1, turned.0, turned.1]
    }

    /// Four times the inverse of [`Self::split`].
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub fn join([a, b, c, d]: [Self; 4], [r, square, cube]: &NodeRoots) -> [Self; 4] {
        let (real, turned) = (a.butterfly(b), c.butterfly(d));
        let (even, odd) = (real.0.butterfly(turned.0), real.1.turned_butterfly(turned.1));
        [even.0, odd.1.over(*r), even.1.over(*square), odd.0.over(*cube)]
    }

    /// Exchanges the place in the array with the lane.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn transposed([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let transposed = |a, b, c, d| {
            let even = (_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d));
            let odd = (_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d));
            let low = |(x, y)| _mm256_permute2f128_pd::<0x20>(x, y);
            let high = |(x, y)| _mm256_permute2f128_pd::<0x31>(x, y);
            [low(even), low(odd), high(even), high(odd)]
        };
        let (re, im) = (transposed(a.re, b.re, c.re, d.re), transposed(a.im, b.im, c.im, d.im));
        core::array::from_fn(|i| Self { re: re[i], im: im[i] })
    }
}
