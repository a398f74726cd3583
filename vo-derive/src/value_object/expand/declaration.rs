//! The type itself and, for a struct, its open twin.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Fields;

use super::{Context, docs, serde};
use crate::value_object::model::{Field, Shape, Variant};

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, ty, parts, .. } = cx;
    let (attributes, vis, ident, generics) = (&model.attributes, &model.vis, &model.ident, &model.generics);
    let (where_clause, derives) = (&generics.where_clause, &model.derives.others);
    // Only for rustdoc: other derives turn a type's docs into help texts and descriptions.
    let rules = docs::rules(model).map(|rules| quote!(#[cfg_attr(doc, doc = #rules)]));
    let head = quote!(#[derive(#(#derives),*)] #(#attributes)* #rules #vis);
    let sealed = quote!(#private::Sealed<#ty, #parts>);
    let item = match &model.shape {
        Shape::Newtype(field) => {
            let attributes = &field.attributes;
            quote!(#head struct #ident #generics (#(#attributes)* #sealed) #where_clause;)
        }
        Shape::Struct(fields) => {
            let twin = with_and_without_serde(cx, |serde| twin(cx, fields, serde));
            quote!(#head struct #ident #generics #where_clause { parts: #sealed } #twin)
        }
        Shape::UnitEnum(variants) => enumeration(cx, &head, variants, false),
        Shape::DataEnum(variants) => {
            let masked = serde::is_masked_enum(cx).then(|| {
                let item = serde::masked_enum(cx, &self::variants(cx, variants, true, false));
                quote!(#private::if_serde! { { #item } })
            });
            let has_derive = masked.is_none() || model.supplies("Serialize");
            let item =
                with_and_without_serde(cx, |serde| enumeration(cx, &head, variants, serde && has_derive));
            quote!(#item #masked)
        }
    };
    let imported = model.derives.absorbed.iter().filter(|path| path.get_ident().is_some());
    // The function gives the `use` something to find where no derive of this name is imported.
    let imports = imported.map(|path| {
        quote!(const _: () = { #[allow(dead_code, non_snake_case)] fn #path() {} #[allow(unused_imports)] use #path as _; };)
    });
    quote!(#item #(#imports)*)
}

fn with_and_without_serde(cx: &Context, item: impl Fn(bool) -> TokenStream) -> TokenStream {
    if !cx.model.supplies("Serialize") && !cx.model.supplies("Deserialize") {
        return item(false);
    }
    let (private, with, without) = (&cx.private, item(true), item(false));
    quote!(#private::if_serde! { { #with } else { #without } })
}

fn twin(cx: &Context, fields: &[Field], with_serde: bool) -> TokenStream {
    let (model, parts) = (cx.model, &cx.parts_ident);
    let (vis, generics, where_clause) = (&model.vis, &model.generics, &model.generics.where_clause);
    let doc = format!("The fields of [`{}`], open and unchecked.", model.name());
    let serde = with_serde.then(|| serde::container_attributes(cx));
    let attributes = &model.parts_attributes;
    let fields = fields.iter().map(|field| {
        let (attributes, ident, ty) = (&field.attributes, &field.ident, &field.ty);
        let doc = field.docs().next().is_none().then(|| format!("The `{}`.", field.name()));
        let (doc, serde) = (doc.iter(), with_serde.then(|| serde::field_attributes(cx, field)));
        quote!(#(#[doc = #doc])* #(#attributes)* #serde pub #ident: #ty)
    });
    quote! {
        #[doc = #doc]
        #serde
        #(#[#attributes])*
        #[allow(dead_code)]
        #vis struct #parts #generics #where_clause { #(#fields),* }
    }
}

fn enumeration(cx: &Context, head: &TokenStream, variants: &[Variant], with_serde: bool) -> TokenStream {
    let model = cx.model;
    let (ident, generics, where_clause, derives) =
        (&model.ident, &model.generics, &model.generics.where_clause, &model.derives);
    // A float has been reported, and these derives would only add to that error.
    let comparable = !variants.iter().flat_map(|variant| &variant.fields).any(|field| field.has_floats);
    let wanted = [
        (true, quote!(::core::clone::Clone)),
        (model.supplies("PartialEq"), quote!(::core::cmp::PartialEq)),
        (comparable && model.supplies("Eq"), quote!(::core::cmp::Eq)),
        (
            comparable && model.supplies("Hash") && matches!(model.shape, Shape::DataEnum(_)),
            quote!(::core::hash::Hash),
        ),
        (derives.copy, quote!(::core::marker::Copy)),
        (derives.partial_ord, quote!(::core::cmp::PartialOrd)),
        (derives.ord, quote!(::core::cmp::Ord)),
        (derives.default.is_some(), quote!(::core::default::Default)),
    ];
    let standard = wanted.into_iter().filter_map(|(wanted, derive)| wanted.then_some(derive));
    let serde = with_serde.then(|| serde::container_attributes(cx));
    let variants = self::variants(cx, variants, with_serde, true);
    quote! {
        #[derive(#(#standard),*)]
        #serde
        #head enum #ident #generics #where_clause { #variants }
    }
}

/// `with_others` keeps the docs, the discriminants and the attributes of other macros.
fn variants(cx: &Context, variants: &[Variant], with_serde: bool, with_others: bool) -> TokenStream {
    let variants = variants.iter().map(|variant| {
        let fields = variant.fields.iter().map(|field| {
            let (attributes, ident, ty) =
                (field.attributes.iter().filter(|_| with_others), field.ident.iter(), &field.ty);
            let serde = with_serde.then(|| serde::field_attributes(cx, field));
            quote!(#(#attributes)* #serde #(#ident:)* #ty)
        });
        let fields = match variant.written.fields {
            Fields::Named(_) => quote!({ #(#fields),* }),
            Fields::Unnamed(_) => quote!((#(#fields),*)),
            Fields::Unit => TokenStream::new(),
        };
        let discriminant = variant
            .written
            .discriminant
            .as_ref()
            .filter(|_| with_others)
            .map(|(equals, value)| quote!(#equals #value));
        let (attributes, ident) = (variant.attributes.iter().filter(|_| with_others), &variant.ident);
        let serde = with_serde.then(|| variant.serde.attribute());
        quote!(#(#attributes)* #serde #ident #fields #discriminant)
    });
    quote!(#(#variants),*)
}
