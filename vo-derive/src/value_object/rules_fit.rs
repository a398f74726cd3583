//! Whether a field's rules fit its type and each other, and likewise those of its items.

use syn::Type;

use super::rules::{Check, Normalizer, Validator};
use super::{contradictions, literals};
use crate::errors::Errors;
use crate::types;

/// `ty` is `None` for the items of a type whose spelling does not show them.
pub fn all(
    normalizers: &mut Vec<Normalizer>,
    validators: &mut Vec<Validator>,
    ty: Option<&Type>,
    errors: &mut Errors,
) {
    let ty = ty.map(types::required);
    if ty.is_some_and(types::is_float) {
        for rule in validators.iter_mut() {
            if let Check::Range(numbers) | Check::OneOf(numbers) = &mut rule.check {
                literals::to_floats(numbers);
            }
        }
    }
    let named = |name: &str| normalizers.iter().find(|rule| rule.name == name);
    if let (Some(_), Some(second)) = (named("lowercase"), named("uppercase")) {
        errors.at(&second.name, "`lowercase` and `uppercase` undo each other; keep one");
    }
    contradictions::report(normalizers, validators, ty, errors);
    #[cfg(feature = "regex")]
    patterns_parse(validators, errors);
    normalizers.retain(|rule| fits(&rule.name, ty, errors));
    validators.retain(|rule| fits(&rule.name, ty, errors));

    let item = ty.and_then(types::item);
    for rule in normalizers.iter_mut().filter(|rule| rule.name == "each") {
        all(&mut rule.of_items, &mut Vec::new(), item, errors);
    }
    for rule in validators {
        if let Check::Each(of_items) = &mut rule.check {
            all(&mut Vec::new(), of_items, item, errors);
        }
    }
}

#[cfg(feature = "regex")]
fn patterns_parse(rules: &[Validator], errors: &mut Errors) {
    for rule in rules {
        if let Check::Regex(pattern) = &rule.check
            && let Some(text) = literals::text(pattern)
            && let Err(cause) = regex_syntax::parse(&text)
        {
            errors.at(pattern, cause);
        }
    }
}

/// Catches the plain cases; trait bounds catch those that the spelling does not show.
fn fits(name: &proc_macro2::Ident, ty: Option<&Type>, errors: &mut Errors) -> bool {
    let (primitive, text) = (ty.is_some_and(types::is_primitive), ty.is_some_and(types::is_string));
    let problem = match name.to_string().as_str() {
        "each" if primitive || text => "needs a collection; write the rules without it",
        "len" | "not_empty" if primitive => "needs text or a collection; to bound a number, write `range(…)`",
        "range" if text => "needs a number or a date; to bound the length of text, write `len(…)`",
        "range" | "one_of" | "with" => return true,
        _ if primitive => "needs text; for other types, write `with = your_function`",
        _ => return true,
    };
    errors.at(name, format!("`{name}` {problem}"));
    false
}
