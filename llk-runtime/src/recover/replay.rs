//! The stack of values, and how a missing one spoils those above it.

use super::{Handle, Pool, ReplayPlan};
use crate::error::ActionError;
use crate::error::{Error, Locator, action_failed_at, too_deep};
use crate::input::{Input, Text};
use crate::lex::{Kind, TokenSource};
use crate::machine::Tables;
use crate::tree::{Event, derive};
use alloc::vec::Vec;
use core::ops::Range;
use llk_format::replay::{alternative, symbol};

/// Generated code. Step `2 * n` makes the value of alternative `n`, and step `2 * n + 1` that of its
/// rule's `@error` alternative.
type Steps<'a, 'input> = &'a mut dyn FnMut(usize, &Operands<'_, 'input>) -> Result<Handle, ActionError>;

pub struct Replayed {
    pub(super) root: Option<Handle>,
    pub(super) errors: Vec<Error>,
}

/// One value on the stack.
#[derive(Clone, Copy)]
struct StackEntry {
    value: Value,
    /// That of its first token, or [`NO_TOKEN`].
    start: usize,
    /// That of its last token, or else of the token before.
    end: usize,
    /// The levels of nesting inside it.
    depth: u32,
}

const NO_TOKEN: usize = usize::MAX;

#[derive(Clone, Copy)]
enum Value {
    /// A token of the input, with its index among an outside lexer's.
    Read(usize),
    Assumed(Kind),
    Made(Handle),
    /// A group or list that lacks a token's value. It spoils a rule only if that uses it.
    Unknown,
    Spoiled,
}

/// The symbols of the alternative at hand.
pub struct Operands<'a, 'input> {
    slots: &'a [StackEntry],
    span: Range<usize>,
    input: Input<'input>,
    tables: &'static Tables,
}

impl<'input> Operands<'_, 'input> {
    /// The text of a token.
    #[inline]
    pub fn token<T: Text + ?Sized>(&self, index: usize) -> &'input T {
        match self.slots[index] {
            StackEntry { value: Value::Assumed(kind), .. } => {
                T::of_literal(self.tables.literal(kind).unwrap_or_default())
            }
            StackEntry { start, end, .. } => T::of_input(self.input.part(start..end)),
        }
    }

    /// Takes the value of an outside lexer's token from those of all its tokens.
    pub fn take<T>(&self, index: usize, values: &mut [Option<T>]) -> Option<T> {
        if let Value::Read(lexeme) = self.slots[index].value { values[lexeme].take() } else { None }
    }

    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    #[inline]
    pub fn text<T: Text + ?Sized>(&self) -> &'input T {
        T::of_input(self.input.part(self.span()))
    }
}

impl<T> Pool<T> {
    /// Takes the value of a rule.
    #[inline]
    pub fn operand(&mut self, operands: &Operands, index: usize) -> T {
        let Value::Made(handle) = operands.slots[index].value else {
            unreachable!("a step runs only with its values")
        };
        self.take(handle)
    }

    /// Drops a value that nothing uses. It may never have been made.
    pub fn discard(&mut self, operands: &Operands, index: usize) {
        if let Value::Made(handle) = operands.slots[index].value {
            self.take(handle);
        }
    }
}

/// Repairs the input, and runs each step whose values are there.
pub fn replay<'input>(
    tables: &'static Tables,
    plan: &ReplayPlan,
    entry: usize,
    input: Input<'input>,
    source: TokenSource,
    steps: Steps<'_, 'input>,
) -> Replayed {
    let start = if matches!(source, TokenSource::Own(_)) { input.start() } else { 0 };
    let floor = StackEntry { value: Value::Spoiled, start: NO_TOKEN, end: start, depth: 0 };
    let mut stack = ValueStack {
        tables,
        plan,
        input,
        steps,
        slots: Vec::new(),
        failures: Vec::new(),
        nested: Vec::new(),
        is_too_deep: false,
    };
    stack.slots.push(floor);
    // A reduce waits for the next event, since only the last one is the root's.
    let mut waiting = None;
    let mut errors = derive(tables, entry, input, source, |event| {
        if let Some(reduce) = waiting.take() {
            stack.reduce(reduce, false);
        }
        match event {
            Event::Token { kind, span, lexeme } => {
                debug_assert!(tables.knows(kind), "repair leaves no invalid text");
                stack.push(Value::Read(lexeme), span);
            }
            Event::Assumed { kind, span } => stack.push(Value::Assumed(kind), span),
            Event::Reduce { alt, symbols, under } => waiting = Some(Reduce { alt, symbols, under }),
        }
    });
    let is_whole = waiting.is_some_and(|reduce| plan.is_of_entry(reduce.alt, entry));
    if let Some(reduce) = waiting {
        stack.reduce(reduce, is_whole);
    }
    let root = match stack.slots[..] {
        [_, StackEntry { value: Value::Made(handle), .. }] if is_whole && !stack.is_too_deep => Some(handle),
        _ => None,
    };
    if !stack.failures.is_empty() || stack.is_too_deep {
        stack.failures.sort_by_key(|(span, _)| span.start);
        let mut locator = Locator::new(input);
        let located =
            |(span, source): (Range<usize>, _)| action_failed_at(locator.locate(span.start), span, source);
        errors.extend(stack.failures.into_iter().map(located));
        errors.extend(
            stack.is_too_deep.then(|| too_deep(input, first_too_deep(stack.nested, plan.max_depth, input))),
        );
        errors.sort_by_key(|error| error.span().start);
    }
    Replayed { root, errors }
}

