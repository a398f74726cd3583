//! More bytes than one statement takes, in values that do not show their size.

use vo_core::value_object;
use vo_diesel::prelude::*;

use super::{by_backend, fixture, number};
use crate::schema::{document, note};

#[value_object(sensitive)]
struct Secret(String);

#[derive(Record)]
#[record(table = document)]
struct Vault {
    id: i32,
    as_text: Secret,
}

#[test]
fn insert_all_stores_more_than_a_message_holds() {
    let conn = &mut fixture().conn;
    // A message has 1 GiB on PostgreSQL, and 16 MiB on MariaDB.
    let (count, bytes) = by_backend((256, 100_000), (500, 2_200_000), (256, 100_000));

    #[derive(Record)]
    #[record(table = document)]
    struct Keyless {
        as_text: Secret,
    }
    let large = Keyless { as_text: Secret::new("x".repeat(bytes)) };
    assert_eq!(Keyless::insert_all(conn, std::iter::repeat_n(&large, count)), Ok(count));
    let whole = number(
        conn,
        &format!(
            "SELECT count(*) FROM document WHERE {}(as_text) = {bytes}",
            by_backend("length", "octet_length", "length")
        ),
    );
    assert_eq!(usize::try_from(whole), Ok(count));
}

#[test]
fn so_does_intern_all() {
    #[derive(ValueTable)]
    #[value_table(table = note, value = Secret, column = body, digest = digest)]
    struct Secrets;

    let conn = &mut fixture().conn;
    let secrets: Vec<_> =
        (0..200).map(|number| Secret::new(format!("{number}{}", "x".repeat(100_000)))).collect();
    assert_eq!(Secrets::intern_all(conn, &secrets).map(|ids| ids.len()), Ok(200));
}

#[test]
fn a_row_that_no_message_holds_is_refused_and_the_connection_lives() {
    let conn = &mut fixture().conn;
    let (small, large) = (
        Vault { id: 1, as_text: Secret::new("x") },
        Vault { id: 1, as_text: Secret::new("x".repeat(17 << 20)) },
    );
    small.insert(conn).unwrap();
    if by_backend(false, false, true) {
        assert_eq!(super::faults(large.insert(conn)), ["id,as_text:size"]);
        assert_eq!(super::faults(large.update(conn)), ["id,as_text:size"]);
        assert_eq!(small.update(conn), Ok(()));
    } else {
        assert_eq!(large.update(conn), Ok(()));
    }
}
