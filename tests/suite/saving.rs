//! Saving and loading with serde.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use dashu_int::IBig;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use truereal::{Error, Evaluator, Real, shared};

/// Every release must load these. They were written from docs/saving.md, without the library.
const JSON_V1: &str = include_str!("../fixtures/saved-v1.json");
const POSTCARD_V1: &[u8] = include_bytes!("../fixtures/saved-v1.postcard");
const JSON_V2: &str = include_str!("../fixtures/saved-v2.json");
const POSTCARD_V2: &[u8] = include_bytes!("../fixtures/saved-v2.postcard");

#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
struct Together(#[serde(with = "shared")] Vec<Real>);

#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
struct Points(#[serde(with = "shared")] Vec<[Real; 2]>);

fn round_trips<T: Serialize + for<'de> Deserialize<'de>>(value: &T) -> [T; 2] {
    let (text, bytes) = (serde_json::to_string(value).unwrap(), postcard::to_allocvec(value).unwrap());
    [serde_json::from_str(&text).unwrap(), postcard::from_bytes(&bytes).unwrap()]
}

fn size(value: &impl Serialize) -> usize {
    postcard::to_allocvec(value).unwrap().len()
}

fn has_the_fixtures_values(Together(values): &Together) {
    let [sum, largest, smallest, quintic, long, tiny, mixed, undefined, cube_root, sum_again] = &values[..]
    else {
        panic!("{} values", values.len());
    };
    let expected_sum = (Real::from(24).sqrt() + 5).sqrt();
    assert_eq!([sum, largest, &-smallest, sum_again], [&expected_sum; 4]);
    assert_eq!(quintic.powi(5), quintic + 1);
    assert_eq!(long * 8, Real::from((1u128 << 100) + 1));
    assert_eq!(*tiny, Real::try_from(5e-324).unwrap());
    assert_eq!(*mixed, -Real::from(6).sqrt() - Real::from(2) / 3);
    assert_eq!(undefined.try_sign(), Err(Error::DivisionByZero));
    assert_eq!(cube_root.powi(3), -long);
}

#[test]
fn version_1_loads_and_saves_again() {
    for loaded in [serde_json::from_str(JSON_V1).unwrap(), postcard::from_bytes(POSTCARD_V1).unwrap()] {
        round_trips::<Together>(&loaded).iter().for_each(has_the_fixtures_values);
        has_the_fixtures_values(&loaded);
    }
}

#[test]
fn version_2_loads_and_saves_again() {
    for loaded in [serde_json::from_str(JSON_V2).unwrap(), postcard::from_bytes(POSTCARD_V2).unwrap()] {
        for Together(values) in round_trips::<Together>(&loaded).into_iter().chain([loaded]) {
            let [a, b, finest, half, sum, exp, nan] = &values[..] else { panic!("{} values", values.len()) };
            assert_eq!([a, b, half], [(2, 7), (3, 11), (1, 3)].map(|(p, q)| Real::cos_pi(p, q)).each_ref());
            assert_eq!(*sum, a + b);
            assert_eq!(finest.powi(2) * 2 - 1, Real::cos_pi(1, i64::MIN));
            assert_eq!(
                [exp, nan].map(Real::try_sign),
                [Err(Error::NotAlgebraic("exp")), Err(Error::NotFinite)]
            );
        }
    }
}

#[test]
fn version_1_is_written_where_it_suffices() {
    let version = |x: Real| serde_json::to_value(x).unwrap()["version"].clone();
    assert_eq!([Real::sin_pi(1, 3), Real::tan_pi(1, 2), Real::sin_pi(1, 7)].map(version), [1, 1, 2]);
}

#[test]
fn plain_numbers_are_read_from_text() {
    let text = r#"[1, -7, 1.5, 18446744073709551615, "0.1", "-1/3", "1e-400", 0.1]"#;
    let tenth = Real::ratio(1, 10);
    let expected =
        [1.into(), (-7).into(), Real::ratio(3, 2), u64::MAX.into(), tenth.clone(), Real::ratio(-1, 3)];
    let expected = [&expected[..], &[tenth.powi(400), Real::try_from(0.1).unwrap()]].concat();
    assert_eq!(serde_json::from_str::<Vec<Real>>(text).unwrap(), expected);
    for (text, cause) in
        [("\"1,5\"", "decimal point"), ("\"1/0\"", "zero"), ("null", "a number"), ("\"\"", "digit")]
    {
        let message = serde_json::from_str::<Real>(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let long = json!("7".repeat(5000));
    let refusal =
        shared::deserialize_with::<Real, _>(&Evaluator::new().max_precision(1000), long).unwrap_err();
    assert!(refusal.to_string().contains("precision limit"));
}

#[test]
fn short_fractions_are_strings_and_keys() {
    let long = "1/30000000000000000000000000000001";
    let map: BTreeMap<Real, Real> =
        [(Real::ratio(-44, 14), 1.into()), (long.parse().unwrap(), Real::ratio(1, 2)), (5.into(), 0.into())]
            .into();
    let text = serde_json::to_string(&map).unwrap();
    assert_eq!(text, format!(r#"{{"-22/7":"1","{long}":"1/2","5":"0"}}"#));
    assert!(round_trips(&map).iter().all(|back| *back == map));
}

#[test]
fn a_value_can_be_a_whole_toml_document_or_a_part_of_one() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Settings {
        third: Real,
        #[serde(flatten)]
        rest: Real,
    }
    for x in [Real::ratio(1, 3), Real::from(5), Real::from(2).sqrt()] {
        assert_eq!(toml::from_str::<Real>(&toml::to_string(&x).unwrap()).unwrap(), x);
        assert_eq!(toml::Table::try_from(&x).unwrap().try_into::<Real>().unwrap(), x);
        let settings = Settings { third: Real::ratio(1, 3), rest: x };
        let text = toml::to_string(&settings).unwrap();
        assert!(text.starts_with("third = \"1/3\"\n"), "{text}");
        assert_eq!(toml::from_str::<Settings>(&text).unwrap(), settings);
    }
}

#[test]
fn a_proved_fraction_is_saved_without_its_history() {
    // The sum telescopes, but in this order its parts are long.
    let term = |k: i64| Real::ratio(1, k * (k + 1));
    let sum: Real = (1..1000).step_by(2).chain((2..1000).step_by(2)).map(term).sum();
    let root = sum.sqrt();
    assert!(size(&root) > 5000);
    assert_eq!(sum, Real::ratio(999, 1000));
    assert_eq!(serde_json::to_string(&sum).unwrap(), "\"999/1000\"");
    assert!(size(&root) < 40);
}

#[test]
fn a_value_that_was_found_in_a_field_comes_back() {
    let (c, s) = (Real::cos_pi(1, 9), Real::from(2).cbrt());
    let (mut x, mut y) = (Real::from(1), Real::from(1));
    for _ in 0..5 {
        (x, y) = (&x * &c + &x * &s, &y * (&c + &s));
        assert_eq!(x, y);
    }
    assert_eq!(round_trips(&(x + 1)), [(); 2].map(|()| (&c + &s).powi(5) + 1));
}

#[test]
fn the_manual_shows_what_is_written() {
    let text = serde_json::to_string(&((Real::from(5).sqrt() + 1) / 2)).unwrap();
    assert!(include_str!("../../docs/saving.md").contains(&text), "{text}");
}

#[test]
fn doubles_and_long_numbers_come_back_exactly() {
    let mut bits = 1u64;
    let random = std::iter::repeat_with(|| {
        bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        f64::from_bits(bits)
    });
    let edges = [0.0, 0.1, -5e-324, f64::MIN_POSITIVE.next_down(), f64::MAX, f64::MIN];
    for x in random.take(500).chain(edges).filter(|x| x.is_finite()) {
        assert_eq!(round_trips(&Real::try_from(x).unwrap()).map(|back| back.to_f64()), [x; 2]);
    }
    for integer in [IBig::from((1u64 << 53) + 1), i64::MIN.into(), -IBig::from(7).pow(3000)] {
        for back in round_trips(&Real::from(&integer)) {
            assert_eq!([back.floor(), back.ceil()], [&integer; 2].map(IBig::clone));
        }
    }
    let distant: Real = "0x3p-200000000".parse().unwrap();
    assert!(size(&distant) < 30);
    assert_eq!(round_trips(&distant), [distant.clone(), distant]);
}

#[test]
fn a_deep_chain_needs_no_stack_and_linear_space() {
    const STEPS: usize = 100_000;
    let work = || {
        let root = Real::from(2).sqrt();
        let chain = (0..STEPS).fold(Real::default(), |sum, _| sum + &root);
        assert!(size(&chain) < 8 * STEPS);
        round_trips(&chain)
    };
    let loaded = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
    assert_eq!(loaded.map(|chain| chain.floor()), [(2 * (STEPS as u64).pow(2)).isqrt(); 2].map(IBig::from));
}

#[test]
fn sharing_within_a_value_survives() {
    let doubled = (0..300).fold(Real::from(2).sqrt(), |x, _| &x + &x);
    for back in round_trips(&doubled) {
        assert!(size(&back) < 2000);
        assert_eq!(back.powi(2), Real::from(IBig::ONE << 601));
    }
}

#[test]
fn sharing_between_values_survives() {
    let root = Real::from(3).sqrt();
    let sums = std::iter::successors(Some(Real::default()), |sum| Some(sum + &root));
    let together = Together(sums.take(1000).collect());
    assert!(size(&together) < 8000);
    for back in round_trips(&together) {
        assert_eq!(size(&back), size(&together));
        assert_eq!(back.0[999], &root * 999);
    }
    assert!(round_trips(&Together(Vec::new())).iter().all(|back| back.0.is_empty()));
}

#[test]
fn points_keep_their_shape() {
    let points = Points((2..5).map(|k| [Real::from(k).sqrt(), Real::from(k).cbrt()]).collect());
    assert!(round_trips(&points).iter().all(|back| back.0 == points.0));
    let odd = serde_json::to_string(&Together(vec![1.into(), 2.into(), 3.into()])).unwrap();
    assert!(serde_json::from_str::<Points>(&odd).unwrap_err().to_string().contains("whole points"));
    assert!(serde_json::from_str::<Real>(&odd).unwrap_err().to_string().contains("one saved value"));
}

#[test]
fn approximations_are_not_saved() {
    let roots = Real::polynomial_roots(&[-2, 0, 1].map(Real::from)).unwrap();
    let long = Real::from(u128::MAX);
    let values = Together(vec![roots[0].0.clone(), roots[1].0.clone(), long.clone()]);
    let before = serde_json::to_value(&values).unwrap();
    assert_eq!(before["polynomials"], json!([["-2", "0", "1"]]));
    assert!(long.to_rational().is_some() && roots[1].0 == Real::from(2).sqrt());
    assert_eq!(format!("{:.40}", roots[0].0), "-1.4142135623730950488016887242096980785697");
    assert_eq!(serde_json::to_value(&values).unwrap(), before);
}

/// Damage that leaves the content intact, such as to the name of the checksum, may go unnoticed.
#[test]
fn damage_never_gives_other_values() {
    type Load = fn(&[u8]) -> Option<Together>;
    let formats: [(&[u8], Load); 2] = [
        (JSON_V1.trim_end().as_bytes(), |bytes| serde_json::from_slice(bytes).ok()),
        (POSTCARD_V1, |bytes| postcard::from_bytes(bytes).ok()),
    ];
    for (intact, load) in formats {
        for position in 0..intact.len() {
            assert!(load(&intact[..position]).is_none(), "cut at {position}");
            for bit in 0..8 {
                let mut damaged = intact.to_vec();
                damaged[position] ^= 1 << bit;
                load(&damaged).inspect(has_the_fixtures_values);
            }
        }
    }
}

fn forged(polynomials: Value, nodes: Value) -> Result<Real, String> {
    let data = json!({"version": 1, "polynomials": polynomials, "nodes": nodes, "values": [0]});
    serde_json::from_value(data).map_err(|error| error.to_string())
}

#[test]
fn forged_data_is_refused_with_its_cause() {
    let refusals = [
        (json!([]), json!([]), "node 0"),
        (json!([]), json!([{"neg": 0}]), "node 0"),
        (json!([]), json!([{"add": [1, 1]}, {"short": [1, 0]}]), "node 1"),
        (json!([]), json!([{"short": [1, i64::MAX]}]), "exponent limit"),
        (json!([]), json!([{"long": ["100", i64::MIN]}]), "exponent limit"),
        (json!([]), json!([{"long": ["", 0]}]), "hexadecimal"),
        (json!([]), json!([{"long": ["-+1", 0]}]), "hexadecimal"),
        (json!([]), json!([{"cos": ["1", "0"]}]), "angle"),
        (json!([]), json!([{"cos": ["-1", "7"]}]), "angle"),
        (json!([]), json!([{"cos": ["1", "10000000000000001"]}]), "angle"),
        (json!([]), json!([{"sin": 0}]), "unknown variant"),
        (json!([]), json!([{"algebraic": [0, 0]}]), "polynomial 0"),
        (json!([["1", "0", "1"]]), json!([{"algebraic": [0, 0]}]), "root 0"),
        (json!([["-2", "0", "1"]]), json!([{"algebraic": [0, 2]}]), "root 2"),
        (json!([["0"]]), json!([{"algebraic": [0, 0]}]), "zero polynomial"),
        (json!([[]]), json!([{"algebraic": [0, 0]}]), "zero polynomial"),
    ];
    for (polynomials, nodes, cause) in refusals {
        let message = forged(polynomials, nodes).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    let later = serde_json::from_str::<Real>(r#"{"version": 3, "something": "else"}"#);
    assert!(later.unwrap_err().to_string().contains("format version 3"));
    // A list that claims 2^62 polynomials.
    assert!(postcard::from_bytes::<Real>(&[1, 128, 128, 128, 128, 128, 128, 128, 128, 64]).is_err());
}

#[test]
fn every_root_of_a_polynomial_with_many_factors_keeps_its_place() {
    // x (2x - 1)^2 (x + 3) (x^2 - 2)^2 (x^3 - 3x + 1)
    let factors: [&[i32]; 7] =
        [&[0, 1], &[-1, 2], &[-1, 2], &[3, 1], &[-2, 0, 1], &[-2, 0, 1], &[1, -3, 0, 1]];
    let product = factors.iter().fold(vec![1], |p, q| {
        let term = |k: usize, i: usize| p[i] * k.checked_sub(i).and_then(|j| q.get(j)).unwrap_or(&0);
        (0..p.len() + q.len() - 1).map(|k| (0..p.len()).map(|i| term(k, i)).sum()).collect()
    });
    let roots = Real::polynomial_roots(&product.into_iter().map(Real::from).collect::<Vec<_>>()).unwrap();
    assert_eq!(roots.len(), 8);
    for (root, _) in roots {
        assert_eq!(round_trips(&root), [root.clone(), root]);
    }
}

#[test]
fn a_polynomial_need_not_be_in_the_writers_form() {
    // -2 (x - 1)^2 (x^2 - 2), with a leading zero.
    let root = |rank| forged(json!([["4", "-8", "2", "4", "-2", "0"]]), json!([{"algebraic": [0, rank]}]));
    let sqrt2 = Real::from(2).sqrt();
    assert_eq!([0, 1, 2].map(|rank| root(rank).unwrap()), [-&sqrt2, 1.into(), sqrt2]);
}

#[test]
fn an_evaluator_bounds_the_work_of_loading() {
    let load = |evaluator: Evaluator| {
        shared::deserialize_with::<Real, _>(&evaluator, &mut serde_json::Deserializer::from_str(JSON_V1))
            .map_err(|error| error.to_string())
    };
    assert_eq!(load(Evaluator::new().max_root_degree(5)).unwrap().len(), 10);
    assert!(load(Evaluator::new().max_root_degree(4)).unwrap_err().contains("degree limit"));
    let cancelling = Evaluator::new().on_progress(|_| ControlFlow::Break(()));
    assert!(load(cancelling).unwrap_err().contains("cancelled"));
}
