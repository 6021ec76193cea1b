//! One approximation of one large expression: against Arb, and one strategy against another.

use truereal::{Evaluator, Strategy};

use crate::cells::{best_rival, grouped};
use crate::common::recording::Recording;
use crate::graphs::EXPERIMENTS;
use crate::libraries::arb::Arb;
use crate::measure::{Contender, Race, timed};
use crate::workloads::{WORKLOADS, record};
use crate::{Row, Table};

const OPERATORS: usize = 50_000;
const MOST_BITS: i64 = 10_000;

const ROWS: [&str; 11] = [
    "list",
    "balanced",
    "shared",
    "list-tapped",
    "self-add",
    "logistic",
    "list-roots",
    "horner-at-root",
    "distances",
    "cholesky",
    "hilbert",
];

/// Records the expression, in the child alone.
trait Source: Fn() -> Recording + Copy + 'static {}
impl<F: Fn() -> Recording + Copy + 'static> Source for F {}

fn workload(name: &str, size: usize) -> impl Source + use<> {
    let (_, workload) = WORKLOADS.into_iter().find(|&(known, _)| known == name).expect("it is a workload");
    move || record(workload, size)
}

fn ours(source: impl Source, bits: i64, strategy: Strategy, threads: usize) -> Contender {
    let run = move || {
        let (recording, evaluator) = (source(), Evaluator::new().strategy(strategy).threads(threads));
        let (cost, (ball, _graph)) = timed(|| {
            let (value, held) = recording.build();
            (evaluator.approximate(&value, -bits).expect("the workloads are defined"), (value, held))
        });
        let (significand, exponent) = ball.midpoint().repr().clone().into_parts();
        let shift = exponent + bits as isize;
        (cost, significand << shift.max(0).unsigned_abs() >> shift.min(0).unsigned_abs())
    };
    Contender { threads, ..Contender::new(strategy, run) }
}

fn arb(source: impl Source, bits: i64) -> Contender {
    Contender::new("Arb", move || {
        let recording = source();
        let (cost, ball) = timed(|| Arb::approximate(&recording, bits));
        (cost, ball.scaled(bits))
    })
}

/// The answers are midpoints in units of the accuracy, so each is within one of the value.
fn race(contenders: impl IntoIterator<Item = Contender>) -> Race {
    Race { contenders: contenders.into_iter().collect(), tolerance: 2 }
}

pub fn against_arb() -> Table {
    let row = |name| {
        let source = workload(name, OPERATORS);
        let races = [64, 256, 1000, MOST_BITS].map(|bits| {
            let two_threads = (bits == MOST_BITS).then(|| ours(source, bits, Strategy::AUTO, 2));
            race([ours(source, bits, Strategy::AUTO, 1), arb(source, bits)].into_iter().chain(two_threads))
        });
        Row { name: name.to_owned(), races: races.into() }
    };
    Table {
        name: "deep",
        caption: format!(
            "Milliseconds for about {} operators, and how many times as fast that is as Arb. The last column is the gain over one thread at 10,000 bits.",
            grouped(OPERATORS)
        ),
        heads: ["Work", "64 bits", "256 bits", "1,000 bits", "10,000 bits", "Two threads"]
            .map(String::from)
            .into(),
        rows: ROWS.map(row).into(),
        cells: |_, races| {
            let cells = races
                .iter()
                .map(|race| format!("{} ({}×)", race[0].milliseconds(), race[0].gain_over(&race[1])));
            cells.chain([races[3][2].gain_over(&races[3][0])]).collect()
        },
    }
}

pub fn paper() -> Table {
    const STRATEGIES: [Strategy; 5] =
        [Strategy::DEF, Strategy::BRU, Strategy::EBC, Strategy::EBD, Strategy::CMB];
    let rows = EXPERIMENTS.iter().map(|experiment| {
        let source = move || experiment.graph(OPERATORS, 0);
        let contenders =
            STRATEGIES.map(|strategy| [1, 2].map(|threads| ours(source, MOST_BITS, strategy, threads)));
        Row { name: experiment.name.to_owned(), races: vec![race(contenders.into_iter().flatten())] }
    });
    let gains = STRATEGIES.map(|strategy| format!("`{strategy}`"));
    Table {
        name: "strategies",
        caption: format!(
            "The paper's graphs of {} operators, to 10,000 bits. Gains over `def` on one thread, with one thread; with two.",
            grouped(OPERATORS)
        ),
        heads: ["Graph", "`def`, ms"].map(String::from).into_iter().chain(gains).collect(),
        rows: rows.collect(),
        cells: |_, races| {
            let def = &races[0][0];
            let gains = races[0]
                .chunks(2)
                .map(|pair| format!("{}; {}", pair[0].gain_over(def), pair[1].gain_over(def)));
            [def.milliseconds()].into_iter().chain(gains).collect()
        },
    }
}

pub fn auto() -> Table {
    const SIZE: usize = 5000;
    let row = |name| {
        let named = Strategy::PRESETS.into_iter().filter(|&strategy| strategy != Strategy::AUTO);
        let strategies = [Strategy::AUTO].into_iter().chain(named);
        let races = [64, MOST_BITS].map(|bits| {
            race(strategies.clone().map(|strategy| ours(workload(name, SIZE), bits, strategy, 1)))
        });
        Row { name: name.to_owned(), races: races.into() }
    };
    Table {
        name: "strategies",
        caption: format!(
            "Milliseconds under `auto` for about {} operators, and how many times as fast that is as the best named strategy.",
            grouped(SIZE)
        ),
        heads: ["Work", "64 bits", "10,000 bits"].map(String::from).into(),
        rows: ROWS.map(row).into(),
        cells: |row, races| {
            let cells = row.races.iter().zip(races).map(|(race, outcomes)| {
                let (auto, best) = (&outcomes[0], best_rival(outcomes));
                format!(
                    "{} ({}× `{}`)",
                    auto.milliseconds(),
                    auto.gain_over(&outcomes[best]),
                    race.contenders[best].name
                )
            });
            cells.collect()
        },
    }
}
