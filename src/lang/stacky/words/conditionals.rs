//! Words that choose what to run.

use super::logic::branch;
use super::{reflection, stack};
use crate::engine::{Aside, Builtin, Fault, Frame, Machine, Variant, word};
use crate::lang::stacky::expand::{APPLY_TOP, apply, call};
use crate::lang::stacky::types::{ANY, CODE, INERT, LIST};
use crate::value::{Value, Word};

pub const WORDS: &[Builtin] = &[
    word("?", "Takes `predicate then else`. Applies the predicate, pops its result, and applies one branch.")
        .example("25 [50 >] [\"old\"] [\"young\"] ? 1 2 3 ?", "[ \"young\" 2 <]")
        .variants(&[
            Variant::expand(&[INERT, CODE, CODE], &[1, 2], choose::<false, true, true>).hidden(),
            Variant::expand(&[INERT, CODE, INERT], &[1], choose::<false, true, false>).hidden(),
            Variant::expand(&[INERT, INERT, CODE], &[2], choose::<false, false, true>).hidden(),
            Variant::expand(&[INERT, INERT, INERT], &[], choose::<false, false, false>).hidden(),
            Variant::expand(&[CODE, CODE, INERT], &[0, 1], choose::<true, true, false>).hidden(),
            Variant::expand(&[CODE, INERT, CODE], &[0, 2], choose::<true, false, true>).hidden(),
            Variant::expand(&[CODE, INERT, INERT], &[0], choose::<true, false, false>).hidden(),
            Variant::expand(&[ANY, ANY, ANY], &[0, 1, 2], choose::<true, true, true>),
        ]),
    word("cond", "Applies the action of the first true test in `[test action …]`, then the top item.")
        .example("-3 [[dup 0 >] [\"plus\"] [dup 0 <] [\"minus\"] 1 [\"zero\"]] cond", "[ -3 \"minus\" <]")
        .library()
        .variants(&[Variant::expand(&[LIST], &[0], |machine, site, code| {
            static DEPTH: Variant = stack::DEPTH;
            let apply_top = branch(site, vec![call(machine, &APPLY_TOP, site)], Vec::new());
            [try_clauses(machine, site, code), vec![Frame::Run(&DEPTH, site.clone()), apply_top]].concat()
        })]),
    word("ifInteractive", "Applies a value in the REPL, and drops it anywhere else.")
        .example("1 [2] ifInteractive", "[ 1 <]")
        .library()
        .variants(&[Variant::expand(&[ANY], &[0], |_, site, code| {
            static IS_INTERACTIVE: Variant = reflection::IS_INTERACTIVE;
            vec![Frame::Run(&IS_INTERACTIVE, site.clone()), branch(site, apply(&code[0]), Vec::new())]
        })]),
];

/// The parameters say which of the predicate and the branches are code. The others stay values, so that
/// compiled code does not depend on them; such a branch waits aside while the predicate runs.
fn choose<const TEST: bool, const YES: bool, const NO: bool>(
    _: &mut Machine,
    site: &Word,
    code: &[Value],
) -> Vec<Frame> {
    let mut code = code.iter();
    let [test, yes, no] = [TEST, YES, NO].map(|is_code| is_code.then(|| code.next()).flatten());
    // What to do aside for each branch that is a value.
    let aside = |first: Aside, second: Aside| {
        [(YES, first), (NO, second)]
            .into_iter()
            .filter(|(is_code, _)| !is_code)
            .map(|(_, step)| Frame::Aside(step))
    };
    let run = |code: Option<&Value>| code.map(apply).unwrap_or_default();
    let yes = aside(Aside::Restore, Aside::Forget(1)).chain(run(yes)).collect();
    let no = aside(Aside::Forget(1), Aside::Restore).chain(run(no)).collect();
    aside(Aside::Put, Aside::Put).chain(run(test)).chain([branch(site, yes, no)]).collect()
}

/// Branches nest, and are freed by recursion, so only so many items of `cond` are expanded at once.
const ITEMS_AT_ONCE: usize = 32;

fn try_clauses(_: &mut Machine, site: &Word, code: &[Value]) -> Vec<Frame> {
    static LATER_CLAUSES: Variant = Variant::expand(&[LIST], &[0], try_clauses);
    static NO_ACTION: Variant =
        Variant::leaf(&[], |_| Err(Fault::new("'cond' expects an action after each test").into()));
    let Some(items) = code[0].as_list() else { return Vec::new() };
    let (pairs, _) = items[..items.len().min(ITEMS_AT_ONCE)].as_chunks();
    let otherwise = match items.part(2 * pairs.len()..items.len()) {
        rest if rest.is_empty() => Vec::new(),
        rest if rest.len() == 1 => vec![Frame::Run(&NO_ACTION, site.clone())],
        rest => vec![Frame::Push(rest.into()), Frame::Run(&LATER_CLAUSES, site.clone())],
    };
    pairs.iter().rfold(otherwise, |otherwise, [test, action]| {
        [apply(test), vec![branch(site, apply(action), otherwise)]].concat()
    })
}
