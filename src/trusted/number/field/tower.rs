//! Towers of extensions, and what each step remembers.
//!
//! A step owns only the steps below it. All that it remembers is held weakly, so a tower goes with its last element.

use alloc::sync::{Arc, Weak};
use core::cmp::Reverse;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use spin::Mutex;

use super::integer::{Coordinates, Whole};
use super::recent::Recent;
use crate::trusted::bigfloat::{Ball, Dyadic};
use crate::trusted::interval::Enclosure;
use crate::trusted::number::meter::{Failure, Metered};
use crate::trusted::polynomial::IsolatedRoot;

/// A dense product in this degree takes milliseconds, and an inverse far longer. Beyond it lie the sums of many
/// unrelated roots, which need a sparse form.
pub(crate) const MAX_DEGREE: usize = 256;
/// Nanoseconds for making a step and dropping it.
pub(super) const STEP_COST: u64 = 400;

/// The steps made from one field, with their fingerprints. A root that is taken twice gives the same tower.
type Children = Recent<(u64, Weak<Extension>), 64>;

static FIRST_STEPS: Children = Children::new();
static STEPS_MADE: AtomicUsize = AtomicUsize::new(0);

/// The fractions, or the top of a tower. Its basis is the products of powers of the generators, with the lowest
/// generator running fastest: so a vector over a lower part of the tower is also a vector over the whole.
#[derive(Clone, Debug)]
pub(crate) struct Field(Option<Arc<Extension>>);

/// Which real number a generator is.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// The positive root of the rule, which is a positive element of the field below.
    Radical,
    /// `scale * root`. Its minimal polynomial over the fractions is `monic`, and the rule is a factor of that.
    Isolated { root: Arc<IsolatedRoot>, scale: Whole, monic: Arc<[Whole]> },
}

/// What defines a step.
#[derive(Debug)]
pub(super) struct Adjunction {
    pub(super) origin: Origin,
    /// At least 2.
    pub(super) power: usize,
    /// The generator to that power, as a vector over the new basis with no zeros at its end. As a polynomial over
    /// the real numbers, the equation has no repeated root.
    pub(super) rule: Coordinates,
}

/// An element of another tower that equals a generator.
#[derive(Debug)]
pub(super) struct Alias {
    /// `None` for the fractions.
    pub(super) step: Option<Weak<Extension>>,
    pub(super) top: Coordinates,
    pub(super) bottom: Whole,
}

/// A root of a polynomial that was found in a field.
#[derive(Debug)]
pub(super) struct KnownRoot {
    pub(super) monic: Arc<[Whole]>,
    pub(super) top: Coordinates,
    pub(super) bottom: Whole,
}

/// One step of a tower.
#[derive(Debug)]
pub(crate) struct Extension {
    below: Field,
    adjunction: Adjunction,
    degree: usize,
    depth: usize,
    /// The most bits in a rule, summed over the tower.
    height: u64,
    fingerprint: u64,
    /// How many steps were made before it.
    serial: usize,
    pub(super) enclosure: Enclosure,
    /// The best ball around the generator so far, and the precision that it was computed at.
    pub(super) ball: Mutex<Option<(u64, Arc<Ball<Dyadic>>)>>,
    pub(super) aliases: Recent<Alias, 12>,
    pub(super) known_roots: Recent<KnownRoot, 64>,
    children: Children,
}

impl Extension {
    #[inline]
    pub(crate) fn below(&self) -> &Field {
        &self.below
    }

    #[inline]
    pub(crate) fn origin(&self) -> &Origin {
        &self.adjunction.origin
    }

    /// The least power of the generator that is not in the basis.
    #[inline]
    pub(crate) fn power(&self) -> usize {
        self.adjunction.power
    }

    /// The coefficients of that power. For a radical they are its radicand's.
    #[inline]
    pub(crate) fn rule(&self) -> &[Whole] {
        &self.adjunction.rule
    }

    #[inline]
    pub(crate) fn is_radical(&self) -> bool {
        matches!(self.origin(), Origin::Radical)
    }
}

impl Field {
    pub(crate) const RATIONALS: Self = Self(None);

    #[inline]
    pub(crate) fn last_step(&self) -> Option<&Extension> {
        self.0.as_deref()
    }

    /// The length of the basis. The true degree is less if a rule is reducible.
    #[inline]
    pub(crate) fn degree(&self) -> usize {
        self.last_step().map_or(1, |step| step.degree)
    }

