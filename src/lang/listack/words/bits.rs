//! Words on the 64 bits of an Int.

use crate::engine::{Builtin, Fast, Flow, IntOp, Machine, leaf, word};
use crate::lang::listack::faults::failed;
use crate::lang::listack::types::INT;

/// Like arithmetic, these drop arguments that they cannot use.
const fn bitwise(name: &'static str, doc: &'static str) -> Builtin {
    word(name, doc).dropping_misfits()
}

pub static WORDS: &[Builtin] = &[
    bitwise("bit_and", "The bits that are set in both.")
        .example("12 bit_and 10", "8")
        .fast(Fast::ints(IntOp::And))
        .variants(&[leaf!([INT, INT] -> [INT], |left: i64, right: i64| left & right)]),
    bitwise("bit_or", "The bits that are set in either.")
        .example("12 bit_or 10", "14")
        .fast(Fast::ints(IntOp::Or))
        .variants(&[leaf!([INT, INT] -> [INT], |left: i64, right: i64| left | right)]),
    bitwise("bit_xor", "The bits that are set in exactly one.")
        .example("12 bit_xor 10", "6")
        .fast(Fast::ints(IntOp::Xor))
        .variants(&[leaf!([INT, INT] -> [INT], |left: i64, right: i64| left ^ right)]),
    bitwise("bit_nand", "The bits that are clear in either.")
        .example("12 bit_nand 10", "-9")
        .variants(&[leaf!([INT, INT] -> [INT], |left: i64, right: i64| !(left & right))]),
    bitwise("bit_nor", "The bits that are clear in both.")
        .example("12 bit_nor 10", "-15")
        .variants(&[leaf!([INT, INT] -> [INT], |left: i64, right: i64| !(left | right))]),
    bitwise("bit_not", "Flips every bit.")
        .example("0 bit_not", "-1")
        .variants(&[leaf!([INT] -> [INT], |bits: i64| !bits)]),
    bitwise("bit_<<", "Shifts left by 0 to 63 places. Bits that leave are lost.")
        .example("3 bit_<< 4", "48")
        .fast(Fast::ints(IntOp::ShiftLeft))
        .variants(&[
            leaf!([INT, INT] -> [INT], |bits: i64, count: i64| places(count).map(|count| bits << count)),
        ]),
    bitwise("bit_>>", "Shifts right by 0 to 63 places, and keeps the sign.")
        .example("-16 bit_>> 2", "-4")
        .fast(Fast::ints(IntOp::ShiftRight))
        .variants(&[
            leaf!([INT, INT] -> [INT], |bits: i64, count: i64| places(count).map(|count| bits >> count)),
        ]),
    bitwise("bit_rev", "Reverses the order of the bits.")
        .example("1 bit_<< 62 bit_rev", "2")
        .variants(&[leaf!([INT] -> [INT], i64::reverse_bits)]),
    bitwise("bit_print", "Prints all 64 bits.")
        .example("5 bit_print", "")
        .printing("0000000000000000000000000000000000000000000000000000000000000101")
        .variants(&[leaf!(machine [INT] -> [], |machine: &mut Machine, bits: i64| {
            machine.host.write_str(&format!("{bits:064b}"))
        })]),
    bitwise("bit_println", "Prints all 64 bits, and a newline.")
        .example("-2 bit_println", "")
        .printing("1111111111111111111111111111111111111111111111111111111111111110\n")
        .variants(&[leaf!(machine [INT] -> [], |machine: &mut Machine, bits: i64| {
            machine.host.write_line(&format!("{bits:064b}"))
        })]),
];

#[inline]
fn places(count: i64) -> Flow<i64> {
    match count {
        0..64 => Ok(count),
        _ => Err(failed(format!("cannot shift by {count} places, only by 0 to 63"))),
    }
}
