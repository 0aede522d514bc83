//! What the grammar's actions build their values with. Nothing here can fail.

use super::ast::*;
use std::ops::Range;

impl<'a> Expr<'a> {
    /// `span` is that of the result.
    pub fn then(self, step: Step<'a>, span: Range<usize>) -> Self {
        let step = step.at(span.clone());
        match self.kind {
            ExprKind::Chain(first, mut steps) => {
                steps.push(step);
                ExprKind::Chain(first, steps).at(span)
            }
            _ => ExprKind::Chain(Box::new(self), vec![step]).at(span),
        }
    }

    pub fn binary(self, op: BinOp, right: Self) -> Self {
        let span = self.span.start..right.span.end;
        self.then(Step::Binary(op, Box::new(right)), span)
    }

    /// `a or b or c` is one node.
    pub fn boolean(self, op: BoolOp, right: Self) -> Self {
        let span = self.span.start..right.span.end;
        match self.kind {
            ExprKind::Bool(same, mut operands) if same == op => {
                operands.push(right);
                ExprKind::Bool(op, operands).at(span)
            }
            _ => ExprKind::Bool(op, vec![self, right]).at(span),
        }
    }
}

impl<'a> ExprKind<'a> {
    pub fn strings(first: StringPart<'a>, rest: Vec<StringPart<'a>>) -> Self {
        match first {
            StringPart::Plain(text) if rest.is_empty() => Self::String(text),
            _ => Self::Strings(prepend(first, Some(rest))),
        }
    }
}

impl<'a> Parameter<'a> {
    pub fn new(name: &'a str, annotation: Option<Expr<'a>>, span: Range<usize>) -> Self {
        ParameterParts { name, annotation: annotation.map(Box::new), default: None }.at(span)
    }

    pub fn with_default(mut self, default: Expr<'a>) -> Self {
        self.kind.default = Some(Box::new(default));
        self
    }
}

impl<'a> WithItem<'a> {
    /// `with (a, b):` reads both as two items and as one tuple. Python takes the items, if all can be.
    pub fn unpack_lone_tuple(mut items: Vec<Self>) -> Vec<Self> {
        let can_be_item = |item: &Expr| !matches!(item.kind, ExprKind::Starred(_) | ExprKind::Named(..));
        if let [Self { context: Node { kind: ExprKind::Tuple(all), .. }, target: None }] = &mut items[..]
            && !all.is_empty()
            && all.iter().all(can_be_item)
        {
            return all.drain(..).map(|context| Self { context, target: None }).collect();
        }
        items
    }
}

pub fn prepend<T>(first: T, rest: Option<Vec<T>>) -> Vec<T> {
    let mut all = rest.unwrap_or_default();
    all.insert(0, first);
    all
}

pub fn append<T>(mut all: Vec<T>, more: Option<Vec<T>>) -> Vec<T> {
    all.extend(more.into_iter().flatten());
    all
}

/// The statements of one line, or one compound statement.
pub type Line<'a> = (Stmt<'a>, Vec<Stmt<'a>>);

pub fn add_line<'a>(mut suite: Suite<'a>, (first, mut rest): Line<'a>) -> Suite<'a> {
    suite.push(first);
    suite.append(&mut rest);
    suite
}
