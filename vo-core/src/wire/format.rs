//! What is known of the format that a value is written in or read from.
//!
//! Serde tells only whether a format is readable by people, and forgets even that inside `tag`, `untagged`
//! and `flatten`. The format's error type stays the same throughout, so that is what names it.

use std::any::type_name;

#[inline]
fn is_of<E>(libraries: &[&str]) -> bool {
    libraries.iter().any(|library| type_name::<E>().starts_with(library))
}

/// Whether the format with the error `E` is binary, and yet has keys and can be read without a type.
#[inline]
pub fn is_self_describing_binary<E>() -> bool {
    is_of::<E>(&["rmp_serde::", "ciborium::"])
}

#[cfg(feature = "json")]
pub fn is_json<E>() -> bool {
    is_of::<E>(&["serde_json::"])
}

/// Whether it writes `Some(x)` as `x`.
#[inline]
pub fn drops_some<E>() -> bool {
    is_self_describing_binary::<E>() || is_of::<E>(&["serde_json::", "serde_urlencoded::"])
}

/// Whether the deserializer `D` is the one with which serde hands out a flattened field's keys.
#[cfg(feature = "json")]
pub fn is_flattened<D>() -> bool {
    is_of::<D>(&["serde::"]) && type_name::<D>().contains("::FlatMapDeserializer<")
}

/// Whether it replays what serde has buffered to look for a tag.
#[cfg(feature = "json")]
pub fn is_buffered<D>() -> bool {
    is_of::<D>(&["serde::"]) && !is_flattened::<D>() && type_name::<D>().contains("::Content")
}
