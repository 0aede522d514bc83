//! The coarsest partition of the characters in which every set of a pattern is a union of classes.

use super::Unit;
use super::syntax::{CharSet, SetId};
use llk_support::define_id;
use llk_support::{Budget, Exhausted, Id, IdVec, Sort};

const WORK: usize = 10_000_000;

define_id! {
    /// Characters that no pattern tells apart. The *narrow* ones, which take one byte, come first,
    /// and never share a class with the *wide* ones. Every byte is narrow, so no input of bytes meets a wide class.
    pub ClassId
}

pub struct Alphabet {
    pub unit: Unit,
    /// Where each stretch of one class starts, in order. Each narrow character is a stretch.
    starts: Vec<u32>,
    classes: Vec<ClassId>,
    /// The most readable member of each class.
    samples: IdVec<ClassId, char>,
    of_set: IdVec<SetId, Vec<ClassId>>,
}

impl Alphabet {
    pub(super) fn new(sets: &IdVec<SetId, CharSet>, unit: Unit) -> Result<Self, Exhausted> {
        let starts = stretch_starts(sets, unit);
        let mut budget = Budget::new(WORK);
        let mut covered: Vec<Vec<usize>> = Vec::new();
        for set in sets.values() {
            let stretches = stretches_of(set, &starts);
            budget.spend(stretches.len() + 4 * set.len())?;
            covered.push(stretches);
        }

        // Each set splits the parts that it meets. `splits` holds the last set to do so, and the new part.
        let mut parts: Vec<usize> =
            starts.iter().map(|&start| usize::from(start >= first_wide(unit))).collect();
        let mut splits = vec![(usize::MAX, 0); 2];
        for (set, stretches) in covered.iter().enumerate() {
            for &stretch in stretches {
                let part = parts[stretch];
                if splits[part].0 != set {
                    splits[part] = (set, splits.len());
                    splits.push((usize::MAX, 0));
                }
                parts[stretch] = splits[part].1;
            }
        }

        let mut ids = vec![None; splits.len()];
        let mut samples: IdVec<ClassId, char> = IdVec::new();
        let mut classes = Vec::new();
        for (&start, &part) in starts.iter().zip(&parts) {
            let char = char::from_u32(start).unwrap_or(char::MAX);
            let class = *ids[part].get_or_insert_with(|| samples.push(char));
            if char.is_ascii() && readability(char) > readability(samples[class]) {
                samples[class] = char;
            }
            classes.push(class);
        }
        let of_set = covered.iter().map(|stretches| distinct(stretches, &classes, samples.len())).collect();
        Ok(Self { unit, starts, classes, samples, of_set })
    }

    pub fn class_count(&self) -> usize {
        self.samples.len()
    }

    /// The class of each narrow character.
    pub fn narrow(&self) -> &[ClassId] {
        &self.classes[..first_wide(self.unit) as usize]
    }

    /// The index of the first class of wide characters. There is always one.
    pub fn first_wide_class(&self) -> usize {
        self.classes[first_wide(self.unit) as usize].index()
    }

    /// The first code point and the class of each stretch of wide characters.
    pub fn wide(&self) -> impl Iterator<Item = (u32, ClassId)> {
        self.starts.iter().copied().zip(self.classes.iter().copied()).skip(first_wide(self.unit) as usize)
    }

    pub fn class_of(&self, char: char) -> ClassId {
        self.classes[self.starts.partition_point(|&start| start <= char as u32) - 1]
    }

    /// An input with a member of each class in turn.
    pub(super) fn sample(&self, classes: impl Iterator<Item = ClassId>) -> Vec<u8> {
        let members = classes.map(|class| self.samples[class]);
        match self.unit {
            Unit::Character => members.collect::<String>().into_bytes(),
            Unit::Byte => members.map(|member| member as u8).collect(),
        }
    }

    pub(super) fn classes_of(&self, set: SetId) -> &[ClassId] {
        &self.of_set[set]
    }
}

fn first_wide(unit: Unit) -> u32 {
    match unit {
        Unit::Character => 0x80,
        Unit::Byte => 0x100,
    }
}

fn stretch_starts(sets: &IdVec<SetId, CharSet>, unit: Unit) -> Vec<u32> {
    let mut starts: Vec<u32> = (0..=first_wide(unit)).collect();
    for &(start, end) in sets.values().flatten() {
        starts.push(start);
        starts.push(end);
    }
    // This sort merges the runs that are in order already.
    starts.order();
    starts.dedup();
    starts.retain(|&start| start <= char::MAX as u32);
    starts
}

fn stretches_of(set: &CharSet, starts: &[u32]) -> Vec<usize> {
    let mut stretches = Vec::new();
    let mut at = starts.partition_point(|&start| start < set[0].0);
    for &(start, end) in set {
        while at < starts.len() && starts[at] < end {
            if starts[at] >= start {
                stretches.push(at);
            }
            at += 1;
        }
    }
    stretches
}

fn distinct(stretches: &[usize], classes: &[ClassId], class_count: usize) -> Vec<ClassId> {
    let mut seen = vec![false; class_count];
    let all = stretches.iter().map(|&stretch| classes[stretch]);
    all.filter(|class| !std::mem::replace(&mut seen[class.index()], true)).collect()
}

fn readability(char: char) -> u8 {
    match char {
        'a'..='z' => 4,
        'A'..='Z' | '0'..='9' => 3,
        '!'..='~' => 2,
        ' ' => 1,
        _ => 0,
    }
}
