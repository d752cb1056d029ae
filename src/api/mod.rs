//! The embedding API, and the session that it shares with the tools and the command.

mod calls;
mod clock;
mod convert;
mod error;
mod function;
mod guard;
mod host;
mod interpreter;
mod kept;
mod language;
mod limits;
mod object;
mod registry;
#[cfg(feature = "serde")]
mod serde;
pub(crate) mod session;
mod standard_types;
mod timer;
mod watchdog;

#[cfg(feature = "serde")]
pub use self::serde::Serde;
pub use calls::{Callee, Handle};
pub use clock::Clock;
pub use convert::{FromStack, ToStack};
pub use error::{Caller, Error, ErrorKind, Origin, Place};
pub use function::Function;
pub use host::Host;
pub use interpreter::{Interpreter, Interrupter};
pub use kept::{Callback, Kept};
pub use language::Language;
pub use limits::Limits;
pub(crate) use limits::describe_size;
pub use object::HostObject;
pub use registry::RegisteredWord;
pub(crate) use registry::Registry;
