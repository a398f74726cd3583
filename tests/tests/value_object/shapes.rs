//! Newtypes and structs: what they come with.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::marker::PhantomData;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use vo_core::{Violation, value_object};
use vo_tests::refusal;

#[value_object(normalize(trim, lowercase), validate(len(3..=20)))]
pub struct Username(String);

#[value_object(validate(with = ordered))]
pub struct Stay {
    from: NaiveDate,
    to: NaiveDate,
    #[value(validate(range(1..=8)))]
    guests: u8,
}

fn ordered(stay: &StayParts) -> Result<(), Violation> {
    if stay.from < stay.to { Ok(()) } else { Err(Violation::new("order", "must end after it starts")) }
}

pub fn day(day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2026, 1, day).unwrap()
}

#[test]
fn a_newtype_converts_through_its_rules() {
    let name = Username::try_new("  Ada ").unwrap();
    assert_eq!((name.as_str(), name.to_string().as_str(), name.as_ref()), ("ada", "ada", "ada"));
    assert_eq!("ADA".parse::<Username>().unwrap(), name);
    assert_eq!(Username::try_from("ADA").unwrap(), name);
    assert_eq!(Username::try_from(String::from("ADA")).unwrap(), name);
    assert_eq!(refusal("a".parse::<Username>()), [":len"]);
    assert_eq!(format!("{name:?} {name:>5}"), "Username(\"ada\")   ada");
    assert_eq!(HashMap::from([(name.clone(), 1)]).get("ada"), Some(&1));
    assert_eq!(String::from(name.clone()), name.into_inner());
}

#[test]
fn a_struct_is_changed_by_making_a_new_one() {
    let stay = Stay::try_new(day(1), day(3), 2).unwrap();
    assert_eq!(Stay::try_from(StayParts { from: day(1), to: day(3), guests: 2 }).unwrap(), stay);
    let longer = stay.with_to(day(9)).unwrap();
    assert_eq!((stay.to(), longer.to(), longer.guests()), (&day(3), &day(9), 2));
    assert_eq!(refusal(stay.with_to(day(1))), [":order"]);
    assert_eq!(format!("{stay:?}"), "Stay { from: 2026-01-01, to: 2026-01-03, guests: 2 }");
    assert_eq!(stay.into_parts(), StayParts { from: day(1), to: day(3), guests: 2 });
}

#[test]
fn rules_that_span_fields_wait_for_the_fields() {
    assert_eq!(refusal(Stay::try_new(day(3), day(1), 0)), ["guests:range"]);
}

