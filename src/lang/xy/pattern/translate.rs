//! Makes the plan for a pattern. `None`, throughout, means that its code will have to be copied after all.

use std::rc::Rc;

use super::names::{Liveness, Names, PATTERN, PUT, QUEUE, STACK, STORED, Scope, depth, each};
use super::plan::{Lambda, Parts, Piece, Plan, piece_item};
use super::substitute::for_each_free_symbol;
use super::{closure, piece, template};
use crate::engine::{Aside, Candidate, Frame, Overloads, Routine, Shuffle, Target, Variant, misfit};
use crate::lang::shared::print::is_symbol;
use crate::lang::shared::{another_occurrence, require};
use crate::lang::xy::pattern::brace::closer;
use crate::lang::xy::pattern::helpers::Helpers;
use crate::lang::xy::truth::CONDITION;
use crate::lang::xy::types::{FUNCTION, INERT, LIST, VALUE};
use crate::value::{Form, Kinds, List, Value, Word};

/// How deep branches and inner patterns may nest, since this file recurses over them.
const MOST_NESTING: usize = 24;

/// The symbols whose meaning a plan takes for granted.
const RECOGNISED: [&str; 6] = ["{", "}", "\\", "/", "if", "<-"];

/// Takes a template, and replaces what that matches with the values of its names.
static UNPACK: Variant = Variant::leaf(&[VALUE], |machine| {
    let template = machine.stack.pop().ok_or_else(misfit)?;
    let values = template::pop_matches(machine, &template)?;
    Ok(machine.stack.extend(values.into_iter())?)
});

/// `pattern` runs from `{` to `}`. What its plan refers to is added to `parts`.
pub fn translate(pattern: &List, parts: &mut Parts, helpers: &Helpers) -> Option<Plan> {
    let [brace, template, code @ .., _] = &pattern[..] else {
        return Some(Plan { frames: Vec::new(), has_checkpoint: false });
    };
    let (brace, scope) = (brace.as_word()?, Scope { symbols: Vec::new(), pattern: pattern.clone() });
    let specials = names_in(code, &scope)?;
    if specials & QUEUE != 0 {
        return None;
    }
    let mut translator = Translator { parts, helpers, brace, nesting: 0 };
    let frames =
        translator.pattern(brace, template, code, &scope, Liveness { before: specials, after: 0 })?;
    Some(Plan { frames, has_checkpoint: specials & STACK != 0 })
}

fn names_in(code: &[Value], scope: &Scope) -> Option<Names> {
    let mut names = 0;
    for_each_free_symbol(code, |word| names |= scope.name_of(word)).ok()?;
    Some(names)
}

/// The lists that some code starts with, if they are followed by a word that would only run them; and that word.
fn combination(code: &[Value]) -> Option<(&[Value], &Word)> {
    let count = code.iter().take(Shuffle::MOST).position(|item| !item.is(LIST))?;
    let word = code[count].as_word().filter(|word| (1..=closure::code_arguments(word)).contains(&count))?;
    Some((&code[..count], word))
}

/// How many items at the start of some code belong together.
fn stretch_length(code: &[Value]) -> Option<usize> {
    if let Some((lists, _)) = combination(code) {
        return Some(lists.len() + 1);
    }
    let is_branch = |item: &Value| item.is(INERT);
    Some(match code {
        [brace, rest @ ..] if is_symbol(brace, "{") => rest.iter().position(closer())? + 2,
        [quote, item, ..] if is_symbol(quote, "\\") && !is_symbol(item, "{") => 2,
        [yes, no, choose, ..] if is_branch(yes) && is_branch(no) && is_symbol(choose, "if") => 3,
        [list, run, ..] if (list.is(LIST) || is_symbol(list, "_z")) && is_symbol(run, "/") => 2,
        [stack, restore, ..] if is_symbol(stack, "_x") && is_symbol(restore, "<-") => 2,
        _ => 1,
    })
}

struct Translator<'a> {
    parts: &'a mut Parts,
    helpers: &'a Helpers,
    /// Of the outermost pattern.
    brace: &'a Word,
    nesting: usize,
}

