//! The macros behind `vo-core` and `vo-diesel`. Those crates re-export and document them.

mod errors;
mod options;
mod storage;
mod types;
mod value_object;

use proc_macro::TokenStream;

// Rustdoc appends a macro's own docs to those of its re-export, so these have none.

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn value_object(options: TokenStream, item: TokenStream) -> TokenStream {
    value_object::expand(options.into(), item.into(), &value_object::source_above().unwrap_or_default())
        .into()
}

#[allow(missing_docs)]
#[proc_macro_derive(Record, attributes(record))]
pub fn record(item: TokenStream) -> TokenStream {
    storage::derive(item.into(), storage::record).into()
}

#[allow(missing_docs)]
#[proc_macro_derive(ValueTable, attributes(value_table))]
pub fn value_table(item: TokenStream) -> TokenStream {
    storage::derive(item.into(), storage::value_table).into()
}

#[allow(missing_docs)]
#[proc_macro_derive(ValueList, attributes(value_list))]
pub fn value_list(item: TokenStream) -> TokenStream {
    storage::derive(item.into(), storage::value_list).into()
}
