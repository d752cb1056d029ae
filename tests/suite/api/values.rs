use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use listack::{ErrorKind, Interpreter, Language};

use super::{HOT, listack};

#[test]
fn options_and_tuples_come_back_in_every_language() {
    for language in [Language::Listack, Language::Stacky, Language::Foray, Language::Xy] {
        let mut interpreter = Interpreter::new(language);
        let value = (Some(1_i64), None::<String>, Some(Vec::<i64>::new()), vec![(true, 'a')], ());
        interpreter.push(&value).unwrap();
        assert_eq!(interpreter.pop::<(i64, i64)>().unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(interpreter.pop(), Ok(value), "{language}");
    }
}

#[test]
fn an_option_takes_none_and_gives_a_good_result() {
    let mut listack = listack("");
    listack.register("or_zero", |number: Option<i64>| number.unwrap_or(0)).unwrap();
    listack.register("split_pair", |(left, right): (i64, i64)| ((right, left), Some(left))).unwrap();
    listack.run(r#"nil or_zero [] >map at "x" or_zero 3 or_zero [1 2] split_pair none"#).unwrap();
    assert_eq!(listack.pop(), Ok(None::<i64>));
    assert_eq!(listack.show_stack().unwrap(), "0 0 3 [2, 1] 1");
}

#[test]
fn integers_beyond_64_bits_convert_where_the_language_has_them() {
    for language in [Language::Listack, Language::Stacky, Language::Xy] {
        let mut interpreter = Interpreter::new(language);
        interpreter.register("halve", |number: u128| number / 2).unwrap();
        assert_eq!(interpreter.call_with("halve", u128::MAX), Ok(i128::MAX), "{language}");
        assert_eq!(interpreter.call_with("halve", u64::MAX), Ok(i64::MAX), "{language}");
        assert_eq!(interpreter.call_with("+", (i128::MIN, 1)), Ok(i128::MIN + 1), "{language}");
        assert_eq!(interpreter.call_with::<u64>("+", (u64::MAX, 1)).unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(interpreter.call_with::<u64>("halve", -1).unwrap_err().kind(), ErrorKind::Runtime);
    }
}

#[test]
fn a_definition_replaces_a_registered_variant_of_any_integer_type() {
    let mut listack = listack("");
    listack.register("narrow", |_: i32| 1).unwrap();
    listack.register("wide", |_: u64| 1).unwrap();
    listack.register("real", |_: f64| 1).unwrap();
    listack
        .run(r#"def: "narrow" [Int] {} def: "wide" [Int] {} def: "real" [Num] {} 7 narrow wide real"#)
        .unwrap();
    assert_eq!(listack.pop(), Ok(7));
}

#[test]
fn hot_code_sees_the_variables_that_the_host_sets() {
    let readers = [
        (Language::Listack, r#"def: "read" [] {rate}"#),
        (Language::Stacky, "[rate] 'read;"),
        (Language::Foray, "(rate) :read"),
    ];
    for (language, code) in readers {
        let mut interpreter = Interpreter::new(language);
        interpreter.run(code).unwrap();
        assert_eq!(interpreter.variable::<i64>("rate").unwrap_err().kind(), ErrorKind::Usage);
        for rate in 0..HOT {
            interpreter.set_variable("rate", rate).unwrap();
            assert_eq!(interpreter.call_with("read", ()), Ok(rate), "{language}");
        }
        interpreter.set_variable("rate", "high").unwrap();
        assert_eq!(interpreter.call_with("read", ()), Ok("high".to_owned()), "{language}");
        assert_eq!(interpreter.variable("rate"), Ok("high".to_owned()), "{language}");
        assert_eq!(interpreter.set_variable("two words", 1).unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[test]
fn variables_keep_the_rules_of_their_language() {
    let mut listack = listack("1 @>A 2 @>A 3 @>a");
    assert_eq!((listack.variable("A"), listack.variable("a")), (Ok(2), Ok(3)));
    listack.set_variable("A", 4).and_then(|()| listack.set_variable("B", 5)).unwrap();
    listack.run("@*A @*B").unwrap();
    assert_eq!(
        (listack.show_stack().unwrap(), listack.variable("z")),
        ("[1, 4] [5]".into(), Ok(None::<i64>))
    );

    let mut stacky = Interpreter::new(Language::Stacky);
    stacky.run("1 'fixed;").unwrap();
    assert!(stacky.set_variable("fixed", 2).is_err() && stacky.set_variable("dup", 2).is_err());
    assert!(Interpreter::new(Language::Foray).set_variable("dup", 2).is_err());
    assert_eq!(
        Interpreter::new(Language::Xy).set_variable("x", 1).unwrap_err().message(),
        "xy has no variables"
    );
}

#[test]
fn output_is_redirected_with_nothing_lost() {
    struct Shared(Rc<RefCell<Vec<u8>>>);
    impl Write for Shared {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let (mut listack, written) = (listack("1 print"), Rc::default());
    listack.redirect_output(Shared(Rc::clone(&written))).unwrap();
    listack.run("2 print").unwrap();
    assert_eq!(*written.borrow(), b"12");
}

#[test]
fn a_map_keeps_the_order_of_its_keys() {
    let keys: Vec<_> =
        (0..500).map(|number| "k".repeat(number % 40) + &(number * 7919 % 500).to_string()).collect();
    let mut listack = listack(r#"def: "ordered" [List] {tally keys}"#);
    assert_eq!(listack.call_with("ordered", &keys), Ok(keys));
}
