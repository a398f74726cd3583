//! The impls of a record.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{DeriveInput, Type};

use super::mapping::{Speller, Subject, bindings, tree};
use super::model::{Field, Record, Strategy};
use super::parse;
use crate::errors::Errors;
use crate::types;

/// A field in a separate table.
struct Join {
    column: Ident,
    table: Ident,
    alias: Ident,
}

pub fn expand(input: &DeriveInput, errors: &mut Errors) -> Option<TokenStream> {
    let record = &parse::record(input, errors)?;
    let Record { krate, table, fields } = record;
    let (ident, vis) = (&input.ident, &input.vis);
    let mut speller = Speller::new(krate, table, vis);
    let private = speller.private.clone();
    let table = speller.alias("Table", &quote!(#table::table));

    let (mut members, mut handles, mut joins, mut keys) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for field in fields {
        let (name, key) = (&field.name, types::part_key(&field.name));
        let part = types::part_items(&quote!(#private::core), name, &field.ty, &quote!(self.#name));
        speller.items.extend(
            quote!(#[automatically_derived] impl #private::core::sql::Part<#key> for #ident { #part }),
        );

        let mapping = mapping(&mut speller, record, field, &mut joins);
        let mapping = speller.alias("Mapping", &mapping);
        members.push(speller.member(&quote!(#ident), name, &quote!(#key), &quote!(#mapping)));
        if let Some((column, _)) = speller.columns.last().filter(|_| field.is_key) {
            keys.push((field, column.clone(), mapping.clone()));
        }
        let accessor = &field.accessor;
        let doc = format!("The field `{}` as a whole value, to filter by or to set.", name.unraw());
        handles.push(quote! {
            #[doc = #doc]
            #[must_use]
            #vis fn #accessor() -> #krate::Field<#table, #mapping, <Self as #private::core::sql::Part<#key>>::Presence> { #krate::Field::__NEW }
        });
    }

    let (key, key_items) = key(&mut speller, ident, &table, &keys);
    let (members, (pattern, literal)) = (tree(&members), bindings(fields.iter().map(|field| &field.name)));
    let join_anchors =
        joins.iter().map(|Join { table, alias, .. }| quote!(#private::JoinAnchor<#table, #alias>));
    let anchors = tree(
        &[quote!(<#table as #private::diesel::Table>::PrimaryKey)]
            .into_iter()
            .chain(join_anchors)
            .collect::<Vec<_>>(),
    );
    let max_lengths = speller.max_lengths();
    let (loading, items) = (loading(&private, ident, &table, &joins), speller.items);
    Some(quote! {
        #items
        #loading

        #[allow(dead_code)]
        impl #ident { #(#handles)* }

        #[automatically_derived]
        impl #private::RecordMap for #ident {
            type Table = #table;
            type Members = #members;
            type Anchors = #anchors;
            type KeyValue = #key;
            #key_items
            #max_lengths

            #[inline]
            fn assemble(#pattern: <Self::Members as #private::Members>::Fields) -> Self { Self { #literal } }

            #[inline]
            fn plans() -> &'static #private::Plans {
                static PLANS: #private::Plans = #private::Plans::new();
                &PLANS
            }
        }

        #[automatically_derived]
        impl #krate::Record for #ident { type Key = #key; }
    })
}

fn value_ty(field: &Field) -> &Type {
    types::inside(&field.ty, "Option").unwrap_or(&field.ty)
}

fn mapping(speller: &mut Speller, record: &Record, field: &Field, joins: &mut Vec<Join>) -> TokenStream {
    let (private, ty, codec) = (speller.private.clone(), value_ty(field), types::codec(value_ty(field)));
    let subject = Subject {
        ty: ty.to_token_stream(),
        codec: quote!(#private::core::sql::#codec),
        span: field.name.span(),
    };
    let Strategy::Separate { column, table } = &field.strategy else {
        return speller.in_place(&subject, &field.strategy, field.is_key);
    };

    let (span, column, table, alias) = (
        table.span(),
        speller.column(column),
        speller.alias("ValueTable", &quote!(#table)),
        speller.fresh("Alias"),
    );
    speller.check(span, &quote!(#private::is_value_of::<#ty, #table>()));
    speller.fits(
        &Subject { ty: quote!(::core::primitive::i64), ..subject },
        &quote!(#private::core::sql::IntegerCodec),
        &column,
    );
    let owner =
        record.table.segments.last().map(|segment| segment.ident.unraw().to_string()).unwrap_or_default();
    let (name, vis) = (alias_name(&owner, &field.name), speller.vis);
    let target = quote!(<<#table as #private::ValueTableMap>::IdColumn as #private::diesel::Column>::Table);
    speller.items.extend(quote! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::default::Default)]
        #vis struct #alias(#target);

        impl #private::diesel::query_source::AliasSource for #alias {
            const NAME: &'static ::core::primitive::str = #name;
            type Target = #target;
            fn target(&self) -> &#target { &self.0 }
        }
    });
    let mapping = quote!(#private::Separate<#column, #table, #alias>);
    joins.push(Join { column, table, alias });
    mapping
}

/// `table__field`. PostgreSQL reads only 63 bytes of a name, so a longer one ends in the field's hash.
fn alias_name(table: &str, field: &Ident) -> String {
    const MAX_BYTES: usize = 63;
    let mut name = format!("{table}__{}", field.unraw());
    if name.len() > MAX_BYTES {
        let hash = format!("_{:016x}", types::part_key(field));
        while name.len() + hash.len() > MAX_BYTES {
            name.pop();
        }
        name += &hash;
    }
    name
}

/// The key's type, and the items of `RecordMap` that concern it.
fn key(
    speller: &mut Speller,
    record: &Ident,
    table: &Ident,
    keys: &[(&Field, Ident, Ident)],
) -> (TokenStream, TokenStream) {
    let private = speller.private.clone();
    let primary_key = quote!(<#table as #private::diesel::Table>::PrimaryKey);
    let is_optional = |field: &Field| types::inside(&field.ty, "Option").is_some();
    let generated = Ident::new("__generated", proc_macro2::Span::mixed_site());
    let (ty, columns, column, mapping, value) = if let Some((_, column, mapping)) =
        keys.iter().find(|(field, ..)| is_optional(field)).or(keys.first())
    {
        let tuple = |items: Vec<TokenStream>| {
            if let [only] = items.as_slice() { only.clone() } else { quote!((#(#items),*)) }
        };
        let written = tuple(keys.iter().map(|(_, column, _)| quote!(#column)).collect());
        speller.check(keys[0].0.name.span(), &quote!(#private::is_primary_key::<#table, #written>()));
        speller.items.extend(quote!(impl #private::HasKey for #record {}));
        let values = keys.iter().map(|(field, ..)| {
            let (name, fallback) = (&field.name, is_optional(field).then(|| quote!(.or(#generated)?)));
            quote!(::core::clone::Clone::clone(&self.#name) #fallback)
        });
        let (ty, value) = (
            tuple(keys.iter().map(|(field, ..)| value_ty(field).to_token_stream()).collect()),
            tuple(values.collect()),
        );
        let columns: Vec<_> =
            keys.iter().map(|(_, column, _)| quote!(#private::KeyColumn<#column>)).collect();
        // Two statements, or clippy reports `Some(…?)` in the user's crate.
        let value = quote!(let #generated = #value; ::core::option::Option::Some(#generated));
        (ty, tree(&columns), quote!(#column), quote!(#mapping), value)
    } else {
        for (column, span) in speller.columns.clone() {
            let message = "this column is the table's primary key; mark its field with `#[record(key)]`";
            speller.refuse_if(span, &quote!(#private::same_column::<#column, #primary_key>()), message);
        }
        let key = quote!(<#primary_key as #private::GeneratedKey>);
        (
            quote!(#key::Value),
            quote!(#private::KeyColumn<#primary_key>),
            primary_key.clone(),
            quote!(#key::Mapping),
            quote!(#generated),
        )
    };
    let items = quote! {
        type KeyColumns = #columns;
        type Generated = #mapping;
        const GENERATED: &'static ::core::primitive::str = <#column as #private::diesel::Column>::NAME;

        #[inline]
        fn key(&self, #generated: ::core::option::Option<<Self::Generated as #private::Mapping>::Value>) -> ::core::option::Option<#ty> { #value }
    };
    (ty, items)
}

/// Diesel's `Selectable`, `Queryable` and `HasQuery`, with a left join for each separate field.
fn loading(private: &TokenStream, record: &Ident, table: &Ident, joins: &[Join]) -> TokenStream {
    let diesel = quote!(#private::diesel);
    let mut query_ty = quote!(<#table as #diesel::query_builder::AsQuery>::Query);
    let mut query =
        quote!(#diesel::query_builder::AsQuery::as_query(<#table as ::core::default::Default>::default()));
    let mut counts = TokenStream::new();
    for Join { column, table, alias } in joins {
        let source = quote!(#diesel::query_source::Alias<#alias>);
        query_ty =
            quote!(#diesel::dsl::LeftJoinOn<#query_ty, #source, #private::Join<#column, #table, #alias>>);
        let on = quote!(#diesel::JoinOnDsl::on(<#source as ::core::default::Default>::default(), #private::join::<#column, #table, #alias>()));
        query = quote!(#diesel::QueryDsl::left_join(#query, #on));
        // What `alias!` would write, had it a way to take a table by its type.
        for other in joins.iter().map(|join| &join.alias) {
            let count = if other == alias { quote!(Once) } else { quote!(Never) };
            counts.extend(quote!(impl<__T> #private::AliasCount<#other, __T> for #alias { type Count = #diesel::query_source::#count; }));
        }
    }
    quote! {
        #counts

        #[automatically_derived]
        impl<__DB: #diesel::backend::Backend> #diesel::Selectable<__DB> for #record {
            type SelectExpression = #private::Selection<Self>;
            #[inline]
            fn construct_selection() -> Self::SelectExpression { #private::Loaded::<Self>::selection() }
        }

        #[automatically_derived]
        impl<__ST, __DB: #diesel::backend::Backend> #diesel::Queryable<(__ST,), __DB> for #record
        where
            #private::Loaded<Self>: #diesel::deserialize::FromStaticSqlRow<(__ST,), __DB>,
        {
            type Row = #private::Loaded<Self>;
            #[inline]
            fn build(row: Self::Row) -> #diesel::deserialize::Result<Self> { ::core::result::Result::Ok(row.0) }
        }

        #[automatically_derived]
        impl<__DB: #diesel::backend::Backend> #diesel::HasQuery<__DB> for #record {
            type BaseQuery = <<Self as #private::RecordMap>::Members as #private::Then<#query_ty>>::Same;
            #[inline]
            fn base_query() -> Self::BaseQuery { #query }
        }
    }
}
