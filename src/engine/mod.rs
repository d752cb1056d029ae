//! The machine that runs all four languages: a stack, a queue, and three tiers that work through it.

pub mod code;
mod compile;
mod feedback;
mod frame;
mod front_end;
pub mod host;
mod machine;
mod queue;
mod routine;
mod state;
mod step;
mod stop;
pub mod thread_stack;
mod tiering;
pub mod trace;
pub mod vm;
mod words;

pub use code::convention::Effect;
pub use code::unit::Unit;
pub use feedback::pipeline::{Fused, Fusion, Sink, Total};
pub use feedback::templates::{HolePath, has_hole};
pub use frame::{Access, Aside, Branch, End, Frame, Test, TruthTest};
pub use front_end::FrontEnd;
#[cfg(any(test, fuzzing))]
pub use machine::Settings;
pub use machine::{Event, Machine, Stage, Tier};
pub use queue::Queue;
pub use routine::Routine;
pub use state::log::ErrorLog;
pub use state::native_vec::NativeVec;
pub use state::origins::{Origins, going_bad};
pub use state::stack::{Checkpoint, Stack};
pub use state::variables::{Binding, Trailed, Variable, Variables};
pub use stop::{Fault, Flow, Reason, Stop};
pub use words::builtin::{Action, Builtin, Example, Expander, Primitive, Shuffle, Topic, Variant, word};
pub use words::direct::{Direct, DirectLeaf, Reader, Updater};
pub(crate) use words::direct::{asking, direct, reading, updating};
pub use words::dispatch::{Candidate, Closure, Overloads, Target};
pub use words::fast::{Binder, Comparison, Fast, FloatOp, IntOp};
pub(crate) use words::leaf::leaf;
pub use words::leaf::{Leaf, MachineLeaf, misfit};
