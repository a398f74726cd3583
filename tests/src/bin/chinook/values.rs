//! A domain that knows nothing of Diesel.

use vo_core::types::Money;
use vo_core::value_object;

macro_rules! ids {
    ($($name:ident)*) => {$(
        #[value_object(validate(range(1..)))]
        #[derive(Copy, PartialOrd, Ord)]
        pub struct $name(u32);
    )*};
}
ids!(CustomerId EmployeeId InvoiceId LineId TrackId);

#[value_object(validate(with = |price: &Money| price.value() >= 0))]
#[derive(Copy)]
pub struct Price(Money);

#[value_object]
pub struct Address {
    #[value(normalize(trim), validate(not_empty))]
    street: String,
    #[value(normalize(trim), validate(not_empty))]
    city: String,
    state: Option<String>,
    country: String,
    postal_code: Option<String>,
}

#[value_object]
pub struct Purchase {
    track_id: TrackId,
    unit_price: Price,
    quantity: u8,
}
