//! Work is counted in steps, never by the clock, so a verdict is the same on every machine.

/// The steps that a search may still take.
#[derive(Debug)]
pub struct Budget {
    left: usize,
}

/// A [`Budget`] ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { left: steps }
    }

    pub fn left(&self) -> usize {
        self.left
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
