//! Diesel's traits that load a record, and the joins of its separate tables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Type;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::mapping::Subject;
use super::speller::Speller;
use crate::types;

/// A field in a separate table.
pub struct Join {
    column: Ident,
    table: Ident,
    alias: Ident,
}

/// The mapping of a field in the separate table `table`, which `column` points at. `name` makes its alias.
pub fn separate(
    speller: &mut Speller,
    subject: &Subject,
    name: &Ident,
    column: &Ident,
    table: &Type,
) -> (TokenStream, Join) {
    let (private, ty, span) = (speller.private.clone(), &subject.ty, table.span());
    let (column, table, alias) =
        (speller.column(column), speller.alias("ValueTable", &quote!(#table)), speller.fresh("Alias"));
    let is_value = speller.assertion(span, &quote!(#private::is_value_of::<#ty, #table>()));
    let table = speller.alias("ValueTable", &speller.checked(&table, &is_value));
    let fits =
        speller.fits("separate", ty, &column, subject.span, &[speller.not("HoldsIntegers", &[&column])]);
    let owner =
        speller.table.segments.last().map(|segment| segment.ident.unraw().to_string()).unwrap_or_default();
    let (name, vis) = (alias_name(&owner, name), speller.vis);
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
    (
        speller.checked(&quote!(#private::Separate<#column, #table, #alias>), &fits),
        Join { column, table, alias },
    )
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

/// Diesel's `Selectable`, `Queryable`, `QueryableByName` and `HasQuery`, with a left join for each separate field.
pub fn impls(
    speller: &Speller,
    record: &Ident,
    table: &Ident,
    joins: &[Join],
    by_name: bool,
    has_lists: bool,
) -> TokenStream {
    let (krate, private) = (speller.krate, &speller.private);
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
    let joined = (!joins.is_empty()).then(|| quote! {
        #[inline]
        fn query() -> #diesel::dsl::Select<Self::BaseQuery, #diesel::dsl::AsSelect<Self, __DB>> {
            #private::with_joins(|| {
                #diesel::QueryDsl::select(<Self as #diesel::HasQuery<__DB>>::base_query(), <Self as #diesel::SelectableHelper<__DB>>::as_select())
            })
        }
    });
    // A row alone would give a record with empty lists.
    let queryable = (!has_lists).then(|| quote! {
        #[automatically_derived]
        impl<__ST, __DB: #diesel::backend::Backend> #diesel::Queryable<(__ST,), __DB> for #record
        where
            #private::Loaded<Self>: #diesel::deserialize::FromStaticSqlRow<(__ST,), __DB>,
        {
            type Row = #private::Loaded<Self>;
            #[inline]
            fn build(row: Self::Row) -> #diesel::deserialize::Result<Self> { ::core::result::Result::Ok(row.0) }
        }
    });
    let by_name = by_name.then(|| quote! {
        #[automatically_derived]
        impl<__DB: #krate::Backend> #diesel::deserialize::QueryableByName<__DB> for #record
        where
            Self: #private::RecordMapOn<__DB>,
        {
            fn build<'__a>(row: &impl #diesel::row::NamedRow<'__a, __DB>) -> #diesel::deserialize::Result<Self> { #private::by_name(row) }
        }
    });
    quote! {
        #counts
        #by_name

        #[automatically_derived]
        impl<__DB: #diesel::backend::Backend> #diesel::Selectable<__DB> for #record {
            type SelectExpression = #private::Selection<Self>;
            #[inline]
            fn construct_selection() -> Self::SelectExpression { #private::Loaded::<Self>::selection() }
        }

        #queryable

        #[automatically_derived]
        impl<__DB: #diesel::backend::Backend> #diesel::HasQuery<__DB> for #record {
            type BaseQuery = <<Self as #private::RecordMap>::Members as #private::Then<#query_ty>>::Same;
            #[inline]
            fn base_query() -> Self::BaseQuery { #query }
            #joined
        }
    }
}
