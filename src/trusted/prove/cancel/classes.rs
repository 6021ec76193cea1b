//! Expressions up to a rational factor and the order of their terms and factors, each stored once.

use alloc::rc::Rc;
use alloc::vec::Vec;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::scale::Multiplier;
use crate::trusted::tape::{Index, NOWHERE};

/// A class is numbered after all the classes that it is made of.
pub(super) type ClassId = u32;
pub(super) const ONE: ClassId = 0;

/// A multiple of a class. Zero is a multiple of [`ONE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Multiple {
    pub(super) class: ClassId,
    pub(super) scale: Multiplier,
}

impl Multiple {
    pub(super) const ZERO: Self = Self::number(Multiplier::ZERO);

    pub(super) const fn number(scale: Multiplier) -> Self {
        Self { class: ONE, scale }
    }

    pub(super) const fn of(class: ClassId) -> Self {
        Self { class, scale: Multiplier::ONE }
    }

    #[inline]
    pub(super) fn negated_if(self, condition: bool) -> Self {
        Self { scale: self.scale.negated_if(condition), ..self }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Class {
    /// Equal to nothing but itself.
    Opaque,
    /// An odd factor that did not fit into the scale of its product.
    Integer(i64),
    Abs(ClassId),
    Root(Multiple, u32),
    Sum(Rc<[Multiple]>),
    Product(Rc<[(ClassId, i64)]>),
}

/// What the tape has shown of a class.
#[derive(Clone, Copy)]
pub(super) struct Exemplar {
    /// The first entry that is a multiple of the class.
    pub(super) entry: Index,
    pub(super) is_negative: Option<bool>,
}

/// Bounds the memory, in classes and their terms or factors. Classes past it are opaque.
const CAPACITY: usize = 1 << 22;

pub(super) struct Classes {
    classes: Vec<(Class, Exemplar)>,
    places: HashMap<Class, ClassId>,
    count: ClassId,
    size: usize,
}

impl Classes {
    pub(super) fn new(expected: usize) -> Self {
        let one = (Class::Opaque, Exemplar { entry: NOWHERE, is_negative: Some(false) });
        let mut classes = Vec::with_capacity(expected.min(CAPACITY) + 1);
        classes.push(one);
        Self { classes, places: HashMap::with_capacity(expected.min(CAPACITY / 4)), count: 1, size: 0 }
    }

    #[inline]
    pub(super) fn get(&self, class: ClassId) -> &Class {
        self.classes.get(class as usize).map_or(&Class::Opaque, |stored| &stored.0)
    }

    #[inline]
    pub(super) fn witness(&mut self, class: ClassId) -> Option<&mut Exemplar> {
        self.classes.get_mut(class as usize).map(|stored| &mut stored.1)
    }

    pub(super) fn intern(&mut self, class: Class) -> ClassId {
        let has_room = self.size < CAPACITY;
        if !matches!(class, Class::Opaque) {
            match self.places.entry(class.clone()) {
                Entry::Occupied(place) => return *place.get(),
                Entry::Vacant(place) if has_room => drop(place.insert(self.count)),
                Entry::Vacant(_) => {}
            }
        }
        if has_room {
            self.size += match &class {
                Class::Sum(terms) => 2 + terms.len() / 2,
                Class::Product(factors) => 2 + factors.len() / 4,
                _ => 1,
            };
            self.classes.push((class, Exemplar { entry: NOWHERE, is_negative: None }));
        }
        self.count = self.count.checked_add(1).expect("a tape has fewer classes than can be numbered");
        self.count - 1
    }
}
