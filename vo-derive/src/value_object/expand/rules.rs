//! The call of each rule, on the local `value`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Type};

use super::{Context, local};
use crate::types;
use crate::value_object::rules::{Check, Normalizer, Validator, are_texts};

/// Statements that each shadow the local `value` with its next form.
pub fn normalize(cx: &Context, rules: &[Normalizer], ty: Option<&Type>) -> TokenStream {
    let (private, value) = (&cx.private, local("value"));
    let mut steps = TokenStream::new();
    let mut composed = false;
    for Normalizer { name, function, of_items } in rules {
        let mut argument = value.clone();
        argument.set_span(value.span().located_at(name.span()));
        let mut step = match function {
            Some(function) => call(cx, function),
            None if name == "each" => {
                let item = ty.and_then(types::item);
                let steps = normalize(cx, of_items, item.map(types::required));
                let change = quote!(|#value| { #steps #value });
                let change = if is_optional(item) { quote!(|#value| #value.map(#change)) } else { change };
                quote!(#private::each::normalize(#argument, #change))
            }
            None => quote!(#private::normalize::#name(#argument)),
        };
        // A change of case can undo NFC, and then normalising twice would differ from once.
        if composed && (name == "lowercase" || name == "uppercase") {
            step = quote!(#private::normalize::nfc(#step));
        }
        composed |= name == "nfc";
        steps.extend(quote!(let #value = #step;));
    }
    steps
}

/// A statement that notes the outcome in the local `report`. `ty` is `None` where it is not known.
pub fn validate(
    cx: &Context,
    rule: &Validator,
    path: &TokenStream,
    ty: Option<&Type>,
    secrecy: &TokenStream,
) -> TokenStream {
    let (private, span) = (&cx.private, rule.name.span());
    // A rule that does not fit the type is reported at this argument, so it sits on the rule's name.
    let (mut value, report) = (local("value"), local("report"));
    value.set_span(value.span().located_at(span));
    let mut outcome = match &rule.check {
        Check::NotEmpty => quote!(#private::validate::not_empty(#value)),
        Check::Len { lengths, bytes: false } => quote!(#private::validate::len(#value, #lengths)),
        Check::Len { lengths, bytes: true } => quote!(#private::validate::len_bytes(#value, #lengths)),
        Check::Range(bounds) => quote!(#private::validate::range(#value, #bounds)),
        Check::OneOf(choices) if ty.is_some_and(|ty| are_texts(choices, ty)) => {
            quote!(#private::validate::one_of_text(#value, &#choices[..]))
        }
        Check::OneOf(choices) => quote!(#private::validate::one_of(#value, &#choices[..])),
        Check::Text(piece) => {
            let rule = text_rule(cx, &rule.name, piece.as_ref());
            quote!(#rule.check(#value))
        }
        Check::Each(rules) => {
            let (item, no_secret) = (ty.and_then(types::item), quote!(#private::no_secret));
            let rules = rules
                .iter()
                .map(|rule| validate(cx, rule, &quote!(""), item.map(types::required), &no_secret));
            let present = is_optional(item)
                .then(|| quote!(let ::core::option::Option::Some(#value) = #value else { return };));
            quote!(#private::each::validate(#value, |#value, #report| { #present #(#rules)* }))
        }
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
    if let Some(code) = &rule.code {
        outcome = quote!(#private::coded(#outcome, #code));
    }
    let message = rule.message.as_ref().map_or_else(|| quote!(None), |message| quote!(Some(#message)));
    let note = quote_spanned!(report.span().located_at(span)=> note);
    quote!(#report.#note(#outcome, #path, ::core::option::Option::#message, #secrecy);)
}

fn is_optional(ty: Option<&Type>) -> bool {
    ty.is_some_and(|ty| types::inside(ty, "Option").is_some())
}

/// An expression of the type `TextRule`, whose variants are named as the rules are.
pub fn text_rule(cx: &Context, name: &Ident, piece: Option<&Expr>) -> TokenStream {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..];
    let variant = format_ident!("{}", name.to_string().split('_').map(capitalised).collect::<String>());
    let (private, piece) = (&cx.private, piece.into_iter());
    quote!(#private::TextRule::#variant #((#piece))*)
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
