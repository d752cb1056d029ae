//! Words on files as bytes, and on folders.

use super::library_word as word;
use super::outside::good;
use crate::engine::trace::abridge;
use crate::engine::{Builtin, Fault, Flow, Machine, leaf, misfit};
use crate::lang::listack::faults::or_none;
use crate::lang::listack::types::{BOOL, COLL, INT, LIST, STRING};
use crate::lang::listack::words::parts::collect;
use crate::value::budget::{self, Pace, Weight};
use crate::value::{List, Text, Value};

pub static WORDS: &[Builtin] = &[
    word("read_bytes", "The bytes of a file, exactly as they are stored: Ints from 0 to 255.")
        .example("\"examples/data/orders.json\" read_bytes first", "91")
        .variants(&[leaf!(machine [STRING] -> [LIST], read_bytes)]),
    word("write_bytes", "As `write_file`, with a List of Ints from 0 to 255.")
        .example("\"out\" write_bytes [256] get_err", "\"`write_bytes`: the item 256 at index 0 is no Int from 0 to 255, so nothing was written\"")
        .variants(&[leaf!(machine [STRING, COLL] -> [], write_bytes)]),
    word("copy_file", "Copies a file to a path at which there is nothing yet.")
        .example("copy_file(\"examples/data/orders.json\", \"examples\") get_err", "\"`copy_file`: cannot copy examples/data/orders.json to examples: examples exists already\"")
        .variants(&[leaf!(machine [STRING, STRING] -> [], |machine: &mut Machine, from: Value, to: Value| -> Flow {
            Ok(machine.host.copy_file(good(&from)?, good(&to)?)?)
        })]),
    word("rename_file", "Moves a file or a folder to a path at which there is nothing yet.")
        .example("rename_file(\"no/such\", \"file\") get_err", "\"`rename_file`: cannot rename no/such to file: no such file or folder\"")
        .variants(&[leaf!(machine [STRING, STRING] -> [], |machine: &mut Machine, from: Value, to: Value| -> Flow {
            Ok(machine.host.rename_file(good(&from)?, good(&to)?)?)
        })]),
    word("delete_file", "Deletes a file, or a folder that is empty.")
        .example("\"no/such\" delete_file get_err", "\"`delete_file`: cannot delete no/such: no such file or folder\"")
        .variants(&[leaf!(machine [STRING] -> [], |machine: &mut Machine, path: Value| -> Flow {
            Ok(machine.host.delete_file(good(&path)?)?)
        })]),
    word("make_dir", "Makes a folder and those above it, unless they are there.")
        .example("\"examples/data\" make_dir", "")
        .variants(&[leaf!(machine [STRING] -> [], |machine: &mut Machine, path: Value| -> Flow {
            Ok(machine.host.make_dir(good(&path)?)?)
        })]),
    word("dir?", "Whether there is a folder at this path.").example("\"examples\" dir?", "true").variants(&[
        leaf!(machine [STRING] -> [BOOL], |machine: &mut Machine, path: Text| or_none(machine.host.is_dir(&path))),
    ]),
    word("file_size", "The number of bytes in a file.").example("\"examples/data/orders.json\" file_size > 0", "true").variants(&[
        leaf!(machine [STRING] -> [INT], |machine: &mut Machine, path: Text| {
            or_none(machine.host.file_size(&path)).map(|size| size as i64)
        }),
    ]),
];

fn read_bytes(machine: &mut Machine, path: Text) -> Flow<List> {
    let bytes = or_none(machine.host.read_bytes(&path))?;
    let _weight = Weight::new(bytes.len());
    Ok(collect(bytes.into_iter().map(i64::from))?)
}

fn write_bytes(machine: &mut Machine, path: Value, list: Value) -> Flow {
    let items = list.as_list().ok_or_else(misfit)?;
    budget::reserve::<u8>(items.len())?;
    let (mut bytes, mut pace) = (Vec::with_capacity(items.len()), Pace::default());
    for (index, item) in items.iter().enumerate() {
        pace.tick()?;
        let byte = item.as_int().filter(|_| !item.is_bad()).and_then(|number| u8::try_from(number).ok());
        bytes.push(byte.ok_or_else(|| {
            let item = abridge(machine.language, item, 40);
            Fault::new(format!(
                "the item {item} at index {index} is no Int from 0 to 255, so nothing was written"
            ))
        })?);
    }
    Ok(machine.host.write_bytes(good(&path.tainted(list.taint()))?, &bytes)?)
}
