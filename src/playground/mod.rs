//! What the playground's WebAssembly module calls. It is no part of the API.
//!
//! Requests and answers are JSON, of the types in `web/src/engine/protocol.ts`. Offsets in them count UTF-16 units.

mod editing;
mod identity;
mod items;
mod program;
mod reference;
mod running;
mod steppers;
mod stepping;
mod text;

pub use editing::Editing;
pub use reference::words;
pub use running::run;
pub use stepping::Stepping;

/// An answer in JSON, or what is wrong with the request.
pub type Answer = Result<String, String>;

/// What the module imports from its worker.
#[derive(Clone, Copy)]
pub struct Browser {
    /// The milliseconds since 1970. A run asks often, so this is also the worker's chance to send output.
    pub now: fn() -> f64,
    /// From 0 up to 1.
    pub random: fn() -> f64,
    /// Takes text that is written to "stdout" or "stderr".
    pub write: fn(&str, &str),
    /// Takes a `Report`.
    pub report: fn(&str),
}

impl Browser {
    fn time(self) -> std::time::Duration {
        std::time::Duration::try_from_secs_f64((self.now)() / 1000.0).unwrap_or_default()
    }

    fn seed(self) -> u64 {
        ((self.random)() * (1_u64 << f64::MANTISSA_DIGITS) as f64) as u64
    }
}