impl Translator<'_> {
    fn pattern(
        &mut self,
        brace: &Word,
        template: &Value,
        code: &[Value],
        outer: &Scope,
        live: Liveness,
    ) -> Option<Vec<Frame>> {
        let names = template::names(template).ok()?;
        if names.len() > Shuffle::MOST || names.iter().any(|name| RECOGNISED.contains(&name.name())) {
            return None;
        }
        let position = |word: &Word| names.iter().rposition(|name| name.symbol() == word.symbol());
        let mut frames = if template::parts(template).iter().all(|part| part.is(Kinds::WORD)) {
            vec![require(names.len(), brace)]
        } else {
            vec![Frame::Push(template.clone()), Frame::Run(&UNPACK, brace.clone())]
        };

        // The name whose last use comes first goes on top, from where it is cheapest to take.
        let mut used = Vec::new();
        let note_use = |word: &Word| {
            if let Some(position) = position(word) {
                used.retain(|&earlier| earlier != position as u8);
                used.push(position as u8);
            }
        };
        for_each_free_symbol(code, note_use).ok()?;
        let mut scope = outer.clone();
        scope
            .symbols
            .extend(used.iter().rev().map(|&position| names[usize::from(position)].symbol().index()));
        if scope.symbols.len() > STORED.count_ones() as usize {
            return None;
        }
        let own: Names = (1 << scope.symbols.len()) - (1 << outer.symbols.len());

        let mut general = vec![Frame::Shuffle(Shuffle::new(names.len(), &used)?)];
        general.extend(std::iter::repeat_n(PUT, used.len()));
        if outer.symbols.is_empty() && live.before & STACK != 0 {
            general.push(Frame::Run(&piece::SAVE_STACK, brace.clone()));
        }
        general.extend(self.code(code, &Rc::new(scope), Liveness { before: live.before | own, ..live })?);
        frames.extend(match as_shuffle(code, names.len(), position) {
            Some((shuffle, takes)) => shuffle_if_inert(shuffle, takes, general, brace),
            None => general,
        });
        Some(frames)
    }

    fn code(&mut self, code: &[Value], scope: &Rc<Scope>, live: Liveness) -> Option<Vec<Frame>> {
        let (items, needed) = self.items(code, scope, live.after)?;
        Some([Liveness { after: needed, ..live }.release()?, vec![Frame::items(items)]].concat())
    }

    /// Some code with pieces in it, and the names that are needed from its start on.
    fn items(&mut self, code: &[Value], scope: &Rc<Scope>, mut after: Names) -> Option<(List, Names)> {
        if self.nesting == MOST_NESTING {
            return None;
        }
        let (mut stretches, mut rest) = (Vec::new(), code);
        while !rest.is_empty() {
            let text;
            (text, rest) = rest.split_at(stretch_length(rest)?);
            stretches.push((text, names_in(text, scope)?));
        }
        // From the end backward, since what a piece may let go of depends on what follows it.
        let mut items = Vec::new();
        self.nesting += 1;
        for (text, names) in stretches.into_iter().rev() {
            if names == 0 {
                items.extend(text.iter().rev().cloned());
                continue;
            }
            let before = after | names;
            let frames = self.stretch(text, scope, Liveness { before, after })?;
            items.push(piece_item(self.parts.pieces.len()));
            let combinator = combination(text).map(|(_, word)| word.clone());
            let text = text.iter().cloned().collect();
            self.parts.pieces.push(Rc::new(Piece {
                text,
                scope: scope.clone(),
                before,
                after,
                frames,
                combinator,
            }));
            after = before;
        }
        self.nesting -= 1;
        Some((items.into_iter().rev().collect(), after))
    }

    /// The frames of the piece that will be added next.
    fn stretch(&mut self, text: &[Value], scope: &Rc<Scope>, live: Liveness) -> Option<Vec<Frame>> {
        let name_of = |item: &Value| item.as_word().map_or(0, |word| scope.name_of(word));
        if let Some((lists, word)) = combination(text) {
            return self.closures(lists, word, scope, live);
        }
        match text {
            [brace, template, code @ .., _] if is_symbol(brace, "{") => {
                self.inner_pattern(brace.as_word()?, template, code, names_in(text, scope)?, scope, live)
            }
            [yes, no, choose] => {
                let [yes, no] = [yes, no].map(|branch| self.code(template::parts(branch), scope, live));
                Some(vec![Frame::branch(CONDITION, choose.as_word()?, yes?, no?)])
            }
            [function] if function.is(FUNCTION) => self.code(function.as_list()?, scope, live),
            [list, _] if list.is(LIST) => self.code(list.as_list()?, scope, live),
            [stack, _] if name_of(stack) == STACK && live.after & STACK == 0 => {
                Some(vec![Frame::Run(&piece::RESTORE_STACK, self.brace.clone())])
            }
            [pattern, _] if name_of(pattern) == PATTERN => {
                Some(vec![Frame::Enter(Routine::new(vec![Frame::items(scope.pattern.clone())]))])
            }
            [quote, _] if !is_symbol(quote, "\\") => None,
            [.., list] if list.as_list().is_some() => {
                let build = self.on_own_number(&piece::BUILD);
                (names_in(text, scope)? & STACK == 0).then_some([build, live.release()?].concat())
            }
            [_, name] => live.fetch(name_of(name), scope),
            [name] => {
                let act = Frame::Call(self.helpers.act.clone(), another_occurrence(name.as_word()?));
                Some([live.fetch(name_of(name), scope)?, vec![act]].concat())
            }
            _ => None,
        }
    }

    fn closures(
        &mut self,
        lists: &[Value],
        word: &Word,
        scope: &Rc<Scope>,
        live: Liveness,
    ) -> Option<Vec<Frame>> {
        let mut frames = Vec::new();
        for list in lists {
            let text = list.as_list()?;
            let captured =
                names_in(text, scope).filter(|names| names & STACK == 0 && scope.name_of(word) == 0)?;
            if captured == 0 {
                frames.push(Frame::Push(list.clone()));
                continue;
            }
            let (code, _) = self.items(text, scope, 0)?;
            frames.push(Frame::Push(self.parts.lambdas.len().into()));
            frames.push(Frame::Run(&closure::CAPTURE, word.clone()));
            let lambda =
                Lambda { text: text.clone(), scope: scope.clone(), live: live.before, captured, code };
            self.parts.lambdas.push(Rc::new(lambda));
        }
        frames.extend(live.release()?);
        frames.push(Frame::Item(Value::word(word.clone(), Form::Plain)));
        Some(frames)
    }

    fn on_own_number(&self, variant: &'static Variant) -> Vec<Frame> {
        vec![Frame::Push(self.parts.pieces.len().into()), Frame::Run(variant, self.brace.clone())]
    }

    /// An inner pattern searches the values that the outer ones have put in it, so these must hold no symbols.
    fn inner_pattern(
        &mut self,
        brace: &Word,
        template: &Value,
        code: &[Value],
        captured: Names,
        scope: &Scope,
        live: Liveness,
    ) -> Option<Vec<Frame>> {
        if names_in(code, scope)? & !STORED != 0 {
            return None;
        }
        let frames = self.pattern(brace, template, code, scope, live)?;
        Some(each(captured).fold(frames, |frames, name| {
            vec![
                Frame::Aside(Aside::Recall(depth(name, live.before))),
                Frame::Call(self.helpers.is_sealed.clone(), another_occurrence(brace)),
                Frame::branch(CONDITION, brace, frames, self.on_own_number(&piece::SETTLE)),
            ]
        }))
    }
}

