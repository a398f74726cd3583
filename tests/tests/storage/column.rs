//! One-part values, in plain Diesel and in records.

use std::error::Error as _;

use bigdecimal::BigDecimal;
use chrono::{NaiveDate, NaiveDateTime};
use diesel::sql_types::Text;
use vo_core::types::Email;
use vo_core::value_object;
use vo_diesel::ValueError;
use vo_diesel::prelude::*;

use super::model::{Member, Plan, Quantity, Username, name};
use super::{faults, fixture, run};
use crate::DIALECT;
use crate::schema::{member, post, sample};

#[derive(Debug, PartialEq, Queryable, Selectable, Identifiable, Insertable, AsChangeset, QueryableByName)]
#[diesel(table_name = member, primary_key(name), treat_none_as_null = true)]
struct PlainMember {
    name: Username,
    plan: Plan,
    credits: Quantity,
    email: Option<Email>,
}

#[derive(Debug, PartialEq, Queryable, Selectable, Identifiable, Insertable, Associations)]
#[diesel(table_name = post, belongs_to(PlainMember, foreign_key = author))]
struct Post {
    id: i32,
    author: Username,
}

fn plain(username: &str, plan: Plan) -> PlainMember {
    let email = (plan == Plan::Pro).then(|| format!("{username}@example.com").parse().unwrap());
    PlainMember { name: name(username), plan, credits: Quantity::try_new(7).unwrap(), email }
}

#[test]
fn one_part_values_work_in_diesels_own_derives_and_filters() {
    let conn = &mut fixture().conn;
    let members = [plain("ada", Plan::Pro), plain("bob", Plan::Free), plain("eve", Plan::Free)];
    for member in &members {
        diesel::insert_into(member::table).values(member).execute(conn).unwrap();
    }
    assert_eq!(member::table.find(name("ADA")).first::<PlainMember>(conn).unwrap(), members[0]);

    let names = || member::table.select(member::name).order(member::name);
    assert_eq!(
        names().filter(member::plan.eq(Plan::Free)).load::<Username>(conn).unwrap(),
        [name("bob"), name("eve")]
    );
    assert_eq!(
        names().filter(member::name.eq_any([&members[2].name, &name("zoe")])).load::<Username>(conn).unwrap(),
        [name("eve")]
    );
    assert_eq!(
        names().filter(member::email.eq(members[0].email.as_ref().unwrap())).load::<Username>(conn).unwrap(),
        [name("ada")]
    );
    assert_eq!(
        names().filter(member::email.eq(&members[0].email)).load::<Username>(conn).unwrap(),
        [name("ada")]
    );

    let downgraded = plain("ada", Plan::Free);
    diesel::update(&downgraded).set(&downgraded).execute(conn).unwrap();
    let by_sql = diesel::sql_query("SELECT * FROM member WHERE name = 'ada'").get_result::<PlainMember>(conn);
    assert_eq!(by_sql.unwrap(), downgraded);

    let raw =
        member::table.select((member::name, member::plan, member::credits)).order(member::name).first(conn);
    assert_eq!(raw, Ok(("ada".to_owned(), "Free".to_owned(), 7)));
}

#[test]
fn a_value_can_be_a_foreign_key() {
    let conn = &mut fixture().conn;
    let (ada, written) = (plain("ada", Plan::Pro), Post { id: 1, author: name("ada") });
    diesel::insert_into(member::table).values(&ada).execute(conn).unwrap();
    diesel::insert_into(post::table).values(&written).execute(conn).unwrap();
    assert_eq!(Post::belonging_to(&ada).select(Post::as_select()).load(conn).unwrap(), [written]);
}

#[test]
fn a_load_error_shows_the_column_and_the_rule_and_keeps_the_typed_error() {
    let conn = &mut fixture().conn;
    run(conn, "INSERT INTO member VALUES ('x', 'Gold', 5, NULL)");

    let error = Member::query().first(conn).unwrap_err();
    assert_eq!(
        error.to_string(),
        "member.name: must have 3 to 20 characters; member.plan: must be one of Free, Pro (got \"Gold\")"
    );
    let typed = error.source().and_then(|source| source.downcast_ref::<vo_core::Error>()).unwrap();
    assert_eq!(
        typed.violations().iter().map(|violation| violation.path()).collect::<Vec<_>>(),
        ["name", "plan"]
    );

    let error = member::table.first::<PlainMember>(conn).unwrap_err();
    assert_eq!(ValueError::find(&error).unwrap().to_string(), "name: must have 3 to 20 characters");
    assert!(error.source().is_some_and(|source| source.is::<vo_core::Error>()));
}

