//! What to write in place of a name that is unknown, or of a word that does not fit. A run and the checker both ask.

use super::reader::{Bracket, Lexer, TokenKind, parse_number};
use super::types;
use crate::lang::shared::vocabulary::Vocabulary;
use crate::source::suggest;
use crate::value::{Form, Kinds, Word};

/// Each of our words, and what Python, Lua, Forth, Factor and their neighbours call it.
const TRANSLATIONS: &[(&str, &str)] = &[
    ("len", "length size count strlen"),
    ("trim", "strip lstrip rstrip chomp"),
    ("upper", "uppercase upcase"),
    ("lower", "lowercase downcase casefold"),
    (">string", "str tos present unparse itoa number>string"),
    (">num", "number atoi atof parse_float string>number"),
    (">int", "integer fixnum"),
    (">char", "chr"),
    ("ord", "byte codepoint"),
    ("chars", "characters"),
    ("lines", "splitlines string_lines"),
    ("slice", "sub substr substring subseq"),
    ("replace", "replace_all"),
    ("re_replace", "gsub"),
    ("re_find_all", "findall finditer gmatch scan"),
    ("re_match?", "search matches fullmatch"),
    ("pad_left", "rjust zfill pad_start pad_head"),
    ("pad_right", "ljust pad_end pad_tail"),
    ("starts_with?", "has_prefix"),
    ("ends_with?", "has_suffix"),
    ("format", "sprintf printf fmt"),
    ("fill", "interpolate"),
    ("print", "write put_str"),
    ("println", "puts echo say writeln put_str_ln"),
    ("pprint", "repr inspect"),
    ("cr", "nl newline"),
    ("sp", "space bl"),
    ("get_line", "input readline readln gets accept raw_input"),
    ("get_char", "key getc read1"),
    ("read_all", "read contents"),
    ("read_file", "open slurp file_contents"),
    ("read_lines", "file_lines"),
    ("write_file", "set_file_contents"),
    ("file_exists?", "exists isfile"),
    ("list_dir", "scandir directory_files"),
    ("make_dir", "mkdir makedirs make_directory"),
    ("delete_file", "unlink rmdir"),
    ("rename_file", "rename move_file"),
    ("get_env", "environ os_env"),
    ("args", "argv arg command_line"),
    ("from_json", "loads json> parse_json"),
    (">json", "dumps stringify"),
    ("now", "time clock"),
    ("format_time", "strftime"),
    ("parse_time", "strptime"),
    ("random", "rand uniform"),
    ("random_int", "randint randrange"),
    ("seed_random", "seed srand randomseed"),
    ("append", "push add suffix push_back"),
    ("prepend", "prefix unshift cons push_front"),
    ("concat", "extend"),
    ("extract", "pop unclip"),
    ("delete", "del remove_nth"),
    ("first", "head car front"),
    ("but_first", "rest tail cdr"),
    (">nth", "set_nth"),
    ("where", "index index_of position"),
    ("in", "member elem"),
    ("<-in", "contains includes"),
    ("has?", "has_key contains_key key?"),
    ("put", "set_at"),
    ("at", "lookup fetch"),
    ("pairs", "items entries alist"),
    ("enumerate", "ipairs zip_index each_index"),
    (">map", "dict table hashtable"),
    (">list", "array vector tuple"),
    ("tally", "counter histogram frequencies"),
    ("unique", "uniq distinct dedup members nub"),
    ("sort", "sorted natural_sort"),
    ("reverse", "reversed"),
    ("chunks", "group batched"),
    ("range<", "iota xrange"),
    ("each", "foreach"),
    ("filter", "select"),
    ("fold", "foldl inject"),
    ("any?", "some"),
    ("all?", "every"),
    ("largest", "maximum supremum"),
    ("smallest", "minimum infimum"),
    ("product", "prod"),
    ("/%", "divmod /mod"),
    ("%", "rem remainder"),
    ("mod", "modulo fmod"),
    ("//", "div idiv /i"),
    ("pow", "** power expt"),
    ("sqr", "sq square"),
    ("negate", "neg"),
    ("ceiling", "ceil"),
    ("trunc", "truncate"),
    ("inc", "succ incr increment"),
    ("dec", "pred decr decrement"),
    ("bit_not", "invert bnot"),
    ("bit_and", "& band"),
    ("bit_or", "bor"),
    ("bit_xor", "bxor"),
    ("bit_<<", "<< lshift shl"),
    ("bit_>>", ">> rshift shr"),
    ("and", "&&"),
    ("not", "!"),
    ("!=", "<> /= ne"),
    ("=", "eq equal equals"),
    ("==", "==="),
    ("compare", "cmp"),
    ("type", "typeof class_of"),
    ("nil", "null undefined"),
    ("roll", "rot"),
    ("dup", "duplicate copy clone"),
    ("swap", "exch"),
    ("eval", "execute exec apply"),
    ("capture", "curry"),
    ("def", "function fn func define defun"),
    ("init", "let var local variable constant const value"),
    ("create_global", "global"),
    ("import", "include use using load dofile"),
    ("exit", "return"),
    ("halt", "bye"),
    ("set_err", "raise throw error"),
    ("if", "ifelse ifte"),
    ("case", "cond elif elseif elsif"),
    ("match", "switch"),
    ("times", "repeat"),
    ("while", "loop"),
    ("break", "leave"),
    ("nop", "pass"),
];

