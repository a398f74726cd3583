//! The function for each field, and the SQL type that lets the field be selected alone.
//!
//! That type is declared here, since only a local type lets this crate implement Diesel's traits for a value
//! from another. It calls itself nullable, and yet is no `Nullable<_>`: from that the compiler can tell that a
//! value object's own impls do not apply.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::model::Field;
use super::speller::Speller;
use crate::types;

/// `fields` has each field with its mapping.
pub fn accessors(
    speller: &Speller,
    record: &Ident,
    table: &Ident,
    fields: &[(&Field, Ident)],
) -> TokenStream {
    let (krate, private, vis) = (speller.krate, &speller.private, speller.vis);
    let (diesel, index) = (quote!(#private::diesel), quote!(const __INDEX: ::core::primitive::usize));
    let (mut functions, mut loads) = (TokenStream::new(), TokenStream::new());
    for (place, (field, mapping)) in fields.iter().enumerate() {
        let (accessor, ty) = (&field.accessor, field.value_ty());
        let presence = if field.is_optional() { quote!(Optional) } else { quote!(Required) };
        let doc = format!(
            "The field `{}` as a whole value, to filter by, to select or to set.",
            field.name.unraw()
        );
        functions.extend(quote! {
            #[doc = #doc]
            #[must_use]
            #vis fn #accessor() -> #krate::Field<#ty, __FieldSql<#mapping, #place>, #private::core::sql::#presence> { #krate::Field::__NEW }
        });
        // `vo-diesel` loads any `Option`. Of a `Cow`, the compiler cannot tell that Diesel's impl does not apply.
        if !field.is_optional() && !types::mentions(ty, |ident| ident == "Cow") {
            loads.extend(quote! {
                impl<__M: #private::MappingOn<__DB, Value = #ty>> #diesel::deserialize::FromSqlRow<__FieldSql<__M, #place>, __DB> for #ty {
                    #[inline]
                    fn build_from_row<'__a>(row: &impl #diesel::row::Row<'__a, __DB>) -> #diesel::deserialize::Result<Self> {
                        #private::read_field::<__FieldSql<__M, #place>, __DB>(row)
                    }
                }

                impl<__M: #private::MappingOn<__DB, Value = #ty>> #diesel::deserialize::StaticallySizedRow<__FieldSql<__M, #place>, __DB> for #ty {
                    const FIELD_COUNT: ::core::primitive::usize = __M::WIDTH;
                }
            });
        }
    }
    quote! {
        #[allow(dead_code)]
        impl #record { #functions }

        #vis struct __FieldSql<__M, #index>(::core::marker::PhantomData<__M>);

        impl<__M: 'static, #index> #diesel::sql_types::SqlType for __FieldSql<__M, __INDEX> {
            type IsNull = #diesel::sql_types::is_nullable::IsNullable;
        }

        impl<__M: 'static, #index> #diesel::sql_types::SingleValue for __FieldSql<__M, __INDEX> {}

        impl<__M: #private::Mapping, #index> #private::FieldSql for __FieldSql<__M, __INDEX> {
            type Table = #table;
            type Mapping = __M;
            type Anchor = __M::Columns;
            type Sql = Self;
            const INDEX: ::core::primitive::usize = __INDEX;

            #[inline]
            fn plan<__DB: #krate::Backend>() -> &'static #private::Plan { #private::plan::<#record, __DB>() }
        }

        #private::for_each_backend! {
            __DB;
            #loads

            impl<__M: #private::Mapping, #index> #diesel::expression::QueryMetadata<__FieldSql<__M, __INDEX>> for __DB
            where
                Self: #diesel::expression::QueryMetadata<__M::Sql>,
            {
                fn row_metadata(lookup: &mut Self::MetadataLookup, out: &mut ::std::vec::Vec<::core::option::Option<Self::TypeMetadata>>) {
                    <Self as #diesel::expression::QueryMetadata<__M::Sql>>::row_metadata(lookup, out);
                }
            }
        }
    }
}
