//! Places where the floating-point mode, or an earlier question, could reach an answer.

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod in_any_mode {
    use std::hint::black_box;

    use truereal::{Backend, Dyadic, IBig, Real, Tuned};

    use crate::modes::{MODES, in_mode};

    #[test]
    fn a_subnormal_single_is_not_zero() {
        use serde::Deserialize;
        use serde::de::value::{Error, F32Deserializer};

        for (mode, units) in MODES.into_iter().zip([1, -1, 0x7f_ffff, -3, 1, -0x7f_ffff_i32]) {
            let single = f32::from_bits(u32::from(units < 0) << 31 | units.unsigned_abs());
            let exact = Real::from(2).powi(-149) * units;
            in_mode(mode, || {
                let single = black_box(single);
                assert!(exact == single && Real::ZERO != single, "mode {mode:x}");
                assert_eq!(Real::try_from(single).unwrap(), exact);
                assert_eq!(Real::deserialize(F32Deserializer::<Error>::new(single)).unwrap(), exact);
            });
        }
    }

    /// Without AVX-512, long products are found in doubles.
    #[test]
    fn the_tuned_backend_multiplies_exactly() {
        for exponent in [2_000, 200_000] {
            let [a, b] = [3, 7].map(|base| IBig::from(base).pow(exponent));
            let expected = (&a * &b, 0);
            let [a, b] = [a, b].map(|n| Dyadic::from_parts(n, 0));
            let tuned = Tuned::new();
            for mode in MODES {
                let product = in_mode(mode, || tuned.mul(&a, &b, 5 * exponent));
                assert!(product.value.to_parts() == expected, "mode {mode:x}");
            }
        }
    }

    #[test]
    fn a_negative_subnormal_has_a_positive_size() {
        let least = Real::try_from(5e-324).unwrap();
        for mode in MODES {
            assert_eq!(in_mode(mode, || (-&least).abs()), least, "mode {mode:x}");
        }
    }

    #[test]
    fn polynomials_have_their_roots() {
        let roots = || [Real::from(2).powi(-1040), Real::from(2).sqrt(), Real::from(3).sqrt() + 1_i32];
        for mode in MODES {
            let [a, b, c] = roots();
            let f = [-(&a * &b * &c), &a * &b + &a * &c + &b * &c, -(a + b + c), Real::ONE];
            let found = in_mode(mode, || Real::polynomial_roots(&f));
            assert_eq!(found.unwrap(), roots().map(|root| (root, 1)), "mode {mode:x}");
        }
    }
}

/// A trap would end the process. Few ARM processors have one.
#[cfg(target_arch = "x86_64")]
#[test]
fn a_division_by_zero_is_no_trap_where_the_thread_has_asked_for_one() {
    use std::hint::black_box;

    use truereal::{Error, Real};

    use crate::support::{double, hidden_zero};

    const DIVISION_BY_ZERO_UNMASKED: u32 = 0x1f80 & !0x200;
    let divide = || {
        // SAFETY: not by Rust's rules, but programs do it, and it is what is tested.
        unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &DIVISION_BY_ZERO_UNMASKED) };
        for top in [Real::ONE, double(0.3), Real::ratio(1, 3), Real::from(2).sqrt()] {
            // The last one's interval ends at zero.
            for zero in [Real::ZERO, hidden_zero(), hidden_zero().abs()] {
                assert_eq!((&top / black_box(zero)).try_sign(), Err(Error::DivisionByZero));
            }
        }
    };
    std::thread::spawn(divide).join().unwrap();
}

#[cfg(feature = "simba")]
#[test]
fn a_zero_that_was_compared_with_the_epsilon_stays_an_ordinary_zero() {
    use truereal::Real;

    let root = Real::from(2).sqrt();
    let zero = &root * &root - 2_i32;
    let deep = (0..200).fold(root, |x, _| (x + 1_i32).sqrt());
    assert!(zero <= <Real as approx::AbsDiffEq>::default_epsilon());
    assert_eq!((zero.clone() * deep).try_sign(), Ok(truereal::Sign::Zero));
}

#[test]
fn a_value_that_may_be_undefined_equals_itself() {
    use truereal::Real;

    let [tenth, tiny] = [0.1, 1e-40].map(|x| Real::try_from(x).unwrap());
    let large = (&tenth + &tiny - &tenth).recip();
    let square = &large * &large;
    assert!(square.try_cmp(&square).unwrap().is_eq());
    assert_eq!([large, square], [tiny.recip(), tiny.powi(-2)]);
}

#[test]
fn a_zero_that_was_computed_leaves_its_history_behind() {
    use truereal::Real;

    let [a, b] = [0.1, 0.3].map(|x| Real::try_from(x).unwrap());
    let mut zero = &a * &b - b * a;
    for _ in 0..2100 {
        zero *= Real::ratio(2, 3);
        assert!(zero < 1);
    }
    assert!(zero.to_dot().lines().count() < 200);
}

#[cfg(target_pointer_width = "64")]
#[test]
fn a_huge_power_of_two_cancels_whatever_was_asked_before() {
    use truereal::Real;

    let power = || Real::from(2).powi(1 << 35);
    let x = power() + Real::ratio(1, 3);
    assert_eq!(x.to_f64(), f64::INFINITY);
    assert_eq!((x - power()).try_to_f64(), Ok(1.0 / 3.0));
}
