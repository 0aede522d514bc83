//! The user's rules, one for each use of a template, and their alternatives.

use llk_core::grammar::{RuleId, RuleKind, Symbol};
use proc_macro2::{Group, Span, TokenTree};

use super::builder::{Builder, Instance, LoweredElement, Sequence, shortened};
use super::names::Meaning;
use super::types::{self, Type};
use crate::limits;
use crate::model::{Action, AltInfo, Label, Part, Value};
use crate::report::Extent;
use crate::syntax::ast::{Alternative, Atom, Binding, Element, Name, RuleBody};
use crate::syntax::{flatten, is_keyword, is_sign};

impl Builder<'_> {
    /// Says whether the grammar is within the limits.
    pub fn build(mut self) -> bool {
        let mut first_numbers = Vec::new();
        let mut number = 1;
        for (index, rule) in self.source.rules.iter().enumerate() {
            first_numbers.push(number);
            number += rule.alternatives().len();
            // A second definition of a name lends the first its `pub`, so that callers find their stubs.
            if let Some(Meaning::Rule(first)) = self.names.meaning(&rule.name.text)
                && rule.parameters.is_empty()
                && self.source.rules[first].parameters.is_empty()
            {
                let id = self.instance(Instance { index: first, arguments: Vec::new() }, rule.name.span());
                if index == first || rule.visibility.is_some() {
                    self.model.grammar.rules[id].is_entry = rule.visibility.is_some();
                    self.model.rules[id].visibility.clone_from(&rule.visibility);
                }
            }
        }
        while let Some((rule, instance)) = self.waiting.pop_front() {
            match &self.source.rules[instance.index].body {
                RuleBody::Broken(words) => self.stand_in(rule, words, first_numbers[instance.index]),
                RuleBody::Alternatives(alternatives) => {
                    for (number, alternative) in (first_numbers[instance.index]..).zip(alternatives) {
                        self.alternative(rule, &instance, alternative, number);
                    }
                    if let Some(alternative) = &self.source.rules[instance.index].on_error {
                        self.model.rules[rule].on_error = Some(self.lowered(rule, &instance, alternative).1);
                    }
                }
            }
        }
        !self.is_too_large()
    }

    /// The rule for an instance, whose alternatives come later: so templates need no recursion.
    fn instance(&mut self, instance: Instance, used_at: Span) -> RuleId {
        if let Some(&rule) = self.instances.get(&instance) {
            return rule;
        }
        let written = &self.source.rules[instance.index];
        let arguments: Vec<Type> =
            instance.arguments.iter().map(|&argument| self.type_of(argument)).collect();
        let ty = match written.ty.as_ref().map(types::written) {
            None => self.builtin.unit.clone(),
            Some(ty) if arguments.is_empty() => Type::new(ty),
            Some(ty) => {
                match types::substitute(ty, &written.parameters, &arguments, &mut { limits::TYPE_SIZE }) {
                    Some(ty) => Type::new(ty),
                    None => self.oversized_type(used_at),
                }
            }
        };
        let mut name = written.name.text.clone();
        if !arguments.is_empty() {
            let names: Vec<&str> =
                instance.arguments.iter().map(|&argument| self.name_of(argument)).collect();
            name = shortened(format!("{name}<{}>", names.join(", ")));
        }
        let rule = self.model.grammar.add_rule(name, RuleKind::Written);
        self.model.grammar.rules[rule].is_inline = written.attributes.is_inline;
        let variant = self.variants[instance.index];
        let info = self.describe_rule(ty, written.name.span());
        info.variant = variant;
        info.shown = written.attributes.shown.as_ref().map(|text| text.value.clone());
        info.lints = written.attributes.lints.clone();
        let parameters = written.parameters.iter().map(|parameter| parameter.ident.clone());
        info.parameters = parameters.zip(arguments.into_iter().map(|argument| argument.tokens)).collect();
        self.instances.insert(instance.clone(), rule);
        self.waiting.push_back((rule, instance));
        rule
    }

    /// Alternatives for a rule that did not parse. They lead to the rules that it names, each between
    /// two placeholders, so that conflicts inside those are still found.
    fn stand_in(&mut self, rule: RuleId, words: &[String], number: usize) {
        let span = self.model.rules[rule].span;
        let name = self.model.grammar.rules[rule].name.clone();
        let mut sequences = vec![vec![self.placeholder(&name, span)]];
        for word in words {
            if let Some(Meaning::Rule(index)) = self.names.meaning(word)
                && let Some(&used) = self.instances.get(&Instance { index, arguments: Vec::new() })
                && used != rule
                && self.has_room(span)
            {
                sequences.push(vec![
                    self.placeholder("…", span),
                    Symbol::Rule(used),
                    self.placeholder("…", span),
                ]);
            }
        }
        for symbols in sequences {
            let info = AltInfo {
                number: Some(number),
                ..AltInfo::new(Value::Default(Vec::new()), span, symbols.len())
            };
            self.add_alt(rule, symbols, info);
        }
    }

    fn alternative(&mut self, rule: RuleId, instance: &Instance, alternative: &Alternative, number: usize) {
        if !self.has_room(alternative.span) {
            return;
        }
        let (symbols, info) = self.lowered(rule, instance, alternative);
        let alt = self.add_alt(rule, symbols, AltInfo { number: Some(number), ..info });
        self.model.grammar.alts[alt].precedence = alternative.precedence;
        self.model.grammar.alts[alt].prefer = self.prefer(instance.index, alternative.prefer);
    }

    fn lowered(
        &mut self,
        rule: RuleId,
        instance: &Instance,
        alternative: &Alternative,
    ) -> (Vec<Symbol>, AltInfo) {
        let sequence = self.sequence(instance, alternative);
        let labels = symbol_labels(alternative, &sequence);
        let mut type_check = None;
        let value = match &alternative.action {
            Some(block) => Value::Action(action(block, alternative, &sequence)),
            None if self.source.rules[instance.index].ty.is_none() => Value::Default(Vec::new()),
            None => {
                type_check = self.type_check(&sequence, Symbol::Rule(rule), alternative.span);
                Value::Default(sequence.default)
            }
        };
        let (Extent { first: span, last }, elements) = (alternative.extent(), sequence.elements);
        (sequence.symbols, AltInfo { number: None, value, type_check, span, last, elements, labels })
    }

    /// Where rustc should object if the default value is not of the rule's type; `None` if it plainly is.
    pub fn type_check(&self, sequence: &Sequence, rule: Symbol, span: Span) -> Option<Span> {
        let found = self.type_of_parts(&sequence.default, &sequence.symbols).spelling;
        let is_right =
            found == self.type_of(Some(rule)).spelling || found.contains(&*self.builtin.unknown.spelling);
        (!is_right).then(|| sequence.default_span.unwrap_or(span))
    }

    pub fn sequence(&mut self, instance: &Instance, alternative: &Alternative) -> Sequence {
        let mut sequence = Sequence::default();
        let reading =
            alternative.elements.iter().filter(|element| !matches!(element.atom, Atom::Exclusion { .. }));
        let is_alone = reading.count() == 1;
        for element in &alternative.elements {
            let has_value = self.has_value(instance, element, is_alone);
            let is_dropped = matches!(element.binding, Binding::Dropped);
            let part = match (&element.atom, self.element(instance, element)) {
                (Atom::Span(_), _) => Part::Span,
                (Atom::Text(_), _) => Part::Text,
                (_, None) => Part::Unit,
                (_, Some(symbol)) => {
                    sequence.symbols.push(symbol);
                    sequence.elements.push(element.extent());
                    sequence.is_dropped.push(has_value && is_dropped);
                    Part::Symbol(sequence.symbols.len() - 1)
                }
            };
            sequence.parts.push(part);
            if has_value && !is_dropped {
                sequence.default.push(part);
                sequence.default_span.get_or_insert(element.span);
            }
        }
        sequence
    }

    /// Whether it is in the default value unless dropped. That goes by the spelling, so
    /// a parameter counts whatever its argument is.
    fn has_value(&self, instance: &Instance, element: &Element, is_alone: bool) -> bool {
        match (&element.binding, &element.atom) {
            _ if element.suffix.is_some() => true,
            (_, Atom::Exclusion { .. }) => false,
            (Binding::None | Binding::Dropped, Atom::Literal(_)) => is_alone,
            (_, Atom::Nothing(_)) => false,
            (_, Atom::Use { name, .. }) if self.source.rules[instance.index].parameter(name).is_none() => {
                match self.names.meaning(&name.text) {
                    Some(Meaning::Rule(index)) => self.source.rules[index].ty.is_some(),
                    Some(Meaning::Token(_)) | None => true,
                }
            }
            _ => true,
        }
    }

    pub fn atom(&mut self, instance: &Instance, atom: &Atom) -> LoweredElement {
        self.elements += 1;
        if !self.has_room(atom.span()) {
            return Some(self.placeholder("…", atom.span()));
        }
        match atom {
            Atom::Literal(text) => Some(match self.names.literal(text) {
                Some(token) => Symbol::Token(token),
                None => self.placeholder(&text.spelled(), text.span),
            }),
            Atom::Use { name, arguments } => self.named(instance, name, arguments),
            Atom::Group { alternatives, span } => self.group(instance, alternatives, *span),
            Atom::Exclusion { sequences, span } => self.exclusion(instance, sequences, *span),
            Atom::Nothing(_) | Atom::Span(_) | Atom::Text(_) => None,
        }
    }

    /// The mistakes that make a placeholder here have been reported already.
    fn named(&mut self, instance: &Instance, name: &Name, arguments: &[Atom]) -> LoweredElement {
        let parameter = self.source.rules[instance.index].parameter(name);
        match (parameter, self.names.meaning(&name.text)) {
            (Some(position), _) if arguments.is_empty() => instance.arguments[position],
            (None, Some(Meaning::Token(token)))
                if arguments.is_empty() && !self.model.tokens[token].is_skip =>
            {
                Some(Symbol::Token(token))
            }
            (None, Some(Meaning::Rule(index)))
                if self.source.rules[index].parameters.len() == arguments.len()
                    && !self.is_endless[index] =>
            {
                let arguments = arguments.iter().map(|argument| self.atom(instance, argument)).collect();
                Some(Symbol::Rule(self.instance(Instance { index, arguments }, name.span())))
            }
            _ => Some(self.placeholder(&name.text, name.span())),
        }
    }
}

