//! For `#[serde(with = "vo_core::types::money_as_text")]`: [`Money`] as `"12.50 EUR"`.
//!
//! It fits a `Money`, and an `Option` or a `Vec` of them. It writes what `Display` prints and reads
//! what `FromStr` does. As with any `with`, a key that may be missing needs `#[serde(default)]`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::sealed::Amounts;
use super::Money;
use crate::Error;

/// Writes each amount as text.
///
/// # Errors
///
/// Only those of the serializer.
pub fn serialize<A: Amounts, S: Serializer>(amounts: &A, serializer: S) -> Result<S::Ok, S::Error> {
    amounts.to_text().serialize(serializer)
}

/// Reads each amount from text.
///
/// # Errors
///
/// For anything but text, and for text that `Money`'s `FromStr` refuses.
pub fn deserialize<'de, A: Amounts, D: Deserializer<'de>>(deserializer: D) -> Result<A, D::Error> {
    A::from_text(A::Text::deserialize(deserializer)?).map_err(|error| crate::wire::raise(error, &[]))
}

mod sealed {
    use serde::Serialize;
    use serde::de::DeserializeOwned;

    /// `Money`, or a container of it. `Text` is the same container of strings.
    #[diagnostic::on_unimplemented(
        message = "`money_as_text` takes `Money`, or an `Option` or a `Vec` of it"
    )]
    pub trait Amounts: Sized {
        type Text: Serialize + DeserializeOwned;

        fn to_text(&self) -> Self::Text;
        fn from_text(text: Self::Text) -> Result<Self, crate::Error>;
    }
}

impl Amounts for Money {
    type Text = String;

    fn to_text(&self) -> String {
        self.to_string()
    }

    fn from_text(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl<A: Amounts> Amounts for Option<A> {
    type Text = Option<A::Text>;

    fn to_text(&self) -> Self::Text {
        self.as_ref().map(A::to_text)
    }

    fn from_text(text: Self::Text) -> Result<Self, Error> {
        text.map(A::from_text).transpose()
    }
}

impl<A: Amounts> Amounts for Vec<A> {
    type Text = Vec<A::Text>;

    fn to_text(&self) -> Self::Text {
        self.iter().map(A::to_text).collect()
    }

    fn from_text(texts: Self::Text) -> Result<Self, Error> {
        let read = |(index, text)| A::from_text(text).map_err(|error| error.at(&format!("[{index}]")));
        texts.into_iter().enumerate().map(read).collect()
    }
}
