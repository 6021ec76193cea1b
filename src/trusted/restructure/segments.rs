//! Folds a large graph while it is recorded, in segments that fit the processor's cache, on other threads if there
//! are any. The whole tape never exists. Where the cuts lie does not depend on the threads.
//!
//! To a segment, an earlier one's entries are long values about which it knows nothing. One that has much to do
//! with others is therefore left as it is, for the fold of the whole.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem::{replace, take};

use hashbrown::HashMap;

use super::fold::fold_parts;
use super::follow;
use crate::trusted::bigfloat::{Ball, Bounds, Dyadic, Magnitude};
use crate::trusted::dag::{CachedBall, Constant, Kind, Node, Operand, Place, Visitor, Walked, walk};
use crate::trusted::execute::pipeline;
use crate::trusted::number::ShortFraction;
use crate::trusted::tape::{Index, Leaf, NOWHERE, Op, Recorder, Recording, Reuse, Tape};

/// Allocators serve blocks for this many entries without asking the system each time.
const LEAST_ENTRIES: usize = 7000;
/// The most values that a folded segment may take from others, or leave for them, or divide by unchecked.
const MAX_LOOSE_ENDS: usize = 64;

/// A place of the walk is a segment's start plus a position on its tape.
#[derive(Default)]
struct Segment {
    start: Place,
    tape: Tape,
    /// The entries that stand for values of earlier segments.
    imports: Vec<(Index, Place)>,
    /// The entries that may have several uses, and how many. Any other has one.
    shared: Vec<(Index, u32)>,
    /// Divisors that the filter has shown not to be zero.
    safe_divisors: Vec<Index>,
}

/// A segment as it goes into the tape.
struct Piece {
    tape: Tape,
    imports: Vec<(Index, Place)>,
    exports: Vec<(Index, Place)>,
}

impl Segment {
    /// The entries with uses that are not on its own tape, in order.
    fn exports(&self) -> Vec<Index> {
        let mut uses = self.tape.uses();
        self.shared.iter().for_each(|&(at, all)| uses[at as usize] = u32::from(uses[at as usize] >= all));
        (0..).zip(uses).filter(|&(_, uses)| uses == 0).map(|(index, _)| index).collect()
    }

    fn fold(self, precision: u64) -> Piece {
        let exports = self.exports();
        let Self { start, mut tape, mut imports, safe_divisors, .. } = self;
        let mut exported: Vec<_> = exports.iter().map(|&index| (index, start + index)).collect();
        if imports.len().max(exports.len()) <= MAX_LOOSE_ENDS {
            let (mut is_safe, mut doubts) = (vec![false; tape.len()], 0);
            safe_divisors.into_iter().for_each(|index| is_safe[index as usize] = true);
            let mut is_nonzero = |index: Index| {
                doubts += usize::from(!is_safe[index as usize]);
                is_safe[index as usize]
            };
            let folded = fold_parts(&tape, &mut is_nonzero, &exports, precision).0.rewritten;
            if doubts <= MAX_LOOSE_ENDS {
                follow(imports.iter_mut().chain(&mut exported).map(|end| &mut end.0), &folded.moved);
                tape = folded.tape;
            }
        }
        Piece { tape, imports, exports: exported }
    }
}

struct Cutter<'a, 'r> {
    recorder: Recorder<'a, 'r>,
    /// All but the tape, which is the recorder's.
    segment: Segment,
    /// The length at which a segment ends, or `usize::MAX` if the graph is left in one.
    entries: usize,
    operators: usize,
    submit: &'r mut dyn FnMut(Segment),
}

/// Records the graph below `root` for a fold at about `precision` bits.
pub(crate) fn record_folding<'a>(
    root: Operand<'a>,
    reuse: Reuse<'_>,
    precision: u64,
    threads: usize,
) -> Recording<'a> {
    // A segment holds several runs of the length at which they are written out.
    let entries = LEAST_ENTRIES.max(precision as usize / 2);
    let ((mut recording, root), pieces) =
        pipeline(threads, &|segment: Segment| segment.fold(precision), |submit| {
            let recorder = Recorder::new(root, reuse);
            let mut cutter = Cutter { recorder, segment: Segment::default(), entries, operators: 0, submit };
            let Ok(Walked { root, held, superseded }) = walk(root, &mut cutter);
            let folded_from = (cutter.segment.start > 0).then(|| {
                cutter.cut();
                cutter.operators
            });
            (Recording { held, superseded, folded_from, ..cutter.recorder.out }, root)
        });
    if !pieces.is_empty() {
        let mut exported = HashMap::new();
        pieces.into_iter().for_each(|piece| append(&mut recording.tape, piece, &mut exported));
        recording.tape.end_with(exported[&root]);
        recording.held.iter_mut().for_each(|held| held.0 = exported[&held.0]);
    }
    recording
}

