//! Diesel's traits, which only the crate that declares the type may implement, and the fields as a
//! record sees them. All of it vanishes unless `vo-diesel` is in the build.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, local, tagged};
use crate::types;
use crate::value_object::model::{Field, Shape};

pub fn expand(cx: &Context) -> TokenStream {
    let private = &cx.private;
    let sql = &quote!(#private::sql);
    let column = match (&cx.model.shape, cx.model.fields()) {
        (Shape::UnitEnum(_), _) => Some(column(cx, sql, &quote!(#sql::NameCodec), true)),
        (_, [field]) => {
            let column = column(cx, sql, &quote!(#sql::OnePartCodec), types::own_codec(&field.ty).is_some());
            let one_part = one_part(cx, sql, field);
            Some(quote!(#one_part #column))
        }
        _ => None,
    };
    let parts = cx.model.fields().iter().filter_map(|field| {
        let ident = field.ident.as_ref()?;
        let (key, items) = (
            types::part_key(ident),
            types::part_items(private, ident, &field.ty, &cx.place(&quote!(self), field)),
        );
        let sensitive = cx.model.sensitive || field.sensitive;
        Some(cx.trait_impl(
            quote!(#sql::Part<#key>),
            quote!(#items const SENSITIVE: ::core::primitive::bool = #sensitive;),
        ))
    });
    let structure = match cx.model.shape {
        Shape::Newtype(_) => Some(cx.trait_impl(quote!(#sql::Newtype), TokenStream::new())),
        Shape::Struct(_) => Some(structured(cx, sql)),
        Shape::UnitEnum(_) => None,
        Shape::DataEnum(_) => Some(tagged::impls(cx, sql)),
    };
    quote!(#private::if_diesel! { { #column #structure #(#parts)* } })
}

fn structured(cx: &Context, sql: &TokenStream) -> TokenStream {
    let Context { krate, parts, checked, .. } = cx;
    let (value, normalizes) = (local("value"), cx.model.normalizes());
    let gated = cx.through_gate(&quote!(#value));
    cx.trait_impl(
        quote!(#sql::Structured),
        quote! {
            type Fields = #parts;
            const MAY_NORMALIZE: ::core::primitive::bool = #normalizes;
            #[inline] fn fields(&self) -> &#parts { #krate::ValueObject::as_parts(self) }
            #[inline] fn from_fields(#value: #parts) -> #checked { #gated }
        },
    )
}

fn one_part(cx: &Context, sql: &TokenStream, field: &Field) -> TokenStream {
    let (ty, codec, value, checked) = (&field.ty, types::codec(&field.ty), local("value"), &cx.checked);
    let (place, gated) =
        (cx.place(&quote!(self), field), cx.through_gate(&cx.build_parts(|_| quote!(#value))));
    cx.trait_impl(
        quote!(#sql::OnePart),
        quote! {
            type Inner = #ty;
            type Codec = #sql::#codec;
            #[inline] fn inner(&self) -> &#ty { &#place }
            #[inline] fn from_inner(#value: #ty) -> #checked { #gated }
        },
    )
}

/// Unless the codec `is_all_ours`, coherence lets the user add impls for the backends that the inner type lacks.
fn column(cx: &Context, sql: &TokenStream, codec: &TokenStream, is_all_ours: bool) -> TokenStream {
    if !cx.model.supplies("Sql") {
        return TokenStream::new();
    }
    let (ty, diesel, value) = (&cx.ty, quote!(#sql::diesel), local("value"));
    let both = quote!(__ST: #sql::ColumnType, __DB: #diesel::backend::Backend,);
    let lookup = quote!(<__DB as #diesel::sql_types::TypeMetadata>::MetadataLookup);
    let route = quote!(#sql::Route<#codec, #ty, <__ST as #sql::ColumnType>::Bare, __DB>);
    let coded = quote!(#lookup: #route,);
    let to_sql = cx.generic_impl(both.clone(), quote!(#diesel::serialize::ToSql<__ST, __DB>), quote!(#coded Self: ::core::fmt::Debug,), quote! {
        #[inline]
        fn to_sql<'__b>(&'__b self, #value: &mut #diesel::serialize::Output<'__b, '_, __DB>) -> #diesel::serialize::Result {
            <#lookup as #route>::write(self, #value)
        }
    });
    let from_sql = cx.generic_impl(
        both.clone(),
        quote!(#diesel::deserialize::FromSql<__ST, __DB>),
        coded,
        quote! {
            #[inline]
            fn from_sql(#value: __DB::RawValue<'_>) -> #diesel::deserialize::Result<Self> {
                <#lookup as #route>::read(#value)
            }
        },
    );
    let not_null =
        quote!(__ST: #sql::ColumnType<Bare = __ST>, Self: #diesel::deserialize::FromSql<__ST, __DB>,);
    let queryable = cx.generic_impl(both, quote!(#diesel::deserialize::Queryable<__ST, __DB>), not_null, quote! {
        type Row = Self;
        #[inline]
        fn build(#value: Self) -> #diesel::deserialize::Result<Self> { ::core::result::Result::Ok(#value) }
    });
    let expressions = [quote!(#ty), quote!(&#ty), quote!(&&#ty)].map(|target| {
        let item = cx.impl_for(
            quote!(__ST: #sql::ColumnType,),
            quote!(#diesel::expression::AsExpression<__ST> for #target),
            quote!(#codec: #sql::Fits<#ty, <__ST as #sql::ColumnType>::Bare>,),
            quote! {
                type Expression = #sql::Bound<__ST, Self>;
                #[inline] fn as_expression(self) -> #sql::Bound<__ST, Self> { #sql::Bound::new(self) }
            },
        );
        quote!(#[automatically_derived] #item)
    });
    let own = is_all_ours.then(|| cx.trait_impl(quote!(#sql::OwnCodec), quote!(type Codec = #codec;)));
    quote!(#own #to_sql #from_sql #queryable #(#expressions)*)
}
