//! The impls of a value table.

use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;
use syn::spanned::Spanned;

use super::mapping::{Speller, Subject};
use super::model::{Strategy, ValueTable};
use super::parse;
use crate::errors::Errors;
use crate::types;

pub fn expand(input: &DeriveInput, errors: &mut Errors) -> Option<TokenStream> {
    let ValueTable { krate, table, value, strategy, digest } = &parse::value_table(input, errors)?;
    let mut speller = Speller::new(krate, table, &input.vis);
    let (private, ident, codec) = (speller.private.clone(), &input.ident, types::codec(value));
    let subject =
        Subject { ty: quote!(#value), codec: quote!(#private::core::sql::#codec), span: value.span() };
    let mapping = speller.in_place(&subject, strategy, false);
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
        speller.fits(&Subject { span: digest.span(), ..subject }, &key, &column);
        key
    } else {
        let span = if let Strategy::Composite(keyword, _) = strategy {
            keyword.span()
        } else {
            strategy.columns()[0].span()
        };
        speller.check(span, &quote!(#private::is_natural_key::<#mapping>()));
        quote!(#private::NaturalKey<#mapping>)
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
            type Value = #value;
            type Id = #private::IdOf<#id>;
        }
    })
}
