use listack::{Error, ErrorKind, Limits};

use super::{listack, listack_within};

const RULES: &str = r#"def: "age" [Map] {at "age"}
def: "next_age" [Map] {age + 1}
def: "report" [Map] {next_age 1 // 0}"#;

#[test]
fn a_call_gives_all_its_errors_with_their_callers_and_origins() {
    let mut listack = listack(RULES);
    let error =
        listack.call_with::<i64>("report", std::collections::BTreeMap::from([("Age", 3)])).unwrap_err();
    let lines: Vec<_> = error.all().iter().map(|error| error.place().unwrap().line).collect();
    assert_eq!((lines, error.count(), error.message()), (vec![2, 3], 2, error.all()[0].message()));

    let (caller, origin) = (&error.callers()[0], error.origin().unwrap());
    assert_eq!((caller.word.as_str(), caller.place.to_string()), ("next_age", "<code>:3:22".into()));
    assert_eq!(origin.place.as_ref().unwrap().to_string(), "<code>:1:19");
    assert_eq!(origin.cause, r#"`at`: the Map has no key "age", but it has "Age""#);
    assert_eq!((error.all()[1].origin(), listack.run("1")), (None, Ok(())));
}

#[test]
fn a_bad_result_says_where_it_went_bad() {
    let error =
        listack(RULES).call_with::<i64>("age", std::collections::BTreeMap::from([(1, 1)])).unwrap_err();
    assert_eq!((error.kind(), error.origin().unwrap().place.as_ref().unwrap().line), (ErrorKind::Usage, 1));
}

#[test]
fn a_limit_comes_with_the_errors_before_it() {
    let error = listack_within(Limits::default().steps(1000), "").run("oops while: {true} {}").unwrap_err();
    let kinds: Vec<_> = error.all().iter().map(Error::kind).collect();
    assert_eq!((error.kind(), kinds), (ErrorKind::StepLimit, vec![ErrorKind::Runtime, ErrorKind::StepLimit]));
}

#[test]
fn a_flood_of_errors_keeps_both_ends() {
    let error = listack("").run("1 range 30_000 each {>string set_err}").unwrap_err();
    let all = error.all();
    assert_eq!(
        (error.count(), all.len(), all[0].message(), all[9999].message()),
        (30_000, 10_000, "1", "30000")
    );
}
