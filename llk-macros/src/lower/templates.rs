//! Finds the templates whose uses never end: those that hand a parameter back to themselves,
//! through any others, inside a larger argument.

use llk_support::define_id;
use llk_support::{Id, IdVec, graph};

use super::names::{Meaning, Names};
use crate::report::Report;
use crate::syntax::ast::{Atom, Binding, Name, Rule, Source};

define_id! {
    /// One parameter of one template.
    ParameterId
}

/// A parameter that is part of an argument.
struct ParameterEdge<'a> {
    from: ParameterId,
    to: ParameterId,
    /// The argument is more than the parameter.
    grows: bool,
    user: &'a Rule,
    parameter: &'a Name,
    template: &'a Name,
}

/// For each of [`Source::rules`], whether it must not be expanded.
pub fn find_endless(source: &Source, names: &Names, report: &mut Report) -> Vec<bool> {
    let (mut owners, mut firsts) = (IdVec::<ParameterId, usize>::new(), Vec::new());
    for (index, rule) in source.rules.iter().enumerate() {
        firsts.push(owners.len());
        for _ in &rule.parameters {
            owners.push(index);
        }
    }
    let flows = flows(source, names, &firsts);
    let mut edges = IdVec::filled(Vec::new(), owners.len());
    flows.iter().for_each(|flow| edges[flow.from].push(flow.to));
    let cycles = graph::components(&edges);
    let mut is_endless = vec![false; source.rules.len()];
    for flow in flows.iter().filter(|flow| flow.grows && cycles.of[flow.from] == cycles.of[flow.to]) {
        if !is_endless[owners[flow.from]] {
            report.error(flow.template.span(), endless(flow));
        }
        cycles.members[cycles.of[flow.from]].iter().for_each(|&member| is_endless[owners[member]] = true);
    }
    is_endless
}

fn flows<'a>(source: &'a Source, names: &Names, firsts: &[usize]) -> Vec<ParameterEdge<'a>> {
    let mut flows = Vec::new();
    for (index, user) in source.rules.iter().enumerate().filter(|(_, rule)| !rule.parameters.is_empty()) {
        user.walk(&mut |atom| {
            let Atom::Use { name: template, arguments } = atom else { return };
            let Some(Meaning::Rule(used)) = names.meaning(&template.text) else { return };
            if user.parameter(template).is_some() || source.rules[used].parameters.len() != arguments.len() {
                return;
            }
            for (position, argument) in arguments.iter().enumerate() {
                argument.walk(&mut |inner| {
                    let Atom::Use { name: parameter, .. } = inner else { return };
                    let Some(own) = user.parameter(parameter) else { return };
                    let (from, to) =
                        (ParameterId::new(firsts[index] + own), ParameterId::new(firsts[used] + position));
                    let grows = !std::ptr::eq(without_parentheses(argument), inner);
                    flows.push(ParameterEdge { from, to, grows, user, parameter, template });
                });
            }
        });
    }
    flows
}

fn without_parentheses(mut atom: &Atom) -> &Atom {
    while let Atom::Group { alternatives, .. } = atom
        && let [only] = alternatives.as_slice()
        && let [element] = only.elements.as_slice()
        && only.prefer.is_none()
        && element.suffix.is_none()
        && matches!(element.binding, Binding::None)
    {
        atom = &element.atom;
    }
    atom
}

fn endless(flow: &ParameterEdge) -> String {
    let (user, parameter) = (&flow.user.name.text, &flow.parameter.text);
    format!(
        "the template `{user}` expands without end: \
         each use leads to another with a larger argument for `{parameter}`\n\
         help: where a template comes back to itself, pass `{parameter}` on unchanged"
    )
}
