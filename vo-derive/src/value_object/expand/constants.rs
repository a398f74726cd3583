//! `new_const`, for a type whose rules a `const fn` can check: none, or ranges of plain numbers.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprRange, RangeLimits};

use super::{Context, api, docs, local};
use crate::types;
use crate::value_object::literals;
use crate::value_object::model::{Field, ValueObject};
use crate::value_object::rules::{Check, Validator};

pub fn are_possible(model: &ValueObject) -> bool {
    let is_checkable = |field: &Field| {
        !field.is_validated()
            || (types::is_number(field.value_ty())
                && field.rules.validators.iter().all(|rule| range(rule).is_some()))
    };
    !model.is_enum()
        && !model.normalizes()
        && model.rules.validators.is_empty()
        && model.fields().iter().all(is_checkable)
}

fn range(rule: &Validator) -> Option<&ExprRange> {
    let Check::Range(bounds) = &rule.check else { return None };
    let Expr::Range(range) = literals::bare(bounds) else { return None };
    range.start.iter().chain(&range.end).all(|limit| literals::is_constant(limit)).then_some(range)
}

/// `gate` makes the impl of `Gate` from the type of its key. That is declared beside `new_const`, in a block that
/// no other code can name, so that not even the declaring module can skip the checks.
pub fn around(cx: &Context, gate: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
    let Context { model, private, .. } = cx;
    let is_supplied = are_possible(model) && model.supplies("new_const");
    if model.has_no_rules() {
        let (gate, constructor) = (gate(quote!(())), is_supplied.then(|| constructor(cx, &quote!(()))));
        return quote!(#gate #constructor);
    }
    if !is_supplied {
        return gate(quote!(#private::NoKey));
    }
    let (gate, constructor) = (gate(quote!(__key::Key)), constructor(cx, &quote!(__key::KEY)));
    quote! {
        const _: () = {
            mod __key { pub struct Key(()); pub const KEY: Key = Key(()); }
            #gate
            #constructor
        };
    }
}

fn constructor(cx: &Context, key: &TokenStream) -> TokenStream {
    let Context { model, private, sealed, .. } = cx;
    let (vis, names, types) = (
        &model.vis,
        model.fields().iter().map(api::parameter_name),
        model.fields().iter().map(|field| &field.ty),
    );
    let parts = cx.build_parts(|field| checked(cx, field));
    let doc = if model.can_fail() {
        "Creates a constant. In a `const`, an invalid value fails the build.\n\n\
        # Panics\n\nIf it is called at run time with an invalid value. Use `try_new` there."
    } else {
        "Creates a constant."
    };
    cx.inherent_impl(quote! {
        #[doc = #doc]
        #[inline]
        #[must_use]
        #[track_caller]
        #vis const fn new_const(#(#names: #types),*) -> Self { Self { #sealed: #private::Sealed::vouched(#parts, &#key) } }
    })
}

/// An expression that gives the field's parameter, or panics.
fn checked(cx: &Context, field: &Field) -> TokenStream {
    let (parameter, ty, value) = (api::parameter_name(field), field.value_ty(), local("value"));
    if !field.is_validated() {
        return quote!(#parameter);
    }
    let require = |condition: TokenStream, rule: &str| {
        let message =
            format!("invalid {}: {} must pass `{rule}`", cx.model.name(), docs::subject(field, "the value"));
        quote!(if !(#condition) { ::core::panic!("{}", #message) })
    };
    let ranges = field.rules.validators.iter().filter_map(|rule| {
        let ExprRange { start, limits, end, .. } = range(rule)?;
        let below = if matches!(limits, RangeLimits::Closed(_)) { quote!(<=) } else { quote!(<) };
        // Behind a `let`, no lint sees that `0..` holds every `u8`.
        let limit = local("limit");
        let sides = [(start, quote!(>=)), (end, below)].into_iter().filter_map(|(bound, sign)| {
            let (bound, check) =
                (bound.as_ref()?, require(quote!(#value #sign #limit), &docs::validator(rule)));
            Some(quote!(let #limit: #ty = #bound; #check))
        });
        Some(sides.collect::<TokenStream>())
    });
    // Adding zero turns `-0.0` into `0.0`.
    let (finite, settled) = if field.has_floats {
        (Some(require(quote!(#value.is_finite()), "finite")), quote!(#value + 0.0))
    } else {
        (None, quote!(#value))
    };
    let (checked, option) = (quote!({ #finite #(#ranges)* #settled }), quote!(::core::option::Option));
    if field.is_optional() {
        quote!(if let #option::Some(#value) = #parameter { #option::Some(#checked) } else { #option::None })
    } else {
        quote!({ let #value = #parameter; #checked })
    }
}
