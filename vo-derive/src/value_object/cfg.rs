//! `cfg` and `cfg_attr` on fields and variants, which reach an attribute macro unevaluated.
//!
//! The item is emitted twice, once for each outcome of the first condition, with the macro on it
//! again. The compiler keeps one, and so settles one condition per round.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Fields, parse_quote};

use crate::errors::Errors;
use crate::options;

pub fn branch(macro_options: &TokenStream, input: &DeriveInput) -> Option<TokenStream> {
    let mut found = None;
    retain_members(&mut input.clone(), &mut |attributes| {
        found =
            found.take().or_else(|| attributes.iter().find_map(|attribute| Some(condition(attribute)?.0)));
        true
    });
    let found = found?;
    let krate = options::crate_path(&options::parse(macro_options.clone(), &mut Errors::default()));
    let [if_true, if_false] = [true, false].map(|holds| {
        let mut item = input.clone();
        retain_members(&mut item, &mut |attributes| settle(attributes, &found.to_string(), holds));
        item
    });
    Some(quote! {
        #[cfg(#found)] #[#krate::value_object(#macro_options)] #if_true
        #[cfg(not(#found))] #[#krate::value_object(#macro_options)] #if_false
    })
}

/// The condition of a `cfg` or `cfg_attr`, and the attributes that follow it.
fn condition(attribute: &Attribute) -> Option<(TokenStream, Vec<TokenStream>)> {
    let list = attribute.meta.require_list().ok()?;
    let conditional = list.path.is_ident("cfg") || list.path.is_ident("cfg_attr");
    let mut items = conditional.then(|| options::split(list.tokens.clone()))?.into_iter();
    Some((items.next()?, items.collect()))
}

/// Applies the outcome of one condition, and tells whether the member stays.
fn settle(attributes: &mut Vec<Attribute>, settled: &str, holds: bool) -> bool {
    for attribute in std::mem::take(attributes) {
        match condition(&attribute).filter(|(condition, _)| condition.to_string() == settled) {
            None => attributes.push(attribute),
            Some((_, applied)) if holds => {
                attributes.extend(applied.iter().map(|meta| -> Attribute { parse_quote!(#[#meta]) }))
            }
            Some(_) if attribute.path().is_ident("cfg") => return false,
            Some(_) => {}
        }
    }
    true
}

/// Shows `keep` the attributes of each field and variant.
pub fn retain_members(input: &mut DeriveInput, keep: &mut dyn FnMut(&mut Vec<Attribute>) -> bool) {
    match &mut input.data {
        Data::Struct(data) => retain_fields(&mut data.fields, keep),
        Data::Union(data) => retain(&mut data.fields.named, |field| keep(&mut field.attrs)),
        Data::Enum(data) => retain(&mut data.variants, |variant| {
            retain_fields(&mut variant.fields, keep);
            keep(&mut variant.attrs)
        }),
    }
}

fn retain_fields(fields: &mut Fields, keep: &mut dyn FnMut(&mut Vec<Attribute>) -> bool) {
    match fields {
        Fields::Named(fields) => retain(&mut fields.named, |field| keep(&mut field.attrs)),
        Fields::Unnamed(fields) => retain(&mut fields.unnamed, |field| keep(&mut field.attrs)),
        Fields::Unit => {}
    }
}

fn retain<T, P: Default>(members: &mut Punctuated<T, P>, mut keep: impl FnMut(&mut T) -> bool) {
    *members = std::mem::take(members)
        .into_iter()
        .filter_map(|mut member| keep(&mut member).then_some(member))
        .collect();
}