const TYPE_TRANSLATIONS: &[(&str, &str)] = &[
    ("String", "str text"),
    ("Int", "integer fixnum"),
    ("Num", "number real"),
    ("Float", "double"),
    ("Bool", "boolean"),
    ("List", "array vector tuple sequence"),
    ("Map", "dict table hash hashtable assoc"),
    ("Block", "function quotation callable"),
    ("Null", "nil none"),
];

#[derive(Clone)]
pub enum Suggestion {
    /// What was typed is nearly this.
    Respelling(String),
    /// What was typed is how another language says this, or is this without its spaces.
    Translation(String),
}

impl Suggestion {
    pub fn text(&self) -> &str {
        let (Self::Respelling(text) | Self::Translation(text)) = self;
        text
    }
}

/// What an unknown name may stand for. `own` are the program's names, and only its variables if one is wanted.
pub fn other_name<S: AsRef<str>>(
    vocabulary: &Vocabulary,
    name: &str,
    wants_variable: bool,
    own: impl IntoIterator<Item = S>,
    is_variable: impl Fn(&str) -> bool,
) -> Option<Suggestion> {
    let own = suggest(name, own).map(|near| near.as_ref().to_owned());
    if wants_variable {
        return own.map(Suggestion::Respelling);
    }
    let builtins = || vocabulary.words().map(|builtin| builtin.name);
    let near = suggest(name, builtins().chain(["true", "false"]).map(String::from).chain(own.clone()));
    let translated = || translate(name, TRANSLATIONS, builtins());
    let translation = spaced(vocabulary, name, is_variable)
        .or_else(|| translated().filter(|_| own.is_none()).map(String::from));
    match translation {
        Some(translation) if near.as_ref() != Some(&translation) => {
            Some(Suggestion::Translation(translation))
        }
        _ => near.map(Suggestion::Respelling),
    }
}

/// What an unknown type may stand for. `own` are those that the program has made.
pub fn other_type(name: &str, own: impl IntoIterator<Item = String>) -> Option<String> {
    let built_in = || types::NAMED.iter().map(|(name, _)| *name);
    let translated = translate(name, TYPE_TRANSLATIONS, built_in()).map(String::from);
    translated.or_else(|| suggest(name, own.into_iter().chain(built_in().map(String::from))))
}

