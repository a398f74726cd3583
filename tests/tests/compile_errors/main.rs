//! What must not compile, and what the compiler then says. `TRYBUILD=overwrite` records new wording.

#[test]
fn mistakes_are_reported_where_they_are_made() {
    trybuild::TestCases::new().compile_fail("tests/compile_errors/*/*.rs");
}
