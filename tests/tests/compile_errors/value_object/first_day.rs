use std::collections::HashMap;

use vo_core::value_object;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[value_object(validate(not_empty))]
struct Above(String);

#[derive(Debug, Clone, PartialEq, serde::Serialize)]
/// With docs between.
#[value_object]
struct AboveFields<T> {
    name: T,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[value_object]
enum AboveVariants {
    One,
}

struct Bare;

#[value_object]
struct Holder {
    bare: Bare,
}

#[value_object(sensitive)]
struct Wrapper(Option<Bare>);

#[value_object]
struct Unhashable(HashMap<String, String>);

// None of these adds an error.
fn main() {
    let _ = Above::try_new("a").map(|above| above.as_str().len());
    let _ = (AboveFields::new(1).clone(), AboveVariants::One, Holder::new(Bare).clone() == Holder::new(Bare));
}
