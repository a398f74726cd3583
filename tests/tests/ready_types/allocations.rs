//! What a database load costs.

use std::hint::black_box;

use allocation_counter::measure;
use vo_core::types::{Currency, Email, OpenHours};

#[test]
fn a_plain_address_costs_no_allocation() {
    for address in ["first.last+tag@mail-1.example-shop.com", " Ada@Example.com\n"] {
        let address = address.to_owned();
        assert_eq!(measure(|| assert!(black_box(Email::try_new(address)).is_ok())).count_total, 0);
    }
}

#[test]
fn a_stored_currency_costs_no_allocation() {
    assert_eq!(measure(|| assert_eq!(Currency::try_new("PLN"), Ok(Currency::PLN))).count_total, 0);
}

#[test]
fn a_stored_schedule_allocates_only_its_spans() {
    let spans = "[[480,960],[1920,2400],[3360,3840],[4800,5280],[6240,6720]]";
    let stored = format!(r#"{{"$v":2,"spans":{spans}}}"#);
    let list = measure(|| drop(black_box(serde_json::from_str::<Vec<(u16, u16)>>(spans).unwrap())));
    let hours = measure(|| drop(black_box(serde_json::from_str::<OpenHours>(&stored).unwrap())));
    assert_eq!(hours.count_total, list.count_total);
}
