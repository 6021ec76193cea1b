//! Sums with their terms collected.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::Allowance;
use super::classes::{Class, Classes, Multiple};
use super::scale::Multiplier;

/// A sum being gathered. Its buffers serve one sum after another.
#[derive(Default)]
pub(super) struct Sum {
    terms: Vec<Multiple>,
    /// Terms that are sums themselves. The newest is opened first, so that it can cancel unopened.
    inner: BinaryHeap<Multiple>,
    collected: Vec<Multiple>,
}

impl Sum {
    #[inline]
    pub(super) fn add(&mut self, term: Multiple, classes: &Classes) {
        if matches!(classes.get(term.class), Class::Sum(_)) {
            self.inner.push(term);
        } else if !term.scale.is_zero() {
            self.terms.push(term);
        }
    }

    pub(super) fn finish(&mut self, classes: &mut Classes, allowance: &mut Allowance) -> Multiple {
        self.open_inner_sums(classes, allowance);
        self.terms.sort_unstable_by_key(|term| (term.class, term.scale.abs()));
        self.collected.clear();
        for like_terms in self.terms.chunk_by(|a, b| a.class == b.class) {
            collect(like_terms, &mut self.collected);
        }
        self.terms.clear();
        let last = match self.collected[..] {
            [] => return Multiple::ZERO,
            [term] => return term,
            [.., last] => last.scale,
        };
        // Taking out the last coefficient makes multiples of one sum meet. Its sign can always be taken.
        let divided = |term: &Multiple| Some(Multiple { scale: term.scale.times(last.inverse())?, ..*term });
        let scale =
            if last.abs() != Multiplier::ONE && self.collected.iter().all(|term| divided(term).is_some()) {
                self.collected.iter_mut().for_each(|term| *term = divided(term).unwrap_or(*term));
                last
            } else {
                self.collected.iter_mut().for_each(|term| *term = term.negated_if(last.is_negative()));
                Multiplier::ONE.negated_if(last.is_negative())
            };
        Multiple { class: classes.intern(Class::Sum(self.collected[..].into())), scale }
    }

    fn open_inner_sums(&mut self, classes: &Classes, allowance: &mut Allowance) {
        while let Some(mut sum) = self.inner.pop() {
            while let Some(next) = self.inner.peek().filter(|next| next.class == sum.class)
                && let Some(scale) = sum.scale.plus(next.scale)
            {
                sum.scale = scale;
                self.inner.pop();
            }
            // Opening multiples that are too large to add up would double the work at every level.
            if self.inner.peek().is_some_and(|next| next.class == sum.class) {
                self.terms.push(sum);
                while self.inner.peek().is_some_and(|next| next.class == sum.class) {
                    self.terms.extend(self.inner.pop());
                }
                continue;
            }
            let scaled = |term: &Multiple| Some(Multiple { scale: term.scale.times(sum.scale)?, ..*term });
            match classes.get(sum.class) {
                _ if sum.scale.is_zero() => {}
                Class::Sum(terms)
                    if allowance.take(terms.len()) && terms.iter().all(|term| scaled(term).is_some()) =>
                {
                    terms.iter().filter_map(scaled).for_each(|term| self.add(term, classes));
                }
                _ => self.terms.push(sum),
            }
        }
    }
}

/// Adds up multiples of one class, sorted by magnitude. If the total does not fit, opposite ones still cancel.
fn collect(like_terms: &[Multiple], collected: &mut Vec<Multiple>) {
    let start = collected.len();
    for equals in like_terms.chunk_by(|a, b| a.scale.abs() == b.scale.abs()) {
        let count: isize = equals.iter().map(|term| if term.scale.is_negative() { -1 } else { 1 }).sum();
        let term = Multiple { scale: equals[0].scale.abs().negated_if(count < 0), ..equals[0] };
        collected.extend(core::iter::repeat_n(term, count.unsigned_abs()));
    }
    if collected.len() > start + 1
        && let Some(scale) =
            collected[start..].iter().try_fold(Multiplier::ZERO, |sum, term| sum.plus(term.scale))
    {
        let class = like_terms[0].class;
        collected.truncate(start);
        collected.extend((!scale.is_zero()).then_some(Multiple { class, scale }));
    }
}
