//! What each key does.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::listing::Listing;
use super::run::Program;
use super::stepper::{Goal, Halt, Stepper};
use crate::engine::host::Typing;
use crate::source::Diagnostic;
use crate::value::budget::Alarm;

/// How many moments are remembered.
const HISTORY: u64 = 1000;

const CTRL_C: KeyCode = KeyCode::Char('\x03');
const CTRL_D: KeyCode = KeyCode::Char('\x04');
const PAGE: isize = 10;

/// The keys, their names on the screen's last line, and what the help says of them.
pub const KEYS: [(&str, &str, &str); 12] = [
    ("→", "step", "Run the next item. Also s and Space"),
    ("←", "back", "Take one step back. Also p and Backspace"),
    ("n", "over", "Run the next item and all that it calls"),
    ("c", "run", "Run to a breakpoint, or to the end"),
    ("e", "to error", "Run to the next error"),
    ("b", "breakpoint", "Set or clear one on the cursor's line"),
    ("↑↓", "move", "Move the cursor, or scroll. Also PgUp, PgDn"),
    ("Tab", "pane", "Turn to the next pane"),
    ("g", "go to", "Go to a step by its number"),
    ("r", "restart", "Go back to the start"),
    ("?", "help", "Show this"),
    ("q", "quit", "Leave"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    Source,
    Stack,
    Variables,
    Output,
    Errors,
}

const PANES: [Pane; 5] = [Pane::Source, Pane::Stack, Pane::Variables, Pane::Output, Pane::Errors];

pub enum Exit {
    Quit,
    Interrupt,
}

/// What the next key is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Commands,
    Moving,
    Help,
    StepNumber,
    Input(Typing),
}

pub struct Debugger {
    pub(super) stepper: Stepper,
    pub(super) listing: Listing,
    pub(super) focus: Pane,
    /// How many rows the pane in focus is scrolled, downwards from where it rests.
    pub(super) scroll: isize,
    pub(super) typed: String,
    /// The mode, unless the stepper is moving or wants input.
    chosen: Mode,
}

/// Control keys become their control characters.
fn code_of(key: KeyEvent) -> KeyCode {
    match key.code {
        KeyCode::Char(letter @ 'a'..='z') if key.modifiers == KeyModifiers::CONTROL => {
            KeyCode::Char((letter as u8 - b'a' + 1).into())
        }
        code => code,
    }
}

/// Whether a key is worth cutting a long step short for.
pub fn is_urgent(key: KeyEvent) -> bool {
    matches!(code_of(key), CTRL_C | KeyCode::Esc | KeyCode::Char('q'))
}

impl Debugger {
    /// Fails if the program cannot be read.
    pub fn new(program: Program) -> Result<Self, Diagnostic> {
        let mut listing = Listing::new(program.source.clone());
        let stepper = Stepper::new(program, HISTORY)?;
        listing.follow(&stepper.shown);
        Ok(Self {
            stepper,
            listing,
            focus: Pane::Source,
            scroll: 0,
            typed: String::new(),
            chosen: Mode::Commands,
        })
    }

    /// `file` is the name of a source or the end of its path, and `line` counts from 1.
    pub fn add_breakpoint(&mut self, file: &str, line: usize) {
        self.stepper.breakpoints.add(file, line);
    }

    /// Whether there is [`work`](Self::work) to do.
    pub fn is_busy(&self) -> bool {
        self.stepper.is_moving()
    }

    /// It cuts short the step that `work` is taking, which is then undone.
    pub fn alarm(&self) -> Arc<Alarm> {
        self.stepper.alarm()
    }

    pub fn work(&mut self, deadline: Instant) {
        self.moving(|stepper| stepper.work(|| Instant::now() >= deadline));
    }

    fn moving(&mut self, act: impl FnOnce(&mut Stepper)) {
        let before = self.stepper.shown.clone();
        act(&mut self.stepper);
        if !Rc::ptr_eq(&before, &self.stepper.shown) {
            self.listing.follow(&self.stepper.shown);
            self.scroll = 0;
        }
    }

    fn go(&mut self, goal: Goal) {
        self.moving(|stepper| stepper.go(goal));
    }

