//! Long loops on short numbers, with a question at every step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::{Job, drawn, mixed};
use crate::common::number::{Exact, Sqrt};

/// Moves amounts in cents between accounts, some of them a share of a bill. No account may be overdrawn.
pub fn ledger<T: Exact>(count: usize, random: &mut Rng) -> Job {
    let transfers =
        drawn(count, || (random.usize(..50), random.usize(..50), random.i64(1..50_000), random.i64(1..=4)));
    Box::new(move || {
        let mut balances = vec![T::whole(1000); 50];
        transfers.iter().fold(0, |digest, &(from, to, cents, sharers)| {
            let amount = T::ratio(cents, 100 * sharers);
            let covered = amount <= balances[from];
            if covered {
                balances[from] -= &amount;
                balances[to] = amount + &balances[to];
            }
            mixed(digest, covered.into())
        })
    })
}

/// A hundred timers, each set again when it fires. Many fire at the same moment.
pub fn event_queue<T: Exact>(count: usize, random: &mut Rng) -> Job {
    let delays = drawn(count, || (random.i64(1..60), random.i64(1..=12)));
    Box::new(move || {
        let mut queue: BinaryHeap<_> = (0..100).map(|timer| Reverse((T::whole(0), timer))).collect();
        delays.iter().fold(0, |digest, &(top, bottom)| {
            let Reverse((now, timer)) = queue.pop().expect("there are timers");
            queue.push(Reverse((now + T::ratio(top, bottom), timer)));
            mixed(digest, timer)
        })
    })
}

/// Hands out seats one by one, by Sainte-Laguë's method. Round numbers of votes make many quotients equal.
pub fn apportionment<T: Exact>(seats: usize, random: &mut Rng) -> Job {
    let votes = drawn(40, || 500 * random.i64(1..30));
    Box::new(move || {
        let votes: Vec<T> = votes.into_iter().map(T::whole).collect();
        let mut claims: BinaryHeap<_> =
            votes.iter().enumerate().map(|(party, votes)| (votes.clone(), party, 1)).collect();
        (0..seats).fold(0, |digest, _| {
            let (_, party, divisor) = claims.pop().expect("there are parties");
            claims.push((votes[party].over(&T::whole(divisor + 2)), party, divisor + 2));
            mixed(digest, party as u64)
        })
    })
}

/// Fills and drains a tank in kitchen measures, and counts how often it is exactly half full.
pub fn tank<T: Exact>(steps: usize, random: &mut Rng) -> Job {
    let flows = drawn(steps, || (random.i64(-4..=4), [2, 3, 4, 8, 10][random.usize(..5)]));
    Box::new(move || {
        let (empty, half, full) = (T::whole(0), T::ratio(5, 2), T::whole(5));
        let (mut level, mut count) = (empty.clone(), 0);
        for &(top, bottom) in &flows {
            level = level + T::ratio(top, bottom);
            if level < empty {
                level = empty.clone();
            } else if level > full {
                level = full.clone();
            }
            count += u64::from(level == half);
        }
        count
    })
}

/// Spreads a probability round a ring. The fractions grow at every step, and their sum is checked to be one.
pub fn random_walk<T: Exact>(steps: usize, random: &mut Rng) -> Job {
    let forwards = drawn(24, || (random.i64(1..7), random.i64(7..11)));
    Box::new(move || {
        let forwards: Vec<T> = forwards.iter().map(|&(top, bottom)| T::ratio(top, bottom)).collect();
        let mut chances: Vec<T> = (0..24).map(|place| T::whole(i64::from(place == 0))).collect();
        (0..steps).fold(0, |digest, _| {
            let moving: Vec<T> =
                chances.iter().zip(&forwards).map(|(chance, share)| chance.times(share)).collect();
            chances = (0..24).map(|i| chances[i].minus(&moving[i]) + &moving[(i + 23) % 24]).collect();
            assert!(chances.iter().fold(T::whole(0), |sum, chance| sum + chance) == T::whole(1));
            mixed(digest, (0..24).max_by_key(|&place| &chances[place]).expect("there are places") as u64)
        })
    })
}

/// Dijkstra's method on a grid with obstacles, where a diagonal step is `√2` long. Many paths tie.
pub fn shortest_paths<T: Exact + Sqrt>(side: usize, random: &mut Rng) -> Job {
    let mut closed = drawn(side, || drawn(side, || random.u8(..5) == 0));
    let start = (side / 2, side / 2);
    closed[start.0][start.1] = false;
    Box::new(move || {
        let (straight, diagonal) = (T::whole(1), T::whole(2).sqrt());
        let mut best: Vec<Vec<Option<T>>> = vec![vec![None; side]; side];
        let (mut queue, mut digest) = (BinaryHeap::from([Reverse((T::whole(0), start))]), 0);
        let around = |i: usize| i.saturating_sub(1)..side.min(i + 2);
        while let Some(Reverse((distance, (x, y)))) = queue.pop() {
            if std::mem::replace(&mut closed[x][y], true) {
                continue;
            }
            digest = mixed(digest, (x * side + y) as u64);
            for (u, v) in
                around(x).flat_map(|u| around(y).map(move |v| (u, v))).filter(|&(u, v)| !closed[u][v])
            {
                let further = distance.plus(if u == x || v == y { &straight } else { &diagonal });
                if best[u][v].as_ref().is_none_or(|best| further < *best) {
                    best[u][v] = Some(further.clone());
                    queue.push(Reverse((further, (u, v))));
                }
            }
        }
        digest
    })
}
