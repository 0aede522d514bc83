//! A grammar as it was written. Names are not yet resolved.

use llk_core::grammar::Precedence;
use llk_support::FastSet;
use proc_macro2::{Group, Ident, Span, TokenStream};

use crate::model::{Header, LayoutToken, Unit};
use crate::report::Extent;
use crate::spelling::as_byte_string;

#[derive(Default)]
pub struct Source {
    pub runtime: TokenStream,
    pub conditions: Conditions,
    pub settings: Settings,
    pub header: Option<Header>,
    /// `#[allow(unused)]` is on the header.
    pub allow_unused: bool,
    /// Those of all modes, in the order written.
    pub tokens: Vec<TokenItem>,
    pub modes: Vec<Mode>,
    pub fragments: Vec<Fragment>,
    pub externs: Vec<Extern>,
    pub rules: Vec<Rule>,
    /// The names of the rules and tokens that a `#[cfg]` has removed.
    pub left_out: Vec<String>,
    /// The words and quoted literals passed over after a mistake. Any of them may have been declared there.
    pub passed_over: FastSet<String>,
}

#[derive(Default)]
pub struct Settings {
    pub k: Option<usize>,
    pub strict: bool,
    pub bytes: bool,
    pub max_depth: Option<usize>,
    pub max_stack: Option<usize>,
    pub ignore_case: Option<Span>,
    pub contextual: Option<Span>,
    pub start_mode: Option<Name>,
}

impl Settings {
    pub fn unit(&self) -> Unit {
        if self.bytes { Unit::Byte } else { Unit::Character }
    }
}

#[derive(Clone)]
pub struct Name {
    /// Without `r#`.
    pub text: String,
    pub ident: Ident,
}

impl Name {
    pub fn span(&self) -> Span {
        self.ident.span()
    }
}

/// A string or character literal.
#[derive(Clone)]
pub struct Text {
    pub value: String,
    /// For `b"…"` and `b'…'`, of which `value` holds only what is UTF-8.
    pub binary: Option<Vec<u8>>,
    pub style: TextStyle,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextStyle {
    Plain,
    Character,
    Raw,
}

impl Text {
    pub fn bytes(&self) -> &[u8] {
        self.binary.as_deref().unwrap_or(self.value.as_bytes())
    }

    /// As a message quotes it: on one line, with escapes.
    pub fn spelled(&self) -> String {
        match (self.style, self.value.chars().next()) {
            _ if self.binary.is_some() => as_byte_string(self.bytes()),
            (TextStyle::Character, Some(character)) => format!("{character:?}"),
            _ => format!("{:?}", self.value),
        }
    }
}

#[derive(Default)]
pub struct ItemAttributes {
    pub docs: TokenStream,
    /// Its `#[allow(…)]` attributes.
    pub lints: TokenStream,
    pub allow_unused: bool,
    pub is_inline: bool,
    /// `#[name = "…"]`.
    pub shown: Option<Text>,
    pub switch: Option<Switch>,
    pub contextual: Option<Span>,
}

pub enum Switch {
    Push(Name),
    Pop,
    To(Name),
}

/// A `token` or a `skip`. It has a name, a pattern or both.
pub struct TokenItem {
    pub attributes: ItemAttributes,
    pub is_skip: bool,
    pub name: Option<Name>,
    /// `None` for a token of layout, and after a mistake.
    pub pattern: Option<Text>,
    pub layout: Option<LayoutToken>,
    pub scanner: Option<TokenStream>,
    /// Its index in [`Source::modes`], or `None` at the top level.
    pub mode: Option<usize>,
    /// Its name, or else its pattern.
    pub span: Span,
}

/// `fragment NAME = r"…";`
pub struct Fragment {
    pub name: Name,
    /// `None` after a mistake.
    pub pattern: Option<Text>,
    pub allow_unused: bool,
}

pub struct Mode {
    pub name: Name,
    /// The mode that it inherits from.
    pub outer: Option<Name>,
    pub allow_unused: bool,
}

pub struct Extern {
    pub span: Span,
    pub ty: Type,
    /// `type Error = …;`
    pub error: Option<Type>,
    pub arms: Vec<Arm>,
    /// A mistake kept its arms from being read.
    pub is_broken: bool,
}

/// `NUM -> f64 = Token::Num(n);`
pub struct Arm {
    pub attributes: ItemAttributes,
    pub token: ArmToken,
    pub ty: Option<Type>,
    /// Empty after a mistake.
    pub pattern: TokenStream,
    pub binding: Option<Ident>,
}

pub enum ArmToken {
    Named(Name),
    Literal(Text),
}

pub enum Type {
    /// A well-formed type, with `'input` for each elided lifetime.
    Written(TokenStream),
    /// What a mistake left.
    Unknown,
}

pub struct Rule {
    pub attributes: ItemAttributes,
    /// `Some` for an entry point.
    pub visibility: Option<TokenStream>,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<Type>,
    pub body: RuleBody,
    /// Its `@error` alternative, without that word. It is not among those of `body`.
    pub on_error: Option<Alternative>,
}

pub enum RuleBody {
    Alternatives(Vec<Alternative>),
    /// It did not parse. These are the words in it.
    Broken(Vec<String>),
}

impl Rule {
    pub fn alternatives(&self) -> &[Alternative] {
        match &self.body {
            RuleBody::Alternatives(alternatives) => alternatives,
            RuleBody::Broken(_) => &[],
        }
    }

