//! The paper's equation for the cheapest critical path, with its signs corrected, solved at each node.
//!
//! An operand of depth `d` whose critical path costs `K` (its constant included) and which gets the share `s`
//! costs `T = K - d log s`. In the optimum both operands cost the same `T`, and
//!
//! ```text
//! s_l (d_l + 1)/d_l + s_r (d_r + 1)/d_r = 1,    which leaves the operation s_l/d_l + s_r/d_r.
//! ```
//!
//! These are estimates in doubles: they become weights, and any weights are sound.

use core::f64::consts::LN_2;

use crate::trusted::interval::Log;

/// Left alone, the equation starves a shallow operand until its path is as dear as the deep one's, which on a
/// chain means millions of bits for each operand. A share this small costs the critical path nothing.
const LEAST_LOG_SHARE: f64 = -40.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Path {
    cost: f64,
    depth: f64,
    /// The operands' log-weights, where the operation weighs 1.
    pub(super) weights: [Option<f64>; 2],
}

pub(super) fn solve(operands: [Option<Path>; 2], constants: [Log; 2]) -> Path {
    let sides =
        [0, 1].map(|side| operands[side].map(|p| (p.cost + p.depth * constants[side].to_f64(), p.depth)));
    let present = || sides.into_iter().flatten();
    let Some(depth) = present().map(|(_, depth)| depth).reduce(f64::max) else {
        return Path { cost: 0.0, depth: 1.0, weights: [None; 2] };
    };
    // `excess` is T less the larger K, which keeps the small difference that matters.
    let largest = present().map(|(cost, _)| cost).fold(f64::MIN, f64::max);
    let log_share = |(cost, depth): (f64, f64), excess: f64| (cost - largest - excess) / depth;

    // The left side is convex and falls with T. From where one term alone is 1, Newton's steps rise to the root.
    let alone = |(cost, depth): (f64, f64)| cost - largest + depth * libm::log1p(1.0 / depth) / LN_2;
    let mut excess = present().map(alone).fold(f64::MIN, f64::max);
    for _ in 0..64 {
        let (mut value, mut slope) = (-1.0, 0.0);
        for side in present() {
            let term = libm::exp2(log_share(side, excess)) * (1.0 + 1.0 / side.1);
            value += term;
            slope += term * LN_2 / side.1;
        }
        if value < 1e-6 / depth {
            break;
        }
        excess += value / slope;
    }

    let operation = libm::log2(present().map(|side| libm::exp2(log_share(side, excess)) / side.1).sum());
    let weight = |side| log_share(side, excess).max(LEAST_LOG_SHARE) - operation.max(LEAST_LOG_SHARE);
    Path {
        cost: largest + excess - operation,
        depth: depth + 1.0,
        weights: sides.map(|side| side.map(weight)),
    }
}
