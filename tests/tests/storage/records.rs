//! Inserting and updating.

use diesel::result::{DatabaseErrorKind, Error};
use vo_core::types::{Location, Money, OpenHours};
use vo_diesel::prelude::*;

use super::model::{Locations, ShopRecord, Trip, Username, cities, name, place, shop, shops, usd};
use super::{faults, fixture};
use crate::schema::{member, post, seat, shop, trip};

#[derive(Record)]
#[record(table = post)]
struct NewPost {
    author: Username,
}

fn is_duplicate<T>(outcome: QueryResult<T>) -> bool {
    matches!(outcome, Err(Error::DatabaseError(DatabaseErrorKind::UniqueViolation, _)))
}

#[test]
fn a_generated_key_is_left_out_and_returned() {
    let conn = &mut fixture().conn;
    #[derive(Record)]
    #[record(table = shop)]
    struct NewShop {
        #[record(composite(value, currency))]
        balance: Money,
        #[record(separate = Locations)]
        location: Location,
        #[record(json)]
        open_hours_config: OpenHours,
    }
    let new = NewShop { balance: usd(5), location: place("A"), open_hours_config: OpenHours::closed() };
    assert_eq!([new.insert(conn), new.insert(conn)], [Ok(1_i32), Ok(2)]);

    let trip = |id| Trip { id, origin: place("A"), destination: None, note: None };
    assert_eq!(
        [trip(None).insert(conn), trip(None).insert(conn), trip(Some(40)).insert(conn)],
        [Ok(1), Ok(2), Ok(40)]
    );
    assert_eq!(Trip::insert_all(conn, &[trip(Some(30)), trip(None), trip(None), trip(Some(31))]), Ok(4));
    assert_eq!(trip::table.count().get_result(conn), Ok(7));
    assert!(trip(None).update(conn).unwrap_err().to_string().contains("key is `None`"));
}

#[test]
fn a_connection_goes_on_after_an_insert_with_a_generated_key_fails() {
    let conn = &mut fixture().conn;
    let post = NewPost { author: name("ada") };
    for _ in 0..2 {
        assert!(matches!(
            post.insert(conn),
            Err(Error::DatabaseError(DatabaseErrorKind::ForeignKeyViolation, _))
        ));
    }
    super::run(conn, "INSERT INTO member VALUES ('ada', 'Pro', 0, NULL)");
    assert_eq!(post.insert(conn), post::table.select(post::id).first(conn));
}

#[test]
fn a_key_may_have_several_columns() {
    let conn = &mut fixture().conn;
    #[derive(Record, Debug, PartialEq)]
    #[record(table = seat)]
    struct Seat {
        holder: Option<Username>,
        #[record(key)]
        hall: Username,
        #[record(key)]
        number: u8,
    }
    let seat = |number, holder: &str| Seat { hall: name("main"), number, holder: Some(name(holder)) };
    assert_eq!(seat(1, "ada").insert(conn), Ok((name("main"), 1)));
    seat(2, "bob").insert(conn).unwrap();
    seat(2, "eve").update(conn).unwrap();
    assert_eq!(Seat::query().order(seat::number).load(conn).unwrap(), [seat(1, "ada"), seat(2, "eve")]);
}

#[test]
fn a_failed_write_leaves_nothing_interned() {
    let conn = &mut fixture().conn;
    shop(1, "A").insert(conn).unwrap();
    assert!(is_duplicate(shop(1, "B").insert(conn)));
    assert_eq!(shop(2, "C").update(conn), Err(Error::NotFound));
    assert_eq!(shop(1, "A").update(conn), Ok(()), "an update that changes nothing still finds its row");
    assert_eq!(cities(conn), ["A"]);
}

#[test]
fn insert_all_takes_more_rows_than_one_statement_binds() {
    let conn = &mut fixture().conn;
    let many: Vec<_> =
        (1..=12_001).map(|id| shop(id, ["", "A", "B"][id.unsigned_abs() as usize % 3])).collect();
    assert_eq!((ShopRecord::insert_all(conn, &many), ShopRecord::insert_all(conn, &[])), (Ok(12_001), Ok(0)));
    assert!(shops(conn).unwrap() == many);
}

