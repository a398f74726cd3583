//! The impls of a record.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::DeriveInput;
use syn::spanned::Spanned;

use super::key::{self, Key};
use super::loading::{self, Join};
use super::mapping::Subject;
use super::model::{Duty, Field, Record, Strategy};
use super::speller::{Speller, bindings};
use super::{fields, parse, value_list};
use crate::errors::Errors;
use crate::types::{self, tree};

pub fn expand(input: &DeriveInput, errors: &mut Errors) -> Option<TokenStream> {
    let record = &parse::record(input, errors)?;
    let Record { krate, table, fields, lists, skipped, supplies_by_name, is_identifiable } = record;
    let ident = &input.ident;
    let mut speller =
        Speller::new(krate, table, &input.vis, fields.iter().map(|field| &field.strategy).collect());
    let private = speller.private.clone();
    let table = speller.alias("Table", &quote!(#table::table));

    let (mut members, mut mapped, mut joins) = (Vec::new(), Vec::new(), Vec::new());
    for field in fields {
        let (name, key) = (&field.name, types::part_key(&field.name));
        let part = types::part_items(&quote!(#private::core), name, &field.ty, &quote!(self.#name));
        speller.items.extend(
            quote!(#[automatically_derived] impl #private::core::sql::Part<#key> for #ident { #part }),
        );
        let mapping = mapping(&mut speller, field, &mut joins);
        let mapping = speller.alias("Mapping", &mapping);
        members.push(speller.member(&quote!(#ident), name, &quote!(#key), &quote!(#mapping)));
        mapped.push((field, mapping));
    }

    let [key, stored] = ["__key", "__stored"].map(|name| Ident::new(name, Span::mixed_site()));
    let keys: Vec<_> = mapped.iter().filter(|(field, _)| field.duty == Duty::Key).cloned().collect();
    let Key { ty: key_ty, items: key_items, take_over } =
        key::spell(&mut speller, ident, &table, &keys, &key);
    let identifiable = is_identifiable.then(|| key::identifiable(&private, ident, &table, &keys));
    let key_width = keys.iter().map(|(field, _)| field.strategy.columns().len()).sum();
    let listed = tree(
        &lists.iter().map(|list| value_list::field(&mut speller, ident, list, key_width)).collect::<Vec<_>>(),
    );
    let (loaded, list_names) =
        (Ident::new("__lists", Span::mixed_site()), lists.iter().map(|list| &list.name));
    let next_lists = (!lists.is_empty())
        .then(|| quote!(let mut #loaded = ::core::iter::IntoIterator::into_iter(#loaded);));
    let read_back: Vec<_> = fields
        .iter()
        .filter(|field| !matches!(field.duty, Duty::Value | Duty::Key))
        .map(|field| &field.name)
        .collect();
    let reads_back = !read_back.is_empty();
    // Swapped, as nothing can be moved out of a record that has `Drop`.
    let read_back = reads_back.then(|| quote! {
        if let ::core::option::Option::Some(mut #stored) = #stored { #(::core::mem::swap(&mut self.#read_back, &mut #stored.#read_back);)* }
    });
    let (members, (pattern, literal)) = (tree(&members), bindings(fields.iter().map(|field| &field.name)));
    let defaults = skipped
        .iter()
        .map(|(name, ty)| quote_spanned!(ty.span()=> #name: <#ty as ::core::default::Default>::default(),));
    let (loading, accessors) = (
        loading::impls(&speller, ident, &table, &joins, *supplies_by_name, !lists.is_empty()),
        fields::accessors(&speller, ident, &table, &mapped),
    );
    let (max_lengths, items) = (speller.max_lengths(), speller.items);
    Some(quote! {
        #items
        #loading
        #accessors
        #identifiable

        #[automatically_derived]
        impl #private::RecordMap for #ident {
            type Table = #table;
            type Members = #members;
            type Lists = #listed;
            const READS_BACK: ::core::primitive::bool = #reads_back;
            #key_items
            #max_lengths

            #[inline]
            fn assemble(#pattern: <Self::Members as #private::Members>::Fields, #loaded: ::std::vec::Vec<#private::AnyList>) -> ::core::option::Option<Self> {
                #next_lists
                ::core::option::Option::Some(Self { #literal #(#list_names: #private::next_list(&mut #loaded)?,)* #(#defaults)* })
            }

            #[inline]
            fn __take_over(&mut self, #key: #key_ty, #stored: ::core::option::Option<Self>) { #take_over #read_back }

            #[inline]
            fn plans() -> &'static #private::Plans {
                static PLANS: #private::Plans = #private::Plans::new();
                &PLANS
            }
        }

        #[automatically_derived]
        impl #krate::Record for #ident { type Key = #key_ty; }
    })
}

fn mapping(speller: &mut Speller, field: &Field, joins: &mut Vec<Join>) -> TokenStream {
    let (private, ty, span) = (speller.private.clone(), field.value_ty(), field.name.span());
    let mapping = if let Strategy::Separate { column, table } = &field.strategy {
        let (mapping, join) =
            loading::separate(speller, &speller.subject(ty, span), &field.name, column, table);
        joins.push(join);
        mapping
    } else {
        let subject = Subject { is_read_only: field.duty == Duty::ReadOnly, ..speller.subject(ty, span) };
        if field.duty == Duty::Version {
            return version(speller, &subject, field.strategy.columns()[0]);
        }
        speller.in_place(&subject, &field.strategy)
    };
    let duty = match field.duty {
        Duty::Value | Duty::Version => return mapping,
        Duty::Key => quote!(AsKey),
        Duty::Default => quote!(Defaulted),
        Duty::ReadOnly => quote!(ReadOnly),
    };
    quote!(#private::Managed<#mapping, #private::#duty>)
}

fn version(speller: &mut Speller, Subject { ty, span, .. }: &Subject, column: &Ident) -> TokenStream {
    let (private, column) = (speller.private.clone(), speller.column(column));
    let (not_counter, not_integer) =
        (speller.not("IsCounter", &[ty]), speller.not("HoldsIntegers", &[&column]));
    let fits = speller.fits("version", ty, &column, *span, &[quote!(#not_counter || #not_integer)]);
    let (ty, column) = (speller.checked(ty, &fits), speller.checked(&column, &fits));
    let last = speller.constant("i64", &quote!(#private::last_version::<#ty, #column>()));
    quote!(#private::Managed<#private::Column<#column, #ty, #private::core::sql::IntegerCodec>, #private::Versioned<#last>>)
}
