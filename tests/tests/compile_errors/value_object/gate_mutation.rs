use vo_core::value_object;

#[value_object(validate(not_empty))]
struct Name(String);

#[value_object]
struct Stay {
    #[value(validate(range(1..)))]
    guests: u8,
}

fn change(name: &mut Name, stay: &mut Stay) {
    name.0.clear();
    stay.parts.guests = 0;
    let _ = &mut *stay.parts;
}

fn main() {}
