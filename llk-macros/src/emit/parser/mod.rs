//! The direct-coded parser: recursive descent, with the value stack run at compile time so that
//! values are plain locals.
//!
//! Each function takes the parser as `__p`, then the state, then what it needs of its inputs. It
//! returns `Failed` on any failure.

mod ascending;
mod blocks;
mod body;
mod choice;
mod contexts;
mod entry;
mod function;
mod list;
mod looping;
mod plain;
mod prefix;
mod recover;
mod scans;
mod slot;
mod sum;
mod tokens;

use llk_core::analysis::Analysis;
use llk_core::decide::Outcome;
use llk_core::grammar::TokenId;
use llk_core::lookahead::TokenSet;
use llk_lexer::Automata;
use llk_support::Id;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use self::prefix::UnsureTokens;
use self::sum::Sums;
use super::lexer::LexerCode;
use super::{signature, values};
use crate::model::Model;
use crate::plan::contexts::Contexts;
use crate::plan::{Home, Plan};

/// What all parts of the parser's code are made from.
struct Context<'a> {
    model: &'a Model,
    analysis: &'a Analysis,
    plan: Plan,
    lexer: Option<&'a LexerCode>,
    /// For a lexer that asks what the parser can take.
    contexts: Option<Contexts>,
    eager: TokenSet,
    unsure: UnsureTokens,
    state: Vec<Ident>,
    state_types: Vec<TokenStream>,
    /// What a call of a routine has between its name and its arguments.
    generics: Option<TokenStream>,
    sums: Sums,
}

/// Defines `__llk_parse_n`, `__llk_prefix_n` and `__llk_recover_n` for each entry point, and `__llk_record` for `extern` tokens.
pub fn emit(
    model: &Model,
    analysis: &Analysis,
    plan: Plan,
    lexer: Option<&LexerCode>,
    automata: Option<&Automata>,
) -> TokenStream {
    let contexts = automata.and_then(|automata| contexts::of(model, automata, &plan));
    let context = Context {
        model,
        analysis,
        plan,
        lexer,
        contexts,
        eager: eager_tokens(analysis),
        unsure: UnsureTokens::new(analysis),
        state: values::state_names(model),
        state_types: signature::state_types(model),
        generics: model.header.generics.passed(),
        sums: Sums::default(),
    };
    let mut code = tokens::items(&context);
    code.extend(contexts::table(&context));
    code.extend(entry::functions(&context));
    code.extend(recover::functions(&context));
    code.extend(scans::items(&context));
    code.extend(choice::look_functions(&context));
    for (id, routine) in context.plan.routines.iter() {
        match routine.home {
            Home::Function => code.extend(plain::function(&context, id)),
            Home::List { rest } => code.extend(list::function(&context, id, rest)),
            Home::State(_) | Home::Spliced(_) | Home::Separator => {}
        }
    }
    for id in context.plan.loops.ids().filter(|&id| !context.plan.loops[id].states.is_empty()) {
        let emit = if context.plan.loops[id].has_cases { ascending::functions } else { looping::functions };
        code.extend(emit(&context, id));
    }
    code.extend(context.sums.definitions());
    quote! {
        use ::core::option::Option::{self as __LlkOption, None as __LlkNone, Some as __LlkSome};
        use __llk::Parsed::{self as __LlkParsed, Failed as __LlkFailed, Read as __LlkRead};
        #code
    }
}

/// The tokens that some choice looks past. A scan may pass any.
pub fn eager_tokens(analysis: &Analysis) -> TokenSet {
    let mut eager = TokenSet::new(analysis.program.token_count);
    if !analysis.scans.states.is_empty() {
        (0..analysis.program.token_count).for_each(|token| _ = eager.insert(TokenId::new(token)));
    }
    let roots = analysis.copies.all.values().filter_map(|copy| copy.choice.as_ref());
    for (outcome, tokens) in roots.chain(analysis.copies.choices.all.values()).flat_map(|choice| &choice.arms)
    {
        if matches!(outcome, Outcome::Look(_)) {
            eager.insert_all(tokens);
        }
    }
    eager
}

fn number(id: impl Id) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

fn fail() -> TokenStream {
    quote!(return __LlkFailed;)
}

/// As a type, an expression or a pattern. That of one part is the part.
fn tuple(mut parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { parts.remove(0) } else { quote!((#(#parts),*)) }
}
