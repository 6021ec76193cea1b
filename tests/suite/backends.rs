//! What a chosen backend is asked to do, and what it refuses.

use std::cell::Cell;
use std::panic::catch_unwind;

use truereal::{Backend, Dashu, Dyadic, Error, Evaluator, Leading, Real, Rounded, Tuned};

#[test]
fn the_reference_backend_refuses_what_is_undefined() {
    let number = |n: i32| Dashu.import(&Dyadic::from_parts(n.into(), 0));
    assert!(catch_unwind(|| Dashu.div(&number(3), &number(0), 64)).is_err());
    assert!(catch_unwind(|| Dashu.inverse_root(&number(0), 1, 64)).is_err());
    assert!(catch_unwind(|| Dashu.root(&number(-8), 3, 64)).is_err());
}

thread_local! {
    static FAULTY_PRODUCTS: Cell<usize> = const { Cell::new(0) };
}

/// Its products are wrong from the hundredth bit on.
struct Faulty;

impl Backend for Faulty {
    type Float = Dyadic;

    fn import(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    fn export(&self, x: &Dyadic) -> Dyadic {
        x.clone()
    }

    fn leading(&self, x: &Dyadic) -> Option<Leading> {
        Tuned::new().leading(x)
    }

    fn neg(&self, x: Dyadic) -> Dyadic {
        Tuned::new().neg(x)
    }

    fn add(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        Tuned::new().add(a, b, precision)
    }

    fn sub(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        Tuned::new().sub(a, b, precision)
    }

    fn mul(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        FAULTY_PRODUCTS.set(FAULTY_PRODUCTS.get() + 1);
        let product = Tuned::new().mul(a, b, precision).value;
        self.add(&product, &Dyadic::from_parts(1.into(), -100), precision)
    }

    fn div(&self, a: &Dyadic, b: &Dyadic, precision: usize) -> Rounded<Dyadic> {
        Tuned::new().div(a, b, precision)
    }

    fn root(&self, x: &Dyadic, degree: u32, precision: usize) -> Rounded<Dyadic> {
        Tuned::new().root(x, degree, precision)
    }
}

#[test]
fn a_chosen_backend_has_its_say_on_roots_of_polynomials() {
    // The real root of x^5 - x - 1.
    let root = Real::polynomial_roots(&[-1, -1, 0, 0, 0, 1].map(Real::from)).unwrap().remove(0).0;
    let ball_on = |evaluator: Evaluator| evaluator.caching(false).approximate(&root, -1000);
    assert_eq!(ball_on(Evaluator::new().backend(Faulty)).err(), Some(Error::BackendsDisagree));

    let ball = ball_on(Evaluator::new().backend(Dashu)).unwrap();
    let [low, high] = [ball.lower(), ball.upper()].map(|end| Real::try_from(end).unwrap());
    assert!(low.powi(5) < low + 1 && high.powi(5) > high + 1);
}

#[test]
fn a_chosen_backend_scales_decimal_output() {
    let before = FAULTY_PRODUCTS.get();
    assert_eq!(Evaluator::new().backend(Faulty).to_fixed(&Real::ratio(3, 8), 2).unwrap(), "0.38");
    assert_eq!(FAULTY_PRODUCTS.get() - before, 1);
}

#[test]
fn the_default_inverse_root_asks_for_no_first_root() {
    let inverse = Faulty.inverse_root(&Dyadic::from_parts(4.into(), 0), 1, 64);
    assert_eq!(inverse.value.to_parts(), (1.into(), -2));
}
