//! The embedding API, and the session that it shares with the tools and the command.

mod clock;
mod convert;
mod error;
mod function;
mod guard;
mod host;
mod interpreter;
mod language;
mod limits;
pub(crate) mod session;
mod timer;
mod watchdog;

pub use clock::Clock;
pub use convert::{FromStack, ToStack};
pub use error::{Error, ErrorKind, Place};
pub use function::Function;
pub use host::Host;
pub use interpreter::{Interpreter, Interrupter};
pub use language::Language;
pub use limits::Limits;
pub(crate) use limits::describe_size;
