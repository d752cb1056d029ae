//! Why a conversion has failed, and where in the value.

use std::fmt::{self, Write};

use crate::engine::{Fault, FrontEnd, Reason, Stop, thread_stack, trace};
use crate::value::budget::Abort;
use crate::value::{Text, Value};

const MOST_DEPTH: usize = 256;
/// Room for one more level of the embedding program's own code, and for writing a message.
const STACK_BYTES_PER_LEVEL: usize = 24 << 10;
/// A longer path loses its middle.
const MOST_SHOWN: usize = 12;
const KEY_BYTES: usize = 40;

#[derive(Debug)]
pub enum Segment {
    Field(String),
    Index(usize),
    /// A key that is no name, as the language writes it.
    Key(String),
}

impl Segment {
    pub fn of_key(key: &Value, language: &dyn FrontEnd) -> Self {
        let is_name = |text: &&str| {
            (1..=KEY_BYTES).contains(&text.len()) && text.chars().all(|it| it.is_alphanumeric() || it == '_')
        };
        match key.as_text().map(Text::as_str).filter(is_name) {
            Some(name) => Self::Field(name.into()),
            None => Self::Key(trace::abridge(language, key, KEY_BYTES)),
        }
    }
}

#[derive(Debug)]
pub struct Failure {
    stop: Stop,
    /// The innermost first.
    path: Vec<Segment>,
}

impl Failure {
    pub fn within(mut self, segment: Segment) -> Self {
        self.path.push(segment);
        self
    }

    pub fn into_stop(self) -> Stop {
        let (reason, length) = (self.stop.into_reason(), self.path.len());
        let Reason::Fault(mut fault) = reason else { return reason.into() };
        let mut path = String::new();
        for (index, segment) in self.path.iter().rev().enumerate() {
            let _ = match segment {
                _ if index == MOST_SHOWN / 2 && length > MOST_SHOWN => path.write_char('…'),
                _ if index > MOST_SHOWN / 2 && index + MOST_SHOWN / 2 < length => Ok(()),
                Segment::Field(name) => write!(path, "{}{name}", if index == 0 { "" } else { "." }),
                Segment::Index(index) => write!(path, "[{index}]"),
                Segment::Key(key) => write!(path, "[{key}]"),
            };
        }
        if length > 0 {
            fault.diagnostic.message = format!("at `{path}`: {}", fault.diagnostic.message);
        }
        fault.into()
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self { stop, path: Vec::new() }
    }
}

impl From<Abort> for Failure {
    fn from(abort: Abort) -> Self {
        Stop::from(abort).into()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.stop.reason() {
            Reason::Fault(fault) => out.write_str(&fault.diagnostic.message),
            _ => out.write_str("a limit was reached"),
        }
    }
}

impl std::error::Error for Failure {}

impl serde::ser::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Stop::from(Fault::new(message.to_string())).into()
    }
}

impl serde::de::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Self {
        serde::ser::Error::custom(message)
    }
}

/// How deeply a conversion has recursed. Options and newtypes count, since a type can recur through those alone.
#[derive(Clone, Copy, Default)]
pub struct Depth(usize);

impl Depth {
    pub fn deeper(self) -> Result<Self, Failure> {
        if self.0 == MOST_DEPTH {
            Err(serde::de::Error::custom(format_args!("the value nests deeper than {MOST_DEPTH} levels")))
        } else if thread_stack::room() < STACK_BYTES_PER_LEVEL {
            Err(serde::de::Error::custom("the value nests deeper than this thread's stack allows"))
        } else {
            Ok(Self(self.0 + 1))
        }
    }
}
