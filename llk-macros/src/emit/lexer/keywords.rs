//! A mode's keywords as the runtime's `Keywords`: a perfect hash, found by hashing and displacing.

use llk_format::lexer::{KEY, keyword_hash};
use llk_support::Sort;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::numbering::Numbering;
use super::push_word;

const TRIES_PER_SIZE: u32 = 32;

/// A key and its outcome.
type KeywordEntry = ([u8; KEY], usize);

pub fn name(mode: usize) -> Ident {
    format_ident!("__LLK_KEYWORDS_{mode}")
}

pub fn exist_in(numbering: &Numbering<'_>, mode: usize) -> bool {
    numbering.automata.hot.keywords.iter().any(|keyword| keyword.mode == mode)
}

pub fn emit(numbering: &Numbering<'_>, mode: usize) -> TokenStream {
    let hot = &numbering.automata.hot;
    let keywords = hot.keywords.iter().filter(|keyword| keyword.mode == mode);
    let mut entries: Vec<KeywordEntry> =
        keywords.map(|keyword| entry(&keyword.text, numbering.outcomes[keyword.pattern])).collect();
    entries.order();
    entries.dedup();
    if entries.is_empty() {
        return TokenStream::new();
    }
    let table =
        (0..).find_map(|attempt| PerfectHash::try_new(&entries, attempt)).expect("the attempts have no end");

    let (mut displacements, mut slots) = (Vec::new(), Vec::new());
    for displacement in table.displacements {
        push_word(&mut displacements, displacement);
    }
    for (key, outcome) in table.slots.into_iter().map(Option::unwrap_or_default) {
        slots.extend_from_slice(&key);
        push_word(&mut slots, outcome);
    }
    let (displacements, slots) = (Literal::byte_string(&displacements), Literal::byte_string(&slots));
    let (name, ignore_case, [low, high]) = (name(mode), hot.ignore_case, table.multipliers);
    quote! {
        static #name: __llk::Keywords = __llk::Keywords {
            ignore_case: #ignore_case,
            multipliers: [#low, #high],
            displacements: #displacements,
            slots: #slots,
        };
    }
}

/// A keyword that fills its key is left undecided, for the DFA's table to read whole.
fn entry(text: &[u8], outcome: usize) -> KeywordEntry {
    let mut key = [0xff; KEY];
    let length = text.len().min(KEY);
    key[..length].copy_from_slice(&text[..length]);
    (key, if length < KEY { outcome } else { 0 })
}

struct PerfectHash {
    multipliers: [u64; 2],
    displacements: Vec<usize>,
    slots: Vec<Option<KeywordEntry>>,
}

impl PerfectHash {
    /// Later attempts take larger tables. About every other one succeeds.
    fn try_new(entries: &[KeywordEntry], attempt: u32) -> Option<Self> {
        let slot_bits = (entries.len() * 5 / 4 + 2).next_power_of_two().ilog2();
        let bucket_bits = slot_bits - 1 + attempt / TRIES_PER_SIZE;
        let multipliers = [2 * attempt, 2 * attempt + 1].map(scramble);

        let mut buckets: Vec<Vec<(usize, KeywordEntry)>> = vec![Vec::new(); 1 << bucket_bits];
        for &entry in entries {
            let hash = keyword_hash(u128::from_le_bytes(entry.0), multipliers);
            let slot = (hash << bucket_bits >> (64 - slot_bits)) as usize;
            let bucket = &mut buckets[(hash >> (64 - bucket_bits)) as usize];
            if bucket.iter().any(|&(other, _)| other == slot) {
                return None;
            }
            bucket.push((slot, entry));
        }

        let (mut displacements, mut slots) = (vec![0; buckets.len()], vec![None; 1 << slot_bits]);
        let mut fullest_first: Vec<_> = buckets.iter().enumerate().collect();
        fullest_first.order_by(|(_, bucket)| std::cmp::Reverse(bucket.len()));
        for (index, bucket) in fullest_first {
            let fits = |shift: &usize| bucket.iter().all(|&(slot, _)| slots[slot ^ shift].is_none());
            displacements[index] = (0..slots.len()).find(fits)?;
            for &(slot, entry) in bucket {
                slots[slot ^ displacements[index]] = Some(entry);
            }
        }
        Some(Self { multipliers, displacements, slots })
    }
}

/// An odd number that looks random, the same on every run.
fn scramble(seed: u32) -> u64 {
    let round = |word: u64, _| (word ^ word >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (0..3).fold(u64::from(seed) + 1, round) | 1
}
