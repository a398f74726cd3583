use vo_core::value_object;

// A derive above the attribute is expanded before it, and fills the field with its default.
#[derive(Default)]
#[value_object(validate(range(1..)))]
struct Count(u8);

// Any other derive sees only the sealed field.
use std::default::Default as Renamed;

#[value_object(validate(range(1..)))]
#[derive(Renamed)]
struct Size(u8);

fn main() {}
