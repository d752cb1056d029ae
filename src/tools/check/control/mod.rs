//! The built-ins whose effect depends on the code or the count that they are given, not on their signature alone.

mod branches;
mod loops;
mod scopes;

use super::flow::{End, Flow, Run};
use super::mistakes::free_letters;
use super::slot::{Slot, list_of};
use super::state::{Base, State};
use super::variables::Variables;
use crate::source::Diagnostic;
use crate::value::{Kinds, Word};

impl Flow<'_> {
    /// Tells whether the word is one of these. Its arguments have left the stack.
    pub fn control(&mut self, word: &Word, arguments: &[Slot], state: &mut State, run: &mut Run) -> bool {
        match (word.name(), arguments) {
            ("eval", [code]) => self.evaluate_in_place(word, code, state, run),
            ("call" | "do_obj" | "do_obj*", [_]) => self.evaluate_in_place(word, &Slot::ANY, state, run),
            ("dip" | "keep", [aside, code]) => {
                state.extend((word.name() == "keep").then(|| aside.clone()));
                self.evaluate(code, state, End::Sealed);
                state.push(aside.clone());
            }
            ("both", [first, second, code]) => {
                for argument in [first, second] {
                    state.push(argument.clone());
                    self.evaluate(code, state, End::Sealed);
                }
            }
            ("break" | "continue", _) => self.jump(word.name() == "break", state),
            ("exit", _) => {
                self.context.graph.leave(state.point);
                (self.context.has_exited, state.is_live) = (true, false);
            }
            ("halt" | "fail" | "quit" | "exit_with", _) => state.is_live = false,
            ("|>", [count]) => self.open_scope(word, count, state, run),
            ("<|", []) => self.close_scope(word, state, run),
            ("clear", []) => state.clear(Base::Nothing),
            ("enlist_all", []) => {
                let list = Slot { items: Kinds::ANY, ..list_of(state.slots()) };
                state.clear(Base::Nothing);
                state.push(list);
            }
            ("enlist", [count]) => {
                let items = match count.as_int().and_then(|count| u8::try_from(count).ok()) {
                    Some(count) if !self.has_arguments(word, count.into(), state) => Vec::new(),
                    Some(count) => state.take(count.into()),
                    None => {
                        self.lose_stack(state);
                        Vec::new()
                    }
                };
                state.push(list_of(&items));
            }
            ("delist" | "unpack", [collection]) => {
                self.facts.data.extend(collection.as_list().map(|list| list.address()));
                let kept =
                    state.slots().iter().filter(|slot| slot.is_copy).find_map(|slot| slot.kept_by.clone());
                state.buried_leftover = kept.or(state.buried_leftover.take());
                self.lose_stack(state);
                state.extend((word.name() == "delist").then_some(Slot::of(Kinds::INT)));
            }
            ("resolve", [collection]) => self.resolve(collection, state),
            ("capture", [code]) => {
                for (letter, place) in code.as_list().map(free_letters).unwrap_or_default() {
                    self.note_read(letter, Some(&place), state);
                }
                state.push(Slot::of(code.kinds.and(Kinds::COLL)));
            }
            ("fill", [template]) => {
                self.read_fields(template, word, state);
                state.push(Slot::of(Kinds::TEXT));
            }
            ("or_else", [first, second]) => {
                state.push(Slot { kept_by: None, value: None, ..first.or(second) })
            }
            ("def" | "def_immediate" | "def_sugar" | "create_global" | "create_type", _)
            | ("_set_namespace" | "_create_namespace" | "_reset_namespace", _) => {}
            ("init", [value, name]) => self.initialise(value, name, word, state),
            ("free", _) => state.forget(Variables::ALL),
            ("import" | "require", [_]) => self.import(word, state),
            _ => {
                return self.conditional(word, arguments, state, run) || self.looping(word, arguments, state);
            }
        }
        true
    }

    fn import(&mut self, word: &Word, state: &mut State) {
        let is_once = word.name() == "require";
        match self.program.imports.get(&word.address()) {
            // Whether it runs here depends on the path that has led here.
            Some(Ok(file))
                if is_once && self.facts.visits.contains_key(&self.program.files[*file].code.address()) => {}
            Some(Ok(file)) if !self.importing.contains(file) => {
                self.importing.push(*file);
                let outer_jumps = std::mem::take(&mut self.context.jumps);
                let had_exited = std::mem::take(&mut self.context.has_exited);
                self.run(&self.program.files[*file].code, state, End::Sealed);
                let has_jumped = !self.context.jumps.is_empty() || self.context.has_exited;
                (self.context.jumps, self.context.has_exited) = (outer_jumps, had_exited);
                self.importing.pop();
                if !has_jumped {
                    return;
                }
                state.is_live = true;
            }
            Some(Ok(file)) => {
                let name = &self.program.files[*file].source.name;
                self.report(
                    Diagnostic::error(format!("a cycle of imports: {name} is being imported already")),
                    word,
                );
            }
            Some(Err(error)) => self.report(error.clone(), word),
            None => {}
        }
        self.lose(state);
    }
}
