//! Auditing and repairing what other programs wrote.

use std::time::Duration;

use vo_diesel::audit::Report;
use vo_diesel::prelude::*;

use super::model::{
    Member, Note, Parcel, ShopRecord, Trip, Username, cities, hours, name, place, shop, shops,
};
use super::{fixture, run, run_unchecked};
use crate::Conn;
use crate::schema::{member, seat, shop};

fn lines(report: &Report) -> Vec<String> {
    let line = |finding: &vo_diesel::audit::Finding| {
        let causes: Vec<_> = finding
            .violations()
            .iter()
            .map(|found| format!("{}:{}", found.columns().join(","), found.violation().code()))
            .collect();
        format!("{} {} {}", finding.key(), finding.field(), causes.join(" "))
    };
    report.findings().iter().map(line).collect()
}

fn emails(conn: &mut Conn) -> Vec<String> {
    shop::table.select(shop::email_address.assume_not_null()).order(shop::id).load(conn).unwrap()
}

#[test]
fn every_value_that_would_not_load_is_reported() {
    let conn = &mut fixture().conn;
    ShopRecord::insert_all(conn, &[shop(1, "A"), shop(2, "A"), shop(3, "B"), shop(4, ""), shop(5, "")])
        .unwrap();
    run(
        conn,
        r#"UPDATE shop SET email_address = 'nobody@', balance_currency = 'ZZZ', open_hours_config = '{"days": [0], "hours": [25]}' WHERE id = 2"#,
    );
    run(conn, "UPDATE location SET latitude = 200, longitude = 200 WHERE city = 'B'");
    run_unchecked(conn, "UPDATE shop SET location_id = 99 WHERE id = 5");
    let report = ShopRecord::audit(conn).unwrap();
    let found: Vec<_> = report
        .findings()
        .iter()
        .map(|finding| (finding.key(), finding.field(), finding.violations().len()))
        .collect();
    assert_eq!(
        found,
        [
            ("2", "email", 1),
            ("2", "balance", 1),
            ("2", "open_hours", 2),
            ("3", "location", 2),
            ("5", "location", 1)
        ]
    );
    assert_eq!(
        lines(&report)[3..],
        ["3 location longitude:range latitude:range", "5 location location_id:dangling"]
    );
    assert_eq!((report.rows(), report.invalid(), report.non_canonical()), (5, 5, 0));
}

#[test]
fn non_canonical_values_are_reported_and_repaired_so_that_filters_find_them() {
    let conn = &mut fixture().conn;
    let sound = [shop(1, "A"), ShopRecord { open_hours: hours("Mo 08:00-09:00"), ..shop(2, "B") }];
    ShopRecord::insert_all(conn, &sound).unwrap();
    run(
        conn,
        r#"UPDATE shop SET open_hours_config = '{ "spans": [[480, 960], [1920, 2400], [3360, 3840], [4800, 5280], [6240, 6720]], "$v": 2 }'"#,
    );
    run(
        conn,
        r#"UPDATE shop SET email_address = 'SHOP2@example.com', balance_currency = 'usd', open_hours_config = '{"days": [1], "hours": [8]}' WHERE id = 2"#,
    );
    run(conn, "UPDATE location SET city = ' B' WHERE city = 'B'");
    let filters = || {
        let by_columns =
            ShopRecord::email().eq(&sound[1].email).or(ShopRecord::balance().eq(sound[1].balance));
        shop::table
            .filter(
                by_columns
                    .or(ShopRecord::location().eq(place("B")))
                    .or(ShopRecord::open_hours().eq(&sound[1].open_hours)),
            )
            .count()
    };
    assert_eq!(filters().get_result(conn), Ok(0));

    assert_eq!(
        lines(&ShopRecord::audit(conn).unwrap()),
        [
            "2 email email_address:non_canonical",
            "2 balance balance_currency:non_canonical",
            "2 location city,region,longitude,latitude:non_canonical",
            "2 open_hours open_hours_config:non_canonical",
        ]
    );
    assert_eq!(filters().get_result(conn), Ok(0), "an audit writes nothing");

    let report = ShopRecord::repair(conn).unwrap();
    assert_eq!((report.repaired(), report.non_canonical()), (4, 0));
    assert_eq!((shops(conn).unwrap(), filters().get_result(conn)), (sound.to_vec(), Ok(1)));
    assert_eq!(ShopRecord::audit(conn).unwrap().findings(), []);
    assert_eq!(cities(conn), [" B", "A", "B"], "a shared row is never edited");
}

