//! `shop list`.

use std::io::{self, Write};

use serde::Serialize;
use serde::ser::{SerializeSeq, Serializer};
use shop::records::ShopRecord;
use shop::{Store, service};
use shop_domain::Name;
use vo_core::types::{Email, Location, Money};

use crate::Outcome;
use crate::output::on_one_line;

const PAGE_SIZE: i64 = 1000;

#[derive(Serialize)]
struct Listed {
    id: Option<i32>,
    name: Name,
    email: Option<Email>,
    balance: Money,
    location: Option<Location>,
    open_hours: String,
}

pub fn run(store: &mut Store<'_>, json: bool, out: &mut impl Write) -> Outcome<()> {
    // Before anything is printed, so that most failures leave no half of an array.
    let first = service::page(store, None, PAGE_SIZE)?;
    if !json {
        return for_each(store, first, |shop| write_line(&shop, out));
    }
    let mut serializer = serde_json::Serializer::pretty(&mut *out);
    let mut array = serializer.serialize_seq(None).map_err(io::Error::from)?;
    for_each(store, first, |shop| Ok(array.serialize_element(&shop)?))?;
    array.end().map_err(io::Error::from)?;
    Ok(writeln!(out)?)
}

/// By pages, not through one cursor: on SQLite, that would keep writers out while the output waits
/// for its reader.
fn for_each(
    store: &mut Store<'_>,
    mut page: Vec<ShopRecord>,
    mut print: impl FnMut(Listed) -> io::Result<()>,
) -> Outcome<()> {
    while let Some(last) = page.last().and_then(|shop| shop.id) {
        for ShopRecord { id, name, email, balance, location, open_hours } in page {
            print(Listed { id, name, email, balance, location, open_hours: open_hours.to_string() })?;
        }
        page = service::page(store, Some(last), PAGE_SIZE)?;
    }
    Ok(())
}

fn write_line(shop: &Listed, out: &mut impl Write) -> io::Result<()> {
    let Listed { id, name, email, balance, location, open_hours } = shop;
    let email = email.as_ref().map_or("-", Email::address);
    let city = on_one_line(location.as_ref().map_or("-", Location::city));
    writeln!(out, "{}\t{name}\t{email}\t{balance}\t{city}\t{open_hours}", id.unwrap_or_default())
}
