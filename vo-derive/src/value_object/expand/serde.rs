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
    let is_derived = |name: &&str| cx.model.supplies(name) && !(*name == "Deserialize" && is_masked_enum(cx));
    deriving(cx, &["Serialize", "Deserialize"].into_iter().filter(is_derived).collect::<Vec<_>>())
}

/// Whether it is an enum with data of which serde's own errors, that quote the input, must be withheld.
pub fn is_masked_enum(cx: &Context) -> bool {
    let model = cx.model;
    let has_unmasked_secret = model.all_fields().any(|field| field.sensitive && field.serde.has(&OWN_READER));
    matches!(model.shape, Shape::DataEnum(_))
        && model.supplies("Deserialize")
        && (model.sensitive || has_unmasked_secret)
}

/// `Deserialize` for such an enum. Serde's derive goes on a hidden copy of it, with these `variants`.
pub fn masked_enum(cx: &Context, variants: &TokenStream) -> TokenStream {
    let Context { model, private, .. } = cx;
    let (generics, remote, input) = (&model.generics, model.ident.to_string(), local("input"));
    let (where_clause, arguments, attributes) =
        (&generics.where_clause, generics.split_for_impl().1, deriving(cx, &["Deserialize"]));
    let given = model
        .all_fields()
        .map(|field| &field.serde)
        .chain([&model.serde])
        .flat_map(|serde| serde.texts("bound"));
    let predicates = syn::punctuated::Punctuated::<syn::WherePredicate, syn::Token![,]>::parse_terminated;
    let given = given.filter_map(|bound| bound.parse_with(predicates).ok()).flatten();
    let borrowed = generics.lifetimes().map(|param| &param.lifetime).filter(|_| borrows_from_input(cx));
    let (own, turbofish) = (read_bounds(cx), arguments.as_turbofish());
    let item = cx.generic_impl(quote!('de,), quote!(#private::serde::Deserialize<'de>), quote!(#own #(#given,)* #('de: #borrowed,)*), quote! {
        fn deserialize<__D: #private::serde::Deserializer<'de>>(#input: __D) -> ::core::result::Result<Self, __D::Error> {
            #private::wire::read_secret_with(|| __Unmasked #turbofish::deserialize(#input))
        }
    });
    quote! {
        const _: () = {
            #attributes #[serde(remote = #remote)] #[allow(dead_code, clippy::all)]
            enum __Unmasked #generics #where_clause { #variants }
            #item
        };
    }
}

fn borrows_from_input(cx: &Context) -> bool {
    cx.model
        .all_fields()
        .any(|field| field.serde.has(&["borrow"]) || matches!(field.value_ty(), syn::Type::Reference(_)))
}

