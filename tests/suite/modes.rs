//! Threads whose floating-point unit is not in its default mode, and those that share values with them.
#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]

use std::arch::asm;
use std::hint::black_box;
use std::ops::ControlFlow;
use std::thread;

use dashu_ratio::RBig;
use fastrand::Rng;
use truereal::geometry::orient2d;
use truereal::{Error, Evaluator, Real, Sign};

/// Bits of the control register: each directed rounding, flushing to zero, and both.
pub(crate) const MODES: [u32; 6] = if cfg!(target_arch = "x86_64") {
    [0x2000, 0x4000, 0x6000, 0x8000, 0x8040, 0xa040]
} else {
    [1 << 22, 2 << 22, 3 << 22, 1 << 24, 5 << 22, 6 << 22]
};

/// The bit that is set by default, and keeps a division by zero from trapping. Few ARM processors can trap.
const NO_TRAP: u32 = if cfg!(target_arch = "x86_64") { 0x200 } else { 0 };

/// Flips these bits of the control register, and returns those of all modes that were flipped before.
fn enter(mode: u32) -> u32 {
    let mut register = 0u64;
    // SAFETY: not by Rust's rules, but programs do it, and it is what is tested.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        {
            asm!("stmxcsr [{}]", in(reg) &raw mut register);
            asm!("ldmxcsr [{}]", in(reg) &(register ^ u64::from(mode)));
        }
        #[cfg(target_arch = "aarch64")]
        {
            asm!("mrs {}, fpcr", inout(reg) register);
            asm!("msr fpcr, {}", in(reg) register ^ u64::from(mode));
        }
    }
    (register as u32 ^ NO_TRAP) & MODES.iter().fold(NO_TRAP, |all, mode| all | mode)
}

pub(crate) fn in_mode<T: Send>(mode: u32, work: impl FnOnce() -> T + Send) -> T {
    let run = || {
        enter(mode);
        let result = black_box(work)();
        assert_eq!(enter(0), mode, "the thread keeps its mode");
        result
    };
    thread::scope(|scope| scope.spawn(run).join().unwrap())
}

fn double(x: f64) -> Real {
    x.try_into().unwrap()
}

#[test]
fn a_thread_that_flushes_to_zero_misleads_no_other() {
    for mode in MODES {
        let root = Real::from(2).sqrt();
        let tiny = (&root + double(1e-310)) - &root;
        assert_eq!(in_mode(mode, || tiny.sign()), Sign::Positive);
        assert_eq!((tiny.sign(), tiny.to_f64()), (Sign::Positive, 1e-310));
    }
}

#[test]
fn workers_that_inherited_a_mode_give_the_right_digits() {
    let sum = || (2..200).map(|k| Real::from(k).sqrt()).sum::<Real>();
    let expected = Evaluator::new().threads(1).backend(truereal::Dashu).to_fixed(&sum(), 6000);
    for mode in MODES {
        let pool = in_mode(mode, || rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap());
        let (digits, statistics) = pool.install(|| Evaluator::new().measure(|e| e.to_fixed(&sum(), 6000)));
        assert!(digits == expected && (statistics.parallel_tasks > 0 || !cfg!(feature = "rayon")));
    }
}

/// Often subnormal, next to overflow, or a neighbour of a power of two.
fn extreme(random: &mut Rng) -> f64 {
    let exponent =
        random.choice([0, 0, 1, 2, 60, 511, 1022, 1023, 1023, 1024, 1076, 1535, 2045, 2046]).unwrap();
    let fraction = random.choice([0, 1, 1 << 51, (1 << 52) - 1, random.clone().u64(..1 << 52)]).unwrap();
    f64::from_bits(u64::from(random.bool()) << 63 | exponent << 52 | fraction)
}

#[test]
fn values_are_right_whichever_thread_builds_them_and_whichever_asks() {
    fn formulas<T: Clone + std::ops::Neg<Output = T>>(
        [a, b, c, third]: [T; 4],
        [add, mul, div]: [fn(T, T) -> T; 3],
    ) -> Vec<T> {
        let (sum, product) = (add(a.clone(), b.clone()), mul(a.clone(), b.clone()));
        let rest = add(add(sum.clone(), -a.clone()), -b.clone());
        let scaled = mul(add(sum.clone(), third.clone()), c.clone());
        let square = mul(sum.clone(), sum.clone());
        let quotient = div(product.clone(), add(mul(c.clone(), c.clone()), third.clone()));
        vec![add(a, -b), add(product.clone(), c), rest, scaled, square, quotient, mul(sum, third), product]
    }
    let random = &mut Rng::with_seed(1);
    let inputs: Vec<[f64; 3]> = (0..150).map(|_| [(); 3].map(|()| extreme(random))).collect();
    let build = || -> Vec<Real> {
        let of = |&[a, b, c]: &[f64; 3]| [double(a), double(b), double(c), Real::ratio(1, 3)];
        inputs.iter().flat_map(|x| formulas(of(x), [|a, b| a + b, |a, b| a * b, |a, b| a / b])).collect()
    };
    let exact = |x: f64| RBig::try_from(x).unwrap();
    let of = |&[a, b, c]: &[f64; 3]| [exact(a), exact(b), exact(c), RBig::ONE / RBig::from(3)];
    let fractions: Vec<RBig> =
        inputs.iter().flat_map(|x| formulas(of(x), [|a, b| a + b, |a, b| a * b, |a, b| a / b])).collect();
    let expected: Vec<_> = (fractions.windows(2))
        .map(|x| {
            (
                x[0].cmp(&RBig::ZERO).into(),
                x[0].cmp(&x[1]),
                x[0].floor(),
                x[0].to_f64().value().abs().to_bits(),
            )
        })
        .collect();
    let ask = |values: &[Real]| -> Vec<(Sign, _, _, _)> {
        values
            .windows(2)
            .map(|x| (x[0].sign(), x[0].cmp(&x[1]), x[0].floor(), x[0].to_f64().abs().to_bits()))
            .collect()
    };
    for mode in MODES {
        assert!(ask(&in_mode(mode, build)) == expected, "built in mode {mode:x}");
        let values = build();
        assert!(
            in_mode(mode, || ask(&values)) == expected && ask(&values) == expected,
            "asked in mode {mode:x}"
        );
    }
}

#[test]
fn predicates_hold_in_every_mode() {
    let (tiny, huge) = (double(5e-324), double(f64::MAX));
    let (origin, far) = ([Real::ZERO, Real::ZERO], [huge.clone(), huge.clone()]);
    let cases = [([Real::ZERO, tiny.clone()], Sign::Positive), ([tiny.clone(), tiny], Sign::Zero)];
    for (mode, (near, expected)) in
        MODES.into_iter().flat_map(|mode| cases.iter().map(move |case| (mode, case)))
    {
        assert_eq!(in_mode(mode, || orient2d(&origin, &far, near)), *expected);
    }
}

#[test]
fn a_division_by_zero_is_an_error_and_no_trap() {
    for top in [double(0.1), Real::from(2).sqrt()] {
        let sign = in_mode(NO_TRAP, || (top / double(black_box(0.0))).try_sign());
        assert_eq!(sign, Err(Error::DivisionByZero));
    }
}

#[test]
fn a_mode_that_the_callback_sets_is_undone() {
    let evaluator = Evaluator::new().on_progress(|_| {
        assert_eq!(enter(MODES[0]), 0);
        ControlFlow::Continue(())
    });
    let roots = in_mode(0, || evaluator.polynomial_roots(&[-2, 0, 0, 1].map(Real::from)));
    assert_eq!(roots, Ok(vec![(Real::from(2).cbrt(), 1)]));
}
