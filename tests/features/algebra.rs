//! nalgebra on `Real`, through simba's `RealField`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use approx::AbsDiffEq;
use nalgebra::{
    ComplexField, Isometry3, Matrix2, Matrix3, Matrix3x2, Matrix4, Point3, Quaternion, RealField, Rotation3,
    SMatrix, Translation3, UnitQuaternion, Vector3,
};
use truereal::linear::generic;
use truereal::{Error, Real};

fn root(k: i32) -> Real {
    Real::from(k).sqrt()
}

fn hilbert<const N: usize>() -> SMatrix<Real, N, N> {
    SMatrix::from_fn(|i, j| Real::ratio(1, i + j + 1))
}

fn message_of<T>(work: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(work)).err().expect("it must fail");
    *payload.downcast().unwrap()
}

#[test]
fn direct_decompositions_are_exact() {
    let (m, identity) = (hilbert::<5>(), SMatrix::<Real, 5, 5>::identity());
    assert_eq!(m.determinant(), Real::ratio(1, 266_716_800_000u64));
    let inverse = m.clone().try_inverse().unwrap();
    assert_eq!((&inverse * &m, inverse.sum()), (identity.clone(), 25.into()));
    assert_eq!(m.clone().lu().solve(&identity), Some(inverse));
    let lower = m.clone().cholesky().unwrap().l();
    assert_eq!((&lower * lower.transpose(), lower[(1, 1)].clone()), (m, root(12).recip()));

    let (q, r) = hilbert::<3>().qr().unpack();
    assert_eq!((&q * q.transpose(), q * r), (Matrix3::identity(), hilbert()));

    let singular = Matrix2::new(root(2), 2.into(), 1.into(), root(2));
    assert!(singular.clone().try_inverse().is_none() && !singular.lu().is_invertible());
    assert!(Matrix2::new(root(2), root(6), root(6), root(18)).cholesky().is_none());
}

#[test]
fn norms_and_transformations_are_exact() {
    let v = Vector3::new(1, 2, 3).cast::<Real>();
    assert_eq!([v.norm(), v.normalize().norm(), v.lp_norm(4)], [root(14), 1.into(), Real::from(98).root(4)]);
    assert_eq!(v.normalize().cast::<f64>().z, (Real::from(9) / 14).sqrt().to_f64());
    assert_eq!(
        [v.clone().try_cast::<f64>().is_some(), v.normalize().try_cast::<f64>().is_some()],
        [true, false]
    );

    // A third of a turn about the diagonal permutes the axes.
    let turn = UnitQuaternion::from_quaternion(Quaternion::new(root(3), root(3), root(3), root(3)));
    assert_eq!(&turn * &v, Vector3::new(3, 1, 2).cast::<Real>());
    assert_eq!(&turn * &turn * &turn * &v, v);
    assert_eq!(UnitQuaternion::from_rotation_matrix(&turn.clone().to_rotation_matrix()), turn);
    assert_eq!(turn.clone().to_rotation_matrix().axis().unwrap().x, root(3).recip());
    assert_eq!(turn.quaternion().try_inverse().unwrap(), turn.conjugate().into_inner());

    let (motion, p) = (Isometry3::from_parts(Translation3::from(v), turn), Point3::from([2, 3, 5].map(root)));
    let moved = Point3::new(root(5) + 1, root(2) + 2, root(3) + 3);
    assert_eq!(motion.transform_point(&p), moved);
    assert_eq!(motion.to_homogeneous().try_inverse().unwrap().transform_point(&moved), p);
    assert_eq!(
        Isometry3::new(Vector3::zeros(), Vector3::<Real>::zeros()).to_homogeneous(),
        Matrix4::identity()
    );
}

#[test]
fn what_is_not_algebraic_says_so() {
    let x = || root(2);
    let values = [
        ("exp", x().exp()),
        ("pi", Real::pi()),
        ("sin", x().sin()),
        ("powf", x().powf(x())),
        ("atan2", Real::ZERO.atan2(-x())),
        ("cos", RealField::max(x().cos().floor(), x()).sin() * Real::ZERO),
    ];
    for (name, value) in values {
        assert_eq!(value.try_sign(), Err(Error::NotAlgebraic(name)));
        assert!(!value.is_finite() && format!("{value:?}").contains(name));
        assert!(message_of(|| value > 0).contains(&format!("`{name}`")));
    }
    let zero = || x() * x() - 2;
    assert_eq!([zero().sin(), zero().exp(), (zero() + 1).ln(), zero().atan2(x())], [0, 1, 0, 0]);
    assert_eq!([Real::from(8).powf(Real::ratio(-2, 3)), Real::ratio(1, 2).exp2()], [Real::ratio(1, 4), x()]);
    assert_eq!(nalgebra::convert::<f64, Real>(f64::NAN).try_sign(), Err(Error::NotFinite));
}

#[test]
fn iterations_end_exactly_or_fail_clearly() {
    assert_eq!(Real::default_epsilon() * root(2) + Real::default_epsilon(), 0);
    let golden = Matrix2::new(1, 1, 1, 0).cast::<Real>().symmetric_eigen();
    assert_eq!(golden.eigenvalues.max(), (root(5) + 1) / 2);
    assert_eq!(golden.recompose(), Matrix2::new(1, 1, 1, 0).cast::<Real>());

    let general = Matrix3::new(1, 2, 3, 4, 5, 6, 7, 8, 10).cast::<Real>();
    let messages = [
        message_of(|| hilbert::<3>().symmetric_eigen()),
        message_of(|| hilbert::<5>().symmetric_eigenvalues()),
        message_of(|| general.clone().schur()),
        message_of(|| general.clone().svd(true, true)),
        message_of(|| hilbert::<5>().singular_values()),
        message_of(|| hilbert::<3>().try_symmetric_eigen(Real::ZERO, 0)),
        message_of(|| general.clone().try_schur(Real::ZERO, 0)),
        message_of(|| general.clone().try_svd(true, true, Real::ZERO, 0)),
        message_of(|| Rotation3::from_matrix(&Matrix3::<Real>::identity())),
    ];
    messages.iter().for_each(|message| assert!(message.contains("never ends"), "{message}"));

    let deep = (0..200).fold(root(2), |x, _| (x + 2_i32).sqrt());
    assert_eq!((Real::ZERO * (&deep + &deep), (-&deep).norm1()), (Real::ZERO, deep));

    // With a tolerance they end, and the trace is still exact.
    let rough = hilbert::<3>().try_symmetric_eigen(Real::ratio(1, 1000), 10).unwrap();
    assert!(rough.eigenvalues.sum().abs_diff_eq(&Real::ratio(23, 15), Real::ratio(1, 1_000_000)));
}

#[test]
fn linear_takes_nalgebras_matrices() {
    let m = Matrix2::new(root(2), 1.into(), 0.into(), root(8));
    assert_eq!(generic::solve(&m, m.column(1)).unwrap(), [0, 1]);
    assert_eq!(generic::inverse(&Matrix2::new(1, 2, 0, 1)).unwrap(), [[1, -2], [0, 1]]);
    assert_eq!(generic::determinant(&Matrix3x2::<f64>::zeros()), Err(Error::NotSquare));
}
