//! Whatever a constructor accepts reloads equal or is refused on writing, in every kind of format.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use vo_core::types::{Currency, Distance, Email, Latitude, Location, Longitude, Money, OpenHours};
use vo_core::value_object;
use vo_tests::random::{Rng, float, for_seeds, text};

use crate::marks::{Count, Price, same};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Json,
    /// By way of a `Value`, which sorts keys and keeps one of each, as `jsonb` does.
    JsonValue,
    MessagePack,
    NamedMessagePack,
    Cbor,
    Ron,
    Bincode,
    Url,
}

use Format::{Bincode, Cbor, Json, JsonValue, MessagePack, NamedMessagePack, Ron, Url};

const DESCRIBED: [Format; 6] = [Json, JsonValue, MessagePack, NamedMessagePack, Cbor, Ron];

impl Format {
    fn write(self, value: &impl Serialize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        match self {
            Json => serde_json::to_vec(value).ok(),
            JsonValue => serde_json::to_value(value).ok().map(|value| value.to_string().into()),
            MessagePack => rmp_serde::to_vec(value).ok(),
            NamedMessagePack => rmp_serde::to_vec_named(value).ok(),
            Cbor => ciborium::into_writer(value, &mut bytes).ok().map(|()| bytes),
            Ron => ron::to_string(value).ok().map(Vec::from),
            Bincode => bincode::serialize(value).ok(),
            Url => serde_urlencoded::to_string(value).ok().map(Vec::from),
        }
    }

    fn read<T: DeserializeOwned>(self, bytes: &[u8]) -> Result<T, Box<dyn std::error::Error>> {
        Ok(match self {
            Json | JsonValue => serde_json::from_slice(bytes)?,
            MessagePack | NamedMessagePack => rmp_serde::from_slice(bytes)?,
            Cbor => ciborium::from_reader(bytes)?,
            Ron => ron::de::from_bytes(bytes)?,
            Bincode => bincode::deserialize(bytes)?,
            Url => serde_urlencoded::from_bytes(bytes)?,
        })
    }

