//! The rules made for groups and suffixes. Equal ones are made once, so that common prefixes show.
//!
//! In `s = ID* "x" | ID* "y"`, both `ID*` become one rule. The analysis then sees two alternatives that begin with the
//! same call, and puts the choice off past it. With two rules it would have to choose at the first `ID`.

use llk_core::grammar::{PreferId, RuleId, RuleKind, Symbol, TokenId};
use proc_macro2::Span;

use super::builder::{Builder, Instance, List, LoweredElement, Piece, Sequence, shortened};
use crate::model::{AltInfo, Part, Value};
use crate::report::Extent;
use crate::syntax::ast::{Alternative, Atom, Element, Suffix};

impl Builder<'_> {
    pub fn element(&mut self, instance: &Instance, element: &Element) -> LoweredElement {
        let atom = self.atom(instance, &element.atom);
        let Some(suffix) = &element.suffix else { return atom };
        let span = element.atom.span();
        let item =
            atom.unwrap_or_else(|| self.group_of(vec![(Sequence::default(), None, span.into())], span));
        let prefer = self.prefer(instance.index, element.prefer);
        Some(Symbol::Rule(match suffix {
            Suffix::Optional => self.optional(item, prefer, span),
            Suffix::List { may_be_empty, separator } => {
                let separator = separator.as_ref().and_then(|separator| self.atom(instance, separator));
                let list = List { item, separator, prefer };
                if *may_be_empty { self.optional_list(list, span) } else { self.written_list(list, span) }
            }
        }))
    }

    pub fn group(&mut self, instance: &Instance, alternatives: &[Alternative], span: Span) -> LoweredElement {
        let lower = |inner: &Alternative| {
            (self.sequence(instance, inner), self.prefer(instance.index, inner.prefer), inner.extent())
        };
        let alternatives: Vec<_> = alternatives.iter().map(lower).collect();
        if let [(only, None, _)] = alternatives.as_slice() {
            let is_unit = |symbol| self.type_of(Some(symbol)).spelling == self.builtin.unit.spelling;
            match (only.symbols.as_slice(), only.default.as_slice()) {
                ([], [] | [Part::Unit]) => return None,
                (&[symbol], [Part::Symbol(_)]) => return Some(symbol),
                (&[symbol], []) if is_unit(symbol) => return Some(symbol),
                _ => {}
            }
        }
        Some(self.group_of(alternatives, span))
    }

    pub fn exclusion(&mut self, instance: &Instance, sequences: &[Vec<Atom>], span: Span) -> LoweredElement {
        let (k, mut excluded) = (self.model.settings.k, Vec::new());
        for sequence in sequences {
            if let Some(beyond) = sequence.get(k) {
                let message = format!(
                    "this exclusion looks at {} tokens, and `k` is {k}\nhelp: shorten it, or raise `#![k]`",
                    sequence.len()
                );
                self.report.error(beyond.span(), message);
            }
            let tokens: Option<Vec<TokenId>> =
                sequence.iter().map(|atom| self.excluded_token(instance, atom)).collect();
            excluded.extend(tokens);
        }
        let spell = |tokens: &Vec<TokenId>| {
            tokens.iter().map(|&it| self.name_of(Some(Symbol::Token(it)))).collect::<Vec<_>>().join(" ")
        };
        let spelled = excluded.iter().map(spell).collect::<Vec<_>>().join(" | ");
        let name = shortened(if excluded.concat().len() == 1 {
            format!("!{spelled}")
        } else {
            format!("!({spelled})")
        });
        Some(Symbol::Rule(self.piece(Piece::Exclusion(excluded.clone()), |this| {
            let rule = this.model.grammar.add_exclusion(name, excluded);
            this.describe_rule(this.builtin.unit.clone(), span);
            this.model.alts.push(AltInfo::new(Value::Default(Vec::new()), span, 0));
            rule
        })))
    }

    fn excluded_token(&mut self, instance: &Instance, atom: &Atom) -> Option<TokenId> {
        let symbol = self.atom(instance, atom);
        let Some(Symbol::Token(token)) = symbol else {
            let name = self.name_of(symbol);
            let message = format!(
                "an exclusion holds only tokens, and `{name}` is none\nhelp: spell out the tokens that it begins with"
            );
            self.report.error(atom.span(), message);
            return None;
        };
        Some(token)
    }

    fn group_of(&mut self, alternatives: Vec<(Sequence, Option<PreferId>, Extent)>, span: Span) -> Symbol {
        let shape = alternatives
            .iter()
            .map(|(sequence, prefer, _)| (sequence.symbols.clone(), sequence.default.clone(), *prefer));
        Symbol::Rule(self.piece(Piece::Group(shape.collect()), |this| {
            let spelled: Vec<String> =
                alternatives.iter().map(|(sequence, ..)| this.spelled(sequence)).collect();
            let name = if spelled == ["()"] { "()".to_owned() } else { format!("({})", spelled.join(" | ")) };
            let rule = this.model.grammar.add_rule(shortened(name), RuleKind::Group);
            let (first, ..) = &alternatives[0];
            this.describe_rule(this.type_of_parts(&first.default, &first.symbols), span);
            for (sequence, prefer, Extent { first: span, last }) in alternatives {
                let type_check = this.type_check(&sequence, Symbol::Rule(rule), span);
                let (value, elements) = (Value::Default(sequence.default), sequence.elements);
                let alt = this.add_alt(
                    rule,
                    sequence.symbols,
                    AltInfo { number: None, value, type_check, span, last, elements, labels: Vec::new() },
                );
                this.model.grammar.alts[alt].prefer = prefer;
            }
            rule
        }))
    }

    fn optional(&mut self, item: Symbol, prefer: Option<PreferId>, span: Span) -> RuleId {
        self.piece(Piece::Optional(item, prefer), |this| {
            let name = shortened(this.operand(item)) + "?";
            let rule = this.model.grammar.add_optional(name, item, prefer);
            this.describe_rule(this.type_of(Some(item)).optional(), span);
            this.describe_alts(rule, [Value::Some, Value::None], span)
        })
    }

    /// `x+` is also the inside of `x*`, and goes by that name only while nobody writes `x+`.
    fn written_list(&mut self, list: List, span: Span) -> RuleId {
        let rule = self.list(list, "+", span);
        self.model.grammar.rules[rule].name = self.list_name(list, "+");
        rule
    }

    fn list(&mut self, list: List, sign: &str, span: Span) -> RuleId {
        self.piece(Piece::List(list), |this| {
            let name = this.list_name(list, sign);
            let rule = this.model.grammar.add_list(name, list.item, list.separator, list.prefer);
            this.describe_rule(this.type_of(Some(list.item)).list(), span);
            this.describe_alts(rule, [Value::FirstItem, Value::NextItem], span)
        })
    }

    fn optional_list(&mut self, list: List, span: Span) -> RuleId {
        let items = Symbol::Rule(self.list(list, "*", span));
        self.piece(Piece::OptionalList(list), |this| {
            let name = this.list_name(list, "*");
            let rule = this.model.grammar.add_optional(name, items, list.prefer);
            this.describe_rule(this.type_of(Some(items)), span);
            this.describe_alts(rule, [Value::Default(vec![Part::Symbol(0)]), Value::EmptyList], span)
        })
    }

    fn piece(&mut self, piece: Piece, make: impl FnOnce(&mut Self) -> RuleId) -> RuleId {
        if let Some(&rule) = self.pieces.get(&piece) {
            return rule;
        }
        let rule = make(self);
        self.pieces.insert(piece, rule);
        rule
    }

    /// Describes the two alternatives that the grammar gave a suffix's rule.
    fn describe_alts(&mut self, rule: RuleId, values: [Value; 2], span: Span) -> RuleId {
        let grammar = &self.model.grammar;
        for (&alt, value) in grammar.rules[rule].alts.iter().zip(values) {
            self.model.alts.push(AltInfo::new(value, span, grammar.alts[alt].symbols.len()));
        }
        rule
    }

    fn spelled(&self, sequence: &Sequence) -> String {
        let mut names = Vec::new();
        for (&symbol, &is_dropped) in sequence.symbols.iter().zip(&sequence.is_dropped) {
            names.push(format!("{}{}", if is_dropped { "_:" } else { "" }, self.name_of(Some(symbol))));
        }
        if names.is_empty() { "()".to_owned() } else { names.join(" ") }
    }

    fn list_name(&self, list: List, sign: &str) -> String {
        let item = self.operand(list.item);
        shortened(match list.separator {
            Some(separator) => format!("{item} {sign}{sign} {}", self.operand(separator)),
            None => format!("{item}{sign}"),
        })
    }

    /// The symbol's name, in parentheses if it has a suffix already.
    fn operand(&self, symbol: Symbol) -> String {
        let name = self.name_of(Some(symbol));
        match symbol {
            Symbol::Rule(rule)
                if matches!(self.model.grammar.rules[rule].kind, RuleKind::Optional | RuleKind::List) =>
            {
                format!("({name})")
            }
            _ => name.to_owned(),
        }
    }
}
