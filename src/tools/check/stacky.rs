//! Checks Stacky: the syntax of a file, and of those that it imports by a literal name.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::engine::FrontEnd;
use crate::lang::stacky::{self, Stacky};
use crate::source::{Diagnostic, Source, Span, identity};
use crate::tools::check::imports::{Loader, located};
use crate::value::{List, Reading};

/// Each `"name" import`, and whether it is in no list and so is sure to run.
fn imports(program: &List) -> Vec<(&str, &Span, bool)> {
    let (mut found, mut lists) = (Vec::new(), vec![(program, true)]);
    while let Some((list, is_sure)) = lists.pop() {
        lists.extend(list.iter().filter_map(|item| Some((item.as_list()?, false))));
        found.extend(list.array_windows().filter_map(|[name, word]| {
            let word = word.as_word().filter(|word| word.name() == "import")?;
            Some((
                name.as_text().filter(|name| name.as_str() != stacky::STDIN)?.as_str(),
                word.span()?,
                is_sure,
            ))
        }));
    }
    found
}

pub fn check(source: &Rc<Source>, loader: Loader) -> Vec<Diagnostic> {
    let (host, mut findings, mut sources) = (loader.host(), Vec::new(), vec![source.clone()]);
    let mut seen: FxHashSet<_> = source.origin.path().map(identity).into_iter().collect();
    while let Some(source) = sources.pop() {
        let program =
            Stacky::Manual.read(&mut Reading::default(), &source).map_err(|error| findings.push(error));
        let Ok(program) = program else { continue };
        findings.extend(Stacky::Manual.warning(&source));
        for (name, place, is_sure) in imports(&program) {
            match located(stacky::locate_import(&host, name, source.origin.path())) {
                Ok(path) if !seen.insert(identity(&path)) => {}
                Ok(path) => match loader.load(&path) {
                    Ok(imported) => sources.push(imported),
                    Err(error) => findings.push(error.at(place.clone())),
                },
                Err(error) => findings.extend(is_sure.then(|| error.at(place.clone()))),
            }
        }
    }
    findings
}
