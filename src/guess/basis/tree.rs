//! A product tree over elements. It finds those that share a factor with an integer without trying each.

use alloc::vec::Vec;

use dashu_int::UBig;

use crate::guess::integers::{gcd, words};
use crate::trusted::number::{Meter, Metered};
use crate::trusted::prove::ElementId;

/// How many nodes make one node of the next level.
const FAN_OUT: usize = 8;

#[derive(Default)]
pub(super) struct ProductTree {
    leaves: Vec<ElementId>,
    /// Level by level, from the leaves up.
    products: Vec<Vec<UBig>>,
}

impl ProductTree {
    /// The leaves that are not coprime to an integer.
    pub(super) fn sharing_a_factor(&self, integer: &UBig, meter: &mut Meter) -> Metered<Vec<ElementId>> {
        let mut nodes: Vec<(usize, usize)> = Vec::new();
        for (level, products) in self.products.iter().enumerate() {
            nodes.extend((products.len() / FAN_OUT * FAN_OUT..products.len()).map(|place| (level, place)));
        }
        let mut found = Vec::new();
        while let Some((level, place)) = nodes.pop() {
            if gcd(&self.products[level][place], integer, meter)?.is_one() {
                continue;
            }
            match level.checked_sub(1) {
                Some(below) => nodes.extend((0..FAN_OUT).map(|child| (below, FAN_OUT * place + child))),
                None => found.push(self.leaves[place]),
            }
        }
        Ok(found)
    }

    pub(super) fn add_leaf(
        &mut self,
        element: ElementId,
        mut product: UBig,
        meter: &mut Meter,
    ) -> Metered<()> {
        self.leaves.push(element);
        let mut cost = 0;
        for level in 0.. {
            if level == self.products.len() {
                self.products.push(Vec::new());
            }
            let nodes = &mut self.products[level];
            nodes.push(product);
            if !nodes.len().is_multiple_of(FAN_OUT) {
                break;
            }
            product = nodes[nodes.len() - FAN_OUT..].iter().product();
            cost = words(&product) / 2;
        }
        // Charged afterwards, because the tree must not be left half built.
        meter.multiply(cost, cost)
    }
}
