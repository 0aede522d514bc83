//! The expansion fits wherever an item can stand, whatever names and lints are in force there.
//! `.ci/outside` builds `features.rs` and `signatures.rs` again in a crate of their own, in every edition and without `std`.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, rust_2018_idioms, unused_qualifications, unused_lifetimes)]

extern crate alloc;

mod conditions;
pub mod features;
mod generics;
mod hostile;
mod hygiene;
mod in_macros;
pub mod signatures;
mod spelling;
#[allow(unused_qualifications, missing_docs, rust_2018_idioms)]
#[path = "../support/mod.rs"]
mod support;

#[test]
fn every_feature_runs_under_strict_lints() {
    features::check();
    signatures::check();
}
