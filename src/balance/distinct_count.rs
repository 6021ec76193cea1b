//! Counts the distinct operators below each entry.
//!
//! A shared entry owns itself and the unshared entries under it, so a count is a sum over the shared entries
//! that are reached. Reachability is found for 64 of them at a time: `O(n (1 + k/64))` for `k` shared entries.

use alloc::vec;
use alloc::vec::Vec;

use crate::trusted::tape::Tape;

/// The count includes the entry itself.
pub(super) fn distinct_operators(tape: &Tape) -> Vec<u32> {
    let uses = tape.uses();
    let mut counts = tape.bottom_up(|index, owned: [Option<u32>; 2]| {
        let op = tape.ops[index];
        let unshared =
            op.children().zip(owned.into_iter().flatten()).filter(|&(child, _)| uses[child as usize] == 1);
        u32::from(tape.rounds(op)) + unshared.map(|(_, owned)| owned).sum::<u32>()
    });
    let shared: Vec<(usize, u32)> =
        counts.iter().copied().enumerate().filter(|&(index, owned)| uses[index] > 1 && owned > 0).collect();

    let mut reached = vec![0u64; if shared.is_empty() { 0 } else { tape.len() }];
    for block in shared.chunks(64) {
        // For each byte of a mask, the operators that its bits own together.
        let mut owned = [[0u32; 256]; 8];
        for (table, eight) in owned.iter_mut().zip(block.chunks(8)) {
            for byte in 1..1usize << eight.len() {
                table[byte] = table[byte & (byte - 1)] + eight[byte.trailing_zeros() as usize].1;
            }
        }
        let (start, mut own_bit) = (block[0].0, 0);
        for index in start..tape.len() {
            let later = tape.ops[index].children().filter(|&child| child as usize >= start);
            let below = later.fold(0, |mask, child| mask | reached[child as usize]);
            counts[index] +=
                below.to_le_bytes().iter().zip(&owned).map(|(&b, table)| table[b as usize]).sum::<u32>();
            reached[index] = below;
            if block.get(own_bit).is_some_and(|&(shared, _)| shared == index) {
                reached[index] |= 1 << own_bit;
                own_bit += 1;
            }
        }
    }
    counts
}
