use vo_core::value_object;

#[value_object(validate(not_empty))]
struct Name(String);

#[value_object(validate(range(1..)))]
struct Count(u8);

#[value_object]
struct Stay {
    #[value(validate(range(1..)))]
    guests: u8,
}

#[value_object]
struct Anything(u8);

// All of this is in the module that declares the types.
fn main() {
    let _ = Name(String::new());
    let _ = Stay { guests: 0 };
    let _ = Stay { parts: StayParts { guests: 0 } };
    let _ = Count(Anything::new(0).0);
    let _ = Count(vo_core::__private::Sealed::vouched(0, &__key::KEY));
}
