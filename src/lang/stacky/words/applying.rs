//! Words that run lists, strings and files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::io::STDIN;
use super::{binding, loops};
use crate::engine::host::{HostIo, system_path};
use crate::engine::{Builtin, Fault, Flow, Frame, Machine, Variant, misfit, word};
use crate::lang::stacky::expand::{APPLY, STAY, apply};
use crate::lang::stacky::reader;
use crate::lang::stacky::state::{state, vocabulary};
use crate::lang::stacky::types::{ANY, ATOM, LIST, STRING};
use crate::source::{Cause, Diagnostic, Origin, Source};
use crate::value::{Text, Value};

pub const WORDS: &[Builtin] = &[
    word("@", "Applies a value: a list runs in a new scope, an atom is run, anything else stays.")
        .example("[2 3 +] @ 'dup @", "[ 5 5 <]")
        .variants(APPLY),
    word("inline", "As `@`, but a list runs in the current scope, so its bindings stay.")
        .example("[5 'n;] inline n", "[ 5 <]")
        .variants(&[
            STAY,
            RUN_ATOM,
            Variant::expand(&[LIST], &[0], |_, _, code| items_of(&code[0]).collect()),
        ]),
    word("tcall", "As `inline`, but before a list it forgets the current scope's bindings.")
        .example("['n; [n] [n n 1 - ^down] [[]] ? tcall] 'down; 3 down", "[ 3 2 1 <]")
        .variants(&[
            STAY,
            RUN_ATOM,
            Variant::expand(&[LIST], &[0], |_, site, code| {
                static CLEAR_LOCAL: Variant = binding::CLEAR_LOCAL;
                [Frame::Run(&CLEAR_LOCAL, site.clone())].into_iter().chain(items_of(&code[0])).collect()
            }),
        ]),
    word("$", "Applies each item of a list, and makes a list of the results. Any other value stays.")
        .example("[[1 2 +] 4] $", "[ [3 4] <]")
        .variants(&[
            Variant::expand(&[LIST], &[], loops::expand_apply_each),
            Variant::shuffle("a-a").taking(&[ANY]),
        ]),
    word("eval", "Reads a string as code, and runs it in the current scope.")
        .example("\"2 3 *\" eval", "[ 6 <]")
        .variants(&[Variant::control(&[STRING], |machine| {
            let code = pop_string(machine)?;
            run(machine, &Source::new("<eval>", Origin::Text, code.as_str()))
        })]),
    word(
        "import",
        "Runs a file in the current scope: a path, or `NAME.sy` beside this file or in a library.",
    )
    .example("[0] [\"geometry\" import] [1] ?", "[ 1 <]")
    .variants(&[Variant::control(&[STRING], import)]),
];

const RUN_ATOM: Variant = Variant::expand(&[ATOM], &[0], |_, _, code| apply(&code[0]));

fn items_of(list: &Value) -> impl Iterator<Item = Frame> {
    list.as_list().cloned().map(Frame::items).into_iter()
}

fn pop_string(machine: &mut Machine) -> Flow<Text> {
    machine.stack.pop().and_then(Value::into_text).ok_or_else(misfit)
}

fn run(machine: &mut Machine, source: &Rc<Source>) -> Flow {
    state(machine).sources.add(source);
    machine.warn_of(source)?;
    // By now no further input could mend it.
    let final_form =
        |error: Diagnostic| if error.is_incomplete() { error.because(Cause::Mistake) } else { error };
    let program = reader::read(vocabulary(machine), &mut machine.reading, source).map_err(final_form)?;
    machine.queue.push(Frame::items(program));
    Ok(())
}

fn import(machine: &mut Machine) -> Flow {
    let name = pop_string(machine)?;
    let source = if name.as_str() == STDIN {
        Source::new(STDIN, Origin::Import(STDIN.into()), machine.host.read_all()?.as_str())
    } else {
        let importer = machine.culprit().and_then(|word| word.span()?.source.origin.path());
        let path = locate_import(&machine.host, &name, importer)?;
        machine.host.load_source(path)?
    };
    run(machine, &source)
}

/// The file that `import` reads for `name`.
pub fn locate_import(host: &HostIo, name: &str, importer: Option<&Path>) -> Flow<PathBuf> {
    let bare = system_path(name.as_ref())?;
    if let Some(path) = host.find_import(name, [&bare])? {
        return Ok(path.to_path_buf());
    }
    let mut extended = bare.as_os_str().to_owned();
    extended.push(".sy");
    let libraries = if host.sandboxed { None } else { host.get_env("STACKY_LIBRARY_PATH")? };
    let libraries = libraries.as_deref().map(|folders| system_path(folders.as_ref())).transpose()?;
    let libraries = libraries.iter().flat_map(|folders| std::env::split_paths(folders.as_os_str()));
    let beside = importer.and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
    let folders =
        [beside].into_iter().chain(libraries).chain(importer.and_then(|path| host.real_folder(path)));
    let mut paths: Vec<_> = folders.flat_map(|folder| [folder.join(&extended), folder.join(&bare)]).collect();
    // A file that has the name of a library means the library, not itself.
    paths.sort_by_key(|path| Some(path.as_path()) == importer);
    let found = host.find_import(name, paths)?;
    found.ok_or_else(|| Fault::new(format!("import cannot find file for: '{name}'")).into())
}
