//! The programs, generic over the number type.

mod algebra;
mod geometry;
mod simulations;

use fastrand::Rng;

use crate::common::number::{Exact, Floor, Number, Sqrt};

/// The part that is timed. It returns a digest of its decisions.
pub type Job = Box<dyn FnOnce() -> u64>;

#[derive(Clone, Copy)]
pub struct Program {
    pub name: &'static str,
    pub size: usize,
    /// What `size` counts.
    #[allow(dead_code, reason = "`peers/` uses it")]
    pub unit: &'static str,
    pub draw: fn(usize, &mut Rng) -> Job,
}

impl Program {
    /// Draws the input, which is the same every time.
    pub fn job(&self, size: usize) -> Job {
        (self.draw)(size, &mut Rng::with_seed(1))
    }
}

macro_rules! programs {
    ($($module:ident::$name:ident $size:literal $unit:literal,)*) => {
        vec![$(Program { name: stringify!($name), size: $size, unit: $unit, draw: $module::$name::<T> }),*]
    };
}

pub fn on_fractions<T: Floor>() -> Vec<Program> {
    programs![
        simulations::ledger 1_000_000 "transfers",
        simulations::event_queue 200_000 "events",
        simulations::apportionment 100_000 "seats",
        simulations::tank 500_000 "steps",
        simulations::random_walk 200 "steps",
        geometry::crossings 400 "segments",
        geometry::grid_crossings 400 "segments",
        geometry::diagonals 25 "corners",
        geometry::clipping 300 "lines",
        geometry::billiards 1_000 "bounces",
        geometry::rotations 1_000 "turns",
        algebra::interpolation 100 "polynomials",
        algebra::simplex 50 "rows",
        algebra::rank 30 "rows",
        algebra::lattice 24 "vectors",
    ]
}

#[allow(dead_code, reason = "`peers/` uses it")]
pub fn with_roots<T: Exact + Sqrt>() -> Vec<Program> {
    programs![
        geometry::octagon 500 "bounces",
        simulations::shortest_paths 100 "cells a side",
        algebra::gram_schmidt 12 "vectors",
    ]
}

pub fn mixed(digest: u64, decision: u64) -> u64 {
    (digest ^ decision).wrapping_add(1).wrapping_mul(0x100_0000_01b3)
}

fn drawn<X>(count: usize, draw: impl FnMut() -> X) -> Vec<X> {
    std::iter::repeat_with(draw).take(count).collect()
}

fn converted<X: Copy, T>(rows: &[Vec<X>], convert: fn(X) -> T) -> Vec<Vec<T>> {
    rows.iter().map(|row| row.iter().copied().map(convert).collect()).collect()
}

fn dot<T: Number>(a: &[T], b: &[T]) -> T {
    a.iter().zip(b).map(|(a, b)| a.times(b)).reduce(|sum, term| sum + term).expect("there are entries")
}
