//! Checks each name and literal that a rule uses, and adds the undeclared literals to the lexer.

use llk_core::grammar::TokenId;
use llk_support::FastSet;

use super::names::{Meaning, NameKind, Names};
use super::{lexer, tokens};
use crate::model::{LexerKind, Model};
use crate::report::{Report, line_of};
use crate::spelling::{as_literal, counted, in_quotes, nearest};
use crate::syntax::ast::{Atom, Name, Rule, Source, Text};

/// After so many unknown names, the rest get no suggestion, which keeps the time linear.
const MOST_SUGGESTIONS: usize = 30;

pub fn check(source: &Source, names: &mut Names, model: &mut Model, report: &mut Report) {
    let mut checker =
        Checker { source, names, model, report, unknown: FastSet::default(), used: FastSet::default() };
    for rule in &source.rules {
        rule.walk(&mut |atom| match atom {
            Atom::Literal(text) => checker.literal(text),
            Atom::Use { name, arguments } => checker.name(name, arguments.len(), rule),
            Atom::Group { .. }
            | Atom::Exclusion { .. }
            | Atom::Nothing(_)
            | Atom::Span(_)
            | Atom::Text(_) => {}
        });
    }
}

/// How the first pattern of the `extern` block starts, such as `Tok::`; nothing if it is no path.
fn variant_path(source: &Source) -> String {
    let first = source.externs.iter().flat_map(|block| &block.arms).next();
    let pattern = first.map(|arm| arm.pattern.to_string().replace(' ', "")).unwrap_or_default();
    let path = pattern.split(|c: char| !c.is_alphanumeric() && !"_:#".contains(c)).next().unwrap_or_default();
    path.rfind("::").map_or("", |at| &path[..at + 2]).to_owned()
}

struct Checker<'a, 'source> {
    source: &'a Source,
    names: &'a mut Names<'source>,
    model: &'a mut Model,
    report: &'a mut Report,
    /// Each is reported at its first use only.
    unknown: FastSet<String>,
    used: FastSet<TokenId>,
}

impl Checker<'_, '_> {
    fn literal(&mut self, text: &Text) {
        if let Some(token) = self.names.literal(text) {
            return self.spell(token, || text.spelled());
        }
        let shown = in_quotes(text.bytes(), self.model.unit);
        let LexerKind::Own(own) = &mut self.model.lexer else {
            let shown = as_literal(text.bytes());
            if self.is_newly_unknown(&shown) {
                let advice = format!("add `{shown} = {}…;` to it", variant_path(self.source));
                self.report
                    .error(text.span, format!("`{shown}` is not in the `extern` block\nhelp: {advice}"));
            }
            return;
        };
        let skip = self.names.skipped_literal(text);
        if let Some(skip) =
            own.patterns.iter().find(|pattern| Some(pattern.token) == skip && pattern.mode == 0)
        {
            let line = line_of(skip.span);
            return self.skipped(&shown, line, text.span);
        }
        own.patterns.push(lexer::literal_pattern(self.model.tokens.next_id(), text, self.source));
        let token = tokens::add(self.model, text.spelled(), tokens::info(shown, text.span));
        self.model.tokens[token].literal = Some(text.bytes().to_vec());
        self.names.set_literal(text, false, token);
        self.used.insert(token);
    }

    /// Messages spell a token with both a name and a text as the rules first do.
    fn spell(&mut self, token: TokenId, spelled: impl FnOnce() -> String) {
        if self.used.insert(token) {
            self.model.grammar.tokens[token].name = spelled();
        }
    }

    fn name(&mut self, name: &Name, arguments: usize, within: &Rule) {
        if within.parameter(name).is_some() {
            return self.check_arguments(name, "parameter", &[], arguments);
        }
        match self.names.meaning(&name.text) {
            Some(Meaning::Rule(index)) => {
                let rule = &self.source.rules[index];
                // The mistake in a broken rule may have cost it its parameters.
                if !rule.is_broken() {
                    self.check_arguments(name, "rule", &rule.parameters, arguments);
                }
            }
            Some(Meaning::Token(token)) if self.model.tokens[token].is_skip => {
                self.skipped(&name.text, line_of(self.model.tokens[token].span), name.span());
            }
            Some(Meaning::Token(token)) => {
                self.spell(token, || name.text.clone());
                self.check_arguments(name, "token", &[], arguments);
            }
            None if self.is_newly_unknown(&name.text) => {
                let advice = self.advice(&name.text, within);
                self.report
                    .error(name.span(), format!("unknown rule or token `{}`\nhelp: {advice}", name.text));
            }
            None => {}
        }
    }

    fn is_newly_unknown(&mut self, spelled: &str) -> bool {
        let may_be_declared = self.source.passed_over.contains(spelled)
            || self.source.externs.iter().any(|block| block.is_broken);
        !may_be_declared && self.unknown.insert(spelled.to_owned())
    }

    fn skipped(&mut self, spelled: &str, line: usize, span: proc_macro2::Span) {
        if self.unknown.insert(spelled.to_owned()) {
            let message = format!(
                "`{spelled}` is skipped, on line {line}, so no rule ever sees it\n\
                 help: leave it out of the rules, or declare it with `token` in place of `skip`"
            );
            self.report.error(span, message);
        }
    }

    fn check_arguments(&mut self, name: &Name, noun: &str, parameters: &[Name], given: usize) {
        let text = &name.text;
        let message = match parameters.len() {
            wanted if wanted == given => return,
            0 => format!(
                "the {noun} `{text}` takes no arguments\n\
                 help: only a template, defined as `name<T> = …;`, does"
            ),
            wanted => format!(
                "the template `{text}` takes {}, but is given {given}\nhelp: it is defined as `{text}<{}>`",
                counted(wanted, "argument"),
                parameters.iter().map(|parameter| parameter.text.as_str()).collect::<Vec<_>>().join(", ")
            ),
        };
        self.report.error(name.span(), message);
    }

    fn advice(&self, name: &str, within: &Rule) -> String {
        let declared = self
            .names
            .declarations
            .iter()
            .filter(|known| known.kind != NameKind::Skip)
            .map(|known| known.name);
        let known = within.parameters.iter().chain(declared).map(|known| known.text.as_str());
        let near = if self.unknown.len() <= MOST_SUGGESTIONS { nearest(name, known) } else { None };
        match (name, near) {
            _ if self.source.left_out.iter().any(|known| known == name) => {
                format!("`{name}` is left out by its `#[cfg]`; put the same condition on what uses it")
            }
            ("error", _) => {
                "for `recover_…` to give a broken rule a value, write `| @error { … }`".to_owned()
            }
            ("token" | "skip" | "mode", _) => {
                "if a new item starts here, the rule before it lacks its `;`".to_owned()
            }
            ("EOF" | "EOI" | "SOI" | "eof", _) => {
                "leave it out: a `pub` rule always matches the whole input".to_owned()
            }
            ("ε" | "λ" | "epsilon" | "eps" | "empty", _) => "`()` matches nothing".to_owned(),
            (_, Some(near)) => format!("did you mean `{near}`?"),
            _ if !self.source.externs.is_empty() => {
                format!("define it as a rule, `{name} = …;`, or add it to the `extern` block")
            }
            _ => format!(
                "define it as a rule, `{name} = …;`, or a token, `token {name} = r\"…\";`, \
                 or write \"{name}\" for that text"
            ),
        }
    }
}
