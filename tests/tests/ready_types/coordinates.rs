use vo_core::json;
use vo_core::types::{Coordinates, Latitude, Longitude};
use vo_tests::random::for_seeds;
use vo_tests::refusal;

use crate::{assert_limit, assert_parses_back, assert_refused, fuzz};

fn point(latitude: f64, longitude: f64) -> Coordinates {
    Coordinates::new(Latitude::try_new(latitude).unwrap(), Longitude::try_new(longitude).unwrap())
}

#[test]
fn degrees_minutes_and_seconds_are_read_as_maps_give_them() {
    for text in [
        "52°13'48\"N",
        "52° 13′ 48.0″ N",
        "n 52º13’48”",
        "52˚13´48´´",
        "+52°13'48''",
        "N 52° 13,8'",
        "N52° 13.800",
        "52 13 48 N",
        "52:13:48N",
        "５２°１３＇４８＂Ｎ",
    ] {
        assert_eq!(text.parse(), Latitude::try_new(52.23), "{text}");
    }
    for text in ["0°30'W", "-0°30'", "\u{2212}000° 30′ 00″", "W 000 30.0"] {
        assert_eq!(text.parse(), Longitude::try_new(-0.5), "{text}");
    }
    for (text, degrees) in
        [("52°13'47.2\"N", 52.229_777_8), ("N 48° 30,641'", 48.510_683_3), ("1°0'36S", -1.01)]
    {
        assert!((text.parse::<Latitude>().unwrap().get() - degrees).abs() < 1e-7, "{text}");
    }
}

#[test]
fn an_angle_that_reads_two_ways_or_none_is_refused() {
    assert_refused::<Latitude>("ambiguous", &["52°13'48s"]);
    assert_refused::<Latitude>(
        "number",
        &["52 13", "52:13", "52°48\"", "52.5°13'", "52°13.5'48\"", "52°60'", "52°13'60\"", "52°-13'", "13'"],
    );
    assert_refused::<Latitude>("number", &["-52°13'S", "N52°13'N", "52°13'E", "52d13m48s", "52°13'48\"1"]);
    assert_refused::<Latitude>("range", &["90°00'01\"N", "5213.8N"]);
}

#[test]
fn a_pasted_pair_has_the_latitude_first() {
    for text in [
        "52.23, -21.5",
        "52.23,-21.5",
        "(52.23 , -21.5)",
        "52.23\t-21.5",
        "52,23; -21,5",
        "52,23, -21,5",
        "52,23 -21,5",
        "52.23°N / 21.5°W",
        "52.23N21.5W",
        "52°13'48.0\"N 21°30'00.0\"W",
        "N 52° 13.800 W 021° 30.000",
        "52 13 48 N, 21 30 0 W",
        "52° 13′ 48″, −21° 30′",
        "21.5 W, 52.23 N",
    ] {
        assert_eq!(text.parse(), Ok(point(52.23, -21.5)), "{text}");
    }
    assert_eq!("52, 21".parse(), Ok(point(52.0, 21.0)));
    assert_limit::<Coordinates>("1, 2", 1024);
}

#[test]
fn a_pair_that_reads_two_ways_is_refused() {
    assert_refused::<Coordinates>("ambiguous", &["52,21", "52,5,13", "52,2297", "1,5,500"]);
    assert_refused::<Coordinates>(
        "number",
        &["", "52.23", "52 13 E", "N 52 13", "52°13'", "[21.5, 52.23]", "52 N, 21 S", "1.5, 2.5, 3.5"],
    );
    assert_eq!(refusal("139.7, 35.7".parse::<Coordinates>()), ["latitude:range"]);
}

#[test]
fn a_pair_comes_back_from_text_and_from_its_stored_form() {
    let stored = r#"{"latitude":-33.45,"longitude":70.0}"#;
    assert_eq!(serde_json::to_string(&point(-33.45, 70.0)).unwrap(), stored);
    assert_eq!(json::from_str(stored), Ok(point(-33.45, 70.0)));
    assert_eq!(format!("{:.1}", point(1.26, 2.0)), "1.3, 2.0");
    for_seeds(500, |rng| {
        let mut degrees = |max: f64| [0.0, max, -max, 5e-324, (rng.f64() * 2.0 - 1.0) * max][rng.usize(..5)];
        assert_parses_back(&point(degrees(90.0), degrees(180.0)));
    });
}

#[test]
fn no_text_panics() {
    fuzz::<Latitude>(&["52°13'47.2\"N", "S 48° 30,641′", "-1°2'"], str::parse);
    fuzz::<Coordinates>(&["52.23, -21.5", "52°13'48\"N 21°30'W", "(1,5; 2,5)"], str::parse);
}
