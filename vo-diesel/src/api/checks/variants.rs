//! What `variants(…)` must list.

use vo_core::__private::sql::{Slot, Tagged, Variant};

use super::same_text;

/// Fails the build with `problem` and the name, unless each of `declared` is `listed`.
const fn assert_listed(declared: &[&str], listed: &[&str], problem: &str) {
    let mut index = 0;
    while index < declared.len() {
        let mut other = 0;
        while other < listed.len() && !same_text(declared[index], listed[other]) {
            other += 1;
        }
        if other == listed.len() {
            fail(problem, declared[index]);
        }
        index += 1;
    }
}

/// A constant's panic takes one string, so this joins two.
const fn fail(problem: &str, name: &str) {
    let (mut buffer, length) = ([0; 512], problem.len() + name.len());
    let (message, _) = buffer.split_at_mut(length);
    let (start, end) = message.split_at_mut(problem.len());
    start.copy_from_slice(problem.as_bytes());
    end.copy_from_slice(name.as_bytes());
    panic!("{}", if let Ok(message) = str::from_utf8(message) { message } else { problem });
}

pub const fn lists_every_variant<E: Tagged>(listed: &[&str]) {
    assert_listed(E::IDENTS, listed, "`variants(…)` must list every variant, and lacks ");
    let mut index = 0;
    while index < E::ACCEPTED.len() {
        let mut other = 0;
        while other < index {
            if same_text(E::ACCEPTED[index].0, E::ACCEPTED[other].0)
                && E::ACCEPTED[index].1 != E::ACCEPTED[other].1
            {
                fail("a tag could not tell the variants that are both stored as ", E::ACCEPTED[index].0);
            }
            other += 1;
        }
        index += 1;
    }
}

pub const fn lists_every_field<E: Variant<KEY>, const KEY: u64>(listed: &[&str]) {
    if E::IS_TUPLE {
        assert!(
            listed.len() >= E::FIELDS.len(),
            "give each field of this variant a name in the brackets, for its column"
        );
    } else {
        assert_listed(E::FIELDS, listed, "this variant must list every field, and lacks ");
    }
}

pub const fn variant_key<E: Variant<KEY>, const KEY: u64>() -> u64 {
    KEY
}

/// The key of a variant's field: the one of its place in a tuple, or else that of its name.
pub const fn field_key<E: Variant<KEY>, const KEY: u64>(by_place: u64, by_name: u64) -> u64 {
    if E::IS_TUPLE { by_place } else { by_name }
}

pub const fn slot_key<E: Slot<KEY>, const KEY: u64>() -> u64 {
    KEY
}
