//! The locals that stand for the value stack in generated code.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::plan::Need;

/// The locals that hold one place of the value stack. A value without one is `()` or unused.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub value: Option<Ident>,
    pub offsets: Offsets,
}

/// The locals for [`Need::start`] and [`Need::before`].
#[derive(Clone, Default)]
pub(super) struct Offsets {
    pub start: Option<Ident>,
    pub before: Option<Ident>,
}

impl Offsets {
    pub fn locals(&self) -> impl Iterator<Item = Ident> + use<> {
        [self.start.clone(), self.before.clone()].into_iter().flatten()
    }

    pub fn only(self, need: Need) -> Self {
        Self { start: self.start.filter(|_| need.start), before: self.before.filter(|_| need.before) }
    }
}

impl Slot {
    pub fn locals(&self) -> impl Iterator<Item = Ident> + use<> {
        self.value.clone().into_iter().chain(self.offsets.locals())
    }

    pub fn expression(&self) -> TokenStream {
        self.value.as_ref().map_or_else(|| quote!(()), |value| quote!(#value))
    }
}
