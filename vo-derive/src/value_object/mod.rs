//! `#[value_object]`: settle `cfg`s, parse into a model, check it, expand it.

mod cfg;
mod check;
mod derives;
mod expand;
mod model;
mod parse;
mod rules;
mod serde_attributes;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

use crate::errors::Errors;

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let expanded = match syn::parse2::<DeriveInput>(item.clone()) {
        Ok(input) => {
            cfg::branch(&options, &input).unwrap_or_else(|| expand_settled(options, input, &mut errors))
        }
        Err(cause) => {
            errors.ok::<()>(Err(syn::Error::new(
                cause.span(),
                "`#[value_object]` goes on a struct or an enum",
            )));
            item
        }
    };
    let errors = errors.into_tokens();
    quote!(#errors #expanded)
}

/// Emits all that was understood even after a mistake, so that the type's users still compile.
fn expand_settled(options: TokenStream, input: DeriveInput, errors: &mut Errors) -> TokenStream {
    match parse::value_object(options, &input, errors) {
        Some(mut model) => {
            check::all(&mut model, errors);
            expand::all(&model)
        }
        None => parse::without_helpers(input),
    }
}
