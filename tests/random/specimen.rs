//! A grammar dressed, by a seed, with tokens, types, labels and actions, and its source text.

use fastrand::Rng;

use crate::lexicon::{Lexicon, Style};
use crate::probe::NAMED;
use oracle::ebnf::{Atom, Ebnf, Element, Suffix};
use oracle::grammar::Grammar;

pub struct Specimen {
    pub seed: u64,
    pub grammar: Ebnf,
    /// The expansion of `grammar`.
    pub plain: Grammar,
    /// Such as `#![strict]`.
    pub settings: String,
    /// The `pub` rules.
    pub entries: Vec<usize>,
    /// For each written production.
    pub attributes: Vec<String>,
    /// The rule that has a `#[name]`.
    pub named: Option<usize>,
    pub lexicon: Lexicon,
    /// For each written production.
    pub endings: Vec<Ending>,
    /// For each rule, whether it has `-> Value`.
    has_type: Vec<bool>,
    has_state: bool,
    /// If `recover_…` is tried too, whether each rule has an `@error` alternative.
    recovery: Option<Vec<bool>>,
}

/// How an alternative gets its value.
pub enum Ending {
    Action {
        arguments: Vec<Argument>,
        can_fail: bool,
    },
    /// No action: the default value is this element's, and the rest are left out.
    Element(usize),
    /// No action, in a rule without a type.
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Element(usize),
    Span,
    Text,
}

impl Specimen {
    pub fn new(grammar: Ebnf, seed: u64) -> Self {
        Self::in_style(grammar, seed, None)
    }

    pub fn in_style(grammar: Ebnf, seed: u64, style: Option<Style>) -> Self {
        // Not the stream that made the grammar.
        let mut rng = Rng::with_seed(!seed);
        let style = style.unwrap_or([Style::Literals, Style::Mixed, Style::Extern][rng.usize(..3)]);
        let mut specimen = Self {
            seed,
            plain: grammar.expand(),
            settings: String::new(),
            entries: vec![0],
            attributes: vec![String::new(); grammar.written()],
            lexicon: Lexicon::new(style, &grammar.tokens, &mut rng),
            endings: Vec::new(),
            has_type: grammar.rules.iter().map(|_| rng.u32(..5) > 0).collect(),
            has_state: rng.bool(),
            recovery: None,
            named: None,
            grammar,
        };
        // Some have no spans at all, since a parser that needs none may be built differently.
        let span_percent = [0, 20, 60][rng.usize(..3)];
        let ending = |production| specimen.choose_ending(production, span_percent, &mut rng);
        specimen.endings = (0..specimen.grammar.written()).map(ending).collect();
        // Tokens that overlap have no repaired text: written out, they might be read as others.
        if rng.bool() && style != Style::Overlapping {
            specimen.recovery = Some(specimen.grammar.rules.iter().map(|_| rng.u32(..3) == 0).collect());
        }
        specimen
    }

    /// Makes about one rule in four an entry point too.
    pub fn with_more_entries(mut self) -> Self {
        let mut rng = Rng::with_seed(self.seed.rotate_left(32));
        self.entries.extend((1..self.grammar.rules.len()).filter(|_| rng.u32(..4) == 0));
        self
    }

    pub fn with_name_on(self, rule: usize) -> Self {
        Self { named: Some(rule), recovery: None, ..self }
    }

    pub fn with_settings(self, settings: String) -> Self {
        Self { settings, ..self }
    }