/// If the code is nothing but the template's names: what it does, provided that the values are of these kinds.
fn as_shuffle(
    code: &[Value],
    count: usize,
    position: impl Fn(&Word) -> Option<usize>,
) -> Option<(Shuffle, Vec<Kinds>)> {
    let (mut order, mut takes, mut items) = (Vec::new(), vec![Kinds::ANY; count], code.iter());
    while let Some(item) = items.next() {
        let is_quoted = is_symbol(item, "\\");
        let position = position(if is_quoted { items.next()? } else { item }.as_word()?)?;
        order.push(position as u8);
        if !is_quoted {
            takes[position] = INERT;
        }
    }
    Some((Shuffle::new(count, &order)?, takes))
}

fn shuffle_if_inert(shuffle: Shuffle, takes: Vec<Kinds>, otherwise: Vec<Frame>, site: &Word) -> Vec<Frame> {
    let (arity, shuffle) = (takes.len(), vec![Frame::Shuffle(shuffle)]);
    if !takes.contains(&INERT) {
        return shuffle;
    }
    let candidate = |(takes, frames): (Vec<Kinds>, _)| Candidate {
        takes: takes.into(),
        target: Target::Routine(Routine::new(frames)),
    };
    let candidates = [(takes, shuffle), (vec![Kinds::ANY; arity], otherwise)].map(candidate).into();
    vec![Frame::Call(Rc::new(Overloads { arity, candidates }), another_occurrence(site))]
}
