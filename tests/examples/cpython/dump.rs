//! Writes the example's tree with the nodes and fields of CPython's `ast` module, as `oracle.py` does.
//!
//! Expressions have their spans. Of a literal only the type is kept, and of an f-string only the fields.

use crate::python::ast::{ExprKind as E, PatternKind as P, StmtKind as S, TargetKind as T, *};
use std::ops::Range;

fn node<const N: usize>(kind: &str, fields: [String; N]) -> String {
    format!("{kind}({})", fields.join(" "))
}

fn spanned(node: String, span: &Range<usize>) -> String {
    format!("{node}@{span:?}")
}

fn list<I: IntoIterator>(items: I, each: impl FnMut(I::Item) -> String) -> String {
    format!("[{}]", items.into_iter().map(each).collect::<Vec<_>>().join(" "))
}

fn optional<X>(value: Option<X>, each: impl FnOnce(X) -> String) -> String {
    value.map_or("-".to_owned(), each)
}

fn maybe(value: Option<&Expr>) -> String {
    optional(value, expr)
}

fn word(name: &str) -> String {
    name.to_owned()
}

fn operator(op: impl std::fmt::Debug) -> String {
    format!("{op:?}")
}

fn kind(is_async: bool, kind: &str) -> String {
    format!("{}{kind}", if is_async { "Async" } else { "" })
}

pub fn suite(all: &Suite) -> String {
    list(all, stmt)
}

fn clause(all: &Option<Suite>) -> String {
    list(all.iter().flatten(), stmt)
}

fn stmt(stmt: &Stmt) -> String {
    let alias = |it: &Node<Alias>| node("alias", [it.kind.path.join("."), optional(it.kind.name, word)]);
    match &stmt.kind {
        S::Expr(value) => node("Expr", [expr(value)]),
        S::Assign { targets, value } => node("Assign", [list(targets, target), expr(value)]),
        S::AugAssign { target: place, op, value } => {
            node("AugAssign", [target(place), operator(op), expr(value)])
        }
        S::AnnAssign { target: place, annotation, value } => {
            node("AnnAssign", [target(place), expr(annotation), maybe(value.as_ref())])
        }
        S::Assert { test, message } => node("Assert", [expr(test), maybe(message.as_deref())]),
        S::Pass | S::Break | S::Continue | S::Error => operator(&stmt.kind),
        S::Delete(targets) => node("Delete", [list(targets, target)]),
        S::Return(value) => node("Return", [maybe(value.as_ref())]),
        S::Raise { exception, cause } => node("Raise", [maybe(exception.as_ref()), maybe(cause.as_deref())]),
        S::Import(names) => node("Import", [list(names, alias)]),
        S::ImportFrom { level, module, names } => {
            let names = if names.is_empty() { word("[alias(* -)]") } else { list(names, alias) };
            node("ImportFrom", [optional(module.first(), |_| module.join(".")), names, level.to_string()])
        }
        S::Global(names) => node("Global", [list(names, |it| word(it))]),
        S::Nonlocal(names) => node("Nonlocal", [list(names, |it| word(it))]),
        S::TypeAlias { name, type_params, value } => {
            let name = spanned(node("Name", [word(name.kind)]), &name.span);
            node("TypeAlias", [name, list(type_params, type_param), expr(value)])
        }
        S::If { branches, otherwise } => {
            let nest =
                |rest, (test, body): &(_, _)| format!("[{}]", node("If", [expr(test), suite(body), rest]));
            let nested = branches.iter().rev().fold(clause(otherwise), nest);
            word(&nested[1..nested.len() - 1])
        }
        S::While { test, body, otherwise } => node("While", [expr(test), suite(body), clause(otherwise)]),
        S::For(it) => node(
            &kind(it.is_async, "For"),
            [target(&it.target), expr(&it.iter), suite(&it.body), clause(&it.otherwise)],
        ),
        S::Try(it) => {
            let kind = if it.handlers.iter().any(|it| it.is_group) { "TryStar" } else { "Try" };
            node(
                kind,
                [suite(&it.body), list(&it.handlers, handler), clause(&it.otherwise), clause(&it.finally)],
            )
        }
        S::With { is_async, items, body } => {
            let item =
                |it: &WithItem| node("withitem", [expr(&it.context), optional(it.target.as_ref(), target)]);
            node(&kind(*is_async, "With"), [list(items, item), suite(body)])
        }
        S::Match { subject, cases } => {
            let case = |it: &Case| {
                node("match_case", [pattern(&it.pattern), maybe(it.guard.as_ref()), suite(&it.body)])
            };
            node("Match", [expr(subject), list(cases, case)])
        }
        S::FunctionDef(it) => {
            let (decorators, type_params) = (list(&it.decorators, expr), list(&it.type_params, type_param));
            let (parameters, returns) = (parameters(&it.parameters), maybe(it.returns.as_ref()));
            node(
                &kind(it.is_async, "FunctionDef"),
                [word(it.name), parameters, suite(&it.body), decorators, returns, type_params],
            )
        }
        S::ClassDef(it) => {
            let (decorators, type_params) = (list(&it.decorators, expr), list(&it.type_params, type_param));
            node(
                "ClassDef",
                [word(it.name), arguments(&it.arguments), suite(&it.body), decorators, type_params],
            )
        }
    }
}

