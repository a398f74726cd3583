//! The derives `Record`, `ValueTable` and `ValueList`, which spell a mapping as a type of `vo-diesel`.

mod by_name;
mod fields;
mod given;
mod key;
mod loading;
mod mapping;
mod model;
mod parse;
mod record;
mod speller;
mod strategy;
mod value_list;
mod value_table;
mod variants;

use proc_macro2::TokenStream;
use quote::quote;
pub use record::expand as record;
use syn::DeriveInput;
pub use value_list::expand as value_list;
pub use value_table::expand as value_table;

use crate::errors::Errors;

pub fn derive(
    item: TokenStream,
    expand: fn(&DeriveInput, &mut Errors) -> Option<TokenStream>,
) -> TokenStream {
    let mut errors = Errors::default();
    let input = errors.ok(syn::parse2::<DeriveInput>(item));
    let impls = input.and_then(|input| {
        if !input.generics.params.is_empty() {
            errors.at(&input.generics, "a table has fixed columns, so this type cannot be generic");
            return None;
        }
        expand(&input, &mut errors)
    });
    let errors = errors.into_tokens();
    quote! {
        #errors
        #[allow(non_camel_case_types, unused_qualifications, unused_braces)]
        #[allow(clippy::self_named_constructors, clippy::type_complexity)]
        const _: () = { #impls };
    }
}
