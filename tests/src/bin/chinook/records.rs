use std::collections::BTreeSet;

use chrono::NaiveDateTime;
use vo_core::types::{Email, Money, Phone};
use vo_diesel::prelude::*;

use super::{customer, employee, invoice, invoice_line, playlist, playlist_track, track};
use crate::values::{Address, CustomerId, EmployeeId, InvoiceId, LineId, Price, Purchase, TrackId};

#[derive(Record)]
#[record(table = customer)]
pub struct Customer {
    #[record(key)]
    customer_id: Option<CustomerId>,
    last_name: String,
    #[record(composite(street = address, city, state, country, postal_code), prefix = "")]
    address: Option<Address>,
    phone: Option<Phone>,
    fax: Option<Phone>,
    email: Email,
    support_rep_id: Option<EmployeeId>,
}

#[derive(Record)]
#[record(table = employee)]
pub struct Employee {
    #[record(key)]
    employee_id: Option<EmployeeId>,
    reports_to: Option<EmployeeId>,
    hire_date: Option<NaiveDateTime>,
    #[record(composite(street = address, city, state, country, postal_code), prefix = "")]
    address: Option<Address>,
    phone: Option<Phone>,
    fax: Option<Phone>,
    email: Option<Email>,
}

#[derive(Record)]
#[record(table = invoice)]
pub struct Invoice {
    #[record(key)]
    invoice_id: InvoiceId,
    customer_id: CustomerId,
    invoice_date: NaiveDateTime,
    #[record(composite(street = billing_address, city, state, country, postal_code))]
    billing: Option<Address>,
    #[record(money(USD))]
    total: Money,
    #[record(list = Purchases)]
    pub purchases: Vec<Purchase>,
}

#[derive(ValueList)]
#[value_list(table = invoice_line, value = Purchase, owner = invoice_id, columns(track_id, unit_price as money(USD), quantity))]
pub struct Purchases;

#[derive(ValueList)]
#[value_list(table = playlist_track, value = TrackId, owner = playlist_id, column = track_id)]
pub struct PlaylistTracks;

#[derive(Record)]
#[record(table = playlist)]
pub struct Playlist {
    #[record(key)]
    playlist_id: i32,
    #[record(list = PlaylistTracks)]
    pub tracks: BTreeSet<TrackId>,
}

#[derive(Record)]
#[record(table = invoice_line)]
pub struct Line {
    #[record(key)]
    invoice_line_id: LineId,
    invoice_id: InvoiceId,
    track_id: TrackId,
    #[record(money(USD))]
    unit_price: Price,
    quantity: u8,
}

#[derive(Record)]
#[record(table = track)]
pub struct Track {
    #[record(key)]
    track_id: TrackId,
    name: String,
    milliseconds: u32,
    #[record(money(USD))]
    unit_price: Price,
}
