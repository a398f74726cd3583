//! Lists in a child table.

use diesel::connection::SimpleConnection;
use vo_core::types::{Currency, Money};
use vo_core::value_object;
use vo_diesel::prelude::*;

use super::fixture::Fixture;
use super::{Conn, NAME, TEXT_TYPE};
use crate::data::Values;
use crate::duel::{Bench, Stopwatch};

#[value_object]
struct Line {
    #[value(validate(len(1..=20)))]
    sku: String,
    #[value(validate(range(1..)))]
    quantity: i32,
    price: Money,
}

diesel::table! { cart (id) { id -> Integer, total -> BigInt } }
diesel::table! { cart_line (cart_id, place) { cart_id -> Integer, place -> Integer, sku -> Text, quantity -> Integer, price -> BigInt } }

#[derive(ValueList)]
#[value_list(table = cart_line, value = Line, owner = cart_id, position = place, columns(sku, quantity, price as money(EUR, minor_units)))]
struct Lines;

#[derive(Record, Clone, PartialEq)]
#[record(table = cart)]
struct Cart {
    id: i32,
    total: i64,
    #[record(list = Lines)]
    lines: Vec<Line>,
}

fn carts(count: usize, lines: usize) -> Vec<Cart> {
    let mut values = Values::new();
    let mut line = |id: i32| {
        let cents = values.money().value();
        Line::try_new(format!("SKU-{}", cents % 100_000), id % 9 + 1, Money::new(cents, Currency::EUR))
            .unwrap()
    };
    (1..)
        .take(count)
        .map(|id| Cart { id, total: id.into(), lines: (0..lines).map(|_| line(id)).collect() })
        .collect()
}

fn tables() -> String {
    format!(
        "CREATE TABLE cart (id INTEGER PRIMARY KEY, total BIGINT NOT NULL);
        CREATE TABLE cart_line (cart_id INTEGER NOT NULL REFERENCES cart (id), place INTEGER NOT NULL, sku {TEXT_TYPE} NOT NULL,
            quantity INTEGER NOT NULL, price BIGINT NOT NULL, PRIMARY KEY (cart_id, place))"
    )
}

fn holding(carts: &[Cart]) -> Fixture {
    let fixture = Fixture::with(&tables());
    Cart::insert_all(&mut *fixture.conn(), carts).unwrap();
    fixture.settle_tables("cart, cart_line");
    fixture
}

fn fetch(conn: &mut Conn) -> QueryResult<Vec<Cart>> {
    Cart::query().order(cart::id).fetch(conn)
}

pub fn run(bench: &Bench) {
    let [large, small] =
        [10_000, 1000].map(|count| carts(bench.size(count), 10)).map(|carts| (holding(&carts), carts));
    let load = |watch: &mut Stopwatch,
                (fixture, carts): &(Fixture, Vec<Cart>),
                load: fn(&mut Conn) -> QueryResult<Vec<Cart>>| {
        assert!(watch.time(|| load(&mut fixture.conn()).unwrap()) == *carts);
    };
    bench
        .duel(format!("{NAME}, fetch of 10,000 owners with 10 items each"), |watch| {
            load(watch, &large, fetch)
        })
        .peer("belonging_to and grouped_by", Some(0.8), |watch| load(watch, &large, by_hand::load))
        .peer("a tenth of the rows", Some(11.0), |watch| load(watch, &small, fetch))
        .run(15);

    let insert = |watch: &mut Stopwatch, (fixture, carts): &(Fixture, Vec<Cart>)| {
        // After a `DELETE`, a server would still be clearing the old rows away.
        fixture
            .conn()
            .batch_execute(&format!("DROP TABLE cart_line; DROP TABLE cart; {}", tables()))
            .unwrap();
        assert_eq!(watch.time(|| Cart::insert_all(&mut *fixture.conn(), carts)), Ok(carts.len()));
    };
    bench
        .duel(format!("{NAME}, insert_all of those owners"), |watch| insert(watch, &large))
        .peer("a tenth of the rows", Some(11.0), |watch| insert(watch, &small))
        .run(21);

    let before = carts(1, 1000);
    let (fixture, mut after) = (holding(&before), before[0].clone());
    after.lines[500] = Line::try_new("OTHER", 2, Money::new(1, Currency::EUR)).unwrap();
    let update = |watch: &mut Stopwatch, update: fn(&mut Conn, &Cart) -> QueryResult<()>| {
        before[0].update(&mut *fixture.conn()).unwrap();
        fixture.settle_tables("cart, cart_line");
        watch.time(|| update(&mut fixture.conn(), &after)).unwrap();
        assert!(Cart::find(&mut *fixture.conn(), 1).unwrap() == after);
    };
    bench
        .duel(format!("{NAME}, update of one item in a list of 1,000"), |watch| {
            update(watch, |conn, cart| cart.update(conn))
        })
        .peer("delete and insert them all", Some(0.3), |watch| update(watch, by_hand::replace))
        .run(31);
}

mod by_hand {
    use super::*;

    #[derive(Queryable, Identifiable)]
    #[diesel(table_name = cart)]
    struct CartRow {
        id: i32,
        total: i64,
    }

    #[derive(Queryable, Identifiable, Associations)]
    #[diesel(table_name = cart_line, primary_key(cart_id, place), belongs_to(CartRow, foreign_key = cart_id))]
    struct LineRow {
        cart_id: i32,
        place: i32,
        sku: String,
        quantity: i32,
        price: i64,
    }

    #[derive(Insertable)]
    #[diesel(table_name = cart_line, treat_none_as_default_value = false)]
    struct NewLine<'a> {
        cart_id: i32,
        place: i32,
        sku: &'a str,
        quantity: i32,
        price: i64,
    }

    pub fn load(conn: &mut Conn) -> QueryResult<Vec<Cart>> {
        let carts: Vec<CartRow> = cart::table.order(cart::id).load(conn)?;
        let lines: Vec<LineRow> =
            LineRow::belonging_to(&carts).order((cart_line::cart_id, cart_line::place)).load(conn)?;
        let line = |row: LineRow| {
            Line::try_new(row.sku, row.quantity, Money::new(row.price, Currency::EUR)).unwrap()
        };
        let grouped = lines.grouped_by(&carts).into_iter().zip(carts);
        Ok(grouped
            .map(|(lines, CartRow { id, total })| Cart {
                id,
                total,
                lines: lines.into_iter().map(line).collect(),
            })
            .collect())
    }

    pub fn replace(conn: &mut Conn, cart: &Cart) -> QueryResult<()> {
        let rows = cart.lines.iter().zip(0..).map(|(line, place)| NewLine {
            cart_id: cart.id,
            place,
            sku: line.sku(),
            quantity: line.quantity(),
            price: line.price().value(),
        });
        conn.transaction(|conn| {
            diesel::update(cart::table.find(cart.id)).set(cart::total.eq(cart.total)).execute(conn)?;
            diesel::delete(cart_line::table.filter(cart_line::cart_id.eq(cart.id))).execute(conn)?;
            diesel::insert_into(cart_line::table).values(rows.collect::<Vec<_>>()).execute(conn).map(drop)
        })
    }
}