fn symbol_labels(alternative: &Alternative, sequence: &Sequence) -> Vec<(String, usize)> {
    let label = |(element, part): (&Element, &Part)| match (&element.binding, part) {
        (Binding::Label { name, .. }, &Part::Symbol(index)) => Some((name.text.clone(), index)),
        _ => None,
    };
    alternative.elements.iter().zip(&sequence.parts).filter_map(label).collect()
}

fn action(block: &Group, alternative: &Alternative, sequence: &Sequence) -> Action {
    let label = |(element, &part): (&Element, &Part)| match &element.binding {
        Binding::Label { name, mutability } => {
            Some(Label { name: name.ident.clone(), mutability: mutability.clone(), part })
        }
        Binding::None | Binding::Dropped => None,
    };
    let labels = alternative.elements.iter().zip(&sequence.parts).filter_map(label).collect();
    Action {
        labels,
        block: block.clone(),
        can_fail: can_fail(block, &[]),
        is_fallible: can_fail(block, &STANDARD_MACROS),
    }
}

/// They hide no `return`.
const STANDARD_MACROS: [&str; 17] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "concat",
    "dbg",
    "debug_assert",
    "eprintln",
    "format",
    "matches",
    "panic",
    "print",
    "println",
    "todo",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// Whether the block holds `?`, `return`, or an attribute or a macro other than `trusted` that could
/// expand to one.
fn can_fail(block: &Group, trusted: &[&str]) -> bool {
    let mut waiting = vec![block.stream()];
    while let Some(stream) = waiting.pop() {
        let trees = flatten(stream);
        for (index, tree) in trees.iter().enumerate() {
            let is_call =
                || matches!(&trees[index + 1..], [bang, TokenTree::Group(_), ..] if is_sign(bang, '!'));
            match tree {
                TokenTree::Group(group) => waiting.push(group.stream()),
                TokenTree::Punct(punct) if matches!(punct.as_char(), '?' | '#') => return true,
                TokenTree::Ident(word)
                    if word == "return"
                        || is_call()
                            && !is_keyword(&word.to_string())
                            && !trusted.iter().any(|name| word == name) =>
                {
                    return true;
                }
                _ => {}
            }
        }
    }
    false
}
