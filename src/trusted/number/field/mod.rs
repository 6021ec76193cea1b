//! Real number fields, as towers of extensions.
//!
//! Each step of a tower adjoins a *generator*: one particular real number, with a *rule* that writes one of its
//! powers in lower ones, over the steps below. An [`Element`] is a polynomial in the generators, and stands for
//! that polynomial's value.
//!
//! **No rule is assumed to be irreducible.** The rules are true of the generators, so sums and products have the
//! right values, and a zero vector is zero. Any other vector is called non-zero only when a ball excludes zero or
//! its [`inverse`] is found, and that search splits a reducible rule where it meets one. So a root that was in
//! the field already, but was not found there, costs time and nothing else.
//!
//! **Conjugates are never mixed up**, because a generator's value comes from its [`Origin`] and not from its rule.
//! Where a guess is offered in place of a root, [`radical`] and [`isolated`] check its equation and its position.

mod approximate;
mod cyclotomic;
mod element;
mod integer;
mod inverse;
mod isolated;
mod join;
mod monic;
mod multiply;
mod norm;
mod prune;
mod radical;
mod recent;
mod sign;
#[cfg(test)]
mod tests;
mod tower;

pub(crate) use cyclotomic::{cosine_sum, cyclotomic_denominator, cyclotomic_field};
pub(crate) use element::Element;
pub(crate) use integer::Whole;
pub(crate) use isolated::isolated_root;
pub(crate) use join::in_one_tower;
pub(crate) use monic::Monic;
pub(crate) use radical::positive_root;
pub(crate) use tower::{Extension, Field, MAX_DEGREE, Origin};
