//! Fractions, Euclid's steps and the meter, against dashu's numbers.

mod euclid;
mod fractions;
mod metering;

use super::{Meter, Metered};

fn within<T>(budget: u64, work: impl FnOnce(&mut Meter) -> Metered<T>) -> Metered<T> {
    let mut meter = Meter::new(&|| true);
    meter.allow(budget);
    work(&mut meter)
}

#[track_caller]
fn freely<T>(work: impl FnOnce(&mut Meter) -> Metered<T>) -> T {
    within(u64::MAX, work).unwrap()
}
