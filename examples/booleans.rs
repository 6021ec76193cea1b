//! Intersections, unions and differences of polygons that share edges and touch at corners, fed back a hundred
//! times. Nothing is rounded until the drawing, so the plain textbook algorithm needs no tolerance.
//!
//! It draws the results in an SVG file: the path given as an argument, or `target/booleans.svg`.

use std::collections::{HashMap, HashSet};
use std::error::Error;
use std::path::PathBuf;

use truereal::geometry::orient2d;
use truereal::{Real, Sign};

type Point = [Real; 2];
type Edge = [Point; 2];

/// A bounded part of the plane, by the edges that have it on their left. It may have holes and several pieces.
#[derive(Clone)]
struct Region(Vec<Edge>);

/// Where an edge of one region lies in another.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Inside,
    Outside,
    /// On an edge that runs the same way.
    Along,
    Against,
}

impl Region {
    /// Outlines run counterclockwise, and holes clockwise.
    fn new(rings: &[&[[i32; 2]]]) -> Self {
        let edges = |ring: &[[i32; 2]]| {
            Vec::from_iter(
                (0..ring.len()).map(|i| [i, (i + 1) % ring.len()].map(|i| ring[i].map(Real::from))),
            )
        };
        Self(rings.iter().flat_map(|ring| edges(ring)).collect())
    }

    fn turned(&self, cos: &Real, sin: &Real) -> Self {
        let turn = |[x, y]: &Point| [x * cos - y * sin, x * sin + y * cos];
        Self(self.0.iter().map(|edge| edge.each_ref().map(turn)).collect())
    }

    fn area(&self) -> Real {
        self.0.iter().map(|[a, b]| &a[0] * &b[1] - &a[1] * &b[0]).sum::<Real>() / 2
    }

    fn intersection(&self, other: &Self) -> Self {
        let own = self.pieces(other, &[Place::Inside, Place::Along]);
        Self::straightened(own.chain(other.pieces(self, &[Place::Inside])).collect())
    }

    fn union(&self, other: &Self) -> Self {
        let own = self.pieces(other, &[Place::Outside, Place::Along]);
        Self::straightened(own.chain(other.pieces(self, &[Place::Outside])).collect())
    }

    fn difference(&self, other: &Self) -> Self {
        let own = self.pieces(other, &[Place::Outside, Place::Against]);
        Self::straightened(own.chain(other.pieces(self, &[Place::Inside]).map(|[a, b]| [b, a])).collect())
    }

    /// Cuts the edges where they meet those of `other`, and keeps the pieces that lie in one of the places.
    fn pieces(&self, other: &Self, places: &[Place]) -> impl Iterator<Item = Edge> {
        let cut = |edge: &Edge| {
            let mut points = Vec::from_iter(other.0.iter().filter_map(|knife| cut_point(edge, knife)));
            points.extend(edge.clone());
            points.sort();
            points.dedup();
            if edge[0] > edge[1] {
                points.reverse();
            }
            Vec::from_iter(points.windows(2).map(|ends| [ends[0].clone(), ends[1].clone()]))
        };
        self.0.iter().flat_map(cut).filter(|piece| places.contains(&other.place_of(piece)))
    }

    /// For a piece that no edge of this region cuts. It counts the edges to the right of the piece's middle.
    fn place_of(&self, [a, b]: &Edge) -> Place {
        let (middle, mut inside) = ([0, 1].map(|i| (&a[i] + &b[i]) / 2), false);
        for edge @ [c, d] in &self.0 {
            if lies_within(&middle, edge) {
                return if (a < b) == (c < d) { Place::Along } else { Place::Against };
            }
            let (from_above, to_above) = (c[1] > middle[1], d[1] > middle[1]);
            inside ^= from_above != to_above && (orient2d(c, d, &middle) == Sign::Positive) == to_above;
        }
        if inside { Place::Inside } else { Place::Outside }
    }

    /// Drops each vertex at which the boundary just goes straight on.
    fn straightened(edges: Vec<Edge>) -> Self {
        let next = successors(&edges);
        let onward = |from: &Point, at: &Point| match next[at][..] {
            [to] if orient2d(from, at, to) == Sign::Zero => Some(to),
            _ => None,
        };
        let idle: HashSet<&Point> = edges.iter().filter_map(|[a, b]| onward(a, b).map(|_| b)).collect();
        let extended = |[start, end]: &Edge| {
            let mut end = end;
            while idle.contains(end) {
                end = next[end][0];
            }
            [start.clone(), end.clone()]
        };
        Self(edges.iter().filter(|[start, _]| !idle.contains(start)).map(extended).collect())
    }

