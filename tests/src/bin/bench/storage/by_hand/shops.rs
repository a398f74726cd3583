//! A shop through a row struct, a join and `TryFrom`.

use std::convert::identity;
use std::fmt::Debug;

use diesel::deserialize::FromSqlRow;
use diesel::prelude::*;
use diesel::sql_types::{BigInt, Double, Integer, Nullable, Text};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use vo_core::types::{Currency, Email, Location, Money, OpenHours};

use super::super::model::{Shop, location, shop};
use super::super::{Conn, Db, JsonColumn};
use super::accounts::SqlEmail;
use super::json::{Document, Unparsed};
use super::locations::{LocationIds, LocationRow};
use super::{ARRAY, CHUNK};

type Failure = Box<dyn std::error::Error>;
type Selected = (Integer, Nullable<Text>, BigInt, Text, Nullable<(Text, Text, Double, Double)>, JsonColumn);

/// Nothing in it is checked. `H` is how the JSON column is read.
#[derive(Queryable)]
pub struct ShopRow<H> {
    id: i32,
    email: Option<String>,
    balance_value: i64,
    balance_currency: String,
    location: Option<LocationRow>,
    open_hours: H,
}

/// The shape of the document, with no rule and no look at its version.
#[derive(Deserialize)]
pub struct UncheckedHours {
    spans: Vec<(u16, u16)>,
}

pub trait StoredHours {
    fn check(self) -> Result<OpenHours, Failure>;
}

impl StoredHours for Document<Value> {
    fn check(self) -> Result<OpenHours, Failure> {
        Ok(serde_json::from_value(self.0)?)
    }
}

impl StoredHours for Document<OpenHours> {
    fn check(self) -> Result<OpenHours, Failure> {
        Ok(self.0)
    }
}

impl StoredHours for Document<UncheckedHours> {
    fn check(self) -> Result<OpenHours, Failure> {
        Ok(OpenHours::try_new(self.0.spans)?)
    }
}

impl StoredHours for Unparsed {
    fn check(self) -> Result<OpenHours, Failure> {
        Ok(serde_json::from_str(&self.0)?)
    }
}

impl<H: StoredHours> TryFrom<ShopRow<H>> for Shop {
    type Error = Failure;

    fn try_from(row: ShopRow<H>) -> Result<Self, Failure> {
        Ok(Self {
            id: row.id,
            email: row.email.map(Email::try_new).transpose()?,
            balance: Money::new(row.balance_value, Currency::try_new(&row.balance_currency)?),
            location: row.location.map(Location::try_from).transpose()?,
            open_hours: row.open_hours.check()?,
        })
    }
}

#[diesel::dsl::auto_type]
pub fn joined() -> _ {
    shop::table.left_join(location::table).select((
        shop::id,
        shop::email_address,
        shop::balance_value,
        shop::balance_currency,
        (location::city, location::region, location::longitude, location::latitude).nullable(),
        shop::open_hours_config,
    ))
}

pub fn load_unchecked<H: 'static>(conn: &mut Conn) -> QueryResult<Vec<ShopRow<H>>>
where
    ShopRow<H>: FromSqlRow<Selected, Db>,
{
    joined().load(conn)
}

pub fn check_all<H: StoredHours>(rows: Vec<ShopRow<H>>) -> Result<Vec<Shop>, Failure> {
    rows.into_iter().map(Shop::try_from).collect()
}

/// Converts each row as it is read, so that the unchecked rows are never all in memory.
pub fn load_streaming<H: StoredHours + 'static>(conn: &mut Conn) -> Result<Vec<Shop>, Failure>
where
    ShopRow<H>: FromSqlRow<Selected, Db>,
{
    let rows = joined().load_iter::<ShopRow<H>, diesel::connection::DefaultLoadingMode>(conn)?;
    rows.map(|row| row?.try_into()).collect()
}

/// `None` is bound as NULL, so that every row has the same SQL and SQLite takes a batch.
#[derive(Insertable)]
#[diesel(table_name = shop, treat_none_as_default_value = false)]
struct NewShop<E, H> {
    id: i32,
    email_address: Option<SqlEmail<E>>,
    balance_value: i64,
    balance_currency: &'static str,
    location_id: Option<i32>,
    open_hours_config: Document<H>,
}

fn new_rows<'a, E, H>(
    conn: &mut Conn,
    shops: &'a [Shop],
    ids: &mut LocationIds<'a>,
    email: impl Fn(&'a Email) -> E,
    document: impl Fn(&'a OpenHours) -> H,
) -> QueryResult<Vec<NewShop<E, H>>> {
    let row = |shop: &'a Shop| {
        Ok(NewShop {
            id: shop.id,
            email_address: shop.email.as_ref().map(&email).map(SqlEmail),
            balance_value: shop.balance.value(),
            balance_currency: shop.balance.currency().as_str(),
            location_id: shop.location.as_ref().map(|place| ids.get(conn, place)).transpose()?,
            open_hours_config: Document(document(&shop.open_hours)),
        })
    };
    shops.iter().map(row).collect()
}

/// `document` gives what is serialised into the JSON column.
pub fn insert_chunks<'a, H: Serialize + Debug>(
    conn: &mut Conn,
    shops: &'a [Shop],
    document: impl Fn(&'a OpenHours) -> H,
) -> QueryResult<usize> {
    conn.transaction(|conn| {
        let (mut ids, mut inserted) = (LocationIds::default(), 0);
        for chunk in shops.chunks(CHUNK) {
            let rows = new_rows(conn, chunk, &mut ids, identity, &document)?;
            inserted += diesel::insert_into(shop::table).values(rows).execute(conn)?;
        }
        Ok(inserted)
    })
}

pub fn insert_arrays(conn: &mut Conn, shops: &[Shop]) -> QueryResult<usize> {
    conn.transaction(|conn| {
        let (mut ids, mut inserted) = (LocationIds::default(), 0);
        for chunk in shops.chunks(ARRAY) {
            let insert = diesel::insert_into(shop::table);
            let rows = new_rows(conn, chunk, &mut ids, Email::clone, OpenHours::clone)?;
            inserted += match <[_; ARRAY]>::try_from(rows) {
                Ok(array) => insert.values(array).execute(conn)?,
                Err(rest) => insert.values(rest).execute(conn)?,
            };
        }
        Ok(inserted)
    })
}