    /// The number of steps.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.last_step().map_or(0, |step| step.depth)
    }

    #[inline]
    pub(crate) fn height(&self) -> u64 {
        self.last_step().map_or(0, |step| step.height)
    }

    /// The lower parts of the tower, from the whole down to the first step.
    pub(crate) fn levels(&self) -> impl Iterator<Item = (&Self, &Extension)> {
        let first = self.last_step().map(|step| (self, step));
        core::iter::successors(first, |(_, step)| Some((&step.below, step.below.last_step()?)))
    }

    /// The lowest part of the tower whose basis has at least this length.
    #[inline]
    pub(super) fn part(&self, len: usize) -> &Self {
        let mut field = self;
        while let Some(step) = field.last_step().filter(|step| step.below.degree() >= len) {
            field = &step.below;
        }
        field
    }

    #[inline]
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    /// Whether the other tower is a lower part of this one, or all of it.
    #[inline]
    pub(crate) fn contains(&self, other: &Self) -> bool {
        self.part(other.degree()).is(other)
    }

    /// Of two towers, the higher in rank takes in the other. So values gather in one tower, with short rules,
    /// and stay where most has been found out.
    pub(super) fn rank(&self) -> impl Ord {
        (self.degree(), Reverse((self.height(), self.last_step().map(|step| step.serial))))
    }

    pub(super) fn downgrade(&self) -> Option<Weak<Extension>> {
        self.0.as_ref().map(Arc::downgrade)
    }

    #[inline]
    pub(super) fn upgrade(step: Option<&Weak<Extension>>) -> Option<Self> {
        step.map_or(Some(Self::RATIONALS), |step| Some(Self(Some(step.upgrade()?))))
    }

    /// This step, if it was made lately and is still in use.
    pub(super) fn known_extension(&self, adjunction: &Adjunction) -> Option<Self> {
        let wanted = self.fingerprint(adjunction);
        self.children().find(|(fingerprint, step)| {
            let step = (*fingerprint == wanted).then(|| step.upgrade())??;
            step.adjunction.is(adjunction).then_some(Self(Some(step)))
        })
    }

    /// Adds a step, whose generator lies in `enclosure`.
    pub(super) fn extended(&self, adjunction: Adjunction, enclosure: Enclosure) -> Metered<Self> {
        let degree = self.degree().saturating_mul(adjunction.power);
        if degree > MAX_DEGREE {
            return Err(Failure::Undecided);
        }
        let fingerprint = self.fingerprint(&adjunction);
        let step = Arc::new(Extension {
            below: self.clone(),
            degree,
            depth: self.depth() + 1,
            height: adjunction.rule.iter().map(Whole::bits).fold(0, u64::max).saturating_add(self.height()),
            fingerprint,
            serial: STEPS_MADE.fetch_add(1, Relaxed),
            adjunction,
            enclosure,
            ball: Mutex::new(None),
            aliases: Recent::new(),
            known_roots: Recent::new(),
            children: Recent::new(),
        });
        self.children().insert((fingerprint, Arc::downgrade(&step)), |(_, step)| step.strong_count() > 0);
        Ok(Self(Some(step)))
    }

    fn children(&self) -> &Children {
        self.last_step().map_or(&FIRST_STEPS, |step| &step.children)
    }

    fn fingerprint(&self, adjunction: &Adjunction) -> u64 {
        let digest = |a: &Whole| a.short().map_or_else(|| a.bits(), |value| value as u64);
        let position = match &adjunction.origin {
            Origin::Radical => 0,
            Origin::Isolated { root, .. } => {
                root.bracket().0.leading().map_or(0, |x| x.bits >> 40 | u64::from(x.negative) << 32)
            }
        };
        let parts = adjunction.rule.iter().map(digest).chain([adjunction.power as u64, position]);
        parts.fold(self.last_step().map_or(0, |step| step.fingerprint), |hash, part| {
            (hash.rotate_left(23) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    }
}

impl Adjunction {
    /// Whether both give the same number and the same rule, over one field.
    pub(super) fn is(&self, other: &Self) -> bool {
        let has_same_origin = match (&self.origin, &other.origin) {
            (Origin::Radical, Origin::Radical) => true,
            (Origin::Isolated { root: a, scale: s, .. }, Origin::Isolated { root: b, scale: t, .. }) => {
                s == t && a.definition() == b.definition()
            }
            _ => false,
        };
        has_same_origin && self.power == other.power && self.rule == other.rule
    }
}
