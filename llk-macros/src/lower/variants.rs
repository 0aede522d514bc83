//! The variants of the generated enum: rules in upper camel case, tokens in capitals.

use llk_support::FastMap;
use proc_macro2::{Ident, TokenStream};

use super::names::{Declaration, NameKind, Names};
use crate::model::{LexerKind, Model, Variant, VariantId};
use crate::report::{Report, line_of};
use crate::syntax::ast::{ArmToken, Source};

/// Sets each named token's variant, and gives that of each of [`Source::rules`].
pub fn assign(
    source: &Source,
    names: &Names,
    model: &mut Model,
    report: &mut Report,
) -> Vec<Option<VariantId>> {
    let token_docs = token_docs(source);
    let mut of_rules = vec![None; source.rules.len()];
    let mut taken: FastMap<String, (VariantId, &Declaration)> = FastMap::default();
    let (rules, tokens): (Vec<_>, Vec<_>) =
        names.declarations.iter().partition(|it| matches!(it.kind, NameKind::Rule(_)));
    for declaration in rules.into_iter().chain(tokens) {
        let name = declaration.name;
        let (mut spelled, docs) = match declaration.kind {
            NameKind::Rule(index) => {
                (upper_camel_case(&name.text), source.rules[index].attributes.docs.clone())
            }
            NameKind::Token | NameKind::Skip => {
                (name.text.to_uppercase(), token_docs.get(name.text.as_str()).cloned().unwrap_or_default())
            }
        };
        if spelled == "Self" {
            let message =
                format!("the rule `{}` would give the variant `Self`, a keyword\nhelp: rename it", name.text);
            report.error(name.span(), message);
            spelled.push('_');
        }
        let variant = match taken.get(&spelled) {
            Some(&(variant, first)) => {
                report.error(name.span(), same_variant(first, declaration, &model.header.name, &spelled));
                variant
            }
            None => {
                let variant =
                    Variant { name: Ident::new(&spelled, name.span()), docs, source_name: name.text.clone() };
                taken.entry(spelled).or_insert((model.variants.push(variant), declaration)).0
            }
        };
        match (declaration.kind, declaration.token) {
            (NameKind::Rule(index), _) => of_rules[index] = Some(variant),
            (_, Some(token)) => model.tokens[token].variant = model.tokens[token].variant.or(Some(variant)),
            (_, None) => {}
        }
    }
    if let LexerKind::Own(lexer) = &mut model.lexer {
        for pattern in &mut lexer.patterns {
            let own = pattern.name.as_ref().and_then(|name| taken.get(&name.to_uppercase()));
            pattern.variant = own.map(|&(variant, _)| variant).or(model.tokens[pattern.token].variant);
        }
    }
    of_rules
}

/// For each name, the docs of the first declaration that has any.
fn token_docs(source: &Source) -> FastMap<&str, TokenStream> {
    let items = source.tokens.iter().filter_map(|item| Some((item.name.as_ref()?, &item.attributes.docs)));
    let arms = source.externs.iter().flat_map(|block| &block.arms).filter_map(|arm| match &arm.token {
        ArmToken::Named(name) => Some((name, &arm.attributes.docs)),
        ArmToken::Literal(_) => None,
    });
    let documented = items.chain(arms).filter(|(_, docs)| !docs.is_empty());
    documented.rev().map(|(name, docs)| (name.text.as_str(), docs.clone())).collect()
}

fn same_variant(first: &Declaration, second: &Declaration, grammar: &Ident, variant: &str) -> String {
    format!(
        "the {} `{}` and the {} `{}` on line {} both give the variant `{grammar}::{variant}`\n\
         help: rename one",
        second.kind.noun(),
        second.name.text,
        first.kind.noun(),
        first.name.text,
        line_of(first.name.span())
    )
}

/// Words are parted by `_` and by case: `json_value`, `JSONValue` and `JSON_VALUE` give `JsonValue`.
fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let letters: Vec<char> = word.chars().collect();
        let mut is_after_lower = false;
        for (index, &letter) in letters.iter().enumerate() {
            let is_before_lower = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
            if index == 0 || letter.is_uppercase() && (is_after_lower || is_before_lower) {
                camel.extend(letter.to_uppercase());
            } else {
                camel.extend(letter.to_lowercase());
            }
            is_after_lower = letter.is_lowercase() || is_after_lower && !letter.is_uppercase();
        }
    }
    match name.trim_start_matches('_').chars().next() {
        None => name.to_owned(),
        // What follows a leading `_` may be unfit to start a name.
        Some(first) if name.starts_with('_') && !first.is_ascii_alphabetic() => format!("_{camel}"),
        Some(_) => camel,
    }
}

#[cfg(test)]
mod tests {
    use super::upper_camel_case;

    #[test]
    fn names_in_any_case_become_camel_case() {
        for name in ["json_value", "jsonValue", "JsonValue", "JSONValue", "JSON_VALUE", "_json__value_"] {
            assert_eq!(upper_camel_case(name), "JsonValue");
        }
        for (name, variant) in [
            ("S", "S"),
            ("e1", "E1"),
            ("utf8Char", "Utf8Char"),
            ("_1", "_1"),
            ("__", "__"),
            ("größe", "Größe"),
        ] {
            assert_eq!(upper_camel_case(name), variant);
        }
    }
}
