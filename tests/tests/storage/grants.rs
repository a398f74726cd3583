//! Each call with just the grants that docs/servers.md lists for it.

use vo_diesel::prelude::*;

use super::model::{Locations, ShopRecord, cities, place, shop, shops};
use super::{by_backend, fixture, run};

#[test]
fn writing_takes_no_more_than_select_and_insert_on_a_value_table() {
    let mut fixture = fixture();
    let conn = &mut fixture.database.connect_with(&[("SELECT, INSERT", "location"), ("INSERT", "shop")]);
    shop(1, "A").insert(conn).unwrap();
    conn.transaction(|conn| ShopRecord::insert_all(conn, &[shop(2, "A"), shop(3, "B")])).unwrap();
    assert_eq!(Locations::intern(conn, &place("A")), Ok(1));

    let conn =
        &mut fixture.database.connect_with(&[("SELECT, INSERT", "location"), ("SELECT, UPDATE", "shop")]);
    conn.transaction(|conn| shop(1, "C").update(conn)).unwrap();
    assert_eq!(shop(9, "C").update(conn), Err(diesel::NotFound));
    assert_eq!(shops(&mut fixture.conn), Ok(vec![shop(1, "C"), shop(2, "A"), shop(3, "B")]));
}

#[test]
fn an_audit_takes_select_and_a_repair_what_an_update_does() {
    let mut fixture = fixture();
    shop(1, "A").insert(&mut fixture.conn).unwrap();
    run(&mut fixture.conn, "UPDATE shop SET balance_currency = 'usd'; UPDATE location SET city = ' A'");
    let conn = &mut fixture.database.connect_with(&[("SELECT", "location"), ("SELECT", "shop")]);
    assert_eq!((shops(conn), ShopRecord::audit(conn).unwrap().non_canonical()), (Ok(vec![shop(1, "A")]), 2));
    assert_eq!(ShopRecord::repair(conn).is_err(), by_backend(false, true, true));

    run(&mut fixture.conn, "UPDATE shop SET balance_currency = 'usd', location_id = 1");
    let conn =
        &mut fixture.database.connect_with(&[("SELECT, INSERT", "location"), ("SELECT, UPDATE", "shop")]);
    assert_eq!(ShopRecord::repair(conn).unwrap().repaired(), 2);
}

#[test]
fn prune_names_its_grants_if_one_is_missing() {
    let mut fixture = fixture();
    shop(1, "A").insert(&mut fixture.conn).unwrap();
    Locations::intern(&mut fixture.conn, &place("B")).unwrap();
    let to_lock = by_backend(("", ""), ("UPDATE (id)", "location"), ("PROCESS", "*.*"));
    let grants =
        [("SELECT", "location"), ("DELETE", "location"), to_lock, ("SELECT", "shop"), ("SELECT", "trip")];
    for missing in 0..by_backend(0, grants.len(), grants.len()) {
        let conn = &mut fixture.database.connect_with(&[&grants[..missing], &grants[missing + 1..]].concat());
        super::assert_fails_with(Locations::prune(conn), "; prune needs ");
        assert_eq!(cities(&mut fixture.conn), ["A", "B"]);
    }
    assert_eq!(Locations::prune(&mut fixture.database.connect_with(&grants)), Ok(1));
    assert_eq!(cities(&mut fixture.conn), ["A"]);
}
