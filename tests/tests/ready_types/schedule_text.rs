use vo_core::json;
use vo_core::types::{Calendar, OpenHours, Schedule};
use vo_tests::random::for_seeds;
use vo_tests::refusal;

use crate::{assert_limit, assert_parses_back, assert_refused, damaged};

/// Stored rows hold the right side. Add lines here; never change one.
const CANONICAL: &[(&str, &str)] = &[
    ("mon-fri 9am-5pm; Sa off", "Mo-Fr 09:00-17:00"),
    ("Fr 20:00-26:00, Sa 10-14", "Fr 20:00-02:00, Sa 10:00-14:00"),
    ("Mo-Su 00:00-24:00", "24/7"),
    ("off", "closed"),
    ("Mo-Fr 09:00-18:00; PH off; Dec 24 09:00-13:00", "Mo-Fr 09:00-18:00; PH off; Dec 24 09:00-13:00"),
    ("\u{feff}Monday to Friday: 9am – 6pm ;; ph CLOSED;", "Mo-Fr 09:00-18:00; PH off"),
    ("Su, SH, Ph, Fr-Sa,Tu 8:00-12:00, 14:00-0:00", "Tu,Fr-Su,PH,SH 08:00-12:00,14:00-24:00"),
    ("Mo-Fr 9-18 Sa 9-12\nPH off", "Mo-Fr 09:00-18:00, Sa 09:00-12:00; PH off"),
    ("Fr 20:00-26:00,PH 10:00-40:00", "Fr 20:00-02:00, PH 10:00-40:00"),
    ("SH Mo-Fr 10:00-12:00; PH -1 days,PH +2 day open", "SH Mo-Fr 10:00-12:00; PH +2 days,PH -1 day open"),
    ("Sa[1, 3-4],Su[-1] -1 day,Mo 10:00-12:00", "Mo,Sa[1,3-4],Su[-1] -1 day 10:00-12:00"),
    ("April-October: 10:00-18:00; dec 24-26,31: off", "Apr-Oct 10:00-18:00; Dec 24-Dec 26,Dec 31 off"),
    (
        "Jan 1:10:00-12:00; Dec 24 9-13; Feb 9am-1pm",
        "Jan 01 10:00-12:00; Dec 24 09:00-13:00; Feb 09:00-13:00",
    ),
    ("2026 Dec 24-Jan 3 off; 2027 Mar 1+ off", "2026 Dec 24-Jan 03 off; 2027 Mar 01+ off"),
    ("2026 Jan,Mar; 2026 Nov-2027 Feb off", "2026 Jan,Mar; 2026 Nov 01-2027 Feb 28 off"),
    (
        "2020-2030/2,2040+ week 1-53/2 Mo; week 50-2 off",
        "2020-2030/2,2040+ week 01-53/2 Mo; week 50-53,01-02 off",
    ),
    (
        "Easter -2 days - easter +1 day,Dec 24-Su -21 days off",
        "easter -2 days-easter +1 day,Dec 24-Su -21 days off",
    ),
    (
        "Mar Su[-1]-Oct Su[-1]: Sa,Su; Jan 6,Aug: Su[1] off",
        "Mar Su[-1]-Oct Su[-1] Sa,Su; Jan 06,Aug: Su[1] off",
    ),
    ("Mo 6pm+; Tu 10:00-14:00+; We 18:00-24:00+", "Mo 18:00+; Tu 10:00-14:00+; We 18:00-00:00+"),
    ("Sunrise - (sunset - 1:30), dusk-0:00", "sunrise-(sunset-01:30),dusk-24:00"),
    ("week 1-9, week 47 Sa", "week 01-09,47 Sa"),
    ("10:00-16:00/90", "10:00-16:00/01:30"),
    (
        "Mo 8-12 unknown\"call – ٣;  a||b\"||\"on request\"",
        "Mo 08:00-12:00 unknown \"call – ٣;  a||b\" || \"on request\"",
    ),
    (
        "00:00-24:00; \"in summer\":Su 10:00-12:00 open \"x\"",
        "24/7; \"in summer\": Su 10:00-12:00 open \"x\"",
    ),
];

#[test]
fn the_canonical_form_is_fixed_and_is_the_stored_form() {
    for (typed, canonical) in CANONICAL {
        let schedule: Schedule = typed.parse().unwrap();
        assert_eq!(schedule.to_string(), *canonical);
        assert_parses_back(&schedule);
        let stored = serde_json::to_value(&schedule).unwrap();
        assert_eq!(stored, *canonical);
        assert_eq!(json::from_value(&stored), Ok(schedule));
    }
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    assert_refused::<Schedule>(
        "syntax",
        &[
            "",
            " ; ",
            "nach Vereinbarung",
            "Di 10:00-12:00",
            "PH 12:00",
            "PH off ||",
            "PH \"open",
            "PH \"\"",
            "PH \"a\0\"",
        ],
    );
    assert_refused::<Schedule>("time", &["PH 10:60-12:00", "PH 24:00-02:00", "Mo 25:00+", "sunset-49:00"]);
    assert_refused::<Schedule>(
        "date",
        &[
            "Feb 30 off",
            "2026 Feb 29",
            "Dec 30-02",
            "week 54",
            "2030-2020",
            "Sa[6]",
            "Sa[3-1]",
            "PH +366 days",
        ],
    );
    assert_refused::<Schedule>(
        "date",
        &["2027 Jan 01-2026 Jan 01", "Apr 15-Sep", "Feb Mo[5]-Mar 10", "week 40-10/2"],
    );
    assert_eq!(refusal(Schedule::try_new("Mo Mo 12")), refusal("Mo Mo 12".parse::<Schedule>()));
    assert_eq!(refusal(json::from_str::<Schedule>("\"Feb 30\"")), [":date"]);
    assert_limit::<Schedule>("PH off", 65_536);
    assert_refused::<Schedule>("len", &[&"PH off;".repeat(1200)]);
}

#[test]
fn text_that_reads_two_ways_is_refused() {
    assert_refused::<Schedule>(
        "ambiguous",
        &[
            "Mo-Fr 9:00-5:00",
            "Mo-Fr 9:00-5:00; PH off",
            "01.05-30.09; PH off",
            "Mo 8+",
            "Mo 8-12; 14-18; PH off",
            "10:00-18:00 Mo-Fr; PH off",
            "Mo 8-12 Mo 14-18; PH off",
            "Mo-Fr 9-18 Apr-Oct Sa 9-12",
            "Su PH off",
            "Su, Dec 24 off",
            "2000-2300",
            "2026 Nov-Feb",
            "Dec 24-Su +1 day",
        ],
    );
}

#[test]
fn open_hours_points_to_it() {
    let error = "PH off".parse::<OpenHours>().unwrap_err();
    assert!(error.violations()[0].message().contains("Schedule"), "{error}");
}

/// What the gate lets in, the `opening-hours` crate must read, which `FromStr` checks.
#[test]
fn no_text_panics_and_what_is_accepted_is_at_rest() {
    let samples: Vec<_> = CANONICAL.iter().flat_map(|&(typed, canonical)| [typed, canonical]).collect();
    let (calendar, mut accepted) = (Calendar::unknown(), 0);
    for_seeds(6000, |rng| match Schedule::try_new(damaged(rng, &samples)) {
        Ok(schedule) => {
            accepted += 1;
            assert_parses_back(&schedule);
            let time = chrono::DateTime::from_timestamp(rng.i64(-3_000_000_000..300_000_000_000), 0).unwrap();
            let _ = schedule.state_at(&time, &calendar);
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    });
    assert!(accepted > 300, "{accepted}");
}
