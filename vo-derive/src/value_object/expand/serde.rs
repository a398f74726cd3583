//! Serde: the derive goes on the unchecked form, and the value object adds the gate.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Context, gate, helper, local};
use crate::types;
use crate::value_object::model::{Field, Shape};

const OWN_READER: [&str; 5] = ["with", "deserialize_with", "skip", "skip_deserializing", "flatten"];
const NOT_READ: [&str; 4] = ["with", "deserialize_with", "skip", "skip_deserializing"];
const NOT_WRITTEN: [&str; 4] = ["with", "serialize_with", "skip", "skip_serializing"];

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    if matches!(model.shape, Shape::DataEnum(_)) {
        return TokenStream::new();
    }
    let serialize = model.supplies("Serialize").then(|| serialize(cx));
    let deserialize = model.supplies("Deserialize").then(|| deserialize(cx));
    let (wire, versioned) = (wire(cx), versioned(cx));
    quote!(#private::if_serde! { { #wire #serialize #deserialize } } #versioned)
}

/// A field with no serde form must leave the type without one, not break the build. Such a bound
/// on a field that leads back to its owner would never be proved, so those go without.
fn needs_bound(cx: &Context, field: &Field, handled: &[&str]) -> bool {
    let ty = field.value_ty();
    // A newtype's bound is what lets it borrow from the input.
    let is_known = types::is_primitive(ty)
        || types::is_text(ty)
        || (field.ident.is_some() && types::is_str_reference(ty));
    let may_lack_serde = cx.model.traits_may_vary(ty) || !(types::may_recurse(ty) || is_known);
    may_lack_serde && !cx.holds_itself(ty) && !field.serde.has(handled) && !field.serde.has(&["bound"])
}

