use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use listack::{Callback, ErrorKind, Interpreter, Kept, Language, Limits};

use super::{HOT, listack, listack_within};

#[test]
fn code_is_kept_and_run_in_every_language() {
    let doublers = [
        (Language::Listack, "{* 2}"),
        (Language::Listack, r#"def: "twice" [Int] {* 2} \twice"#),
        (Language::Stacky, "[2 *]"),
        (Language::Foray, "(:x x x +)"),
        (Language::Xy, "[2 *]"),
    ];
    for (language, code) in doublers {
        let (mut interpreter, kept) = (Interpreter::new(language), Rc::new(RefCell::new(None)));
        let slot = kept.clone();
        interpreter.register("hold", move |code: Callback| *slot.borrow_mut() = Some(code)).unwrap();
        interpreter.run(&format!("{code} hold")).unwrap();
        let double = kept.take().unwrap();
        (0..HOT)
            .for_each(|number| assert_eq!(interpreter.call_with(&double, number), Ok(2 * number), "{code}"));
        assert_eq!(interpreter.run("1 hold").unwrap_err().kind(), ErrorKind::Runtime);
    }
}

#[test]
fn a_kept_value_comes_back_as_it_was_whatever_happens_to_its_copies() {
    let mut listack = listack(r#"[1 {a} "x"] none"#);
    let (none, list): (Kept, Kept) = (listack.pop().unwrap(), listack.pop().unwrap());
    listack.push(&list).and_then(|()| listack.run("append 4")).unwrap();
    listack.push(&list).and_then(|()| listack.push(none)).unwrap();
    assert_eq!(listack.show_stack().unwrap(), r#"[1, {a}, "x", 4] [1, {a}, "x"] none"#);
}

#[test]
fn a_kept_value_works_only_with_its_own_interpreter() {
    let (mut first, mut second) = (listack("{1}"), listack("{2}"));
    let (one, _two): (Callback, Callback) = (first.pop().unwrap(), second.pop().unwrap());
    let stray = one.clone();
    second.register("stray", move || stray.clone()).unwrap();
    let mut assert_refused = |whose| {
        for error in [second.call_with::<i64>(&one, ()).map(drop), second.push([&one]), second.run("stray")] {
            assert!(error.unwrap_err().message().ends_with(&format!("the kept value belongs to {whose}")));
        }
        assert_eq!(second.depth(), 0);
    };
    assert_refused("another interpreter");
    drop(first);
    assert_refused("an interpreter that is gone");
}

#[test]
fn a_kept_value_counts_against_its_own_interpreter_until_it_is_dropped() {
    let limits = Limits::default().memory(1 << 20);
    let (mut owner, mut other) = (listack_within(limits, ""), listack_within(limits, ""));
    let fill =
        |listack: &mut Interpreter| listack.call_with::<Kept>("*", ("x", 700_000)).map_err(|it| it.kind());
    let mut kept = fill(&mut owner).ok();
    assert_eq!(fill(&mut owner).err(), Some(ErrorKind::MemoryLimit));
    other.register("release", move || drop(kept.take())).unwrap();
    other.run("release").unwrap();
    assert!(fill(&mut owner).is_ok());
    assert_eq!((fill(&mut other).ok(), fill(&mut other).err()).1, Some(ErrorKind::MemoryLimit));

    let mut hoard = Vec::new();
    owner.register("hoard", move |value: Kept| hoard.push(value)).unwrap();
    assert_eq!(owner.run("while: {true} {1 hoard}").unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn each_limit_stops_a_callback_and_spares_the_interpreter() {
    const SPIN: &str = "{drop while: {true} {}}";
    let stops = [
        (Limits::default().steps(10_000), SPIN, ErrorKind::StepLimit),
        (Limits::default().time(Duration::from_millis(300)), SPIN, ErrorKind::TimeLimit),
        (Limits::default().memory(1 << 20), "{while: {true} {dup}}", ErrorKind::MemoryLimit),
        (Limits::default(), "{interrupt while: {true} {}}", ErrorKind::Interrupted),
    ];
    for (limits, code, kind) in stops {
        let mut listack = listack_within(limits, &format!("7 {{inc}} {code}"));
        let interrupter = listack.interrupter();
        listack.register("interrupt", move || interrupter.interrupt()).unwrap();
        let (runaway, inc): (Callback, Callback) = (listack.pop().unwrap(), listack.pop().unwrap());
        for _ in 0..2 {
            assert_eq!(listack.call_with::<()>(&runaway, 1).unwrap_err().kind(), kind);
            assert_eq!((listack.call_with(&inc, 1), listack.depth()), (Ok(2), 1));
        }
    }
}

#[test]
fn the_limits_are_heard_when_a_rust_closure_returns() {
    let mut listack = listack_within(Limits::default().memory(1 << 20).time(Duration::from_millis(300)), "");
    listack.register("dawdle", || std::thread::sleep(Duration::from_millis(50))).unwrap();
    listack.register("flood", || vec!["x".repeat(1000); 2000]).unwrap();
    listack.register("swallow", |_: Vec<String>| {}).unwrap();
    assert_eq!(listack.run("100 times {dawdle}").unwrap_err().kind(), ErrorKind::TimeLimit);
    assert_eq!(listack.run("flood").unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(
        listack.run(r#""x" * 10_000 999 times {dup} 1000 enlist swallow"#).unwrap_err().kind(),
        ErrorKind::MemoryLimit
    );
}

#[test]
fn a_panic_under_a_hot_callback_is_an_error() {
    struct Unprintable;
    impl std::fmt::Display for Unprintable {
        fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result {
            panic!("no message")
        }
    }
    let mut listack = listack("{positive} {nonzero}");
    listack.register("positive", |number: i64| u64::try_from(number).unwrap()).unwrap();
    listack
        .register("nonzero", |number: i64| if number < 0 { Err(Unprintable) } else { Ok(number) })
        .unwrap();
    for _ in 0..2 {
        let callback: Callback = listack.pop().unwrap();
        (0..HOT).for_each(|number| assert_eq!(listack.call_with(&callback, number), Ok(number)));
        assert!(listack.call_with::<i64>(&callback, -1).unwrap_err().message().ends_with("panicked"));
        assert_eq!(listack.call_with(&callback, 1), Ok(1));
    }
}

#[test]
fn a_word_that_fails_leaves_its_arguments_and_none_of_its_results() {
    let mut foray = Interpreter::new(Language::Foray);
    foray.register("too_large", |first: i64, _: String| (first, u64::MAX)).unwrap();
    assert_eq!(foray.run(r#"1 "a" too_large"#).unwrap_err().kind(), ErrorKind::Runtime);
    assert_eq!(foray.show_stack().unwrap(), r#"=> 1 "a""#);
}

#[test]
fn a_closure_may_run_another_interpreter() {
    let (mut outer, mut inner) = (listack(""), listack_within(Limits::default().memory(1 << 20), ""));
    outer.register("repeat", move |count: u32| inner.call_with::<String>("*", ("x", count))).unwrap();
    assert!(outer.run("2_000_000 repeat").unwrap_err().message().contains("memory limit of 1 MB"));
    assert_eq!(outer.call_with("repeat", 2), Ok("xx".to_owned()));
}