#[test]
fn a_required_value_in_a_nullable_column_is_an_error_when_null() {
    let conn = &mut fixture().conn;
    run(conn, "INSERT INTO sample (id) VALUES (1)");
    #[derive(Record, Debug)]
    #[record(table = sample)]
    struct Strict {
        id: i32,
        words: Username,
    }
    assert_eq!(faults(Strict::query().first(conn)), ["words:required"]);
}

macro_rules! stores {
    ($conn:ident, $column:ident: $inner:ty = $value:expr) => {{
        #[value_object]
        struct Value($inner);
        let value = Value::try_new($value).unwrap();
        diesel::delete(sample::table).execute($conn).unwrap();
        diesel::insert_into(sample::table).values(sample::$column.eq(&value)).execute($conn).map(|_| {
            assert_eq!(sample::table.select(sample::$column).first($conn), Ok(Some(value)));
        })
    }};
}

#[test]
fn every_integer_width_is_range_checked_on_the_way_in() {
    let conn = &mut fixture().conn;
    macro_rules! widths {
        ($($integer:ty)*) => {$(
            for edge in [i128::from(i16::MIN), i16::MAX.into(), i32::MIN.into(), i32::MAX.into(), i64::MIN.into(), i64::MAX.into(), 0] {
                for wide in [edge - 1, edge, edge + 1] {
                    let Some(value) = <$integer>::try_from(wide).ok() else { continue };
                    let outcomes = [
                        (stores!(conn, small: $integer = value), i16::try_from(wide).is_ok()),
                        (stores!(conn, medium: $integer = value), i32::try_from(wide).is_ok()),
                        (stores!(conn, large: $integer = value), i64::try_from(wide).is_ok()),
                    ];
                    for (outcome, fits) in outcomes {
                        if fits { outcome.unwrap() } else { assert_eq!(faults(outcome), [":range"]) }
                    }
                }
            }
        )*};
    }
    widths!(i8 u8 i16 u16 i32 u32 i64 u64 u128 usize);
}

#[test]
fn an_integer_is_range_checked_on_the_way_out() {
    let conn = &mut fixture().conn;
    run(conn, "INSERT INTO sample (id, small, medium, large) VALUES (1, -1, 256, 5000000000)");
    #[derive(Record, Debug)]
    #[record(table = sample)]
    struct Narrow {
        small: u64,
        medium: u8,
        large: i32,
    }
    assert_eq!(faults(Narrow::query().first(conn)), ["small:range", "medium:range", "large:range"]);
    assert_eq!(faults(Narrow { small: 40_000, medium: 0, large: 0 }.insert(conn)), ["small:range"]);
}

#[test]
fn the_inner_type_may_be_whatever_diesel_knows() {
    let conn = &mut fixture().conn;
    let day = NaiveDate::from_ymd_opt(2026, 2, 28).unwrap();
    stores!(conn, flag: bool = true).unwrap();
    stores!(conn, single: f32 = 0.1).unwrap();
    stores!(conn, wide: f32 = 0.1).unwrap();
    stores!(conn, wide: f64 = 1.577_777_777_777_000_1).unwrap();
    stores!(conn, words: String = "Żółć 🦀 '; --").unwrap();
    stores!(conn, words: Username = name("nested")).unwrap();
    stores!(conn, words: Plan = Plan::Pro).unwrap();
    stores!(conn, bytes: Vec<u8> = vec![0, 255, 0]).unwrap();
    stores!(conn, day: NaiveDate = day).unwrap();
    stores!(conn, moment: NaiveDateTime = day.and_hms_micro_opt(23, 59, 59, 999_999).unwrap()).unwrap();
}

