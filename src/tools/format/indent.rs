//! How far each line is indented.
//!
//! What stands inside a bracket is one step further in than the line that opened it. So is a line that *hangs*: one
//! whose first item an infix or prefix word is still waiting for, as the body is after `def: "name" [Int]`.

use crate::lang::listack::reader::{Bracket, Spelling, TokenKind};
use crate::lang::listack::vocabulary::VOCABULARY;
use crate::tools::check::Meaning;

const STEP: usize = 2;

/// Keeps the output in proportion to the input, however deep that nests.
const MAX_INDENT: usize = 60 * STEP;

/// Only built-in words count, so that a file is laid out the same whatever it imports.
fn moves_past(word: Spelling) -> usize {
    VOCABULARY.find(word.name).map_or(0, |builtin| Meaning::of(builtin).moves_past(word.form))
}

#[derive(Default)]
struct Level {
    /// The indent of the line that opened the bracket.
    outer: usize,
    inner: usize,
    /// How many more items the words so far are waiting for.
    awaited: usize,
    /// What `awaited` was before the latest item, in case that turns out to be the name in `name(…)`.
    awaited_before: usize,
}

#[derive(Default)]
pub struct Indenter<'a> {
    level: Level,
    enclosing: Vec<Level>,
    /// The indent that a bracket opened now would count from.
    base: usize,
    /// How many tokens of a hanging line have passed.
    hanging_tokens: Option<usize>,
    previous: Option<TokenKind<'a>>,
}

impl<'a> Indenter<'a> {
    /// The indent of a line that starts with `first`.
    pub fn start_line(&mut self, first: TokenKind) -> usize {
        let closes = matches!(first, TokenKind::Close(_));
        let hangs = !closes && self.level.awaited > 0;
        self.hanging_tokens = hangs.then_some(0);
        self.base = if closes { self.level.outer } else { self.level.inner + STEP * usize::from(hangs) };
        self.base.min(MAX_INDENT)
    }

    /// Takes note of a token. `touching` is the one before it, if no space is between them.
    pub fn pass(&mut self, token: TokenKind<'a>, touching: Option<TokenKind>) {
        // A hanging block whose code starts beside its brace has had its step already.
        let follows_hanging_brace =
            self.hanging_tokens == Some(1) && self.previous == Some(TokenKind::Open(Bracket::Block));
        if follows_hanging_brace && !matches!(token, TokenKind::Comment(_)) {
            self.level.inner = self.level.outer;
        }
        match token {
            TokenKind::Open(bracket) => {
                match touching {
                    Some(TokenKind::Word(_)) if bracket == Bracket::Seq => {
                        self.level.awaited = self.level.awaited_before.saturating_sub(1);
                    }
                    _ => self.count_item(0),
                }
                let inside = Level { outer: self.base, inner: self.base + STEP, ..Level::default() };
                self.enclosing.push(std::mem::replace(&mut self.level, inside));
            }
            TokenKind::Close(_) => {
                self.base = self.level.outer;
                self.level = self.enclosing.pop().unwrap_or_default();
            }
            TokenKind::Word(word) if self.previous != Some(TokenKind::Defer) => {
                self.count_item(moves_past(word))
            }
            TokenKind::Comma | TokenKind::Comment(_) | TokenKind::Sugar(_) | TokenKind::Defer => {}
            _ => self.count_item(0),
        }
        self.hanging_tokens = self.hanging_tokens.map(|count| count + 1);
        self.previous = Some(token);
    }

    fn count_item(&mut self, awaits: usize) {
        self.level.awaited_before = self.level.awaited;
        self.level.awaited = self.level.awaited.saturating_sub(1).max(awaits);
    }
}
