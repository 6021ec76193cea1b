//! What worked in the first release keeps working, and extreme input ends in an answer or a named limit.

use serde::{Deserialize, Serialize};
use truereal::{Error, IBig, Limit, Real};

fn reloaded<T: Serialize + for<'a> Deserialize<'a>>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

#[test]
fn fractions_are_saved_where_only_a_record_can_stand() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Number(Real),
    }

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Unit {
        per_metre: Real,
    }

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Length {
        #[serde(flatten)]
        value: Real,
        #[serde(flatten)]
        unit: Unit,
    }

    for value in [Real::ratio(1, 3), Real::from(2).sqrt()] {
        let tagged = Tagged::Number(value.clone());
        assert_eq!(reloaded(&tagged), tagged);
        let length = Length { value, unit: Unit { per_metre: Real::from(100) } };
        assert_eq!(reloaded(&length), length);
        assert_eq!(serde_json::to_value(&length).unwrap()["per_metre"], "100");
    }
}

/// A CSV reader offers a field as the first of these types that parses it.
#[test]
fn no_saved_integer_can_be_taken_for_a_double() {
    for bits in [10, 64, 126, 127, 128, 129, 1000] {
        for sign in [1, -1] {
            let value = Real::from(((IBig::ONE << bits) + 1) * sign);
            let text: String = serde_json::from_value(serde_json::to_value(&value).unwrap()).unwrap();
            assert!(text.parse::<i128>().is_ok() || text.parse::<f64>().is_err(), "{text}");
            assert_eq!(reloaded(&value), value);
        }
    }
}

#[test]
fn huge_powers_of_two_in_a_norm_are_refused_before_they_are_written() {
    for (degree, exponent) in [(2, 1 << 38), (2, -(1 << 38)), (3, 1 << 38), (2, 1 << 30), (3, -(1 << 30))] {
        let x = Real::from(2).root(degree) * Real::from(2).powi(exponent);
        assert!(matches!(x.try_minimal_polynomial(), Err(Error::Limit(Limit::Precision(_)))));
        let roots = Real::polynomial_roots(&[x, Real::from(-1), Real::ZERO, Real::ONE]);
        assert!(matches!(roots, Err(Error::Limit(Limit::Precision(_)))));
    }
}

#[test]
fn a_high_degree_with_irrational_coefficients_is_refused() {
    let mut f = vec![Real::ZERO; 100_000];
    [f[0], f[1], f[99_999]] = [Real::ONE, Real::from(2).sqrt(), Real::ONE];
    assert_eq!(Real::polynomial_roots(&f), Err(Error::Limit(Limit::AlgebraicDegree(1024))));
}

#[test]
fn repeated_and_close_roots_are_counted_in_a_large_field() {
    let (a, tiny) = (Real::from(2).cbrt(), Real::from(2).powi(-200));
    let b = Real::from(2).sqrt();
    let cases = [
        vec![(&tiny - 1, 2), (Real::cos_pi(1, 16), 1), (a.clone(), 1), (&a * 3, 1)],
        // Conjugates are candidates too: one that is no root, and one that is a root less often.
        vec![(-&b, 1), (b.clone(), 3), (&b + &tiny, 2)],
        vec![(&tiny - &b, 1), (b.clone(), 2)],
    ];
    for roots in cases {
        let mut f = vec![1 - &b];
        for (root, count) in &roots {
            for _ in 0..*count {
                f.insert(0, Real::ZERO);
                (1..f.len()).for_each(|i| f[i - 1] = &f[i - 1] - root * &f[i]);
            }
        }
        let found = Real::polynomial_roots(&f).unwrap();
        assert_eq!(found.len(), roots.len());
        for (found, expected) in found.iter().zip(&roots) {
            assert_eq!((format!("{:.100}", found.0), found.1), (format!("{:.100}", expected.0), expected.1));
        }
    }
}
