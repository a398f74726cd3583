//! An enum with data, as a record sees it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Fields, Index};

use super::{Context, local};
use crate::types::{self, tree};
use crate::value_object::model::{Field, Variant};

/// A field of a variant.
struct Slot<'m> {
    variant: &'m Variant,
    field: &'m Field,
    /// As in a pattern: its name, or its number.
    member: TokenStream,
    name: String,
    local: Ident,
}

pub fn impls(cx: &Context, sql: &TokenStream) -> TokenStream {
    let variants = cx.model.variants();
    let fields = variants
        .iter()
        .flat_map(|variant| variant.fields.iter().enumerate().map(move |field| (variant, field)));
    let slots: Vec<_> = fields
        .enumerate()
        .map(|(count, (variant, (index, field)))| Slot {
            variant,
            field,
            member: field
                .ident
                .as_ref()
                .map_or_else(|| Index::from(index).into_token_stream(), ToTokens::to_token_stream),
            name: field.ident.as_ref().map_or_else(|| index.to_string(), |_| field.name()),
            local: local(&format!("slot{count}")),
        })
        .collect();
    let of = |variant: &Variant| {
        slots.iter().filter(|slot| slot.variant.ident == variant.ident).collect::<Vec<_>>()
    };
    let pattern = tree(&slots.iter().map(|slot| slot.local.to_token_stream()).collect::<Vec<_>>());
    let (text, size, option) = (
        quote!(&'static ::core::primitive::str),
        quote!(::core::primitive::usize),
        quote!(::core::option::Option),
    );
    let (index, all, given) = (local("index"), local("slots"), local("field"));

    let mut impls = TokenStream::new();
    for (place, variant) in variants.iter().enumerate() {
        let (key, names) = (types::part_key(&variant.ident), of(variant).into_iter().map(|slot| &slot.name));
        let is_tuple = matches!(variant.written.fields, Fields::Unnamed(_));
        impls.extend(cx.bounded_impl(
            quote!(#sql::Variant<#key>),
            quote!(Self: 'static,),
            quote! {
                const INDEX: #size = #place;
                const FIELDS: &'static [#text] = &[#(#names),*];
                const IS_TUPLE: ::core::primitive::bool = #is_tuple;
            },
        ));
    }
    for Slot { variant, field, member, name, local } in &slots {
        let (ident, ty, key) = (&variant.ident, &field.ty, types::variant_part_key(&variant.ident, name));
        let value = if field.is_optional() { quote!(#given.as_ref()) } else { quote!(#option::Some(#given)) };
        let get = quote!(match self { Self::#ident { #member: #given, .. } => #value, #[allow(unreachable_patterns)] _ => #option::None });
        let (items, sensitive) =
            (types::part_items_by(&cx.private, name, ty, &get), cx.model.sensitive || field.sensitive);
        impls.extend(cx.trait_impl(
            quote!(#sql::Part<#key>),
            quote!(#items const SENSITIVE: ::core::primitive::bool = #sensitive;),
        ));
        impls.extend(cx.bounded_impl(quote!(#sql::Slot<#key>), quote!(Self: 'static,), quote! {
            type Field = #ty;
            #[inline]
            fn fill(#all: &mut <Self as #sql::Tagged>::Slots, #given: #ty) { let #pattern = #all; *#local = #option::Some(#given); }
        }));
    }

    let (idents, places): (Vec<_>, Vec<_>) =
        variants.iter().map(|variant| &variant.ident).zip(0_usize..).unzip();
    let (spelt, names) = (
        idents.iter().map(|ident| ident.unraw().to_string()),
        variants.iter().map(|variant| &variant.names[0]),
    );
    let accepted = variants
        .iter()
        .zip(&places)
        .flat_map(|(variant, place)| variant.names.iter().map(move |name| quote!((#name, #place))));
    let is_open = cx.model.attributes.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
    let built = variants.iter().map(|variant| {
        of(variant)
            .into_iter()
            .map(|Slot { member, local, .. }| quote!(#member: #local?,))
            .collect::<TokenStream>()
    });
    let slot_types = tree(
        &slots.iter().map(|Slot { field: Field { ty, .. }, .. }| quote!(#option<#ty>)).collect::<Vec<_>>(),
    );
    impls.extend(cx.bounded_impl(
        quote!(#sql::Tagged),
        quote!(Self: 'static,),
        quote! {
            const IDENTS: &'static [#text] = &[#(#spelt),*];
            const STORED_NAMES: &'static [#text] = &[#(#names),*];
            const ACCEPTED: &'static [(#text, #size)] = &[#(#accepted),*];
            const IS_OPEN: ::core::primitive::bool = #is_open;
            type Slots = #slot_types;

            #[inline]
            fn variant_index(&self) -> #size { match self { #(Self::#idents { .. } => #places,)* } }

            #[inline]
            fn from_slots(#index: #size, #pattern: <Self as #sql::Tagged>::Slots) -> #option<Self> {
                match #index { #(#places => #option::Some(Self::#idents { #built }),)* _ => #option::None }
            }
        },
    ));
    impls
}
