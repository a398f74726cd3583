//! Diagnosing input takes work in proportion to its size, and blames only what is wrong.

use std::cell::Cell;
use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vo_core::{json, value_object};
use vo_tests::random::for_seeds;
use vo_tests::refusal;

thread_local! {
    static CHECKS: Cell<usize> = const { Cell::new(0) };
}

#[value_object(validate(with = |number| CHECKS.replace(CHECKS.get() + 1) < usize::MAX && *number > 0))]
struct Counted(u8);

#[value_object(version = 2, upgrade(crate::marks::same))]
struct Nested {
    items: BTreeMap<String, Vec<Counted>>,
    inner: Option<Box<Nested>>,
}

/// The rules that ran and the bytes that were allocated, for each byte of the input.
fn work<T: DeserializeOwned + std::fmt::Debug>(input: &Value) -> (usize, u64) {
    let text = input.to_string();
    CHECKS.set(0);
    let allocated = allocation_counter::measure(|| drop(json::from_str::<T>(&text).unwrap_err())).bytes_total;
    (CHECKS.get().div_ceil(text.len()), allocated / text.len() as u64)
}

#[test]
fn the_work_is_in_proportion_to_the_input_wherever_its_faults_are() {
    for_seeds(12, |rng| {
        let size = rng.usize(2000..8000);
        let first = [0, size - 500, rng.usize(..size - 500)][rng.usize(..3)];
        let number = |index: usize| u8::from(!(first..first + 500).contains(&index));
        let map: Value = (0..size).map(|index| (format!("{index:05}"), json!([number(index)]))).collect();
        let list: Value = (0..size).map(number).collect();
        let nested = (0..4).fold(json!({"items": map}), |inner, _| json!({"items": {}, "inner": inner}));
        for (checks, bytes) in [
            work::<BTreeMap<String, Vec<Counted>>>(&map),
            work::<Vec<Counted>>(&list),
            work::<Nested>(&nested),
        ] {
            assert!(checks <= 2 && bytes < 600, "{checks} checks and {bytes} bytes for each byte");
        }
    });
}

#[test]
fn violations_stop_at_a_thousand_on_every_route() {
    #[value_object]
    struct Samples(Vec<f32>);
    assert_eq!(refusal(json::from_value::<Vec<Samples>>(&json!([[1e99], vec![1e99; 100_000]]))).len(), 1000);
    assert_eq!(refusal(Samples::try_new(vec![f32::INFINITY; 100_000])).len(), 1000);
}

#[test]
fn a_wide_integer_is_blamed_only_if_it_is_wrong() {
    #[value_object(version = 2, upgrade(crate::marks::same))]
    struct Wide {
        #[value(validate(range(..u128::MAX)))]
        big: u128,
        low: i128,
        float: f64,
        text: String,
        count: Counted,
    }
    let input = |big: u128, text: &str| {
        format!(r#"{{"$v":2,"big":{big},"low":{},"float":{big},"text":{text},"count":0}}"#, i128::MIN)
    };
    let quoted = format!(r#""\"{}""#, u128::MAX);
    assert_eq!(refusal(json::from_str::<Wide>(&input(u128::MAX - 1, &quoted))), ["count:invalid"]);
    let wrong = input(u128::MAX, &u128::MAX.to_string());
    assert_eq!(refusal(json::from_str::<Wide>(&wrong)), ["big:range", "count:invalid", "text:type"]);
}
