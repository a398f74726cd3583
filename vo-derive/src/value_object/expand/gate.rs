//! The rules, in the order they run: fields' normalisers, the whole value's, fields' validators,
//! and, if those pass, the whole value's.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::rules::{normalize, validate};
use super::{Context, constants, helper, in_parts, local, secrets};
use crate::types;
use crate::value_object::model::{Field, ValueObject};
use crate::value_object::rules::{Check, Validator};

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, krate, private, parts, sealed, checked, .. } = cx;
    let (name, sensitive, normalizes) = (model.name(), model.sensitive, model.normalizes());
    let check = (!model.is_enum() && (normalizes || model.can_fail())).then(|| check(cx));
    let holds_secret = secrets::holds_secret(cx);
    // Left out where the trait's default is right, as each item adds to the time of a build.
    let sensitive = sensitive.then(|| {
        quote!(
            const SENSITIVE: ::core::primitive::bool = true;
        )
    });
    let gate = constants::around(cx, |key| {
        cx.trait_impl(
            quote!(#private::Gate),
            quote! {
                type Unchecked = #parts;
                type __Key = #key;
                const NAME: &'static ::core::primitive::str = #name;
                #sensitive
                const NORMALIZES: ::core::primitive::bool = #normalizes;
                #holds_secret
                #check
            },
        )
    });
    let value = local("value");
    let (from_parts, as_parts, into_parts) = if model.is_enum() {
        (quote!(::core::result::Result::Ok(#value)), quote!(self), quote!(self))
    } else {
        (
            quote!(#private::Sealed::check(#value).map(|#value| Self { #sealed: #value })),
            quote!(#private::Sealed::get(&self.#sealed)),
            quote!(#private::Sealed::open(self.#sealed)),
        )
    };
    let value_object = cx.trait_impl(
        quote!(#krate::ValueObject),
        quote! {
            type Parts = #parts;
            #[inline] fn from_parts(#value: #parts) -> #checked { #from_parts }
            #[inline] fn as_parts(&self) -> &#parts { #as_parts }
            #[inline] fn into_parts(self) -> #parts { #into_parts }
        },
    );
    let helpers: TokenStream =
        model.fields().iter().map(|field| field_functions(cx, field)).chain(frozen(cx)).collect();
    let helpers = (!helpers.is_empty()).then(|| cx.inherent_impl(helpers));
    quote!(#gate #value_object #helpers)
}

/// A function that fails to compile if a field is one of the standard library's cells, or holds one.
fn frozen(cx: &Context) -> Option<TokenStream> {
    const CELLS: [&str; 7] = ["Cell", "RefCell", "OnceCell", "UnsafeCell", "Mutex", "RwLock", "OnceLock"];
    let private = &cx.private;
    let held = cx.model.all_fields().flat_map(|field| types::paths(&field.ty));
    let checks: TokenStream = held
        .filter(|ty| types::is_named(ty, &CELLS))
        .map(|ty| {
            let found = quote_spanned!(ty.span()=> <#private::frozen::Cells<#ty>>::FOUND);
            quote!(#private::frozen::assert_frozen(#found);)
        })
        .collect();
    (!checks.is_empty()).then(|| {
        quote!(#[allow(unused_imports, clippy::unit_arg)] fn __frozen() { use #private::frozen::NoCell as _; #checks })
    })
}

/// What the rules on generic fields need of them.
pub fn bounds(model: &ValueObject) -> TokenStream {
    fn needs(model: &ValueObject, rules: &[Validator], ty: &Type) -> TokenStream {
        if !model.is_generic(ty) || types::is_text(ty) {
            return TokenStream::new();
        }
        let bound = |rule: &Validator| match (&rule.check, types::item(ty)) {
            (Check::Range(_), _) => quote!(#ty: ::core::cmp::PartialOrd + ::core::fmt::Debug,),
            (Check::OneOf(_), _) => quote!(#ty: ::core::cmp::PartialEq + ::core::fmt::Debug,),
            (Check::Each(rules), Some(item)) => needs(model, rules, types::required(item)),
            _ => TokenStream::new(),
        };
        rules.iter().map(bound).collect()
    }
    model.fields().iter().map(|field| needs(model, &field.rules.validators, field.value_ty())).collect()
}

fn check(cx: &Context) -> TokenStream {
    let Context { model, krate, private, parts, .. } = cx;
    let (value, report, name) = (local("value"), local("report"), model.name());
    let normalized = cx.build_parts(|field| normalized(field, &in_parts(&quote!(#value), field)));
    let normalize_whole = normalize(cx, &model.rules.normalizers, None);
    let validate_fields = model.fields().iter().map(|field| {
        validated(field, &in_parts(&quote!(#value), field), &quote!(&mut #report), &field.name())
    });
    let secrecy = secrets::secrecy(cx, None);
    let validate_whole =
        model.rules.validators.iter().map(|rule| validate(cx, rule, &quote!(""), None, &secrecy));
    let validate_whole = (!model.rules.validators.is_empty()).then(|| {
        quote! {
            if #report.is_clean() {
                let #value = &#value;
                #(#validate_whole)*
            }
        }
    });
    let (mut normalize, mut note_rest) = (quote!(let #value = #normalized; #normalize_whole), None);
    if model.normalizers_interact() {
        let (is_at_rest, comparer) =
            (local("is_at_rest"), quote!(#private::offer::ask!(#private::rest::Comparer<#parts>, #parts)));
        normalize = quote!(let (#value, #is_at_rest) = #private::rest::until_rest(#value, #comparer, |#value: #parts| { #normalize #value }););
        // A type that has `new` cannot refuse.
        note_rest = model.can_fail().then(|| quote!(#report.note_rest(#is_at_rest);));
    }
    quote! {
        #[inline]
        #[allow(unused_mut, clippy::let_and_return)]
        fn check(#value: #parts) -> ::core::result::Result<#parts, #krate::Error> {
            #normalize
            let (mut #value, mut #report) = (#value, <#private::Report as ::core::default::Default>::default());
            #(#validate_fields)*
            #note_rest
            #validate_whole
            #report.finish(#name, #value)
        }
    }
}

/// An expression that runs the field's normalisers on `value`.
pub fn normalized(field: &Field, value: &TokenStream) -> TokenStream {
    let function = helper("normalize", field);
    match (field.rules.normalizers.is_empty(), field.is_optional()) {
        (true, _) => value.clone(),
        (false, true) => quote!(#value.map(Self::#function)),
        (false, false) => quote!(Self::#function(#value)),
    }
}

/// A statement that runs the field's validators on `place`.
pub fn validated(field: &Field, place: &TokenStream, report: &TokenStream, name: &str) -> TokenStream {
    let (function, inner) = (helper("validate", field), local("inner"));
    match (field.is_validated(), field.is_optional()) {
        (false, _) => TokenStream::new(),
        (true, true) => {
            quote!(if let ::core::option::Option::Some(#inner) = &mut #place { Self::#function(#inner, #report, #name); })
        }
        (true, false) => quote!(Self::#function(&mut #place, #report, #name);),
    }
}

fn field_functions(cx: &Context, field: &Field) -> TokenStream {
    let (private, ty) = (&cx.private, field.value_ty());
    let (value, report, path) = (local("value"), local("report"), local("path"));
    let mut functions = TokenStream::new();
    if !field.rules.normalizers.is_empty() {
        let (function, steps) =
            (helper("normalize", field), normalize(cx, &field.rules.normalizers, Some(ty)));
        functions.extend(quote!(#[inline] fn #function(#value: #ty) -> #ty { #steps #value }));
    }
    if field.is_validated() {
        let secrecy = secrets::secrecy(cx, Some(field));
        let settle = field.has_floats.then(|| {
            let settled = quote_spanned!(ty.span()=> <#ty as #private::Floats>::settle(#value));
            quote!(if !#report.note(#settled, #path, ::core::option::Option::None, #secrecy) { return; })
        });
        let rules =
            field.rules.validators.iter().map(|rule| validate(cx, rule, &quote!(#path), Some(ty), &secrecy));
        let function = helper("validate", field);
        functions.extend(quote! {
            #[inline]
            fn #function(#value: &mut #ty, #report: &mut #private::Report, #path: &'static ::core::primitive::str) {
                #settle
                let #value = &*#value;
                #(#rules)*
            }
        });
    }
    functions
}
