//! What the fuzzers found, written out. Their own inputs are in fuzz/seeds.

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
