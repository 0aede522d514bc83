//! Counts what a piece of work takes from the heap. Timed runs pay only for the test of a flag.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub allocations: usize,
    /// The bytes still held at the end.
    pub held: isize,
    pub peak: isize,
}

thread_local!(static USAGE: Cell<Option<Usage>> = const { Cell::new(None) });

pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Some(Usage::default()));
    let result = std::hint::black_box(work());
    (result, USAGE.take().unwrap_or_default())
}

#[inline]
fn record(before: usize, after: usize) {
    #[cold]
    fn add(usage: Usage, before: usize, after: usize) {
        let held = usage.held + after as isize - before as isize;
        let allocations = usage.allocations + usize::from(after > 0);
        USAGE.set(Some(Usage { allocations, held, peak: usage.peak.max(held) }));
    }
    if let Some(usage) = USAGE.get() {
        add(usage, before, after);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: the system's allocator does all the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }
}
