//! Writes values in Listack's notation.

use std::fmt::{self, Write};

use super::reader::{ESCAPES, SIGILS};
use crate::value::walk::{Event, Walk};
use crate::value::{Form, Kind, Taint, Value, Word, float, integer};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// As `print` does: text without quotes, an object as its value.
    Plain,
    /// As `pprint` does: what would be read back.
    Pretty,
}

/// Fails when `out` does, or when the alarm rings.
#[inline]
pub fn write(out: &mut dyn Write, value: &Value, style: Style) -> fmt::Result {
    write_noting(out, value, style, false, &mut Vec::new())
}

/// As [`write`], in colour if asked. Adds to `surprises` the origins of what it writes as `bad(Type)`, one for each site.
#[inline]
pub fn write_noting(
    out: &mut dyn Write,
    value: &Value,
    style: Style,
    is_coloured: bool,
    surprises: &mut Vec<Taint>,
) -> fmt::Result {
    let is_simple = !is_coloured && !value.is_marked();
    match (value.as_text(), value.as_int()) {
        (Some(text), _) if is_simple && style == Style::Plain => out.write_str(text),
        (_, Some(number)) if is_simple => write_int(out, number),
        _ => Printer { out, style, is_coloured, open_maps: 0, surprises }.write(value),
    }
}

/// What `type` calls a value of this kind.
pub const fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Null | Kind::Unbound => "Null",
        Kind::Bool => "Bool",
        Kind::Int => "Int",
        Kind::Big => "Big",
        Kind::Float => "Float",
        Kind::Char => "Char",
        Kind::Text => "String",
        Kind::Word => "Word",
        Kind::List => "List",
        Kind::Block => "Block",
        Kind::Seq => "Seq",
        Kind::Object => "Object",
        Kind::Map => "Map",
    }
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    style: Style,
    is_coloured: bool,
    /// A Map is always written so that it reads back.
    open_maps: usize,
    surprises: &'a mut Vec<Taint>,
}

