//! An account through hand-written `FromSql` and `ToSql`, and a row struct.

use std::borrow::Borrow;
use std::convert::identity;
use std::fmt::Debug;

use diesel::deserialize::{self, FromSql, FromSqlRow};
use diesel::expression::AsExpression;
use diesel::prelude::*;
use diesel::serialize::{self, Output, ToSql};
use diesel::sql_types::Text;
use vo_core::types::{Currency, Email, Money};

use super::super::model::{Account, account};
use super::super::{Conn, Db, Raw, read_text};
use super::{ARRAY, CHUNK};

#[derive(Debug, FromSqlRow, AsExpression)]
#[diesel(sql_type = Text)]
pub struct SqlEmail<E>(pub E);

impl FromSql<Text, Db> for SqlEmail<Email> {
    fn from_sql(raw: Raw<'_>) -> deserialize::Result<Self> {
        Ok(Self(Email::try_new(<String as FromSql<Text, Db>>::from_sql(raw)?)?))
    }
}

impl<E: Borrow<Email> + Debug> ToSql<Text, Db> for SqlEmail<E> {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Db>) -> serialize::Result {
        ToSql::<Text, Db>::to_sql(self.0.borrow().as_str(), out)
    }
}

#[derive(Debug, FromSqlRow, AsExpression)]
#[diesel(sql_type = Text)]
pub struct SqlCurrency(pub Currency);

impl FromSql<Text, Db> for SqlCurrency {
    fn from_sql(mut raw: Raw<'_>) -> deserialize::Result<Self> {
        Ok(Self(Currency::try_new(read_text(&mut raw)?)?))
    }
}

impl ToSql<Text, Db> for SqlCurrency {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Db>) -> serialize::Result {
        ToSql::<Text, Db>::to_sql(self.0.as_str(), out)
    }
}

#[derive(Queryable)]
pub struct AccountRow {
    id: i32,
    email: Option<SqlEmail<Email>>,
    balance_value: i64,
    balance_currency: SqlCurrency,
}

impl From<AccountRow> for Account {
    fn from(row: AccountRow) -> Self {
        let balance = Money::new(row.balance_value, row.balance_currency.0);
        Self { id: row.id, email: row.email.map(|email| email.0), balance }
    }
}

/// `None` is bound as NULL, so that every row has the same SQL and SQLite takes a batch.
#[derive(Insertable)]
#[diesel(table_name = account, treat_none_as_default_value = false)]
struct NewAccount<E> {
    id: i32,
    email: Option<SqlEmail<E>>,
    balance_value: i64,
    balance_currency: SqlCurrency,
}

impl<E> NewAccount<E> {
    fn new<'a>(account: &'a Account, hold: impl Fn(&'a Email) -> E) -> Self {
        Self {
            id: account.id,
            email: account.email.as_ref().map(hold).map(SqlEmail),
            balance_value: account.balance.value(),
            balance_currency: SqlCurrency(account.balance.currency()),
        }
    }
}

pub fn load(conn: &mut Conn) -> QueryResult<Vec<Account>> {
    Ok(account::table.load::<AccountRow>(conn)?.into_iter().map(Account::from).collect())
}

pub fn insert(conn: &mut Conn, account: &Account) -> QueryResult<usize> {
    diesel::insert_into(account::table).values(NewAccount::new(account, identity)).execute(conn)
}

pub fn find(conn: &mut Conn, id: i32) -> QueryResult<Account> {
    account::table.find(id).get_result::<AccountRow>(conn).map(Account::from)
}

pub fn update(conn: &mut Conn, account: &Account) -> QueryResult<usize> {
    diesel::update(account::table.find(account.id))
        .set(columns(account.email.as_ref(), account.balance))
        .execute(conn)
}

/// Leaves the key to the database.
pub fn insert_new(conn: &mut Conn, email: Option<&Email>, balance: Money) -> QueryResult<i32> {
    diesel::insert_into(account::table)
        .values(columns(email, balance))
        .returning(account::id)
        .get_result(conn)
}

#[diesel::dsl::auto_type(no_type_alias)]
fn columns<'a>(email: Option<&'a Email>, balance: Money) -> _ {
    let email: Option<SqlEmail<&'a Email>> = email.map(SqlEmail);
    let (value, currency): (i64, SqlCurrency) = (balance.value(), SqlCurrency(balance.currency()));
    (account::email.eq(email), account::balance_value.eq(value), account::balance_currency.eq(currency))
}

pub fn insert_chunks(conn: &mut Conn, accounts: &[Account]) -> QueryResult<usize> {
    let insert = |conn: &mut Conn, chunk: &[Account]| {
        let rows: Vec<_> = chunk.iter().map(|account| NewAccount::new(account, identity)).collect();
        diesel::insert_into(account::table).values(rows).execute(conn)
    };
    conn.transaction(|conn| accounts.chunks(CHUNK).map(|chunk| insert(conn, chunk)).sum())
}

pub fn insert_arrays(conn: &mut Conn, accounts: &[Account]) -> QueryResult<usize> {
    let (arrays, rest) = accounts.as_chunks::<ARRAY>();
    conn.transaction(|conn| {
        let mut inserted = 0;
        for array in arrays {
            let rows = array.each_ref().map(|account| NewAccount::new(account, Email::clone));
            inserted += diesel::insert_into(account::table).values(rows).execute(conn)?;
        }
        Ok(inserted + insert_chunks(conn, rest)?)
    })
}
