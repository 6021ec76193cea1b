//! Balancing, judged in exact arithmetic and by the paper's figures.

mod condition;
mod figures;
mod logarithms;

use alloc::vec::Vec;
use std::sync::LazyLock;

use dashu_base::SquareRoot;
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::Log;
use super::constants::Constants;
use crate::test_support::scaled;

const BITS: usize = 100;

/// `2^log` from below and from above, to about 90 bits, by nothing but integer square roots.
fn powers(log: Log) -> [RBig; 2] {
    /// At most `2^(2^-j)` for `j` from 1, and less than two units below it.
    static ROOTS: LazyLock<Vec<UBig>> = LazyLock::new(|| {
        let roots = core::iter::successors(Some(UBig::ONE << (BITS + 1)), |x| Some((x << BITS).sqrt()));
        roots.skip(1).take(Log::FRACTION_BITS as usize).collect()
    });
    let factors = ROOTS.iter().rev().enumerate().filter(|(bit, _)| log.units() >> bit & 1 == 1);
    let slack = 8 * factors.clone().count();
    let lower = factors.fold(UBig::ONE << BITS, |product, (_, root)| (product * root) >> BITS);
    [lower.clone(), lower + slack].map(|power| scaled(power, log.floor() - BITS as i64))
}

fn power_lower(log: Log) -> RBig {
    let [lower, _] = powers(log);
    lower
}

fn power_upper(log: Log) -> RBig {
    let [_, upper] = powers(log);
    upper
}

/// Operation constants that are simply given. Every error is capped at `2^cap`, and a guard's at half of that.
struct Given {
    constants: Vec<[Log; 2]>,
    cap: i64,
}

impl Given {
    const NO_CAP: i64 = 1000;
}

impl Constants for Given {
    fn of(&self, index: usize) -> [Log; 2] {
        self.constants[index]
    }

    fn cap(&self, _: usize) -> Log {
        Log::whole(self.cap)
    }

    fn guard_cap(&self, _: usize) -> Log {
        Log::whole(self.cap - 1)
    }
}
