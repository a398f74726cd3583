//! The impls that a derive asks for. They are not supplied, since a program may have its own.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, conversions, local};
use crate::types;
use crate::value_object::model::{Field, Shape};

pub fn expand(cx: &Context) -> TokenStream {
    let is_asked = |name| cx.model.derives.asks_for(name).is_some();
    let mut impls = TokenStream::new();
    impls.extend(is_asked("Deref").then(|| deref(cx)));
    impls.extend(is_asked("From").then(|| from(cx)));
    if let Shape::Newtype(field) = &cx.model.shape {
        impls.extend(is_asked("Borrow").then(|| borrow(cx, field)));
        impls.extend(is_asked("IntoIterator").then(|| into_iterator(cx, field)));
        impls.extend(is_asked("PartialEqInner").then(|| comparisons(cx, field)));
    }
    impls
}

fn deref(cx: &Context) -> TokenStream {
    let Context { krate, parts, .. } = cx;
    cx.trait_impl(
        quote!(::core::ops::Deref),
        quote! {
            type Target = #parts;
            #[inline] fn deref(&self) -> &#parts { #krate::ValueObject::as_parts(self) }
        },
    )
}

fn from(cx: &Context) -> TokenStream {
    let Context { model, private, parts, sealed, .. } = cx;
    let value = local("value");
    let is_string = matches!(&model.shape, Shape::Newtype(field) if types::is_string(&field.ty));
    let sources = [Some(parts.clone()), is_string.then(|| quote!(&::core::primitive::str))];
    let impls = sources.into_iter().flatten().map(|source| {
        cx.trait_impl(
            quote!(::core::convert::From<#source>),
            quote! {
                #[inline]
                fn from(#value: #source) -> Self {
                    Self { #sealed: #private::Sealed::infallible(::core::convert::Into::into(#value)) }
                }
            },
        )
    });
    impls.collect()
}

/// A text's `Borrow<str>` is among the conversions.
fn borrow(cx: &Context, field: &Field) -> TokenStream {
    let ty = &field.ty;
    let unsized_form = match types::inside(ty, "Vec") {
        Some(item) => Some(quote!([#item])),
        None => types::is_shared_text(ty).then(|| quote!(::core::primitive::str)),
    };
    [quote!(#ty)]
        .iter()
        .chain(&unsized_form)
        .map(|borrowed| conversions::borrow(cx, field, borrowed))
        .collect()
}

fn into_iterator(cx: &Context, field: &Field) -> TokenStream {
    let Context { krate, ty, parts, .. } = cx;
    let name = quote!(::core::iter::IntoIterator);
    let ways =
        [(quote!(), quote!(), quote!(into_parts)), (quote!('__items,), quote!(&'__items), quote!(as_parts))];
    let impls = ways.map(|(lifetime, reference, open)| {
        let bound = cx.model.traits_may_vary(&field.ty).then(|| quote!(#reference #parts: #name,));
        let body = quote! {
            type Item = <#reference #parts as #name>::Item;
            type IntoIter = <#reference #parts as #name>::IntoIter;
            #[inline] fn into_iter(self) -> Self::IntoIter { #name::into_iter(#krate::ValueObject::#open(self)) }
        };
        cx.impl_for(lifetime, quote!(#name for #reference #ty), bound.unwrap_or_default(), body)
    });
    quote!(#(#[automatically_derived] #impls)*)
}

/// `==` with the inner type on either side, and `<` too if the value object has an order.
fn comparisons(cx: &Context, field: &Field) -> TokenStream {
    let (ty, inner, other, text) = (&cx.ty, &field.ty, local("other"), quote!(::core::primitive::str));
    let (compared, mut others) = if types::is_any_text(inner) {
        (text.clone(), vec![text.clone(), quote!(&#text), quote!(::std::string::String)])
    } else {
        (quote!(#inner), Vec::new())
    };
    others.extend((!types::is_string(inner)).then(|| quote!(#inner)));
    let (own, others_own) = (cx.place(&quote!(self), field), cx.place(&quote!(#other), field));
    let mut pairs = Vec::new();
    for plain in others {
        pairs.push((ty.clone(), plain.clone(), quote!(&#own, #other)));
        if !conversions::is_bare_parameter(cx, field) {
            pairs.push((plain, ty.clone(), quote!(self, &#others_own)));
        }
    }
    let mut methods = vec![(quote!(::core::cmp::PartialEq), quote!(eq), quote!(::core::primitive::bool))];
    methods.extend(cx.model.derives.partial_ord.then(|| {
        (
            quote!(::core::cmp::PartialOrd),
            quote!(partial_cmp),
            quote!(::core::option::Option<::core::cmp::Ordering>),
        )
    }));
    let mut impls = TokenStream::new();
    for (name, method, answer) in &methods {
        for (left, right, arguments) in &pairs {
            let body = quote!(#[inline] fn #method(&self, #other: &#right) -> #answer { <#compared as #name>::#method(#arguments) });
            let item = cx.impl_for(
                quote!(),
                quote!(#name<#right> for #left),
                cx.field_bounds(|_| name.clone()),
                body,
            );
            impls.extend(quote!(#[automatically_derived] #item));
        }
    }
    impls
}