fn handler(handler: &Handler) -> String {
    let (class, name) = handler.caught.as_ref().map_or((None, None), |(class, name)| (Some(class), *name));
    node("ExceptHandler", [maybe(class), optional(name, word), suite(&handler.body)])
}

fn type_param(param: &Node<TypeParam>) -> String {
    match &param.kind {
        TypeParam::TypeVar { name, bound, default } => {
            node("TypeVar", [word(name), maybe(bound.as_ref()), maybe(default.as_ref())])
        }
        TypeParam::TypeVarTuple { name, default } => {
            node("TypeVarTuple", [word(name), maybe(default.as_ref())])
        }
        TypeParam::ParamSpec { name, default } => node("ParamSpec", [word(name), maybe(default.as_ref())]),
    }
}

fn parameters(all: &Parameters) -> String {
    let arg = |it: &Parameter| node("arg", [word(it.kind.name), maybe(it.kind.annotation.as_deref())]);
    let positional = all.positional_only.iter().chain(&all.positional);
    let fields = [
        list(&all.positional_only, arg),
        list(&all.positional, arg),
        optional(all.star.as_deref(), arg),
        list(&all.keyword_only, arg),
        list(&all.keyword_only, |it| maybe(it.kind.default.as_deref())),
        optional(all.double_star.as_deref(), arg),
        list(positional.filter_map(|it| it.kind.default.as_deref()), expr),
    ];
    node("arguments", fields)
}

/// Two fields: the positional ones and the keywords.
fn arguments(all: &[Argument]) -> String {
    let (mut positional, mut keywords) = (Vec::new(), Vec::new());
    for argument in all {
        match argument {
            Argument::Positional(value) => positional.push(expr(value)),
            Argument::Keyword(name, value) => keywords.push(node("keyword", [word(name), expr(value)])),
            Argument::DoubleStarred(value) => keywords.push(node("keyword", [word("-"), expr(value)])),
        }
    }
    format!("[{}] [{}]", positional.join(" "), keywords.join(" "))
}

fn target(it: &Target) -> String {
    let text = match &it.kind {
        T::Name(name) => node("Name", [word(name)]),
        T::Attribute(object, name) => node("Attribute", [expr(object), word(name)]),
        T::Subscript(object, key) => node("Subscript", [expr(object), expr(key)]),
        T::Starred(inner) => node("Starred", [target(inner)]),
        T::Tuple(all) => node("Tuple", [list(all, target)]),
        T::List(all) => node("List", [list(all, target)]),
    };
    spanned(text, &it.span)
}

fn pattern(it: &Pattern) -> String {
    match &it.kind {
        P::Value(Node { kind: E::None, .. }) => node("MatchSingleton", [word("-")]),
        P::Value(Node { kind: kind @ (E::True | E::False), .. }) => node("MatchSingleton", [operator(kind)]),
        P::Value(value) => node("MatchValue", [expr(value)]),
        P::Capture(name) => node("MatchAs", [word("-"), word(name)]),
        P::Wildcard => word("MatchAs(- -)"),
        P::Star(name) => node("MatchStar", [optional(*name, word)]),
        P::As(inner, name) => node("MatchAs", [pattern(inner), word(name)]),
        P::Or(all) => node("MatchOr", [list(all, pattern)]),
        P::Sequence(all) => node("MatchSequence", [list(all, pattern)]),
        P::Mapping { items, rest } => node(
            "MatchMapping",
            [list(items, |it| expr(&it.0)), list(items, |it| pattern(&it.1)), optional(*rest, word)],
        ),
        P::Class { class, positional, keywords } => {
            let (names, values) = (list(keywords, |it| word(it.0)), list(keywords, |it| pattern(&it.1)));
            node("MatchClass", [expr(class), list(positional, pattern), names, values])
        }
    }
}

