//! The macros behind `vo-core` and `vo-diesel`. Those crates re-export and document them.

mod errors;
mod options;
mod record;
mod types;
mod value_object;

use proc_macro::TokenStream;

// Rustdoc appends a macro's own docs to those of its re-export, so these have none.

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn value_object(options: TokenStream, item: TokenStream) -> TokenStream {
    value_object::expand(options.into(), item.into()).into()
}
