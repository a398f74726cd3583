use vo_core::types::OpenHours;

use crate::{assert_limit, assert_refused, fuzz};

#[track_caller]
fn assert_means(canonical: &str, texts: &[&str]) {
    for text in texts.iter().chain([&canonical]) {
        assert_eq!(
            text.parse::<OpenHours>().map(|hours| hours.to_string()).as_deref(),
            Ok(canonical),
            "{text:?}"
        );
    }
}

#[test]
fn spelling_is_forgiven() {
    assert_means(
        "Mo-Fr 08:00-16:00",
        &["mo-fr 8:00 – 16:00", "Monday to Friday: 8am-4 p.m.", "MON.-FRI. 8.00-16.00;"],
    );
    assert_means(
        "Mo-Fr 08:00-16:00",
        &["Mo-Fr 8-16", "Mo-Fr 8h-16h00", "Mo-Fr0800-1600 open", "Mo-Fr, 8:00-16:00"],
    );
    assert_means("Mo-Fr 08:00-16:00", &["\u{feff}Mo, Tues-Thurs & Fr\u{a0}０８：００～１６：００\r\n"]);
    assert_means("Mo 09:00-12:00; Tu 12:00-24:00", &["Mo 9-12\nTu 12pm-12am\nWe closed"]);
}

#[test]
fn whole_days_need_no_times() {
    assert_means("24/7", &["00:00-24:00", "Mo-Su 00:00-00:00", "daily", "open", "06:00-06:00"]);
    assert_means("closed", &["OFF", "Mo off", "24/7; closed"]);
    assert_means("Mo,Sa,Su 00:00-24:00", &["Sa-Mo", "24/7; Tu-Fr off"]);
}

#[test]
fn a_span_may_run_past_midnight() {
    assert_means("Su 20:00-02:00", &["Su 20:00-26:00", "Su 20-2", "Mo 00:00-02:00; Su 20:00-24:00"]);
    assert_means("Fr 11:30-01:00", &["Fr 11:30am-1am"]);
    assert_means("Fr 22:00-05:00", &["Fr 22:00-5:00"]);
    assert_means("Fr 09:00-05:00", &["Fr 9:00-05:00"]);
    assert_means("Fr 11:00-10:00", &["Fr 1100-1000"]);
    assert_means("Fr 10:00-24:00; Sa 00:00-24:00", &["Fr 10:00-48:00"]);
}

#[test]
fn a_semicolon_replaces_the_day_and_a_comma_adds_to_it() {
    assert_means("Mo 08:00-12:00; Tu 14:00-18:00", &["Mo-Tu 08:00-12:00; Tu 14:00-18:00"]);
    assert_means("Mo 08:00-12:00; Tu 08:00-12:00,14:00-18:00", &["Mo-Tu 08:00-12:00, Tu 14:00-18:00"]);
    assert_means("Mo-Su 14:00-18:00", &["08:00-12:00; 14:00-18:00"]);
    assert_means("Mo 08:00-12:00,13:00-18:00", &["Mo 08:00-18:00; Mo 12:00-13:00 off"]);
}

#[test]
fn a_later_rule_replaces_the_spill_of_the_night_before() {
    assert_means("Fr 20:00-24:00; Sa 10:00-12:00", &["Fr 20:00-03:00; Sa 10:00-12:00"]);
    assert_means("Fr 20:00-03:00, Sa 10:00-12:00", &["Sa 10:00-12:00; Fr 20:00-03:00"]);
    assert_means("Fr 20:00-24:00", &["Fr 20:00-03:00; Sa off", "Fr 20:00-03:00, Sa off"]);
    assert_means("Sa 00:00-03:00", &["Fr 20:00-03:00; Fr off"]);
}

