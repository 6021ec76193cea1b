//! Orientation, in-circle and in-sphere: determinants of the points, taken relative to the last one.

use super::{Predicate, Scalar};
use crate::decide::Evaluator;
use crate::error::Error;
use crate::real::{Real, Sign};

/// Defines each predicate as a function that panics, and on the evaluator.
macro_rules! classics {
    ($($(#[$doc:meta])* $name:ident $formula:ident($($point:ident),*) in $dimensions:tt;)*) => {$(
        $(#[$doc])*
        ///
        /// # Panics
        /// If a coordinate is undefined, or a default limit is exceeded.
        #[doc = concat!("[`Evaluator::", stringify!($name), "`] returns the error instead.")]
        #[inline]
        #[must_use]
        #[track_caller]
        pub fn $name($($point: &[Real; $dimensions]),*) -> Sign {
            $formula.sign(coordinates!($dimensions: $($point)*))
        }

        impl Evaluator {
            #[doc = concat!("[`geometry::", stringify!($name), "`](", stringify!($name), ") with these settings.")]
            ///
            /// # Errors
            /// If a coordinate is undefined, a limit is exceeded, or the question is cancelled.
            #[inline]
            pub fn $name(&self, $($point: &[Real; $dimensions]),*) -> Result<Sign, Error> {
                self.predicate(&$formula, coordinates!($dimensions: $($point)*))
            }
        }
    )*};
}

macro_rules! coordinates {
    (2: $($point:ident)*) => { [$(&$point[0], &$point[1]),*] };
    (3: $($point:ident)*) => { [$(&$point[0], &$point[1], &$point[2]),*] };
}

classics! {
    /// Positive if `a`, `b`, `c` turn counterclockwise, negative if clockwise, and zero if they are on one line.
    orient2d Orient2d(a, b, c) in 2;
    /// Positive if `d` is below the plane through `a`, `b`, `c`, negative if above, and zero if on it. Above is
    /// the side from which they turn counterclockwise.
    orient3d Orient3d(a, b, c, d) in 3;
    /// Positive if `d` is inside the circle through `a`, `b`, `c`, negative if outside, and zero if on it. The
    /// sign is reversed if their [`orient2d`] is negative.
    incircle InCircle(a, b, c, d) in 2;
    /// Positive if `e` is inside the sphere through `a`, `b`, `c`, `d`, negative if outside, and zero if on it.
    /// The sign is reversed if their [`orient3d`] is negative.
    insphere InSphere(a, b, c, d, e) in 3;
}

struct Orient2d;
struct Orient3d;
struct InCircle;
struct InSphere;

impl Predicate<6> for Orient2d {
    #[inline(always)]
    fn formula<T: Scalar>(&self, [ax, ay, bx, by, x, y]: [T; 6]) -> T {
        (ax - x) * (by - y) - (ay - y) * (bx - x)
    }
}

impl Predicate<12> for Orient3d {
    #[inline(always)]
    fn formula<T: Scalar>(&self, [ax, ay, az, bx, by, bz, cx, cy, cz, x, y, z]: [T; 12]) -> T {
        determinant([ax - x, ay - y, az - z], [bx - x, by - y, bz - z], [cx - x, cy - y, cz - z])
    }
}

impl Predicate<8> for InCircle {
    #[inline(always)]
    fn formula<T: Scalar>(&self, [ax, ay, bx, by, cx, cy, x, y]: [T; 8]) -> T {
        determinant(lifted(ax - x, ay - y), lifted(bx - x, by - y), lifted(cx - x, cy - y))
    }
}

impl Predicate<15> for InSphere {
    #[inline(always)]
    fn formula<T: Scalar>(&self, [ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz, x, y, z]: [T; 15]) -> T {
        let (a, b) = ([ax - x, ay - y, az - z], [bx - x, by - y, bz - z]);
        let (c, d) = ([cx - x, cy - y, cz - z], [dx - x, dy - y, dz - z]);
        // The four 3 × 3 determinants share six minors.
        let (ab, ac, ad) = (minor(a, b), minor(a, c), minor(a, d));
        let (bc, bd, cd) = (minor(b, c), minor(b, d), minor(c, d));
        let abc = a[2] * bc - b[2] * ac + c[2] * ab;
        let abd = a[2] * bd - b[2] * ad + d[2] * ab;
        let acd = a[2] * cd - c[2] * ad + d[2] * ac;
        let bcd = b[2] * cd - c[2] * bd + d[2] * bc;
        (squared(d) * abc - squared(c) * abd) + (squared(b) * acd - squared(a) * bcd)
    }
}

/// The determinant of the first two columns.
#[inline(always)]
fn minor<T: Scalar>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[1] - a[1] * b[0]
}

#[inline(always)]
fn determinant<T: Scalar>(a: [T; 3], b: [T; 3], c: [T; 3]) -> T {
    a[2] * minor(b, c) + b[2] * minor(c, a) + c[2] * minor(a, b)
}

/// The point above `(x, y)` on the paraboloid, where circles become planes.
#[inline(always)]
fn lifted<T: Scalar>(x: T, y: T) -> [T; 3] {
    [x, y, x * x + y * y]
}

#[inline(always)]
fn squared<T: Scalar>([x, y, z]: [T; 3]) -> T {
    x * x + y * y + z * z
}