#[test]
fn repair_leaves_alone_what_it_cannot_mend() {
    let conn = &mut fixture().conn;
    ShopRecord::insert_all(conn, &[shop(1, ""), shop(2, ""), shop(3, ""), shop(4, "")]).unwrap();
    run(conn, "UPDATE shop SET email_address = 'SHOP1@example.com', balance_currency = 'usd' WHERE id = 2");
    run(conn, "UPDATE shop SET email_address = 'SHOP3@example.com', balance_currency = 'ZZZ' WHERE id = 3");
    run(conn, "UPDATE shop SET email_address = 'SHOP4@example.com' WHERE id = 4");
    let report = ShopRecord::repair(conn).unwrap();
    assert_eq!((report.repaired(), report.non_canonical(), report.invalid()), (2, 2, 1));
    assert!(report.findings()[0].to_string().ends_with("stays so: another row has its canonical form"));
    assert_eq!(
        emails(conn),
        ["shop1@example.com", "SHOP1@example.com", "SHOP3@example.com", "shop4@example.com"]
    );
}

#[test]
fn repair_keeps_keys_and_unknown_json_keys() {
    let conn = &mut fixture().conn;
    run(conn, "INSERT INTO member VALUES ('ADA', 'Premium', 0, NULL)");
    assert_eq!(lines(&Member::repair(conn).unwrap()), ["ADA name name:non_canonical"]);
    assert_eq!(
        member::table.select((member::name, member::plan)).first(conn),
        Ok(("ADA".to_owned(), "Pro".to_owned()))
    );

    #[vo_core::value_object]
    struct Owner {
        name: Username,
    }
    #[derive(Record)]
    #[record(table = seat)]
    struct Seat {
        #[record(key)]
        hall: String,
        #[record(key)]
        number: i32,
        #[record(json)]
        holder: Owner,
    }
    let theirs = r#"{"name":"ADA","crm":7}"#;
    run(conn, &format!(r#"INSERT INTO seat VALUES ('a', 1, '{theirs}'), ('a', 2, '{{"name":"BOB"}}')"#));
    assert_eq!(lines(&Seat::repair(conn).unwrap()), ["a, 1 holder holder:non_canonical"]);
    let stored =
        seat::table.select(seat::holder.assume_not_null()).order(seat::number).load::<String>(conn).unwrap();
    assert_eq!(stored, [theirs, r#"{"name":"bob"}"#]);
}

#[test]
fn a_composites_own_normalisers_and_stale_digests_count() {
    let conn = &mut fixture().conn;
    run(
        conn,
        "INSERT INTO parcel (id, cents, price_currency, address_street, address_tags) VALUES (1, 0, 'USD', ' High St', '[]')",
    );
    assert_eq!(
        (Parcel::audit(conn).unwrap().non_canonical(), Parcel::repair(conn).unwrap().repaired()),
        (1, 1)
    );

    let note = Note::new(Some("edited".into()), None);
    Trip { id: None, origin: place("A"), destination: None, note: Some(Note::new(None, None)) }
        .insert(conn)
        .unwrap();
    run(conn, "UPDATE note SET title = 'edited'");
    assert_eq!(lines(&Trip::audit(conn).unwrap()), ["1 note digest:non_canonical"]);
    assert_eq!(Trip::repair(conn).unwrap().repaired(), 1);
    assert_eq!(Trip::query().filter(Trip::note().eq(&note)).load(conn).unwrap().len(), 1);
}

#[test]
fn a_long_table_with_bad_keys_is_gone_through_in_batches() {
    let conn = &mut fixture().conn;
    #[derive(Record)]
    #[record(table = seat)]
    struct Raw {
        #[record(key)]
        hall: String,
        #[record(key)]
        number: i32,
    }
    #[derive(Record)]
    #[record(table = seat)]
    struct Checked {
        #[record(key)]
        hall: Username,
        #[record(key)]
        number: i32,
    }
    let seats: Vec<_> = (0..2500).map(|number| Raw { hall: (number % 2).to_string(), number }).collect();
    Raw::insert_all(conn, &seats).unwrap();
    Raw { hall: name("sound").into(), number: 0 }.insert(conn).unwrap();

    let (mut keys, mut progress) = (std::collections::HashSet::new(), Vec::new());
    let report = Checked::audit_with(
        conn,
        |finding| assert!(keys.insert(finding.key().to_owned())),
        |now| progress.push((now.rows(), now.total())),
    );
    let report = report.unwrap();
    assert_eq!((keys.len(), report.invalid(), report.findings().len()), (2500, 2500, 1000));
    assert_eq!(progress, [(1000, 2501), (2000, 2501), (2501, 2501)]);
}

#[test]
fn repair_never_overwrites_a_concurrent_change() {
    let mut fixture = fixture();
    let (repairer, writer) = (&mut fixture.database.connect(), &mut fixture.conn);
    ShopRecord::insert_all(writer, &[shop(1, ""), shop(2, "")]).unwrap();
    run(writer, "UPDATE shop SET email_address = upper(email_address)");

    // The repair's scan sees the old rows; then its write has to wait for this transaction.
    let (scanned, has_scanned) = std::sync::mpsc::channel();
    repairer.set_instrumentation(move |event: diesel::connection::InstrumentationEvent<'_>| {
        if matches!(event, diesel::connection::InstrumentationEvent::BeginTransaction { .. }) {
            let _ = scanned.send(());
        }
    });
    let report = std::thread::scope(|scope| {
        let repair = writer.transaction(|writer| {
            run(writer, "UPDATE shop SET email_address = 'new@example.com' WHERE id = 1");
            let repair = scope.spawn(|| ShopRecord::repair(repairer));
            has_scanned.recv_timeout(Duration::from_secs(60)).unwrap();
            QueryResult::Ok(repair)
        });
        repair.unwrap().join().unwrap().unwrap()
    });
    assert_eq!(
        (report.repaired(), emails(writer)),
        (1, vec!["new@example.com".to_owned(), "shop2@example.com".to_owned()])
    );
}

#[test]
fn repair_tells_keys_that_the_type_knows_from_others_in_any_version() {
    #[vo_core::value_object]
    struct Address {
        #[serde(alias = "zip")]
        code: u8,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        tags: Vec<u8>,
    }

    #[vo_core::value_object(version = 2, upgrade(Ok::<_, vo_core::Error>))]
    struct Versioned {
        code: u8,
    }

    #[derive(Record)]
    #[record(table = crate::schema::document)]
    struct Stored {
        #[record(json)]
        as_json: Option<Address>,
        #[record(json)]
        as_text: Option<Versioned>,
    }

    let conn = &mut fixture().conn;
    let rows = r#"(1, '{"zip":1,"tags":[]}', '{"code":1}'), (2, NULL, '{"code":1,"crm":7}')"#;
    run(conn, &format!("INSERT INTO document (id, as_json, as_text) VALUES {rows}"));
    let report = Stored::repair(conn).unwrap();
    assert_eq!((report.repaired(), lines(&report)), (2, vec!["2 as_text as_text:non_canonical".to_owned()]));
}

#[test]
fn a_value_that_its_column_refuses_does_not_stop_a_repair() {
    #[vo_core::value_object(normalize(uppercase))]
    struct Shout(String);

    #[derive(Record)]
    #[record(table = crate::schema::word)]
    struct Word {
        spelling: Shout,
    }

    let conn = &mut fixture().conn;
    run(conn, "INSERT INTO word VALUES (1, 'straßeee'), (2, 'way')");
    let report = Word::repair(conn).unwrap();
    assert_eq!(
        (report.repaired(), lines(&report)),
        (1, vec!["1 spelling spelling:non_canonical".to_owned()])
    );
}

#[test]
fn a_number_that_is_spelt_otherwise_is_found_and_one_that_would_change_is_invalid() {
    #[derive(Record)]
    #[record(table = crate::schema::sample)]
    struct Numbers {
        wide: f32,
        words: bigdecimal::BigDecimal,
    }

    let conn = &mut fixture().conn;
    run(
        conn,
        "INSERT INTO sample (id, wide, words) VALUES (1, 0.1, '+1.5'), (2, 16777217, '1_0'), (3, 0.5, '1.5')",
    );
    let invalid = ["2 wide wide:precision", "2 words words:type"];
    assert_eq!(lines(&Numbers::audit(conn).unwrap())[2..], invalid);
    let report = Numbers::repair(conn).unwrap();
    assert_eq!((report.repaired(), lines(&report)), (2, invalid.map(str::to_owned).to_vec()));
}

#[test]
fn no_error_of_a_load_and_no_finding_holds_a_secret() {
    use vo_tests::secrets::{Login, Token, Vault, assert_kept, text, vault};

    use crate::schema::document;

    #[derive(Record, Debug)]
    #[record(table = seat)]
    struct Columns {
        #[record(key)]
        hall: String,
        #[record(key)]
        number: i32,
        #[record(composite(token = holder))]
        login: Login,
    }
    #[derive(Record, Debug)]
    #[record(table = document)]
    struct Document {
        #[record(json)]
        as_text: Vault,
    }
    let conn = &mut fixture().conn;
    let mut number = 0;
    vo_tests::random::for_seeds(100, |rng| {
        number += 1;
        diesel::insert_into(document::table)
            .values(document::as_text.eq(vault(rng).to_string()))
            .execute(conn)
            .unwrap();
        let row = (seat::hall.eq("a"), seat::number.eq(number), seat::holder.eq(text(rng)));
        diesel::insert_into(seat::table).values(row).execute(conn).unwrap();
    });
    for report in [Document::repair(conn).unwrap(), Columns::repair(conn).unwrap()] {
        assert!(report.invalid() > 10);
        report.findings().iter().for_each(assert_kept);
    }
    assert_kept(&Document::query().load(conn).unwrap_err());
    assert_kept(&Columns::query().load(conn).unwrap_err());
    assert_kept(&seat::table.select(seat::holder).load::<Option<Token>>(conn).unwrap_err());
}
