//! Rewrites that give a grammar for people to read. Each keeps the language and the terminals, and
//! drops useless productions.
//!
//! The macro rewrites its intermediate form in another way, which also keeps the order of actions.

mod draft;
mod empty;
mod factor;
mod greibach;
mod left_recursion;

use super::{Grammar, TooLarge};
use factor::Sides;

impl Grammar {
    /// The grammar without left recursion, or `None` if it has none.
    ///
    /// `A -> A α | β` becomes `A -> β A'` with `A' -> α A' | ε`. Recursion through other rules is
    /// first made direct by substitution. If it hides behind a nullable rule or runs in a cycle,
    /// the empty productions and the cycles go first.
    pub fn without_left_recursion(&self) -> Result<Option<Self>, TooLarge> {
        self.has_left_recursion().then(|| left_recursion::remove(self)).transpose()
    }

    /// The grammar with common prefixes factored out, or `None` if no rule has one.
    ///
    /// `S -> b B | b C` becomes `S -> b S'` with `S' -> B | C`.
    pub fn left_factored(&self) -> Result<Option<Self>, TooLarge> {
        factor::factor(self, Sides::Left)
    }

    /// As [`left_factored`](Self::left_factored), but a common suffix stays outside too.
    ///
    /// `S -> b B d | b C d` becomes `S -> b X d` with `X -> B | C`.
    pub fn left_and_right_factored(&self) -> Result<Option<Self>, TooLarge> {
        factor::factor(self, Sides::Both)
    }

    /// The grammar with left recursion removed and then factored left and right, or `None` if
    /// neither applies.
    pub fn rewritten(&self) -> Result<Option<Self>, TooLarge> {
        let removed = self.without_left_recursion()?;
        Ok(removed.as_ref().unwrap_or(self).left_and_right_factored()?.or(removed))
    }

    /// Greibach normal form: each body is one terminal and then only rules. If the language holds
    /// ε, the start rule has an empty production too, and stands in no body.
    ///
    /// A new rule `A_B` is the rest of an `A` that began with a `B`.
    pub fn greibach(&self) -> Result<Self, TooLarge> {
        greibach::normalize(self)
    }
}
