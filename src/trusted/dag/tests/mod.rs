//! The graph on its own, with no question asked of it.

mod building;
mod notes;
mod walks;

use alloc::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Handle;
use crate::test_support::values;
use crate::trusted::polynomial::{IsolatedRoot, Root, Watch, real_roots};
use crate::trusted::tape::{Reuse, record};

/// In exact fractions, from the graph as it stands. `None` if it is undefined.
fn value_of(x: &Handle) -> Option<RBig> {
    let recording = record(x.operand(), Reuse::Nothing);
    if recording.flaw.is_some() { None } else { values(&recording.tape).pop()? }
}

fn leaf(value: &RBig) -> Handle {
    Handle::rational(value.into())
}

/// A node with the same value, and no interval.
fn lazy(x: &Handle) -> Handle {
    Handle::lazy_difference(x, &Handle::ZERO)
}

fn fraction(top: i128, bottom: i128) -> RBig {
    RBig::from_parts_signed(top.into(), bottom.into())
}

fn root_of_two() -> Arc<IsolatedRoot> {
    let Some((Root::Isolated(root), _)) =
        real_roots(&[-2, 0, 1].map(IBig::from), Watch::UNSTOPPABLE).unwrap().pop()
    else {
        panic!("it is irrational")
    };
    root
}
