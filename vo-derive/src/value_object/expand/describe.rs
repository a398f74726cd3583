//! The rules again, as data for schemas.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Expr;

use super::Context;
use crate::types;
use crate::value_object::model::{Field, Shape};
use crate::value_object::rules::{Check, Rules};

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let describe = quote!(#private::describe);
    let rules = match &model.shape {
        Shape::UnitEnum(_) => {
            let open = model.attributes.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
            vec![quote!(#describe::Rule::Names { names: <Self as #private::Names>::NAMES, open: #open })]
        }
        _ => rules(&describe, &model.rules, None),
    };
    let fields = model.fields().iter().map(|field| {
        let (name, ty, rules) = (field.name(), field.value_ty(), self::rules(&describe, &field.rules, Some(field)));
        quote!(#describe::FieldDescription { name: #name, type_name: ::core::any::type_name::<#ty>(), rules: ::std::vec![#(#rules),*], nested: #private::description_of!(#ty) })
    });
    let has_own_sql = !model.supplies("Sql");
    let item = cx.trait_impl(
        quote!(#describe::Describe),
        quote! {
            fn describe() -> #describe::Description {
                #describe::Description { rules: ::std::vec![#(#rules),*], fields: ::std::vec![#(#fields),*], has_own_sql: #has_own_sql }
            }
        },
    );
    quote!(#private::if_described! { { #item } })
}

fn rules(describe: &TokenStream, rules: &Rules, field: Option<&Field>) -> Vec<TokenStream> {
    let normalizers = rules.normalizers.iter().map(|rule| {
        let name = rule.function.as_ref().map_or_else(|| rule.name.to_string(), label);
        quote!(#describe::Rule::Normalize(#name))
    });
    let ty = field.map(Field::value_ty);
    let validators = rules.validators.iter().map(|rule| match &rule.check {
        Check::NotEmpty => quote!(#describe::not_empty::<#ty>()),
        Check::Len { lengths, bytes: false } => quote!(#describe::len::<#ty>(#lengths)),
        Check::Len { lengths, bytes: true } => quote!(#describe::len_bytes(#lengths)),
        Check::Range(bounds) => quote!(#describe::range::<#ty>(#bounds)),
        Check::Regex(pattern) => quote!(#describe::Rule::Regex(#pattern)),
        Check::OneOf(choices) if ty.is_some_and(types::is_text) => {
            quote!(#describe::one_of_text(&#choices[..]))
        }
        Check::OneOf(choices) => quote!(#describe::one_of::<#ty>(&#choices[..])),
        Check::With(function) => {
            let name = label(function);
            quote!(#describe::Rule::Custom(#name))
        }
    });
    normalizers.chain(validators).collect()
}

fn label(function: &Expr) -> String {
    match function {
        Expr::Path(path) => path.to_token_stream().to_string().replace(' ', ""),
        _ => "a closure".to_owned(),
    }
}
