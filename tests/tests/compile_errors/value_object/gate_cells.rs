use std::cell::RefCell;

use vo_core::value_object;

#[value_object(validate(with = |items| !items.borrow().is_empty()))]
struct NonEmpty<T>(RefCell<Vec<T>>);

// A type of the user's own may have such a name.
#[value_object]
struct Cell<T>(T);

#[value_object]
struct Row<T>(Vec<Cell<T>>);

fn main() {}
