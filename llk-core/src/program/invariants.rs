//! What holds of a program after every stage. Tests check it, since the macro is always built with
//! debug assertions on and users would pay for them.

use super::{End, Path, Proc, ProcKind, Program, Step};
use crate::grammar::{Grammar, Symbol, TokenId};
use llk_support::Id;

impl Program {
    /// Runs each reachable path over the symbols of the value stack. Every step must find what it
    /// takes, and every exit what it promises. The error says which procedure is wrong, and how.
    pub fn check(&self, grammar: &Grammar) -> Result<(), String> {
        let reachable = self.reachable();
        for (id, proc) in self.procs.iter().filter(|&(id, _)| reachable[id]) {
            self.check_procedure(grammar, proc).map_err(|fault| {
                format!("procedure {} of `{}` {fault}", id.index(), grammar.rules[proc.output()].name)
            })?;
        }
        Ok(())
    }

    fn check_procedure(&self, grammar: &Grammar, proc: &Proc) -> Result<(), String> {
        if proc.paths.is_empty() {
            return Err("has no path".to_owned());
        }
        if proc.exits.values().all(|exit| exit.kept > 0) {
            return Err("takes an input that no exit uses".to_owned());
        }
        for path in proc.paths.values() {
            if path.power.is_some() && proc.kind != ProcKind::Tail {
                return Err("has a power, and is no operator loop".to_owned());
            }
            self.check_path(grammar, proc, path, proc.inputs.clone())?;
        }
        Ok(())
    }

    fn check_path(
        &self,
        grammar: &Grammar,
        proc: &Proc,
        path: &Path,
        mut stack: Vec<Symbol>,
    ) -> Result<(), String> {
        for (at, &step) in
            path.steps.iter().enumerate().filter(|&(_, &step)| step != Step::Match(TokenId::END))
        {
            let (taken, under, made) = self.effect(grammar, step);
            let end = stack.len().checked_sub(under).filter(|&end| stack[..end].ends_with(taken));
            let end = end.ok_or_else(|| format!("does {step:?} on the values {stack:?}"))?;
            if matches!(made, Symbol::Rule(rule) if under > 0 && !grammar.may_end_late(rule)) {
                return Err(format!("runs the action of {step:?} late"));
            }
            let Some(callee) = step.runs().map(|callee| &self.procs[callee]).filter(|it| it.exits.len() > 1)
            else {
                stack.splice(end - taken.len()..end, [made]);
                continue;
            };
            return match &path.end {
                End::Cases(cases) if at + 1 == path.steps.len() && cases.len() == callee.exits.len() => {
                    cases.iter().try_for_each(|(exit, case)| {
                        let below = &stack[..end - taken.len()];
                        self.check_path(grammar, proc, case, [below, &callee.results(exit)].concat())
                    })
                }
                _ => Err(format!("lacks a case for each exit of {step:?}")),
            };
        }
        match path.end {
            End::Return(exit) if stack == proc.results(exit) => Ok(()),
            End::Return(exit) => Err(format!("returns {stack:?} by the exit {:?}", proc.exits[exit])),
            End::Cases(_) => Err("has cases after no call with several exits".to_owned()),
        }
    }
}
