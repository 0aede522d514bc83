//! A lowered grammar: the core's [`Grammar`], and beside it the spans, types and Rust code.

use llk_core::grammar::{AltId, Grammar, PreferId, RuleId, TokenId};
use llk_core::settings::Settings;
use llk_lexer::{Pattern, PatternId, PatternRole};
pub use llk_lexer::{PatternText, Unit};
use llk_support::define_id;
use llk_support::{FastSet, IdVec};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::report::Extent;

define_id! {
    /// A variant of the generated enum.
    pub VariantId
}

pub struct Model {
    /// The path of the `llk` crate.
    pub runtime: TokenStream,
    pub header: Header,
    pub settings: Settings,
    pub unit: Unit,
    pub max_depth: usize,
    /// In bytes. Without it the runtime chooses, by the target.
    pub max_stack: Option<usize>,
    pub grammar: Grammar,
    pub lexer: LexerKind,
    pub variants: IdVec<VariantId, Variant>,
    pub tokens: IdVec<TokenId, TokenInfo>,
    pub rules: IdVec<RuleId, RuleInfo>,
    pub alts: IdVec<AltId, AltInfo>,
    pub prefers: IdVec<PreferId, PreferInfo>,
}

pub struct Header {
    /// For the enum.
    pub attributes: TokenStream,
    /// Those that the rest of the expansion takes too: `cfg` and lint levels.
    pub shared_attributes: TokenStream,
    /// Those of [`Header::TRAITS`] that the user derives.
    pub derived: Vec<&'static str>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: Generics,
    pub state: Vec<StateParameter>,
    /// A mistake in the header left `generics` or `state` incomplete.
    pub is_state_unknown: bool,
}

impl Header {
    /// What the enum implements.
    pub const TRAITS: [&'static str; 6] = ["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"];
}

/// Those of the generated functions, beside `'input`.
#[derive(Clone, Default)]
pub struct Generics {
    pub parameters: Vec<GenericParameter>,
    /// Those of the `where` clause.
    pub predicates: Vec<TokenStream>,
}

#[derive(Clone)]
pub struct GenericParameter {
    /// A lifetime's has no tick.
    pub name: Ident,
    pub is_lifetime: bool,
    pub is_const: bool,
    /// All after the name, from the colon on.
    pub bounds: TokenStream,
}

pub struct StateParameter {
    pub name: Ident,
    pub ty: TokenStream,
}

pub enum LexerKind {
    Own(OwnLexer),
    Extern(ExternLexer),
}

#[derive(Default)]
pub struct OwnLexer {
    /// In the order written, then undeclared literals, then what each mode inherits, then line breaks.
    pub patterns: Vec<PatternInfo>,
    /// `main` is the first.
    pub mode_names: Vec<String>,
    pub start_mode: usize,
    pub layout: Option<Layout>,
}

/// One declaration of a token or skip in one mode.
#[derive(Clone)]
pub struct PatternInfo {
    pub token: TokenId,
    pub mode: usize,
    pub text: PatternText,
    pub switch: Option<ModeSwitch>,
    /// The path after `=>`.
    pub scanner: Option<TokenStream>,
    pub is_contextual: bool,
    /// 0 in the mode that declares it, and one more for each step of inheritance. Lower ones win a tie.
    pub rank: usize,
    /// How many more brackets it opens than it closes, if the grammar has layout.
    pub brackets: i8,
    /// These three are of this very declaration. A token may have other names in other modes.
    pub name: Option<String>,
    pub variant: Option<VariantId>,
    pub shown: String,
    /// `#[allow(unused)]` is on it or on the header.
    pub allow_unused: bool,
    /// The string literal.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ModeSwitch {
    Push(usize),
    Pop,
    To(usize),
}

/// How lines become tokens.
pub struct Layout {
    pub newline: TokenId,
    pub is_newline_contextual: bool,
    /// `@indent` and `@dedent`.
    pub block_tokens: Option<(TokenId, TokenId)>,
    /// The skip whose pattern is a line break. It stands for indentation too.
    pub blank: TokenId,
    /// For each mode, whether layout is on.
    pub modes: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LayoutToken {
    Newline,
    Indent,
    Dedent,
}

impl LayoutToken {
    pub const ALL: [Self; 3] = [Self::Newline, Self::Indent, Self::Dedent];

