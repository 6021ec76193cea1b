//! Evaluates entries one after another, holding each value until its last use.

use alloc::vec;
use alloc::vec::Vec;
use core::any::TypeId;

use super::confirm::Witness;
use super::{Job, Run};
use crate::error::Error;
use crate::trusted::bigfloat::{Arithmetic, Backend, Ball, Dyadic, Magnitude, RootKind, Tolerance, Tuned};
use crate::trusted::polynomial::{IsolatedRoot, Watch};
use crate::trusted::tape::{Index, Leaf, Op};

/// The watcher is called after about this many bits of results, a few tens of microseconds.
const BITS_BETWEEN_WATCHES: u64 = 1 << 18;

pub(super) type Computed<F> = Option<Ball<F>>;

/// What all workers on one job read.
pub(super) struct Context<'a, B: Backend> {
    backend: &'a B,
    job: &'a Job<'a>,
    /// The leaves that need no work, converted once.
    leaves: Vec<Computed<B::Float>>,
    /// The last entry that uses each entry, or zero.
    last_use: Vec<Index>,
}

impl<'a, B: Backend> Context<'a, B> {
    pub(super) fn new(backend: &'a B, job: &'a Job<'a>) -> Self {
        let import = |leaf: &Leaf| match leaf {
            Leaf::Exact(value) => Some(Ball::exact(backend.import(value))),
            Leaf::Cached(ball) => Some(ball.convert(|midpoint| backend.import(midpoint))),
            Leaf::Algebraic(_) => None,
        };
        let mut last_use = vec![0; job.tape.len()];
        for (index, op) in job.tape.ops.iter().enumerate() {
            op.children().for_each(|child| last_use[child as usize] = index as Index);
        }
        Self { backend, job, leaves: job.tape.leaves.iter().map(import).collect(), last_use }
    }

    /// An operand's ball. That of a double is made in `room`.
    #[inline(always)]
    fn fetch<'v>(
        &'v self,
        index: Index,
        registers: &'v [Computed<B::Float>],
        store: &'v impl Store<B::Float>,
        room: &'v mut Computed<B::Float>,
    ) -> Option<&'v Ball<B::Float>> {
        match self.job.tape.op(index) {
            Op::Double(x) => Some(room.insert(Ball::exact(self.backend.import(&Dyadic::from_f64(x))))),
            Op::Leaf(leaf) if self.leaves[leaf as usize].is_some() => self.leaves[leaf as usize].as_ref(),
            _ => store.foreign(index).unwrap_or_else(|| &registers[store.register(index) as usize]).as_ref(),
        }
    }
}

/// Where a worker finds values and leaves its own.
pub(super) trait Store<F> {
    /// The register that holds an entry's value.
    fn register(&self, index: Index) -> u32;

    fn set_register(&mut self, index: Index, register: u32);

    /// The value of an entry that another task computed.
    fn foreign(&self, index: Index) -> Option<&Computed<F>>;

    /// Takes the value if another task needs it, and else gives it back.
    fn publish(&mut self, index: Index, value: Computed<F>) -> Option<Computed<F>>;
}

pub(super) struct Worker<'a, B: Backend> {
    context: &'a Context<'a, B>,
    arithmetic: Arithmetic<'a, B>,
    registers: Vec<Computed<B::Float>>,
    free_registers: Vec<u32>,
    unreported: (usize, u64),
    pub(super) run: Run,
}

impl<'a, B: Backend> Worker<'a, B> {
    pub(super) fn new(context: &'a Context<'a, B>) -> Self {
        Self {
            context,
            arithmetic: Arithmetic::new(context.backend, context.job.bounds),
            registers: Vec::new(),
            free_registers: Vec::new(),
            unreported: (0, 0),
            run: Run::default(),
        }
    }

    /// Evaluates the given entries, in increasing order. Constants need not be among them.
    pub(super) fn evaluate(
        &mut self,
        entries: impl Iterator<Item = Index>,
        store: &mut impl Store<B::Float>,
    ) -> Result<(), Error> {
        let Context { job, last_use, .. } = self.context;
        let mut keep = job.keep;
        for index in entries {
            self.unreported.0 += 1;
            if job.tape.is_constant(index) && index != job.tape.root() {
                continue;
            }
            let value = self.compute(index, store)?;
            if let Some(ball) = &value {
                if keep.first().is_some_and(|&next| next < index) {
                    keep = &keep[keep.partition_point(|&kept| kept < index)..];
                }
                self.report(index, ball, keep.first() == Some(&index))?;
            }

            let mut previous = index;
            for child in job.tape.op(index).children().filter(|&c| core::mem::replace(&mut previous, c) != c)
            {
                if last_use[child as usize] == index
                    && !job.tape.is_constant(child)
                    && store.foreign(child).is_none()
                {
                    self.registers[store.register(child) as usize] = None;
                    self.free_registers.push(store.register(child));
                }
            }
            if last_use[index as usize] != 0
                && let Some(value) = store.publish(index, value)
            {
                let register = self.free_registers.pop().unwrap_or_else(|| {
                    self.registers.push(None);
                    self.registers.len() as u32 - 1
                });
                self.registers[register as usize] = value;
                store.set_register(index, register);
            }
        }
        Ok(())
    }

