//! Finds out whether a program uses Blocks as values.
//!
//! A word such as `+` evaluates an argument that is a Block, and the Block may read any variable. So liveness could say
//! little about a sum of two unknown values. But most programs hand each Block straight to a control word, and in
//! those no unknown value is one. The first Block that *escapes* that fate throws away all compiled code.

use crate::engine::{Access, Action, Frame, Machine, Target, Variant};
use crate::value::walk::{Event, Walk};
use crate::value::{Kinds, Value};

pub const BLOCKY: Kinds = Kinds::BLOCK.or(Kinds::SEQ);
/// A larger literal is taken to hold a Block.
const MOST_EVENTS: usize = 20_000;

#[derive(Default)]
pub(in crate::engine) struct Escapes {
    pub has_any: bool,
    /// How many literals with a Block in them have just been pushed.
    loose_blocks: usize,
}

/// Whether a literal is a Block or a Seq, or has one inside.
#[inline]
pub(in crate::engine) fn holds_block(literal: &Value) -> bool {
    literal.is(BLOCKY) || literal.is(Kinds::LIST | Kinds::OBJECT) && has_block_inside(literal)
}

fn has_block_inside(literal: &Value) -> bool {
    let mut walk = Walk::new(literal);
    for _ in 0..MOST_EVENTS {
        match walk.step() {
            Ok(Some(Event::Open(inner))) if inner.is(BLOCKY) => break,
            Ok(None) => return false,
            _ => {}
        }
    }
    true
}

impl Escapes {
    #[inline]
    pub fn has_loose_blocks(&self) -> bool {
        self.loose_blocks > 0
    }

    #[inline]
    pub fn note_push(&mut self, literal: &Value) {
        self.loose_blocks += usize::from(!self.has_any && holds_block(literal));
    }
}

impl Machine {
    /// Says that a Block has become a value like any other.
    pub fn note_escape(&mut self) {
        self.escapes.loose_blocks = 0;
        if !std::mem::replace(&mut self.escapes.has_any, true) {
            self.variables.note_change_of_all();
        }
    }

    /// Says that no control word comes next: the embedding program is about to take values, or to call a word.
    #[inline]
    pub fn let_loose_blocks_escape(&mut self) {
        if self.escapes.has_loose_blocks() {
            self.note_escape();
        }
    }

    /// Says that a control word has taken this argument for code, and will not make it a value again.
    pub fn note_taken_as_code(&mut self, argument: &Value) {
        self.escapes.loose_blocks = self.escapes.loose_blocks.saturating_sub(holds_block(argument).into());
    }

    /// The loose Blocks escape, unless the frame only pushes more or takes them all as code.
    pub(in crate::engine) fn check_escapes_before(&mut self, frame: &Frame) {
        let variant = match frame {
            Frame::Item(_) | Frame::Push(_) | Frame::Variable(Access::Load, _) => return,
            Frame::Run(variant, _) => Some(*variant),
            Frame::Call(overloads, _) => {
                let chosen =
                    self.stack.top_mut(overloads.arity).and_then(|arguments| overloads.choose(arguments));
                chosen.and_then(|it| {
                    if let Target::Builtin(_, variant) = it.target { Some(variant) } else { None }
                })
            }
            _ => None,
        };
        match variant {
            // It says so itself, or the next frame finds them still loose.
            Some(Variant { action: Action::Control(_), .. }) => return,
            Some(Variant { action: Action::Expand { code, .. }, takes, .. }) => {
                for position in *code {
                    let argument = self.stack.peek(takes.len() - 1 - position).cloned().unwrap_or_default();
                    self.note_taken_as_code(&argument);
                }
            }
            _ => {}
        }
        if self.escapes.has_loose_blocks() {
            self.note_escape();
        }
    }
}