#[test]
fn a_failure_midway_through_insert_all_leaves_nothing_behind() {
    let conn = &mut fixture().conn;
    let mut many: Vec<_> = (1..=2000).map(|id| shop(id, &id.to_string())).collect();
    many[1900].id = 1;
    assert!(is_duplicate(ShopRecord::insert_all(conn, &many)));
    assert_eq!((shops(conn), cities(conn)), (Ok(vec![]), vec![]));

    // The caller's transaction goes on without the failed part.
    let outcome = conn.transaction(|conn| {
        shop(2000, "before").insert(conn)?;
        assert!(is_duplicate(ShopRecord::insert_all(conn, &many)));
        shop(2001, "after").insert(conn)
    });
    assert_eq!((outcome, cities(conn)), (Ok(2001), vec!["after".to_owned(), "before".to_owned()]));
}

#[test]
fn a_value_that_does_not_fit_undoes_the_rows_before_it() {
    let conn = &mut fixture().conn;
    #[derive(Record)]
    #[record(table = member)]
    struct Rich {
        #[record(key)]
        name: String,
        plan: String,
        credits: u64,
    }
    let many: Vec<_> = (0..1200)
        .map(|number| Rich { name: number.to_string(), plan: String::new(), credits: number << 21 })
        .collect();
    assert_eq!(faults(Rich::insert_all(conn, &many)), ["credits:range"]);
    assert_eq!(member::table.count().get_result(conn), Ok(0));
}

#[test]
fn a_row_is_an_ordinary_insertable_and_changeset() {
    let conn = &mut fixture().conn;
    let records = [shop(1, "A"), shop(2, "")];
    let rows: Vec<_> = records.iter().map(|record| record.to_row(conn).unwrap()).collect();
    assert_eq!(diesel::insert_into(shop::table).values(&rows).execute(conn), Ok(2));

    let changed = ShopRecord { email: None, ..shop(1, "B") };
    let row = changed.to_row(conn).unwrap();
    let upsert = diesel::insert_into(shop::table)
        .values(&row)
        .on_conflict(crate::CONFLICT_ON_SHOP_ID)
        .do_update()
        .set(&row);
    upsert.execute(conn).unwrap();
    assert_eq!(shops(conn), Ok(vec![changed.clone(), shop(2, "")]));

    super::run(conn, "INSERT INTO member VALUES ('ada', 'Pro', 0, NULL)");
    let post = NewPost { author: name("ada") };
    diesel::insert_into(post::table)
        .values((post.to_row(conn).unwrap(), post::shop_id.eq(2)))
        .execute(conn)
        .unwrap();
    assert_eq!(post::table.select(post::shop_id).first(conn), Ok(Some(2)));
}

#[test]
fn the_key_zero_is_stored_as_zero() {
    let conn = &mut fixture().conn;
    assert_eq!(shop(0, "").insert(conn), Ok(0));
    assert_eq!(shops(conn), Ok(vec![shop(0, "")]));
}

#[test]
fn a_record_may_be_nothing_but_a_key_and_one_that_does_not_load_is_not_left_behind() {
    #[vo_core::value_object(validate(range(..=3)))]
    struct Small(i32);

    #[derive(Record)]
    #[record(table = crate::schema::sample)]
    struct Ticket {
        #[record(accessor = id_field)]
        id: Option<Small>,
    }

    impl Ticket {
        fn id(&self) -> Option<i32> {
            self.id.as_ref().map(Small::get)
        }
    }

    let conn = &mut fixture().conn;
    let ticket = Ticket { id: None };
    assert_eq!(ticket.insert(conn).map(|id| id.get()), Ok(1));
    assert_eq!(Ticket::insert_all(conn, [&ticket, &ticket]), Ok(2));
    assert_eq!(faults(ticket.insert(conn)), ["id:range"]);
    let stored = Ticket::query().filter(Ticket::id_field().is_not_null()).load(conn).unwrap();
    assert_eq!(stored.iter().filter_map(Ticket::id).sum::<i32>(), 1 + 2 + 3);
}

#[test]
fn an_insert_with_a_generated_key_works_again_after_it_has_failed() {
    diesel::table! { badge (id) { id -> Integer, name -> Text } }

    #[derive(Record)]
    #[record(table = badge)]
    struct Badge {
        id: Option<i32>,
        name: String,
    }
    let sql = format!("CREATE TABLE badge ({}, name VARCHAR(9) UNIQUE)", super::serial());
    let conn = &mut super::fixture_with(&sql).conn;
    for name in ["a", "b"] {
        let badge = Badge { id: None, name: name.into() };
        let id = badge.insert(conn).unwrap();
        assert!(badge.insert(conn).is_err() && badge.insert(conn).is_err());
        assert_eq!(Badge::find(conn, id).unwrap().name, name);
    }
}
