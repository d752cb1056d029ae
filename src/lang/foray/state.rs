//! What a machine keeps for FORAY, beside its stack and variables.

use std::rc::Rc;

use crate::engine::Overloads;
use crate::lang::foray::control::Control;
use crate::lang::shared::lexicon::Lexicon;

pub struct State {
    pub operators: Lexicon,
    pub control: Control,
    /// What `map` does with each item, before it evaluates the function.
    pub act: Rc<Overloads>,
}
