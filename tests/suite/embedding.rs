//! The embedding API, beyond the examples in its documentation.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use std::thread;
use std::time::Duration;

use listack::{ErrorKind, FromStack, Host, Interpreter, Language, Limits, ToStack};

use crate::support::Folder;

/// Each language with a program that defines `double`, and one that never ends.
const LANGUAGES: [(Language, &str, &str); 5] = [
    (Language::Listack, r#"def: "double" [Int] {2 .*}"#, "while: {true} {}"),
    (Language::Stacky, "[2 *] 'double;", "[] forever"),
    (Language::Stacky03, "[2 *] 'double;", "[] forever"),
    (Language::Foray, "(2 *) :double", "(dup 0 > (1 - dup f; f;) (drop) if) :f 99 f;"),
    (Language::Xy, "; double 2 * ;", "; spin spin ; spin"),
];

fn assert_round_trip<T: ToStack + FromStack + PartialEq + std::fmt::Debug>(
    interpreter: &mut Interpreter,
    value: T,
) {
    interpreter.push(&value).unwrap();
    assert_eq!(interpreter.pop::<T>().unwrap(), value, "{interpreter:?}");
}

#[test]
fn rust_values_come_back_as_they_went() {
    for (language, ..) in LANGUAGES {
        let interpreter = &mut Interpreter::new(language);
        assert_round_trip(interpreter, i64::MIN);
        assert_round_trip(interpreter, -0.25);
        assert_round_trip(interpreter, vec![true, false]);
        assert_round_trip(interpreter, vec![vec!['é'], vec![]]);
        assert_round_trip(interpreter, "a\0世".to_owned());
        assert_round_trip(
            interpreter,
            HashMap::from([("a".to_owned(), vec![1u8]), ("b".to_owned(), vec![])]),
        );
        assert_round_trip(interpreter, BTreeMap::from([(1, 'a')]));
        assert_eq!(interpreter.pop::<i64>().unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[test]
fn a_language_gets_only_the_types_that_it_has() {
    let mut stacky = Interpreter::new(Language::Stacky);
    stacky.push(BTreeMap::from([('a', true)])).unwrap();
    stacky.push(u64::MAX).unwrap();
    assert_eq!(stacky.show_stack().unwrap(), r#"[ [["a" 1]] 18446744073709551615 <]"#);
    assert_eq!(Interpreter::new(Language::Foray).push(u64::MAX).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn words_are_called_and_registered_in_every_language() {
    for (language, definition, _) in LANGUAGES {
        let mut interpreter = Interpreter::new(language);
        interpreter.run(definition).unwrap();
        interpreter.register("size", |text: String| text.len()).unwrap();
        interpreter.register("size", |numbers: Vec<i64>| numbers.iter().sum::<i64>()).unwrap();
        interpreter.push([20, 1]).unwrap();
        ["size", "double"].iter().for_each(|word| interpreter.call(word).unwrap());
        interpreter.run(r#""abc" size"#).unwrap();
        assert_eq!((interpreter.pop(), interpreter.pop()), (Ok(3), Ok(42)), "{language}");

        let misfit = interpreter.run("\n1.5 size").unwrap_err();
        assert_eq!((misfit.kind(), misfit.place().map(|place| place.line)), (ErrorKind::Runtime, Some(2)));
        assert_eq!(interpreter.call("nonsense").unwrap_err().kind(), ErrorKind::Usage, "{language}");
    }
}

#[test]
fn a_registered_word_shares_dispatch_with_definitions_and_runs_in_hot_loops() {
    let mut listack = Interpreter::new(Language::Listack);
    let mut calls = 0;
    let count = move |step: i64| {
        calls += step;
        calls
    };
    listack.register("count", count).unwrap();
    listack.run(r#"def: "count" [String] {len} 0 10_000 times {drop 1 count} count("abc")"#).unwrap();
    assert_eq!(listack.show_stack().unwrap(), "10000 3");
}

#[test]
fn a_panic_in_a_registered_word_is_an_error() {
    let mut listack = Interpreter::new(Language::Listack);
    listack.register("nth_of_two", |index: usize| [10, 20][index]).unwrap();
    assert!(listack.run("5 nth_of_two").unwrap_err().message().contains("panicked"));
    listack.run("1 nth_of_two").unwrap();
    assert_eq!(listack.pop(), Ok(20));
}

#[test]
fn limits_and_interrupts_end_a_run_and_spare_the_interpreter() {
    let stops = [
        (Limits::default().steps(10_000), ErrorKind::StepLimit),
        (Limits::default().time(Duration::from_millis(200)), ErrorKind::TimeLimit),
        (Limits::default(), ErrorKind::Interrupted),
    ];
    for (language, _, endless) in LANGUAGES {
        for (limits, kind) in stops {
            let mut interpreter = Interpreter::with(language, limits, Host::captured());
            let interrupter = interpreter.interrupter();
            if kind == ErrorKind::Interrupted {
                thread::spawn(move || {
                    thread::sleep(Duration::from_millis(20));
                    interrupter.interrupt();
                });
            }
            assert_eq!(interpreter.run(endless).unwrap_err().kind(), kind, "{language}");
            interpreter.run("7").unwrap();
            assert_eq!(interpreter.pop(), Ok(7));
        }
    }
}

#[test]
fn memory_is_a_total_that_comes_back() {
    let mut listack =
        Interpreter::with(Language::Listack, Limits::default().memory(1 << 20), Host::captured());
    let greedy = [
        "while: {true} {1}",
        r#"while: {true} {"0123456789" print}"#,
        r#"def: "deep" [] {1 1 |> deep <| 1} deep"#,
        "[] while: {true} {1 enlist}",
    ];
    for code in greedy {
        assert_eq!(listack.run(code).unwrap_err().kind(), ErrorKind::MemoryLimit, "{code}");
        listack.clear();
        listack.take_output();
        listack.run(r#""x" * 700_000"#).unwrap_or_else(|error| panic!("after {code}: {error}"));
        assert_eq!(listack.pop::<String>().unwrap().len(), 700_000);
    }
}

#[test]
fn many_runs_do_not_use_up_the_budget() {
    for (language, definition, _) in LANGUAGES {
        let mut interpreter =
            Interpreter::with(language, Limits::default().memory(512 << 10), Host::captured());
        interpreter.run(definition).unwrap();
        for _ in 0..5000 {
            interpreter.run(r#""some text" 21"#).and_then(|()| interpreter.call("double")).unwrap();
            assert_eq!((interpreter.pop(), interpreter.pop()), (Ok(42), Ok("some text".to_owned())));
        }
    }
}

#[test]
fn shared_parts_cannot_swell_on_the_way_out() {
    let mut listack =
        Interpreter::with(Language::Listack, Limits::default().memory(1 << 20), Host::captured());
    listack.run(r#""x" * 10_000 2 times {999 times {dup} 1000 enlist}"#).unwrap();
    assert_eq!(listack.pop::<Vec<Vec<String>>>().unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(listack.show_stack().unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_file_runs_in_the_sandbox_but_imports_only_outside_it() {
    let folder = Folder::with(&[("main.ls", "1\n\"lib\" import"), ("lib.ls", "2")]);
    let main = folder.path().join("main.ls");
    let error = Interpreter::new(Language::Listack).run_file(&main).unwrap_err();
    assert!(
        error.to_string().starts_with(&format!("{}:2:7: `import`: cannot import", main.display())),
        "{error}"
    );
    let mut trusted = Interpreter::with(Language::Listack, Limits::default(), Host::captured().unsandboxed());
    trusted.run_file(&main).unwrap();
    assert_eq!(trusted.show_stack().unwrap(), "1 2");
}

#[test]
fn interpreters_share_nothing_on_one_thread_or_many() {
    let work = |number: i64| {
        let (mut first, mut second) =
            (Interpreter::new(Language::Listack), Interpreter::new(Language::Listack));
        first.run(&format!(r#"def: "mine" [] {{{number}}} 0 1000 times {{mine .+}}"#)).unwrap();
        (first.pop::<i64>(), second.run("mine").map_err(|error| error.kind()))
    };
    let threads = [1, 2, 3].map(|number| thread::spawn(move || work(number)));
    let expected = [1000, 2000, 3000].map(|sum| (Ok(sum), Err(ErrorKind::Runtime)));
    assert_eq!(threads.map(|thread| thread.join().unwrap()), expected);
}

#[test]
fn dropping_an_interpreter_frees_its_words() {
    for (language, ..) in LANGUAGES {
        let counter = Rc::new(Cell::new(0));
        let (mut interpreter, held) = (Interpreter::new(language), counter.clone());
        interpreter.register("tick", move || held.set(held.get() + 1)).unwrap();
        let recursive = r#"def: "ticks" [Int] {dup > 0 if {tick dec ticks} {drop}} 5000 ticks"#;
        interpreter.run(if language == Language::Listack { recursive } else { "tick" }).unwrap();
        drop(interpreter);
        assert!(counter.get() > 0 && Rc::strong_count(&counter) == 1, "{language}");
    }
}
