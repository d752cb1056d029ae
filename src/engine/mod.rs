//! The machine that runs all four languages: a stack, a queue, and three tiers that work through it.

mod aside;
mod builtin;
mod cache;
mod dispatch;
mod fast;
mod frame;
pub mod host;
mod language;
mod leaf;
mod log;
mod lookahead;
mod machine;
mod queue;
mod routine;
mod stack;
mod step;
mod stop;
mod suppose;
pub mod trace;
mod variables;

pub use builtin::{Action, Builtin, Example, Expander, Native, Shuffle, Topic, Variant, word};
pub use cache::Unit;
pub use dispatch::{Candidate, Closure, Overloads, Target};
pub use fast::{Comparison, Fast, FloatOp, IntOp};
pub use frame::{Access, Aside, Branch, End, Frame, Judge, Test};
pub use language::Language;
pub(crate) use leaf::leaf;
pub use leaf::{Leaf, MachineLeaf, Results, misfit};
pub use log::ErrorLog;
pub use machine::{Event, Machine, Settings, Tier, Tracer};
pub use queue::Queue;
pub use routine::Routine;
pub use stack::{Checkpoint, Stack};
pub use stop::{Fault, Flow, Reason, Stop};
pub use variables::{Binding, Variable, Variables};
