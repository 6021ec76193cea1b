//! What fuzzing and reviews found, written out. The fuzzers' own inputs are in fuzz/seeds.

use truereal::{Error, Evaluator, IBig, Limit, RBig, Real};

/// Making an `RBig` takes a gcd, even over a power of two, and that once ran past every limit.
#[test]
fn reducing_a_long_binary_fraction_counts_against_the_precision() {
    let with_limit = |bits| Evaluator::new().max_precision(bits).caching(false);
    let refused = |bits| Err(Error::Limit(Limit::Precision(bits)));

    let power = Real::try_from(0.7).unwrap().powi(1 << 14);
    assert!(with_limit(1 << 14).to_rational(&power) == refused(1 << 14));

    let constant = Real::from(IBig::from(3).pow(150_000)) / Real::from(IBig::ONE << 240_000);
    let expected = RBig::from_parts(243.into(), 256u32.into()).pow(30_000);
    assert!(with_limit(250_000).to_rational(&constant) == refused(250_000));
    assert!(with_limit(1 << 20).to_rational(&constant) == Ok(Some(expected)));
}

/// A damaged length once shifted a zero to where it meant "no checksum", and other values were loaded.
#[test]
fn no_damaged_byte_turns_binary_data_into_other_values() {
    let save = |values: &[Real]| {
        let mut writer = postcard::Serializer { output: postcard::ser_flavors::AllocVec::new() };
        truereal::shared::serialize(values, &mut writer).unwrap();
        postcard::ser_flavors::Flavor::finalize(writer.output).unwrap()
    };
    for value in [Real::from(0), Real::from(1), Real::from(2).sqrt(), Real::from(1) / 3] {
        let intact = save(&[value.clone(), value]);
        for (place, damage) in (0..intact.len()).flat_map(|place| (1..=255).map(move |bits| (place, bits))) {
            let mut bytes = intact.clone();
            bytes[place] ^= damage;
            let loaded = truereal::shared::deserialize(&mut postcard::Deserializer::from_bytes(&bytes));
            assert!(loaded.ok().is_none_or(|values: Vec<Real>| save(&values) == intact), "{bytes:?}");
        }
    }
}

/// Folding leaves a constant at the root above costly parts, and the tasks for threads once left it out.
#[test]
fn a_constant_root_is_evaluated_on_several_threads() {
    let tiny = Real::from(10).powi(-3000);
    let costly: Real = (2..60).map(Real::from).map(|k| ((&k + &tiny).cbrt() - k.cbrt()).recip()).sum();
    let expected: IBig = (IBig::ONE << 400_000) + 1;
    let x = costly * Real::from(0) + (Real::from(2).powi(400_000) + 1);
    let (floor, statistics) = crate::support::on_four_threads(|| Evaluator::new().measure(|e| e.floor(&x)));
    assert!(floor == Ok(expected));
    assert!(statistics.retries == 0 && statistics.parallel_tasks > 0);
}
