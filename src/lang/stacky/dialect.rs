//! Stacky's two dialects.

/// The language, in either of its dialects.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stacky {
    /// Follows the manual of version 0.1 where later releases contradict it.
    Manual,
    /// Runs programs that were written for release 0.3.3.
    Release03,
}
