//! The rules again, as data for schemas.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::rules::text_rule;
use super::{Context, docs};
use crate::types;
use crate::value_object::model::{Field, Shape};
use crate::value_object::rules::{Check, Rules, Validator, are_texts};

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let describe = quote!(#private::describe);
    let rules = match &model.shape {
        Shape::UnitEnum(_) => {
            let open = model.attributes.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
            vec![quote!(#describe::Rule::Names { names: <Self as #private::Names>::NAMES, open: #open })]
        }
        _ => rules(cx, &model.rules, None),
    };
    let fields = model.fields().iter().map(|field| {
        let (name, ty, rules) = (field.name(), field.value_ty(), self::rules(cx, &field.rules, Some(field)));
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

fn rules(cx: &Context, rules: &Rules, field: Option<&Field>) -> Vec<TokenStream> {
    let private = &cx.private;
    let normalizers = rules.normalizers.iter().map(|rule| {
        let name = rule.function.as_ref().map_or_else(|| docs::normalizer(rule), docs::function);
        quote!(#private::describe::Rule::Normalize(#name))
    });
    normalizers
        .chain(rules.validators.iter().map(|rule| validator(cx, rule, field.map(Field::value_ty))))
        .collect()
}

/// `ty` is `None` for a rule on the whole value.
pub fn validator(cx: &Context, rule: &Validator, ty: Option<&Type>) -> TokenStream {
    let private = &cx.private;
    let describe = quote!(#private::describe);
    match &rule.check {
        Check::NotEmpty => quote!(#describe::not_empty::<#ty>()),
        Check::Len { lengths, bytes: false } => quote!(#describe::len::<#ty>(#lengths)),
        Check::Len { lengths, bytes: true } => quote!(#describe::len_bytes(#lengths)),
        Check::Range(bounds) => quote!(#describe::range::<#ty>(#bounds)),
        Check::Regex(pattern) => quote!(#describe::Rule::Regex(#pattern)),
        Check::OneOf(choices) if ty.is_some_and(|ty| are_texts(choices, ty)) => {
            quote!(#describe::one_of_text(&#choices[..]))
        }
        Check::OneOf(choices) => quote!(#describe::one_of::<#ty>(&#choices[..])),
        Check::Text(piece) => {
            let rule = text_rule(cx, &rule.name, piece.as_ref());
            quote!(#describe::Rule::Text(#rule))
        }
        Check::Each(rules) => {
            let item = ty.map(|ty| cx.item_of(ty));
            let rules = rules.iter().map(|rule| validator(cx, rule, item.as_ref().map(types::required)));
            quote!(#describe::Rule::Each(::std::vec![#(#rules),*]))
        }
        Check::With(function) => {
            let name = docs::function(function);
            quote!(#describe::Rule::Custom(#name))
        }
    }
}
