//! The grammar as written: plain context-free rules, with each group and suffix as a rule of its own.

use llk_support::IdVec;
use llk_support::define_id;

define_id! {
    /// A token or a skip. Its index is its kind at run time.
    pub TokenId
}
define_id!(pub RuleId);
define_id! {
    /// An alternative of a rule.
    pub AltId
}
define_id! {
    /// One `#[prefer]` in the source. It may mark several alternatives.
    pub PreferId
}

impl TokenId {
    /// The end of the input.
    pub const END: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub tokens: IdVec<TokenId, Token>,
    pub rules: IdVec<RuleId, Rule>,
    pub alts: IdVec<AltId, Alt>,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// As the grammar spells it: `NUM`, or `"if"` with its quotes.
    pub name: String,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// As the grammar spells it: `expr`, `list<expr>`, or for a piece `("else" stmt)?`.
    pub name: String,
    pub kind: RuleKind,
    pub is_entry: bool,
    /// `#[inline]`: its action may run late, so no choice is needed at its end.
    pub is_inline: bool,
    pub alts: Vec<AltId>,
    /// Empty but for a [`RuleKind::Exclusion`].
    pub excluded: Vec<Vec<TokenId>>,
}

/// All kinds but `Written` are *pieces*: they run no action and make no node in a tree. Equal
/// pieces should be one rule, so that `x* y | x* z` has a common prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// A rule of the user's, or one use of a template.
    Written,
    /// `(a b | c)`.
    Group,
    /// `x?`, with the alternatives `x` and `()`. `x*` is `(x+)?` and `x ** s` is `(x ++ s)?`.
    Optional,
    /// `x+` or `x ++ s`, with the alternatives `x` and `list x` or `list s x`.
    List,
    /// `!("a" | "b" "c")`, with one empty alternative. The input must not go on with any of [`Rule::excluded`].
    Exclusion,
}

#[derive(Clone, Debug)]
pub struct Alt {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    pub prefer: Option<PreferId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    pub level: u32,
    /// `None` for `#[prec]`.
    pub associativity: Option<Associativity>,
}

/// The inside of its attribute, such as `left(1)`.
impl std::fmt::Display for Precedence {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let name = match self.associativity {
            Some(Associativity::Left) => "left",
            Some(Associativity::Right) => "right",
            Some(Associativity::Nonassoc) => "nonassoc",
            None => "prec",
        };
        write!(formatter, "{name}({})", self.level)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

/// Where an alternative holds the rule of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// At neither end.
    Primary,
    Prefix,
    Postfix,
    Infix,
}

impl Grammar {
    /// A grammar that holds only [`TokenId::END`].
    pub fn new() -> Self {
        let tokens = vec![Token { name: "end of input".to_owned() }].into();
        Self { tokens, rules: IdVec::new(), alts: IdVec::new() }
    }

    pub fn add_token(&mut self, name: impl Into<String>) -> TokenId {
        self.tokens.push(Token { name: name.into() })
    }

    pub fn add_rule(&mut self, name: impl Into<String>, kind: RuleKind) -> RuleId {
        self.rules.push(Rule {
            name: name.into(),
            kind,
            is_entry: false,
            is_inline: false,
            alts: Vec::new(),
            excluded: Vec::new(),
        })
    }

    pub fn add_alt(&mut self, rule: RuleId, symbols: Vec<Symbol>) -> AltId {
        let alt = self.alts.push(Alt { rule, symbols, precedence: None, prefer: None });
        self.rules[rule].alts.push(alt);
        alt
    }

    /// Adds `item?`. `prefer` marks taking the item.
    pub fn add_optional(
        &mut self,
        name: impl Into<String>,
        item: Symbol,
        prefer: Option<PreferId>,
    ) -> RuleId {
        let rule = self.add_rule(name, RuleKind::Optional);
        let present = self.add_alt(rule, vec![item]);
        self.alts[present].prefer = prefer;
        self.add_alt(rule, Vec::new());
        rule
    }

