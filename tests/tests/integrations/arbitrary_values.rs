//! Valid values for property tests.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Debug;
use std::ops::Bound::Excluded;
use std::sync::Arc;

use arbitrary::{Arbitrary, Unstructured};
use vo_core::types::{Currency, Distance, DistanceUnit, Email, Location, Money, OpenHours};
use vo_core::{ValueObject, value_object};
use vo_tests::random::for_seeds;

/// One value from each of 300 inputs, none of which may fail.
fn samples<T: for<'a> Arbitrary<'a>>() -> Vec<T> {
    let mut values = Vec::new();
    for_seeds(300, |rng| {
        let bytes: Vec<_> = (0..2000).map(|_| rng.u8(..)).collect();
        values.push(Unstructured::new(&bytes).arbitrary().unwrap());
    });
    values
}

/// The values differ, are canonical, and one comes even of no bytes.
#[track_caller]
fn assert_varied<T: for<'a> Arbitrary<'a> + ValueObject + Clone + PartialEq + Debug>(least: usize) {
    let mut values = samples::<T>();
    values.push(Unstructured::new(&[]).arbitrary().unwrap());
    for value in &values {
        assert_eq!(T::from_parts(value.clone().into_parts()).as_ref(), Ok(value));
    }
    let distinct =
        values.iter().enumerate().filter(|(index, value)| !values[..*index].contains(value)).count();
    assert!(distinct >= least, "only {distinct} values");
}

#[value_object(arbitrary, validate(range(1_000_000..), range(..1_000_010)))]
struct Narrow(i128);

#[value_object(arbitrary)]
enum Size {
    Small,
    Large,
}

#[value_object(without(Hash))]
#[derive(Arbitrary)]
struct Everything {
    #[value(
        normalize(trim, uppercase),
        validate(len(12), ascii, no_control, starts_with("SKU-"), contains("/"), ends_with("!"))
    )]
    sku: String,
    #[value(validate(len(300..=301, bytes), alphanumeric))]
    long: Arc<str>,
    #[value(validate(one_of("S", "M")))]
    label: Option<Box<str>>,
    #[value(validate(range((Excluded(0.0), Excluded(1e-3)))))]
    share: f32,
    #[value(validate(range('α'..='ω')))]
    letter: char,
    #[value(validate(len(2..=3), each(not_empty, each(one_of(7, 11)))))]
    rows: Vec<Vec<Option<u64>>>,
    #[value(validate(not_empty, each(range(-3..0))))]
    by_name: HashMap<u8, i8>,
    narrow: Narrow,
    size: Size,
    any: f64,
}

#[test]
fn declared_rules_are_met() {
    assert_varied::<Everything>(300);
    assert_varied::<Size>(2);
}

#[test]
fn the_whole_range_is_reached() {
    #[value_object(arbitrary, validate(range(-1..=1)))]
    struct Signed(f64);
    #[value_object(arbitrary, validate(len(3), each(range(1..=4))))]
    struct Distinct(BTreeSet<u8>);
    #[value_object(arbitrary, validate(len(..=200)))]
    struct Note(String);

    assert_eq!(HashSet::<Narrow>::from_iter(samples()).len(), 10);
    assert_eq!(HashSet::<Distinct>::from_iter(samples()).len(), 4);
    let signed: Vec<_> = samples::<Signed>().iter().map(Signed::get).collect();
    assert!(signed.contains(&-1.0) && signed.contains(&1.0) && signed.iter().any(|x| (0.2..0.8).contains(x)));
    let lengths: HashSet<_> = samples::<Note>().iter().map(|note| note.as_str().chars().count()).collect();
    assert!(lengths.contains(&0) && lengths.contains(&200));
}

fn postcode(bytes: &mut Unstructured<'_>) -> arbitrary::Result<String> {
    Ok(format!("{:05}", bytes.int_in_range(0..=99_999)?))
}

#[test]
fn a_hook_proposes_and_the_gate_decides() {
    #[value_object(arbitrary = postcode, validate(regex("^[0-9]{5}$")))]
    struct Postcode(String);
    #[value_object(arbitrary, validate(with = |stay| stay.from <= stay.to))]
    struct Stay {
        from: u8,
        to: u8,
        #[value(arbitrary = |bytes| Ok(bytes.int_in_range(0..=50)? * 1000), validate(with = |price| price % 2000 == 0))]
        price: Option<u32>,
    }
    #[value_object(arbitrary = |_| Ok(0), validate(range(1..)))]
    struct Never(u8);

    assert_varied::<Postcode>(250);
    assert_varied::<Stay>(250);
    assert!(Unstructured::new(&[1; 9]).arbitrary::<Never>().is_err());
}

#[test]
fn generic_and_recursive_types_end() {
    #[value_object(arbitrary)]
    enum Tree<T> {
        Node { below: Box<Tree<T>> },
        Leaf(T),
    }
    #[value_object(arbitrary, validate(not_empty))]
    struct Forest<T>(Vec<Tree<T>>);

    assert_varied::<Forest<Size>>(200);
    // The highest byte always chooses `Node`.
    assert!(Unstructured::new(&[255; 100_000]).arbitrary::<Tree<u8>>().is_err());
}

#[test]
fn the_ready_types_have_values() {
    assert_varied::<Email>(290);
    assert_varied::<Money>(290);
    assert_varied::<Currency>(100);
    assert_varied::<Location>(290);
    assert_varied::<vo_core::types::Coordinates>(200);
    #[cfg(feature = "schedule")]
    assert_varied::<vo_core::types::Schedule>(100);
    assert_varied::<Distance>(200);
    assert_varied::<OpenHours>(250);
    assert_eq!(HashSet::<DistanceUnit>::from_iter(samples()).len(), 9);
    #[cfg(feature = "phone")]
    assert_varied::<vo_core::types::Phone>(290);
}
