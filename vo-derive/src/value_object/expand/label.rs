//! The name and the docs that JSON Schema and GraphQL share.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use super::Context;
use crate::value_object::model::{Shape, ValueObject};

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let (label, title) = (quote!(#private::label), legal(&title(model)));
    let own_docs = docs(&model.attributes);
    let is_unit = matches!(model.shape, Shape::UnitEnum(_));
    let variant_docs = model.variants().iter().filter(|_| is_unit).map(|variant| docs(&variant.attributes));
    let types = model.generics.type_params().map(|param| &param.ident);
    let constants = model.generics.const_params().map(|param| &param.ident);
    let item = cx.trait_impl(
        quote!(#label::Labelled),
        quote! {
            const TITLE: &'static ::core::primitive::str = #title;
            const DOCS: #label::Docs = #own_docs;
            const VARIANT_DOCS: &'static [#label::Docs] = &[#(#variant_docs),*];
            fn arguments() -> ::std::vec::Vec<::std::string::String> {
                ::std::vec![
                    #(::std::string::ToString::to_string(::core::any::type_name::<#types>()),)*
                    #(::std::string::ToString::to_string(&#constants),)*
                ]
            }
        },
    );
    quote!(#private::if_labelled! { { #item } })
}

fn title(model: &ValueObject) -> String {
    model.serde.text("rename").map_or_else(|| model.name(), |name| name.value())
}

/// An expression of the type `Docs`. A doc may be a macro call, so the runtime joins them.
pub fn docs(attributes: &[Attribute]) -> TokenStream {
    let docs = attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let texts = docs.filter_map(|doc| doc.meta.require_name_value().ok()).map(|doc| &doc.value);
    quote!(&[#(#texts),*])
}

/// `name` with `_` for each character that GraphQL forbids. A legal name stays as it is.
pub fn legal(name: &str) -> String {
    let mut legal: String = name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    // Introspection has the names that start with two.
    while legal.starts_with("__") {
        legal.remove(0);
    }
    if legal.chars().next().is_none_or(|first| first.is_ascii_digit()) {
        legal.insert(0, '_');
    }
    legal
}
