//! Common divisors and exact quotients of odd parts. The time of a gcd here is quadratic in the shorter length.

mod hensel;
mod lehmer;
mod limbs;
mod word;

use limbs::{LEAST_UNEVEN_BITS, bits, keep_remainder};
pub(crate) use word::gcd_u64;

use super::natural::Kernels;
use super::natural::linear::{join, negate, split, trimmed};
use super::natural::scratch::{with_filled, with_scratch};
use super::span::Span;
use crate::trusted::bigfloat::Dyadic;

/// Two numbers as `divisor * cofactors[0]` and `divisor * cofactors[1]`.
pub(crate) struct Common {
    /// An odd integer above 1.
    pub(crate) divisor: Dyadic,
    /// They keep the signs and the powers of two.
    pub(crate) cofactors: [Dyadic; 2],
}

impl Dyadic {
    /// The odd part of the magnitude, if it has at most 128 bits.
    #[inline(always)]
    pub(crate) fn short_odd_part(&self) -> Option<u128> {
        let short = self.short()?;
        let fits = short.len <= 3 && short.limbs[2] >> (short.limbs[0].trailing_zeros() & 63) == 0;
        fits.then(|| low_odd_pair([short.limbs[0], short.limbs[1], short.limbs[2]]))
    }

    /// The odd part of the magnitude, modulo `B^2`.
    #[inline(always)]
    fn low_odd_part(&self) -> u128 {
        let limbs = self.limbs();
        low_odd_pair(core::array::from_fn(|i| *limbs.get(i).unwrap_or(&0)))
    }

    /// The common factor of `a` and `b`, whose odd parts are `x` and `y`.
    #[inline(always)]
    pub(crate) fn short_common_factor(a: &Self, x: u128, b: &Self, y: u128) -> Option<Common> {
        let divisor = word::of_odd_pairs(x, y);
        if divisor == 1 {
            return None;
        }
        let inverse = word::pair_inverse(divisor);
        let cofactor = |whole: &Self, odd: u128| {
            Self::from_odd_pair(whole.is_negative(), odd.wrapping_mul(inverse), whole.lowest_exponent())
        };
        Some(Common {
            divisor: Self::from_odd_pair(Self::POSITIVE, divisor, 0),
            cofactors: [cofactor(a, x), cofactor(b, y)],
        })
    }

    /// The common factor of `long` and of `short`, whose odd part is `odd`, with the cofactors in that order.
    #[inline(always)]
    pub(crate) fn uneven_common_factor(long: &Self, short: &Self, odd: u128) -> Option<Common> {
        let divisor = Some(word::pair_with_limbs(long.limbs(), odd)).filter(|&divisor| divisor != 1)?;
        let (inverse, bits) = (word::pair_inverse(divisor), u64::from(divisor.ilog2() + 1));
        let cofactor = |whole: &Self, odd: u128| {
            Self::from_odd_pair(whole.is_negative(), odd.wrapping_mul(inverse), whole.lowest_exponent())
        };
        let first = if long.bit_length() - bits < 128 {
            cofactor(long, long.low_odd_part())
        } else {
            long.over_odd(trimmed(&[split(divisor).1, split(divisor).0]), bits)
        };
        Some(Common {
            divisor: Self::from_odd_pair(Self::POSITIVE, divisor, 0),
            cofactors: [first, cofactor(short, odd)],
        })
    }

