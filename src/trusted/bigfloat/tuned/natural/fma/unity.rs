//! The roots of unity of the [Fourier transform](super::fourier), each within `2^-53`.
//!
//! They are found in integers when they are first needed, and take 96 KB at most.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

use super::complex::Complex;

/// How often the node of a lane can be halved.
pub const LEVELS: usize = 10;

/// `r`, `r^2` and `r^3` for the node of `w = r^4`.
pub type NodeRoots = [Complex; 3];

/// Angles count these parts of a turn.
const TURN: usize = 16 << LEVELS;

/// For each level that is at least two above `levels`, the roots of its nodes.
pub fn roots(levels: usize) -> [&'static [NodeRoots]; LEVELS - 1] {
    static TABLES: [OnceBox<Vec<NodeRoots>>; LEVELS - 1] = [const { OnceBox::new() }; LEVELS - 1];
    let table = |level: usize| {
        let node = |index| [1, 2, 3].map(|n| lanes(|lane| n * angle(level, lane, index) / 4));
        Box::new((0..1 << level).map(node).collect())
    };
    core::array::from_fn(|level| {
        if level + 2 <= levels { &TABLES[level].get_or_init(|| table(level))[..] } else { &[] }
    })
}

/// The powers of the `w` of the lanes' nodes.
pub fn lane_powers() -> &'static [Complex; 8] {
    static POWERS: OnceBox<[Complex; 8]> = OnceBox::new();
    POWERS.get_or_init(|| Box::new(core::array::from_fn(|n| lanes(|lane| n * angle(0, lane, 0)))))
}

/// The angle of a node's `w`. All descend from `i`, and the second half of a node has the negative root.
fn angle(level: usize, lane: usize, index: usize) -> usize {
    let path = lane << level | index;
    (0..level + 2).rev().fold(TURN / 4, |angle, bit| angle / 2 + (path >> bit & 1) * TURN / 2)
}

fn lanes(angle: impl Fn(usize) -> usize) -> Complex {
    let points = [0, 1, 2, 3].map(|lane| point(angle(lane)));
    bytemuck::cast([points.map(|point| point.0), points.map(|point| point.1)])
}

/// Fixed point.
const ONE: i128 = 1 << 62;

/// The points at the angles 1, 2, 4 and so on. Halving an angle of at most a quarter turn shrinks the errors
/// of its cosine and sine, and adds a unit or two, so each point is within 5 units.
const POINTS: [(i128, i128); TURN.ilog2() as usize] = {
    let mut points = [(-ONE, 0); TURN.ilog2() as usize];
    let mut bit = points.len() - 2;
    points[bit] = (0, ONE);
    while bit > 0 {
        let cosine = ((ONE + points[bit].0) * ONE / 2).isqrt();
        points[bit - 1] = (cosine, points[bit].1 * ONE / (2 * cosine));
        bit -= 1;
    }
    points
};

/// Fourteen products are off by less than 100 units, or `0.2 * 2^-53`. Rounding adds `2^-54` to each part.
fn point(angle: usize) -> (f64, f64) {
    let factors = POINTS.iter().enumerate().filter(|(bit, _)| angle >> bit & 1 == 1);
    let (re, im) =
        factors.fold((ONE, 0), |(a, b), (_, (c, d))| ((a * c - b * d) >> 62, (a * d + b * c) >> 62));
    (re as i64 as f64 / ONE as f64, im as i64 as f64 / ONE as f64)
}

#[cfg(test)]
#[test]
fn points_are_within_their_bound() {
    use dashu_int::{IBig, UBig};

    // Halving with 200 bits gives the least angle, and multiplying by it all the others.
    let one = IBig::ONE << 200;
    let root = |x: IBig| IBig::from(UBig::try_from(x << 199).unwrap().nth_root(2));
    let (c, s) = (4..=TURN.ilog2() + 1)
        .fold((IBig::ZERO, one.clone()), |(c, _), _| (root(&one + &c), root(&one - &c)));
    let (mut re, mut im) = (one.clone(), IBig::ZERO);
    for angle in 0..TURN {
        let error = |x: f64, exact: &IBig| (IBig::from((x * ONE as f64) as i64) << 138) - exact;
        let (x, y) = point(angle);
        assert!(error(x, &re).sqr() + error(y, &im).sqr() < UBig::ONE << (2 * (200 - 53)), "{angle}");
        (re, im) = ((&re * &c - &im * &s) >> 200, (&re * &s + &im * &c) >> 200);
    }
}
