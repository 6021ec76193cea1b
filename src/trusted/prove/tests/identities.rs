//! Random identities: one positive value, spelled in two ways.

use alloc::vec::Vec;

use dashu_int::IBig;
use fastrand::Rng;

use super::expression::{Expression, Sheet};

type Pair<'a> = [Expression<'a>; 2];

/// Which laws an identity may use. Each includes those before it.
#[derive(Clone, Copy)]
pub(super) enum Laws {
    /// Reordering, and roots undone by powers.
    Order = 6,
    /// Also the distributive law.
    Field = 10,
    Radicals = 22,
    Polynomials = 25,
}

/// The difference of two spellings. With a `nudge`, one step of the second is moved by `2^-nudge`.
pub(super) fn identity<'a>(
    sheet: &'a Sheet,
    seed: u64,
    laws: Laws,
    steps: usize,
    nudge: Option<i64>,
) -> Expression<'a> {
    let mut rng = Rng::with_seed(seed);
    let mut pairs: Vec<Pair> = (0..3).map(|_| fraction(sheet, &mut rng)).collect();
    let nudged = rng.usize(..=steps);
    for step in 0..=steps {
        let mut latest = pairs[pairs.len() - 1];
        if let Some(nudge) = nudge.filter(|_| step == nudged) {
            latest[1] = latest[1] + sheet.binary(1 - 2 * (seed % 2) as i8, -nudge);
        }
        if step == steps {
            return latest[0] - latest[1];
        }
        let mut operands = [latest, pairs[rng.usize(..pairs.len())], pairs[rng.usize(..pairs.len())]];
        operands.swap(0, rng.usize(..2));
        pairs.push(apply_law(sheet, &mut rng, laws, operands));
    }
    unreachable!("the last step returns")
}

fn fraction<'a>(sheet: &'a Sheet, rng: &mut Rng) -> Pair<'a> {
    // Primes above 256 reach the coprime basis; squares and cubes make towers degenerate.
    let mut integer = || [1, 1, 2, 3, 4, 5, 8, 9, 12, 257, 263, 257 * 263, 257 * 257][rng.usize(..13)];
    let (above, below, common) = (integer(), integer(), f64::from(integer()));
    let scaled = |integer: i32| sheet.double(f64::from(integer) * common);
    [sheet.double(above) / sheet.double(below), scaled(above) / scaled(below)]
}

fn apply_law<'a>(
    sheet: &'a Sheet,
    rng: &mut Rng,
    laws: Laws,
    [[a, x], [b, y], [c, z]]: [Pair<'a>; 3],
) -> Pair<'a> {
    let (d, k) = ([2, 2, 2, 3, 3, 4, 5][rng.usize(..7)], rng.i32(2..20));
    let (one, two) = (sheet.double(1), sheet.double(2));
    match rng.u8(..laws as u8) {
        0 => [a + b + c, z + x + y],
        1 => [a * b * c, y * (z * x)],
        2 => [a / b, x * z / (z * y)],
        3 => [a + c, (x - y) - (-z - y)],
        4 => [a.root(d).power(d) * b, y * x],
        5 => [a.root(d) + b, y - (-x).root(3).power(3).abs().root(d) * -one],
        6 => [a * (b + c), x * y + z * x],
        7 => [a / b + c, (x + y * z) / y],
        8 => [(a + b) * (a + b), (x - y) * (x - y) + two * two * x * y],
        9 => [one / a + one / (a + b), (x + x + y) / (x * x + x * y)],
        10 => [a.root(d) * b.root(d), (x * y).root(d)],
        11 => [a.root(d) / b.root(d), (-x / -y).root(d)],
        12 => [a.root(2) + b.root(2), (x + y + two * (x * y).root(2)).root(2)],
        13 => [(a + b).root(2) - a.root(2), (x + x + y - two * (x * x + x * y).root(2)).root(2)],
        14 => [(a + b).root(2) + a.root(2), y / ((x + y).root(2) - x.root(2))],
        15 => [a.root(2).root(3), -(-x).root(3) / x.root(6)],
        16 => [a + b, (x.power(2) + two * x * y + y.power(2)).root(2)],
        17 => [a + b.root(2), ((x * x + y + y + y) * x + (x * x + x * x + x * x + y) * y.root(2)).root(3)],
        18 => [(a / (b + c)).root(d), x.root(d) * (one / (-y - z)).abs().root(d)],
        19 => [a / (b + c), (x * x / ((-y - z) * (y + z)) * -one).root(2)],
        20 => {
            let (u, v) = ((x + y).root(3), x.root(3));
            [(a + b).root(3) - a.root(3), y / (u * u + u * v + v * v)]
        }
        21 => {
            let (sum, other) = (a + b + c.root(2) + c, (x + y + z) - z.root(2) + one);
            [
                (sum + one).root(2) + other.root(2),
                (two * ((x + y + z + one) + ((sum + one) * other).root(2))).root(2),
            ]
        }
        22 => {
            let polynomial: Vec<IBig> =
                (0..=d).map(|i| IBig::from(if i == 0 { -k } else { (i / d) as i32 })).collect();
            [a + sheet.root_of(&polynomial), sheet.double(k).root(d) + x]
        }
        23 => {
            let (low, high) = (sheet.double(k).root(2), sheet.double(k + 1).root(2));
            let (polynomial, sum) = match d {
                2 => (&[1, 0, -4 * k - 2, 0, 1][..], low + high),
                _ => (&[-k, -2, 1][..], one + high),
            };
            [a + sheet.root_of(&polynomial.iter().map(|&c| c.into()).collect::<Vec<_>>()), sum + x]
        }
        _ => {
            let root = sheet.root_of(&[-k, -1, 0, 1].map(IBig::from));
            [a * (root + sheet.double(k)), root.power(3) * x]
        }
    }
}
