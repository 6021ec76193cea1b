//! Expressions as programs build them, with plain loops and operators.

use crate::common::recording::{Recording, Term};

/// Builds an expression of about this many operators.
pub type Workload = fn(&mut Random, usize) -> Term;

pub const WORKLOADS: [(&str, Workload); 18] = [
    ("list", |random, size| chain(random, size, Random::quotient)),
    ("list-either-side", list_on_either_side),
    ("list-roots", |random, size| chain(random, size, |random| random.double().sqrt())),
    ("list-tapped", list_tapped),
    ("balanced", balanced),
    ("shared", shared),
    ("self-add", |random, size| (0..size).fold(random.quotient(), |x, _| x + x)),
    ("continued-fraction", |random, size| {
        (0..size / 2).fold(random.double(), |x, _| random.double() + random.double() / x)
    }),
    ("harmonic", |_, size| {
        (1..=size / 2).fold(Term::whole(0), |sum, k| sum + Term::whole(1) / Term::whole(k))
    }),
    ("horner", |random, size| horner(random.fraction() / (random.fraction() + Term::whole(1)), random, size)),
    ("horner-at-root", |random, size| horner(random.fraction().sqrt(), random, size)),
    ("powers", powers),
    ("taylor", taylor),
    ("distances", distances),
    ("elimination", elimination),
    ("cholesky", cholesky),
    ("hilbert", hilbert),
    ("logistic", |_, size| {
        let rate = Term::whole(15) / Term::whole(4);
        (0..size / 5).fold(Term::whole(1) / Term::whole(2), |x, _| rate * x * (Term::whole(1) - x))
    }),
];

pub fn record(workload: Workload, size: usize) -> Recording {
    Recording::of(|| workload(&mut Random(1), size))
}

/// A linear congruential generator, so that every run builds the same expressions.
pub struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        self.0 >> 11
    }

    fn below(&mut self, end: usize) -> usize {
        (self.next() >> 21) as usize % end
    }

    fn unit(&mut self) -> f64 {
        (self.next() | 1) as f64 / (1u64 << 53) as f64
    }

    /// A double between 0 and 1.
    fn fraction(&mut self) -> Term {
        Term::double(self.unit())
    }

    /// An exponentially distributed double.
    fn double(&mut self) -> Term {
        Term::double(-self.unit().ln())
    }

    fn quotient(&mut self) -> Term {
        self.double() / self.double()
    }

    fn combine(&mut self, a: Term, b: Term) -> Term {
        match self.below(4) {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            _ => a / b,
        }
    }
}

fn chain(random: &mut Random, size: usize, operand: fn(&mut Random) -> Term) -> Term {
    (0..size).fold(operand(random), |x, _| {
        let y = operand(random);
        random.combine(x, y)
    })
}

fn list_on_either_side(random: &mut Random, size: usize) -> Term {
    (0..size).fold(random.quotient(), |x, _| {
        let y = random.quotient();
        if random.below(2) == 0 { random.combine(x, y) } else { random.combine(y, x) }
    })
}

/// A list in which three steps in ten are also added to a total.
fn list_tapped(random: &mut Random, size: usize) -> Term {
    let (mut x, mut total) = (random.quotient(), Term::whole(0));
    for _ in 0..size {
        if random.below(10) < 3 {
            total = total + x;
        }
        let y = random.quotient();
        x = random.combine(x, y);
    }
    total + x
}

fn balanced(random: &mut Random, size: usize) -> Term {
    let Some(below) = size.checked_sub(1) else { return random.quotient() };
    let (left, right) = (balanced(random, below / 2), balanced(random, below - below / 2));
    random.combine(left, right)
}

