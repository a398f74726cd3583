//! The rules, in the order they run: fields' normalisers, the whole value's, fields' validators,
//! and, if those pass, the whole value's.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::{Context, helper, in_parts, local, secrets};
use crate::types;
use crate::value_object::model::{Field, ValueObject};
use crate::value_object::rules::{Check, Normalizer, Validator};

pub fn expand(cx: &Context) -> TokenStream {
    let Context { model, krate, private, parts, sealed, checked, .. } = cx;
    let (name, sensitive, normalizes) = (model.name(), model.sensitive, model.normalizes());
    let check = (!model.is_enum() && (normalizes || model.can_fail())).then(|| check(cx));
    let holds_secret = secrets::holds_secret(cx);
    let gate = cx.trait_impl(
        quote!(#private::Gate),
        quote! {
            type Unchecked = #parts;
            const NAME: &'static ::core::primitive::str = #name;
            const SENSITIVE: ::core::primitive::bool = #sensitive;
            const NORMALIZES: ::core::primitive::bool = #normalizes;
            #holds_secret
            #check
        },
    );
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
    let mut bounds = TokenStream::new();
    for field in
        model.fields().iter().filter(|field| model.is_generic(&field.ty) && !types::is_text(field.value_ty()))
    {
        let ty = field.value_ty();
        bounds.extend(field.rules.validators.iter().map(|rule| match rule.check {
            Check::Range(_) => quote!(#ty: ::core::cmp::PartialOrd + ::core::fmt::Debug,),
            Check::OneOf(_) => quote!(#ty: ::core::cmp::PartialEq + ::core::fmt::Debug,),
            _ => TokenStream::new(),
        }));
    }
    bounds
}

fn check(cx: &Context) -> TokenStream {
    let Context { model, krate, private, parts, .. } = cx;
    let (value, report, name) = (local("value"), local("report"), model.name());
    let normalized = cx.build_parts(|field| normalized(field, &in_parts(&quote!(#value), field)));
    let normalize_whole = normalize(cx, &model.rules.normalizers);
    let validate_fields = model.fields().iter().map(|field| {
        validated(field, &in_parts(&quote!(#value), field), &quote!(&mut #report), &field.name())
    });
    let secrecy = secrets::secrecy(cx, None);
    let validate_whole =
        model.rules.validators.iter().map(|rule| validate(cx, rule, &quote!(""), false, &secrecy));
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
        let (function, steps) = (helper("normalize", field), normalize(cx, &field.rules.normalizers));
        functions.extend(quote!(#[inline] fn #function(#value: #ty) -> #ty { #steps #value }));
    }
    if field.is_validated() {
        let secrecy = secrets::secrecy(cx, Some(field));
        let settle = field.has_floats().then(|| {
            let settled = quote_spanned!(ty.span()=> <#ty as #private::Floats>::settle(#value));
            quote!(if !#report.note(#settled, #path, ::core::option::Option::None, #secrecy) { return; })
        });
        let rules = field
            .rules
            .validators
            .iter()
            .map(|rule| validate(cx, rule, &quote!(#path), types::is_text(ty), &secrecy));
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

/// Statements that each shadow the local `value` with its next form.
pub fn normalize(cx: &Context, rules: &[Normalizer]) -> TokenStream {
    let (private, value) = (&cx.private, local("value"));
    let mut steps = TokenStream::new();
    let mut composed = false;
    for Normalizer { name, function } in rules {
        let mut argument = value.clone();
        argument.set_span(value.span().located_at(name.span()));
        let mut step = function
            .as_ref()
            .map_or_else(|| quote!(#private::normalize::#name(#argument)), |function| call(cx, function));
        // A change of case can undo NFC, and then normalising twice would differ from once.
        if composed && (name == "lowercase" || name == "uppercase") {
            step = quote!(#private::normalize::nfc(#step));
        }
        composed |= name == "nfc";
        steps.extend(quote!(let #value = #step;));
    }
    steps
}

fn validate(
    cx: &Context,
    rule: &Validator,
    path: &TokenStream,
    is_text: bool,
    secrecy: &TokenStream,
) -> TokenStream {
    let (private, span) = (&cx.private, rule.name.span());
    // A rule that does not fit the type is reported at this argument, so it sits on the rule's name.
    let (mut value, report) = (local("value"), local("report"));
    value.set_span(value.span().located_at(span));
    let outcome = match &rule.check {
        Check::NotEmpty => quote!(#private::validate::not_empty(#value)),
        Check::Len { lengths, bytes: false } => quote!(#private::validate::len(#value, #lengths)),
        Check::Len { lengths, bytes: true } => quote!(#private::validate::len_bytes(#value, #lengths)),
        Check::Range(bounds) => quote!(#private::validate::range(#value, #bounds)),
        Check::OneOf(choices) if is_text => quote!(#private::validate::one_of_text(#value, &#choices[..])),
        Check::OneOf(choices) => quote!(#private::validate::one_of(#value, &#choices[..])),
        Check::With(function) => call(cx, function),
        Check::Regex(pattern) => {
            let missing = quote_spanned!(span=> ::core::compile_error!("`regex` needs a feature: add `features = [\"regex\"]` to `vo-core` in Cargo.toml"));
            quote!({
                #private::if_regex! {
                    { { static __PATTERN: #private::Pattern = #private::Pattern::new(#pattern); __PATTERN.check(#value) } }
                    else { #missing }
                }
            })
        }
    };
    let message = rule.message.as_ref().map_or_else(|| quote!(None), |message| quote!(Some(#message)));
    let note = quote_spanned!(report.span().located_at(span)=> note);
    quote!(#report.#note(#outcome, #path, ::core::option::Option::#message, #secrecy);)
}

/// Calls a path directly, so that `&String` coerces to `&str`; a closure may need its argument's type.
fn call(cx: &Context, function: &Expr) -> TokenStream {
    let (private, mut value) = (&cx.private, local("value"));
    let span = value.span().located_at(function.span());
    value.set_span(span);
    match function {
        Expr::Closure(closure) if matches!(closure.inputs.first(), Some(syn::Pat::Type(_))) => {
            let rule = local("rule");
            quote!({ let #rule = #function; #rule(#value) })
        }
        Expr::Closure(_) => quote_spanned!(span=> #private::call(#value, #function)),
        _ => quote_spanned!(span=> #function(#value)),
    }
}
