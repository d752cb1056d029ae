//! Generated Stacky, FORAY and XY programs do the same on the step tier as on the fastest.
//!
//! For XY that also compares patterns that copy their code with patterns that do not.

use fastrand::Rng;

use crate::support::{TIERS, listack_with_input};

const PROGRAMS: usize = 150;

/// Each rule is a text in which `@` stands for further code.
struct Grammar {
    language: &'static str,
    /// Goes before each program.
    preamble: &'static str,
    plain: &'static [&'static str],
    nested: &'static [&'static str],
}

#[rustfmt::skip]
const XY: Grammar = Grammar {
    language: "xy",
    preamble: "; quote \\ ; ; peek { [] _y } ; ; f { a a 1 + } ; 1 [2 3] 4 [5] 6 0 7 8 9",
    plain: &[
        "a", "b", "c", "a", "b", "c", "\\a", "\\b", "\\c", "0", "1", "2", "[3 4]", "\\dup", "\\+", "+", "=", "?",
        "dup", "swap", "over", "rot", "unit", "cons", "not", "f", "quote", "peek", "<=", "1 =>", "\\", "_x", "_x <-",
        "_z", "_y", "/", "; f b ;", "4611686018427387904",
    ],
    nested: &[
        "{ a @ }", "{ b @ }", "{ [a b] @ }", "{ [c a b] @ }", "{ [b c] @ }", "[1 2 3] { [c [a B]] @ B }", "[@]",
        "[@] /", "`[@]", "\\`[@]", "[@] [@] if", "[@] 5 if", "[@] dip", "[@] [@] [@] ifte", "3 [@] times",
        "[1 2] [@] map", "[1 0] [@] filter", "[1 2] 0 [@] fold", "[@] callcc", "{ a @ _x <- @ }",
    ],
};

#[rustfmt::skip]
const FORAY: Grammar = Grammar {
    language: "foray",
    preamble: "1 :a 2 :b (a 1 + :a a) :f 3 4 5 6 7 8",
    plain: &[
        "a", "b", "a", "b", ":a", ":b", "0", "1", "3", "0.5", "+", "-", "*", "/", "dup", "swap", "rot", "drop", "f;",
        "4611686018427387904",
    ],
    nested: &[
        "(@);", "(@) :f", "a b < (@) (@) if", "dup 3 != ! (@) (@) if", "(1 a 2) (@) map;",
        "(:n n 0 > (@ n 1 - loop;) () if) :loop 5 loop;",
    ],
};

#[rustfmt::skip]
const STACKY: Grammar = Grammar {
    language: "stacky",
    preamble: "1 'a UPDATE 2 'b UPDATE 3 'u UPDATE [] 'xs UPDATE [a 1 + 'a;=; a] 'f UPDATE 3 4 5 6 7 8",
    plain: &[
        "a", "b", "u", "f", "^a", "'a;=;", "'b;=;", "a 1 + 'a;=;", "'a local", "'b;", "'u UPDATE", "0", "1", "3", "0.5",
        "4611686018427387904", "+", "-", "3 *", "/", "%", "<", "=", "and", "~", "max", "dup", "swap", "rot", "drop",
        "depth", "2 ndup", "'", "^", "clearLocal", "a ^xs cons 'xs;=;", "^xs length", "-2 abs", "9 'abs local",
    ],
    nested: &[
        "1 [@] 0 ?", "[@] [@] [@] ?", "a b < [@] [@] ?", "[@] 1 2 ?", "[@] 'f local", "[@] inline", "[@] tcall",
        "[@] [swap drop length @] catch", "[@ 0 0 /] [2 ndrop] catch", "[@] 'inline [3 ndrop] catch",
        "1 3 1 [@] for", "1 0 -0.5 [@] for", "[1 2] [@] foreach", "[1 2] [@] map drop", "[1 0] [@] filter length",
        "[1 2] 0 [@] fold", "[[a] [@] 1 [@]] cond", "0 'i local [i 1 + dup 'i;=; 3 <] [@] while",
    ],
};

impl Grammar {
    fn code(&self, random: &mut Rng, depth: usize) -> String {
        let items = (0..random.usize(1..5)).map(|_| {
            if depth == 0 || random.usize(..5) < 3 {
                return self.plain[random.usize(..self.plain.len())].to_owned();
            }
            let rule = self.nested[random.usize(..self.nested.len())];
            let part = |part| if part == '@' { self.code(random, depth - 1) } else { String::from(part) };
            rule.chars().map(part).collect()
        });
        items.collect::<Vec<_>>().join(" ")
    }

    /// `frame` is a rule that the whole of each program follows.
    fn compare_tiers(&self, frame: &str) {
        let mut random = Rng::with_seed(3);
        let programs: Vec<_> =
            (0..PROGRAMS).map(|_| frame.replace('@', &self.code(&mut random, 3))).collect();
        let input: String =
            programs.iter().map(|code| format!(":clear\n{} {code}\n", self.preamble)).collect();
        let limits = ["--lang", self.language, "--max-steps", "20000"];
        let [step, fastest] = TIERS.map(|tier| listack_with_input(&[tier, &limits].concat(), &input));

        // A program that fails leaves the stack as `:clear` did.
        let [expected, found] = [&step, &fastest].map(|run| run.stdout.lines().collect::<Vec<_>>());
        assert_eq!((expected.len(), found.len()), (2 * PROGRAMS, 2 * PROGRAMS), "{}", fastest.stderr);
        for ((code, expected), found) in programs.iter().zip(expected.chunks(2)).zip(found.chunks(2)) {
            assert_eq!(found, expected, "{} {code}", self.preamble);
        }
        let finished = expected.chunks(2).filter(|lines| lines[0] != lines[1]).count();
        assert!(finished > PROGRAMS / 3, "only {finished} programs ran to their end");
    }
}

#[test]
fn xy() {
    // In a list, an open pattern or definition does not make the REPL wait for another line.
    XY.compare_tiers("[{ [a b c] @ } 1 2] /");
}

#[test]
fn foray() {
    FORAY.compare_tiers("(1 2 3) (@) map a b");
}

#[test]
fn stacky() {
    STACKY.compare_tiers("1 2 1 [[@] [2 ndrop] catch @] for a b u ^xs");
}

#[test]
fn a_failed_stacky_attempt_changes_nothing() {
    let mut random = Rng::with_seed(4);
    // What the program has bound comes before the language's own words.
    let snapshot = "depth ndup depth 2 / toList listEnv 12 left 2 toList print";
    let attempt = |_| {
        let code = format!("{} 'g global {}", random.u8(..), STACKY.code(&mut random, 3));
        let attempt = format!("[{code} 0 0 /] 'inline [3 ndrop] catch");
        format!("clear {} 1 [5 'b local {snapshot} {attempt} {snapshot}] 0 ?\n", STACKY.preamble)
    };
    // A word that is defined anew may recur for ever.
    let is_finite = |program: &String| !program.contains("'f local");
    let programs: Vec<_> = (0..PROGRAMS).map(attempt).filter(is_finite).collect();
    for tier in TIERS {
        let output =
            listack_with_input(&[tier, &["--lang", "stacky", "-"]].concat(), programs.concat()).success();
        let lines: Vec<_> = output.lines().collect();
        assert_eq!(lines.len(), 2 * programs.len());
        for (program, states) in programs.iter().zip(lines.chunks(2)) {
            assert_eq!(states[0], states[1], "{program}");
        }
    }
}
