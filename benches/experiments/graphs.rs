//! The graphs of the paper's five experiments.

use fastrand::Rng;

use crate::common::recording::{Recording, Term};

pub struct Experiment {
    /// Also the name of its plot.
    pub name: &'static str,
    pub title: &'static str,
    build: fn(&mut Builder, usize) -> Term,
}

pub const EXPERIMENTS: [Experiment; 5] = [
    Experiment { name: "list", title: "A list", build: |builder, size| builder.list(size, 0.0) },
    Experiment {
        name: "blocking",
        title: "A list with 30% blocking nodes",
        build: |builder, size| builder.list(size, 0.3),
    },
    Experiment { name: "balanced", title: "A balanced tree", build: Builder::balanced },
    Experiment {
        name: "shared",
        title: "A random graph with 5% shared subexpressions",
        build: Builder::shared,
    },
    Experiment { name: "self-additions", title: "Self-additions", build: Builder::self_additions },
];

impl Experiment {
    /// A graph of about `size` operators above its operands.
    pub fn graph(&self, size: usize, seed: u64) -> Recording {
        Recording::of(|| (self.build)(&mut Builder { random: Rng::with_seed(seed) }, size))
    }
}

struct Builder {
    random: Rng,
}

impl Builder {
    /// A quotient of two exponentially distributed doubles. Its handle keeps Brent's algorithm out of it.
    fn operand(&mut self) -> Term {
        let [top, bottom] = [(); 2].map(|()| {
            let uniform = self.random.f64().max(f64::MIN_POSITIVE);
            Term::double(-uniform.ln())
        });
        (top / bottom).held()
    }

    fn operation(&mut self, a: Term, b: Term) -> Term {
        match self.random.u8(..4) {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            _ => a / b,
        }
    }

    fn list(&mut self, size: usize, blocking: f64) -> Term {
        (0..size).fold(self.operand(), |list, _| {
            if self.random.f64() < blocking {
                list.held();
            }
            let operand = self.operand();
            self.operation(list, operand)
        })
    }

    fn balanced(&mut self, size: usize) -> Term {
        let Some(below) = size.checked_sub(1) else { return self.operand() };
        let (left, right) = (self.balanced(below / 2), self.balanced(below - below / 2));
        self.operation(left, right)
    }

    /// Joins random trees of a forest, and returns one in twenty to it for another use.
    fn shared(&mut self, size: usize) -> Term {
        let mut forest: Vec<(usize, Term)> = (0..=size * 19 / 20).map(|id| (id, self.operand())).collect();
        let mut ids = forest.len()..;
        while forest.len() > 1 {
            let (left_id, left) = forest.swap_remove(self.random.usize(..forest.len()));
            if self.random.u8(..20) == 0 {
                forest.push((left_id, left));
            }
            let (right_id, right) = forest.swap_remove(self.random.usize(..forest.len()));
            // As in the paper, a tree is only added to itself, which avoids zeros, ones and squares.
            let joined = if left_id == right_id { left + right } else { self.operation(left, right) };
            forest.extend(ids.next().map(|id| (id, joined)));
        }
        forest.swap_remove(0).1
    }

    fn self_additions(&mut self, size: usize) -> Term {
        (0..size).fold(self.operand(), |sum, _| sum + sum)
    }
}