/// For the item that carries serde's derives: a struct's twin, or an enum with data.
pub fn container_attributes(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let derives = ["Serialize", "Deserialize"].into_iter().filter(|name| model.supplies(name));
    let derives = derives.map(|name| quote::format_ident!("{name}"));
    let mut added = Vec::new();
    if !model.serde.has(&["crate"]) {
        let path = quote!(#private::serde).to_string();
        added.push(quote!(crate = #path));
    }
    if !model.serde.has(&["rename"]) {
        let name = model.name();
        added.push(quote!(rename = #name));
    }
    if !model.serde.has(&["bound", "from", "try_from", "into"]) {
        let bounds = |handled: &[&str], name: TokenStream| -> TokenStream {
            let types =
                model.all_fields().filter(|field| needs_bound(cx, field, handled)).map(|field| &field.ty);
            quote!(#(for<'__any> #types: #private::serde::#name,)*)
        };
        let defaulted = model.all_fields().filter(|field| model.is_generic(&field.ty));
        let defaulted = defaulted.filter(|field| {
            model.serde.has(&["default"]) || field.serde.has(&["default", "skip", "skip_deserializing"])
        });
        let defaulted = defaulted.map(|field| &field.ty);
        let (write, read) = (
            bounds(&NOT_WRITTEN, quote!(Serialize)).to_string(),
            bounds(&NOT_READ, quote!(Deserialize<'de>)),
        );
        let read = quote!(#read #(#defaulted: ::core::default::Default,)*).to_string();
        added.push(quote!(bound(serialize = #write, deserialize = #read)));
    }
    let given = model.serde.attribute();
    quote!(#[derive(#(#private::serde::#derives),*)] #[serde(#(#added),*)] #given)
}

pub fn field_attributes(cx: &Context, field: &Field) -> TokenStream {
    let given = field.serde.attribute();
    if !has_reader(cx, field) {
        return given;
    }
    let (ident, private, reader) = (&cx.model.ident, &cx.private, helper("read", field));
    let arguments = cx.model.generics.split_for_impl().1;
    let arguments = arguments.as_turbofish();
    let reader = if cx.model.is_enum() {
        quote!(#private::wire::read_secret)
    } else {
        quote!(#ident #arguments::#reader)
    }
    .to_string();
    // `deserialize_with` ends serde's rule that a missing `Option` is `None`.
    let is_defaulted = field.serde.has(&["default"])
        || cx.model.serde.has(&["default"])
        || cx.model.serde.has(&["transparent"]);
    let default = (field.is_optional() && !is_defaulted && field.ident.is_some()).then(|| quote!(default,));
    quote!(#given #[serde(#default deserialize_with = #reader)])
}

/// Whether the field is read through `wire::read_field`.
fn has_reader(cx: &Context, field: &Field) -> bool {
    let model = cx.model;
    let wanted = if model.is_enum() {
        model.sensitive || field.sensitive
    } else {
        field.sensitive || runs_early(cx, field)
    };
    wanted && model.supplies("Deserialize") && !field.serde.has(&OWN_READER)
}

/// A normaliser of the whole value could still mend a field, so then its rules wait for the gate.
fn runs_early(cx: &Context, field: &Field) -> bool {
    field.is_validated() && cx.model.rules.normalizers.is_empty()
}

fn readers(cx: &Context, fields: &[Field]) -> TokenStream {
    let private = &cx.private;
    let (input, value, report) = (local("input"), local("value"), local("report"));
    let readers = fields.iter().filter(|field| has_reader(cx, field)).map(|field| {
        let (reader, ty, sensitive) = (helper("read", field), &field.ty, field.sensitive);
        let rules = runs_early(cx, field).then(|| {
            let (normalized, validated) = (gate::normalized(field, &quote!(#value)), gate::validated(field, &quote!(#value), &quote!(#report), ""));
            quote!(let mut #value = #normalized; #validated)
        });
        let bound = needs_bound(cx, field, &[]).then(|| quote!(where #ty: #private::serde::Deserialize<'de>));
        quote! {
            #[inline]
            fn #reader<'de, __D: #private::serde::Deserializer<'de>>(#input: __D) -> ::core::result::Result<#ty, __D::Error> #bound {
                #private::wire::read_field(#input, #sensitive, |#value: #ty, #report| { #rules #value })
            }
        }
    });
    cx.inherent_impl(readers.collect())
}

fn wire(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let name = quote!(#private::wire::Wire);
    let Shape::Struct(fields) = &model.shape else { return cx.trait_impl(name, TokenStream::new()) };
    let keyed = model.supplies("Deserialize") && !model.serde.has(&["from", "try_from", "transparent"]);
    let described = fields.iter().filter(|field| keyed && !field.serde.has(&["flatten"])).filter_map(|field| {
        let (name, keys) = (field.name(), field.serde.names(field.ident.as_ref()?, &model.serde, false));
        let defaulted = model.serde.has(&["default"]) || field.serde.has(&["default", "skip", "skip_deserializing"]);
        let ty = &field.ty;
        let required = if defaulted {
            quote!(false)
        } else if field.serde.has(&OWN_READER) || (has_reader(cx, field) && !field.is_optional()) {
            quote!(true)
        } else {
            quote!(#private::wire::needs_key!(#ty))
        };
        Some(quote!(#private::wire::WireField { name: #name, keys: &[#(#keys),*], required: || #required }))
    });
    let masked = model.sensitive || fields.iter().any(|field| field.sensitive && !has_reader(cx, field));
    let wire = cx.trait_impl(
        name,
        quote! {
            const FIELDS: &'static [#private::wire::WireField] = &[#(#described),*];
            const MASKED: ::core::primitive::bool = #masked;
        },
    );
    let readers = readers(cx, fields);
    quote!(#wire #readers)
}

/// The function that a newtype's field names with `with` or `…_with`.
fn own_function(field: &Field, direction: &str) -> Option<TokenStream> {
    let path = |name: &str| {
        field.serde.text(name).map(|text| {
            text.parse::<syn::ExprPath>()
                .map_or_else(syn::Error::into_compile_error, ToTokens::into_token_stream)
        })
    };
    let function = quote::format_ident!("{direction}");
    path(&format!("{direction}_with")).or_else(|| path("with").map(|module| quote!(#module::#function)))
}

/// The function that serialises or deserialises the unchecked form, and the bound that it needs.
fn parts_function(cx: &Context, direction: &str, name: &TokenStream) -> (TokenStream, TokenStream) {
    let (parts, function) = (&cx.parts, quote::format_ident!("{direction}"));
    let needs_bound = match &cx.model.shape {
        Shape::Newtype(field) => match own_function(field, direction) {
            Some(own) => return (own, TokenStream::new()),
            None => needs_bound(cx, field, &[]),
        },
        _ => true,
    };
    (
        quote!(<#parts as #name>::#function),
        if needs_bound { quote!(for<'__any> #parts: #name,) } else { TokenStream::new() },
    )
}

fn version_bound(cx: &Context) -> TokenStream {
    let private = &cx.private;
    if cx.model.generics.params.is_empty() {
        TokenStream::new()
    } else {
        quote!(Self: #private::version::Versioned,)
    }
}

fn serialize(cx: &Context) -> TokenStream {
    let Context { model, krate, private, .. } = cx;
    let (name, output) = (quote!(#private::serde::Serialize), local("output"));
    let (body, bounds) = if model.is_enum() {
        (quote!(#output.serialize_str(Self::as_str(self))), TokenStream::new())
    } else if model.version.is_some() {
        (quote!(#private::version::serialize(self, #output)), version_bound(cx))
    } else {
        let (function, bounds) = parts_function(cx, "serialize", &name);
        (quote!(#function(#krate::ValueObject::as_parts(self), #output)), bounds)
    };
    cx.bounded_impl(name, bounds, quote! {
        #[inline]
        fn serialize<__S: #private::serde::Serializer>(&self, #output: __S) -> ::core::result::Result<__S::Ok, __S::Error> { #body }
    })
}

/// Such a newtype must say `Deserialize<'static>`, as serde's derive does. With `'de: 'static` only
/// implied, a probe for `DeserializeOwned` would pick it and then fail to compile.
fn holds_static_reference(cx: &Context) -> bool {
    let Shape::Newtype(field) = &cx.model.shape else { return false };
    let spelling = field.ty.to_token_stream().to_string().replace(' ', "");
    !field.serde.has(&NOT_READ) && ["&'staticstr", "&'static[u8]"].iter().any(|held| spelling.contains(held))
}

fn deserialize(cx: &Context) -> TokenStream {
    let Context { model, private, .. } = cx;
    let de = if holds_static_reference(cx) { quote!('static) } else { quote!('de) };
    let (name, input) = (quote!(#private::serde::Deserialize<#de>), local("input"));
    let (body, bounds) = if model.is_enum() {
        (quote!(#private::wire::deserialize_name(#input)), TokenStream::new())
    } else if model.version.is_some() {
        (quote!(#private::version::deserialize(#input)), version_bound(cx))
    } else {
        let (function, bounds) = parts_function(cx, "deserialize", &name);
        (quote!(#private::wire::deserialize(#input, #function)), bounds)
    };
    cx.generic_impl(quote!('de,), name, bounds, quote! {
        #[inline]
        fn deserialize<__D: #private::serde::Deserializer<#de>>(#input: __D) -> ::core::result::Result<Self, __D::Error> { #body }
    })
}

fn versioned(cx: &Context) -> Option<TokenStream> {
    let Context { model, private, parts, .. } = cx;
    let version =
        model.version.as_ref().filter(|_| model.supplies("Serialize") && model.supplies("Deserialize"))?;
    let (inline, document) = (matches!(model.shape, Shape::Struct(_)), local("document"));
    let steps = model.upgrades.iter().map(|step| {
        quote_spanned!(document.span().located_at(step.span())=> |#document| #private::call(#document, #step).map_err(::core::convert::Into::into))
    });
    let bounds = (!model.generics.params.is_empty())
        .then(|| quote!(#parts: #private::serde::Serialize + #private::serde::de::DeserializeOwned,));
    let versioned = cx.bounded_impl(
        quote!(#private::version::Versioned),
        bounds.unwrap_or_default(),
        quote! {
            const UPGRADES: &'static [#private::version::Upgrade] = &[#(#steps),*];
            const INLINE: ::core::primitive::bool = #inline;
        },
    );
    let missing = quote_spanned!(version.span()=> ::core::compile_error!("`version` needs the `json` feature of `vo-core`"););
    Some(quote!(#private::if_serde! { { #private::if_json! { { #versioned } else { #missing } } } }))
}