    /// Whether the value was written. If so, it has come back equal.
    #[track_caller]
    fn carries<T: Serialize + DeserializeOwned + PartialEq + Debug>(self, value: &T) -> bool {
        let Some(bytes) = self.write(value) else { return false };
        let read = self.read::<T>(&bytes).map_err(|error| error.to_string());
        assert_eq!(read.as_ref(), Ok(value), "{self:?}: {}", String::from_utf8_lossy(&bytes));
        true
    }
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(tag = "type")]
enum Tagged<T> {
    Holding { value: T },
    Being(T),
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[serde(untagged)]
enum Untagged<T> {
    Being(T),
}

/// Alone and inside enums, in each format that can hold the type.
#[track_caller]
fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug + Clone>(value: &T) {
    for format in DESCRIBED {
        assert!(format.carries(value), "{format:?}: {value:?}");
        assert!(format.carries(&Tagged::Holding { value: value.clone() }), "{format:?}: {value:?}");
        assert!(format.carries(&Untagged::Being(value.clone())), "{format:?}: {value:?}");
    }
    Bincode.carries(value);
}

#[value_object]
struct Plain {
    #[value(normalize(trim))]
    name: String,
    ratio: f64,
    count: Option<u8>,
}

#[value_object(version = 3, upgrade(same, same))]
struct Basket {
    price: Price,
    counts: Vec<Count>,
    by_name: BTreeMap<String, Price>,
    plain: Option<Plain>,
}

#[value_object(version = 2, upgrade(same))]
struct Fee(Price);

#[value_object(version = 2, upgrade(same))]
struct Twice(Count);

#[value_object(version = 2, upgrade(same))]
struct Maybe(Option<String>);

#[value_object]
struct Offer {
    note: String,
    #[serde(flatten)]
    price: Price,
}

#[value_object(version = 2, upgrade(same))]
struct Deal {
    note: String,
    #[serde(flatten)]
    price: Price,
}

#[value_object(version = 2, upgrade(same))]
struct Loose {
    note: String,
    #[serde(flatten)]
    rest: BTreeMap<String, u8>,
}

#[value_object]
struct Hollow {
    one: Option<Option<u8>>,
    many: Vec<Option<Option<u8>>>,
}

fn price(rng: &mut Rng) -> Price {
    Price::new(rng.i64(..))
}

fn plain(rng: &mut Rng) -> Plain {
    Plain::try_new(text(rng, 6), float(rng), rng.bool().then(|| rng.u8(..))).unwrap()
}

#[test]
fn plain_versioned_nested_and_flattened_types_come_back() {
    for_seeds(100, |rng| {
        let (count, price, plain, note) = (Count::new(rng.i64(..)), price(rng), plain(rng), text(rng, 4));
        let by_name = BTreeMap::from([(text(rng, 2), price.clone()), ("$v".to_owned(), price.clone())]);
        let basket =
            Basket::new(price.clone(), vec![count.clone()], by_name, rng.bool().then(|| plain.clone()));
        let (offer, deal) = (Offer::new(&note, price.clone()), Deal::new(&note, price.clone()));
        comes_back(&(plain.clone(), price.clone(), count.clone(), basket.clone()));
        comes_back(&(
            Fee::new(price.clone()),
            Twice::new(count.clone()),
            Maybe::new(rng.bool().then(|| note.clone())),
        ));
        comes_back(&(offer.clone(), deal.clone()));
        for format in DESCRIBED {
            assert!(
                format.carries(&Tagged::Being(price.clone()))
                    && format.carries(&Tagged::Being(count.clone()))
            );
            assert!(
                format.carries(&Tagged::Being(basket.clone()))
                    && format.carries(&Tagged::Being(deal.clone()))
            );
        }
        assert!(Bincode.carries(&(plain.clone(), basket)) && !Bincode.carries(&offer));
        assert!(Url.carries(&plain) && Url.carries(&price) && Url.carries(&count));
    });
}

#[test]
fn the_ready_types_come_back() {
    for_seeds(100, |rng| {
        let email = Email::try_new(format!("{}@bücher.example", rng.alphanumeric())).unwrap();
        let money = Money::new(rng.i64(..), Currency::VARIANTS[rng.usize(..Currency::VARIANTS.len())]);
        let (east, north) =
            (Longitude::try_new(rng.f64() * 180.0).unwrap(), Latitude::try_new(-rng.f64()).unwrap());
        let location = Location::try_new(format!("a{}", text(rng, 5)), text(rng, 5), east, north).unwrap();
        let start = rng.u16(..10_000);
        let hours = OpenHours::try_new(vec![(start, start + rng.u16(1..80))]).unwrap();
        let distance = Distance::try_new(rng.f64() * 1e6).unwrap();
        let all = (email, money, location.clone(), hours.clone(), distance);
        comes_back(&all);
        assert!(Bincode.carries(&all) && Url.carries(&money) && Url.carries(&location));
        assert!(DESCRIBED.iter().all(|format| format.carries(&Tagged::Being(hours.clone()))));
    });
}

#[test]
fn what_a_format_would_change_is_refused_on_writing() {
    let mut refused = 0;
    for_seeds(100, |rng| {
        let option = |rng: &mut Rng| [None, Some(None), Some(Some(1))][rng.usize(..3)];
        let hollow = Hollow::new(option(rng), vec![option(rng)]);
        let key = ["note", "$v", "$value", "other"][rng.usize(..4)];
        let loose = Loose::new("a", BTreeMap::from([(key.to_owned(), rng.u8(..4))]));
        for format in DESCRIBED {
            refused += usize::from(!format.carries(&hollow));
            assert_eq!(format.carries(&loose), key != "note", "{format:?}: {loose:?}");
        }
        assert!(Ron.carries(&hollow) && Bincode.carries(&hollow));
    });
    assert!(refused > 0);
}

#[test]
fn bytes_that_the_first_release_wrote_still_read() {
    let (price, count) = (Price::new(500), Count::new(7));
    assert_eq!(MessagePack.read(b"\x92\x91\xcd\x01\xf4\x07").ok(), Some((price.clone(), count.clone())));
    assert_eq!(MessagePack.read(b"\x81\xa6amount\xcd\x01\xf4").ok(), Some(price.clone()));
    assert_eq!(
        MessagePack.read(b"\x92\xa7Holding\x91\xcd\x01\xf4").ok(),
        Some(Tagged::Holding { value: price.clone() })
    );
    assert_eq!(
        MessagePack.read(b"\x92\xc0\xa1a").ok(),
        Some((Maybe::new(None), Maybe::new(Some("a".into()))))
    );
    assert_eq!(Cbor.read(b"\x82\xa1\x66amount\x19\x01\xf4\x07").ok(), Some((price.clone(), count.clone())));
    assert_eq!(Ron.read(br#"{"$v":2,"amount":500}"#).ok(), Some(price.clone()));
    assert_eq!(
        Json.read(br#"{"$v":2,"note":"a","$v":2,"amount":500}"#).ok(),
        Some(Deal::new("a", price.clone()))
    );
    let bincode = b"\xf4\x01\0\0\0\0\0\0\x07\0\0\0\0\0\0\0";
    assert_eq!(Bincode.write(&(&price, &count)).unwrap(), bincode);
    assert_eq!(Bincode.read(bincode).ok(), Some((price, count)));
}

#[test]
fn a_marked_value_is_upgraded_or_refused_in_each_format_that_has_keys() {
    #[value_object(version = 3, upgrade(same, crate::marks::to_cents))]
    struct Later {
        amount: i64,
    }
    #[value_object]
    struct Earlier {
        amount: i64,
    }
    for format in DESCRIBED {
        let bytes = format.write(&Price::new(5)).unwrap();
        assert_eq!(format.read(&bytes).ok(), Some(Later::new(500)), "{format:?}");
        assert!(format.read::<Earlier>(&bytes).is_err(), "{format:?}");
        assert!(format.read::<Price>(&format.write(&Later::new(5)).unwrap()).is_err(), "{format:?}");
    }
    assert!(Url.read::<Earlier>(&Url.write(&Price::new(5)).unwrap()).is_err());
}
