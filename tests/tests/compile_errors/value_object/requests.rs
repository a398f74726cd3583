use vo_core::value_object;

#[value_object(validate(range(1..=99)))]
#[derive(From)]
struct Quantity(u8);

const NONE: Quantity = Quantity::new_const(0);

#[value_object(validate(len(5..), len(..=2)))]
struct Impossible(String);

#[value_object(arbitrary, validate(regex("^a+$"), each(ascii)))]
struct Unguessable(String);

#[value_object(validate(ascii))]
struct Lines(Vec<String>);

#[value_object]
struct Unasked {
    #[value(arbitrary = |bytes| bytes.arbitrary())]
    count: u8,
}

fn main() {}
