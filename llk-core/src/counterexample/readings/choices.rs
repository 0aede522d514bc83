//! The choice, in the grammar as written, on which two readings differ.
//!
//! A reading is taken as a person reads it, from left to right. A left-recursive rule starts with
//! its innermost alternative and then, as a list does, either goes on or ends.

use super::Reading;
use crate::check::Use;
use crate::grammar::{AltId, Grammar, RuleId, Symbol};
use llk_support::graph::{self, Components};

/// What one reading does at the choice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WayTaken {
    pub action: ParserAction,
    pub alt: AltId,
    /// If `alt` belongs to a piece: the symbols that lead to it, from a written alternative.
    pub route: Vec<Use>,
    /// If the choice reads no token: likewise the symbols that lead to what reads the next one.
    pub follower: Vec<Use>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParserAction {
    /// Starts the alternative.
    Takes,
    /// Makes what has been read the first symbol of the alternative.
    GoesOn,
    /// Has read the alternative and adds nothing to it.
    Ends,
}

impl WayTaken {
    /// The written alternative in which the choice falls.
    pub fn written(&self) -> AltId {
        self.route.first().map_or(self.alt, |outer| outer.alt)
    }

    /// The number of symbols of the operator that it reads, if it reads one.
    pub fn operator_length(&self, grammar: &Grammar) -> Option<usize> {
        let alt = &grammar.alts[self.alt];
        alt.precedence.filter(|_| self.is_greedy(grammar)).map(|_| alt.symbols.len())
    }

    /// Whether it reads the next token itself.
    pub fn is_greedy(&self, grammar: &Grammar) -> bool {
        self.action != ParserAction::Ends && !grammar.alts[self.alt].symbols.is_empty()
    }
}

/// Compares readings of one grammar.
pub struct Contrast<'g> {
    grammar: &'g Grammar,
    /// Of the graph that leads from each rule to those that its alternatives start with.
    left: Components<RuleId>,
}

#[derive(Clone, Copy)]
struct ChoiceEvent {
    offset: usize,
    decision: Decision,
    action: ParserAction,
    alt: AltId,
    node: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Decision {
    Start(RuleId),
    /// Whether to go on, in this left-recursive component.
    After(usize),
}

impl ChoiceEvent {
    fn is_like(&self, other: &Self) -> bool {
        (self.offset, self.decision, self.action) == (other.offset, other.decision, other.action)
            && (self.action == ParserAction::Ends || self.alt == other.alt)
    }
}

impl<'g> Contrast<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let first_rule = |&alt: &AltId| match grammar.alts[alt].symbols.first() {
            Some(&Symbol::Rule(rule)) => Some(rule),
            _ => None,
        };
        let edges = grammar.rules.values().map(|rule| rule.alts.iter().filter_map(first_rule).collect());
        Self { grammar, left: graph::components(&edges.collect()) }
    }

    /// One rule that stands for all those which are left-recursive through `rule`.
    pub fn family(&self, rule: RuleId) -> RuleId {
        self.left.members[self.left.of[rule]][0]
    }

    /// The differing choice nearest before the offset `fork`, or without one the first, and its offset.
    pub fn choices(&self, readings: &[Reading; 2], fork: Option<usize>) -> Option<([WayTaken; 2], usize)> {
        let events = [self.events(&readings[0]), self.events(&readings[1])];
        let from = |offset| {
            [0, 1].map(|side| &events[side][events[side].partition_point(|it| it.offset < offset)..])
        };
        let at_offset = |offset| {
            let rests = difference(from(offset), offset)?;
            (rests[0][0].decision == rests[1][0].decision).then_some(rests)
        };
        let nearest = fork.and_then(|fork| (0..=fork).rev().find_map(at_offset));
        let rests = nearest.or_else(|| difference(from(0), usize::MAX))?;
        let telling = rests.map(|rest| self.telling(rest));
        let chosen = if telling[0].is_like(&telling[1]) { rests.map(|rest| rest[0]) } else { telling };
        Some(([0, 1].map(|side| self.choice(&readings[side], chosen[side])), chosen[0].offset))
    }

    /// Looks past alternatives such as `prefixexp = call`, which only lead to the one that reads on.
    fn telling(&self, events: &[ChoiceEvent]) -> ChoiceEvent {
        let only_leads_on = |pair: &&[ChoiceEvent]| {
            pair[0].action == ParserAction::GoesOn
                && self.grammar.alts[pair[0].alt].symbols.len() == 1
                && pair[1].decision == pair[0].decision
        };
        events[events.windows(2).take_while(only_leads_on).count()]
    }

    fn choice(
        &self,
        reading: &Reading,
        ChoiceEvent { action, alt, node, offset, .. }: ChoiceEvent,
    ) -> WayTaken {
        let route = if self.grammar.is_written(alt) { Vec::new() } else { reading.route(self.grammar, node) };
        let reads_nothing = reading.nodes[node].tokens.end == offset;
        let mut later = reading.nodes[node].end..reading.nodes.len();
        let next = later.find(|&later| {
            let is_beside = reading.nodes[later].parent.is_some_and(|(parent, _)| parent < node);
            reads_nothing && is_beside && !reading.nodes[later].tokens.is_empty()
        });
        let follower = next.map(|next| reading.route(self.grammar, next)).unwrap_or_default();
        WayTaken { action, alt, route, follower }
    }

    /// In order of offset.
    fn events(&self, reading: &Reading) -> Vec<ChoiceEvent> {
        enum Task {
            Visit(usize),
            Emit(ChoiceEvent),
        }
        let (mut events, mut tasks) = (Vec::new(), vec![Task::Visit(0)]);
        while let Some(task) = tasks.pop() {
            let mut node = match task {
                Task::Visit(node) => node,
                Task::Emit(event) => {
                    events.push(event);
                    continue;
                }
            };
            let Some(mut alt) = reading.nodes[node].alt else { continue };
            let rule = self.grammar.alts[alt].rule;
            let (after, tokens) = (Decision::After(self.left.of[rule]), &reading.nodes[node].tokens);
            if self.left.cyclic[rule] {
                tasks.push(Task::Emit(ChoiceEvent {
                    offset: tokens.end,
                    decision: after,
                    action: ParserAction::Ends,
                    alt,
                    node,
                }));
            }
            loop {
                let children: Vec<usize> = reading.children(node).collect();
                let inner = children.first().and_then(|&child| reading.nodes[child].alt);
                let inner =
                    inner.filter(|&inner| self.left.of[self.grammar.alts[inner].rule] == self.left.of[rule]);
                tasks.extend(
                    children[usize::from(inner.is_some())..].iter().rev().map(|&child| Task::Visit(child)),
                );
                let Some(inner) = inner else { break };
                let offset = reading.nodes[node + 1].tokens.end;
                tasks.push(Task::Emit(ChoiceEvent {
                    offset,
                    decision: after,
                    action: ParserAction::GoesOn,
                    alt,
                    node,
                }));
                (node, alt) = (node + 1, inner);
            }
            events.push(ChoiceEvent {
                offset: tokens.start,
                decision: Decision::Start(rule),
                action: ParserAction::Takes,
                alt,
                node,
            });
        }
        events
    }
}

/// The events from the first that differ, if both of those come at `limit` or before.
fn difference([one, other]: [&[ChoiceEvent]; 2], limit: usize) -> Option<[&[ChoiceEvent]; 2]> {
    let mut pairs = one.iter().zip(other).take_while(|(a, b)| a.offset <= limit && b.offset <= limit);
    let at = pairs.position(|(a, b)| !a.is_like(b))?;
    Some([&one[at..], &other[at..]])
}
