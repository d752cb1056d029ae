use std::collections::BTreeMap;

use listack::{ErrorKind, Interpreter, Language, Limits, Serde};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::small_stack::on_small_stack;
use super::{listack, listack_within};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(f64),
    Pair(i8, char),
    Box { width: u32, label: Option<String> },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Id(u32);

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Drawing {
    shapes: Vec<Shape>,
    layers: BTreeMap<i64, (bool, ())>,
    owner: Option<Id>,
}

fn drawing() -> Drawing {
    let boxed = Shape::Box { width: 2, label: None };
    let shapes = vec![Shape::Point, Shape::Circle(0.5), Shape::Pair(-1, 'é'), boxed];
    Drawing { shapes, layers: [(7, (true, ()))].into(), owner: Some(Id(1)) }
}

fn decode<T: DeserializeOwned>(code: &str) -> Result<T, String> {
    listack(code).pop().map(|Serde(value)| value).map_err(|error| error.message().into())
}

#[test]
fn the_whole_data_model_comes_back_in_every_language() {
    for language in [Language::Listack, Language::Stacky, Language::Foray, Language::Xy] {
        let mut interpreter = Interpreter::new(language);
        interpreter.register("same", |drawing: Serde<Drawing>| drawing).unwrap();
        assert_eq!(interpreter.call_with("same", Serde(drawing())), Ok(Serde(drawing())), "{language}");
    }
}

#[test]
fn listack_sees_what_json_would_hold() {
    let json: String = listack("").call_with(">json", Serde(drawing())).unwrap();
    assert_eq!(json, serde_json::to_string(&drawing()).unwrap());
}

#[test]
fn types_that_describe_themselves_work() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Event {
        Click {
            #[serde(flatten)]
            rest: serde_json::Value,
        },
    }
    let event = || Event::Click { rest: serde_json::json!({"at": [1, -2.5, null, u64::MAX], "by": "me"}) };
    assert_eq!(listack("").call_with("dup", Serde(event())), Ok((Serde(event()), Serde(event()))));
    assert_eq!(decode("2 >big ^ 100"), Ok(1_u128 << 100));
}

#[test]
fn an_error_gives_the_path_to_the_field() {
    let from_json = |json: &str| decode::<Drawing>(&format!("{json:?} from_json")).unwrap_err();
    let errors = [
        (
            r#"{"shapes": ["Point", {"Box": {"width": -1}}]}"#,
            "at `shapes[1].Box.width`: expected an integer that fits in u32, found -1",
        ),
        (r#"{"shapes": [{"Box": {}}]}"#, "at `shapes[0].Box`: missing field `width`"),
        (
            r#"{"shapes": [{"Pair": [1, "a", 3]}]}"#,
            r#"at `shapes[0].Pair`: expected a list of 2, found [1, "a", 3]"#,
        ),
        (
            r#"{"shapes": ["Blob"]}"#,
            "at `shapes[0]`: unknown variant `Blob`, expected one of `Point`, `Circle`, `Pair`, `Box`",
        ),
        ("3", "expected a map or a list of pairs, found 3"),
    ];
    errors.iter().for_each(|(json, message)| assert_eq!(from_json(json), *message));
    assert_eq!(
        decode::<BTreeMap<String, bool>>(r#"[["a b" 1]] >map"#).unwrap_err(),
        r#"at `["a b"]`: expected true or false, found 1"#
    );

    let error =
        Interpreter::new(Language::Foray).push(Serde(BTreeMap::from([("ids", [0, u64::MAX])]))).unwrap_err();
    assert!(error.message().starts_with("at `ids[1]`: 18446744073709551615 does not fit"), "{error}");
}

#[test]
fn a_bad_value_is_refused_with_its_origin_unless_it_is_none_for_an_option() {
    assert_eq!(decode("1 none 2 enlist >good"), Ok([Some(Id(1)), None]));
    assert_eq!(
        decode::<Vec<Id>>("1 none 2 enlist >good").unwrap_err(),
        "at `[1]`: expected a good value, found none"
    );
    assert_eq!(decode(r#"[] >map put "unknown" {1}"#), Ok(Drawing::default()));
    let error = listack(r#"[] >map put "owner" ([] >map at "id")"#).pop::<Serde<Drawing>>().unwrap_err();
    assert_eq!(error.message(), "expected a good value, found bad(Map)");
    assert_eq!(error.origin().unwrap().cause, r#"`at`: the Map has no key "id""#);
}

struct Bottomless;

impl Serialize for Bottomless {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [Self].serialize(serializer)
    }
}

#[test]
fn deep_values_are_refused_on_any_stack() {
    #[derive(Debug, Deserialize)]
    struct Chain(#[expect(dead_code)] Option<Box<Chain>>);
    let refuse = || {
        let mut listack = listack("[] 100_000 times {1 enlist}");
        let errors = [
            listack.pop::<Serde<serde_json::Value>>().map(drop),
            listack.pop::<Serde<Chain>>().map(drop),
            listack.push(Serde(Bottomless)),
        ];
        for error in errors.map(Result::unwrap_err) {
            assert!(
                error.message().contains("the value nests deeper than") && error.message().len() < 200,
                "{error}"
            );
        }
    };
    refuse();
    on_small_stack(refuse);
    on_small_stack(|| assert_eq!(decode("[1 2]"), Ok([1, 2])));
    assert!(decode::<serde_json::Value>("[] 200 times {1 enlist}").is_ok());
}

#[test]
fn enormous_values_meet_the_memory_limit() {
    struct Endless;
    impl Serialize for Endless {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(std::iter::repeat(()))
        }
    }
    let mut listack = listack_within(Limits::default().memory(1 << 20), "[] 60 times {dup 2 enlist}");
    assert_eq!(listack.pop::<Serde<serde_json::Value>>().unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(listack.push(Serde(Endless)).unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!((listack.depth(), listack.run("drop")), (1, Ok(())));
}

#[test]
fn a_panic_in_a_serde_implementation_is_an_error() {
    #[derive(Debug)]
    struct Broken;
    impl Serialize for Broken {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            panic!("no way in")
        }
    }
    impl<'de> Deserialize<'de> for Broken {
        fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
            panic!("no way out")
        }
    }
    let mut listack = listack("1");
    listack.register("take", |_: Serde<Broken>| {}).unwrap();
    for outcome in
        [listack.push(Serde([Broken])), listack.pop::<Serde<Broken>>().map(drop), listack.call("take")]
    {
        assert!(outcome.unwrap_err().message().ends_with("panicked"));
    }
}
