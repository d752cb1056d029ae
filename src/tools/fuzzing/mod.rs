//! What must hold for any input at all. The targets in `fuzz/` try it at length, and the tests below briefly.

pub mod tiers;

use std::sync::Arc;
use std::time::Duration;

use crate::api::session::{Ending, Session};
use crate::engine::host::{HostIo, Input};
use crate::source::{self, Diagnostic, MAX_SOURCE_BYTES, Origin};
use crate::value::budget::{self, Budget};
use crate::value::{Reading, Text, Value};
use crate::{Language, Limits};

/// Those that the targets choose from.
pub const LANGUAGES: [Language; 5] = Language::ALL;

const MOST_BYTES: u64 = 8 << 20;

/// A file is read or refused. Every place lies in its text, and all memory is given back.
///
/// Says whether it was read.
pub fn read(language: Language, bytes: &[u8]) -> bool {
    let (language, budget) = (language.front_end(), Budget::new(MOST_BYTES, Arc::default()));
    let _loan = budget.lend();
    let read_as = |origin| {
        let Ok(source) =
            source::load_from("fuzz", bytes, origin, MAX_SOURCE_BYTES).map(|loaded| loaded.source)
        else {
            return false;
        };
        let mut reading = Reading::default();
        reading.record_spans();
        let outcome = language.read(&mut reading, &source);
        let Ok(program) = outcome.inspect_err(|mistake| check_report(language, mistake)) else {
            return false;
        };
        let mut lists = vec![&program];
        while let Some(list) = lists.pop() {
            let mut places = (0..list.len()).filter_map(|index| reading.span_of(list, index));
            assert!(
                places.all(|place| source.text.get(place.bytes()).is_some()),
                "an item lies outside the text"
            );
            lists.extend(list.iter().filter_map(Value::as_list));
        }
        // It fails at the memory limit, and no other way.
        language.write_stack(&mut Text::new(), &program).is_ok()
    };
    // Stacky reads a file as prose with fences, and other text as bare code.
    let was_read = read_as(Origin::Main("fuzz".into())) | read_as(Origin::Text);
    assert_eq!(budget::left() as u64, MOST_BYTES, "the reader has kept memory");
    was_read
}

fn check_report(language: &dyn crate::engine::FrontEnd, diagnostic: &Diagnostic) {
    let is_in_text = |place: &source::Span| place.source.text.get(place.bytes()).is_some();
    assert!(diagnostic.span.as_ref().is_none_or(is_in_text), "{diagnostic:?} lies outside the text");
    assert!(!language.render(diagnostic, false).is_empty());
}

/// A program comes to an end within its limits, all its errors can be reported, and the interpreter is then fit
/// for another. Says whether it ran to its own end.
pub fn run_under_limits(language: Language, bytes: &[u8]) -> bool {
    let limits = Limits::default().memory(MOST_BYTES).steps(10_000).time(Duration::from_millis(500));
    let mut host = HostIo::default();
    host.stdin = Input::from_bytes("12\nsome words\n".into());
    let mut session = Session::new(language, limits, host);
    // Short runs would otherwise never meet the compilers.
    session.with(|machine| machine.settings.is_eager = bytes.len().is_multiple_of(2));
    // This name has Stacky take fences if there are any.
    let Ok(source) = session.load_from(source::Source::STDIN, Origin::Text, bytes) else { return false };
    let endings = [session.run(&source), session.run(&source)];
    let machine = session.machine();
    let fatal = endings
        .iter()
        .filter_map(|ending| if let Ending::Failed(_, error) = ending { Some(error) } else { None });
    machine.log.iter().take(3).chain(fatal).for_each(|error| check_report(machine.language, error));
    assert!(machine.queue.is_empty() && machine.variables.depth() == 0, "the run has left work half done");
    matches!(endings[0], Ending::Finished)
}

/// As [`tiers::compare`], for text that may ask for what differs from run to run, and is then passed over.
pub fn compare_tiers(language: Language, code: &str) -> bool {
    !["now", "random", "sleep", "timer"].iter().any(|word| code.contains(word))
        && tiers::compare(language, code)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use fastrand::Rng;

    use super::*;

    /// Bytes that mean something to one reader or another, and some that are no text.
    const AWKWARD: [&[u8]; 20] = [
        b"[",
        b"]",
        b"{",
        b"}",
        b"(",
        b")",
        b"\"",
        b"'",
        b"`",
        b"```",
        b"\\",
        b"#:",
        b"|>",
        b";",
        b"\r",
        b"-",
        b"\xff",
        "é“".as_bytes(),
        b" 9223372036854775807 ",
        b" 1e999 ",
    ];

    /// So many changed copies of each example.
    fn mutants(copies: usize) -> Vec<(Language, Vec<u8>)> {
        let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
        let paths = folder.map(|entry| entry.unwrap().path());
        let examples = paths.filter_map(|path| Some((Language::of_path(&path)?, fs::read(path).unwrap())));
        let changed = examples.flat_map(|(language, text)| {
            let mut random = Rng::with_seed(text.len() as u64);
            (0..copies).map(move |_| (language, mutate(&text, &mut random)))
        });
        changed.collect()
    }

    fn mutate(text: &[u8], random: &mut Rng) -> Vec<u8> {
        let mut tokens: Vec<_> = text.split_inclusive(u8::is_ascii_whitespace).collect();
        for _ in 0..random.usize(1..4) {
            let (here, there) = (random.usize(..tokens.len()), random.usize(..tokens.len()));
            match random.u8(..5) {
                0 => tokens[here] = &tokens[here][..random.usize(..=tokens[here].len())],
                1 => tokens[here] = b" ",
                2 => tokens.swap(here, there),
                3 => tokens.insert(here, tokens[there]),
                _ => tokens.insert(here, AWKWARD[random.usize(..AWKWARD.len())]),
            }
        }
        tokens.concat()
    }

    #[test]
    fn every_reader_takes_or_refuses_changed_examples_of_every_language() {
        let mutants = mutants(10);
        for language in LANGUAGES {
            let read = mutants.iter().filter(|(_, bytes)| read(language, bytes)).count();
            assert!(read > 0, "{language} has read none");
        }
    }

    #[test]
    fn changed_examples_end_within_their_limits() {
        let mutants = mutants(6);
        let finished = mutants.iter().filter(|(language, bytes)| run_under_limits(*language, bytes)).count();
        assert!(0 < finished && finished < mutants.len(), "{finished} of {} have finished", mutants.len());
    }

    #[test]
    fn only_repeatable_text_is_compared() {
        assert!(compare_tiers(Language::Listack, "1 + 2"));
        assert!(!compare_tiers(Language::Listack, "random"));
    }
}
