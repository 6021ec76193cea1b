//! Brings two elements into one tower.
//!
//! One tower is the host. Each generator of the other, from the bottom up, is found in the host or adjoined to it.
//! Its image is the same real number, so putting the images into the guest's polynomial keeps its value.

use alloc::borrow::Cow;

use smallvec::SmallVec;

use super::cyclotomic::field_of_cosines;
use super::element::Element;
use super::integer::{Whole, trimmed};
use super::isolated::scaled_root;
use super::prune::pruned;
use super::radical::radical;
use super::tower::{Alias, Extension, Field, Origin};
use crate::trusted::number::meter::{Failure, Meter, Metered};

/// Applies an operation to two elements of any towers.
#[inline]
pub(crate) fn in_one_tower<T>(
    x: &Element,
    y: &Element,
    meter: &mut Meter,
    operation: impl FnOnce(&Element, &Element, &mut Meter) -> Metered<T>,
) -> Metered<T> {
    if are_nested(x, y) {
        return operation(x, y, meter);
    }
    let [x, y] = joined(x, y, meter)?;
    operation(&x, &y, meter)
}

#[inline]
fn are_nested(x: &Element, y: &Element) -> bool {
    x.field().contains(y.field()) || y.field().contains(x.field())
}

fn joined<'a>(x: &'a Element, y: &'a Element, meter: &mut Meter) -> Metered<[Cow<'a, Element>; 2]> {
    let x = pruned(x, meter)?.map_or(Cow::Borrowed(x), Cow::Owned);
    let y = pruned(y, meter)?.map_or(Cow::Borrowed(y), Cow::Owned);
    if !are_nested(&x, &y)
        && let Some(base) = field_of_cosines([x.field(), y.field()], meter)?
    {
        match joined_over(&base, &x, &y, meter) {
            // The towers as they are may have a lower degree together.
            Err(Failure::Undecided) => {}
            both => return both.map(|both| both.map(Cow::Owned)),
        }
    }
    Ok(if are_nested(&x, &y) {
        [x, y]
    } else if x.field().rank() > y.field().rank() {
        let y = moved(&y, x.field(), meter)?;
        [x, Cow::Owned(y)]
    } else {
        [Cow::Owned(moved(&x, y.field(), meter)?), y]
    })
}

/// Both in one tower that begins with `base`.
fn joined_over(base: &Field, x: &Element, y: &Element, meter: &mut Meter) -> Metered<[Element; 2]> {
    let standing = |element: &Element| (element.field().contains(base), element.field().degree());
    let is_swapped = standing(x) < standing(y);
    let (first, second) = if is_swapped { (y, x) } else { (x, y) };
    let first = if first.field().contains(base) { first.clone() } else { moved(first, base, meter)? };
    let second = moved(second, if first.field().contains(base) { first.field() } else { base }, meter)?;
    Ok(if is_swapped { [second, first] } else { [first, second] })
}

/// The same value in the host, or in a tower built on it.
pub(super) fn moved(x: &Element, host: &Field, meter: &mut Meter) -> Metered<Element> {
    let mut embedding = Embedding { host: host.clone(), shared_depth: 0, images: SmallVec::new() };
    embedding.take_in(x.field(), meter)?;
    embedding.image(x.field(), x.top(), x.bottom(), meter)
}

struct Embedding {
    host: Field,
    /// The guest's steps up to here are the host's.
    shared_depth: usize,
    /// Those of its further generators. They lie in the host.
    images: SmallVec<[Element; 2]>,
}

impl Embedding {
    fn take_in(&mut self, guest: &Field, meter: &mut Meter) -> Metered<()> {
        let Some(step) = guest.last_step().filter(|_| !self.host.contains(guest)) else {
            self.shared_depth = guest.depth();
            return Ok(());
        };
        self.take_in(step.below(), meter)?;
        meter.charge(60)?;
        let image = match self.known_image(step) {
            Some(image) => image,
            None => self.new_image(step, meter)?,
        };
        if !self.host.contains(image.field()) {
            self.host = image.field().clone();
        }
        self.images.push(image);
        Ok(())
    }

    /// An alias in the host, or one step above it.
    fn known_image(&self, step: &Extension) -> Option<Element> {
        step.aliases.find(|alias| {
            let field = Field::upgrade(alias.step.as_ref())?;
            let is_next = |next: &Extension| next.below().is(&self.host) && next.power() <= step.power();
            (self.host.contains(&field) || field.last_step().is_some_and(is_next))
                .then(|| Element::new(&field, alias.top.clone(), alias.bottom.clone()))
        })
    }

    fn new_image(&self, step: &Extension, meter: &mut Meter) -> Metered<Element> {
        let image = match step.origin() {
            Origin::Radical => {
                let radicand = self.image(step.below(), step.rule(), &Whole::ONE, meter)?;
                radical(&self.host, &radicand, step.power() as u32, meter)?
            }
            Origin::Isolated { root, scale, monic } => scaled_root(&self.host, root, scale, monic, meter)?,
        };
        let image = image.reduced(meter)?;
        let top = image.top().iter().cloned().collect();
        let alias = Alias { step: image.field().downgrade(), top, bottom: image.bottom().clone() };
        step.aliases.insert(alias, |alias| alias.step.as_ref().is_none_or(|step| step.strong_count() > 0));
        Ok(image)
    }

    fn image(&self, guest: &Field, top: &[Whole], bottom: &Whole, meter: &mut Meter) -> Metered<Element> {
        let top = trimmed(top);
        let guest = guest.part(top.len());
        let Some(step) = guest.last_step().filter(|_| guest.depth() > self.shared_depth) else {
            return Ok(Element::new(guest, top.iter().cloned().collect(), bottom.clone()));
        };
        let generator = &self.images[guest.depth() - self.shared_depth - 1];
        let mut blocks = top.chunks(step.below().degree()).rev();
        let highest = self.image(step.below(), blocks.next().unwrap_or(&[]), bottom, meter)?;
        blocks.try_fold(highest, |value, block| {
            let value = value.product(generator, meter)?;
            match trimmed(block) {
                [] => Ok(value),
                block => value.sum(&self.image(step.below(), block, bottom, meter)?, meter),
            }
        })
    }
}
