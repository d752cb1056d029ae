//! Compiled code as data: what the compiler makes, and the VM and the native tier run.

pub mod bytecode;
pub mod cache;
pub mod convention;
pub mod inline_cache;
pub mod listing;
pub mod native;
pub mod side_exit;
pub mod unit;
