use vo_core::value_object;

#[value_object(normalise(trim), validate(lenght(1..), not_empty), sensitve)]
struct Misspelt(String);

#[value_object(trim, validate(lowercase), normalize(len(1..)), derive(Copy), copy)]
struct Misplaced(String);

#[value_object(validate(len, range(5), with, len(min = 1)), sensitive = true, without(Displya))]
struct Malformed(String);

#[value_object]
#[value(sensitive)]
struct OnFields {
    #[value(valdate(not_empty), rename = "b")]
    a: String,
}

// The types are still there, so their uses add no errors.
fn main() {
    let _ = (Misspelt::try_new("a"), Misplaced::try_new("a"), Malformed::try_new("a"));
    let _ = OnFields::try_new("a").map(|value| value.a().len());
}
