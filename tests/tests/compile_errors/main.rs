//! What must not compile, and what the compiler then says. `TRYBUILD=overwrite` records new wording.

#[rustversion::attr(not(stable(1.95)), ignore = "the compiler's wording was recorded with Rust 1.95")]
#[test]
fn mistakes_are_reported_where_they_are_made() {
    trybuild::TestCases::new().compile_fail("tests/compile_errors/*/*.rs");
}
