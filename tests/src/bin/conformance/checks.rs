//! One check for each kind of row. A value is right only if it also survives printing and serde.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use chrono::NaiveDateTime;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use vo_core::Error;
use vo_core::types::{Currency, Email, Latitude, Location, Longitude, Money, OpenHours, Phone};

use crate::tally::Outcome;

pub type Check = fn(&str) -> serde_json::Result<Outcome>;

pub const FILES: [(&str, Check); 8] = [
    ("amounts.jsonl", |line| run(line, amount)),
    ("cities.jsonl", |line| run(line, city)),
    ("currencies.jsonl", |line| run(line, currency)),
    ("distances.jsonl", |line| run(line, distance)),
    ("email.jsonl", |line| run(line, email)),
    ("opening_hours_other.jsonl", |line| run(line, other_hours)),
    ("opening_hours_weekly.jsonl", |line| run(line, weekly_hours)),
    ("phones.jsonl", |line| run(line, phone)),
];

/// The expected distances are rounded to a micrometre.
const TOLERANCE_METERS: f64 = 1e-6;

fn run<Row: DeserializeOwned>(
    line: &str,
    check: fn(Row) -> Result<Outcome, Error>,
) -> serde_json::Result<Outcome> {
    Ok(check(serde_json::from_str(line)?).unwrap_or_else(Outcome::OrdinaryRefused))
}

fn judge(right: bool, found: impl Debug) -> Result<Outcome, Error> {
    Ok(if right { Outcome::Right } else { Outcome::Wrong(format!("{found:?}")) })
}

fn must_refuse(result: Result<impl Debug, Error>) -> Result<Outcome, Error> {
    result.map_or(Ok(Outcome::RefusedAsExpected), |accepted| judge(false, accepted))
}

fn survives_serde<V: Serialize + DeserializeOwned + PartialEq>(value: &V) -> bool {
    serde_json::to_string(value)
        .and_then(|json| serde_json::from_str(&json))
        .is_ok_and(|read: V| read == *value)
}

pub fn survives<V: Display + FromStr + Serialize + DeserializeOwned + PartialEq>(value: &V) -> bool {
    value.to_string().parse().is_ok_and(|read: V| read == *value) && survives_serde(value)
}

#[derive(Deserialize)]
struct AmountRow {
    text: String,
    currency: String,
    minor: i64,
    decimal: String,
    style: String,
    #[serde(default)]
    ambiguous: bool,
}

fn amount(row: AmountRow) -> Result<Outcome, Error> {
    let money = match Money::parse_in(&row.text, row.currency.parse()?) {
        Err(error) if row.ambiguous && error.violations()[0].code() == "ambiguous" => {
            return Ok(Outcome::RefusedAsAmbiguous);
        }
        read => read?,
    };
    let right = money.value() == row.minor
        && money.to_string() == format!("{} {}", row.decimal, row.currency)
        && (row.style != "code" || row.text.parse::<Money>()? == money);
    judge(right && survives(&money), money)
}

#[derive(Deserialize)]
struct CityRow {
    city: String,
    region: String,
    lat: f64,
    lon: f64,
    alt_name: Option<String>,
}

fn place(city: &str, region: &str, longitude: f64, latitude: f64) -> Result<Location, Error> {
    Location::try_new(city, region, Longitude::try_new(longitude)?, Latitude::try_new(latitude)?)
}

fn city(row: CityRow) -> Result<Outcome, Error> {
    for name in [Some(&row.city), row.alt_name.as_ref()].into_iter().flatten() {
        let found = place(name, &row.region, row.lon, row.lat)?;
        let right = found.city().chars().eq(name.trim().nfc())
            && found.region().chars().eq(row.region.trim().nfc())
            && (found.longitude().get(), found.latitude().get()) == (row.lon, row.lat)
            && found.with_city(name.nfd().collect::<String>())? == found;
        if !(right && survives_serde(&found) && survives(&found.longitude()) && survives(&found.latitude())) {
            return judge(false, found);
        }
    }
    Ok(Outcome::Right)
}