/// A random tree in which one subtree in twenty is used again.
fn shared(random: &mut Random, size: usize) -> Term {
    let mut forest: Vec<Term> = (0..=size * 19 / 20).map(|_| random.quotient()).collect();
    while forest.len() > 1 {
        let a = forest.swap_remove(random.below(forest.len()));
        let b = forest.swap_remove(random.below(forest.len()));
        if random.below(20) == 0 {
            forest.push(a + random.quotient());
        }
        forest.push(random.combine(a, b));
    }
    forest.remove(0)
}

fn horner(x: Term, random: &mut Random, size: usize) -> Term {
    (0..size / 2).fold(random.double(), |sum, _| sum * x + random.double())
}

/// A polynomial, term by term.
fn powers(random: &mut Random, size: usize) -> Term {
    let x = random.fraction() / (random.fraction() + Term::whole(1));
    let (mut sum, mut power) = (Term::whole(0), Term::whole(1));
    for _ in 0..size / 3 {
        sum = sum + random.double() * power;
        power = power * x;
    }
    sum
}

/// The exponential series.
fn taylor(random: &mut Random, size: usize) -> Term {
    let x = random.double();
    let (mut sum, mut term) = (Term::whole(1), Term::whole(1));
    for k in 1..=size / 3 {
        term = term * x / Term::whole(k);
        sum = sum + term;
    }
    sum
}

/// The length of a path through random points.
fn distances(random: &mut Random, size: usize) -> Term {
    let points: Vec<[Term; 2]> = (0..=size / 7).map(|_| [random.double(), random.double()]).collect();
    points.windows(2).fold(Term::whole(0), |sum, pair| {
        let (dx, dy) = (pair[0][0] - pair[1][0], pair[0][1] - pair[1][1]);
        sum + (dx * dx + dy * dy).sqrt()
    })
}

/// The last pivot of Gaussian elimination on a random matrix.
fn elimination(random: &mut Random, size: usize) -> Term {
    let order = (1.5 * size as f64).cbrt() as usize + 1;
    let rows = (0..order).map(|_| (0..order).map(|_| random.double()).collect());
    triangular(rows.collect())[order - 1][order - 1]
}

/// Eliminates below the diagonal, and leaves the entries there as they were.
fn triangular(mut rows: Vec<Vec<Term>>) -> Vec<Vec<Term>> {
    for column in 0..rows.len() - 1 {
        let (done, rest) = rows.split_at_mut(column + 1);
        let pivot_row = &done[column];
        for row in rest {
            let factor = row[column] / pivot_row[column];
            for (entry, &above) in row.iter_mut().zip(pivot_row).skip(column + 1) {
                *entry = *entry - factor * above;
            }
        }
    }
    rows
}

fn less_products(start: Term, a: &[Term], b: &[Term]) -> Term {
    a.iter().zip(b).fold(start, |rest, (&a, &b)| rest - a * b)
}

/// The last entry of the Cholesky factor of a random matrix with a dominant diagonal.
fn cholesky(random: &mut Random, size: usize) -> Term {
    let order = (3.0 * size as f64).cbrt() as usize + 1;
    let mut factor: Vec<Vec<Term>> = Vec::new();
    for _ in 0..order {
        let mut row = Vec::new();
        for above in &factor {
            row.push(less_products(random.fraction(), &row, above) / above[row.len()]);
        }
        row.push(less_products(random.fraction() + Term::whole(order), &row, &row).sqrt());
        factor.push(row);
    }
    factor[order - 1][order - 1]
}

/// The first unknown of a Hilbert system with a random right side.
fn hilbert(random: &mut Random, size: usize) -> Term {
    let order = (1.5 * size as f64).cbrt() as usize + 1;
    let row = |i| (1..=order).map(|j| Term::whole(1) / Term::whole(i + j)).chain([random.double()]).collect();
    let mut unknowns = Vec::new();
    for (i, row) in triangular((0..order).map(row).collect()).iter().enumerate().rev() {
        unknowns.insert(0, less_products(row[order], &row[i + 1..], &unknowns) / row[i]);
    }
    unknowns[0]
}
