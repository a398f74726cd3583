//! The same calls on diesel-async, for the servers. The crate that includes this supplies `AsyncConn`.

use diesel::{ExpressionMethods, HasQuery, QueryDsl};
use diesel_async::{AsyncConnection, RunQueryDsl};
use vo_diesel::{Fetch, Record, ValueList, ValueTable};

use crate::AsyncConn;
use crate::schema::shop;
use crate::storage::life::{Purse, purse, purses};
use crate::storage::lists::{Basket, Lines, basket, baskets};
use crate::storage::model::{Locations, ShopRecord, Trip, cities, place, shop};
use crate::storage::money::money;
use crate::storage::{by_backend, faults, fixture, run};

#[tokio::test]
async fn records_are_written_and_loaded() {
    let mut fixture = fixture();
    let conn = &mut AsyncConn::establish(fixture.database.url()).await.unwrap();
    let many: Vec<_> = (1..=500).map(|id| shop(id, "A")).collect();
    assert_eq!(ShopRecord::insert_all_async(conn, &many).await, Ok(500));
    assert_eq!(
        Trip { id: None, origin: place("A"), destination: None, note: None }.insert_async(conn).await,
        Ok(1)
    );
    shop(1, "B").update_async(conn).await.unwrap();
    let changed = shop(2, "C");
    let row = changed.to_row_async(conn).await.unwrap();
    diesel::update(shop::table.find(2)).set(row).execute(conn).await.unwrap();
    let moved = ShopRecord::location().set_interned_async(conn, place("B")).await.unwrap();
    diesel::update(shop::table.find(2)).set(moved).execute(conn).await.unwrap();

    let found =
        ShopRecord::query().filter(ShopRecord::location().eq(place("B"))).order(shop::id).load(conn).await;
    assert_eq!(found, Ok(vec![shop(1, "B"), shop(2, "B")]));
    assert_eq!(Locations::prune_async(conn).await, Ok(1));

    run(&mut fixture.conn, "UPDATE shop SET balance_currency = 'ZZZ'");
    assert_eq!(
        faults(ShopRecord::query().order(shop::id.desc()).first(conn).await),
        ["balance_currency:one_of"]
    );
}

#[tokio::test]
async fn a_failed_write_leaves_nothing_interned() {
    let mut fixture = fixture();
    let conn = &mut AsyncConn::establish(fixture.database.url()).await.unwrap();
    let outcome = conn.transaction(async |conn| {
        assert!(ShopRecord::insert_all_async(conn, &[shop(1, "A"), shop(1, "B")]).await.is_err());
        shop(1, "C").insert_async(conn).await
    });
    assert_eq!((outcome.await, cities(&mut fixture.conn)), (Ok(1), vec!["C".to_owned()]));
}

#[tokio::test(flavor = "multi_thread")]
async fn spawned_tasks_race_to_the_same_ids() {
    let fixture = fixture();
    let intern = |url: String| async move {
        let conn = &mut AsyncConn::establish(&url).await.unwrap();
        let places: Vec<_> = (0..2500).map(|number| place(&number.to_string())).collect();
        (
            Locations::intern_all_async(conn, &places).await.unwrap(),
            Locations::intern_async(conn, &places[7]).await.unwrap(),
        )
    };
    let tasks = [(); 8].map(|()| tokio::spawn(intern(fixture.database.url().to_owned())));
    let mut results = Vec::new();
    for task in tasks {
        results.push(task.await.unwrap());
    }
    assert!(results.iter().all(|(ids, seventh)| *ids == results[0].0 && *seventh == ids[7]));
}

#[tokio::test]
async fn a_record_has_its_whole_life_in_a_spawned_task() {
    let fixture = purses();
    let mut conn = AsyncConn::establish(fixture.database.url()).await.unwrap();
    let life = async move {
        let (conn, mut record) = (&mut conn, purse(None, "ada"));
        record.save_async(conn).await.unwrap();
        let (id, stale) = (record.id.unwrap(), record.clone());
        record.balance = money("-0.07 EUR");
        record.save_async(conn).await.unwrap();
        assert_eq!(Purse::lock_async(conn, id).await.as_ref(), Ok(&record));
        assert!(vo_diesel::is_stale(&stale.delete_async(conn).await.unwrap_err()));

        let other = Purse { balance: money("10000 EUR"), ..purse(Some(7), "bob") };
        assert_eq!(Purse::upsert_all_async(conn, [&record, &other]).await, Ok(2));
        assert_eq!(
            purse::table.select(Purse::balance().sum()).get_result(conn).await,
            Ok(Some(money("9999.93 EUR")))
        );
        other.delete_async(conn).await.unwrap();
        Purse::find_async(conn, other.id.unwrap()).await
    };
    assert_eq!(tokio::spawn(life).await.unwrap(), Err(diesel::NotFound));
}

#[tokio::test]
async fn lists_are_written_and_fetched_in_a_spawned_task() {
    let fixture = baskets();
    let mut conn = AsyncConn::establish(fixture.database.url()).await.unwrap();
    let life = async move {
        let (conn, mut record) = (&mut conn, basket(None, "AOB"));
        record.save_async(conn).await.unwrap();
        record.lines.reverse();
        record.save_async(conn).await.unwrap();
        assert_eq!(Basket::insert_all_async(conn, &[basket(None, "C")]).await, Ok(1));
        let found =
            Basket::query().filter(Basket::lines().contains(&record.lines[1])).fetch_async(conn).await;
        assert_eq!(found, Ok(vec![record.clone()]));
        record.delete_async(conn).await
    };
    assert_eq!(tokio::spawn(life).await.unwrap(), Ok(()));
}

#[tokio::test]
async fn a_table_is_checked_audited_and_repaired_in_a_spawned_task() {
    let mut fixture = fixture();
    shop(1, "A").insert(&mut fixture.conn).unwrap();
    let narrow = by_backend("", "ALTER email_address TYPE varchar(30)", "MODIFY email_address varchar(30)");
    run(&mut fixture.conn, &format!("UPDATE shop SET balance_currency = 'usd'; ALTER TABLE shop {narrow}"));
    let mut conn = AsyncConn::establish(fixture.database.url()).await.unwrap();
    let work = async move {
        let (conn, mut seen) = (&mut conn, 0);
        assert_eq!(
            ShopRecord::audit_with_async(conn, |_| seen += 1, |_| {}).await.unwrap().non_canonical(),
            1
        );
        assert_eq!((seen, ShopRecord::repair_async(conn).await.unwrap().repaired()), (1, 1));
        assert_eq!(ShopRecord::audit_async(conn).await.unwrap().non_canonical(), 0);
        let lists = Lines::check_schema_async(conn).await;
        [ShopRecord::check_schema_async(conn).await, Locations::check_schema_async(conn).await, lists]
    };
    let conn = &mut fixture.conn;
    let blocking = [ShopRecord::check_schema(conn), Locations::check_schema(conn), Lines::check_schema(conn)];
    assert!(!blocking[0].as_ref().unwrap().is_safe());
    assert_eq!(tokio::spawn(work).await.unwrap(), blocking);
}
