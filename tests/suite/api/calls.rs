use std::time::Duration;

use listack::{Callback, ErrorKind, Interpreter, Kept, Language, Limits};

use super::{HOT, listack, listack_within};
use crate::freeing::held;

/// Each language with a program that defines `step` as adding 1, and one that then makes it double.
const STEPS: [(Language, &str, &str); 4] = [
    (Language::Listack, r#"def: "step" [Int] {+ 1}"#, r#"def: "step" [Int] {* 2}"#),
    (Language::Stacky, "[1 +] 'step UPDATE", "[2 *] 'step UPDATE"),
    (Language::Foray, "(1 +) :step", "(2 *) :step"),
    (Language::Xy, "; step 1 + ;", "; step 2 * ;"),
];

#[test]
fn a_hot_handle_follows_a_redefinition_in_every_language() {
    for (language, first, second) in STEPS {
        let mut interpreter = Interpreter::new(language);
        interpreter.run(first).unwrap();
        let step = interpreter.handle("step").unwrap();
        assert_eq!(
            (0..HOT).try_fold(0, |sum: i64, _| interpreter.call_with(step, sum)),
            Ok(HOT),
            "{language}"
        );
        interpreter.run(second).unwrap();
        assert_eq!(
            (interpreter.call_with(step, 21), interpreter.call_with("step", 4)),
            (Ok(42), Ok(8)),
            "{language}"
        );
    }
}

#[test]
fn a_handle_follows_its_name_through_every_change() {
    let mut listack = listack(r#"def: "inner" [] {1} def: "outer" [] {inner}"#);
    let outer = listack.handle("outer").unwrap();
    let mut after = |code| {
        listack.run(code).unwrap();
        let results: Vec<_> =
            (0..50).map(|_| listack.call_with::<i64>(outer, ()).map_err(|it| it.kind())).collect();
        assert!(results.iter().all(|result| *result == results[0]), "{code}");
        results[0]
    };
    assert_eq!(after(""), Ok(1));
    assert_eq!(after(r#"def: "inner" [] {2}"#), Ok(2));
    assert_eq!(after(r#"_set_namespace: "other" def: "outer" [] {3}"#), Ok(3));
    assert_eq!(after(r#""outer" free "outer" free"#), Err(ErrorKind::Usage));
    assert_eq!(after(r#"def: "outer" [] {4}"#), Ok(4));

    let mut foray = Interpreter::new(Language::Foray);
    foray.run("(1) :it").unwrap();
    let it = foray.handle("it").unwrap();
    for (code, expected) in [("", 1), ("2 :it", 2), ("(3) :it", 3)] {
        foray.run(code).unwrap();
        assert_eq!(foray.call_with(it, ()), Ok(expected));
    }
}

#[test]
fn a_hot_call_takes_other_types_and_reports_errors_as_a_cold_one_does() {
    let mut listack = listack("def: \"part\" [Int Int] {\n.//} def: \"part\" [String Int] {.*}");
    let cold = listack.call_with::<i64>("part", (1, 0)).unwrap_err();
    (1..HOT).for_each(|number| assert_eq!(listack.call_with("part", (number, 1)), Ok(number)));
    assert_eq!(listack.call_with::<i64>("part", (1, 0)), Err(cold));
    assert_eq!(listack.call_with("part", ("ab", 2)), Ok("abab".to_owned()));
}

#[test]
fn a_handle_is_refused_by_another_interpreter() {
    let (mut first, mut second) = (listack(""), listack(""));
    let (upper, _lower) = (first.handle("upper").unwrap(), second.handle("lower").unwrap());
    let error = second.call_with::<String>(upper, "a").unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Usage, "the handle belongs to another interpreter")
    );
}

#[test]
fn a_typed_call_leaves_the_stack_as_it_was() {
    let mut listack =
        listack(r#"7 8 def: "wipe" [] {depth times {drop} 1} def: "open" [] {1 1 |> 2 halt <|}"#);
    assert_eq!(listack.call_with("wipe", (1, 2)), Ok(1));
    assert_eq!(listack.call_with("open", ()), Ok((1, 2)));
    assert_eq!(listack.call_with::<i64>("+", 1).unwrap_err().kind(), ErrorKind::Runtime);
    assert_eq!(
        listack.call_with::<i64>("dup", 1).unwrap_err().message(),
        "expected 1 result, but the call left 2"
    );
    assert_eq!(listack.call_with::<bool>("inc", 1).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(listack.call_with::<i64>("nothing", 1).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(listack.show_stack().unwrap(), "7 8");

    for (language, definition, _) in STEPS {
        let mut interpreter = Interpreter::new(language);
        interpreter.run(&format!("{definition} 7")).unwrap();
        assert_eq!(
            interpreter.call_with::<i64>("step", ()).unwrap_err().kind(),
            ErrorKind::Runtime,
            "{language}"
        );
        assert_eq!((interpreter.call_with("step", 1), interpreter.depth()), (Ok(2), 1), "{language}");
        assert_eq!(interpreter.pop(), Ok(7), "{language}");
    }
}

#[test]
fn a_small_step_limit_never_stops_a_smaller_call() {
    let mut listack = listack_within(Limits::default().steps(100), r#"def: "few" [Int] {3 times {+ 1}}"#);
    assert_eq!((0..HOT).try_fold(0, |sum: i64, _| listack.call_with("few", sum)), Ok(3 * HOT));
    assert_eq!(listack.run("5000 times {1 drop}").unwrap_err().kind(), ErrorKind::StepLimit);
}

#[test]
fn a_million_calls_take_no_more_memory() {
    let limits = Limits::default().memory(2 << 20).time(Duration::from_secs(600)).steps(10_000);
    let mut listack = listack_within(limits, "");
    listack.register("same", |value: Kept| value).unwrap();
    listack.run(r#"def: "tag" [String] {same + "!"} {len}"#).unwrap();
    let (length, tag): (Callback, _) = (listack.pop().unwrap(), listack.handle("tag").unwrap());
    let mut held_after = |rounds| {
        for round in 0..rounds {
            listack.push("a").and_then(|()| listack.call("tag")).unwrap();
            let kept: Kept = listack.pop().unwrap();
            let tagged: String = listack.call_with(tag, kept).unwrap();
            assert_eq!(listack.call_with(&length, tagged), Ok(3));
            assert!(round % 1000 > 0 || listack.call_with::<i64>("//", (1, 0)).is_err());
        }
        held()
    };
    let growth = -held_after(100_000) + held_after(334_000);
    assert!(growth < 4096, "{growth} bytes more");
}
