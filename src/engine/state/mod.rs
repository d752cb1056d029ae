//! What a machine holds while a program runs, besides its queue.

pub mod aside;
pub mod log;
pub mod native_vec;
pub mod origins;
pub mod scopes;
pub mod stack;
pub mod variables;
