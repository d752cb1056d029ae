//! What an editor asks about a program. Places are byte offsets, and nothing here knows how the answers travel.

mod categories;
mod completion;
mod document;
mod highlight;
mod hints;
mod hover;
mod navigation;
mod occurrences;
mod references;
mod rename;

pub use categories::categories;
pub use completion::{Completions, complete};
pub use document::{Document, Problem, may_import};
pub use highlight::{Category, highlight};
pub use hints::hints;
pub use hover::hover;
#[cfg(feature = "playground")]
pub use hover::{Paragraph, name_around};
pub use navigation::{definitions, outline};
pub use occurrences::Role;
pub use references::{name_at, references};
pub use rename::{renamable, rename};
