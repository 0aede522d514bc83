//! The values of one type that wait for a reduce.

use alloc::vec::Vec;

/// A value's place in its [`Pool`].
#[derive(Clone, Copy)]
pub struct Handle(usize);

impl Handle {
    /// For a value that is `()`, or that nothing reads.
    pub const NONE: Self = Self(usize::MAX);
}

/// Values are taken in nearly the reverse order of putting. Those that are never taken, since what
/// wanted them was spoiled, are dropped with the pool.
pub struct Pool<T>(Vec<Option<T>>);

impl<T> Pool<T> {
    pub const EMPTY: Self = Self(Vec::new());

    #[inline]
    pub fn put(&mut self, value: T) -> Handle {
        self.0.push(Some(value));
        Handle(self.0.len() - 1)
    }

    #[inline]
    pub fn take(&mut self, handle: Handle) -> T {
        let value = self.0[handle.0].take();
        while self.0.pop_if(|last| last.is_none()).is_some() {}
        value.expect("each value is taken once")
    }
}
