//! Every item of the API of release 0.1.0, used as it could be then. This file must never need a change.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use listack::{
    Error, ErrorKind, FromStack, Function, Host, Interpreter, Interrupter, Language, Limits, Place, ToStack,
};

use crate::support::Folder;

fn is_plain_data<T: Debug + Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>(
    value: T,
) -> T {
    value
}

fn is_key<T: Copy + Eq + Hash>(value: T) -> T {
    value
}

fn round_trip<T: ToStack + FromStack + PartialEq + Debug>(value: T) {
    let mut listack = Interpreter::new(Language::Listack);
    listack.push(&value).unwrap();
    assert_eq!(listack.pop::<T>(), Ok(value));
}

fn register<P>(listack: &mut Interpreter, name: &str, function: impl Function<P>) {
    listack.register(name, function).unwrap();
}

fn register_constant<T: ToStack + Clone + 'static>(listack: &mut Interpreter, name: &str, value: T) {
    listack.register(name, move || value.clone()).unwrap();
}

#[test]
fn languages() {
    let all = [Language::Listack, Language::Stacky, Language::Stacky03, Language::Foray, Language::Xy];
    assert_eq!(
        all.map(|it| is_key(is_plain_data(it)).to_string()),
        ["listack", "stacky", "stacky-0.3", "foray", "xy"]
    );
    assert_eq!((Language::default(), Language::of_path("a.xy")), (Language::Listack, Some(Language::Xy)));
}

#[test]
fn conversions() {
    round_trip(vec![i8::MIN]);
    round_trip(HashMap::from([(i16::MIN, i32::MIN)]));
    round_trip(BTreeMap::from([(i64::MIN, -1_i128)]));
    round_trip(BTreeMap::from([(isize::MIN, u8::MAX)]));
    round_trip(BTreeMap::from([(u16::MAX, u32::MAX)]));
    round_trip(BTreeMap::from([(1_u64, 2_u128)]));
    round_trip(BTreeMap::from([(3_usize, 0.5_f32)]));
    round_trip(BTreeMap::from([(true, 0.25_f64)]));
    round_trip(BTreeMap::from([('é', "text".to_owned())]));

    let mut listack = Interpreter::new(Language::Listack);
    let mixed: [&dyn ToStack; 3] = [&"a", &[1, 2], &&[0.5][..]];
    listack.push(mixed).unwrap();
    assert_eq!(listack.show_stack(), Ok(r#"["a", [1, 2], [0.5]]"#.to_owned()));
}

#[test]
fn functions() {
    let mut listack = Interpreter::new(Language::Listack);
    register(&mut listack, "nothing", || ());
    register(&mut listack, "one", |a: i64| (a,));
    register(&mut listack, "two", |a: i64, b: i64| Ok::<_, String>((b, a)));
    register(&mut listack, "three", |a: i64, b: i64, c: i64| (c, b, a));
    register(&mut listack, "four", |a: i64, b: i64, c: i64, d: i64| (d, c, b, a));
    register(&mut listack, "five", |a: i64, b: i64, c: i64, d: i64, e: i64| (e, d, c, b, a));
    register(&mut listack, "six", |a: i64, b: i64, c: i64, d: i64, e: i64, f: i64| (f, e, d, c, b, a));
    register(&mut listack, "refuse", |_: i64| Ok::<_, String>(Err::<(), _>("no")));
    register_constant(&mut listack, "name", "text");
    listack.run("1 2 3 4 5 6 nothing one .two .three .four .five .six name").unwrap();
    assert_eq!(listack.show_stack().unwrap(), r#"2 4 6 5 3 1 "text""#);
    assert_eq!((listack.run("7 refuse").unwrap_err().message(), listack.pop()), ("`refuse`: no", Ok(7)));
}

#[test]
fn interpreters_hosts_and_limits() {
    let folder =
        Folder::with(&[("main.ls", r#"def: "go" [Int] {inc get_line print args first eprint "." dir?}"#)]);
    let limits: Limits =
        is_plain_data(Limits::default().memory(1 << 24).steps(10_000).time(Duration::from_secs(60)));
    let host: Host = is_plain_data(Host::captured().input("in").args(["arg"]).unsandboxed());
    let mut listack = Interpreter::with(Language::Listack, limits, host);
    listack.run_file(folder.path().join("main.ls")).unwrap();
    listack.push(1).and_then(|()| listack.call("go")).unwrap();
    assert_eq!((listack.pop(), listack.depth()), (Ok(true), 1));
    assert_eq!((listack.take_output(), listack.take_error_output()), ("in".into(), "arg".into()));
    listack.clear();
    assert_eq!(format!("{listack:?}"), r#"Interpreter { language: "listack", depth: 0 }"#);

    let interrupter: Interrupter = is_plain_data(listack.interrupter());
    interrupter.interrupt();
    listack.push([1]).unwrap();
    assert_eq!(listack.pop(), Ok(vec![1]));
    assert_eq!(listack.run("1").unwrap_err().kind(), ErrorKind::Interrupted);
    assert_ne!(limits, Limits::default());
    for host in [Host::real(), Host::default()] {
        assert_eq!(Interpreter::with(Language::Xy, limits, host).run("1"), Ok(()));
    }
}

#[test]
fn errors() {
    fn is_error(error: impl std::error::Error + Eq) -> String {
        error.to_string()
    }
    let error: Error = is_plain_data(Interpreter::new(Language::Listack).run("\n oops drop").unwrap_err());
    let place: &Place = error.place().unwrap();
    let Place { file, line, column, .. } = is_plain_data(place.clone());
    assert_eq!((file.as_str(), line, column, place.to_string()), ("<code>", 2, 2, "<code>:2:2".into()));
    assert_eq!(
        (error.message(), is_error(error.clone())),
        ("unknown word `oops`", "<code>:2:2: unknown word `oops`".into())
    );
    assert!(format!("{error:#}").contains("^^^^") && place == error.place().unwrap());

    use ErrorKind::*;
    let kinds = [
        Syntax,
        Runtime,
        Exit(1),
        File,
        Output,
        Usage,
        MemoryLimit,
        StepLimit,
        TimeLimit,
        SourceLimit,
        Interrupted,
    ];
    assert_eq!(kinds.map(is_plain_data).map(is_key).iter().position(|kind| *kind == error.kind()), Some(1));
}
