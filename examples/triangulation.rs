//! Somebody else's algorithms on `Real`: rgeometry's convex hull and constrained Delaunay triangulation, on a
//! twelve-pointed star. Its points are irrational and lie by the dozen on circles, which no `f64` can express.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign};

use rgeometry::algorithms::convex_hull;
use rgeometry::algorithms::triangulation::constrained_delaunay::constrained_delaunay;
use rgeometry::data::{Point, Polygon};
use rgeometry::{PolygonScalar, TotalOrd};
use truereal::{Real, geometry};

fn main() -> Result<(), rgeometry::Error> {
    // Twelve tips at distance 2 from the centre, each 30 degrees after the last.
    let root = Real::from(3).sqrt();
    let turned = |[x, y]: &[Real; 2]| Some([(x * &root - y) / 2, (x + y * &root) / 2]);
    let tips: Vec<_> = std::iter::successors(Some([2.into(), 0.into()]), turned).take(13).collect();
    assert_eq!(tips[12], tips[0]);
    let thirds = |pair: &[[Real; 2]], first: i32, second: i32| {
        Point::new([0, 1].map(|axis| Exact((first * &pair[0][axis] + second * &pair[1][axis]) / 3)))
    };
    let star: Vec<_> = tips.windows(2).flat_map(|pair| [thirds(pair, 3, 0), thirds(pair, 1, 1)]).collect();

    // Points exactly on the line between two tips are no corners of the hull.
    let on_edges = tips.windows(2).flat_map(|pair| [thirds(pair, 2, 1), thirds(pair, 1, 2)]);
    let points: Vec<_> = star.iter().cloned().chain(on_edges).collect();
    let hull = convex_hull(points.clone())?;
    let (corners, area) = (hull.iter().count(), hull.signed_area::<Real>());
    println!("The hull of {} points has {corners} corners and area {area}.", points.len());
    assert!(corners == 12 && area == 12);

    let star = Polygon::new(star)?;
    let areas = constrained_delaunay(&star).into_iter().map(|(a, b, c)| {
        let [a, b, c] = [a, b, c].map(|id| &star.point(id).array);
        cross(&between(a, b), &between(a, c)) / 2
    });
    let areas: Vec<Real> = areas.collect();
    let total: Real = areas.iter().sum();
    println!("The star has {} Delaunay triangles of total area {total}.", areas.len());
    assert!(areas.len() == 22 && areas.iter().all(|area| *area > 0) && total == 8);
    Ok(())
}

/// A trait of one crate can be implemented for a type of another only through a wrapper.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
struct Exact(Real);

type Pair = [Exact; 2];
type Vector = [Real; 2];

fn vector(pair: &Pair) -> Vector {
    pair.clone().map(Real::from)
}

fn between(from: &Pair, to: &Pair) -> Vector {
    [0, 1].map(|axis| &to[axis].0 - &from[axis].0)
}

fn cross(a: &Vector, b: &Vector) -> Real {
    &a[0] * &b[1] - &a[1] * &b[0]
}

fn dot(a: &Vector, b: &Vector) -> Real {
    &a[0] * &b[0] + &a[1] * &b[1]
}

impl PolygonScalar for Exact {
    fn from_constant(value: i8) -> Self {
        Self(value.into())
    }

    fn cmp_slope(p: &Pair, q: &Pair, r: &Pair) -> Ordering {
        geometry::orient2d(&vector(p), &vector(q), &vector(r)).into()
    }

    fn incircle(a: &Pair, b: &Pair, c: &Pair, d: &Pair) -> Ordering {
        geometry::incircle(&vector(a), &vector(b), &vector(c), &vector(d)).into()
    }

    fn cmp_dist(p: &Pair, q: &Pair, r: &Pair) -> Ordering {
        let (to_q, to_r) = (between(p, q), between(p, r));
        dot(&to_q, &to_q).cmp(&dot(&to_r, &to_r))
    }

    fn cmp_vector_slope(direction: &Pair, p: &Pair, q: &Pair) -> Ordering {
        cross(&vector(direction), &between(p, q)).sign().into()
    }

    fn cmp_perp_vector_slope(direction: &Pair, p: &Pair, q: &Pair) -> Ordering {
        dot(&vector(direction), &between(q, p)).sign().into()
    }

    // An edge's normal is the edge turned clockwise by a right angle, which swaps cross and dot products.
    fn cmp_edge_normal_slope(start: &Pair, end: &Pair, p: &Pair, q: &Pair) -> Ordering {
        Self::cmp_edge_normals_dot(start, end, p, q)
    }

    fn cmp_perp_edge_normal_slope(start: &Pair, end: &Pair, p: &Pair, q: &Pair) -> Ordering {
        Self::cmp_edge_normals_cross(start, end, p, q)
    }

    fn cmp_edge_normals_cross(a: &Pair, b: &Pair, c: &Pair, d: &Pair) -> Ordering {
        cross(&between(a, b), &between(c, d)).sign().into()
    }

    fn cmp_edge_normals_dot(a: &Pair, b: &Pair, c: &Pair, d: &Pair) -> Ordering {
        dot(&between(a, b), &between(c, d)).sign().into()
    }

    fn cmp_edge_normal_cross_direction(start: &Pair, end: &Pair, direction: &Pair) -> Ordering {
        dot(&between(start, end), &vector(direction)).sign().into()
    }
}

impl TotalOrd for Exact {
    fn total_cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl From<Exact> for Real {
    fn from(value: Exact) -> Self {
        value.0
    }
}

impl std::iter::Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        Self(terms.map(Real::from).sum())
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! forward {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident;)*) => {$(
        impl $trait for Exact {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl $assign_trait for Exact {
            fn $assign(&mut self, other: Self) {
                self.0.$assign(other.0);
            }
        }
    )*};
}

forward! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
    Mul mul MulAssign mul_assign;
    Div div DivAssign div_assign;
    Rem rem RemAssign rem_assign;
}