    /// Adds `item+` or `item ++ separator`. `prefer` marks taking one more item.
    pub fn add_list(
        &mut self,
        name: impl Into<String>,
        item: Symbol,
        separator: Option<Symbol>,
        prefer: Option<PreferId>,
    ) -> RuleId {
        let rule = self.add_rule(name, RuleKind::List);
        self.add_alt(rule, vec![item]);
        let more = self
            .add_alt(rule, [Some(Symbol::Rule(rule)), separator, Some(item)].into_iter().flatten().collect());
        self.alts[more].prefer = prefer;
        rule
    }

    /// None of the sequences may be empty.
    pub fn add_exclusion(&mut self, name: impl Into<String>, excluded: Vec<Vec<TokenId>>) -> RuleId {
        debug_assert!(excluded.iter().all(|sequence| !sequence.is_empty()));
        let rule = self.add_rule(name, RuleKind::Exclusion);
        self.rules[rule].excluded = excluded;
        self.add_alt(rule, Vec::new());
        rule
    }

    /// Whether the piece is `x*` or `x ** s`: an optional list, which the user sees as one element.
    pub fn is_star(&self, piece: RuleId) -> bool {
        self.rules[piece].kind == RuleKind::Optional && !self.rules[piece].name.ends_with('?')
    }

    pub fn has_exclusions(&self) -> bool {
        self.rules.values().any(|rule| !rule.excluded.is_empty())
    }

    pub fn is_exclusion(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.rules[rule].kind == RuleKind::Exclusion)
    }

    /// The places of the alternative's first and last symbols, exclusions apart.
    pub fn ends(&self, alt: AltId) -> Option<[usize; 2]> {
        let (symbols, reads) = (&self.alts[alt].symbols, |&symbol: &Symbol| !self.is_exclusion(symbol));
        Some([symbols.iter().position(reads)?, symbols.iter().rposition(reads)?])
    }

    pub fn fixity(&self, alt: AltId, operand: RuleId) -> Fixity {
        let Some([first, last]) = self.ends(alt) else { return Fixity::Primary };
        let is_operand = |at: usize| self.alts[alt].symbols[at] == Symbol::Rule(operand);
        match (is_operand(first), last > first && is_operand(last)) {
            (false, false) => Fixity::Primary,
            (false, true) => Fixity::Prefix,
            (true, false) => Fixity::Postfix,
            (true, true) => Fixity::Infix,
        }
    }

    /// The entry points, in order of id. An entry's place in this order is its number at run time.
    pub fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.rules.iter().filter(|(_, rule)| rule.is_entry).map(|(id, _)| id)
    }

    /// Whether the alternative belongs to a rule of the user's and not to a piece.
    pub fn is_written(&self, alt: AltId) -> bool {
        self.rules[self.alts[alt].rule].kind == RuleKind::Written
    }

    /// Whether the rule's value may be built after later input has been read: that of a piece or of
    /// an `#[inline]` rule.
    pub fn may_end_late(&self, rule: RuleId) -> bool {
        self.rules[rule].kind != RuleKind::Written || self.rules[rule].is_inline
    }

    /// The one alternative of an exclusion, or of an `#[inline]` rule that reads nothing and only marks a place.
    pub fn marker(&self, symbol: Symbol) -> Option<AltId> {
        let Symbol::Rule(rule) = symbol else { return None };
        let &[only] = &self.rules[rule].alts[..] else { return None };
        ((self.rules[rule].is_inline || self.is_exclusion(symbol)) && self.alts[only].symbols.is_empty())
            .then_some(only)
    }

    /// The number of symbols and alternatives.
    pub fn size(&self) -> usize {
        self.alts.values().map(|alt| alt.symbols.len() + 1).sum()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }
}

impl Default for Grammar {
    fn default() -> Self {
        Self::new()
    }
}
