use vo_core::types::{Distance, DistanceUnit, Latitude, Location, Longitude};
use vo_core::{Error, json};
use vo_tests::random::{self, for_seeds};
use vo_tests::refusal;

use crate::{assert_limit, assert_parses_back, assert_refused, fuzz};

fn named(city: &str, region: &str) -> Result<Location, Error> {
    Location::try_new(city, region, Longitude::try_new(-70.6)?, Latitude::try_new(-33.4)?)
}

fn at(longitude: f64, latitude: f64) -> Location {
    Location::try_new(
        "Here",
        "",
        Longitude::try_new(longitude).unwrap(),
        Latitude::try_new(latitude).unwrap(),
    )
    .unwrap()
}

#[test]
fn names_are_trimmed_and_composed_and_only_the_region_may_be_empty() {
    let place = named("\u{feff} Malmo\u{308}\u{a0}", " ").unwrap();
    assert_eq!((place.city(), place.region()), ("Malmö", ""));
    assert_eq!(refusal(named(" \u{200f}", &"x".repeat(201))), ["city:not_empty", "region:len"]);
    assert!(named(&"é".repeat(200), "").is_ok());
    assert_eq!(refusal(named(&"é".repeat(201), "")), ["city:len"]);
}

#[test]
fn coordinates_cover_the_globe_and_no_more() {
    assert_eq!((at(-180.0, 90.0).longitude().get(), at(180.0, -90.0).latitude().get()), (-180.0, -90.0));
    assert_eq!(at(-0.0, 0.0), at(0.0, -0.0));
    assert_eq!(refusal(Longitude::try_new(-180.001)), [":range"]);
    assert!(Latitude::try_new(f64::NAN).is_err());
    let stored = r#"{"city":"X","region":"","longitude":20.0,"latitude":90.5}"#;
    assert_eq!(refusal(json::from_str::<Location>(stored)), ["latitude:range"]);
}

#[test]
fn a_coordinate_is_read_as_people_write_it() {
    for text in ["-33.456", "\u{2212}33,456", "33.456° S", "s 33.456", " －３３．４５６° "] {
        assert_eq!(text.parse(), Latitude::try_new(-33.456), "{text}");
    }
    assert_refused::<Latitude>("number", &["", "33 W", "-33 S", "33.4, 70.6"]);
    assert_limit::<Latitude>("1", 512);
    assert_limit::<Longitude>("1", 512);
}

#[test]
fn distance_follows_the_wgs_84_ellipsoid() {
    // A quarter of the equator follows from the semi-major axis; a sphere would give the meridian the same.
    let quarter_equator = 6_378_137.0 * std::f64::consts::FRAC_PI_2;
    assert!((at(135.0, 0.0).distance_to(&at(-135.0, 0.0)).meters() - quarter_equator).abs() < 1e-6);
    assert!((at(0.0, 0.0).distance_to(&at(0.0, -90.0)).meters() - 10_001_965.729).abs() < 1e-3);
    assert_eq!(at(180.0, 5.0).distance_to(&at(-180.0, 5.0)).meters(), 0.0);
}

#[test]
fn any_two_places_have_one_distance() {
    for_seeds(5000, |rng| {
        let mut degrees = |max: f64| [0.0, max, -max, 5e-324, (rng.f64() * 2.0 - 1.0) * max][rng.usize(..5)];
        let (from, to) = (at(degrees(180.0), degrees(90.0)), at(degrees(180.0), degrees(90.0)));
        let meters = from.distance_to(&to).meters();
        assert!(meters < 20_003_932.0 && (meters - to.distance_to(&from).meters()).abs() < 1e-6);
        assert_parses_back(&from.longitude());
        assert_parses_back(&from.latitude());
    });
}

#[test]
fn a_distance_is_the_same_in_any_unit() {
    for text in
        ["1 mi", "1760yd", "5 280 Feet", "63360 in.", "1,609344 kilometres", "1,609.344 m", "1609344 mm"]
    {
        assert_eq!(text.parse(), Distance::try_new(1609.344), "{text}");
    }
    let mile = Distance::try_new(1609.344).unwrap();
    let units =
        [DistanceUnit::Kilometers, DistanceUnit::Centimeters, DistanceUnit::Yards, DistanceUnit::Miles];
    assert_eq!(units.map(|unit| mile.format_in(unit)), ["1.609344 km", "160934.4 cm", "1760 yd", "1 mi"]);
    assert_eq!(format!("{mile} {mile:.0}"), "1609.344 m 1609 m");
}

#[test]
fn a_bad_distance_names_the_cause() {
    assert_eq!(refusal(Distance::try_new(-0.1)), [":range"]);
    assert_refused::<Distance>("range", &["-1 km"]);
    assert_refused::<Distance>("unit", &["12", "12 parsecs", "12 nm"]);
    assert_refused::<Distance>("ambiguous", &["1,234 km"]);
    assert_refused::<Distance>("number", &["km", "5 ft 3 in", "1/2 mi"]);
    assert_limit::<Distance>("1 m", 512);
}

#[test]
fn every_distance_parses_back() {
    for_seeds(2000, |rng| assert_parses_back(&Distance::try_new(random::float(rng).abs()).unwrap()));
}

#[test]
fn no_text_panics() {
    fuzz::<Distance>(&["1,234.5 km", ".5mi", "12 345 feet"], str::parse);
    fuzz::<Longitude>(&["-77.03", "E 12,5°", "1e-5"], str::parse);
    fuzz::<Latitude>(&["-77.03", "12,5° S", "NaN"], str::parse);
}
