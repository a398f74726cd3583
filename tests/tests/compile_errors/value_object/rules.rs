use vo_core::value_object;

#[value_object(normalize(lowercase, uppercase), validate(len(20..=3), regex("(a"), range(1..)))]
struct Contradictory(String);

#[value_object(normalize(trim), validate(len(1..)))]
struct Number(u8);

#[value_object(validate(not_empty))]
struct Whole {
    name: String,
}

#[value_object(validate(range(1..)))]
#[derive(Default)]
struct Defaulted(u8);

#[value_object(version = 3)]
struct Versioned(u8);

fn main() {}
