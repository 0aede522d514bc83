//! The places where a `#[prefer]` can be written, and what writing one does to a grammar.

use crate::check::Use;
use crate::counterexample::{ParserAction, WayTaken};
use crate::grammar::{AltId, Grammar, PreferId, RuleId, RuleKind, Symbol};

/// A route leads from a written alternative down through its pieces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Of a written rule, or of the group at the end of the route.
    Alternative { route: Vec<Use>, alt: AltId },
    /// The element with a suffix at the end of the route.
    Element { route: Vec<Use> },
}

impl Mark {
    /// What the choice is about, as the user wrote it.
    pub fn of(grammar: &Grammar, choice: &WayTaken) -> Self {
        let kind = |alt: AltId| grammar.rules[grammar.alts[alt].rule].kind;
        let route = choice.route.clone();
        match (kind(choice.alt), &route[..]) {
            (RuleKind::Written | RuleKind::Group, _) | (_, []) => {
                Self::Alternative { route, alt: choice.alt }
            }
            (RuleKind::List, [outer @ .., last]) if grammar.is_star(last.user(grammar)) => {
                Self::Element { route: outer.to_vec() }
            }
            _ => Self::Element { route },
        }
    }

    /// The mark that makes the parser take this choice, if one can.
    pub fn preferring(grammar: &Grammar, choice: &WayTaken) -> Option<Self> {
        let mark = Self::of(grammar, choice);
        let is_alternative = matches!(mark, Self::Alternative { .. }) && choice.action != ParserAction::Ends;
        (is_alternative || choice.is_greedy(grammar)).then_some(mark)
    }

    pub fn route(&self) -> &[Use] {
        let (Self::Alternative { route, .. } | Self::Element { route }) = self;
        route
    }

    /// Writes it into `grammar`, which has the ids of `written`. The pieces on its route may be
    /// used elsewhere too, so they are copied.
    pub fn apply(&self, written: &Grammar, grammar: &mut Grammar, prefer: PreferId) {
        let twin = |grammar: &Grammar, alt: AltId, copy: Option<RuleId>| {
            let siblings = &written.rules[written.alts[alt].rule].alts;
            copy.zip(siblings.iter().position(|&it| it == alt))
                .map_or(alt, |(copy, at)| grammar.rules[copy].alts[at])
        };
        let mut place = None;
        for link in self.route() {
            let at = Use { alt: twin(grammar, link.alt, place.map(|(_, copy)| copy)), ..*link };
            place = unshare(grammar, at).map(|copy| (at, copy));
        }
        let at = match (self, place) {
            (&Self::Alternative { alt, .. }, _) => {
                Use { alt: twin(grammar, alt, place.map(|(_, copy)| copy)), position: 0 }
            }
            (Self::Element { .. }, Some((at, _))) => at,
            (Self::Element { .. }, None) => return,
        };
        // At the start of an alternative it marks both that and its first element.
        let kind = grammar.rules[at.user(grammar)].kind;
        if at.position == 0 && matches!(kind, RuleKind::Written | RuleKind::Group) {
            grammar.alts[at.alt].prefer = Some(prefer);
        }
        mark_element(grammar, at, prefer);
    }
}

fn mark_element(grammar: &mut Grammar, at: Use, prefer: PreferId) {
    let kind_at = |grammar: &Grammar, at: Use| match grammar.alts[at.alt].symbols.get(at.position) {
        Some(&Symbol::Rule(rule)) => Some(grammar.rules[rule].kind),
        _ => None,
    };
    let mut at = at;
    for (kind, marked) in [(RuleKind::Optional, 0), (RuleKind::List, 1)] {
        if kind_at(grammar, at) == Some(kind)
            && let Some(copy) = unshare(grammar, at)
        {
            at = Use { alt: grammar.rules[copy].alts[marked], position: 0 };
            grammar.alts[at.alt].prefer = Some(prefer);
            if !grammar.is_star(copy) {
                return;
            }
        }
    }
}

/// Gives this use of a piece a copy of its own.
fn unshare(grammar: &mut Grammar, at: Use) -> Option<RuleId> {
    let Symbol::Rule(piece) = at.symbol(grammar) else { return None };
    let original = grammar.rules[piece].clone();
    let copy = grammar.add_rule(original.name, original.kind);
    grammar.rules[copy].excluded = original.excluded;
    for alt in original.alts {
        let id = grammar.add_alt(copy, grammar.alts[alt].symbols.clone());
        grammar.alts[id].prefer = grammar.alts[alt].prefer;
    }
    // A list names itself, and both its alternatives name its item.
    for list in [copy, at.user(grammar)] {
        if grammar.rules[list].kind == RuleKind::List {
            for alt in grammar.rules[list].alts.clone() {
                let uses = grammar.alts[alt].symbols.iter_mut().filter(|it| **it == Symbol::Rule(piece));
                uses.for_each(|symbol| *symbol = Symbol::Rule(copy));
            }
        }
    }
    grammar.alts[at.alt].symbols[at.position] = Symbol::Rule(copy);
    Some(copy)
}