    pub(super) fn mode(&self) -> Mode {
        match self.stepper.halt {
            _ if self.is_busy() => Mode::Moving,
            Halt::Input(typing, _) => Mode::Input(typing),
            _ => self.chosen,
        }
    }

    pub fn press(&mut self, key: KeyEvent) -> Option<Exit> {
        match (self.mode(), code_of(key)) {
            (Mode::Commands | Mode::Moving, KeyCode::Char('q')) | (Mode::Commands, CTRL_D) => {
                return Some(Exit::Quit);
            }
            (Mode::Commands, CTRL_C) => return Some(Exit::Interrupt),
            (Mode::Commands, code) => self.command(code),
            (Mode::Moving, CTRL_C | KeyCode::Esc | KeyCode::Char(' '))
            | (Mode::Input(_), CTRL_C | KeyCode::Esc) => {
                self.typed.clear();
                self.moving(Stepper::pause);
            }
            (Mode::Moving, _) => {}
            (Mode::Help, _) | (Mode::StepNumber, CTRL_C | KeyCode::Esc) => {
                self.typed.clear();
                self.chosen = Mode::Commands;
            }
            (_, KeyCode::Backspace) => drop(self.typed.pop()),
            (Mode::StepNumber, code) => self.type_step_number(code),
            (Mode::Input(typing), code) => self.type_input(typing, code),
        }
        None
    }

    fn command(&mut self, code: KeyCode) {
        let step = self.stepper.shown.landmarks.step;
        match code {
            KeyCode::Right | KeyCode::Char('s' | ' ') => self.go(Goal::Step(step + 1)),
            KeyCode::Left | KeyCode::Backspace | KeyCode::Char('p') => {
                self.go(Goal::Step(step.saturating_sub(1)))
            }
            KeyCode::Char('n') => self.go(Goal::Over),
            KeyCode::Char('c') => self.go(Goal::Breakpoint),
            KeyCode::Char('e') => self.go(Goal::Error),
            KeyCode::Char('r') => self.go(Goal::Step(0)),
            KeyCode::Char('b') => self.stepper.breakpoints.toggle(&self.listing.source, self.listing.cursor),
            KeyCode::Char('g') => self.chosen = Mode::StepNumber,
            KeyCode::Char('?' | 'h') => self.chosen = Mode::Help,
            KeyCode::Tab => self.turn(1),
            KeyCode::BackTab => self.turn(PANES.len() - 1),
            KeyCode::Up | KeyCode::Char('k') => self.scroll_by(-1),
            KeyCode::Down | KeyCode::Char('j') => self.scroll_by(1),
            KeyCode::PageUp => self.scroll_by(-PAGE),
            KeyCode::PageDown => self.scroll_by(PAGE),
            KeyCode::Home => self.scroll_by(isize::MIN / 2),
            KeyCode::End => self.scroll_by(isize::MAX / 2),
            _ => {}
        }
    }

    fn turn(&mut self, panes: usize) {
        (self.focus, self.scroll) = (PANES[(self.focus as usize + panes) % PANES.len()], 0);
    }

    fn scroll_by(&mut self, rows: isize) {
        match self.focus {
            Pane::Source => self.listing.move_cursor(rows),
            _ => self.scroll = self.scroll.saturating_add(rows),
        }
    }

    fn type_step_number(&mut self, code: KeyCode) {
        match code {
            KeyCode::Char(digit @ '0'..='9') => self.typed.push(digit),
            KeyCode::Enter => {
                self.chosen = Mode::Commands;
                if let Ok(step) = std::mem::take(&mut self.typed).parse() {
                    self.go(Goal::Step(step));
                }
            }
            _ => {}
        }
    }

    fn type_input(&mut self, typing: Typing, code: KeyCode) {
        match code {
            CTRL_D => {}
            KeyCode::Enter => self.typed.push('\n'),
            KeyCode::Tab => self.typed.push('\t'),
            KeyCode::Char(letter) => self.typed.push(letter),
            _ => return,
        }
        if matches!(code, CTRL_D | KeyCode::Enter) || matches!(typing, Typing::Key(_)) {
            let typed = std::mem::take(&mut self.typed);
            self.moving(|stepper| stepper.answer(&typed));
        }
    }
}