    pub fn is_broken(&self) -> bool {
        matches!(self.body, RuleBody::Broken(_))
    }

    pub fn parameter(&self, name: &Name) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name.text)
    }

    /// Visits every atom, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Atom)) {
        self.alternatives().iter().for_each(|alternative| alternative.walk(visit));
    }
}

pub struct Alternative {
    pub precedence: Option<Precedence>,
    pub prefer: Option<Prefer>,
    pub elements: Vec<Element>,
    pub action: Option<Group>,
    /// Where it has `@error`.
    pub error: Option<Span>,
    /// Its first token after the attributes.
    pub span: Span,
}

impl Alternative {
    /// Its elements.
    pub fn extent(&self) -> Extent {
        Extent { first: self.span, last: self.elements.last().map_or(self.span, |element| element.last) }
    }

    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Atom)) {
        self.elements.iter().for_each(|element| element.walk(visit));
    }
}

/// One `#[prefer]`.
#[derive(Clone, Copy)]
pub struct Prefer {
    /// Tells it from the others in its rule.
    pub number: usize,
    pub span: Span,
}

pub struct Element {
    pub prefer: Option<Prefer>,
    pub binding: Binding,
    pub atom: Atom,
    pub suffix: Option<Suffix>,
    /// Its first token after the attributes.
    pub span: Span,
    pub last: Span,
}

impl Element {
    pub fn extent(&self) -> Extent {
        Extent { first: self.span, last: self.last }
    }

    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Atom)) {
        self.atom.walk(visit);
        if let Some(Suffix::List { separator: Some(separator), .. }) = &self.suffix {
            separator.walk(visit);
        }
    }
}

pub enum Binding {
    None,
    /// `_:x`.
    Dropped,
    Label {
        name: Name,
        mutability: Option<Ident>,
    },
}

pub enum Suffix {
    Optional,
    List { may_be_empty: bool, separator: Option<Atom> },
}

pub enum Atom {
    Literal(Text),
    /// A rule, a token or a parameter, or with arguments a template.
    Use {
        name: Name,
        arguments: Vec<Atom>,
    },
    Group {
        alternatives: Vec<Alternative>,
        span: Span,
    },
    /// `!"else"`. Each alternative holds only literals and names.
    Exclusion {
        sequences: Vec<Vec<Atom>>,
        span: Span,
    },
    /// `()`.
    Nothing(Span),
    Span(Span),
    Text(Span),
}

impl Atom {
    pub fn span(&self) -> Span {
        match self {
            Self::Literal(text) => text.span,
            Self::Use { name, .. } => name.span(),
            Self::Group { span, .. }
            | Self::Exclusion { span, .. }
            | Self::Nothing(span)
            | Self::Span(span)
            | Self::Text(span) => *span,
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Atom)) {
        visit(self);
        match self {
            Self::Use { arguments, .. } => arguments.iter().for_each(|argument| argument.walk(visit)),
            Self::Group { alternatives, .. } => alternatives.iter().for_each(|inner| inner.walk(visit)),
            Self::Exclusion { sequences, .. } => {
                sequences.iter().flatten().for_each(|token| token.walk(visit))
            }
            Self::Literal(_) | Self::Nothing(_) | Self::Span(_) | Self::Text(_) => {}
        }
    }
}

/// The predicates of `#[cfg]` that the grammar has met.
#[derive(Default)]
pub struct Conditions {
    /// Those of earlier calls, for the different predicates in the order met.
    pub(super) verdicts: Vec<bool>,
    pub(super) met: Vec<String>,
    /// The first predicate without a verdict.
    pub(super) open: Option<TokenStream>,
}