fn expr(it: &Expr) -> String {
    let constant = |kind: &str| node("Constant", [word(kind)]);
    let text = match &it.kind {
        E::Group(inner) => return expr(inner),
        E::Chain(first, steps) => return steps.iter().fold(expr(first), step),
        E::Name(name) => node("Name", [word(name)]),
        E::None | E::True | E::False | E::Error => constant(&operator(&it.kind)),
        E::Ellipsis => constant("ellipsis"),
        E::Number(text) if text.ends_with(['j', 'J']) => constant("complex"),
        E::Number(text) if text.contains(['.', 'e', 'E']) && !text.contains(['x', 'X']) => constant("float"),
        E::Number(_) => constant("int"),
        E::Strings(parts) if parts.iter().any(|part| matches!(part, StringPart::Formatted(..))) => {
            let pieces = parts.iter().flat_map(|part| match part {
                StringPart::Plain(_) => &[][..],
                StringPart::Formatted(_, pieces) => pieces,
            });
            node("JoinedStr", [fields(&pieces.collect::<Vec<_>>())])
        }
        E::String(_) | E::Strings(_) => constant("str"),
        E::Bytes(_) => constant("bytes"),
        E::Tuple(all) => node("Tuple", [list(all, expr)]),
        E::List(all) => node("List", [list(all, expr)]),
        E::Set(all) => node("Set", [list(all, expr)]),
        E::Dict(all) => node("Dict", [list(all, |it| maybe(it.0.as_ref())), list(all, |it| expr(&it.1))]),
        E::Generator(it) => node("GeneratorExp", [expr(&it.item), list(&it.clauses, for_clause)]),
        E::ListComp(it) => node("ListComp", [expr(&it.item), list(&it.clauses, for_clause)]),
        E::SetComp(it) => node("SetComp", [expr(&it.item), list(&it.clauses, for_clause)]),
        E::DictComp(it) => {
            node("DictComp", [expr(&it.item.0), expr(&it.item.1), list(&it.clauses, for_clause)])
        }
        E::Slice(parts) => node("Slice", parts.each_ref().map(|part| maybe(part.as_ref()))),
        E::Unary(op, value) => node("UnaryOp", [operator(op), expr(value)]),
        E::Compare(first, rest) => {
            node("Compare", [expr(first), list(rest, |it| operator(it.0)), list(rest, |it| expr(&it.1))])
        }
        E::Bool(op, all) => node("BoolOp", [operator(op), list(all, expr)]),
        E::Conditional(parts) => node("IfExp", [1, 0, 2].map(|at| expr(&parts[at]))),
        E::Lambda(all, body) => node("Lambda", [parameters(all), expr(body)]),
        E::Named(name, value) => {
            let span = it.span.start..it.span.start + name.len();
            node("NamedExpr", [spanned(node("Name", [word(name)]), &span), expr(value)])
        }
        E::Starred(value) => node("Starred", [expr(value)]),
        E::Await(value) => node("Await", [expr(value)]),
        E::Yield(value) => node("Yield", [maybe(value.as_deref())]),
        E::YieldFrom(value) => node("YieldFrom", [expr(value)]),
    };
    spanned(text, &it.span)
}

fn step(before: String, step: &Node<Step>) -> String {
    let text = match &step.kind {
        Step::Attribute(name) => node("Attribute", [before, word(name)]),
        Step::Subscript(key) => node("Subscript", [before, expr(key)]),
        Step::Call(all) => node("Call", [before, arguments(all)]),
        Step::Binary(op, right) => node("BinOp", [before, operator(op), expr(right)]),
    };
    spanned(text, &step.span)
}

fn for_clause(it: &ForClause) -> String {
    let is_async = u8::from(it.is_async).to_string();
    node("comprehension", [target(&it.target), expr(&it.iter), list(&it.conditions, expr), is_async])
}

fn fields(pieces: &[&Piece]) -> String {
    let found =
        pieces.iter().filter_map(|piece| if let Piece::Field(field) = piece { Some(field) } else { None });
    list(found, |it| {
        let implied = (it.shows_source && it.format.is_none()).then_some("!r");
        let conversion = optional(it.conversion.or(implied), |text| word(&text[1..]));
        let format = optional(it.format.as_ref(), |pieces| fields(&pieces.iter().collect::<Vec<_>>()));
        node("Field", [expr(&it.value), conversion, format])
    })
}
