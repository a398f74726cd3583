use chrono::NaiveDateTime;
use vo_core::types::{Email, Money, Phone};
use vo_diesel::prelude::*;

use super::{customer, employee, invoice, invoice_line, track};
use crate::values::{Address, CustomerId, EmployeeId, InvoiceId, LineId, Price, TrackId};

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
