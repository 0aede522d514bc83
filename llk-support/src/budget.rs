//! Work is counted in steps, never by the clock, so a verdict is the same on every machine.

/// The steps that a search may still take.
#[derive(Debug)]
pub struct Budget {
    left: usize,
}

/// A [`Budget`] ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// What [`Budget::narrow`] set aside.
#[must_use]
pub struct Share {
    granted: usize,
    withheld: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { left: steps }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    /// Leaves at most `steps` until [`widen`](Self::widen).
    pub fn narrow(&mut self, steps: usize) -> Share {
        let granted = steps.min(self.left);
        let withheld = std::mem::replace(&mut self.left, granted) - granted;
        Share { granted, withheld }
    }

    /// Returns the steps taken since `narrow`. Fails if the whole budget is gone, not just the share.
    pub fn widen(&mut self, share: Share) -> Result<usize, Exhausted> {
        let spent = share.granted - self.left;
        self.left += share.withheld;
        if self.left == 0 { Err(Exhausted) } else { Ok(spent) }
    }

    /// Lets `work` spend at most `steps`.
    pub fn lend<T>(&mut self, steps: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let share = self.narrow(steps);
        let result = work(self);
        _ = self.widen(share);
        result
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        if steps > self.left {
            self.left = 0;
            return Err(Exhausted);
        }
        self.left -= steps;
        Ok(())
    }
}
