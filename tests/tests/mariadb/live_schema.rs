//! `check_schema` on what only MariaDB has.

use vo_diesel::prelude::*;

use crate::Conn;
use crate::storage::model::{Plan, Username};
use crate::storage::{assert_matches, fixture_with, mismatches, number, run, stored};

diesel::table! { talk (id) { id -> Integer, plan -> Text, title -> Nullable<Text>, held -> Timestamp } }

#[derive(Record)]
#[record(table = talk)]
struct Talk {
    id: i32,
    plan: Plan,
    title: Option<Username>,
    held: chrono::NaiveDateTime,
}

/// The fix of the mismatch with this code, or else its sentence.
#[track_caller]
fn fix(conn: &mut Conn, code: &str) -> Result<String, String> {
    let report = Talk::check_schema(conn).unwrap();
    let found =
        report.mismatches().iter().find(|found| found.code() == code).unwrap_or_else(|| panic!("{report}"));
    found.fix_sql().map(str::to_owned).ok_or(found.to_string())
}

#[test]
fn one_fix_mends_a_column_and_keeps_what_else_is_said_of_it() {
    let conn = &mut fixture_with(
        "CREATE TABLE talk (id INT PRIMARY KEY, plan ENUM('old', 'Free') NOT NULL DEFAULT 'Free',
            title VARCHAR(9) NOT NULL DEFAULT 'a''b' COMMENT 'it''s NOT NULL', held TIMESTAMP NOT NULL DEFAULT '2001-01-01')
            ENGINE = MyISAM CHARSET utf8mb3;
        INSERT INTO talk (id, title) VALUES (1, 'zoë')",
    )
    .conn;
    run(conn, "SET sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES', sql_quote_show_create = 0");
    let found = mismatches(Talk::check_schema(conn));
    let expected = [
        "!engine talk",
        "!missing_variant talk.plan",
        "!length talk.title",
        "!charset talk.title",
        "!not_null talk.title",
        "!range talk.held",
    ];
    assert_eq!(found[..6], expected);
    Talk::check_schema(conn)
        .unwrap()
        .mismatches()
        .iter()
        .for_each(|found| run(conn, found.fix_sql().unwrap()));
    assert_matches(Talk::check_schema(conn));
    run(conn, "INSERT INTO talk (id) VALUES (2)");
    assert_eq!(
        stored(conn, &["plan", "title", "year(held)"], "talk ORDER BY id"),
        "Free zoë 2001|Free a'b 2001"
    );
}

#[test]
fn a_wider_character_set_compares_as_the_old_one_did() {
    let table = |collation: &str| {
        fixture_with(&format!(
            "CREATE TABLE talk (id INT PRIMARY KEY, title VARCHAR(20) COLLATE {collation} UNIQUE);
            INSERT INTO talk VALUES (1, 'Åsa'), (2, 'Asa')"
        ))
    };
    for collation in ["utf8mb3_swedish_ci", "latin1_bin", "latin1_nopad_bin"] {
        let conn = &mut table(collation).conn;
        let sql = fix(conn, "charset").unwrap();
        run(conn, &(sql + "INSERT INTO talk VALUES (3, '🎵')"));
        assert_eq!(number(conn, "SELECT count(*) FROM talk WHERE title = 'Asa'"), 1);
    }
    for collation in ["latin1_swedish_ci", "latin1_general_cs"] {
        let sentence = fix(&mut table(collation).conn, "charset").unwrap_err();
        assert!(sentence.ends_with("no collation of utf8mb4 compares as its own does"), "{sentence}");
    }
}

#[test]
fn a_fix_keeps_history_and_compression() {
    let conn = &mut fixture_with(
        "CREATE TABLE talk (id INT PRIMARY KEY, title VARCHAR(9) COMPRESSED) CHARSET utf8mb4 WITH SYSTEM VERSIONING;
        INSERT INTO talk VALUES (1, 'old'); UPDATE talk SET title = 'new'",
    )
    .conn;
    let sql = fix(conn, "length").unwrap();
    run(conn, &sql);
    assert_eq!(stored(conn, &["title"], "talk FOR SYSTEM_TIME ALL ORDER BY title"), "new|old");
    let column = "information_schema.columns WHERE table_schema = database() AND column_name = 'title'";
    assert_eq!(stored(conn, &["column_type LIKE 'varchar(20)%COMPRESSED%'"], column), "1");
}

#[test]
fn a_fix_that_could_not_run_gives_way_to_its_reason() {
    let conn = &mut fixture_with(
        "CREATE TABLE titles (title VARCHAR(20) PRIMARY KEY) CHARSET utf8mb3;
        CREATE TABLE talk (id INT PRIMARY KEY, plan ENUM('free', 'pro'), title VARCHAR(20),
            FOREIGN KEY (title) REFERENCES titles (title)) CHARSET utf8mb3",
    )
    .conn;
    assert!(fix(conn, "missing_variant").unwrap_err().ends_with("for a label in another case"));
    assert!(fix(conn, "charset").unwrap_err().ends_with("its foreign key must be dropped first"));
}

#[test]
fn an_indexed_column_is_not_widened_without_limit() {
    #[derive(Record)]
    #[record(table = talk)]
    struct AnyTitle {
        id: i32,
        title: Option<String>,
    }
    let conn =
        &mut fixture_with("CREATE TABLE talk (id INT PRIMARY KEY, title VARCHAR(20) UNIQUE) CHARSET utf8mb4")
            .conn;
    let report = AnyTitle::check_schema(conn).unwrap();
    let [found] = report.mismatches() else { panic!("{report}") };
    assert_eq!((found.code(), found.fix_sql()), ("length", None));
    assert!(found.to_string().ends_with("its index takes no column of any length"), "{found}");
}
