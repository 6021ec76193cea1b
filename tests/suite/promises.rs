//! What worked in the first release keeps working, and extreme input ends in an answer or a named limit.

use serde::{Deserialize, Serialize};
use truereal::{IBig, Real};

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
