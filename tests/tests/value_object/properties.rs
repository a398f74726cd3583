//! Laws that hold for any input.

use std::fmt::Debug;
use std::hash::{BuildHasher, RandomState};

use serde::Serialize;
use serde::de::DeserializeOwned;
use vo_core::{ValueObject, value_object};
use vo_tests::random::{self, for_seeds};

#[value_object(normalize(trim, lowercase, nfc))]
struct Lower(String);

#[value_object(normalize(nfc, lowercase, trim))]
struct ComposedFirst(String);

#[value_object(normalize(nfc, trim, uppercase))]
struct Upper(String);

#[value_object]
struct Ratio(f64);

#[value_object]
struct Sample {
    label: Lower,
    reading: Option<f64>,
    history: Vec<f64>,
}

fn obeys_the_laws<V>(value: &V)
where
    V: ValueObject + Clone + Eq + std::hash::Hash + Debug + Serialize + DeserializeOwned,
{
    assert_eq!(&V::from_parts(value.clone().into_parts()).unwrap(), value, "normalising twice");
    let read: V = serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap();
    assert_eq!(&read, value, "through serde");
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&read), hasher.hash_one(value));
}

#[test]
fn text_obeys_the_laws() {
    for_seeds(5000, |rng| {
        let text = random::text(rng, 8);
        obeys_the_laws(&Lower::new(&text));
        obeys_the_laws(&ComposedFirst::new(&text));
        obeys_the_laws(&Upper::new(&text));
        assert_eq!(Lower::new(&text).to_string().parse(), Ok(Lower::new(&text)));
    });
}

#[test]
fn a_letter_that_is_in_a_case_does_not_change_on_conversion_to_it() {
    for c in char::MIN..=char::MAX {
        assert!(!c.is_lowercase() || c.to_lowercase().eq([c]), "{c:?}");
        assert!(!c.is_uppercase() || c.to_uppercase().eq([c]), "{c:?}");
    }
}

#[test]
fn the_fast_paths_agree_with_the_standard_library() {
    #[value_object(normalize(trim, lowercase))]
    struct Small(String);
    #[value_object(normalize(uppercase), validate(len(2..=5)))]
    struct Large(String);
    for_seeds(5000, |rng| {
        let text = random::text(rng, 6);
        assert_eq!(Small::new(&text).as_str(), text.trim().to_lowercase());
        let expected = Some(text.to_uppercase()).filter(|upper| (2..=5).contains(&upper.chars().count()));
        assert_eq!(Large::try_new(text).ok().map(Large::into_inner), expected);
    });
}

#[test]
fn floats_obey_the_laws() {
    let hasher = RandomState::new();
    for_seeds(2000, |rng| {
        let ratio = Ratio::try_new(random::float(rng)).unwrap();
        obeys_the_laws(&ratio);
        assert_eq!(ratio.to_string().parse(), Ok(ratio));

        let history: Vec<_> = (0..rng.usize(..4)).map(|_| random::float(rng)).collect();
        let sample =
            Sample::try_new(Lower::new(random::text(rng, 4)), rng.bool().then_some(0.0), history.clone())
                .unwrap();
        obeys_the_laws(&sample);
        let other_zero = |float: &f64| if *float == 0.0 { -float } else { *float };
        let twin = Sample::try_new(
            sample.label().clone(),
            sample.reading().map(other_zero),
            history.iter().map(other_zero).collect(),
        )
        .unwrap();
        assert_eq!((&twin, hasher.hash_one(&twin)), (&sample, hasher.hash_one(&sample)));
    });
}
