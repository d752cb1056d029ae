//! Namespaces, and the files that fill them.

use std::path::{Path, PathBuf};

use super::definitions::name_in;
use crate::engine::host::{HostIo, system_path};
use crate::engine::{Builtin, End, Fault, Flow, Frame, Machine, Variant, misfit, word};
use crate::lang::listack::namespaces::Namespace;
use crate::lang::listack::state::{Import, State, home_of, state};
use crate::lang::listack::types::STRING;
use crate::value::List;

pub static WORDS: &[Builtin] = &[
    word("import", "Runs a file in the namespace of its name. It is sought beside this file, then in the working folder.")
        .example("false iff {import: \"tools\"} 1", "1")
        .variants(&[Variant::control(&[STRING], |machine| import(machine, true))]),
    word("require", "As `import`, but a file that has already run is not run again.")
        .example("false iff {require: \"tools\"} 1", "1")
        .beyond_manual()
        .variants(&[Variant::control(&[STRING], |machine| import(machine, false))]),
    word("_set_namespace", "Makes a namespace the one that definitions go into, and creates it if need be.")
        .example("_set_namespace: \"mine\" def: \"one\" [] {1} one;mine", "1")
        .variants(SET_NAMESPACE),
    word("_create_namespace", "Another name for `_set_namespace`.")
        .example("_create_namespace: \"mine\" def: \"one\" [] {1} one;mine", "1")
        .variants(SET_NAMESPACE),
    word("_reset_namespace", "Goes back to the namespace `default`.")
        .example("_set_namespace: \"mine\" _reset_namespace def: \"one\" [] {1} one;default", "1")
        .variants(&[Variant::control(&[], |machine| enter(machine, "default").map(drop))]),
];

const SET_NAMESPACE: &[Variant] = &[Variant::control(&[STRING], |machine| {
    let name = machine.stack.pop().ok_or_else(misfit)?;
    enter(machine, &name_in(&name)).map(drop)
})];

/// Gives the namespace that was current.
fn enter(machine: &mut Machine, name: &str) -> Flow<Namespace> {
    if matches!(name, "core" | "system") {
        return Err(Fault::new(format!("the namespace `{name}` is closed")).into());
    }
    let name = machine.reading.symbol(name);
    let home = machine.culprit().and_then(|word| home_of(machine, word));
    let namespace = state(machine).dictionary.namespaces_mut().named(name, home);
    Ok(switch_to(machine, namespace))
}

fn switch_to(machine: &mut Machine, namespace: Namespace) -> Namespace {
    machine.variables.note_change_of_all();
    state(machine).dictionary.enter(namespace)
}

fn import(machine: &mut Machine, runs_again: bool) -> Flow {
    static END_IMPORT: Variant = Variant::control(&[], |machine| end_import(machine).ok_or_else(misfit));
    let name = machine.stack.pop().ok_or_else(misfit)?;
    let site = machine.culprit().or(machine.site.as_ref()).cloned().ok_or_else(misfit)?;
    let importer = site.span().and_then(|span| span.source.origin.path());
    let path = locate_import(&machine.host, &name_in(&name), importer)?;

    let (file, importer) = (machine.host.identity(&path), importer.map(|path| machine.host.identity(path)));
    let running = machine.state::<State>().imports.iter().flat_map(|import| &import.files);
    if running.chain(&importer).any(|running| *running == file) {
        return Err(
            Fault::new(format!("the imports form a cycle: {} is still running", path.display())).into()
        );
    }
    let program = if runs_again || !state(machine).dictionary.namespaces().has_file(&file) {
        let source = machine.host.load_source(&path)?;
        machine.language.read(&mut machine.reading, &source)?
    } else {
        // The importer still comes to know the file's namespace as one of its own.
        List::new()
    };
    let stem = machine.reading.symbol(&path.file_stem().unwrap_or_default().to_string_lossy());
    let home = home_of(machine, &site);
    let namespace = state(machine).dictionary.namespaces_mut().import(stem, path, &file, home);
    let outer_namespace = switch_to(machine, namespace);
    state(machine)
        .imports
        .push(Import { files: importer.into_iter().chain([file]).collect(), outer_namespace });
    machine.queue.push_all([Frame::items(program), Frame::End(End::File), Frame::Run(&END_IMPORT, site)]);
    Ok(())
}

/// The file that `import` reads for `name`.
pub fn locate_import(host: &HostIo, name: &str, importer: Option<&Path>) -> Flow<PathBuf> {
    let has_extension =
        Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ls"));
    let file = PathBuf::from(if has_extension { name.to_owned() } else { format!("{name}.ls") });
    let file = system_path(&file)?;
    let beside = importer.and_then(Path::parent).map(Path::to_owned);
    let folders = beside
        .into_iter()
        .chain([PathBuf::new()])
        .chain(importer.into_iter().flat_map(|path| host.real_folder(path)));
    let found = host.find_import(name, folders.map(|folder| folder.join(&file)))?;
    found.ok_or_else(|| {
        Fault::new(format!("cannot find {} beside this file or in the working folder", file.display())).into()
    })
}

/// Ends the innermost import, if one is running.
pub fn end_import(machine: &mut Machine) -> Option<()> {
    let import = state(machine).imports.pop()?;
    switch_to(machine, import.outer_namespace);
    Some(())
}
