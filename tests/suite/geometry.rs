//! The predicates against the `robust` crate, against fractions, and on constructed points.

use std::array::from_fn;
use std::cell::Cell;
use std::ops::{Add, Mul, Sub};

use fastrand::Rng;
use robust::{Coord, Coord3D};
use truereal::geometry::{Predicate, Scalar, incircle, insphere, orient2d, orient3d};
use truereal::{Error, Evaluator, RBig, Real, Sign};

fn real(x: f64) -> Real {
    x.try_into().unwrap()
}

/// The four predicates on the first points; those of the plane ignore the last coordinate.
fn ours(points: &[[Real; 3]; 5]) -> [Sign; 4] {
    let [p, q, r, s, _] = &points.clone().map(|[x, y, _]| [x, y]);
    let [a, b, c, d, e] = points;
    [orient2d(p, q, r), incircle(p, q, r, s), orient3d(a, b, c, d), insphere(a, b, c, d, e)]
}

fn robusts(points: &[[f64; 3]; 5]) -> [Sign; 4] {
    let [p, q, r, s, _] = points.map(|[x, y, _]| Coord { x, y });
    let [a, b, c, d, e] = points.map(|[x, y, z]| Coord3D { x, y, z });
    let plane = [robust::orient2d(p, q, r), robust::incircle(p, q, r, s)];
    let space = [robust::orient3d(a, b, c, d), robust::insphere(a, b, c, d, e)];
    [plane[0], plane[1], space[0], space[1]].map(|x| x.partial_cmp(&0.0).unwrap().into())
}

/// Five points: in general position, on a grid, or within rounding of a line, a circle or a sphere.
fn points(random: &mut Rng) -> [[f64; 3]; 5] {
    let (kind, [origin, step]) = (random.u8(..6), from_fn(|_| from_fn::<_, 3, _>(|_| random.f64())));
    from_fn(|_| {
        let (t, height) = (random.f64() * 7.0, random.f64());
        let radius = (1.0 - height * height).sqrt();
        from_fn(|axis| match kind {
            0 => random.f64(),
            1 => f64::from(random.u8(..3)),
            2 => f64::from(random.u8(..4)) * 0.1,
            3 => origin[axis] + t * step[axis],
            4 => [t.cos(), t.sin(), 0.3][axis],
            _ => [radius * t.cos(), radius * t.sin(), height][axis],
        })
    })
}

#[test]
fn they_agree_with_robust_on_degenerate_doubles() {
    let (mut random, mut seen) = (Rng::with_seed(1), [[0; 3]; 4]);
    for _ in 0..6000 {
        let points = points(&mut random);
        let signs = ours(&points.map(|point| point.map(real)));
        assert_eq!(signs, robusts(&points), "{points:?}");
        seen.iter_mut().zip(signs).for_each(|(counts, sign)| counts[(sign as i8 + 1) as usize] += 1);
    }
    assert!(seen.as_flattened().iter().all(|&count| count > 200), "{seen:?}");
}

/// `robust` itself is wrong at these scales, so it is asked before scaling.
#[test]
fn underflow_and_overflow_change_no_sign() {
    let mut random = Rng::with_seed(2);
    for exponent in (-950..1010).step_by(3) {
        let points = points(&mut random);
        let scaled = points.map(|point| point.map(|x| real(x) * Real::from(2).powi(exponent)));
        assert_eq!(ours(&scaled), robusts(&points), "2^{exponent} * {points:?}");
    }
}

#[test]
fn an_irrational_motion_changes_no_sign() {
    let mut random = Rng::with_seed(3);
    // A turn by 60 degrees and a scaling by 2, then a shift.
    let (root, shift) = (Real::from(3).sqrt(), Real::from(7).recip());
    for _ in 0..60 {
        let points = points(&mut random);
        let moved = points.map(|point| {
            let [x, y, z] = point.map(real);
            [&x - &y * &root + &shift, x * &root + y, z * 2 - &shift]
        });
        assert_eq!(ours(&moved), robusts(&points), "{points:?}");
    }
}

