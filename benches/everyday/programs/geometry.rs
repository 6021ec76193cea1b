//! Constructions in the plane.

use fastrand::Rng;

use super::{Job, dot, drawn, mixed};
use crate::common::number::{Exact, Number, Sqrt};

type Point<T> = [T; 2];

fn difference<T: Number>(a: &Point<T>, b: &Point<T>) -> Point<T> {
    [a[0].minus(&b[0]), a[1].minus(&b[1])]
}

fn cross<T: Number>(a: &Point<T>, b: &Point<T>) -> T {
    a[0].times(&b[1]) - a[1].times(&b[0])
}

fn moved<T: Number>(start: &Point<T>, direction: &Point<T>, time: &T) -> Point<T> {
    [0, 1].map(|axis| direction[axis].times(time) + &start[axis])
}

/// The point of the unit circle whose half angle has the tangent `top / bottom`.
fn on_circle<T: Number>(top: i64, bottom: i64) -> Point<T> {
    [bottom * bottom - top * top, 2 * top * bottom].map(|x| T::ratio(x, bottom * bottom + top * top))
}

/// Counts the different points in which two segments cross, away from their ends.
fn count_crossings<T: Exact>(segments: impl Iterator<Item = [Point<T>; 2]>) -> u64 {
    let segments: Vec<_> = segments.map(|[start, end]| [difference(&end, &start), start, end]).collect();
    let straddled = |[along, start, _]: &[Point<T>; 3], [_, p, q]: &[Point<T>; 3]| {
        let [p, q] = [p, q].map(|end| cross(along, &difference(end, start)));
        (p.sign() as i8 * q.sign() as i8 == -1).then_some((p, q))
    };
    let mut points = Vec::new();
    for (i, a) in segments.iter().enumerate() {
        for b in &segments[..i] {
            if let Some((p, q)) = straddled(a, b).and_then(|_| straddled(b, a)) {
                points.push(moved(&a[1], &a[0], &p.over(&p.minus(&q))));
            }
        }
    }
    points.sort();
    points.dedup();
    points.len() as u64
}

/// Segments between random doubles.
pub fn crossings<T: Exact>(count: usize, random: &mut Rng) -> Job {
    let ends = drawn(count, || [(); 2].map(|()| [random.f64(), random.f64()]));
    Box::new(move || count_crossings(ends.iter().map(|ends| ends.map(|end| end.map(T::double)))))
}

/// Segments between tenths, so that many touch, overlap or meet in one point.
pub fn grid_crossings<T: Exact>(count: usize, random: &mut Rng) -> Job {
    let ends = drawn(count, || [(); 2].map(|()| [random.i64(0..=12), random.i64(0..=12)]));
    Box::new(move || count_crossings(ends.iter().map(|ends| ends.map(|end| end.map(|x| T::ratio(x, 10))))))
}

/// The chords between corners on a circle. Symmetry makes many of their crossings coincide.
pub fn diagonals<T: Exact>(corners: usize, _: &mut Rng) -> Job {
    let corners = corners as i64;
    Box::new(move || {
        count_crossings(
            (0..corners)
                .flat_map(|j| (0..j).map(move |i| [i, j].map(|k| on_circle::<T>(k - corners / 2, 6)))),
        )
    })
}

/// Cuts a square down by random lines near a circle, and then by each again, which must remove nothing.
pub fn clipping<T: Exact>(count: usize, random: &mut Rng) -> Job {
    let normals = drawn(count, || {
        let (x, y) = (random.f64() - 0.5, random.f64() - 0.5);
        [x, y].map(|part| part / (x * x + y * y).sqrt())
    });
    Box::new(move || {
        let mut polygon = [[2, 2], [-2, 2], [-2, -2], [2, -2]].map(|corner| corner.map(T::whole)).to_vec();
        normals.iter().chain(&normals).fold(0, |digest, normal| {
            let (normal, one) = (normal.map(T::double), T::whole(1));
            let heights: Vec<T> = polygon.iter().map(|corner| dot(corner, &normal) - &one).collect();
            let sides: Vec<i8> = heights.iter().map(|height| height.sign() as i8).collect();
            let mut clipped = Vec::new();
            for (i, j) in (0..polygon.len()).zip((1..polygon.len()).chain([0])) {
                if sides[i] <= 0 {
                    clipped.push(polygon[i].clone());
                }
                if sides[i] * sides[j] < 0 {
                    let time = heights[i].over(&heights[i].minus(&heights[j]));
                    clipped.push(moved(&polygon[i], &difference(&polygon[j], &polygon[i]), &time));
                }
            }
            polygon = clipped;
            sides.iter().fold(digest, |digest, &side| mixed(digest, side as u64))
        })
    })
}

/// Follows a ball among walls that are one unit from the origin, and are given by their normals.
fn bounce<T: Exact>(walls: &[Point<T>], bounces: usize) -> u64 {
    let (mut place, mut velocity) = ([T::ratio(1, 7), T::ratio(2, 11)], [T::whole(13), T::whole(5)]);
    (0..bounces).fold(0, |digest, _| {
        let arrivals = walls.iter().enumerate().filter_map(|(wall, normal)| {
            let speed = dot(normal, &velocity);
            speed.sign().is_gt().then(|| ((T::whole(1) - dot(normal, &place)) / &speed, wall, speed))
        });
        let (time, wall, speed) = arrivals.min().expect("the walls are closed");
        place = moved(&place, &velocity, &time);
        velocity = moved(&velocity, &walls[wall], &(speed * T::whole(-2)));
        mixed(digest, wall as u64)
    })
}

/// In a pentagon whose normals are fractions.
pub fn billiards<T: Exact>(bounces: usize, _: &mut Rng) -> Job {
    let tangents = [(0, 1), (2, 3), (3, 1), (-4, 1), (-1, 2)];
    Box::new(move || bounce(&tangents.map(|(top, bottom)| on_circle::<T>(top, bottom)), bounces))
}

/// Billiards in a regular octagon.
pub fn octagon<T: Exact + Sqrt>(bounces: usize, _: &mut Rng) -> Job {
    Box::new(move || {
        let half_root = T::whole(2).sqrt() / T::whole(2);
        let straight = [[1, 0], [0, 1], [-1, 0], [0, -1]].map(|normal| normal.map(T::whole));
        let slanted =
            [[1, 1], [-1, 1], [-1, -1], [1, -1]].map(|normal| normal.map(|x| T::whole(x) * &half_root));
        bounce(&[straight, slanted].concat(), bounces)
    })
}

/// Turns a point by random angles, and checks after each that it is still on the circle.
pub fn rotations<T: Exact>(count: usize, random: &mut Rng) -> Job {
    let tangents = drawn(count, || (random.i64(1..10), random.i64(1..10)));
    Box::new(move || {
        let mut point = [1, 0].map(T::whole);
        tangents.iter().fold(0, |digest, &(top, bottom)| {
            let turn = on_circle(top, bottom);
            point = [dot(&turn, &point), cross(&turn, &point)];
            assert!(dot(&point, &point) == T::whole(1));
            mixed(digest, (point[0] < point[1]).into())
        })
    })
}
