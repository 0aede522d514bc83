//! A state's items as a [scan](crate::scan) sees them: only what is left to read.

use super::item::{Item, Origin};
use crate::program::Site;
use crate::scan::{Readings, Remainder};
use llk_support::FastMap;

pub(super) fn readings<'a>(ways: impl Iterator<Item = &'a [Item]>, waiting: &[(Origin, Item)]) -> Readings {
    let (mut readings, mut indices) = (Readings::default(), FastMap::default());
    let mut index = |readings: &mut Readings, origin: Origin| {
        *indices.entry(origin).or_insert_with(|| {
            readings.begun.push((origin.proc, Vec::new()));
            readings.begun.len() - 1
        })
    };
    for items in ways {
        let places = items
            .iter()
            .map(|item| Remainder { rests: rests(item, 0), rule: index(&mut readings, item.origin) })
            .collect();
        readings.of_paths.push(places);
    }
    for (awaited, waiter) in waiting {
        let (awaited, rule) = (index(&mut readings, *awaited), index(&mut readings, waiter.origin));
        readings.begun[awaited].1.push(Remainder { rests: rests(waiter, 1), rule });
    }
    readings
}

/// With the item's next `skipped` steps left out.
fn rests(item: &Item, skipped: u32) -> Vec<Site> {
    let rest = |(at, site): (usize, &Site)| Site {
        step: site.step + if at + 1 == item.frames.len() { skipped } else { 1 },
        ..*site
    };
    item.frames.iter().enumerate().map(rest).collect()
}
