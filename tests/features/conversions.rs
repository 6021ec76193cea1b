//! approx, num-bigint and num-rational.

use approx::{abs_diff_eq, relative_eq, ulps_eq};
use num_bigint::{BigInt, BigUint, ToBigInt, ToBigUint};
use num_rational::{BigRational, Ratio};
use truereal::{Error, Real};

fn root(k: i32) -> Real {
    Real::from(k).sqrt()
}

#[test]
fn tolerances_are_exact_and_zero_by_default() {
    let (x, step) = (root(8), Real::from(10).powi(-50));
    assert!(abs_diff_eq!(x, root(2) * 2) && relative_eq!(x, root(2) * 2) && ulps_eq!(x, root(2) * 2));
    let y = &x + &step;
    assert!(!abs_diff_eq!(x, y) && !relative_eq!(x, y) && !ulps_eq!(x, y, max_ulps = 9));
    assert!(abs_diff_eq!(x, y, epsilon = step.clone()) && !abs_diff_eq!(y, x, epsilon = &step * 99 / 100));
    assert!(relative_eq!(x, y, max_relative = &step / &y) && !relative_eq!(x, y, max_relative = step / 3));
}

#[test]
fn integers_convert_both_ways() {
    for bits in [0u32, 7, 8, 63, 64, 127, 128, 1000] {
        for (sign, offset) in [(1, -1), (1, 0), (1, 1), (-1, -1), (-1, 0), (-1, 1)] {
            let big: BigInt = (BigInt::from(sign) << bits) + offset;
            let real = Real::from(2).powi(bits.into()) * sign + offset;
            assert_eq!(Real::from(&big), real);
            assert_eq!(BigUint::try_from(&real).ok(), big.to_biguint());
            assert_eq!(BigInt::try_from(real), Ok(big));
        }
    }
    assert_eq!(BigInt::try_from(root(2) * root(8)), Ok(4.into()));
    assert_eq!(BigInt::try_from(root(2)), Err(Error::NotRepresentable));
    assert_eq!(BigInt::try_from(root(-2)), Err(Error::NegativeRoot));
    assert_eq!([(-root(8)).to_bigint(), root(-1).to_bigint()], [Some((-2).into()), None]);
    assert_eq!([root(8).to_biguint(), (-root(8)).to_biguint()], [Some(2u8.into()), None]);
}

#[test]
fn fractions_convert_both_ways() {
    let big = BigRational::new((-22).into(), 7.into()).pow(41);
    let real = (Real::from(-22) / 7).powi(41);
    assert_eq!([Real::from(&big), Ratio::new(3u8, 4).into()], [real.clone(), Real::from(3) / 4]);
    assert_eq!(BigRational::try_from(&real), Ok(big));
    assert_eq!(Ratio::<i64>::try_from(real), Err(Error::NotRepresentable));
    assert_eq!(Ratio::try_from(root(2) / root(18)), Ok(Ratio::new(1, 3)));
    assert_eq!(BigRational::try_from(root(2)), Err(Error::NotRepresentable));
    assert_eq!(Real::from(Ratio::new_raw(1, 0)).try_sign(), Err(Error::DivisionByZero));
}
