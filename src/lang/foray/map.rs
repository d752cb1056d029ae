//! `map`, the one operator that loops.

use crate::engine::{Aside, Builtin, Frame, Machine, Test, Variant, word};
use crate::lang::foray::control::{LAST, evaluate};
use crate::lang::foray::state::State;
use crate::lang::foray::types::VALUE;
use crate::lang::shared::{another_occurrence, require};
use crate::value::{Form, Kinds, List, Value, Word};

const LIST: Kinds = Kinds::LIST;

pub const MAP: Builtin =
    word("map", "Pushes each item of a list, evaluates the function, and collects one result.")
        .example("(1 2 3) (dup *) map", "=> (1 4 9)")
        .variants(&[Variant::expand(&[LIST, LIST], &[1], expand_map)]);

/// Makes an item that `map` has taken from its list act as it would in a program.
pub static ACT: Builtin = MAP.variants(&[
    Variant::shuffle("a-a").taking(&[VALUE]),
    Variant::expand(&[Kinds::WORD], &[0], |_, _, code| {
        let form = if code[0].form() == LAST { Form::Plain } else { code[0].form() };
        vec![Frame::Item(code[0].clone().with_form(form))]
    }),
]);

fn expand_map(machine: &mut Machine, site: &Word, function: &[Value]) -> Vec<Frame> {
    let round = vec![
        Frame::OpenScope,
        Frame::Call(machine.state::<State>().act.clone(), another_occurrence(site)),
        evaluate(&function[0]),
        Frame::CloseScope,
        require(1, site),
        Frame::Aside(Aside::Collect(Aside::WALK)),
    ];
    vec![
        Frame::Push(List::new().into()),
        Frame::Aside(Aside::Put),
        Frame::Aside(Aside::Walk),
        Frame::repeat(vec![Frame::branch(Test::Item, site, round, vec![Frame::Leave])]),
        Frame::Aside(Aside::Forget(Aside::WALK)),
        Frame::Aside(Aside::Restore),
    ]
}