    /// What follows the `@`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Newline => "newline",
            Self::Indent => "indent",
            Self::Dedent => "dedent",
        }
    }
}

impl Model {
    /// The excluded sequences that hold a contextual token, which competes where they test for it.
    pub fn tested_sequences(&self) -> Vec<Vec<TokenId>> {
        let (LexerKind::Own(lexer), true) = (&self.lexer, self.grammar.has_exclusions()) else {
            return Vec::new();
        };
        let contextual: FastSet<_> =
            lexer.patterns.iter().filter(|it| it.is_contextual).map(|it| it.token).collect();
        let mut seen = FastSet::default();
        let all = self.grammar.rules.values().flat_map(|rule| &rule.excluded);
        all.filter(|&it| it.iter().any(|token| contextual.contains(token)) && seen.insert(it))
            .cloned()
            .collect()
    }

    /// What the input is a reference to.
    pub fn input_type(&self) -> TokenStream {
        match self.unit {
            Unit::Character => quote!(__llk::str),
            Unit::Byte => quote!([__llk::u8]),
        }
    }

    /// The type of the input, of a token's text and of `@text`.
    pub fn text_type(&self) -> TokenStream {
        let input = self.input_type();
        quote!(&'input #input)
    }

    /// The variant of the runtime's `Input` and `Scanner`.
    pub fn input_variant(&self) -> TokenStream {
        match self.unit {
            Unit::Character => quote!(Text),
            Unit::Byte => quote!(Bytes),
        }
    }

    /// `__input` as the runtime's `Input`.
    pub fn untyped_input(&self) -> TokenStream {
        let variant = self.input_variant();
        quote!(__llk::Input::#variant(__input))
    }

    pub fn has_contextual_tokens(&self) -> bool {
        let LexerKind::Own(lexer) = &self.lexer else { return false };
        lexer.patterns.iter().any(|pattern| pattern.is_contextual)
            || lexer.layout.as_ref().is_some_and(|layout| layout.is_newline_contextual)
    }
}

impl OwnLexer {
    /// As the lexer generator takes them.
    pub fn plain_patterns(&self, model: &Model) -> IdVec<PatternId, Pattern> {
        let plain = |info: &PatternInfo| Pattern {
            mode: info.mode,
            text: info.text.clone(),
            role: match (self.has_effect(info), model.tokens[info.token].is_skip) {
                (true, _) => PatternRole::Effect,
                (false, true) => PatternRole::Skip,
                (false, false) => PatternRole::Token,
            },
            rank: info.rank,
            is_contextual: info.is_contextual,
            folds_line_breaks: self.has_layout_in(info.mode),
        };
        self.patterns.iter().map(plain).collect()
    }

    pub fn has_layout_in(&self, mode: usize) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.modes[mode])
    }

    /// Whether more happens than that the token is found.
    pub fn has_effect(&self, pattern: &PatternInfo) -> bool {
        let is_line_break = self.layout.as_ref().is_some_and(|layout| layout.blank == pattern.token);
        pattern.switch.is_some() || pattern.scanner.is_some() || pattern.brackets != 0 || is_line_break
    }
}

pub struct ExternLexer {
    pub ty: TokenStream,
    /// The type of its errors, if it is declared.
    pub error: Option<TokenStream>,
    pub arms: Vec<ExternArm>,
}

pub struct ExternArm {
    pub token: TokenId,
    pub pattern: TokenStream,
    /// The pattern's one binding, if the token has a type.
    pub binding: Option<Ident>,
}

pub struct Variant {
    pub name: Ident,
    /// The name of the rule or token, without `r#`.
    pub source_name: String,
    /// The doc attributes of the rule or token.
    pub docs: TokenStream,
}

pub struct TokenInfo {
    /// How `Error::expected` shows it.
    pub shown: String,
    /// Its one text, if each of its declarations is that literal.
    pub literal: Option<Vec<u8>>,
    pub layout: Option<LayoutToken>,
    pub is_skip: bool,
    pub variant: Option<VariantId>,
    /// The type of an `extern` token's value. Without one, the value is the token's text.
    pub ty: Option<TokenStream>,
    pub span: Span,
}

