//! What can be typed. Each value is parsed, and so validated, before the database is opened.

use clap::{Args, Parser, Subcommand};
use shop_domain::{Name, Shop};
use vo_core::types::{Currency, Email, Latitude, Location, Longitude, Money, OpenHours};
use vo_diesel::Dialect;

use crate::currency;

/// Keeps shops in a SQLite file. With no command, gives a tour on an in-memory database.
#[derive(Parser)]
#[command(version)]
pub struct Arguments {
    /// The SQLite file, which `add` creates, or with the `postgres` feature a postgres:// URL
    #[arg(long, global = true, value_name = "FILE")]
    pub database: Option<String>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Add a shop, and print its id
    Add(Box<NewShop>),
    /// List the shops
    List {
        /// Print a JSON array
        #[arg(long)]
        json: bool,
    },
    /// Sell an item, and print the shop's new balance
    Sell {
        /// The shop's id
        #[arg(allow_negative_numbers = true)]
        shop: i32,
        /// Such as "4.50 PLN"; a bare number is in the shop's currency
        #[arg(long, allow_hyphen_values = true)]
        price: String,
        /// What was sold
        #[arg(long, default_value = "an item")]
        item: Name,
    },
    /// Report stored values that are invalid or not in canonical form; exit with 1 if any is invalid
    Audit {
        /// Rewrite the values that are not in canonical form
        #[arg(long)]
        repair: bool,
    },
    /// Report how the tables differ from the model; exit with 1 if a valid value could be lost or refused
    Check,
    /// Print the SQL that creates the tables, with the model's rules as constraints
    Schema {
        /// sqlite, postgres, mariadb or mysql
        #[arg(long, value_name = "NAME")]
        backend: Dialect,
    },
}

#[derive(Args)]
pub struct NewShop {
    /// The shop's name
    #[arg(long)]
    name: Name,
    /// Its address
    #[arg(long)]
    email: Option<Email>,
    /// Its opening balance, such as "100.00 PLN", which sets its currency
    #[arg(
        long,
        allow_hyphen_values = true,
        value_parser = currency::parse_money,
        required_unless_present = "currency",
        conflicts_with = "currency"
    )]
    balance: Option<Money>,
    /// Its currency, to open with a balance of zero
    #[arg(long, value_parser = currency::parse)]
    currency: Option<Currency>,
    /// The city that it is in
    #[arg(long, requires_all = ["longitude", "latitude"])]
    city: Option<String>,
    /// The city's region
    #[arg(long, requires = "city")]
    region: Option<String>,
    /// Degrees east, such as -77.5 or "77,5 W"
    #[arg(long, allow_hyphen_values = true, requires = "city")]
    longitude: Option<Longitude>,
    /// Degrees north, such as -12.05 or "12,05 S"
    #[arg(long, allow_hyphen_values = true, requires = "city")]
    latitude: Option<Latitude>,
    /// Such as "Mo-Fr 08:00-16:00; Sa 09:00-13:00"; closed if left out
    #[arg(long, value_name = "SCHEDULE")]
    open_hours: Option<OpenHours>,
}

impl NewShop {
    pub fn into_shop(self) -> crate::Outcome<Shop> {
        let balance = self
            .balance
            .or(self.currency.map(|currency| Money::new(0, currency)))
            .ok_or("give --balance or --currency")?;
        let place = self.city.zip(self.longitude.zip(self.latitude));
        let location = place.map(|(city, (longitude, latitude))| {
            Location::try_new(city, self.region.unwrap_or_default(), longitude, latitude)
        });
        let open_hours = self.open_hours.unwrap_or_else(OpenHours::closed);
        Ok(Shop { name: self.name, email: self.email, balance, location: location.transpose()?, open_hours })
    }
}
