//! Quotes the grammar as the user wrote it, and finds the places to point at.

use llk_core::check::{Use, rules_used};
use llk_core::counterexample::Mark;
use llk_core::grammar::{AltId, Grammar, Precedence, RuleId, RuleKind, Symbol};
use llk_core::operators::Operators;
use llk_support::IdVec;
use proc_macro2::Span;

use crate::model::Model;
use crate::report::{Extent, line_of};
use crate::spelling::printable;

/// The most characters of one quotation.
const MAX_QUOTE: usize = 72;

pub struct Speller<'m> {
    pub model: &'m Model,
    pub grammar: &'m Grammar,
    pub operators: Operators<'m>,
    /// For each piece, where others use it.
    uses: IdVec<RuleId, Vec<Use>>,
}

impl<'m> Speller<'m> {
    pub fn new(model: &'m Model) -> Self {
        let grammar = &model.grammar;
        let mut uses = IdVec::filled(Vec::new(), grammar.rules.len());
        for (at, used) in grammar.alts.ids().flat_map(|alt| rules_used(grammar, alt)) {
            if grammar.rules[used].kind != RuleKind::Written && used != at.user(grammar) {
                uses[used].push(at);
            }
        }
        Self { model, grammar, operators: Operators::new(grammar), uses }
    }

    /// The rule that an operator's operands are of.
    pub fn host(&self, alt: AltId) -> RuleId {
        self.operators.host(self.grammar.alts[alt].rule)
    }

    pub fn kind(&self, alt: AltId) -> RuleKind {
        self.grammar.rules[self.grammar.alts[alt].rule].kind
    }

    /// In backticks.
    pub fn rule(&self, rule: RuleId) -> String {
        self.symbols(&[Symbol::Rule(rule)])
    }

    /// Likewise, but for a use of a template the template's own name.
    pub fn declared_name(&self, rule: RuleId) -> String {
        self.model.rules[rule]
            .variant
            .map_or_else(|| self.rule(rule), |it| quoted(&self.model.variants[it].source_name))
    }

    /// In backticks.
    pub fn symbols(&self, symbols: &[Symbol]) -> String {
        quoted(&self.spell(symbols))
    }

    pub fn spell(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "()".to_owned();
        }
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    pub fn name(&self, symbol: Symbol) -> String {
        printable(self.grammar.name(symbol))
    }

    /// An alternative without its rule, labels and action, in backticks.
    pub fn body(&self, alt: AltId) -> String {
        self.symbols(&self.grammar.alts[alt].symbols)
    }

    /// A written alternative with its rule and line: `` `s = a "b"` (line 4) ``.
    pub fn alt(&self, alt: AltId) -> String {
        let written = &self.grammar.alts[alt];
        let text = format!("{} = {}", self.name(Symbol::Rule(written.rule)), self.spell(&written.symbols));
        format!("{} (line {})", quoted(&text), line_of(self.model.alts[alt].span))
    }

    /// What a mark stands before, in backticks.
    pub fn marked(&self, mark: &Mark) -> String {
        match mark {
            Mark::Alternative { alt, .. } => self.body(*alt),
            Mark::Element { route } => {
                route.last().map(|at| self.symbols(&[at.symbol(self.grammar)])).unwrap_or_default()
            }
        }
    }

    /// The same, with enough around it to find it.
    pub fn place(&self, mark: &Mark) -> String {
        let line = line_of(self.extent(mark));
        match (mark, mark.route().last()) {
            (Mark::Alternative { alt, .. }, None) => self.alt(*alt),
            (Mark::Alternative { alt, .. }, Some(group)) => {
                format!(
                    "{} in {} (line {line})",
                    self.body(*alt),
                    self.symbols(&[group.symbol(self.grammar)])
                )
            }
            (Mark::Element { .. }, _) => format!("{} (line {line})", self.marked(mark)),
        }
    }

    /// Equal pieces are one rule, which holds the spans of its first use. So for a later use this
    /// is the whole piece.
    pub fn extent(&self, mark: &Mark) -> Extent {
        let mut outer: Option<Extent> = None;
        let is_other_use = |alt: AltId, outer: &Extent| {
            let piece = self.model.rules[self.grammar.alts[alt].rule].span.start();
            !(outer.first.start()..=outer.last.start()).contains(&piece)
        };
        for at in mark.route() {
            if let Some(outer) = outer.filter(|outer| is_other_use(at.alt, outer)) {
                return outer;
            }
            // A suffix has no tokens of its own to narrow the place to.
            if outer.is_none() || self.kind(at.alt) == RuleKind::Group {
                outer = Some(self.element(*at));
            }
        }
        match (mark, outer) {
            (&Mark::Alternative { alt, .. }, _) if !outer.is_some_and(|outer| is_other_use(alt, &outer)) => {
                self.model.alts[alt].extent()
            }
            (_, outer) => outer.unwrap_or_else(|| Span::call_site().into()),
        }
    }

    pub fn element(&self, at: Use) -> Extent {
        let alt = &self.model.alts[at.alt];
        alt.elements.get(at.position).copied().unwrap_or(alt.extent())
    }

    /// Each place where this list is written, as `x+`, `x*`, `x ++ s` or `x ** s`.
    pub fn spellings_of(&self, list: RuleId) -> Vec<Use> {
        let whole = |at: &Use| match at.user(self.grammar) {
            user if self.grammar.is_star(user) => self.uses[user].clone(),
            _ => vec![*at],
        };
        self.uses[list].iter().flat_map(whole).collect()
    }

    /// The rule itself, or for a piece the written rule in which it first stands.
    pub fn owner(&self, mut rule: RuleId) -> RuleId {
        while let Some(at) = self.uses[rule].first() {
            rule = at.user(self.grammar);
        }
        rule
    }
}

pub fn attribute(precedence: Precedence) -> String {
    format!("#[{precedence}]")
}

/// In backticks, with the middle of a long text left out.
pub fn quoted(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    if chars.len() <= MAX_QUOTE {
        return format!("`{text}`");
    }
    let head: String = chars[..MAX_QUOTE * 3 / 5].iter().collect();
    let tail: String = chars[chars.len() - MAX_QUOTE * 2 / 5..].iter().collect();
    let head = head.rsplit_once(' ').map_or(&*head, |(words, _)| words);
    let tail = tail.split_once(' ').map_or(&*tail, |(_, words)| words);
    format!("`{head} … {tail}`")
}

/// `a`, `a and b`, `a, b and c`, or past `most` items `a, b and 3 more`.
pub fn listed(mut items: Vec<String>, most: usize) -> String {
    if items.len() > most {
        let more = format!("{} more", items.len() - most + 1);
        items.splice(most - 1.., [more]);
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A headline with lines below it. rustc indents them.
pub fn message(headline: String, lines: Vec<String>) -> String {
    lines.iter().fold(headline, |text, line| text + "\n" + line)
}
