//! The four languages. Each is a reader, a vocabulary and a printer.

mod annotated;
pub mod foray;
pub mod listack;
mod shared;
pub mod stacky;
#[cfg(test)]
mod tests;
pub mod xy;

/// Found by their names; `api::Language` knows their extensions.
pub static LANGUAGES: &[&dyn crate::engine::FrontEnd] =
    &[&listack::Listack, &stacky::Stacky::Manual, &stacky::Stacky::Release03, &foray::Foray, &xy::Xy];