#[test]
fn what_a_week_cannot_hold_is_refused_with_the_token() {
    for (text, token) in [
        ("Mo-Fr 09:00-17:00; PH off", "PH"),
        ("Sa,sh 09:00-12:00", "sh"),
        ("easter off", "easter"),
        ("24/7; 25 December off", "December"),
        ("2031 Mo 09:00-12:00", "2031"),
        ("week 2-10 Mo 09:00-12:00", "week"),
        ("Su 09:00-sunset", "sunset"),
        ("(sunrise+01:00)-12:00", "sunrise"),
        ("Fr 18:00+", "+"),
        ("Sa[-1] 09:00-12:00", "[-1]"),
        ("Mo 09:00-12:00 || Tu off", "||"),
        ("Mo \"by appointment\"", "\"by appointment\""),
        ("Mo unknown", "unknown"),
    ] {
        let error = text.parse::<OpenHours>().unwrap_err();
        assert_eq!(
            (error.violations()[0].code(), error.violations()[0].input()),
            ("unsupported", Some(token))
        );
    }
}

#[test]
fn text_that_reads_two_ways_is_refused() {
    assert_refused::<OpenHours>(
        "ambiguous",
        &["Mo 9-5", "Mo 1-5pm", "Mo 9am-5:30", "Mo 08:00-12:00; 14:00-18:00"],
    );
    assert_refused::<OpenHours>(
        "ambiguous",
        &["9:00-17:00 Mo-Fr", "9:00-17:00, Mo-Fr", "Mo-Fr 9-17 We 9-12"],
    );
}

#[test]
fn an_afternoon_on_the_twelve_hour_clock_is_not_taken_for_a_night() {
    assert_refused::<OpenHours>(
        "ambiguous",
        &[
            "Mo-Fr 9:00-5:00",
            "9-5:30",
            "09:00-5:00",
            "8.30-4.30",
            "9h-5h30",
            "11:30-1:00",
            "11-10:30",
            "9:00-9:00",
        ],
    );
    assert_refused::<OpenHours>("ambiguous", &["Mo 9-12,1-5", "Mo 9:00-12:30, 1:30-5:00"]);
    assert_means("Mo 08:00-12:00,14:00-18:00", &["Mo 14-18,8-12", "Mo 8-10,10-12,14-18"]);
}

#[test]
fn a_range_of_dates_is_not_taken_for_times() {
    assert_refused::<OpenHours>(
        "ambiguous",
        &["01.05-30.09", "Sa 1.04 - 15.10", "24/7; 24.12-26.12 off", "15.11-15.03", "05.01-09.30"],
    );
    assert_means("Mo 08:30-12:15", &["Mo 8.30-12.15"]);
    assert_means("Mo 08:05-12:10", &["Mo 8.05-12.10h", "Mo 8.05am-12.10pm"]);
}

#[test]
fn stored_text_keeps_the_meaning_that_the_first_release_gave_it() {
    for (stored, meaning) in [
        ("Mo 9:00-5:00", "Mo 09:00-05:00"),
        ("Mo 9-12,1-5", "Mo 01:00-05:00,09:00-12:00"),
        ("01.05-30.09", "24/7"),
    ] {
        assert_eq!(serde_json::from_value::<OpenHours>(stored.into()).unwrap().to_string(), meaning);
    }
}

#[test]
fn malformed_text_is_refused() {
    assert_refused::<OpenHours>(
        "syntax",
        &["", ";", "Mo-", "Mo 10:00", "Mo 10:00-", "Di 9-17", "Mo 9:5-17", "Mo-We-Fr"],
    );
    assert_refused::<OpenHours>("syntax", &["Mo 10:00-16:00/01:30", "Mo off 9-12", "Mo 99999-1"]);
    assert_refused::<OpenHours>("time", &["Mo 24:00-02:00", "Mo 9:60-17:00", "Mo 9:00-48:01", "Mo 9am-13pm"]);
    assert_limit::<OpenHours>("24/7", 65_536);
}

#[test]
fn no_text_panics() {
    let samples =
        ["Mo-Fr 08:00-12:00,13:00-26:00; We off", "24/7, Su 9a.m.-5pm", "Sa-Tu 0800-9959", "Su[1] \"é\" (x"];
    fuzz::<OpenHours>(&samples, str::parse);
}
