//! A fraction given to a word that truncates Floats: `1.5 ^ 2` is 1.

use crate::source::Diagnostic;
use crate::tools::check::facts::ArgumentUse;
use crate::tools::check::finding::{Finding, Fix, name_of};
use crate::tools::check::flow::Flow;
use crate::tools::check::slot::{Fraction, Slot};
use crate::value::Word;

/// Whether the result of a built-in has a fraction.
pub fn fraction_of_result(name: &str, arguments: &[Slot]) -> Fraction {
    let inherited = arguments.iter().map(|slot| slot.fraction).max().unwrap_or(Fraction::Unseen);
    match name {
        "+" | "-" | "inc" | "dec" | "negate" | "abs" | "sqr" | "mod" | "pow" | ">float" => inherited,
        "max" | "min" => arguments[0].fraction.min(arguments[1].fraction),
        "sum" | "sort" | "reverse" => inherited,
        // To scale a number and then truncate it is a way to get at its digits.
        "*" if arguments.iter().any(|slot| slot.fraction == Fraction::Unseen) => {
            inherited.min(Fraction::Possible)
        }
        "*" => inherited,
        "/" if arguments[0].as_number() == Some(1.0) => Fraction::Likely,
        "/" | "random" | "now" | "log" | "root" | "cbrt" => inherited.max(Fraction::Possible),
        "sqrt" | "ln" | "exp" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | ">deg" | ">rad" => {
            Fraction::Likely
        }
        "pi" | "half_pi" | "tau" | "phi" | "euler" | "Euler" | "sqrt2" | "half_sqrt2" => Fraction::Likely,
        _ => Fraction::Unseen,
    }
}

impl Flow<'_> {
    pub(super) fn judge_truncation(&mut self, word: &Word, left: &Slot, right: &Slot) {
        let suspects = match word.name() {
            "^" => vec![(left, Fraction::Possible), (right, Fraction::Likely)],
            // To truncate the dividend changes no quotient.
            "//" => vec![(right, Fraction::Likely)],
            _ => vec![(left, Fraction::Likely), (right, Fraction::Likely)],
        };
        if let Some((slot, _)) = suspects.iter().find(|(slot, least)| slot.fraction >= *least) {
            self.report(truncation(word, slot), word);
        } else if !self.context.has_ever_probed {
            for (slot, _) in suspects {
                self.note_argument_use(slot, ArgumentUse::Truncated(word.clone()));
            }
        }
    }

    pub(super) fn judge_passed_fraction(&mut self, callee: &Word, operator: &Word, argument: &Slot) {
        if let Some(place) = callee.span().filter(|_| argument.fraction == Fraction::Likely) {
            let mut finding = truncation(operator, &Slot::ANY);
            finding.diagnostic.notes.insert(0, format!("`{}` is given a fraction at {place}", callee.name()));
            self.report(finding, operator);
        }
    }
}

fn truncation(word: &Word, number: &Slot) -> Finding {
    let name = word.name();
    let loss = match number.as_number() {
        Some(number) => format!("{number} counts as {}", number.trunc() + 0.0),
        None => "the fraction is lost".into(),
    };
    let (advice, replacement) = match name {
        "^" => ("`pow` keeps fractions", Some("pow")),
        "%" => ("`mod` keeps fractions", Some("mod")),
        _ => ("`/` and `mod` keep fractions", None),
    };
    let warning = Diagnostic::warning(format!("`{name}` truncates Floats first, so {loss}"))
        .note(format!("{advice}; if a whole number is meant, say so with `>int`"));
    Finding::new(warning, name_of(word).zip(replacement).map(|(span, name)| Fix::replacing(span, name)))
}