pub struct RuleInfo {
    /// `None` for a piece. The uses of a template share one.
    pub variant: Option<VariantId>,
    /// Its `#[name]`, which messages say in place of its first tokens.
    pub shown: Option<String>,
    /// The type of its value; `None` stands for `()`.
    pub ty: Option<TokenStream>,
    /// The rule's name, or a piece's first use.
    pub span: Span,
    /// The visibility of its public functions, if it is an entry point.
    pub visibility: Option<TokenStream>,
    /// Its `#[allow(…)]` attributes, for its actions.
    pub lints: TokenStream,
    /// Its `@error` alternative, which has no symbols and is no part of the grammar.
    pub on_error: Option<AltInfo>,
    /// For a use of a template, each parameter with its argument's type.
    pub parameters: Vec<(Ident, TokenStream)>,
}

pub struct AltInfo {
    /// For a written alternative, its number in the order written, from 1. The uses of a template
    /// share their numbers.
    pub number: Option<usize>,
    pub value: Value,
    /// The place of a default value whose type is not spelled like its rule's, so that rustc must
    /// compare the two.
    pub type_check: Option<Span>,
    /// The first token of the alternative.
    pub span: Span,
    /// The last token of its last element.
    pub last: Span,
    /// The element behind each symbol.
    pub elements: Vec<Extent>,
    /// Each label, without `r#`, and the index of its symbol.
    pub labels: Vec<(String, usize)>,
}

/// How a reduce makes its value from those of the alternative's symbols.
pub enum Value {
    Action(Action),
    /// The default value, made of these parts: `()`, one of them, or a tuple.
    Default(Vec<Part>),
    /// `x?` without an `x`.
    None,
    /// `x?` with one.
    Some,
    /// `x*` or `x ** s` without an `x`. With one, its value is `Default` of the list.
    EmptyList,
    /// A list's first item.
    FirstItem,
    /// One more item, the last symbol, for the list that is the first symbol.
    NextItem,
}

pub struct Action {
    pub labels: Vec<Label>,
    pub block: proc_macro2::Group,
    /// False only if the block certainly holds no `?`, `return` or macro call.
    pub can_fail: bool,
    /// The same, if the standard macros such as `vec!` are what they seem.
    pub is_fallible: bool,
}

pub struct Label {
    pub name: Ident,
    pub mutability: Option<Ident>,
    pub part: Part,
}

/// The value of one element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    /// That of the alternative's symbol with this index.
    Symbol(usize),
    Unit,
    Span,
    Text,
}

pub struct PreferInfo {
    pub span: Span,
    /// `#[allow(unused)]` is on its rule.
    pub allow_unused: bool,
}

impl TokenInfo {
    /// Whether one that repair puts in has a value.
    pub fn is_value_known(&self) -> bool {
        self.layout.is_some() || self.literal.is_some() && self.ty.is_none()
    }
}

impl AltInfo {
    /// The symbol whose value is the alternative's own, with no code to make or check it.
    pub fn passed_symbol(&self) -> Option<usize> {
        match (&self.value, self.type_check) {
            (Value::Default(parts), None) => {
                if let [Part::Symbol(index)] = parts[..] {
                    Some(index)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// For an alternative that nobody wrote: all its symbols are at `span`.
    pub fn new(value: Value, span: Span, symbols: usize) -> Self {
        let elements = vec![span.into(); symbols];
        Self { number: None, value, type_check: None, span, last: span, elements, labels: Vec::new() }
    }

    pub fn extent(&self) -> Extent {
        Extent { first: self.span, last: self.last }
    }
}

impl Value {
    /// The parts that it reads, for an alternative with `symbols` symbols.
    pub fn parts(&self, symbols: usize) -> Vec<Part> {
        match self {
            Self::Action(action) => action.labels.iter().map(|label| label.part).collect(),
            Self::Default(parts) => parts.clone(),
            Self::None | Self::EmptyList => Vec::new(),
            Self::Some | Self::FirstItem => vec![Part::Symbol(0)],
            Self::NextItem => vec![Part::Symbol(0), Part::Symbol(symbols - 1)],
        }
    }
}

/// The type of `@span`.
pub fn span_type() -> TokenStream {
    quote!(::core::ops::Range<__llk::usize>)
}

/// The type of what a mistake left unknown. It is defined as the first error, so rustc takes it for
/// any type and says no more.
pub fn unknown_type() -> TokenStream {
    quote!(__LlkUnknown)
}
