//! The operators that evaluate lists, and definitions.
//!
//! Each evaluation has a scope. But a `;` or an `if` that ends a list takes over that list's scope, which has
//! nothing left to do but close. No program can tell, and recursion, the only loop, then takes no memory.

use std::rc::Rc;

use crate::engine::{
    Binder, Builtin, Fast, Fault, Flow, Frame, Machine, Overloads, Test, TruthTest, Variant, leaf, misfit,
    word,
};
use crate::lang::foray::types::VALUE;
use crate::lang::shared::print::is_symbol;
use crate::lang::shared::refusal;
use crate::value::{Form, Kinds, Value, Word};

const BOOL: Kinds = Kinds::BOOL;
const LIST: Kinds = Kinds::LIST;

pub const EVALUATE: Builtin = word(";", "Evaluates a list, in a scope of its own.")
    .example("3 (dup *);", "=> 9")
    .variants(&[Variant::expand(&[LIST], &[0], |_, _, code| in_scope(evaluate(&code[0])))]);

pub const IF: Builtin =
    word("if", "Evaluates the first list if the condition is true, and otherwise the second.")
        .example("1 2 < (\"yes\") (\"no\") if", "=> \"yes\"")
        .variants(&[
            Variant::expand(&[BOOL, LIST, LIST], &[1, 2], |_, site, code| in_scope(choose(site, code))),
            MISSHAPEN_IF,
        ]);

const MISSHAPEN_IF: Variant = Variant::expand(&[BOOL, VALUE, VALUE], &[1, 2], expand_misshapen_if).hidden();

/// The form of a `;` or an `if` that ends a list. It is equal to the plain form, and printed like it.
pub const LAST: Form = Form::Bound;

static LAST_EVALUATE: Builtin =
    EVALUATE.variants(&[Variant::expand(&[LIST], &[0], |_, _, code| vec![evaluate(&code[0])])]);

static LAST_IF: Builtin = IF.variants(&[
    Variant::expand(&[BOOL, LIST, LIST], &[1, 2], |_, site, code| vec![choose(site, code)]),
    MISSHAPEN_IF,
]);

/// The overloads that have no name of their own.
pub struct Control {
    last_evaluate: Rc<Overloads>,
    last_if: Rc<Overloads>,
    bind: Rc<Overloads>,
}

impl Control {
    pub fn new() -> Self {
        let [last_evaluate, last_if, bind] = [&LAST_EVALUATE, &LAST_IF, &BIND].map(Overloads::of);
        Self { last_evaluate, last_if, bind }
    }

    /// `:name`
    pub fn define(&self, name: &Word) -> [Frame; 2] {
        [Frame::Push(Value::word(name.clone(), Form::Plain)), Frame::Call(self.bind.clone(), name.clone())]
    }

    /// What an operator in the form [`LAST`] does.
    pub fn in_last_place(&self, operator: &Word) -> Rc<Overloads> {
        if operator.name() == IF.name { self.last_if.clone() } else { self.last_evaluate.clone() }
    }
}

/// For the last item of a list.
pub fn mark_last(item: &mut Value) {
    if is_symbol(item, EVALUATE.name) || is_symbol(item, IF.name) {
        *item = item.take().with_form(LAST);
    }
}

/// What `:name` does with a value and the name.
static BIND: Builtin = word(":", "").fast(Fast::Bind(Binder::Freely)).variants(&[Variant::scoped(
    &[Kinds::ANY, Kinds::WORD],
    bind,
)
.giving(&[])]);

fn bind(machine: &mut Machine) -> Flow {
    let [value, name] = machine.stack.pop_array().ok_or_else(misfit)?;
    machine.variables.bind(name.as_word().ok_or_else(misfit)?.symbol(), value, false);
    Ok(())
}

pub fn evaluate(list: &Value) -> Frame {
    Frame::items(list.as_list().cloned().unwrap_or_default())
}

pub fn in_scope(frame: Frame) -> Vec<Frame> {
    vec![Frame::OpenScope, frame, Frame::CloseScope]
}

/// Dispatch has seen to it that the condition is a Bool.
static CONDITION: TruthTest =
    TruthTest { truth: Value::as_bool, takes_bools: true, takes_ints: None, refuse: |_, _| Err(misfit()) };

fn choose(site: &Word, branches: &[Value]) -> Frame {
    Frame::branch(Test::Truth(&CONDITION), site, vec![evaluate(&branches[0])], vec![evaluate(&branches[1])])
}

/// A branch that is no list is an error only if it is chosen.
fn expand_misshapen_if(_: &mut Machine, site: &Word, branches: &[Value]) -> Vec<Frame> {
    static REFUSE: Variant = leaf!(machine [VALUE] -> [], |machine: &mut Machine, branch: Value| {
        let found = refusal::show(machine, &branch);
        Err::<(), _>(Fault::new(format!("`if` needs a List to evaluate, but found {found}")))
    });
    let frames = |branch: &Value| match branch.is(LIST) {
        true => in_scope(evaluate(branch)),
        false => vec![Frame::Push(branch.clone()), Frame::Run(&REFUSE, site.clone())],
    };
    vec![Frame::branch(Test::Truth(&CONDITION), site, frames(&branches[0]), frames(&branches[1]))]
}
