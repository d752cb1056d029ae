//! Words that build and take apart whole lists and strings.

use std::cmp::Ordering;

use super::stack::pop_count;
use super::strings::{self, spread};
use crate::engine::{Builtin, Fast, Flow, Frame, Machine, Variant, leaf, misfit, word};
use crate::lang::stacky::expand::call;
use crate::lang::stacky::types::{ANY, INT, INTEGER, LIST, SEQUENCE, STRING};
use crate::lang::stacky::{order, print, types};
use crate::value::budget::Abort;
use crate::value::{List, Text, Value};

pub const WORDS: &[Builtin] = &[
    word("nil", "The empty list.")
        .example("nil", "[ [] <]")
        .library()
        .variants(&[leaf!([] -> [LIST], List::new)]),
    word("length", "The number of items in a list, or of characters in a string.")
        .example("[1 [2 3]] length \"héllo\" length", "[ 2 5 <]")
        .fast(Fast::Length)
        .variants(&[leaf!([SEQUENCE] -> [INT], |sequence: Value| types::size_of(&sequence))]),
    word("++", "Joins two lists or two strings.")
        .example("[1] [2 3] ++ \"ab\" \"c\" ++", "[ [1 2 3] \"abc\" <]")
        .updating()
        .variants(&[
            leaf!([LIST, LIST] -> [LIST], List::concat),
            leaf!([STRING, STRING] -> [STRING], Text::concat),
        ]),
    word("cons", "Puts an item in front of a list, or its text in front of a string.")
        .example("1 [2] cons 12 \"a\" cons", "[ [1 2] \"12a\" <]")
        .library()
        .variants(&[Variant::expand(&[ANY, SEQUENCE], &[], |machine, site, _| -> Vec<Frame> {
            vec![Frame::SWAP, call(machine, &PREPEND, site)]
        })
        .giving(&[SEQUENCE])]),
    word("reverse", "The items in the opposite order.")
        .example("[1 2 3] reverse \"abc\" reverse", "[ [3 2 1] \"cba\" <]")
        .variants(&[
            leaf!([LIST] -> [LIST], |mut list: List| {
                list.items_mut().reverse();
                list
            }),
            leaf!([STRING] -> [STRING], Text::reversed),
        ]),
    word("sort", "Sorts a list, stably: numbers, then atoms, then strings, then lists.")
        .example("[\"b\" 3 [0] a 2.5] sort", "[ [2.5 3 a \"b\" [0]] <]")
        .variants(&[leaf!([LIST] -> [LIST], |list: List| pick(&list, order::sorted_indexes(&list)?))]),
    word("nub", "The list of the first of all items that are equal.")
        .example("[3 1 3 2 1.0] nub \"noon\" nub", "[ [3 1 2] [\"n\" \"o\"] <]")
        .library()
        .variants(&[leaf!([SEQUENCE] -> [SEQUENCE], nub)]),
    word("toList", "Makes a list of so many items.")
        .example("1 2 3 2 toList", "[ 1 [2 3] <]")
        .variants(&[Variant::leaf(&[INTEGER], |machine| gather(machine, "toList"))]),
    word("fromList", "Pushes the items of a list, unevaluated, and their number.")
        .example("[7 a] fromList", "[ 7 a 2 <]")
        .variants(&[Variant::leaf(&[LIST], spread)]),
    word("toSeq", "`toList` if the top item is \"list\", else `toString`.")
        .example("3 4 2 \"list\" toSeq 3 4 2 \"string\" toSeq", "[ [3 4] \"34\" <]")
        .library()
        .variants(&[Variant::leaf(&[INTEGER, ANY], |machine| {
            let kind = machine.stack.pop().and_then(Value::into_text);
            let gather = if kind.as_deref() == Some("list") { gather } else { strings::gather };
            gather(machine, "toSeq")
        })]),
    word("fromSeq", "Pushes the items of a sequence, their number, and \"list\" or \"string\".")
        .example("\"hi\" fromSeq", "[ \"h\" \"i\" 2 \"string\" <]")
        .library()
        .variants(&[Variant::leaf(&[SEQUENCE], |machine| {
            let kind = machine.stack.peek(0).map(types::name_of).ok_or_else(misfit)?;
            spread(machine).map(|()| machine.stack.push(kind.into()))
        })]),
];

/// `cons` with the sequence first, which is where the engine looks for what a word updates.
static PREPEND: Builtin = word("cons", "").updating().variants(&[
    leaf!([LIST, ANY] -> [LIST], |mut list: List, item: Value| {
        list.push_front(item);
        list
    }),
    leaf!([STRING, ANY] -> [STRING], |mut text: Text, item: Value| {
        text.push_str_front(&print::bare(&item)?).map(|()| text)
    }),
]);

/// Pops a count, and replaces so many items by a list of them.
pub fn gather(machine: &mut Machine, word: &str) -> Flow {
    let count = pop_count(machine, word)?;
    let list = machine.stack.pop_list(count)?;
    machine.stack.push(list.into());
    Ok(())
}

fn pick(items: &[Value], indexes: Vec<usize>) -> Result<List, Abort> {
    List::from_exact(indexes.into_iter().map(|index| items[index].clone()))
}

/// A stable sort brings equal items together, with the first of them in front.
fn nub(sequence: Value) -> Result<Value, Abort> {
    if types::size_of(&sequence) == 0 {
        return Ok(sequence);
    }
    let items = strings::items_of(sequence)?;
    let mut indexes = order::sorted_indexes(&items)?;
    indexes.dedup_by(|later, first| order::compare(&items[*later], &items[*first]) == Some(Ordering::Equal));
    indexes.sort_unstable();
    pick(&items, indexes).map(Value::list)
}
