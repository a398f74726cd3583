//! Conversions between a value object and its unchecked form.
//!
//! `for<'__any>` turns a bound that does not hold from an error into an impl that does not apply.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, local};
use crate::types;
use crate::value_object::derives::EQUALITY;
use crate::value_object::model::{Field, Shape};

pub fn expand(cx: &Context) -> TokenStream {
    let items = match &cx.model.shape {
        Shape::Newtype(field) => newtype(cx, field),
        Shape::Struct(_) => vec![("TryFrom", try_from(cx)), ("Into", into(cx))],
        Shape::UnitEnum(_) | Shape::DataEnum(_) => Vec::new(),
    };
    supplied(cx, items)
}

/// The impls that `without(…)` does not name.
pub fn supplied(cx: &Context, items: Vec<(&str, TokenStream)>) -> TokenStream {
    // With `From`, the standard library has the `TryFrom`.
    let is_implied = |name: &str| name == "TryFrom" && cx.model.derives.asks_for("From").is_some();
    items
        .into_iter()
        .filter(|(name, _)| cx.model.supplies(name) && !is_implied(name))
        .map(|(_, item)| item)
        .collect()
}

fn newtype(cx: &Context, field: &Field) -> Vec<(&'static str, TokenStream)> {
    let Context { krate, private, parts, .. } = cx;
    let (value, inner) = (local("value"), cx.place(&quote!(self), field));
    let text = quote!(::core::primitive::str);
    let parses = quote!(for<'__any> #parts: ::core::str::FromStr<Err: ::core::fmt::Display + 'static>,);
    let mut items = vec![
        ("Display", display(cx, quote!(for<'__any> #parts: ::core::fmt::Display,), &inner)),
        ("FromStr", from_str(cx, parses, &quote!(#private::parse))),
    ];
    if !is_bare_parameter(cx, field) {
        items.extend([("TryFrom", try_from(cx)), ("Into", into(cx))]);
    }
    if types::is_string(&field.ty) {
        let build =
            quote!(|#value| <Self as #krate::ValueObject>::from_parts(::core::convert::From::from(#value)));
        items.push(("TryFrom", try_from_str(cx, &build)));
    }
    let borrowed = match types::inside(&field.ty, "Vec") {
        _ if types::is_text(&field.ty) => {
            // `Borrow` promises the equality and the hash of the text, which the user's own may not keep.
            if EQUALITY.iter().all(|name| cx.model.supplies(name))
                || cx.model.derives.asks_for("Borrow").is_some()
            {
                items.push(("Borrow", borrow(cx, field, &text)));
            }
            text
        }
        Some(item) => quote!([#item]),
        None => parts.clone(),
    };
    items.push(("AsRef", as_ref(cx, &borrowed, &inner)));
    items
}

/// For such a field, some impls would overlap the standard library's blanket ones or break the orphan rule.
pub fn is_bare_parameter(cx: &Context, field: &Field) -> bool {
    cx.model.generics.type_params().any(|param| {
        let boxed = types::inside(&field.ty, "Box").unwrap_or(&field.ty);
        types::is_named(boxed, &[&param.ident.to_string()]) || matches!(boxed, syn::Type::Reference(_))
    })
}

pub fn borrow(cx: &Context, field: &Field, borrowed: &TokenStream) -> TokenStream {
    let inner = cx.place(&quote!(self), field);
    cx.trait_impl(
        quote!(::core::borrow::Borrow<#borrowed>),
        quote!(#[inline] fn borrow(&self) -> &#borrowed { &#inner }),
    )
}

pub fn display(cx: &Context, bounds: TokenStream, shown: &TokenStream) -> TokenStream {
    let f = local("f");
    cx.bounded_impl(quote!(::core::fmt::Display), bounds, quote! {
        #[inline]
        fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { ::core::fmt::Display::fmt(&#shown, #f) }
    })
}

pub fn from_str(cx: &Context, bounds: TokenStream, parse: &TokenStream) -> TokenStream {
    let (krate, checked, text) = (cx.krate, &cx.checked, local("text"));
    cx.bounded_impl(
        quote!(::core::str::FromStr),
        bounds,
        quote! {
            type Err = #krate::Error;
            #[inline] fn from_str(#text: &::core::primitive::str) -> #checked { #parse(#text) }
        },
    )
}

pub fn try_from_str(cx: &Context, parse: &TokenStream) -> TokenStream {
    let (krate, private, checked, text) = (cx.krate, &cx.private, &cx.checked, local("text"));
    cx.trait_impl(quote!(::core::convert::TryFrom<&::core::primitive::str>), quote! {
        type Error = #krate::Error;
        #[inline] fn try_from(#text: &::core::primitive::str) -> #checked { #private::call(#text, #parse) }
    })
}

pub fn as_ref(cx: &Context, borrowed: &TokenStream, place: &TokenStream) -> TokenStream {
    cx.trait_impl(
        quote!(::core::convert::AsRef<#borrowed>),
        quote!(#[inline] fn as_ref(&self) -> &#borrowed { &#place }),
    )
}

fn try_from(cx: &Context) -> TokenStream {
    let (krate, parts, checked, value) = (cx.krate, &cx.parts, &cx.checked, local("value"));
    let gated = cx.through_gate(&quote!(#value));
    cx.trait_impl(
        quote!(::core::convert::TryFrom<#parts>),
        quote! {
            type Error = #krate::Error;
            #[inline] fn try_from(#value: #parts) -> #checked { #gated }
        },
    )
}

fn into(cx: &Context) -> TokenStream {
    let (krate, ty, parts, value) = (cx.krate, &cx.ty, &cx.parts, local("value"));
    let body = quote!(#[inline] fn from(#value: #ty) -> Self { #krate::ValueObject::into_parts(#value) });
    let item = cx.impl_for(
        TokenStream::new(),
        quote!(::core::convert::From<#ty> for #parts),
        TokenStream::new(),
        body,
    );
    quote!(#[automatically_derived] #item)
}