    #[inline]
    fn report(&mut self, index: Index, ball: &Ball<B::Float>, keep: bool) -> Result<(), Error> {
        let Context { backend, job, .. } = self.context;
        if job.enclose {
            self.run.enclosures.push((index, ball.enclosure(*backend)));
        }
        if index == job.tape.root() {
            self.run.root = Some(ball.convert(|midpoint| backend.export(midpoint)));
        } else if keep {
            self.run.kept.push((index, ball.convert(|midpoint| backend.export(midpoint))));
        }
        self.run.largest_precision = self.run.largest_precision.max(self.arithmetic.precision);
        self.unreported.1 += self.arithmetic.precision + 256;
        if self.unreported.1 >= BITS_BETWEEN_WATCHES {
            (job.watch)(core::mem::take(&mut self.unreported).0)?;
        }
        Ok(())
    }

    #[inline]
    fn compute(&mut self, index: Index, store: &impl Store<B::Float>) -> Result<Computed<B::Float>, Error> {
        let job = self.context.job;
        let (op, tolerance) = (job.tape.op(index), job.precision.tolerance(index as usize));
        if let Op::Leaf(leaf) = op
            && let Leaf::Algebraic(root) = &job.tape.leaves[leaf as usize]
        {
            return self.refine(root, tolerance);
        }

        let (mut left_double, mut right_double) = (None, None);
        let (context, registers) = (self.context, &self.registers[..]);
        let [left, right] = op.operands();
        let Some(x) = context.fetch(left.unwrap_or(index), registers, store, &mut left_double) else {
            return Ok(None);
        };
        let y = match right {
            Some(right) => context.fetch(right, registers, store, &mut right_double),
            None => Some(x),
        };
        let Some(y) = y else { return Ok(None) };
        let arithmetic = &mut self.arithmetic;
        let outcome = match op {
            Op::Double(_) | Op::Leaf(_) => Ok(Some(x.clone())),
            Op::Neg(_) => Ok(Some(arithmetic.neg(x.clone()))),
            Op::Abs(_) => Ok(Some(arithmetic.abs(x.clone()))),
            Op::Add(..) => arithmetic.add(x, y, tolerance),
            Op::Sub(..) => arithmetic.sub(x, y, tolerance),
            Op::Mul(..) => arithmetic.mul(x, y, tolerance),
            Op::Div(..) => arithmetic.div(x, y, tolerance),
            Op::Root(_, degree) => arithmetic.root(x, degree, RootKind::Direct, tolerance),
            Op::InverseRoot(_, degree) => arithmetic.root(x, degree, RootKind::Inverse, tolerance),
        };
        Ok(outcome?)
    }

    fn refine(&mut self, root: &IsolatedRoot, tolerance: Tolerance) -> Result<Computed<B::Float>, Error> {
        let size = Magnitude::of(root.bracket().0.leading()).exponent();
        let q = match tolerance {
            Tolerance::Absolute(q) => q,
            Tolerance::Relative(bits) => size - bits as i64,
        };
        let Job { bounds, watch, .. } = self.context.job;
        self.arithmetic.precision = size.saturating_sub(q).max(0) as u64;
        if self.arithmetic.precision > bounds.precision {
            return Err(bounds.precision_exceeded().into());
        }
        let watch = Watch { keep_going: &|| watch(0).is_ok(), max_precision: bounds.precision };
        let ball = Ball { midpoint: root.approximate(q, watch)?, radius: Magnitude::power_of_two(q) };
        let Context { backend, job, .. } = *self.context;
        if TypeId::of::<B>() != TypeId::of::<Tuned>() {
            Witness { backend, bounds: job.bounds, watch: &|| (job.watch)(0) }.confirm(root, &ball)?;
        }
        Ok(Some(ball.convert(|midpoint| backend.import(midpoint))))
    }
}
