//! What is known of a built-in's results beyond its signature.

use super::flow::Flow;
use super::mistakes::fraction_of_result;
use super::slot::Slot;
use super::state::State;
use crate::engine::{Builtin, Fast};
use crate::lang::listack::types::NUM;
use crate::value::{Kinds, Value, Word};

impl Flow<'_> {
    /// `gives` is what the signatures say.
    pub fn push_results(
        &mut self,
        word: &Word,
        builtin: &Builtin,
        arguments: &[Slot],
        gives: &[Kinds],
        state: &mut State,
    ) {
        self.note_probe(builtin.name);
        match (arguments, gives) {
            (_, [kinds]) => state.push(only_result(builtin, arguments, *kinds)),
            // A query, or a starred word, leaves its argument under its result.
            ([subject, ..], [kinds, result])
                if builtin.name.ends_with(['?', '*']) && kinds.meets(subject.kinds) =>
            {
                let mut kept = Slot { kinds: kinds.and(subject.kinds), ..subject.clone() };
                kept.kept_by.get_or_insert_with(|| word.clone());
                if matches!(builtin.name, "none?" | "bad?" | "good?") {
                    // What is asked this may have failed, and a `none` that is asked this guards what follows.
                    if subject.kinds == Kinds::NULL {
                        self.probe();
                    }
                    kept.kinds = kept.kinds | Kinds::NULL;
                }
                state.extend([kept, Slot::of(*result)]);
            }
            _ => state.extend(gives.iter().copied().map(Slot::of)),
        }
    }

    /// Notes a built-in that asks what the checker may know already, and so may guard a branch that would be an error.
    pub fn note_probe(&mut self, name: &str) {
        let is_type_query = name.starts_with(char::is_uppercase) && name.ends_with('?');
        self.context.has_ever_probed |= matches!(name, "none?" | "bad?" | "good?");
        if is_type_query || matches!(name, "type" | "type*" | "depth" | ">bool") {
            self.probe();
        }
    }

    pub fn probe(&mut self) {
        (self.context.has_probed, self.context.has_ever_probed) = (true, true);
    }
}

fn only_result(builtin: &Builtin, arguments: &[Slot], declared: Kinds) -> Slot {
    let first = arguments.first().unwrap_or(&Slot::ANY).clone();
    let picks_item = match (builtin.name, arguments) {
        ("first" | "last" | "largest" | "smallest", [_]) => true,
        ("nth", [_, index]) => index.kinds == Kinds::INT,
        _ => false,
    };
    if picks_item && first.is_only(Kinds::COLL) {
        // In a List of mixed kinds the fraction may be in another item.
        return if first.items == Kinds::FLOAT { first.item() } else { Slot::of(first.items) };
    }
    let kinds = exact_kinds(builtin, arguments).unwrap_or(declared);
    if let Some(number) = folded(builtin.name, arguments).filter(|_| kinds == Kinds::FLOAT) {
        return Slot::literal(&Value::from(number));
    }
    let is_collection = (Kinds::COLL | Kinds::MAP | Kinds::OBJECT).covers(kinds);
    let keeps_kind = builtin.updates && declared == Kinds::COLL && first.kinds == Kinds::LIST;
    Slot {
        items: item_kinds(builtin.name, &first),
        fraction: fraction_of_result(builtin.name, arguments),
        closure: arguments.iter().filter(|_| is_collection).find_map(Slot::wrapped_code),
        ..Slot::of(if keeps_kind { Kinds::LIST } else { kinds })
    }
}

/// A signature says that a sum is a Num, but the word's inline operation tells that one of Ints is an Int.
fn exact_kinds(builtin: &Builtin, arguments: &[Slot]) -> Option<Kinds> {
    let (keeps_ints, keeps_floats) = match builtin.fast? {
        Fast::Arithmetic { ints, floats } => (ints.is_some(), floats.is_some()),
        Fast::AddOrAppend | Fast::Increase(_) | Fast::Square | Fast::Negate | Fast::Absolute => (true, true),
        _ => return None,
    };
    let all_are = |kinds: Kinds| arguments.iter().all(|slot| kinds.covers(slot.kinds));
    if keeps_ints && all_are(Kinds::INT) {
        Some(Kinds::INT)
    } else {
        let has_float = arguments.iter().any(|slot| slot.kinds == Kinds::FLOAT);
        (keeps_floats && has_float && all_are(NUM)).then_some(Kinds::FLOAT)
    }
}

/// Constant folding, which tells `6 / 2` from `1 / 2`.
fn folded(name: &str, arguments: &[Slot]) -> Option<f64> {
    let result = match (name, arguments) {
        ("sqrt", [only]) => only.as_number()?.sqrt(),
        ("+", [left, right]) => left.as_number()? + right.as_number()?,
        ("-", [left, right]) => left.as_number()? - right.as_number()?,
        ("*", [left, right]) => left.as_number()? * right.as_number()?,
        ("/", [left, right]) => left.as_number()? / right.as_number()?,
        _ => return None,
    };
    result.is_finite().then_some(result)
}

/// The kinds of the items in the collection that a word makes of `first` and its other arguments.
fn item_kinds(name: &str, first: &Slot) -> Kinds {
    match name {
        "args" | "read_lines" | "list_dir" | "lines" | "split" | "re_split" | "re_find_all" => Kinds::TEXT,
        "chars" | "string>list_char" | "str>list_char" => Kinds::CHAR,
        "range" | "range<" | "..." | "..<" => first.kinds.and(Kinds::INT | Kinds::CHAR),
        "range_by" | "read_bytes" => Kinds::INT,
        "pairs" | "zip" | "enumerate" | "csv_rows" => Kinds::LIST,
        "from_csv" => Kinds::MAP,
        "sort" | "reverse" | "unique" | "take" | "skip" | "slice" | "but_first" | "but_last" => {
            first.item().kinds
        }
        _ => Kinds::ANY,
    }
}
