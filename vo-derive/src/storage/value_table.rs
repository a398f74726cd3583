//! The impls of a value table.

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;
use syn::spanned::Spanned;

use super::model::{Strategy, ValueTable};
use super::parse;
use super::speller::Speller;
use crate::errors::Errors;

pub fn expand(input: &DeriveInput, errors: &mut Errors) -> Option<TokenStream> {
    let ValueTable { krate, table, value, strategy, digest } = &parse::value_table(input, errors)?;
    let mut speller = Speller::new(krate, table, &input.vis, vec![strategy]);
    let (private, ident) = (speller.private.clone(), &input.ident);
    let mapping = speller.in_place(&speller.subject(value, value.span()), strategy);
    let is_hashable = speller.assertion(value.span(), &quote!(<#value as #private::Hashable>::HOLDS));
    let (mapping, hashable) = (speller.checked(&mapping, &is_hashable), speller.checked(value, &is_hashable));
    let key = if let Some(digest) = digest {
        let column = speller.column(digest);
        let key = quote!(#private::DigestKey<#mapping, #column, #ident>);
        speller.items.extend(quote! {
            #[automatically_derived]
            impl #private::Reread<#value> for #ident {
                fn reader() -> ::core::option::Option<#private::Reader<#value>> {
                    #private::core::offer::ask!(#private::Reader<#value>, #value)
                }
            }
        });
        let causes = [speller.not("HoldsBytes", &[&column]), speller.not("Serializes", &[value])];
        let fits = speller.fits("digest", value, &column, digest.span(), &causes);
        speller.checked(&key, &fits)
    } else {
        let span = if let Strategy::Composite(keyword, _) = strategy {
            keyword.span()
        } else {
            strategy.columns()[0].span()
        };
        let is_key = speller.assertion(span, &quote!(#private::is_natural_key::<#mapping>()));
        speller.checked(&quote!(#private::NaturalKey<#mapping>), &is_key)
    };
    let id = speller.alias("Id", &quote!(<#table::table as #private::diesel::Table>::PrimaryKey));
    let (max_lengths, items) = (speller.max_lengths(), speller.items);
    Some(quote! {
        #items

        #[automatically_derived]
        impl #private::ValueTableMap for #ident {
            type IdColumn = #id;
            type Key = #key;
            #max_lengths

            fn description() -> #private::core::describe::Nested { #private::core::description_of!(#value) }

            fn plans() -> &'static #private::Plans {
                static PLANS: #private::Plans = #private::Plans::new();
                &PLANS
            }
        }

        #[automatically_derived]
        impl #krate::ValueTable for #ident {
            type Value = #hashable;
            type Id = #private::IdOf<#id>;
        }
    })
}
