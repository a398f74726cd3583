//! Runs a command.

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use shop::records::{Locations, ShopRecord};
use shop::{Store, database, service};
use shop_domain::{Item, Price};
use vo_core::types::Money;
use vo_diesel::prelude::*;

use crate::arguments::{Arguments, Command};
use crate::{Outcome, audit, check, currency, list, output, tour};

pub fn run(Arguments { database, command }: Arguments, out: &mut impl Write) -> Outcome {
    let path =
        || database.as_deref().filter(|path| !path.is_empty()).ok_or("this command needs --database FILE");
    match command {
        None if database.is_some() => return Err("give a command: add, list, sell, audit or check".into()),
        None => tour::run(out)?,
        Some(Command::Schema { backend }) => write!(
            out,
            "{}\n{}",
            Locations::create_table_sql(backend)?,
            ShopRecord::create_table_sql(backend)?
        )?,
        Some(Command::List { json }) if exists(path()?)? => {
            database::read(path()?, |store| list::run(store, json, out))??;
        }
        Some(Command::List { json }) => {
            output::tell("note", &missing(path()?));
            database::read_empty(|store| list::run(store, json, out))??;
        }
        Some(Command::Audit { repair: false }) => {
            return database::read(existing(path()?)?, |store| audit::run(store, false, out))?;
        }
        Some(Command::Audit { repair: true }) => {
            let path = existing(path()?)?;
            all_or_nothing(path, |_| Ok(()))?;
            return database::with(path, |store| audit::run(store, true, out))?;
        }
        Some(Command::Check) => return database::look(existing(path()?)?, |store| check::run(store, out))?,
        Some(Command::Add(new)) => {
            let shop = new.into_shop()?;
            let id = all_or_nothing(path()?, |store| Ok(service::add(store, shop)?))?;
            output::confirm(&id.to_string(), out);
            return Ok(ExitCode::SUCCESS);
        }
        Some(Command::Sell { shop, price, item }) => {
            let receipt = all_or_nothing(existing(path()?)?, |store| {
                let item = Item::new(item, parse_price(&price, service::find(store, shop)?.balance)?);
                let balance = service::sell(store, shop, &item)?;
                Ok(format!("sold {} for {}; the balance is {balance}", item.name(), item.price()))
            })?;
            output::confirm(&receipt, out);
            return Ok(ExitCode::SUCCESS);
        }
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

/// Migrates and works in one transaction, so that a refused command leaves even an old database as it was.
fn all_or_nothing<T>(path: &str, work: impl FnOnce(&mut Store<'_>) -> Outcome<T>) -> Outcome<T> {
    database::with(path, |store| {
        store.write(|store| {
            database::migrate(store)?;
            work(store)
        })
    })?
}

/// `false` only for a file that `add` could create. Any other path that leads to no file is an error.
fn exists(location: &str) -> Outcome<bool> {
    if database::is_postgres(location)? {
        return Ok(true);
    }
    let path = Path::new(location);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let cause = match path.metadata() {
        Ok(found) if found.is_file() => return Ok(true),
        Ok(_) => "it is not a file".to_owned(),
        Err(cause) if cause.kind() != ErrorKind::NotFound => cause.to_string(),
        Err(_) if path.is_symlink() => "it is a link to nothing".to_owned(),
        Err(_) if folder.is_some_and(|folder| !folder.is_dir()) => "its folder does not exist".to_owned(),
        Err(_) => return Ok(false),
    };
    Err(format!("cannot read {location}: {cause}").into())
}

fn existing(path: &str) -> Outcome<&str> {
    if exists(path)? { Ok(path) } else { Err(missing(path).into()) }
}

fn missing(path: &str) -> String {
    format!("there is no database at {path}")
}

/// A price that names another currency is read as such, for the sale to refuse.
fn parse_price(text: &str, balance: Money) -> Result<Price, String> {
    let money = text.parse().or_else(|_| Money::parse_in(text, balance.currency()));
    money.and_then(Price::try_new).map_err(|error| currency::explain(&error.at("price"), text))
}
