//! The ready types whose rules JSON Schema has a name for.

/// A value of the `format` keyword.
pub struct Format(pub(super) &'static str);

#[cfg(feature = "email")]
impl crate::detect::offer::Offer<crate::types::Email> for Format {
    fn offer() -> Self {
        // `email` would refuse the addresses that are not ASCII.
        Self("idn-email")
    }
}
