//! Draws the debugger.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Clear, Paragraph};

use super::keys::{Debugger, KEYS, Mode, Pane};
use super::listing::{NEXT, printable, width_of};
use super::moment::Moment;
use super::stepper::Halt;
use crate::engine::host::{Echo, Typing};

/// A screen with fewer columns or rows shows one pane at a time.
const ROOMY: (u16, u16) = (60, 18);

impl Debugger {
    pub fn draw(&mut self, frame: &mut Frame) {
        let area = frame.area();
        let is_roomy = area.width >= ROOMY.0 && area.height >= ROOMY.1;
        let keys = self.key_lines(area.width.into(), usize::from(area.height / 5).clamp(1, 3));
        let [body, status, key_area] =
            Layout::vertical([Fill(1), Length(1), Length(keys.len() as u16)]).areas(area);
        frame.render_widget(self.status(status.width.into()), status);
        frame.render_widget(Paragraph::new(keys), key_area);
        if is_roomy {
            self.draw_all_panes(frame, body);
        } else {
            let [pane, queue] = Layout::vertical([Fill(1), Length(1)]).areas(body);
            self.draw_pane(frame, self.focus, pane, Borders::TOP);
            frame.render_widget(stack_and_queue(&self.stepper.shown, queue.width.into()), queue);
        }
        if self.mode() == Mode::Help {
            draw_help(frame, body);
        }
    }

    fn draw_all_panes(&mut self, frame: &mut Frame, body: Rect) {
        let [upper, queue, lower] =
            Layout::vertical([Fill(1), Length(3), Length(body.height / 4 + 1)]).areas(body);
        let [source, side] = Layout::horizontal([Fill(1), Percentage(33)]).areas(upper);
        let [stack, variables] = Layout::vertical([Fill(1); 2]).areas(side);
        let [output, errors] = Layout::horizontal([Fill(1); 2]).areas(lower);
        let panes = [
            (Pane::Source, source),
            (Pane::Stack, stack),
            (Pane::Variables, variables),
            (Pane::Output, output),
            (Pane::Errors, errors),
        ];
        panes.into_iter().for_each(|(pane, area)| self.draw_pane(frame, pane, area, Borders::ALL));
        let line = stack_and_queue(&self.stepper.shown, queue.width.saturating_sub(2).into());
        frame.render_widget(Paragraph::new(line).block(border("Stack │ Queue", false)), queue);
    }

    fn draw_pane(&mut self, frame: &mut Frame, pane: Pane, area: Rect, borders: Borders) {
        let moment = self.stepper.shown.clone();
        let title = match pane {
            Pane::Source => printable(&self.listing.source.name),
            Pane::Stack => format!("Stack: {}, top first", moment.depth),
            Pane::Variables => "Variables".into(),
            Pane::Output => "Output".into(),
            Pane::Errors => format!("Errors: {}", moment.error_count),
        };
        let block = border(&title, pane == self.focus).borders(borders);
        let inner = block.inner(area);
        // The pane in focus shows long values in full.
        let (width, folds) = (usize::from(inner.width), pane == self.focus);
        let fitted = |text: &str| if folds { wrap(text, width) } else { vec![cut(text, width).into()] };
        let mut rows: Vec<Line> = match pane {
            Pane::Source => self.listing.lines(inner.as_size(), &moment, &self.stepper.breakpoints),
            Pane::Stack => stack_rows(&moment, fitted),
            Pane::Variables => moment
                .variables
                .iter()
                .flat_map(|(name, value)| fitted(&format!("{name} = {value}")))
                .collect(),
            Pane::Output => moment.output.lines().flat_map(|line| wrap(line, width)).collect(),
            Pane::Errors => error_rows(&moment, width),
        };
        let hidden = rows.len().saturating_sub(inner.height.into()) as isize;
        let rest = match pane {
            Pane::Output => hidden,
            Pane::Errors => {
                hidden.min(rows.iter().rposition(|row| row.style.fg.is_some()).unwrap_or(0) as isize)
            }
            _ => 0,
        };
        let mut first = rest;
        if pane == self.focus {
            first = rest.saturating_add(self.scroll).clamp(0, hidden);
            self.scroll = first - rest;
        }
        let more = [(first > 0, "↑"), (first < hidden, "↓")]
            .map(|(is_more, arrow)| if is_more { arrow } else { "" });
        let block = block.title(Line::from(more.concat()).right_aligned());
        frame.render_widget(Paragraph::new(rows.split_off(first as usize)).block(block), area);
    }

