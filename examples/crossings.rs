//! The crossings of nearly parallel segments and their convex hull, by the same code in `f64` and in `Real`.
//!
//! It draws both results in an SVG file: the path given as an argument, or `target/crossings.svg`.

use std::error::Error;
use std::path::PathBuf;

use num_traits::Num;
use truereal::geometry::orient2d;
use truereal::{Real, Sign};

type Point<T> = [T; 2];
type Segment<T> = [Point<T>; 2];

/// The segments run along the diagonal between these abscissas.
const ENDS: [f64; 2] = [1.0, 1.9];
/// How far each one's ends are above the diagonal, in units of the last place.
const HEIGHTS: [[u8; 2]; 8] = [[0, 9], [1, 12], [3, 4], [4, 10], [6, 0], [8, 7], [10, 5], [12, 2]];

/// Twice the signed area of a triangle.
fn area<T: Num + Clone>(a: &Point<T>, b: &Point<T>, c: &Point<T>) -> T {
    let from_a = |p: &Point<T>, axis: usize| p[axis].clone() - a[axis].clone();
    from_a(b, 0) * from_a(c, 1) - from_a(b, 1) * from_a(c, 0)
}

fn crossing<T: Num + Clone + PartialOrd>([a, b]: &Segment<T>, [c, d]: &Segment<T>) -> Option<Point<T>> {
    let (side_a, side_b) = (area(c, d, a), area(c, d, b));
    let crosses = side_a.clone() * side_b.clone() < T::zero() && area(a, b, c) * area(a, b, d) < T::zero();
    let along = side_a.clone() / (side_a - side_b);
    crosses.then(|| [0, 1].map(|axis| a[axis].clone() + along.clone() * (b[axis].clone() - a[axis].clone())))
}

/// The crossings, and the corners of their hull in counterclockwise order, by Andrew's monotone chain.
fn crossings_and_hull<T: Num + Clone + PartialOrd>(segments: &[Segment<T>]) -> [Vec<Point<T>>; 2] {
    let pairs = (0..segments.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let mut points: Vec<_> = pairs.filter_map(|(i, j)| crossing(&segments[i], &segments[j])).collect();
    points.sort_by(|a, b| a.partial_cmp(b).expect("no coordinate is NaN"));
    let mut hull = Vec::new();
    for _lower_then_upper in 0..2 {
        let mut chain: Vec<Point<T>> = Vec::new();
        for point in &points {
            while matches!(&chain[..], [.., a, b] if area(a, b, point) <= T::zero()) {
                chain.pop();
            }
            chain.push(point.clone());
        }
        chain.pop();
        hull.append(&mut chain);
        points.reverse();
    }
    [points, hull]
}

/// Whether a point is on the wrong side of some edge of a hull.
fn is_outside(hull: &[Point<Real>], point: &Point<Real>) -> bool {
    (0..hull.len()).any(|i| orient2d(&hull[i], &hull[(i + 1) % hull.len()], point) == Sign::Negative)
}

fn exactly(point: Point<f64>) -> Point<Real> {
    point.map(|x| x.try_into().expect("every coordinate is finite"))
}

fn main() -> Result<(), Box<dyn Error>> {
    let rounded =
        HEIGHTS.map(|heights| [0, 1].map(|i| [ENDS[i], ENDS[i] + f64::from(heights[i]) * f64::EPSILON]));
    let segments = rounded.map(|ends| ends.map(exactly));
    let [points, hull] = crossings_and_hull(&segments);
    let [f64_points, f64_hull] =
        crossings_and_hull(&rounded).map(|list| Vec::from_iter(list.into_iter().map(exactly)));

    // Two segments cross if they swap their order, and a crossing lies exactly on both.
    let swaps = HEIGHTS.iter().map(|a| HEIGHTS.iter().filter(|b| a[0] < b[0] && a[1] > b[1]).count());
    assert_eq!(points.len(), swaps.sum::<usize>());
    let is_on_two =
        |p: &&Point<Real>| segments.iter().filter(|[a, b]| orient2d(a, b, p) == Sign::Zero).count() >= 2;
    assert!(points.iter().all(|p| is_on_two(&p) && !is_outside(&hull, p)));

    let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 480">"#);
    svg += r#"<rect width="1000" height="480" fill="white"/>"#;
    for (left, name, found, hull) in [(0, "f64", &f64_points, &f64_hull), (500, "Real", &points, &hull)] {
        let astray = found.len() - found.iter().filter(is_on_two).count();
        let missed = points.iter().filter(|point| is_outside(hull, point)).count();
        let caption = format!(
            "{name}: {astray} of {} crossings misplaced, {missed} true ones outside the hull",
            found.len()
        );
        println!("{caption}");
        svg += &panel(left, &caption, &segments, found, hull);
    }

    let default = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/crossings.svg");
    let path = std::env::args_os().nth(1).map_or_else(default, PathBuf::from);
    path.parent().map(std::fs::create_dir_all).transpose()?;
    std::fs::write(&path, svg + "</svg>\n")?;
    println!("Drawn in {}", path.display());
    Ok(())
}

/// Draws the height above the diagonal, hugely magnified. That keeps lines straight and hulls convex.
fn panel(
    left: u32,
    caption: &str,
    segments: &[Segment<Real>],
    points: &[Point<Real>],
    hull: &[Point<Real>],
) -> String {
    let place = |[x, y]: &Point<Real>| (left + 25 + (x - 1) * 500, 450 - (y - x) * (32u64 << 52));
    let path = |points: &[Point<Real>]| -> String {
        points.iter().map(place).map(|(x, y)| format!("{x:.1},{y:.1} ")).collect()
    };
    let mut svg =
        format!(r#"<text x="{}" y="30" font-family="sans-serif" font-size="14">{caption}</text>"#, left + 25);
    svg += &format!(r#"<polygon points="{}" fill="lightblue" stroke="navy" stroke-width="2"/>"#, path(hull));
    for segment in segments {
        svg += &format!(r#"<polyline points="{}" stroke="gray"/>"#, path(segment));
    }
    for (x, y) in points.iter().map(place) {
        svg += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="crimson"/>"#);
    }
    svg + "\n"
}
