//! A valid value costs no allocation. Apart from the other tests, as it replaces the allocator.

use vo_core::value_object;

#[value_object]
struct Account {
    #[value(normalize(trim, lowercase, nfc), validate(not_empty, len(3..=20), one_of("ada", "żółć")))]
    name: String,
    #[value(validate(range(0.0..=1.0)))]
    share: Option<f64>,
    history: Vec<f64>,
}

fn allocations(name: &str) -> u64 {
    let (name, history) = (name.to_owned(), vec![1.0, -0.0]);
    allocation_counter::measure(|| drop(std::hint::black_box(Account::try_new(name, Some(0.5), history))))
        .count_total
}

#[test]
fn only_a_refusal_allocates() {
    assert_eq!(["ada", "  ADA ", "żółć"].map(allocations), [0; 3]);
    assert!(allocations("bob") > 0);
}
