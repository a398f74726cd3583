//! The measuring command must be able to fail.

use std::fs;
use std::path::Path;
use std::process::Command;

const SOUND: [(&str, &str); 8] = [
    ("amounts", r#"{"text":"2,50 €","currency":"EUR","minor":250,"decimal":"2.50","style":"symbol"}"#),
    ("cities", r#"{"city":"Łódź","region":"","lat":51.8,"lon":19.5}"#),
    ("currencies", r#"{"code":"EUR","minor_units":2}"#),
    ("distances", r#"{"lat1":1,"lon1":2,"lat2":1,"lon2":2,"meters":0}"#),
    ("email", r#"{"input":"A@b.co","expected":"a@b.co"}"#),
    ("opening_hours_other", r#"{"input":"PH off"}"#),
    ("opening_hours_weekly", r#"{"input":"Mo 1:00-2:00","open":[],"closed":[],"intervals":[[60,120]]}"#),
    (
        "phones",
        r#"{"region":"PL","e164":"+48601234567","national":"601 234 567","international":"+48 601 234 567","valid":true}"#,
    ),
];

fn passes_with(case: &str, email_rows: Option<&str>) -> bool {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("conformance").join(case);
    fs::create_dir_all(&folder).unwrap();
    for (name, row) in SOUND {
        fs::write(folder.join(format!("{name}.jsonl")), row).unwrap();
    }
    let email = folder.join("email.jsonl");
    email_rows.map_or_else(|| fs::remove_file(&email), |rows| fs::write(&email, rows)).unwrap();
    Command::new(env!("CARGO_BIN_EXE_conformance")).arg(folder).output().unwrap().status.success()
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
