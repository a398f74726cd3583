//! `FromStr` for newtypes.

use std::any::Any;
use std::fmt::Display;
use std::str::FromStr;

use crate::violation::excerpt;
use crate::{Error, ValueObject, Violation};

/// Other crates' messages may repeat the whole input.
const FOREIGN_MESSAGE_LIMIT: usize = 100;

pub fn parse<V>(text: &str) -> Result<V, Error>
where
    V: ValueObject<Parts: FromStr<Err: Display + 'static>>,
{
    V::from_parts(text.parse::<V::Parts>().map_err(|cause| {
        let error = (&cause as &dyn Any).downcast_ref::<Error>().cloned().unwrap_or_else(|| {
            let cause = excerpt(&cause.to_string(), FOREIGN_MESSAGE_LIMIT);
            Violation::new("parse", format!("cannot be read: {cause}")).with_input(text).into()
        });
        if V::SENSITIVE { error.map(Violation::redacted) } else { error }.of(V::NAME)
    })?)
}
