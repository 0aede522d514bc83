//! pest with atomic tokens and silent helper rules, then a walk over the pairs.
use ast::Value;
use pest::{Parser, iterators::Pair};

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

pub fn parse(input: &str) -> Option<Value<'_>> {
    Json::parse(Rule::document, input).ok()?.next().map(build)
}

/// Pairs alone, with no walk over them.
pub fn pairs(input: &str) -> Option<impl Sized> {
    Json::parse(Rule::document, input).ok()
}

fn build(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::string => Value::String(pair.as_str()),
        Rule::number => Value::Number(pair.as_str()),
        Rule::array => Value::Array(pair.into_inner().map(build).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let mut members = Vec::with_capacity(inner.len() / 2);
            while let (Some(k), Some(v)) = (inner.next(), inner.next()) {
                members.push((k.as_str(), build(v)));
            }
            Value::Object(members)
        }
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        other => unreachable!("{other:?}"),
    }
}
