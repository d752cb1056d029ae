use std::rc::Rc;

use listack::{Callback, ErrorKind, Host, HostObject, Interpreter, Kept, Language, Limits};

use super::listack;
use crate::support::Folder;

struct Lamp;

impl HostObject for Lamp {
    const NAME: &str = "Lamp";
}

fn application() -> Interpreter {
    let mut listack =
        listack(r#"create_type: "Key" [Int String] def: "older" [Key Int] {.+} create_global: "pile""#);
    listack.register_with_doc("price", "In cents.", |_: String| 1).unwrap();
    listack
        .register("facts", || (true, 0.5, "text", [1], std::collections::BTreeMap::from([(1, 1)])))
        .unwrap();
    listack.register("lamp", || Rc::new(Lamp)).unwrap();
    listack.register("lit?", |_: Option<Rc<Lamp>>, _: u128| true).unwrap();
    listack.register("on", |_: String, _: Callback| {}).unwrap();
    listack.register("echo", |value: Kept| value).unwrap();
    listack.set_variable("rate", 2).and_then(|()| listack.set_variable("q", 2)).unwrap();
    listack
}

#[test]
fn a_sound_script_has_no_findings_and_is_not_run() {
    let mut listack = application();
    let scripts = [
        r#""tea" price * rate + q println"#,
        "facts keys println first println upper println sqrt println iff {1 println}",
        r#"lamp lit? 1 iff {nil lit? 2 println} on: "click" {drop 1 older 2 @>pile} "a" echo upper println"#,
        r#"def: "total" [List] {map {price} sum} def: "twice" [Key] {dup} ["tea"] total;default println"#,
        r#"def: "older" [Key Int] {.-} 3 @>rate"#,
    ];
    for script in scripts {
        assert_eq!(listack.check(script), Ok(Vec::new()), "{script}");
    }
    assert_eq!((listack.take_output(), listack.handle("total").is_err()), (String::new(), true));
    scripts.iter().for_each(|script| listack.run(script).unwrap());
}

#[test]
fn a_broken_script_is_refused_at_the_place_of_its_mistake() {
    let mut listack = application();
    let mistakes = [
        ("\n 7 price", "2:4: no variant of `price` takes [Int]"),
        ("price", "1:1: too few arguments: `price` needs 1, but the stack is empty"),
        (r#""a" price price"#, "1:11: no variant of `price` takes [Int]"),
        ("facts price", "1:7: no variant of `price` takes [Map]"),
        ("facts drop price", "1:12: no variant of `price` takes [List]"),
        ("facts drop drop drop price", "1:22: no variant of `price` takes [Float]"),
        ("lamp lit? 1 price", "1:13: no variant of `price` takes [Bool]"),
        ("lamp price", "1:6: no variant of `price` takes [Object]"),
        ("1.5 older 2", "1:5: no variant of `older` takes [Float, Int]"),
        (r#"def: "entry" [] {frobnicate}"#, "1:18: unknown word `frobnicate`"),
        (r#"on: "click" {frobnicate}"#, "1:14: unknown word `frobnicate`"),
    ];
    for (script, message) in mistakes {
        let error = listack.check(script).expect_err(script);
        assert_eq!((error.kind(), error.to_string()), (ErrorKind::Syntax, format!("<code>:{message}")));
    }
    let error = listack.check("7 price oops").unwrap_err();
    assert_eq!(
        (error.count(), error.notes().last().unwrap().as_str()),
        (2, "`price` [String] -> [Int]: In cents.")
    );
    assert_eq!(listack.check("[1").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_warning_does_not_refuse_and_the_stack_counts() {
    let mut listack = application();
    assert_eq!(
        listack.check(r#"def: "x" [] {1}"#).unwrap()[0].to_string(),
        "<code>:1:6: the variable `x` will hide this word"
    );
    listack.push("tea").unwrap();
    assert_eq!(listack.check("price println"), Ok(Vec::new()));
}

#[test]
fn the_checker_sees_the_files_that_a_run_would() {
    let library = [("lib.ls", r#"def: "vat" [Int] {// 5}"#)];
    let folder = Folder::with(&library);
    let on_disk = format!("import: {:?} 1 vat println", folder.path().join("lib"));
    let check = |host, code: &str| Interpreter::with(Language::Listack, Limits::default(), host).check(code);
    assert!(check(Host::captured(), &on_disk).unwrap_err().message().contains("the sandbox forbids it"));
    assert_eq!(check(Host::captured().unsandboxed(), &on_disk), Ok(Vec::new()));
    assert_eq!(check(Host::captured().files(library), r#"import: "lib" 1 vat println"#), Ok(Vec::new()));
    assert!(check(Host::captured().files(library), r#"import: "lib" "1" vat"#).is_err());
}

#[test]
fn the_other_languages_have_their_syntax_checked() {
    for language in [Language::Stacky, Language::Foray, Language::Xy] {
        assert_eq!(Interpreter::new(language).check("1 2 +"), Ok(Vec::new()), "{language}");
        assert_eq!(Interpreter::new(language).check("\"open").unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn deep_nesting_is_checked_or_refused_on_a_stack_of_any_size() {
    let nested = |open: &str, close: &str| open.repeat(300) + "1" + &close.repeat(300);
    let chain: String = (0..300)
        .map(|n| format!("def: \"w{n}\" [] {{true if {{[1] map {{w{}}}}} {{1}}}}\n", n + 1))
        .collect();
    let scripts =
        [nested("true iff {", "}"), nested("[1] each {", "}"), nested("while: {true} {", "}"), chain];
    let outcomes = [64, 400, 700, 1000, 1100, 2048].map(|kilobytes| {
        let scripts = scripts.clone();
        let check = move || {
            scripts.map(|code| listack("").check(&code).is_err_and(|it| it.kind() == ErrorKind::SourceLimit))
        };
        std::thread::Builder::new().stack_size(kilobytes << 10).spawn(check).unwrap().join().unwrap()
    });
    assert_eq!((outcomes[0], outcomes[5]), ([true; 4], [false; 4]));
}
