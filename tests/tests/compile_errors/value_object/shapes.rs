use vo_core::value_object;

#[value_object]
struct Pair(u8, u8);

#[value_object]
struct Nothing;

#[value_object]
fn function() {}

#[value_object]
enum Clash {
    A,
    #[value(rename = "A")]
    B,
}

#[value_object]
#[serde(tag = "kind", rename_all = "Title Case")]
enum Tagged {
    A,
}

fn main() {
    let _ = (Pair(1, 2), Nothing, function(), Clash::B, Tagged::A);
}
