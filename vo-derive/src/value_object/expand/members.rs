//! What JSON Schema and GraphQL both ask of a field.
//!
//! Neither may break a type that compiles without it. So a field's traits are asked for with
//! `offer::ask!`, and only generic fields, of which that macro can tell nothing, get a bound.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{ExprPath, Type};

use super::Context;
use crate::types;
use crate::value_object::model::Field;
use crate::value_object::serde_attributes::SerdeOptions;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Read,
    Write,
}

impl Direction {
    /// The word in serde's options.
    pub fn verb(self) -> &'static str {
        if self == Self::Read { "deserialize" } else { "serialize" }
    }

    pub fn serde_trait(self) -> &'static str {
        if self == Self::Read { "Deserialize" } else { "Serialize" }
    }

    pub fn skips(self, options: &SerdeOptions) -> bool {
        options.has(&["skip", if self == Self::Read { "skip_deserializing" } else { "skip_serializing" }])
    }

    /// Whether a function of the user's decides the form.
    pub fn is_custom(self, options: &SerdeOptions) -> bool {
        options.has(&["with", &format!("{}_with", self.verb())])
    }
}

pub fn ask(cx: &Context, offer: impl ToTokens, key: impl ToTokens) -> TokenStream {
    let private = &cx.private;
    quote!(#private::offer::ask!(#offer, #key))
}

/// Bounds what the generic ones among `fields` hold.
pub fn bounds<'a>(
    cx: &Context,
    fields: impl IntoIterator<Item = &'a Field>,
    bound: &TokenStream,
) -> TokenStream {
    let mut bounds = TokenStream::new();
    for ty in fields.into_iter().map(|field| innermost(&field.ty)) {
        let params = cx.model.generics.type_params().map(|param| &param.ident);
        let params: Vec<_> = params.filter(|param| types::mentions(ty, |ident| ident == *param)).collect();
        if params.is_empty() || cx.holds_itself(ty) {
            continue;
        }
        // Two bounds that differ only in a lifetime would be ambiguous.
        bounds.extend(if borrows(ty) { quote!(#(#params: #bound,)*) } else { quote!(#ty: #bound,) });
    }
    bounds
}

fn innermost(ty: &Type) -> &Type {
    let inside = ["Option", "Vec", "VecDeque"].into_iter().find_map(|wrapper| types::inside(ty, wrapper));
    inside.map_or(ty, innermost)
}

/// Whether the type names a lifetime.
pub fn borrows(ty: &impl ToTokens) -> bool {
    ty.to_token_stream().into_iter().any(|token| match token {
        TokenTree::Punct(punct) => punct.as_char() == '\'',
        TokenTree::Group(group) => borrows(&group.stream()),
        _ => false,
    })
}

pub fn has_default(cx: &Context, field: &Field) -> bool {
    field.serde.has(&["default"]) || cx.model.serde.has(&["default"])
}

/// An `Option` of the value that serde gives the field when it is missing or skipped.
pub fn default(cx: &Context, field: &Field) -> TokenStream {
    let Context { model, private, parts, .. } = cx;
    let made = |options: &SerdeOptions, ty: &dyn ToTokens| match options.text("default") {
        None => {
            let fallback = ask(cx, quote!(#private::offer::Fallback<#ty>), ty);
            quote!(#fallback.map(|__fallback| __fallback.0))
        }
        // Only serde's derive vouches for the function, and only under its own bounds.
        Some(path) => match path.parse::<ExprPath>() {
            Ok(path)
                if model.supplies("Deserialize")
                    && !model.serde.has(&["bound"])
                    && !field.serde.has(&["bound"]) =>
            {
                quote!(::core::option::Option::<#ty>::Some(#path()))
            }
            _ => quote!(::core::option::Option::<#ty>::None),
        },
    };
    match &field.ident {
        Some(ident) if model.serde.has(&["default"]) && !field.serde.has(&["default"]) => {
            let whole = made(&model.serde, parts);
            quote!(#whole.map(|__parts| __parts.#ident))
        }
        _ => made(&field.serde, &field.ty),
    }
}

/// What `default` needs of the generic fields: the same as serde's derive does.
pub fn default_bounds(cx: &Context) -> TokenStream {
    let defaulted =
        cx.model.all_fields().filter(|field| has_default(cx, field) || Direction::Read.skips(&field.serde));
    let types = defaulted.map(|field| &field.ty).filter(|ty| cx.model.is_generic(ty) && !cx.holds_itself(ty));
    quote!(#(#types: ::core::default::Default,)*)
}
