//! A record's key: its fields, or the table's if it has none.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::model::Field;
use super::speller::{Speller, bindings};
use crate::types::tree;

pub struct Key {
    pub ty: TokenStream,
    /// The items of `RecordMap` that concern it.
    pub items: TokenStream,
    /// Gives the record the part of `key` that the database generated.
    pub take_over: TokenStream,
}

fn tuple(items: &[impl ToTokens]) -> TokenStream {
    if let [only] = items { only.to_token_stream() } else { quote!((#(#items),*)) }
}

/// `keys` has each key field with its mapping. `key` is the name of a variable that holds a key.
pub fn spell(
    speller: &mut Speller,
    record: &Ident,
    table: &Ident,
    keys: &[(&Field, Ident)],
    key: &Ident,
) -> Key {
    let (private, span) =
        (speller.private.clone(), keys.first().map_or(record.span(), |(field, _)| field.name.span()));
    let is_table = speller.constant("bool", &speller.holds("IsTable", &[table]));
    let key_or = |otherwise: &dyn ToTokens| quote!(<#table as #private::KeyOr<#is_table, #otherwise>>::Key);
    let (anchor, generated) = (key_or(&speller.columns[0].0), Ident::new("__generated", Span::mixed_site()));
    let locals: Vec<_> = (0..keys.len().max(1))
        .map(|index| Ident::new(&format!("__field{index}"), Span::mixed_site()))
        .collect();
    let (pattern, values) = (
        tuple(&locals),
        if keys.is_empty() { tuple(&locals) } else { bindings(keys.iter().map(|(field, _)| &field.name)).0 },
    );
    let optional = keys.iter().position(|(field, _)| field.is_optional());

    let (ty, mappings, name, mapping, value) = if let Some((field, mapping)) =
        keys.get(optional.unwrap_or_default())
    {
        let columns: Vec<_> = keys
            .iter()
            .flat_map(|(field, _)| field.strategy.columns())
            .map(|column| speller.column(column))
            .collect();
        let (written, column) = (tuple(&columns), speller.column(field.strategy.columns()[0]));
        let primary_key = key_or(&written);
        speller.check(span, &quote!(#private::is_primary_key::<#primary_key, #written>()));
        for (field, mapping) in keys {
            let message = "a key has no optional parts, as NULL would find no row";
            speller.refuse_if(
                field.name.span(),
                &quote!(#private::has_optional_parts::<#mapping>()),
                message,
            );
        }
        speller.items.extend(quote!(impl #private::KeyInFields for #record {}));
        let values = keys.iter().map(|(field, _)| {
            let (name, fallback) = (&field.name, field.is_optional().then(|| quote!(.or(#generated)?)));
            quote!(::core::clone::Clone::clone(&self.#name) #fallback)
        });
        let value = tuple(&values.collect::<Vec<_>>());
        (
            tuple(&keys.iter().map(|(field, _)| field.value_ty()).collect::<Vec<_>>()),
            keys.iter().map(|(_, mapping)| quote!(#mapping)).collect(),
            quote!(<#column as #private::diesel::query_source::QueryRelationField>::NAME),
            quote!(#mapping),
            // Two statements, or clippy reports `Some(…?)` in the user's crate.
            quote!(let #generated = #value; ::core::option::Option::Some(#generated)),
        )
    } else {
        let primary_key = speller.alias("Key", &key_or(&quote!(#private::NoKey)));
        let is_generated = speller.constant("bool", &speller.holds("IsGenerated", &[&primary_key]));
        let is_generated =
            speller.assertion(span, &quote!(#private::is_generated_key::<#private::Flag<#is_generated>>()));
        let primary_key = speller.checked(&primary_key, &is_generated);
        let key = quote!(<#primary_key as #private::GeneratedKey>);
        for (column, name) in speller.columns.clone() {
            let message = "this column is the table's primary key; mark its field with `#[record(key)]`";
            speller.refuse_if(name.span(), &quote!(#private::is_named::<#column>(#key::COLUMN)), message);
        }
        let value = quote!(#generated.or(#key::KNOWN));
        (quote!(#key::Value), vec![quote!(#key::Mapping)], quote!(#key::COLUMN), quote!(#key::Mapping), value)
    };
    let parts = tree(&mappings.iter().map(|mapping| quote!(#private::KeyPart<#mapping>)).collect::<Vec<_>>());
    let items = quote! {
        type Anchor = #anchor;
        type Keys = #parts;
        type Generated = #mapping;
        type KeyValue = #ty;
        const GENERATED: &'static ::core::primitive::str = #name;

        #[inline]
        fn key(&self, #generated: ::core::option::Option<<Self::Generated as #private::Mapping>::Value>) -> ::core::option::Option<#ty> { #value }

        #[inline]
        fn __key_parts(#pattern: #ty) -> <Self::Keys as #private::KeyParts>::Values { #values }
    };
    let take_over = optional.map(|index| {
        let (name, local) = (&keys[index].0.name, &locals[index]);
        quote!(let #pattern = #key; self.#name = ::core::option::Option::Some(#local);)
    });
    Key { ty, items, take_over: take_over.unwrap_or_default() }
}

/// Diesel's `Identifiable`, with the key's own type where its derive would give an `Option`.
pub fn identifiable(
    private: &TokenStream,
    record: &Ident,
    table: &Ident,
    keys: &[(&Field, Ident)],
) -> TokenStream {
    let associations = quote!(#private::diesel::associations);
    let (types, values): (Vec<_>, Vec<_>) = keys
        .iter()
        .map(|(field, _)| {
            let (name, ty) = (&field.name, field.value_ty());
            (
                quote!(&'__a #ty),
                if field.is_optional() {
                    quote!(#private::saved(self.#name.as_ref()))
                } else {
                    quote!(&self.#name)
                },
            )
        })
        .unzip();
    let (ty, value) = (tuple(&types), tuple(&values));
    let impls = [quote!(&'__a #record), quote!(&'_ &'__a #record)].map(|target| {
        quote! {
            #[automatically_derived]
            impl<'__a> #associations::Identifiable for #target {
                type Id = #ty;
                fn id(self) -> #ty { #value }
            }
        }
    });
    quote! {
        #[automatically_derived]
        impl #associations::HasTable for #record {
            type Table = #table;
            fn table() -> #table { ::core::default::Default::default() }
        }
        #(#impls)*
    }
}
