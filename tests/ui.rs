//! Each message of the macro, as rustc shows it. `TRYBUILD=overwrite` records new ones.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
