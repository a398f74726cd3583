//! Whether a rule has seen a secret: one that is marked here, or a field's type that is or holds one.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, local};
use crate::types;
use crate::value_object::model::Field;

/// An expression that tells whether any of `fields` holds a secret; `None` if plainly none does.
fn any<'f>(
    cx: &Context,
    fields: impl Iterator<Item = &'f Field>,
    visited: &TokenStream,
) -> Option<TokenStream> {
    let (private, fields) = (&cx.private, fields.collect::<Vec<_>>());
    if cx.model.sensitive || fields.iter().any(|field| field.sensitive) {
        return Some(quote!(true));
    }
    let held: Vec<_> = fields
        .iter()
        .flat_map(|field| types::paths(&field.ty))
        .filter(|ty| !types::is_standard(ty))
        .collect();
    (!held.is_empty()).then(|| quote!(#private::any_secret(&[#(#private::offer::ask!(#private::SecretFinder, #held)),*], #visited)))
}

/// The item of `Gate`, unless its default is right.
pub fn holds_secret(cx: &Context) -> Option<TokenStream> {
    let visited = local("visited");
    let answer = any(cx, cx.model.all_fields(), &quote!(#visited)).filter(|_| !cx.model.sensitive)?;
    Some(
        quote!(fn holds_secret(#visited: &mut ::std::vec::Vec<&'static ::core::primitive::str>) -> ::core::primitive::bool { #answer }),
    )
}

/// The last argument of `Report::note`, for a rule of `field` or, with `None`, of the whole value.
pub fn secrecy(cx: &Context, field: Option<&Field>) -> TokenStream {
    let (private, fields) = (&cx.private, field.map_or(cx.model.fields(), std::slice::from_ref));
    let names = fields.iter().filter(|_| field.is_none()).map(Field::name);
    match any(cx, fields.iter(), &quote!(&mut ::std::vec::Vec::new())) {
        Some(is_secret) => quote!(|| #is_secret.then_some(&[#(#names),*])),
        None => quote!(#private::no_secret),
    }
}