/// Our name for `name`: one that a table gives, or one that differs only in its conventions.
fn translate(
    name: &str,
    table: &[(&'static str, &str)],
    ours: impl Iterator<Item = &'static str>,
) -> Option<&'static str> {
    let listed = |is_it: &dyn Fn(&str) -> bool| {
        table.iter().find(|(_, theirs)| theirs.split(' ').any(is_it)).map(|(ours, _)| *ours)
    };
    listed(&|theirs| theirs == name).or_else(|| {
        let bare = stem(name);
        let stems = [Some(&*bare), bare.strip_prefix("is"), bare.strip_prefix("to")];
        let stems = stems.map(|stem| stem.filter(|stem| stem.len() > 2));
        let is_it = |other: &str| stems.contains(&Some(&stem(other)));
        // `is_empty` is the query `empty?` and not `empty`, and `int` is the conversion.
        let asks = name.ends_with('?') || bare.starts_with("is");
        let alike = ours.filter(|ours| is_it(ours)).min_by_key(|ours| ours.ends_with('?') != asks);
        alike.or_else(|| listed(&is_it))
    })
}

/// A name without its letter case and punctuation, so that `startsWith` and `starts-with?` are one.
fn stem(name: &str) -> String {
    name.chars().filter(|character| !"_-?!>".contains(*character)).flat_map(char::to_lowercase).collect()
}

/// `n - 1` for `n-1`, which is read as one name.
fn spaced(vocabulary: &Vocabulary, name: &str, is_variable: impl Fn(&str) -> bool) -> Option<String> {
    let is_operand = |text: &str| parse_number(text).is_some() || is_variable(text);
    let is_operator = |character| "+-*/%^<>=!".contains(character);
    let (left, rest) = name.split_at(name.find(is_operator)?);
    let (operator, right) = rest.split_at(rest.find(|character| !is_operator(character))?);
    (is_operand(left) && vocabulary.find(operator).is_some() && is_operand(right))
        .then(|| format!("{left} {operator} {right}"))
}

/// A note for a word that does not find its arguments, if it has moved behind another word, which then ran first.
pub fn moved_behind(
    vocabulary: &Vocabulary,
    word: &Word,
    arity: usize,
    is_variable: impl Fn(&str) -> bool,
) -> Option<String> {
    const MAX_TOKENS: usize = 64;
    let span = word.span()?;
    let mut tokens = Lexer::new(&span.source.text[span.bytes().start..])
        .take(MAX_TOKENS)
        .map(|token| token.kind)
        .peekable();
    let is_call = |next: Option<&TokenKind>| next == Some(&TokenKind::Open(Bracket::Seq));
    let mut distance = match tokens.next()? {
        TokenKind::Word(written) if written.form == Form::Prefix => arity,
        TokenKind::Word(written) if written.form == Form::Plain => arity.checked_sub(1)?,
        _ => return None,
    };
    if is_call(tokens.peek()) || vocabulary.is_immediate(word.name()) {
        return None;
    }
    let (mut depth, mut is_deferred) = (0_usize, false);
    while distance > 0 {
        match tokens.next()? {
            TokenKind::Space | TokenKind::Comma | TokenKind::Comment(_) | TokenKind::Sugar(_) => continue,
            TokenKind::Word(_) if is_call(tokens.peek()) => continue,
            TokenKind::Defer => {
                is_deferred = true;
                continue;
            }
            TokenKind::Open(_) => depth += 1,
            TokenKind::Close(_) => depth = depth.checked_sub(1)?,
            TokenKind::Word(other) if depth == 0 && !is_deferred => {
                let is_value =
                    is_variable(other.name) || vocabulary.find(other.name).is_some_and(|it| it.arity() == 0);
                if other.form == Form::Set || !is_value {
                    let sigil = if other.form == Form::Set { "@>" } else { "" };
                    return Some(format!(
                        "`{}` has moved behind `{sigil}{}`, and runs after it",
                        word.name(),
                        other.name
                    ));
                }
            }
            _ => {}
        }
        (distance, is_deferred) = (distance - usize::from(depth == 0), false);
    }
    None
}

#[derive(Clone, Copy)]
pub struct Alternative {
    pub note: &'static str,
    /// A word that can simply take the other's place.
    pub replacement: Option<&'static str>,
}

/// What else may be meant by a built-in that has found too few arguments, or these that it does not take.
pub fn other_word(name: &str, found: &[Kinds]) -> Option<Alternative> {
    let is_list = |kinds: &Kinds| Kinds::COLL.covers(*kinds);
    // An infix `max` has moved past the next word, which may have used the List up.
    let may_have_had_list =
        found.iter().any(is_list) || found.len() < 2 && !found.iter().any(|kinds| types::NUM.covers(*kinds));
    let (note, replacement) = match name {
        "max" if may_have_had_list => ("for the greatest item of one List, write `largest`", Some("largest")),
        "min" if may_have_had_list => ("for the least item of one List, write `smallest`", Some("smallest")),
        "<" | "<=" | ">" | ">=" if found.iter().any(is_list) => {
            ("`compare` orders Lists item by item, and gives -1, 0 or 1", None)
        }
        "filter" | "reduce" | "fold" | "any?" | "all?" | "find" | "sort_by" | "group_by" | "tally"
        | "unique" | "enumerate"
            if found.first() == Some(&Kinds::TEXT) =>
        {
            ("`chars` makes a List of the Chars of a String", None)
        }
        _ => return None,
    };
    Some(Alternative { note, replacement })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::listack::vocabulary::VOCABULARY;

    #[test]
    fn every_translation_is_from_an_unknown_name_to_a_word() {
        for (ours, theirs) in TRANSLATIONS {
            assert!(VOCABULARY.find(ours).is_some(), "{ours}");
            for name in theirs.split(' ') {
                assert!(VOCABULARY.find(name).is_none(), "{name}");
                assert_eq!(other_name(&VOCABULARY, name, false, [""; 0], |_| false).unwrap().text(), *ours);
            }
        }
    }
}
