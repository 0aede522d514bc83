//! What a chunk declares: its functions at any depth of statements, and its outermost locals.

use crate::lua::ast::{Block, Exp, Stat, Var};
use std::ops::Range;

pub struct Symbol {
    pub name: String,
    pub span: Range<usize>,
    pub is_function: bool,
    /// The function that holds it.
    pub container: Option<String>,
}

pub fn of(chunk: &Block, text: &str) -> Vec<Symbol> {
    let mut outline = Outline { text, symbols: Vec::new() };
    outline.block(chunk, None);
    outline.symbols
}

struct Outline<'a> {
    text: &'a str,
    symbols: Vec<Symbol>,
}

impl Outline<'_> {
    fn block(&mut self, block: &Block, container: Option<&str>) {
        for stat in &block.stats {
            match stat {
                Stat::Function { name, body } => {
                    let method = name.method.map(|method| format!(":{method}")).unwrap_or_default();
                    let last = name.method.unwrap_or(name.path[name.path.len() - 1]);
                    let written = &self.text[self.offset(name.path[0])..self.offset(last) + last.len()];
                    self.declare(name.path.join(".") + &method, written, Some(&body.body), container);
                }
                Stat::LocalFunction { name, body } => {
                    self.declare((*name).into(), name, Some(&body.body), container)
                }
                Stat::Local { names, values } => {
                    for (index, (name, _)) in names.iter().enumerate() {
                        let body = values.get(index).and_then(function_body);
                        if body.is_some() || container.is_none() {
                            self.declare((*name).into(), name, body, container);
                        }
                    }
                }
                Stat::Assign { vars, values } => {
                    for (var, value) in vars.iter().zip(values) {
                        if let (Var::Name(name) | Var::Field { name, .. }, Some(body)) =
                            (var, function_body(value))
                        {
                            self.declare((*name).into(), name, Some(body), container);
                        }
                    }
                }
                Stat::Do(body) | Stat::While { body, .. } | Stat::Repeat { body, .. } => {
                    self.block(body, container)
                }
                Stat::For(stat) => self.block(&stat.body, container),
                Stat::ForIn(stat) => self.block(&stat.body, container),
                Stat::If { branches, otherwise } => {
                    branches
                        .iter()
                        .map(|(_, body)| body)
                        .chain(otherwise)
                        .for_each(|body| self.block(body, container));
                }
                _ => {}
            }
        }
    }

    /// `word` is a slice of the text, as all the names in the tree are.
    fn offset(&self, word: &str) -> usize {
        word.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn declare(&mut self, name: String, word: &str, body: Option<&Block>, container: Option<&str>) {
        let start = self.offset(word);
        let (span, is_function) = (start..start + word.len(), body.is_some());
        self.symbols.push(Symbol {
            name: name.clone(),
            span,
            is_function,
            container: container.map(Into::into),
        });
        if let Some(body) = body {
            self.block(body, Some(&name));
        }
    }
}

fn function_body<'a>(value: &'a Exp) -> Option<&'a Block<'a>> {
    if let Exp::Function(function) = value { Some(&function.body) } else { None }
}