impl Printer<'_> {
    fn is_pretty(&self) -> bool {
        self.style == Style::Pretty || self.open_maps > 0
    }

    fn write(&mut self, value: &Value) -> fmt::Result {
        let mut walk = Walk::new(value);
        while let Some(event) = walk.step()? {
            if matches!(event, Event::Item(value) | Event::Open(value) if value.is_deferred()) {
                self.out.write_char('\\')?;
            }
            match event {
                Event::Item(item) => self.item(item)?,
                Event::Open(container) if container.is_bad() => {
                    walk.skip();
                    self.item(container)?;
                }
                Event::Open(container) => match container.as_object() {
                    Some(object) if !self.is_pretty() => walk.replace(object.value()),
                    _ => {
                        self.open_maps += usize::from(container.kind() == Kind::Map);
                        self.out.write_str(brackets(container).0)?;
                    }
                },
                Event::Between(container) => self.out.write_str(match container.kind() {
                    Kind::Map if walk.next_index().is_multiple_of(2) => "], [",
                    Kind::Map | Kind::List => ", ",
                    _ => " ",
                })?,
                Event::Close(container) => {
                    self.open_maps -= usize::from(container.kind() == Kind::Map);
                    self.out.write_str(brackets(container).1)?;
                }
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &Value) -> fmt::Result {
        let (is_pretty, taint) = (self.is_pretty(), item.taint());
        if taint.is_surprise() && !item.is_none() && self.surprises.iter().all(|it| it.site() != taint.site())
        {
            self.surprises.push(taint);
        }
        if self.is_coloured {
            write!(self.out, "\x1b[{}m", colour(item))?;
            write_item(self.out, item, is_pretty)?;
            self.out.write_str("\x1b[0m")
        } else {
            write_item(self.out, item, is_pretty)
        }
    }
}

fn brackets(container: &Value) -> (&'static str, &'static str) {
    match container.kind() {
        Kind::Block => ("{", "}"),
        Kind::Seq => ("(", ")"),
        Kind::Object => ("($ ", " $)"),
        Kind::Map if container.as_map().is_some_and(|map| map.is_empty()) => (">map([", "])"),
        Kind::Map => (">map([[", "]])"),
        _ => ("[", "]"),
    }
}

/// The terminal's code for red, green, blue, cyan or magenta.
fn colour(item: &Value) -> u8 {
    match item.kind() {
        _ if item.is_bad() => 31,
        Kind::Text | Kind::Char => 32,
        Kind::Word => 34,
        Kind::Int | Kind::Big | Kind::Float => 36,
        _ => 35,
    }
}

fn write_item(out: &mut dyn Write, item: &Value, is_pretty: bool) -> fmt::Result {
    if item.is_none() {
        out.write_str("none")
    } else if item.is_bad() {
        write!(out, "bad({})", type_name(item.kind()))
    } else if let Some(number) = item.as_int() {
        write_int(out, number)
    } else if let Some(text) = item.as_text() {
        if is_pretty { write_quoted(out, text) } else { out.write_str(text) }
    } else if let Some(character) = item.as_char() {
        if is_pretty { write_ticked(out, character) } else { out.write_char(character) }
    } else if let Some(number) = item.as_float() {
        float::write(out, number)
    } else if let Some(word) = item.as_word() {
        write_word(out, word, item.form())
    } else if let Some(truth) = item.as_bool() {
        write!(out, "{truth}")
    } else if let Some(number) = item.as_big() {
        out.write_str(if is_pretty { ">big(\"" } else { "" })?;
        integer::write(out, number)?;
        out.write_str(if is_pretty { "\")" } else { "" })
    } else {
        out.write_str("nil")
    }
}

fn write_int(out: &mut dyn Write, number: i64) -> fmt::Result {
    out.write_str(itoa::Buffer::new().format(number))
}

fn write_word(out: &mut dyn Write, word: &Word, form: Form) -> fmt::Result {
    let sigil = SIGILS.iter().find(|(_, marked)| *marked == form).map_or("", |(sigil, _)| sigil);
    write!(out, "{sigil}{}{}", word.name(), if form == Form::Prefix { ":" } else { "" })?;
    word.namespace().map_or(Ok(()), |namespace| write!(out, ";{}", namespace.as_str()))
}

fn needs_escape(character: char) -> bool {
    matches!(character, '"' | '\\') || character.is_control()
}

/// A code always has three digits, so that a digit may follow it.
fn write_escape(out: &mut dyn Write, character: char) -> fmt::Result {
    match ESCAPES.iter().find(|(_, meaning)| *meaning == character) {
        Some((letter, _)) => write!(out, "\\{letter}"),
        None => write!(out, "\\{:03}", u32::from(character)),
    }
}

fn write_quoted(out: &mut dyn Write, text: &str) -> fmt::Result {
    out.write_char('"')?;
    let mut done = 0;
    for (offset, character) in text.char_indices().filter(|&(_, character)| needs_escape(character)) {
        out.write_str(&text[done..offset])?;
        write_escape(out, character)?;
        done = offset + character.len_utf8();
    }
    out.write_str(&text[done..])?;
    out.write_char('"')
}

fn write_ticked(out: &mut dyn Write, character: char) -> fmt::Result {
    out.write_char('`')?;
    if needs_escape(character) || matches!(character, ' ' | '\u{a0}') {
        write_escape(out, character)
    } else {
        out.write_char(character)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::{List, Map, Object};

    fn both(value: &Value) -> [String; 2] {
        [Style::Plain, Style::Pretty].map(|style| {
            let mut text = String::new();
            write(&mut text, value, style).unwrap();
            text
        })
    }

    fn list<const N: usize>(items: [Value; N]) -> Value {
        Value::list(List::from(items))
    }

    #[test]
    fn only_the_pretty_style_quotes_and_shows_objects() {
        let object = Value::object(Object::new(Value::NIL, list([]), list(["a\n\u{1}7".into(), ' '.into()])));
        assert_eq!(both(&object), ["[a\n\u{1}7,  ]", r#"($ nil [] ["a\n\0017", `\032] $)"#]);
    }

    #[test]
    fn bad_values_show_their_type_alone() {
        let items = list([list([Value::int(1)]).with_bad(true), Value::int(1).with_bad(true), Value::NONE]);
        assert_eq!(both(&items), ["[bad(List), bad(Int), none]"; 2]);
    }

    #[test]
    fn maps_read_back_in_either_style() {
        let mut map = Map::new();
        map.update("a".into(), |old| *old = Value::int(1)).unwrap();
        map.update('b'.into(), |old| *old = Value::map(Map::new())).unwrap();
        let [plain, _] = both(&list([Value::map(map), "c".into()]));
        assert_eq!(plain, r#"[>map([["a", 1], [`b, >map([])]]), c]"#);
    }

    #[test]
    fn colour_wraps_items_and_leaves_brackets() {
        let mut text = String::new();
        write_noting(&mut text, &list([Value::int(1), Value::NONE]), Style::Pretty, true, &mut Vec::new())
            .unwrap();
        assert_eq!(text, "[\x1b[36m1\x1b[0m, \x1b[31mnone\x1b[0m]");
    }
}