    /// The outline for SVG. Only here is anything rounded.
    fn path(&self) -> String {
        let (mut next, mut path) = (successors(&self.0), String::new());
        for [start, _] in &self.0 {
            let (mut at, mut command) = (start, 'M');
            while let Some(to) = next.get_mut(at).and_then(Vec::pop) {
                path += &format!("{command}{:.4} {:.4}", at[0].to_f64(), -at[1].to_f64());
                (at, command) = (to, 'L');
            }
            path += if command == 'L' { "Z" } else { "" };
        }
        path
    }
}

impl PartialEq for Region {
    fn eq(&self, other: &Self) -> bool {
        HashSet::<&Edge>::from_iter(&self.0) == HashSet::from_iter(&other.0)
    }
}

/// Equal points are one key, however each was constructed.
fn successors(edges: &[Edge]) -> HashMap<&Point, Vec<&Point>> {
    let mut next = HashMap::<_, Vec<_>>::new();
    edges.iter().for_each(|[from, to]| next.entry(from).or_default().push(to));
    next
}

/// Whether the point is on the edge, and is neither end. Along a line, points are in the order of arrays.
fn lies_within(point: &Point, [a, b]: &Edge) -> bool {
    orient2d(a, b, point) == Sign::Zero && a.min(b) < point && point < a.max(b)
}

/// Where the knife crosses the edge, or starts on it. Where it ends, another knife starts.
fn cut_point(edge @ [a, b]: &Edge, [c, d]: &Edge) -> Option<Point> {
    if lies_within(c, edge) {
        return Some(c.clone());
    }
    let separates = |p, q, r, s| orient2d(p, q, r) * orient2d(p, q, s) == Sign::Negative;
    (separates(a, b, c, d) && separates(c, d, a, b)).then(|| {
        let height = |p: &Point| (&d[0] - &c[0]) * (&p[1] - &c[1]) - (&d[1] - &c[1]) * (&p[0] - &c[0]);
        let along = height(a) / (height(a) - height(b));
        [0, 1].map(|i| &a[i] + &along * (&b[i] - &a[i]))
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    // These share parts of edges from the same side and from opposite sides, and touch at a corner.
    let ell = Region::new(&[&[[-3, -3], [3, -3], [3, 0], [0, 0], [0, 3], [-3, 3]]]);
    let shapes =
        Region::new(&[&[[-3, -3], [0, -3], [0, 0]], &[[0, 0], [2, 0], [0, 2]], &[[3, 0], [4, 2], [3, 2]]]);
    let areas = [ell.intersection(&shapes), ell.union(&shapes), ell.difference(&shapes)].map(|x| x.area());
    assert_eq!(areas, [4.5, 30.0, 22.5]);

    // A square and the same turned by 45 degrees have a regular octagon in common.
    let (outline, hole) = ([[-3, -3], [3, -3], [3, 3], [-3, 3]], [[-1, -1], [-1, 1], [1, 1], [1, -1]]);
    let (square, root) = (Region::new(&[&outline]), Real::from(2).sqrt());
    let diamond = square.turned(&root.recip(), &root.recip());
    assert_eq!(square.intersection(&diamond).area(), 72 * (root - 1));

    // Each round cuts the last result in two, which must fit together again exactly.
    let (cos, sin) = (Real::ratio(3, 5), Real::ratio(4, 5));
    let mut frame = Region::new(&[&outline, &hole]);
    let mut rest = frame.clone();
    for _ in 0..100 {
        frame = frame.turned(&cos, &sin);
        let (kept, lost) = (rest.intersection(&frame), rest.difference(&frame));
        assert!(kept.union(&lost) == rest);
        rest = kept;
    }
    println!("After 100 rounds: {} edges, and an area of {:.20}", rest.0.len(), rest.area());

    let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-5 -5 30 10">"#);
    svg += r#"<rect x="-5" y="-5" width="30" height="10" fill="white"/>"#;
    let panels =
        [(&ell, &shapes, ell.intersection(&shapes)), (&square, &diamond, square.intersection(&diamond))];
    for (i, (a, b, result)) in panels.into_iter().chain([(&square, &frame, rest)]).enumerate() {
        svg += &format!(r#"<g transform="translate({})" stroke-width="0.03" fill="none">"#, 10 * i);
        svg += &format!(r#"<path d="{}" fill="lightblue" stroke="navy"/>"#, result.path());
        svg += &format!(r#"<path d="{}{}" stroke="gray" stroke-dasharray="0.1"/></g>"#, a.path(), b.path());
    }
    let default = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/booleans.svg");
    let path = std::env::args_os().nth(1).map_or_else(default, PathBuf::from);
    path.parent().map(std::fs::create_dir_all).transpose()?;
    std::fs::write(&path, svg + "</svg>\n")?;
    println!("Drawn in {}", path.display());
    Ok(())
}
