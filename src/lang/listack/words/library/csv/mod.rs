//! CSV, as spreadsheets save it. The `csv` crate does the quoting.

mod header;
mod read;
mod rows;
mod separator;
mod write;

use super::library_word as word;
use crate::engine::{Builtin, leaf};
use crate::lang::listack::types::{COLL, LIST, STRING};

pub static WORDS: &[Builtin] = &[
    word("from_csv", "A Map for each row of CSV text, from the names in its header to Strings.")
        .example("\"item;n\\ntea;2\" from_csv", "[>map([[\"item\", \"tea\"], [\"n\", \"2\"]])]")
        .variants(&[leaf!([STRING] -> [LIST], read::records)]),
    word("csv_rows", "A List of Strings for each row of CSV text, the header too.")
        .example("'a,\"b,c\"' csv_rows", "[[\"a\", \"b,c\"]]")
        .variants(&[leaf!([STRING] -> [LIST], read::lists)]),
    word(">csv", "Rows as comma-separated text. They are Lists, or Maps whose keys make a header.")
        .example("[[1 \"a,b\"] [2 nil]] >csv print", "")
        .printing("1,\"a,b\"\n2,\n")
        .variants(&[leaf!([COLL] -> [STRING], write::table)]),
];
