//! An expression as a list of operations, so that drawing its random input is not timed with building it.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Sub};

use super::number::{Number, Operators, Sqrt};

/// A value of the expression that is being recorded.
#[derive(Clone, Copy)]
pub struct Term(u32);

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

#[derive(Clone, Copy)]
enum Step<Operand> {
    Whole(i64),
    Double(f64),
    Sqrt(Operand),
    Binary(Operator, Operand, Operand),
}

thread_local! {
    static STEPS: RefCell<Vec<Step<Term>>> = const { RefCell::new(Vec::new()) };
    static HELD: RefCell<Vec<Term>> = const { RefCell::new(Vec::new()) };
}

impl Term {
    fn new(step: Step<Self>) -> Self {
        STEPS.with_borrow_mut(|steps| {
            steps.push(step);
            Self(steps.len() as u32 - 1)
        })
    }

    pub fn whole(value: usize) -> Self {
        Self::new(Step::Whole(value as i64))
    }

    pub fn double(value: f64) -> Self {
        Self::new(Step::Double(value))
    }

    pub fn sqrt(self) -> Self {
        Self::new(Step::Sqrt(self))
    }

    /// Keeps a handle to the value beyond its last use.
    pub fn held(self) -> Self {
        HELD.with_borrow_mut(|held| held.push(self));
        self
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Term {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::new(Step::Binary(Operator::$trait, self, other))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

/// Where an operand is, and whether this is its last use.
#[derive(Clone, Copy)]
struct Read {
    slot: u32,
    last: bool,
}

pub struct Recording {
    /// Each with the slot for its result.
    steps: Vec<(Step<Read>, u32)>,
    slots: usize,
    root: usize,
}

/// Hands out slots from the last step to the first, so a value's first reader is its last use.
struct Slots {
    of_term: Vec<Option<u32>>,
    free: Vec<u32>,
    count: u32,
}

impl Slots {
    fn read(&mut self, term: Term) -> Read {
        let known = &mut self.of_term[term.0 as usize];
        let last = known.is_none();
        let slot = *known.get_or_insert_with(|| {
            self.free.pop().unwrap_or_else(|| {
                self.count += 1;
                self.count - 1
            })
        });
        Read { slot, last }
    }
}

impl Recording {
    pub fn of(expression: impl FnOnce() -> Term) -> Self {
        let root = expression();
        let recorded = STEPS.take();
        let mut slots = Slots { of_term: vec![None; recorded.len()], free: Vec::new(), count: 0 };
        let root = slots.read(root).slot as usize;
        for term in HELD.take() {
            slots.read(term);
        }
        let mut steps = Vec::with_capacity(recorded.len());
        for (index, step) in recorded.into_iter().enumerate().rev() {
            let Some(target) = slots.of_term[index] else { continue };
            slots.free.push(target);
            let step = match step {
                Step::Whole(value) => Step::Whole(value),
                Step::Double(value) => Step::Double(value),
                Step::Sqrt(a) => Step::Sqrt(slots.read(a)),
                Step::Binary(operator, a, b) => {
                    // In `x * x` the right operand is then the last use, and the left one is borrowed.
                    let b = slots.read(b);
                    Step::Binary(operator, slots.read(a), b)
                }
            };
            steps.push((step, target));
        }
        steps.reverse();
        Self { steps, slots: slots.count as usize, root }
    }

    /// The value, and the handles that are held. All else is consumed or dropped at its last use.
    pub fn build<T: Sqrt>(&self) -> (T, Vec<Option<T>>) {
        let mut values = Values::<T>(vec![None; self.slots]);
        for &(step, target) in &self.steps {
            let result = match step {
                Step::Whole(value) => T::whole(value),
                Step::Double(value) => T::double(value),
                Step::Sqrt(a) if a.last => values.take(a).sqrt(),
                Step::Sqrt(a) => values.get(a).sqrt(),
                Step::Binary(operator, a, b) => values.combine(operator, a, b),
            };
            values.0[target as usize] = Some(result);
        }
        (values.0[self.root].take().expect("the root was built"), values.0)
    }
}

struct Values<T>(Vec<Option<T>>);

impl<T: Number> Values<T> {
    fn get(&self, read: Read) -> &T {
        self.0[read.slot as usize].as_ref().expect("operands come first")
    }

    fn take(&mut self, read: Read) -> T {
        self.0[read.slot as usize].take().expect("operands come first")
    }

    #[inline]
    fn combine(&mut self, operator: Operator, a: Read, b: Read) -> T {
        match (a.last, b.last) {
            (true, true) => operator.consuming(self.take(a), self.take(b)),
            (true, false) => operator.consuming(self.take(a), self.get(b)),
            (false, false) => operator.borrowing(self.get(a), self.get(b)),
            (false, true) => {
                let result = operator.borrowing(self.get(a), self.get(b));
                self.take(b);
                result
            }
        }
    }
}

impl Operator {
    fn consuming<T: Operators<Right>, Right>(self, a: T, b: Right) -> T {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
        }
    }

    fn borrowing<T: Number>(self, a: &T, b: &T) -> T {
        match self {
            Self::Add => a.plus(b),
            Self::Sub => a.minus(b),
            Self::Mul => a.times(b),
            Self::Div => a.over(b),
        }
    }
}