/// Depth is found from the inside out, but the error belongs where a reader passes the limit: at the
/// first character of the first value with too many around it.
fn first_too_deep(mut nested: Vec<Range<usize>>, max_depth: u32, input: Input) -> Range<usize> {
    nested.reverse();
    nested.sort_by_key(|span| span.start);
    let (mut open, mut start) = (Vec::new(), 0);
    for span in nested {
        while open.pop_if(|end| *end < span.end).is_some() {}
        open.push(span.end);
        start = span.start;
        if open.len() as u32 > max_depth {
            break;
        }
    }
    input.unit_at(start)
}

/// The `symbols` values below the top `under` become one.
#[derive(Clone, Copy)]
struct Reduce {
    alt: usize,
    symbols: usize,
    under: usize,
}

struct ValueStack<'a, 'input> {
    tables: &'static Tables,
    plan: &'a ReplayPlan,
    input: Input<'input>,
    steps: Steps<'a, 'input>,
    /// The first holds no value: it ends where the text begins.
    slots: Vec<StackEntry>,
    /// The errors of actions.
    failures: Vec<(Range<usize>, ActionError)>,
    /// The span of each value that counts against the nesting limit.
    nested: Vec<Range<usize>>,
    /// No step runs once the limit is passed.
    is_too_deep: bool,
}

impl ValueStack<'_, '_> {
    #[inline]
    fn push(&mut self, value: Value, span: Range<usize>) {
        self.slots.push(StackEntry { value, start: span.start, end: span.end, depth: 0 });
    }

    #[inline]
    fn reduce(&mut self, Reduce { alt, symbols, under }: Reduce, is_root: bool) {
        let (flags, symbol_flags) = self.plan.record(alt, symbols);
        let at = self.slots.len() - under - symbols..self.slots.len() - under;
        let mut made = StackEntry {
            value: Value::Made(Handle::NONE),
            start: NO_TOKEN,
            end: self.slots[at.end - 1].end,
            depth: 0,
        };
        let (mut lacks_value, mut is_spoiled) = (false, false);
        for (slot, &flags) in self.slots[at.clone()].iter().zip(symbol_flags) {
            made.start = made.start.min(slot.start);
            made.depth = made.depth.max(slot.depth.saturating_add(u32::from(flags & symbol::NESTS != 0)));
            if flags & symbol::NESTS != 0 {
                self.nested.push(slot.start.min(slot.end)..slot.end);
            }
            match slot.value {
                Value::Spoiled => is_spoiled = true,
                _ if flags & symbol::USED == 0 => {}
                Value::Assumed(_) => lacks_value |= flags & symbol::KNOWN == 0,
                Value::Unknown => lacks_value = true,
                Value::Made(_) => made.value = slot.value,
                Value::Read(_) => {}
            }
        }
        let span = made.start.min(made.end)..made.end;
        self.is_too_deep |= made.depth > self.plan.max_depth;
        if is_spoiled || lacks_value && flags & alternative::WRITTEN != 0 {
            made.value = Value::Spoiled;
        } else if lacks_value {
            made.value = Value::Unknown;
        } else if flags & alternative::HAS_CODE != 0 {
            made.value = self.run(2 * alt, at.clone(), span.clone());
        }
        if matches!(made.value, Value::Spoiled) && flags & alternative::CATCHES != 0 {
            // The root's node holds all of the input.
            made.value = self.run(2 * alt + 1, 0..0, if is_root { 0..self.input.len() } else { span });
        }
        if under == 0 {
            self.slots.truncate(at.start);
            self.slots.push(made);
        } else {
            self.slots.splice(at, [made]);
        }
    }

    #[inline]
    fn run(&mut self, step: usize, operands: Range<usize>, span: Range<usize>) -> Value {
        if self.is_too_deep {
            return Value::Spoiled;
        }
        let operands =
            Operands { slots: &self.slots[operands], span, input: self.input, tables: self.tables };
        (self.steps)(step, &operands).map_or_else(
            |error| {
                self.failures.push((operands.span(), error));
                Value::Spoiled
            },
            Value::Made,
        )
    }
}
