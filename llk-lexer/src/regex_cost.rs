//! Prices a regex before it is translated, since translation has no limit of its own.
//!
//! A step is about the time that case folding takes for one character. It visits every character
//! of a class, so `(?i)[\s\S]` alone takes a million steps.

use super::{Unit, translation};
use llk_support::{Budget, Exhausted};
use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, Flags, Visitor};
use regex_syntax::hir::{Class, HirKind};

/// The steps for all of a grammar's patterns.
pub const ALLOWANCE: usize = 20_000_000;

/// For each stretch of a class that a lexer of bytes spells in UTF-8.
pub const PER_ENCODING: usize = 100;

const PER_BYTE: usize = 50;
const PER_NAMED_CLASS: usize = 10_000;
const ALL_CHARACTERS: usize = char::MAX as usize;

pub fn of_text(source: &[u8]) -> usize {
    source.len().saturating_mul(PER_BYTE)
}

pub fn charge(source: &str, ast: &Ast, budget: &mut Budget) -> Result<(), Exhausted> {
    ast::visit(ast, Meter { source, budget, may_fold: false, ranges: 0 })
}

struct Meter<'a> {
    source: &'a str,
    budget: &'a mut Budget,
    /// Whether `(?i)` has been seen.
    may_fold: bool,
    /// The items so far in the brackets at hand. Adding one more visits them all.
    ranges: usize,
}

impl Meter<'_> {
    fn note(&mut self, flags: Option<&Flags>) {
        self.may_fold |= flags.and_then(|flags| flags.flag_state(Flag::CaseInsensitive)) == Some(true);
    }

    fn fold(&mut self, characters: usize) -> Result<(), Exhausted> {
        self.budget.spend(if self.may_fold { characters } else { 0 })
    }

    /// A class such as `\w` or `\p{Greek}`.
    fn named_class(&mut self, span: &ast::Span) -> Result<(), Exhausted> {
        self.budget.spend(PER_NAMED_CLASS)?;
        if !self.may_fold {
            return Ok(());
        }
        // `\P` folds before it negates.
        let source = self.source[span.start.offset..span.end.offset].replace("\\P", "\\p");
        let hir = translation::parse(&source)
            .and_then(|ast| translation::translate(&source, &ast, Unit::Character));
        let Ok(HirKind::Class(Class::Unicode(class))) = hir.as_ref().map(|hir| hir.kind()) else {
            return Ok(());
        };
        // Folding passes over ranges without a cased letter, such as the ideographs.
        let cased =
            class.iter().filter(|range| !matches!(range.start(), '\u{3400}'..'\u{a640}' | '\u{1f000}'..));
        self.fold(cased.map(|range| range.len()).sum())
    }
}

impl Visitor for Meter<'_> {
    type Output = ();
    type Err = Exhausted;

    fn finish(self) -> Result<(), Exhausted> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Exhausted> {
        match ast {
            Ast::Flags(set) => self.note(Some(&set.flags)),
            Ast::Group(group) => self.note(group.flags()),
            Ast::ClassBracketed(_) => self.ranges = 0,
            Ast::ClassUnicode(class) => self.named_class(&class.span)?,
            Ast::ClassPerl(_) => self.budget.spend(PER_NAMED_CLASS)?,
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Exhausted> {
        self.ranges += 1;
        self.budget.spend(self.ranges * 2)?;
        match item {
            ClassSetItem::Unicode(_) | ClassSetItem::Perl(_) => {
                self.ranges += 500;
                self.named_class(item.span())
            }
            ClassSetItem::Range(range) => self.fold(range.end.c as usize - range.start.c as usize),
            ClassSetItem::Bracketed(inner) if inner.negated => self.fold(ALL_CHARACTERS),
            ClassSetItem::Ascii(class) if class.negated => self.fold(ALL_CHARACTERS),
            _ => Ok(()),
        }
    }
}
