//! `#[value_object]`: settle `cfg`s, parse into a model, check it, expand it.

mod above;
mod cfg;
mod check;
mod contradictions;
mod derives;
mod expand;
mod literals;
mod model;
mod parse;
mod rules;
mod rules_fit;
mod serde_attributes;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

pub use self::above::source as source_above;
use crate::errors::Errors;

/// `above` is the source text before the attribute.
pub fn expand(options: TokenStream, item: TokenStream, above: &str) -> TokenStream {
    let mut errors = Errors::default();
    let expanded = match syn::parse2::<DeriveInput>(item.clone()) {
        Ok(input) => cfg::branch(&options, &input)
            .unwrap_or_else(|| expand_settled(options, input, above, &mut errors)),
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
fn expand_settled(options: TokenStream, input: DeriveInput, above: &str, errors: &mut Errors) -> TokenStream {
    match parse::value_object(options, &input, errors) {
        Some(mut model) => {
            check::all(&mut model, errors);
            above::refusal(&model, above).unwrap_or_else(|| expand::all(&model))
        }
        None => parse::without_helpers(input),
    }
}
