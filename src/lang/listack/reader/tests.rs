use super::*;
use crate::lang::listack::print::{self, Style};
use crate::source::Origin;

fn show(value: &Value) -> String {
    let mut text = String::new();
    print::write(&mut text, value, Style::Pretty).unwrap();
    text
}

fn reread(code: &str) -> Result<String, Diagnostic> {
    let items = read(&mut Reading::default(), &Source::new("t", Origin::Text, code), &|name| name == "dup")?;
    Ok(items.iter().map(show).collect::<Vec<_>>().join(" "))
}

fn assert_reads(cases: &[(&str, &str)]) {
    for (code, expected) in cases {
        assert_eq!(reread(code).unwrap(), *expected, "{code}");
    }
}

#[test]
fn words_end_where_the_grammar_says() {
    assert_reads(&[
        ("1+2 n-1 >list n.inc 1 2.+", "1 + 2 n-1 >list n .inc 1 2 .+"),
        ("a1 _1 +a1 +_2 +1", "a1 _1 +a1 +_2 + 1"),
        ("1|>a<| ($ T[]abc$)", "1 |> a <| ($ T [] abc $)"),
        ("1...5 1..<5 .... ...<", "1 ... 5 1 ..< 5 .... ...<"),
        (r"a;ns .a;ns a:;ns @>a @<a @!a @?a @*a @/a \ a", r"a;ns .a;ns a:;ns @>a @<a @!a @?a @*a @/a \a"),
        ("TRUE nil Int Map a then b else: größe\u{a0}x", r#"true nil "Int" Map a b größe x"#),
    ]);
}

#[test]
fn literals() {
    assert_reads(&[
        (
            "100_000 -7 .5 -.5 2. [2.] 1.5e-3 1e6 1e+20 1e",
            "100000 -7 0.5 -0.5 2.0 [2.0] 0.0015 1000000.0 1e+20 1 e",
        ),
        ("5-3 5 -3 -9223372036854775808", "5 - 3 5 -3 -9223372036854775808"),
        (r#"'a"' “b” ‘c’ "\65\0677\l\'" `\97 `] `\\"#, r#""a\"" "b" "c" "AC7\n'" `a `] `\\"#),
        ("#!run it\n1 ## x\n2 #: ]\n.# [3 #x,4] #!y 5 #", "1 2 [3, 4] 5"),
    ]);
}

#[test]
fn a_bracket_that_touches_a_name_calls_it() {
    assert_reads(&[
        (r"f(a g:(b)) \f;ns(1) f (1)", r"(a (b .g) .f) \(1 .f;ns) f (1)"),
        (".f(1) dup(1) @>f(1) then(1) f($ T [] 1 $)", ".f (1) dup (1) @>f (1) (1) f ($ T [] 1 $)"),
    ]);
}

#[test]
fn errors_have_a_place_and_say_whether_more_text_could_help() {
    let cases = [
        ("[1 {2}", "t:1:1", true),
        ("0 |> 1", "t:1:3", true),
        ("1 \"abc", "t:1:3", true),
        ("#: a", "t:1:1", true),
        ("1 \\", "t:1:3", true),
        ("{0 |> 1} <|", "t:1:8", false),
        ("1\n 2)", "t:2:3", false),
        ("[\\]", "t:1:2", false),
        ("“é\\q”", "t:1:3", false),
        ("9223372036854775808", "t:1:1", false),
        ("1e999", "t:1:1", false),
        ("($ T 1 2 $)", "t:1:6", false),
        ("($ T [] $)", "t:1:1", false),
        ("a @ b", "t:1:3", false),
    ];
    for (code, place, is_incomplete) in cases {
        let error = reread(code).unwrap_err();
        assert_eq!(
            (error.is_incomplete(), error.span.unwrap().to_string()),
            (is_incomplete, place.into()),
            "{code}"
        );
    }
}

#[test]
fn one_number_or_word_is_the_whole_text() {
    let numbers = [" 12 ", "007", "-2.50", "1.2.3", "12a", "", "-", "inf", "+1"];
    let shown: Vec<_> = numbers.into_iter().filter_map(parse_number).map(|number| show(&number)).collect();
    assert_eq!(shown, ["12", "7", "-2.5", "1"]);
    let words = [".a;b", "a b", "", "1", "+1"].map(|text| parse_word(&mut Reading::default(), text));
    assert_eq!(words.iter().flatten().map(show).collect::<Vec<_>>(), [".a;b"]);
}

#[test]
fn depth_costs_no_native_stack() {
    let code = "[".repeat(200_000) + &"]".repeat(200_000);
    assert_eq!(reread(&code).unwrap(), code);
}

#[test]
fn any_text_is_cut_without_loss_and_errors_point_into_it() {
    let alphabet: Vec<char> = "ae1 \n,.:;@<>|$-_#!\\`\"'“”é()[]{}".chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let code: String =
            (0..random.usize(..10)).map(|_| alphabet[random.usize(..alphabet.len())]).collect();
        assert_eq!(Lexer::new(&code).map(|token| token.text).collect::<String>(), code);
        if let Err(error) = reread(&code) {
            assert!(code.get(error.span.unwrap().bytes()).is_some(), "{code}");
        }
    }
}
