//! Runs a command.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use serde::Serialize;
use shop::records::{Locations, ShopRecord};
use shop::{Store, database, service};
use shop_domain::{Item, Name, Price};
use vo_core::types::{Email, Location, Money};
use vo_diesel::ValueError;
use vo_diesel::prelude::*;

use crate::arguments::{Arguments, Command};
use crate::{Outcome, audit, on_one_line, tour};

pub fn run(Arguments { database, command }: Arguments, out: &mut impl Write) -> Outcome {
    let path =
        || database.as_deref().filter(|path| !path.is_empty()).ok_or("this command needs --database FILE");
    match command {
        None if database.is_some() => return Err("give a command: add, list, sell or audit".into()),
        None => tour::run(out)?,
        Some(Command::Schema { backend }) => write!(
            out,
            "{}\n{}",
            Locations::create_table_sql(backend)?,
            ShopRecord::create_table_sql(backend)?
        )?,
        Some(Command::Add(new)) => {
            let shop = new.into_shop()?;
            writeln!(out, "{}", all_or_nothing(path()?, |store| Ok(service::add(store, shop)?))?)?;
        }
        Some(Command::List { json }) => list(path()?, json, out)?,
        Some(Command::Sell { shop, price, item }) => {
            let (item, balance) = all_or_nothing(existing(path()?)?, |store| {
                let item = Item::new(item, parse_price(&price, service::find(store, shop)?.balance)?);
                let balance = service::sell(store, shop, &item)?;
                Ok((item, balance))
            })?;
            writeln!(out, "sold {} for {}; the balance is {balance}", item.name(), item.price())?;
        }
        Some(Command::Audit { repair }) => {
            let path = existing(path()?)?;
            all_or_nothing(path, |_| Ok(()))?;
            return database::with(path, |store| audit::run(store, repair, out))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Migrates and works in one transaction, so that a refused command leaves even an old database as it was.
fn all_or_nothing<T>(path: &str, work: impl FnOnce(&mut Store<'_>) -> Outcome<T>) -> Outcome<T> {
    let outcome = database::with(path, |store| {
        store.write(|store| {
            database::migrate(store)?;
            work(store)
        })
    })?;
    outcome.map_err(|error| match error.downcast_ref() {
        Some(shop::Error::Database(cause)) if ValueError::find(cause).is_some() => {
            format!("{cause}; `shop audit` lists the invalid values").into()
        }
        _ => error,
    })
}

fn existing(path: &str) -> Outcome<&str> {
    if database::is_postgres(path)? || Path::new(path).exists() {
        Ok(path)
    } else {
        Err(format!("there is no database at {path}").into())
    }
}

/// A price that names another currency is read as such, for the sale to refuse.
fn parse_price(text: &str, balance: Money) -> Result<Price, vo_core::Error> {
    let money = text.parse().or_else(|_| Money::parse_in(text, balance.currency()));
    money.and_then(Price::try_new).map_err(|error| error.at("price"))
}

#[derive(Serialize)]
struct Listed<'a> {
    id: Option<i32>,
    name: &'a Name,
    email: &'a Option<Email>,
    balance: Money,
    location: &'a Option<Location>,
    open_hours: String,
}

fn list(path: &str, json: bool, out: &mut impl Write) -> Outcome<()> {
    // A URL of an unknown kind is an error, not a missing file.
    database::is_postgres(path)?;
    let shops = match existing(path) {
        Ok(path) => all_or_nothing(path, |store| Ok(service::list(store)?))?,
        Err(missing) => {
            eprintln!("note: {}", on_one_line(&missing.to_string()));
            Vec::new()
        }
    };
    let listed = shops.iter().map(|ShopRecord { id, name, email, balance, location, open_hours }| Listed {
        id: *id,
        name,
        email,
        balance: *balance,
        location,
        open_hours: open_hours.to_string(),
    });
    if json {
        return Ok(writeln!(out, "{}", serde_json::to_string_pretty(&listed.collect::<Vec<_>>())?)?);
    }
    for Listed { id, name, email, balance, location, open_hours } in listed {
        let (email, city) =
            (email.as_ref().map_or("-", Email::address), location.as_ref().map_or("-", Location::city));
        writeln!(
            out,
            "{}\t{name}\t{email}\t{balance}\t{}\t{open_hours}",
            id.unwrap_or_default(),
            on_one_line(city)
        )?;
    }
    Ok(())
}
