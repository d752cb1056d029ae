//! An atom's [`Form`], and a mark before it, say how it finds its meaning.
//!
//! | Form | |
//! |---|---|
//! | `Plain` | It is looked up when it runs. |
//! | `Bound` | A built-in, bound as it was read. In the manual's dialect a program may take its name. |
//! | [`FETCHED`] | The value of one of the language's words, as `^dup` gives it. It is that word for good. |
//! | [`UPDATE`] | What `'name ;=;` turns into. No program sees one. |

use crate::value::Form;

pub const FETCHED: Form = Form::Call;
pub const UPDATE: Form = Form::Set;

/// The first symbols of every machine. On top of the stack they change what the next atom does.
pub const MARKS: [&str; 2] = ["'", "^"];
/// The place of `'` among them.
pub const QUOTE: usize = 0;
