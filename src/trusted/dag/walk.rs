//! Goes through a graph, operands first and each shared node once, down to what earlier questions found.
//!
//! Deeper operands go first, so that few results wait for their use.

use alloc::vec::Vec;

use super::cached::CachedBall;
use super::node::{Constant, Kind, Node, Operand};
use super::numbering::Numbering;
use crate::trusted::number::ShortFraction;

/// Where a visitor has put a result.
pub(crate) type Place = u32;

const NOT_YET: Place = Place::MAX;
const LONG_PATH: usize = 4096;

/// Each result is used once, as an operand or as the root, unless [`share`](Self::share) says otherwise.
pub(crate) trait Visitor {
    /// Why it ends the walk.
    type Stop;

    /// Whether known values and cached balls may stand for the nodes that have them.
    fn reuses(&self) -> bool;

    /// Whether it would rather see this operation on two doubles once more than have it remembered.
    fn repeats(&self, node: &Node) -> bool;

    fn double(&mut self, x: f64) -> Place;

    fn short(&mut self, x: ShortFraction) -> Result<Place, Self::Stop>;

    fn constant(&mut self, constant: &Constant) -> Result<Place, Self::Stop>;

    /// `None` declines the ball, and the walk goes on below the node.
    fn recall(&mut self, node: &Node, cached: &CachedBall) -> Result<Option<Place>, Self::Stop>;

    /// A unary operation gets its operand twice, which counts as one use.
    fn operation(&mut self, node: &Node, left: Place, right: Place) -> Result<Place, Self::Stop>;

    /// The same for two doubles, if it has a better way than to be shown each.
    fn on_doubles(&mut self, node: &Node, operands: [f64; 2]) -> Option<Place>;

    /// The latest result may be used this often.
    fn share(&mut self, place: Place, uses: u32);
}

pub(crate) struct Walked<'a> {
    pub(crate) root: Place,
    /// The nodes with a handle or a parent that the walk did not come by, in order. Their results have uses left.
    pub(crate) held: Vec<(Place, &'a Node)>,
    /// The nodes with a cached ball that only the walk's nodes can reach.
    pub(crate) superseded: Vec<&'a Node>,
}

/// Where a node with several references went, and how many of them the walk has not come by.
struct Shared {
    place: Place,
    uses_left: u32,
}

/// A node whose operands are being visited.
struct Frame<'a> {
    node: &'a Node,
    /// Where the operand that goes first went, once it is done.
    first: Place,
    /// Whether that is the right one.
    swapped: bool,
}

struct Walker<'a, 'v, V> {
    visitor: &'v mut V,
    shared: Numbering<'a, Shared>,
    remembering: Vec<&'a Node>,
}

/// An operand's result, or its node if that needs a descent.
type Entered<'a> = Result<Place, &'a Node>;

pub(crate) fn walk<'a, V: Visitor>(root: Operand<'a>, visitor: &mut V) -> Result<Walked<'a>, V::Stop> {
    let mut walker = Walker { visitor, shared: Numbering::new(), remembering: Vec::new() };
    let root = walker.visit(root)?;
    let Walker { shared, mut remembering, .. } = walker;
    let is_held = |(_, shared): &(&Node, Shared)| shared.uses_left > 0;
    remembering.retain(|node| !shared.find(node).is_some_and(|at| is_held(&shared.entries[at as usize])));
    let held = shared.entries.into_iter().filter(is_held).map(|(node, shared)| (shared.place, node));
    Ok(Walked { root, held: held.collect(), superseded: remembering })
}

impl<'a, V: Visitor> Walker<'a, '_, V> {
    #[inline(always)]
    fn visit(&mut self, root: Operand<'a>) -> Result<Place, V::Stop> {
        let mut path: Vec<Frame<'a>> = Vec::with_capacity(32);
        let mut next = root;
        loop {
            let mut done = match self.enter(next)? {
                Ok(place) => place,
                Err(node) => {
                    let [left, right] = node.operands();
                    let swapped = right.depth() > left.depth();
                    next = if swapped { right } else { left };
                    if let Operand::Node(waiting) = if swapped { left } else { right } {
                        waiting.prefetch_operands();
                    }
                    // Growing by doubling would touch twice the memory, which is much of a long chain's cost.
                    if path.len() == LONG_PATH {
                        path.reserve(node.depth() as usize);
                    }
                    path.push(Frame { node, first: NOT_YET, swapped });
                    continue;
                }
            };
            next = loop {
                let Some(&mut Frame { node, ref mut first, swapped }) = path.last_mut() else {
                    return Ok(done);
                };
                let (mut earlier, mut later) = (*first, done);
                if earlier == NOT_YET {
                    earlier = done;
                    if node.kind().is_binary() {
                        *first = done;
                        later = match node.operand(usize::from(!swapped)) {
                            Operand::Double(x) => self.visitor.double(x),
                            operand => break operand,
                        };
                    }
                }
                let (left, right) = if swapped { (later, earlier) } else { (earlier, later) };
                done = self.visitor.operation(node, left, right)?;
                self.note(node, done);
                path.pop();
            };
        }
    }

    #[inline(always)]
    fn enter(&mut self, operand: Operand<'a>) -> Result<Entered<'a>, V::Stop> {
        let node = match if self.visitor.reuses() { operand.resolved() } else { operand } {
            Operand::Double(x) => return Ok(Ok(self.visitor.double(x))),
            Operand::Short(x) => return self.visitor.short(x).map(Ok),
            Operand::Node(node) => node,
        };
        let doubles = node.doubles();
        let is_repeated = doubles.is_some() && self.visitor.repeats(node);
        // With one reference, the edge that led here is the only one.
        if !is_repeated
            && node.references() > 1
            && let Some(number) = self.shared.find(node)
        {
            let seen = &mut self.shared.entries[number as usize].1;
            seen.uses_left = seen.uses_left.saturating_sub(1);
            return Ok(Ok(seen.place));
        }
        let place = if let Some(constant) = node.constant() {
            self.visitor.constant(constant)?
        } else if let Some(place) = self.recall(node)? {
            place
        } else if let Some(place) = doubles.and_then(|doubles| self.visitor.on_doubles(node, doubles)) {
            place
        } else if let Some([x, y]) = doubles {
            let left = self.visitor.double(x);
            let right = if node.kind().is_binary() { self.visitor.double(y) } else { left };
            self.visitor.operation(node, left, right)?
        } else {
            return Ok(Err(node));
        };
        if !is_repeated {
            self.note(node, place);
        }
        Ok(Ok(place))
    }

    #[inline(always)]
    fn recall(&mut self, node: &'a Node) -> Result<Option<Place>, V::Stop> {
        if node.notes.get().is_some() && self.visitor.reuses() { self.recall_ball(node) } else { Ok(None) }
    }

    #[inline(never)]
    fn recall_ball(&mut self, node: &'a Node) -> Result<Option<Place>, V::Stop> {
        let Some(cached) = node.approximation() else { return Ok(None) };
        self.remembering.push(node);
        self.visitor.recall(node, &cached)
    }

    /// Every edge is a reference for as long as the walk lasts, so one reading bounds the uses whatever other
    /// threads do. Only a known value's leaf is reached by more ways, through the nodes that it stands for.
    #[inline(always)]
    fn note(&mut self, node: &'a Node, place: Place) {
        let uses = node.references();
        if uses > 1 {
            self.shared.add(node, Shared { place, uses_left: uses - 1 });
            self.visitor.share(place, if node.kind() == Kind::Constant { u32::MAX } else { uses });
        }
    }
}
