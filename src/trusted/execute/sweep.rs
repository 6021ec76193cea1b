//! Evaluates a graph in balls of one short length, as it is walked: no tape, no plan, and little memory.
//!
//! Every ball that comes out contains the exact value, and shows it defined. Whatever is doubtful, undefined or
//! near a limit ends the sweep without a verdict.

use alloc::vec::Vec;

use super::registers::{Balls, Source};
use crate::error::Error;
use crate::trusted::bigfloat::{Ball, Bounds, Dyadic, FixedBall, Magnitude, Word};
use crate::trusted::dag::{CachedBall, Constant, Kind, Node, Operand, Place, Visitor, Walked, walk};
use crate::trusted::number::ShortFraction;
use crate::trusted::polynomial::{IsolatedRoot, Watch};

/// The lengths that there is code for.
pub(crate) const SWEEP_LIMBS: [usize; 10] = [2, 3, 4, 6, 8, 11, 14, 17, 20, 24];

const OPERATIONS_BETWEEN_WATCHES: usize = 1024;
/// The most memory for results that wait for their use, or that the program holds.
const MAX_BYTES: usize = 64 << 20;

type Held<'a> = [(Place, &'a Node)];

pub(crate) struct Sweep<'a> {
    /// One of [`SWEEP_LIMBS`].
    pub(crate) limbs: usize,
    pub(crate) bounds: Bounds,
    pub(crate) max_root_degree: u32,
    /// Whether it may start from what earlier questions found.
    pub(crate) reuses: bool,
    /// Whether a cached ball is to stand for its node. `None` ends the sweep.
    pub(crate) accept: &'a dyn Fn(&Node, &CachedBall) -> Option<bool>,
    /// The positions of those held nodes whose balls are wanted.
    pub(crate) choose: &'a dyn Fn(&Held) -> Vec<usize>,
    /// Hears now and then how many operations are done, and may cancel.
    pub(crate) watch: &'a dyn Fn(usize) -> Result<(), Error>,
}

pub(crate) struct Swept<'a> {
    pub(crate) root: Ball<Dyadic>,
    pub(crate) kept: Vec<(&'a Node, Ball<Dyadic>)>,
    pub(crate) superseded: Vec<&'a Node>,
}

#[derive(Clone, Copy)]
pub(crate) enum Interruption {
    /// Longer balls may get further than this depth.
    TooCoarse(u32),
    Unsuited,
    Failed(Error),
}

impl Sweep<'_> {
    /// The balls, and how many operations were done.
    pub(crate) fn run<'n>(&self, root: &'n Node) -> (Result<Swept<'n>, Interruption>, usize) {
        match self.limbs {
            2 => self.run_in::<2>(root),
            3 => self.run_in::<3>(root),
            4 => self.run_in::<4>(root),
            6 => self.run_in::<6>(root),
            8 => self.run_in::<8>(root),
            11 => self.run_in::<11>(root),
            14 => self.run_in::<14>(root),
            17 => self.run_in::<17>(root),
            20 => self.run_in::<20>(root),
            _ => self.run_in::<24>(root),
        }
    }

    fn run_in<'n, const N: usize>(&self, root: &'n Node) -> (Result<Swept<'n>, Interruption>, usize) {
        self.run_on(root, &mut Vec::<FixedBall<N>>::new())
    }

    #[inline(never)]
    fn run_on<'n>(&self, root: &'n Node, balls: &mut dyn Balls) -> (Result<Swept<'n>, Interruption>, usize) {
        let registers = Vec::with_capacity(8);
        let mut machine = Machine {
            sweep: self,
            balls,
            registers,
            vacant: NONE,
            operations: 0,
            next_pause: OPERATIONS_BETWEEN_WATCHES,
            depth: 0,
        };
        let swept = walk(Operand::Node(root), &mut machine).and_then(|Walked { root, held, superseded }| {
            let kept =
                (self.choose)(&held).into_iter().map(|at| Ok((held[at].1, machine.export(held[at].0)?)));
            let kept = kept.collect::<Result<_, _>>()?;
            Ok(Swept { root: machine.export(root)?, kept, superseded })
        });
        (swept, machine.operations)
    }
}

const NONE: Place = Place::MAX;

struct Register {
    source: Source,
    uses_left: u32,
    /// The next vacant register, if this one is.
    next: Place,
}

struct Machine<'a> {
    sweep: &'a Sweep<'a>,
    /// A register's ball has the register's place.
    balls: &'a mut dyn Balls,
    registers: Vec<Register>,
    vacant: Place,
    operations: usize,
    next_pause: usize,
    /// Of the deepest operation so far.
    depth: u32,
}