    fn choose_ending(&self, production: usize, span_percent: u32, rng: &mut Rng) -> Ending {
        let elements = self.elements(production);
        let types: Vec<_> = elements.iter().map(|element| self.type_of(element)).collect();
        if !self.has_type(self.plain.productions[production].rule) {
            if rng.bool() {
                return Ending::Nothing;
            }
        } else if let Some(index) = types.iter().rposition(|ty| ty.as_deref() == Some("Value"))
            && rng.u32(..4) == 0
        {
            return Ending::Element(index);
        }
        let used = (0..elements.len()).filter(|&index| types[index].is_some() && rng.u32(..5) > 0);
        let mut arguments: Vec<_> = used.map(Argument::Element).collect();
        arguments
            .extend([Argument::Span, Argument::Text].into_iter().filter(|_| rng.u32(..100) < span_percent));
        Ending::Action { arguments, can_fail: rng.u32(..4) == 0 && !self.is_inline(production) }
    }

    /// Such an action may run late, so it shows in values and not in the log.
    pub fn is_inline(&self, production: usize) -> bool {
        self.grammar.rules[self.plain.productions[production].rule].is_inline
    }

    /// The elements of a written production.
    pub fn elements(&self, production: usize) -> &[Element] {
        self.grammar.rules.iter().flat_map(|rule| &rule.alternatives).nth(production).unwrap()
    }

    pub fn has_type(&self, rule: usize) -> bool {
        self.has_type[rule]
    }

    /// The indices of the elements that make a sequence's default value.
    pub fn default_parts(&self, elements: &[Element]) -> Vec<usize> {
        match elements {
            [Element { atom: Atom::Token(_), .. }] => vec![0],
            _ => (0..elements.len()).filter(|&index| !self.is_left_out(&elements[index])).collect(),
        }
    }

    fn is_left_out(&self, element: &Element) -> bool {
        match (&element.atom, &element.suffix) {
            (Atom::Token(token), Suffix::Once) => self.lexicon.entries[*token].is_literal(),
            (Atom::Rule(rule), Suffix::Once) => !self.has_type(*rule),
            _ => false,
        }
    }

    /// `None` if it holds a group whose alternatives differ in type.
    fn type_of(&self, element: &Element) -> Option<String> {
        let item = match &element.atom {
            Atom::Token(token) => self.lexicon.entries[*token].ty.to_owned(),
            Atom::Rule(rule) => if self.has_type(*rule) { "Value" } else { "()" }.to_owned(),
            Atom::Group(alternatives) => {
                let mut types = alternatives.iter().map(|elements| {
                    let parts = self.default_parts(elements).into_iter();
                    parts.map(|index| self.type_of(&elements[index])).collect::<Option<_>>().map(tuple)
                });
                let first = types.next()?;
                types.all(|other| other == first).then_some(first)??
            }
        };
        Some(match element.suffix {
            Suffix::Once => item,
            Suffix::Optional => format!("Option<{item}>"),
            Suffix::Star(_) | Suffix::Plus(_) => format!("Vec<{item}>"),
        })
    }

    /// The `grammar!` block, then `entry0`, `entry1`, … for [`crate::probe::serve`].
    pub fn source(&self) -> String {
        let (state, state_argument) =
            if self.has_state { ("(log: &mut Log)", ", &mut Log") } else { ("", "") };
        let tokens = if self.lexicon.style == Style::Extern { ", words(input)" } else { "" };
        let mut source = format!("llk::grammar! {{\n    {} grammar G{state};\n", self.settings);
        source += &format!("    {}\n", self.lexicon.declarations());
        for rule in 0..self.grammar.rules.len() {
            if self.named == Some(rule) {
                source += &format!("    #[name = {NAMED:?}]\n");
            }
            source += &self.rule_source(rule);
        }
        source += "}\n";
        for (number, &rule) in self.entries.iter().enumerate() {
            let name = &self.grammar.rules[rule].name;
            let arguments = format!("input{tokens}{state_argument}");
            source += &format!(
                "pub fn entry{number}(request: &Request) -> Observation {{ let input = request.input.as_str(); \
                 let tree = G::tree_{name}(input{tokens}); \
                 #[allow(unused_mut)] let mut seen = observe(request, G::parse_{name}({arguments}), &tree); {} seen }}\n",
                self.recovery_check(name, &arguments)
            );
        }
        source
    }

