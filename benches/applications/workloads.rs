//! Expressions as programs build them, with plain loops and operators.

use truereal::Real;

/// Builds an expression of about this many operators.
pub type Workload = fn(&mut Random, usize) -> Real;

pub const WORKLOADS: [(&str, Workload); 15] = [
    ("list", |random, size| chain(random, size, Random::quotient)),
    ("list-either-side", list_on_either_side),
    ("list-roots", |random, size| chain(random, size, |random| random.double().sqrt())),
    ("balanced", balanced),
    ("shared", shared),
    ("self-add", |random, size| (0..size).fold(random.quotient(), |x, _| &x + &x)),
    ("continued-fraction", |random, size| {
        (0..size / 2).fold(random.double(), |x, _| random.double() + random.double() / x)
    }),
    ("harmonic", |_, size| (1..=size / 2).fold(Real::from(0), |sum, k| sum + Real::from(k).recip())),
    ("horner", |random, size| horner(&(random.fraction() / (random.fraction() + 1)), random, size)),
    ("horner-at-root", |random, size| horner(&random.fraction().sqrt(), random, size)),
    ("powers", powers),
    ("taylor", taylor),
    ("distances", distances),
    ("elimination", elimination),
    ("logistic", |_, size| {
        let rate = Real::from(15) / 4;
        (0..size / 5).fold(Real::from(1) / 2, |x, _| &rate * &x * (1 - &x))
    }),
];

/// A linear congruential generator, so that every run builds the same expressions.
pub struct Random(pub u64);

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
    fn fraction(&mut self) -> Real {
        Real::try_from(self.unit()).expect("it is finite")
    }

    /// An exponentially distributed double.
    fn double(&mut self) -> Real {
        Real::try_from(-self.unit().ln()).expect("it is finite")
    }

    fn quotient(&mut self) -> Real {
        self.double() / self.double()
    }

    fn combine(&mut self, a: Real, b: Real) -> Real {
        match self.below(4) {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            _ => a / b,
        }
    }
}

fn chain(random: &mut Random, size: usize, operand: fn(&mut Random) -> Real) -> Real {
    (0..size).fold(operand(random), |x, _| {
        let y = operand(random);
        random.combine(x, y)
    })
}

fn list_on_either_side(random: &mut Random, size: usize) -> Real {
    (0..size).fold(random.quotient(), |x, _| {
        let y = random.quotient();
        if random.below(2) == 0 { random.combine(x, y) } else { random.combine(y, x) }
    })
}

fn balanced(random: &mut Random, size: usize) -> Real {
    let Some(below) = size.checked_sub(1) else { return random.quotient() };
    let (left, right) = (balanced(random, below / 2), balanced(random, below - below / 2));
    random.combine(left, right)
}

/// A random tree in which one subtree in twenty is used again.
fn shared(random: &mut Random, size: usize) -> Real {
    let mut forest: Vec<Real> = (0..=size * 19 / 20).map(|_| random.quotient()).collect();
    while forest.len() > 1 {
        let a = forest.swap_remove(random.below(forest.len()));
        let b = forest.swap_remove(random.below(forest.len()));
        if random.below(20) == 0 {
            forest.push(a.clone() + random.quotient());
        }
        forest.push(random.combine(a, b));
    }
    forest.remove(0)
}

fn horner(x: &Real, random: &mut Random, size: usize) -> Real {
    (0..size / 2).fold(random.double(), |sum, _| sum * x + random.double())
}

/// A polynomial, term by term.
fn powers(random: &mut Random, size: usize) -> Real {
    let x = random.fraction() / (random.fraction() + 1);
    let (mut sum, mut power) = (Real::from(0), Real::from(1));
    for _ in 0..size / 3 {
        sum += random.double() * &power;
        power *= &x;
    }
    sum
}

/// The exponential series.
fn taylor(random: &mut Random, size: usize) -> Real {
    let x = random.double();
    let (mut sum, mut term) = (Real::from(1), Real::from(1));
    for k in 1..=size / 3 {
        term = term * &x / k;
        sum += &term;
    }
    sum
}

/// The length of a path through random points.
fn distances(random: &mut Random, size: usize) -> Real {
    let points: Vec<[Real; 2]> = (0..=size / 7).map(|_| [random.double(), random.double()]).collect();
    points.windows(2).fold(Real::from(0), |sum, pair| {
        let (dx, dy) = (&pair[0][0] - &pair[1][0], &pair[0][1] - &pair[1][1]);
        sum + (&dx * &dx + &dy * &dy).sqrt()
    })
}

/// The last pivot of Gaussian elimination on a random matrix.
fn elimination(random: &mut Random, size: usize) -> Real {
    let order = (1.5 * size as f64).cbrt() as usize + 1;
    let mut rows: Vec<Vec<Real>> =
        (0..order).map(|_| (0..order).map(|_| random.double()).collect()).collect();
    for column in 0..order - 1 {
        let (done, rest) = rows.split_at_mut(column + 1);
        let pivot_row = &done[column];
        for row in rest {
            let factor = &row[column] / &pivot_row[column];
            for (entry, above) in row.iter_mut().zip(pivot_row).skip(column + 1) {
                *entry -= &factor * above;
            }
        }
    }
    rows[order - 1][order - 1].clone()
}
