//! `#[cfg]` on a part of a grammar.
//!
//! A macro cannot evaluate a predicate. So it expands to two calls of itself, one under the
//! predicate and one under its negation, and tells each its verdict. rustc keeps one call, and that
//! goes on to the next predicate.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::ast::Conditions;
use super::attributes::Attribute;
use super::cursor::{Cursor, Mistake, Parsed};
use crate::limits;

impl Conditions {
    pub fn new(verdicts: Vec<bool>) -> Self {
        Self { verdicts, ..Self::default() }
    }

    /// Takes out each `#[cfg]`, and says whether all hold. One without a verdict does for now.
    pub fn hold(&mut self, attributes: &mut Vec<Attribute>) -> Parsed<bool> {
        let mut all_hold = true;
        for attribute in attributes.extract_if(.., |attribute| attribute.name == "cfg").collect::<Vec<_>>() {
            let mut arguments = attribute.arguments().unwrap_or_else(|| Cursor::new(TokenStream::new()));
            if count_predicates(&mut arguments, 0) != Some(1) {
                return Err(attribute.malformed("#[cfg(feature = \"name\")]"));
            }
            let predicate: TokenStream = arguments.since(0).iter().cloned().collect();
            let spelled = predicate.to_string();
            let index = self.met.iter().position(|known| *known == spelled).unwrap_or(self.met.len());
            if index == limits::CONDITIONS {
                let message = format!("the grammar has more than {index} different `cfg` predicates");
                return Err(Mistake::new(attribute.span, message).help("spell equal ones alike"));
            } else if index == self.met.len() {
                self.met.push(spelled);
            }
            match self.verdicts.get(index) {
                Some(verdict) => all_hold &= verdict,
                None => _ = self.open.get_or_insert(predicate),
            }
        }
        Ok(all_hold)
    }

    /// Whether a predicate has no verdict yet.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// The two calls that decide the first such predicate.
    pub fn calls(&self, runtime: &TokenStream, grammar: TokenStream) -> TokenStream {
        let (predicate, verdicts) = (&self.open, &self.verdicts);
        quote! {
            #[cfg(#predicate)]
            #runtime::__private::grammar! { (#runtime [#(#verdicts)* true]) #grammar }
            #[cfg(not(#predicate))]
            #runtime::__private::grammar! { (#runtime [#(#verdicts)* false]) #grammar }
        }
    }
}

/// Parts `(path [verdicts])`, which stands before the grammar.
pub fn split_preamble(preamble: &Group) -> (TokenStream, Vec<bool>) {
    let mut path: Vec<TokenTree> = preamble.stream().into_iter().collect();
    let verdicts = match path
        .pop_if(|last| matches!(last, TokenTree::Group(list) if list.delimiter() == Delimiter::Bracket))
    {
        Some(TokenTree::Group(list)) => {
            list.stream().into_iter().map(|word| word.to_string() == "true").collect()
        }
        _ => Vec::new(),
    };
    (path.into_iter().collect(), verdicts)
}

/// Reads a list of predicates to its end. rustc would report a malformed one twice.
fn count_predicates(cursor: &mut Cursor, depth: usize) -> Option<usize> {
    let mut count = 0;
    while !cursor.is_done() && depth < limits::NESTING {
        let name = cursor.eat_name()?;
        if let Some(list) = cursor.eat_group(Delimiter::Parenthesis) {
            let inner = count_predicates(&mut Cursor::inside(&list), depth + 1)?;
            matches!((name.text.as_str(), inner), ("all" | "any", _) | ("not", 1)).then_some(())?;
        } else if cursor.eat("=") {
            cursor.text("").ok()?;
        }
        (cursor.eat(",") || cursor.is_done()).then_some(())?;
        count += 1;
    }
    cursor.is_done().then_some(count)
}
