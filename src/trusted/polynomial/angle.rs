//! Rational multiples of pi, and the minimal polynomials of their cosines.

use alloc::vec;
use alloc::vec::Vec;

use dashu_base::Gcd;
use dashu_int::IBig;

/// Orders up to this are factored by trial division, in microseconds.
const MAX_FACTORED: u128 = 1 << 24;

/// The angle `numerator * pi / denominator` in lowest terms, from zero to a right angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Angle {
    numerator: u128,
    denominator: u128,
}

impl Angle {
    /// The largest denominator: that of a sine is twice an `i64`.
    pub(crate) const MAX_DENOMINATOR: u128 = 1 << 64;

    /// The angle whose cosine has the magnitude of `cos(numerator * pi / denominator)`, and whether that is
    /// negative. The denominator is from 1 to [`Self::MAX_DENOMINATOR`].
    pub(crate) fn folded(numerator: u128, denominator: u128) -> (Self, bool) {
        assert!((1..=Self::MAX_DENOMINATOR).contains(&denominator));
        let within_turn = numerator % (2 * denominator);
        let within_half = within_turn.min(2 * denominator - within_turn);
        let acute = within_half.min(denominator - within_half);
        let common = acute.gcd(denominator);
        (Self { numerator: acute / common, denominator: denominator / common }, acute != within_half)
    }

    pub(crate) fn numerator(self) -> u128 {
        self.numerator
    }

    pub(crate) fn denominator(self) -> u128 {
        self.denominator
    }

    /// The angle as `k / n` of a full turn, in lowest terms. So `exp(i angle)` has the order `n`.
    pub(crate) fn turns(self) -> (u128, u128) {
        if self.numerator.is_multiple_of(2) {
            (self.numerator / 2, self.denominator)
        } else {
            (self.numerator, 2 * self.denominator)
        }
    }

    /// At least the degree of the cosine, and equal to it below `2^20`.
    pub(super) fn degree_bound(self) -> u128 {
        let order = self.turns().1;
        if order > MAX_FACTORED {
            return order / 2;
        }
        u128::from(totient(order as u32)).div_ceil(2)
    }

    /// The minimal polynomial of the cosine, and how many of its roots are smaller. The cosine is irrational
    /// and of modest degree.
    pub(super) fn minimal_polynomial(self) -> (Vec<IBig>, usize) {
        let (step, order) = self.turns();
        let (step, order) = (step as u32, order as u32);
        // The roots are the cosines of j / order turns with j coprime to the order, and fall as j rises.
        let smaller = (step + 1..=order / 2).filter(|&j| j.gcd(order) == 1).count();
        let scaled = polynomial_of_twice_cosine(order).into_iter().enumerate().map(|(i, a)| a << i);
        let scaled: Vec<IBig> = scaled.collect();
        // The leading coefficient is a power of two, and so the content is one.
        let content = scaled.iter().filter_map(IBig::trailing_zeros).min().expect("it is not zero");
        (scaled.into_iter().map(|a| a >> content).collect(), smaller)
    }
}

/// The distinct primes that divide `n`, in increasing order.
pub(crate) fn prime_divisors(mut n: u32) -> Vec<u32> {
    let (mut primes, mut trial) = (Vec::new(), 2);
    while trial <= n / trial {
        if n.is_multiple_of(trial) {
            primes.push(trial);
            while n.is_multiple_of(trial) {
                n /= trial;
            }
        }
        trial += 1;
    }
    primes.extend((n > 1).then_some(n));
    primes
}

/// How many of the numbers from 1 to `n` are coprime to `n`.
pub(crate) fn totient(n: u32) -> u32 {
    prime_divisors(n).into_iter().fold(n, |count, prime| count / prime * (prime - 1))
}

/// The minimal polynomial of `2 cos(2 pi / order)`, for an order of at least 3. It is monic.
pub(crate) fn polynomial_of_twice_cosine(order: u32) -> Vec<IBig> {
    let (primes, degree) = (prime_divisors(order), totient(order) as usize / 2);
    // The cyclotomic polynomial is the product of (1 - z^(order / d))^mu(d). It is a palindrome, so the lower
    // half of that power series is all of it.
    let mut series = vec![IBig::ZERO; degree + 1];
    series[0] = IBig::ONE;
    for subset in 0..1_u32 << primes.len() {
        let chosen = primes.iter().enumerate().filter(|(place, _)| subset >> place & 1 == 1);
        let stride = chosen.fold(order, |rest, (_, prime)| rest / prime) as usize;
        if subset.count_ones().is_multiple_of(2) {
            (stride..=degree).rev().for_each(|i| series[i] = &series[i] - &series[i - stride]);
        } else {
            (stride..=degree).for_each(|i| series[i] = &series[i] + &series[i - stride]);
        }
    }
    // Over z^degree it is a sum of C_k = z^k + z^-k, and with y = C_1 we have C_(k+1) = y C_k - C_(k-1).
    let mut sum = vec![IBig::ZERO; degree + 1];
    sum[0] = series[degree].clone();
    let (mut previous, mut current) = (vec![IBig::from(2)], vec![IBig::ZERO, IBig::ONE]);
    for weight in series[..degree].iter().rev() {
        if !weight.is_zero() {
            sum.iter_mut().zip(&current).for_each(|(total, a)| *total += a * weight);
        }
        let mut next: Vec<IBig> = [IBig::ZERO].iter().chain(&current).cloned().collect();
        next.iter_mut().zip(&previous).for_each(|(a, b)| *a -= b);
        (previous, current) = (current, next);
    }
    sum
}
