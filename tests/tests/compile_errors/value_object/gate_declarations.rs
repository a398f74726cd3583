use vo_core::value_object;

#[value_object]
struct Open {
    pub name: String,
}

#[value_object(validate(with = never))]
enum Payment {
    Card(#[value(validate(len(16)))] String),
    Share(f64),
}

#[value_object(validate(one_of(Level::Low)))]
enum Level {
    Low,
    High,
}

fn main() {}