    fn status(&self, width: usize) -> Line<'static> {
        let moment = &self.stepper.shown;
        let step = format!("step {} ", moment.landmarks.step);
        let asking = |prompt: &str, typed: &str| {
            let room = width.saturating_sub(step.len() + prompt.len() + 3);
            let typed: String = typed.chars().skip(typed.chars().count().saturating_sub(room)).collect();
            format!("{prompt} {}█", printable(&typed)).yellow()
        };
        let news = match (self.mode(), self.stepper.halt) {
            (Mode::Moving, _) => match self.stepper.replayed() {
                Some(percent) => format!("going back: {percent}%").yellow(),
                None => "running".yellow(),
            },
            (Mode::StepNumber, _) => asking("go to step:", &self.typed),
            (Mode::Input(Typing::Key(_)), _) => asking("press a key for the program:", ""),
            (Mode::Input(Typing::Line(Echo::On)), _) => asking("input:", &self.typed),
            (Mode::Input(Typing::Line(Echo::Off)), _) => asking("hidden input:", ""),
            _ if let Some(error) = moment.fresh_error() => {
                format!("{}: {}", moment.ending.as_deref().unwrap_or("error"), printable(&error.message))
                    .red()
            }
            _ if let Some(ending) = &moment.ending => ending.clone().green(),
            (_, halt) => {
                let reason = match halt {
                    Halt::Breakpoint => "breakpoint ",
                    Halt::Paused => "paused ",
                    Halt::Arrived | Halt::Input(..) => "",
                };
                let place = moment.landmarks.place.as_ref().map(|place| format!("at {place}"));
                printable(&format!("{reason}{}", place.unwrap_or_default())).into()
            }
        };
        Line::from(vec![step.bold(), " ".into(), news])
    }

    /// The keys that work now. If they do not all fit, the last line ends with the way to the rest.
    fn key_lines(&self, width: usize, most_lines: usize) -> Vec<Line<'static>> {
        let all = KEYS.map(|(key, name, _)| (key, name));
        let keys: &[_] = match self.mode() {
            Mode::Commands => &all,
            Mode::Moving => &[("Esc", "pause"), ("q", "quit")],
            Mode::Help => &[("any key", "close")],
            Mode::StepNumber => &[("Enter", "go"), ("Esc", "cancel")],
            Mode::Input(_) => &[("Enter", "send"), ("Ctrl-D", "end of input"), ("Esc", "pause")],
        };
        // The panes keep their size whatever the mode.
        let height = flow(&all, width).len().min(most_lines);
        let (first, last) = keys.split_at(keys.len().saturating_sub(2));
        let choices = (0..=first.len()).rev().map(|count| flow(&[&first[..count], last].concat(), width));
        let mut lines =
            choices.into_iter().find(|lines| lines.len() <= height).unwrap_or_else(|| flow(last, width));
        lines.resize(height, Line::default());
        lines
    }
}

fn flow(keys: &[(&'static str, &'static str)], width: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for (key, name) in keys {
        let hint = Line::from(vec![key.cyan().bold(), format!(" {name}").into()]);
        match lines.last_mut().filter(|line| line.width() + 2 + hint.width() <= width) {
            Some(line) => line.extend([Span::raw("  ")].into_iter().chain(hint)),
            None => lines.push(hint),
        }
    }
    lines
}

fn border(title: &str, has_focus: bool) -> Block<'static> {
    let style = if has_focus { Style::new().cyan().bold() } else { Style::new().dim() };
    Block::bordered().border_style(style).title(format!(" {title} ").not_dim())
}

fn draw_help(frame: &mut Frame, area: Rect) {
    let rows = KEYS.map(|(key, _, help)| Line::from(vec![format!(" {key:4}").cyan().bold(), help.into()]));
    let width = rows.iter().map(Line::width).max().unwrap_or(0) as u16;
    let area = area.centered(Length(width + 3), Length(rows.len() as u16 + 2));
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(rows.to_vec()).block(border("Keys", true)), area);
}

/// The program as it stands: `1 │ 2 .+`.
fn stack_and_queue(moment: &Moment, width: usize) -> Line<'static> {
    let stack = printable(&moment.stack_line);
    let excess = stack.chars().count().saturating_sub(width * 2 / 3);
    let stack =
        if excess > 0 { ['…'].into_iter().chain(stack.chars().skip(excess + 1)).collect() } else { stack };
    let mut line = Line::from(vec![stack.into(), " │".cyan()]);
    for (index, entry) in moment.queue.iter().enumerate() {
        let style = if index == 0 && moment.ending.is_none() { NEXT } else { Style::new() };
        line.extend([" ".into(), Span::styled(printable(&entry.text), style)]);
    }
    line
}

fn stack_rows(moment: &Moment, fitted: impl Fn(&str) -> Vec<Line<'static>>) -> Vec<Line<'static>> {
    let mut rows = Vec::new();
    for (index, item) in moment.stack.iter().enumerate() {
        rows.extend((index == moment.depth).then(|| Line::from("── out of reach ──").dim()));
        rows.extend(fitted(&item.to_string()));
    }
    rows.extend((moment.unlisted > 0).then(|| Line::from(format!("({} more)", moment.unlisted)).dim()));
    rows
}

/// Only the first row of each error has a colour.
fn error_rows(moment: &Moment, width: usize) -> Vec<Line<'static>> {
    let mut rows = Vec::new();
    for error in &moment.errors {
        rows.push(
            Line::from(error.span.as_ref().map_or("error".into(), |place| cut(&place.to_string(), width)))
                .red(),
        );
        rows.extend(wrap(&error.message, width));
        rows.extend(error.notes.iter().flat_map(|note| wrap(note, width)).map(Line::dim));
    }
    rows
}

fn wrap(text: &str, width: usize) -> Vec<Line<'static>> {
    let (mut rows, mut row, mut used) = (Vec::new(), String::new(), 0);
    for letter in printable(text).chars() {
        if used + width_of(letter) > width && used > 0 {
            rows.push(std::mem::take(&mut row).into());
            used = 0;
        }
        used += width_of(letter);
        row.push(letter);
    }
    rows.push(row.into());
    rows
}

fn cut(text: &str, width: usize) -> String {
    match &wrap(text, width)[..] {
        [whole] => whole.to_string(),
        _ => format!("{}…", wrap(text, width.saturating_sub(1))[0]),
    }
}
