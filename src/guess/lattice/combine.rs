//! The product of a matrix of short integers and a matrix of long ones.

use alloc::vec::Vec;

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::trusted::number::{Meter, Metered};

/// Room for a factor below `2^45`, a sum of `2^16` terms and a sign.
const GROWTH_BITS: usize = 62;

/// Replaces `rows` by `operations * rows`. A column is worked on in two's complement, a word at a time.
pub(super) fn apply(operations: &[Vec<i64>], rows: &mut [Vec<IBig>], meter: &mut Meter) -> Metered<()> {
    let count = rows.len();
    let (mut digits, mut bytes) = (Vec::new(), Vec::new());
    for column in 0..rows[0].len() {
        let bits = rows.iter().map(|row| row[column].bit_len()).fold(0, usize::max);
        let words = (bits + GROWTH_BITS).div_ceil(64);
        meter.charge(count as u64 * (200 + 2 * count as u64 * words as u64))?;
        if bits < 63 {
            let short = |row: &Vec<IBig>| i64::try_from(&row[column]).expect("it has 62 bits");
            let entries: Vec<i64> = rows.iter().map(short).collect();
            for (row, factors) in rows.iter_mut().zip(operations) {
                row[column] = dot(factors, &entries).into();
            }
            continue;
        }
        digits.resize(words * count, 0);
        for (i, row) in rows.iter().enumerate() {
            let mut entry = row[column].to_le_bytes().into_vec();
            entry.resize(8 * words, if row[column] < IBig::ZERO { 0xff } else { 0 });
            for (place, word) in entry.as_chunks().0.iter().enumerate() {
                digits[place * count + i] = u64::from_le_bytes(*word);
            }
        }
        for (row, factors) in rows.iter_mut().zip(operations) {
            bytes.clear();
            let mut carry = 0;
            for place in digits.chunks_exact(count) {
                let sum = dot(factors, place) + carry;
                bytes.extend((sum as u64).to_le_bytes());
                carry = sum >> 64;
            }
            row[column] = IBig::from_le_bytes(&bytes);
        }
    }
    Ok(())
}

fn dot<T: Copy + Into<i128>>(factors: &[i64], entries: &[T]) -> i128 {
    let mut sum = 0_i128;
    for (i, &factor) in factors.iter().enumerate() {
        sum = sum.wrapping_add(i128::from(factor).wrapping_mul(entries[i].into()));
    }
    sum
}
