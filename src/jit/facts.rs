//! What is known of each place at one point of the code.

use std::collections::BTreeMap;

use cranelift_codegen::ir;

use crate::engine::code::bytecode::{Label, Place, Unused};
use crate::value::Kind;

/// How far memory is behind a register.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stale {
    Not,
    Payload,
    /// Memory holds some other scalar.
    Wholly,
}

/// A kind here is always plain: neither bad nor deferred.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fact<Register = ir::Value> {
    /// Memory holds the value, which is some scalar.
    Scalar,
    /// Memory holds the value.
    Stored(Kind),
    /// A register holds the value, and memory a scalar. If the value is on the heap it is *borrowed*: it is an item of
    /// another that is still alive, and its holder has not been counted.
    Held(Kind, Register, Stale),
}

impl<Register: Copy> Fact<Register> {
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Scalar => None,
            Self::Stored(kind) | Self::Held(kind, ..) => Some(kind),
        }
    }

    pub fn is_scalar(self) -> bool {
        self.kind().is_none_or(Kind::is_scalar)
    }

    pub fn is_borrowed(self) -> bool {
        matches!(self, Self::Held(kind, ..) if !kind.is_scalar())
    }

    fn shape(self) -> Fact<()> {
        match self {
            Self::Scalar => Fact::Scalar,
            Self::Stored(kind) => Fact::Stored(kind),
            Self::Held(kind, _, stale) => Fact::Held(kind, (), stale),
        }
    }
}

/// The facts that all ways to a label are made to agree on.
pub type Shape = BTreeMap<Place, Fact<()>>;

#[derive(Clone)]
pub struct Facts {
    pub origin: ir::Value,
    /// Of any other place, only that memory holds its value.
    pub places: BTreeMap<Place, Fact>,
    /// The head of the loop that this point is in, and the places that have changed since.
    pub round: Option<(Label, Vec<Place>)>,
}

impl Facts {
    pub fn new(origin: ir::Value) -> Self {
        Self { origin, places: BTreeMap::new(), round: None }
    }

    pub fn kind(&self, place: Place) -> Option<Kind> {
        self.places.get(&place)?.kind()
    }

    pub fn places_where(&self, test: impl Fn(Fact) -> bool) -> Vec<Place> {
        self.places.iter().filter(|(_, fact)| test(**fact)).map(|(&place, _)| place).collect()
    }

    /// Notes that a place has been written to.
    pub fn change(&mut self, place: Place, fact: Option<Fact>) {
        self.round.iter_mut().for_each(|(_, changed)| changed.push(place));
        match fact {
            Some(fact) => self.places.insert(place, fact),
            None => self.places.remove(&place),
        };
    }

    pub fn forget_unused(&mut self, unused: Unused) {
        self.places.retain(|&place, _| !unused.contains(place));
    }

    pub fn forget_slots_from(&mut self, first: i32) {
        self.places.retain(|place, _| place.slot().is_none_or(|slot| slot < first));
    }

    pub fn shape(&self) -> Shape {
        self.places.iter().map(|(&place, fact)| (place, fact.shape())).collect()
    }
}

/// What both ways can be made to agree on.
pub fn meet(this: &Shape, other: &Shape) -> Shape {
    let stale = |fact| if let Fact::Held(_, (), stale) = fact { Some(stale) } else { None };
    let both = |this: Fact<()>, other: Fact<()>| match this.kind().filter(|_| this.kind() == other.kind()) {
        Some(kind) => Some(
            stale(this).max(stale(other)).map_or(Fact::Stored(kind), |stale| Fact::Held(kind, (), stale)),
        ),
        None => (this.is_scalar() && other.is_scalar()).then_some(Fact::Scalar),
    };
    this.iter().filter_map(|(place, &fact)| Some((*place, both(fact, *other.get(place)?)?))).collect()
}
