//! Constructors, getters and `with_…` methods.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Context, constants, local};
use crate::types;
use crate::value_object::model::{Field, Shape};

const ERRORS_DOC: &str = "\n# Errors\n\nEvery rule that the value would break.";

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, krate, parts, .. } = cx;
    let vis = &model.vis;
    let (members, open, doc) = match &model.shape {
        Shape::Newtype(field) => (newtype_getters(cx, field), quote!(into_inner), "Returns the inner value."),
        Shape::Struct(fields) => {
            let members = fields.iter().flat_map(|field| [getter(cx, field), wither(cx, field)]);
            (members.collect(), quote!(into_parts), "Returns the fields, open and unchecked.")
        }
        Shape::UnitEnum(_) | Shape::DataEnum(_) => return TokenStream::new(),
    };
    let constructors = constructors(cx);
    cx.inherent_impl(quote! {
        #constructors
        #members
        #[doc = #doc]
        #[inline]
        #[must_use]
        #vis fn #open(self) -> #parts { #krate::ValueObject::into_parts(self) }
    })
}

pub fn parameter_name(field: &Field) -> Ident {
    field.ident.clone().unwrap_or_else(|| format_ident!("value"))
}

/// A parameter for the field, and the expression that gives the field's type.
fn parameter(field: &Field) -> (TokenStream, TokenStream) {
    let (ident, ty) = (parameter_name(field), &field.ty);
    if types::is_string(ty) {
        (quote!(#ident: impl ::core::convert::Into<#ty>), quote!(::core::convert::Into::into(#ident)))
    } else {
        (quote!(#ident: #ty), quote!(#ident))
    }
}

fn constructors(cx: &Context) -> TokenStream {
    let Context { model, private, sealed, checked, .. } = cx;
    let vis = &model.vis;
    let parameters: Vec<_> = model.fields().iter().map(|field| parameter(field).0).collect();
    let parts = cx.build_parts(|field| parameter(field).1);
    let gated = cx.through_gate(&parts);
    let new = (!model.can_fail() && model.supplies("new")).then(|| {
        let is_const =
            model.has_no_rules() && !model.fields().iter().any(|field| types::is_string(&field.ty));
        let (constness, call) = if is_const {
            (quote!(const), quote!(vouched(#parts, &())))
        } else {
            (quote!(), quote!(infallible(#parts)))
        };
        quote! {
            /// Creates the value, which has no rule to break.
            #[inline]
            #[must_use]
            #vis #constness fn new(#(#parameters),*) -> Self { Self { #sealed: #private::Sealed::#call } }
        }
    });
    quote! {
        #new
        #[doc = "Normalises and validates the input."]
        #[doc = #ERRORS_DOC]
        #[inline]
        #vis fn try_new(#(#parameters),*) -> #checked { #gated }
    }
}

/// What a getter returns, and how it gets there from the field's place.
fn view(cx: &Context, field: &Field) -> (TokenStream, TokenStream) {
    let (ty, place) = (&field.ty, cx.place(&quote!(self), field));
    if field.copy || types::is_primitive(ty) {
        (quote!(#ty), place)
    } else if types::is_string(ty) {
        (quote!(&::core::primitive::str), quote!(&#place))
    } else if let Some(item) = types::inside(ty, "Vec") {
        (quote!(&[#item]), quote!(&#place))
    } else if let Some(inner) = types::inside(ty, "Option") {
        (quote!(::core::option::Option<&#inner>), quote!(#place.as_ref()))
    } else {
        (quote!(&#ty), quote!(&#place))
    }
}

/// `const` for a getter that copies a field out of a type that has constants.
fn constness(cx: &Context, field: &Field) -> Option<TokenStream> {
    ((field.copy || types::is_primitive(&field.ty)) && constants::are_possible(cx.model))
        .then(|| quote!(const))
}

fn newtype_getters(cx: &Context, field: &Field) -> TokenStream {
    let (vis, (ty, value)) = (&cx.model.vis, view(cx, field));
    let constness = constness(cx, field);
    let names =
        [Some(quote!(get)), types::is_string(&field.ty).then(|| quote!(as_str))].into_iter().flatten();
    quote! {#(
        /// The inner value.
        #[inline]
        #[must_use]
        #vis #constness fn #names(&self) -> #ty { #value }
    )*}
}

fn getter(cx: &Context, field: &Field) -> TokenStream {
    let (vis, ident, (ty, value)) = (&cx.model.vis, &field.ident, view(cx, field));
    let fallback = field.docs().next().is_none().then(|| format!("The `{}`.", field.name()));
    let (docs, fallback, constness) = (field.docs(), fallback.iter(), constness(cx, field));
    quote! {
        #(#docs)* #(#[doc = #fallback])*
        #[inline]
        #[must_use]
        #vis #constness fn #ident(&self) -> #ty { #value }
    }
}

fn wither(cx: &Context, changed: &Field) -> TokenStream {
    let (vis, checked, source) = (&cx.model.vis, &cx.checked, local("source"));
    let name = format_ident!("with_{}", changed.name().trim_start_matches('_'));
    // The getter of a field such as `with_tax` has first call on the name.
    if cx.model.fields().iter().any(|field| name == field.name()) {
        return TokenStream::new();
    }
    let doc = format!("A copy with another `{}`, checked again.", changed.name());
    let (parameter, value) = parameter(changed);
    let (krate, ident, parts) = (cx.krate, &changed.ident, &cx.parts);
    let gated = cx.through_gate(&quote!(#source));
    let bound = (!cx.model.generics.params.is_empty()).then(|| quote!(where #parts: ::core::clone::Clone));
    quote! {
        #[doc = #doc]
        #[doc = #ERRORS_DOC]
        #vis fn #name(&self, #parameter) -> #checked #bound {
            let mut #source = <#parts as ::core::clone::Clone>::clone(#krate::ValueObject::as_parts(self));
            #source.#ident = #value;
            #gated
        }
    }
}
