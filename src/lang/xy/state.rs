//! What a machine keeps for XY, and what a symbol means there.

use crate::engine::{Flow, Frame, Machine};
use crate::lang::xy::dictionary::Dictionary;
use crate::lang::xy::pattern::Plans;
use crate::value::Word;

pub struct State {
    pub dictionary: Dictionary,
    pub plans: Plans,
}

/// The frame that a symbol turns into, unless it is undefined.
pub fn meaning(machine: &mut Machine, word: &Word) -> Flow<Option<Frame>> {
    if let Some(overloads) = machine.state::<State>().dictionary.builtins.find(word.symbol()) {
        return Ok(Some(Frame::Call(overloads.clone(), word.clone())));
    }
    watch(machine, word);
    let (state, reading) = machine.state_and_reading::<State>();
    Ok(state.dictionary.body(word, reading)?.map(|body| Frame::Enter(body.routine.clone())))
}

/// Whether a symbol still has the meaning that the prelude gave it.
pub fn is_of_prelude(machine: &mut Machine, word: &Word) -> bool {
    watch(machine, word);
    machine.state::<State>().dictionary.is_of_prelude(word.symbol())
}

/// XY has no variables, but asking for one has the compiler watch the name.
fn watch(machine: &mut Machine, word: &Word) {
    machine.assume_bound(word);
}