fn append(out: &mut Tape, Piece { mut tape, imports, exports }: Piece, exported: &mut HashMap<Place, Index>) {
    let mut moved = vec![NOWHERE; tape.len()];
    imports.iter().for_each(|(index, place)| moved[*index as usize] = exported[place]);
    for (index, &op) in tape.ops.iter().enumerate() {
        moved[index] = match op {
            _ if moved[index] != NOWHERE => continue,
            Op::Leaf(leaf) => out.push_leaf(replace(&mut tape.leaves[leaf as usize], unknown())),
            _ => out.push(op.map_children(|child| moved[child as usize])),
        };
    }
    exported.extend(exports.into_iter().map(|(index, place)| (place, moved[index as usize])));
}

/// A leaf that says nothing about its value.
fn unknown() -> Leaf {
    Leaf::Cached(Ball { midpoint: Dyadic::zero(), radius: Magnitude::power_of_two(Bounds::WIDEST.exponent) })
}

impl Cutter<'_, '_> {
    #[cold]
    fn cut(&mut self) {
        let tape = &mut self.recorder.out.tape;
        let start = Place::try_from(self.segment.start as usize + tape.len())
            .ok()
            .filter(|&start| start < NOWHERE - NOWHERE / 8)
            .expect("a question must involve fewer than 2^32 nodes");
        self.segment.tape = take(tape);
        if self.segment.start == 0 && self.segment.exports().len() > MAX_LOOSE_ENDS {
            (*tape, self.entries) = (take(&mut self.segment.tape), usize::MAX);
            return;
        }
        tape.ops.reserve(self.entries + 64);
        (self.submit)(replace(&mut self.segment, Segment { start, ..Segment::default() }));
    }

    #[inline(always)]
    fn index(&mut self, place: Place) -> Index {
        place.checked_sub(self.segment.start).unwrap_or_else(|| self.import(place))
    }

    #[cold]
    fn import(&mut self, place: Place) -> Index {
        let index = self.recorder.out.tape.push_leaf(unknown());
        self.segment.imports.push((index, place));
        index
    }
}

impl Visitor for Cutter<'_, '_> {
    type Stop = Infallible;

    #[inline(always)]
    fn reuses(&self) -> bool {
        self.recorder.reuses()
    }

    /// A fold takes a quotient of two doubles apart anyway, and its other reference is most often a handle.
    #[inline(always)]
    fn repeats(&self, node: &Node) -> bool {
        node.kind() == Kind::Div && node.references() <= 2
    }

    #[inline(always)]
    fn double(&mut self, x: f64) -> Place {
        self.segment.start + self.recorder.out.tape.push(Op::Double(x))
    }

    fn short(&mut self, x: ShortFraction) -> Result<Place, Infallible> {
        Ok(self.segment.start + self.recorder.out.tape.push_short(x))
    }

    fn constant(&mut self, constant: &Constant) -> Result<Place, Infallible> {
        Ok(self.segment.start + self.recorder.constant(constant)?)
    }

    fn recall(&mut self, node: &Node, cached: &CachedBall) -> Result<Option<Place>, Infallible> {
        Ok(self.recorder.recall(node, cached)?.map(|index| self.segment.start + index))
    }

    #[inline(always)]
    fn operation(&mut self, node: &Node, left: Place, right: Place) -> Result<Place, Infallible> {
        if self.recorder.out.tape.len() >= self.entries {
            self.cut();
        }
        self.operators += 1;
        let a = self.index(left);
        let b = if right == left { a } else { self.index(right) };
        if node.kind() == Kind::Div
            && node.operand(1).depth() > 1
            && self.entries != usize::MAX
            && !node.interval().is_unknown()
        {
            self.segment.safe_divisors.push(b);
        }
        Ok(self.segment.start + self.recorder.operation(node, a, b)?)
    }

    #[inline(always)]
    fn on_doubles(&mut self, node: &Node, [x, y]: [f64; 2]) -> Option<Place> {
        (node.kind() == Kind::Div).then(|| {
            let tape = &mut self.recorder.out.tape;
            let (top, bottom) = (tape.push(Op::Double(x)), tape.push(Op::Double(y)));
            self.operators += 1;
            self.segment.start + tape.push(Op::Div(top, bottom))
        })
    }

    #[inline(always)]
    fn share(&mut self, place: Place, uses: u32) {
        if self.entries != usize::MAX {
            self.segment.shared.push((place - self.segment.start, uses));
        }
    }
}
