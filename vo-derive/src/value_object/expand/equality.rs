//! Equality, hashing and order of a struct or a newtype. An enum derives them.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, local};
use crate::value_object::model::{Field, Shape};

pub fn expand(cx: &Context) -> TokenStream {
    if cx.model.is_enum() {
        return TokenStream::new();
    }
    let stages = [("PartialEq", partial_eq as fn(&Context) -> TokenStream), ("Eq", eq), ("Hash", hash)];
    let supplied = stages.into_iter().filter(|(name, _)| cx.model.supplies(name));
    supplied.map(|(_, stage)| stage(cx)).chain([order(cx)]).collect()
}

/// Whether two places of `field` are equal.
pub fn are_equal(cx: &Context, field: &Field, left: &TokenStream, right: &TokenStream) -> TokenStream {
    cx.field_trait(field).map_or_else(|| quote!(#left == #right), |field| quote!(#field::eq(&#left, &#right)))
}

fn partial_eq(cx: &Context) -> TokenStream {
    let (sealed, other) = (&cx.sealed, local("other"));
    let (left, right) = (quote!(*self.#sealed), quote!(*#other.#sealed));
    let body = match &cx.model.shape {
        Shape::Newtype(field) => are_equal(cx, field, &left, &right),
        _ => quote!(#left == #right),
    };
    cx.derived_impl(
        &quote!(::core::cmp::PartialEq),
        quote!(#[inline] fn eq(&self, #other: &Self) -> ::core::primitive::bool { #body }),
    )
}

fn eq(cx: &Context) -> TokenStream {
    let bound = |field: &Field| {
        if field.has_floats { quote!(::core::cmp::PartialEq) } else { quote!(::core::cmp::Eq) }
    };
    let eq = cx.bounded_impl(quote!(::core::cmp::Eq), cx.field_bounds(bound), TokenStream::new());
    // Otherwise `hash` has them, which spares an item.
    let assertions = (!cx.model.supplies("Hash")).then(|| {
        let assertions = cx.model.fields().iter().map(|field| assert_eq(cx, field));
        cx.inherent_impl(quote!(fn __fields_are_eq() { #(#assertions)* }))
    });
    quote!(#eq #assertions)
}

fn assert_eq(cx: &Context, field: &Field) -> Option<TokenStream> {
    let (private, ty) = (&cx.private, &field.ty);
    let is_needed = cx.model.supplies("Eq") && !field.has_floats && !cx.model.traits_may_vary(ty);
    is_needed.then(|| quote!(#private::assert_eq::<#ty>();))
}

fn hash(cx: &Context) -> TokenStream {
    let (private, state) = (&cx.private, local("state"));
    let hashes = cx.model.fields().iter().map(|field| {
        let (ty, place, is_eq) = (&field.ty, cx.place(&quote!(self), field), assert_eq(cx, field));
        match cx.field_trait(field) {
            Some(field) => quote!(#field::hash(&#place, #state);),
            None if field.has_floats => quote!(<#ty as #private::Floats>::hash_floats(&#place, #state);),
            None => quote!(#is_eq <#ty as ::core::hash::Hash>::hash(&#place, #state);),
        }
    });
    let bound =
        |field: &Field| if field.has_floats { quote!(#private::Floats) } else { quote!(::core::hash::Hash) };
    cx.bounded_impl(
        quote!(::core::hash::Hash),
        cx.field_bounds(bound),
        quote!(#[inline] fn hash<__H: ::core::hash::Hasher>(&self, #state: &mut __H) { #(#hashes)* }),
    )
}

fn order(cx: &Context) -> TokenStream {
    let (derives, other, decided) = (&cx.model.derives, local("other"), local("decided"));
    if !derives.partial_ord {
        return TokenStream::new();
    }
    let equal = quote!(::core::cmp::Ordering::Equal);
    let comparisons = cx.model.fields().iter().map(|field| {
        let (ty, left, right) = (&field.ty, cx.place(&quote!(self), field), cx.place(&quote!(#other), field));
        quote!(match <#ty as ::core::cmp::PartialOrd>::partial_cmp(&#left, &#right) {
            ::core::option::Option::Some(#equal) => {}
            #decided => return #decided,
        })
    });
    let partial = cx.derived_impl(
        &quote!(::core::cmp::PartialOrd),
        quote! {
            #[inline]
            fn partial_cmp(&self, #other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                #(#comparisons)*
                ::core::option::Option::Some(#equal)
            }
        },
    );
    let private = &cx.private;
    // Floats are finite here, so their partial order is total.
    let totals = cx.model.fields().iter().filter(|field| !field.has_floats).map(|field| &field.ty);
    let total = derives.ord.then(|| {
        cx.derived_impl(
            &quote!(::core::cmp::Ord),
            quote! {
                #[inline]
                fn cmp(&self, #other: &Self) -> ::core::cmp::Ordering {
                    #(#private::assert_ord::<#totals>();)*
                    ::core::cmp::PartialOrd::partial_cmp(self, #other).unwrap_or(#equal)
                }
            },
        )
    });
    quote!(#partial #total)
}
