//! How a built-in word is declared, and how one of its variants is chosen.

pub mod builtin;
pub mod direct;
pub mod dispatch;
pub mod fast;
pub mod leaf;