#[test]
fn a_struct_with_one_field_is_a_column_too() {
    let conn = &mut fixture().conn;
    #[value_object]
    struct Weight {
        grams: u32,
    }
    diesel::insert_into(sample::table).values(sample::medium.eq(Weight::new(5))).execute(conn).unwrap();
    assert_eq!(sample::table.select(sample::medium).first(conn), Ok(Some(Weight::new(5))));
}

#[test]
fn a_double_is_not_rounded_to_fit_a_single_precision_column() {
    let conn = &mut fixture().conn;
    stores!(conn, single: f64 = 0.5).unwrap();
    match stores!(conn, single: f64 = 0.1) {
        // There every float has 64 bits.
        outcome if DIALECT == Dialect::Sqlite => outcome.unwrap(),
        outcome => assert_eq!(faults(outcome), [":precision"]),
    }
}

#[test]
fn a_decimal_is_exact_or_refused() {
    let conn = &mut fixture().conn;
    let (short, long): (BigDecimal, BigDecimal) =
        ("0.1".parse().unwrap(), "1234567890123456789.0123456789".parse().unwrap());
    stores!(conn, amount: BigDecimal = short).unwrap();
    stores!(conn, words: BigDecimal = long.clone()).unwrap();
    match stores!(conn, amount: BigDecimal = long) {
        outcome if DIALECT == Dialect::Sqlite => assert_eq!(faults(outcome), [":precision"]),
        outcome => outcome.unwrap(),
    }
}

#[test]
fn negative_zero_is_stored_as_zero() {
    let conn = &mut fixture().conn;
    stores!(conn, wide: f64 = -0.0).unwrap();
    assert_eq!(sample::table.select(sample::wide.assume_not_null()).first::<f64>(conn).unwrap().to_bits(), 0);
}

#[test]
fn nul_in_text_is_kept_or_refused_by_name() {
    let conn = &mut fixture().conn;
    #[derive(Record, Debug, PartialEq)]
    #[record(table = sample)]
    struct Words {
        words: String,
    }
    let record = Words { words: "a\0b".into() };
    match record.insert(conn) {
        outcome if DIALECT == Dialect::Postgres => assert_eq!(faults(outcome), ["words:nul"]),
        outcome => assert_eq!(outcome.and_then(|_| Words::query().first(conn)), Ok(record)),
    }
}

#[test]
fn a_sensitive_value_stays_out_of_load_errors_and_logged_binds() {
    let conn = &mut fixture().conn;
    #[value_object(sensitive, validate(one_of("open sesame")))]
    struct Secret(String);

    #[value_object]
    struct Login {
        #[value(sensitive)]
        words: String,
        #[value(sensitive)]
        medium: Option<Quantity>,
    }

    #[derive(Record)]
    #[record(table = sample)]
    struct Stored {
        #[record(composite(words, medium), prefix = "")]
        login: Login,
    }

    let error = diesel::select("hunter2".into_sql::<Text>()).get_result::<Secret>(conn).unwrap_err();
    let logged = sample::table.filter(Stored::login().eq(Login::new("hunter2", None)));
    let logged = diesel::debug_query::<<crate::Conn as Connection>::Backend, _>(&logged).to_string();
    assert!(
        !format!("{error:?} {logged}").contains("hunter2") && logged.contains("<words>"),
        "{error:?} {logged}"
    );
}

#[test]
fn a_value_can_have_a_sql_form_of_its_own() {
    use diesel::deserialize::{self, FromSql, FromSqlRow};
    use diesel::sql_types::Integer;
    type Db = <crate::Conn as Connection>::Backend;

    #[value_object(without(Sql))]
    #[derive(FromSqlRow)]
    enum Level {
        Low,
        High,
    }

    impl FromSql<Integer, Db> for Level {
        fn from_sql(raw: <Db as diesel::backend::Backend>::RawValue<'_>) -> deserialize::Result<Self> {
            <i32 as FromSql<Integer, Db>>::from_sql(raw)
                .map(|number| if number == 0 { Self::Low } else { Self::High })
        }
    }
    assert_eq!(diesel::select(1.into_sql::<Integer>()).get_result(&mut fixture().conn), Ok(Level::High));
}
