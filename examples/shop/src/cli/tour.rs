//! What `shop` does with no command: every line is read back from a database made for the occasion.

use std::fmt::Display;
use std::io::Write;

use diesel::dsl::sql;
use diesel::sql_types::Text;
use shop::records::ShopRecord;
use shop::schema::{location, shop as shops};
use shop::{Store, database, service};
use shop_domain::{Item, Price, Shop};
use vo_core::types::{Email, Latitude, Location, Longitude, Money, OpenHours};
use vo_diesel::prelude::*;

use crate::Outcome;

pub fn run(out: &mut impl Write) -> Outcome<()> {
    let conn = &mut database::connect(":memory:")?;
    Store::Sqlite(conn).write(database::migrate)?;
    open_and_sell(conn, out)?;
    show_stored(conn, out)?;
    find_by_value(conn, out)?;
    show_refusals(conn, out)
}

fn krakow() -> Outcome<Location> {
    Ok(Location::try_new(
        "Kraków",
        "Małopolskie",
        Longitude::try_new(19.93658)?,
        Latitude::try_new(50.06143)?,
    )?)
}

fn lima() -> Outcome<Location> {
    Ok(Location::try_new("Lima", "", Longitude::try_new(-77.02824)?, Latitude::try_new(-12.04318)?)?)
}

fn item(name: &str, price: &str) -> Outcome<Item> {
    Ok(Item::new(name.parse()?, Price::try_new(price.parse()?)?))
}

fn open_and_sell(conn: &mut SqliteConnection, out: &mut impl Write) -> Outcome<()> {
    writeln!(out, "Opening three shops and selling")?;
    let shops = [
        ("Bakery", " Bakery@Example.com", "0 PLN", krakow()?, "sa 7:00 – 13:00", item("Bread", "4,50 PLN")?),
        (
            "Books",
            "books@example.org",
            "0 EUR",
            krakow()?,
            "Tu-We 10:00-18:00",
            item("Atlas", "EUR 1.234,00")?,
        ),
        (
            "Night Kiosk",
            "kiosk@example.net",
            "100 PEN",
            lima()?,
            "Fr 22:00-02:00",
            item("Coffee", "7.00 PEN")?,
        ),
    ];
    for (name, email, balance, location, hours, item) in shops {
        let (email, location) = (Some(email.parse()?), Some(location));
        let id = service::add(
            &mut Store::Sqlite(conn),
            Shop {
                name: name.parse()?,
                email,
                balance: balance.parse()?,
                location,
                open_hours: hours.parse()?,
            },
        )?;
        let balance = service::sell(&mut Store::Sqlite(conn), id, &item)?;
        writeln!(
            out,
            "  shop {id}, {name}, sells {} for {}; its balance is {balance}",
            item.name(),
            item.price()
        )?;
    }
    Ok(())
}

/// Columns as SQL literals, with no help from the toolkit.
fn raw(conn: &mut SqliteConnection, id: Option<i32>, columns: &[&str]) -> Outcome<String> {
    let mut shown = Vec::new();
    for column in columns {
        let row = shops::table.left_join(location::table).filter(shops::id.nullable().eq(id));
        shown.push(format!(
            "{column} = {}",
            row.select(sql::<Text>(&format!("quote({column})"))).first::<String>(conn)?
        ));
    }
    Ok(shown.join(", "))
}

fn show_stored(conn: &mut SqliteConnection, out: &mut impl Write) -> Outcome<()> {
    writeln!(out, "\nReloaded values, beside their raw columns")?;
    let records = service::list(&mut Store::Sqlite(conn))?;
    for ShopRecord { id, name, email, balance, location, open_hours } in &records {
        writeln!(out, "  {name}")?;
        let values = [
            ("column", email.as_ref().map(Email::to_string), &["email_address"][..]),
            ("composite", Some(balance.to_string()), &["balance_value", "balance_currency"]),
            (
                "separate",
                location.as_ref().map(|place| place.city().to_owned()),
                &["location_id", "city", "longitude", "latitude"],
            ),
            ("json", Some(open_hours.to_string()), &["open_hours_config"]),
        ];
        for (strategy, value, columns) in values {
            writeln!(
                out,
                "    {strategy:<10} {:<28} {}",
                value.unwrap_or_default(),
                raw(conn, *id, columns)?
            )?;
        }
    }

    let rows: i64 = location::table.count().get_result(conn)?;
    writeln!(out, "\nEqual values share a row: {} shops, {rows} location rows", records.len())?;
    for shop in
        ShopRecord::query().filter(ShopRecord::location().eq(krakow()?)).order(shops::id).load(conn)?
    {
        writeln!(out, "  {:<8} {}", shop.name, raw(conn, shop.id, &["location_id"])?)?;
    }
    Ok(())
}

fn find_by_value(conn: &mut SqliteConnection, out: &mut impl Write) -> Outcome<()> {
    writeln!(out, "\nFinding a shop by each whole value")?;
    let (email, balance, place): (Email, Money, _) =
        ("BOOKS@example.org".parse()?, "4.50 PLN".parse()?, lima()?);
    let hours: OpenHours = "We,Tu 10:00-14:00,14:00-18:00".parse()?;
    let found = [
        (
            "email",
            email.to_string(),
            ShopRecord::query().filter(shops::email_address.eq(&email)).first(conn)?,
        ),
        (
            "balance",
            balance.to_string(),
            ShopRecord::query().filter(ShopRecord::balance().eq(balance)).first(conn)?,
        ),
        (
            "location",
            place.city().to_owned(),
            ShopRecord::query().filter(ShopRecord::location().eq(&place)).first(conn)?,
        ),
        (
            "open hours",
            hours.to_string(),
            ShopRecord::query().filter(ShopRecord::open_hours().eq(&hours)).first(conn)?,
        ),
    ];
    for (field, value, shop) in found {
        writeln!(out, "  {field:<12} {value:<28} {}", shop.name)?;
    }
    Ok(())
}

fn show_refusals(conn: &mut SqliteConnection, out: &mut impl Write) -> Outcome<()> {
    fn refusal<T>(outcome: Result<T, impl Display>) -> Outcome<String> {
        Ok(outcome.err().ok_or("what should have been refused was accepted")?.to_string())
    }
    writeln!(out, "\nWhat is refused")?;
    writeln!(out, "  the email \"nobody@\"\n    {}", refusal("nobody@".parse::<Email>())?)?;
    writeln!(
        out,
        "  a currency mismatch: the Bakery sells for euros\n    {}",
        refusal(service::sell(&mut Store::Sqlite(conn), 1, &item("Cake", "3 EUR")?))?
    )?;
    diesel::sql_query("UPDATE shop SET balance_value = 12.5 WHERE id = 2").execute(conn)?;
    Ok(writeln!(
        out,
        "  a corrupt row, on load: another program set balance_value = 12.5\n    {}",
        refusal(service::list(&mut Store::Sqlite(conn)))?
    )?)
}
