//! Under the least precision limit, each stage refuses long numbers and still takes short ones.

use alloc::vec;

use dashu_int::IBig;

use super::examples::{polynomial, power};
use crate::error::{Error, Limit};
use crate::trusted::polynomial::fixed::Fixed;
use crate::trusted::polynomial::integer::{exact_quotient, primitive};
use crate::trusted::polynomial::rational::divide_out_roots;
use crate::trusted::polynomial::{Angle, IsolatedRoot, Watch, square_free};

const STRICT: Watch = Watch { max_precision: 0, ..Watch::UNSTOPPABLE };

#[test]
fn long_numbers_are_refused() {
    let (a, b) = (IBig::from(3).pow(600), IBig::from(5).pow(400));
    let long = Fixed { coefficients: vec![a.clone(); 5], error: 0 };
    let errors = [
        primitive(vec![a.clone(), b.clone()], STRICT).err(),
        divide_out_roots(&mut vec![a.clone(), b.clone()], STRICT).err(),
        square_free::factors(power(&[a.pow(5), IBig::ONE], 2), STRICT).err(),
        long.substitute(&IBig::ONE, 1, 1, STRICT).err(),
        IsolatedRoot::cosine(Angle::folded(1, 7).0).approximate(-5000, STRICT).err(),
        STRICT.allow_bits(4097).err(),
    ];
    assert_eq!(errors, [(); 6].map(|()| Some(Error::from(Limit::Precision(0)))));
}

#[test]
fn short_numbers_pass() {
    let half = power(&polynomial(&[1, 1]), 20);
    assert_eq!(exact_quotient(&power(&half, 2), &half, STRICT), Ok(Some(half)));
    assert_eq!(STRICT.allow_bits(4096), Ok(()));
    assert_eq!(STRICT.allow_gcd(&IBig::from(3).pow(200), &IBig::from(5).pow(130)), Ok(()));
    // One short operand, or a long common factor, makes a gcd quick.
    let long = IBig::from(3).pow(600);
    assert_eq!(STRICT.allow_gcd(&long, &IBig::ZERO), Ok(()));
    assert_eq!(STRICT.allow_gcd(&(&long * 89), &(&long * 55)), Ok(()));
}