fn bounds(cx: &Context, handled: &[&str], name: &TokenStream) -> TokenStream {
    let (private, fields) = (&cx.private, cx.model.all_fields());
    let types = fields.filter(|field| needs_bound(cx, field, handled)).map(|field| &field.ty);
    quote!(#(for<'__any> #types: #private::serde::#name,)*)
}

/// Whether the container leaves it to the macro to bound its fields.
fn is_bounded_by_fields(cx: &Context) -> bool {
    !cx.model.serde.has(&["bound", "from", "try_from", "into"])
}

fn read_bounds(cx: &Context) -> TokenStream {
    let model = cx.model;
    if model.serde.has(&["bound", "from", "try_from"]) {
        return TokenStream::new();
    }
    let defaulted = model.all_fields().filter(|field| model.is_generic(&field.ty));
    let defaulted = defaulted.filter(|field| {
        model.serde.has(&["default"]) || field.serde.has(&["default", "skip", "skip_deserializing"])
    });
    let (defaulted, read) =
        (defaulted.map(|field| &field.ty), bounds(cx, &NOT_READ, &quote!(Deserialize<'de>)));
    quote!(#read #(#defaulted: ::core::default::Default,)*)
}

fn deriving(cx: &Context, derives: &[&str]) -> TokenStream {
    let Context { model, private, .. } = cx;
    let derives = derives.iter();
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
    if is_bounded_by_fields(cx) {
        let (write, read) =
            (bounds(cx, &NOT_WRITTEN, &quote!(Serialize)).to_string(), read_bounds(cx).to_string());
        added.push(quote!(bound(serialize = #write, deserialize = #read)));
    }
    let given = model.serde.attribute();
    quote!(#[derive(#(#private::serde::#derives),*)] #[serde(#(#added),*)] #given)
}

pub fn field_attributes(cx: &Context, field: &Field) -> TokenStream {
    let (given, writer) =
        (field.serde.attribute(), writer(cx, field).map(|writer| writer.to_string()).into_iter());
    let given = quote!(#given #(#[serde(serialize_with = #writer)])*);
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

/// The function that writes a field in which a `Some` could hold a null, or whose items have no order.
fn writer(cx: &Context, field: &Field) -> Option<TokenStream> {
    let private = &cx.private;
    let may_be_hollow = |ty: &&syn::Type| {
        types::inside(ty, "Option").is_some_and(|inner| {
            !(types::is_primitive(inner) || types::is_text(inner) || types::is_named(inner, &["Vec"]))
        })
    };
    let is_users_own =
        field.serde.has(&OWN_READER) || field.serde.has(&NOT_WRITTEN) || field.serde.has(&["bound"]);
    if is_users_own || !is_bounded_by_fields(cx) || !cx.model.supplies("Serialize") {
        return None;
    }
    if types::is_named(field.value_ty(), &["HashSet"]) && !cx.model.supplies("Hash") {
        return Some(quote!(#private::wire::write_set));
    }
    match types::paths(&field.ty).into_iter().filter(may_be_hollow).collect::<Vec<_>>().as_slice() {
        [] => None,
        [only] if std::ptr::eq(*only, &field.ty) => Some(quote!(#private::wire::write_option)),
        _ => Some(quote!(#private::wire::write_options)),
    }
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

/// Another round of normalisers could still mend a field, so then its rules wait for the gate.
fn runs_early(cx: &Context, field: &Field) -> bool {
    field.is_validated() && cx.model.rules.normalizers.is_empty() && !field.rules.normalizers_interact()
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
    let marks = marks(cx);
    let Shape::Struct(fields) = &model.shape else { return cx.trait_impl(name, marks) };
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
            #marks
        },
    );
    let readers = readers(cx, fields);
    quote!(#wire #readers)
}

fn flattens(cx: &Context) -> bool {
    cx.model.fields().iter().any(|field| field.serde.has(&["flatten"]))
}

/// The inner type of a newtype, if its form could be an object.
fn wrapped_object<'c>(cx: &'c Context) -> Option<&'c syn::Type> {
    let Shape::Newtype(field) = &cx.model.shape else { return None };
    Some(&field.ty)
        .filter(|ty| !types::is_standard(ty) && matches!(ty, syn::Type::Path(_) | syn::Type::Group(_)))
}

/// The items of `Wire` that tell whose a version mark is.
fn marks(cx: &Context) -> TokenStream {
    let Context { model, private, parts, .. } = cx;
    let form = quote!(::core::option::Option<#private::wire::MarkForm>);
    let own = model.version.as_ref().map(|version| {
        let wraps = matches!(model.shape, Shape::Newtype(_));
        quote!(fn own_mark() -> #form { ::core::option::Option::Some(#private::wire::MarkForm { version: #version, wraps: #wraps }) })
    });
    let inner = wrapped_object(cx)
        .map(|ty| quote!(#[inline] fn inner_mark() -> #form { #private::offer::ask!(#form, #ty).flatten() }));
    let flattens = flattens(cx).then(|| {
        let lister = quote!(#private::version::KeyLister<#parts>);
        quote! {
            const FLATTENS: ::core::primitive::bool = true;
            #private::if_json! { { fn key_lister() -> ::core::option::Option<#lister> { #private::offer::ask!(#lister, #parts) } } }
        }
    });
    quote!(#own #inner #flattens)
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
        let newtype = model.fields().first().filter(|field| field.ident.is_none());
        let (function, parts) = (
            newtype.and_then(|field| writer(cx, field)).unwrap_or(function),
            quote!(#krate::ValueObject::as_parts(self)),
        );
        let check = flattens(cx).then(|| quote!(#private::wire::check_written::<Self, __S::Error>(#parts)?;));
        (quote!(#check #function(#parts, #output)), bounds)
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
        if matches!(model.shape, Shape::Struct(_)) || wrapped_object(cx).is_some() {
            (quote!(#private::wire::deserialize_unmarked(#input, |#input| #function(#input))), bounds)
        } else {
            (quote!(#private::wire::deserialize(#input, #function)), bounds)
        }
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
    let document = local("document");
    let shape = match model.shape {
        Shape::Newtype(_) => quote!(Newtype),
        _ if flattens(cx) || model.serde.has(&["transparent", "into"]) => quote!(Open),
        _ => quote!(Plain),
    };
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
            const SHAPE: #private::version::Shape = #private::version::Shape::#shape;
        },
    );
    let missing = quote_spanned!(version.span()=> ::core::compile_error!("`version` needs the `json` feature of `vo-core`"););
    Some(quote!(#private::if_serde! { { #private::if_json! { { #versioned } else { #missing } } } }))
}
