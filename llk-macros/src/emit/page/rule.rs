//! What the page says of one rule.

use llk_core::analysis::{Analysis, Summary};
use llk_core::grammar::{RuleId, TokenId};
use llk_core::lookahead::{Sets, TokenSet};
use llk_core::program::{ProcId, Program};
use llk_core::support::IdVec;

use super::{html, notation};
use crate::model::Model;

// These bound the page, which is built at every expansion.
const MAX_SYMBOLS: usize = 20_000;
/// Shared out evenly among the FIRST and FOLLOW sets.
const MAX_SET_TOKENS: usize = 24_000;
const MAX_TEMPLATE_USES: usize = 8;
const MAX_NOTABLE: usize = 40;
#[cfg(feature = "diagrams")]
const MAX_STATIONS: usize = 8_000;

pub struct Details<'a> {
    model: &'a Model,
    analysis: &'a Analysis,
    /// Of the grammar as written.
    sets: Sets,
    /// Each token's name, escaped.
    tokens: IdVec<TokenId, String>,
    longest_set: usize,
    symbols_left: usize,
    #[cfg(feature = "diagrams")]
    stations_left: usize,
}

impl<'a> Details<'a> {
    pub fn new(model: &'a Model, analysis: &'a Analysis) -> Self {
        let written = model.rules.values().filter(|info| info.variant.is_some()).count();
        Self {
            model,
            analysis,
            sets: Sets::new(&Program::as_written(&model.grammar)),
            tokens: model.grammar.tokens.values().map(|token| html::escape(&token.name)).collect(),
            longest_set: (MAX_SET_TOKENS / (2 * written.max(1))).max(4),
            symbols_left: MAX_SYMBOLS,
            #[cfg(feature = "diagrams")]
            stations_left: MAX_STATIONS,
        }
    }

    /// A table of the rules that need more than one token or were rewritten.
    pub fn notable(&self) -> String {
        let is_notable = |&(rule, summary): &(RuleId, &Summary)| {
            self.model.rules[rule].variant.is_some()
                && (summary.lookahead > 1 || summary.left_recursion_removed || summary.factored)
        };
        let mut notable = self.analysis.summaries.iter().filter(is_notable);
        let row = |(rule, summary): (RuleId, &Summary)| {
            let (name, lookahead) = (html::rule_link(self.model, rule), lookahead(summary));
            format!("<tr><td>{name}</td><td>{lookahead}</td><td>{}</td></tr>", self.rewrites(rule))
        };
        let rows: String = notable.by_ref().take(MAX_NOTABLE).map(row).collect();
        if rows.is_empty() {
            return rows;
        }
        let which = if notable.next().is_some() { "The first rules" } else { "The rules" };
        format!(
            "<p>{which} that look past the next token or were rewritten:</p>\
             <table><tr><th>Rule</th><th>Lookahead</th><th>Rewritten</th></tr>{rows}</table>"
        )
    }

    /// Describes a rule, or each use of a template.
    pub fn of(&mut self, rules: &[RuleId]) -> String {
        let mut text: String = rules.iter().take(MAX_TEMPLATE_USES).map(|&rule| self.rule(rule)).collect();
        if rules.len() > MAX_TEMPLATE_USES {
            text += &format!("<p>The template has {} uses in all.</p>", rules.len());
        }
        format!("<div>{text}</div>")
    }

    fn rule(&mut self, rule: RuleId) -> String {
        let mut text = notation::productions(self.model, &self.tokens, rule, &mut self.symbols_left);
        #[cfg(feature = "diagrams")]
        text.extend(super::drawing::diagram(self.model, rule, &mut self.stations_left));
        let proc = ProcId::of(rule);
        if !self.sets.reachable[proc] {
            return text + "<p>No entry point uses this rule.</p>";
        }
        let or_nothing = if self.sets.nullable[proc] { " (the rule can be empty)" } else { "" };
        text += &format!(
            "<ul><li><b>Lookahead:</b> {}. <b>Rewritten:</b> {}.</li>\
             <li><b>FIRST:</b> {}{or_nothing}</li><li><b>FOLLOW:</b> {}</li></ul>",
            lookahead(&self.analysis.summaries[rule]),
            self.rewrites(rule),
            self.set(&self.sets.first[proc]),
            self.set(&self.sets.follow[proc]),
        );
        text
    }

    fn rewrites(&self, rule: RuleId) -> String {
        let summary = &self.analysis.summaries[rule];
        let rewrites = [
            (self.model.grammar.uses_precedence(rule), "operators ordered by precedence"),
            (summary.left_recursion_removed, "left recursion removed"),
            (summary.factored, "common prefixes factored"),
        ];
        let made: Vec<&str> =
            rewrites.into_iter().filter_map(|(is_made, name)| is_made.then_some(name)).collect();
        if made.is_empty() { "no".to_owned() } else { made.join(", ") }
    }

    fn set(&self, set: &TokenSet) -> String {
        let members = set.to_vec();
        let has_end = set.contains(TokenId::END);
        let members = &members[usize::from(has_end)..];
        let shown = &members[..members.len().min(self.longest_set)];
        let mut text = String::new();
        for &token in shown {
            text += if text.is_empty() { "<code>" } else { " " };
            text += &self.tokens[token];
        }
        text += if shown.is_empty() { "" } else { "</code>" };
        if shown.len() < members.len() {
            text += &format!(" and {} more", members.len() - shown.len());
        }
        match (text.is_empty(), has_end) {
            (true, false) => "no token".to_owned(),
            (true, true) => "end of input".to_owned(),
            (false, true) => text + " or end of input",
            (false, false) => text,
        }
    }
}

fn lookahead(summary: &Summary) -> String {
    match summary.lookahead {
        0 => "none".to_owned(),
        count if summary.needs_context => format!("{}, depending on where the rule is used", tokens(count)),
        count => tokens(count),
    }
}

pub fn tokens(count: usize) -> String {
    if count == 1 { "1 token".to_owned() } else { format!("{count} tokens") }
}
