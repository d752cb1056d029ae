//! Reading and writing values, with their counts of holders.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Type};

use super::demand::demanded_kind;
use super::facts::{Fact, Stale};
use super::helpers;
use super::translate::{TRUSTED, Translator};
use crate::engine::code::bytecode::{KindTest, Place};
use crate::value::layout::{HOLDERS, PAYLOAD};
use crate::value::{Kind, Tag, Value};

pub const VALUE_BYTES: i32 = size_of::<Value>() as i32;

/// An address and an offset from it.
pub type Location = (ir::Value, i32);

/// A value in registers.
#[derive(Clone, Copy)]
pub struct Parts {
    pub tag: ir::Value,
    /// In a float register if the value is known to be a Float.
    pub payload: ir::Value,
    /// What would be known of a place that held it.
    pub fact: Option<Fact>,
}

pub fn register_type(kind: Kind) -> Type {
    if kind == Kind::Float { F64 } else { I64 }
}

impl Translator<'_> {
    pub fn slot_address(&mut self, slot: i32) -> ir::Value {
        self.builder.ins().iadd_imm_s(self.facts.origin, i64::from(slot * VALUE_BYTES))
    }

    pub fn locate(&mut self, place: Place) -> Location {
        match place {
            Place::Slot(slot) => (self.facts.origin, slot * VALUE_BYTES),
            Place::Cell(value) | Place::Constant(value) => (self.address(value.as_ptr()), 0),
        }
    }

    pub fn pointer_to(&mut self, (address, offset): Location) -> ir::Value {
        self.builder.ins().iadd_imm_s(address, i64::from(offset))
    }

    pub fn field(&mut self, address: ir::Value, offset: i32) -> ir::Value {
        self.builder.ins().load(I64, TRUSTED, address, offset)
    }

    pub fn set_field(&mut self, address: ir::Value, offset: i32, value: ir::Value) {
        self.builder.ins().store(TRUSTED, value, address, offset);
    }

    pub fn load_parts(&mut self, (address, offset): Location) -> Parts {
        Parts { tag: self.field(address, offset), payload: self.field(address, offset + PAYLOAD), fact: None }
    }

    pub fn store_parts(&mut self, (address, offset): Location, parts: Parts) {
        self.set_field(address, offset, parts.tag);
        self.set_field(address, offset + PAYLOAD, parts.payload);
    }

    pub fn plain_parts(&mut self, kind: Kind, payload: ir::Value) -> Parts {
        Parts { tag: self.number(kind as i64), payload, fact: Some(Fact::Stored(kind)) }
    }

    fn fact(&self, place: Place) -> Option<Fact> {
        match (place, place.constant()) {
            (_, Some(value)) if value.is_plain(value.kind()) => Some(Fact::Stored(value.kind())),
            (_, Some(value)) => value.kind().is_scalar().then_some(Fact::Scalar),
            (Place::Slot(_), _)
                if self.unused().contains(place) && !self.facts.places.contains_key(&place) =>
            {
                Some(Fact::Scalar)
            }
            _ => self.facts.places.get(&place).copied(),
        }
    }

    pub fn is_scalar(&self, place: Place) -> bool {
        self.fact(place).is_some_and(Fact::is_scalar)
    }

    pub fn tag(&mut self, place: Place) -> ir::Value {
        if let Some(kind) = self.fact(place).and_then(Fact::kind) {
            return self.number(kind as i64);
        }
        let (address, offset) = self.locate(place);
        self.field(address, offset)
    }

    /// It does not count a holder.
    pub fn read(&mut self, place: Place) -> Parts {
        if let Some(Fact::Stored(kind)) = self.fact(place)
            && let Some(payload) = self.invariant_payload(place, kind)
        {
            return self.plain_parts(kind, payload);
        }
        match (self.fact(place), place.constant()) {
            (Some(Fact::Held(kind, payload, _)), _) => self.plain_parts(kind, payload),
            (Some(Fact::Stored(Kind::Float)), Some(value)) => {
                let payload = self.builder.ins().f64const(f64::from_bits(value.payload()));
                self.plain_parts(Kind::Float, payload)
            }
            (fact, Some(value)) => Parts {
                tag: self.number(value.tag().0 as i64),
                payload: self.number(value.payload() as i64),
                fact,
            },
            (Some(Fact::Stored(kind)), _) => {
                let (address, offset) = self.locate(place);
                let payload =
                    self.builder.ins().load(register_type(kind), TRUSTED, address, offset + PAYLOAD);
                self.plain_parts(kind, payload)
            }
            (fact, _) => {
                let location = self.locate(place);
                Parts { fact, ..self.load_parts(location) }
            }
        }
    }

    /// Fails unless the place holds a good value of this kind.
    pub fn expect(&mut self, place: Place, kind: Kind) {
        let known = self.fact(place).and_then(Fact::kind);
        if known == Some(kind) {
            return;
        }
        let passes = self.passes(place, KindTest::Plain(kind));
        self.require(passes);
        if place.constant().is_none() {
            if known.is_none() {
                self.predict(place, kind);
            }
            // If another kind was known, nothing from here on ever runs.
            self.facts.places.insert(place, Fact::Stored(kind));
        }
    }

    /// The payload of a good value of this kind; or it fails.
    pub fn payload(&mut self, place: Place, kind: Kind) -> ir::Value {
        self.expect(place, kind);
        let payload = self.read(place).payload;
        self.retype(payload, register_type(kind))
    }

    pub fn retype(&mut self, payload: ir::Value, wanted: Type) -> ir::Value {
        let is_right = self.builder.func.dfg.value_type(payload) == wanted;
        if is_right { payload } else { self.builder.ins().bitcast(wanted, MemFlagsData::new(), payload) }
    }

    /// As [`payload`](Self::payload), and the scalar stays in its register.
    pub fn scalar(&mut self, place: Place, kind: Kind) -> ir::Value {
        let payload = self.payload(place, kind);
        if let Some(fact @ Fact::Stored(_)) = self.facts.places.get_mut(&place) {
            *fact = Fact::Held(kind, payload, Stale::Not);
        }
        payload
    }

    /// Counts one more holder.
    pub fn retain(&mut self, parts: Parts) {
        let retain = |this: &mut Self| {
            let holders = this.field(parts.payload, HOLDERS);
            let holders = this.builder.ins().iadd_imm_s(holders, 1);
            this.set_field(parts.payload, HOLDERS, holders);
        };
        match parts.fact {
            Some(fact) if fact.is_scalar() => {}
            Some(_) => retain(self),
            None => {
                let is_heap = self.builder.ins().band_imm_s(parts.tag, Tag::HEAP as i64);
                self.either(is_heap, retain, |_| {});
            }
        }
    }

    /// Counts one holder less of what is at `location`, and leaves a scalar there. `fact` is what is known of it.
    pub fn release_at(&mut self, location: Location, fact: Option<Fact>) {
        let release = |this: &mut Self| {
            let block = this.field(location.0, location.1 + PAYLOAD);
            let holders = this.field(block, HOLDERS);
            let holders = this.builder.ins().iadd_imm_s(holders, -1);
            let is_last = this.not(holders);
            let free = |this: &mut Self| {
                let value = this.pointer_to(location);
                this.call_rarely(helpers::release as _, &[value]);
            };
            this.either(is_last, free, |this| {
                this.set_field(block, HOLDERS, holders);
                this.abandon(location);
            });
        };
        match fact {
            Some(Fact::Stored(kind)) if !kind.is_scalar() => release(self),
            Some(_) => {}
            None => {
                let tag = self.field(location.0, location.1);
                let is_heap = self.builder.ins().band_imm_s(tag, Tag::HEAP as i64);
                self.either(is_heap, release, |_| {});
            }
        }
    }

    /// Makes memory hold a scalar in this place.
    pub fn clear(&mut self, place: Place) {
        if self.fact(place).is_some_and(Fact::is_borrowed) {
            self.facts.change(place, Some(Fact::Scalar));
        } else if !self.is_scalar(place) {
            self.check_floats();
            self.end_borrowing();
            let location = self.locate(place);
            self.release_at(location, self.fact(place));
            self.facts.change(place, Some(Fact::Scalar));
        }
    }

    /// Before anything that may free a list: counts the holders that are only in registers.
    pub fn end_borrowing(&mut self) {
        for place in self.facts.places_where(Fact::is_borrowed) {
            self.check_floats();
            self.write_back(place);
        }
    }

    /// Turns what is at `location` into `nil`, without releasing it.
    pub fn abandon(&mut self, (address, offset): Location) {
        let nil = self.number(Kind::Null as i64);
        self.set_field(address, offset, nil);
    }

    /// Gives a place a good scalar.
    pub fn hold(&mut self, to: Place, kind: Kind, payload: ir::Value) {
        self.clear(to);
        let stale = match self.facts.places.get(&to) {
            Some(&(Fact::Stored(old) | Fact::Held(old, _, Stale::Not | Stale::Payload))) if old == kind => {
                Stale::Payload
            }
            _ => Stale::Wholly,
        };
        self.facts.change(to, Some(Fact::Held(kind, payload, stale)));
    }

    /// Gives a place a value whose holder has been counted.
    pub fn write(&mut self, to: Place, parts: Parts) {
        if let Some(kind) = parts.fact.and_then(Fact::kind).filter(|kind| kind.is_scalar()) {
            return self.hold(to, kind, parts.payload);
        }
        self.clear(to);
        let location = self.locate(to);
        self.store_parts(location, parts);
        self.facts.change(to, parts.fact);
    }

    /// Narrows a value to the kind that the next instructions are sure to ask of `to`, if they are; or fails.
    pub fn as_demanded(&mut self, to: Place, parts: Parts) -> Parts {
        let Some(kind) = demanded_kind(self.unit, self.at + 1, to).filter(|_| parts.fact.is_none()) else {
            return parts;
        };
        let fits = self.builder.ins().icmp_imm_s(IntCC::Equal, parts.tag, kind as i64);
        self.require(fits);
        let payload = self.retype(parts.payload, register_type(kind));
        self.plain_parts(kind, payload)
    }

    pub fn copy(&mut self, to: Place, from: Place) {
        let parts = self.read(from);
        self.retain(parts);
        self.write(to, parts);
    }

    /// Reads a value, whose place is about to be overwritten with no release.
    fn take(&mut self, from: Place) -> Parts {
        let parts = self.read(from);
        if !self.is_scalar(from) {
            let location = self.locate(from);
            self.abandon(location);
            self.facts.change(from, Some(Fact::Scalar));
        }
        parts
    }

    pub fn transfer(&mut self, to: Place, from: Place) {
        let parts = self.take(from);
        self.write(to, parts);
    }

    pub fn swap(&mut self, left: Place, right: Place) {
        let parts = [self.take(left), self.take(right)];
        self.write(left, parts[1]);
        self.write(right, parts[0]);
    }

    pub fn are_same(&mut self, left: Place, right: Place) -> ir::Value {
        let [left, right] = [left, right].map(|place| self.read(place));
        self.are_same_parts(left, right)
    }

    pub fn are_same_parts(&mut self, left: Parts, right: Parts) -> ir::Value {
        let payloads = [left, right].map(|parts| self.retype(parts.payload, I64));
        let tags = self.builder.ins().bxor(left.tag, right.tag);
        let payloads = self.builder.ins().bxor(payloads[0], payloads[1]);
        let differences = self.builder.ins().bor(tags, payloads);
        self.not(differences)
    }

    /// Brings memory up to date.
    pub fn write_back(&mut self, place: Place) {
        let Some(&Fact::Held(kind, payload, stale @ (Stale::Payload | Stale::Wholly))) =
            self.facts.places.get(&place)
        else {
            return;
        };
        let (address, offset) = self.locate(place);
        if stale == Stale::Wholly {
            let tag = self.number(kind as i64);
            self.set_field(address, offset, tag);
        }
        self.set_field(address, offset + PAYLOAD, payload);
        let parts = self.plain_parts(kind, payload);
        self.retain(parts);
        self.facts.places.insert(
            place,
            if kind.is_scalar() { Fact::Held(kind, payload, Stale::Not) } else { Fact::Stored(kind) },
        );
    }

    pub fn write_back_all(&mut self, is_wanted: impl Fn(Place) -> bool) {
        let places: Vec<_> = self.facts.places.keys().copied().filter(|&place| is_wanted(place)).collect();
        places.into_iter().for_each(|place| self.write_back(place));
    }

    /// Before a call that is sure to happen, across which no float register keeps its value.
    pub fn store_floats(&mut self) {
        for place in self.facts.places_where(|fact| matches!(fact, Fact::Held(Kind::Float, ..))) {
            self.write_back(place);
            self.facts.places.insert(place, Fact::Stored(Kind::Float));
        }
    }

    /// Before code that may read or change any variable.
    pub fn forget_cells(&mut self) {
        self.write_back_all(|place| matches!(place, Place::Cell(_)));
        self.facts.places.retain(|place, _| matches!(place, Place::Slot(_)));
        self.facts.round = None;
    }

    /// Moves the origin; or fails, if the stack has to grow first.
    pub fn shift(&mut self, slots: i32) {
        let origin = self.slot_address(slots);
        if slots > 0 {
            self.require_room(origin);
        }
        let renamed = |(place, fact)| {
            (if let Place::Slot(slot) = place { Place::Slot(slot - slots) } else { place }, fact)
        };
        self.facts.places = std::mem::take(&mut self.facts.places).into_iter().map(renamed).collect();
        self.facts.origin = origin;
        if slots != 0 {
            // A slot's name no longer means what it did at the head of the loop.
            self.facts.round.iter_mut().for_each(|(_, changed)| changed.extend((-256..256).map(Place::Slot)));
        }
    }

    pub fn require_room(&mut self, origin: ir::Value) {
        let limit = self.load(&self.machine.stack.limit);
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, origin, limit);
        self.fail_if(is_full);
    }
}
