//! What an editor asks about a program. Places are byte offsets, and nothing here knows how the answers travel.

mod completion;
mod document;
mod highlight;
mod hover;
mod navigation;

pub use completion::{Completions, complete};
pub use document::{Document, Problem};
pub use highlight::{Category, highlight};
pub use hover::hover;
pub use navigation::{definitions, outline};
