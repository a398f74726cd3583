use vo_core::value_object;

#[value_object(normalize(trim))]
struct Trimmed(Vec<String>);

fn is_even(number: &u8) -> Result<(), String> {
    if number % 2 == 0 { Ok(()) } else { Err("odd".into()) }
}

#[value_object(validate(with = is_even))]
struct Even(u8);

#[value_object]
struct Mixed((f64, u8));

fn main() {}