#[test]
fn getters_borrow_as_the_type_suggests() {
    #[value_object]
    struct Listing {
        title: String,
        rooms: u8,
        stays: Vec<Stay>,
        host: Option<Username>,
        #[value(copy)]
        opened: NaiveDate,
        r#type: char,
    }
    let listing = Listing::new("Loft", 2, Vec::new(), None, day(1), 'a');
    let got: (&str, u8, &[Stay], Option<&Username>, NaiveDate) =
        (listing.title(), listing.rooms(), listing.stays(), listing.host(), listing.opened());
    assert_eq!(got, ("Loft", 2, &[][..], None, day(1)));
    assert_eq!(listing.with_type('b').unwrap().r#type(), 'b');
}

#[test]
fn generics_take_rules_and_need_nothing_of_a_marker() {
    #[value_object(validate(not_empty))]
    struct NonEmpty<T>(Vec<T>);

    #[value_object(validate(range(T::default()..)))]
    struct NotNegative<T: Default = i32>(T);

    #[value_object(validate(with = |span| if span.low <= span.high { Ok(()) } else { Err(Violation::new("order", "is reversed")) }))]
    struct Span<T>
    where
        T: PartialOrd,
    {
        low: T,
        high: T,
    }

    #[value_object(normalize(trim), validate(len(..=MAX)))]
    struct Label<'a, const MAX: usize>(Cow<'a, str>);

    struct Marker;
    #[value_object]
    struct Id<T> {
        number: u64,
        #[serde(skip)]
        of: PhantomData<T>,
    }

    assert_eq!(refusal(NonEmpty::<u8>::try_new(vec![])), [":not_empty"]);
    assert_eq!(serde_json::from_str::<NonEmpty<u8>>("[1]").unwrap().get(), [1]);
    assert_eq!(refusal("-1".parse::<NotNegative>()), [":range"]);
    assert_eq!(refusal(vo_core::json::from_str::<Span<i8>>(r#"{"low":2,"high":1}"#)), [":order"]);
    assert_eq!(Label::<2>::try_new(" ab ".into()).unwrap().as_ref(), "ab");
    assert_eq!(refusal(Label::<1>::try_new("ab".into())), [":len"]);
    let id = Id::<Marker>::new(7, PhantomData);
    assert_eq!(serde_json::from_str::<Id<Marker>>(r#"{"number":7}"#).unwrap(), id.clone());
}

#[test]
fn a_value_object_may_hold_itself() {
    #[value_object(validate(len(..=2)))]
    struct Children(Vec<Node>);

    #[value_object]
    struct Node {
        children: Children,
        next: Option<Box<Self>>,
    }
    let read = vo_core::json::from_str::<Node>;
    assert!(read(r#"{"children":[{"children":[]}]}"#).is_ok());
    let leaf = r#"{"children":[]}"#;
    assert_eq!(
        refusal(read(&format!(r#"{{"children":[],"next":{{"children":[{leaf},{leaf},{leaf}]}}}}"#))),
        ["next.children:len"]
    );
}

#[test]
fn copy_order_and_default_are_asked_for() {
    #[value_object(validate(range(1..=5)), default = 3)]
    #[derive(Copy, PartialOrd, Ord)]
    struct Stars(u8);

    #[value_object]
    #[derive(Copy, PartialOrd, Ord, Default)]
    struct Point {
        x: f64,
        y: f64,
    }

    let stars = Stars::default();
    assert_eq!([stars, stars].map(|stars| stars.get()), [3, 3]);
    assert!(Stars::try_new(2).unwrap() < stars);
    let points =
        BTreeSet::from([(1.0, 0.0), (-1.0, 5.0), (-1.0, 2.0)].map(|(x, y)| Point::try_new(x, y).unwrap()));
    assert_eq!(points.iter().map(Point::y).collect::<Vec<_>>(), [2.0, 5.0, 0.0]);
    assert_eq!(Point::default(), Point::try_new(0.0, 0.0).unwrap());
}

#[test]
#[should_panic(
    expected = "the declared default breaks the type's own rules: invalid Stars: must be between 1 and 5"
)]
fn a_default_passes_the_gate() {
    #[value_object(validate(range(1..=5)), default)]
    struct Stars(u8);
    let _ = Stars::default();
}

#[test]
fn deriving_what_is_supplied_does_not_conflict_or_skip_the_rules() {
    #[value_object(validate(range(1..)))]
    #[derive(Debug, Clone, PartialEq, Eq, std::hash::Hash, Serialize, Deserialize)]
    struct Count(u8);
    assert!(serde_json::from_str::<Count>("0").is_err());
    assert_eq!(serde_json::to_string(&Count::try_new(1).unwrap()).unwrap(), "1");
}

#[test]
fn display_and_from_str_can_be_ones_own() {
    #[value_object(validate(range(..=100)), without(Display, FromStr))]
    struct Percent(u8);

    impl std::fmt::Display for Percent {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "{}%", self.get())
        }
    }
    assert_eq!(Percent::try_new(5).unwrap().to_string(), "5%");
}

#[test]
fn a_field_with_few_traits_only_limits_the_type() {
    #[derive(Debug, Clone, PartialEq, Eq, Hash)]
    struct Opaque;

    #[value_object]
    struct Wrapper(Opaque);

    #[value_object]
    struct Holder {
        #[value(validate(with = |_| Ok::<(), Violation>(())))]
        opaque: Opaque,
    }
    assert_eq!(Wrapper::new(Opaque).get(), Holder::try_new(Opaque).unwrap().opaque());
}

#[test]
fn conditional_fields_and_attributes_are_honoured() {
    #[value_object]
    #[cfg_attr(test, derive(Copy), serde(rename_all = "UPPERCASE"))]
    struct Mixed {
        #[cfg_attr(test, value(validate(range(1..))), serde(alias = "n"))]
        #[cfg_attr(not(test), value(validate(range(..1))))]
        kept: u8,
        #[cfg(not(test))]
        dropped: Missing,
    }
    assert_eq!(refusal(Mixed::try_new(0)), ["kept:range"]);
    let mixed: Mixed = serde_json::from_str(r#"{"n":1}"#).unwrap();
    assert_eq!(serde_json::to_string(&[mixed, mixed]).unwrap(), r#"[{"KEPT":1},{"KEPT":1}]"#);
}

#[test]
fn a_value_object_is_no_larger_than_its_fields() {
    assert_eq!(size_of::<Option<Username>>(), size_of::<String>());
    assert_eq!(size_of::<Stay>(), size_of::<(NaiveDate, NaiveDate, u8)>());
    assert_eq!(size_of::<vo_core::Error>(), size_of::<usize>());
}

#[test]
fn a_field_may_have_the_name_of_a_generated_method_or_be_borrowed() {
    #[value_object]
    struct Change {
        old: u8,
        new: u8,
        with_old: bool,
    }

    #[value_object]
    struct Borrowed<'a> {
        #[value(validate(not_empty))]
        text: &'a str,
        unit: &'static str,
    }
    let change = Change::try_new(1, 2, true).unwrap();
    assert_eq!((change.old(), change.new(), change.with_old()), (1, 2, true));
    assert_eq!(
        serde_json::to_string(&Borrowed::try_new("a", "m").unwrap()).unwrap(),
        r#"{"text":"a","unit":"m"}"#
    );
}
