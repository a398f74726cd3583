//! `Debug`, `Clone` and `Default`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Context, equality, in_parts, local};
use crate::types;
use crate::value_object::model::{Field, Shape, Variant};

pub fn expand(cx: &Context) -> TokenStream {
    let debug = cx.model.supplies("Debug").then(|| debug(cx));
    let default = default(cx);
    let twin = matches!(cx.model.shape, Shape::Struct(_)).then(|| twin(cx));
    let clone = (!cx.model.is_enum()).then(|| clone(cx));
    quote!(#debug #default #twin #clone)
}

fn debug_impl(cx: &Context, target: &TokenStream, body: &TokenStream) -> TokenStream {
    let (f, bounds) = (local("f"), cx.field_bounds(|_| quote!(::core::fmt::Debug)));
    let body = quote!(fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body });
    std_impl(cx, &quote!(::core::fmt::Debug), target, bounds, body)
}

fn std_impl(
    cx: &Context,
    name: &TokenStream,
    target: &TokenStream,
    bounds: TokenStream,
    body: TokenStream,
) -> TokenStream {
    let item = cx.impl_for(TokenStream::new(), quote!(#name for #target), bounds, body);
    quote!(#[automatically_derived] #item)
}

fn debug_fields(
    cx: &Context,
    name: &str,
    fields: &[Field],
    place: impl Fn(usize, &Field) -> TokenStream,
) -> TokenStream {
    let (f, private) = (local("f"), &cx.private);
    let named = fields.iter().any(|field| field.ident.is_some());
    let entries = fields.iter().enumerate().map(|(index, field)| {
        let place = place(index, field);
        let value = match cx.field_trait(field) {
            Some(field) => quote!(#field::debug(&#place)),
            None if cx.model.sensitive || field.sensitive => quote!(&#private::Redacted),
            None => quote!(&#place),
        };
        let label = named.then(|| field.name()).into_iter();
        quote!(.field(#(#label,)* #value))
    });
    let start = if named { quote!(debug_struct) } else { quote!(debug_tuple) };
    quote!(#f.#start(#name) #(#entries)* .finish())
}

fn debug(cx: &Context) -> TokenStream {
    let (model, f, private) = (cx.model, local("f"), &cx.private);
    let name = model.name();
    let arm = |variant: &Variant| {
        let binding = |index: usize| local(&format!("field{index}"));
        let (ident, members) = (&variant.ident, variant.written.fields.members());
        let bindings = (0..variant.fields.len()).map(binding);
        let body =
            debug_fields(cx, &syn::ext::IdentExt::unraw(ident).to_string(), &variant.fields, |index, _| {
                let binding = binding(index);
                quote!(*#binding)
            });
        quote!(Self::#ident { #(#members: #bindings),* } => #body)
    };
    let body = match &model.shape {
        Shape::Newtype(_) | Shape::Struct(_) => {
            debug_fields(cx, &name, model.fields(), |_, field| cx.place(&quote!(self), field))
        }
        _ if model.sensitive => quote!(#f.debug_tuple(#name).field(&#private::Redacted).finish()),
        Shape::UnitEnum(variants) => {
            let idents = variants.iter().map(|variant| &variant.ident);
            let names = idents.clone().map(|ident| syn::ext::IdentExt::unraw(ident).to_string());
            quote!(#f.write_str(match self { #(Self::#idents => #names),* }))
        }
        Shape::DataEnum(variants) => {
            let arms = variants.iter().map(arm);
            quote!(match self { #(#arms),* })
        }
    };
    debug_impl(cx, &cx.ty, &body)
}

/// `Debug`, `Clone`, `PartialEq` and perhaps `Copy` for the `…Parts` twin.
fn twin(cx: &Context) -> TokenStream {
    let (parts, other) = (&cx.parts, local("other"));
    let own = |field: &Field| in_parts(&quote!(self), field);
    let debug = debug_impl(
        cx,
        parts,
        &debug_fields(cx, &cx.parts_ident.to_string(), cx.model.fields(), |_, field| own(field)),
    );
    let bounded =
        |name: TokenStream, body| std_impl(cx, &name, parts, cx.field_bounds(|_| name.clone()), body);
    let cloned = cx.build_parts(|field| {
        let place = own(field);
        let owner = cx.field_trait(field).unwrap_or_else(|| quote!(::core::clone::Clone));
        quote!(#owner::clone(&#place))
    });
    let clone = bounded(quote!(::core::clone::Clone), quote!(#[inline] fn clone(&self) -> Self { #cloned }));
    let copy = cx.model.derives.copy.then(|| bounded(quote!(::core::marker::Copy), TokenStream::new()));
    let (name, fields) = (quote!(::core::cmp::PartialEq), cx.model.fields().iter());
    let mut bounds = cx.field_bounds(|_| name.clone());
    // With an equality of the user's own, a field may have none, and then the twin goes without.
    let doubtful = fields
        .clone()
        .map(|field| &field.ty)
        .filter(|ty| !cx.model.supplies("PartialEq") && !cx.model.is_generic(ty) && !cx.holds_itself(ty));
    bounds.extend(doubtful.map(|ty| quote!(for<'__any> #ty: #name,)));
    let equal =
        fields.map(|field| equality::are_equal(cx, field, &own(field), &in_parts(&quote!(#other), field)));
    let body = quote!(#[inline] fn eq(&self, #other: &Self) -> ::core::primitive::bool { #(#equal)&&* });
    let eq = std_impl(cx, &name, parts, bounds, body);
    quote!(#debug #clone #copy #eq)
}

fn clone(cx: &Context) -> TokenStream {
    let sealed = &cx.sealed;
    let inner = if let Shape::Newtype(field) = &cx.model.shape { cx.field_trait(field) } else { None };
    let function =
        inner.map_or_else(|| quote!(::core::clone::Clone::clone), |field| quote!(#field::clone_sealed));
    let body = quote!(#[inline] fn clone(&self) -> Self { Self { #sealed: #function(&self.#sealed) } });
    let clone = cx.derived_impl(&quote!(::core::clone::Clone), body);
    let copy =
        cx.model.derives.copy.then(|| cx.derived_impl(&quote!(::core::marker::Copy), TokenStream::new()));
    quote!(#clone #copy)
}

fn default(cx: &Context) -> TokenStream {
    let Context { model, private, parts, .. } = cx;
    let name = quote!(::core::default::Default);
    let declared = model.default.as_ref().and_then(|(_, value)| value.as_ref());
    let (value, bounds) = match (declared, &model.shape) {
        (Some(value), Shape::Newtype(field)) if types::is_string(&field.ty) => {
            (quote!(::core::convert::Into::into(#value)), TokenStream::new())
        }
        (Some(value), _) => (value.to_token_stream(), TokenStream::new()),
        (None, Shape::UnitEnum(_) | Shape::DataEnum(_)) => return TokenStream::new(),
        (None, _) => (
            cx.build_parts(|field| quote_spanned!(field.ty.span()=> ::core::default::Default::default())),
            cx.field_bounds(|_| name.clone()),
        ),
    };
    let own = (model.default.is_some() || model.derives.default.is_some()).then(|| {
        let gated = cx.through_gate(&value);
        cx.bounded_impl(
            name.clone(),
            bounds.clone(),
            quote!(fn default() -> Self { #private::checked_default(#gated) }),
        )
    });
    // `#[serde(default)]` on a struct fills the missing fields from the twin's default.
    let wants_twin = matches!(model.shape, Shape::Struct(_))
        && model.serde.0.iter().any(|option| {
            option.name == "default" && matches!(option.argument, crate::options::Argument::None)
        })
        && !model
            .parts_attributes
            .iter()
            .any(|attribute| types::mentions(attribute, |ident| ident == "Default"));
    let twin = wants_twin.then(|| {
        let value = types::replace_self(value, &cx.ty);
        std_impl(cx, &name, parts, bounds, quote!(fn default() -> Self { #value }))
    });
    quote!(#own #twin)
}
