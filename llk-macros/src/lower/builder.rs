//! Adds rules, alternatives and placeholders to the model, and keeps count of the limits.

use std::collections::VecDeque;

use llk_core::grammar::{AltId, PreferId, RuleId, Symbol, TokenId};
use llk_support::{FastMap, IdVec};
use proc_macro2::{Span, TokenStream};

use super::names::Names;
use super::tokens;
use super::types::{Builtin, Type};
use crate::limits;
use crate::model::{AltInfo, Model, Part, PreferInfo, RuleInfo, TokenInfo, VariantId};
use crate::report::{Extent, Report};
use crate::syntax::ast::{Prefer, Source};

/// What an element comes to: one symbol, or `None` for `()`.
pub type LoweredElement = Option<Symbol>;

/// One of [`Source::rules`] with an argument for each of its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Instance {
    pub index: usize,
    pub arguments: Vec<LoweredElement>,
}

/// The symbols of an alternative, and where each element's value is.
#[derive(Default)]
pub struct Sequence {
    pub symbols: Vec<Symbol>,
    /// The element behind each symbol.
    pub elements: Vec<Extent>,
    /// For each symbol, whether only its `_:` keeps it out of the default value.
    pub is_dropped: Vec<bool>,
    /// For each element.
    pub parts: Vec<Part>,
    /// The parts of its default value.
    pub default: Vec<Part>,
    /// The first element in the default value.
    pub default_span: Option<Span>,
}

/// All that tells one piece from another.
#[derive(PartialEq, Eq, Hash)]
pub enum Piece {
    /// Each alternative's symbols, default value and `#[prefer]`.
    Group(Vec<(Vec<Symbol>, Vec<Part>, Option<PreferId>)>),
    Optional(Symbol, Option<PreferId>),
    List(List),
    /// `x*` or `x ** s`. It matches as `(x+)?` does, but has another value.
    OptionalList(List),
    Exclusion(Vec<Vec<TokenId>>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct List {
    pub item: Symbol,
    pub separator: Option<Symbol>,
    pub prefer: Option<PreferId>,
}

pub struct Builder<'a> {
    pub source: &'a Source,
    pub names: &'a Names<'a>,
    /// These two are for each of [`Source::rules`].
    pub variants: &'a [Option<VariantId>],
    pub is_endless: &'a [bool],
    pub model: &'a mut Model,
    pub builtin: Builtin,
    pub instances: FastMap<Instance, RuleId>,
    /// The rules that still lack their alternatives.
    pub waiting: VecDeque<(RuleId, Instance)>,
    pub pieces: FastMap<Piece, RuleId>,
    /// How many have been lowered.
    pub elements: usize,
    pub report: &'a mut Report,
    rule_types: IdVec<RuleId, Type>,
    prefers: FastMap<(usize, usize), PreferId>,
    is_too_large: bool,
}

impl<'a> Builder<'a> {
    pub fn new(
        source: &'a Source,
        names: &'a Names<'a>,
        variants: &'a [Option<VariantId>],
        is_endless: &'a [bool],
        model: &'a mut Model,
        report: &'a mut Report,
    ) -> Self {
        Self {
            builtin: Builtin::new(model),
            source,
            names,
            variants,
            is_endless,
            model,
            instances: FastMap::default(),
            waiting: VecDeque::new(),
            pieces: FastMap::default(),
            report,
            rule_types: IdVec::new(),
            prefers: FastMap::default(),
            elements: 0,
            is_too_large: false,
        }
    }

    pub fn is_too_large(&self) -> bool {
        self.is_too_large
    }

    /// Whether the grammar is still within its limits.
    pub fn has_room(&mut self, span: Span) -> bool {
        let counts = [
            (self.model.alts.len(), limits::ALTERNATIVES, "alternatives"),
            (self.elements, limits::ALL_ELEMENTS, "elements"),
        ];
        if let Some((_, limit, what)) = counts.into_iter().find(|(count, limit, _)| count > limit) {
            let message = format!(
                "the grammar has more than {limit} {what}, \
                 counting each group, suffix and use of a template\n\
                 help: split it into several grammars, or use its templates with fewer different arguments"
            );
            self.refuse(span, message);
        }
        !self.is_too_large
    }

    /// Reports a type that has grown past the limit, and gives one to go on with.
    pub fn oversized_type(&mut self, span: Span) -> Type {
        let message = "the type of this element is too large\n\
                       help: give a rule inside it a struct of its own as its type";
        self.refuse(span, message.to_owned());
        self.builtin.unknown.clone()
    }

    fn refuse(&mut self, span: Span, message: String) {
        if !std::mem::replace(&mut self.is_too_large, true) {
            self.report.error(span, message);
        }
    }

    /// Describes the rule that was last added to the grammar.
    pub fn describe_rule(&mut self, ty: Type, span: Span) -> &mut RuleInfo {
        let ty = if ty.size > limits::TYPE_SIZE { self.oversized_type(span) } else { ty };
        let rule = self.model.rules.push(RuleInfo {
            variant: None,
            shown: None,
            on_error: None,
            ty: (ty.spelling != self.builtin.unit.spelling).then(|| ty.tokens.clone()),
            span,
            visibility: None,
            lints: TokenStream::new(),
            parameters: Vec::new(),
        });
        self.rule_types.push(ty);
        &mut self.model.rules[rule]
    }

    pub fn add_alt(&mut self, rule: RuleId, symbols: Vec<Symbol>, info: AltInfo) -> AltId {
        self.model.alts.push(info);
        self.model.grammar.add_alt(rule, symbols)
    }

    /// A token that stands for what a mistake left unknown.
    pub fn placeholder(&mut self, spelled: &str, span: Span) -> Symbol {
        let ty = Some(self.builtin.unknown.tokens.clone());
        let info = TokenInfo { ty, ..tokens::info(spelled.to_owned(), span) };
        Symbol::Token(tokens::add(self.model, spelled.to_owned(), info))
    }

    /// The id of a `#[prefer]` in the rule with this index. All uses of a template share it.
    pub fn prefer(&mut self, index: usize, prefer: Option<Prefer>) -> Option<PreferId> {
        let Prefer { number, span } = prefer?;
        let allow_unused = self.source.allow_unused || self.source.rules[index].attributes.allow_unused;
        let known = self.prefers.entry((index, number));
        Some(*known.or_insert_with(|| self.model.prefers.push(PreferInfo { span, allow_unused })))
    }

    pub fn type_of(&self, element: LoweredElement) -> Type {
        match element {
            None => self.builtin.unit.clone(),
            Some(Symbol::Rule(rule)) => self.rule_types[rule].clone(),
            Some(Symbol::Token(token)) => {
                self.model.tokens[token].ty.clone().map_or_else(|| self.builtin.text.clone(), Type::new)
            }
        }
    }

    /// The type of the default value with these parts.
    pub fn type_of_parts(&self, parts: &[Part], symbols: &[Symbol]) -> Type {
        let type_of = |part: &Part| match *part {
            Part::Symbol(index) => self.type_of(Some(symbols[index])),
            Part::Unit => self.builtin.unit.clone(),
            Part::Span => self.builtin.span.clone(),
            Part::Text => self.builtin.text.clone(),
        };
        Type::of_parts(&parts.iter().map(type_of).collect::<Vec<_>>())
    }

    pub fn name_of(&self, element: LoweredElement) -> &str {
        element.map_or("()", |symbol| self.model.grammar.name(symbol))
    }
}

/// Nested templates can double a name at each level, so a long one is cut.
pub fn shortened(name: String) -> String {
    const LONGEST: usize = 200;
    match name.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name,
    }
}
