//! An `#[inline]` rule may be reduced after later input has been read. A tree is built in postorder,
//! so this moves each late reduce back to where its rule ends.

use crate::machine::{Alternative, Explorer, Leaves, Observer, Tables, run};
use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
enum DelayedEvent {
    Token { leaf: u32 },
    Reduce { alternative: Alternative, symbols: u16, is_node: bool },
}

/// Like [`run`] over the whole input, but no reduce that the observer hears of is under other values.
pub(super) fn run_in_postorder(
    tables: &Tables,
    entry: usize,
    leaves: &Leaves,
    observer: &mut impl Observer,
) -> Result<(), usize> {
    let mut log = Log::default();
    run(&mut Explorer::new(tables), entry, leaves, usize::MAX, &mut log)?;
    let mut next = leaves.token_from(0).1;
    for event in insert_all(log.events, log.late) {
        match event {
            DelayedEvent::Token { leaf } => {
                observer.token(leaf as usize);
                next = leaves.token_from(leaf as usize + 1).1;
            }
            DelayedEvent::Reduce { alternative, symbols, is_node: true } => {
                observer.node(alternative, symbols.into(), 0, next)
            }
            DelayedEvent::Reduce { alternative, symbols, .. } => {
                observer.merge(alternative, symbols.into(), 0, next)
            }
        }
    }
    Ok(())
}

#[derive(Default)]
struct Log {
    events: Vec<DelayedEvent>,
    /// Each with its place among all the events up to it.
    late: Vec<(u32, DelayedEvent)>,
    /// For each value on the stack, the place of its first event.
    starts: Vec<u32>,
}

impl Log {
    fn len(&self) -> u32 {
        (self.events.len() + self.late.len()) as u32
    }

    fn reduce(&mut self, alternative: Alternative, symbols: usize, under: usize, is_node: bool) {
        let (event, above) = (
            DelayedEvent::Reduce { alternative, symbols: symbols as u16, is_node },
            self.starts.len() - under,
        );
        let place = self.starts.get(above).copied().unwrap_or(self.len());
        if under == 0 {
            self.events.push(event)
        } else {
            self.late.push((place, event))
        }
        self.starts[above..].iter_mut().for_each(|start| *start += 1);
        let start = if symbols == 0 { place } else { self.starts[above - symbols] };
        self.starts.splice(above - symbols..above, [start]);
    }
}

impl Observer for Log {
    const REDUCES: bool = true;

    fn token(&mut self, leaf: usize) {
        self.starts.push(self.len());
        self.events.push(DelayedEvent::Token { leaf: leaf as u32 });
    }

    fn node(&mut self, alternative: Alternative, symbols: usize, under: usize, _next: usize) {
        self.reduce(alternative, symbols, under, true);
    }

    fn merge(&mut self, alternative: Alternative, symbols: usize, under: usize, _next: usize) {
        self.reduce(alternative, symbols, under, false);
    }
}

/// As if each `(index, item)` had been inserted in turn, while `items` was being pushed.
///
/// The last insertion ends up at its index. The one before ends up at its index among the places that
/// are left, and so on. A Fenwick tree counts the free places.
fn insert_all<T: Copy>(items: Vec<T>, insertions: Vec<(u32, T)>) -> Vec<T> {
    let total = items.len() + insertions.len();
    let lowest_bit = |place: usize| place & place.wrapping_neg();
    let mut free: Vec<u32> = (0..=total).map(|place| lowest_bit(place) as u32).collect();
    let mut inserted = vec![None; total];
    for (mut index, item) in insertions.into_iter().rev() {
        let mut place = 0;
        for stride in (0..=total.ilog2()).rev().map(|bit| 1 << bit) {
            match free.get_mut(place + stride) {
                Some(&mut count) if count <= index => (place, index) = (place + stride, index - count),
                Some(count) => *count -= 1,
                None => {}
            }
        }
        inserted[place] = Some(item);
    }
    let mut items = items.into_iter();
    inserted.into_iter().filter_map(|item| item.or_else(|| items.next())).collect()
}
