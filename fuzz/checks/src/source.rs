//! Reads choices from bytes, in the same way on every platform.

use dashu_int::{IBig, UBig};

/// Past its end it reads zeros. A copy reads the same choices again.
#[derive(Clone, Copy)]
pub struct Source<'a>(&'a [u8]);

impl<'a> Source<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        Self(data)
    }

    pub fn rest(self) -> &'a [u8] {
        self.0
    }

    fn bytes(&mut self, count: u32) -> u64 {
        let (taken, rest) = self.0.split_at(self.0.len().min(count as usize));
        self.0 = rest;
        taken.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.bytes(bound.saturating_sub(1).max(1).ilog2() / 8 + 1) % bound as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// From `-reach` to `reach`.
    pub fn around_zero(&mut self, reach: usize) -> i64 {
        let choice = self.below(2 * reach + 1) as i64;
        if choice % 2 == 0 { -choice / 2 } else { choice / 2 + 1 }
    }

    /// Below one of the bounds, so that all scales are likely.
    pub fn below_any(&mut self, bounds: &[usize]) -> usize {
        let bound = self.pick(bounds);
        self.below(bound)
    }

    /// A finite double, often with few bits or near an end of the range.
    pub fn double(&mut self) -> f64 {
        let fraction = match self.below(4) {
            0 => self.bytes(1) << 44,
            1 => self.bytes(1),
            2 => !self.bytes(1),
            _ => self.bytes(7) << self.below_any(&[1, 52]),
        };
        let centre = self.pick(&[1023, 1023, 1023, 1023, 0, 60, 512, 874, 1150, 1535, 2046]);
        let exponent = if centre == 512 { self.below(2047) as i64 } else { centre + self.around_zero(60) };
        let size = f64::from_bits((exponent.clamp(0, 2046) as u64) << 52 | fraction & ((1 << 52) - 1));
        if self.below(2) == 0 { size } else { -size }
    }

    /// A number of exactly `bits` bits, made of runs of zeros, ones and noise, which make carries travel.
    pub fn positive(&mut self, bits: usize) -> IBig {
        let (length, mut bytes) = (bits.div_ceil(8), Vec::new());
        let mut noise = fastrand::Rng::with_seed(self.bytes(1));
        for runs_left in (0..=self.below(4)).rev() {
            let room = length - bytes.len();
            let run = if runs_left == 0 { room } else { self.below(room + 1) };
            let fill = self.pick(&[None, Some(0), Some(0xff), None]);
            bytes.extend((0..run).map(|_| fill.unwrap_or_else(|| noise.u8(..))));
        }
        let mut number = UBig::from_le_bytes(&bytes) ^ UBig::from(self.bytes(1));
        number.clear_high_bits(bits);
        number.set_bit(bits - 1);
        number.into()
    }

    pub fn signed(&mut self, bits: usize) -> IBig {
        if self.below(2) == 0 { self.positive(bits) } else { -self.positive(bits) }
    }
}
