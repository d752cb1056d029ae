use super::*;
use crate::lang::listack::print::{self, Style};
use crate::value::Value;

fn formatted(text: &str) -> Option<String> {
    format("t", text).ok()
}

fn as_read(text: &str) -> String {
    let items =
        reader::read(&mut Reading::default(), &Source::new("t", Origin::Text, text), &|_| false).unwrap();
    let mut shown = String::new();
    print::write(&mut shown, &Value::list(items), Style::Pretty).unwrap();
    shown
}

#[test]
fn tokens_get_one_space_and_brackets_hug() {
    let cases = [
        ("  1+2   [ 1 ,2 ]{ a.inc }\t", "1 + 2 [1, 2] {a .inc}\n"),
        ("f( 1 ) f  ( 1 ) \\ f print:'a  b'", "f(1) f (1) \\f print: 'a  b'\n"),
        ("($T[]1$) 1|>a<| ( $a b$ ) [1 #x ]", "($ T [] 1 $) 1 |> a <| ( $a b$ ) [1 #x ]\n"),
        ("1+2     # three  \n1   +   2 # three", "1 + 2   # three\n1 + 2 # three\n"),
        ("[\r\n1 \r\n\r\n]", "[\r\n  1\r\n\r\n]\r\n"),
        ("", ""),
    ];
    for (text, expected) in cases {
        assert_eq!(formatted(text).unwrap(), expected);
    }
}

#[test]
fn lines_are_indented_by_brackets_and_by_words_that_wait() {
    let expected = r#"def: "walk" [List]
  {-1 |>
    a empty? if { # a trailing comment
      nop
    } else {
      # on its own line
      max(1, 2)
      each {
        println}}
  <|}
def: "one" []
  {
    1
  }
def: "two" []
  {1
  inc}
if: {true}
  then {1}
  else {2}
[[1 2
  3] [4
  5]]
"#;
    let flat: String = expected.lines().map(|line| line.trim_start().to_owned() + "\n").collect();
    assert_eq!(formatted(&flat).unwrap(), expected);
}

#[test]
fn any_text_keeps_its_meaning_and_settles_at_once() {
    let pieces: Vec<_> =
        "f § if § + § 1 § 2. § - § . § : § $ § ( § ) § { § } § ($ § $) § |> § <| § \\ § ` § \" § # § #! \
        § #: § .# § , § ... § do"
            .split(" § ")
            .chain([" ", " ", "  ", "\n", "\r\n", "\r"])
            .collect();
    let mut random = fastrand::Rng::with_seed(2);
    let mut valid = 0;
    for _ in 0..30_000 {
        let text: String = (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let Some(once) = formatted(&text) else { continue };
        assert_eq!(as_read(&once), as_read(&text), "{text:?}");
        assert_eq!(formatted(&once).unwrap(), once, "{text:?}");
        valid += 1;
    }
    assert!(valid > 5000);
}
