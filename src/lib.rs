//! Listack, Stacky, FORAY and XY: four stack languages on one engine.

mod engine;
mod lang;
mod source;
mod value;
