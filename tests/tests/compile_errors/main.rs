//! What must not compile, and what the compiler then says. `TRYBUILD=overwrite` records new wording.

#[rustversion::attr(not(stable(1.95)), ignore = "the compiler's wording was recorded with Rust 1.95")]
#[test]
fn mistakes_are_reported_where_they_are_made() {
    trybuild::TestCases::new().compile_fail("tests/compile_errors/*/*.rs");
}

#[test]
fn a_mapping_that_does_not_fit_is_one_short_error() {
    let source = include_str!("record/misfits.rs");
    let cases = source.lines().skip_while(|line| *line != "used! {").skip(1).take_while(|line| *line != "}");
    let errors: Vec<_> = include_str!("record/misfits.stderr").split("\n\n").collect();
    assert_eq!(errors.len(), cases.count());
    for error in errors {
        assert!(error.lines().count() <= 30, "{error}");
    }
}

#[test]
fn a_first_day_mistake_or_a_table_without_hash_is_one_short_error() {
    for (errors, mistakes) in
        [(include_str!("value_object/first_day.stderr"), 6), (include_str!("record/unhashable.stderr"), 2)]
    {
        assert_eq!(errors.split("\n\n").count(), mistakes);
        assert!(errors.split("\n\n").all(|error| error.lines().count() <= 15), "{errors}");
    }
}
