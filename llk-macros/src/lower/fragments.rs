//! Writes out each `(?&NAME)` in a regex as the fragment of that name.

use std::ops::Range;

use llk_lexer::{Fault, References};
use llk_support::define_id;
use llk_support::{FastMap, IdVec, graph};

use crate::report::{Report, line_of};
use crate::spelling::{nearest, printable};
use crate::syntax::ast::{Fragment, Source, Text, TextStyle};

/// The most bytes that references may stand for in all. Each fragment can double the length of the last.
const WRITTEN_OUT: usize = 1_000_000;

define_id! {
    /// An index in `Source::fragments`.
    FragmentId
}

/// A reference's bytes in its regex, and what it refers to.
type FragmentUse = (Range<usize>, FragmentId);

pub struct Fragments<'a> {
    source: &'a Source,
    ids: FastMap<&'a str, FragmentId>,
    references: References,
    /// Each as one group, or `None` after a mistake.
    groups: IdVec<FragmentId, Option<String>>,
    /// For each, those that it refers to.
    edges: IdVec<FragmentId, Vec<FragmentId>>,
    used_by_tokens: Vec<FragmentId>,
    /// `None` once the limit has been reported.
    room: Option<usize>,
}

impl<'a> Fragments<'a> {
    pub fn new(source: &'a Source, report: &mut Report) -> Self {
        let declared: IdVec<FragmentId, &Fragment> = source.fragments.iter().collect();
        let mut fragments = Self {
            source,
            ids: ids(&declared, report),
            references: References::default(),
            groups: IdVec::filled(None, declared.len()),
            edges: IdVec::new(),
            used_by_tokens: Vec::new(),
            room: Some(WRITTEN_OUT),
        };
        let uses: IdVec<FragmentId, Option<Vec<FragmentUse>>> =
            declared.values().map(|fragment| fragments.uses(fragment.pattern.as_ref()?, report)).collect();
        fragments.edges =
            uses.values().map(|uses| uses.iter().flatten().map(|&(_, id)| id).collect()).collect();

        let components = graph::components(&fragments.edges);
        for members in &components.members {
            let id = members[0];
            if components.cyclic[id] {
                report.error(
                    declared[id].name.span(),
                    recursive(members.iter().map(|&member| declared[member])),
                );
            } else if let (Some(text), Some(uses)) = (&declared[id].pattern, &uses[id]) {
                let regex = match text.style {
                    TextStyle::Raw => fragments.write_out(text, uses, report),
                    _ => Some(References::literal(text.bytes(), source.settings.ignore_case.is_some())),
                };
                fragments.groups[id] = regex.map(|regex| References::group(&regex));
            }
        }
        fragments
    }

    /// The regex without references, or `None` after a mistake, which has been reported.
    pub fn expand(&mut self, regex: &Text, report: &mut Report) -> Option<String> {
        if !References::may_occur_in(&regex.value) {
            return Some(regex.value.clone());
        }
        let uses = self.uses(regex, report)?;
        self.used_by_tokens.extend(uses.iter().map(|&(_, id)| id));
        self.write_out(regex, &uses, report)
    }

    /// For when all regexes have been expanded.
    pub fn warn_of_unused(self, report: &mut Report) {
        if self.source.allow_unused || report.has_errors() {
            return;
        }
        let declared = || self.source.fragments.iter().zip(self.edges.ids());
        let allowed = declared().filter(|(fragment, _)| fragment.allow_unused).map(|(_, id)| id);
        let is_used = graph::reachable(&self.edges, allowed.chain(self.used_by_tokens.iter().copied()));
        for (Fragment { name, .. }, _) in declared().filter(|&(_, id)| !is_used[id]) {
            let message = format!(
                "the fragment `{0}` is never used\n\
                 help: write `(?&{0})` in a token's regex, or remove it; to keep it, put `#[allow(unused)]` before it",
                name.text
            );
            report.warning(name.span(), message);
        }
    }

    fn uses(&mut self, text: &Text, report: &mut Report) -> Option<Vec<FragmentUse>> {
        if text.style != TextStyle::Raw {
            return Some(Vec::new());
        }
        let found =
            self.references.find(&text.value).map_err(|fault| report.error(text.span, invalid(text, &fault)));
        let mut resolve = |reference: Range<usize>| {
            let name = References::name(&text.value, reference.clone());
            let id = self.ids.get(name).copied();
            if id.is_none() && !self.source.passed_over.contains(name) {
                report.error(text.span, self.unknown(name));
            }
            Some((reference, id?))
        };
        let uses: Vec<_> = found.ok()?.into_iter().map(&mut resolve).collect();
        uses.into_iter().collect()
    }

    fn write_out(&mut self, text: &Text, uses: &[FragmentUse], report: &mut Report) -> Option<String> {
        let (mut regex, mut copied) = (String::new(), 0);
        for (reference, id) in uses {
            let group = self.groups[*id].as_ref()?;
            self.room = self.room?.checked_sub(group.len());
            if self.room.is_none() {
                let message = format!(
                    "the fragments are too large: written out, they take more than {WRITTEN_OUT} bytes\n\
                     help: use a repetition in place of a fragment that is written many times"
                );
                report.error(text.span, message);
                return None;
            }
            regex.extend([&text.value[copied..reference.start], group]);
            copied = reference.end;
        }
        Some(regex + &text.value[copied..])
    }

    fn unknown(&self, name: &str) -> String {
        let is_token =
            self.source.tokens.iter().any(|item| item.name.as_ref().is_some_and(|token| token.text == name));
        let advice =
            match nearest(name, self.source.fragments.iter().map(|fragment| fragment.name.text.as_str())) {
                _ if is_token => {
                    "a regex cannot refer to a token; put what the two share in a `fragment`".to_owned()
                }
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("declare it: `fragment {name} = r\"…\";`"),
            };
        format!("unknown fragment `{name}`\nhelp: {advice}")
    }
}

fn ids<'a>(declared: &IdVec<FragmentId, &'a Fragment>, report: &mut Report) -> FastMap<&'a str, FragmentId> {
    let mut ids = FastMap::default();
    for (id, Fragment { name, .. }) in declared.iter().map(|(id, &fragment)| (id, fragment)) {
        let first: FragmentId = *ids.entry(name.text.as_str()).or_insert(id);
        if first != id {
            let line = line_of(declared[first].name.span());
            let message =
                format!("the fragment `{}` is already declared on line {line}\nhelp: rename one", name.text);
            report.error(name.span(), message);
        }
    }
    ids
}

fn recursive<'a>(cycle: impl Iterator<Item = &'a Fragment>) -> String {
    let names: Vec<_> = cycle.take(4).map(|fragment| format!("`{}`", fragment.name.text)).collect();
    let through =
        if names.len() > 1 { format!(", through {}", names[1..].join(" and ")) } else { String::new() };
    format!(
        "the fragment {} refers to itself{through}\n\
         help: a regex cannot nest; use a repetition, a rule or a scanner function",
        names[0]
    )
}

fn invalid(text: &Text, fault: &Fault) -> String {
    match fault {
        Fault::BadRegex { cause, part } => {
            let place = text.value.get(..part.start).unwrap_or_default().chars().count() + 1;
            format!("this regex is not valid: {}\nnote: at character {place}", printable(cause))
        }
        Fault::LookAround => {
            "a token's regex cannot look ahead or behind\nhelp: use a scanner function".to_owned()
        }
        _ => "this regex is too large\nhelp: large Unicode classes count for much, above all under `(?i)`"
            .to_owned(),
    }
}
