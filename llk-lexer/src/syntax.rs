//! Reads a literal or a regex as an expression over sets of characters.

use super::{Fault, PatternText, Unit, lazy, regex_cost, translation};
use llk_support::define_id;
use llk_support::{Budget, FastMap, IdVec};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

define_id!(pub SetId);

/// Sorted, disjoint ranges of code points, each without its end. Never empty.
pub type CharSet = Vec<(u32, u32)>;

/// Every part of an expression matches something, so every state made from it can reach a match.
pub enum Expr {
    Set(SetId),
    Concat(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat { item: Box<Expr>, min: u32, max: Option<u32> },
}

impl Expr {
    fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Concat(items) => items.iter().all(Self::matches_empty),
            Self::Choice(items) => items.iter().any(Self::matches_empty),
            Self::Repeat { item, min, .. } => *min == 0 || item.matches_empty(),
        }
    }

    pub fn range_count(&self, sets: &IdVec<SetId, CharSet>) -> usize {
        match self {
            Self::Set(set) => sets[*set].len(),
            Self::Concat(items) | Self::Choice(items) => {
                items.iter().map(|item| item.range_count(sets)).sum()
            }
            Self::Repeat { item, .. } => item.range_count(sets),
        }
    }
}

/// Reads patterns, and keeps each distinct set of characters once.
pub struct PatternReader {
    unit: Unit,
    sets: IdVec<SetId, CharSet>,
    ids: FastMap<CharSet, SetId>,
    /// The set of one character, with or without its other cases.
    of_char: FastMap<(char, bool), SetId>,
    budget: Budget,
}

impl PatternReader {
    pub fn new(unit: Unit) -> Self {
        let budget = Budget::new(regex_cost::ALLOWANCE);
        Self { unit, sets: IdVec::new(), ids: FastMap::default(), of_char: FastMap::default(), budget }
    }

    pub fn into_sets(self) -> IdVec<SetId, CharSet> {
        self.sets
    }

    pub fn read(&mut self, text: &PatternText) -> Result<Expr, Fault> {
        let source = match text {
            PatternText::Literal { text, .. } => text,
            PatternText::Regex(source) => source.as_bytes(),
        };
        self.budget.spend(regex_cost::of_text(source)).map_err(|_| Fault::TooLarge)?;
        let expr = match text {
            PatternText::Literal { ignore_case, .. } => self.literal(source, *ignore_case),
            PatternText::Regex(source) => self.regex(source)?,
        };
        if expr.matches_empty() { Err(Fault::MatchesEmpty) } else { Ok(expr) }
    }

    /// The expression as it would match if CRLF and CR were first turned into LF. A lone `\r` stays.
    pub fn fold_line_breaks(&mut self, expr: Expr) -> Expr {
        let mut fold_all =
            |items: Vec<Expr>| items.into_iter().map(|item| self.fold_line_breaks(item)).collect();
        match expr {
            Expr::Concat(items) => Expr::Concat(fold_all(items)),
            Expr::Choice(items) => Expr::Choice(fold_all(items)),
            Expr::Repeat { item, min, max } => {
                Expr::Repeat { item: Box::new(self.fold_line_breaks(*item)), min, max }
            }
            Expr::Set(set) => {
                let (cr, lf) = (self.char('\r', false), self.char('\n', false));
                let has = |code: u32| self.sets[set].iter().any(|&(start, end)| (start..end).contains(&code));
                if has(0x0a) {
                    let pair = Expr::Concat(vec![Expr::Set(cr), Expr::Set(lf)]);
                    return Expr::Choice(vec![Expr::Set(set), Expr::Set(cr), pair]);
                } else if set == cr || !has(0x0d) {
                    return expr;
                }
                let around = |&(start, end): &(u32, u32)| [(start, end.min(0x0d)), (start.max(0x0e), end)];
                let rest =
                    self.sets[set].iter().flat_map(around).filter(|(start, end)| start < end).collect();
                Expr::Set(self.set(rest))
            }
        }
    }

    fn regex(&mut self, source: &str) -> Result<Expr, Fault> {
        let ast = translation::parse(source)?;
        regex_cost::charge(source, &ast, &mut self.budget).map_err(|_| Fault::TooLarge)?;
        let hir = translation::translate(source, &ast, self.unit)?;
        let looks = hir.properties().look_set();
        if looks.contains_anchor() {
            Err(Fault::Anchor)
        } else if !looks.is_empty() {
            Err(Fault::WordBoundary)
        } else if lazy::occurs_in(&hir) {
            Err(Fault::Lazy { instead: lazy::rewrite(source, &ast, &hir, self.unit) })
        } else {
            let expr = self.lower(&hir);
            if self.budget.left() == 0 { Err(Fault::TooLarge) } else { expr.ok_or(Fault::MatchesNothing) }
        }
    }