    fn recovery_check(&self, name: &str, arguments: &str) -> String {
        if self.recovery.is_none() {
            return String::new();
        }
        let texts: Vec<_> = self.lexicon.entries.iter().map(|entry| (&entry.spelling, &entry.text)).collect();
        let is_place = |argument: &Argument| !matches!(argument, Argument::Element(_));
        let sees_places = (self.endings.iter()).any(
            |ending| matches!(ending, Ending::Action { arguments, .. } if arguments.iter().any(is_place)),
        );
        format!(
            "crate::recovery::Recovery {{ recover: |input| G::recover_{name}({arguments}), \
             parse: |input| G::parse_{name}({arguments}), texts: &{texts:?}, sees_places: {sees_places} }}\
             .check(&tree, &mut seen);"
        )
    }

    fn rule_source(&self, rule: usize) -> String {
        let inline = if self.grammar.rules[rule].is_inline { "#[inline] " } else { "" };
        let visibility = if self.entries.contains(&rule) { "pub " } else { "" };
        let ty = if self.has_type(rule) { " -> Value" } else { "" };
        let mut alternatives: Vec<_> = self
            .plain
            .productions_of(rule)
            .map(|(production, _)| self.alternative_source(production))
            .collect();
        if self.recovery.as_ref().is_some_and(|has_error| has_error[rule]) {
            let end = if self.has_type(rule) { "" } else { ";" };
            alternatives.insert(rule % alternatives.len(), format!("@error {{ Log.act(0, &[]){end} }}"));
        }
        format!(
            "    {inline}{visibility}{}{ty}\n        = {};\n",
            self.plain.rules[rule],
            alternatives.join("\n        | ")
        )
    }

    fn alternative_source(&self, production: usize) -> String {
        let ending = &self.endings[production];
        let mut words = vec![self.attributes[production].clone()];
        for (index, element) in self.elements(production).iter().enumerate() {
            let label = match ending {
                Ending::Action { arguments, .. } if arguments.contains(&Argument::Element(index)) => {
                    format!("x{index}:")
                }
                Ending::Element(kept) if index != *kept && !self.is_left_out(element) => "_:".to_owned(),
                _ => String::new(),
            };
            let spell_token = |token: usize| self.lexicon.entries[token].spelling.clone();
            words.push(label + &self.grammar.spell_with(element, &spell_token));
        }
        if words.len() == 1 {
            words.push("()".to_owned());
        }
        if let Ending::Action { arguments, can_fail } = ending {
            words.extend(arguments.contains(&Argument::Span).then(|| "span:@span".to_owned()));
            words.extend(arguments.contains(&Argument::Text).then(|| "text:@text".to_owned()));
            words.push(self.action_source(production, arguments, *can_fail));
        }
        words.join(" ").trim_start().to_owned()
    }

    fn action_source(&self, production: usize, arguments: &[Argument], can_fail: bool) -> String {
        let reference = |argument: &Argument| match argument {
            Argument::Element(index) => format!("&x{index}"),
            Argument::Span => "&span".to_owned(),
            Argument::Text => "&text".to_owned(),
        };
        let arguments = arguments.iter().map(reference).collect::<Vec<_>>().join(", ");
        let log = if self.has_state { "log" } else { "Log" };
        let (method, question) = if can_fail {
            ("try_act", "?")
        } else if self.is_inline(production) {
            ("unlogged", "")
        } else {
            ("act", "")
        };
        let end = if self.has_type(self.plain.productions[production].rule) { "" } else { ";" };
        format!("{{ {log}.{method}({}, &[{arguments}]){question}{end} }}", production + 1)
    }
}

/// `()`, the one part, or a tuple, as a type or as `Debug` shows a value.
pub fn tuple(parts: Vec<String>) -> String {
    if let [part] = &parts[..] { part.clone() } else { format!("({})", parts.join(", ")) }
}
