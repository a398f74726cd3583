use vo_core::types::{Email, Location, Money, OpenHours};
use vo_core::{Error, Violation, value_object};

/// The name of a shop or an item.
#[value_object(normalize(trim, nfc), validate(len(1..=80), with = on_one_line))]
pub struct Name(String);

fn on_one_line(name: &str) -> Result<(), Violation> {
    if name.contains(char::is_control) {
        return Err(Violation::new(
            "control_character",
            "must not contain line breaks or control characters",
        ));
    }
    Ok(())
}

/// What an item costs, which is never negative.
#[value_object(validate(with = not_negative))]
#[derive(Copy)]
pub struct Price(#[value(copy)] Money);

fn not_negative(price: &Money) -> Result<(), Violation> {
    if price.value() < 0 { Err(Violation::new("negative", "must not be negative")) } else { Ok(()) }
}

/// Something that a shop sells.
#[value_object]
pub struct Item {
    /// What it is called.
    name: Name,
    /// What one of it costs.
    #[value(copy)]
    price: Price,
}

/// A shop. Its fields can be public: each is valid by its type.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shop {
    /// What it is called.
    pub name: Name,
    /// Where to write to it.
    pub email: Option<Email>,
    /// What it has earned, in the one currency that it trades in.
    pub balance: Money,
    /// Where it stands.
    pub location: Option<Location>,
    /// When it is open.
    pub open_hours: OpenHours,
}

/// Credits the shop with the item's price.
///
/// # Errors
///
/// If the price is in another currency or the balance would overflow. The shop is then unchanged.
pub fn sell_item(shop: &mut Shop, item: &Item) -> Result<(), Error> {
    let price = item.price().get();
    let at_fault = if price.currency() == shop.balance.currency() { "balance" } else { "price" };
    shop.balance = shop.balance.checked_add(price).map_err(|error| error.at(at_fault))?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn item(price: &str) -> Result<Item, Error> {
        Ok(Item::new(Name::try_new("Bread")?, Price::try_new(price.parse()?)?))
    }

    #[test]
    fn a_sale_credits_the_balance_in_its_own_currency_only() -> Result<(), Error> {
        let (name, balance) = (Name::try_new("Bakery")?, "1.00 PLN".parse()?);
        let mut shop = Shop { name, email: None, balance, location: None, open_hours: OpenHours::closed() };
        sell_item(&mut shop, &item("4.50 PLN")?)?;
        assert_eq!(
            sell_item(&mut shop, &item("1 EUR")?).unwrap_err().violations()[0].code(),
            "currency_mismatch"
        );
        assert_eq!(shop.balance.to_string(), "5.50 PLN");
        assert_eq!(item("-1 PLN").unwrap_err().violations()[0].code(), "negative");
        Ok(())
    }
}