    fn literal(&mut self, text: &[u8], ignore_case: bool) -> Expr {
        let chars: Vec<char> = match self.unit {
            Unit::Character => String::from_utf8_lossy(text).chars().collect(),
            Unit::Byte => text.iter().map(|&byte| byte.into()).collect(),
        };
        Expr::Concat(chars.into_iter().map(|char| Expr::Set(self.char(char, ignore_case))).collect())
    }

    /// `None` matches nothing. The regex parser's nesting limit bounds the recursion.
    fn lower(&mut self, hir: &Hir) -> Option<Expr> {
        Some(match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Expr::Concat(Vec::new()),
            HirKind::Literal(literal) => self.literal(&literal.0, false),
            HirKind::Class(class) if class.is_empty() => return None,
            HirKind::Class(Class::Unicode(class)) if self.unit == Unit::Byte => self.encodings(class)?,
            HirKind::Class(Class::Unicode(class)) => Expr::Set(self.class(class)),
            HirKind::Class(Class::Bytes(class)) => {
                Expr::Set(self.set(class.iter().map(|range| bytes(range.start(), range.end())).collect()))
            }
            HirKind::Capture(capture) => self.lower(&capture.sub)?,
            HirKind::Repetition(hir::Repetition { min, max, sub, .. }) => match self.lower(sub) {
                Some(item) => Expr::Repeat { item: Box::new(item), min: *min, max: *max },
                None if *min == 0 => Expr::Concat(Vec::new()),
                None => return None,
            },
            HirKind::Concat(items) => {
                let mut flat = Vec::new();
                for item in items {
                    match self.lower(item)? {
                        Expr::Concat(inner) => flat.extend(inner),
                        other => flat.push(other),
                    }
                }
                Expr::Concat(flat)
            }
            HirKind::Alternation(items) => {
                let items: Vec<Expr> = items.iter().filter_map(|item| self.lower(item)).collect();
                if items.is_empty() {
                    return None;
                }
                Expr::Choice(items)
            }
        })
    }

    fn char(&mut self, char: char, ignore_case: bool) -> SetId {
        if let Some(&set) = self.of_char.get(&(char, ignore_case)) {
            return set;
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(char, char)]);
        if ignore_case && self.unit == Unit::Character {
            class.case_fold_simple();
        } else if ignore_case {
            let cases = [char.to_ascii_lowercase(), char.to_ascii_uppercase()];
            class = ClassUnicode::new(cases.map(|case| ClassUnicodeRange::new(case, case)));
        }
        let set = self.class(&class);
        self.of_char.insert((char, ignore_case), set);
        set
    }

    fn class(&mut self, class: &ClassUnicode) -> SetId {
        // The surrogates go with the character before them, so that they never form a class.
        let end = |last: char| if last == '\u{d7ff}' { 0xe000 } else { last as u32 + 1 };
        self.set(class.iter().map(|range| (range.start() as u32, end(range.end()))).collect())
    }

    /// The bytes that spell a member in UTF-8. `None` too once the budget is spent.
    fn encodings(&mut self, class: &ClassUnicode) -> Option<Expr> {
        let mut sequences = Vec::new();
        for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
            self.budget.spend(regex_cost::PER_ENCODING).ok()?;
            sequences.push(sequence.as_slice().iter().map(|range| bytes(range.start, range.end)).collect());
        }
        Some(self.trie(&sequences, 0))
    }

    /// Of sorted sequences that agree before `depth`. Without the sharing, `\w` would be hundreds of choices.
    fn trie(&mut self, sequences: &[Vec<(u32, u32)>], depth: usize) -> Expr {
        let (mut last_bytes, mut choices) = (CharSet::new(), Vec::new());
        for alike in sequences.chunk_by(|a, b| a[depth] == b[depth]) {
            if alike[0].len() == depth + 1 {
                last_bytes.push(alike[0][depth]);
            } else {
                let first = Expr::Set(self.set(vec![alike[0][depth]]));
                choices.push(Expr::Concat(vec![first, self.trie(alike, depth + 1)]));
            }
        }
        choices.extend((!last_bytes.is_empty()).then(|| Expr::Set(self.set(last_bytes))));
        if choices.len() == 1 { choices.remove(0) } else { Expr::Choice(choices) }
    }

    fn set(&mut self, set: CharSet) -> SetId {
        *self.ids.entry(set).or_insert_with_key(|set| self.sets.push(set.clone()))
    }
}

fn bytes(first: u8, last: u8) -> (u32, u32) {
    (first.into(), u32::from(last) + 1)
}
