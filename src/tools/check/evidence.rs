//! What is kept of a possible [mistake](super::mistakes) until enough of the program has been seen to judge it.

use indexmap::IndexMap;

use crate::tools::check::finding::Finding;
use crate::tools::check::slot::Written;
use crate::tools::check::state::Base;
use crate::value::List;

#[derive(Default)]
pub struct Lists {
    /// The literals that seem to be meant to hold values, by their addresses.
    pub suspects: IndexMap<usize, Suspect>,
    /// Something that is not followed may evaluate the items of a List.
    pub are_evaluated_later: bool,
}

pub struct Suspect {
    pub list: List,
    pub written: Written,
    pub fate: Fate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Unknown,
    /// `resolve` has replaced the variables among its own items, but none deeper.
    Resolved,
    /// It is run, or has been reported.
    Settled,
}

/// A pile that is a mistake unless something takes from it.
pub struct Leftover {
    pub base: Base,
    pub finding: Finding,
}
