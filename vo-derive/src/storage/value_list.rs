//! The impls of a child table, and of the field that is stored in one.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::DeriveInput;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::model::{List, ValueList};
use super::parse;
use super::speller::Speller;
use crate::errors::Errors;
use crate::types;

pub fn expand(input: &DeriveInput, errors: &mut Errors) -> Option<TokenStream> {
    let ValueList { krate, table, value, strategy, owners, position, match_by } =
        &parse::value_list(input, errors)?;
    let mut speller = Speller::new(krate, table, &input.vis, vec![strategy]);
    let (private, ident) = (speller.private.clone(), &input.ident);
    let mut item = speller.in_place(&speller.subject(value, value.span()), strategy);
    let is_hashable = speller.assertion(value.span(), &quote!(<#value as #private::Hashable>::HOLDS));
    item = speller.checked(&item, &is_hashable);
    let mut links: Vec<_> = owners.iter().map(|owner| speller.column(owner)).collect();
    let mut first = quote!(None);
    if let Some((name, number)) = position {
        let column = speller.column(name);
        let causes = [speller.not("HoldsIntegers", &[&column])];
        let fits = speller.fits("position", &quote!(::core::primitive::usize), &column, name.span(), &causes);
        (item, first) = (speller.checked(&item, &fits), quote!(Some(#number)));
        links.push(column);
    }
    let table = speller.alias("Table", &quote!(#table::table));
    let key = speller.alias("Key", &quote!(<#table as #private::diesel::Table>::PrimaryKey));
    let is_one = speller.constant("bool", &speller.holds("IsColumn", &[&key]));
    let (count, layouts) = (owners.len(), quote!(::std::vec::Vec<#private::ColumnLayout>));
    let part = |name: &Ident| {
        let key = speller.part_key(&quote!(#value), name);
        quote!(<#value as #private::core::sql::Part<#key>>::part(__item))
    };
    let parts: Vec<_> = match_by.iter().map(part).collect();
    let has_identity = !parts.is_empty();
    let identity = has_identity.then(|| quote!((#(#parts,)*)));
    let (max_lengths, items) = (speller.max_lengths(), speller.items);
    Some(quote! {
        #items

        #[automatically_derived]
        impl #private::ValueListMap for #ident {
            type Table = #table;
            type Item = #item;
            const OWNERS: ::core::primitive::usize = #count;
            const FIRST: ::core::option::Option<::core::primitive::i64> = ::core::option::Option::#first;
            const HAS_IDENTITY: ::core::primitive::bool = #has_identity;
            #max_lengths

            fn identity(__item: &#private::ItemOf<Self>) -> impl ::core::cmp::Eq + ::core::hash::Hash { #identity }

            fn links() -> #layouts { ::std::vec![#(#private::ColumnLayout::key::<#links>()),*] }

            fn keys() -> #layouts { <#key as #private::KeyColumns<#is_one>>::layouts() }

            fn description() -> #private::core::describe::Nested { #private::core::description_of!(#value) }

            fn plans() -> &'static #private::Plans {
                static PLANS: #private::Plans = #private::Plans::new();
                &PLANS
            }
        }
    })
}

/// The type that stands for a list of `record`, whose key has `key_width` columns.
pub fn field(
    speller: &mut Speller,
    record: &Ident,
    List { name, accessor, ty, table }: &List,
    key_width: usize,
) -> TokenStream {
    let (krate, private, vis, key) =
        (speller.krate, speller.private.clone(), speller.vis, types::part_key(name));
    let (span, table) = (table.span(), speller.alias("ValueList", &quote!(#table)));
    let fits = speller.assertion(span, &quote!(#private::is_list_of::<#ty, #table>()));
    let table = speller.checked(&table, &fits);
    let message = "the list's `owner` must name one column for each of this record's key";
    speller.refuse_if(span, &quote!((<#table as #private::ValueListMap>::OWNERS != #key_width)), message);
    let listed = speller.alias("Listed", &quote!(#private::Listed<#record, #key, #table>));
    let part = types::part_items(&quote!(#private::core), name, ty, &quote!(self.#name));
    let doc = format!("The list `{}`, to filter by.", name.unraw());
    speller.items.extend(quote! {
        #[automatically_derived]
        impl #private::core::sql::Part<#key> for #record { #part }

        #[allow(dead_code)]
        impl #record {
            #[doc = #doc]
            #[must_use]
            #vis fn #accessor() -> #krate::ListField<#listed> { #krate::ListField::__NEW }
        }
    });
    quote!(#listed)
}
