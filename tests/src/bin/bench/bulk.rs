//! Many rows on PostgreSQL, with a column, a composite and JSON: `fetch` beside sqlx and Toasty, `copy_all` beside `COPY`.

use std::io::Write;

use diesel::connection::SimpleConnection;
use diesel::pg::CopyFormat;
use sqlx::Connection as _;
use vo_core::types::{Currency, Email, Money, OpenHours};
use vo_diesel::prelude::*;
use vo_tests::database::Database;

use crate::data::Values;
use crate::duel::{Bench, Stopwatch};

const TABLE: &str =
    "CREATE TABLE listings (id INTEGER PRIMARY KEY, email TEXT, balance_value BIGINT NOT NULL,
    balance_currency TEXT NOT NULL, hours JSON NOT NULL)";

diesel::table! {
    listings (id) { id -> Integer, email -> Nullable<Text>, balance_value -> BigInt, balance_currency -> Text, hours -> Json }
}

#[derive(Record, PartialEq)]
#[record(table = listings)]
struct Listing {
    id: i32,
    email: Option<Email>,
    #[record(composite(value, currency))]
    balance: Money,
    #[record(json)]
    hours: OpenHours,
}

impl Listing {
    /// What each peer does to end with the same values.
    fn checked(id: i32, email: Option<String>, value: i64, currency: &str, hours: OpenHours) -> Self {
        let email = email.map(|email| Email::try_new(email).unwrap());
        Self { id, email, balance: Money::new(value, Currency::try_new(currency).unwrap()), hours }
    }
}

fn listings(count: usize) -> Vec<Listing> {
    let mut values = Values::new();
    (1..)
        .take(count)
        .map(|id| Listing {
            id,
            email: values.email(id),
            balance: values.money(),
            hours: values.open_hours(),
        })
        .collect()
}

mod in_toasty {
    use vo_core::types::OpenHours;

    #[derive(Debug, toasty::Embed)]
    pub struct Balance {
        pub value: i64,
        pub currency: String,
    }

    #[derive(Debug, toasty::Model)]
    pub struct Listing {
        #[key]
        pub id: i32,
        pub email: Option<String>,
        pub balance: Balance,
        #[column(type = json)]
        pub hours: toasty::Json<OpenHours>,
    }
}

pub fn fetch(bench: &Bench) {
    let (all, database) = (listings(bench.size(100_000)), Database::<PgConnection>::new(TABLE));
    let (mut streaming, mut buffering) = (database.connect(), database.connect());
    Listing::copy_all(&mut streaming, &all).unwrap();
    streaming.batch_execute("VACUUM ANALYZE listings").unwrap();
    let verify = |mut loaded: Vec<Listing>| {
        loaded.sort_unstable_by_key(|listing| listing.id);
        assert!(loaded == all);
    };

    let runtime = tokio::runtime::Runtime::new().unwrap();
    let mut sqlx = runtime.block_on(sqlx::PgConnection::connect(database.url())).unwrap();
    let mut toasty = runtime
        .block_on(toasty::Db::builder().models(toasty::models!(in_toasty::Listing)).connect(database.url()))
        .unwrap();
    bench
        .duel("PostgreSQL, fetch", |watch| {
            verify(watch.time(|| Listing::query().fetch(&mut streaming).unwrap()))
        })
        .peer("sqlx, query_as with Json<T>", Some(0.85), |watch| {
            verify(watch.time(|| {
                type Row = (i32, Option<String>, i64, String, sqlx::types::Json<OpenHours>);
                let query =
                    sqlx::query_as("SELECT id, email, balance_value, balance_currency, hours FROM listings");
                let rows: Vec<Row> = runtime.block_on(query.fetch_all(&mut sqlx)).unwrap();
                rows.into_iter().map(|row| Listing::checked(row.0, row.1, row.2, &row.3, row.4.0)).collect()
            }));
        })
        .peer("Diesel's load of the same record", None, |watch| {
            verify(watch.time(|| Listing::query().load(&mut buffering).unwrap()));
        })
        .run(21);
    // Apart, as Toasty's many small allocations leave a heap that slows every side.
    bench
        .duel("PostgreSQL, fetch again", |watch| {
            verify(watch.time(|| Listing::query().fetch(&mut streaming).unwrap()))
        })
        .peer("Toasty, embedded struct and Json<T>", Some(0.4), |watch| {
            verify(watch.time(|| {
                let rows = runtime.block_on(in_toasty::Listing::all().exec(&mut toasty)).unwrap().into_iter();
                rows.map(|row| {
                    Listing::checked(row.id, row.email, row.balance.value, &row.balance.currency, row.hours.0)
                })
                .collect()
            }));
        })
        .run(41);
}

pub fn copy(bench: &Bench) {
    let (all, database) = (listings(bench.size(100_000)), Database::<PgConnection>::new(TABLE));
    let insert = |watch: &mut Stopwatch, insert: fn(&mut PgConnection, &[Listing]) -> QueryResult<usize>| {
        let conn = &mut database.connect();
        conn.batch_execute("TRUNCATE listings").unwrap();
        assert_eq!(watch.time(|| insert(conn, &all)), Ok(all.len()));
        assert!(Listing::query().order(listings::id).fetch(conn).unwrap() == all);
    };
    bench
        .duel("PostgreSQL, copy_all", |watch| insert(watch, |conn, all| Listing::copy_all(conn, all)))
        .peer("hand-written binary COPY", Some(1.1), |watch| insert(watch, copy_by_hand))
        .peer("insert_all", None, |watch| insert(watch, |conn, all| Listing::insert_all(conn, all)))
        .run(41);
}

fn copy_by_hand(conn: &mut PgConnection, all: &[Listing]) -> QueryResult<usize> {
    let write = |out: &mut dyn Write| -> std::io::Result<()> {
        let (mut out, mut json) = (std::io::BufWriter::with_capacity(32 << 10, out), Vec::new());
        out.write_all(b"PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0")?;
        for Listing { id, email, balance, hours } in all {
            json.clear();
            serde_json::to_writer(&mut json, hours)?;
            let (email, currency) =
                (email.as_ref().map(|email| email.as_str().as_bytes()), balance.currency().as_str());
            out.write_all(&5_i16.to_be_bytes())?;
            for value in [
                Some(&id.to_be_bytes()[..]),
                email,
                Some(&balance.value().to_be_bytes()),
                Some(currency.as_bytes()),
                Some(&json),
            ] {
                out.write_all(&value.map_or(-1, |bytes| i32::try_from(bytes.len()).unwrap()).to_be_bytes())?;
                out.write_all(value.unwrap_or_default())?;
            }
        }
        out.write_all(&(-1_i16).to_be_bytes())?;
        out.flush()
    };
    let write = |out: &mut dyn Write| {
        write(out).map_err(|cause| diesel::result::Error::SerializationError(cause.into()))
    };
    diesel::copy_from(listings::table)
        .from_raw_data(listings::table, write)
        .with_format(CopyFormat::Binary)
        .execute(conn)
}
