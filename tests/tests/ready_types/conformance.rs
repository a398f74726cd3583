//! The measuring command must be able to fail.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const SOUND: [(&str, &str); 8] = [
    ("amounts", r#"{"text":"2,50 €","currency":"EUR","minor":250,"decimal":"2.50","style":"symbol"}"#),
    ("cities", r#"{"city":"Łódź","region":"","lat":51.8,"lon":19.5}"#),
    ("currencies", r#"{"code":"EUR","minor_units":2,"name":"Euro","numeric":"978"}"#),
    ("distances", r#"{"lat1":1,"lon1":2,"lat2":1,"lon2":2,"meters":0}"#),
    ("email", r#"{"input":"A@b.co","expected":"a@b.co"}"#),
    ("opening_hours_other", r#"{"input":"PH off"}"#),
    ("opening_hours_weekly", r#"{"input":"Mo 1:00-2:00","open":[],"closed":[],"intervals":[[60,120]]}"#),
    (
        "phones",
        r#"{"region":"PL","e164":"+48601234567","national":"601 234 567","international":"+48 601 234 567","valid":true}"#,
    ),
];

fn folder_of(case: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("conformance").join(case);
    fs::create_dir_all(&folder).unwrap();
    for (name, rows) in files {
        fs::write(folder.join(format!("{name}.jsonl")), rows).unwrap();
    }
    folder
}

fn passes(folders: &[&Path]) -> bool {
    Command::new(env!("CARGO_BIN_EXE_conformance")).args(folders).output().unwrap().status.success()
}

fn passes_with(case: &str, email_rows: Option<&str>) -> bool {
    let folder = folder_of(case, &SOUND);
    let email = folder.join("email.jsonl");
    email_rows.map_or_else(|| fs::remove_file(&email), |rows| fs::write(&email, rows)).unwrap();
    passes(&[&folder])
}

#[test]
fn only_a_complete_and_right_folder_passes() {
    assert!(passes_with("sound", Some(r#"{"input":"a@b","expected":null}"#)));
    for (case, rows) in [
        ("wrong", Some(r#"{"input":"a@b.co","expected":"x@b.co"}"#)),
        ("accepted", Some(r#"{"input":"a@b.co","expected":null}"#)),
        ("refused", Some(r#"{"input":"a@b","expected":"a@b"}"#)),
        ("malformed", Some("{}")),
        ("empty", Some("\n")),
        ("missing", None),
    ] {
        assert!(!passes_with(case, rows), "{case}");
    }
}

#[test]
fn real_input_must_reach_its_targets() {
    let known = folder_of("known", &SOUND);
    let hours = |text: &str, places: u32| {
        format!(r#"{{"text":"{text}","places":{places},"open":[[0,1440]]}}"#) + "\n"
    };
    let price =
        |text: &str| format!(r#"{{"text":"{text}","currency":"USD","minor":100000,"separator":"."}}"#) + "\n";
    let (good_hours, good_prices) = (hours("Mo; PH off", 97), price("$1,000").repeat(24));
    for (case, more_hours, more_prices, expected) in [
        ("at_target", hours("ask", 3), price("ask"), true),
        ("few_hours", hours("ask", 4), String::new(), false),
        ("other_hours", hours("Tu", 2), String::new(), false),
        ("few_prices", String::new(), price("ask").repeat(2), false),
        ("wrong_price", String::new(), price("$1"), false),
        ("still_ambiguous", String::new(), price("$1.001"), false),
    ] {
        let (hours, prices) = (good_hours.clone() + &more_hours, good_prices.clone() + &more_prices);
        let real = folder_of(case, &[("opening_hours", &hours), ("prices", &prices)]);
        assert_eq!(passes(&[&known, &real]), expected, "{case}");
    }
}
