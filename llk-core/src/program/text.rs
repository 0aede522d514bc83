//! A program as text, for people and for tests.
//!
//! ```text
//! list     = "(" item {list.1}            a match, a call, and a reduce by the first alternative of `list`
//! list'1(item) -> pair | item single      a part with one input and two exits; the second keeps the input
//!          = list'2 [{pair.1} => 0 | => 1]   the cases after a call, each with the exit that it takes
//! ```
//!
//! `{x.1/2}` is a reduce under two values, `e>3` an operand with the bound 3, and `@2` an operator's power.

use super::{End, Path, Proc, ProcId, Program, Step};
use crate::grammar::{Grammar, Symbol};
use llk_support::{Id, IdVec};

impl Program {
    /// One line for each path of the procedures that an entry point reaches.
    pub fn text(&self, grammar: &Grammar) -> String {
        let reachable = self.reachable();
        let mut parts = IdVec::filled(0, grammar.rules.len());
        let mut name = |(id, proc): (ProcId, &Proc)| {
            let rule = proc.output();
            if id == ProcId::of(rule) || self.starts.contains(&id) || !reachable[id] {
                return grammar.rules[rule].name.clone();
            }
            parts[rule] += 1;
            format!("{}'{}", grammar.rules[rule].name, parts[rule])
        };
        let printer = Printer { grammar, names: self.procs.iter().map(&mut name).collect() };
        let shown = self.procs.iter().filter(|&(id, _)| reachable[id] && !self.starts.contains(&id));
        shown.map(|(id, proc)| printer.procedure(id, proc)).collect()
    }
}

struct Printer<'a> {
    grammar: &'a Grammar,
    names: IdVec<ProcId, String>,
}

impl Printer<'_> {
    fn procedure(&self, id: ProcId, proc: &Proc) -> String {
        let mut text = self.names[id].clone();
        if !proc.inputs.is_empty() {
            text += &format!("({})", self.symbols(&proc.inputs));
        }
        if proc.exits.len() > 1 {
            let exits: Vec<_> = proc.exits.ids().map(|exit| self.symbols(&proc.results(exit))).collect();
            text += &format!(" -> {}", exits.join(" | "));
        }
        for (id, path) in proc.paths.iter() {
            let sign = if id.index() == 0 { '=' } else { '|' };
            let lead = if proc.paths.len() == 1 { " " } else { "\n    " };
            text += &format!("{lead}{sign} {}", self.path(proc, path));
        }
        text + "\n"
    }

    fn path(&self, proc: &Proc, path: &Path) -> String {
        let mut words: Vec<_> = path.power.iter().map(|power| format!("@{}", power.0)).collect();
        words.extend(path.steps.iter().map(|&step| self.step(step)));
        match &path.end {
            End::Return(exit) if proc.exits.len() > 1 => words.push(format!("=> {}", exit.index())),
            End::Return(_) => {}
            End::Cases(cases) => {
                let cases: Vec<_> = cases.values().map(|case| self.path(proc, case)).collect();
                words.push(format!("[{}]", cases.join(" | ")));
            }
        }
        if words.is_empty() { "()".to_owned() } else { words.join(" ") }
    }

    fn step(&self, step: Step) -> String {
        match step {
            Step::Match(token) => self.grammar.tokens[token].name.clone(),
            Step::Call(callee) => self.names[callee].clone(),
            Step::Operand { climb, bound, .. } => format!("{}>{}", self.names[climb], bound.0),
            Step::Reduce { alt, under } => {
                let rule = &self.grammar.rules[self.grammar.alts[alt].rule];
                let number = rule.alts.iter().take_while(|&&other| other != alt).count() + 1;
                let under = if under > 0 { format!("/{under}") } else { String::new() };
                format!("{{{}.{number}{under}}}", rule.name)
            }
        }
    }

    fn symbols(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.grammar.name(symbol)).collect::<Vec<_>>().join(" ")
    }
}
