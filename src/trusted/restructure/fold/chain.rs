//! A run of steps with short exact operands, multiplied out by a product tree as it grows.

use alloc::vec::Vec;

use super::block::{Block, WordMap};
use super::map::{Exact, Map};
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::number::{Fraction, span};

/// The composition of its maps, the innermost first. Their sizes fall, like the digits of a binary counter.
#[derive(Default)]
pub(super) struct Chain {
    maps: Vec<(Map, u64)>,
    /// The steps after those, if their entries were single words.
    block: Block,
    /// About the span of the composition, and of the block.
    size: u64,
    block_size: u64,
}

impl Chain {
    pub(super) fn size(&self) -> u64 {
        self.size + self.block_size
    }

    #[inline]
    pub(super) fn push_words(&mut self, map: WordMap) {
        if self.block.is_full() {
            self.end_block();
        }
        self.block.push(map);
        self.block_size += map.bits;
    }

    #[inline]
    pub(super) fn push(&mut self, map: Map, size: u64) {
        if self.block_size > 0 {
            self.end_block();
        }
        self.push_in_tree(map, size);
    }

    fn end_block(&mut self) {
        self.block_size = 0;
        if let Some(map) = self.block.take() {
            let size = span([&map.a, &map.b, &map.c, &map.d]);
            self.push_in_tree(map, size);
        }
    }

    #[inline]
    fn push_in_tree(&mut self, mut map: Map, mut size: u64) {
        self.size += size + 1;
        while let Some((inner, inner_size)) = self.maps.last().filter(|(_, inner)| 2 * inner <= 3 * size) {
            (map, size) = (map.after(inner, &mut Exact), size + inner_size);
            self.maps.truncate(self.maps.len() - 1);
        }
        self.maps.push((map, size));
    }

    /// Empties the chain and returns its composition.
    pub(super) fn take(&mut self) -> Map {
        (self.size, self.block_size) = (0, 0);
        let maps = self.block.take().into_iter().chain(self.maps.drain(..).rev().map(|(map, _)| map));
        let map = maps.reduce(|outer, inner| outer.after(&inner, &mut Exact));
        map.unwrap_or_else(|| Map::scaling(Dyadic::one()))
    }

    /// The value of a chain that begins with a constant.
    pub(super) fn take_fraction(&mut self) -> Fraction {
        let Map { b, d, .. } = self.take();
        Fraction::centred(b, d)
    }

    /// Multiplies the chain out, and replaces the bound on its size by the truth.
    pub(super) fn measure(&mut self) {
        let map = self.take();
        // A common power of two does not change the map, and must not pile up.
        let drift = if map.d.is_zero() { &map.c } else { &map.d }.lowest_exponent();
        let Map { a, b, c, d } = map;
        let [a, b, c, d] = [a, b, c, d].map(|x| if drift.abs() > 1 << 16 { x.scaled(-drift) } else { x });
        let size = span([&a, &b, &c, &d]);
        self.push_in_tree(Map { a, b, c, d }, size);
    }
}
