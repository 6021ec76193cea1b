//! An order of evaluation that holds few values at a time.
//!
//! A tape may list all terms of a series before the first addition. Exact values are long, so here the last
//! use of a value comes as early as it can.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::tape::{Index, Op};

/// How many levels of missing operands an early entry may bring along.
const REACH: u32 = 2;

struct Order<'a> {
    ops: &'a [Op],
    entries: Vec<Index>,
    is_listed: Vec<bool>,
    uses_left: Vec<u32>,
    last_user: Vec<Index>,
    /// Entries that would free an operand.
    candidates: Vec<Index>,
}

/// Every entry once, after its operands.
pub(crate) fn thrifty_order(ops: &[Op]) -> Vec<Index> {
    let (mut uses_left, mut last_user) = (vec![0u32; ops.len()], vec![0; ops.len()]);
    for (index, op) in (0..).zip(ops) {
        for child in op.children().map(|child| child as usize) {
            (uses_left[child], last_user[child]) = (uses_left[child].saturating_add(1), index);
        }
    }
    let (entries, is_listed) = (Vec::with_capacity(ops.len()), vec![false; ops.len()]);
    let mut order = Order { ops, entries, is_listed, uses_left, last_user, candidates: Vec::new() };
    for index in 0..ops.len() as Index {
        order.list(index);
        while let Some(candidate) = order.candidates.pop() {
            if order.is_within(candidate, REACH) {
                order.list(candidate);
            }
        }
    }
    order.entries
}

impl Order<'_> {
    fn is_within(&self, index: Index, reach: u32) -> bool {
        self.is_listed[index as usize]
            || self.ops[index as usize].children().all(|child| match reach {
                0 => false,
                _ => self.is_within(child, reach - 1),
            })
    }

    /// It recurses no further than the reach.
    fn list(&mut self, index: Index) {
        if core::mem::replace(&mut self.is_listed[index as usize], true) {
            return;
        }
        for child in self.ops[index as usize].children() {
            self.list(child);
            let uses = &mut self.uses_left[child as usize];
            *uses = uses.saturating_sub(1);
            if *uses == 1 {
                self.candidates.push(self.last_user[child as usize]);
            }
        }
        self.entries.push(index);
    }
}