    /// The common factor of two numbers that are not zero. It may be `None` if it has fewer than `least_bits` bits.
    ///
    /// It calls `pay` once, with the nanoseconds that followed the first remainder, and the divisor's limbs.
    #[inline(always)]
    pub(crate) fn common_factor<E>(
        a: &Self,
        b: &Self,
        least_bits: u64,
        pay: impl FnOnce(u64, usize) -> Result<(), E>,
    ) -> Result<Option<Common>, E> {
        let is_first_long = a.bit_length() >= b.bit_length();
        let (long, short) = if is_first_long { (a, b) } else { (b, a) };
        let (long_bits, short_bits) = (long.bit_length(), short.bit_length());
        let [long_len, short_len] = [long_bits, short_bits].map(|bits| bits.div_ceil(64) as usize);
        with_scratch(
            if short_len == 1 { 0 } else { long_len + short_len + 5 },
            #[inline(always)]
            |scratch| {
                let (kernels, mut cost, word) = (Kernels::fastest(), 0, &mut [0]);
                // The odd part of `long` over the divisor, where it is a by-product.
                let mut quotient: &[u64] = &[];
                let divisor = if short_len == 1 {
                    (word[0], cost) =
                        (word::with_limbs(long.limbs(), short.low_odd_part() as u64), short_bits);
                    Some(&word[..])
                } else {
                    let (u, v) = scratch.split_at_mut(long_len + 2);
                    long.write_odd_part(&mut u[..long_len]);
                    short.write_odd_part(&mut v[..short_len]);
                    if long_bits - short_bits < LEAST_UNEVEN_BITS {
                        kernels.odd_gcd([(u, long_len), (v, short_len)], least_bits, &mut cost)
                    } else {
                        let len = kernels.divide_upwards(u, long_len, &v[..short_len]);
                        if u[len..=len + short_len].iter().zip(&*v).all(|(x, y)| x == y) {
                            negate(&mut u[..len]);
                            quotient = &u[..len];
                            Some(&v[..short_len])
                        } else {
                            keep_remainder(u, len, &v[..short_len]);
                            let len = trimmed(&u[..short_len]).len();
                            kernels.odd_gcd([(v, short_len), (u, len)], least_bits, &mut cost)
                        }
                    }
                };
                let Some(divisor) = divisor.filter(|divisor| !matches!(divisor, [1])) else {
                    return pay(cost, 0).map(|()| None);
                };
                pay(cost, if quotient.is_empty() { divisor.len() } else { 0 })?;
                let inverse = word::pair_inverse(join(*divisor.get(1).unwrap_or(&0), divisor[0]));
                macro_rules! cofactor {
                    ($x:ident, $is_long:expr) => {
                        if $x.bit_length() - bits(divisor) < 128 {
                            let odd = $x.low_odd_part().wrapping_mul(inverse);
                            Self::from_odd_pair($x.is_negative(), odd, $x.lowest_exponent())
                        } else if $is_long && !quotient.is_empty() {
                            Self::from_limbs($x.is_negative(), quotient, 0).scaled($x.lowest_exponent())
                        } else {
                            $x.over_odd(divisor, bits(divisor))
                        }
                    };
                }
                let cofactors = [cofactor!(a, is_first_long), cofactor!(b, !is_first_long)];
                Ok(Some(Common { divisor: Self::from_limbs(Self::POSITIVE, divisor, 0), cofactors }))
            },
        )
    }

    /// Writes the low limbs of the odd part of the magnitude, which has no fewer than `out`.
    #[inline(always)]
    fn write_odd_part(&self, out: &mut [u64]) {
        let (limbs, last) = (self.limbs(), out.len() - 1);
        let zeros = limbs[0].trailing_zeros() & 63;
        for (out, pair) in out[..last].iter_mut().zip(limbs.windows(2)) {
            *out = split(join(pair[1], pair[0]) >> zeros).1;
        }
        out[last] = split(join(*limbs.get(last + 1).unwrap_or(&0), limbs[last]) >> zeros).1;
    }

    /// `self / divisor`, where the odd part of the divisor divides that of `self`.
    #[inline]
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Self {
        let (twos, bits) = (divisor.lowest_exponent(), divisor.bit_length());
        let Some(extra_bits) = self.bit_length().checked_sub(bits) else { return Self::zero() };
        if extra_bits < 128 {
            let odd = self.low_odd_part().wrapping_mul(word::pair_inverse(divisor.low_odd_part()));
            let negative = self.is_negative() != divisor.is_negative();
            return Self::from_odd_pair(negative, odd, self.lowest_exponent() - twos);
        } else if twos == 0 && !divisor.is_negative() {
            return self.over_odd(divisor.limbs(), bits);
        }
        let len = bits.min(extra_bits + 128).div_ceil(64) as usize;
        let quotient = with_filled::<32, _, _>(
            len,
            |_| 0,
            |odd| {
                divisor.write_odd_part(odd);
                self.over_odd(odd, bits).scaled(-twos)
            },
        );
        if divisor.is_negative() { quotient.negated() } else { quotient }
    }

    /// `self / odd`, for a divisor of `bits` bits. Its limbs above the quotient's length may be missing.
    #[inline(never)]
    fn over_odd(&self, odd: &[u64], bits: u64) -> Self {
        let Span { limbs, place } = Span::of(self);
        let len = ((limbs::bits(limbs) - bits) / 64 + 1) as usize;
        Self::build(self.is_negative(), len, place, |out| {
            if let [odd] = *odd {
                word::divide_upwards(&limbs[..len], odd, |index, limb| out[index] = limb);
            } else {
                out.copy_from_slice(&limbs[..len]);
                Kernels::fastest().clear_low_limbs(out, odd, len);
                negate(out);
            }
        })
    }
}

/// The low two limbs of a number without its twos, for a first limb that is not zero.
#[inline(always)]
fn low_odd_pair([low, middle, high]: [u64; 3]) -> u128 {
    let zeros = low.trailing_zeros() & 63;
    join(split(join(high, middle) >> zeros).1, split(join(middle, low) >> zeros).1)
}
