//! A rule as a railroad diagram.

use llk_core::diagram::{self, Track};
use llk_core::grammar::{AltId, RuleId, Symbol};

use super::html;
use super::notation::{MAX_DEPTH, WrittenElement};
use crate::model::Model;

/// `None` once the page has spent its `stations_left`.
pub fn diagram(model: &Model, rule: RuleId, stations_left: &mut usize) -> Option<String> {
    let rule = &model.grammar.rules[rule];
    let track = Tracer { model, stations_left }.choice(&rule.alts, 0)?;
    Some(format!("<p>{}</p>", diagram::svg(&html::shorten(&rule.name), &track)))
}

struct Tracer<'a> {
    model: &'a Model,
    stations_left: &'a mut usize,
}

impl Tracer<'_> {
    fn choice(&mut self, alts: &[AltId], depth: usize) -> Option<Track> {
        let line = |&alt: &AltId| {
            *self.stations_left = self.stations_left.checked_sub(1)?;
            let symbols = self.model.grammar.alts[alt].symbols.iter();
            symbols.map(|&symbol| self.track(symbol, depth)).collect::<Option<_>>().map(Track::Sequence)
        };
        alts.iter().map(line).collect::<Option<_>>().map(Track::Choice)
    }

    fn track(&mut self, symbol: Symbol, depth: usize) -> Option<Track> {
        *self.stations_left = self.stations_left.checked_sub(1)?;
        let grammar = &self.model.grammar;
        let name = || html::shorten(grammar.name(symbol));
        Some(match WrittenElement::of(grammar, symbol) {
            WrittenElement::Token(_) => Track::Token(name()),
            WrittenElement::Rule => Track::Rule { name: name(), link: html::anchor(self.model, symbol) },
            _ if depth == MAX_DEPTH => Track::Rule { name: name(), link: None },
            WrittenElement::Group(alts) => self.choice(alts, depth + 1)?,
            WrittenElement::Optional(item) => Track::Optional(Box::new(self.track(item, depth + 1)?)),
            WrittenElement::List { item, separator, may_be_empty } => {
                let item = Box::new(self.track(item, depth + 1)?);
                let separator = match separator {
                    Some(separator) => Some(Box::new(self.track(separator, depth + 1)?)),
                    None => None,
                };
                let repeat = Track::Repeat { item, separator };
                if may_be_empty { Track::Optional(Box::new(repeat)) } else { repeat }
            }
        })
    }
}
