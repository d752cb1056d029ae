//! Writes a program in the order in which it will run.

use std::fmt::Write;

use super::Analysis;
use super::flow::STRAY_REACH;
use super::names::Meaning;
use super::order::{Item, Journey, Queue};
use crate::lang::listack::print::{self, Style};
use crate::tools::format::format;
use crate::value::{Form, Kind, List};

/// A list that is being written.
struct Level {
    queue: Queue,
    closer: &'static str,
    is_sealed: bool,
    /// How many more items must stand as they are, because a word that is not followed may count them.
    verbatim: usize,
}

impl Analysis {
    /// The main file with each infix and prefix word in its place, and its Seqs unpacked. It keeps its lines, but
    /// not its comments. Where a word's place is known only at run time, the code stands as it was written.
    pub fn postfix(&self) -> String {
        let main = &self.program.files[0];
        let (mut out, mut line) = (String::new(), 0);
        let mut levels =
            vec![Level { queue: Queue::new(&main.code), closer: "", is_sealed: true, verbatim: 0 }];
        while let Some(level) = levels.last_mut() {
            let Some(item) = self.next_item(level) else {
                out.extend([" ", level.closer]);
                levels.pop();
                continue;
            };
            let span = item.span(&self.program.reading).filter(|_| item.journey == Journey::Stayed);
            let written_on = span.map_or(line, |span| span.line_and_column().0);
            let breaks = if line == 0 { 0 } else { written_on.saturating_sub(line).min(2) };
            out.push_str(if breaks > 0 { &"\n\n"[..breaks] } else { " " });
            line = line.max(written_on);
            levels.extend(self.write_item(&mut out, &item));
        }
        format(&main.source.name, &out).unwrap_or(out)
    }

    fn next_item(&self, level: &mut Level) -> Option<Item> {
        let names = &self.program.names;
        loop {
            if level.verbatim == 0 && !level.is_sealed && level.queue.front_overshoots(names) {
                level.verbatim = usize::MAX;
            }
            let front = level.queue.pop()?;
            let is_counted = usize::from(!front.is_sugar(names));
            let item = if level.verbatim > 0 { Some(front) } else { level.queue.settle(front, names) };
            if let Some(item) = item {
                level.verbatim = level.verbatim.saturating_sub(is_counted).max(self.reach(&item));
                return Some(item);
            }
        }
    }

    /// How many of the items after this one may be counted when it runs.
    fn reach(&self, item: &Item) -> usize {
        let (names, Some(word)) = (&self.program.names, item.word()) else { return 0 };
        let may_move =
            item.journey == Journey::Stayed && matches!(item.value().form(), Form::Plain | Form::Prefix);
        match names.meaning(word) {
            _ if self.facts.leaky.contains(&word.address()) => STRAY_REACH,
            Meaning::Unsteady { reach } if may_move => reach,
            Meaning::Unknown if may_move && names.is_open => STRAY_REACH,
            _ => item.moves_past(names),
        }
    }

    /// Of a collection it writes only the opening bracket, and gives the rest.
    fn write_item(&self, out: &mut String, item: &Item) -> Option<Level> {
        let value = item.value();
        let deferral = if value.is_deferred() { "\\" } else { "" };
        let level = |list: &List, closer, is_data: bool| Level {
            queue: Queue::new(list),
            closer,
            is_sealed: self.facts.sealed.contains(&list.address()),
            verbatim: if is_data || self.facts.data.contains(&list.address()) { usize::MAX } else { 0 },
        };
        let (opener, level) = match (value.kind(), value.as_list(), item.span(&self.program.reading)) {
            (Kind::Block, Some(list), _) => ("{", level(list, "}", false)),
            (Kind::Seq, Some(list), _) => ("( ", level(list, ")", false)),
            (_, Some(list), _) => ("[", level(list, "]", true)),
            (kind, _, Some(span)) if kind != Kind::Word => {
                let _ = write!(out, "{deferral}{}", &span.source.text[span.bytes()]);
                return None;
            }
            _ => {
                let form = if item.journey == Journey::Stayed { value.form() } else { Form::Postfix };
                let _ = print::write(out, &value.clone().with_form(form), Style::Pretty);
                return None;
            }
        };
        out.extend([deferral, opener]);
        Some(level)
    }
}
