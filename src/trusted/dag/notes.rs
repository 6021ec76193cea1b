//! What questions leave behind in a node. All of it is true of the node's value, whoever wrote it and when.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::cmp::Ordering;

use super::cached::CachedBall;
use super::node::{Handle, Kind, Node, Notes, Operand, Outlook};
use super::sync::Once;
use crate::trusted::bigfloat::Dyadic;
use crate::trusted::interval::Interval;
use crate::trusted::number::{Meter, Number, Rational};

/// Both parts together. An operation on such fractions takes a microsecond at most.
const CHEAP_WORDS: u64 = 24;

/// What comparing two known numbers may cost before the question is taken up in earnest, in rough nanoseconds.
const RECALL_COST: u64 = 2_000;

impl Node {
    fn notes_to_write(&self) -> &Notes {
        self.notes.get_or_init(Box::default)
    }

    /// Keeps the node's exact value, which later operations and questions use in its place.
    pub(crate) fn remember_number(&self, value: Number, meter: &mut Meter) {
        if self.kind() != Kind::Constant && self.known().is_none() {
            let is_cheap = value.as_rational().is_some_and(|x| x.words() <= CHEAP_WORDS);
            let value = Handle::from_number(value, meter);
            if let Operand::Node(leaf) = value.operand() {
                leaf.set_outlook(if is_cheap { Outlook::Cheap } else { Outlook::Open });
                if leaf.interval().is_unknown() {
                    leaf.narrow(self.interval());
                }
            }
            self.remember_value(value);
        }
    }

    /// The same for a value that has no history. It does nothing for any other.
    pub(crate) fn remember_value(&self, value: Handle) {
        if self.kind() != Kind::Constant && value.operand().is_leaf() {
            let interval = value.interval();
            self.narrow(interval);
            self.set_outlook(Outlook::Cheap);
            // A leaf that equals a double is recognised by its address, which an equal value must not share.
            let mut value = Some(if interval.is_point() { Handle::double(interval.lo) } else { value });
            let fresh = || {
                Box::new(Notes {
                    known: Once::initialized(value.take().expect("it runs once")),
                    ..Notes::default()
                })
            };
            let notes = self.notes.get_or_init(fresh);
            if let Some(value) = value {
                notes.known.call_once(|| value);
                self.forget_approximation();
            }
        }
    }

    #[inline]
    pub(crate) fn approximation(&self) -> Option<Arc<CachedBall>> {
        self.notes.get()?.remarks.lock().ball.clone()
    }

    /// Keeps the better of the old ball and this one.
    pub(crate) fn remember_approximation(&self, new: CachedBall) {
        let new = Arc::new(new);
        let mut remarks = self.notes_to_write().remarks.lock();
        if remarks.ball.as_ref().is_none_or(|old| new.ball().radius < old.ball().radius) {
            let old = remarks.ball.replace(new);
            drop((remarks, old));
        }
    }

    pub(crate) fn forget_approximation(&self) {
        let _dropped_unlocked = self.notes.get().and_then(|notes| notes.remarks.lock().ball.take());
    }

    /// Tightens the filter with another interval that contains the value. A race may lose some of the gain.
    pub(crate) fn narrow(&self, new: Interval) {
        if !new.is_unknown() {
            self.set_interval(new.intersect(self.interval()));
        }
    }

    fn class(&self) -> Option<Arc<()>> {
        self.notes.get()?.remarks.lock().class.clone()
    }

    fn is_proved_equal(&self, other: &Self) -> bool {
        self.class().is_some_and(|a| other.class().is_some_and(|b| Arc::ptr_eq(&a, &b)))
    }

    fn is_proved_below(&self, other: &Self) -> bool {
        let below = self.notes.get().and_then(|notes| notes.remarks.lock().below.clone());
        below.is_some_and(|below| other.class().is_some_and(|class| Arc::ptr_eq(&below, &class)))
    }

    fn remember_below(&self, other: &Self) {
        let class = other.notes_to_write().remarks.lock().class.get_or_insert_default().clone();
        self.notes_to_write().remarks.lock().below = Some(class);
    }

    fn join_class_of(&self, other: &Self) {
        let class = self.class().or_else(|| other.class()).unwrap_or_else(|| Arc::new(()));
        for node in [self, other] {
            node.notes_to_write().remarks.lock().class = Some(class.clone());
        }
    }
}

impl Operand<'_> {
    /// The value, if it is a fraction that needs no evaluation.
    pub(crate) fn known_fraction(self) -> Option<Rational> {
        match self.resolved() {
            Operand::Double(x) => Some(Dyadic::from_f64(x).into()),
            Operand::Short(x) => Some(x.into()),
            Operand::Node(node) => node.number()?.as_rational().cloned(),
        }
    }
}

impl Handle {
    /// The order, if it follows from what earlier questions found without long arithmetic. It needs the default
    /// floating-point mode.
    #[inline]
    pub(crate) fn recall_order(&self, other: &Self) -> Option<Ordering> {
        match (self.operand().resolved(), other.operand().resolved()) {
            (Operand::Short(x), Operand::Short(y)) => Some(x.compare(y)),
            (Operand::Node(x), Operand::Node(y)) => {
                if let Some((a, b)) = x.number().zip(y.number()).filter(|_| !core::ptr::eq(x, y)) {
                    let mut meter = Meter::new(&|| true);
                    meter.allow(RECALL_COST);
                    if let Ok(order) = a.compare(b, &mut meter) {
                        return Some(order);
                    }
                }
                let is_defined = || x.number().is_some() || !x.interval().is_unknown();
                if (core::ptr::eq(x, y) && is_defined()) || x.is_proved_equal(y) {
                    Some(Ordering::Equal)
                } else if x.is_proved_below(y) {
                    Some(Ordering::Less)
                } else {
                    y.is_proved_below(x).then_some(Ordering::Greater)
                }
            }
            _ => None,
        }
    }

    /// Keeps what follows from `self - other = gap`, which would be lost with the temporary that it was proved of.
    pub(crate) fn remember_gap(&self, other: &Self, gap: &Self) {
        let Some(gap) = gap.operand().known_fraction() else { return };
        let mut meter = Meter::new(&|| true);
        meter.allow(1_000_000);
        for (x, y, gap) in [(self, other, gap.clone()), (other, self, gap.negated())] {
            let Operand::Node(x) = x.operand() else { continue };
            if let Some(value) = y.operand().known_fraction().and_then(|y| y.sum(&gap, &mut meter).ok()) {
                x.remember_value(Self::rational(value));
            } else if let (Operand::Node(y), Ordering::Less) = (y.operand(), gap.sign()) {
                x.remember_below(y);
            }
        }
    }

    /// Spares later questions the proof that two values are equal. If one is known, so is the other.
    pub(crate) fn remember_equal(&self, other: &Self) {
        match (self.operand().resolved(), other.operand().resolved()) {
            (Operand::Node(lazy), value) if value.is_leaf() => lazy.remember_value(other.clone()),
            (value, Operand::Node(lazy)) if value.is_leaf() => lazy.remember_value(self.clone()),
            (Operand::Node(a), Operand::Node(b)) => a.join_class_of(b),
            _ => {}
        }
    }
}
