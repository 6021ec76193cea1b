//! The in-circle test as a user would write it, with no filter of its own.

use std::cmp::Ordering;

use super::number::Exact;

pub fn incircle<T: Exact>([a, b, c, d]: &[[T; 2]; 4]) -> Ordering {
    let [a, b, c] = &[a, b, c].map(|[x, y]| [x.minus(&d[0]), y.minus(&d[1])]);
    let term = |[x, y]: &[T; 2], p: &[T; 2], q: &[T; 2]| {
        (x.times(x) + y.times(y)) * (p[0].times(&q[1]) - p[1].times(&q[0]))
    };
    (term(a, b, c) + term(b, c, a) + term(c, a, b)).sign()
}
