//! Constant keys of Maps. Where only one shape has been met, a field is a check of that and an indexed load or store.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder};

use super::helpers;
use super::translate::Translator;
use crate::engine::code::bytecode::Place;
use crate::engine::code::inline_cache::{Field, FieldCache};
use crate::value::Kind;
use crate::value::layout::KEYS;

impl Translator<'_> {
    fn has_shape(&mut self, map: ir::Value, field: &Field) -> ir::Value {
        let keys = self.header_field(map, KEYS);
        self.builder.ins().icmp_imm_s(IntCC::Equal, keys, field.shape.identity() as i64)
    }

    pub fn get_field(&mut self, cache: &FieldCache, to: Place, from: Place) {
        let Some(field) = cache.only_field() else {
            self.end_borrowing();
            self.expect(from, Kind::Map);
            let cache = self.address(cache);
            self.call_directly(helpers::get_field as _, &[to, from], Some(cache));
            return self.facts.change(to, None);
        };
        cache.note_built_in();
        let map = self.payload(from, Kind::Map);
        let has_shape = self.has_shape(map, field);
        self.require(has_shape);
        let slot = self.number(field.slot as i64);
        let element = self.element(map, slot);
        self.look_at(to, element);
    }

    pub fn put_field(&mut self, cache: &FieldCache, subject: Place, item: Place) {
        let (map, address) = (self.payload(subject, Kind::Map), self.address(cache));
        let Some(field) = cache.only_field().filter(|field| field.grown.is_none()) else {
            return self.call_directly(helpers::put_field as _, &[subject, item], Some(address));
        };
        // Another shape is sent the slow way, as if there were no room.
        let (parts, has_shape) = (self.unmarked(item), self.has_shape(map, field));
        let (slot, nowhere) = (self.number(field.slot as i64), self.number(-1));
        let checked = self.builder.ins().select(has_shape, slot, nowhere);
        let store = |this: &mut Self| {
            this.retain(parts);
            let element = this.element(map, slot);
            this.release_at(element, None);
            this.store_parts(element, parts);
        };
        self.change(map, checked, store, |this| {
            this.call_on_places(helpers::put_field as _, &[subject, item], Some(address))
        });
    }
}
