//! What the step tier finds out as it runs or looks ahead, so that compiled code can be specialised to it.

pub mod assumptions;
pub mod escapes;
pub mod expansions;
pub mod pipeline;
pub mod ranges;
pub mod templates;