#[derive(Deserialize)]
struct CurrencyRow {
    code: String,
    minor_units: Option<u8>,
    name: String,
    numeric: Option<String>,
}

fn currency(row: CurrencyRow) -> Result<Outcome, Error> {
    let currency: Currency = row.code.to_lowercase().parse()?;
    let right = currency.as_str() == row.code
        && currency.minor_units() == row.minor_units
        && currency.name() == row.name
        && currency.numeric_code().map(|number| format!("{number:03}")) == row.numeric;
    judge(
        right && survives(&currency) && survives(&Money::new(1234, currency)),
        (currency, currency.minor_units(), currency.name(), currency.numeric_code()),
    )
}

#[derive(Deserialize)]
struct DistanceRow {
    lat1: f64,
    lon1: f64,
    lat2: f64,
    lon2: f64,
    meters: f64,
}

fn distance(row: DistanceRow) -> Result<Outcome, Error> {
    let (from, to) = (place("From", "", row.lon1, row.lat1)?, place("To", "", row.lon2, row.lat2)?);
    let found = [from.distance_to(&to), to.distance_to(&from)];
    judge(
        found.iter().all(|way| (way.meters() - row.meters).abs() <= TOLERANCE_METERS && survives(way)),
        found,
    )
}

#[derive(Deserialize)]
struct EmailRow {
    input: String,
    expected: Option<String>,
}

fn email(row: EmailRow) -> Result<Outcome, Error> {
    let read = row.input.parse::<Email>();
    let Some(expected) = row.expected else { return must_refuse(read) };
    let email = read?;
    judge(email.address() == expected && survives(&email), email)
}

#[derive(Deserialize)]
struct OtherHoursRow {
    input: String,
}

fn other_hours(row: OtherHoursRow) -> Result<Outcome, Error> {
    let names_a_token = |error: &Error| {
        let violation = &error.violations()[0];
        violation.code() == "unsupported" && violation.input().is_some_and(|token| row.input.contains(token))
    };
    match row.input.parse::<OpenHours>() {
        Err(error) if names_a_token(&error) => Ok(Outcome::RefusedAsExpected),
        other => judge(false, other),
    }
}

#[derive(Deserialize)]
struct WeeklyHoursRow {
    input: String,
    open: Vec<String>,
    closed: Vec<String>,
    intervals: Vec<(u16, u16)>,
}

fn weekly_hours(row: WeeklyHoursRow) -> Result<Outcome, Error> {
    let hours: OpenHours = row.input.parse()?;
    let all_are = |open: bool, times: &[String]| {
        times.iter().all(|time| {
            NaiveDateTime::parse_from_str(time, "%Y-%m-%dT%H:%M")
                .is_ok_and(|time| hours.is_open(time) == open)
        })
    };
    let right = hours.spans() == row.intervals && all_are(true, &row.open) && all_are(false, &row.closed);
    judge(right && survives(&hours), &hours)
}

#[derive(Deserialize)]
struct PhoneRow {
    region: String,
    e164: String,
    national: String,
    international: String,
    valid: bool,
}

fn phone(row: PhoneRow) -> Result<Outcome, Error> {
    if !row.valid {
        return must_refuse(row.international.parse::<Phone>());
    }
    let phone: Phone = row.international.parse()?;
    // A non-geographic number has no country to be dialled in.
    let right = (row.region == "001" || Phone::parse_in(&row.national, &row.region)? == phone)
        && phone.as_str() == row.e164
        && survives(&phone);
    let (shown, expected) = ([phone.national(), phone.international()], [row.national, row.international]);
    // Spacing changes between releases of the numbering plans; the digits to dial must not.
    let dialled = |forms: &[String; 2]| forms.clone().map(|form| form.replace([' ', '-', '(', ')'], ""));
    if right && shown != expected && dialled(&shown) == dialled(&expected) {
        return Ok(Outcome::SpacedOtherwise(format!("{shown:?} for {expected:?}")));
    }
    judge(right && shown == expected, (phone, shown))
}