#[test]
fn an_evaluator_returns_what_the_functions_panic_with() {
    let [a, b, c] = [[0, 0], [4, 0], [0, 4]].map(|point| point.map(Real::from));
    let undefined = [Real::from(1), Real::from(0).recip()];
    let [p, q, r, s, t] = [[0, 0, 0], [0, 4, 0], [4, 0, 0], [0, 0, 4], [1, 1, 1]].map(|p| p.map(Real::from));
    for evaluator in [Evaluator::new(), Evaluator::new().caching(false)] {
        assert_eq!(evaluator.orient2d(&a, &c, &b), Ok(Sign::Negative));
        assert_eq!(evaluator.incircle(&a, &b, &c, &[4.into(), 4.into()]), Ok(Sign::Zero));
        assert_eq!(evaluator.orient3d(&p, &q, &r, &s), Ok(Sign::Positive));
        assert_eq!(evaluator.insphere(&p, &q, &r, &s, &t), Ok(Sign::Positive));
        assert_eq!(evaluator.orient2d(&a, &a, &undefined), Err(Error::DivisionByZero));
    }
    assert!(std::panic::catch_unwind(|| orient2d(&a, &a, &undefined)).is_err());
}

/// `sqrt(|x| / y) * 2 - (z + 1)`, which counts how often it runs.
#[derive(Default)]
struct Radical(Cell<u32>);

impl Predicate<3> for Radical {
    fn formula<T: Scalar>(&self, [x, y, z]: [T; 3]) -> T {
        self.0.set(self.0.get() + 1);
        (x.abs() / y).sqrt() * 2 + -(z + 1)
    }
}

#[test]
fn a_formula_may_divide_and_take_roots_and_needs_a_graph_only_when_it_is_close() {
    let ask = |x: i32, y: i32, z: Real| {
        let radical = Radical::default();
        (Evaluator::new().predicate(&radical, [&x.into(), &y.into(), &z]), radical.0.get())
    };
    let root = Real::from(8).sqrt();
    assert_eq!(ask(-9, 4, 1.into()), (Ok(Sign::Positive), 2));
    assert_eq!(ask(2, 1, root.clone()), (Ok(Sign::Negative), 1));
    assert_eq!(ask(6, 3, root - 1), (Ok(Sign::Zero), 2));
    assert_eq!(ask(1, 0, 1.into()).0, Err(Error::DivisionByZero));
    assert_eq!(ask(1, -1, 1.into()).0, Err(Error::NegativeRoot));
}

/// Each step appends the sum, difference or product of two earlier values.
struct Program(Vec<(u8, usize, usize)>);

impl Program {
    fn run<T: Clone + Add<Output = T> + Sub<Output = T> + Mul<Output = T>>(&self, inputs: &[T]) -> T {
        let mut values = inputs.to_vec();
        for &(operation, a, b) in &self.0 {
            let (a, b) = (values[a].clone(), values[b].clone());
            values.push([T::add, T::sub, T::mul][usize::from(operation)](a, b));
        }
        values.pop().unwrap()
    }
}

impl Predicate<5> for Program {
    fn formula<T: Scalar>(&self, [inputs @ .., last]: [T; 5]) -> T {
        self.run(&inputs) - last
    }
}

/// The last input is the result in doubles or a neighbour of it, so the error bound is all that matters.
#[test]
fn the_error_bound_holds_for_any_formula() {
    let mut random = Rng::with_seed(4);
    let fraction = |x: f64| RBig::try_from(x).unwrap();
    for _ in 0..4000 {
        let step =
            |k: usize| (random.u8(..3), random.usize(k.saturating_sub(1)..k + 4), random.usize(..k + 4));
        let program = Program((0..7).map(step).collect());
        let scale = 2f64.powi(*random.choice(&[0, 0, 0, -530, -260, 300]).unwrap());
        let inputs: [f64; 4] = from_fn(|_| (random.f64() * 4.0 - 1.0) * scale);
        let (rounded, exact) = (program.run(&inputs), program.run(&inputs.map(fraction)));
        for last in [rounded.next_down(), rounded.next_up(), rounded * (1.0 + 1e-15), 0.0] {
            if last.is_finite() {
                let [a, b, c, d] = &inputs.map(real);
                let sign = program.sign([a, b, c, d, &real(last)]);
                assert_eq!(sign, exact.cmp(&fraction(last)).into(), "{:?} {inputs:?} {last}", program.0);
            }
        }
    }
}
