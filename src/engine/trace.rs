//! What `--debug` and `--verbose` show. A line stays short, however large the values and deep the recursion.

use std::fmt::{self, Write};

use super::{Event, Flow, Frame, FrontEnd, Machine, Target};
use crate::value::{Flaw, Symbol, Value, Word};

/// About how many bytes a line gives to the stack, and as many to the queue.
const WIDTH: usize = 200;
/// How far into the queue it looks.
const MOST_FRAMES: usize = 100;

/// Before each item: `STACK | QUEUE`.
pub fn brief(machine: &mut Machine, event: Event) -> Flow {
    let Event::Item = event else { return Ok(()) };
    let stack = abridge_stack(machine.language, machine.stack.items(), WIDTH);
    let line = format!("{stack} | {}\n", queue(machine));
    Ok(machine.host.write_err(line.trim_start())?)
}

/// As [`brief`], with the variables, and the variant that each word chooses.
pub fn verbose(machine: &mut Machine, event: Event) -> Flow {
    let line = match event {
        Event::Item => {
            brief(machine, event)?;
            match variables(machine, WIDTH / 4) {
                variables if variables.is_empty() => return Ok(()),
                variables => format!("    variables: {}\n", variables.join(", ")),
            }
        }
        Event::Variant(chosen) => {
            let name = machine.site.as_ref().map_or("", |word| word.name());
            let takes: Vec<_> = chosen.takes.iter().map(|&kinds| machine.language.describe(kinds)).collect();
            let origin = match chosen.target {
                Target::Builtin(..) | Target::Library(_) => "built in",
                Target::Routine(_) => "defined",
                Target::Closure(_) => "registered",
            };
            format!("    variant: {name} [{}], {origin}\n", takes.join(", "))
        }
    };
    Ok(machine.host.write_err(&line)?)
}

fn queue(machine: &Machine) -> String {
    let mut out = Short::new(WIDTH);
    let mut entries = machine.queue.iter().take(MOST_FRAMES).flat_map(queued);
    let _ = entries.try_for_each(|entry| write!(out, "{} ", entry.abridge(machine.language, WIDTH)));
    out.text.trim_end().to_owned()
}

/// What is shown of the queue.
pub enum Queued<'a> {
    /// An item, and its index among those of its frame.
    Item(&'a Value, usize),
    /// A word that is under way.
    Word(&'a Word),
    Loop,
}

impl Queued<'_> {
    /// An item in at most `width` bytes, `<name>` or `<loop>`.
    pub fn abridge(&self, language: &dyn FrontEnd, width: usize) -> String {
        match self {
            Self::Item(item, _) => abridge(language, item, width),
            Self::Word(word) => format!("<{}>", word.name()),
            Self::Loop => "<loop>".into(),
        }
    }
}

/// What is shown of a frame. Those that only keep the machine's books show nothing.
pub fn queued(frame: &Frame) -> impl Iterator<Item = Queued<'_>> {
    let items = if let Frame::Push(value) = frame { std::slice::from_ref(value) } else { frame.as_items() };
    let under_way = match frame {
        Frame::Repeat(_) => Some(Queued::Loop),
        _ => frame.site().filter(|_| items.is_empty()).map(Queued::Word),
    };
    items.iter().enumerate().map(|(index, item)| Queued::Item(item, index)).chain(under_way)
}

/// Those that a program has set, and its global stacks that hold something.
fn variables(machine: &Machine, width: usize) -> Vec<String> {
    machine.reading.symbols().filter_map(|name| variable(machine, &name, width)).collect()
}

fn is_unset(value: &Value) -> bool {
    value.is_none() && matches!(value.taint().flaw(), Flaw::NeverSet | Flaw::Cleared | Flaw::WrittenNone)
}

/// One of those, as `name = value`.
pub fn variable(machine: &Machine, name: &Symbol, width: usize) -> Option<String> {
    Some(format!("{} = {}", name.as_str(), with_origin(machine, value_of(machine, name)?, width)))
}

/// The value of one of those.
pub fn value_of<'a>(machine: &'a Machine, name: &Symbol) -> Option<&'a Value> {
    let variable = machine.variables.find(name)?;
    let local = machine.variables.visible(name).filter(|value| !is_unset(value));
    let global =
        Some(&variable.global).filter(|stack| stack.as_list().is_some_and(|items| !items.is_empty()));
    local.or(global)
}

/// As [`abridge`], and for a bad value where it went bad.
fn with_origin(machine: &Machine, value: &Value, width: usize) -> String {
    let (shown, taint) = (abridge(machine.language, value, width), value.taint());
    match machine.origins.site(taint) {
        Some(site) => format!("{shown} ← {}", site.describe(taint)),
        None => shown,
    }
}

/// A value in at most `width` bytes and an ellipsis.
pub fn abridge(language: &dyn FrontEnd, value: &Value, width: usize) -> String {
    let mut out = Short::new(width);
    let _ = language.write(&mut out, value);
    out.text
}

/// The top of a stack, after the number of items that did not fit in about `width` bytes.
pub fn abridge_stack(language: &dyn FrontEnd, items: &[Value], width: usize) -> String {
    let mut measure = Short::new(width);
    let fits =
        |item: &&Value| language.write(&mut measure, item).and_then(|()| measure.write_char(' ')).is_ok();
    let fitting = items.iter().rev().take_while(fits).count();
    // The one that overflows is shown in part, if it is the top.
    let (hidden, shown) = items.split_at(items.len().saturating_sub(fitting.max(1)));
    let mut out = Short::new(width + "[  <]".len());
    let _ = language.write_stack(&mut out, shown);
    if hidden.is_empty() { out.text } else { format!("({} more) {}", hidden.len(), out.text) }
}

/// Fails once it is full, which stops the printer.
struct Short {
    text: String,
    room: Option<usize>,
}

impl Short {
    fn new(width: usize) -> Self {
        Self { text: String::new(), room: Some(width) }
    }
}

impl Write for Short {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.room.ok_or(fmt::Error)?;
        self.text.push_str(&text[..text.floor_char_boundary(room)]);
        self.room = room.checked_sub(text.len());
        if self.room.is_none() {
            self.text.push('…');
            return Err(fmt::Error);
        }
        Ok(())
    }
}