impl Machine<'_> {
    #[inline(always)]
    fn store(&mut self, source: impl FnOnce(Place) -> Source) -> Place {
        let Some(register) = self.registers.get_mut(self.vacant as usize) else {
            let place = self.registers.len() as Place;
            self.registers.push(Register { source: source(place), uses_left: 1, next: NONE });
            return place;
        };
        (register.source, register.uses_left) = (source(self.vacant), 1);
        core::mem::replace(&mut self.vacant, register.next)
    }

    /// Lets `compute` write a ball to a new place. The limit on exponents also keeps their sums from wrapping.
    #[inline(always)]
    fn compute(
        &mut self,
        compute: impl FnOnce(&mut dyn Balls, &[Register], Place) -> Option<i64>,
    ) -> Result<Place, Interruption> {
        let place = self.store(Source::Ball);
        match compute(self.balls, &self.registers, place) {
            Some(exponent) if exponent.abs() + 2 < self.sweep.bounds.exponent => Ok(place),
            Some(_) => Err(Interruption::Unsuited),
            None => Err(Interruption::TooCoarse(self.depth)),
        }
    }

    #[inline(always)]
    fn release(&mut self, place: Place) {
        let register = &mut self.registers[place as usize];
        register.uses_left = register.uses_left.checked_sub(1).expect("each use is a reference");
        if register.uses_left == 0 {
            register.next = core::mem::replace(&mut self.vacant, place);
        }
    }

    #[inline(always)]
    fn apply(&mut self, kind: Kind, left: Place, right: Place) -> Result<Place, Interruption> {
        let place = self.compute(|balls, registers, out| {
            balls.apply(kind, out, &registers[left as usize].source, &registers[right as usize].source)
        })?;
        self.release(left);
        if kind.is_binary() {
            self.release(right);
        }
        Ok(place)
    }

    fn import(&mut self, ball: &Ball<Dyadic>) -> Result<Place, Interruption> {
        self.compute(|balls, _, out| balls.import(out, ball))
    }

    fn export(&self, place: Place) -> Result<Ball<Dyadic>, Interruption> {
        self.balls.export(&self.registers[place as usize].source).ok_or(Interruption::TooCoarse(self.depth))
    }

    fn refine(&mut self, root: &IsolatedRoot) -> Result<Place, Interruption> {
        let Sweep { bounds, watch, limbs, .. } = *self.sweep;
        let size = Magnitude::of(root.bracket().0.leading()).exponent();
        let q = size.checked_sub(64 * limbs as i64).ok_or(Interruption::Unsuited)?;
        let watch = Watch { keep_going: &|| watch(self.operations).is_ok(), max_precision: bounds.precision };
        match root.approximate(q, watch) {
            Ok(midpoint) => self.import(&Ball { midpoint, radius: Magnitude::power_of_two(q) }),
            Err(Error::Cancelled) => Err(Interruption::Failed(Error::Cancelled)),
            Err(_) => Err(Interruption::Unsuited),
        }
    }

    #[cold]
    fn pause(&mut self) -> Result<(), Interruption> {
        self.next_pause = self.operations + OPERATIONS_BETWEEN_WATCHES;
        if self.registers.len() > MAX_BYTES / (size_of::<Register>() + 8 * self.sweep.limbs + 24) {
            return Err(Interruption::Unsuited);
        }
        (self.sweep.watch)(self.operations).map_err(Interruption::Failed)
    }
}

impl Visitor for Machine<'_> {
    type Stop = Interruption;

    #[inline(always)]
    fn reuses(&self) -> bool {
        self.sweep.reuses
    }

    /// The other reference is most often a handle.
    #[inline(always)]
    fn repeats(&self, node: &Node) -> bool {
        node.references() <= 2 && node.kind() != Kind::Root
    }

    #[inline(always)]
    fn double(&mut self, x: f64) -> Place {
        self.store(|_| Source::Word(Word::of_double(x)))
    }

    #[inline(always)]
    fn short(&mut self, x: ShortFraction) -> Result<Place, Interruption> {
        let (top, bottom) = x.parts();
        Ok(self.store(|_| Source::Ratio(Word::of_integer(top), Word::of_integer(bottom as i64))))
    }

    #[inline(never)]
    fn constant(&mut self, constant: &Constant) -> Result<Place, Interruption> {
        match constant {
            Constant::Number(value) => {
                let value = value.as_rational().ok_or(Interruption::Unsuited)?;
                let top = self.compute(|balls, _, out| balls.import_exact(out, value.top()))?;
                if value.bottom().is_one() {
                    return Ok(top);
                }
                let bottom = self.compute(|balls, _, out| balls.import_exact(out, value.bottom()))?;
                self.apply(Kind::Div, top, bottom)
            }
            Constant::Algebraic(root) => self.refine(root),
            Constant::Undefined(_) => Err(Interruption::Unsuited),
        }
    }

    fn recall(&mut self, node: &Node, cached: &CachedBall) -> Result<Option<Place>, Interruption> {
        let is_accepted = (self.sweep.accept)(node, cached).ok_or(Interruption::Unsuited)?;
        is_accepted.then(|| self.import(cached.ball())).transpose()
    }

    #[inline(always)]
    fn operation(&mut self, node: &Node, left: Place, right: Place) -> Result<Place, Interruption> {
        (self.operations, self.depth) = (self.operations + 1, self.depth.max(node.depth()));
        if self.operations >= self.next_pause {
            self.pause()?;
        }
        if node.kind() == Kind::Root {
            if !(2..=self.sweep.max_root_degree).contains(&node.degree()) {
                return Err(Interruption::Unsuited);
            }
            let place = self.compute(|balls, registers, out| {
                balls.root(out, &registers[left as usize].source, node.degree())
            })?;
            self.release(left);
            return Ok(place);
        }
        self.apply(node.kind(), left, right)
    }

    #[inline(always)]
    fn on_doubles(&mut self, node: &Node, [x, y]: [f64; 2]) -> Option<Place> {
        let (top, bottom) = (Word::of_double(x), Word::of_double(y));
        // Used once, these are cheaper as they are.
        let source = match node.kind() {
            Kind::Div if y != 0.0 && self.repeats(node) => Source::Ratio(top, bottom),
            Kind::Root
                if x > 0.0 && y == 2.0 && node.references() == 1 && self.sweep.max_root_degree >= 2 =>
            {
                Source::Sqrt(top)
            }
            _ => return None,
        };
        self.operations += 1;
        Some(self.store(|_| source))
    }

    #[inline(always)]
    fn share(&mut self, place: Place, uses: u32) {
        self.registers[place as usize].uses_left = uses;
    }
}
