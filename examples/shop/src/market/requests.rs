//! What the market is asked. Each type is a REST body, a GraphQL input and an OpenAPI schema at once.

use shop_domain::{Name, Price, Quantity, Shop, Stock};
use vo_core::types::{Currency, Email, Location, Money, OpenHours};
use vo_core::{Error, Violation, value_object};

/// Text that a shop's name must contain, in upper or lower case. No character is special.
#[value_object(normalize(trim, nfc), validate(len(..=80)))]
pub struct Search(String);

/// Open hours as text, such as "Mo-Fr 08:00-16:00; Sa 09:00-13:00", "24/7" or "closed".
#[value_object(validate(with = readable))]
pub struct Schedule(String);

fn readable(text: &str) -> Result<(), Error> {
    text.parse::<OpenHours>().map(drop)
}

/// A shop to open, with a balance of zero.
#[value_object]
#[serde(deny_unknown_fields)]
pub struct NewShop {
    /// What it is called.
    name: Name,
    /// The one currency that it trades in.
    #[value(copy)]
    currency: Currency,
    /// Where to write to it.
    email: Option<Email>,
    /// Where it stands.
    #[value(validate(with = storable))]
    location: Option<Location>,
    /// When it is open; closed if left out.
    open_hours: Option<Schedule>,
}

/// PostgreSQL cannot store NUL, and both databases should give one answer.
fn storable(place: &Location) -> Result<(), Error> {
    let names = [("city", place.city()), ("region", place.region())].into_iter();
    Error::check(
        names
            .filter(|(_, name)| name.contains('\0'))
            .map(|(field, _)| Violation::new("nul", "must not contain the NUL character").at(field)),
    )
}

impl TryFrom<NewShop> for Shop {
    type Error = Error;

    fn try_from(new: NewShop) -> Result<Self, Error> {
        let NewShopParts { name, currency, email, location, open_hours } = new.into_parts();
        let open_hours = open_hours.map_or(Ok(OpenHours::closed()), |text| text.as_str().parse())?;
        Ok(Self { name, email, balance: Money::new(0, currency), location, open_hours })
    }
}

/// An item to put on sale.
#[value_object]
#[serde(deny_unknown_fields)]
pub struct NewItem {
    /// What it is called.
    name: Name,
    /// What one of it costs, in the shop's currency.
    #[value(copy)]
    price: Price,
    /// How many there are.
    #[value(copy)]
    stock: Stock,
}

/// An order to place.
#[value_object]
#[serde(deny_unknown_fields)]
pub struct NewOrder {
    /// What to order.
    item_id: i32,
    /// How many; one if left out.
    quantity: Option<Quantity>,
}
